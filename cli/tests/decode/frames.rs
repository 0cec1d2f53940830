//! What the scenarios cannot say of frames: other hosts' traffic, faults, and `encode`'s formats.
//!
//! The check values are those of Sensirion's and Melexis's drivers' tests.

use std::process::Command;

use serde_json::json;

use crate::common::{Folder, Run, run};
use crate::{Spec, clean_outline, decode, encode_from, records, sigrok};

fn spec(text: &str) -> Spec {
    Spec::new(&format!(
        "regsmith: 1\ndevice: Chip\nflat: true\naddressing: registers\n{text}"
    ))
}

const LATE: &str = "byte_order: big
bus:
  spi:
    status: flags
    write_frame: {send: 0b1 address.6:0 data, receive: status.7:0}
    read_frame: [0b0 address.6:0 pad(8), {send: 0b0 address.6:0, receive: status.7:0 data}]
layouts: {flags: {fields: {busy: 0}}}
registers: {a: {address: 1}, b: {address: 2}}
";

const PEC: &str = "byte_order: little
bus:
  i2c:
    address: 0x5A
    crc: {width: 8, polynomial: 0x07, covers: step}
    write_frame: address.7:0 data crc
    read_frame: {send: address.7:0, receive: data crc}
registers:
  object: {address: 0x07, width: 16, access: ro}
  emissivity: {address: 0x24, width: 16, reset: 0, fields: {high: 15:8, low: 7:0}}
";

const WAITS: &str = "byte_order: big
bus:
  i2c:
    address: 0x62
    crc: {width: 8, polynomial: 0x31, init: 0xFF, every: 2}
    write_frame: [address.15:0 data crc, {wait: 15ms}]
    read_frame: [address.15:0, {wait: 1ms}, {receive: data crc}]
registers:
  offset: {address: 0x241D, width: 16}
  limit: {address: 0x611D, width: 16}
";

/// The outline of a capture, without the status.
fn shown(spec: &Spec, capture: &str) -> String {
    let mut outline = clean_outline(&spec.path(), capture);
    outline.retain(|line| !line.starts_with("status"));
    outline.join(", ")
}

#[test]
fn a_late_answer_belongs_to_the_request_before_it() {
    let spec = spec(LATE);
    let pipelined = "w2 0x01 0 r2 0 0xEE\nw2 0x02 0 r2 0 10\nw2 0x81 7 r2 1 20\n";
    assert_eq!(shown(&spec, pipelined), "read a 10, read b 20, write a 7");
    let text = decode(&spec.path(), &[], pipelined).ok();
    assert_eq!(
        text.matches("line 3: status 0x01\n  busy = 1\n").count(),
        1,
        "{text}"
    );
    assert_eq!(shown(&spec, "w2 0x01 0\nw2 0x82 7\n"), "no_data, write b 7");
    assert_eq!(shown(&spec, "w2 0x01 0 r2 0 0xEE\n"), "no_data");
}

#[test]
fn a_write_and_a_read_may_start_alike() {
    let spec = spec(
        "bus:
  i2c:
    address: 0x20
    write_frame: [0x01 address.7:0, 0x02 data]
    read_frame: [0x01 address.7:0, {send: 0x03, receive: data}]
registers: {mode: {address: 5}}",
    );
    let capture = "w2@0x20 1 5\nw1@0x20 3 r1 9\nw2@0x20 1 5\nw2@0x20 2 7\nw2@0x20 1 5\n";
    assert_eq!(
        shown(&spec, capture),
        "read mode 9, write mode 7, incomplete"
    );
}

#[test]
fn a_wrong_echo_is_a_finding() {
    let spec = spec(
        "byte_order: big
bus: {spi: {read_frame: [0b1 address.3:0 pad(11), {send: 0b1 address.3:0, receive: 0b0 address.3:0 data.10:0}]}}
registers: {control: {address: 2, width: 11, access: ro}}",
    );
    let answer = |high| format!("w2 0x90 0\nw2 0x90 0 r2 {high} 0x08\n");
    assert_eq!(shown(&spec, &answer("0x14")), "read control 1032");
    assert_eq!(shown(&spec, &answer("0x1C")), "check");
    assert_eq!(shown(&spec, &answer("0x94")), "check");
    let text = decode(&spec.path(), &[], answer("0x14")).ok();
    assert_eq!(text, "line 2: read 0x408 from control (0x02)\n");
}

#[test]
fn an_analysers_messages_join_into_frames() {
    let pec = spec(PEC);
    let read = |check| sigrok(&format!("S W5A A w07 A Sr R5A A r26 A r3A A r{check} N P"));
    assert_eq!(shown(&pec, &read("70")), "read object 14886");
    assert_eq!(shown(&pec, &read("71")), "check");
    assert_eq!(shown(&pec, &sigrok("S W5A A w07 A Sr R5A N P")), "nack");
    let export = "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK
0.1,0,0x5A,0x07,Write,ACK\n0.2,1,0x5A,0x26,Read,ACK\n0.3,1,0x5A,0x3A,Read,ACK\n0.4,1,0x5A,0x70,Read,NAK\n";
    assert_eq!(shown(&pec, export), "read object 14886");

    // A busy chip refuses its address, and the host asks again.
    let polled = sigrok("S W62 A w61 A w1D A P S R62 N P S R62 A rBE A rEF A r92 N P");
    assert_eq!(shown(&spec(WAITS), &polled), "nack, read limit 48879");
}

#[test]
fn no_message_vanishes() {
    let spec = spec(PEC);
    for (capture, expected) in [
        ("w4@0x5a 0x24 0x33 0xb3 0xfe", "write emissivity 45875"),
        ("w4@0x5a 0x24 0x33 0xb3 0xff", "check"),
        ("w1@0x5a 0x24", "no_frame"),
        ("r3@0x5a 0x26 0x3a 0x70", "no_frame"),
        ("w1@0x5a 0x07 r3", "incomplete"),
        ("w0@0x5a", "no_data"),
    ] {
        assert_eq!(shown(&spec, capture), expected, "{capture}");
    }
}

#[test]
fn a_value_with_a_wrong_check_is_not_written_back() {
    let spec = spec(PEC);
    let capture = "w4@0x5a 0x24 0x00 0x00 0x28\nw4@0x5a 0x24 0x33 0xb3 0xff\n";
    let run = encode_from(&spec.path(), capture, "low=0");
    assert!(
        run.stderr
            .contains("line 2: write 0x24 0x33 0xB3 0xFF: the check"),
        "{run:?}"
    );
    assert_eq!(run.ok(), "w4@0x5a 0x24 0x00 0x00 0x28\n");
}

#[test]
fn i2cdump_is_decoded_only_where_it_reads_as_the_chip_does() {
    let table = "     0,8  1,9  2,a  3,b  4,c  5,d  6,e  7,f\n00: 0000 0000 0000 0000 0000 0000 0000 3a26\n";
    assert_eq!(shown(&spec(PEC), table), "read object 14886");
    assert_eq!(shown(&spec(WAITS), table), "incomplete");
}

#[test]
fn a_memory_has_its_offset_at_a_wide_address() {
    let spec = spec(
        "address_bits: 32
bus: {i2c: {address: 0x20}}
registers: {mode: {address: 0x80000004}}
buffers: {ram: {address: 0xFFFFFF00, size: 256}}",
    );
    let written = run(&["encode", &spec.path(), "mode=7"]).ok();
    assert_eq!(written, "w5@0x20 0x80 0x00 0x00 0x04 0x07\n");
    assert_eq!(shown(&spec, &written), "write mode 7");
    let capture = "w6@0x20 0xff 0xff 0xff 0xff 1 2";
    let found = records(&decode(&spec.path(), &["--format", "json"], capture));
    assert_eq!(
        (&found[0]["offset"], &found[0]["bytes"]),
        (&json!(255), &json!([1, 2]))
    );
    assert_eq!(found[1]["kind"], "burst");
}

#[test]
fn every_format_has_the_waits() {
    let spec = spec(WAITS);
    let encode = |format| run(&["encode", &spec.path(), "offset=0x07E6", "--format", format]);
    let bytes = "0x24, 0x1d, 0x07, 0xe6, 0x48";
    assert_eq!(
        encode("i2ctransfer").ok(),
        "w5@0x62 0x24 0x1d 0x07 0xe6 0x48\nsleep 0.015\n"
    );
    assert!(
        encode("c")
            .ok()
            .contains(&format!("{{5, {{{bytes}}}, 0, 15000}},"))
    );
    assert!(
        encode("rust")
            .ok()
            .contains(&format!("(&[{bytes}], 0, 15000),"))
    );
    assert_eq!(encode("json").json()["waits_us"], json!([15000]));
    for format in ["i2ctransfer", "sh"] {
        assert_eq!(shown(&spec, &encode(format).ok()), "write offset 2022");
    }
}

#[test]
fn a_write_that_reads_a_receipt_is_decoded_again() {
    let spec = spec(
        "bus: {i2c: {address: 0x20, write_frame: {send: address.7:0 data, receive: 0x06}}}
registers: {mode: {address: 1, access: wo}}",
    );
    let written = run(&["encode", &spec.path(), "mode=7"]).ok();
    assert_eq!(written, "w2@0x20 0x01 0x07 r1\n");
    assert_eq!(shown(&spec, &written), "write mode 7, incomplete");
    assert_eq!(shown(&spec, &format!("{written}0x06")), "write mode 7");
    assert_eq!(shown(&spec, &format!("{written}0x15")), "check");
}

#[test]
#[cfg(unix)]
fn the_script_runs_in_a_shell_and_stops_at_a_failure() {
    let spec = spec(WAITS);
    let script = run(&[
        "encode",
        &spec.path(),
        "offset=0x07E6",
        "limit=0xBEEF",
        "--format",
        "sh",
    ])
    .ok();
    let play = |status: u8| {
        let stand_ins = format!(
            "i2ctransfer() {{ echo \"$*\"; return {status}; }}\nsleep() {{ command sleep \"$1\" && echo \"$1\"; }}\n"
        );
        let folder = Folder::new();
        folder.write("send.sh", stand_ins + &script);
        Run::of(Command::new("sh").arg(folder.path("send.sh")).arg("3"))
    };
    let first = "-y 3 w5@0x62 0x24 0x1d 0x07 0xe6 0x48\n";
    assert_eq!(
        play(0).ok(),
        format!("{first}0.015\n-y 3 w5@0x62 0x61 0x1d 0xbe 0xef 0x92\n0.015\n")
    );
    assert_eq!(play(1).exits(1).stdout, first);
}

#[test]
fn a_spec_with_no_bus_is_told_so() {
    let spec = spec("registers: {mode: {address: 1}}");
    run(&["encode", &spec.path(), "mode=7"]).fails_with("add `bus` to the spec");
    let decoded = decode(&spec.path(), &[], "w2 1 7");
    assert!(
        decoded.stderr.contains("its spec has no `bus`"),
        "{decoded:?}"
    );
}

#[test]
fn a_command_that_others_start_with_is_shown_at_its_own_line() {
    let spec = spec(
        "bus: {i2c: {address: 0x20, frames: {confirmed: {command_frame: [opcode.7:0, 0x55]}}}}
commands: {lock: {opcode: 6}, erase: {opcode: 6, frame: confirmed}}",
    );
    let text = decode(
        &spec.path(),
        &[],
        "w1@0x20 6\nw1@0x20 6\nw1@0x20 0x55\nw1@0x20 6\nw0@0x20 failed\n",
    )
    .ok();
    let commands =
        "line 1: command lock\nline 3: command erase\nline 4: command lock\nline 5: warning";
    assert!(text.starts_with(commands), "{text}");
}

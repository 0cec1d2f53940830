//! Messages that reach no register. None may vanish.

use super::{DEMO, SENSOR, Spec, clean_outline, decode, outline, sigrok};

#[track_caller]
fn assert_says(spec: &str, capture: &str, lines: &[&str]) {
    let text = decode(spec, &[], capture).ok();
    assert_eq!(text.lines().collect::<Vec<_>>(), lines);
}

#[test]
fn a_lone_byte_is_shown_unless_a_read_follows() {
    assert_says(
        DEMO,
        "w1@0x46 0x42\nw1@0x46 0x02\n",
        &[
            "line 1: warning: write 0x42, which has no data and is no command of the spec",
            "line 2: note: write 0x02: a sub-address with no data, and nothing is read",
        ],
    );
    let apart = "w1@0x46 2\nw2@0x50 0 0\nr1@0x46 0x81\n";
    assert_eq!(clean_outline(DEMO, apart), ["read status 129"]);
    let dumped = "w1@0x46 2\n00: 46\nr1@0x46 0x81\n";
    assert_eq!(
        clean_outline(DEMO, dumped),
        ["no_data", "read control 70", "incomplete"]
    );
    // This chip takes no sub-address for a read.
    let reply = clean_outline("specs/stv2162.yaml", "w1@0x46 0x00 r1 0x10");
    assert_eq!(reply, ["unknown_address", "read status 16"]);
    assert_eq!(clean_outline(SENSOR, "w3 0x82 0x00 0x00"), ["no_data"]);
}

#[test]
fn an_opcode_before_a_read_is_the_sub_address() {
    let spec = Spec::new(
        "{regsmith: 1, device: Both, bus: {i2c: {address: 0x20}},
  registers: {level: {address: 5}}, commands: {latch: {opcode: 5}}}",
    );
    assert_says(
        &spec.path(),
        "w1@0x20 5 r1 7\nw1@0x20 5\n",
        &[
            "line 1: read 0x07 from level (0x05)",
            "line 2: command latch",
        ],
    );
}

#[test]
fn a_message_or_a_table_without_a_register_is_shown() {
    assert_eq!(clean_outline(DEMO, sigrok("S W46 A P")), ["no_data"]);
    assert_eq!(clean_outline(DEMO, "w0@0x46 r0"), ["no_data", "no_data"]);
    assert_eq!(clean_outline(DEMO, "20: 01 02"), ["unknown_address"]);
    assert_says(
        DEMO,
        "r2@0x46 1 2",
        &["line 1: note: read 0x01 0x02, from an unknown sub-address"],
    );
}

#[test]
fn the_bytes_around_a_nack_or_a_cut_are_shown() {
    for (words, line) in [
        (
            "S W46 N w01 N wA0 N P",
            "warning: NACK: the chip did not answer; the host went on with 0x01 0xA0",
        ),
        (
            "S W46 A w01 A wA0 N w40 N P",
            "warning: NACK: the chip refused byte 2, 0xA0, after 0x01; the host went on with 0x40",
        ),
        (
            "S W46 A w01 A",
            "note: the capture ends inside this message, after 0x01",
        ),
        ("S W46", "note: the capture ends inside this message"),
    ] {
        assert_says(DEMO, &sigrok(words), &[&format!("line 3: {line}")]);
    }
    let unacknowledged = clean_outline(DEMO, sigrok("W46 A w01 A wA0"));
    assert_eq!(unacknowledged, ["write picture 160", "incomplete"]);
}

#[test]
fn an_answer_whose_address_is_left_out_is_no_part_of_the_write() {
    let run = decode(
        DEMO,
        &["--format", "json"],
        sigrok("W46 w02 r81 W46 w01 wA0"),
    );
    assert!(run.stderr.contains("line 4: this message has no address"));
    assert_eq!(outline(&run), ["no_data", "write picture 160"]);
}

#[test]
fn a_sub_address_before_an_unanswered_read_is_no_command() {
    let spec = Spec::new(
        "regsmith: 1\ndevice: Chip\nbus: {i2c: {address: 0x40}}\n\
         registers: {status: {address: 1, access: ro}}\n\
         commands: {reboot: {opcode: 1, resets: true}}",
    );
    let shows_reboot = |capture| decode(&spec.path(), &[], capture).stdout.contains("reboot");
    assert!(shows_reboot("w1@0x40 1\n"));
    assert!(!shows_reboot("w1@0x40 1 r1\n"));
}

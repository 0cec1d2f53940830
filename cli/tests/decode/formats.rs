//! The formats of captures, and their faults.

use super::{DEMO, clean_outline, decode, outline, records, sigrok};

/// What each of the captures below but the dump shows, with another chip's write in between.
const SHOWN: [&str; 4] = [
    "write picture 160",
    "write geometry 64",
    "nack",
    "read status 129",
];

const SIGROK: &str = include_str!("captures/sigrok.txt");
const TABLE: &str = include_str!("captures/saleae_table.csv");
const PACKETS: &str = include_str!("captures/saleae_packets.csv");
const SESSION: &str = include_str!("captures/i2ctransfer.txt");
const BYTES: &str = include_str!("captures/i2cdump.txt");

fn json(capture: impl AsRef<[u8]>) -> super::Run {
    decode(DEMO, &["--format", "json"], capture)
}

#[test]
fn sigrok_reads_with_or_without_its_extras() {
    let plain = SIGROK.to_owned();
    let each = |line: &dyn Fn(&str) -> String| plain.lines().map(line).collect::<String>();
    for capture in [
        plain.clone(),
        each(&|line| format!("i2c-1: 0\ni2c-1: 1\n{line}\n")),
        each(&|line| format!("120-135 {line}\n")),
        each(&|line| format!("{line}\neeprom24xx-1: Control word\ni2c-2: Stop\n")),
        each(&|line| line.replace("i2c-1:", "120-135 I²C: Address/Data:") + "\n"),
        plain
            .replace("write: 46", "write: 8C")
            .replace("read: 46", "read: 8D"),
    ] {
        assert_eq!(clean_outline(DEMO, &capture), SHOWN, "{capture}");
    }
    let bytes_only = sigrok("W46 w01 wA0 W46 w02 w40");
    assert_eq!(clean_outline(DEMO, bytes_only), SHOWN[..2]);
}

#[test]
fn both_saleae_exports_read_in_any_radix_and_from_a_spreadsheet() {
    for capture in [TABLE, PACKETS] {
        let semicolons = capture
            .replace("Serial,", "Serial")
            .replace(',', ";")
            .replace('.', ",");
        let resaved = semicolons.replace('"', "").replace("true", "TRUE") + ";;;;;\n";
        let radixes = capture
            .replace("0x46", "70")
            .replace("0xA0", "0b  1010  0000");
        for capture in [
            capture,
            &format!("sep=;\n{resaved}"),
            &radixes.replace("0x40", "@ (0x40)"),
        ] {
            assert_eq!(clean_outline(DEMO, capture), SHOWN, "{capture}");
        }
        json(capture.replace("0x46", "F")).fails_with("hexadecimal");
    }
    assert_eq!(records(&json(TABLE))[0]["time"], 0.00101);
    let reordered = "name,type,start_time,duration,data,read,address,ack
I2C,address,1,1,,false,0x46,true\nI2C,data,2,1,0x01,,,true\nI2C,data,3,1,0xA0,,,true\n";
    assert_eq!(clean_outline(DEMO, reordered), SHOWN[..1]);
}

#[test]
fn packets_with_one_number_are_told_apart_by_their_pauses() {
    let run = json(
        "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK
0.00100,0,0x46,0x01,Write,ACK\n0.00109,0,0x46,0xA0,Write,ACK
0.00129,0,0x46,0x02,Write,ACK\n0.00138,0,0x46,0x40,Write,ACK\n",
    );
    assert!(
        run.stderr
            .contains("line 4: the packet numbers do not change")
    );
    assert_eq!(outline(&run.exits(0)), SHOWN[..2]);
}

#[test]
fn a_session_with_i2ctransfer_shows_each_message_once() {
    assert_eq!(clean_outline(DEMO, SESSION), SHOWN);
    let verbose =
        "msg 0: addr 0x46, write, len 1, buf 0x02\nmsg 1: addr 0x46, read, len 1, buf 0x81";
    assert_eq!(clean_outline(DEMO, verbose), SHOWN[3..]);
    let script = "#!/bin/sh\ni2ctransfer -y 1 w2@0x46 1 160 && sleep 1; i2ctransfer -y 1 w2@70 2 64\nsleep 1";
    assert_eq!(clean_outline(DEMO, script), SHOWN[..2]);
    assert_eq!(
        clean_outline(DEMO, "w1@0x46 2 r1"),
        ["no_data", "incomplete"]
    );
    let remarks = "w2@0x46 1 160 # as i2cdump shows\n\
        / # /bin/i2ctransfer -y 1 w2@0x46 2 64\n";
    assert_eq!(clean_outline(DEMO, remarks), SHOWN[..2]);
    let replaced = "w2@0x46 1 160 # i2ctransfer -y 1 w2@0x46 1 0";
    assert_eq!(clean_outline(DEMO, replaced), SHOWN[..1]);
    let simulated = "w2@0x46 0x01 0xa0 failed\nw1@0x46 0x02 r1 0x81\n";
    assert_eq!(
        clean_outline(DEMO, simulated),
        [SHOWN[0], SHOWN[2], SHOWN[3]]
    );
    let commented = json("# i2ctransfer -y 1 w2@0x46 1 1\nw2@0x46 1 160\n");
    assert!(
        commented
            .stderr
            .contains("line 1: this is taken for a comment")
    );
    assert_eq!(outline(&commented), SHOWN[..1]);
}

#[test]
fn a_suffix_fills_its_message() {
    // i2ctransfer's manual gives 0x00, 0x50, 0xb0 for `0p`.
    for (data, values) in [
        ("0x10=", [16, 16, 16]),
        ("0x10+", [16, 17, 18]),
        ("4 0x10-", [4, 16, 15]),
        ("0p", [0, 0x50, 0xB0]),
    ] {
        let records = records(&json(format!("w4@0x46 5 {data}")));
        let found: Vec<_> = records
            .iter()
            .filter_map(|record| record["value"].as_u64())
            .collect();
        assert_eq!(found, values);
    }
}

#[test]
fn a_byte_dump_shows_the_readable_registers() {
    let shown = [
        "nack",
        "read control 70",
        "read status 129",
        "read window_low 193",
    ];
    assert_eq!(clean_outline(DEMO, BYTES)[..4], shown);
    // With `-r 0x05-0x06`, the text column holds what looks like more cells.
    let range = format!(
        "00: {}31 32 {}   {}12\n",
        "   ".repeat(5),
        "   ".repeat(9),
        " ".repeat(5)
    );
    assert_eq!(
        clean_outline(DEMO, range),
        ["read palette_white 49", "read palette_grey 50"]
    );
    let two = format!("$ i2cdump -y -r 0-31 1 0x50\n{BYTES}$ i2cdump -y 1 0x46 b\n{BYTES}");
    assert_eq!(clean_outline(DEMO, two), clean_outline(DEMO, BYTES));
    json("00: 46 ff 81 F.?\n").fails_with("line 1");
}

#[test]
fn a_word_dump_has_the_first_byte_in_the_low_half() {
    let folder = super::Folder::new();
    let spec = "{regsmith: 1, device: Words, addressing: registers, byte_order: big, bus: {i2c: {address: 0x48}},
  registers: {result: {address: 0, width: 16}, config: {address: 1, width: 16}, flags: {address: 2}}}";
    folder.write("words.yaml", spec);
    let spec = folder.path("words.yaml").display().to_string();
    let words = "     0,8  1,9  2,a  3,b  4,c  5,d  6,e  7,f\n00: 3412 8385 ff07 XXXX 0000 0000 0000 0000 \n";
    assert_eq!(
        clean_outline(&spec, words),
        ["read result 4660", "read config 34179", "read flags 7"]
    );
    assert!(
        decode(&spec, &[], "00: 12 85 07")
            .ok()
            .contains("read 0x12xx from result")
    );
}

#[test]
fn a_line_of_regmap_is_no_row_of_a_word_dump() {
    let header = "     0,8  1,9  2,a  3,b  4,c  5,d  6,e  7,f\n";
    for line in [
        "08: 01c9",
        "00: 0123",
        "01: 34",
        "0010: 01c9",
        "8: 000001c9",
    ] {
        let run = decode(super::SENSOR, &[], line).fails_with("regmap's `registers` file");
        assert_eq!(run.stdout, "");
    }
    // `i2cdump -r 0-0` in mode `w` prints such a line, with the first byte in the low half.
    let table = format!("{header}00: ff46 \n");
    assert_eq!(clean_outline(DEMO, &table), ["read control 70"]);
    json(table + "08: 01c9\n").fails_with("line 3: `08: 01c9` looks like");
}

#[test]
fn a_dump_is_read_as_its_mode_and_its_question_say() {
    let spec = super::Spec::new(
        "{regsmith: 1, device: Words, addressing: registers, byte_order: big, bus: {i2c: {address: 0x48}},
  registers: {result: {address: 0, width: 16}, flags: {address: 1}, mode: {address: 2}}}",
    );
    let row = "00: 12 34 07 00\n";
    // The cell at 0x01 is the second byte of `result`, and not `flags`.
    for (before, shown) in [
        (
            "i2cdump -y 1 0x48 W",
            &["read result null", "read mode 7"][..],
        ),
        (
            "Only probing even register addresses.",
            &["read result null", "read mode 7"],
        ),
        ("i2cdump -y 1 0x48 i", &["read result null"]),
        (
            "I will probe file /dev/i2c-1, address 0x48, mode i2c block",
            &["read result null"],
        ),
    ] {
        let outline = clean_outline(&spec.path(), format!("{before}\n{row}"));
        assert_eq!(outline, [&["incomplete"], shown].concat(), "{before}");
    }
    let other = format!("I will probe file /dev/i2c-1, address 0x50, mode byte\n{BYTES}");
    assert!(json(other).stderr.contains("only for 0x50"));
    let block = json(format!("i2cdump -y 1 0x46 s\n{BYTES}"));
    assert!(block.stderr.contains("one SMBus block"));
    assert_eq!(
        clean_outline(DEMO, format!("i2cdump -y 1 0x46 b 2\n{BYTES}")),
        ["incomplete"]
    );
    // i2cdump selects the bank for its table alone.
    let taps = format!("10: {}07", "   ".repeat(8));
    let banked = format!("w2@0x18 0x3f 0x10\ni2cdump -y 1 0x18 b 2 0x3f\n{taps}\nw2@0x18 0x18 9\n");
    assert_eq!(
        clean_outline(super::SENSOR, banked),
        ["write bank 16", "incomplete", "write taps_0 9"]
    );
}

#[test]
fn a_capture_may_start_and_end_inside_a_message() {
    let run = json(sigrok("w00 A w46 A Sr R46 A r81 N P  S W46 A w01 A wA0"));
    assert!(run.stderr.contains("line 1: this message has no address"));
    assert_eq!(
        outline(&run.exits(0)),
        ["incomplete", "write picture 160", "incomplete"]
    );
}

#[test]
fn an_unreadable_line_is_reported_and_shifts_no_byte() {
    let capture = sigrok("S W46 A w01 A wA0 A w40 A P  S W46 A w00 A w46 A P");
    for damaged in ["i2c-1: Data write: A", "i2c-1: Data wr", "\u{1b}]0;garbage"] {
        let run = json(capture.replace("i2c-1: Data write: A0", damaged)).fails_with("line 7: ");
        assert!(!run.stderr.contains('\u{1b}'));
        assert_eq!(outline(&run), ["write control 70"]);
    }
    let noise = capture.replace("i2c-1: Data write: A0", "noise\ni2c-1: Data write: A0");
    assert_eq!(
        outline(&json(noise).fails_with("line 7: cannot read `noise`"))[..2],
        SHOWN[..2]
    );
    for (capture, line) in [(TABLE, "line 6: "), (PACKETS, "line 3: ")] {
        assert_eq!(
            outline(&json(capture.replace("0xA0", "0xZZ")).fails_with(line)),
            SHOWN[2..]
        );
    }
    for (line, cause) in [
        ("w3@0x46 0x01 0xa0", "length is 3, but it has 2 bytes"),
        ("w2@0x46 0x01 0x100", "`0x100` is not a byte"),
        ("w2@0x8c 0x01 0x00", "8-bit address; i2ctransfer takes 0x46"),
        ("0x01 0xa0", "no read asks for these bytes"),
    ] {
        let run = json(format!("{line}\nw2@0x46 1 160\n")).fails_with(cause);
        assert_eq!(outline(&run), SHOWN[..1]);
    }
}

#[test]
fn captures_read_however_they_were_saved() {
    for text in [SIGROK, TABLE, PACKETS, SESSION, BYTES] {
        let expected = json(text).ok();
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        for bytes in [
            windows.clone().into_bytes(),
            text.replace('\n', "\u{1b}[0m\n\u{1b}[01;32m").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.replace(' ', "\u{a0}").into_bytes(),
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ] {
            assert_eq!(json(bytes).ok(), expected);
        }
        let legacy = json([text.as_bytes(), b"# caf\xe9\n"].concat());
        assert!(legacy.stderr.contains("Windows-1252"));
        assert_eq!(legacy.ok(), expected);
    }
}

#[test]
fn what_is_no_capture_of_the_chip_says_so() {
    json("").fails_with("no output of sigrok-cli");
    json("Time [s],SCL,SDA\n0.0,1,1\n").fails_with("no output of sigrok-cli");
    for lines in [
        "spi-1: 25\nspi-1: 4C\n",
        "i2c-1: 0\ni2c-1: 1\n",
        "sleep 1\n",
    ] {
        json(lines).fails_with("no I2C message and no table");
    }
    let both = sigrok("S W18 A w02 A w01 A P") + "spi-1: 25\n";
    let both = decode(super::SENSOR, &[], both).exits(0);
    assert!(
        both.stderr
            .contains("line 10: an analyser's SPI traffic is not read")
    );
    let quiet = json(PACKETS.lines().next().unwrap()).exits(0);
    assert!(quiet.stderr.contains("no traffic for Demo"));
    json(b"PK\x03\x04\x14\x00\x00\x00").fails_with("not text");
    decode(DEMO, &["absent.txt"], "").fails_with("cannot read absent.txt");
    let other = decode(super::SENSOR, &[], sigrok("S W30 A w00 A P")).exits(0);
    assert!(
        other
            .stderr
            .contains("only for 0x30; if it shows 8-bit addresses")
    );
}

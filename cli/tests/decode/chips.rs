//! From messages to fields and findings.

use serde_json::json;

use super::{DEMO, SENSOR, clean_outline, decode, outline, records, sigrok};

const STV2162: &str = "specs/stv2162.yaml";

#[track_caller]
fn assert_shows(spec: &str, capture: &str, lines: &[&str]) {
    let text = decode(spec, &[], capture).ok();
    let mut rest = text.lines();
    for line in lines {
        assert!(
            rest.any(|own| own.ends_with(line)),
            "no `{line}`, in order, in:\n{text}"
        );
    }
}

#[test]
fn a_field_has_its_code_its_name_and_its_quantity() {
    let expected = "\
line 1: write 0xA0 to picture (0x01)
  saturation = 32 (~0 dB)
line 1: write 0x5E to geometry (0x02)
  shift = -2 (-0.3 us)
  s_correction = 9
line 2: read 0x84 from status (0x02)
  locked = 1
  standard_now = 4 (secam)
";
    let capture = "w3@0x46 0x01 0xa0 0x5e\nw1@0x46 0x02 r1\n0x84\n";
    assert_eq!(decode(DEMO, &[], capture).ok(), expected);

    let records = records(&decode(DEMO, &["--format", "json"], capture));
    let shift = json!({"name": "geometry.shift", "code": -2, "quantity": -0.3, "approximate": false, "unit": "us"});
    let geometry = json!({
        "line": 1, "chip": 0x46, "type": "write", "register": "geometry", "address": 2, "value": 0x5E,
        "fields": [shift, {"name": "s_correction", "code": 9}],
    });
    assert_eq!(records[1], geometry);
    assert_eq!(records[2]["fields"][1]["value"], "secam");
}

#[test]
fn split_fields_join_across_transactions() {
    let writes = "w2@0x46 0x01 0x80\nw2@0x46 0x02 0x40\nw2@0x46 0x01 0xc0\n";
    let joined = [
        "s_correction is incomplete: 0b10xx",
        "s_correction = 9",
        "s_correction = 13",
    ];
    assert_shows(STV2162, writes, &joined);
    // A counter that steps from 255 to 256 is never shown as 0.
    let reads = "w1@0x18 0x0b r1 0xff\nw1@0x18 0x0c r1 0\nw1@0x18 0x0b r1 0\nw1@0x18 0x0c r1 1\n";
    assert_shows(
        SENSOR,
        reads,
        &[
            "steps = 255",
            "steps is incomplete: 0bxxxx00000000",
            "steps = 256",
        ],
    );
    let moved = "w3@0x46 3 0xb0 0x40\nw1@0x46 3\nr2@0x46\n0x02 0xc1\n";
    assert_shows(DEMO, moved, &["window = 705", "window = 705"]);
}

#[test]
fn a_reply_starts_at_its_first_byte() {
    let capture = sigrok("S W46 A w08 A w40 A P  S R46 A r10 A r80 A r81 A r00 A rFF N P");
    let counters = [
        "field_rate = 1 (hz_120)",
        "red_cutoff_counter = 259",
        "blue_cutoff_counter = 510",
    ];
    assert_shows(STV2162, &capture, &counters);
    // Each of i2cdump's reads gets the first byte again.
    assert_eq!(
        clean_outline(STV2162, "00: 10 10 10 10 10"),
        ["incomplete", "read status 16"]
    );
    assert_eq!(
        clean_outline(STV2162, "00: 10 80"),
        ["read status 16", "read version 128"]
    );
}

#[test]
fn a_read_goes_on_where_the_last_ended() {
    let capture = "w1@0x46 5 r1 4 r2 5 6";
    let shown = [
        "read palette_white 4",
        "read palette_grey 5",
        "read palette_black 6",
    ];
    assert_eq!(clean_outline(DEMO, capture), shown);
}

#[test]
fn pages_are_followed_and_never_guessed() {
    let capture =
        "w2@0x18 0x18 7\nw2@0x18 0x3f 0x10\nw2@0x18 0x18 7\nw2@0x18 0x3f 0\nw2@0x18 0x18 7\n";
    let shown = [
        "incomplete",
        "write bank 16",
        "write taps_0 7",
        "write bank 0",
        "unknown_address",
    ];
    assert_eq!(clean_outline(SENSOR, capture), shown);
    let told = decode(SENSOR, &["--page", "1", "--format", "json"], capture);
    assert_eq!(outline(&told)[0], "write taps_0 7");
    let rebooted = "w2@0x18 0x3f 0x10\nw2@0x18 0 0x48\nw7@0x18 0x90 0xff=\n";
    assert_shows(SENSOR, rebooted, &["energy.total = -1"]);
    let dump = format!("10: {}07\n30: {}10\n", "   ".repeat(8), "   ".repeat(15));
    assert_eq!(
        clean_outline(SENSOR, dump),
        ["read taps_0 7", "read bank 16"]
    );
}

#[test]
fn each_address_is_a_chip_of_its_own() {
    let capture = "w2@0x18 0x3f 0x10\nw2@0x19 0x18 7\nw2@0x18 0x18 7\n";
    assert_eq!(
        clean_outline(SENSOR, capture),
        ["write bank 16", "incomplete", "write taps_0 7"]
    );
    let one = decode(SENSOR, &["--address", "0x19", "--format", "json"], capture);
    assert_eq!(outline(&one), ["incomplete"]);
    assert_shows(
        SENSOR,
        capture,
        &["line 3, chip 0x18: write 0x07 to taps_0 (0x18)"],
    );
}

#[test]
fn bursts_follow_the_bus() {
    assert_shows(
        SENSOR,
        "w3@0x18 0x86 0x00 0x19",
        &["high.value = 400 (25 degC)"],
    );
    assert_shows(
        SENSOR,
        "w2 0xc4 0x00 r2 0xf0 0xff",
        &["temperature.value = -1 (-0.0625 degC)"],
    );
    assert_eq!(
        clean_outline(SENSOR, "w3@0x18 0x02 1 2"),
        ["write trim 1", "write trim 2", "burst"]
    );
    let unpromised = ["write supply 1", "write east_west_shape 2", "burst"];
    assert_eq!(clean_outline(STV2162, "w3@0x46 1 1 2"), unpromised);
    assert_shows(
        SENSOR,
        "w2@0x18 0x07 0x19",
        &["write 0x19xx to high (0x06)"],
    );
}

#[test]
fn commands_and_fifos_are_named() {
    let measure = [
        "command measure 0x31",
        "rate = 1 (fast)",
        "channel = 3",
        "result = -2",
        "valid = 1",
    ];
    assert_shows(SENSOR, "w2@0x18 0xf0 0x31 r3 0xff 0xff 0xe1", &measure);
    assert_shows(
        SENSOR,
        "w1@0x18 0xbd r3 1 2 3",
        &["read 0x01 0x02 0x03 from samples (0x3D)"],
    );
}

#[test]
fn what_the_spec_forbids_is_flagged() {
    for (spec, capture, finding) in [
        (
            DEMO,
            "w2@0x46 0 3",
            "3 is a forbidden code of `standard`: no value has it",
        ),
        (
            DEMO,
            "w1@0x46 2 r1 5",
            "5 is a forbidden code of `standard_now`: no value has it",
        ),
        (DEMO, "w2@0x46 5 60", "its range is 4..59"),
        (
            DEMO,
            "w2@0x46 0 0x18",
            "unused bits are set in `control`: 0x18",
        ),
        (
            DEMO,
            "w2@0x46 0 0x21",
            "with `wide_sound` = 1, it needs `standard` = pal, but it is 1 (ntsc)",
        ),
        (
            DEMO,
            "w4@0x46 7 4 1 2",
            "write 0x01 0x02 at 0x08, where the spec has nothing writable",
        ),
        (
            SENSOR,
            "w2@0x18 0 0x14",
            "`control.must_be_one`: it is fixed at 1",
        ),
        (SENSOR, "w2@0x18 0xe0 0", "`magic`: it is fixed at 182"),
    ] {
        assert_shows(spec, capture, &[finding]);
    }
    // Bit 4 has no field, but the reset value sets it.
    assert_eq!(
        clean_outline(SENSOR, "w2@0x18 0 0x1c"),
        ["write control 28"]
    );
    let lite = decode(DEMO, &["--variant", "demo_lite"], "w2@0x46 0 0x20").ok();
    assert!(lite.contains("warning: the variant `demo_lite` needs `wide_sound` = 0"));
}

#[test]
fn a_refused_byte_is_flagged_and_not_applied() {
    let capture = sigrok("S W46 A w01 A wA0 A w40 N P");
    assert_eq!(clean_outline(DEMO, &capture), ["write picture 160", "nack"]);
    assert_shows(
        DEMO,
        &capture,
        &["warning: NACK: the chip refused byte 3, 0x40"],
    );
}

#[test]
fn a_rule_is_judged_once_its_fields_have_been_seen() {
    let folder = super::Folder::new();
    let spec = "{regsmith: 1, device: Two, bus: {i2c: {address: 0x20}},
  registers: {a: {address: 0, reset: 0, fields: {fast: 0}}, b: {address: 1, reset: 0, fields: {boost: 0}}},
  rules: [{when: {fast: 1}, require: {boost: 1}}]}";
    folder.write("two.yaml", spec);
    let spec = folder.path("two.yaml").display().to_string();
    let shown = [
        "write a 1",
        "write b 0",
        "broken_rule",
        "write b 1",
        "mended_rule",
    ];
    assert_eq!(
        clean_outline(&spec, "w2@0x20 0 1\nw2@0x20 1 0\nw2@0x20 1 1\n"),
        shown
    );
}

#[test]
fn the_length_tells_an_opcode_from_the_same_sub_address() {
    let folder = super::Folder::new();
    let spec = "{regsmith: 1, device: Both, bus: {i2c: {address: 0x20}},
  registers: {level: {address: 5}}, commands: {latch: {opcode: 5}}}";
    folder.write("both.yaml", spec);
    let spec = folder.path("both.yaml").display().to_string();
    let shown = ["command latch", "write 0x07 to level (0x05)"];
    assert_shows(&spec, "w1@0x20 5\nw2@0x20 5 7\n", &shown);
}

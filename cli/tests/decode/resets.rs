//! What a chip holds after each kind of reset, as `encode --from` then writes it.

use super::{SENSOR, Spec, clean_outline, encode_from, sigrok};

/// `x`, `y` and `z` are 1, 2 and 3 after a reset. Each flag is bit 7 of the same register.
const CHIP: &str = "
regsmith: 1
device: Resets
flat: true
bus: {i2c: {address: 0x20, burst_write: true}}
registers:
  before: {address: 0, reset: 1, fields: {a: 7, x: 3:0}}
  control:
    address: 1
    reset: 2
    fields:
      b: 7
      others: {bits: 6, trigger: self_clearing, resets: true}
      all: {bits: 5, trigger: self_clearing, resets: all}
      edge: {bits: 4, trigger: rising_edge, resets: true}
      y: 3:0
  after: {address: 2, reset: 3, fields: {c: 7, z: 3:0}}
commands:
  restart: {opcode: 0xE0, resets: true, input: {fields: {magic: {bits: 7:0, fixed: 0xB6}}}}
rules:
  - {name: nine_needs_five, when: {z: 9}, require: {x: 5}}
";

/// What `x`, `y` and `z` hold after `capture`. `None` stands for a refusal.
fn held(capture: &str) -> [Option<u8>; 3] {
    let spec = Spec::new(CHIP);
    ["a=1", "b=1", "c=1"].map(|flag| {
        let run = encode_from(&spec.path(), capture, flag);
        if run.code != 0 {
            assert_eq!(run.fails_with("in doubt, so give").stdout, "");
            return None;
        }
        let (_, byte) = run.stdout.trim().rsplit_once("0x").unwrap();
        Some(u8::from_str_radix(byte, 16).unwrap() ^ 0x80)
    })
}

const SET: &str = "w4@0x20 0 5 6 7\n";

#[test]
fn the_stv0116_keeps_its_standard_over_a_software_reset() {
    let run = encode_from("specs/stv0116.yaml", "w2@0x58 0x00 0xaa", "master=1");
    assert_eq!(run.stderr, "");
    assert_eq!(run.ok(), "w2@0x58 0x00 0xa9\n");
}

#[test]
fn a_reset_spares_what_the_spec_says() {
    for (lines, expected) in [
        ("w2@0x20 1 0x48", [1, 8, 3]),
        ("w2@0x20 1 0x28", [1, 2, 3]),
        ("w2@0x20 1 0x68", [1, 2, 3]),
        ("w2@0x20 1 0x18", [1, 8, 3]),
        ("w3@0x20 0 9 0x48", [1, 8, 3]),
        ("w2@0x20 0xe0 0xb6", [1, 2, 3]),
        ("w2@0x20 1 0x48\nw2@0x20 0 4", [4, 8, 3]),
        // The level stays at 1, so there is no second edge.
        ("w2@0x20 1 0x18\nw2@0x20 0 4\nw2@0x20 1 0x19", [4, 9, 3]),
        // Neither a command without its input nor a read resets anything.
        ("w1@0x20 0xe0", [5, 6, 7]),
        ("w1@0x20 1 r1 0x46", [5, 6, 7]),
    ] {
        assert_eq!(
            held(&format!("{SET}{lines}")),
            expected.map(Some),
            "{lines}"
        );
    }
    assert_eq!(held("w2@0x20 0xe0 0xb6"), [1, 2, 3].map(Some));
}

#[test]
fn what_a_reset_may_or_may_not_have_changed_is_refused() {
    let refused = sigrok("S W20 A w01 A w46 N P");
    for (capture, expected) in [
        (format!("{SET}w3@0x20 1 0x48 4"), [Some(1), Some(8), None]),
        (
            format!("{SET}w3@0x20 1 0x48 3"),
            [Some(1), Some(8), Some(3)],
        ),
        (format!("{SET}w2@0x20 0xe0 0"), [None; 3]),
        (format!("{SET}w1@0x00 6"), [None; 3]),
        (format!("{SET}{refused}"), [None, Some(6), None]),
        (
            "w2@0x20 0 5\nw2@0x20 1 0x18".into(),
            [None, Some(8), Some(3)],
        ),
        (
            format!("{SET}w1@0x00 6\nw2@0x20 0 4"),
            [Some(4), None, None],
        ),
    ] {
        assert_eq!(held(&capture), expected, "{capture}");
    }
    assert_eq!(
        clean_outline(&Spec::new(CHIP).path(), "w3@0x20 1 0x48 4"),
        ["write control 72", "write after 4", "incomplete"]
    );
}

#[test]
fn a_write_on_an_unknown_page_is_not_taken_for_none() {
    let capture = "w2@0x18 0x02 1\nw7@0x18 0x90 0xff=\nw2@0x18 0x3f 0";
    encode_from(SENSOR, capture, "--all").fails_with("leaves the register `energy` in doubt");
}

#[test]
fn a_rule_is_judged_on_what_a_requested_reset_leaves() {
    let spec = Spec::new(CHIP);
    assert_eq!(
        encode_from(&spec.path(), SET, "z=9").ok(),
        "w2@0x20 0x02 0x09\n"
    );
    encode_from(&spec.path(), SET, "z=9 others=1").fails_with("`nine_needs_five` is broken");
}

#[test]
fn a_split_field_joins_the_part_that_a_reset_spares() {
    let spec = Spec::new(
        "{regsmith: 1, device: Split, bus: {i2c: {address: 0x20}}, fields: {level: [high.3:0, low.7:0]},
  registers: {high: {address: 0, fields: {soft: {bits: 7, trigger: self_clearing, resets: true}}}, low: {address: 1}}}",
    );
    let text = super::decode(&spec.path(), &[], "w2@0x20 0 0x81\nw2@0x20 1 2\n").ok();
    assert!(text.ends_with("level = 258\n"), "{text}");
}

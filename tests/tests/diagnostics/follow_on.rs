//! One slip brings one error, and hides no other.

use crate::{codes, compiled, faulty};

const SPEC: &str = "
address_bits: 16
byte_order: big
bus: {i2c: {address: 9, burst_read: true, burst_write: true}}
enums: {speed: {slow: 0, fast: 1}}
layouts: {level: {width: 16, fields: {limit: 11:0}}}
registers:
  wide: {address: 0x100, width: 16, reset: 0x100, fields: {mode: {bits: 9, values: speed}}}
  status: {address: 4, access: ro}
  control: {address: 4, access: wo, write_before: wide}
  alarm: {address: 6, reset: 0x800, layout: level}
blocks:
  channel: {address: 8, count: 2, stride: 1, registers: {gain: {address: 0}}, fields: {bias: gain.3:0}}
fields: {both: [wide.15, alarm.15]}
rules: [{when: {mode: fast, both: 1}, require: {alarm.limit: 1, channel_0_bias: 0}}]
";

#[test]
fn each_misspelt_key_is_the_only_error() {
    crate::sound(SPEC);
    let keys = [
        "address_bits",
        "byte_order",
        "burst_read",
        "burst_write",
        "enums",
        "layouts",
        "layout",
        "registers",
        "blocks",
        "width",
        "access",
        "fields",
        "stride",
    ];
    for key in keys {
        for (at, _) in SPEC.match_indices(&format!("{key}:")) {
            let mut spec = SPEC.to_owned();
            spec.insert_str(at + 2, &key[2..3]);
            faulty(&spec, "E0101", &[&format!("did you mean `{key}`?")]);
        }
    }
}

#[test]
fn what_a_faulty_value_hides_is_not_missed() {
    faulty(
        &SPEC.replace("layout: level", "layout: levle"),
        "E0201",
        &["`level`"],
    );
    faulty(&SPEC.replace("gain.3:0", "gain.0:3"), "E0105", &[]);
    faulty(
        &SPEC.replace("level: {width: 16", "level: {width: 12"),
        "E0104",
        &[],
    );
    faulty(
        "addressing: words\nbyte_order: big\n\
         registers: {a: {address: 0, width: 16}, b: {address: 1, width: 16}}",
        "E0103",
        &[],
    );
}

#[test]
fn a_misspelt_key_hides_no_unrelated_fault() {
    let spec = "registers: {a: {address: 0, rest: 1, fields: {x: 8}}, b: {address: 0}}";
    assert_eq!(codes(&compiled(spec)), ["E0101", "E0302", "E0305"]);
}

#[test]
fn a_merged_address_is_reported_at_each_register() {
    let found = compiled("registers:\n  a: &a {address: 0}\n  b: {<<: *a}\n  c: *a");
    let text = found.report.render(false);
    assert_eq!(codes(&found), ["E0305", "E0305"], "{text}");
    assert!(
        text.contains("chip.yaml:5:3") && !text.contains("stride"),
        "{text}"
    );
}

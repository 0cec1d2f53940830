//! Codes, reset values and scales.

use crate::{faulty, sound, with_fields};

#[test]
fn reset_values() {
    faulty(
        "registers: {a: {address: 0, reset: 0x100}}",
        "E0401",
        &["needs 9 bits"],
    );
    faulty(
        "registers: {a: {address: 0, count: 3, reset: [1, 2]}}",
        "E0103",
        &["2 reset values for 3"],
    );
    let spec =
        |field| format!("registers: {{r: {{address: 0, reset: 0b1110, fields: {{a: {field}}}}}}}");
    faulty(
        &spec("{bits: 2:1, values: {x: 0, y: 1}}"),
        "E0402",
        &["forbidden code 3"],
    );
    faulty(
        &spec("{bits: 3:0, signed: true, range: -1..5}"),
        "E0402",
        &["code -2", "-1..5"],
    );
    let model = sound("registers: {a: {address: 0, reset: 0b1x1x}, b: {address: 1}}");
    assert_eq!(
        [model.registers[0].reset, model.registers[1].reset],
        [Some(0b1010.into()), None]
    );
}

#[test]
fn a_forbidden_reset_code_across_two_registers() {
    let spec = "
registers: {a: {address: 0, reset: 1}, b: {address: 1, reset: 0}}
fields: {x: {bits: [a.0, b.0], values: {p: 0, q: 1, r: 3}}}";
    faulty(spec, "E0402", &["forbidden code 2"]);
}

#[test]
fn codes_that_are_too_wide() {
    faulty(
        &with_fields("a: {bits: 1:0, values: {x: 4}}"),
        "E0403",
        &["needs 3 bits", "the field has 2"],
    );
    faulty(
        &with_fields("a: {bits: 1:0, values: {x: 0bx00}}"),
        "E0403",
        &[],
    );
    faulty(
        &with_fields("a: {bits: 2:0, fixed: 9}"),
        "E0403",
        &["0 to 7"],
    );
    faulty(
        &with_fields("a: {bits: 2:0, range: -1..3}"),
        "E0403",
        &["signed: true"],
    );
    faulty(
        &with_fields("a: {bits: 2:0, signed: true, range: 0..4}"),
        "E0403",
        &["-4 to 3"],
    );
    faulty(
        &format!(
            "enums: {{e: {{x: 4}}}}\n{}",
            with_fields("a: {bits: 1:0, values: e}")
        ),
        "E0403",
        &[],
    );
}

#[test]
fn codes_that_overlap() {
    let values = |values| with_fields(&format!("a: {{bits: 2:0, values: {{{values}}}}}"));
    faulty(
        &values("x: 0b11x, y: 7"),
        "E0404",
        &["`x` and `y` both have the code 7"],
    );
    faulty(&values("x: [1, 1]"), "E0404", &["twice"]);
    let model = sound(&values("x: [4, 0b0x1], y: 5..7"));
    let codes = |index: usize| {
        model.enums[0].values[index]
            .codes
            .codes()
            .collect::<Vec<_>>()
    };
    assert_eq!([codes(0), codes(1)], [[4, 1, 3], [5, 6, 7]]);
    assert_eq!(model.enums[0].values[0].code, 4);
}

#[test]
fn scales_must_convert_both_ways() {
    let scale = |scale| with_fields(&format!("a: {{bits: 3:0, scale: {{unit: V, {scale}}}}}"));
    faulty(&scale("step: 0"), "E0405", &[]);
    faulty(&scale("step: 1/0"), "E0104", &[]);
    faulty(&scale("step: 1e308"), "E0405", &["too large"]);
    faulty(&scale("points: {0: 1}"), "E0405", &["two points"]);
    faulty(
        &scale("points: {0: 1, 5: 3, 9: 2}"),
        "E0405",
        &["all rise or all fall"],
    );
    faulty(&scale("points: {0: 1, 16: 3}"), "E0403", &[]);
    faulty(&scale("step: 1, points: {0: 1, 1: 2}"), "E0106", &[]);
}

#[test]
fn side_effects_that_cannot_be_honoured() {
    faulty(
        &with_fields("a: {bits: 1:0, trigger: rising_edge}"),
        "E0106",
        &["one bit"],
    );
    faulty(
        &with_fields("a: {bits: 0, resets: true}"),
        "E0102",
        &["`trigger`"],
    );
    faulty(
        &with_fields("a: {bits: 0, trigger: self_clearing, on_write: set}"),
        "E0106",
        &[],
    );
    faulty(
        &with_fields("a: {bits: 7:0, trigger: self_clearing, values: {go: 0xB6}}"),
        "E0106",
        &["code 0"],
    );
}

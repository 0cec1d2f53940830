//! Specs that look as if they said one thing and could be taken for another.

use regsmith_codegen::model::Model;

use crate::{faulty, field, sound, with_fields};

/// The register that holds the field's most significant written bits.
fn holder<'a>(model: &'a Model, name: &str) -> &'a str {
    &model[field(model, name).write[0].register].name
}

#[test]
fn a_mask_is_not_taken_for_a_bit_number() {
    let both = "write `2` for the bits of this mask, or `4` for the bit of this number";
    faulty(&with_fields("a: 0x04"), "E0105", &[both]);
    faulty(
        &with_fields("a: r.0b1100_0000"),
        "E0302",
        &["write `r.7:6` for the bits of this mask\n"],
    );
    faulty(&with_fields("a: 0x05"), "E0105", &["looks like a mask"]);
    sound(&with_fields("a: 0x7:0x4"));
}

#[test]
fn a_negation_is_not_dropped_as_a_tag() {
    for value in ["! true", "!not 1", "!not [1]"] {
        let rules = format!("rules: [{{require: {{a: {value}}}}}]");
        faulty(
            &format!("{}\n{rules}", with_fields("a: 0")),
            "E0002",
            &["YAML tag"],
        );
    }
    sound(&with_fields("a: !!str 0"));
}

#[test]
fn arrays_pair_their_elements_by_name() {
    let spec = |names| {
        format!(
            "registers:\n  high: {{address: 0, index: [{names}]}}\n  \
             low: {{address: 2, index: [left, right], fields: {{gain: [high.0, 7:0]}}}}"
        )
    };
    let model = sound(&spec("right, left"));
    assert_eq!(holder(&model, "low_left.gain"), "high_left");
    assert_eq!(holder(&model, "low_right.gain"), "high_right");
    assert_eq!(holder(&sound(&spec("a, b")), "low_right.gain"), "high_b");
}

#[test]
fn a_register_that_starts_with_a_blocks_name_is_not_in_the_block() {
    let model = sound(
        "registers: {control: {address: 0}, adc_control: {address: 1}}
blocks:
  adc: {address: 2, registers: {gain: {address: 0}}, fields: {wide: [control.0, gain.7:0]}}",
    );
    assert_eq!(holder(&model, "adc_wide"), "control");
}

#[test]
fn a_number_beside_numbered_names_is_not_taken_for_a_code() {
    let spec = |value| {
        let fields = with_fields("gain: {bits: 1:0, values: {1: 0, 2: 1, 4: 2, 8: 3}}");
        format!("{fields}\nrules: [{{require: {{gain: {value}}}}}]")
    };
    for value in ["3", "1..2"] {
        faulty(&spec(value), "E0201", &["`1`, `2`, `4`, `8`"]);
    }
    for (value, code) in [("2", 1), ("0b11", 3)] {
        assert_eq!(
            sound(&spec(value)).rules[0].require[0].codes.first(),
            Some(code)
        );
    }
}

#[test]
fn a_variant_cannot_fix_a_range() {
    let spec = format!(
        "{}\nvariants: {{v: {{fixed: {{a: 1..2}}}}}}",
        with_fields("a: 1:0")
    );
    faulty(&spec, "E0103", &["use `allow`"]);
}

#[test]
fn a_reply_of_wide_registers_has_no_gap_of_unknown_size() {
    let spec = |address| {
        format!(
            "addressing: registers\nbyte_order: big\nbus: {{i2c: {{address: 9, read: reply}}}}\n\
             registers:\n  a: {{address: 0, width: 16, access: ro}}\n  \
             b: {{address: {address}, width: 16, access: ro}}"
        )
    };
    faulty(&spec(2), "E0106", &["`b`", "the address 0x01"]);
    assert_eq!(sound(&spec(1)).registers[1].read_offset, Some(2));
}

#[test]
fn an_spi_read_must_differ_from_a_write() {
    faulty(
        "bus: {spi: {mode: 0}}\nregisters: {r: {address: 1}}",
        "W0602",
        &["`read_flag"],
    );
    sound("bus: {spi: {}}\nregisters: {a: {address: 1, access: wo}, b: {address: 2, access: ro}}");
}

#[test]
fn an_address_mask_cannot_fold_a_register_into_a_wide_one() {
    faulty(
        "byte_order: big
bus: {spi: {write_flag: 0x80, address_mask: 0x3F, burst_read: true}}
registers: {a: {address: 0x10, width: 16, access: ro}, b: {address: 0x51, access: ro}}",
        "E0603",
        &["`a` and `b` the same address"],
    );
}

#[test]
fn uncertain_false_is_no_doubt() {
    let model = sound("registers: {r: {address: 0, uncertain: false}}");
    assert_eq!(model.register_decls[0].notes.uncertain, None);
}

#[test]
fn a_mirror_may_repeat_one_bare_bit() {
    let model = sound(&with_fields("a: 5, echo: {bits: 1:0, mirrors: [5, 5]}"));
    assert_eq!(field(&model, "r.echo").mirrors.len(), 2);
    faulty(&with_fields("a: [5, 5]"), "E0301", &["twice"]);
}

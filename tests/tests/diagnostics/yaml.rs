//! YAML's guesses, anchors and number spellings.

use std::path::Path;

use regsmith_codegen::compile_text;

use crate::{expect, faulty, field, sound, with_fields};

#[test]
fn a_scalar_is_typed_by_its_key() {
    let model = sound(&with_fields(
        "no: {bits: 1:0, doc: null, values: {Off: 0, null: 1, 1e3: 2, true: 3}}",
    ));
    let names: Vec<_> = model.enums[0]
        .values
        .iter()
        .map(|v| v.name.text.as_str())
        .collect();
    assert_eq!(names, ["Off", "null", "1e3", "true"]);
    assert_eq!(
        model[field(&model, "r.no").decl].notes.doc.as_deref(),
        Some("null")
    );
}

#[test]
fn number_spellings() {
    for spelling in [
        "31",
        "0x1F",
        "0X1f",
        "1Fh",
        "1fH",
        "01Fh",
        "0b0001_1111",
        "0B11111",
        "'31'",
    ] {
        let model = sound(&format!("registers: {{a: {{address: {spelling}}}}}"));
        assert_eq!(model.registers[0].address, 31, "{spelling}");
    }
    assert_eq!(
        sound("registers: {a: {address: 0Bh}}").registers[0].address,
        11
    );
    faulty(
        "registers: {a: {address: 010}}",
        "E0104",
        &["`10` for decimal", "`0b010` for binary"],
    );
    faulty("registers: {a: {address: 1F}}", "E0104", &["`0x1F`"]);
    faulty(
        "registers: {a: {address: 0x1_0000_0000_0000_0000}}",
        "E0104",
        &["64 bits"],
    );
    faulty(
        &with_fields("a: {bits: 2:0, values: {x: 11x}}"),
        "E0104",
        &["`0b11x`"],
    );
}

#[test]
fn a_repeated_key_points_at_both() {
    let spec = "registers:\n  a: {address: 0}\n  a: {address: 1}";
    faulty(spec, "E0003", &["chip.yaml:5:3", "first here"]);
}

#[test]
fn anchors_and_merge_keys() {
    let model = sound(
        "
registers:
  red: &gain {address: 1, access: wo, reset: 0x20, fields: {level: 5:0}}
  green: {<<: *gain, address: 2}
  blue: {reset: 0x10, address: 3, <<: [{access: rw}, *gain]}",
    );
    let seen: Vec<_> = model
        .registers
        .iter()
        .map(|r| (r.address, r.access.keyword(), r.reset.map(|it| it.low())))
        .collect();
    assert_eq!(
        seen,
        [
            (1, "wo", Some(0x20)),
            (2, "wo", Some(0x20)),
            (3, "rw", Some(0x10))
        ]
    );
    assert_eq!(field(&model, "blue.level").write[0].bits.mask(), 0x3F);
    faulty("registers: &all {a: *all}", "E0002", &[]);
}

#[test]
fn what_is_not_one_spec() {
    let whole = |text: &str| compile_text(Path::new("chip.yaml"), text);
    expect(&whole(""), "E0005", &["empty"]);
    expect(&whole("- a\n- b\n"), "E0005", &["`regsmith: 1`"]);
    expect(
        &whole("regsmith: 2\ndevice: A\nnovelty: 1\n"),
        "E0005",
        &["version `2`"],
    );
    expect(&whole("regsmith: 1\n"), "E0102", &["`device`"]);
    faulty("---\nregsmith: 1", "E0002", &["second YAML document"]);
    faulty("registers: {a: [}", "E0002", &["chip.yaml:3:"]);
    faulty("doc: a\0\nregisters: {a: {address: 0}}", "E0002", &["NUL"]);
    faulty("registers:\n  - a: {address: 0}", "E0103", &["mapping"]);
}

//! One spec built on another.

use std::fs;

use regsmith_codegen::{Compiled, compile};

use crate::{expect, field};

const BASE: &str = "\
regsmith: 1
device: Base
bus: {i2c: {address: 0x10, max_clock: 100000}}
registers:
  control:
    address: 0
    reset: 1
    fields:
      mute: 7
      wide: 6
      mode: {bits: 1:0, doc: The mode., values: {a: 0, b: 1}}
  spare: {address: 1}
rules:
  - {name: quiet, when: {mute: 1}, require: {mode: a}}
  - {name: narrow, require: {wide: 0}}
";

/// Compiles `chip.yaml`, which extends `family/base.yaml` and has `body` from its line 4.
fn extending(base: &str, body: &str) -> Compiled {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("family")).unwrap();
    fs::write(folder.path().join("family/base.yaml"), base).unwrap();
    let path = folder.path().join("chip.yaml");
    fs::write(
        &path,
        format!("regsmith: 1\ndevice: Chip\nextends: family/base.yaml\n{body}\n"),
    )
    .unwrap();
    compile(&path)
}

#[test]
fn overrides_adds_and_removes() {
    let body = "\
remove: [registers.spare, registers.control.fields.wide, rules.narrow]
bus: {i2c: {address: 0x11}}
registers:
  control:
    fields:
      mute: {doc: Silence.}
      mode: 2:0
  extra: {address: 1}
rules:
  - {name: quiet, when: {mute: 1}, require: {mode: b}}
  - {name: added, require: {mode: [a, b]}}";
    let compiled = extending(BASE, body);
    assert_eq!(compiled.report.render(false), "");
    assert_eq!(compiled.report.sources.len(), 2);
    let model = compiled.model.unwrap();
    let i2c = model.i2c.as_ref().unwrap();
    assert_eq!(
        (model.name.text.as_str(), &i2c.addresses[..], i2c.max_clock),
        ("Chip", &[0x11][..], Some(100_000))
    );
    let registers: Vec<_> = model
        .registers
        .iter()
        .map(|r| (r.name.as_str(), r.reset.map(|it| it.low())))
        .collect();
    assert_eq!(registers, [("control", Some(1)), ("extra", None)]);
    let seen = |name| {
        let field = field(&model, name);
        (
            field.write[0].bits.mask().low(),
            model[field.decl].notes.doc.clone().unwrap(),
        )
    };
    assert_eq!(model.fields.len(), 2);
    assert_eq!(
        [seen("control.mute"), seen("control.mode")],
        [(0x80, "Silence.".into()), (7, "The mode.".into())]
    );
    let rules: Vec<_> = model
        .rules
        .iter()
        .map(|r| (r.name.text.as_str(), r.require[0].written.join(" ")))
        .collect();
    assert_eq!(rules, [("quiet", "b".into()), ("added", "a b".into())]);
}

#[test]
fn paths_are_removed_in_their_order() {
    let base = BASE.replace("b: 1}", "b: 1, 1.5: 2, 1: {code: 3, doc: One.}}");
    let values = "registers.control.fields.mode.values";
    let body =
        format!("remove: [{values}.1.5, {values}.1.doc, registers.spare.address, registers.spare]");
    let model = extending(&base, &body).model.unwrap();
    let left = model.enums[0].values.iter();
    let left = left.map(|value| (&*value.name.text, value.notes.doc.is_some()));
    assert_eq!(
        Vec::from_iter(left),
        [("a", false), ("b", false), ("1", false)]
    );
    assert_eq!(model.registers.len(), 1);

    for second in ["registers.spare", "registers.spare.address"] {
        let gone = extending(BASE, &format!("remove: [registers.spare, {second}]"));
        expect(
            &gone,
            "E0201",
            &["4:27", "no `spare`", "the choices are `control`\n"],
        );
    }
}

#[test]
fn errors_point_into_the_right_file() {
    let clash = extending(BASE, "registers: {control: {fields: {loud: 7}}}");
    expect(&clash, "E0301", &["chip.yaml:4:38", "base.yaml:9:13"]);
    expect(
        &extending(&BASE.replace("reset", "rest"), ""),
        "E0101",
        &["base.yaml:7:5"],
    );
    let missing = extending(BASE, "remove: registers.contrl.reset");
    expect(
        &missing,
        "E0201",
        &["chip.yaml:4:9", "did you mean `control`?"],
    );
}

#[test]
fn cycles_and_missing_files() {
    let circle = extending("regsmith: 1\nextends: ../chip.yaml\n", "");
    expect(&circle, "E0006", &["base.yaml:2:10"]);
    let missing = extending("regsmith: 1\nextends: gone.yaml\n", "");
    expect(&missing, "E0001", &["gone.yaml", "base.yaml:2:10"]);
}

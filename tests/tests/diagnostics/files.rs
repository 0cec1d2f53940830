//! Files as people save and type them.

use std::fs;

use regsmith_codegen::model::Access;
use regsmith_codegen::{Compiled, compile, emit};

use crate::{codes, compiled, expect, faulty, sound, with_fields};

const SPEC: &str = "\
regsmith: 1
device: Chip
doc: |
  Größe – 5 µs,
  on two lines.
registers:
  a: {address: 0x1F, fields: {x: 5:0}}
";

fn from_bytes(bytes: impl AsRef<[u8]>) -> Compiled {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mein Gerät é.yml");
    fs::write(&path, bytes).unwrap();
    compile(&path)
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let expected = emit::rust::text(&from_bytes(SPEC).model.unwrap());
    assert!(expected.contains("Größe – 5 µs, on two lines."));
    let (marked, windows) = (format!("\u{feff}{SPEC}"), SPEC.replace('\n', "\r\n"));
    let forms = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&windows, u16::to_le_bytes),
        windows.into_bytes(),
        SPEC.replace('\n', "\r").into_bytes(),
        format!("%YAML 1.2\n---\n{SPEC}...\n").into_bytes(),
        format!("---\n{SPEC}---\n").into_bytes(),
        SPEC.trim_end().into(),
    ];
    for (index, bytes) in forms.into_iter().enumerate() {
        let compiled = from_bytes(bytes);
        assert_eq!(compiled.report.render(false), "", "form {index}");
        assert_eq!(
            emit::rust::text(&compiled.model.unwrap()),
            expected,
            "form {index}"
        );
    }
}

#[test]
fn windows_1252_is_read_with_a_warning() {
    let compiled = from_bytes(b"regsmith: 1\ndevice: Chip\ndoc: 5 \xB5s \x96 \x80\n");
    expect(&compiled, "W0001", &["Windows-1252", ":3:8"]);
    assert_eq!(
        compiled.model.unwrap().notes.doc.as_deref(),
        Some("5 µs – €")
    );
}

#[test]
fn files_that_cannot_be_read() {
    expect(
        &compile("no such file.yaml".as_ref()),
        "E0001",
        &["no such file.yaml"],
    );
    expect(&from_bytes([0xFF, 0xFE, b'a']), "E0001", &["UTF-16"]);
}

#[test]
fn keywords_in_any_case() {
    let spellings = [
        ("RW", Access::ReadWrite),
        ("R/W", Access::ReadWrite),
        ("Read-Write", Access::ReadWrite),
        ("RO", Access::ReadOnly),
        ("R", Access::ReadOnly),
        ("W", Access::WriteOnly),
    ];
    for (spelling, access) in spellings {
        let model = sound(&format!(
            "registers: {{a: {{address: 0, access: {spelling}}}}}"
        ));
        assert_eq!(model.registers[0].access, access, "{spelling}");
    }
    let model = sound(
        "flat: TRUE\nbyte_order: Little\nbus: {i2c: {address: 8, read: Stop-First, burst_read: Yes}}",
    );
    assert!(model.flat && model.i2c.as_ref().unwrap().bursts.read.is_some());
}

#[test]
fn typing_slips_are_named() {
    faulty(
        "registers:\n\ta: {address: 0}",
        "E0002",
        &["indented with a tab"],
    );
    faulty(
        "registers: {a: {address: “5”}}",
        "E0104",
        &["typographic quotes"],
    );
    faulty(
        &with_fields("a: {bits: 3:0, signed: true, range: –2..2}"),
        "E0104",
        &["typographic dash"],
    );
    faulty(
        &with_fields("a: {bits: 3:0, range: 1…2}"),
        "E0103",
        &["ellipsis"],
    );
    faulty(
        "registers:\n  a:\n    address: 0\n    fields:\n      x:\n        bits: 0\n        scale:\n          step: 0,5",
        "E0104",
        &["decimal comma"],
    );
    for spec in [
        with_fields("a: {bits: 3:0, scale: {unit: V, step: 1,5}}"),
        with_fields("a: {bits: 3:0, scale: {unit: V, points: {0: 1,5, 9: 3}}}"),
    ] {
        let compiled = compiled(&spec);
        assert!(
            compiled.model.is_none() && compiled.report.render(false).contains("decimal comma"),
            "{spec}"
        );
    }
    for spec in [
        "registers:\n\u{a0}\u{a0}a: {address: 0}",
        "registers:\n  a:\n    address:\u{a0}0",
    ] {
        let compiled = compiled(spec);
        let text = compiled.report.render(false);
        assert!(
            !codes(&compiled).is_empty() && text.contains("no-break space"),
            "{text}"
        );
    }
}

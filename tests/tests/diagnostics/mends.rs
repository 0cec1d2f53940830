//! The habits of datasheets and of other formats are answered with this format's spelling.

use crate::{faulty, with_fields};

#[test]
fn bits_as_datasheets_write_them() {
    for (written, mend) in [
        ("4..7", "7:4"),
        ("7-4", "7:4"),
        ("'r[7:4]'", "r.7:4"),
        ("'r.[3]'", "r.3"),
    ] {
        faulty(
            &with_fields(&format!("a: {written}")),
            "E0105",
            &[&format!("write `{mend}`")],
        );
    }
}

#[test]
fn binary_digits_without_their_prefix() {
    faulty(
        &with_fields("a: {bits: 1:0, values: {x: 10}}"),
        "E0403",
        &["`0b10`"],
    );
    faulty(
        "registers: {r: {address: 0, reset: 10000001}}",
        "E0401",
        &["`0b10000001`"],
    );
}

#[test]
fn a_code_before_its_name() {
    faulty(
        &with_fields("a: {bits: 1:0, values: {0b01: pal}}"),
        "E0104",
        &["write `pal: 0b01`"],
    );
}

#[test]
fn keys_at_the_wrong_level() {
    for key in ["reset", "default"] {
        faulty(
            &with_fields(&format!("a: {{bits: 0, {key}: 1}}")),
            "E0101",
            &["the whole register"],
        );
    }
    faulty(
        "registers: {r: {address: 0, mute: 3}}",
        "E0101",
        &["`fields`"],
    );
    faulty("registers: {r: 0x10}", "E0103", &["`{address: ...}`"]);
    faulty("bus: {i2c: 0x46}", "E0103", &["`{address: ...}`"]);
}

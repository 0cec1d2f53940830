//! Unknown, unusable and colliding names.

use crate::{faulty, sound, with_fields};

#[test]
fn unknown_keys_and_names_get_the_nearest() {
    faulty(
        "registers: {a: {adress: 0}}",
        "E0101",
        &["did you mean `address`?"],
    );
    faulty(
        "registers: {a: {address: 0, description: x}}",
        "E0101",
        &["did you mean `doc`?"],
    );
    faulty(
        "registers: {a: {address: 0, access: rww}}",
        "E0103",
        &["did you mean `rw`?"],
    );
    faulty(
        "registers: {picture: {address: 0}}\nfields: {x: pictrue.1}",
        "E0201",
        &["`picture`"],
    );
    faulty(
        "registers: {a: {address: 0, write_before: contrl}, control: {address: 1}}",
        "E0201",
        &["`control`"],
    );
    let values = with_fields("a: {bits: 0, values: standrd}");
    faulty(
        &format!("enums: {{standard: {{x: 0}}}}\n{values}"),
        "E0201",
        &["did you mean `standard`?"],
    );
}

#[test]
fn colliding_names_point_at_both() {
    faulty(
        &with_fields("mode: 0, Mode: 1"),
        "E0204",
        &["`mode` and `Mode`", "the other is here"],
    );
    faulty(&with_fields("x: 0, set_x: 1"), "E0204", &["`set_x`"]);
    faulty(&with_fields("a-b: 0, a/b: 1"), "E0204", &["`a_b`"]);
    faulty(
        &with_fields("a: {bits: 0, values: {on: 0, ON: 1}}"),
        "E0204",
        &[],
    );
    faulty(
        "registers: {a: {address: 0, count: 2}, a_1: {address: 5}}",
        "E0204",
        &[],
    );
    faulty(
        "registers: {a: {address: 0, index: [x, y, x]}}",
        "E0204",
        &[],
    );
    faulty("variants: {lite: {}, LITE: {}}", "E0204", &[]);
}

#[test]
fn only_a_flat_device_needs_unique_field_names() {
    let registers =
        "registers: {a: {address: 0, fields: {on: 0}}, b: {address: 1, fields: {on: 0}}}";
    sound(registers);
    faulty(
        &format!("flat: true\n{registers}"),
        "E0204",
        &["flat: true"],
    );
}

#[test]
fn names_that_cannot_be_identifiers() {
    faulty(&with_fields("größe: 0"), "E0203", &["'ö'"]);
    faulty(&with_fields("'+': 0"), "E0203", &["no letter or digit"]);
    faulty("registers: {a.b: {address: 0}}", "E0203", &["dot"]);
}

//! Values of more than 64 bits.

use regsmith_codegen::model::ByteOrder;

use crate::{faulty, sound};

fn register(keys: &str) -> String {
    format!("byte_order: big\nregisters:\n  r: {{address: 0, {keys}}}")
}

#[test]
fn a_register_has_up_to_256_bytes() {
    assert_eq!(sound(&register("width: 2048")).write_image.size, 256);
    faulty(&register("width: 2056"), "E0104", &["up to 2048"]);
    faulty(&register("width: 72, fields: {a: 72}"), "E0302", &["71:0"]);
}

#[test]
fn a_long_reset_is_hexadecimal() {
    let model = sound(&register(
        "width: 80, reset: 0x1122_3344_5566_7788_99AA, fields: {a: 71:60}",
    ));
    assert_eq!(model.reset_code(&model.fields[0]), Some(0x223));
    faulty(
        &register("width: 72, reset: 0x1122_3344_5566_7788_99AA"),
        "E0401",
        &["needs 77 bits"],
    );
    faulty(
        &register("width: 80, reset: 99999999999999999999"),
        "E0104",
        &["in hexadecimal"],
    );
}

#[test]
fn a_byte_string_is_one_span_of_whole_bytes() {
    let model = sound(&register("width: 128, fields: {key: 127:56, number: 55:0}"));
    assert_eq!((model.layouts[0].strings.len(), model.fields.len()), (1, 1));
    faulty(
        &register("width: 128, fields: {key: 100:4}"),
        "E0105",
        &["`103:0`"],
    );
    faulty(
        &register("width: 128, fields: {key: [127:64, 7:0]}"),
        "E0105",
        &["one span of whole bytes"],
    );
    faulty(
        &register("width: 128, fields: {key: 135:0}"),
        "E0302",
        &["bit 135"],
    );
    faulty(
        &register("width: 128, fields: {key: {bits: 127:0, signed: true}}"),
        "E0106",
        &["cannot have `signed`"],
    );
    faulty(
        &register("width: 128, access: ro, fields: {key: {bits: 127:0, access: wo}}"),
        "E0304",
        &["`key`"],
    );
}

#[test]
fn byte_strings_own_their_bits_and_their_names() {
    faulty(
        &register("width: 128, fields: {key: 127:56, flag: 100}"),
        "E0301",
        &["bit 100"],
    );
    faulty(
        &register("width: 144, fields: {a: 143:64, b: 71:0}"),
        "E0301",
        &["bits 71:64"],
    );
    faulty(
        &register("width: 128, fields: {the_key: 127:56, theKey: 0}"),
        "E0204",
        &["the_key"],
    );
    sound(&register(
        "width: 72, fields: {a: {bits: 71:0, access: ro}, b: {bits: 71:0, access: wo}}",
    ));
}

#[test]
fn a_long_layout_has_one_byte_order() {
    let spec = "addressing: registers\nlayouts: {block: {width: 72}}\nregisters:
  a: {address: 0, layout: block, byte_order: big}
  b: {address: 1, layout: block, byte_order: little}";
    faulty(spec, "E0106", &["differ in `byte_order`"]);
    sound(&spec.replace("72", "64"));
}

#[test]
fn a_byte_string_is_spelt_as_other_bits_are() {
    for bits in ["r.127:0", "0x7F:0", "'[127:0]'"] {
        let model = sound(&register(&format!("width: 128, fields: {{key: {bits}}}")));
        assert_eq!(model.layouts[0].strings[0].bits.to_string(), "127:0");
    }
    faulty(&register("fields: {key: 127:0}"), "E0302", &["its `width`"]);
    let other = register("width: 128, fields: {key: s.127:0}") + "\n  s: {address: 32, width: 128}";
    faulty(&other, "E0105", &["the register that declares it"]);
    faulty(
        &register("width: 128, fields: {key: {bits: 127:0, acess: ro}}"),
        "E0101",
        &["`access`"],
    );
    let rule = register("width: 128, fields: {key: 127:0}") + "\nrules: [{require: {key: 0}}]";
    faulty(&rule, "E0103", &["is a byte string"]);
}

#[test]
fn every_user_of_a_layout_has_the_direction_of_its_byte_string() {
    let spec =
        "byte_order: big\nlayouts: {duo: {width: 72, fields: {seen: {bits: 71:0, access: ro}}}}
registers: {w: {address: 0, access: wo, layout: duo}, r: {address: 0, access: ro, layout: duo}}";
    faulty(spec, "E0304", &["`seen`"]);
}

#[test]
fn a_frame_that_names_bits_carries_all_of_a_long_value_from_the_highest_on() {
    let spec = "byte_order: little\nbus: {spi: {write_frame: address.7:0 data.127:0}}
registers: {r: {address: 1, access: wo, width: 128}}";
    assert_eq!(sound(spec).layouts[0].byte_order, ByteOrder::Big);
    faulty(&spec.replace("127:0", "127:64"), "E0606", &["has bit 63"]);
}

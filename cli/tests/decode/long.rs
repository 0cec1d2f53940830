//! Registers of more than 64 bits, and byte strings, through `encode` and `decode`.

use serde_json::json;

use crate::common::run;
use crate::{Spec, decode, encode_from, records};

const SAFE: &str = "regsmith: 1
device: Safe
flat: true
addressing: registers
byte_order: little
bus: {i2c: {address: 0x20}}
registers:
  secret: {address: 1, width: 88, fields: {slot: 83:80, key: 79:8}}
  nonce: {address: 2, width: 72}
commands:
  sign: {opcode: 9, input: {width: 80, fields: {kind: 7:0, text: 79:8}}}
";

const SECRET: &str = "w12@0x20 0x01 0x00 0x11 0x22 0x33 0x44 0x55 0x66 0x77 0x88 0x99 0x05\n";

#[test]
fn bytes_are_given_in_their_order_on_the_wire() {
    let spec = Spec::new(SAFE);
    let encode = |settings: &[&str]| run(&[&["encode", &spec.path()], settings].concat());
    assert_eq!(encode(&["key=0x112233445566778899", "slot=5"]).ok(), SECRET);
    assert_eq!(
        encode(&["nonce=0x0001_0203_0405_0607_08"]).ok(),
        "w10@0x20 0x02 0x00 0x01 0x02 0x03 0x04 0x05 0x06 0x07 0x08\n"
    );
    encode(&["slot=5"]).fails_with("give `secret.key` too");
    encode(&["nonce=0x0102"]).fails_with("has 9 bytes, but 4 digits");
    encode(&["nonce=12"]).fails_with("18 hexadecimal digits");
}

#[test]
fn they_are_decoded_and_kept() {
    let spec = Spec::new(SAFE);
    let (path, json) = (spec.path(), ["--format", "json"]);
    assert_eq!(
        decode(&path, &[], SECRET).ok(),
        "line 1: write 0x0011223344556677889905 to secret (0x01)\n  slot = 5\n  key = 0x112233445566778899\n"
    );
    let part = records(&decode(&path, &json, "w4@0x20 0x01 0x00 0x11 0x22"));
    let bytes = json!([0x11, 0x22, null, null, null, null, null, null, null]);
    assert_eq!(
        part[0]["fields"],
        json!([{"name": "secret.key", "bytes": bytes}])
    );
    let command = decode(&path, &[], "w11@0x20 0x09 0x07 0x01+").ok();
    assert!(
        command.ends_with("  kind = 7\n  text = 0x010203040506070809\n"),
        "{command}"
    );

    let read = "w1@0x20 0x01 r11 0x00 0x11 0x22 0x33 0x44 0x55 0x66 0x77 0x88 0x99 0x02";
    assert_eq!(encode_from(&path, read, "slot=5").ok(), SECRET);
}

#[test]
fn a_field_across_bit_64_is_kept_whole() {
    let spec = Spec::new(&SAFE.replace("slot: 83:80, key: 79:8", "slot: 83:80, gain: 69:58"));
    let write = |slot| format!("w12@0x20 0x01{} 0xac 0x2a 0x00 {slot}\n", " 0x00".repeat(7));
    assert!(
        decode(&spec.path(), &[], write("0x02"))
            .ok()
            .ends_with("gain = 2731\n")
    );
    assert_eq!(
        encode_from(&spec.path(), &write("0x02"), "slot=5").ok(),
        write("0x05")
    );
}

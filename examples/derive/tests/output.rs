//! The example runs, and sends what its spec implies.

use std::process::Command;

#[test]
fn the_preset_is_one_burst_and_muting_keeps_the_standard() {
    let output = Command::new(env!("CARGO_BIN_EXE_derive-example")).output();
    let text = String::from_utf8(output.unwrap().stdout).unwrap();
    // Sharpness 0b10_01 lies above saturation 40 and contrast 25.
    assert!(text.contains("w3@0x46 0x01 0xa8 0x59\n"), "{text}");
    assert!(text.contains("w2@0x46 0x00 0x46\n"), "{text}");
}

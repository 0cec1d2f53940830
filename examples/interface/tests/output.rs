//! Both examples run, and do what their chips expect.

use std::process::Command;

fn lines(program: &str) -> Vec<String> {
    let output = Command::new(program).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    let text = String::from_utf8(output.stdout).unwrap();
    text.lines().map(str::to_owned).collect()
}

#[test]
fn the_pin_is_low_for_each_opcode_and_high_for_its_data() {
    let expected = [
        "DC=0 [01]",
        "wait 120000 us",
        "DC=0 [11]",
        "wait 5000 us",
        "DC=0 [3A]",
        "DC=1 [55]",
        "DC=0 [29]",
        "DC=0 [2A]",
        "DC=1 [00, 0A, 00, 0B]",
        "DC=0 [2B]",
        "DC=1 [00, 14, 00, 14]",
        "DC=0 [2C]",
        "DC=1 [F8, 00, 07, E0]",
        "DC=0 [2B]",
        "DC=1 [00, 15, 00, 15]",
        "DC=0 [2C]",
        "DC=1 [F8, 00, 07, E0]",
    ];
    assert_eq!(lines(env!("CARGO_BIN_EXE_st7789")), expected);
}

#[test]
fn the_timer_starts_only_with_a_reload_value() {
    let expected = [
        "not sent: the settings break the rule `running_needs_a_reload`",
        "E000E010: 00000005",
        "E000E014: 0001387F",
        "E000E018: 00000000",
        "E000E01C: 4001387F",
    ];
    assert_eq!(lines(env!("CARGO_BIN_EXE_systick")), expected);
}

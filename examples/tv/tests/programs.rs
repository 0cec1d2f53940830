//! The two programs, run as a user runs them, and the set's overload policy.

use std::process::{Command, Output};

use regsmith::sim::{Chip, I2cBus};
use stv_drivers::int::u6;
use stv_drivers::stv2162::Power;
use stv_registers::stv2162::Stv2162;

#[test]
fn the_simulated_set_prints_its_traffic() {
    let output = Command::new(env!("CARGO_BIN_EXE_tv")).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    let text = String::from_utf8(output.stdout).unwrap();

    let power = text.lines().filter_map(|l| l.strip_prefix("w2@0x46 0x00 "));
    // On, video active, standby and on again after the overload, standby.
    assert_eq!(
        Vec::from_iter(power),
        ["0x18", "0x38", "0x08", "0x18", "0x08"]
    );
    assert_eq!(text.matches("w33@0x45 0x00 0x80 0x07").count(), 2);
    assert!(text.contains("tuning: Some(Above), carrier_level: Some(5)"));
    assert!(text.contains("failed\nr1@0x46 0x20\nw2@0x46 0x10 0x28\n"));
}

#[test]
fn a_second_overload_leaves_the_set_in_standby() {
    let display = Chip::<Stv2162>::new();
    let bus = I2cBus::new([&display]);
    let mut set = tv::Set::new([&bus; 3], u6::new(32));
    set.switch_on().unwrap();
    display.set("overload", true).unwrap();
    let states = [(); 3].map(|()| set.service().unwrap().power);
    assert_eq!(states, [Power::On, Power::Standby, Power::Standby]);
    assert!(!display.controls().power_on());
}

/// Runs the Linux program on a device that does not exist.
fn linux(more: &[&str]) -> (Option<i32>, String) {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_tv-linux"));
    command.arg(folder.path().join("i2c-9")).args(more);
    let Output { status, stderr, .. } = command.output().unwrap();
    (status.code(), String::from_utf8(stderr).unwrap())
}

#[test]
fn the_linux_program_wants_a_system_voltage_that_fits() {
    for arguments in [&[][..], &["64"], &["high"], &["20", "20"]] {
        let (code, message) = linux(arguments);
        assert_eq!(code, Some(2));
        assert!(message.starts_with("usage: tv-linux"), "{message}");
    }
}

#[test]
fn the_linux_program_names_a_device_that_it_cannot_open() {
    let (code, message) = linux(&["20"]);
    assert_eq!(code, Some(1));
    assert!(message.contains("i2c-9: "), "{message}");
}

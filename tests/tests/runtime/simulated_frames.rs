//! The simulator on a chip with frames, driven with literal bytes.

use embedded_hal::i2c::I2c;
use embedded_hal::spi::SpiDevice;
use regsmith::sim::{Chip, I2cBus, SpiBus, Violation};
use regsmith_tests::recorder::Recorder;

const ADDRESS: u8 = 0x52;

/// What a new chip makes of one I2C write. None of those here may change its settings.
fn violations(bytes: &[u8]) -> Vec<Violation> {
    let chip = Chip::<Recorder>::new();
    let before = chip.controls();
    (&I2cBus::new([&chip])).write(ADDRESS, bytes).unwrap();
    assert_eq!(chip.controls(), before);
    chip.take_violations().to_vec()
}

#[test]
fn an_answer_has_a_pec_over_both_lines() {
    let chip = Chip::<Recorder>::new();
    let (mut bus, mut answer) = (&I2cBus::new([&chip]), [0; 3]);
    bus.write(ADDRESS, &[0x00, 0x02, 0x12, 0x34, 0x5B]).unwrap();
    bus.write_read(ADDRESS, &[0x00, 0x02], &mut answer).unwrap();
    assert_eq!(answer, [0x12, 0x34, 0x26]);
    assert_eq!(chip.take_violations(), []);
}

#[test]
fn a_late_answer_comes_behind_the_status() {
    let chip = Chip::<Recorder>::new();
    let (mut bus, mut answer) = (&SpiBus::new(&chip), [0xFF, 0, 0, 0]);
    chip.set_status(0b10);
    bus.write(&[0x40, 0x02, 0x55]).unwrap();
    bus.transfer_in_place(&mut answer).unwrap();
    assert_eq!(answer, [0x02, 0x00, 0x3C, 0x62]);
    assert_eq!(chip.take_violations(), []);

    bus.transfer_in_place(&mut [0xFF, 0, 0, 0]).unwrap();
    assert_eq!(
        chip.take_violations(),
        [Violation::Frame],
        "nothing was asked"
    );
}

#[test]
fn a_wrong_or_a_missing_check_value_is_a_violation() {
    assert_eq!(violations(&[0x00, 0x01, 0x80, 0x9C]), [Violation::Check]);
    assert_eq!(violations(&[0x00, 0x02, 0x12, 0x34]), [Violation::Check]);
}

#[test]
fn so_is_a_transaction_that_fits_no_frame() {
    assert_eq!(violations(&[0x00, 0x01, 0x80]), [Violation::Frame]);
    assert_eq!(violations(&[0x01]), [Violation::Frame]);
}

#[test]
fn a_sound_frame_is_judged_as_a_plain_transfer_is() {
    assert_eq!(
        violations(&[0x00, 0x00, 0x01, 0xA0]),
        [Violation::NotWritable(0)]
    );
    assert_eq!(
        violations(&[0x1F, 0xFF, 0x01, 0x02, 0xF9]),
        [Violation::NotWritable(0x1FFF)]
    );
    let chip = Chip::<Recorder>::new();
    (&SpiBus::new(&chip))
        .write(&[0x00, 0x01, 0x40, 0xD2])
        .unwrap();
    assert_eq!(chip.take_violations(), [Violation::UnusedBit(1)]);
}

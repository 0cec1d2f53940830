//! The simulator on a chip with frames, driven with literal bytes.

use embedded_hal::i2c::I2c;
use embedded_hal::spi::SpiDevice;
use regsmith::sim::{Chip, Event, I2cBus, SetupError, SpiBus, Violation};
use regsmith_tests::alike::{Alike, commands};
use regsmith_tests::long::Long;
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

#[test]
fn frames_that_start_alike_are_told_apart() {
    let chip = Chip::<Alike>::new();
    let bus = I2cBus::new([&chip]);
    let play = |writes: &[&[u8]]| writes.iter().for_each(|it| (&bus).write(0x20, it).unwrap());
    let ask = |request: &[u8]| {
        let mut answer = [0];
        (&bus).write_read(0x20, request, &mut answer).unwrap();
        answer[0]
    };
    let command = |opcode, input| Event::Command { opcode, input };

    play(&[&[0xA1, 5]]);
    assert_eq!(ask(&[0xA3]), 0x11);
    play(&[&[0xA1, 5], &[0xA2, 7]]);
    assert_eq!(chip.get("mode"), Ok(7));

    play(&[&[0xB0], &[0xB1, 2, 0x12, 0x34], &[0xB0], &[0xB1, 1]]);
    assert_eq!(chip.take_events(), [command(2, 0x1234), command(1, 0)]);

    chip.answer::<commands::Count>(9).unwrap();
    play(&[&[6], &[6], &[0x55, 3], &[6]]);
    assert_eq!(ask(&[0x56]), 9);
    play(&[&[6]]);
    assert_eq!(chip.take_events(), [0, 3, 0, 0].map(|it| command(6, it)));
    assert_eq!(chip.take_violations(), []);
}

#[test]
fn a_long_value_is_its_bytes_on_the_wire() {
    let chip = Chip::<Long>::new();
    let mut bus = &I2cBus::new([&chip]);
    let (key, mut answer) = ([1, 2, 3, 4, 5, 6, 7, 8, 9], [0; 12]);
    chip.set_bytes("key", &key).unwrap();
    bus.write_read(0x30, &[0x10], &mut answer).unwrap();
    assert_eq!(answer, [0x80, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 5]);
    assert_eq!(chip.get_bytes("key").unwrap(), key);

    assert_eq!(chip.get("key"), Err(SetupError::OutOfRange));
    assert_eq!(chip.set_bytes("key", &[0; 8]), Err(SetupError::OutOfRange));
    assert_eq!(
        chip.set_bytes("counter", &[0; 2]),
        Err(SetupError::OutOfRange)
    );
    chip.set("key", 0x0102).unwrap();
    assert_eq!(chip.get("key"), Ok(0x0102));

    let serial = std::array::from_fn::<u8, 256, _>(|at| at as u8);
    chip.set_bytes("serial", &serial).unwrap();
    assert_eq!(chip.get_bytes("serial").unwrap(), serial);

    let command = [0x44, 10, 1, 2, 3, 4, 5, 6, 7, 8, 9, 5];
    bus.write(0x30, &command).unwrap();
    assert_eq!(chip.take_inputs()[..], command[1..]);
}

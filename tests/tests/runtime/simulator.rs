//! The simulator, driven with literal bytes so that the runtime cannot cover for it.

use embedded_hal::i2c::{ErrorKind, I2c, NoAcknowledgeSource};
use embedded_hal::spi::SpiDevice;
use regsmith::sim::{Chip, Event, Fault, I2cBus, SetupError, SpiBus, Violation};
use regsmith::{CodeError, I2cAddress, Refusal};
use regsmith_tests::demo::{Demo, variants::DemoLite};
use regsmith_tests::sensor::{Sensor, buffers, commands};

const DEMO: u8 = 0x46;
const SENSOR: u8 = 0x18;

fn read<const N: usize>(mut bus: &I2cBus, address: u8, sub_address: u8) -> [u8; N] {
    let mut bytes = [0; N];
    bus.write(address, &[sub_address]).unwrap();
    bus.read(address, &mut bytes).unwrap();
    bytes
}

fn write(mut bus: &I2cBus, address: u8, bytes: &[u8]) {
    bus.write(address, bytes).unwrap();
}

fn exchange<const N: usize>(mut bus: &SpiBus, mut bytes: [u8; N]) -> [u8; N] {
    bus.transfer_in_place(&mut bytes).unwrap();
    bytes
}

#[test]
fn starts_from_reset_values_and_returns_to_them() {
    let chip = Chip::<Demo>::new();
    let bus = I2cBus::new([&chip]);
    assert_eq!(read(&bus, DEMO, 0x05), [0x3B, 0x20, 0x04]);
    write(&bus, DEMO, &[0x06, 0x11]);
    assert_eq!(read(&bus, DEMO, 0x05), [0x3B, 0x11, 0x04]);
    chip.reset();
    assert_eq!(read(&bus, DEMO, 0x05), [0x3B, 0x20, 0x04]);
    assert_eq!(chip.take_violations(), []);
}

#[test]
fn one_address_has_a_write_side_and_a_read_side() {
    let chip = Chip::<Demo>::new();
    let bus = I2cBus::new([&chip]);
    write(&bus, DEMO, &[0x02, 0x1F]);
    assert_eq!(chip.get("shift"), Ok(-1));
    assert_eq!(read(&bus, DEMO, 0x02), [0x06], "the standard, mirrored");
    chip.set("locked", true).unwrap();
    write(&bus, DEMO, &[0x00, 0x01]);
    assert_eq!(read(&bus, DEMO, 0x02), [0x81]);
}

#[test]
fn a_field_reads_back_where_the_spec_says() {
    let chip = Chip::<Demo>::new();
    let bus = I2cBus::new([&chip]);
    write(&bus, DEMO, &[0x03, 0b1011_0011, 0b0100_0000]);
    assert_eq!(read(&bus, DEMO, 0x03), [0b10, 0b1100_1101]);
}

#[test]
fn fields_are_set_by_name_or_not_at_all() {
    let chip = Chip::<Sensor>::new();
    let bus = I2cBus::new([&chip]);
    chip.set("temperature.value", -2).unwrap();
    chip.set("steps", 0xABC).unwrap();
    assert_eq!(chip.set("value", 0), Err(SetupError::AmbiguousField));
    assert_eq!(chip.set("colour", 0), Err(SetupError::UnknownField));
    for (field, code) in [("temperature.value", 2048), ("steps", -1), ("steps", 4096)] {
        assert_eq!(chip.set(field, code), Err(SetupError::OutOfRange));
    }
    assert_eq!(read(&bus, SENSOR, 0x84), [0xE0, 0xFF]);
    assert_eq!(read(&bus, SENSOR, 0x8B), [0xBC, 0x0A]);
}

#[test]
fn written_ones_clear_set_and_toggle() {
    let chip = Chip::<Sensor>::new();
    let bus = I2cBus::new([&chip]);
    chip.set("overflow", true).unwrap();
    write(&bus, SENSOR, &[0x01, 0b0110_0001]);
    assert_eq!(read(&bus, SENSOR, 0x01), [0b1110_0001]);
    write(&bus, SENSOR, &[0x01, 0b0000_0010]);
    assert_eq!(read(&bus, SENSOR, 0x01), [0b1110_0010]);
    write(&bus, SENSOR, &[0x01, 0b1010_0000]);
    assert_eq!(read(&bus, SENSOR, 0x01), [0b0100_0000]);
}

#[test]
fn an_edge_fires_only_on_rising_and_a_read_clears() {
    let chip = Chip::<Sensor>::new();
    let bus = I2cBus::new([&chip]);
    for level in [0x10, 0x10, 0x00, 0x10] {
        write(&bus, SENSOR, &[0x01, level]);
    }
    assert_eq!(chip.take_events(), [Event::Fired("events.latch"); 2]);
    chip.set("faults.count", 7).unwrap();
    assert_eq!(read(&bus, SENSOR, 0x0A), [7]);
    assert_eq!(read(&bus, SENSOR, 0x0A), [0]);
}

#[test]
fn a_reset_trigger_acts_at_the_stop() {
    let chip = Chip::<Sensor>::new();
    let bus = I2cBus::new([&chip]);
    write(&bus, SENSOR, &[0x3F, 0x10]);
    write(&bus, SENSOR, &[0x80, 0x59, 0x00, 0x33]);
    assert_eq!(chip.take_events(), [Event::Fired("control.reboot")]);
    assert_eq!(read(&bus, SENSOR, 0x80), [0x14, 0x00, 0x00]);
    assert_eq!(chip.get("bank.page"), Ok(0));
}

#[test]
fn pages_hide_each_other() {
    let chip = Chip::<Sensor>::new();
    let bus = I2cBus::new([&chip]);
    write(&bus, SENSOR, &[0x10, 0xAA]);
    write(&bus, SENSOR, &[0x3F, 0x10]);
    write(&bus, SENSOR, &[0x10, 0xBB]);
    assert_eq!(chip.get("energy.total"), Ok(0xAA));
    assert_eq!(chip.get("key.word"), Ok(0xBB));
    assert_eq!(read(&bus, SENSOR, 0x3F), [0x10]);
    chip.set("bank.page", 0).unwrap();
    assert_eq!(read(&bus, SENSOR, 0x18), [0xFF]);
    assert_eq!(chip.take_violations(), [Violation::NotReadable(0x18)]);
}

#[test]
fn spi_has_flags_and_dummy_bytes() {
    let chip = Chip::<Sensor>::new();
    let bus = SpiBus::new(&chip);
    exchange(&bus, [0x46, 0x30, 0x12]);
    assert_eq!(chip.get("high.value"), Ok(0x123));
    assert_eq!(exchange(&bus, [0xC6, 0, 0, 0]), [0xFF, 0xFF, 0x30, 0x12]);
    assert_eq!(chip.take_violations(), []);
    assert_eq!(exchange(&bus, [0x86, 0, 0, 0]), [0xFF, 0xFF, 0x30, 0x30]);
    assert_eq!(chip.take_violations(), [Violation::Burst(0x06)]);
}

#[test]
fn commands_are_reported_and_answered() {
    let chip = Chip::<Sensor>::new();
    let bus = SpiBus::new(&chip);
    chip.answer::<commands::Measure>(0x12_3451).unwrap();
    let too_wide = chip.answer::<commands::Measure>(1 << 24);
    assert_eq!(too_wide, Err(SetupError::OutOfRange));
    let answer = exchange(&bus, [0xF0, 0x21, 0, 0, 0, 0, 0]);
    assert_eq!(answer[4..], [0x12, 0x34, 0x51]);
    let (opcode, input) = (0xF0, 0x21);
    assert_eq!(chip.take_events(), [Event::Command { opcode, input }]);
    assert_eq!(chip.take_violations(), []);

    exchange(&bus, [0xF0]);
    exchange(&bus, [0xF0, 0x70]);
    let code = Refusal::Code(CodeError::new("measure.channel", 7));
    let expected = [Violation::Incomplete(0xF0), Violation::Setting(code)];
    assert_eq!(chip.take_violations(), expected);
}

#[test]
fn fifos_are_fed_and_drained() {
    let chip = Chip::<Sensor>::new();
    let bus = I2cBus::new([&chip]);
    chip.feed(buffers::SAMPLES, &[1, 2, 3]).unwrap();
    let too_many = chip.feed(buffers::SAMPLES, &[0; 1022]);
    assert_eq!(too_many, Err(SetupError::Full));
    assert_eq!(read(&bus, SENSOR, 0xBD), [1, 2]);
    write(&bus, SENSOR, &[0x3F, 0x20]);
    write(&bus, SENSOR, &[0x3E, 9, 8, 7]);
    assert_eq!(chip.drain(buffers::OUTBOX), [9, 8, 7]);
    assert_eq!(chip.take_violations(), []);
    assert_eq!(read(&bus, SENSOR, 0xBD), [3, 0xFF]);
    assert_eq!(chip.take_violations(), [Violation::NotReadable(0x3D)]);

    for _ in 0..129 {
        write(&bus, SENSOR, &[0x3E; 9]);
    }
    assert!(chip.drain(buffers::OUTBOX).overflowed());
    assert_eq!(chip.drain(buffers::OUTBOX), []);
}

#[test]
fn what_the_spec_forbids_is_reported() {
    let setting = Violation::Setting;
    let cases: [(u8, &[u8], _); 9] = [
        (DEMO, &[0x00, 0x08], Violation::UnusedBit(0x00)),
        (
            DEMO,
            &[0x00, 0x03],
            setting(Refusal::Code(CodeError::new("standard", 3))),
        ),
        (
            DEMO,
            &[0x00, 0x20],
            setting(Refusal::Variant(CodeError::new("wide_sound", 1))),
        ),
        (DEMO, &[0x07, 0x04, 0x04], Violation::Burst(0x07)),
        (DEMO, &[0x09, 0x00], Violation::NotWritable(0x09)),
        (SENSOR, &[0x00, 0x14], Violation::FixedBit(0x00)),
        (SENSOR, &[0x06, 0x00, 0x00], Violation::Burst(0x06)),
        (SENSOR, &[0x0B, 0x00], Violation::NotWritable(0x0B)),
        (SENSOR, &[0x3F, 0x01], Violation::UnusedBit(0x3F)),
    ];
    for (address, bytes, violation) in cases {
        let (demo, sensor) = (Chip::<DemoLite>::new(), Chip::<Sensor>::new());
        write(&I2cBus::new([&demo, &sensor]), address, bytes);
        let found = [&demo.take_violations()[..], &sensor.take_violations()].concat();
        assert_eq!(found, [violation], "{bytes:02x?}");
    }
}

#[test]
fn a_rule_is_judged_on_the_settings_as_they_stand() {
    let chip = Chip::<Demo>::new();
    let bus = I2cBus::new([&chip]);
    write(&bus, DEMO, &[0x00, 0x21]);
    assert!(matches!(
        chip.take_violations()[..],
        [Violation::Setting(Refusal::Rule(_))]
    ));
    write(&bus, DEMO, &[0x00, 0x20]);
    assert_eq!(chip.take_violations(), []);
}

#[test]
fn long_bursts_and_wrong_read_styles_are_reported() {
    let (demo, sensor) = (Chip::<Demo>::new(), Chip::<Sensor>::new());
    let mut bus = &I2cBus::new([&demo, &sensor]);
    read::<9>(bus, SENSOR, 0x80);
    assert_eq!(sensor.take_violations(), [Violation::Burst(0x00)]);
    bus.write_read(DEMO, &[0x00], &mut [0]).unwrap();
    assert_eq!(demo.take_violations(), [Violation::ReadStyle]);
}

#[test]
fn a_reply_is_read_without_a_sub_address_and_has_an_end() {
    let chip = Chip::<regsmith_tests::beacon::Beacon>::new();
    let (mut bus, mut reply) = (&I2cBus::new([&chip]), [0; 3]);
    chip.set("flashes", 3).unwrap();
    bus.write_read(0x45, &[0x01], &mut reply).unwrap();
    assert_eq!(reply, [0x01, 0x01, 0xFF]);
    let expected = [Violation::ReadStyle, Violation::NotReadable(2)];
    assert_eq!(chip.take_violations(), expected);
}

#[test]
fn half_a_register_is_reported() {
    let chip = Chip::<regsmith_tests::meter::Meter>::new();
    write(&I2cBus::new([&chip]), 0x40, &[0x01, 0x00, 0xAA, 0xBB]);
    assert_eq!(chip.take_violations(), [Violation::Incomplete(0x0101)]);
}

#[test]
fn a_fifo_may_have_the_other_direction_s_flag() {
    use regsmith_tests::nrf24l01p::{Nrf24l01p, buffers::RX_PAYLOAD};

    let chip = Chip::<Nrf24l01p>::new();
    chip.feed(RX_PAYLOAD, &[1, 2]).unwrap();
    assert_eq!(exchange(&SpiBus::new(&chip), [0x61, 0, 0])[1..], [1, 2]);
    assert_eq!(chip.take_violations(), []);
}

#[test]
fn each_chip_answers_to_its_own_address() {
    let first = Chip::<Sensor>::new();
    let second = Chip::<Sensor>::at(I2cAddress::new(0x19).unwrap());
    let mut bus = &I2cBus::new([&first, &second]);
    write(bus, 0x19, &[0x02, 0x70]);
    assert_eq!((first.get("upper"), second.get("upper")), (Ok(0), Ok(7)));
    let nobody = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address);
    assert_eq!(bus.write(0x1A, &[0x02, 0x70]), Err(nobody));
    bus.write_read(0x19, &[0x02], &mut [0]).unwrap();
    let log = "w2@0x19 0x02 0x70\nw0@0x1a failed\nw1@0x19 0x02 r1 0x70\n";
    assert_eq!(bus.take_log().to_string(), log);
    assert!(bus.take_log().is_empty());
}

#[test]
fn a_fault_strikes_one_byte_once() {
    for (fault, second) in [
        (Fault::Nack, 0x20),
        (Fault::LostAck, 0x12),
        (Fault::Stall, 0x12),
    ] {
        let chip = Chip::<Demo>::new();
        let mut bus = &I2cBus::new([&chip]);
        bus.fail_after(3, fault);
        assert!(bus.write(DEMO, &[0x05, 0x11, 0x12, 0x13]).is_err());
        assert_eq!(read(bus, DEMO, 0x05), [0x11, second, 0x04]);
        assert!(!bus.cancel_fault());
    }
}

#[test]
fn full_logs_say_so() {
    let chip = Chip::<Demo>::new();
    let bus = I2cBus::new([&chip]);
    for _ in 0..257 {
        write(&bus, DEMO, &[0x00, 0x80]);
    }
    let (log, events) = (bus.take_log(), chip.take_events());
    assert_eq!((log.iter().len(), log.overflowed()), (256, true));
    assert!(log.to_string().ends_with("(the log overflowed)\n"));
    assert_eq!((events.len(), events.overflowed()), (64, true));
    assert_ne!(events, [Event::Fired("restart"); 64]);
}

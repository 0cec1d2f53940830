//! Direct access: reads, refusals, pages, commands and FIFOs.

use regsmith::int::{i12, i20, u3, u12};
use regsmith::sim::{Chip, I2cBus, SpiBus};
use regsmith::{CodeError, Direct, Error, Refusal, Register};
use regsmith_tests::beacon::{self, Beacon, variants::BeaconMini};
use regsmith_tests::demo::{self, Demo, variants::DemoLite};
use regsmith_tests::meter::{self, Meter, registers::Alarm};
use regsmith_tests::sensor::registers::{
    Control, CountHigh, CountLow, Energy, Pressure, Taps, Trim,
};
use regsmith_tests::sensor::{self, Sensor, buffers, commands, values::Rate};

use crate::assert_traffic;

#[test]
fn adjacent_registers_come_in_one_transaction() {
    let chip = Chip::<Sensor>::new();
    chip.set("steps", 0x123).unwrap();
    chip.set("raw", 0x04_0506).unwrap();
    let bus = I2cBus::new([&chip]);
    let mut direct = Direct::<Sensor, _>::i2c(&bus);
    let (low, high, pressure) = direct
        .read_many::<(CountLow, CountHigh, Pressure)>()
        .unwrap();
    assert_eq!(
        [low.pack(), high.pack(), pressure.pack()],
        [0x23, 0x01, 0x04_0506]
    );
    assert_traffic!(bus, ["8B > 23 01 04 05 06"]);
}

#[test]
fn a_split_field_is_not_torn() {
    let chip = Chip::<Sensor>::new();
    chip.set("steps", 256).unwrap();
    let bus = I2cBus::new([&chip]);
    let steps = Direct::<Sensor, _>::i2c(&bus).read_field(sensor::fields::STEPS);
    assert_eq!(steps, Ok(u12::new(256)));
    assert_traffic!(bus, ["8B > 00 01"]);

    // The read passes over a register between the two halves.
    let chip = Chip::<Meter>::new();
    chip.set("peak", -2).unwrap();
    let bus = I2cBus::new([&chip]);
    let peak = Direct::<Meter, _>::i2c(&bus).read_field(meter::fields::PEAK);
    assert_eq!(peak, Ok(i12::new(-2)));
    assert_traffic!(bus, ["03 02 > 0F 00 FE"]);
}

#[test]
fn reading_all_cuts_between_fields_and_clears_nothing() {
    let chip = Chip::<Meter>::new();
    chip.set("tripped", true).unwrap();
    chip.set("peak", 0x102).unwrap();
    let bus = I2cBus::new([&chip]);
    let mut direct = Direct::<Meter, _>::i2c(&bus);
    assert_eq!(direct.read_all().unwrap().peak(), i12::new(0x102));
    assert_traffic!(
        bus,
        [
            "01 00 > 11 22 22 33 55 44",
            "01 04 > 00 00 00 00 66 A0",
            "02 00 > 00 00 00 00 00",
            "02 01 > 00 00 00 00 00 00 00 00",
            "03 00 > 00 00 00 00 00",
            "03 02 > 01 00 02",
        ]
    );
    direct
        .modify(|r: &mut Alarm| r.set_threshold(regsmith::int::u4::new(5)))
        .unwrap();
    assert!(!direct.read::<Alarm>().unwrap().tripped());
    assert_traffic!(bus, ["02 02 > 80", "02 02 05", "02 02 > 05"]);
    assert_eq!(chip.take_violations(), []);
}

#[test]
fn a_reply_comes_whole_and_from_its_start() {
    let chip = Chip::<Beacon>::new();
    chip.set("restarted", true).unwrap();
    chip.set("flashes", 0x101).unwrap();
    let bus = I2cBus::new([&chip]);
    let mut direct = Direct::<Beacon, _>::i2c(&bus);
    let reply = direct.read_all().unwrap();
    assert_eq!((reply.restarted(), reply.flashes().value()), (true, 0x101));
    assert!(
        !direct
            .read::<beacon::registers::Status>()
            .unwrap()
            .restarted()
    );
    assert_traffic!(bus, ["> 81 80", "> 01"]);
    assert_eq!(chip.take_violations(), []);
}

#[test]
fn a_write_is_refused_for_what_its_register_shows() {
    let bus = I2cBus::new([]);
    let control = |bits| demo::registers::Control::unpack(bits).unwrap();
    let (mut full, mut lite) = (
        Direct::<Demo, _>::i2c(&bus),
        Direct::<DemoLite, _>::i2c(&bus),
    );
    let code = Refusal::Code(CodeError::new("standard", 3));
    assert_eq!(full.write(control(0x03)), Err(Error::Refused(code)));
    assert!(matches!(
        full.write(control(0x21)),
        Err(Error::Refused(Refusal::Rule(_)))
    ));
    let variant = Refusal::Variant(CodeError::new("wide_sound", 1));
    assert_eq!(lite.write(control(0x20)), Err(Error::Refused(variant)));
    let forced = Direct::<BeaconMini, _>::i2c(&bus).write(beacon::registers::Clock::RESET);
    assert!(matches!(forced, Err(Error::Refused(Refusal::Variant(_)))));
    assert_traffic!(bus, []);
}

#[test]
fn fixed_bits_are_always_written() {
    let chip = Chip::<Sensor>::new();
    let bus = I2cBus::new([&chip]);
    Direct::<Sensor, _>::i2c(&bus)
        .write(Control::unpack(0x10).unwrap())
        .unwrap();
    assert_traffic!(bus, ["00 18"]);
}

#[test]
fn the_page_is_selected_only_when_it_must_be() {
    let chip = Chip::<Sensor>::new();
    // The chip stayed on page 1 while the MCU restarted.
    chip.set("page", 1).unwrap();
    let bus = I2cBus::new([&chip]);
    let mut direct = Direct::<Sensor, _>::i2c(&bus);
    direct.read::<Trim>().unwrap();
    direct.write(Energy::RESET).unwrap();
    assert_traffic!(bus, ["02 > 00", "3F 00", "90 00 00 00 00 00 00"]);
    direct.read_at(Taps::ALL[0]).unwrap();
    direct.read::<Trim>().unwrap();
    direct.command(commands::Flush).unwrap();
    direct.read_at(Taps::ALL[1]).unwrap();
    assert_traffic!(bus, ["3F 10", "18 > 01", "02 > 00", "E1", "1A > 02"]);
    direct.forget_page();
    direct.read_at(Taps::ALL[1]).unwrap();
    assert_traffic!(bus, ["3F 10", "1A > 02"]);
}

#[test]
fn a_command_has_no_flags_and_its_own_dummy_bytes() {
    let chip = Chip::<Sensor>::new();
    chip.answer::<commands::Measure>(0xFF_FFE1).unwrap();
    let (i2c, spi) = (I2cBus::new([&chip]), SpiBus::new(&chip));
    let mut measure = commands::Measure::new();
    measure.set_rate(Rate::Turbo).set_channel(u3::new(5));
    let answer = Direct::<Sensor, _>::i2c(&i2c).command(measure).unwrap();
    assert_eq!((answer.result(), answer.valid()), (i20::new(-2), true));
    assert_traffic!(i2c, ["F0 52 > FF FF E1"]);

    let mut direct = Direct::<Sensor, _>::spi(&spi);
    assert_eq!(direct.command(measure), Ok(answer));
    let refusal = Refusal::Code(CodeError::new("measure.channel", 6));
    assert_eq!(
        direct.command(*measure.set_channel(u3::new(6))),
        Err(refusal.into())
    );
    assert_traffic!(spi, ["F0 52 00 00 > FF FF E1"]);
    assert_eq!(chip.take_violations(), []);
}

#[test]
fn an_opcode_is_as_wide_as_a_sub_address() {
    let chip = Chip::<Meter>::new();
    chip.answer::<meter::commands::Identify>(0x1234).unwrap();
    let bus = I2cBus::new([&chip]);
    let answer = Direct::<Meter, _>::i2c(&bus).command(meter::commands::Identify);
    assert_eq!(answer.unwrap().model(), 0x1234);
    assert_traffic!(bus, ["7F 01 > 12 34"]);
}

#[test]
fn a_fifo_is_cut_at_max_burst() {
    let chip = Chip::<Sensor>::new();
    let bus = I2cBus::new([&chip]);
    let mut direct = Direct::<Sensor, _>::i2c(&bus);
    let (data, mut read) = ([1, 2, 3, 4, 5, 6, 7, 8, 9], [0; 9]);
    chip.feed(buffers::SAMPLES, &data).unwrap();
    direct.read_buffer(buffers::SAMPLES, &mut read).unwrap();
    assert_eq!(read, data);
    assert_traffic!(bus, ["BD > 01 02 03 04 05 06 07 08", "3D > 09"]);
    direct.write_buffer(buffers::OUTBOX, &data).unwrap();
    assert_traffic!(bus, ["3F 20", "3E 01 02 03 04 05 06 07 08", "3E 09"]);
    direct.read_buffer(buffers::SAMPLES, &mut []).unwrap();
    direct.write_buffer(buffers::OUTBOX, &[]).unwrap();
    assert_traffic!(bus, []);
    assert_eq!(chip.take_violations(), []);
}

#[test]
fn a_fifo_takes_any_length() {
    let chip = Chip::<Sensor>::new();
    let bus = SpiBus::new(&chip);
    let mut direct = Direct::<Sensor, _>::spi(&bus);
    let data: [u8; 1000] = std::array::from_fn(|index| (index % 251) as u8);
    direct.write_buffer(buffers::OUTBOX, &data).unwrap();
    assert_eq!(chip.drain(buffers::OUTBOX), data);
    bus.take_log();
    let mut read = [0; 1000];
    chip.feed(buffers::SAMPLES, &data).unwrap();
    direct.read_buffer(buffers::SAMPLES, &mut read).unwrap();
    assert_eq!((read, bus.take_log().iter().len()), (data, 1));
}

//! The transfers and the waits are those of `scd4x_i2c.c` in Sensirion/embedded-i2c-scd4x.

use embedded_hal_mock::eh1::delay::{self, CheckedDelay};
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use regsmith::{Direct, Error, Shadow, sim};
use regsmith_tests::scd41::registers::SetTemperatureOffset;
use regsmith_tests::scd41::{Controls, Scd41, commands, scales};

#[test]
fn an_offset_and_a_measurement() {
    let answer = |crc| vec![0x01, 0xF4, crc, 0x66, 0x67, 0xA2, 0x5E, 0xB9, 0x3C];
    let bus = Mock::new(&[
        Transaction::write(0x62, vec![0x3F, 0x86]),
        Transaction::write(0x62, vec![0x24, 0x1D, 0x07, 0xE6, 0x48]),
        Transaction::write(0x62, vec![0xEC, 0x05]),
        Transaction::read(0x62, answer(0x33)),
        Transaction::write(0x62, vec![0xEC, 0x05]),
        Transaction::read(0x62, answer(0x7B)),
    ]);
    let waits = [500_000, 1000, 1000, 1000].map(delay::Transaction::delay_us);
    let mut sensor = Direct::<Scd41, _>::i2c(bus).with_delay(CheckedDelay::new(&waits));

    sensor.command(commands::StopPeriodicMeasurement).unwrap();
    let offset = scales::temperature_offset::code(5.4).unwrap();
    sensor
        .write(SetTemperatureOffset::from_bits(offset))
        .unwrap();
    let air = sensor.command(commands::ReadMeasurement).unwrap();
    assert_eq!(
        (air.co2(), air.temperature(), air.humidity()),
        (500, 0x6667, 0x5EB9)
    );
    assert_eq!(sensor.command(commands::ReadMeasurement), Err(Error::Check));

    let (mut bus, mut delay) = sensor.release();
    bus.done();
    delay.done();
}

#[test]
fn a_setting_reads_back_through_its_other_opcode() {
    let chip = sim::Chip::<Scd41>::new();
    let bus = sim::I2cBus::new([&chip]);
    let open = || Shadow::<Scd41, _>::i2c(&bus, Controls::ZERO).with_delay(&bus);
    let (mut first, mut second) = (open(), open());
    first.load().unwrap();
    bus.take_log();
    first.update(|c| c.set_altitude(0xBEEF)).unwrap();
    let traffic = "w5@0x62 0x24 0x27 0xbe 0xef 0x92\n# wait 1000 us\n";
    assert_eq!(bus.take_log().to_string(), traffic);
    second.load().unwrap();
    assert_eq!(second.controls().altitude(), 0xBEEF);

    // The opcode of this register is the same in both directions.
    first.update(|c| c.set_pressure(1013)).unwrap();
    assert_eq!(second.load().unwrap().pressure(), 1013);
    assert_eq!(chip.take_violations(), []);
}

//! The calls that reach the HAL, checked with a mock that knows nothing of the spec.

use std::cell::RefCell;

use embedded_hal_bus::i2c::RefCellDevice;
use embedded_hal_mock::eh1::i2c::{Mock as I2cMock, Transaction as I2c};
use embedded_hal_mock::eh1::spi::{Mock as SpiMock, Transaction as Spi};
use regsmith::int::{i12, u6};
use regsmith::{Direct, I2cAddress, Shadow};
use regsmith_tests::beacon::{self, Beacon};
use regsmith_tests::demo::{self, Demo, registers::Status};
use regsmith_tests::meter::{Meter, registers::Limit};
use regsmith_tests::sensor::Sensor;
use regsmith_tests::sensor::registers::{Level, Trim};

/// An SPI device that expects these transactions, each as its written and its read bytes.
fn spi(transactions: &[(&[u8], &[u8])]) -> SpiMock<u8> {
    let mut steps = Vec::new();
    for (written, read) in transactions {
        steps.extend([Spi::transaction_start(), Spi::write_vec(written.to_vec())]);
        steps.extend((!read.is_empty()).then(|| Spi::read_vec(read.to_vec())));
        steps.push(Spi::transaction_end());
    }
    SpiMock::new(&steps)
}

#[test]
fn an_addressed_read_has_a_repeated_start() {
    let bus = I2cMock::new(&[I2c::write_read(0x40, vec![0x01, 0x01], vec![0x12, 0x34])]);
    let mut meter = Direct::<Meter, _>::i2c(bus);
    assert_eq!(meter.read::<Limit>().unwrap().limit(), 0x1234);
    meter.release().done();
}

#[test]
fn a_stop_first_read_is_two_transactions() {
    let bus = I2cMock::new(&[I2c::write(0x46, vec![0x02]), I2c::read(0x46, vec![0x80])]);
    let mut demo = Direct::<Demo, _>::i2c(bus);
    assert!(demo.read::<Status>().unwrap().locked());
    demo.release().done();
}

#[test]
fn a_reply_has_no_sub_address() {
    let bus = I2cMock::new(&[I2c::read(0x45, vec![0x01, 0xFF])]);
    let mut beacon = Shadow::<Beacon, _>::i2c(bus, beacon::Controls::ZERO);
    assert_eq!(beacon.read_all().unwrap().flashes().value(), 511);
    beacon.release().done();
}

#[test]
fn on_i2c_a_write_is_one_buffer_the_burst_flag_is_bit_7_and_no_byte_is_skipped() {
    let bus = I2cMock::new(&[
        I2c::write_read(0x18, vec![0x86], vec![0x00, 0x50]),
        I2c::write(0x18, vec![0x86, 0x30, 0x12]),
        I2c::write(0x18, vec![0x02, 0x00]),
    ]);
    let mut sensor = Direct::<Sensor, _>::i2c(bus);
    sensor
        .modify_at(Level::HIGH, |r| r.set_value(i12::new(0x123)))
        .unwrap();
    sensor.write(Trim::RESET).unwrap();
    sensor.release().done();
}

#[test]
fn on_spi_the_burst_flag_is_bit_6_and_the_dummy_byte_is_skipped() {
    let bus = spi(&[
        (&[0xC6, 0x00], &[0x00, 0x50]),
        (&[0x46, 0x10, 0x50], &[]),
        (&[0x82, 0x00], &[0x70]),
    ]);
    let mut sensor = Direct::<Sensor, _>::spi(bus);
    sensor
        .modify_at(Level::HIGH, |r| r.set_value(r.value() + i12::new(1)))
        .unwrap();
    assert_eq!(sensor.read::<Trim>().unwrap().upper().value(), 7);
    sensor.release().done();
}

#[test]
fn a_write_flag_marks_writes_only() {
    let bus = spi(&[
        (&[0x01, 0x01], &[0x00, 0x01]),
        (&[0x81, 0x01, 0xAB, 0xCD], &[]),
    ]);
    let mut meter = Direct::<Meter, _>::spi(bus);
    meter.modify(|r: &mut Limit| r.set_limit(0xABCD)).unwrap();
    meter.release().done();
}

#[test]
fn pins_choose_among_the_listed_addresses() {
    assert!(I2cAddress::<Sensor>::new(0x1A).is_none());
    let bus = I2cMock::new(&[I2c::write(0x19, vec![0x02, 0x00])]);
    let mut sensor = Direct::<Sensor, _>::i2c_at(bus, I2cAddress::new(0x19).unwrap());
    sensor.write(Trim::RESET).unwrap();
    sensor.release().done();
}

#[test]
fn a_bus_is_lent_or_shared() {
    let (trim, picture) = (
        I2c::write(0x18, vec![0x02, 0x00]),
        I2c::write(0x46, vec![0x01, 0x09]),
    );
    let mut bus = I2cMock::new([&trim, &trim, &picture, &trim]);
    Direct::<Sensor, _>::i2c(&mut bus)
        .write(Trim::RESET)
        .unwrap();

    let bus = RefCell::new(bus);
    let mut sensor = Direct::<Sensor, _>::i2c(RefCellDevice::new(&bus));
    let mut tv = Shadow::<Demo, _>::i2c(RefCellDevice::new(&bus), demo::Controls::RESET);
    tv.assume_reset();
    sensor.write(Trim::RESET).unwrap();
    tv.update(|c| c.set_saturation(u6::new(9))).unwrap();
    sensor.write(Trim::RESET).unwrap();
    bus.into_inner().done();
}

#[test]
fn a_fifo_write_too_long_to_copy_is_one_transaction_of_two_buffers() {
    use embedded_hal_mock::eh1::spi::{Mock, Transaction};
    use regsmith_tests::sensor::{Sensor, buffers::OUTBOX};

    let data = vec![0xA7; 9000];
    let mut mock = Mock::new(&[
        Transaction::transaction_start(),
        Transaction::write_vec(vec![0x3F, 0x20]),
        Transaction::transaction_end(),
        Transaction::transaction_start(),
        Transaction::write_vec(vec![0x3E]),
        Transaction::write_vec(data.clone()),
        Transaction::transaction_end(),
    ]);
    let mut chip = regsmith::Direct::<Sensor, _>::spi(&mut mock);
    chip.write_buffer(OUTBOX, &data).unwrap();
    mock.done();
}

use embedded_hal::i2c::I2c;
use regsmith::Direct;
use regsmith_tests::beacon::{Beacon, registers::FlashesHigh};
use regsmith_tests::sensor::registers::{Level, Trim};
use regsmith_tests::sensor::{Sensor, buffers};

fn on_beacon(bus: impl I2c) {
    let mut chip = Direct::<Beacon, _>::i2c(bus);
    let _ = chip.read::<FlashesHigh>();
    let _ = chip.write(Trim::RESET);
}

fn on_sensor(bus: impl I2c) {
    let mut chip = Direct::<Sensor, _>::i2c(bus);
    let _ = chip.write_at(Level::TEMPERATURE, Level::HIGH_RESET);
    let _ = chip.write_buffer(buffers::SAMPLES, &[0]);
}

fn main() {}

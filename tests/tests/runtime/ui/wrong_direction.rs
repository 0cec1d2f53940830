use embedded_hal::i2c::I2c;
use regsmith::Direct;
use regsmith_tests::demo::Demo;
use regsmith_tests::demo::registers::{Picture, Status, WindowHigh};

fn misuse(bus: impl I2c, status: Status) {
    let mut chip = Direct::<Demo, _>::i2c(bus);
    let _ = chip.read::<Picture>();
    let _ = chip.write(status);
    let _ = chip.modify(|picture: &mut Picture| picture);
    let _ = chip.modify(|rearranged: &mut WindowHigh| rearranged);
}

fn main() {}

//! A new user's first program, on the spec that `regsmith init` writes. It is built by
//! `.ci/steps/installation.sh`, outside the checkout.

#![deny(warnings)]

#[rustfmt::skip]
#[path = "../generated/rust/mod.rs"]
mod chips;

use regsmith::int::u10;
use regsmith::sim::{Chip, I2cBus};
use regsmith::{Device, Direct, Shadow};

#[derive(Device)]
#[regsmith(spec = "specs/my_chip.yaml")]
struct Derived;

fn main() {
    use chips::my_chip::{Controls, MyChip};

    let chip = Chip::<MyChip>::new();
    let bus = I2cBus::new([&chip]);

    let mut generated = Shadow::<MyChip, _>::i2c(&bus, Controls::RESET);
    generated.assume_reset();
    let threshold = u10::new(0x2A5);
    generated.update(|c| c.set_threshold(threshold)).unwrap();
    let traffic = "w2@0x48 0x01 0x90\nw2@0x48 0x02 0xa5\n";
    assert_eq!(bus.take_log().to_string(), traffic);

    chip.set("ready", true).unwrap();
    let mut direct = Direct::<Derived, _>::i2c(&bus);
    assert!(direct.read::<derived::registers::Status>().unwrap().ready());
    println!("1 passed, 0 failed");
}

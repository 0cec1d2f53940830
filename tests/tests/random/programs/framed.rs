//! Sends bytes to simulated chips. `../framed.rs` adds the chips and `main`.

#![allow(unused)]

use std::fmt::Debug;
use std::panic::Location;

use embedded_hal::i2c::{I2c, Operation};
use embedded_hal::spi::SpiDevice;
use regsmith::sim::{Chip, Event, I2cBus, I2cChip, SpiBus, SpiChip};

#[track_caller]
fn same<T: PartialEq + Debug>(found: T, expected: T) {
    if found != expected {
        let place = Location::caller();
        println!("{place}: expected {expected:02X?}, but {found:02X?}");
    }
}

#[track_caller]
fn i2c(chip: &dyn I2cChip, address: u8, sent: &[u8], expected: &[u8]) {
    let mut received = vec![0; expected.len()];
    let mut parts = Vec::from_iter((!sent.is_empty()).then_some(Operation::Write(sent)));
    parts.extend((!expected.is_empty()).then_some(Operation::Read(&mut received)));
    (&I2cBus::new([chip]))
        .transaction(address, &mut parts)
        .unwrap();
    same(&received[..], expected);
}

#[track_caller]
fn spi(chip: &dyn SpiChip, sent: &[u8], expected: &[u8]) {
    let mut received = vec![0; expected.len()];
    (&SpiBus::new(chip)).transfer(&mut received, sent).unwrap();
    same(&received[..], expected);
}

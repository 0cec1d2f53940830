//! The measured job, with masks and addresses written by hand.
//!
//! It sends the same bytes while all goes well. It checks no codes, and after a bus error it does
//! not know what the chip holds.

use core::hint::black_box;

use embedded_hal::i2c::I2c;
use stv_drivers::int::u4;

const ADDRESS: u8 = 0x46;

const START: [u8; 24] = [
    0x08, 0x94, 0x20, 0x20, 0x20, 0x20, 0xA0, 0x20, 0x40, 0x00, 0x00, 0x08, //
    0x00, 0x10, 0x20, 0x20, 0x20, 0x20, 0xFF, 0xA0, 0x20, 0x20, 0x20, 0x20,
];

/// Sets the top two bits of a register, and sends it if that changed it.
fn change<B: I2c>(bus: &mut B, register: u8, held: &mut u8, bits: u8) -> Result<(), B::Error> {
    let value = *held & 0x3F | bits << 6;
    if value == *held {
        return Ok(());
    }
    *held = value;
    bus.write(ADDRESS, &[register, value])
}

/// Starts the chip, changes a split field, and says whether the status shows video.
pub fn job<B: I2c>(mut bus: B, s_correction: u4) -> Result<bool, B::Error> {
    let mut image = START;
    let image = black_box(&mut image);
    image[0] |= 0x10;
    for (register, value) in (1..).zip(&image[1..]) {
        bus.write(ADDRESS, &[register, *value])?;
    }
    bus.write(ADDRESS, &[0, image[0]])?;

    let code = s_correction.value();
    change(&mut bus, 1, &mut image[1], code >> 2)?;
    change(&mut bus, 2, &mut image[2], code & 3)?;

    let mut status = [0];
    bus.read(ADDRESS, &mut status)?;
    Ok(status[0] & 0x20 != 0)
}

//! Values that several chips share.

use regsmith::int::{UInt, u3, u6};

/// A value for each of the three colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rgb<T> {
    /// The value for red.
    pub red: T,
    /// The value for green.
    pub green: T,
    /// The value for blue.
    pub blue: T,
}

impl<T> Rgb<T> {
    /// The three values, in the order of the name.
    pub const fn new(red: T, green: T, blue: T) -> Self {
        Self { red, green, blue }
    }
}

/// The place and height of the picture on an STV2118B or STV2216.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Geometry {
    /// Shift along the line; 32 is the middle.
    pub horizontal_position: u6,
    /// Vertical shift; 4 is the middle.
    pub vertical_position: u3,
    /// Picture height; 32 is the middle.
    pub vertical_amplitude: u6,
}

/// What the status byte of a chip in the STV2118B's family says that it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Identity {
    /// An STV2118B. The STV2116 and STV2112, without a letter, answer alike.
    Stv2118b,
    /// An STV2216.
    Stv2216,
    /// An STV2116A, which has no driver here.
    Stv2116a,
    /// An STV2112A or STV2112B, which have no driver here. The datasheets disagree on which.
    Stv2112aOrB,
}

/// The code of a `BITS`-wide control for a level from 0 to 255.
pub(crate) const fn code_of<const BITS: usize>(level: u8) -> UInt<u8, BITS> {
    UInt::<u8, BITS>::extract_u8(level, u8::BITS as usize - BITS)
}

/// The lowest level that gives `code`.
pub(crate) const fn level_of<const BITS: usize>(code: UInt<u8, BITS>) -> u8 {
    code.value() << (u8::BITS as usize - BITS)
}

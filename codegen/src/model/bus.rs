//! How a chip is reached.

use super::{Notes, ReadStyle, Side};
use crate::source::Span;

/// The addresses `first..=last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AddressRange {
    /// The lowest.
    pub first: u16,
    /// The highest.
    pub last: u16,
}

/// Which transfers may cover several addresses.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bursts {
    /// The addresses that a written burst may cover.
    pub write: Option<AddressRange>,
    /// The addresses that a read burst may cover.
    pub read: Option<AddressRange>,
    /// Set in the address of a burst.
    pub flag: u16,
    /// The most data bytes in a burst.
    pub max: Option<u16>,
}

impl Bursts {
    /// The addresses that a burst in one direction may cover.
    pub fn range(&self, side: Side) -> Option<AddressRange> {
        match side {
            Side::Write => self.write,
            Side::Read => self.read,
        }
    }
}

/// An I2C interface.
#[derive(Clone, Debug)]
pub struct I2c {
    /// The 7-bit addresses that pins can choose, the default first.
    pub addresses: Vec<u8>,
    /// The fastest clock, in hertz.
    pub max_clock: Option<u32>,
    /// How a read is made.
    pub read: ReadStyle,
    /// Its bursts.
    pub bursts: Bursts,
    /// Prose about it.
    pub notes: Notes,
    /// Where it was declared.
    pub span: Span,
}

/// An SPI interface.
#[derive(Clone, Debug)]
pub struct Spi {
    /// Set in the address of a read.
    pub read_flag: u16,
    /// Set in the address of a write.
    pub write_flag: u16,
    /// The bits of an address that go on the wire.
    pub address_mask: u16,
    /// The filler bytes between a read's address and its data.
    pub dummy_bytes: u8,
    /// The fastest clock, in hertz.
    pub max_clock: Option<u32>,
    /// The SPI mode, 0 to 3.
    pub mode: Option<u8>,
    /// Its bursts.
    pub bursts: Bursts,
    /// Prose about it.
    pub notes: Notes,
    /// Where it was declared.
    pub span: Span,
}

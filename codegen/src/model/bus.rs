//! How a chip is reached.

use regsmith_core::map::Word;

use super::{FrameName, Frames, Notes, ReadStyle, Side, Transfer};
use crate::source::Span;

/// The addresses `first..=last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AddressRange {
    /// The lowest.
    pub first: u32,
    /// The highest.
    pub last: u32,
}

/// Which transfers may cover several addresses.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bursts {
    /// The addresses that a written burst may cover.
    pub write: Option<AddressRange>,
    /// The addresses that a read burst may cover.
    pub read: Option<AddressRange>,
    /// Set in the address of a burst.
    pub flag: u32,
    /// The most data bytes in a burst.
    pub max: Option<u16>,
    /// For writes and for reads, the number at whose multiples the chip's address counter wraps.
    pub wraps: [Option<u16>; 2],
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
    /// Its frames, where it states any.
    pub frames: Frames,
    /// Prose about it.
    pub notes: Notes,
    /// Where it was declared.
    pub span: Span,
}

/// An SPI interface.
#[derive(Clone, Debug)]
pub struct Spi {
    /// Set in the address of a read.
    pub read_flag: u32,
    /// Set in the address of a write.
    pub write_flag: u32,
    /// The bits of an address that go on the wire.
    pub address_mask: u32,
    /// The filler bytes between a read's address and its data.
    pub dummy_bytes: u8,
    /// The fastest clock, in hertz.
    pub max_clock: Option<u32>,
    /// The SPI mode, 0 to 3.
    pub mode: Option<u8>,
    /// Its bursts.
    pub bursts: Bursts,
    /// Its frames, where it states any.
    pub frames: Frames,
    /// Prose about it.
    pub notes: Notes,
    /// Where it was declared.
    pub span: Span,
}

/// Either interface.
#[derive(Clone, Copy, Debug)]
pub enum Bus<'a> {
    /// I2C.
    I2c(&'a I2c),
    /// SPI.
    Spi(&'a Spi),
}

impl<'a> Bus<'a> {
    /// Whether it is I2C.
    pub fn is_i2c(self) -> bool {
        matches!(self, Self::I2c(_))
    }

    /// `I2C` or `SPI`.
    pub fn name(self) -> &'static str {
        if self.is_i2c() { "I2C" } else { "SPI" }
    }

    fn parts(self) -> (&'a Bursts, &'a Frames, Span) {
        match self {
            Self::I2c(bus) => (&bus.bursts, &bus.frames, bus.span),
            Self::Spi(bus) => (&bus.bursts, &bus.frames, bus.span),
        }
    }

    /// Its bursts.
    pub fn bursts(self) -> &'a Bursts {
        self.parts().0
    }

    /// The frames that it states.
    pub fn frames(self) -> &'a Frames {
        self.parts().1
    }

    /// Where it was declared.
    pub fn span(self) -> Span {
        self.parts().2
    }

    /// Whether it has a write or a read for something whose `frame` is `name`.
    ///
    /// One that is not stated is a sub-address and then bytes. Beside stated frames that is taken for
    /// granted only on I2C, and only if the other direction is of that kind too.
    pub fn has_frame(self, name: Option<FrameName>, side: Side) -> bool {
        let [own, other] = match side {
            Side::Write => [Transfer::Write, Transfer::Read],
            Side::Read => [Transfer::Read, Transfer::Write],
        };
        let frames = self.frames();
        let is_usual = frames.get(name, other).is_none_or(|frame| {
            !frame.is_sliced() && frame.words().any(|word| matches!(word, Word::Address(..)))
        });
        frames.get(name, own).is_some() || !frames.are_stated() || (self.is_i2c() && is_usual)
    }
}

//! The tables that hold a chip's frames.

use super::Crc;
use crate::map::Side;

/// Some bits of a line. Each goes most significant bit first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    /// This value, in this many bits, up to 16.
    Constant(u16, u8),
    /// The bits of the address or the opcode from this one down to that one.
    Address(u8, u8),
    /// One bit: whether the transfer covers several addresses.
    Burst,
    /// All bytes of the data.
    Data,
    /// The same, with a check value after each [`Crc::every`] of them.
    Checked,
    /// These bits of a value whose most significant byte comes first. Bits that it lacks are 0.
    Big(u16, u16),
    /// The same, where the least significant byte comes first.
    Little(u16, u16),
    /// These bits of the status.
    Status(u8, u8),
    /// A check value.
    Check,
    /// This many bits, sent as 0 and ignored when received.
    Pad(u16),
}

impl Word {
    /// Its number of bits, where the data has `size` bytes.
    pub const fn bits(self, crc: &Crc, size: usize) -> usize {
        match self {
            Self::Constant(_, width) => width as usize,
            Self::Address(msb, lsb) | Self::Status(msb, lsb) => (msb - lsb) as usize + 1,
            Self::Big(msb, lsb) | Self::Little(msb, lsb) => (msb - lsb) as usize + 1,
            Self::Burst => 1,
            Self::Data => 8 * size,
            Self::Checked => 8 * size + size.div_ceil(crc.chunk()) * crc.width as usize,
            Self::Check => crc.width as usize,
            Self::Pad(width) => width as usize,
        }
    }

    /// Whether it grows with the data.
    pub const fn is_elastic(self) -> bool {
        matches!(self, Self::Data | Self::Checked)
    }

    /// Whether it has bits of the data.
    pub const fn is_data(self) -> bool {
        self.is_elastic() || matches!(self, Self::Big(..) | Self::Little(..))
    }
}

/// One I2C transaction or one chip select, and the wait after it. Without words it is only the wait.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step<'a> {
    /// What the host sends.
    pub send: &'a [Word],
    /// What the chip sends: on I2C after that, on SPI from the same first clock on.
    pub receive: &'a [Word],
    /// In microseconds.
    pub wait: u32,
}

impl<'a> Step<'a> {
    /// Nothing at all.
    pub const EMPTY: Self = Self {
        send: &[],
        receive: &[],
        wait: 0,
    };

    /// The line of one direction.
    pub const fn line(&self, side: Side) -> &'a [Word] {
        match side {
            Side::Write => self.send,
            Side::Read => self.receive,
        }
    }

    /// Whether the line of one direction has bits of the data.
    pub fn carries(&self, side: Side) -> bool {
        self.line(side).iter().any(|word| word.is_data())
    }

    /// Whether it has no words.
    pub fn only_waits(&self) -> bool {
        self.send.is_empty() && self.receive.is_empty()
    }

    /// Whether the host uses anything that it receives.
    pub fn listens(&self) -> bool {
        self.receive
            .iter()
            .any(|word| !matches!(word, Word::Pad(_)))
    }
}

/// How a write, a read or a command goes over the wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame<'a> {
    /// Its steps, in order.
    pub steps: &'a [Step<'a>],
    /// Whether it can cover several addresses: it has one, and any number of data bytes.
    pub bursts: bool,
    /// For a command, the bytes of its input and of its output.
    pub command: Option<[u16; 2]>,
}

impl Frame<'_> {
    /// The frame of a direction that nothing uses.
    pub const EMPTY: Self = Self {
        steps: &[],
        bursts: false,
        command: None,
    };

    /// The bits of an address that it sends, and the low 64 bits of a value that it carries.
    pub const fn carried(&self, side: Side) -> (u32, u64) {
        let (mut steps, mut address, mut value) = (self.steps, 0, 0);
        while let [step, later @ ..] = steps {
            let (mut send, mut line) = (step.send, step.line(side));
            while let [word, rest @ ..] = send {
                if let Word::Address(msb, lsb) = *word {
                    address |= span(msb as u16, lsb as u16) as u32;
                }
                send = rest;
            }
            while let [word, rest @ ..] = line {
                value |= match *word {
                    Word::Big(msb, lsb) | Word::Little(msb, lsb) => span(msb, lsb),
                    other if other.is_elastic() => u64::MAX,
                    _ => 0,
                };
                line = rest;
            }
            steps = later;
        }
        (address, value)
    }
}

/// The bits `msb:lsb`, as far as they are among the low 64.
pub(super) const fn span(msb: u16, lsb: u16) -> u64 {
    !u64::MAX.unbounded_shl(msb as u32 + 1) & u64::MAX.unbounded_shl(lsb as u32)
}

/// All frames of a chip on one bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Framing<'a> {
    /// Pairs of a write and a read, the bus's own first; or of a command and nothing. The same index
    /// serves on both buses. Empty where transfers are plain.
    pub frames: &'a [[Frame<'a>; 2]],
    /// The check value.
    pub crc: Crc,
    /// The most bytes that a step of a burst or of a buffer has without any data.
    pub overhead: u16,
}

impl<'a> Framing<'a> {
    /// Plain transfers.
    pub const EMPTY: Self = Self {
        frames: &[],
        crc: Crc::NONE,
        overhead: 0,
    };

    /// The write or the read of the pair `index`. A command counts as a write.
    pub const fn frame(&self, index: u16, side: Side) -> &'a Frame<'a> {
        match (self.frames.split_at_checked(index as usize), side) {
            (Some((_, [[frame, _], ..])), Side::Write) => frame,
            (Some((_, [[_, frame], ..])), Side::Read) => frame,
            _ => &Frame::EMPTY,
        }
    }

    /// The bytes on the wire of a write of `size` bytes, I2C address bytes included.
    pub fn cost(&self, index: u16, i2c: bool, size: usize) -> usize {
        let bytes = |step: &Step<'_>| {
            let [send, receive] = self.exchange(step, i2c.then_some(0), [size, 0]).lengths();
            match i2c {
                true => send + usize::from(send > 0) + receive + usize::from(receive > 0),
                false => send,
            }
        };
        self.frame(index, Side::Write).steps.iter().map(bytes).sum()
    }

    /// How many data bytes are sure to fit a step of `bytes` bytes.
    pub const fn data_within(&self, bytes: usize) -> usize {
        let left = bytes.saturating_sub(self.overhead as usize);
        match self.crc.every as usize {
            0 => left,
            every => left / (every + self.crc.width.div_ceil(8) as usize) * every,
        }
    }
}

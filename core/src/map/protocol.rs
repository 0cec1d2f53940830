//! How a chip uses a bus.

use super::{Side, Stream};
use crate::frame::Target;

/// How a read is made on I2C.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ReadStyle {
    /// Sub-address, repeated start, data.
    #[default]
    Addressed,
    /// Sub-address, stop, start, data.
    StopFirst,
    /// No sub-address: the chip answers from its first byte.
    Reply,
}

/// How a chip uses one bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Protocol {
    /// The bytes on the wire before the sub-address: 1 on I2C, 0 on SPI.
    pub preamble: u8,
    /// How a read is made.
    pub read: ReadStyle,
    /// The first and the last address that a written burst may cover.
    pub burst_write: Option<(u32, u32)>,
    /// The same for reads.
    pub burst_read: Option<(u32, u32)>,
    /// The most data bytes in a burst.
    pub max_burst: Option<u16>,
    /// The bits of an address that go on the wire.
    pub address_mask: u32,
    /// Set in the address of a burst.
    pub burst_flag: u32,
    /// Set in the address of a read.
    pub read_flag: u32,
    /// Set in the address of a write.
    pub write_flag: u32,
    /// The filler bytes between a read's address and its data.
    pub dummy_bytes: u8,
    /// Whether a frame has a wait.
    pub waits: bool,
    /// Whether this is no bus, but a user's own interface.
    pub own: bool,
    /// For writes and for reads, the number at whose multiples the address counter wraps; or 0.
    pub wraps: [u16; 2],
    /// Whether the chip's pages are a matter of its other bus.
    pub unpaged: bool,
}

impl Protocol {
    /// I2C with no bursts.
    pub const I2C: Self = Self {
        preamble: 1,
        read: ReadStyle::Addressed,
        burst_write: None,
        burst_read: None,
        max_burst: None,
        address_mask: 0xFFFF,
        burst_flag: 0,
        read_flag: 0,
        write_flag: 0,
        dummy_bytes: 0,
        waits: false,
        own: false,
        wraps: [0; 2],
        unpaged: false,
    };

    /// SPI with no bursts and no flags.
    pub const SPI: Self = Self {
        preamble: 0,
        ..Self::I2C
    };

    /// Whether the bus is I2C.
    pub const fn is_i2c(&self) -> bool {
        self.preamble != 0
    }

    /// The first and the last address that a burst in one direction may cover.
    pub const fn bursts(&self, side: Side) -> Option<(u32, u32)> {
        match side {
            Side::Write => self.burst_write,
            Side::Read => self.burst_read,
        }
    }

    /// The flag that would turn a transfer in one direction round, if its address had that bit.
    pub const fn opposite_flag(&self, side: Side) -> u32 {
        match side {
            Side::Write => self.read_flag & !self.write_flag,
            Side::Read => self.write_flag & !self.read_flag,
        }
    }

    /// The number of addresses from `address` on, before the address counter wraps in one direction.
    #[inline(always)]
    pub const fn before_wrap(&self, side: Side, address: u32) -> Option<u32> {
        let ((Side::Write, [wrap, _]) | (Side::Read, [_, wrap])) = (side, self.wraps);
        match address.checked_rem(wrap as u32) {
            Some(past) => Some(wrap as u32 - past),
            None => None,
        }
    }

    /// Whether the address counter wraps on its way from `first` to `last`.
    #[inline(always)]
    pub const fn wraps_within(&self, side: Side, first: u32, last: u32) -> bool {
        matches!(self.before_wrap(side, first), Some(room) if last.wrapping_sub(first) >= room)
    }

    /// The most bytes in the transfer of a buffer that starts after `done` earlier ones.
    #[inline(always)]
    pub fn stretch(&self, side: Side, stream: Stream, done: usize) -> usize {
        let room = self.before_wrap(side, Target::stream(stream, done, 1).address);
        let room = room
            .filter(|_| stream.size != 0)
            .map_or(usize::MAX, |it| it as usize);
        self.burst_limit().min(room).max(1)
    }

    /// The most data bytes in a burst.
    pub const fn burst_limit(&self) -> usize {
        match self.max_burst {
            Some(limit) => limit as usize,
            None => usize::MAX,
        }
    }
}

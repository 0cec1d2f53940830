//! From a transfer to the bytes on the wire, and back.
//!
//! A transfer is *plain*, a sub-address and then bytes, unless its chip has [`Framing`]. Plain ones
//! have code of their own, so that such a chip links none of the rest. The runtime and `encode` put
//! frames together; the simulator and `decode` take them apart.

mod check;
mod exchange;
mod listen;
mod plain;
mod words;

pub use self::check::{Covers, Crc};
pub use self::exchange::{Exchange, Flaw, Values};
pub use self::listen::{Heard, Match, Seen};
pub use self::plain::{SHORT, split};
pub use self::words::{Frame, Framing, Step, Word};
use crate::bits::part;
use crate::map::{Map, Pager, Place, Stream};

/// Where a transfer starts, and whether it covers several addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    /// The first address, or an opcode.
    pub address: u32,
    /// The page that must be selected, if any.
    pub page: Option<u8>,
    /// Whether it goes on at further addresses.
    pub burst: bool,
    /// Its index in [`Framing::frames`].
    pub frame: u16,
}

impl Target {
    /// The address 0, on the bus's own frames.
    pub const START: Self = Self {
        address: 0,
        page: None,
        burst: false,
        frame: 0,
    };

    /// One register.
    #[inline]
    pub fn register(map: &Map<'_>, place: Place) -> Self {
        Self {
            address: place.address,
            page: place.page,
            burst: map.span(place.shape.size) > 1,
            frame: place.frame,
        }
    }

    /// `length` bytes of a buffer, after `done` earlier ones.
    #[inline]
    pub fn stream(stream: Stream, done: usize, length: usize) -> Self {
        let onward = stream.offset.wrapping_add(done as u32);
        Self {
            address: stream
                .address
                .wrapping_add(if stream.size == 0 { 0 } else { onward }),
            page: stream.page,
            burst: stream.burst && length > 1,
            frame: stream.frame,
        }
    }
}

impl Pager {
    /// Where the page register is.
    #[inline]
    pub fn target(&self, map: &Map<'_>) -> Target {
        Target {
            address: self.address,
            page: None,
            burst: map.span(self.shape.size) > 1,
            frame: map.pager_frame,
        }
    }

    /// The write that selects `page`, with its data in `room`. Where the register has
    /// [bits to keep](crate::map::Quirks::page_kept), `room` starts with its bytes.
    #[inline]
    pub fn select<'r>(&self, map: &Map<'_>, page: u8, room: &'r mut [u8; 8]) -> (Target, &'r [u8]) {
        let kept = map
            .quirks
            .map_or(0, |it| self.shape.load(room, 0) & it.page_kept);
        let bits = kept | self.base | u64::from(page).wrapping_shl(self.lsb.into());
        self.shape.store(room, 0, bits);
        (self.target(map), part(room, 0..self.shape.size.into()))
    }
}

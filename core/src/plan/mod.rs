//! Deciding which registers go into which transaction. Nothing here does I/O, so blocking code,
//! async code and the command line share it.

pub mod read;
mod requests;
mod write;

use core::ops::Range;

pub use self::requests::Writes;
pub use self::write::Queue;
use crate::frame::Target;
use crate::map::{Map, Protocol, Side, Slot};

/// The slots that one transaction covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    /// The index of the first.
    pub first: usize,
    /// The index of the last.
    pub last: usize,
}

impl Run {
    /// One slot.
    #[inline]
    pub fn single(index: usize) -> Self {
        Self {
            first: index,
            last: index,
        }
    }

    /// The indices of its slots.
    #[inline]
    pub fn indices(self) -> Range<usize> {
        self.first..self.last + 1
    }

    /// Its bytes in the image.
    #[inline]
    pub fn bytes(self, slots: &[Slot]) -> Range<usize> {
        match (slots.get(self.first), slots.get(self.last)) {
            (Some(first), Some(last)) => first.bytes().start..last.bytes().end,
            _ => 0..0,
        }
    }

    /// Where it starts on the chip.
    #[inline]
    pub fn target(self, map: &Map<'_>, slots: &[Slot]) -> Option<Target> {
        let first = slots.get(self.first)?;
        let mut target = Target::register(map, first.address, first.page, first.size);
        target.burst |= self.last > self.first;
        Some(target)
    }
}

/// Whether a burst runs from the slot `index` straight into the next.
pub fn flows_on(map: &Map<'_>, protocol: &Protocol, side: Side, index: usize) -> bool {
    let (slots, bursts) = (map.slots(side), protocol.bursts(side));
    let (Some((low, high)), Some(this), Some(next)) =
        (bursts, slots.get(index), slots.get(index + 1))
    else {
        return false;
    };
    let end = |slot: &Slot| u32::from(slot.address) + map.span(slot.size);
    this.page == next.page
        && end(this) == u32::from(next.address)
        && this.address >= low
        && end(next) <= u32::from(high) + 1
}

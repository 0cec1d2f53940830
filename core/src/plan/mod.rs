//! Deciding which registers go into which transaction. Nothing here does I/O, so blocking code,
//! async code and the command line share it.

pub mod read;
mod requests;
mod write;

use core::ops::Range;

pub use self::requests::Writes;
pub use self::write::Queue;
use crate::frame::Target;
use crate::map::{Framing, Key, Map, Protocol, Side, Slot};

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
    pub fn target(self, map: &Map<'_>, side: Side) -> Option<Target> {
        let mut target = map.target(side, self.first)?;
        target.burst |= self.last > self.first;
        Some(target)
    }
}

/// Whether a burst runs from the slot `index` straight into the next.
pub fn flows_on(map: &Map<'_>, (protocol, framing): Bus<'_>, side: Side, index: usize) -> bool {
    let extent = |index: usize| {
        Some((
            map.target(side, index)?,
            map.span(map.slots(side).get(index)?.size()),
        ))
    };
    let (Some((low, high)), Some((this, own)), Some((next, span))) =
        (protocol.bursts(side), extent(index), extent(index + 1))
    else {
        return false;
    };
    let shares =
        |framing: &Framing<'_>| this.frame == next.frame && framing.frame(this.frame, side).bursts;
    let locks = |key: &Key<'_>| (index..=index + 1).contains(&key.locked.into());
    this.page == next.page
        && this.address.checked_add(own) == Some(next.address)
        && this.address >= low
        && next.address.wrapping_add(span - 1) <= high
        && framing.is_none_or(shares)
        && !protocol.wraps_within(side, this.address, next.address)
        && (side == Side::Read || !map.quirks().keys.iter().any(locks))
}

/// A protocol, with its frames unless it is plain. Firmware gives a constant `None` for those, so that
/// none of their code is linked.
pub type Bus<'a> = (&'a Protocol, Option<&'a Framing<'a>>);

impl<'a> Map<'a> {
    /// `protocol`, with the frames that this chip has for it.
    pub fn bus(&'a self, protocol: &'a Protocol) -> Bus<'a> {
        (
            protocol,
            Some(self.framing(protocol)).filter(|it| !it.frames.is_empty()),
        )
    }
}

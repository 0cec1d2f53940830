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
    let slots = map.slots(side);
    let (Some((low, high)), Some(this), Some(next)) = (
        protocol.bursts(side),
        slots.get(index),
        slots.get(index + 1),
    ) else {
        return false;
    };
    // Only a bus with frames has routes.
    let route = |index: usize, slot: &Slot| {
        let target = framing.and_then(|_| map.target(side, index));
        target.map_or((slot.address.into(), 0), |it| (it.address, it.frame))
    };
    let ((from, frame), (to, next_frame)) = (route(index, this), route(index + 1, next));
    let locks = |key: &Key<'_>| (index..=index + 1).contains(&key.locked.into());
    this.page == next.page
        && from.checked_add(map.span(this.size())) == Some(to)
        && from >= low
        && to.wrapping_add(map.span(next.size()) - 1) <= high
        && framing.is_none_or(|it| frame == next_frame && it.frame(frame, side).bursts)
        && !protocol.wraps_within(side, from, to)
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

//! Deciding which registers go into which transaction. Nothing here does I/O, so blocking code,
//! async code and the command line share it.

pub(crate) mod read;
pub(crate) mod write;

use core::ops::Range;

use crate::bits::{self, Shape};
use crate::map::{Map, Protocol, Slot};

/// Where a transfer starts, and whether it covers several addresses.
#[derive(Clone, Copy)]
pub(crate) struct Target {
    pub address: u16,
    pub page: Option<u8>,
    pub burst: bool,
}

impl Target {
    /// One register of `size` bytes.
    pub fn register(map: &Map<'_>, address: u16, page: Option<u8>, size: u8) -> Self {
        Self {
            address,
            page,
            burst: map.span(size) > 1,
        }
    }

    /// The sub-address as it goes on the wire, with the given read or write flag.
    pub fn sub_address(self, protocol: &Protocol, flag: u16) -> u16 {
        let burst_flag = if self.burst { protocol.burst_flag } else { 0 };
        (self.address & protocol.address_mask) | flag | burst_flag
    }
}

/// Puts a sub-address or an opcode and then `data` into `buffer`, and gives the length.
pub(crate) fn frame(map: &Map<'_>, buffer: &mut [u8], head: u16, data: &[u8]) -> usize {
    Shape::big(map.address_bytes).store(buffer, 0, head.into());
    let head = usize::from(map.address_bytes);
    bits::copy(bits::part_mut(buffer, head..buffer.len()), data);
    head + data.len()
}

/// The slots `first..=last`, which one transaction covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub first: usize,
    pub last: usize,
}

impl Run {
    pub fn single(index: usize) -> Self {
        Self {
            first: index,
            last: index,
        }
    }

    pub fn indices(self) -> Range<usize> {
        self.first..self.last + 1
    }

    /// Its bytes in the image.
    pub fn bytes(self, slots: &[Slot]) -> Range<usize> {
        match (slots.get(self.first), slots.get(self.last)) {
            (Some(first), Some(last)) => first.bytes().start..last.bytes().end,
            _ => 0..0,
        }
    }

    pub fn target(self, map: &Map<'_>, slots: &[Slot]) -> Option<Target> {
        let first = slots.get(self.first)?;
        let mut target = Target::register(map, first.address, first.page, first.size);
        target.burst |= self.last > self.first;
        Some(target)
    }
}

/// Whether a burst over the addresses `bursts` runs from slot `index` straight into the next.
fn flows_on(map: &Map<'_>, slots: &[Slot], index: usize, bursts: Option<(u16, u16)>) -> bool {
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

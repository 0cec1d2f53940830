//! What ties a simulated chip's registers to each other: keys, latches, views, overlaps and waits.

use core::mem;

use super::memory::{FRESH, Memory, STAGED, WRITTEN};
use super::record::Record;
use super::report::{Reports, Violation};
use crate::bits::{byte, merge, part};
use crate::device::Device;
use crate::image::Image;
use crate::map::{Alternative, Key, Side, Test};

/// What the latest traffic has left behind.
pub(super) struct Recent {
    /// The write slots of the keys that have come since any other byte moved.
    keys: Record<u16, 64>,
    /// The locked register that this transaction is writing, after its keys.
    pub open: Option<usize>,
    /// The nanoseconds that a trigger takes, and its name.
    pub busy: (u64, &'static str),
    /// The nanoseconds that have passed since the latest transfer began.
    pub idle: u64,
}

impl Recent {
    pub const NONE: Self = Self {
        keys: Record::new(0),
        open: None,
        busy: (0, ""),
        idle: 0,
    };

    /// A byte that is no key has moved.
    pub fn lock(&mut self) {
        _ = (self.keys.take(), self.open.take());
    }

    /// A transfer begins, which is too early while a trigger is at work.
    pub fn resume(&mut self, reports: &mut Reports) {
        if mem::take(&mut self.busy.0) > mem::take(&mut self.idle) {
            reports.violated(Violation::Busy(self.busy.1));
        }
    }
}

impl<D: Device> Memory<D> {
    /// Whether the write slot `index` takes a byte just now. That spends the keys, unless it is one.
    pub fn unlock(&mut self, index: usize) -> bool {
        let (keys, recent) = (Self::MAP.quirks().keys, &mut self.recent);
        if recent.open == Some(index) || keys.iter().any(|key| usize::from(key.slot) == index) {
            return true;
        }
        let mut given = recent.keys.iter().rev();
        let needed = keys.iter().filter(|key| usize::from(key.locked) == index);
        let open = needed.rev().all(|key| given.next() == Some(&key.slot));
        recent.lock();
        recent.open = open.then_some(index);
        open
    }

    /// The last byte of the write slot `index` has arrived. It may be a key or a latch.
    pub fn complete(&mut self, index: usize) {
        let map = Self::MAP;
        let bytes = |slot: u16| {
            map.writes
                .get(usize::from(slot))
                .map_or(0..0, |it| it.bytes())
        };
        let own = |key: &&Key<'_>| usize::from(key.slot) == index;
        if let Some(key) = map.quirks().keys.iter().find(own) {
            let history = part(self.history.bytes(), bytes(key.slot));
            let whole = history.iter().all(|flags| flags & FRESH != 0);
            if self.recent.keys.room() == 0 {
                self.recent.keys.remove(|_| true);
            }
            match whole && part(self.held.bytes(), bytes(key.slot)) == key.bytes {
                true => self.recent.keys.push(key.slot),
                false => self.recent.lock(),
            }
        }
        self.recent.open = None;
        let latches = Self::BEHAVIOUR.latches.iter();
        for (latched, _) in latches.filter(|(_, latch)| usize::from(*latch) == index) {
            for offset in bytes(*latched) {
                if byte(self.history.bytes(), offset) & STAGED != 0 {
                    let (mask, value) = (Self::settings(offset), byte(self.staged.bytes(), offset));
                    merge(self.held.bytes_mut(), offset, mask, value);
                    let flags = WRITTEN | FRESH;
                    merge(self.history.bytes_mut(), offset, STAGED | flags, flags);
                    self.publish((*latched).into(), offset);
                }
            }
        }
    }

    /// The bits of the byte at `offset` of the write image that are no request.
    pub fn settings(offset: usize) -> u8 {
        let pieces = Self::MAP.requests.iter().map(|request| request.piece);
        let own = pieces.filter(|piece| usize::from(piece.offset) == offset);
        own.fold(0xFF, |mask, piece| mask & !piece.mask())
    }

    fn alternative(index: usize) -> Option<&'static Alternative<'static>> {
        let mut rows = Self::BEHAVIOUR.alternatives.iter();
        rows.find(|row| usize::from(row.slot) == index)
    }

    /// Whether the register `index` of one image is a second way to read addresses that others have.
    pub fn overlaps(side: Side, index: usize) -> bool {
        side == Side::Read && Self::alternative(index).is_some_and(|row| row.overlaps)
    }

    /// Whether the register `index` of one image exists. Only a view may not.
    pub fn exists(&self, side: Side, index: usize) -> bool {
        let pass = |tests: &[Test<'_>], image| tests.iter().all(|test| test.passes(image, 0));
        match side {
            Side::Write => Self::MAP.quirks().views.iter().all(|view| {
                view.field != 0
                    || usize::from(view.slot) != index
                    || view.exists(self.held.bytes(), 0)
            }),
            Side::Read => Self::alternative(index).is_none_or(|row| {
                pass(row.settings, self.held.bytes()) && pass(row.status, self.readings.bytes())
            }),
        }
    }

    /// The offset in the read image that holds the byte number `at` of the read slot `index`, which overlaps.
    fn cell(&self, index: usize, at: usize) -> Option<usize> {
        let map = Self::MAP;
        let own = map.target(Side::Read, index)?;
        let cells = map.reads.iter().enumerate().filter_map(|(other, slot)| {
            let address = map.target(Side::Read, other)?.address;
            let within = match map.byte_addressed {
                true => (own.address as usize + at).checked_sub(address as usize)?,
                false => (own.address == address).then_some(at)?,
            };
            let page = own.page.unwrap_or(self.page);
            let shows = slot.page.is_none_or(|it| it == page) && self.exists(Side::Read, other);
            let offset = slot.bytes().nth(within).filter(|_| shows)?;
            Some((Self::overlaps(Side::Read, other), offset))
        });
        cells.min().map(|(_, offset)| offset)
    }

    /// Gives overlapping registers the bytes at their addresses. A byte whose offset is `changed` goes the other way.
    pub fn share(&mut self, changed: impl Fn(usize) -> bool) {
        for row in Self::BEHAVIOUR.alternatives.iter().filter(|it| it.overlaps) {
            let slot = Self::MAP.reads.get(usize::from(row.slot));
            for (at, own) in slot.map_or(0..0, |it| it.bytes()).enumerate() {
                let cell = self.cell(row.slot.into(), at).unwrap_or(own);
                let (from, to) = if changed(own) {
                    (own, cell)
                } else {
                    (cell, own)
                };
                let value = byte(self.readings.bytes(), from);
                merge(self.readings.bytes_mut(), to, 0xFF, value);
            }
        }
    }
}

//! What a shadow does about latches, keys, views, and reset values that depend on a field.
//!
//! Sets such as `pending` have a bit per write slot. A *dormant* register is one that no flush sends: a
//! key, a view that does not exist, or a register that a reset has given a value which only the chip knows.

use crate::bits::{Piece, byte, contains, copy, mark, merge, part, part_mut};
use crate::image::{asked, asked_reset, drop_requests, overlay};
use crate::limits::Breach;
use crate::map::{Map, Reload, Resets, Slot, View, flag};

/// Two bits for each view, and then for each reload. The first says that the caller has set it: a view in
/// the change at hand, and a reload ever. The second is set while a dormant view is kept out of a flush,
/// and while a reload is left to the chip.
#[derive(Clone, Copy, Debug, Eq)]
pub struct Touched<const LENGTH: usize>(pub [u8; LENGTH]);

/// These bits are no part of the settings.
impl<const LENGTH: usize> PartialEq for Touched<LENGTH> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<const LENGTH: usize> Touched<LENGTH> {
    /// Nothing is set.
    pub const NONE: Self = Self([0; LENGTH]);

    /// Takes note that a field was set; see [`touch`].
    #[inline]
    pub const fn field(&mut self, map: &Map<'_>, mut pieces: &[Piece], field: u32) {
        while let [piece, rest @ ..] = pieces {
            touch(map, &mut self.0, piece.offset, field);
            pieces = rest;
        }
    }
}

/// Takes note that the caller has set bits of the byte at `offset`: those of the view `field`, or 0.
pub const fn touch(map: &Map<'_>, touched: &mut [u8], offset: u16, field: u32) {
    const fn note(map: &Map<'_>, touched: &mut [u8], (slot, row): (u16, usize), offset: u16) {
        if let Some((_, [slot, ..])) = map.writes.split_at_checked(slot as usize)
            && offset.wrapping_sub(slot.offset) < slot.size()
        {
            merge(touched, row / 4, 1 << (row % 4 * 2), 0xFF);
        }
    }
    let (mut views, mut reloads, mut row) = (map.quirks().views, map.quirks().reloads, 0);
    while let [view, rest @ ..] = views {
        if view.field == 0 || view.field == field {
            note(map, touched, (view.slot, row), offset);
        }
        (views, row) = (rest, row + 1);
    }
    while let [reload, rest @ ..] = reloads {
        note(map, touched, (reload.slot, row), offset);
        (reloads, row) = (rest, row + 1);
    }
}

impl View<'_> {
    /// Whether the part of a write image that starts at `start` shows that it exists.
    pub fn exists(&self, window: &[u8], start: u16) -> bool {
        self.when.iter().all(|test| test.passes(window, start))
    }
}

/// The registers that are views, each with the first of its two bits.
fn registers<'a>(map: &Map<'a>) -> impl Iterator<Item = (&'a View<'a>, usize)> {
    let rows = map.quirks().views.iter().zip((0..).step_by(2));
    rows.filter(|(view, _)| view.field == 0)
}

/// The same for the reloads, with the bytes of each in the write image.
fn reloads<'a>(map: &Map<'a>) -> impl Iterator<Item = (&'a Reload<'a>, &'a Slot, usize)> {
    let (quirks, writes) = (map.quirks(), map.writes);
    let rows = quirks
        .reloads
        .iter()
        .zip((2 * quirks.views.len()..).step_by(2));
    rows.filter_map(move |(row, bit)| Some((row, writes.get(usize::from(row.slot))?, bit)))
}

/// Refuses a change that sets a view which does not exist after it.
pub fn check_views<'a>(map: &Map<'a>, image: &[u8], touched: &[u8]) -> Result<(), Breach<'a>> {
    let mut rows = map.quirks().views.iter().zip((0..).step_by(2));
    let stray = rows.find(|(view, bit)| contains(touched, *bit) && !view.exists(image, 0));
    stray.map_or(Ok(()), |(view, _)| Err(Breach::View(view.name)))
}

/// Gives a `new` image, whose bits are those of one change, the lasting bits of the `old` one.
pub fn inherit(map: &Map<'_>, old: (&[u8], &[u8]), new: (&[u8], &mut [u8]), pending: &mut [u8]) {
    (0..2 * map.quirks().views.len()).for_each(|bit| mark(new.1, bit, false));
    for (row, slot, bit) in reloads(map) {
        let set = contains(new.1, bit) || old.0.get(slot.bytes()) != new.0.get(slot.bytes());
        let left = contains(old.1, bit + 1);
        mark(new.1, bit, set || contains(old.1, bit));
        mark(new.1, bit + 1, left && !set);
        if left && set {
            mark(pending, row.slot.into(), true);
        }
    }
}

/// Works out the bits of the image that a shadow starts from, given those that its setters left. A value
/// that is neither 0 nor the reset value is the caller's too.
pub fn start(map: &Map<'_>, image: &[u8], given: &[u8], touched: &mut [u8]) {
    for (_, slot, bit) in reloads(map) {
        let differs = |offset: usize, other: u8| {
            let fixed = map.fixed.iter().find(|it| usize::from(it.offset) == offset);
            (byte(image, offset) ^ other) & !fixed.map_or(0, |it| it.mask) != 0
        };
        let own = slot.bytes().any(|at| differs(at, 0))
            && slot.bytes().any(|at| differs(at, byte(map.reset, at)));
        mark(touched, bit, own || contains(given, bit));
    }
}

/// Follows a reset that spares the slot `spared`, if any. Each reload that the caller has never set takes
/// the value that the chip loads and becomes pending; or it is left to the chip, if that is not known.
pub fn reload(
    map: &Map<'_>,
    (image, touched): (&mut [u8], &mut [u8]),
    spared: Option<u16>,
    pending: &mut [u8],
) {
    for (row, slot, bit) in reloads(map) {
        if contains(touched, bit) || spared == Some(row.slot) {
            continue;
        }
        let loaded = match spared == Some(row.by) {
            true => row
                .cases
                .iter()
                .find(|case| case.0.passes(image, 0))
                .map(|case| case.1),
            false => (!slot.is(flag::NO_RESET)).then(|| part(map.reset, slot.bytes())),
        };
        copy(part_mut(image, slot.bytes()), loaded.unwrap_or_default());
        mark(touched, bit + 1, loaded.is_none());
        mark(pending, row.slot.into(), true);
    }
    overlay(map.fixed, image, 0);
}

/// Takes note that a load has read the reloads that can be read.
pub fn loaded(map: &Map<'_>, touched: &mut [u8]) {
    for (_, _, bit) in reloads(map).filter(|(_, slot, _)| slot.is(flag::LOADS)) {
        mark(touched, bit + 1, false);
    }
}

/// Adds to `pending` what [follows](crate::map::Quirks::follows) the registers in it.
fn follow(map: &Map<'_>, image: &[u8], pending: &mut [u8]) {
    for &(first, second) in map.quirks().follows {
        let absent =
            || registers(map).any(|(view, _)| view.slot == first && !view.exists(image, 0));
        if contains(pending, first.into()) && !absent() {
            mark(pending, second.into(), true);
        }
    }
}

/// Takes the dormant registers out of `set`.
pub fn drop_dormant(map: &Map<'_>, (image, touched): (&[u8], &[u8]), set: &mut [u8]) {
    for key in map.quirks().keys {
        mark(set, key.slot.into(), false);
    }
    for (view, _) in registers(map).filter(|(view, _)| !view.exists(image, 0)) {
        mark(set, view.slot.into(), false);
    }
    for (row, ..) in reloads(map).filter(|(.., bit)| contains(touched, bit + 1)) {
        mark(set, row.slot.into(), false);
    }
}

/// Turns `pending` into the registers that a flush sends.
pub fn due(map: &Map<'_>, (image, touched): (&[u8], &[u8]), pending: &mut [u8]) {
    follow(map, image, pending);
    drop_dormant(map, (image, touched), pending);
}

/// Readies `pending`, and the set that is sent `again` after a reset, for a [`Queue`](crate::plan::Queue).
/// [`end_flush`] must follow.
pub fn begin_flush(
    map: &Map<'_>,
    (image, touched): (&mut [u8], &mut [u8]),
    pending: &mut [u8],
    again: &mut [u8],
) {
    // A reset would go out even from a dormant view, and so into another register.
    for (view, _) in registers(map) {
        if !view.exists(image, 0) {
            drop_requests(map, image, 0, |request| request.slot == view.slot);
        }
    }
    let reset = asked_reset(map, image).map(|request| request.slot);
    if let Some(slot) = reset {
        let mut all = map
            .requests
            .iter()
            .filter(|it| it.slot == slot && it.resets == Resets::All);
        let spared = (!all.any(|it| asked(it, image, 0) != 0)).then_some(slot);
        reload(map, (image, touched), spared, pending);
    }
    follow(map, image, pending);
    for (view, bit) in registers(map).filter(|(view, _)| !view.exists(image, 0)) {
        mark(
            touched,
            bit + 1,
            reset.is_some() || contains(pending, view.slot.into()),
        );
    }
    drop_dormant(map, (image, touched), pending);
    drop_dormant(map, (image, touched), again);
}

/// Makes the dormant views pending again, for the flush in which they exist.
pub fn end_flush(map: &Map<'_>, touched: &mut [u8], pending: &mut [u8]) {
    for (view, bit) in registers(map) {
        if contains(touched, bit + 1) {
            mark(touched, bit + 1, false);
            mark(pending, view.slot.into(), true);
        }
    }
}

/// Leaves in `set` only those of the views that the chip is known to show: their condition holds, and has
/// been sent.
pub fn drop_hidden(map: &Map<'_>, image: &[u8], pending: &[u8], set: &mut [u8]) {
    for (view, _) in registers(map) {
        if !view.exists(image, 0) || view.when.iter().any(|test| test.is_pending(map, pending)) {
            mark(set, view.slot.into(), false);
        }
    }
}

/// Puts the registers that are views into `set`.
pub fn add_views(map: &Map<'_>, set: &mut [u8]) {
    registers(map).for_each(|(view, _)| mark(set, view.slot.into(), true));
}

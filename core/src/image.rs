//! The bookkeeping of a write image: fixed bits, requests, changes, and settings that are read back.

use crate::bits::{self, byte, merge, part};
use crate::map::{Map, Move, Patch, Request, Resets, Slot, Variant, flag};
use crate::marks::Marked;

/// Replaces the registers whose reset value is known with that value, as it is written.
pub const fn lay_resets(map: &Map<'_>, image: &mut [u8]) {
    let mut slots = map.writes;
    while let [slot, rest @ ..] = slots {
        let mut bytes = slot.bytes();
        while !slot.is(flag::NO_RESET) && bytes.start < bytes.end {
            merge(image, bytes.start, 0xFF, byte(map.reset, bytes.start));
            bytes.start += 1;
        }
        slots = rest;
    }
    overlay(map.fixed, image, 0);
}

/// Applies `patches` to the part of an image that starts at the offset `start`.
pub const fn overlay(mut patches: &[Patch], window: &mut [u8], start: u16) {
    while let [patch, rest @ ..] = patches {
        if let Some(offset) = patch.offset.checked_sub(start) {
            merge(window, offset as usize, patch.mask, patch.value);
        }
        patches = rest;
    }
}

/// The bits of `request` that ask for their action, in the part of a write image that starts at `start`.
pub fn asked(request: &Request, window: &[u8], start: u16) -> u8 {
    let offset = request.piece.offset.checked_sub(start);
    let found = offset.and_then(|offset| window.get(usize::from(offset)));
    found.map_or(0, |byte| {
        (byte ^ request.effect.idle()) & request.piece.mask()
    })
}

/// Whether any trigger or `on_write` bit is set in such a part.
pub fn has_requests(map: &Map<'_>, window: &[u8], start: u16) -> bool {
    map.requests.iter().any(|r| asked(r, window, start) != 0)
}

/// The trigger of the first register that asks for a reset in a write image.
pub fn asked_reset<'a>(map: &Map<'a>, image: &[u8]) -> Option<&'a Request> {
    let mut requests = map.requests.iter();
    requests.find(|request| request.resets != Resets::Nothing && asked(request, image, 0) != 0)
}

/// Withdraws those requests that `which` chooses, in such a part.
pub fn drop_requests(
    map: &Map<'_>,
    window: &mut [u8],
    start: u16,
    which: impl Fn(&Request) -> bool,
) {
    for request in map.requests.iter().filter(|request| which(request)) {
        if let Some(offset) = request.piece.offset.checked_sub(start) {
            merge(
                window,
                offset.into(),
                request.piece.mask(),
                request.effect.idle(),
            );
        }
    }
}

/// Lays the fixed and the forced bits over a write image that a shadow starts from.
pub fn conform(map: &Map<'_>, variant: &Variant<'_>, image: &mut [u8]) {
    overlay(map.fixed, image, 0);
    overlay(variant.forced, image, 0);
}

/// Makes the registers pending in which two write images differ.
#[inline]
pub fn mark_changes(map: &Map<'_>, old: &[u8], new: &[u8], pending: &mut [u8]) {
    for (offset, (old, new)) in old.iter().zip(new).enumerate() {
        if old != new {
            bits::mark(pending, map.slot_at(offset), true);
        }
    }
}

/// Makes the registers that have `flag` (or, with `set` false, lack it) no longer pending.
pub fn confirm(map: &Map<'_>, pending: &mut [u8], flag: u8, set: bool) {
    for (index, slot) in map.writes.iter().enumerate() {
        if slot.is(flag) == set {
            bits::mark(pending, index, false);
        }
    }
}

/// Whether the slot `write` takes settings from the slot `read`.
pub fn feeds(map: &Map<'_>, read: usize, write: usize) -> bool {
    let (Some(source), Some(slot)) = (map.reads.get(read), map.writes.get(write)) else {
        return false;
    };
    let holds = |slot: &Slot, offset: u16| slot.bytes().contains(&offset.into());
    let mut moves = map.moves.iter();
    (slot.is(flag::READS_BACK) && map.coincide(write, read))
        || moves.any(|moved| holds(source, moved.from.offset) && holds(slot, moved.to.offset))
}

/// Carries settings from a read image into those registers of a write image that `which` chooses.
/// Marked bits stay as they are.
pub fn absorb(
    map: &Map<'_>,
    readings: &[u8],
    image: Marked<'_>,
    which: impl Fn(usize, &Slot) -> bool,
) {
    let mut sources = map.reads.iter().enumerate();
    for (index, slot) in map.writes.iter().enumerate() {
        if !which(index, slot) {
            continue;
        }
        let marks: &[u8] = if slot.is(flag::VOLATILE) {
            image.marks
        } else {
            &[]
        };
        let free = |offset: usize| !byte(marks, offset.wrapping_sub(image.start));
        if slot.is(flag::READS_BACK)
            && let Some((_, source)) = sources.find(|(read, _)| map.coincide(index, *read))
        {
            for (offset, value) in slot.bytes().zip(part(readings, source.bytes())) {
                let unread = map.unread.iter().find(|p| usize::from(p.offset) == offset);
                let taken = !unread.map_or(0, |p| p.mask) & free(offset);
                merge(image.bytes, offset, taken, *value);
                if let Some(spent) = map.spent.iter().find(|p| usize::from(p.offset) == offset) {
                    merge(image.bytes, offset, spent.mask & free(offset), 0);
                }
            }
        }
        for Move { from, to } in map.moves {
            let offset = usize::from(to.offset);
            if slot.bytes().contains(&offset) {
                let value = from.of(byte(readings, from.offset.into()));
                let value = value.wrapping_shl(to.lsb.into());
                merge(image.bytes, offset, to.mask() & free(offset), value);
            }
        }
    }
}

/// Whether any of `slots` has `flag`.
pub const fn any_has(mut slots: &[Slot], flag: u8) -> bool {
    while let [slot, rest @ ..] = slots {
        if slot.is(flag) {
            return true;
        }
        slots = rest;
    }
    false
}

//! Grouping reads.

use super::{Bus, Run, flows_on};
use crate::map::{Map, Place, Protocol, ReadStyle, Side, Slot, flag};

/// The next transaction that reads `wanted` registers, from the slot `from` on.
///
/// It is as long as the chip allows, except that it ends early rather than inside a split field.
/// It passes over an unwanted register only inside a split field, and never one that a read clears.
pub fn next(
    map: &Map<'_>,
    bus: Bus<'_>,
    from: usize,
    wanted: impl Fn(usize, &Slot) -> bool,
) -> Option<Run> {
    let slots = map.reads;
    let first = slots
        .iter()
        .enumerate()
        .skip(from)
        .find(|(at, slot)| wanted(*at, slot))?
        .0;
    let (mut last, mut between_fields) = (first, None);
    for (index, pair) in slots.windows(2).enumerate().skip(first) {
        let [this, next] = pair else { break };
        if last == index && !this.is(flag::JOINED) {
            between_fields = Some(index);
        }
        let passable = this.is(flag::JOINED) && !next.is(flag::CLEARS);
        if !flows_on(map, bus, Side::Read, index) || !(wanted(index + 1, next) || passable) {
            break;
        }
        let longer = Run {
            first,
            last: index + 1,
        };
        if longer.bytes(slots).len() > bus.0.burst_limit() {
            last = between_fields.unwrap_or(last);
            break;
        }
        if wanted(index + 1, next) {
            last = index + 1;
        }
    }
    Some(Run { first, last })
}

/// The number of bytes in `places`, if one transaction can read them and nothing else.
pub const fn together(map: &Map<'_>, protocol: &Protocol, places: &[Place]) -> Option<usize> {
    let [first, ..] = places else { return None };
    let (mut rest, mut end, mut size) = (places, first.address as u64, 0);
    while let [place, tail @ ..] = rest {
        let same_page = match (first.page, place.page) {
            (Some(one), Some(other)) => one == other,
            (one, other) => one.is_none() && other.is_none(),
        };
        if !same_page || place.frame != first.frame || place.address as u64 != end {
            return None;
        }
        end += map.span(place.shape.size) as u64;
        size += place.shape.size as usize;
        rest = tail;
    }
    let framing = map.framing(protocol);
    let single = protocol.own
        || !(framing.frames.is_empty() || framing.frame(first.frame, Side::Read).bursts);
    let allowed = match (protocol.read, protocol.burst_read) {
        (ReadStyle::Reply, _) => first.address == 0,
        _ if single => places.len() == 1,
        _ if end == first.address as u64 + 1 => true,
        (_, Some((low, high))) => {
            first.address >= low
                && end <= high as u64 + 1
                && size <= protocol.burst_limit()
                && !protocol.wraps_within(Side::Read, first.address, (end - 1) as u32)
        }
        (_, None) => false,
    };
    if allowed { Some(size) } else { None }
}

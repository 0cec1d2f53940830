//! Ordering writes and merging them into bursts.
//!
//! The order is fixed: pending registers go by address, each held back until those that must
//! precede it have gone. Among the ways to cut that sequence into transactions, the plan has the
//! fewest bytes on the wire; among those, the fewest resent bytes; and among those, the longest
//! first burst.

use core::ops::Range;

use super::{Run, flows_on};
use crate::bits::{contains, mark};
use crate::image::{asked, asked_reset};
use crate::limits::forbids;
use crate::map::{Effect, Map, Protocol, Resets, Variant, flag};

/// The next register to go out alone while a reset is asked for, with what it resets. That is the
/// trigger's own, once no pending register must precede it.
pub(crate) fn toward_reset(map: &Map<'_>, image: &[u8], pending: &[u8]) -> Option<(usize, Resets)> {
    let mut slot = asked_reset(map, image)?.slot;
    while let Some((before, _)) = (map.order.iter())
        .find(|(before, after)| *after == slot && contains(pending, (*before).into()))
    {
        slot = *before;
    }
    let own = map.requests.iter().filter(|request| request.slot == slot);
    let resets = own.filter(|request| asked(request, image, 0) != 0);
    let resets = resets.map(|request| request.resets).max();
    Some((slot.into(), resets.unwrap_or(Resets::Nothing)))
}

/// The state of one flush. The sets have a bit per slot of the write image.
pub(crate) struct Queue<'a> {
    /// The registers that were pending at the start.
    pub wanted: &'a [u8],
    /// Those of them that are in no transaction yet.
    pub waiting: &'a mut [u8],
    /// Whether the registers that are not wanted are known, so that they can fill gaps.
    pub bridge: bool,
    /// The variant, whose forbidden codes fill no gap either.
    pub variant: &'a Variant<'a>,
    /// Working room: one more than the most registers in a burst. Where it is empty, each burst is
    /// simply as long as it may be.
    pub costs: &'a mut [u32],
}

impl Queue<'_> {
    /// Takes the next transaction's registers. `image` is the write image, requests included.
    #[inline(always)]
    pub fn next(&mut self, map: &Map<'_>, protocol: &Protocol, image: &[u8]) -> Option<Run> {
        let fits =
            |first, last| Run { first, last }.bytes(map.writes).len() <= protocol.burst_limit();
        let mut run = Run::single(self.ready(map, 0..0)?);
        while protocol.burst_write.is_some()
            && let Some(next) = self.ready(map, run.indices())
            && !wants_edge(map, image, run.last)
            && self.reaches(map, protocol, run, next)
            && !(run.last + 1..next).any(|gap| forbids(map, self.variant, image, gap))
            && (!self.costs.is_empty() || fits(run.first, next))
        {
            run.last = next;
        }
        if !self.costs.is_empty() && !fits(run.first, run.last) {
            run.last = self.cut(map, protocol, run);
        }
        run.indices().for_each(|i| mark(self.waiting, i, false));
        Some(run)
    }

    /// Whether `index` is still to be sent, once the slots `taken` have been.
    fn waits(&self, index: usize, taken: &Range<usize>) -> bool {
        contains(self.waiting, index) && !taken.contains(&index)
    }

    /// Whether a register that must precede `index` is still to be sent.
    #[inline(always)]
    fn held_back(&self, map: &Map<'_>, index: usize, taken: &Range<usize>) -> bool {
        let mut order = map.order.iter();
        order
            .any(|&(before, after)| usize::from(after) == index && self.waits(before.into(), taken))
    }

    /// The register that is next in order, once the slots `taken` have been sent.
    #[inline(always)]
    fn ready(&self, map: &Map<'_>, taken: Range<usize>) -> Option<usize> {
        for last in [false, true] {
            for (index, slot) in map.writes.iter().enumerate() {
                if slot.is(flag::LAST) == last
                    && self.waits(index, &taken)
                    && !self.held_back(map, index, &taken)
                {
                    return Some(index);
                }
            }
        }
        None
    }

    /// Whether it is allowed, and fewer bytes, to extend `run` to the slot `next`.
    fn reaches(&self, map: &Map<'_>, protocol: &Protocol, run: Run, next: usize) -> bool {
        let slots = map.writes;
        let (Some(from), Some(to)) = (slots.get(run.last), slots.get(next)) else {
            return false;
        };
        let taken = run.indices();
        let gone = |index: usize| contains(self.wanted, index) && !self.waits(index, &taken);
        let fills_gap = |index: usize| {
            let in_order = |last: bool| (from.is(flag::LAST)..=to.is(flag::LAST)).contains(&last);
            let overtaken =
                |&(before, after): &(u16, u16)| usize::from(before) == index && gone(after.into());
            self.bridge
                && slots
                    .get(index)
                    .is_some_and(|slot| !slot.is(flag::NO_BRIDGE) && in_order(slot.is(flag::LAST)))
                && !self.waits(index, &taken)
                && !self.held_back(map, index, &taken)
                && !map.order.iter().any(overtaken)
        };
        next > run.last
            && to.bytes().start.saturating_sub(from.bytes().end) < overhead(map, protocol)
            && (run.last..next).all(|index| flows_on(map, slots, index, protocol.burst_write))
            && (run.last + 1..next).all(fills_gap)
    }

    /// The last slot of the first burst, when `chain` is too long for one.
    ///
    /// Taking the longest burst can cost a byte, since a cut is cheaper at a gap than between
    /// neighbours. So this works back from the end, keeping for each slot the least cost of
    /// everything from there on: the added bytes in the high bits, the resent ones in the low.
    fn cut(&mut self, map: &Map<'_>, protocol: &Protocol, chain: Run) -> usize {
        const ADDED: u32 = 1 << 14;
        let room = self.costs.len();
        let (mut least, mut best_last) = (0, chain.first);
        for first in chain.indices().rev() {
            if contains(self.waiting, first) {
                let mut cost = ADDED * overhead(map, protocol) as u32;
                least = u32::MAX;
                for last in first..=chain.last {
                    let length = Run { first, last }.bytes(map.writes).len();
                    if last > first && length > protocol.burst_limit() {
                        break;
                    }
                    if !contains(self.waiting, last) {
                        let resent = Run::single(last).bytes(map.writes).len() as u32;
                        cost = cost.saturating_add(resent * (ADDED + 1));
                        continue;
                    }
                    let rest = (last + 1).checked_rem(room).filter(|_| last < chain.last);
                    let rest = rest.and_then(|at| self.costs.get(at)).copied();
                    let total = cost.saturating_add(rest.unwrap_or(0));
                    if total <= least {
                        (least, best_last) = (total, last);
                    }
                }
            }
            if let Some(entry) = first
                .checked_rem(room)
                .and_then(|at| self.costs.get_mut(at))
            {
                *entry = least;
            }
        }
        best_last
    }
}

/// The bytes that a transaction costs beyond its data.
fn overhead(map: &Map<'_>, protocol: &Protocol) -> usize {
    usize::from(protocol.preamble) + usize::from(map.address_bytes)
}

/// Whether a rising edge is asked of the slot `index`. Its second write must come before any later
/// register, so a burst ends there.
fn wants_edge(map: &Map<'_>, image: &[u8], index: usize) -> bool {
    map.requests.iter().any(|request| {
        usize::from(request.slot) == index
            && request.effect == Effect::RisingEdge
            && asked(request, image, 0) != 0
    })
}

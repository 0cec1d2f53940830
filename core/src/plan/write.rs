//! Ordering writes and merging them into bursts.
//!
//! The order is fixed: pending registers go by address, each held back until those that must
//! precede it have gone. Among the ways to cut that sequence into transactions, the plan has the
//! fewest bytes on the wire; among those, the fewest resent bytes; and among those, the longest
//! first burst.

use core::mem;
use core::ops::Range;

use super::{Bus, Run, flows_on};
use crate::bits::{contains, copy, mark};
use crate::image::{asked, asked_reset};
use crate::limits::forbids;
use crate::map::{Effect, Map, Resets, Side, Variant, flag};

/// The state of one flush. The sets have a bit per slot of the write image.
pub struct Queue<'a> {
    /// The registers that are to be sent. Each stays here until it is [confirmed](Self::confirm).
    pending: &'a mut [u8],
    /// Until the resets have gone, the registers that follow one. Then, those that were pending.
    wanted: &'a mut [u8],
    past_resets: bool,
    /// What the latest transaction resets.
    pub resets: Resets,
    fillers: Option<&'a Variant<'a>>,
    costs: &'a mut [u32],
}

/// The next register to go out alone while a reset is asked for, with what it resets. That is the
/// trigger's own, once no pending register must precede it.
fn toward_reset(map: &Map<'_>, image: &[u8], pending: &[u8]) -> Option<(usize, Resets)> {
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

impl<'a> Queue<'a> {
    /// Plans the flush of the `pending` registers. After a reset, those of `again` are sent too.
    ///
    /// `fillers` is the chip's variant if the other registers are known, so that they can fill gaps.
    /// `costs` is working room, for one more than the most registers in a burst. Where it is empty,
    /// each burst is simply as long as it may be.
    #[inline(always)]
    pub fn new(
        pending: &'a mut [u8],
        again: &'a mut [u8],
        fillers: Option<&'a Variant<'a>>,
        costs: &'a mut [u32],
    ) -> Self {
        Self {
            pending,
            wanted: again,
            past_resets: false,
            resets: Resets::Nothing,
            fillers,
            costs,
        }
    }

    /// The next transaction's registers. `image` is the write image, requests included.
    #[inline]
    pub fn next(&mut self, map: &Map<'_>, bus: Bus<'_>, image: &[u8]) -> Option<Run> {
        let (protocol, framing) = bus;
        self.resets = Resets::Nothing;
        if let Some((index, resets)) = toward_reset(map, image, self.pending) {
            self.resets = resets;
            for (pending, again) in self.pending.iter_mut().zip(&*self.wanted) {
                *pending |= if resets == Resets::Nothing { 0 } else { *again };
            }
            return Some(Run::single(index));
        }
        if !map.order.is_empty() && !mem::replace(&mut self.past_resets, true) {
            copy(self.wanted, self.pending);
        }
        let fits =
            |first, last| Run { first, last }.bytes(map.writes).len() <= protocol.burst_limit();
        let mut run = Run::single(self.ready(map, 0..0)?);
        while protocol.burst_write.is_some()
            && let Some(next) = self.ready(map, run.indices())
            && !ends_burst(map, image, run.last)
            && self.reaches(map, bus, image, run, next)
            && (!self.costs.is_empty() || fits(run.first, next))
        {
            run.last = next;
        }
        // Where a frame's cost is no plain sum, a chain may be cheaper in parts even if it fits.
        if !self.costs.is_empty() && (framing.is_some() || !fits(run.first, run.last)) {
            run.last = self.cut(map, bus, run);
        }
        // If the burst fails, a register that fills a gap in it may be damaged too.
        (run.first..run.last).for_each(|index| mark(self.pending, index, true));
        Some(run)
    }

    /// Takes note that the chip has acknowledged `run`.
    #[inline(always)]
    pub fn confirm(&mut self, run: Run) {
        let stays = self.resets == Resets::All;
        run.indices().for_each(|i| mark(self.pending, i, stays));
    }

    /// Whether `index` is still to be sent, once the slots `taken` have been.
    fn waits(&self, index: usize, taken: &Range<usize>) -> bool {
        contains(self.pending, index) && !taken.contains(&index)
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
        let mut late = None;
        for (index, slot) in map.writes.iter().enumerate() {
            if self.waits(index, &taken) && !self.held_back(map, index, &taken) {
                if !slot.is(flag::LAST) {
                    return Some(index);
                }
                late = late.or(Some(index));
            }
        }
        late
    }

    /// Whether it is allowed, and may be fewer bytes, to extend `run` to the slot `next`.
    fn reaches(&self, map: &Map<'_>, bus: Bus<'_>, image: &[u8], run: Run, next: usize) -> bool {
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
            self.fillers
                .is_some_and(|variant| !forbids(map, variant, image, index))
                && slots
                    .get(index)
                    .is_some_and(|slot| !slot.is(flag::NO_BRIDGE) && in_order(slot.is(flag::LAST)))
                && !self.waits(index, &taken)
                && !self.held_back(map, index, &taken)
                && !map.order.iter().any(overtaken)
        };
        // No longer gap can pay for the transaction that it saves.
        let longest_gap = match bus.1 {
            Some(_) => 2 * cost(map, bus, run.first, 1),
            None => cost(map, bus, run.first, 0) - 1,
        };
        next > run.last
            && to.bytes().start.saturating_sub(from.bytes().end) <= longest_gap
            && (run.last..next).all(|index| flows_on(map, bus, Side::Write, index))
            && (run.last + 1..next).all(fills_gap)
    }

    /// The last slot of the first burst, in `chain`.
    ///
    /// Taking the longest burst can cost a byte, since a cut is cheaper at a gap than between
    /// neighbours. So this works back from the end, keeping for each slot the least cost of
    /// everything from there on: all bytes in the high bits, the resent ones in the low.
    fn cut(&mut self, map: &Map<'_>, bus: Bus<'_>, chain: Run) -> usize {
        const BYTE: u32 = 1 << 14;
        let room = self.costs.len();
        let (mut least, mut best_last) = (0, chain.first);
        for first in chain.indices().rev() {
            if contains(self.pending, first) {
                let mut resent = 0;
                least = u32::MAX;
                for last in first..=chain.last {
                    let length = Run { first, last }.bytes(map.writes).len();
                    if last > first && length > bus.0.burst_limit() {
                        break;
                    }
                    if !contains(self.pending, last) {
                        resent += Run::single(last).bytes(map.writes).len() as u32;
                        continue;
                    }
                    let rest = (last + 1).checked_rem(room).filter(|_| last < chain.last);
                    let rest = rest.and_then(|at| self.costs.get(at)).copied();
                    let own = (cost(map, bus, first, length) as u32).saturating_mul(BYTE);
                    let total = own.saturating_add(resent).saturating_add(rest.unwrap_or(0));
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

/// The bytes on the wire of a write of `size` bytes from the slot `first` on.
#[inline(always)]
fn cost(map: &Map<'_>, (protocol, framing): Bus<'_>, first: usize, size: usize) -> usize {
    match framing.zip(map.target(Side::Write, first)) {
        Some((framing, target)) => framing.cost(target.frame, protocol.is_i2c(), size),
        None => protocol.overhead(map) + size,
    }
}

/// Whether the slot `index` is asked for a rising edge or for something that takes time. The second write,
/// or the wait, must come before any later register.
fn ends_burst(map: &Map<'_>, image: &[u8], index: usize) -> bool {
    map.requests.iter().enumerate().any(|(number, request)| {
        let waits = || {
            map.quirks()
                .delays
                .iter()
                .any(|delay| usize::from(delay.0) == number)
        };
        usize::from(request.slot) == index
            && (request.effect == Effect::RisingEdge || waits())
            && asked(request, image, 0) != 0
    })
}

//! What the templates know of latches, keys, waits, views, and reset values that depend on a field.

use std::cmp::Reverse;

use regsmith_core::bits::contains;
use regsmith_core::map::{self, Effect, NOWHERE, Test, View, flag};
use regsmith_core::quirks::touch;
use serde::Serialize;

use super::Header;
use super::checks::{passes, slots_of};
use super::driver::Slots;
use super::expr::{formula, hex};
use super::item::Body;
use super::lookups::Columns;

/// The conditions look at the write image `bytes`.
#[derive(Serialize)]
pub(super) struct Ties {
    /// Whether a flush may send other registers than the pending ones.
    any: bool,
    /// The rows of the columns `leader` and `follower`.
    follows: usize,
    /// The rows of the columns `fed` and `feeder`.
    feeds: usize,
    /// The slot that each key unlocks, its own, and its bytes.
    keys: Vec<(u16, u16, Vec<String>)>,
    /// The longest first.
    delays: Vec<Delay>,
    /// By touch, the condition that the view exists.
    views: Vec<String>,
    /// Each register that is a view: its slot, that condition, and the slots that choose it.
    registers: Vec<(u16, String, Vec<usize>)>,
    reloads: Vec<Reload>,
    /// Whether some read slot may mean another register.
    alternatives: bool,
    /// The page register's write slot, if it has one.
    page_slot: Option<u16>,
}

#[derive(Serialize)]
struct Delay {
    slot: u16,
    offset: u16,
    mask: String,
    edge: bool,
    micros: u32,
}

#[derive(Serialize)]
struct Reload {
    slot: u16,
    touch: usize,
    start: u16,
    /// The slot that a reset must spare for the `cases` to count.
    by: Option<u16>,
    /// Conditions, each with the bytes that are then loaded.
    cases: Vec<(String, Vec<String>)>,
    /// The bytes that any other reset loads.
    usual: Option<Vec<String>>,
}

/// The condition that all `tests` pass in the image `bytes`.
pub(super) fn all_pass(tests: &[Test<'_>]) -> String {
    let passing = |test| passes(test, |offset| format!("bytes[{offset}u]"));
    match &tests.iter().filter_map(passing).collect::<Vec<_>>()[..] {
        [] => "(true)".to_owned(),
        [one] => one.clone(),
        all => format!("({})", all.join(" && ")),
    }
}

fn spelled(bytes: &[u8]) -> Vec<String> {
    bytes.iter().map(|byte| hex((*byte).into(), 8)).collect()
}

fn somewhere(slot: u16) -> Option<u16> {
    (slot != NOWHERE).then_some(slot)
}

impl Header<'_> {
    pub(super) fn ties(&self, slots: &Slots) -> Ties {
        let (map, quirks) = (&self.tables.map, self.tables.map.quirks());
        let delay = |&(request, micros): &(u16, u32)| {
            let request = &map.requests[usize::from(request)];
            Delay {
                slot: request.slot,
                offset: request.piece.offset,
                mask: hex(request.piece.mask().into(), 8),
                edge: request.effect == Effect::RisingEdge,
                micros,
            }
        };
        let mut delays: Vec<Delay> = quirks.delays.iter().map(delay).collect();
        delays.sort_by_key(|delay| Reverse(delay.micros));
        let register = |view: &View<'_>| {
            let choosers = view.when.iter().flat_map(|test| slots_of(test, slots));
            (view.slot, all_pass(view.when), choosers.collect())
        };
        let registers = quirks.views.iter().filter(|view| view.field == 0);
        let registers: Vec<_> = registers.map(register).collect();
        let reload = |(row, touch): (&map::Reload<'_>, usize)| {
            let slot = &map.writes[usize::from(row.slot)];
            let case = |(test, bytes): &(Test<'_>, &[u8])| (all_pass(&[*test]), spelled(bytes));
            Reload {
                slot: row.slot,
                touch,
                start: slot.offset,
                by: somewhere(row.by),
                cases: row.cases.iter().map(case).collect(),
                usual: (!slot.is(flag::NO_RESET)).then(|| spelled(&map.reset[slot.bytes()])),
            }
        };
        let reloads = quirks.reloads.iter().zip(quirks.views.len()..);
        let key = |key: &map::Key<'_>| (key.locked, key.slot, spelled(key.bytes));
        Ties {
            any: quirks.follows.len() + quirks.keys.len() + registers.len() + quirks.reloads.len()
                > 0,
            follows: quirks.follows.len(),
            feeds: self.feeds(slots).len(),
            keys: quirks.keys.iter().map(key).collect(),
            delays,
            views: quirks.views.iter().map(|it| all_pass(it.when)).collect(),
            registers,
            reloads: reloads.map(reload).collect(),
            alternatives: map.reads.iter().any(|it| it.is(flag::ALTERNATIVE)),
            page_slot: somewhere(quirks.page_slot),
        }
    }

    /// Each write slot with a read slot that gives it settings, where either may not exist.
    fn feeds(&self, slots: &Slots) -> Vec<(usize, usize)> {
        let (model, map, mut pairs) = (self.model, &self.tables.map, Vec::new());
        if map.quirks.is_some() {
            for (write, id) in model.write_image.registers.iter().enumerate() {
                let sources = self.sources(slots, write).into_iter();
                let is_view = model[*id].is_alternative();
                let varies = |read: &usize| is_view || map.reads[*read].is(flag::ALTERNATIVE);
                pairs.extend(sources.filter(varies).map(|read| (write, read)));
            }
        }
        pairs
    }

    pub(super) fn tie_columns(&self, columns: &mut Columns<'_>, slots: &Slots) {
        let follows = self.tables.map.quirks().follows.iter();
        let follows = follows.map(|&(first, second)| (usize::from(first), usize::from(second)));
        let (leaders, followers): (Vec<_>, Vec<_>) = follows.unzip();
        columns.always("leader", "By pair: a slot.", &leaders);
        let meaning = "By pair: its latch, or another view at its address.";
        columns.always("follower", meaning, &followers);
        let (fed, feeders): (Vec<_>, Vec<_>) = self.feeds(slots).into_iter().unzip();
        columns.always("fed", "By pair: a write slot.", &fed);
        let meaning = "By pair: a read slot that gives it settings. One of the two is a view.";
        columns.always("feeder", meaning, &feeders);
    }

    /// The number of touches. A touch is a bit of the controls which says that a setter has set a view,
    /// or a register whose reset value depends on a field.
    fn touches(&self) -> usize {
        let quirks = self.tables.map.quirks();
        quirks.views.len() + quirks.reloads.len()
    }

    /// The bytes that they take, with one more bit that means nothing.
    pub(super) fn touch_bytes(&self) -> usize {
        match self.touches() {
            0 => 0,
            touches => touches / 8 + 1,
        }
    }

    /// Leaves the touches in `controls` for the `element` that is set. Each gives the offsets of its
    /// bytes, with its number as a view.
    pub(super) fn touching(
        &self,
        body: &mut Body,
        elements: impl Iterator<Item = Vec<(u16, u32)>>,
    ) {
        let (map, touches) = (&self.tables.map, self.touches());
        if touches == 0 {
            return;
        }
        let of = |bytes: Vec<(u16, u32)>| {
            let mut touched = vec![0; map.quirks().touched()];
            for (offset, view) in bytes {
                touch(map, &mut touched, offset, view);
            }
            Vec::from_iter((0..touches).filter(|row| contains(&touched, 2 * row)))
        };
        let elements: Vec<Vec<usize>> = elements.map(of).collect();
        for nth in 0..elements.iter().map(Vec::len).max().unwrap_or(0) {
            let rows = elements.iter().map(|it| *it.get(nth).unwrap_or(&touches));
            let row = formula(&rows.collect::<Vec<_>>(), "element");
            body.line(format!("{}(controls, {row});", self.private("touch")));
        }
    }
}

//! A procedure's `expect` and `until`, as reads and as demands on their answers.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use regsmith_codegen::emit::prose;
use regsmith_codegen::model::{Action, Device, Pattern, Side, Term};
use regsmith_codegen::tables::pieces;
use regsmith_core::frame::Target;
use regsmith_core::map::{self, ReadStyle, Slot};
use regsmith_core::plan::read;

use super::port::{Place, Port, UnknownPager};

/// Transactions whose answers must meet some demands.
pub struct Check {
    /// The step's name, such as `start, step 3`.
    pub step: String,
    /// What it does, as a sentence.
    pub text: String,
    /// Their places in the plan.
    pub transactions: Range<usize>,
    /// All of these must hold.
    pub demands: Vec<Demand>,
    /// How often the transactions are repeated before the step fails.
    pub retries: u32,
    /// The microseconds before each repeat.
    pub every: u32,
}

/// What one field must hold.
pub struct Demand {
    /// Its name.
    pub name: String,
    /// Its values, as the spec wrote them.
    pub values: Vec<String>,
    /// All matches of one of these lists must hold.
    pub any_of: Vec<Vec<Match>>,
}

/// The claim that some bits of a received byte have a value.
pub struct Match {
    /// The place in the plan of the transaction that receives it.
    pub transaction: usize,
    /// Its place among the bytes that this receives.
    pub byte: usize,
    /// The bits.
    pub mask: u8,
    /// Their value, in place.
    pub value: u8,
}

impl Port<'_> {
    /// Adds the reads and the demands of `action`, for which the runtime has `check`.
    pub(super) fn check(
        &mut self,
        device: &Device,
        action: &Action,
        check: &map::Check<'_>,
    ) -> Result<(), UnknownPager> {
        let (Action::Expect(terms) | Action::Until { terms, .. }) = action else {
            return Ok(());
        };
        let reads = self.reads(check);
        // What is repeated must select its pages itself, unless it stays on one.
        let pages = BTreeSet::from_iter(reads.iter().filter_map(|(target, _)| target.page));
        match pages.len() {
            1 => self.enter(pages.first().copied())?,
            2.. if check.retries > 0 => self.page = None,
            _ => {}
        }
        let first = self.plan.writes.len();
        let mut places = vec![Place::default(); 8 * device.read_image.size];
        for (target, bytes) in reads {
            places[8 * bytes.start..8 * bytes.end]
                .copy_from_slice(&self.read(target, bytes.len())?);
        }
        self.plan.checks.push(Check {
            step: check.name.to_owned(),
            text: prose::action(device, action),
            transactions: first..self.plan.writes.len(),
            demands: terms.iter().map(|it| demand(device, it, &places)).collect(),
            retries: check.retries,
            every: check.every,
        });
        Ok(())
    }

    /// The transfers that read what `check` tests, each with its bytes in the read image.
    fn reads(&self, check: &map::Check<'_>) -> Vec<(Target, Range<usize>)> {
        let (map, protocol) = (&self.map, &self.wire.protocol);
        if protocol.read == ReadStyle::Reply {
            let size = map.reads.iter().map(|slot| slot.bytes().end).max();
            return vec![(Target::START, 0..size.unwrap_or(0))];
        }
        let wanted = |_, slot: &Slot| {
            let mut pieces = check.tests.iter().flat_map(|test| test.pieces);
            pieces.any(|piece| slot.bytes().contains(&piece.offset.into()))
        };
        let (mut reads, mut from) = (Vec::new(), 0);
        while let Some(run) = read::next(map, map.bus(protocol), from, wanted)
            && let Some(target) = run.target(map, Side::Read)
        {
            reads.push((target, run.bytes(map.reads)));
            from = run.last + 1;
        }
        reads
    }
}

/// `places` has an item for each bit of the read image.
fn demand(device: &Device, term: &Term, places: &[Place]) -> Demand {
    let mut bits = Vec::new();
    for piece in pieces(device, &term.slices, Side::Read).iter().rev() {
        let top = 8 * usize::from(piece.offset) + 7;
        bits.extend((0..piece.width).map(|bit| places[top - usize::from(piece.lsb + bit)]));
    }
    let matches = |pattern: &Pattern| {
        let mut bytes = BTreeMap::new();
        let told = bits.iter().enumerate();
        for (bit, &(transaction, byte, mask)) in told.filter(|it| pattern.free >> it.0 & 1 == 0) {
            let own = bytes.entry((transaction, byte)).or_insert(Match {
                transaction,
                byte,
                mask: 0,
                value: 0,
            });
            own.mask |= mask;
            own.value |= mask * (pattern.value >> bit & 1) as u8;
        }
        bytes.into_values().collect()
    };
    Demand {
        name: term.name.clone(),
        values: term.written.clone(),
        any_of: term.codes.0.iter().map(matches).collect(),
    }
}

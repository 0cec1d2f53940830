//! The chip's end of the wire: which step of which frame a transaction is.

use super::{Frame, Framing, Step, Values, Word};
use crate::map::Side;

/// One transaction, as far as the host decides it.
#[derive(Clone, Copy, Debug)]
pub struct Seen<'a> {
    /// The I2C address; `None` on SPI.
    pub chip: Option<u8>,
    /// The bytes that the host sent. On SPI, one for every eight clocks.
    pub sent: &'a [u8],
    /// How many bytes it received. On SPI, any number above 0 says that it listened.
    pub received: usize,
}

/// How well a transaction fits what a chip has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Match {
    /// Nothing has the address or the opcode.
    Nothing,
    /// Something has it, but not with that many bytes.
    Address,
    /// It fits.
    Whole,
}

/// A transaction's place in a frame.
#[derive(Clone, Copy, Debug)]
pub struct Heard<'a> {
    /// The frame's pair in [`Framing::frames`].
    pub index: u16,
    /// Which of the pair it is. A command counts as a write.
    pub side: Side,
    /// The frame.
    pub frame: &'a Frame<'a>,
    /// The step.
    pub step: &'a Step<'a>,
    /// The steps that are still to come.
    pub rest: &'a [Step<'a>],
    /// The data bytes of each line, where the length of this step or of an earlier one shows that.
    pub sizes: [Option<usize>; 2],
    /// What this step and the earlier ones have sent.
    pub values: Values,
    /// Whether it is the first transaction of the frame.
    pub first: bool,
}

impl Heard<'_> {
    /// Whether the bits that were sent are those of `address`.
    pub fn reaches(&self, address: u32) -> bool {
        (address ^ self.values.address) & self.values.known == 0
    }

    /// Whether the host has now sent all of the address and the data.
    pub fn is_told(&self) -> bool {
        let sends_data = self.rest.iter().any(|step| step.carries(Side::Write));
        !sends_data && self.frame.carried(self.side).0 & !self.values.known == 0
    }

    /// Whether no transaction of the frame is still to come.
    pub fn is_last(&self) -> bool {
        self.rest.iter().all(Step::only_waits)
    }

    /// Whether `other` is a step of the same frame.
    pub fn shares_frame(&self, other: &Self) -> bool {
        (self.index, self.side) == (other.index, other.side)
    }

    fn rank(&self, seen: Seen<'_>, fit: impl Fn(&Self) -> Match) -> (Match, bool) {
        (fit(self), self.step.listens() == (seen.received > 0))
    }
}

impl<'a> Framing<'a> {
    /// The step that `seen` is: the next after `earlier`, or the first of any frame. `fit` looks an
    /// address up. Check values are not judged here.
    ///
    /// Where several steps have the same bits, one that reaches something wins; then one that agrees in
    /// whether the host listens; and then the one that goes on from `earlier`.
    pub fn identify(
        &self,
        seen: Seen<'_>,
        earlier: Option<&Heard<'a>>,
        fit: impl Fn(&Heard<'a>) -> Match,
    ) -> Option<Heard<'a>> {
        let onward = earlier.map(|earlier| Heard {
            first: false,
            ..*earlier
        });
        let mut best = None;
        for before in onward.into_iter().chain(self.starts()) {
            self.follow(before, seen, &mut |heard| {
                let rank = heard.rank(seen, &fit);
                if best.is_none_or(|(_, other)| rank > other) {
                    best = Some((heard, rank));
                }
            });
        }
        best.map(|(heard, _)| heard)
    }

    /// Frames may start alike, so that only a later step tells them apart. `steps` are the transactions
    /// of an unfinished frame and then a new one, which [`identify`](Self::identify) took for `found`.
    ///
    /// Gives a frame that starts with all of `steps` if it fits better, or as well as a new start does.
    pub fn reconsider<'s>(
        &self,
        steps: impl Iterator<Item = Seen<'s>> + Clone,
        found: Option<Heard<'a>>,
        fit: impl Fn(&Heard<'a>) -> Match,
    ) -> Option<Heard<'a>> {
        let (seen, mut best) = (steps.clone().last()?, found);
        let rank = |heard: &Heard<'a>| (heard.rank(seen, &fit), !heard.first);
        for start in self.starts() {
            self.trace(start, steps.clone(), &mut |heard| {
                if fit(&heard) > Match::Nothing && best.is_none_or(|it| rank(&heard) > rank(&it)) {
                    best = Some(heard);
                }
            });
        }
        best
    }

    /// `steps` were taken for a frame up to `heard`. If they start another frame as well, the chip cannot
    /// act yet. Gives a frame that goes on from them, and the one that they are if none does.
    pub fn undecided<'s>(
        &self,
        steps: impl Iterator<Item = Seen<'s>> + Clone,
        heard: Heard<'a>,
        fit: impl Fn(&Heard<'a>) -> Match,
    ) -> Option<[Heard<'a>; 2]> {
        let seen = steps.clone().last()?;
        let (mut both, mut has_rival) = ([heard; 2], false);
        // An answer cannot wait.
        let may_wait = |it: &Heard<'a>| !it.step.carries(Side::Read);
        let others = self
            .starts()
            .filter(|it| may_wait(&heard) && !it.shares_frame(&heard));
        for start in others.filter(|it| !heard.is_last() || it.rest.len() > 1) {
            self.trace(start, steps.clone(), &mut |other| {
                let rank = other.rank(seen, &fit);
                if rank.0 == Match::Whole && rank >= heard.rank(seen, &fit) && may_wait(&other) {
                    let [longer, shorter] = &mut both;
                    let place = if other.is_last() { shorter } else { longer };
                    if place.is_last() != other.is_last() {
                        *place = other;
                    }
                    has_rival = true;
                }
            });
        }
        Some(both).filter(|[longer, _]| has_rival && !longer.is_last())
    }

    /// Each frame, before its first step.
    fn starts(&self) -> impl Iterator<Item = Heard<'a>> + use<'a> {
        self.frames.iter().zip(0..).flat_map(|(pair, index)| {
            pair.iter().zip(Side::BOTH).map(move |(frame, side)| Heard {
                index,
                side,
                frame,
                step: &Step::EMPTY,
                rest: frame.steps,
                sizes: frame
                    .command
                    .map_or([None; 2], |sizes| sizes.map(|size| Some(size.into()))),
                values: Values::default(),
                first: true,
            })
        })
    }

    /// Gives `found` each way in which `steps` can be the next ones of `heard`.
    fn trace<'s>(
        &self,
        heard: Heard<'a>,
        mut steps: impl Iterator<Item = Seen<'s>> + Clone,
        found: &mut dyn FnMut(Heard<'a>),
    ) {
        let Some(seen) = steps.next() else {
            return found(heard);
        };
        let ends = steps.clone().next().is_none();
        self.follow(heard, seen, &mut |mut heard| {
            heard.first &= ends;
            self.trace(heard, steps.clone(), found);
        });
    }

    /// Gives `found` each way in which `seen` can be the next step of `heard`. On SPI the other line's
    /// padding may leave several sizes open.
    fn follow(&self, mut heard: Heard<'a>, seen: Seen<'_>, found: &mut dyn FnMut(Heard<'a>)) {
        let mut steps = heard.rest.iter();
        let Some(step) = steps.find(|step| !step.only_waits()) else {
            return;
        };
        (heard.step, heard.rest) = (step, steps.as_slice());
        let elastic = step.line(heard.side).iter().copied().any(Word::is_elastic);
        let open = elastic && heard.sizes == [None; 2];
        for size in 1..=if open {
            seen.sent.len().max(seen.received)
        } else {
            1
        } {
            let mut heard = heard;
            if open {
                heard.sizes = Side::BOTH.map(|side| Some(size * usize::from(side == heard.side)));
            }
            let exchange =
                self.exchange(step, seen.chip, heard.sizes.map(Option::unwrap_or_default));
            let [send, receive] = exchange.lengths();
            let fits = send == seen.sent.len() && (seen.chip.is_none() || receive == seen.received);
            if fits && exchange.read(Side::Write, &mut heard.values, &mut [], seen.sent) {
                found(heard);
            }
        }
    }
}

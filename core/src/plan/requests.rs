//! The transactions that one write of settings takes.

use core::ops::Range;

use super::Run;
use crate::frame::Target;
use crate::image::{asked, drop_requests};
use crate::map::{Effect, Map, Request, Resets, Side};

/// One write of the part of a write image that starts at the offset `start`.
///
/// That is one transaction, unless a rising edge is asked for. Such a bit goes out as 0, and then as 1
/// with its register alone. Afterwards the part has no requests.
pub struct Writes {
    start: u16,
    first: Option<Target>,
    /// The register with the edges, and a bit for each of its edges that is asked for.
    edges: Option<(u16, u64)>,
    /// Whether each of the transactions may change the page: by a reset, or through the page register.
    pub resets: bool,
}

/// The rising edges of the register `slot`.
fn edges<'a>(map: &Map<'a>, slot: u16) -> impl Iterator<Item = (&'a Request, u32)> {
    let own =
        move |request: &&Request| (request.slot, request.effect) == (slot, Effect::RisingEdge);
    map.requests.iter().filter(own).zip(0..)
}

impl Writes {
    /// The microseconds that must pass after each of the two transactions. Ask before [`new`](Self::new).
    pub fn waits(map: &Map<'_>, window: &[u8], start: u16) -> [u32; 2] {
        [false, true].map(|edge| {
            let counts = |number: u16| {
                let request = map.requests.get(usize::from(number));
                request.is_some_and(|it| {
                    (it.effect == Effect::RisingEdge) == edge && asked(it, window, start) != 0
                })
            };
            let delays = map.quirks().delays.iter().filter(|delay| counts(delay.0));
            delays.map(|delay| delay.1).max().unwrap_or(0)
        })
    }

    /// Starts the write of `window` to `target`.
    #[inline]
    pub fn new(map: &Map<'_>, target: Target, window: &mut [u8], start: u16) -> Self {
        let is_asked = |request: &&Request| asked(request, window, start) != 0;
        let requests = || map.requests.iter().filter(is_asked);
        let resets = requests().any(|request| request.resets != Resets::Nothing);
        let pager = map
            .quirks
            .and_then(|it| map.writes.get(usize::from(it.page_slot)));
        let resets = resets
            || pager.is_some_and(|it| usize::from(it.offset.wrapping_sub(start)) < window.len());
        let edge = requests().find(|request| request.effect == Effect::RisingEdge);
        let edges = edge.map(|edge| {
            let asked = edges(map, edge.slot).filter(|(request, _)| is_asked(request));
            (
                edge.slot,
                asked.fold(0, |set, (_, n)| set | 1u64.wrapping_shl(n)),
            )
        });
        drop_requests(map, window, start, |r| r.effect == Effect::RisingEdge);
        Self {
            start,
            first: Some(target),
            edges,
            resets,
        }
    }

    /// The next transaction, with its bytes in `window`. Call this once the one before has ended well.
    #[inline]
    pub fn next(&mut self, map: &Map<'_>, window: &mut [u8]) -> Option<(Target, Range<usize>)> {
        if let Some(target) = self.first.take() {
            return Some((target, 0..window.len()));
        }
        drop_requests(map, window, self.start, |_| true);
        let (slot, asked) = self.edges.take()?;
        for (request, _) in edges(map, slot).filter(|(_, n)| asked.wrapping_shr(*n) & 1 == 1) {
            let mut piece = request.piece;
            piece.offset = piece.offset.wrapping_sub(self.start);
            piece.set(window, 0xFF);
        }
        let (run, start) = (Run::single(slot.into()), usize::from(self.start));
        let bytes = run.bytes(map.writes);
        let bytes = bytes.start.wrapping_sub(start)..bytes.end.wrapping_sub(start);
        Some((run.target(map, Side::Write)?, bytes))
    }
}

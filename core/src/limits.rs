//! Checking settings against codes, rules and variants.
//!
//! These functions are inlined into one function per chip, where the tables are constants. A chip
//! with few limits then pays for little more than their comparisons.

use crate::bits::{self, Piece};
use crate::map::{Codes, Map, Rule, Test, Variant, View};

/// Why settings may not be sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breach<'a> {
    /// The field of this name holds this code, which is unlisted or out of range.
    Code(&'a str, u64),
    /// The rule of this name is broken.
    Rule(&'a str),
    /// The field of this name holds this code, which the variant does not take.
    Variant(&'a str, u64),
    /// The view of this name was set, and does not exist.
    View(&'a str),
}

impl Codes {
    /// Whether `code` is among them.
    #[inline]
    pub const fn contains(&self, code: u64) -> bool {
        self.low <= code & self.mask && code & self.mask <= self.high
    }
}

impl<'a> Test<'a> {
    /// The field's code in the part of an image that starts at `start`, if that holds all of it.
    #[inline(always)]
    fn code(&self, window: &[u8], start: u16) -> Option<u64> {
        let mut code = 0u64;
        for piece in self.pieces {
            let byte = window.get(usize::from(piece.offset.checked_sub(start)?))?;
            code = code.wrapping_shl(piece.width.into()) | u64::from(piece.of(*byte));
        }
        Some(code)
    }

    #[inline(always)]
    fn admits(&self, code: u64) -> bool {
        self.codes.iter().any(|codes| codes.contains(code))
    }

    /// The field's name and code, if the part of an image that starts at `start` holds the field and it fails.
    #[inline(always)]
    pub fn failure(&self, window: &[u8], start: u16) -> Option<(&'a str, u64)> {
        let code = self.code(window, start)?;
        (!self.admits(code)).then_some((self.field, code))
    }

    /// Whether such a part holds the field, and it passes.
    #[inline(always)]
    pub fn passes(&self, window: &[u8], start: u16) -> bool {
        self.code(window, start)
            .is_some_and(|code| self.admits(code))
    }

    /// Whether the field has bits in a pending register.
    #[inline(always)]
    pub(crate) fn is_pending(&self, map: &Map<'_>, pending: &[u8]) -> bool {
        // With `any`, the optimiser keeps a closure that links all of the map.
        let mut found = false;
        for piece in self.pieces {
            found |= bits::contains(pending, map.slot_at(piece.offset.into()));
        }
        found
    }
}

impl Rule<'_> {
    /// Whether the part of an image that starts at `start` is enough to show the rule broken.
    pub fn is_broken(&self, window: &[u8], start: u16) -> bool {
        let met = |test: &Test<'_>| test.passes(window, start);
        let failed = |test: &Test<'_>| test.failure(window, start).is_some();
        self.when.iter().all(met) && self.require.iter().any(failed)
    }
}

/// Checks the part of a write image that starts at `start` against all codes and rules.
///
/// With `pending`, a field's code counts only if one of its registers is in that set: an unlisted
/// code that was read from the chip is let be until it would be written back.
#[inline(always)]
pub fn check<'a>(
    map: &Map<'a>,
    variant: &Variant<'a>,
    (window, start): (&[u8], u16),
    pending: Option<&[u8]>,
) -> Result<(), Breach<'a>> {
    if let Some((field, code)) = first_failure(map, map.limits, (window, start), pending) {
        return Err(Breach::Code(field, code));
    }
    for view in map.quirks().views {
        if view.exists(window, start)
            && let Some((field, code)) = first_failure(map, view.limits, (window, start), pending)
        {
            return Err(Breach::Code(field, code));
        }
    }
    if let Some((field, code)) = first_failure(map, variant.limits, (window, start), pending) {
        return Err(Breach::Variant(field, code));
    }
    match map.rules.iter().find(|rule| rule.is_broken(window, start)) {
        Some(rule) => Err(Breach::Rule(rule.name)),
        None => Ok(()),
    }
}

/// Whether the register `index` of a write image holds a code that may not be written.
pub fn forbids(map: &Map<'_>, variant: &Variant<'_>, image: &[u8], index: usize) -> bool {
    let here = |piece: &Piece| map.slot_at(piece.offset.into()) == index;
    let mut tests = map.limits.iter().chain(variant.limits);
    let fails = |test: &Test<'_>| test.pieces.iter().any(here) && test.failure(image, 0).is_some();
    let in_view = |view: &View<'_>| view.exists(image, 0) && view.limits.iter().any(fails);
    tests.any(fails) || map.quirks.is_some_and(|it| it.views.iter().any(in_view))
}

#[inline(always)]
fn first_failure<'a>(
    map: &Map<'_>,
    tests: &[Test<'a>],
    (window, start): (&[u8], u16),
    pending: Option<&[u8]>,
) -> Option<(&'a str, u64)> {
    for test in tests {
        if let Some(error) = test.failure(window, start)
            && pending.is_none_or(|pending| test.is_pending(map, pending))
        {
            return Some(error);
        }
    }
    None
}

//! Checking settings against codes, rules and variants.

use crate::bits::{self, byte};
use crate::error::{CodeError, Refusal};
use crate::map::{Codes, Map, Rule, Test, Variant};

impl Codes {
    /// Whether `code` is among them.
    pub fn contains(&self, code: u64) -> bool {
        (self.low..=self.high).contains(&(code & self.mask))
    }
}

impl Test<'_> {
    /// The field's code in the part of an image that starts at `start`, if that holds all of it.
    fn code(&self, window: &[u8], start: u16) -> Option<u64> {
        self.pieces.iter().try_fold(0u64, |code, piece| {
            let offset = usize::from(piece.offset.checked_sub(start)?);
            let value = (offset < window.len()).then(|| piece.of(byte(window, offset)))?;
            Some(code.wrapping_shl(piece.width.into()) | u64::from(value))
        })
    }

    fn admits(&self, code: u64) -> bool {
        self.codes.iter().any(|codes| codes.contains(code))
    }

    /// The error, if the part of an image that starts at `start` holds the field and it fails.
    pub fn failure(&self, window: &[u8], start: u16) -> Option<CodeError> {
        let code = self.code(window, start)?;
        (!self.admits(code)).then_some(CodeError::new(self.field, code))
    }
}

impl Rule<'_> {
    /// Whether the part of an image that starts at `start` is enough to show the rule broken.
    pub fn is_broken(&self, window: &[u8], start: u16) -> bool {
        let met = |test: &Test<'_>| test.code(window, start).is_some_and(|c| test.admits(c));
        let failed = |test: &Test<'_>| test.failure(window, start).is_some();
        self.when.iter().all(met) && self.require.iter().any(failed)
    }
}

/// Checks the part of a write image that starts at `start`: all rules, and the codes of the
/// fields that `sent` chooses.
pub(crate) fn check(
    map: &Map<'_>,
    variant: &Variant<'_>,
    window: &[u8],
    start: u16,
    sent: impl Fn(&Test<'_>) -> bool,
) -> Result<(), Refusal> {
    let failure = |tests: &[Test<'_>]| {
        let failure = |test: &Test<'_>| test.failure(window, start).filter(|_| sent(test));
        tests.iter().find_map(failure)
    };
    if let Some(error) = failure(map.limits) {
        return Err(Refusal::Code(error));
    }
    if let Some(error) = failure(variant.limits) {
        return Err(Refusal::Variant(error));
    }
    match map.rules.iter().find(|rule| rule.is_broken(window, start)) {
        Some(rule) => Err(Refusal::Rule(rule.name)),
        None => Ok(()),
    }
}

/// Checks a whole write image. An unlisted code that was read from the chip is let be for as long
/// as its register is not pending.
pub(crate) fn check_image(
    map: &Map<'_>,
    variant: &Variant<'_>,
    image: &[u8],
    pending: &[u8],
) -> Result<(), Refusal> {
    check(map, variant, image, 0, |test| {
        let mut slots = map.writes.iter().enumerate();
        slots.any(|(index, slot)| {
            let mut offsets = test.pieces.iter().map(|piece| usize::from(piece.offset));
            bits::contains(pending, index) && offsets.any(|at| slot.bytes().contains(&at))
        })
    })
}

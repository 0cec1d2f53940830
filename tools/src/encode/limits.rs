//! The runtime's check of codes and rules, for an image of which only some bits are known.

use regsmith_core::limits::{self, Breach};
use regsmith_core::map::{Map, Quirks, Rule, Test, Variant};

/// Checks the rules, and the codes in the `pending` registers. Tests of bits that are not `known` are left
/// out, and so are the rules and views whose condition has one, so that nothing is judged on those zeros.
/// `fault` words a refusal.
pub(super) fn check<'a>(
    (map, variant): (&Map<'a>, &Variant<'a>),
    (image, known): (&[u8], &[u8]),
    pending: &[u8],
    fault: impl Fn(Breach<'_>) -> String,
) -> crate::Result<()> {
    let is_known = |test: &Test<'_>| {
        let mut pieces = test.pieces.iter();
        pieces.all(|piece| piece.mask() & !known[usize::from(piece.offset)] == 0)
    };
    let known = |tests: &[Test<'a>]| Vec::from_iter(tests.iter().copied().filter(is_known));
    let rules = map.rules.iter();
    let rules = rules.filter(|rule| rule.when.iter().all(is_known));
    let demands: Vec<_> = rules.map(|rule| (rule, known(rule.require))).collect();
    let rules = demands.iter();
    let views = map.quirks().views.iter().copied();
    let views = views.filter(|view| view.when.iter().chain(view.limits).all(is_known));
    let quirks = Quirks {
        views: &Vec::from_iter(views),
        ..Quirks::EMPTY
    };
    let map = Map {
        limits: &known(map.limits),
        rules: &Vec::from_iter(rules.map(|(rule, require)| Rule { require, ..**rule })),
        quirks: Some(&quirks),
        ..*map
    };
    let variant = Variant {
        limits: &known(variant.limits),
        ..*variant
    };
    limits::check(&map, &variant, (image, 0), Some(pending)).map_err(fault)
}

//! Forbidden codes, variants and rules, as conditions for the `checks` template.
//!
//! They look at `bytes`, which holds the write image from the offset `start` on: all of it, or the
//! slot `only`. A field that `bytes` does not hold whole passes no test and fails none.

use std::collections::{BTreeMap, BTreeSet};

use regsmith_core::map::{Rule, Test, Variant};
use serde::Serialize;

use super::Header;
use super::driver::Slots;
use super::expr::{Storage, among, hex};

/// The conditions under which settings are refused.
#[derive(Serialize)]
pub(super) struct Checks {
    /// A field that is to be sent holds a forbidden code.
    limits: Vec<String>,
    /// The constant of each variant that narrows or forces fields, with its demands.
    variants: Vec<(String, Demands)>,
    /// The constant of each rule, with the condition that it is broken.
    rules: Vec<(String, String)>,
}

#[derive(Serialize)]
struct Demands {
    limits: Vec<String>,
    /// The offset of a byte, the bits that it keeps, and the forced values of the others.
    forced: Vec<(u16, String, String)>,
}

/// The condition that the field of `test` passes, or `None` if it always does.
pub(super) fn passes(test: &Test<'_>, byte: impl Fn(u16) -> String) -> Option<String> {
    let code = Storage::in_bytes(test.pieces.iter().copied(), byte).load();
    let width = test.pieces.iter().map(|piece| piece.width).sum();
    among(&code, test.codes, width)
}

fn passes_in_window(test: &Test<'_>) -> Option<String> {
    passes(test, |offset| format!("bytes[{offset}u - start]"))
}

pub(super) fn slots_of(test: &Test<'_>, slots: &Slots) -> Vec<usize> {
    let pieces = test.pieces.iter();
    let all: BTreeSet<usize> = pieces
        .map(|piece| slots.of_byte[usize::from(piece.offset)])
        .collect();
    all.into_iter().collect()
}

impl Header<'_> {
    pub(super) fn checks(&self, slots: &Slots) -> Checks {
        let (model, tables) = (self.model, &self.tables);
        let variants = model.variants.iter().zip(&tables.variants);
        let variants = variants.filter(|(_, table)| !table.limits.is_empty());
        let rule = |rule: &Rule<'_>| {
            let name = self.names.listed("Rule", rule.name);
            (name, self.broken(rule, slots))
        };
        let mut limits = self.failures(tables.map.limits, slots);
        for view in tables.map.quirks().views {
            let exists = view
                .when
                .iter()
                .map(|test| self.met(test, slots) + "\n        && ");
            let (exists, failures) = (String::from_iter(exists), self.failures(view.limits, slots));
            limits.extend(failures.iter().map(|failure| [&*exists, failure].concat()));
        }
        Checks {
            limits,
            variants: variants
                .map(|(variant, table)| {
                    let name = self.names.listed("Variant", &variant.name.text);
                    (name, self.demands(table, slots))
                })
                .collect(),
            rules: tables.map.rules.iter().map(rule).collect(),
        }
    }

    fn failures(&self, tests: &[Test<'_>], slots: &Slots) -> Vec<String> {
        let failure = |test: &Test<'_>| {
            let sent = match &slots_of(test, slots)[..] {
                [slot] => format!("{}(only, pending, {slot}u)", self.private("sends")),
                several => {
                    let pending = |slot| format!("regsmith_P_has(pending, {slot}u)");
                    let pending: Vec<String> = several.iter().map(pending).collect();
                    format!("only == REGSMITH_P_NONE && ({})", pending.join(" || "))
                }
            };
            Some(format!("{sent} && !{}", passes_in_window(test)?))
        };
        tests.iter().filter_map(failure).collect()
    }

    fn demands(&self, variant: &Variant<'_>, slots: &Slots) -> Demands {
        let mut bytes = BTreeMap::<u16, (u8, u8)>::new();
        for patch in variant.forced {
            let (mask, value) = bytes.entry(patch.offset).or_default();
            (*mask, *value) = (*mask | patch.mask, *value | patch.value);
        }
        let byte = |bits: u8| hex(bits.into(), 8);
        let forced = |(offset, (mask, value)): (u16, (u8, u8))| (offset, byte(!mask), byte(value));
        Demands {
            limits: self.failures(variant.limits, slots),
            forced: bytes.into_iter().map(forced).collect(),
        }
    }

    /// The condition that `bytes` holds the whole field.
    fn held(&self, test: &Test<'_>, slots: &Slots) -> String {
        match &slots_of(test, slots)[..] {
            [slot] => format!("{}(only, {slot}u)", self.private("holds")),
            _ => "only == REGSMITH_P_NONE".to_owned(),
        }
    }

    /// The same, and that the field passes.
    fn met(&self, test: &Test<'_>, slots: &Slots) -> String {
        match passes_in_window(test) {
            Some(passes) => format!("{} && {passes}", self.held(test, slots)),
            None => self.held(test, slots),
        }
    }

    fn broken(&self, rule: &Rule<'_>, slots: &Slots) -> String {
        let held = |test: &Test<'_>| self.held(test, slots);
        let met = |test: &Test<'_>| self.met(test, slots);
        let failed =
            |test: &Test<'_>| Some(format!("({} && !{})", held(test), passes_in_window(test)?));
        let failures: Vec<String> = rule.require.iter().filter_map(failed).collect();
        if failures.is_empty() {
            return "false".to_owned();
        }
        let mut terms: Vec<String> = rule.when.iter().map(met).collect();
        terms.push(format!("({})", failures.join("\n            || ")));
        terms.join("\n        && ")
    }
}

//! Every rule can apply and be kept, and every variant has settings that keep all rules.
//!
//! The search narrows each field to a set of codes. It tries the first code of every set, and where
//! that breaks a rule, branches on the ways to keep the rule.

use std::collections::{BTreeSet, HashMap};

use crate::diagnostic::{Code, Report};
use crate::model::{CodeSet, Device, FieldId, Rule, Test};

/// The work, in patterns and tests looked at, after which the search gives up and raises no error.
/// The problem is NP-complete, but real chips take a tiny part of this.
const EFFORT: usize = 20_000_000;
/// The depth at which it gives up.
const DEPTH: usize = 200;

pub(super) fn rules_and_variants(device: &Device, report: &mut Report) {
    let mut search = Search {
        device,
        rules: Vec::new(),
        writable: HashMap::new(),
        effort: 0,
        used: BTreeSet::new(),
    };
    for rule in &device.rules {
        if !search.codes_are_writable(
            rule.when.iter().chain(&rule.require),
            Code::UnsatisfiableRule,
            report,
        ) {
            continue;
        }
        // A condition that earlier rules exclude makes this one idle, not impossible.
        let applies = search.can_hold(rule.when.iter());
        if applies && !search.can_hold(rule.when.iter().chain(&rule.require)) {
            let message = format!("nothing can satisfy the rule `{}`", rule.name);
            let found = report.add(Code::UnsatisfiableRule, rule.name.span, message);
            for test in &rule.require {
                let mut same = rule
                    .when
                    .iter()
                    .chain(&rule.require)
                    .filter(|other| other.field == test.field);
                if let Some(other) = same.next().filter(|other| other.span != test.span) {
                    found
                        .also(other.span, "the field has this value")
                        .also(test.span, "and must have this");
                }
            }
            for other in search.culprits() {
                found.also(
                    other.name.span,
                    format!("it conflicts with `{}`", other.name),
                );
            }
            found.help(
                "wherever `when` holds, some settings must meet `require` and all other rules",
            );
            continue;
        }
        search.rules.push(rule);
        if !search.can_hold([].iter()) {
            search.rules.pop();
            let message = format!(
                "no settings satisfy `{}` and the rules before it",
                rule.name
            );
            report.add(Code::UnsatisfiableRule, rule.name.span, message);
        }
    }
    for variant in &device.variants {
        let tests = || variant.fixed.iter().chain(&variant.allow);
        if search.codes_are_writable(tests(), Code::UnsatisfiableVariant, report)
            && !search.can_hold(tests())
        {
            let message = format!("no settings are possible on the variant `{}`", variant.name);
            let found = report.add(Code::UnsatisfiableVariant, variant.name.span, message);
            let rules = search.culprits();
            let in_rules = |test: &Test| {
                let mut theirs = rules
                    .iter()
                    .flat_map(|rule| rule.when.iter().chain(&rule.require));
                theirs.any(|other| other.field == test.field)
            };
            let twice = |test: &Test| tests().filter(|other| other.field == test.field).count() > 1;
            for test in tests()
                .take(100)
                .filter(|test| in_rules(test) || twice(test))
            {
                found.also(test.span, "it demands this");
            }
            for rule in rules {
                found.also(rule.name.span, format!("it cannot keep `{}`", rule.name));
            }
            found.help("loosen `fixed` or `allow`, or the rule");
        }
    }
}

/// The codes that are still possible for the fields that the search has touched.
type Narrowed = HashMap<FieldId, CodeSet>;

struct Search<'a> {
    device: &'a Device,
    /// The rules that are known to be sound.
    rules: Vec<&'a Rule>,
    /// The codes that may be written to each field that a test names.
    writable: Narrowed,
    effort: usize,
    /// The rules that the last search had to branch on.
    used: BTreeSet<usize>,
}

impl<'a> Search<'a> {
    /// Reports each test that only forbidden codes pass, and says whether there is none.
    fn codes_are_writable<'t>(
        &mut self,
        tests: impl Iterator<Item = &'t Test>,
        code: Code,
        report: &mut Report,
    ) -> bool {
        let errors = report.errors();
        for test in tests {
            let field = &self.device[test.field];
            let decl = &self.device[field.decl];
            self.writable
                .entry(test.field)
                .or_insert_with(|| self.device.writable_codes(decl));
            if !self.narrow(&mut Narrowed::new(), test, true) {
                report
                    .add(
                        code,
                        test.span,
                        format!("`{}` can never have this value", field.name),
                    )
                    .also(decl.name.span, "the field forbids it");
            }
        }
        report.errors() == errors
    }

    fn culprits(&self) -> Vec<&'a Rule> {
        self.used
            .iter()
            .take(8)
            .filter_map(|index| self.rules.get(*index).copied())
            .collect()
    }

    /// Whether some settings pass all `tests` and keep the rules.
    fn can_hold<'t>(&mut self, mut tests: impl Iterator<Item = &'t Test>) -> bool {
        let mut narrowed = Narrowed::new();
        self.used.clear();
        tests.all(|test| self.narrow(&mut narrowed, test, true)) && self.solve(&narrowed, 0)
    }

    fn codes<'s>(&'s self, narrowed: &'s Narrowed, field: FieldId) -> &'s CodeSet {
        narrowed
            .get(&field)
            .unwrap_or_else(|| &self.writable[&field])
    }

    /// Keeps the codes for which `test` comes out as `passes`, and says whether any is left.
    fn narrow(&mut self, narrowed: &mut Narrowed, test: &Test, passes: bool) -> bool {
        let mut codes = self.codes(narrowed, test.field).clone();
        if passes {
            if self.spend(codes.0.len() * test.codes.0.len()) {
                return true;
            }
            codes = codes.intersection(&test.codes);
        } else {
            for pattern in &test.codes.0 {
                if self.spend(codes.0.len() * 64) {
                    return true;
                }
                codes = codes.without(*pattern);
            }
        }
        let any = codes.first().is_some();
        narrowed.insert(test.field, codes);
        any
    }

    /// Counts work, and says whether the search must give up.
    fn spend(&mut self, effort: usize) -> bool {
        self.effort = self.effort.saturating_add(effort);
        self.effort > EFFORT
    }

    fn solve(&mut self, narrowed: &Narrowed, depth: usize) -> bool {
        let copied: usize = narrowed.values().map(|codes| 16 + codes.0.len()).sum();
        if self.spend(8 * self.rules.len() + copied) || depth > DEPTH {
            return true;
        }
        let passes = |test: &Test| {
            let code = self.codes(narrowed, test.field).first();
            code.is_some_and(|code| test.codes.contains(code))
        };
        let broken =
            |rule: &&Rule| rule.when.iter().all(passes) && !rule.require.iter().all(passes);
        let Some(index) = self.rules.iter().position(broken) else {
            return true;
        };
        self.used.insert(index);
        let rule = self.rules[index];
        let mut kept = narrowed.clone();
        if rule
            .require
            .iter()
            .all(|test| self.narrow(&mut kept, test, true))
            && self.solve(&kept, depth + 1)
        {
            return true;
        }
        rule.when.iter().any(|test| {
            let mut avoided = narrowed.clone();
            self.narrow(&mut avoided, test, false) && self.solve(&avoided, depth + 1)
        })
    }
}

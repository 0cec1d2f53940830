//! Every rule can apply and be kept, and every variant and every step of a procedure has
//! settings that keep all rules.
//!
//! The search narrows each field to a set of codes. It tries the first code of every set, and where
//! that breaks a rule, branches on the ways to keep the rule.

use std::collections::{BTreeSet, HashMap};

use crate::diagnostic::{Code, Report};
use crate::model::{Action, CodeSet, Device, FieldId, Procedure, Rule, Slice, Test};

/// The work, in patterns and tests looked at, after which the search gives up and raises no error.
/// The problem is NP-complete, but real chips take a tiny part of this.
const EFFORT: usize = 20_000_000;
/// The depth at which it gives up.
const DEPTH: usize = 200;

pub(super) fn rules_variants_and_procedures(device: &Device, report: &mut Report) {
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
    for procedure in &device.procedures {
        search.follow(procedure, report);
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

    /// Reports the first step of `procedure` that is refused whatever the shadow held before the procedure.
    fn follow(&mut self, procedure: &Procedure, report: &mut Report) {
        let (device, mut known) = (self.device, Vec::<Test>::new());
        for (step, number) in procedure.steps.iter().zip(1..) {
            let (terms, sent) = match &step.action {
                Action::Set(terms) => (&terms[..], &[][..]),
                Action::Send(Some(registers)) => (&[][..], &registers[..]),
                _ => continue,
            };
            let mut needed = Vec::from_iter(sent.iter().flat_map(|id| &device[*id].when));
            // A request is idle again after its step, and the chip may change a volatile register.
            known.retain(|test| {
                let field = &device[test.field];
                let set = |slice: &Slice| {
                    let mut slices = terms.iter().flat_map(|term| &term.slices);
                    slices.any(|it| {
                        it.register == slice.register && it.bits.mask() & slice.bits.mask() != 0
                    })
                };
                device[field.decl].effect.is_none()
                    && !field
                        .write
                        .iter()
                        .any(|it| device[it.register].volatile || set(it))
            });
            for term in terms {
                needed.extend(term.slices.iter().flat_map(|it| &device[it.register].when));
                if let Some(field) = term.field {
                    needed.extend(&device[field].when);
                    let (codes, written) = (term.codes.clone(), term.written.clone());
                    known.push(Test {
                        field,
                        codes,
                        written,
                        span: term.span,
                    });
                }
            }
            let tests = || known.iter().chain(needed.iter().copied());
            if self.spend(known.len())
                || !self.codes_are_writable(tests(), Code::BrokenProcedure, report)
            {
                return;
            } else if self.can_hold(tests()) {
                continue;
            }
            let message = format!("step {number} of `{}` is always refused", procedure.name);
            let (found, rules) = (
                report.add(Code::BrokenProcedure, step.span, message),
                self.culprits(),
            );
            let theirs = || {
                rules
                    .iter()
                    .flat_map(|it| it.when.iter().chain(&it.require))
                    .chain(needed.iter().copied())
            };
            for test in known
                .iter()
                .filter(|test| theirs().any(|it| it.field == test.field))
                .take(8)
            {
                found.also(test.span, "the procedure sets this");
            }
            for rule in &rules {
                found.also(rule.name.span, format!("it cannot keep `{}`", rule.name));
            }
            for test in needed.iter().filter(|_| rules.is_empty()).take(8) {
                found.also(test.span, "it writes a view that needs this");
            }
            found.help("change the order of the steps, or set the fields in one step");
            return;
        }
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

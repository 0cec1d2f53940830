//! `rules` and `variants`: what they newly refuse breaks a program that asked for it.

use regsmith_codegen::model::{FieldId, Rule, Test, Variant};
use regsmith_codegen::names::snake;

use super::Class::{Breaking, Harmless, Wire};
use super::meanings::is_within;
use super::pairs::{Pair, Version, pair};
use super::{Differ, PUBLIC, listed, or_none};

/// Tests, with the model whose fields they name.
pub(super) type Tests<'a> = (&'a Version<'a>, &'a [Test]);

/// Whether all settings that pass `given` pass `wanted`, as far as one field at a time shows.
fn implies((ours, given): Tests<'_>, (theirs, wanted): Tests<'_>) -> bool {
    wanted.iter().all(|wanted| {
        given.iter().any(|given| {
            ours.field(given.field) == theirs.field(wanted.field)
                && is_within(&given.codes, &wanted.codes)
        })
    })
}

pub(super) fn is_same(one: Tests<'_>, other: Tests<'_>) -> bool {
    implies(one, other) && implies(other, one)
}

pub(super) fn in_words((version, tests): Tests<'_>) -> String {
    let one = |test: &Test| {
        format!(
            "{}: {}",
            version.model[test.field].name,
            listed(&test.written)
        )
    };
    format!(
        "{{{}}}",
        tests.iter().map(one).collect::<Vec<_>>().join(", ")
    )
}

impl Differ<'_> {
    pub(super) fn rules(&mut self) {
        let versions = [&self.old, &self.new];
        // Unnamed rules are numbered, so one that is inserted renames those after it.
        let content = |v: usize, rule: &Rule| {
            let key = |test: &Test| format!("{:?}", (versions[v].field(test.field), &test.codes));
            let keys = |tests: &[Test]| tests.iter().map(key).collect::<Vec<_>>();
            format!("{:?}", [keys(&rule.when), keys(&rule.require)])
        };
        let lists = self.models().map(|model| &model.rules);
        for pair in pair(lists, &[&content, &|_, rule| snake(&rule.name.text)]) {
            match pair {
                Pair::Both(old, new) => self.rule([old, new]),
                Pair::Added(rule) => {
                    self.about("rule", &rule.name);
                    match self.refuses_more(rule) {
                        true => self.add(Breaking, "added, so writes that break it are refused"),
                        false => self.add(Harmless, "added"),
                    }
                }
                Pair::Removed(rule) => {
                    self.about("rule", &rule.name);
                    self.add(Breaking, "removed, with the constant that names it in C");
                }
            }
        }
    }

    fn rule(&mut self, rules @ [old, new]: [&Rule; 2]) {
        self.about("rule", &new.name);
        self.name(Breaking, &old.name.text, &new.name.text);
        let class = Breaking.when(self.refuses_more(new));
        for (key, before, after) in [
            ("when", &old.when, &new.when),
            ("require", &old.require, &new.require),
        ] {
            let (before, after) = ((&self.old, &before[..]), (&self.new, &after[..]));
            // Where the words are the same, a value's code changed, and that has its own line.
            if !is_same(before, after) && in_words(before) != in_words(after) {
                self.add(
                    class,
                    format!("{key} {} -> {}", in_words(before), in_words(after)),
                );
            }
        }
        self.notes(rules.map(|rule| &rule.notes));
    }

    /// Whether a rule of the new model may refuse what a program for the old one writes.
    fn refuses_more(&self, rule: &Rule) -> bool {
        let (old, new) = (&self.old, &self.new);
        let follows = |earlier: &Rule| {
            implies((new, &rule.when), (old, &earlier.when))
                && implies((old, &earlier.require), (new, &rule.require))
        };
        // Such a program leaves a new field at 0 or at its reset value.
        let stays_false = |test: &Test| {
            let reset = new.model.reset_code(&new.model[test.field]);
            !self.is_known_field(test.field)
                && reset.is_some_and(|code| !test.codes.contains(code) && !test.codes.contains(0))
        };
        !old.model.rules.iter().any(follows) && !rule.when.iter().any(stays_false)
    }

    fn is_known_field(&self, id: FieldId) -> bool {
        self.new.field(id).0 < self.old.model.fields.len()
    }

    pub(super) fn variants(&mut self) {
        let lists = self.models().map(|model| &model.variants);
        for pair in pair(lists, &[&|_, variant: &Variant| snake(&variant.name.text)]) {
            if let Pair::Added(variant) = pair
                && let Some(effect) = self.cost_of(variant)
            {
                self.about("variant", &variant.name);
                self.add(Breaking, format!("added, so {effect}"));
            } else if let Some(both) = self.open("variant", pair, |variant| &variant.name, PUBLIC) {
                self.forced(both);
                self.allowed(both);
                self.notes(both.map(|variant| &variant.notes));
            }
        }
    }

    /// What a new variant takes from programs that do not use it.
    fn cost_of(&self, variant: &Variant) -> Option<String> {
        let [old, new] = self.models();
        if !self.api_is_broken {
            return None;
        }
        if old.variants.is_empty() {
            return Some("opening the chip in C now takes a variant".into());
        }
        let had_setter = |test: &&Test| {
            let before = old.fields.get(self.new.field(test.field).0);
            before.is_some_and(|field| !old.is_forced_somewhere(&old[field.decl]))
        };
        let test = variant.fixed.iter().find(had_setter)?;
        let field = &new[test.field].name;
        Some(format!("code for any variant can no longer set `{field}`"))
    }

    /// Each field that one of `lists` tests, by name, with its test in each.
    fn by_field<'t>(&self, lists: [&'t [Test]; 2]) -> Vec<(String, [Option<&'t Test>; 2])> {
        let versions = [&self.old, &self.new];
        let name = |v: usize, test: &Test| versions[v].model[test.field].name.clone();
        let identity = |v: usize, test: &Test| versions[v].field(test.field).0.to_string();
        let sides = |pair| match pair {
            Pair::Removed(old) => (name(0, old), [Some(old), None]),
            Pair::Added(new) => (name(1, new), [None, Some(new)]),
            Pair::Both(old, new) => (name(1, new), [Some(old), Some(new)]),
        };
        pair(lists, &[&identity]).into_iter().map(sides).collect()
    }

    fn forced(&mut self, variants: [&Variant; 2]) {
        for (field, tests) in self.by_field(variants.map(|variant| &*variant.fixed)) {
            let known = tests[1].is_none_or(|test| self.is_known_field(test.field));
            let codes = tests.map(|test| or_none(test.and_then(|test| test.codes.first())));
            // A forced code is laid over whatever image the program starts from.
            self.compare(Wire.when(known), &format!("fixed `{field}`"), codes);
        }
    }

    fn allowed(&mut self, variants: [&Variant; 2]) {
        for (field, tests) in self.by_field(variants.map(|variant| &*variant.allow)) {
            let narrowed = match tests {
                [Some(old), Some(new)] if !is_within(&old.codes, &new.codes) => true,
                [Some(old), Some(new)] if is_within(&new.codes, &old.codes) => continue,
                [None, Some(new)] => self.is_known_field(new.field),
                _ => false,
            };
            let text =
                |test: Option<&Test>| test.map_or("any".into(), |test| listed(&test.written));
            self.compare(
                Breaking.when(narrowed),
                &format!("allow `{field}`"),
                tests.map(text),
            );
        }
    }
}

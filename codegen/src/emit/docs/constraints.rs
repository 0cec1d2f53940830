//! The rules, and the matrix of variants.

use std::collections::BTreeMap;

use serde::Serialize;

use super::writer::{Prose, Writer};
use super::{identifiers, text};
use crate::model::{FieldId, Test};

#[derive(Serialize)]
pub(super) struct Rule {
    anchor: String,
    name: String,
    prose: Prose,
    when: String,
    require: String,
}

#[derive(Serialize)]
pub(super) struct Variants {
    members: Vec<Variant>,
    /// A link to each field that some variant restricts, with a cell for every variant.
    matrix: Vec<(String, Vec<String>)>,
}

#[derive(Serialize)]
struct Variant {
    name: String,
    description: String,
    identifiers: String,
}

/// The anchor of the rule with this index.
pub(super) fn rule_anchor(index: usize) -> String {
    format!("rule.{}", index + 1)
}

impl Writer<'_> {
    pub(super) fn rules(&mut self) -> Vec<Rule> {
        let mut rules = Vec::new();
        for (index, rule) in self.device.rules.iter().enumerate() {
            let anchor = rule_anchor(index);
            rules.push(Rule {
                name: text::markdown(&rule.name.text),
                prose: self.prose(&rule.notes, || text::link(&rule.name.text, &anchor)),
                when: self.claims(&rule.when, "is"),
                require: self.claims(&rule.require, "must be"),
                anchor,
            });
        }
        rules
    }

    fn claims(&self, tests: &[Test], verb: &str) -> String {
        let claim =
            |test: &Test| format!("{} {verb} {}", self.field_link(test.field), options(test));
        tests.iter().map(claim).collect::<Vec<_>>().join(", and ")
    }

    pub(super) fn variants(&mut self) -> Variants {
        let device = self.device;
        let (mut members, mut cells) = (Vec::new(), BTreeMap::<FieldId, Vec<String>>::new());
        for (index, variant) in device.variants.iter().enumerate() {
            let name = &variant.name.text;
            let prose = self.prose(&variant.notes, || text::link(name, "section.variants"));
            members.push(Variant {
                name: text::markdown(name),
                description: prose.inline(),
                identifiers: identifiers::variant(device, variant),
            });
            let forced = variant
                .fixed
                .iter()
                .map(|test| (test, format!("= {}", options(test))));
            let narrowed = variant.allow.iter().map(|test| (test, self.narrowed(test)));
            for (test, cell) in narrowed.chain(forced) {
                let free = || vec!["·".to_owned(); device.variants.len()];
                cells.entry(test.field).or_insert_with(free)[index] = cell;
            }
        }
        let matrix = cells
            .into_iter()
            .map(|(id, row)| (self.field_link(id), row));
        Variants {
            members,
            matrix: matrix.collect(),
        }
    }

    /// The values that pass a test, or those that do not if they are fewer.
    fn narrowed(&self, test: &Test) -> String {
        let values = self.device[self.device[test.field].decl].values;
        let values = values.iter().flat_map(|id| &self.device[*id].values);
        let missing = values.filter(|value| !test.codes.contains(value.code));
        let missing: Vec<String> = missing.map(|value| text::code(&value.name.text)).collect();
        match (1..test.written.len()).contains(&missing.len()) {
            true => format!("not {}", text::series(&missing, "or")),
            false => options(test),
        }
    }
}

fn options(test: &Test) -> String {
    let options: Vec<String> = test.written.iter().map(|value| text::code(value)).collect();
    text::series(&options, "or")
}

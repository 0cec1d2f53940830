//! `procedures`.

use std::collections::BTreeSet;

use regsmith_codegen::emit::prose;
use regsmith_codegen::model::{Action, Procedure, Term};
use regsmith_codegen::names::snake;

use super::Class::Wire;
use super::pairs::{Version, pair};
use super::{Differ, PUBLIC};

/// What a step does, in terms that neither a new name nor another spelling changes.
fn content(version: &Version<'_>, action: &Action) -> String {
    let terms = |terms: &[Term]| {
        let term = |it: &Term| {
            let codes = BTreeSet::from_iter(it.codes.0.iter().map(|it| (it.value, it.free)));
            (version.bits(&it.slices), codes)
        };
        BTreeSet::from_iter(terms.iter().map(term))
    };
    match action {
        Action::Set(set) => format!("set {:?}", terms(set)),
        Action::Send(None) => "send all".to_owned(),
        Action::Send(Some(ids)) => {
            format!(
                "send {:?}",
                BTreeSet::from_iter(ids.iter().map(|id| version.register(*id)))
            )
        }
        Action::Wait(micros) => format!("wait {micros}"),
        Action::Expect(expected) => format!("expect {:?}", terms(expected)),
        Action::Until {
            terms: awaited,
            timeout,
            every,
        } => format!("until {:?} {timeout} {every}", terms(awaited)),
        Action::Command { index, input, .. } => {
            format!(
                "command {} {input:?}",
                version.model.commands[*index].opcode
            )
        }
    }
}

impl Differ<'_> {
    pub(super) fn procedures(&mut self) {
        let (models, versions) = (self.models(), [&self.old, &self.new]);
        let steps = |v: usize, procedure: &Procedure| {
            Vec::from_iter(
                procedure
                    .steps
                    .iter()
                    .map(|it| content(versions[v], &it.action)),
            )
        };
        let pairs = pair(
            models.map(|model| &model.procedures),
            &[&|_, it: &Procedure| snake(&it.name.text), &|v, it| {
                steps(v, it).join("; ")
            }],
        );
        for pair in pairs {
            let Some(both @ [old, new]) = self.open("procedure", pair, |it| &it.name, PUBLIC)
            else {
                continue;
            };
            self.notes(both.map(|it| &it.notes));
            self.compare(Wire, "steps", both.map(|it| it.steps.len()));
            for ((before, after), number) in old.steps.iter().zip(&new.steps).zip(1..) {
                self.about("procedure", format!("{}, step {number}", new.name));
                let (was, is) = (
                    prose::action(models[0], &before.action),
                    prose::action(models[1], &after.action),
                );
                // Where the words are the same, a field or a code changed, and that has its own line.
                if content(&self.old, &before.action) == content(&self.new, &after.action)
                    || was == is
                {
                    self.notes([&before.notes, &after.notes]);
                } else {
                    self.add(Wire, format!("\"{was}\" -> \"{is}\""));
                    // A step that comes or goes moves all behind it.
                    if old.steps.len() != new.steps.len() {
                        break;
                    }
                }
            }
        }
    }
}

//! The procedures, each as a numbered list.

use serde::Serialize;

use super::writer::{Prose, Writer};
use super::{identifiers, text};
use crate::emit::prose;
use crate::names;

#[derive(Serialize)]
pub(super) struct Procedure {
    anchor: String,
    name: String,
    prose: Prose,
    steps: Vec<String>,
    identifiers: String,
}

impl Writer<'_> {
    pub(super) fn procedures(&mut self) -> Vec<Procedure> {
        let (device, mut procedures) = (self.device, Vec::new());
        for procedure in &device.procedures {
            let name = &procedure.name.text;
            let anchor = format!("procedure.{}", names::snake(name));
            let subject = text::link(name, &anchor);
            let prose = self.prose(&procedure.notes, || subject.clone());
            let steps = procedure.steps.iter().zip(1..).map(|(step, number)| {
                let notes = self.prose(&step.notes, || format!("{subject}, step {number}"));
                let action = text::markdown(&prose::action(device, &step.action));
                format!("{action} {}", notes.inline())
            });
            procedures.push(Procedure {
                steps: steps.collect(),
                identifiers: identifiers::procedure(self.outline, procedure),
                name: text::markdown(name),
                anchor,
                prose,
            });
        }
        procedures
    }
}

//! Procedures.

use regsmith_codegen::model::{Action, Instruction, Model, Procedure, Term};
use serde_json::{Value, json};

use super::{each, join, notes, patterns, register_names};

pub(super) fn procedure(model: &Model, procedure: &Procedure) -> Value {
    let own =
        json!({"name": procedure.name.text, "steps": each(&procedure.steps, |it| step(model, it))});
    join([own, notes(&procedure.notes)])
}

fn step(model: &Model, step: &Instruction) -> Value {
    let terms = |terms: &[Term]| each(terms, |it| term(model, it));
    let unused = json!({
        "kind": null, "terms": [], "registers": [], "wait_us": null, "timeout_us": null, "command": null, "input": null,
    });
    let own = match &step.action {
        Action::Set(set) => json!({"kind": "set", "terms": terms(set)}),
        Action::Send(ids) => {
            let ids = ids.as_ref().unwrap_or(&model.write_image.registers);
            json!({"kind": "send", "registers": register_names(model, ids)})
        }
        Action::Wait(micros) => json!({"kind": "wait", "wait_us": micros}),
        Action::Expect(expected) => json!({"kind": "expect", "terms": terms(expected)}),
        Action::Until {
            terms: awaited,
            timeout,
            every,
        } => {
            json!({"kind": "until", "terms": terms(awaited), "wait_us": every, "timeout_us": timeout})
        }
        Action::Command { index, input, .. } => {
            let command = &model.commands[*index];
            let input = command.input.map(|it| match &model[it.layout] {
                long if long.is_long() => json!(input.hex(long.width)),
                _ => json!(input.low()),
            });
            json!({"kind": "command", "command": command.name.text, "input": input})
        }
    };
    join([unused, own, notes(&step.notes)])
}

fn term(model: &Model, term: &Term) -> Value {
    let register = term.slices.first().filter(|_| term.field.is_none());
    json!({
        "field": term.field.map(|id| &model[id].name),
        "register": register.map(|slice| &model[slice.register].name),
        "text": term.written,
        "patterns": patterns(&term.codes, term.slices.iter().map(|it| it.bits.width()).sum()),
    })
}

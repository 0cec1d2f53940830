//! Some order of writes keeps every `write_before` and `write_last`.

use std::collections::HashSet;

use crate::diagnostic::{Code, Report};
use crate::model::{Device, FieldId, RegisterId, Resets};

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Never,
    OnPath,
    Done,
}

pub(super) fn has_no_cycle(device: &Device, report: &mut Report) {
    let mut reported = HashSet::new();
    for register in device
        .registers
        .iter()
        .filter(|register| register.write_last)
    {
        let mut later = register.write_before.iter().map(|id| &device[*id]);
        if let Some(other) = later.find(|other| !other.write_last)
            && reported.insert(register.decl)
        {
            let message = format!(
                "`{}` must both precede and follow `{}`",
                register.name, other.name
            );
            report
                .add(Code::OrderCycle, device[register.decl].order_span, message)
                .also(device[register.decl].name.span, "it has `write_last`")
                .help("remove one of the two keys");
        }
    }

    // Depth first, on a stack of its own: a chain may be as long as the chip has registers.
    let mut visits = vec![Visit::Never; device.registers.len()];
    for start in (0..visits.len()).map(RegisterId) {
        let mut path = vec![(start, 0)];
        while let Some((id, step)) = path.pop() {
            if visits[id.0] == Visit::Done {
                continue;
            }
            let Some(&next) = device[id].write_before.get(step) else {
                visits[id.0] = Visit::Done;
                continue;
            };
            visits[id.0] = Visit::OnPath;
            path.push((id, step + 1));
            if visits[next.0] != Visit::OnPath {
                path.push((next, 0));
            } else if reported.insert(device[id].decl) && !report.is_full() {
                let members = path.iter().map(|(id, _)| *id).skip_while(|id| *id != next);
                cycle(device, &members.collect::<Vec<_>>(), report);
            }
        }
    }
}

fn cycle(device: &Device, members: &[RegisterId], report: &mut Report) {
    const SHOWN: usize = 8;
    let [first, ..] = members else { return };
    let span = |id: &RegisterId| device[device[*id].decl].order_span;
    let mut names: Vec<String> = members
        .iter()
        .take(SHOWN)
        .map(|id| format!("`{}`", device[*id].name))
        .collect();
    if members.len() > SHOWN {
        names.push(format!("{} more", members.len() - SHOWN));
    }
    names.push(format!("`{}`", device[*first].name));
    let message = format!("the write order has a cycle: {}", names.join(" before "));
    let found = report.add(Code::OrderCycle, span(first), message);
    for id in members
        .iter()
        .take(SHOWN)
        .filter(|id| span(id) != span(first))
    {
        found.also(span(id), "");
    }
    let tied = |id: &RegisterId| {
        let (register, is_view) = (&device[*id], |id: &FieldId| !device[*id].when.is_empty());
        register.latched_by.is_some()
            || !register.when.is_empty()
            || register.fields.iter().any(is_view)
    };
    if members.iter().any(tied) {
        found.note("a register goes before its latch, and a view after the fields that choose it");
        found.help("remove one `write_before`, `latched_by` or `when`");
    } else {
        found.help("remove one `write_before`");
    }
}

/// A trigger is sent once. If that is before a reset, the registers that follow the reset lack it.
pub(super) fn keys_outlast_resets(device: &Device, report: &mut Report) {
    let resets = |id: &&RegisterId| {
        let mut fields = device[**id].fields.iter();
        fields.any(|field| device[device[*field].decl].resets != Resets::Nothing)
    };
    let is_trigger = |id: &FieldId| device[device[*id].decl].is_trigger();
    let ordered = device
        .registers
        .iter()
        .filter(|it| !it.write_before.is_empty());
    for key in ordered.filter(|it| it.fields.iter().any(is_trigger)) {
        // What a view depends on is no key.
        let is_chosen = |id: &RegisterId| {
            let mut tests = device[*id].when.iter();
            tests.any(|test| key.fields.contains(&test.field))
        };
        let later = || key.write_before.iter().filter(|id| !is_chosen(id));
        if let (Some(reset), Some(other)) = (later().find(resets), later().find(|id| !resets(id))) {
            let (decl, [reset, other]) = (
                &device[key.decl],
                [reset, other].map(|id| &device[*id].name),
            );
            let message = format!(
                "a trigger in `{}` goes out before a reset by `{reset}`, and not again before `{other}`",
                decl.name
            );
            report
                .warn(Code::SpentKey, decl.name.span, decl.order_span, message)
                .help("if it is a key that unlocks both, make it a `fixed` field, which is sent each time");
        }
    }
}

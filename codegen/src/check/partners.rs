//! Keys, latches and views are such that a shadow can keep them.

use std::collections::HashSet;

use crate::diagnostic::{Code, Report};
use crate::model::{Action, Device, FieldDecl, Register, Resets, agree};

pub(super) fn keys_and_latches_can_be_sent(device: &Device, report: &mut Report) {
    let pager = device.page_select.and_then(|id| device[id].write.first());
    let mut is_key = vec![false; device.registers.len()];
    for id in device.registers.iter().flat_map(|it| &it.unlocked_by) {
        is_key[id.0] = true;
    }
    let has = |register: &Register, test: fn(&FieldDecl) -> bool| {
        register
            .fields
            .iter()
            .any(|id| test(&device[device[*id].decl]))
    };
    for decl in &device.register_decls {
        let fault = |register: &Register| {
            let of_key = |key: &Register| {
                Some(if key.masks.settings | key.masks.requests != 0 {
                    "it is sent unasked, so each of its fields must be `fixed`"
                } else if key.masks.fixed == 0 && key.reset.is_none() {
                    "it has no value: give it a `fixed` field"
                } else if key.reset_by.is_some() {
                    "it has one value, so its `reset` cannot depend on a field"
                } else if !key.unlocked_by.is_empty()
                    || key.latched_by.is_some()
                    || !key.when.is_empty()
                {
                    "it has `unlocked_by`, `latched_by` or `when` itself; for several keys, give a list"
                } else if key.page.is_some() && key.page != register.page {
                    "it is on another page"
                } else {
                    return None;
                })
            };
            let keys = register
                .unlocked_by
                .iter()
                .filter_map(|id| Some((*id, "unlock", of_key(&device[*id])?)));
            let latch = register.latched_by.and_then(|id| match () {
                _ if is_key[id.0] => Some((
                    id,
                    "latch",
                    "it is a key, which goes out only before what it unlocks",
                )),
                _ if pager.is_some_and(|it| it.register == id) => {
                    Some((id, "latch", "it selects the page"))
                }
                _ if has(&device[id], |it| it.resets == Resets::Others) => Some((
                    id,
                    "latch",
                    "it is not sent again after its own reset, unless that has `resets: all`",
                )),
                _ if has(register, |it| {
                    it.resets != Resets::Nothing || it.wait.is_some()
                }) =>
                {
                    Some((
                        id,
                        "latch",
                        "a reset or a wait must begin with the write that asks for it",
                    ))
                }
                _ if device[id].reset_by.is_some()
                    || !device[id]
                        .when
                        .iter()
                        .all(|it| register.when.iter().any(|own| own.claims(it))) =>
                {
                    Some((
                        id,
                        "latch",
                        "it may be a register that no flush sends just then",
                    ))
                }
                _ => None,
            });
            keys.chain(latch).next()
        };
        if let Some((id, verb, fault)) = decl.elements.iter().find_map(|id| fault(&device[*id])) {
            let other = &device[device[id].decl].name;
            let message = format!("`{other}` cannot {verb} `{}`: {fault}", decl.name);
            report
                .add(Code::BadKey, decl.order_span, message)
                .also(other.span, "declared here");
        }
    }
    if let Some(slice) = pager {
        is_key[slice.register.0] |= device[slice.register].masks.settings == slice.bits.mask();
    }
    steps_send_no_key(device, &is_key, report);
}

/// Reports each step that is to send a register which a flush never sends.
fn steps_send_no_key(device: &Device, unsent: &[bool], report: &mut Report) {
    for step in device.procedures.iter().flat_map(|it| &it.steps) {
        let registers = match &step.action {
            Action::Set(terms) => terms
                .iter()
                .flat_map(|it| &it.slices)
                .map(|it| it.register)
                .collect(),
            Action::Send(Some(registers)) => registers.clone(),
            _ => continue,
        };
        if let Some(id) = registers.iter().find(|id| unsent[id.0]) {
            let message = format!(
                "`{}` goes out by itself wherever it is needed, and no step can send it",
                device[*id].name
            );
            report
                .add(Code::BadKey, step.span, message)
                .help("leave it out of the step");
        }
    }
}

pub(super) fn views_stand_apart(device: &Device, report: &mut Report) {
    for decl in &device.register_decls {
        let mut registers = decl.elements.iter().map(|id| &device[*id]);
        if let Some(register) = registers.find(|it| it.reset_by.is_some() && !it.when.is_empty()) {
            let message = "a register with `when` cannot have a `reset` that depends on a field";
            report.add(Code::BadView, register.reset_span, message);
        }
    }
    let rules = device
        .rules
        .iter()
        .flat_map(|it| it.when.iter().chain(&it.require));
    let variants = device
        .variants
        .iter()
        .flat_map(|it| it.fixed.iter().chain(&it.allow));
    let views = device
        .registers
        .iter()
        .flat_map(|it| &it.when)
        .chain(device.fields.iter().flat_map(|it| &it.when));
    let tests = rules.chain(variants).chain(views);
    let reloads = device.registers.iter();
    let reloads = reloads.filter_map(|it| Some((it.reset_by.as_ref()?.0, it.reset_span)));
    let mut reported = HashSet::new();
    for (field, span) in tests.map(|it| (it.field, it.span)).chain(reloads) {
        let mut registers = device[field].write.iter().map(|it| &device[it.register]);
        if let Some(register) = registers
            .find(|it| it.reset_by.is_some())
            .filter(|_| reported.insert(span))
        {
            let message = format!(
                "a reset may change `{}` unasked, so nothing can depend on it or limit it",
                device[field].name
            );
            report
                .add(Code::BadView, span, message)
                .also(register.reset_span, "its reset value depends on a field");
        }
    }
    for decl in &device.field_decls {
        let stray =
            decl.elements
                .iter()
                .map(|id| &device[*id])
                .find_map(|field| {
                    let mut read = field
                        .read
                        .iter()
                        .map(|it| &device[it.register])
                        .filter(|it| it.is_alternative());
                    read.find(|read| {
                        field.write.iter().any(|it| {
                            read.overlaps || !agree(&device[it.register].when, &read.when)
                        })
                    })
                });
        if let Some(register) = stray {
            let message = format!(
                "`{}` is read back in `{}`, which may be another register just then",
                decl.name, register.name
            );
            report
                .add(Code::BadView, decl.read_span, message)
                .help("give all the field's registers the same `when`, and none `overlaps`");
        }
    }
}

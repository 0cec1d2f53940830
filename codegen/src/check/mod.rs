//! The checks that take a view of the whole chip, and the only way to a [`Model`].

mod addresses;
mod buses;
mod clearing;
mod collisions;
mod frames;
mod images;
mod masks;
mod order;
mod overlaps;
mod paging;
mod partners;
mod resets;
mod satisfiable;
mod torn;

use crate::diagnostic::Report;
use crate::model::Model;
use crate::read::Draft;

/// Runs every check. Gives the model if the spec has no error, from here or from before.
pub(crate) fn model(mut draft: Draft, report: &mut Report) -> Option<Model> {
    masks::work_out(&mut draft.device);

    overlaps::fields_are_disjoint(&draft.device, report);
    addresses::are_disjoint(&draft, report);
    buses::reach_every_register(&draft, report);
    frames::carry_everything(&draft, report);
    paging::pages_can_be_selected(&draft, report);
    partners::keys_and_latches_can_be_sent(&draft.device, report);
    partners::views_stand_apart(&draft.device, report);
    resets::hold_writable_codes(&draft.device, report);
    order::has_no_cycle(&draft.device, report);
    satisfiable::rules_variants_and_procedures(&draft.device, report);

    // Nothing more would be shown, and a spec may have tens of thousands of faults.
    if report.is_full() {
        return None;
    }

    let mut device = draft.device;
    let (register_decls, registers, fields) = draft.real;
    device.register_decls.truncate(register_decls);
    device.registers.truncate(registers);
    device.fields.truncate(fields);
    for decl in &mut device.field_decls {
        decl.elements.retain(|id| id.0 < fields);
    }
    images::lay_out(&mut device, report);
    collisions::names_are_distinct(&device, report);
    if report.errors() > 0 {
        return None;
    }

    // These only warn. They need a sound device, so that none is the consequence of an error.
    resets::leave_triggers_idle(&device, report);
    paging::other_bits_are_known(&device, &draft.open_resets, report);
    order::keys_outlast_resets(&device, report);
    clearing::changes_clear_nothing(&device, report);
    let model = Model(device);
    torn::changing_fields_are_read_at_once(&model, report);
    Some(model)
}

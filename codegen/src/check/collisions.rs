//! No two names become the same identifier in any output.

use crate::diagnostic::Report;
use crate::model::Device;
use crate::names::{self, Collisions, snake};

pub(super) fn names_are_distinct<'a>(device: &'a Device, report: &'a mut Report) {
    let mut names = Collisions::new(report);
    names::rust::declare(device, &mut names);

    names.scope("the list of registers");
    for register in &device.registers {
        names.declare(snake(&register.name), &device[register.decl].name);
    }
    names.scope("the list of rules");
    for rule in &device.rules {
        names.declare(snake(&rule.name.text), &rule.name);
    }
    names.scope("the list of fields");
    for field in device
        .fields
        .iter()
        .filter(|field| !field.name.contains('.'))
    {
        names.declare(snake(&field.name), &device[field.decl].name);
    }
    names::c::declare(device, &mut names);
}

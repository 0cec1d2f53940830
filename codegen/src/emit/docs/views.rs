//! Fields that share bits, parted into a row for each view.

use super::outline::{Cell, Group, Strip};
use crate::emit::prose;
use crate::model::{Device, Side, Test, agree};

/// The fields that lie side by side in a strip under one condition.
pub(super) struct Layer {
    /// "while mode is lora"; empty if the strip has no other layer.
    pub condition: String,
    /// From the highest bit down.
    pub cells: Vec<Cell>,
}

/// "while mode is lora", or nothing.
pub(super) fn condition(device: &Device, when: &[Test]) -> String {
    match when {
        [] => String::new(),
        _ => format!("while {}", prose::tests(device, when)),
    }
}

/// The layers of one side of a strip; at least one.
pub(super) fn layers(device: &Device, group: &Group<'_>, side: Side, strip: Strip) -> Vec<Layer> {
    let meet = |cell: &Cell, msb, lsb| cell.lsb <= msb && lsb <= cell.msb;
    let mut cells = group.cells(side).to_vec();
    cells.retain(|cell| !strip.rest && meet(cell, strip.bits.msb, strip.bits.lsb));
    for field in group.first.fields.iter().map(|id| &device[*id]) {
        if field.is_second_reading() {
            let (own, others): (Vec<_>, Vec<_>) =
                cells.iter().partition(|it| it.field == field.decl);
            let covers =
                |cell: &&Cell| others.iter().any(|it: &&Cell| meet(it, cell.msb, cell.lsb));
            if own.iter().any(covers) {
                cells.retain(|cell| cell.field != field.decl);
            }
        }
    }
    let implies = |these: &[Test], test: &Test| these.iter().any(|it| it.claims(test));
    // What the register's own condition says is no news in any layer.
    let when = |cell: &Cell| {
        let others = cells.iter().filter(|other| other.field != cell.field);
        let shared = { others }.any(|other| meet(other, cell.msb, cell.lsb));
        let fields = group.first.fields.iter().map(|id| &device[*id]);
        let own = fields.filter(|field| shared && field.decl == cell.field);
        let tests = own.flat_map(|field| &field.when);
        Vec::from_iter(tests.filter(|it| !implies(&group.first.when, it)).cloned())
    };
    let conditions: Vec<Vec<Test>> = cells.iter().map(when).collect();
    let mut views: Vec<&[Test]> = Vec::new();
    for own in conditions.iter().filter(|own| !own.is_empty()) {
        if !views.iter().any(|view| agree(view, own)) {
            views.push(own);
        }
    }
    if views.is_empty() {
        views.push(&[]);
    }
    let layer = |view: &[Test]| {
        let shown = cells.iter().zip(&conditions);
        let shown = shown.filter(|(_, own)| own.iter().all(|test| implies(view, test)));
        Layer {
            condition: condition(device, view),
            cells: shown.map(|(cell, _)| *cell).collect(),
        }
    };
    views.into_iter().map(layer).collect()
}

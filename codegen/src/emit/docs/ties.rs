//! What ties registers and fields to each other, as the calculator takes it. `assets/types.d.ts` describes
//! each part.

use regsmith_core::bits::Piece;
use regsmith_core::image::overlay;
use regsmith_core::map::{Behaviour, Map, NOWHERE, Reload, Test};
use serde_json::{Value, json};

use super::kinds::codes;
use super::{text, views};
use crate::model::{self, Device, FieldId, Side};
use crate::tables;

pub(super) type Pieces = Vec<(u16, u8, u8)>;

pub(super) fn pieces(pieces: &[Piece]) -> Pieces {
    pieces.iter().map(|p| (p.offset, p.msb(), p.lsb)).collect()
}

pub(super) fn test(test: &Test<'_>) -> Value {
    json!({"field": test.field, "pieces": pieces(test.pieces), "codes": codes(test.codes)})
}

/// A field whose value chooses a view or a curve.
pub(super) fn chooser(device: &Device, id: FieldId) -> Value {
    let [written, read] =
        Side::BOTH.map(|side| pieces(&tables::pieces(device, device[id].slices(side), side)));
    json!({"field": device.short_name(id), "pieces": written, "read": read})
}

/// The condition of a view, if there is one.
pub(super) fn view(device: &Device, when: &[model::Test]) -> Option<Value> {
    let test = |test: &model::Test| {
        let (mut row, width) = (
            chooser(device, test.field),
            device[device[test.field].decl].width,
        );
        row["codes"] = codes(&tables::codes(&test.codes, width));
        row
    };
    (!when.is_empty()).then(|| {
        let words = views::condition(device, when);
        json!({"text": text::line(&words), "tests": Value::from_iter(when.iter().map(test))})
    })
}

/// The rows of latches, keys, and reset values that depend on a field.
pub(super) fn rows(map: &Map<'_>, behaviour: &Behaviour<'_>) -> Value {
    let quirks = map.quirks();
    let keys = quirks.keys.iter();
    let keys = keys.map(|key| json!({"locked": key.locked, "slot": key.slot, "bytes": key.bytes}));
    let reload = |row: &Reload<'_>| {
        let cases = row.cases.iter().map(|(when, bytes)| {
            let mut bytes = bytes.to_vec();
            overlay(
                map.fixed,
                &mut bytes,
                map.writes[usize::from(row.slot)].offset,
            );
            json!([test(when), bytes])
        });
        json!({"slot": row.slot, "by": slot(row.by), "cases": Value::from_iter(cases)})
    };
    json!({
        "follows": quirks.follows,
        "latches": behaviour.latches,
        "keys": Value::from_iter(keys),
        "reloads": Value::from_iter(quirks.reloads.iter().map(reload)),
    })
}

pub(super) fn slot(index: u16) -> Option<u16> {
    (index != NOWHERE).then_some(index)
}

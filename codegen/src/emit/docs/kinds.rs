//! The types of fields as the calculator takes them: widths, codes, names and scales.

use std::collections::HashMap;

use regsmith_core::map::Codes;
use serde_json::{Value, json};

use super::text;
use crate::model::{self, CodeSet, Curve, Device, FieldDecl};
use crate::tables;

/// The different types that fields have, and the index among them of each declaration's.
pub(super) fn kinds(device: &Device) -> (Vec<Value>, Vec<usize>) {
    let (mut kinds, mut known) = (Vec::new(), HashMap::new());
    let index = |decl: &'_ FieldDecl| {
        let values = decl.values.iter().flat_map(|id| &device[*id].values);
        let values: Vec<_> = values
            .map(|value| {
                let patterns = value.codes.0.iter().map(|p| (p.value, p.free));
                (&value.name.text, patterns.collect::<Vec<_>>())
            })
            .collect();
        let scale = decl.scale.as_ref().map(|scale| format!("{scale:?}"));
        let key = (
            decl.width,
            decl.signed,
            decl.one_run(),
            decl.fixed,
            values,
            scale,
        );
        *known.entry(key).or_insert_with(|| {
            kinds.push(kind(device, decl));
            kinds.len() - 1
        })
    };
    let indices = device.field_decls.iter().map(index).collect();
    (kinds, indices)
}

fn kind(device: &Device, decl: &FieldDecl) -> Value {
    let set = |set: &CodeSet| codes(&tables::codes(set, decl.width));
    let value = |value: &model::EnumValue| {
        let code = value.code.to_string();
        json!({"name": value.name.text, "code": code, "codes": set(&value.codes)})
    };
    let scale = |scale: &model::Scale| {
        let curve = match scale.first_curve() {
            Curve::Linear {
                step,
                offset,
                min,
                max,
            } => {
                let (min, max) = (min.to_string(), max.to_string());
                json!({"step": step, "offset": offset, "min": min, "max": max})
            }
            Curve::Points(points) => {
                let points = points
                    .iter()
                    .map(|(code, at)| json!([code.to_string(), at]));
                json!({"points": points.collect::<Value>()})
            }
        };
        json!({"unit": text::line(&scale.unit), "approximate": scale.approximate, "curve": curve})
    };
    json!({
        "width": decl.width,
        "signed": decl.signed,
        "fixed": decl.fixed.is_some(),
        "allowed": set(&device.writable_codes(decl)),
        "range": decl.one_run().map(|(low, high)| [low.to_string(), high.to_string()]),
        "values": decl.values.map(|id| device[id].values.iter().map(value).collect::<Value>()),
        "scale": decl.scale.as_ref().map(scale),
    })
}

pub(super) fn string_kind(width: u16) -> Value {
    json!({
        "width": width,
        "bytes": true,
        "signed": false,
        "fixed": false,
        "allowed": [["0", "0", "0"]],
        "range": null,
        "values": null,
        "scale": null,
    })
}

pub(super) fn codes(codes: &[Codes]) -> Value {
    let row = |codes: &Codes| json!([codes.mask, codes.low, codes.high].map(|n| n.to_string()));
    codes.iter().map(row).collect()
}

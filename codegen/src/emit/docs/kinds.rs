//! The types of fields as the calculator takes them: widths, codes, names and scales.

use std::collections::HashMap;

use regsmith_core::map::Codes;
use serde_json::{Value, json};

use super::text;
use crate::model::{self, Case, CodeSet, Curve, Device, FieldDecl};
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
        let rest = decl.values.and_then(|id| device[id].rest.as_ref());
        let scale = decl.scale.as_ref().map(|scale| format!("{scale:?}"));
        let meaning = (decl.encoding.map(|it| it as u8), scale);
        let numbers = (decl.width, decl.signed, decl.runs(), decl.fixed);
        let key = (numbers, values, rest.map(|it| &it.name.text), meaning);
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
    let pairs = |pairs: &[(i128, i128)]| {
        Value::from_iter(
            pairs
                .iter()
                .map(|it| json!([it.0.to_string(), it.1.to_string()])),
        )
    };
    let scale = |scale: &model::Scale| {
        let width = scale.by.map_or(1, |by| device[device[by].decl].width);
        let case = |case: &Case<Curve>| {
            let codes = codes(&tables::codes(&case.codes, width));
            json!({"name": text::line(&case.name), "codes": codes, "curve": curve(&case.value)})
        };
        json!({
            "unit": text::line(&scale.unit),
            "approximate": scale.approximate,
            "rounding": format!("{:?}", scale.rounding),
            "gaps": pairs(&scale.gaps),
            "cases": Value::from_iter(scale.curves.iter().map(case)),
        })
    };
    let named = decl.values.map(|id| &device[id]);
    let mut kind = json!({
        "width": decl.width,
        "signed": decl.signed,
        "fixed": decl.fixed.is_some(),
        "allowed": set(&device.writable_codes(decl)),
        "runs": pairs(&decl.runs()),
        "values": named.map(|it| it.values.iter().map(value).collect::<Value>()),
        "scale": decl.scale.as_ref().map(scale),
    });
    if let Some(encoding) = decl.encoding {
        kind["encoding"] = format!("{encoding:?}").into();
    }
    if let Some(named) = named
        && let Some(rest) = &named.rest
        && let Some((code, _)) = named.codes().gaps(decl.width).first()
    {
        kind["rest"] = json!({"name": rest.name.text, "code": code.to_string()});
    }
    kind
}

fn curve(curve: &Curve) -> Value {
    match curve {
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
    }
}

pub(super) fn string_kind(width: u16) -> Value {
    json!({
        "width": width,
        "bytes": true,
        "signed": false,
        "fixed": false,
        "allowed": [["0", "0", "0"]],
        "runs": [],
        "values": null,
        "scale": null,
    })
}

pub(super) fn codes(codes: &[Codes]) -> Value {
    let row = |codes: &Codes| json!([codes.mask, codes.low, codes.high].map(|n| n.to_string()));
    codes.iter().map(row).collect()
}

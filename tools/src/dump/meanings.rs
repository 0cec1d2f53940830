//! What a field's codes mean.

use regsmith_codegen::model::{Curve, EFFECTS, Enum, FieldDecl, Model, Resets, Scale};
use regsmith_codegen::read::keys::{ENCODINGS, ROUNDINGS, keyword};
use serde_json::{Value, json};

use super::{case, each, join, notes, number};

/// What a field is, wherever its bits lie.
pub(super) fn meaning(model: &Model, decl: &FieldDecl) -> Value {
    let named = decl.values.map(|id| &model[id]);
    let run = |(min, max): &(i128, i128)| json!({"min": number(*min), "max": number(*max)});
    let mut own = json!({
        "short_name": decl.name.text,
        "width": decl.width,
        "signed": decl.signed,
        "enum": named.filter(|named| named.shared).map(|named| &named.name.text),
        "values": named.map_or(json!([]), values),
        "range": (!decl.range.is_empty()).then(|| run(&decl.ends())),
        "scale": decl.scale.as_ref().map(|it| scale(model, it)),
        "fixed": decl.fixed,
        "trigger": null,
        "resets": match decl.resets {
            Resets::Nothing => None,
            Resets::Others => Some("others"),
            Resets::All => Some("all"),
        },
        "on_write": null,
        "on_read": decl.clear_on_read.then_some("clear"),
        "wait_us": decl.wait,
        "encoding": decl.encoding.map(|it| keyword(&ENCODINGS, it)),
        "runs": each(&decl.range, run),
        "rest": named.map(rest),
    });
    // The nulls above only fix the order of the keys. Any other key of a side effect follows them.
    for (effect, key, keyword) in EFFECTS {
        let value = &mut own[key];
        if decl.effect == Some(effect) {
            *value = json!(keyword);
        }
    }
    join([own, notes(&decl.notes)])
}

pub(super) fn values(named: &Enum) -> Value {
    each(&named.values, |value| {
        let codes: Vec<u64> = value.codes.codes().collect();
        let own = json!({"name": value.name.text, "code": value.code, "codes": codes, "aliases": each(&value.aliases, |it| json!(it.text))});
        join([own, notes(&value.notes)])
    })
}

pub(super) fn rest(named: &Enum) -> Value {
    json!(
        named
            .rest
            .as_ref()
            .map(|rest| join([json!({"name": rest.name.text}), notes(&rest.notes)]))
    )
}

fn scale(model: &Model, scale: &Scale) -> Value {
    let head = json!({"unit": scale.unit, "approximate": scale.approximate});
    let chosen = scale
        .by
        .into_iter()
        .flat_map(|by| scale.curves.iter().map(move |it| (by, it)));
    let tail = json!({
        "round": keyword(&ROUNDINGS, scale.rounding),
        "by": scale.by.map(|id| &model[id].name),
        "cases": each(chosen, |(by, it)| join([case(model, by, it), curve(Some(&it.value))])),
    });
    join([head, curve(scale.curve(None)), tail])
}

fn curve(curve: Option<&Curve>) -> Value {
    let (step, offset, points) = match curve {
        Some(line @ Curve::Linear { step, offset, .. }) => {
            (Some(step.0 / step.1), Some(offset), line.ends().to_vec())
        }
        Some(Curve::Points(points)) => (None, None, points.clone()),
        None => (None, None, Vec::new()),
    };
    let point = |(code, quantity)| json!({"code": number(code), "quantity": quantity});
    json!({"step": step, "offset": offset, "points": each(points, point)})
}

//! The JSON Schema of specs.
//!
//! It takes whatever the checker takes, and refuses what can be judged from one key alone. An editor
//! types a scalar by its look, which the checker never does, so each form allows every type that
//! its spellings can be taken for.

mod builder;
mod forms;
mod levels;

use serde_json::{Map, Value, json};

use forms::reference;

/// The schema, as a file holds it.
pub fn text() -> String {
    let mut definitions = Map::new();
    for (name, level) in levels::all() {
        definitions.insert(name.into(), level);
    }
    for (name, form) in forms::definitions().into_iter().chain(demands()) {
        definitions.insert(name.into(), form);
    }
    let mut schema = json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "regsmith spec",
        "description": "A chip's registers, in version 1 of the regsmith format.",
        "type": "object",
        "properties": levels::device()["properties"],
        "patternProperties": forms::merge_key(),
        "additionalProperties": false,
        "required": ["regsmith"],
        // A file that extends another gives only what differs.
        "if": {"required": ["extends"]},
        "else": reference("whole_device"),
    });
    schema["definitions"] = definitions.into();
    format!("{schema:#}\n")
}

/// Demands one of `keys` of a mapping, unless `<<` may bring it in. The schemas in `below` apply to
/// the mapping's values.
fn needs(keys: &[&str], below: Value) -> Value {
    let any = |keys: &[&str]| -> Value {
        let each = keys.iter().map(|key| json!({"required": [key]}));
        json!({"anyOf": each.collect::<Value>()})
    };
    let (first, others) = keys.split_at(1);
    json!({
        "properties": below,
        "if": any(&[others, &["<<"]].concat()),
        "else": {"required": first},
    })
}

/// The keys that a file without `extends` must have.
fn demands() -> [(&'static str, Value); 4] {
    let (fields, registers) = (reference("whole_fields"), reference("whole_registers"));
    let values = reference("whole_values");
    let with_fields = json!({"properties": {"fields": fields}});
    let each = |item: Value| json!({"patternProperties": forms::merge_key(), "additionalProperties": item});
    let scale = needs(&["step", "points"], json!({}));
    let field = needs(
        &["bits", "read_bits"],
        json!({"values": values, "scale": scale}),
    );
    let command = json!({"input": with_fields, "output": with_fields});
    let device = json!({
        "bus": {"properties": {"i2c": needs(&["address"], json!({}))}},
        "enums": each(values),
        "layouts": each(with_fields),
        "registers": registers,
        "blocks": each(needs(&["registers"], json!({"registers": registers, "fields": fields}))),
        "fields": fields,
        "rules": {"items": needs(&["require"], json!({}))},
        "commands": each(needs(&["opcode"], command)),
        "buffers": each(needs(&["address"], json!({}))),
    });
    let register = needs(&["address"], json!({"fields": fields}));
    [
        ("whole_device", needs(&["device"], device)),
        ("whole_registers", each(register)),
        ("whole_fields", each(field)),
        ("whole_values", each(needs(&["code"], json!({})))),
    ]
}

//! The JSON Schema of specs.
//!
//! It takes whatever the checker takes, and refuses what can be judged from one key alone. An editor
//! types a scalar by its look, which the checker never does, so each form allows every type that
//! its spellings can be taken for.

mod forms;

use regsmith_codegen::read::keys::{Form, Key, Level};
use serde_json::{Map, Value, json};

use forms::{either, merge_key, reference};

/// The schema, as a file holds it.
pub fn text() -> String {
    let mut definitions = Map::new();
    for level in Level::ALL.iter().filter(|level| **level != Level::Device) {
        definitions.insert(forms::name(level), mapping(*level));
    }
    definitions.extend(forms::definitions());
    for level in Level::ALL {
        definitions.insert(whole_name(*level), whole_level(*level));
    }
    let schema = json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "regsmith spec",
        "description": "A chip's registers, in version 1 of the regsmith format.",
        "type": "object",
        "properties": mapping(Level::Device)["properties"],
        "patternProperties": merge_key(),
        "additionalProperties": false,
        "required": ["regsmith"],
        // A file that extends another gives only what differs.
        "if": {"required": ["extends"]},
        "else": reference(&whole_name(Level::Device)),
        "definitions": definitions,
    });
    format!("{schema:#}\n")
}

/// A mapping that takes only the keys of `level`.
fn mapping(level: Level) -> Value {
    let property = |key: &Key| {
        let mut form = forms::of(key.form, key.name);
        // In this draft, nothing beside a `$ref` counts.
        if form.get("$ref").is_some() {
            form = json!({"allOf": [form]});
        }
        form["description"] = key.meaning.into();
        (key.name, form)
    };
    json!({
        "type": ["object", "null"],
        "properties": level.keys().map(property).collect::<Value>(),
        "patternProperties": merge_key(),
        "additionalProperties": false,
    })
}

fn whole_name(level: Level) -> String {
    format!("whole_{}", forms::name(level))
}

/// The keys that a file without `extends` must have in a mapping of `level`, and below it.
fn whole_level(level: Level) -> Value {
    let below = level.keys();
    let below = below.filter_map(|key| Some((key.name, whole(key.form)?)));
    let mut schema = json!({"properties": below.collect::<Value>()});
    let demand = |key: &Key| {
        // A merge key may bring it in.
        let excuses = key.needed_unless?.iter().chain(&["<<"]);
        let excuses = either(excuses.map(|other| json!({"required": [other]})));
        Some(json!({"if": excuses, "else": {"required": [key.name]}}))
    };
    let demands: Vec<Value> = level.keys().filter_map(demand).collect();
    if !demands.is_empty() {
        schema["allOf"] = demands.into();
    }
    schema
}

/// The same for a value of `form`, if it can hold such mappings.
fn whole(form: Form) -> Option<Value> {
    match form {
        Form::Keys(level) => Some(reference(&whole_name(level))),
        Form::Named(item) => {
            Some(json!({"patternProperties": merge_key(), "additionalProperties": whole(*item)?}))
        }
        Form::List(item) => Some(json!({"items": whole(*item)?})),
        Form::Either(first, _) => whole(*first),
        _ => None,
    }
}

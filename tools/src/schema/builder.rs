//! Putting a level of a spec together, and the keys that several levels share.

use regsmith_codegen::limits;
use serde_json::{Map, Value, json};

use super::forms::{
    either, keyword, list, merge_key, named, number, numbers, one_or_more, reference,
};

/// A mapping that takes only the keys that are added to it.
#[derive(Default)]
pub struct Level(Map<String, Value>);

impl Level {
    pub fn key(mut self, key: &str, mut form: Value, description: &str) -> Self {
        // In this draft, nothing beside a `$ref` counts.
        if form.get("$ref").is_some() {
            form = json!({"allOf": [form]});
        }
        form["description"] = description.into();
        self.0.insert(key.into(), form);
        self
    }

    /// A key whose value has one of the shared forms.
    pub fn of(self, key: &str, form: &str, description: &str) -> Self {
        self.key(key, reference(form), description)
    }

    /// A key whose value maps names to things of one form.
    pub fn named(self, key: &str, form: &str, description: &str) -> Self {
        self.key(key, named(reference(form)), description)
    }

    pub fn finish(self) -> Value {
        json!({
            "type": ["object", "null"],
            "properties": self.0,
            "patternProperties": merge_key(),
            "additionalProperties": false,
        })
    }

    pub fn with_notes(self) -> Value {
        self.of(
            "doc",
            "text",
            "What it is, as plain text. Every output shows it.",
        )
        .of("source", "text", "Where the datasheet has it.")
        .of(
            "uncertain",
            "text",
            "The reason to doubt this reading of the datasheet.",
        )
        .finish()
    }

    pub fn accept(self) -> Self {
        self.key(
            "accept",
            one_or_more(reference("warning")),
            "The code of a warning about this part that is to be left out, or a list of them.",
        )
    }

    pub fn bursts(self) -> Self {
        let span = || either([reference("flag"), reference("range")]);
        self.key(
            "max_clock",
            either([number(1, u32::MAX.into()), reference("frequency")]),
            "The fastest clock, such as `400kHz`. A bare number is in hertz.",
        )
        .key(
            "burst_write",
            span(),
            "Whether one write may cover several addresses, or the range in which it may. \
                 Off unless stated.",
        )
        .key(
            "burst_read",
            span(),
            "Whether one read may cover several addresses, or the range in which it may. \
                 Off unless stated.",
        )
        .key(
            "burst_flag",
            number(0, 0xFFFF),
            "OR-ed into the address of a burst.",
        )
        .key(
            "max_burst",
            number(1, 0xFFFF),
            "The most data bytes in a burst.",
        )
    }

    pub fn page(self) -> Self {
        self.key(
            "page",
            number(0, 0xFF),
            "Its page. Without one, it shows on all.",
        )
    }

    pub fn repeats(self) -> Self {
        let most = limits::REGISTERS as u64;
        self.key(
            "count",
            number(1, most),
            "Repeats it, with elements numbered from 0.",
        )
        .key(
            "index",
            list(reference("text")),
            "Repeats it, with a name for each element in address order.",
        )
        .key(
            "stride",
            number(1, 0xFFFF),
            "The address step between elements.",
        )
    }

    pub fn byte_order(self) -> Self {
        self.key(
            "byte_order",
            keyword(&["big", "little"]),
            "Which byte of a value wider than 8 bits goes first: the most or the least significant.",
        )
    }

    pub fn value(self) -> Self {
        let widths = numbers(&[8, 16, 24, 32, 40, 48, 56, 64]);
        self.key(
            "width",
            widths,
            "Its number of bits, in whole bytes; 8 unless stated.",
        )
        .of(
            "fields",
            "fields",
            "Its fields, by name. A bare `6` or `5:0` gives the bits.",
        )
    }
}

//! The forms that a key's value can have.

use regsmith_codegen::diagnostic::Code;
use serde_json::{Value, json};

/// An unsigned number whose digits may be `x`. A decimal has no leading zero.
const UNSIGNED: &str = "(0|[1-9][0-9_]*|0[xX][0-9a-fA-FxX_]+|[0-9a-fA-FxX_]+[hH]|0[bB][01xX_]+)";

pub fn reference(name: &str) -> Value {
    json!({"$ref": format!("#/definitions/{name}")})
}

/// Allows `<<`, for a validator that leaves merging undone.
pub fn merge_key() -> Value {
    json!({"^<<$": {"type": ["object", "array"]}})
}

/// A mapping from names to `item`. Nothing written counts as no entries.
pub fn named(item: Value) -> Value {
    json!({
        "type": ["object", "null"],
        "patternProperties": merge_key(),
        "additionalProperties": item,
    })
}

pub fn list(item: Value) -> Value {
    json!({"type": "array", "items": item})
}

pub fn either<const N: usize>(forms: [Value; N]) -> Value {
    json!({"anyOf": forms.as_slice()})
}

pub fn one_or_more(item: Value) -> Value {
    either([item.clone(), list(item)])
}

/// A string that is all `pattern`.
fn spelt(pattern: &str, message: &str) -> Value {
    json!({
        "type": "string",
        "pattern": format!("^ *({pattern}) *$"),
        "patternErrorMessage": message,
    })
}

/// A number from `min` to `max`. Spellings such as `1Fh` are text to an editor, and so unbounded.
pub fn number(min: u64, max: u64) -> Value {
    let mut form = spelt(
        &format!("[-+]?{UNSIGNED}"),
        "Write 31, 0x1F, 1Fh or 0b0001_1111.",
    );
    form["type"] = json!(["integer", "string"]);
    form["minimum"] = min.into();
    form["maximum"] = max.into();
    form
}

/// One of `offered`, which an editor completes, or else any spelling of one of `words`.
fn choice(offered: Value, words: &[&str]) -> Value {
    let letter = |c: char| match c {
        '_' => "[-_ /]?".to_owned(),
        _ if c.is_ascii_alphabetic() => format!("[{}{}]", c.to_lowercase(), c.to_uppercase()),
        _ => c.to_string(),
    };
    let spellings = words.iter().map(|word| word.chars().map(letter).collect());
    let pattern = spellings.collect::<Vec<String>>().join("|");
    let message = format!("Write one of {offered}.");
    either([json!({"enum": offered}), spelt(&pattern, &message)])
}

/// One of `words`, in any case and with `-` or a space for `_`.
pub fn keyword(words: &[&str]) -> Value {
    choice(json!(words), words)
}

/// One of `numbers`, quoted or not.
pub fn numbers(numbers: &[u8]) -> Value {
    let text = spelt(UNSIGNED, &format!("Write one of {numbers:?}."));
    either([json!({"enum": numbers}), text])
}

/// The forms that many keys share.
pub fn definitions() -> Vec<(&'static str, Value)> {
    let signed = format!("[-+]?{UNSIGNED}");
    let integer = || json!({"type": "integer"});
    let booleans = ["true", "false", "yes", "no", "on", "off"];
    let accesses = [
        "r_w",
        "read_write",
        "r_o",
        "r",
        "read",
        "read_only",
        "w_o",
        "w",
        "write",
        "write_only",
    ];
    let range = spelt(
        &format!(r"{signed} *\.\.=? *{signed}"),
        "Write a range as 4..59; both ends are included.",
    );
    let slice = spelt(
        &format!(r"\[?(.+\.)? *{signed} *(: *{signed} *)?\]?"),
        "Write 6, 5:0 or register.5:0.",
    );
    let code = spelt(
        UNSIGNED,
        "Write 5, 0b101, a pattern such as 0b11x, or 4..7.",
    );
    let whole = spelt(&signed, "Write 31, 0x1F, 1Fh or 0b0001_1111.");
    let decimal = format!(r"({signed}|[-+]?[0-9_]*\.?[0-9_]*([eE][-+]?[0-9]+)?)");
    // Whether the unit fits is for the checker to say.
    let quantity = spelt(
        &format!(r"{decimal}( */ *{decimal})?|[-+]?\.?[0-9][^,]*"),
        "Write a decimal or a fraction, with or without its unit.",
    );
    let frequency = spelt(
        r"\+?[0-9_.]+([eE][-+]?[0-9]+)? *[kKmMgG]?[hH][zZ]",
        "Write 400kHz, 3.4 MHz or 400000.",
    );
    let acceptable = Code::ALL.iter().filter(|code| code.owner().is_some());
    let warnings: Vec<&str> = acceptable.map(|code| code.id()).collect();
    vec![
        ("flag", choice(json!([true, false]), &booleans)),
        ("access", choice(json!(["rw", "ro", "wo"]), &accesses)),
        (
            "text",
            json!({"type": ["string", "number", "boolean", "null"]}),
        ),
        ("integer", either([integer(), whole])),
        ("quantity", either([json!({"type": "number"}), quantity])),
        ("frequency", frequency),
        ("warning", keyword(&warnings)),
        ("range", range),
        // YAML 1.1 reads `5:0` as the number 300, so bit numbers have no upper bound here.
        ("bits", one_or_more(either([integer(), slice]))),
        (
            "codes",
            one_or_more(either([integer(), code, reference("range")])),
        ),
    ]
}

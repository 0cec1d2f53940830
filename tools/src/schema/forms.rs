//! The forms that a key's value can have.

use std::fmt::Debug;

use regsmith_codegen::diagnostic::Code;
use regsmith_codegen::read::VERSION;
use regsmith_codegen::read::keys::{self, Form};
use serde_json::{Value, json};

/// An unsigned number whose digits may be `x`. A decimal has no leading zero.
const UNSIGNED: &str = "(0|[1-9][0-9_]*|0[xX][0-9a-fA-FxX_]+|[0-9a-fA-FxX_]+[hH]|0[bB][01xX_]+)";

/// The schema of a value of `form` under `key`.
pub fn of(form: Form, key: &str) -> Value {
    let inner = |form: &Form| of(*form, key);
    match form {
        Form::Version => json!({"enum": [VERSION, VERSION.to_string(), format!("{VERSION}.0")]}),
        Form::Number(min, max) => number(min, max),
        Form::Numbers(all) => numbers(all),
        Form::Keyword(words) => keyword(words),
        Form::SideEffect => keyword(&Vec::from_iter(keys::effects(key).iter().map(|it| it.0))),
        Form::Keys(level) => match level.short() {
            Some(short) => either([reference(&name(level)), inner(&short.form)]),
            None => reference(&name(level)),
        },
        // Nothing written counts as no entries, and as no rules.
        Form::Named(item) => json!({
            "type": ["object", "null"],
            "patternProperties": merge_key(),
            "additionalProperties": inner(item),
        }),
        Form::List(item @ Form::Keys(_)) => {
            json!({"type": ["array", "null"], "items": inner(item)})
        }
        Form::List(item) => list(inner(item)),
        Form::OneOrMore(item) => one_or_more(inner(item)),
        Form::Either(first, second) => either([first, second].map(inner)),
        // The rest are in `definitions`.
        shared => reference(&name(shared)),
    }
}

/// What the definition of a level or of a shared form is called.
pub fn name(part: impl Debug) -> String {
    format!("{part:?}").to_lowercase()
}

pub fn reference(name: &str) -> Value {
    json!({"$ref": format!("#/definitions/{name}")})
}

/// Allows `<<`, for a validator that leaves merging undone.
pub fn merge_key() -> Value {
    json!({"^<<$": {"type": ["object", "array"]}})
}

fn list(item: Value) -> Value {
    json!({"type": "array", "items": item})
}

pub fn either(forms: impl IntoIterator<Item = Value>) -> Value {
    json!({"anyOf": Value::from_iter(forms)})
}

fn one_or_more(item: Value) -> Value {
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
fn number(min: u32, max: u32) -> Value {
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
fn keyword(words: &[&str]) -> Value {
    choice(json!(words), words)
}

/// One of `numbers`, quoted or not.
fn numbers(numbers: &[u8]) -> Value {
    let text = spelt(UNSIGNED, &format!("Write one of {numbers:?}."));
    either([json!({"enum": numbers}), text])
}

/// The forms that many keys share.
pub fn definitions() -> impl Iterator<Item = (String, Value)> {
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
    let all = [
        (Form::Flag, choice(json!([true, false]), &booleans)),
        (Form::Access, choice(json!(["rw", "ro", "wo"]), &accesses)),
        (
            Form::Text,
            json!({"type": ["string", "number", "boolean", "null"]}),
        ),
        (Form::Integer, either([integer(), whole])),
        (
            Form::Quantity,
            either([json!({"type": "number"}), quantity]),
        ),
        (Form::Frequency, frequency),
        (Form::Warning, keyword(&warnings)),
        (Form::Range, range),
        // YAML 1.1 reads `5:0` as the number 300, so bit numbers have no upper bound here.
        (Form::Bits, one_or_more(either([integer(), slice]))),
        (
            Form::Codes,
            one_or_more(either([
                integer(),
                code,
                reference(&name(Form::Range)),
                keyword(&["rest"]),
            ])),
        ),
    ];
    all.into_iter().map(|(form, schema)| (name(form), schema))
}

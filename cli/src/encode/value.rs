//! From the text of a setting to a field's code.

use regsmith_codegen::diagnostic::{Code, offer};
use regsmith_codegen::emit::prose;
use regsmith_codegen::model::{Device, FieldDecl, Scale, ones};
use regsmith_codegen::read::number;

use crate::meaning;

/// Why a setting is refused.
pub(super) struct Fault {
    pub code: Code,
    pub message: String,
    pub help: Option<String>,
}

impl Fault {
    pub fn new(code: Code, message: String) -> Self {
        let help = None;
        Self {
            code,
            message,
            help,
        }
    }

    pub fn help(self, help: impl Into<Option<String>>) -> Self {
        let help = help.into();
        Self { help, ..self }
    }
}

impl From<number::NumberError> for Fault {
    fn from(error: number::NumberError) -> Self {
        Self::new(Code::BadNumber, error.message).help(error.help)
    }
}

/// The SI prefixes, each with its power of ten.
const PREFIXES: [(&str, i32); 9] = [
    ("", 0),
    ("p", -12),
    ("n", -9),
    ("u", -6),
    ("m", -3),
    ("k", 3),
    ("K", 3),
    ("M", 6),
    ("G", 9),
];
/// The units that take a prefix. Without this list, `min` would be a thousandth of an inch.
const PREFIXED: [&str; 12] = [
    "Hz", "V", "A", "W", "s", "F", "Ohm", "ohm", "Ω", "Pa", "T", "g",
];

/// The code that `text` gives the field called `name`.
pub(super) fn code(
    device: &Device,
    decl: &FieldDecl,
    name: &str,
    text: &str,
) -> Result<u64, Fault> {
    let values = decl.values.map_or(&[][..], |id| &device[id].values);
    let names = || values.iter().map(|value| &*value.name.text);
    let exact = values.iter().find(|value| value.name.text == text);
    let alike = || {
        values
            .iter()
            .find(|value| value.name.text.eq_ignore_ascii_case(text))
    };
    if let Some(value) = exact.or_else(alike) {
        return Ok(value.code);
    }
    if let Some(flag) = number::boolean(text).filter(|_| decl.is_flag()) {
        return Ok(flag.into());
    }
    if number::passes_for_a_name(text, values) {
        let message = format!("`{name}` has no value `{text}`; write a code as `0b...` or `0x...`");
        return Err(Fault::new(Code::UnknownName, message).help(offer("", names())));
    }
    // Datasheets print a typographic minus, and `decode` puts `~` before an approximate quantity.
    let text = &text.replace(['−', '–'], "-").replace(['µ', 'μ'], "u");
    let scaled = decl
        .scale
        .as_ref()
        .and_then(|scale| Some((scale, quantity(scale, text)?)));
    let (low, high) = decl.bounds();
    let number = match (scaled, number::integer(text)) {
        (Some((scale, quantity)), _) => {
            scale.curve.converter().code(quantity).ok_or_else(|| {
                let [first, last] = scale
                    .curve
                    .ends()
                    .map(|(_, end)| prose::quantity(end, &scale.unit));
                let message = format!(
                    "{text} is out of range for `{name}`, which runs from {first} to {last}"
                );
                Fault::new(Code::BadNumber, message)
            })?
        }
        // Hexadecimal and binary may spell the bits of a negative number.
        (_, Ok(number)) if number > high && number <= ones(decl.width).into() && is_bits(text) => {
            decl.number(number as u64)
        }
        (_, Ok(number)) => number,
        (_, Err(_)) if !values.is_empty() && !text.starts_with('0') => {
            let message = format!("`{name}` has no value `{text}`");
            return Err(Fault::new(Code::UnknownName, message).help(offer(text, names())));
        }
        (_, Err(error)) => return Err(malformed(decl, name, text, error)),
    };
    if !(low..=high).contains(&number) {
        let (low, high) = decl.range.unwrap_or((low, high));
        let message = format!("{text} is out of range for `{name}`, whose codes are {low}..{high}");
        let scale = decl.scale.as_ref().filter(|scale| !scale.unit.is_empty());
        let help = scale.map(|scale| format!("for a quantity, write `{number}{}`", scale.unit));
        return Err(Fault::new(Code::CodeTooWide, message).help(help));
    }
    let code = number as u64 & ones(decl.width);
    match meaning::code_fault(device, decl, name, code) {
        Some(message) => Err(Fault::new(Code::BadValue, message).help(offer("", names()))),
        None => Ok(code),
    }
}

fn is_bits(text: &str) -> bool {
    text.contains(['x', 'X', 'b', 'B', 'h', 'H'])
}

/// The quantity in the scale's own unit, if `text` is a decimal with a fitting unit. A scale without
/// a unit takes a number with a point.
fn quantity(scale: &Scale, text: &str) -> Option<f64> {
    let unit = scale.unit.replace(['µ', 'μ'], "u");
    let in_unit = |unit: &str, any_case: bool| {
        let (amount, own) = text.split_at_checked(text.len().checked_sub(unit.len())?)?;
        let amount = amount.trim().trim_start_matches('~').replace('_', "");
        let fits = own == unit || (any_case && own.eq_ignore_ascii_case(unit));
        amount
            .parse()
            .ok()
            .filter(|amount: &f64| fits && amount.is_finite())
    };
    if unit.is_empty() {
        return in_unit("", false).filter(|_| text.contains('.'));
    }
    let prefixed = || {
        let split = |(prefix, power): &(&str, i32)| {
            let base = unit
                .strip_prefix(prefix)
                .filter(|base| PREFIXED.contains(base))?;
            Some((base, *power))
        };
        let (base, own) = PREFIXES.iter().find_map(split)?;
        PREFIXES.iter().find_map(|(prefix, power)| {
            Some(in_unit(&format!("{prefix}{base}"), false)? * 10f64.powi(power - own))
        })
    };
    prefixed().or_else(|| in_unit(&unit, true))
}

fn malformed(decl: &FieldDecl, name: &str, text: &str, error: number::NumberError) -> Fault {
    let help = match &decl.scale {
        _ if text.contains(',') => "this looks like a decimal comma; write a point".to_owned(),
        _ if text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit()) => {
            return error.into();
        }
        Some(scale) => {
            let [_, (_, last)] = scale.curve.ends();
            let example = prose::quantity(last, &scale.unit).replace(' ', "");
            format!("write a code, or a quantity with its unit, such as `{example}`")
        }
        None if decl.is_flag() => "write `true`, `false`, `1` or `0`".to_owned(),
        None => return error.into(),
    };
    Fault::new(
        Code::BadValue,
        format!("`{name}` cannot be set to `{text}`"),
    )
    .help(help)
}

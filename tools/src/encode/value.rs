//! From the text of a setting to a field's code.

use regsmith_codegen::diagnostic::{Code, offer};
use regsmith_codegen::emit::prose;
use regsmith_codegen::model::{ByteOrder, Device, Encoding, FieldDecl, Scale, Side, Wide, ones};
use regsmith_codegen::read::number;
use regsmith_codegen::read::unit::{self, Lookalike};
use regsmith_codegen::tables::Extent;

use crate::meaning::{self, Shown};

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

    /// The message for an argument.
    pub fn into_text(self) -> String {
        let help = self.help.map(|help| format!("\n  help: {help}"));
        self.message + &help.unwrap_or_default()
    }
}

impl From<number::NumberError> for Fault {
    fn from(error: number::NumberError) -> Self {
        Self::new(Code::BadNumber, error.message).help(error.help)
    }
}

/// What a setting's text comes to.
pub(super) struct Taken {
    pub code: Wide,
    /// What a quantity became, where that is not plain from the text.
    pub note: Option<String>,
    /// Why the code may not be what was meant. A file gets a warning for it, and an argument an error.
    pub doubt: Option<Fault>,
    /// The text of a quantity that has no code yet, since another field chooses its scale.
    pub open: Option<String>,
}

impl<T: Into<Wide>> From<T> for Taken {
    fn from(code: T) -> Self {
        let (code, note, doubt, open) = (code.into(), None, None, None);
        Self {
            code,
            note,
            doubt,
            open,
        }
    }
}

/// What `text` gives `width` bits that are no field: a number, or above 64 bits the bytes on the wire.
pub(super) fn plain(name: &str, width: u16, order: ByteOrder, text: &str) -> Result<Taken, Fault> {
    let value = match width {
        ..=64 => u64::try_from(number::integer(text)?).ok().map(Wide::from),
        _ => Some(Extent::new(0, width, order).load(&bytes(name, width.div_ceil(8).into(), text)?)),
    };
    let value = value.filter(|value| value.width() <= width);
    value.map(Taken::from).ok_or_else(|| {
        let message = format!("{text} is out of range for `{name}`, which has {width} bits");
        Fault::new(Code::CodeTooWide, message)
    })
}

/// The `size` bytes that `text` spells.
fn bytes(name: &str, size: usize, text: &str) -> Result<Vec<u8>, Fault> {
    let digits = text.strip_prefix("0x").or(text.strip_prefix("0X"));
    let digits = digits.and_then(|digits| {
        let digits = digits.chars().filter(|c| !matches!(c, '_' | ' '));
        digits
            .map(|c| Some(c.to_digit(16)? as u8))
            .collect::<Option<Vec<u8>>>()
    });
    let message = match digits {
        Some(digits) if digits.len() == 2 * size => {
            return Ok(digits
                .chunks(2)
                .map(|pair| pair[0] << 4 | pair[1])
                .collect());
        }
        Some(digits) => format!(
            "`{name}` has {size} bytes, but {} digits are given",
            digits.len()
        ),
        None => format!("`{name}` is a byte string, and cannot be set to `{text}`"),
    };
    let help = format!(
        "write `0x` and {} hexadecimal digits, the first byte on the wire first",
        2 * size
    );
    Err(Fault::new(Code::BadValue, message).help(help))
}

/// What `text` gives the field called `name`. `by` is the code of the field that chooses its scale.
pub(super) fn take(
    device: &Device,
    decl: &FieldDecl,
    (name, text): (&str, &str),
    by: Option<u64>,
) -> Result<Taken, Fault> {
    let values = decl.values.map_or(&[][..], |id| &device[id].values);
    let choices = || offer_values(device, decl, "");
    let exact = values
        .iter()
        .find(|value| value.names().any(|it| it.text == text));
    let alike = || {
        values
            .iter()
            .find(|value| value.names().any(|it| it.text.eq_ignore_ascii_case(text)))
    };
    if let Some(value) = exact.or_else(alike) {
        return Ok(value.code.into());
    }
    let rest = decl.values.and_then(|id| device[id].rest.as_ref());
    if let Some(rest) = rest.filter(|rest| rest.name.text.eq_ignore_ascii_case(text)) {
        let message = format!(
            "`{}` stands for every code of `{name}` that has no name",
            rest.name
        );
        return Err(Fault::new(Code::BadValue, message).help("write the code itself".to_owned()));
    }
    if let Some(flag) = number::boolean(text).filter(|_| decl.is_flag()) {
        return Ok(u64::from(flag).into());
    }
    if number::passes_for_a_name(text, values) {
        let message = format!("`{name}` has no value `{text}`; write a code as `0b...` or `0x...`");
        return Err(Fault::new(Code::UnknownName, message).help(choices()));
    }
    let text = &unit::plain(text);
    let lookalike = Lookalike::of(text, decl.scale.as_ref(), values);
    let as_quantity = decl.scale.as_ref().and_then(|scale| {
        // `decode` puts `~` before an approximate quantity.
        let bare = text.trim_start_matches('~');
        let in_own_unit = unit::amount(bare, &scale.unit).is_some();
        let is_quantity = match &*scale.unit {
            "" => text.contains('.'),
            _ => in_own_unit || lookalike.is_some() || number::integer(text).is_err(),
        };
        let quantity = unit::quantity(bare, &scale.unit).filter(|_| is_quantity)?;
        let taken = convert(device, (decl, scale, by), (name, text), quantity);
        Some((taken, in_own_unit))
    });
    let help = |found: &Lookalike<'_>| match choices() {
        Some(choices) => format!("{choices}; for the code, write `{}`", found.as_number()),
        None => format!(
            "write `{}` for the quantity, or `{}` for the code",
            found.as_quantity(),
            found.as_number()
        ),
    };
    match (as_quantity, lookalike) {
        (Some((taken, true)), _) | (Some((taken, _)), None) => taken,
        // `0Ah` is also how datasheets spell ten.
        (Some((Ok(taken), _)), Some(_)) if text != "0Ah" => Ok(Taken {
            note: Some(became(device, (decl, by), (name, text), taken.code.low())),
            ..taken
        }),
        (None, None) => {
            let code = code(device, decl, name, text)?;
            // Whoever writes 0x25 for BCD may mean its digits.
            let misleads = decl.encoding == Some(Encoding::Bcd) && is_bits(text) && code > 9;
            let number = decl.number(code);
            Ok(Taken {
                note: misleads.then(|| {
                    format!("{name}={text} is the number {number}, which is {code:#04x} in BCD")
                }),
                ..code.into()
            })
        }
        (refused, Some(found)) => {
            let message = match refused {
                Some((Err(fault), _)) => fault.message,
                _ if values.is_empty() => format!("`{text}` could be a quantity or a code"),
                _ => format!("`{name}` has no value `{text}`"),
            };
            let Ok(code) = code(device, decl, name, text) else {
                return Err(Fault::new(Code::BadValue, message).help(choices()));
            };
            let doubt = Some(Fault::new(Code::HexOrUnit, message).help(help(&found)));
            Ok(Taken {
                doubt,
                ..code.into()
            })
        }
    }
}

/// The code for `quantity`, which `text` spells.
fn convert(
    device: &Device,
    (decl, scale, by): (&FieldDecl, &Scale, Option<u64>),
    (name, text): (&str, &str),
    quantity: f64,
) -> Result<Taken, Fault> {
    let Some(curve) = scale.curve(by) else {
        return Ok(Taken {
            open: Some(text.to_owned()),
            ..0u64.into()
        });
    };
    let converter = scale.converter(curve);
    let number = converter.code(quantity).ok_or_else(|| {
        let [(low, _), (high, _)] = curve.ends();
        let at = |number| Some(prose::quantity(converter.quantity(number)?, &scale.unit));
        let run = |(first, last): (i128, i128)| {
            Some(format!(
                "from {} to {}",
                at(first.max(low))?,
                at(last.min(high))?
            ))
        };
        let runs = Vec::from_iter(decl.runs().into_iter().filter_map(run)).join(" and ");
        let case = scale
            .curves
            .iter()
            .find(|case| std::ptr::eq(&case.value, curve));
        let case = scale.by.zip(case).map_or(String::new(), |(id, case)| {
            format!(" while `{}` is {}", device[device[id].decl].name, case.name)
        });
        let message = format!("{text} is out of range for `{name}`, which runs {runs}{case}");
        Fault::new(Code::BadNumber, message)
    })?;
    let code = allowed(device, decl, name, number)?;
    // A quantity that is spelt as `decode` shows it loses nothing either.
    let shown = meaning::quantity(decl, code, by).map(|(shown, _)| shown);
    let mut forms = converter.quantity(number).into_iter().chain(shown);
    let is_exact = forms.any(|real| (real - quantity).abs() <= quantity.abs() * 1e-15);
    Ok(Taken {
        note: (!is_exact).then(|| became(device, (decl, by), (name, text), code)),
        ..code.into()
    })
}

fn became(
    device: &Device,
    (decl, by): (&FieldDecl, Option<u64>),
    (name, text): (&str, &str),
    code: u64,
) -> String {
    let shown = Shown {
        device,
        decl,
        code,
        by,
    };
    format!("{name}={text} becomes the code {shown}")
}

/// The code that the number `text` spells.
fn code(device: &Device, decl: &FieldDecl, name: &str, text: &str) -> Result<u64, Fault> {
    let (low, high) = decl.bounds();
    let spells_bits = decl.encoding.is_none() && is_bits(text);
    let number = match (number::integer(text), decl.values) {
        // Hexadecimal and binary may spell the bits of a negative number.
        (Ok(number), _) if number > high && number <= ones(decl.width).into() && spells_bits => {
            decl.number(number as u64)
        }
        (Ok(number), _) => number,
        (Err(_), Some(_)) if !text.starts_with('0') => {
            let message = format!("`{name}` has no value `{text}`");
            return Err(
                Fault::new(Code::UnknownName, message).help(offer_values(device, decl, text))
            );
        }
        (Err(error), _) => return Err(malformed(decl, name, text, error)),
    };
    if !(low..=high).contains(&number) {
        let runs = meaning::runs(&decl.runs());
        let message = format!("{text} is out of range for `{name}`, whose codes are {runs}");
        let scale = decl.scale.as_ref().filter(|scale| !scale.unit.is_empty());
        let help = scale.map(|scale| format!("for a quantity, write `{number}{}`", scale.unit));
        return Err(Fault::new(Code::CodeTooWide, message).help(help));
    }
    allowed(device, decl, name, number)
}

/// The code of a number that fits the field, if it may be written.
fn allowed(device: &Device, decl: &FieldDecl, name: &str, number: i128) -> Result<u64, Fault> {
    let code = decl.code(number);
    let Some(message) = meaning::code_fault(device, decl, name, Side::Write, code) else {
        return Ok(code);
    };
    Err(Fault::new(Code::BadValue, message).help(offer_values(device, decl, "")))
}

/// Offers the field's named values in place of `text`.
fn offer_values(device: &Device, decl: &FieldDecl, text: &str) -> Option<String> {
    offer(
        text,
        device[decl.values?]
            .values
            .iter()
            .flat_map(|value| value.names().map(|name| &*name.text)),
    )
}

fn is_bits(text: &str) -> bool {
    text.contains(['x', 'X', 'b', 'B', 'h', 'H'])
}

fn malformed(decl: &FieldDecl, name: &str, text: &str, error: number::NumberError) -> Fault {
    let help = match &decl.scale {
        _ if text.contains(',') => "this looks like a decimal comma; write a point".to_owned(),
        _ if text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit()) => {
            return error.into();
        }
        Some(scale) => {
            let last = scale.curves.first().map_or(1.0, |it| it.value.ends()[1].1);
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

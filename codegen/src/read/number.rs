//! Numbers and patterns, as datasheets spell them.

use crate::limits;
use crate::model::{EnumValue, Pattern, Wide};

/// Why text is not a number.
#[derive(Debug, PartialEq, Eq)]
pub struct NumberError {
    /// What is wrong.
    pub message: String,
    /// How to mend it.
    pub help: String,
}

fn malformed(text: &str) -> NumberError {
    NumberError {
        message: format!("`{text}` is not a number"),
        help: "write `31`, `0x1F`, `1Fh` or `0b0001_1111`".into(),
    }
}

/// Reads an unsigned number whose binary or hexadecimal digits may be `x`.
pub fn pattern(text: &str) -> Result<Pattern, NumberError> {
    let text = text.trim();
    let lower = text.to_ascii_lowercase();
    let (digits, radix) = if let Some(digits) = lower.strip_prefix("0x") {
        (digits, 16)
    } else if let Some(digits) = lower.strip_suffix('h') {
        (digits, 16)
    } else if let Some(digits) = lower.strip_prefix("0b") {
        (digits, 2)
    } else {
        (lower.as_str(), 10)
    };
    if !digits.contains(|c: char| c != '_') || (radix == 10 && digits.starts_with('_')) {
        return Err(malformed(text));
    }
    let binary = digits.chars().all(|c| "01x_".contains(c));
    if radix == 10 && binary && digits.contains('x') {
        return Err(NumberError {
            help: format!("write a pattern as `0b{digits}`"),
            ..malformed(text)
        });
    }
    if radix == 10 && digits.len() > 1 && digits.starts_with('0') {
        if !digits.chars().all(|c| c.is_ascii_digit() || c == '_') {
            return Err(malformed(text));
        }
        let decimal = Some(digits.trim_start_matches(['0', '_'])).filter(|rest| !rest.is_empty());
        let other = match binary {
            true => format!("`0b{digits}` for binary"),
            false => format!("`0x{digits}` for hexadecimal"),
        };
        return Err(NumberError {
            message: format!("`{text}` is ambiguous, because of its leading zero"),
            help: format!("write `{}` for decimal or {other}", decimal.unwrap_or("0")),
        });
    }
    let (mut value, mut free) = (0u128, 0u128);
    for digit in digits.chars().filter(|c| *c != '_') {
        (value, free) = (value * u128::from(radix), free * u128::from(radix));
        match digit.to_digit(radix) {
            Some(digit) => value += u128::from(digit),
            None if digit == 'x' && radix != 10 => free += u128::from(radix - 1),
            None => return Err(malformed(text)),
        }
        if (value | free) > u64::MAX.into() {
            return Err(NumberError {
                message: format!("`{text}` has more than 64 bits"),
                help: "a number has at most 64 bits; write the value of a longer register in hexadecimal".into(),
            });
        }
    }
    Ok(Pattern {
        value: value as u64,
        free: free as u64,
    })
}

/// Reads the value of a register of `width` bits, and which of its low 64 bits are `x`. A long
/// register's may have any number of hexadecimal digits.
pub fn value(text: &str, width: u16) -> Result<(Wide, u64), NumberError> {
    let lower = text.trim().to_ascii_lowercase().replace('_', "");
    let digits = lower.strip_prefix("0x").or(lower.strip_suffix('h'));
    let Some(digits) = digits.filter(|digits| width > 64 && digits.len() > 16) else {
        return pattern(text).map(|it| (it.value.into(), it.free));
    };
    let nibble = |digit: char| digit.to_digit(16).or((digit == 'x').then_some(0));
    let nibbles: Option<Vec<u32>> = digits.chars().rev().map(nibble).collect();
    let nibbles = nibbles.ok_or_else(|| malformed(text))?;
    if digits.trim_start_matches('0').len() > 2 * usize::from(limits::VALUE_BYTES) {
        return Err(NumberError {
            message: format!("this value has more than {} bytes", limits::VALUE_BYTES),
            help: "no register is that long".into(),
        });
    }
    let byte = |pair: &[u32]| pair.iter().rev().fold(0, |byte, it| byte << 4 | *it as u8);
    Ok((Wide::from_bytes(nibbles.chunks(2).map(byte)), 0))
}

/// Reads a whole number of up to 64 bits, with or without a sign.
pub fn integer(text: &str) -> Result<i128, NumberError> {
    let text = text.trim();
    let (sign, digits) = match text.strip_prefix('-') {
        Some(digits) => (-1, digits),
        None => (1, text.strip_prefix('+').unwrap_or(text)),
    };
    match pattern(digits)? {
        Pattern { value, free: 0 } => Ok(sign * i128::from(value)),
        _ => Err(NumberError {
            message: format!("`{text}` is a pattern, but one number is needed here"),
            help: "write 0 or 1 for each `x`".into(),
        }),
    }
}

/// Reads `low..high`; gives nothing if the text has no `..`.
pub fn range(text: &str) -> Option<Result<(i128, i128), NumberError>> {
    let (low, high) = text.split_once("..")?;
    let high = high.strip_prefix('=').unwrap_or(high);
    Some(integer(low).and_then(|first| match integer(high)? {
        last if first <= last => Ok((first, last)),
        _ => Err(NumberError {
            message: format!("the range `{text}` runs backwards"),
            help: format!("write `{}..{}`", high.trim(), low.trim()),
        }),
    }))
}

/// Reads a decimal, such as `-1.5` or `2e-3`, or a whole number in any spelling.
pub fn decimal(text: &str) -> Result<f64, NumberError> {
    let text = text.trim();
    let whole = integer(text);
    let fractional = text.contains(['.', 'e', 'E']);
    match (whole, text.replace('_', "").parse::<f64>()) {
        (Ok(number), _) => Ok(number as f64),
        (_, Ok(number)) if fractional && number.is_finite() => Ok(number),
        (Err(error), Ok(_)) if !fractional => Err(error),
        _ => Err(NumberError {
            help: "write a decimal such as `0.15`".into(),
            ..malformed(text)
        }),
    }
}

/// The mend for a number too large for `width` bits, if its decimal digits would fit as binary ones.
pub(super) fn as_binary(number: u64, width: u8) -> Option<String> {
    let digits = number.to_string();
    (digits.len() <= width.into() && digits.bytes().all(|digit| digit <= b'1'))
        .then(|| format!("if these digits are binary, write `0b{digits}`"))
}

/// Whether `text` is a whole number in decimal digits.
pub(super) fn is_decimal(text: &str) -> bool {
    integer(text).is_ok() && !text.contains(|c: char| c.is_ascii_alphabetic())
}

/// Reads `true` or `false`, or `yes`, `no`, `on` or `off`, in any case.
pub fn boolean(text: &str) -> Option<bool> {
    match text.trim().to_ascii_lowercase().as_str() {
        "true" | "yes" | "on" => Some(true),
        "false" | "no" | "off" => Some(false),
        _ => None,
    }
}

/// Whether `text` is decimal where `values` have other numbers than their codes for names. Beside
/// the gains `1`, `2` and `4`, the number 3 is more likely a slip than a code.
pub fn passes_for_a_name(text: &str, values: &[EnumValue]) -> bool {
    let misleads = |value: &EnumValue| {
        let name = &value.name.text;
        is_decimal(name) && integer(name) != Ok(value.code.into())
    };
    text.split("..").all(is_decimal) && values.iter().any(misleads)
}

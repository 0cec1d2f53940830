//! The filters that both engines get.

use regsmith_codegen::limits::VALUE_BYTES;
use regsmith_codegen::model::{Bits, Wide};
use regsmith_codegen::names;
use serde_json::Value;

use crate::Result;

/// From a number and the fewest digits, if they are given, to its text.
type Digits = fn(&Value, Option<u16>) -> Result<String>;
/// From text to text.
type Respell = fn(&str) -> String;

/// The filters that take `digits`.
pub const NUMBERS: [(&str, Digits); 2] = [("hex", hex), ("bin", bin)];

/// The filters of text. The three cases split words as generated code does.
pub const TEXTS: [(&str, Respell); 4] = [
    ("snake_case", names::snake),
    ("constant_case", names::shouted),
    ("pascal_case", names::camel),
    ("quote", |text| Value::from(text).to_string()),
];

/// The number that the dump spells as text, because it may have more than 64 bits.
fn long(text: &str) -> Option<Wide> {
    let digits = text.strip_prefix("0x")?;
    let fits = (1..=2 * usize::from(VALUE_BYTES)).contains(&digits.len());
    let push = |high: Wide, c: char| Some(high << 4 | u64::from(c.to_digit(16)?).into());
    digits.chars().try_fold(Wide::ZERO, push).filter(|_| fits)
}

/// The sign and the size of a whole number.
fn whole(value: &Value) -> Result<(&'static str, Wide)> {
    match (
        value.as_u64(),
        value.as_i64(),
        value.as_str().and_then(long),
    ) {
        (Some(number), ..) => Ok(("", number.into())),
        (_, Some(number), _) => Ok(("-", number.unsigned_abs().into())),
        (.., Some(number)) => Ok(("", number)),
        _ => Err(format!("a whole number is needed, not {value}")),
    }
}

fn hex(value: &Value, digits: Option<u16>) -> Result<String> {
    let ((sign, number), digits) = (whole(value)?, digits.unwrap_or(2).into());
    Ok(format!("{sign}0x{:0>digits$}", &number.hex(1)[2..]))
}

fn bin(value: &Value, digits: Option<u16>) -> Result<String> {
    let ((sign, number), digits) = (whole(value)?, digits.unwrap_or(1).into());
    let bits = (0..number.width().max(1)).rev();
    let bits: String = bits
        .map(|bit| if number.bit(bit) { '1' } else { '0' })
        .collect();
    Ok(format!("{sign}0b{bits:0>digits$}"))
}

/// The bits of a slice within its register, those of a list of slices, or as many low bits as a
/// number says. Above 64 bits it is text, as in the dump.
pub fn mask<T: From<u64> + From<String>>(value: &Value) -> Result<T> {
    let mask = bits(value)?;
    Ok(match mask.width() {
        ..=64 => mask.low().into(),
        _ => mask.hex(1).into(),
    })
}

fn bits(value: &Value) -> Result<Wide> {
    const MOST: u16 = 8 * VALUE_BYTES;
    if let Some(slices) = value.as_array() {
        let register = |slice| Value::get(slice, "register");
        if slices
            .windows(2)
            .any(|pair| register(&pair[0]) != register(&pair[1]))
        {
            return Err("these slices lie in several registers; take the mask of each".into());
        }
        return slices
            .iter()
            .try_fold(Wide::ZERO, |all, slice| Ok(all | bits(slice)?));
    }
    let number = |value: &Value| u16::try_from(value.as_u64()?).ok();
    match [value, &value["msb"], &value["lsb"]].map(number) {
        [Some(width @ ..=MOST), ..] => Ok(Wide::ones(width)),
        [_, Some(msb @ ..MOST), Some(lsb)] if lsb <= msb => Ok(Bits { msb, lsb }.mask()),
        _ => Err(format!(
            "`mask` takes a slice, a list of slices, or a width of up to {MOST} bits"
        )),
    }
}

//! The filters that both engines get.

use regsmith_codegen::model::ones;
use regsmith_codegen::names;
use serde_json::Value;

/// A filter's result, or what is wrong with its input.
pub type Filtered<T> = Result<T, String>;

/// From a number and the fewest digits, if they are given, to its text.
type Digits = fn(&Value, Option<u8>) -> Filtered<String>;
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

/// The sign and the size of a whole number.
fn whole(value: &Value) -> Filtered<(&'static str, u64)> {
    match (value.as_u64(), value.as_i64()) {
        (Some(number), _) => Ok(("", number)),
        (_, Some(number)) => Ok(("-", number.unsigned_abs())),
        _ => Err(format!("a whole number is needed, not {value}")),
    }
}

fn hex(value: &Value, digits: Option<u8>) -> Filtered<String> {
    let ((sign, number), digits) = (whole(value)?, digits.unwrap_or(2).into());
    Ok(format!("{sign}0x{number:0digits$X}"))
}

fn bin(value: &Value, digits: Option<u8>) -> Filtered<String> {
    let ((sign, number), digits) = (whole(value)?, digits.unwrap_or(1).into());
    Ok(format!("{sign}0b{number:0digits$b}"))
}

/// The bits of a slice within its register, those of a list of slices, or as many low bits as a
/// number says.
pub fn mask(value: &Value) -> Filtered<u64> {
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
            .try_fold(0, |all, slice| Ok(all | mask(slice)?));
    }
    match (value.as_u64(), value["msb"].as_u64(), value["lsb"].as_u64()) {
        (Some(width @ ..=64), ..) => Ok(ones(width as u8)),
        (_, Some(msb @ ..64), Some(lsb)) if lsb <= msb => Ok(ones((msb - lsb + 1) as u8) << lsb),
        _ => Err("`mask` takes a slice, a list of slices, or a width of up to 64 bits".into()),
    }
}

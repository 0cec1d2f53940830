//! Numbers with a unit, such as `400kHz`, and the hexadecimal ones that look like them.

use crate::model::{EnumValue, Scale};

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
/// The units that take a prefix, each with its name in generated code. Without this list, `min` would
/// be a thousandth of an inch.
#[rustfmt::skip]
const PREFIXED: [(&str, &str); 12] = [
    ("Hz", "hertz"), ("V", "volts"), ("A", "amps"), ("W", "watts"), ("s", "seconds"), ("F", "farads"),
    ("ohm", "ohms"), ("Pa", "pascals"), ("T", "teslas"), ("g", "_g"), ("Ah", "amp_hours"), ("Wh", "watt_hours"),
];
/// The units of time that take none, each with its seconds.
const TIMES: [(&[&str], f64); 4] = [
    (&["sec", "second", "seconds"], 1.0),
    (&["min", "mins", "minute", "minutes"], 60.0),
    (&["h", "hr", "hrs", "hour", "hours"], 3600.0),
    (&["day", "days"], 86400.0),
];

/// A unit as `times × 10^power` of one that has no prefix.
struct Measure {
    base: &'static str,
    power: i32,
    times: f64,
}

fn measure(unit: &str) -> Option<Measure> {
    // `H` is the henry.
    let spells = |word: &&str| word.eq_ignore_ascii_case(unit) && unit != "H";
    if let Some((_, times)) = TIMES.iter().find(|(words, _)| words.iter().any(spells)) {
        let (base, power, times) = ("s", 0, *times);
        return Some(Measure { base, power, times });
    }
    PREFIXES.iter().find_map(|(prefix, power)| {
        let rest = unit.strip_prefix(prefix)?;
        let (base, _) = PREFIXED.into_iter().find(|(base, _)| *base == rest)?;
        let (power, times) = (*power, 1.0);
        Some(Measure { base, power, times })
    })
}

/// What generated code calls `10^power` of `unit`: `millivolts`, `micro_g` or `milli_celsius`. Users'
/// programs have these names, so none may change.
pub fn word(unit: &str, power: i32) -> String {
    const WORDS: [&str; 12] = [
        "yocto", "zepto", "atto", "femto", "pico", "nano", "micro", "milli", "", "kilo", "mega",
        "giga",
    ];
    let unit = plain(unit);
    let known = measure(&unit).filter(|it| it.times == 1.0).and_then(|it| {
        let (_, name) = PREFIXED.into_iter().find(|(base, _)| *base == it.base)?;
        Some((name.to_owned(), it.power))
    });
    let (name, own) = known.unwrap_or_else(|| {
        let name = match unit.as_str() {
            "°C" | "℃" => "celsius".into(),
            "°" => "degrees".into(),
            "%" => "percent".into(),
            _ if !unit.is_empty() && unit.bytes().all(|c| c.is_ascii_alphabetic()) => {
                unit.to_lowercase()
            }
            _ => "units".into(),
        };
        (format!("_{name}"), 0)
    });
    let prefix = WORDS.get(((own + power) / 3 + 8) as usize).unwrap_or(&"");
    format!("{prefix}{name}").trim_start_matches('_').to_owned()
}

/// `text` with one spelling for each sign that has several.
pub fn plain(text: &str) -> String {
    text.trim()
        .replace(['−', '–'], "-")
        .replace(['µ', 'μ'], "u")
        .replace(['\u{3a9}', '\u{2126}'], "ohm")
        .replace("Ohm", "ohm")
}

/// The decimal `text` times `10^power`. Moving the point in the text rounds only once, so `4.1MHz`
/// is the whole number that `4.1 * 1e6` is not.
fn shifted(text: &str, power: i32) -> Option<f64> {
    let text = text.trim().replace('_', "");
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
    let exponent = exponent.parse::<i32>().ok()?.checked_add(power)?;
    let amount = format!("{digits}e{exponent}").parse().ok();
    amount.filter(|amount: &f64| amount.is_finite())
}

/// The amount, if `text` is a decimal followed by just `unit`, in any case.
pub fn amount(text: &str, unit: &str) -> Option<f64> {
    let (text, unit) = (plain(text), plain(unit));
    let (amount, own) = text.split_at_checked(text.len().checked_sub(unit.len())?)?;
    shifted(amount, 0).filter(|_| own.eq_ignore_ascii_case(&unit))
}

/// The amount in `unit`, if `text` is a decimal followed by that unit or by another of its kind.
pub fn quantity(text: &str, unit: &str) -> Option<f64> {
    let converted = || {
        let text = plain(text);
        let digits = text.trim_end_matches(char::is_alphabetic);
        let (from, to) = (measure(&text[digits.len()..])?, measure(&plain(unit))?);
        let amount = shifted(digits, from.power - to.power).filter(|_| from.base == to.base)?;
        Some(match from.times < to.times {
            true => amount / (to.times / from.times),
            false => amount * (from.times / to.times),
        })
    };
    converted().or_else(|| amount(text, unit))
}

/// A hexadecimal number that could be meant as hours or ampere-hours, such as `1h` or `2Ah`.
pub struct Lookalike<'t> {
    digits: &'t str,
    unit: &'t str,
}

impl<'t> Lookalike<'t> {
    /// `text`, if it is one beside this scale's unit or these values' names.
    pub fn of(text: &'t str, scale: Option<&Scale>, values: &[EnumValue]) -> Option<Self> {
        let text = text.trim();
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let unit = unsigned.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &text[..text.len() - unit.len()];
        // Nobody writes an hour as `01h`.
        let count = unsigned.len() - unit.len();
        if count == 0 || (count > 1 && unsigned.starts_with('0')) {
            return None;
        }
        // Hours are far from the mind where no time reaches a second.
        let fits = |other: &str, most: f64| match unit {
            "h" | "H" => {
                let long = |time: Measure| time.power >= 0 || most * 10f64.powi(time.power) >= 1.0;
                let time = measure(&plain(other)).filter(|measure| measure.base == "s");
                time.is_some_and(long) || (unit == "H" && other.ends_with('H'))
            }
            _ => unit.eq_ignore_ascii_case("ah") && other.to_lowercase().ends_with("ah"),
        };
        let in_scale = scale.is_some_and(|scale| fits(&scale.unit, scale.most()));
        let in_name = |value: &EnumValue| {
            let name = &value.name.text;
            let mut words = name.split(|c: char| !c.is_ascii_alphabetic());
            name.contains(|c: char| c.is_ascii_digit()) && words.any(|word| fits(word, 0.0))
        };
        (in_scale || values.iter().any(in_name)).then_some(Self { digits, unit })
    }

    /// A spelling that can only be the number: `0x2A`.
    pub fn as_number(&self) -> String {
        let unsigned = self.digits.trim_start_matches(['+', '-']);
        let sign = &self.digits[..self.digits.len() - unsigned.len()];
        format!("{sign}0x{unsigned}{}", &self.unit[..self.unit.len() - 1])
    }

    /// A spelling that can only be the quantity: `2 Ah`.
    pub fn as_quantity(&self) -> String {
        let unit = if self.unit.len() == 1 { "h" } else { "Ah" };
        format!("{} {unit}", self.digits)
    }
}

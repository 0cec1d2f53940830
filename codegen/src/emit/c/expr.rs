//! Literals, and the expressions that move and test bits.
//!
//! `int` may have 16 bits, so nothing is computed in a type that is not known to hold it, and no mask
//! is made with `~`. A comparison that always holds is left out, since compilers warn about it.

use regsmith_core::bits::Piece;
use regsmith_core::map::Codes;

use super::item::Body;
use crate::emit::prose;
use crate::model::{Bits, ones};

/// `0x3Fu`, with the digits of `width` bits.
pub(super) fn hex(value: u64, width: u8) -> String {
    prose::hex(value, width) + "u"
}

/// A constant for users, whose `~` covers a register of `width` bits.
pub(super) fn wide_hex(value: u64, width: u8) -> String {
    match width {
        ..=16 => hex(value, width),
        17..=32 => format!("UINT32_C({})", prose::hex(value, width)),
        _ => format!("UINT64_C({})", prose::hex(value, width)),
    }
}

/// A decimal literal.
pub(super) fn number(value: i128, signed: bool) -> String {
    match signed {
        // The magnitude of the lowest number does not fit its type.
        true if value == i64::MIN.into() => format!("({} - 1)", value + 1),
        true => value.to_string(),
        false => format!("{value}u"),
    }
}

/// A width or a bit's number in a value that is not long.
pub(super) fn short(bits: u16) -> u8 {
    debug_assert!(bits <= 64, "a long value is kept as bytes");
    bits as u8
}

/// The smallest unsigned type that stores `width` bits.
pub(super) fn stored(width: u8) -> &'static str {
    match width {
        ..=8 => "uint8_t",
        9..=16 => "uint16_t",
        17..=32 => "uint32_t",
        _ => "uint64_t",
    }
}

/// The unsigned type in which `width` bits are computed.
pub(super) fn working(width: u8) -> &'static str {
    if width <= 16 {
        "unsigned"
    } else {
        stored(width)
    }
}

/// Where a value's bits are: each span with the variable that holds it and that variable's width,
/// most significant first.
pub(super) struct Storage(Vec<(String, u8, Bits)>);

fn in_byte(byte: String, piece: Piece) -> (String, u8, Bits) {
    let (msb, lsb) = (piece.msb().into(), piece.lsb.into());
    (byte, 8, Bits { msb, lsb })
}

impl Storage {
    /// Bits of one variable of `width` bits.
    pub fn in_value(variable: &str, width: u8, parts: &[Bits]) -> Self {
        let part = |bits: &Bits| (variable.to_owned(), width, *bits);
        Self(parts.iter().map(part).collect())
    }

    /// Pieces of an image, in which `byte` spells the byte at an offset.
    pub fn in_bytes(pieces: impl IntoIterator<Item = Piece>, byte: impl Fn(u16) -> String) -> Self {
        let part = |it: Piece| in_byte(byte(it.offset), it);
        Self(pieces.into_iter().map(part).collect())
    }

    /// The pieces that the variable `element` chooses, in the array `bytes`. All elements of a field
    /// have one shape.
    pub fn in_elements(bytes: &str, elements: &[Vec<Piece>]) -> Self {
        let part = |(index, piece): (usize, &Piece)| {
            let offsets = elements.iter().map(|pieces| pieces[index].offset.into());
            let offset = formula(&offsets.collect::<Vec<_>>(), "element");
            in_byte([bytes, "[", &offset, "]"].concat(), *piece)
        };
        let first = elements.iter().take(1).flatten();
        Self(first.enumerate().map(part).collect())
    }

    fn width(&self) -> u8 {
        self.0.iter().map(|(.., bits)| bits.width()).sum()
    }

    fn parts(&self) -> impl Iterator<Item = (&str, u8, Bits, u8)> {
        let mut shift = self.width();
        self.0.iter().map(move |(variable, width, bits)| {
            shift -= bits.width();
            (variable.as_str(), *width, *bits, shift)
        })
    }

    /// The code, in parentheses or behind a cast, of the [`working`] type for its width.
    pub fn load(&self) -> String {
        let target = working(self.width());
        let term = |(variable, width, bits, shift): (&str, u8, Bits, u8)| {
            let masked = ["(", variable, " & ", &hex(bits.mask().low(), width), ")"].concat();
            let lowered = shifted(masked, ">>", short(bits.lsb));
            shifted(cast(lowered, working(width), target), "<<", shift)
        };
        let mut terms: Vec<String> = self.parts().map(term).collect();
        match terms.len() {
            1 => terms.remove(0),
            _ => format!("({})", terms.join(" | ")),
        }
    }

    /// Sets all the bits.
    pub fn fill(&self, body: &mut Body) {
        for (variable, width, bits) in &self.0 {
            body.line(format!("{variable} |= {};", hex(bits.mask().low(), *width)));
        }
    }

    /// Stores `code`, an operand of the unsigned type `from`. Unless it is `clean`, it may have
    /// bits above the field's.
    pub fn store(&self, body: &mut Body, code: &str, from: &str, clean: bool) {
        let parts: Vec<_> = self.parts().collect();
        let place = |&(_, width, bits, shift): &(&str, u8, Bits, u8)| {
            let lowered = shifted(code.to_owned(), ">>", shift);
            let placed = shifted(cast(lowered, from, working(width)), "<<", short(bits.lsb));
            match clean && shift + bits.width() == self.width() {
                true => placed,
                false => format!("({placed} & {})", hex(bits.mask().low(), width)),
            }
        };
        for group in parts.chunk_by(|one, other| one.0 == other.0) {
            let (variable, width, ..) = group[0];
            let mask = group
                .iter()
                .fold(0, |mask, part| mask | part.2.mask().low());
            let placed = group.iter().map(place).collect::<Vec<_>>().join(" | ");
            let value = match (ones(width) & !mask, group.len()) {
                (0, 1) => placed,
                (0, _) => format!("({placed})"),
                (kept, _) => {
                    let (kept, mask) = (hex(kept, width), hex(mask, width));
                    format!("REGSMITH_P_MERGE({variable}, {kept}, {mask}, {placed})")
                }
            };
            body.line([variable, " = (", stored(width), ")", &value, ";"].concat());
        }
    }
}

fn shifted(operand: String, operator: &str, by: u8) -> String {
    match by {
        0 => operand,
        _ => format!("({operand} {operator} {by})"),
    }
}

/// `operand`, of the type `from`, as the type `to`.
pub(super) fn cast(operand: String, from: &str, to: &str) -> String {
    match from == to {
        true => operand,
        false => ["(", to, ")", &operand].concat(),
    }
}

/// The condition that `operand`, which lies within `bounds`, is outside `range`, if it can be.
pub(super) fn outside(operand: &str, range: (i128, i128), bounds: (i128, i128)) -> Option<String> {
    let compare = |operator, limit| format!("{operand} {operator} {}", number(limit, bounds.0 < 0));
    let below = (range.0 > bounds.0).then(|| compare("<", range.0));
    let above = (range.1 < bounds.1).then(|| compare(">", range.1));
    match (below, above) {
        (Some(below), Some(above)) => Some(format!("{below} || {above}")),
        (below, above) => below.or(above),
    }
}

/// The condition, in parentheses, that `operand` lies between two numbers and is neither.
pub(super) fn between(operand: &str, (below, above): (i128, i128), signed: bool) -> String {
    let [below, above] = [below, above].map(|it| number(it, signed));
    format!("({operand} > {below} && {operand} < {above})")
}

/// The condition, in parentheses, that `code` is among `rows`; `None` if every code of `width` bits
/// is. `code` is an unsigned operand with no more bits than that.
pub(super) fn among(code: &str, rows: &[Codes], width: u8) -> Option<String> {
    let mut terms = Vec::new();
    for &Codes { mask, low, high } in rows {
        let code = match mask == ones(width) {
            true => code.to_owned(),
            false => format!("({code} & {})", hex(mask, width)),
        };
        terms.push(match (low > 0, high < mask) {
            (false, false) => return None,
            _ if low == high => format!("{code} == {low}u"),
            (true, true) => format!("({code} >= {low}u && {code} <= {high}u)"),
            (true, false) => format!("{code} >= {low}u"),
            (false, true) => format!("{code} <= {high}u"),
        });
    }
    Some(match &terms[..] {
        [] => "(false)".to_owned(),
        _ => format!("({})", terms.join(" || ")),
    })
}

/// An `unsigned` expression that gives `values[variable]` without a table, which would take RAM on
/// some targets.
pub(super) fn formula(values: &[usize], variable: &str) -> String {
    let runs = runs(values);
    // An array within a block.
    let period = runs.get(1).map_or(0, |run| run.start);
    if runs.len() > 2 && period > 1 && values[period] > values[0] {
        let step = values[period] - values[0];
        if values
            .iter()
            .zip(&values[period..])
            .all(|(a, b)| a + step == *b)
        {
            let within = runs[0].spell(&format!("({variable} % {period}u)"));
            return format!("{within} + {step}u * ({variable} / {period}u)");
        }
    }
    let mut text = String::new();
    for (index, run) in runs.iter().enumerate() {
        text += &match runs.get(index + 1) {
            Some(next) => format!("{variable} < {}u ? {} : ", next.start, run.spell(variable)),
            None => run.spell(variable),
        };
    }
    text
}

/// Values that go up or down in equal steps, from the index `start` on.
pub(super) struct Run {
    start: usize,
    first: usize,
    step: isize,
}

impl Run {
    fn spell(&self, variable: &str) -> String {
        let Self { start, first, step } = *self;
        let index = match start {
            0 => variable.to_owned(),
            _ => format!("({variable} - {start}u)"),
        };
        match (first, step) {
            (_, 0) => format!("{first}u"),
            (0, 1) => index,
            (_, 1) => format!("{first}u + {index}"),
            (_, ..0) => format!("{first}u - {}u * {index}", -step),
            _ => format!("{first}u + {step}u * {index}"),
        }
    }
}

/// `values`, cut into runs.
pub(super) fn runs(values: &[usize]) -> Vec<Run> {
    let step = |pair: &[usize]| pair[1] as isize - pair[0] as isize;
    let (mut runs, mut start) = (Vec::new(), 0);
    while let Some(&first) = values.get(start) {
        let mut steps = values[start..].windows(2).map(step).peekable();
        let step = steps.peek().copied().unwrap_or(0);
        let length = 1 + steps.take_while(|other| *other == step).count();
        // One value that stands out from equal ones is no slope.
        let alone = length == 2 && step != 0 && values.get(start + 2) == values.get(start + 1);
        let (step, length) = if alone { (0, 1) } else { (step, length) };
        runs.push(Run { start, first, step });
        start += length;
    }
    runs
}

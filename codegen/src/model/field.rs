//! Fields: where their bits are and what they mean.

use std::fmt;

use super::{
    Access, CodeSet, Effect, Encoding, EnumId, FieldDeclId, FieldId, LayoutId, Name, Notes,
    RegisterId, Resets, Scale, Side, Test, Wide, ones,
};
use crate::source::Span;

/// Adjacent bits of a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bits {
    /// The highest bit's number.
    pub msb: u16,
    /// The lowest bit's number.
    pub lsb: u16,
}

impl Bits {
    /// The bits of `mask`, if they are adjacent.
    pub(crate) fn of_mask(mask: u64) -> Option<Self> {
        let bits = Self {
            msb: mask.checked_ilog2()? as u16,
            lsb: mask.trailing_zeros() as u16,
        };
        (bits.mask() == mask).then_some(bits)
    }

    /// The number of bits in a part of a field, which is up to 64.
    pub fn width(self) -> u8 {
        debug_assert!(self.count() <= 64);
        self.count() as u8
    }

    /// The number of bits, however many.
    pub fn count(self) -> u16 {
        self.msb - self.lsb + 1
    }

    /// The bits within their register.
    pub fn mask(self) -> Wide {
        Wide::ones(self.count()) << self.lsb
    }

    /// Their value in a register that holds `value`.
    pub fn extract(self, value: Wide) -> u64 {
        value.word(self.lsb) & ones(self.width())
    }

    /// A register that holds the low bits of `code` in them, and nothing else.
    pub fn spread(self, code: u64) -> Wide {
        Wide::from(code & ones(self.width())) << self.lsb
    }

    /// Each of `parts`, a field's bits from the most significant on, with the place of its lowest
    /// bit in the field's code.
    pub fn shifts(parts: &[Self]) -> impl Iterator<Item = (Self, u8)> {
        let mut shift: u8 = parts.iter().map(|part| part.width()).sum();
        parts.iter().map(move |part| {
            shift -= part.width();
            (*part, shift)
        })
    }
}

impl fmt::Display for Bits {
    /// `6` or `5:0`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.msb == self.lsb {
            true => write!(f, "{}", self.msb),
            false => write!(f, "{}:{}", self.msb, self.lsb),
        }
    }
}

/// A part of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slice {
    /// The register that holds it.
    pub register: RegisterId,
    /// Its bits there.
    pub bits: Bits,
    /// The place of its lowest bit in the field's code.
    pub shift: u8,
}

impl Slice {
    /// The bits that the field's `code` puts into the register.
    pub fn spread(self, code: u64) -> Wide {
        self.bits.spread(code >> self.shift)
    }
}

/// A field of more than 64 bits: whole bytes of one layout, in the order in which they go on the wire.
#[derive(Clone, Debug)]
pub struct ByteString {
    /// Its name.
    pub name: Name,
    /// Prose about it.
    pub notes: Notes,
    /// Its bits.
    pub bits: Bits,
    /// Where those were given.
    pub span: Span,
    /// Its directions, as far as its register has them.
    pub access: Access,
}

/// Fields of one layout that are alike, and differ in their place and their label.
#[derive(Clone, Debug)]
pub struct FieldArray {
    /// Its name. An element has it before its label, joined by `_`.
    pub name: Name,
    /// The elements, from the lowest bits up. Each is a field like any other.
    pub elements: Vec<FieldDeclId>,
}

/// Each side effect of a write, with the spec's key and keyword for it.
pub const EFFECTS: [(Effect, &str, &str); 8] = [
    (Effect::SelfClearing, "trigger", "self_clearing"),
    (Effect::RisingEdge, "trigger", "rising_edge"),
    (Effect::Clear, "on_write", "clear"),
    (Effect::Set, "on_write", "set"),
    (Effect::Toggle, "on_write", "toggle"),
    (Effect::ZeroClears, "on_write_zero", "clear"),
    (Effect::ZeroSets, "on_write_zero", "set"),
    (Effect::ZeroToggles, "on_write_zero", "toggle"),
];

/// The spec's key and keyword for `effect`.
pub fn spelling(effect: Effect) -> (&'static str, &'static str) {
    let row = EFFECTS.iter().find(|row| row.0 == effect);
    row.map_or(("", ""), |(_, key, keyword)| (key, keyword))
}

/// Where a field was declared.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Owner {
    /// Under the device's `fields`.
    Device,
    /// Under the `fields` of the block of this name.
    Block(String),
    /// In a register, a shared layout or a command.
    Layout(LayoutId),
}

/// The bits of a field that lies wholly in the layout that declares it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Local {
    /// Where it is written, most significant first; empty if it is not.
    pub write: Vec<Bits>,
    /// Where it is read.
    pub read: Vec<Bits>,
}

impl Local {
    /// Its bits on one side.
    pub fn bits(&self, side: Side) -> &[Bits] {
        match side {
            Side::Write => &self.write,
            Side::Read => &self.read,
        }
    }
}

/// A field as declared.
#[derive(Clone, Debug)]
pub struct FieldDecl {
    /// Its own name.
    pub name: Name,
    /// Its name behind that of its layout or block, joined by `_`. No two fields share it.
    pub full_name: String,
    /// Its name on the whole-chip images, if it has accessors there.
    pub image_name: Option<String>,
    /// Prose about it.
    pub notes: Notes,
    /// Where it was declared.
    pub owner: Owner,
    /// Its bits, if it has accessors on its layout's value type.
    pub local: Option<Local>,
    /// One field per register that has it. Empty in a command and in an unused layout.
    pub elements: Vec<FieldId>,
    /// The number of bits, 1 to 64.
    pub width: u8,
    /// Whether its number may be negative: in two's complement, unless it has an encoding.
    pub signed: bool,
    /// How its bits stand for its number, unless in plain binary.
    pub encoding: Option<Encoding>,
    /// The names of its codes.
    pub values: Option<EnumId>,
    /// The numbers that may be written, as ascending runs that do not touch; empty if all may.
    pub range: Vec<(i128, i128)>,
    /// Its physical meaning.
    pub scale: Option<Scale>,
    /// The code that is always written. Such a field has no accessors.
    pub fixed: Option<u64>,
    /// What a write does. Such a field lies in one register and may always be written as [idle](Self::idle).
    pub effect: Option<Effect>,
    /// The microseconds that the effect takes, in which nothing is sent.
    pub wait: Option<u32>,
    /// Whether it has a `when` of its own.
    pub is_view: bool,
    /// What the trigger resets.
    pub resets: Resets,
    /// Whether a read clears it.
    pub clear_on_read: bool,
    /// Whether the spec says `access: wo` of the field itself.
    pub declared_write_only: bool,
    /// Where its written bits were given.
    pub write_span: Span,
    /// Where its read bits were given.
    pub read_span: Span,
}

impl FieldDecl {
    /// Whether it is a plain flag.
    pub fn is_flag(&self) -> bool {
        self.width == 1 && !self.signed && self.values.is_none() && self.encoding.is_none()
    }

    /// Whether it has a `trigger`.
    pub fn is_trigger(&self) -> bool {
        self.effect.is_some_and(|it| spelling(it).0 == "trigger")
    }

    /// The code that is written while its effect is not asked for.
    pub fn idle(&self) -> u64 {
        match self.effect.map(Effect::idle) {
            None | Some(0) => 0,
            Some(_) => ones(self.width),
        }
    }

    /// The lowest and the highest number that fit it.
    pub fn bounds(&self) -> (i128, i128) {
        let half = 1 << (self.width - 1);
        match self.encoding {
            Some(Encoding::Bcd) => {
                let digits = (self.width - 1) / 4;
                let top = ones(self.width - 4 * digits).min(9);
                (0, i128::from(top + 1) * 10i128.pow(digits.into()) - 1)
            }
            Some(Encoding::SignMagnitude) => (1 - half, half - 1),
            _ if self.signed => (-half, half - 1),
            _ => (0, ones(self.width).into()),
        }
    }

    /// The runs of numbers that may be written: those of its `range`, or else all that fit it.
    pub fn runs(&self) -> Vec<(i128, i128)> {
        match self.range.is_empty() {
            true => vec![self.bounds()],
            false => self.range.clone(),
        }
    }

    /// The lowest and the highest of those numbers.
    pub fn ends(&self) -> (i128, i128) {
        let ends = self.range.first().zip(self.range.last());
        ends.map_or(self.bounds(), |(first, last)| (first.0, last.1))
    }

    /// Whether `code` stands for a number, which BCD with a digit above 9 does not.
    pub fn is_number(&self, code: u64) -> bool {
        self.encoding.is_none_or(|it| it.reads(code))
    }

    /// The number that `code` stands for, if it [is one](Self::is_number).
    pub fn number(&self, code: u64) -> i128 {
        let code = self.encoding.map_or(code, |it| it.decode(code, self.width));
        let negative = self.signed && code >> (self.width - 1) & 1 == 1;
        i128::from(code) - if negative { 1 << self.width } else { 0 }
    }

    /// The code of a number within its [bounds](Self::bounds).
    pub fn code(&self, number: i128) -> u64 {
        let plain = number as u64 & ones(self.width);
        self.encoding
            .map_or(plain, |it| it.encode(plain, self.width))
    }

    /// The codes of the numbers `low..=high`, which lie within its bounds. That of `low` comes first.
    pub fn codes(&self, (low, high): (i128, i128)) -> CodeSet {
        match self.encoding {
            None => CodeSet::numbers(low, high, self.width),
            Some(encoding) => CodeSet::encoded(low, high, encoding, self.width),
        }
    }

    /// Where its bits on one side were given.
    pub fn span(&self, side: Side) -> Span {
        match side {
            Side::Write => self.write_span,
            Side::Read => self.read_span,
        }
    }
}

/// A field of one register, or of the device.
#[derive(Clone, Debug)]
pub struct Field {
    /// `register.field`, or the bare name of a device's field, or `block_element_field`.
    pub name: String,
    /// Its declaration.
    pub decl: FieldDeclId,
    /// Where it is written, most significant first; empty if it is not.
    pub write: Vec<Slice>,
    /// Where it is read.
    pub read: Vec<Slice>,
    /// The bits that it repeats.
    pub mirrors: Vec<Slice>,
    /// What must hold for it to exist, with the conditions of its registers and of the fields named.
    pub when: Vec<Test>,
    /// The field that chooses its scale's curve.
    pub scale_by: Option<FieldId>,
}

impl Field {
    /// Whether it mirrors its own bits. It then only reads them another way, and leaves them to their field.
    pub(crate) fn is_second_reading(&self) -> bool {
        !self.mirrors.is_empty() && self.mirrors == self.read
    }

    /// Its bits on one side.
    pub fn slices(&self, side: Side) -> &[Slice] {
        match side {
            Side::Write => &self.write,
            Side::Read => &self.read,
        }
    }
}

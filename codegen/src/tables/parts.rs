//! The rows of the tables. Each is the owned twin of the type of its name in the runtime's `map`
//! or `bits` module.

use crate::model::{
    ByteOrder, CodeSet, Device, Effect, FieldId, RegisterId, Resets, Side, Slice, ones,
};

/// Adjacent bits in one byte of an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece {
    /// The byte's place in the image.
    pub offset: u16,
    /// The number of the highest bit.
    pub msb: u8,
    /// The number of the lowest bit.
    pub lsb: u8,
}

impl Piece {
    /// The number of bits.
    pub fn width(self) -> u8 {
        self.msb - self.lsb + 1
    }

    /// The bits within their byte.
    pub fn mask(self) -> u8 {
        (ones(self.width()) << self.lsb) as u8
    }
}

/// A value's bytes in an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    /// Where they start.
    pub offset: u16,
    /// How many there are.
    pub size: u8,
    /// Their order.
    pub order: ByteOrder,
}

impl Extent {
    /// A register's bytes in one image, if that holds it.
    pub fn of(device: &Device, id: RegisterId, side: Side) -> Option<Self> {
        let register = &device[id];
        Some(Self {
            offset: register.offset(side)?,
            size: register.size(),
            order: register.byte_order,
        })
    }

    /// The offset of the byte that holds the bits `8 * significance` and up.
    pub fn byte(self, significance: u8) -> u16 {
        self.offset
            + u16::from(match self.order {
                ByteOrder::Big => self.size - 1 - significance,
                ByteOrder::Little => significance,
            })
    }

    /// The value's bits `msb:lsb`, most significant first.
    pub fn pieces(self, msb: u8, lsb: u8) -> impl Iterator<Item = Piece> {
        (lsb / 8..=msb / 8).rev().map(move |byte| Piece {
            offset: self.byte(byte),
            msb: msb.min(byte * 8 + 7) % 8,
            lsb: lsb.max(byte * 8) % 8,
        })
    }

    /// A patch for each byte that `mask` touches.
    pub fn patches(self, mask: u64, value: u64) -> impl Iterator<Item = Patch> {
        let patch = move |byte: u8| Patch {
            offset: self.byte(byte),
            mask: (mask >> (byte * 8)) as u8,
            value: ((value & mask) >> (byte * 8)) as u8,
        };
        (0..self.size).map(patch).filter(|patch| patch.mask != 0)
    }
}

/// Where `slices` lie in one image, most significant first. Empty if the image lacks them.
pub fn pieces(device: &Device, slices: &[Slice], side: Side) -> Vec<Piece> {
    let of = |slice: &Slice| {
        let extent = Extent::of(device, slice.register, side)?;
        Some(extent.pieces(slice.bits.msb, slice.bits.lsb))
    };
    slices.iter().filter_map(of).flatten().collect()
}

/// A property of a [`Slot`]. The numbers and meanings are those of the runtime's `map::flag`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flag {
    /// Write image: follows all other registers.
    Last,
    /// Write image: never resent merely to fill a gap.
    NoBridge,
    /// Write image: the reset value is unknown.
    NoReset,
    /// Write image: it takes settings from the same register in the read image.
    ReadsBack,
    /// Write image: every setting in it can be read from somewhere. Read image: a load reads it
    /// although that clears bits.
    Loads,
    /// Write image: read again before an update. Read image: one of the registers that this takes.
    Refresh,
    /// Read image: read only on request.
    Clears,
    /// Read image: a field goes on in a later register.
    Joined,
    /// Write image: the chip may change it.
    Volatile,
    /// Write image: reading its settings clears bits, so it is read again only just before it is sent.
    Late,
}

/// A register in an image.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Slot {
    /// The register, which has the address, the page and the size.
    pub register: RegisterId,
    /// Where its bytes start in the image.
    pub offset: u16,
    /// Its properties.
    pub flags: Vec<Flag>,
}

impl Slot {
    /// The union of its flags.
    pub fn flag_bits(&self) -> u8 {
        let bit = |flag: &Flag| match flag {
            Flag::Volatile => 64,
            Flag::Late => 128,
            other => 1 << *other as u8,
        };
        self.flags.iter().map(bit).sum()
    }
}

/// Values for some bits of one byte of an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Patch {
    /// The byte's place in the image.
    pub offset: u16,
    /// The bits concerned.
    pub mask: u8,
    /// Their values.
    pub value: u8,
}

/// Bits that are repeated elsewhere. Both pieces have one width.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    /// The source.
    pub from: Piece,
    /// The copy.
    pub to: Piece,
}

impl Move {
    /// Joins moves of single bits, most significant first, wherever both ends are adjacent.
    pub(super) fn joined(bits: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let below =
            |upper: Piece, lower: Piece| upper.offset == lower.offset && upper.lsb == lower.msb + 1;
        let mut moves: Vec<Self> = Vec::new();
        for bit in bits {
            match moves.last_mut() {
                Some(last) if below(last.from, bit.from) && below(last.to, bit.to) => {
                    (last.from.lsb, last.to.lsb) = (bit.from.lsb, bit.to.lsb);
                }
                _ => moves.push(bit),
            }
        }
        moves
    }
}

/// Bits of the write image that ask for an action.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Request {
    /// The register's index among the write slots.
    pub slot: u16,
    /// The bits.
    pub piece: Piece,
    /// What they do.
    pub effect: Effect,
    /// What they reset.
    pub resets: Resets,
}

/// The codes `c` for which `c & mask` lies in `low..=high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Codes {
    /// The bits that count.
    pub mask: u64,
    /// The lowest value of those bits.
    pub low: u64,
    /// The highest.
    pub high: u64,
}

impl Codes {
    /// A set of codes of `width` bits, in few rows.
    pub fn of(set: &CodeSet, width: u8) -> Vec<Self> {
        let (ranges, patterns): (Vec<_>, Vec<_>) =
            set.0.iter().partition(|pattern| pattern.is_range());
        let ranges = CodeSet(ranges)
            .ranges()
            .into_iter()
            .map(|(low, high)| Self {
                mask: ones(width),
                low,
                high,
            });
        let patterns = patterns.into_iter().map(|pattern| Self {
            mask: ones(width) & !pattern.free,
            low: pattern.value,
            high: pattern.value,
        });
        ranges.chain(patterns).collect()
    }
}

/// The claim that a field of the write image holds one of some codes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Test {
    /// The name by which errors give the field.
    pub field: String,
    /// Its bits, most significant first.
    pub pieces: Vec<Piece>,
    /// The codes that pass.
    pub codes: Vec<Codes>,
}

impl Test {
    pub(super) fn new(device: &Device, id: FieldId, codes: &CodeSet) -> Self {
        let (field, decl) = (&device[id], &device[device[id].decl]);
        Self {
            field: device.short_name(id).to_owned(),
            pieces: pieces(device, &field.write, Side::Write),
            codes: Codes::of(codes, decl.width),
        }
    }
}

/// Where all of `when` pass, all of `require` must.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// The rule's name.
    pub name: String,
    /// The condition.
    pub when: Vec<Test>,
    /// The demand.
    pub require: Vec<Test>,
}

/// What one variant demands of the write image.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variant {
    /// Laid over every starting image.
    pub forced: Vec<Patch>,
    /// The forced and the narrowed fields.
    pub limits: Vec<Test>,
}

/// The register that selects the page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pager {
    /// The register.
    pub register: RegisterId,
    /// Its value for page 0.
    pub base: u64,
    /// The lowest bit of the page number.
    pub lsb: u8,
}

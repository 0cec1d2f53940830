//! Where the bits of registers and fields lie in the bytes of an image.

use std::ops::Range;

use regsmith_core::bits::{self, Piece, Shape, piece};
use regsmith_core::map::{Codes, Move, Patch};

use crate::model::{Bits, ByteOrder, CodeSet, Device, RegisterId, Side, Slice, Wide, ones};

/// A value's bytes in an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    /// Where they start.
    pub offset: u16,
    /// How many there are, and their order.
    pub shape: Shape,
}

impl Extent {
    /// A value of `width` bits, from `offset` on.
    pub fn new(offset: u16, width: u16, order: ByteOrder) -> Self {
        let shape = Shape {
            size: width.div_ceil(8),
            little_endian: order == ByteOrder::Little,
        };
        Self { offset, shape }
    }

    /// A register's bytes in one image, if that holds it.
    pub fn of(device: &Device, id: RegisterId, side: Side) -> Option<Self> {
        let register = &device[id];
        Some(Self::new(
            register.offset(side)?,
            register.width,
            register.byte_order,
        ))
    }

    /// The offset of the byte that holds the bits `8 * significance` and up.
    fn byte(self, significance: u16) -> u16 {
        self.shape.position(self.offset.into(), significance) as u16
    }

    /// The value's bits `msb:lsb`, most significant first.
    pub fn pieces(self, msb: u16, lsb: u16) -> impl Iterator<Item = Piece> {
        let within = move |byte: u16| {
            piece(
                self.byte(byte),
                (msb.min(byte * 8 + 7) % 8) as u8,
                (lsb.max(byte * 8) % 8) as u8,
            )
        };
        (lsb / 8..=msb / 8).rev().map(within)
    }

    /// The offsets of the whole bytes that are the value's `bits`.
    pub fn range(self, bits: Bits) -> Range<u16> {
        let ends = [bits.msb, bits.lsb].map(|bit| self.byte(bit / 8));
        ends[0].min(ends[1])..ends[0].max(ends[1]) + 1
    }

    /// The value in `image`. Bytes that this lacks count as 0.
    pub fn load(self, image: &[u8]) -> Wide {
        Wide::from_bytes((0..self.shape.size).map(|at| bits::byte(image, self.byte(at).into())))
    }

    /// Puts `value` into `image`.
    pub fn store(self, image: &mut [u8], value: Wide) {
        for at in 0..self.shape.size {
            bits::merge(image, self.byte(at).into(), 0xFF, value.byte(at));
        }
    }

    /// The bytes of `value` alone, in their order on the wire.
    pub fn bytes(self, value: Wide) -> Vec<u8> {
        let mut bytes = vec![0; self.shape.size.into()];
        Self { offset: 0, ..self }.store(&mut bytes, value);
        bytes
    }

    /// A patch for each byte that `mask` touches.
    pub fn patches(self, mask: Wide, value: Wide) -> impl Iterator<Item = Patch> {
        let patch = move |byte: u16| Patch {
            offset: self.byte(byte),
            mask: mask.byte(byte),
            value: value.byte(byte) & mask.byte(byte),
        };
        (0..self.shape.size)
            .map(patch)
            .filter(|patch| patch.mask != 0)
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

/// Each bit of `slices`, most significant first, as its register and its number there.
pub(super) fn single_bits(slices: &[Slice]) -> impl Iterator<Item = (RegisterId, u16)> {
    slices.iter().flat_map(|slice| {
        (slice.bits.lsb..=slice.bits.msb)
            .rev()
            .map(|bit| (slice.register, bit))
    })
}

/// The move from one bit to another. Each is given with its image.
pub(super) fn link(
    device: &Device,
    from: ((RegisterId, u16), Side),
    to: ((RegisterId, u16), Side),
) -> Option<Move> {
    let [from, to] =
        [from, to].map(|((id, bit), side)| Extent::of(device, id, side)?.pieces(bit, bit).next());
    Some(Move {
        from: from?,
        to: to?,
    })
}

/// Joins moves of single bits, most significant first, wherever both ends are adjacent.
pub(super) fn joined(bits: impl IntoIterator<Item = Move>) -> Vec<Move> {
    let below =
        |upper: Piece, lower: Piece| upper.offset == lower.offset && upper.lsb == lower.lsb + 1;
    let mut moves: Vec<Move> = Vec::new();
    for bit in bits {
        match moves.last_mut() {
            Some(last) if below(last.from, bit.from) && below(last.to, bit.to) => {
                for end in [&mut last.from, &mut last.to] {
                    (end.lsb, end.width) = (end.lsb - 1, end.width + 1);
                }
            }
            _ => moves.push(bit),
        }
    }
    moves
}

/// A set of codes of `width` bits, in few rows.
pub fn codes(set: &CodeSet, width: u8) -> Vec<Codes> {
    let (ranges, patterns): (Vec<_>, Vec<_>) = set.0.iter().partition(|pattern| pattern.is_range());
    let row = regsmith_core::map::codes;
    let ranges = CodeSet(ranges).ranges().into_iter();
    let ranges = ranges.map(|(low, high)| row(ones(width), low, high));
    let patterns = patterns.into_iter();
    let patterns = patterns.map(|it| row(ones(width) & !it.free, it.value, it.value));
    ranges.chain(patterns).collect()
}

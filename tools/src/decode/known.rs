//! Values of which only some bits have been seen.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use regsmith_codegen::model::{Bits, ByteOrder, RegisterId, Slice, Wide, ones};
use regsmith_codegen::tables::Extent;

/// Some bits of a field's code or, as `Known<Wide>`, of a register.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Known<T = u64> {
    /// The bits that are known.
    pub mask: T,
    /// Their values, with 0 for the others.
    pub value: T,
}

impl<T> Known<T>
where
    T: Copy + BitAnd<Output = T> + BitOr<Output = T> + BitXor<Output = T> + Not<Output = T>,
{
    /// The bits `mask` of `value`.
    pub fn new(mask: T, value: T) -> Self {
        let value = value & mask;
        Self { mask, value }
    }

    /// Takes over the bits that `newer` knows.
    pub fn learn(&mut self, newer: Self) {
        self.mask = self.mask | newer.mask;
        self.value = (self.value & !newer.mask) | newer.value;
    }

    /// Those of its bits that are in `mask`.
    pub fn only(&self, mask: T) -> Self {
        Self::new(self.mask & mask, self.value)
    }

    /// The bits on which both agree.
    pub(super) fn common(self, other: Self) -> Self {
        self.only(other.mask & !(self.value ^ other.value))
    }
}

impl Known {
    /// The code of the field that consists of `slices`, from each `register` of which anything is known.
    pub fn of_field<'r>(
        slices: &[Slice],
        register: impl Fn(RegisterId) -> Option<&'r Known<Wide>>,
    ) -> Self {
        let mut code = Self::default();
        for slice in slices {
            if let Some(bits) = register(slice.register) {
                code.learn(bits.in_field(slice));
            }
        }
        code
    }

    /// The value, if all its `width` bits are known.
    pub fn whole(self, width: u8) -> Option<u64> {
        (self.mask == ones(width)).then_some(self.value)
    }

    /// What this code of a field says of the register that holds `slice`.
    pub fn in_register(self, slice: &Slice) -> Known<Wide> {
        Known {
            mask: slice.spread(self.mask),
            value: slice.spread(self.value),
        }
    }
}

impl Known<Wide> {
    /// The bits that `bytes` give of a value of `width` bits, from its byte `first` on the wire on.
    pub(super) fn from_wire(bytes: &[u8], first: u16, width: u16, order: ByteOrder) -> Self {
        let shape = Extent::new(0, width, order).shape;
        let byte = |significance| {
            let at = shape.position(0, significance).checked_sub(first.into())?;
            bytes.get(at).copied()
        };
        let bytes = (0..shape.size).map(byte);
        if width <= 64 {
            let add = |(mask, value): (u64, u64), byte: Option<u8>| {
                (
                    mask << 8 | byte.map_or(0, |_| 0xFF),
                    value << 8 | u64::from(byte.unwrap_or(0)),
                )
            };
            let (mask, value) = bytes.rev().fold((0, 0), add);
            let [mask, value] = [mask, value].map(|it| it & ones(width as u8));
            return Self {
                mask: mask.into(),
                value: value.into(),
            };
        }
        let mask = Wide::from_bytes(bytes.clone().map(|byte| byte.map_or(0, |_| 0xFF)));
        let value = Wide::from_bytes(bytes.map(Option::unwrap_or_default));
        match width % 8 {
            0 => Self { mask, value },
            _ => Self::new(mask & Wide::ones(width), value),
        }
    }

    /// The bytes that hold `bits`, in their order on the wire; `None` for one that was not seen.
    pub(super) fn on_wire(&self, bits: Bits, order: ByteOrder) -> Vec<Option<u8>> {
        let byte = |at| (self.mask.byte(at) != 0).then(|| self.value.byte(at));
        let bytes = (bits.lsb / 8..=bits.msb / 8).map(byte);
        match order {
            ByteOrder::Big => bytes.rev().collect(),
            ByteOrder::Little => bytes.collect(),
        }
    }

    /// Its lowest 64 bits.
    pub(super) fn low(&self) -> Known {
        Known::new(self.mask.low(), self.value.low())
    }

    /// What it says of the code of a field, whose bits from `shift` up are its `bits`.
    pub(super) fn part(&self, bits: Bits, shift: u8) -> Known {
        let place = |all: &Wide| (all.word(bits.lsb) & ones(bits.width())) << shift;
        Known::new(place(&self.mask), place(&self.value))
    }

    /// What it says of the code of the field that `slice` is part of.
    pub fn in_field(&self, slice: &Slice) -> Known {
        self.part(slice.bits, slice.shift)
    }
}

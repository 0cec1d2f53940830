//! Values of which only some bits have been seen.

use regsmith_codegen::model::Narrow as _;
use regsmith_codegen::model::{ByteOrder, RegisterId, Slice, ones};
use regsmith_codegen::tables::Extent;

/// Some bits of a register or of a field's code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Known {
    /// The bits that are known.
    pub mask: u64,
    /// Their values, with 0 for the others.
    pub value: u64,
}

impl Known {
    /// The bits `mask` of `value`.
    pub fn new(mask: u64, value: u64) -> Self {
        let value = value & mask;
        Self { mask, value }
    }

    /// The bits that `bytes` give of a value of `width` bits, from its byte `first` on the wire on.
    pub(super) fn from_wire(bytes: &[u8], first: u8, width: u8, order: ByteOrder) -> Self {
        let (mut mask, mut value) = ([0; 8], [0; 8]);
        for (index, byte) in (usize::from(first)..8).zip(bytes) {
            (mask[index], value[index]) = (0xFF, *byte);
        }
        let shape = Extent::new(0, width.into(), order).shape;
        Self::new(shape.load(&mask, 0), shape.load(&value, 0))
    }

    /// The code of the field that consists of `slices`, from what is known of each `register`.
    pub fn of_field(slices: &[Slice], register: impl Fn(RegisterId) -> Self) -> Self {
        let mut code = Self::default();
        for slice in slices {
            code.learn(register(slice.register).in_field(slice));
        }
        code
    }

    /// Takes over the bits that `newer` knows.
    pub fn learn(&mut self, newer: Self) {
        self.mask |= newer.mask;
        self.value = (self.value & !newer.mask) | newer.value;
    }

    /// The bits on which both agree.
    pub(super) fn common(self, other: Self) -> Self {
        Self::new(
            self.mask & other.mask & !(self.value ^ other.value),
            self.value,
        )
    }

    /// The value, if all its `width` bits are known.
    pub fn whole(self, width: u8) -> Option<u64> {
        (self.mask == ones(width)).then_some(self.value)
    }

    /// What this value of a register says of the code of the field that `slice` is part of.
    pub fn in_field(self, slice: &Slice) -> Self {
        let place = |bits: u64| slice.bits.extract(bits.into()) << slice.shift;
        Self::new(place(self.mask), place(self.value))
    }

    /// The reverse of [`in_field`](Self::in_field).
    pub fn in_register(self, slice: &Slice) -> Self {
        Self::new(
            slice.spread(self.mask).narrow(),
            slice.spread(self.value).narrow(),
        )
    }
}

//! The bits of a whole register, which may be far more than a number holds.
//!
//! A big-integer crate would do, but every user of the derives would have to build it.

use std::fmt;
use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, Not, Shl, Shr};

use crate::limits::VALUE_BYTES;

const WORDS: usize = VALUE_BYTES as usize / 8;

/// The value of a register, an input or an output, or a mask of one. Shifts drop what passes an end.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Wide([u64; WORDS]);

impl Wide {
    /// No bit.
    pub const ZERO: Self = Self([0; WORDS]);

    /// The lowest `width` bits.
    pub fn ones(width: u16) -> Self {
        let (mut value, mut done) = (Self::ZERO, 0);
        while done < width.min(8 * VALUE_BYTES) {
            value.0[usize::from(done / 64)] = super::ones((width - done).min(64) as u8);
            done += 64;
        }
        value
    }

    /// The value whose bytes these are, the least significant first.
    pub fn from_bytes(bytes: impl IntoIterator<Item = u8>) -> Self {
        let mut value = Self::ZERO;
        for (at, byte) in (0..8 * WORDS).zip(bytes) {
            value.0[at / 8] |= u64::from(byte) << (at % 8 * 8);
        }
        value
    }

    /// The lowest 64 bits.
    pub fn low(&self) -> u64 {
        self.0[0]
    }

    /// The 64 bits from `lsb` upwards.
    pub fn word(&self, lsb: u16) -> u64 {
        let word = |at: usize| u128::from(self.0.get(at).copied().unwrap_or(0));
        let at = usize::from(lsb / 64);
        ((word(at + 1) << 64 | word(at)) >> (lsb % 64)) as u64
    }

    /// The byte of this significance, 0 being the least.
    pub fn byte(&self, significance: u16) -> u8 {
        self.word(8 * significance) as u8
    }

    /// Whether the bit of this number is 1.
    pub fn bit(&self, number: u16) -> bool {
        self.word(number) & 1 == 1
    }

    /// The number of bits up to the highest 1.
    pub fn width(&self) -> u16 {
        let top = self.0.iter().rposition(|word| *word != 0);
        top.map_or(0, |at| (64 * at as u32 + self.0[at].ilog2() + 1) as u16)
    }

    /// `0x` and a digit for each four of `width` bits, or more if the value needs them.
    pub fn hex(&self, width: u16) -> String {
        let digits = (0..width.max(self.width()).max(1).div_ceil(4)).rev();
        let digit = |at| char::from(b"0123456789ABCDEF"[self.word(4 * at) as usize & 0xF]);
        "0x".chars().chain(digits.map(digit)).collect()
    }
}

impl From<u64> for Wide {
    fn from(low: u64) -> Self {
        let mut value = Self::ZERO;
        value.0[0] = low;
        value
    }
}

impl PartialEq<u64> for Wide {
    fn eq(&self, other: &u64) -> bool {
        *self == Self::from(*other)
    }
}

impl fmt::Debug for Wide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.hex(8))
    }
}

// The derives run this unoptimised, where iterators cost many times what these loops do.
macro_rules! wordwise {
    ($($trait:ident $method:ident $operator:tt,)+) => {$(
        impl $trait for Wide {
            type Output = Self;

            fn $method(mut self, other: Self) -> Self {
                let mut at = 0;
                while at < WORDS {
                    self.0[at] $operator other.0[at];
                    at += 1;
                }
                self
            }
        }
    )+};
}

wordwise! {
    BitAnd bitand &=,
    BitOr bitor |=,
    BitXor bitxor ^=,
}

impl BitAndAssign for Wide {
    fn bitand_assign(&mut self, other: Self) {
        *self = *self & other;
    }
}

impl BitOrAssign for Wide {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl Not for Wide {
    type Output = Self;

    fn not(self) -> Self {
        self ^ Self([u64::MAX; WORDS])
    }
}

impl Shr<u16> for Wide {
    type Output = Self;

    fn shr(self, by: u16) -> Self {
        let mut shifted = Self::ZERO;
        for at in 0..(8 * VALUE_BYTES).saturating_sub(by).div_ceil(64) {
            shifted.0[usize::from(at)] = self.word(by + 64 * at);
        }
        shifted
    }
}

impl Shl<u16> for Wide {
    type Output = Self;

    fn shl(self, by: u16) -> Self {
        if by < 64 && self.0[1..] == Self::ZERO.0[1..] {
            // Nearly every register is short.
            let (mut shifted, both) = (Self::ZERO, u128::from(self.0[0]) << by);
            (shifted.0[0], shifted.0[1]) = (both as u64, (both >> 64) as u64);
            return shifted;
        }
        let (mut shifted, mut from, mut carry) = (Self::ZERO, 0, 0);
        while from + usize::from(by / 64) < WORDS {
            let word = u128::from(self.0[from]) << (by % 64);
            shifted.0[from + usize::from(by / 64)] = word as u64 | carry;
            (from, carry) = (from + 1, (word >> 64) as u64);
        }
        shifted
    }
}

#[cfg(test)]
mod tests {
    use super::Wide;

    #[test]
    fn it_agrees_with_u128_at_every_place() {
        let number = 0xF123_4567_89AB_CDEF_0FED_CBA9_8765_4321u128;
        let wide = Wide::from_bytes(number.to_le_bytes());
        assert_eq!(wide.hex(8), format!("{number:#X}"));
        for by in 0..=1920 {
            let moved = wide << by;
            assert_eq!(moved.width(), 128 + by);
            assert_eq!(moved.word(by + 3), (number >> 3) as u64);
            assert_eq!(moved >> by, wide);
            assert_eq!(moved & Wide::ones(by), 0);
            assert_eq!(Wide::ones(by).width(), by);
            assert_eq!((Wide::from(u64::MAX) << by).word(by), u64::MAX);
        }
        assert_eq!(wide << 2044 >> 2044, 1);
    }
}

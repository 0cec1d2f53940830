//! Conversions in whole numbers. They call no division routine, which on a Cortex-M0 is larger than
//! they are.

/// A straight stretch of a conversion, with its rounding worked in.
///
/// An input that lies `x` away from `first` gives `base + (times * x + plus) / per`, rounded down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line {
    /// The input with the lowest result.
    pub first: i64,
    /// The input with the highest.
    pub last: i64,
    /// The lowest result.
    pub base: i64,
    /// The slope's numerator.
    pub times: u64,
    /// Its denominator, below 2 to the 63.
    pub per: u64,
    /// Below `per`.
    pub plus: u64,
    /// From this `x` on, `plus` counts one more, so that a half goes away from 0 on both sides.
    pub turn: Option<u64>,
}

/// Shorthand for a [`Line`].
pub const fn line(
    inputs: [i64; 2],
    base: i64,
    [times, plus, per]: [u64; 3],
    turn: Option<u64>,
) -> Line {
    let [first, last] = inputs;
    Line {
        first,
        last,
        base,
        times,
        per,
        plus,
        turn,
    }
}

impl Line {
    /// Whether 32 bits are enough to compute it.
    pub const fn is_narrow(&self) -> bool {
        let most = self.times as u128 * self.last.abs_diff(self.first) as u128;
        let inputs = self.first as i32 as i64 == self.first && self.last as i32 as i64 == self.last;
        inputs && most + (self.plus as u128) < i32::MAX as u128 && self.per <= 1 << 31
    }

    #[inline(always)]
    const fn at<const NARROW: bool>(&self, input: i64) -> Option<i64> {
        let x = match self.first <= self.last {
            true => input.wrapping_sub(self.first) as u64,
            false => self.first.wrapping_sub(input) as u64,
        };
        let span = self.last.abs_diff(self.first);
        let steps = if NARROW {
            if input as i32 as i64 != input || x as u32 > span as u32 {
                return None;
            }
            let turned = matches!(self.turn, Some(turn) if x as u32 >= turn as u32);
            let product = (self.times as u32).wrapping_mul(x as u32);
            divide(
                product.wrapping_add(self.plus as u32 + turned as u32),
                self.per as u32,
            ) as u64
        } else {
            if x > span {
                return None;
            }
            let turned = matches!(self.turn, Some(turn) if x >= turn);
            multiply_and_divide(x, self.times, self.plus + turned as u64, self.per)
        };
        Some(self.base.wrapping_add(steps as i64))
    }
}

/// The result of the first of `lines` that takes `input`. `NARROW` says that all [are](Line::is_narrow).
#[inline(always)]
pub const fn convert<const NARROW: bool>(mut lines: &[Line], input: i64) -> Option<i64> {
    // The optimiser folds a line's numbers into the code only outside a loop.
    if let [only] = lines {
        return only.at::<NARROW>(input);
    }
    while let [line, rest @ ..] = lines {
        if let Some(result) = line.at::<NARROW>(input) {
            return Some(result);
        }
        lines = rest;
    }
    None
}

/// The quotient of a number below 2 to the 31, found a bit at a time.
#[inline(always)]
const fn divide(number: u32, per: u32) -> u32 {
    if per.is_power_of_two() {
        return number.wrapping_shr(per.trailing_zeros());
    }
    let (mut quotient, mut bit) = (0u32, 1u32.wrapping_shl(per.leading_zeros()) >> 1);
    while bit != 0 {
        if (quotient | bit).wrapping_mul(per) <= number {
            quotient |= bit;
        }
        bit >>= 1;
    }
    quotient
}

/// `(times * x + plus) / per`, a bit of `x` at a time, so that no product is ever held.
#[inline(always)]
const fn multiply_and_divide(mut x: u64, times: u64, plus: u64, per: u64) -> u64 {
    let (Some(whole), Some(part)) = (times.checked_div(per), times.checked_rem(per)) else {
        return 0;
    };
    let (mut quotient, mut rest, mut bits) = (0u64, 0u64, 64);
    while bits > 0 {
        (quotient, rest) = (quotient << 1, rest << 1);
        if rest >= per {
            (quotient, rest) = (quotient | 1, rest - per);
        }
        if x >> 63 == 1 {
            (quotient, rest) = (quotient.wrapping_add(whole), rest.wrapping_add(part));
        }
        if rest >= per {
            (quotient, rest) = (quotient.wrapping_add(1), rest - per);
        }
        (x, bits) = (x << 1, bits - 1);
    }
    quotient.wrapping_add((rest.wrapping_add(plus) >= per) as u64)
}

//! Converting between codes and physical quantities, at compile time too.

mod lines;

pub use self::lines::{Line, convert, line};

/// How far past an end of a scale, in codes, a quantity may lie through rounding error alone.
const SLACK: f64 = 1e-6;
/// The most rounding error in a code, as a share of the numbers that it was computed from.
const NOISE: f64 = 1e-15;
/// The most that is put down to rounding error, in codes.
const MOST_NOISE: f64 = 1e-3;

/// The relation between a field's codes and a quantity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scale<'a> {
    /// `quantity = offset + code * step.0 / step.1`, for the codes `min..=max`.
    Linear {
        /// The quantity per code, as a numerator and a denominator.
        step: (f64, f64),
        /// The quantity at code 0.
        offset: f64,
        /// The lowest code.
        min: i128,
        /// The highest code.
        max: i128,
    },
    /// Codes with their quantities, joined by straight lines. The codes ascend, and the quantities
    /// all rise or all fall.
    Points(&'a [(i128, f64)]),
}

/// Which code is taken for a quantity that lies between two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rounding {
    /// The nearer one. A half goes away from 0.
    #[default]
    Nearest,
    /// The one with the lower quantity.
    Down,
    /// The one with the higher quantity.
    Up,
}

/// A scale, with what else the spec says of its conversions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Converter<'a> {
    scale: Scale<'a>,
    rounding: Rounding,
    gaps: &'a [(i128, i128)],
}

impl<'a> Scale<'a> {
    /// The same scale, in which nothing lies between the two codes of each of `gaps`.
    pub const fn with(self, rounding: Rounding, gaps: &'a [(i128, i128)]) -> Converter<'a> {
        Converter {
            scale: self,
            rounding,
            gaps,
        }
    }

    /// The quantity that `code` stands for, or `None` outside the scale.
    pub const fn quantity(&self, code: i128) -> Option<f64> {
        match *self {
            Self::Linear { min, max, .. } if code < min || code > max => None,
            Self::Linear { step, offset, .. } => Some(offset + code as f64 * step.0 / step.1),
            Self::Points(mut points) => {
                while let [(from, start), rest @ ..] = points
                    && let [(to, end), ..] = rest
                {
                    if code == *to {
                        return Some(*end);
                    }
                    if *from <= code && code < *to {
                        let along = (code - *from) as f64 / (*to - *from) as f64;
                        return Some(*start + (*end - *start) * along);
                    }
                    points = rest;
                }
                None
            }
        }
    }

    /// The code nearest to `quantity`, a half going away from 0, or `None` outside the scale.
    pub const fn code(&self, quantity: f64) -> Option<i128> {
        self.with(Rounding::Nearest, &[]).find(quantity)
    }
}

impl Converter<'_> {
    /// The quantity that `code` stands for, or `None` outside the scale or in a gap.
    pub const fn quantity(&self, code: i128) -> Option<f64> {
        let mut gaps = self.gaps;
        while let [(below, above), rest @ ..] = gaps {
            if *below < code && code < *above {
                return None;
            }
            gaps = rest;
        }
        self.scale.quantity(code)
    }

    /// The code for `quantity`, or `None` outside the scale or in a gap.
    pub const fn code(&self, quantity: f64) -> Option<i128> {
        self.find(quantity)
    }

    /// This is inlined, so that a plain scale links no other rounding and no gaps.
    #[inline(always)]
    const fn find(&self, quantity: f64) -> Option<i128> {
        match self.scale {
            Scale::Linear {
                step,
                offset,
                min,
                max,
            } => {
                let exact = (quantity - offset) * step.1 / step.0;
                let bias = 2.0 * (offset * step.1 / step.0).abs();
                self.round(exact, bias, (min, max), step.0 / step.1 > 0.0)
            }
            Scale::Points(mut points) => {
                while let [(from, start), rest @ ..] = points
                    && let [(to, end), ..] = rest
                {
                    let (first, codes, rise) = (*from as f64, (*to - *from) as f64, *end - *start);
                    let exact = first + (quantity - *start) / rise * codes;
                    let bias = 2.0 * ((*start / rise * codes).abs() + first.abs());
                    if let Some(code) = self.round(exact, bias, (*from, *to), rise > 0.0) {
                        return Some(code);
                    }
                    points = rest;
                }
                None
            }
        }
    }

    /// Rounds the code `exact`, on a stretch whose quantity `rises` or not.
    ///
    /// A float cannot hold 0.145, so that many volts in steps of 0.01 come out just under 14.5. What
    /// falls short of a half or a whole by rounding error alone therefore counts as one. That error
    /// grows with `exact`, and with `bias`: the size, in codes, of the terms that have cancelled in it.
    #[inline(always)]
    const fn round(
        &self,
        exact: f64,
        bias: f64,
        (min, max): (i128, i128),
        rises: bool,
    ) -> Option<i128> {
        if !(exact >= min as f64 - SLACK && exact <= max as f64 + SLACK) {
            return None;
        }
        let whole = exact as i128;
        let fraction = exact - whole as f64;
        let noise = ((exact.abs() + bias) * NOISE).min(MOST_NOISE);
        let (up, down) = match (self.rounding, rises) {
            (Rounding::Nearest, _) => (fraction >= 0.5 - noise, fraction <= noise - 0.5),
            (Rounding::Down, true) | (Rounding::Up, false) => {
                (fraction >= 1.0 - noise, fraction < -noise)
            }
            _ => (fraction > noise, fraction <= noise - 1.0),
        };
        let (mut code, mut gaps) = (whole + up as i128 - down as i128, self.gaps);
        while let [(below, above), rest @ ..] = gaps {
            if exact > *below as f64 + SLACK && exact < *above as f64 - SLACK {
                return None;
            } else if *below < code && code < *above {
                code = if exact < *below as f64 + 0.5 {
                    *below
                } else {
                    *above
                };
            }
            gaps = rest;
        }
        // Beyond 53 bits, an end of the scale may itself have been rounded outwards.
        Some(if code < min {
            min
        } else if code > max {
            max
        } else {
            code
        })
    }
}

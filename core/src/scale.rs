//! Converting between codes and physical quantities, at compile time too.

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

impl Scale<'_> {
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
        match *self {
            Self::Linear {
                step,
                offset,
                min,
                max,
            } => {
                let exact = (quantity - offset) * step.1 / step.0;
                nearest(exact, 2.0 * (offset * step.1 / step.0).abs(), min, max)
            }
            Self::Points(mut points) => {
                while let [(from, start), rest @ ..] = points
                    && let [(to, end), ..] = rest
                {
                    let (first, codes, rise) = (*from as f64, (*to - *from) as f64, *end - *start);
                    let exact = first + (quantity - *start) / rise * codes;
                    let bias = 2.0 * ((*start / rise * codes).abs() + first.abs());
                    if let Some(code) = nearest(exact, bias, *from, *to) {
                        return Some(code);
                    }
                    points = rest;
                }
                None
            }
        }
    }
}

/// Rounds `exact`, a half going away from 0.
///
/// A float cannot hold 0.145, so that many volts in steps of 0.01 come out just under 14.5. What
/// falls short of a half by rounding error alone therefore counts as one. That error grows with
/// `exact`, and with `bias`: the size, in codes, of the terms that have cancelled in it.
const fn nearest(exact: f64, bias: f64, min: i128, max: i128) -> Option<i128> {
    if !(exact >= min as f64 - SLACK && exact <= max as f64 + SLACK) {
        return None;
    }
    let whole = exact as i128;
    let fraction = exact - whole as f64;
    let half = 0.5 - ((exact.abs() + bias) * NOISE).min(MOST_NOISE);
    let code = whole + (fraction >= half) as i128 - (fraction <= -half) as i128;
    // Beyond 53 bits, an end of the scale may itself have been rounded outwards.
    Some(if code < min {
        min
    } else if code > max {
        max
    } else {
        code
    })
}

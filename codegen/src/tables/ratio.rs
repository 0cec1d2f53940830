//! Exact fractions. Each operation gives nothing if it would overflow.

/// A fraction in its lowest terms, with a positive denominator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Ratio {
    pub above: i128,
    pub below: i128,
}

fn gcd(mut one: i128, mut other: i128) -> i128 {
    while other != 0 {
        (one, other) = (other, one % other);
    }
    one.abs()
}

impl Ratio {
    pub const HALF: Self = Self { above: 1, below: 2 };

    pub fn new(above: i128, below: i128) -> Option<Self> {
        let common = Some(gcd(above.checked_abs()?, below.checked_abs()?) * below.signum())
            .filter(|it| *it != 0)?;
        Some(Self {
            above: above / common,
            below: below / common,
        })
    }

    pub fn whole(above: i128) -> Self {
        Self { above, below: 1 }
    }

    /// The number that a spec's author meant by `value`: a decimal, or else a fraction such as 1/3.
    pub fn meant(value: f64) -> Option<Self> {
        let text = format!("{value:e}");
        let (digits, exponent) = text.split_once('e')?;
        let places = digits.split_once('.').map_or(0, |(_, places)| places.len());
        let (digits, power) = (
            digits.replace('.', "").parse().ok()?,
            exponent.parse::<i32>().ok()? - places as i32,
        );
        let shift = Self::whole(10i128.checked_pow(power.unsigned_abs())?);
        let decimal = if power < 0 {
            Self::whole(digits).over(shift)?
        } else {
            Self::whole(digits).times(shift)?
        };
        // A float keeps 15 digits as they were written. One with more is the first of its continued
        // fraction's convergents that it equals.
        let (mut rest, mut last, mut before) =
            (Some(decimal).filter(|_| places >= 15), (1, 0), (0, 1));
        while let Some(number) = rest {
            let whole = number.floor();
            (last, before) = ((whole * last.0 + before.0, whole * last.1 + before.1), last);
            if last.0 as f64 / last.1 as f64 == value {
                return Self::new(last.0, last.1);
            }
            rest = Self::new(number.below, number.above.rem_euclid(number.below));
        }
        Some(decimal)
    }

    pub fn plus(self, other: Self) -> Option<Self> {
        let common = gcd(self.below, other.below);
        let [mine, theirs] = [other.below / common, self.below / common];
        let above = self
            .above
            .checked_mul(mine)?
            .checked_add(other.above.checked_mul(theirs)?)?;
        Self::new(above, self.below.checked_mul(mine)?)
    }

    pub fn minus(self, other: Self) -> Option<Self> {
        self.plus(Self {
            above: -other.above,
            ..other
        })
    }

    pub fn times(self, other: Self) -> Option<Self> {
        let [one, other] = [
            Self::new(self.above, other.below)?,
            Self::new(other.above, self.below)?,
        ];
        Self::new(
            one.above.checked_mul(other.above)?,
            one.below.checked_mul(other.below)?,
        )
    }

    pub fn over(self, other: Self) -> Option<Self> {
        self.times(Self::new(other.below, other.above)?)
    }

    pub fn floor(self) -> i128 {
        self.above.div_euclid(self.below)
    }

    pub fn ceil(self) -> i128 {
        -(-self.above).div_euclid(self.below)
    }

    /// The nearest whole number; a half goes away from 0.
    pub fn round(self) -> i128 {
        let (whole, rest) = (self.above / self.below, (self.above % self.below).abs());
        whole
            + if rest >= self.below - rest {
                self.above.signum()
            } else {
                0
            }
    }
}

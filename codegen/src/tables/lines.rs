//! A scale's conversions in whole numbers, worked out with exact fractions.

use regsmith_core::scale::Line;

use super::ratio::Ratio;
use crate::model::{Curve, Rounding, Scale};
use crate::read::unit;

/// How many thousandths deep a unit may lie below the spec's.
const DEPTH: u32 = 6;
/// A step of at least so many units is shown well enough, even if it is no whole number of them.
const FINE: i128 = 10;

/// The conversions between a field's numbers and whole quantities.
#[derive(Clone, Debug)]
pub struct Integers {
    /// The unit of those quantities is the scale's times 10 to this power: 0, -3, -6 and so on.
    pub power: i32,
    /// That unit in generated names, such as `millivolts`.
    pub word: String,
    /// Whether a quantity needs 64 bits and not 32, sign included.
    pub wide: bool,
    /// For each of the scale's curves, from a number to a quantity.
    pub to: Vec<Vec<Line>>,
    /// For each, the way back. The first line that takes the quantity counts.
    pub from: Vec<Vec<Line>>,
}

/// `output = slope * input + offset`, for the inputs `low..=high`.
#[derive(Clone, Copy)]
struct Stretch {
    low: i128,
    high: i128,
    slope: Ratio,
    offset: Ratio,
}

impl Integers {
    /// The conversions of `scale`, unless its numbers are beyond 64 bits in every unit.
    ///
    /// The unit is the largest in which every quantity is whole, or a step has ten units. The one above
    /// that is taken if it spares 64 bits and still tells all codes apart. Users' programs depend on this.
    pub fn of(scale: &Scale) -> Option<Self> {
        let curves = scale
            .curves
            .iter()
            .map(|case| stretches(&case.value, &scale.gaps));
        let curves: Vec<Vec<Stretch>> = curves.collect::<Option<_>>()?;
        let at = |depth: u32| -> Option<Vec<Vec<Stretch>>> {
            let scaled = |curve: &Vec<Stretch>| {
                curve
                    .iter()
                    .map(|it| it.scaled(1000i128.pow(depth)))
                    .collect()
            };
            curves.iter().map(scaled).collect()
        };
        let all = |depth, test: &dyn Fn(&Stretch) -> bool| {
            at(depth).is_some_and(|it| it.iter().flatten().all(test))
        };
        let steps =
            |least: i128| move |it: &Stretch| it.slope.above.abs() / it.slope.below >= least;
        let narrow = |it: &Stretch| {
            [it.low, it.high].iter().all(|end| {
                it.at(*end)
                    .is_some_and(|it| i32::try_from(it.round()).is_ok())
            })
        };
        let whole = |it: &Stretch| it.slope.below == 1 && it.offset.below == 1;
        let mut depth =
            (0..=DEPTH).find(|depth| all(*depth, &whole) || all(*depth, &steps(FINE)))?;
        if depth > 0 && !all(depth, &narrow) && all(depth - 1, &narrow) && all(depth - 1, &steps(1))
        {
            depth -= 1;
        }
        let (curves, power) = (at(depth)?, -3 * depth as i32);
        let lines = |line: &dyn Fn(&Stretch) -> Option<Line>| -> Option<Vec<Vec<Line>>> {
            curves
                .iter()
                .map(|curve| curve.iter().map(line).collect())
                .collect()
        };
        Some(Self {
            power,
            word: unit::word(&scale.unit, power),
            wide: !all(depth, &narrow),
            to: lines(&|it| it.line(Rounding::Nearest))?,
            from: lines(&|it| it.inverse(scale.rounding))?,
        })
    }
}

/// The straight parts of `curve` outside the `gaps`.
fn stretches(curve: &Curve, gaps: &[(i128, i128)]) -> Option<Vec<Stretch>> {
    let whole = match curve {
        &Curve::Linear {
            step,
            offset,
            min,
            max,
        } => {
            let slope = Ratio::meant(step.0)?.over(Ratio::meant(step.1)?)?;
            vec![Stretch {
                low: min,
                high: max,
                slope,
                offset: Ratio::meant(offset)?,
            }]
        }
        Curve::Points(points) => {
            let between = |pair: &[(i128, f64)]| {
                let ((low, start), (high, end)) = (pair[0], pair[1]);
                let start = Ratio::meant(start)?;
                let slope = Ratio::meant(end)?
                    .minus(start)?
                    .over(Ratio::whole(high - low))?;
                Some(Stretch {
                    low,
                    high,
                    slope,
                    offset: start.minus(slope.times(Ratio::whole(low))?)?,
                })
            };
            points.windows(2).map(between).collect::<Option<_>>()?
        }
    };
    let starts = [i128::MIN].into_iter().chain(gaps.iter().map(|gap| gap.1));
    let runs = Vec::from_iter(starts.zip(gaps.iter().map(|gap| gap.0).chain([i128::MAX])));
    let parts = whole.iter().flat_map(|it| {
        runs.iter().map(|(low, high)| Stretch {
            low: it.low.max(*low),
            high: it.high.min(*high),
            ..*it
        })
    });
    let mut parts = Vec::from_iter(parts.filter(|it| it.low <= it.high));
    // What is left of a stretch that spans a gap may be one code, which its neighbour has too.
    parts.dedup_by(|next, kept| {
        let single = |it: &Stretch| it.low == it.high && next.low == kept.high;
        let (drop, replace) = (single(next), single(kept));
        *kept = if replace { *next } else { *kept };
        drop || replace
    });
    Some(parts)
}

/// `number` as a whole one. Here `Down` and `Up` speak of the number itself.
fn rounded(number: Ratio, rounding: Rounding) -> i128 {
    match rounding {
        Rounding::Nearest => number.round(),
        Rounding::Down => number.floor(),
        Rounding::Up => number.ceil(),
    }
}

impl Stretch {
    fn at(&self, input: i128) -> Option<Ratio> {
        self.slope.times(Ratio::whole(input))?.plus(self.offset)
    }

    /// The input that gives `output`.
    fn source(&self, output: i128) -> Option<Ratio> {
        Ratio::whole(output).minus(self.offset)?.over(self.slope)
    }

    /// The same in a unit that is `factor` times smaller, less the inputs and outputs beyond 64 bits.
    fn scaled(&self, factor: i128) -> Option<Self> {
        let factor = Ratio::whole(factor);
        let mut this = Self {
            slope: self.slope.times(factor)?,
            offset: self.offset.times(factor)?,
            ..*self
        };
        let most = i128::from(i64::MAX);
        (this.low, this.high) = (this.low.max(-most), this.high.min(most));
        if [this.at(this.low)?, this.at(this.high)?]
            .iter()
            .any(|it| it.round().abs() > most)
        {
            let sign = this.slope.above.signum();
            this.low = this.low.max(this.source(-most * sign)?.ceil());
            this.high = this.high.min(this.source(most * sign)?.floor());
        }
        (this.low <= this.high).then_some(this)
    }

    /// The way back, with `rounding` in terms of this stretch's output.
    fn inverse(&self, rounding: Rounding) -> Option<Line> {
        let rises = self.slope.above > 0;
        let rounding = match (rounding, rises) {
            (Rounding::Down, false) => Rounding::Up,
            (Rounding::Up, false) => Rounding::Down,
            _ => rounding,
        };
        let [least, most] = if rises {
            [self.low, self.high]
        } else {
            [self.high, self.low]
        }
        .map(|it| self.at(it));
        // An end as the other conversion gives it is taken too, if it leads to a code of the stretch.
        let end = |exact: Ratio, inward: i128| {
            let code = rounded(self.source(exact.round())?, rounding);
            Some(if (self.low..=self.high).contains(&code) {
                exact.round()
            } else {
                inward
            })
        };
        let (low, high) = (end(least?, least?.ceil())?, end(most?, most?.floor())?);
        let (slope, offset) = (Ratio::whole(1).over(self.slope)?, self.source(0)?);
        match low <= high {
            true => Self {
                low,
                high,
                slope,
                offset,
            }
            .line(rounding),
            // One code, whose quantity is no whole number.
            false => Self {
                low: least?.round(),
                high: least?.round(),
                slope,
                offset: Ratio::whole(self.low).minus(slope.times(Ratio::whole(least?.round()))?)?,
            }
            .line(rounding),
        }
    }

    fn line(&self, rounding: Rounding) -> Option<Line> {
        let (first, last) = if self.slope.above > 0 {
            (self.low, self.high)
        } else {
            (self.high, self.low)
        };
        let (times, per, start) = (self.slope.above.abs(), self.slope.below, self.at(first)?);
        let base = rounded(start, rounding);
        let past = |shift: Ratio| {
            start
                .minus(Ratio::whole(base))?
                .plus(shift)?
                .times(Ratio::whole(per))
        };
        let (mut turn, none) = (None, Ratio::whole(0));
        let plus = match rounding {
            Rounding::Down => past(none)?.floor(),
            Rounding::Up => past(none)?.ceil() + per - 1,
            // Below 0, an exact half goes down.
            Rounding::Nearest if start.above < 0 && past(Ratio::HALF)?.below == 1 => {
                let zero = none.minus(start)?.over(Ratio::new(times, per)?)?.ceil();
                turn = u64::try_from(zero)
                    .ok()
                    .filter(|_| zero <= self.high - self.low);
                past(Ratio::HALF)?.above - 1
            }
            Rounding::Nearest => past(Ratio::HALF)?.floor(),
        };
        let signed = |number: i128| i64::try_from(number).ok();
        let unsigned = |number: i128| signed(number).map(i64::unsigned_abs);
        Some(Line {
            first: signed(first)?,
            last: signed(last)?,
            base: signed(base)?,
            times: unsigned(times)?,
            per: unsigned(per)?,
            plus: unsigned(plus)?,
            turn,
        })
    }
}

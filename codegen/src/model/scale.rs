//! The quantities that codes stand for.

use regsmith_core::scale::{self, Converter};

use super::{CodeSet, FieldId, Rounding};

/// What holds while another field has some value.
#[derive(Clone, Debug, PartialEq)]
pub struct Case<T> {
    /// That value, as the spec wrote it.
    pub name: String,
    /// Its codes. No two cases share one.
    pub codes: CodeSet,
    /// What holds.
    pub value: T,
}

/// The physical meaning of a field's numbers. Here they are called codes, after sign and encoding.
#[derive(Clone, Debug, PartialEq)]
pub struct Scale {
    /// The unit; may be empty.
    pub unit: String,
    /// Whether the datasheet gives only landmarks.
    pub approximate: bool,
    /// Which code is taken for a quantity between two.
    pub rounding: Rounding,
    /// The ends of each gap between the runs of the field's `range`. Nothing lies between those two.
    pub gaps: Vec<(i128, i128)>,
    /// The field that chooses among the curves. In an array, each element
    /// [has its own](super::Field::scale_by), of the same declaration.
    pub by: Option<FieldId>,
    /// The relation, for each value of that field that has one. With no such field there is one, whose
    /// case is empty.
    pub curves: Vec<Case<Curve>>,
}

impl Scale {
    /// The curve that holds where the field that chooses has the code `by`, if that is known.
    pub fn curve(&self, by: Option<u64>) -> Option<&Curve> {
        let holds =
            |case: &&Case<Curve>| self.by.is_none() || by.is_some_and(|it| case.codes.contains(it));
        self.curves.iter().find(holds).map(|case| &case.value)
    }

    /// The arithmetic, which is the runtime's, so that the tools round as firmware does.
    pub fn converter<'a>(&'a self, curve: &'a Curve) -> Converter<'a> {
        curve.lowered().with(self.rounding, &self.gaps)
    }

    /// The size of its largest quantity.
    pub fn most(&self) -> f64 {
        let ends = self.curves.iter().flat_map(|case| case.value.ends());
        ends.map(|(_, quantity)| quantity.abs()).fold(0.0, f64::max)
    }
}

/// The relation between codes and quantities.
#[derive(Clone, Debug, PartialEq)]
pub enum Curve {
    /// `quantity = offset + code * step.0 / step.1`, for the codes `min..=max`.
    Linear {
        /// The quantity per code, as a numerator and a denominator.
        step: (f64, f64),
        /// The quantity at code 0.
        offset: f64,
        /// The lowest code that the field may hold.
        min: i128,
        /// The highest.
        max: i128,
    },
    /// At least two codes with their quantities, joined by straight lines. The codes ascend, and
    /// the quantities all rise or all fall.
    Points(Vec<(i128, f64)>),
}

impl Curve {
    fn lowered(&self) -> scale::Scale<'_> {
        match self {
            &Self::Linear {
                step,
                offset,
                min,
                max,
            } => scale::Scale::Linear {
                step,
                offset,
                min,
                max,
            },
            Self::Points(points) => scale::Scale::Points(points),
        }
    }

    /// The lowest and the highest code, each with its quantity.
    pub fn ends(&self) -> [(i128, f64); 2] {
        let codes = match self {
            Self::Linear { min, max, .. } => [*min, *max],
            Self::Points(points) => {
                [points.first(), points.last()].map(|it| it.map_or(0, |it| it.0))
            }
        };
        codes.map(|code| (code, self.lowered().quantity(code).unwrap_or_default()))
    }
}

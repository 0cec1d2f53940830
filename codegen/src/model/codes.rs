//! Sets of codes, and the names that they are given.

use super::{Encoding, Name, Notes};
use crate::source::Span;

/// A number whose low `width` bits are 1.
pub fn ones(width: u8) -> u64 {
    !u64::MAX.unbounded_shl(width.into())
}

/// A code with don't-care bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// The code, with 0 for each don't-care bit.
    pub value: u64,
    /// The don't-care bits.
    pub free: u64,
}

impl Pattern {
    /// Whether `code` matches.
    pub fn contains(self, code: u64) -> bool {
        code & !self.free == self.value
    }

    /// The matching codes, ascending.
    pub fn codes(self) -> impl Iterator<Item = u64> {
        let next = move |free: &u64| {
            (*free != self.free).then(|| free.wrapping_sub(self.free) & self.free)
        };
        std::iter::successors(Some(0), next).map(move |free| self.value | free)
    }

    /// The highest matching code.
    pub fn highest(self) -> u64 {
        self.value | self.free
    }

    /// Whether the matching codes have no gaps.
    pub fn is_range(self) -> bool {
        self.free & self.free.wrapping_add(1) == 0
    }

    fn intersection(self, other: Self) -> Option<Self> {
        let agree = (self.value ^ other.value) & !(self.free | other.free) == 0;
        agree.then_some(Self {
            value: self.value | other.value,
            free: self.free & other.free,
        })
    }

    /// Adds the parts of `self` that `other` lacks to `parts`.
    fn subtract(mut self, other: Self, parts: &mut Vec<Self>) {
        if self.intersection(other).is_none() {
            return parts.push(self);
        }
        for bit in (0..64).rev().map(|bit| 1u64 << bit) {
            if self.free & !other.free & bit != 0 {
                self.free &= !bit;
                parts.push(Self {
                    value: self.value | (!other.value & bit),
                    ..self
                });
                self.value |= other.value & bit;
            }
        }
    }
}

/// A union of patterns.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CodeSet(pub Vec<Pattern>);

impl CodeSet {
    /// One code.
    pub fn of(value: u64) -> Self {
        Self(vec![Pattern { value, free: 0 }])
    }

    /// The codes `low..=high`.
    pub fn range(low: u64, high: u64) -> Self {
        let (mut patterns, mut next) = (Vec::new(), Some(low));
        while let Some(value) = next.filter(|value| *value <= high) {
            let mut free = ones(value.trailing_zeros() as u8);
            while value | free > high {
                free >>= 1;
            }
            patterns.push(Pattern { value, free });
            next = (value | free).checked_add(1);
        }
        Self(patterns)
    }

    /// The codes of the numbers `low..=high` in `width` bits of two's complement.
    pub fn numbers(low: i128, high: i128, width: u8) -> Self {
        let code = |number: i128| number as u64 & ones(width);
        if low >= 0 || high < 0 {
            return Self::range(code(low), code(high));
        }
        let mut codes = Self::range(code(low), ones(width));
        codes.0.extend(Self::range(0, code(high)).0);
        codes
    }

    /// The same in an encoding. A negative zero is not among them.
    pub fn encoded(low: i128, high: i128, encoding: Encoding, width: u8) -> Self {
        let code = |number: i128| encoding.encode(number as u64 & ones(width), width);
        let mut codes = Self::default();
        match encoding {
            // The codes of an aligned block of numbers are such a block too.
            Encoding::Gray => {
                let blocks = Self::range(low as u64, high as u64).0.into_iter();
                codes
                    .0
                    .extend(blocks.map(|Pattern { value, free }| Pattern {
                        value: code(value.into()) & !free,
                        free,
                    }));
            }
            Encoding::SignMagnitude => {
                let runs = [
                    (low < 0).then(|| (high.min(-1), low)),
                    (high >= 0).then(|| (low.max(0), high)),
                ];
                for (near, far) in runs.into_iter().flatten() {
                    codes.0.extend(Self::range(code(near), code(far)).0);
                }
            }
            Encoding::Bcd => {
                codes = Self::range(code(low), code(high));
                for shift in (0..width).step_by(4) {
                    for (value, free) in [(0b1100, 0b0011), (0b1010, 0b0001)] {
                        let (value, free) = (value << shift, free << shift | !(15 << shift));
                        codes = codes.without(Pattern { value, free });
                    }
                }
            }
        }
        if codes.first() != Some(code(low)) {
            codes = codes.without(Pattern {
                value: code(low),
                free: 0,
            });
            codes.0.insert(
                0,
                Pattern {
                    value: code(low),
                    free: 0,
                },
            );
        }
        codes
    }

    /// The code that stands for the set: the first pattern, with `x` as 0.
    pub fn first(&self) -> Option<u64> {
        self.0.first().map(|pattern| pattern.value)
    }

    /// The highest code; 0 for an empty set.
    pub fn highest(&self) -> u64 {
        self.0
            .iter()
            .map(|pattern| pattern.highest())
            .max()
            .unwrap_or(0)
    }

    /// Whether `code` is in the set.
    pub fn contains(&self, code: u64) -> bool {
        self.0.iter().any(|pattern| pattern.contains(code))
    }

    /// The number of codes, if no two patterns share one.
    pub fn count(&self) -> u128 {
        self.0
            .iter()
            .map(|pattern| 1u128 << pattern.free.count_ones())
            .sum()
    }

    /// Every code, pattern by pattern. Only an enum's sets are sure to be small enough for this.
    pub fn codes(&self) -> impl Iterator<Item = u64> {
        self.0.iter().flat_map(|pattern| pattern.codes())
    }

    /// The set as ascending ranges that do not touch. A pattern with gaps is expanded, so this too
    /// is for an enum's sets, and for ranges.
    pub fn ranges(&self) -> Vec<(u64, u64)> {
        let mut parts = Vec::new();
        for pattern in &self.0 {
            match pattern.is_range() {
                true => parts.push((pattern.value, pattern.highest())),
                false => parts.extend(pattern.codes().map(|code| (code, code))),
            }
        }
        parts.sort_unstable();
        let mut ranges: Vec<(u64, u64)> = Vec::new();
        for (low, high) in parts {
            match ranges.last_mut() {
                Some((_, end)) if low <= end.saturating_add(1) => *end = high.max(*end),
                _ => ranges.push((low, high)),
            }
        }
        ranges
    }

    /// The codes of `width` bits that the set lacks, as ranges; see [`ranges`](Self::ranges).
    pub fn gaps(&self, width: u8) -> Vec<(u64, u64)> {
        let (mut gaps, mut next) = (Vec::new(), Some(0));
        for (low, high) in self.ranges() {
            gaps.extend(next.filter(|next| *next < low).map(|next| (next, low - 1)));
            next = high.checked_add(1);
        }
        gaps.extend(
            next.filter(|next| *next <= ones(width))
                .map(|next| (next, ones(width))),
        );
        gaps
    }

    /// The codes in both sets.
    pub fn intersection(&self, other: &Self) -> Self {
        let shared = |own: &Pattern| {
            let own = *own;
            other
                .0
                .iter()
                .filter_map(move |theirs| own.intersection(*theirs))
        };
        Self(self.0.iter().flat_map(shared).collect())
    }

    /// The codes that do not match `pattern`.
    pub fn without(&self, pattern: Pattern) -> Self {
        let mut parts = Vec::new();
        self.0
            .iter()
            .for_each(|own| own.subtract(pattern, &mut parts));
        Self(parts)
    }
}

/// Names for the codes of a field. A code without a name may not be written, unless there is a rest.
#[derive(Clone, Debug)]
pub struct Enum {
    /// A shared enum's name. One written inside a field has that field's name, behind its
    /// register's unless the device is flat.
    pub name: Name,
    /// Whether it is declared under `enums`.
    pub shared: bool,
    /// Its values, in the spec's order. No two share a code.
    pub values: Vec<EnumValue>,
    /// The name of all other codes.
    pub rest: Option<Rest>,
}

/// A value that stands for every code without a name, and carries that code.
#[derive(Clone, Debug)]
pub struct Rest {
    /// Its name.
    pub name: Name,
    /// Prose about it.
    pub notes: Notes,
    /// The width that all fields with this enum have; 0 if there is none.
    pub width: u8,
}

/// A named value.
#[derive(Clone, Debug)]
pub struct EnumValue {
    /// Its name.
    pub name: Name,
    /// Prose about it.
    pub notes: Notes,
    /// The code that is written for it.
    pub code: u64,
    /// The codes that are read as it, `code` first.
    pub codes: CodeSet,
    /// Where the codes were written.
    pub span: Span,
    /// Its further names. A reading shows the first name only.
    pub aliases: Vec<Name>,
}

impl EnumValue {
    /// Its name, and then its aliases.
    pub fn names(&self) -> impl Iterator<Item = &Name> {
        [&self.name].into_iter().chain(&self.aliases)
    }
}

impl Enum {
    /// The codes of its values, without the rest.
    pub fn codes(&self) -> CodeSet {
        CodeSet(
            self.values
                .iter()
                .flat_map(|value| &value.codes.0)
                .copied()
                .collect(),
        )
    }

    /// The number of those.
    pub fn count(&self) -> u128 {
        self.values.iter().map(|value| value.codes.count()).sum()
    }

    /// The fewest bits that hold every code; at least 1.
    pub fn width(&self) -> u8 {
        let highest = self.values.iter().map(|value| value.codes.highest()).max();
        let rest = self.rest.as_ref().map_or(0, |rest| rest.width);
        rest.max((64 - highest.unwrap_or(0).leading_zeros()).max(1) as u8)
    }

    /// The value that `code` is read as.
    pub fn value_of(&self, code: u64) -> Option<&EnumValue> {
        self.values.iter().find(|value| value.codes.contains(code))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn set_operations_agree_with_counting_out_every_code() {
        for (low, high) in (0..16).flat_map(|low| (low..16).map(move |high| (low, high))) {
            let range = CodeSet::range(low, high);
            assert_eq!(
                range.codes().collect::<Vec<_>>(),
                (low..=high).collect::<Vec<_>>()
            );
            for (value, free) in (0..256).map(|n| (n & 15 & !(n >> 4), n >> 4)) {
                let pattern = Pattern { value, free };
                let both = range.intersection(&CodeSet(vec![pattern]));
                let rest = range.without(pattern);
                let gaps = rest.gaps(4);
                for code in 0..16 {
                    let (inside, matches) = ((low..=high).contains(&code), code & !free == value);
                    assert_eq!(both.contains(code), inside && matches);
                    assert_eq!(rest.contains(code), inside && !matches);
                    let in_gap = gaps.iter().any(|(a, b)| (*a..=*b).contains(&code));
                    assert_eq!(in_gap, !inside || matches);
                }
            }
        }
    }

    #[test]
    fn the_widest_ranges_do_not_overflow() {
        assert_eq!(CodeSet::range(0, u64::MAX).count(), 1 << 64);
        assert_eq!(CodeSet::range(1, u64::MAX).gaps(64), [(0, 0)]);
        assert_eq!(CodeSet::numbers(-2, 1, 4).ranges(), [(0, 1), (14, 15)]);
    }
}

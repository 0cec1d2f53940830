//! What the settings must keep to.

use super::{CodeSet, FieldId, Name, Notes};
use crate::source::Span;

/// The claim that a field holds one of some codes. It is a setting, except in the condition of a view that is only read.
#[derive(Clone, Debug)]
pub struct Test {
    /// The field.
    pub field: FieldId,
    /// The codes that pass.
    pub codes: CodeSet,
    /// The values and patterns as the spec wrote them.
    pub written: Vec<String>,
    /// Where they were written.
    pub span: Span,
}

/// Whether no chip passes both lists of tests.
pub fn exclude(one: &[Test], other: &[Test]) -> bool {
    one.iter().any(|test| {
        let mut same = other.iter().filter(|it| it.field == test.field);
        same.any(|it| it.codes.intersection(&test.codes).first().is_none())
    })
}

/// Whether two lists make the same claims.
pub fn agree(one: &[Test], other: &[Test]) -> bool {
    let within = |these: &[Test], those: &[Test]| {
        these
            .iter()
            .all(|test| those.iter().any(|it| it.claims(test)))
    };
    within(one, other) && within(other, one)
}

impl Test {
    /// Whether it makes the same claim as `other`.
    pub fn claims(&self, other: &Self) -> bool {
        self.field == other.field && self.codes == other.codes
    }
}

/// Where all of `when` pass, all of `require` must.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Its name; `rule_1` for the first, and so on, where the spec gives none.
    pub name: Name,
    /// Prose about it.
    pub notes: Notes,
    /// The condition, with those of the views that the rule names; empty if it always holds.
    pub when: Vec<Test>,
    /// The demand.
    pub require: Vec<Test>,
}

/// A member of a chip family.
#[derive(Clone, Debug)]
pub struct Variant {
    /// Its name.
    pub name: Name,
    /// Prose about it.
    pub notes: Notes,
    /// The fields that it forces; each test has one code.
    pub fixed: Vec<Test>,
    /// The fields that it narrows.
    pub allow: Vec<Test>,
}

impl Variant {
    /// Whether it forces every one of `fields`, of which there is at least one.
    pub fn forces(&self, fields: &[FieldId]) -> bool {
        let forced = |field: &FieldId| self.fixed.iter().any(|test| test.field == *field);
        !fields.is_empty() && fields.iter().all(forced)
    }
}

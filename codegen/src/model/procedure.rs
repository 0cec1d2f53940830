//! Sequences that a datasheet prescribes.

use super::{CodeSet, FieldId, Name, Notes, RegisterId, Slice, Wide};
use crate::source::Span;

/// A straight list of steps.
#[derive(Clone, Debug)]
pub struct Procedure {
    /// Its name.
    pub name: Name,
    /// Prose about it.
    pub notes: Notes,
    /// Its steps; at least one.
    pub steps: Vec<Instruction>,
}

/// A step of a procedure.
#[derive(Clone, Debug)]
pub struct Instruction {
    /// What it does.
    pub action: Action,
    /// Prose about it.
    pub notes: Notes,
    /// Where it was written.
    pub span: Span,
}

/// What a step does. Times are in microseconds.
#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "a spec has few steps")]
pub enum Action {
    /// One update, in which each term has one code.
    Set(Vec<Term>),
    /// Sends these registers, changed or not, with whatever else is pending. `None` is all of them.
    Send(Option<Vec<RegisterId>>),
    /// Lets time pass.
    Wait(u32),
    /// Reads once, and fails unless all terms hold.
    Expect(Vec<Term>),
    /// Reads until all terms hold.
    Until {
        /// What is waited for.
        terms: Vec<Term>,
        /// The time after which the step fails.
        timeout: u32,
        /// The time between two reads.
        every: u32,
    },
    /// Sends a command, and drops its answer.
    Command {
        /// Its place in the device's list.
        index: usize,
        /// Its input, `fixed` fields included.
        input: Wide,
        /// The fields that the step names, with their values as the spec wrote them.
        written: Vec<(String, String)>,
    },
}

impl Action {
    /// Whether it needs a delay.
    pub fn waits(&self) -> bool {
        matches!(self, Self::Wait(_) | Self::Until { .. })
    }
}

/// A field, or a register that has no fields, with some codes.
#[derive(Clone, Debug)]
pub struct Term {
    /// The name by which messages give it.
    pub name: String,
    /// The field, unless it is a register.
    pub field: Option<FieldId>,
    /// Its bits, on the side that the step uses.
    pub slices: Vec<Slice>,
    /// The codes.
    pub codes: CodeSet,
    /// The values as the spec wrote them.
    pub written: Vec<String>,
    /// Where they were written.
    pub span: Span,
}

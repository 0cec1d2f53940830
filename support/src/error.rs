//! What can go wrong.

use core::convert::Infallible;
use core::fmt;

use regsmith_core::limits::Breach;

/// A field holds a code that its spec does not list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct CodeError {
    /// The field, as the spec names it.
    pub field: &'static str,
    /// The field's bits.
    pub code: u64,
}

impl CodeError {
    /// The error for `code` in `field`.
    pub const fn new(field: &'static str, code: u64) -> Self {
        Self { field, code }
    }
}

impl fmt::Display for CodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} is not a code of `{}`", self.code, self.field)
    }
}

impl core::error::Error for CodeError {}

impl From<Infallible> for CodeError {
    fn from(never: Infallible) -> Self {
        match never {}
    }
}

/// Why settings were not sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Refusal {
    /// A code is unlisted, or outside its field's range.
    Code(CodeError),
    /// The rule of this name is broken.
    Rule(&'static str),
    /// This variant of the chip does not take the code.
    Variant(CodeError),
}

impl Refusal {
    #[inline(always)]
    pub(crate) fn of(breach: Breach<'static>) -> Self {
        match breach {
            Breach::Code(field, code) => Self::Code(CodeError::new(field, code)),
            Breach::Rule(name) => Self::Rule(name),
            Breach::Variant(field, code) => Self::Variant(CodeError::new(field, code)),
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Code(error) => error.fmt(f),
            Self::Rule(name) => write!(f, "the settings break the rule `{name}`"),
            Self::Variant(error) => write!(f, "{error} on this variant"),
        }
    }
}

impl core::error::Error for Refusal {}

/// The failure of an operation on a chip. `E` is the bus's error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E> {
    /// The bus failed. A shadow keeps what was not confirmed pending.
    Bus(E),
    /// The bus failed, and no flush will send a part of what was asked for. That is either a trigger
    /// or `on_write` bit, which may or may not have acted, or the whole of an update that changes a
    /// `volatile` register which could not be read first. Everything else is as for [`Error::Bus`].
    RequestDropped(E),
    /// The settings were refused, and nothing was written. A change that is itself at fault is not
    /// staged.
    Refused(Refusal),
    /// The chip answered with a code that the spec does not list.
    Code(CodeError),
}

impl<E> Error<E> {
    pub(crate) fn from_bus(error: E, request_outstanding: bool) -> Self {
        if request_outstanding {
            Self::RequestDropped(error)
        } else {
            Self::Bus(error)
        }
    }
}

impl<E> From<Refusal> for Error<E> {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

impl<E> From<CodeError> for Error<E> {
    fn from(error: CodeError) -> Self {
        Self::Code(error)
    }
}

impl<E: fmt::Debug> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(error) => write!(f, "bus error: {error:?}"),
            Self::RequestDropped(error) => {
                write!(
                    f,
                    "bus error, and a trigger or a change was dropped: {error:?}"
                )
            }
            Self::Refused(refusal) => write!(f, "not sent: {refusal}"),
            Self::Code(error) => write!(f, "unexpected reading: {error}"),
        }
    }
}

impl<E: fmt::Debug> core::error::Error for Error<E> {}

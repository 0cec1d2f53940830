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
    /// The bytes reach past the end of a memory, or are more than a frame with a check value has room
    /// for.
    Length,
    /// The register or field of this name was set, and does not exist in this mode: its `when` fails.
    View(&'static str),
}

impl Refusal {
    #[inline(always)]
    pub(crate) fn of(breach: Breach<'static>) -> Self {
        match breach {
            Breach::Code(field, code) => Self::Code(CodeError::new(field, code)),
            Breach::Rule(name) => Self::Rule(name),
            Breach::View(name) => Self::View(name),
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
            Self::Length => f.write_str("the buffer does not take that many bytes"),
            Self::View(name) => write!(f, "`{name}` does not exist with these settings"),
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
    /// The chip's answer has a wrong CRC or parity, or lacks a constant or an address that its frame
    /// has. Nothing of it was used. As after [`Error::RequestDropped`], a trigger may be lost, and an
    /// update may have staged nothing.
    Check,
    /// A procedure's `expect` read another value. This names the step, as in `start, step 1`.
    Unexpected(&'static str),
    /// A procedure's `until` ran out of time. This names the step.
    Timeout(&'static str),
}

/// The failure of a transfer: less to pass around than an [`Error`].
pub enum Failure<E> {
    Bus(E),
    Check,
    Length,
}

impl<E> From<Failure<E>> for Error<E> {
    #[inline(always)]
    fn from(failure: Failure<E>) -> Self {
        Self::after(failure, false)
    }
}

impl<E> Error<E> {
    #[inline(always)]
    pub(crate) fn after(failure: Failure<E>, request_outstanding: bool) -> Self {
        match failure {
            Failure::Bus(error) if request_outstanding => Self::RequestDropped(error),
            Failure::Bus(error) => Self::Bus(error),
            Failure::Check => Self::Check,
            Failure::Length => Self::Refused(Refusal::Length),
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
            Self::Check => f.write_str("the chip's answer failed its check"),
            Self::Unexpected(step) => {
                write!(f, "{step}: the chip gave another value than expected")
            }
            Self::Timeout(step) => write!(f, "{step}: timed out"),
        }
    }
}

impl<E: fmt::Debug> core::error::Error for Error<E> {}

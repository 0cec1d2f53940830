//! What a simulated chip has to tell.

use core::fmt;

use super::record::Record;
use crate::error::Refusal;

/// Something that the chip was asked to do, beyond holding a setting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Event {
    /// The trigger, `on_write` or `on_write_zero` field of this name acted.
    Fired(&'static str),
    /// A command arrived whole.
    Command {
        /// Its opcode.
        opcode: u16,
        /// The bits of its input; of a longer one, the low 64.
        /// [`take_inputs`](super::Chip::take_inputs) has all of them.
        input: u64,
    },
}

/// Something that the spec forbids. Each `u16` is a register's address or a command's opcode; of a
/// longer address, the low 16 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Violation {
    /// A bit that no writable field owns was written with other than its reset value, or as 1
    /// where there is none.
    UnusedBit(u16),
    /// A `fixed` field was written with another value.
    FixedBit(u16),
    /// A forbidden code, a broken rule, or a value that the variant lacks.
    Setting(Refusal),
    /// The burst from this address left the chip's range, was too long, or had the wrong flag.
    Burst(u16),
    /// Nothing can be written there. The byte was ignored.
    NotWritable(u16),
    /// Nothing can be read there, or the FIFO was empty. The chip gave `0xFF`.
    NotReadable(u16),
    /// A write ended inside a command's input, or inside a register that has one address.
    Incomplete(u16),
    /// An I2C read did not have the sub-address or the stop that the spec's `read` asks for.
    ReadStyle,
    /// A transaction is no step of any frame. It was ignored.
    Frame,
    /// A transaction has a wrong CRC or parity. It was ignored.
    Check,
    /// The register was written without its keys directly before. The write was ignored.
    Locked(u16),
    /// Something was sent before the `wait` of the field of this name had passed.
    Busy(&'static str),
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnusedBit(at) => write!(f, "an unused bit of {at:#04x} was changed"),
            Self::FixedBit(at) => write!(f, "a fixed bit of {at:#04x} has the wrong value"),
            Self::Setting(refusal) => refusal.fmt(f),
            Self::Burst(at) => write!(f, "the chip has no such burst from {at:#04x}"),
            Self::NotWritable(at) => write!(f, "nothing can be written at {at:#04x}"),
            Self::NotReadable(at) => write!(f, "there is nothing to read at {at:#04x}"),
            Self::Incomplete(at) => write!(f, "the write to {at:#04x} ended early"),
            Self::ReadStyle => f.write_str("the chip is not read in that way"),
            Self::Frame => f.write_str("the transaction fits no frame"),
            Self::Check => f.write_str("the transaction has a wrong check value"),
            Self::Locked(at) => write!(f, "{at:#04x} was written without its key directly before"),
            Self::Busy(field) => write!(f, "the chip was still busy with `{field}`"),
        }
    }
}

impl core::error::Error for Violation {}

/// Why a test could not set or get a part of a simulated chip. Nothing was changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum SetupError {
    /// No field has that name.
    UnknownField,
    /// Several fields have that name.
    AmbiguousField,
    /// The value does not fit.
    OutOfRange,
    /// The simulator has no room for more.
    Full,
}

impl fmt::Display for SetupError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::UnknownField => "no field has that name",
            Self::AmbiguousField => "several fields have that name; write `register.field`",
            Self::OutOfRange => "the value does not fit",
            Self::Full => "the simulator has no room for more",
        })
    }
}

impl core::error::Error for SetupError {}

/// The events and violations since the test last took them.
pub(super) struct Reports {
    pub events: Record<Event, 64>,
    pub inputs: Record<u8, 1024>,
    pub violations: Record<Violation, 64>,
}

impl Reports {
    pub const EMPTY: Self = Self {
        events: Record::new(Event::Fired("")),
        inputs: Record::new(0),
        violations: Record::new(Violation::ReadStyle),
    };

    /// Notes a violation, unless it is noted already.
    pub fn violated(&mut self, violation: Violation) {
        if !self.violations.contains(&violation) {
            self.violations.push(violation);
        }
    }
}

//! Any spec as a chip on an embedded-hal bus, for tests. Needs the feature `sim`.
//!
//! Put one or more [`Chip`]s on an [`I2cBus`], or one on a [`SpiBus`], and give the driver a shared
//! reference to the bus: that implements the blocking and the async trait. The test keeps its own
//! references, so it can set status, read the log and inject faults while the driver lives.
//!
//! The simulator needs no allocator, so its logs are bounded. Each says when it has overflowed.

mod bus;
mod chip;
mod fields;
mod framed;
mod log;
mod memory;
mod plain;
mod record;
mod report;
mod ties;
mod transfer;

pub use bus::{Fault, I2cBus, SpiBus};
pub use chip::{Chip, I2cChip, SpiChip};
pub use log::{Log, Transaction};
pub use record::Record;
pub use report::{Event, SetupError, Violation};

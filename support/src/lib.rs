//! Register access for I2C and SPI chips, write-only ones included.
//!
//! The regsmith compiler turns a YAML spec into a module of types. This crate moves those types
//! over an embedded-hal bus, in one of two ways:
//!
//! - [`Direct`] reads, writes and modifies one register at a time and remembers no value.
//! - [`Shadow`] remembers what the chip holds. It can therefore change one field of a write-only
//!   register, or a field that is split over several, and it sends only what changed.
//!
//! [`asynch`] has the same two for embedded-hal-async. Nothing here allocates or panics.
//!
//! The feature `derive` adds the derives `Device`, `Register`, `FieldValue` and `Settings`, with
//! which a crate needs no build step. The feature `sim` adds the module `sim`, which turns a spec
//! into a chip to test against.

#![no_std]
#![cfg_attr(
    not(test),
    deny(
        clippy::expect_used,
        clippy::indexing_slicing,
        clippy::panic,
        clippy::unwrap_used
    )
)]

pub mod access;
pub mod asynch;
mod blocking;
mod bus;
mod choice;
mod device;
mod error;
mod handle;
#[doc(hidden)]
pub mod memory;
mod reach;
mod register;

#[doc(hidden)]
pub mod catalog;
#[cfg(feature = "derive")]
#[doc(hidden)]
pub mod derived;
#[doc(hidden)]
pub mod image;
#[cfg(feature = "sim")]
pub mod sim;

/// Integers of every width, such as `u6` and `i12`: the types of numeric fields.
pub use arbitrary_int as int;
pub use blocking::{Direct, Interface, Port, Shadow, Transport};
pub use bus::{Capped, Carries, Custom, I2c, I2cAddress, OnI2c, OnSpi, Spi, Timed};
#[cfg(feature = "derive")]
#[doc(inline)]
pub use derived::{FieldValue, Settings};
pub use device::{AnyDevice, Device, Family, Fits, SendsStatus};
pub use error::{CodeError, Error, Refusal};
pub use handle::{At, Buffer, Field, Index};
pub use register::{Adjacent, Command, Register};
#[doc(hidden)]
pub use regsmith_core::{bits, map, scale};
#[cfg(feature = "derive")]
pub use regsmith_macros::{Device, FieldValue, Register, Settings};

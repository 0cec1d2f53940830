//! Drivers for five ST television chips, on embedded-hal 1.0.
//!
//! **No real chip was driven.** The drivers follow model-transcribed datasheets, and were tested
//! against a mock bus and a simulator only.
//!
//! The drivers at the top of this crate block; [`asynch`] has the same ones for
//! embedded-hal-async. Each dereferences to its [`Shadow`](regsmith::Shadow), so `update` reaches
//! every control and `read_all` every reading. A module per chip has the types that both kinds use.
//! Nothing here allocates or panics.
//!
//! ```
//! use stv_drivers::int::{u4, u6};
//! use stv_drivers::stv2162::{self, Power};
//! use stv_drivers::{Error, Picture, Stv2162};
//!
//! fn start<B: embedded_hal::i2c::I2c>(bus: B, system_voltage: u6) -> Result<(), Error<B::Error>> {
//!     let mut tv = Stv2162::new(bus, stv2162::start_values(system_voltage));
//!     tv.power_up()?;
//!     tv.set_power(Power::VideoActive)?;
//!     tv.set_contrast(200)?;
//!     tv.update(|c| c.set_s_correction(u4::new(9)))
//! }
//! ```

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

#[macro_use]
mod macros;

pub mod asynch;
mod blocking;
mod common;
pub mod stv0116;
pub mod stv2162;
pub mod stv224x;

pub use blocking::{Picture, Stv0116, Stv224x, Stv2118b, Stv2162, Stv2216, identify};
pub use common::{Geometry, Identity, Rgb};
pub use regsmith::{CodeError, Error, Refusal, int};

/// The types of the STV2118B.
pub mod stv2118b {
    pub use stv_registers::stv2118b::{
        AsyncProcedures, Controls, Procedures, Readings, registers, scales, values,
    };
}

/// The types of the STV2216.
pub mod stv2216 {
    pub use stv_registers::stv2216::{
        AsyncProcedures, Controls, Procedures, Readings, registers, scales, values,
    };
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/drivers.md")]
struct Manual;

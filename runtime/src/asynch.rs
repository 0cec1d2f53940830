//! The drivers for embedded-hal-async. They send the same bytes as the blocking ones.
//!
//! A future may be dropped at any point. What it had staged stays pending for the next flush; call
//! the method again to finish a sequence of several steps.

// The files in `io/` are compiled twice on purpose; `blocking.rs` has the other half.
#![allow(clippy::duplicate_mod, async_fn_in_trait)]

use embedded_hal_async::{delay::DelayNs, i2c::I2c};
use regsmith::asynch::{Direct, Shadow};

macro_rules! io {
    ($($function:tt)*) => {
        $($function)*
    };
}

macro_rules! wait {
    ($call:expr) => {
        $call.await
    };
}

macro_rules! procedures {
    ($chip:ident) => {
        use stv_registers::$chip::AsyncProcedures as _;
    };
}

#[path = "io/picture.rs"]
mod picture;
#[path = "io/stv0116.rs"]
mod stv0116;
#[path = "io/stv2118b_stv2216.rs"]
mod stv2118b_stv2216;
#[path = "io/stv2162.rs"]
mod stv2162;
#[path = "io/stv224x.rs"]
mod stv224x;

pub use picture::Picture;
pub use stv0116::Stv0116;
pub use stv224x::Stv224x;
pub use stv2118b_stv2216::{Stv2118b, Stv2216, identify};
pub use stv2162::Stv2162;

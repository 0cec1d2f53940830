//! The drivers in `io/`, compiled for embedded-hal.

use embedded_hal::{delay::DelayNs, i2c::I2c};
use regsmith::{Direct, Shadow};

/// Defines a function that waits for the bus: here, a plain one.
macro_rules! io {
    ($(#[$attribute:meta])* $visibility:vis async fn $($rest:tt)*) => {
        $(#[$attribute])* $visibility fn $($rest)*
    };
}

/// Waits for a call of such a function.
macro_rules! wait {
    ($call:expr) => {
        $call
    };
}

/// Brings the procedures of a chip into scope.
macro_rules! procedures {
    ($chip:ident) => {
        use stv_registers::$chip::Procedures as _;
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

//! From named settings to bus writes, through the runtime's own checks and planner.

mod draft;
mod flush;
mod print;
mod settings;
mod value;

use regsmith_core::map::Protocol;

pub use draft::Draft;
pub use print::Format;
pub use settings::Settings;

/// The bus that the writes are for.
#[derive(Clone, Copy)]
pub struct Wire {
    /// How the chip uses it.
    pub protocol: Protocol,
    /// The chip's I2C address; `None` on SPI.
    pub address: Option<u8>,
}

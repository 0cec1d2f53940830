//! From named settings to bus writes, through the runtime's own checks and planner.

mod draft;
mod print;
mod runtime;
mod settings;
mod value;

use regsmith_codegen::model::{I2c, Spi};

pub use draft::Draft;
pub use print::Format;
pub use settings::Settings;

/// The bus that the writes are for.
#[derive(Clone, Copy)]
pub enum Wire<'a> {
    /// I2C, with the chip's address.
    I2c(&'a I2c, u8),
    /// SPI.
    Spi(&'a Spi),
}

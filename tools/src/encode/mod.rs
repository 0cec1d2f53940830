//! From named settings to bus writes, through the runtime's own checks and planner.

mod flush;
mod layers;
mod settings;
mod value;

use regsmith_codegen::model::Device;
use regsmith_codegen::tables::protocols;
use regsmith_core::map::Protocol;

pub use layers::{Layers, Plan};
pub use settings::Settings;

/// One I2C transaction or one chip select, and the wait after it. Without bytes it is only the wait.
#[derive(Default)]
pub struct Transaction {
    /// What the host sends.
    pub sent: Vec<u8>,
    /// How many bytes it then reads, on I2C.
    pub read: usize,
    /// In microseconds.
    pub wait: u32,
}

/// The bus that the writes are for.
#[derive(Clone, Copy)]
pub struct Wire {
    /// How the chip uses it.
    pub protocol: Protocol,
    /// The chip's I2C address; `None` on SPI.
    pub address: Option<u8>,
}

impl Wire {
    /// I2C and SPI, in that order, where the chip has them. I2C goes to `address`, or else to the
    /// spec's first.
    pub fn both(device: &Device, address: Option<u8>) -> [Option<Self>; 2] {
        let address = address.or_else(|| device.i2c.as_ref()?.addresses.first().copied());
        let [i2c, spi] = protocols(device);
        [(i2c, address), (spi, None)]
            .map(|(bus, address)| bus.map(|protocol| Self { protocol, address }))
    }
}

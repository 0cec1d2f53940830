//! From named settings to bus writes, through the runtime's own checks and planner.

mod check;
mod layers;
mod limits;
mod port;
mod settings;
mod shadow;
mod value;

use regsmith_codegen::diagnostic::offer;
use regsmith_codegen::model::{Device, Procedure};
use regsmith_codegen::tables::protocols;
use regsmith_core::map::Protocol;

use crate::Result;
pub use check::{Check, Demand, Match};
pub use layers::Layers;
pub use settings::Settings;

/// What is to be sent beside the settings.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    all: bool,
    procedure: Option<&'a Procedure>,
}

impl<'a> Scope<'a> {
    /// With `all`, every register. The procedure of this name follows the settings.
    pub fn new(device: &'a Device, all: bool, procedure: Option<&str>) -> Result<Self> {
        let find = |name: &str| {
            let mut known = device.procedures.iter();
            let found = known.find(|it| it.name.text.eq_ignore_ascii_case(name));
            found.ok_or_else(|| {
                let help = offer(name, device.procedures.iter().map(|it| &*it.name.text));
                let help = help.map_or(String::new(), |help| format!("; {help}"));
                format!("{} has no procedure `{name}`{help}", device.name)
            })
        };
        let procedure = procedure.map(find).transpose()?;
        Ok(Self { all, procedure })
    }
}

/// What to send.
#[derive(Default)]
pub struct Plan {
    /// The transactions, in order.
    pub writes: Vec<Transaction>,
    /// What some of them must read, in the same order.
    pub checks: Vec<Check>,
    /// What the quantities became whose scale another field chooses.
    pub notes: Vec<String>,
    /// What the user should know before sending them.
    pub warnings: Vec<String>,
}

/// One I2C transaction or one chip select, and the wait after it. Without bytes it is only the wait.
#[derive(Default)]
pub struct Transaction {
    /// What the host sends.
    pub sent: Vec<u8>,
    /// How many bytes it then reads. A frame on SPI gets its answer while it sends, so this is 0 there.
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

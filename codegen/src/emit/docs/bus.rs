//! How a chip is reached.

use serde::Serialize;

use super::frames::{self, Set, Status};
use super::writer::{Prose, Writer};
use crate::emit::prose;
use crate::model::{AddressRange, Addressing, Bus, ones};
use crate::read::keys::{READ_STYLES, keyword};

#[derive(Serialize)]
pub(super) struct Buses {
    i2c: Option<I2c>,
    spi: Option<Spi>,
    framed: bool,
    status: Option<Status>,
    address_bits: u8,
    /// Whether a wide register takes an address per byte; `None` if there is no wide register.
    byte_addressed: Option<bool>,
    page_select: Option<String>,
    /// The bus that has no pages, if only the other has.
    unpaged: Option<&'static str>,
    /// Whether a change of page reads the page register.
    page_kept: bool,
}

#[derive(Serialize)]
struct I2c {
    prose: Prose,
    addresses: Vec<String>,
    /// The default address with the direction bit.
    write_byte: String,
    read_byte: String,
    read: &'static str,
    transfers: Transfers,
}

#[derive(Serialize)]
struct Spi {
    prose: Prose,
    mode: Option<u8>,
    read_flag: Option<String>,
    write_flag: Option<String>,
    address_mask: Option<String>,
    dummy_bytes: u8,
    transfers: Transfers,
}

/// What both buses state.
#[derive(Serialize)]
struct Transfers {
    clock: Option<String>,
    burst_write: String,
    burst_read: String,
    burst_flag: Option<String>,
    max_burst: Option<u16>,
    wraps: Vec<(&'static str, u16)>,
    check_value: Vec<[String; 2]>,
    sets: Vec<Set>,
}

impl Writer<'_> {
    pub(super) fn buses(&mut self) -> Buses {
        let device = self.device;
        let i2c = device.i2c.as_ref().map(|bus| {
            let byte = |value: u8| prose::hex(value.into(), 8);
            let default = bus.addresses.first().map_or(0, |address| address << 1);
            I2c {
                prose: self.prose(&bus.notes, || "[I2C](#bus.i2c)".into()),
                addresses: bus.addresses.iter().copied().map(byte).collect(),
                write_byte: byte(default),
                read_byte: byte(default | 1),
                read: keyword(&READ_STYLES, bus.read),
                transfers: self.transfers(bus.max_clock, Bus::I2c(bus)),
            }
        });
        let every_bit = ones(device.address_bits);
        let spi = device.spi.as_ref().map(|bus| Spi {
            prose: self.prose(&bus.notes, || "[SPI](#bus.spi)".into()),
            mode: bus.mode,
            read_flag: self.flag(bus.read_flag),
            write_flag: self.flag(bus.write_flag),
            address_mask: (u64::from(bus.address_mask) & every_bit != every_bit)
                .then(|| self.outline.address(bus.address_mask)),
            dummy_bytes: bus.dummy_bytes,
            transfers: self.transfers(bus.max_clock, Bus::Spi(bus)),
        });
        let wide = device.registers.iter().any(|register| register.size() > 1);
        let unpaged = device
            .buses()
            .find(|it| device.unpaged_i2c == Some(it.is_i2c()));
        Buses {
            unpaged: unpaged.map(Bus::name),
            page_kept: device.page_kept() != 0,
            i2c,
            spi,
            framed: device.is_framed(),
            status: self.status(),
            address_bits: device.address_bits,
            byte_addressed: wide.then_some(device.addressing == Addressing::Bytes),
            page_select: device.page_select.map(|id| self.field_link(id)),
        }
    }

    fn flag(&self, flag: u32) -> Option<String> {
        (flag != 0).then(|| self.outline.address(flag))
    }

    fn transfers(&self, clock: Option<u32>, bus: Bus<'_>) -> Transfers {
        let bursts = bus.bursts();
        let range = |range: Option<AddressRange>| match range {
            None => "No".to_owned(),
            Some(AddressRange { first: 0, last })
                if u64::from(last) >= ones(self.device.address_bits) =>
            {
                "Yes".to_owned()
            }
            Some(AddressRange { first, last }) => {
                let [first, last] = [first, last].map(|address| self.outline.address(address));
                format!("Within `{first}` to `{last}`")
            }
        };
        let wraps = ["Write", "Read"].into_iter().zip(bursts.wraps);
        Transfers {
            wraps: wraps
                .filter_map(|(name, wrap)| Some((name, wrap?)))
                .collect(),
            clock: clock.map(|hertz| match f64::from(hertz) {
                hertz @ 1e6.. => prose::quantity(hertz / 1e6, "MHz"),
                hertz => prose::quantity(hertz / 1e3, "kHz"),
            }),
            burst_write: range(bursts.write),
            burst_read: range(bursts.read),
            burst_flag: self.flag(bursts.flag),
            max_burst: bursts.max,
            check_value: frames::check_value(bus),
            sets: frames::sets(self.device, bus),
        }
    }
}

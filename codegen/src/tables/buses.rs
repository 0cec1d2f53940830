//! The one place where a spec's buses become the runtime's protocols.

use regsmith_core::map::{Map, Protocol};
use regsmith_core::plan::flows_on;

use crate::model::{AddressRange, Bursts, Device, Side, ones};

/// How the chip uses I2C and SPI, in that order, where it has them.
pub fn protocols(device: &Device) -> [Option<Protocol>; 2] {
    let with = |bursts: &Bursts, base: Protocol| {
        let range = |range: AddressRange| (range.first, range.last);
        Protocol {
            burst_write: bursts.write.map(range),
            burst_read: bursts.read.map(range),
            max_burst: bursts.max,
            burst_flag: bursts.flag,
            ..base
        }
    };
    let i2c = device.i2c.as_ref().map(|bus| {
        let base = Protocol {
            read: bus.read,
            address_mask: ones(device.address_bits) as u16,
            ..Protocol::I2C
        };
        with(&bus.bursts, base)
    });
    let spi = device.spi.as_ref().map(|bus| {
        let base = Protocol {
            read_flag: bus.read_flag,
            write_flag: bus.write_flag,
            address_mask: bus.address_mask,
            dummy_bytes: bus.dummy_bytes,
            ..Protocol::SPI
        };
        with(&bus.bursts, base)
    });
    [i2c, spi]
}

/// [`Tables::frame`](super::Tables::frame) and [`Tables::costs`](super::Tables::costs).
pub(super) fn room(map: &Map<'_>, protocols: &[Protocol]) -> (usize, usize) {
    let sizes = || map.writes.iter().map(|slot| slot.bytes().len());
    let (mut data, mut costs) = (sizes().max().unwrap_or(0), 0);
    for protocol in protocols {
        let mut run = 0;
        for (index, size) in sizes().enumerate() {
            run += size;
            data = data.max(run.min(protocol.burst_limit()));
            if run > protocol.burst_limit().max(size) {
                costs = costs.max(protocol.burst_limit() + 1);
            }
            run *= usize::from(flows_on(map, protocol, Side::Write, index));
        }
    }
    (usize::from(map.address_bytes) + data, costs)
}

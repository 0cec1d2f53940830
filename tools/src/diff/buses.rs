//! `bus`.

use regsmith_codegen::model::{AddressRange, Bursts, Bus, I2c, ReadStyle, Side, Spi};
use regsmith_codegen::read::keys::{READ_STYLES, keyword};

use super::Class::{self, Breaking, Harmless, Wire};
use super::{Differ, PUBLIC, hex, listed, or_none};

impl Differ<'_> {
    pub(super) fn buses(&mut self) {
        let models = self.models();
        self.about("bus", "i2c");
        if let Some(buses) = self.both(models.map(|model| model.i2c.as_ref()), PUBLIC) {
            self.i2c(buses);
        }
        self.about("bus", "spi");
        if let Some(buses) = self.both(models.map(|model| model.spi.as_ref()), PUBLIC) {
            self.spi(buses);
        }
        self.status();
    }

    fn i2c(&mut self, buses @ [old, new]: [&I2c; 2]) {
        // Programs pick an address by its place in the list.
        let class = Wire.when(!new.addresses.starts_with(&old.addresses));
        let addresses = |bus: &I2c| listed(bus.addresses.iter().copied().map(hex));
        self.compare(class, "address", buses.map(addresses));
        let shorthand = self.bus_frames(buses.map(Bus::I2c));
        let replies = buses.iter().any(|bus| bus.read == ReadStyle::Reply);
        self.compare(
            shorthand.min(Wire.when(replies)),
            "read",
            buses.map(|bus| keyword(&READ_STYLES, bus.read)),
        );
        self.max_clock(buses.map(|bus| bus.max_clock));
        self.bursts(shorthand, buses.map(|bus| &bus.bursts));
        self.notes(buses.map(|bus| &bus.notes));
    }

    fn spi(&mut self, buses @ [old, new]: [&Spi; 2]) {
        let shorthand = self.bus_frames(buses.map(Bus::Spi));
        self.compare(shorthand, "read_flag", buses.map(|bus| hex(bus.read_flag)));
        self.compare(
            shorthand,
            "write_flag",
            buses.map(|bus| hex(bus.write_flag)),
        );
        self.compare(
            shorthand,
            "address_mask",
            buses.map(|bus| hex(bus.address_mask)),
        );
        self.compare(shorthand, "dummy_bytes", buses.map(|bus| bus.dummy_bytes));
        let class = match (old.mode, new.mode) {
            (None, _) => Harmless,
            (_, None) => Breaking,
            _ => Wire,
        };
        self.compare(class, "mode", buses.map(|bus| or_none(bus.mode)));
        self.max_clock(buses.map(|bus| bus.max_clock));
        self.bursts(shorthand, buses.map(|bus| &bus.bursts));
        self.notes(buses.map(|bus| &bus.notes));
    }

    fn max_clock(&mut self, clocks: [Option<u32>; 2]) {
        // C has a constant for it only where it is stated.
        self.compare(
            Breaking.when(clocks[1].is_none()),
            "max_clock",
            clocks.map(or_none),
        );
    }

    fn bursts(&mut self, shorthand: Class, bursts: [&Bursts; 2]) {
        let old = self.old.model;
        for (side, key) in [(Side::Write, "burst_write"), (Side::Read, "burst_read")] {
            let ranges = bursts.map(|bursts| bursts.range(side));
            // A range may grow to take in new registers without touching the old ones.
            let known = old.registers.iter().filter(|known| known.access.has(side));
            let touched = known.map(|known| known.address).any(|address| {
                let covers = |range: AddressRange| (range.first..=range.last).contains(&address);
                ranges[0].is_some_and(covers) != ranges[1].is_some_and(covers)
            });
            let text = |range: AddressRange| format!("{}..{}", hex(range.first), hex(range.last));
            self.compare(
                Wire.when(touched),
                key,
                ranges.map(|range| or_none(range.map(text))),
            );
        }
        self.compare(
            shorthand,
            "burst_flag",
            bursts.map(|bursts| hex(bursts.flag)),
        );
        self.compare(Wire, "max_burst", bursts.map(|bursts| or_none(bursts.max)));
        for (side, key) in ["write_wrap", "read_wrap"].into_iter().enumerate() {
            self.compare(Wire, key, bursts.map(|bursts| or_none(bursts.wraps[side])));
        }
    }
}

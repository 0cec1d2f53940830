//! `bus`.

use regsmith_core::map::Word;

use super::frames::states_frames;
use super::keyed::Keyed;
use super::keys::{self, Level};
use super::{Reader, number, unit};
use crate::diagnostic::Code;
use crate::limits;
use crate::model::{AddressRange, Addressing, Bursts, Frames, I2c, Spi, Transfer};
use crate::yaml::Node;

impl Reader<'_> {
    pub(super) fn buses(&mut self, top: Keyed<'_>) {
        let Some(entry) = top.entry("bus") else {
            return;
        };
        let bus = self.keyed(entry, Level::Bus);
        let [i2c, spi] = [("i2c", Level::I2c), ("spi", Level::Spi)].map(|(key, level)| {
            let map = self.keyed(bus.entry(key)?, level);
            Some((map, self.frames(map, level == Level::I2c)))
        });
        let buses = || i2c.iter().chain(&spi);
        self.follow_frames(top, buses().map(|(_, frames)| frames));
        // A bus with shorthand cannot carry more than `address_bits`.
        self.framed = buses().count() > 0 && buses().all(|(map, _)| states_frames(*map));
        self.device.i2c = i2c.map(|(map, frames)| self.i2c(map, frames));
        self.device.spi = spi.map(|(map, frames)| self.spi(map, frames));
    }

    /// Unless the spec says otherwise, an address has the bytes that its frames use, and a register
    /// whose frame names its bits has one address.
    fn follow_frames<'f>(&mut self, top: Keyed<'_>, buses: impl Iterator<Item = &'f Frames>) {
        for (kind, frame) in buses.flat_map(Frames::all) {
            for word in frame.words().filter(|_| kind != Transfer::Command) {
                match word {
                    Word::Address(msb, _) if top.get("address_bits").is_none() => {
                        self.device.address_bits =
                            self.device.address_bits.max((msb + 1).next_multiple_of(8));
                    }
                    Word::Big(..) if top.get("addressing").is_none() => {
                        self.device.addressing = Addressing::Registers
                    }
                    _ => {}
                }
            }
        }
    }

    fn i2c(&mut self, map: Keyed<'_>, frames: Frames) -> I2c {
        let mut addresses = Vec::new();
        if let Some(list) = self.required(map, "address") {
            if list.items().is_empty() {
                self.report
                    .add(Code::BadValue, list.span, "the list of addresses is empty");
            }
            for node in list.items() {
                match self.i2c_address(map, node) {
                    Some(address) if addresses.contains(&address) => {
                        let message = format!("the address {address:#04x} is listed twice");
                        self.report.add(Code::BadValue, node.span, message);
                    }
                    address => addresses.extend(address),
                }
            }
        }
        I2c {
            addresses,
            max_clock: self.max_clock(map),
            read: self
                .keyword(map, "read", &keys::READ_STYLES)
                .unwrap_or_default(),
            bursts: self.bursts(map),
            frames,
            notes: self.notes(map),
            span: map.span,
        }
    }

    fn i2c_address(&mut self, map: Keyed<'_>, node: &Node) -> Option<u8> {
        let address = self.integer(node)?;
        let shifted = format!("{:#04x}", address >> 1);
        match address {
            0x80..=0xFF => {
                let message = format!("{address:#04x} is an 8-bit I2C address");
                self.report
                    .add(Code::EightBitAddress, node.span, message)
                    .note("datasheets often count the read/write bit as part of the address")
                    .help(format!("write the 7-bit address, `{shifted}`"));
                return None;
            }
            0x00..=0x07 | 0x78..=0x7F => {
                let message = format!("the I2C specification reserves the address {address:#04x}");
                self.report
                    .warn(Code::ReservedAddress, map.span, node.span, message)
                    .help(match address {
                        ..=0x07 => "write all seven bits, not just those that pins choose".into(),
                        _ => format!("if it includes the read/write bit, write `{shifted}`"),
                    });
            }
            _ => {}
        }
        self.bounded(node, 0..=0x7F)
    }

    fn spi(&mut self, map: Keyed<'_>, frames: Frames) -> Spi {
        let last = self.last_address();
        Spi {
            read_flag: self.number(map, "read_flag", 0..=last).unwrap_or(0),
            write_flag: self.number(map, "write_flag", 0..=last).unwrap_or(0),
            address_mask: self.number(map, "address_mask", 1..=last).unwrap_or(last),
            dummy_bytes: self
                .number(map, "dummy_bytes", 0..=limits::DUMMY_BYTES)
                .unwrap_or(0),
            max_clock: self.max_clock(map),
            mode: self.number(map, "mode", 0..=3),
            bursts: self.bursts(map),
            frames,
            notes: self.notes(map),
            span: map.span,
        }
    }

    fn max_clock(&mut self, map: Keyed<'_>) -> Option<u32> {
        let node = map.get("max_clock")?;
        let text = self.text(node)?;
        if number::integer(text).is_ok() {
            return self.bounded(node, 1..=u32::MAX);
        }
        // No bus runs at millihertz, so the case of the prefix says nothing here.
        let spelt = text.to_uppercase().replace("HZ", "Hz");
        let message = match unit::quantity(&spelt, "Hz") {
            None => format!("`{text}` is not a frequency"),
            Some(hertz) if !(1.0..=u32::MAX.into()).contains(&hertz) => {
                format!("`{text}` is not between 1 Hz and {} Hz", u32::MAX)
            }
            Some(hertz) if hertz.fract() != 0.0 => {
                format!("`{text}` is not a whole number of hertz")
            }
            Some(hertz) => return Some(hertz as u32),
        };
        self.report
            .add(Code::BadNumber, node.span, message)
            .help("write `400kHz`, `3.4 MHz`, or the hertz alone: `400000`");
        None
    }

    fn bursts(&mut self, map: Keyed<'_>) -> Bursts {
        let last = self.last_address();
        Bursts {
            write: self.burst_range(map, "burst_write"),
            read: self.burst_range(map, "burst_read"),
            flag: self.number(map, "burst_flag", 0..=last).unwrap_or(0),
            max: self.number(map, "max_burst", 1..=u16::MAX),
            wraps: ["write_wrap", "read_wrap"].map(|key| self.number(map, key, 1..=u16::MAX)),
        }
    }

    /// A faulty range counts as everything, so that no register is blamed for it.
    fn burst_range(&mut self, map: Keyed<'_>, key: &str) -> Option<AddressRange> {
        let all = AddressRange {
            first: 0,
            last: self.last_address(),
        };
        let Some(node) = map.get(key) else {
            return map.misspells(key).then_some(all);
        };
        let text = node.scalar().unwrap_or_default();
        if let Some(on) = number::boolean(text) {
            return on.then_some(all);
        }
        let Some(range) = number::range(text) else {
            self.report
                .add(
                    Code::BadValue,
                    node.span,
                    "bursts are `true`, `false` or a range",
                )
                .help("write a range of addresses as `0x00..0x07`");
            return Some(all);
        };
        match self.checked(node.span, range) {
            Some((first, last)) if first >= 0 && last <= all.last.into() => Some(AddressRange {
                first: first as u32,
                last: last as u32,
            }),
            Some(_) => {
                let message = format!("the addresses end at {:#04x}", all.last);
                self.report.add(Code::AddressOutside, node.span, message);
                Some(all)
            }
            None => Some(all),
        }
    }
}

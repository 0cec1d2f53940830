//! The I2C analyzer's own export: a row per data byte, and none for a start or a stop.
//!
//! The packet number says where a message starts, unless the export gives every row the same one.
//! The times tell it then: bytes of one message are 9 clocks apart, and a start and an address
//! between two bytes make that 19 or more.

use super::super::framer::Framer;
use super::super::width::Followed;
use super::super::{Item, Items, Origin};
use super::{Column, Row};

/// The rows that are held back to learn whether the numbers change, and how long a byte takes.
const LOOK_AHEAD: usize = 4096;
/// The byte times from which a pause holds an address.
const PAUSE: f64 = 1.9;

#[derive(Clone, Copy)]
struct Byte {
    origin: Origin,
    /// The packet's number, the address as shown, and whether it is a read.
    packet: (Option<u64>, u8, bool),
    /// `None` in the row of an address that was refused.
    data: Option<u8>,
    acknowledged: bool,
}

impl Byte {
    fn parse(line: u64, row: &Row<'_>) -> Result<Self, String> {
        let number = row.cell(Column::Packet).parse().ok();
        let data = (!row.cell(Column::Data).is_empty()).then(|| row.byte(Column::Data));
        Ok(Self {
            origin: row.origin(line),
            packet: (number, row.byte(Column::Address)?, row.read()?),
            data: data.transpose()?,
            acknowledged: row.acknowledged()? == Some(true),
        })
    }

    fn seconds_after(&self, earlier: &Self) -> Option<f64> {
        Some(self.origin.time? - earlier.origin.time?)
    }
}

#[derive(Default)]
pub(super) struct Packets {
    /// The first rows; `None` stands for one that could not be read.
    held: Vec<Option<Byte>>,
    first_number: Option<u64>,
    decided: bool,
    /// The shortest time between two bytes, if the times must tell the messages apart.
    byte_time: Option<f64>,
    warned: bool,
    previous: Option<Byte>,
    framer: Framer,
}

impl Packets {
    pub fn new(followed: Followed) -> Self {
        Self {
            framer: Framer::new(followed),
            ..Self::default()
        }
    }

    pub fn row(&mut self, line: u64, row: &Row<'_>, items: &mut Items) -> Result<(), String> {
        let byte = Byte::parse(line, row);
        self.take(byte.as_ref().ok().copied(), items);
        byte.map(|_| ())
    }

    pub fn lose(&mut self, items: &mut Items) {
        self.take(None, items);
    }

    pub fn finish(mut self, items: &mut Items) {
        self.decide(false, items);
        self.framer.finish(items);
    }

    fn take(&mut self, byte: Option<Byte>, items: &mut Items) {
        if self.decided {
            return self.frame(byte, items);
        }
        self.held.push(byte);
        let number = byte.and_then(|byte| byte.packet.0);
        let numbered = number.is_some_and(|own| own != *self.first_number.get_or_insert(own));
        if numbered || self.held.len() == LOOK_AHEAD {
            self.decide(numbered, items);
        }
    }

    fn decide(&mut self, numbered: bool, items: &mut Items) {
        let held = std::mem::take(&mut self.held);
        if !std::mem::replace(&mut self.decided, true) && !numbered {
            let pause = |pair: &[Option<Byte>]| pair[1]?.seconds_after(&pair[0]?);
            let pauses = held.windows(2).filter_map(pause);
            self.byte_time = pauses.filter(|pause| *pause > 0.0).reduce(f64::min);
        }
        held.into_iter().for_each(|byte| self.frame(byte, items));
    }

    fn frame(&mut self, byte: Option<Byte>, items: &mut Items) {
        let Some(byte) = byte else {
            // Nothing says whose row it was.
            self.framer.lose(items);
            return items.push_back(Item::Gap(None));
        };
        let line = byte.origin.line;
        let previous = self.previous.replace(byte);
        if previous.is_none_or(|previous| self.starts_message(&previous, &byte, items)) {
            let (_, shown, read) = byte.packet;
            self.framer.address(byte.origin, shown, read, items);
            let accepted = byte.data.is_some() || byte.acknowledged;
            self.framer.acknowledge(line, accepted, items);
        }
        if let Some(data) = byte.data {
            self.framer.byte(line, data, None, items);
            self.framer.acknowledge(line, byte.acknowledged, items);
        }
    }

    fn starts_message(&mut self, previous: &Byte, byte: &Byte, items: &mut Items) -> bool {
        let (_, _, read) = previous.packet;
        let last = !previous.acknowledged && (read || self.byte_time.is_some());
        if previous.packet != byte.packet || byte.data.is_none() || last {
            return true;
        }
        let times = self.byte_time.zip(byte.seconds_after(previous));
        let paused = times.is_some_and(|(byte_time, pause)| pause > PAUSE * byte_time);
        if paused && !std::mem::replace(&mut self.warned, true) {
            let doubt = "the packet numbers do not change, so messages are told apart by their \
                pauses; the data table's export shows every start and stop";
            items.push_back(Item::Doubt(byte.origin.line, doubt.into()));
        }
        paused
    }
}

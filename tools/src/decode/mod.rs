//! Following a chip through bus messages: which registers they reach, and what their fields say.
//!
//! Nothing is assumed that the capture does not show, not even reset values.

mod chip;
mod context;
mod dump;
mod framed;
mod held;
mod interface;
mod known;
mod message;
pub mod print;
mod reset;
mod state;
mod ties;
mod transaction;
mod views;

use std::collections::BTreeSet;

use regsmith_codegen::model::{
    Buffer, Command, Device, FieldDeclId, FieldId, LayoutId, Model, RegisterId, Side, Wide,
};
use regsmith_codegen::tables::{Arena, Tables, protocols};

use crate::capture::{Item, Origin};
use chip::Chip;
pub use context::Context;
pub use held::Held;
use interface::Interface;
pub use known::Known;
pub use state::State;

/// The I2C address of every chip at once.
const GENERAL_CALL: u8 = 0;

/// Something that a message shows.
pub struct Entry<'a> {
    /// Where the message starts.
    pub origin: Origin,
    /// The chip's I2C address; `None` on SPI.
    pub chip: Option<u8>,
    /// What it shows.
    pub event: Event<'a>,
}

/// What a message can show.
pub enum Event<'a> {
    /// A register was written or read, perhaps in part.
    Register(Side, RegisterId, Box<Known<Wide>>, Vec<Reading>),
    /// A command was sent, or answered, with these bytes.
    Command(Side, &'a Command, Vec<u8>, Vec<Reading>),
    /// Bytes went into a buffer, or came out; for a memory, from this offset on.
    Buffer(Side, &'a Buffer, Option<u32>, Vec<u8>),
    /// A frame carried these bits of the status.
    Status(LayoutId, Known, Vec<Reading>),
    /// Something deserves a look.
    Flag(Flag, String),
}

/// A field's code, as far as it has been seen.
pub struct Reading {
    /// The field's declaration.
    pub decl: FieldDeclId,
    /// The field, unless it is a command's or the status's.
    pub field: Option<FieldId>,
    /// Its code.
    pub code: Known,
    /// The code of the field that chooses its scale, if it has one and that is known.
    pub by: Option<u64>,
}

/// The kinds of finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flag {
    /// A transfer was refused, or failed.
    Nack,
    /// A field holds a code that the spec or the variant does not allow.
    ForbiddenCode,
    /// Bits are set that no field owns.
    UnusedBits,
    /// The settings break a rule.
    BrokenRule,
    /// The settings keep a rule again.
    MendedRule,
    /// The spec has nothing at an address.
    UnknownAddress,
    /// A transfer is longer than the spec allows.
    Burst,
    /// The capture lacks something that decoding needs.
    Incomplete,
    /// A message has no bytes, or only a sub-address that no read follows.
    NoData,
    /// A tool says that it did not send a message.
    Unsent,
    /// A check value is wrong, or a constant or an echoed address in an answer.
    Check,
    /// A transaction is no step of any frame.
    NoFrame,
    /// A locked register is written without its key.
    MissingKey,
    /// A register is written, and its latch never follows.
    MissingLatch,
    /// What some bits mean depends on a field that has not been shown.
    UnknownView,
}

/// Follows one chip at each of its addresses.
pub struct Decoder<'a> {
    /// The chip's spec.
    pub device: &'a Device,
    context: Context<'a>,
    /// Its tables, if it has frames.
    tables: Option<Tables<'a>>,
    /// The I2C addresses to follow, the default first.
    pub addresses: Vec<u8>,
    /// The addresses whose traffic was skipped; `None` stands for SPI.
    skipped: BTreeSet<Option<u8>>,
    /// The chips that had traffic, by first appearance.
    chips: Vec<Chip<'a>>,
}

impl<'a> Decoder<'a> {
    /// A decoder that has seen nothing yet. It keeps the chip's frames in `arena`.
    pub fn new(device: &'a Model, arena: &'a Arena, context: Context<'a>) -> Self {
        let listed = device.i2c.iter().flat_map(|i2c| i2c.addresses.clone());
        Self {
            device,
            context,
            tables: device.is_framed().then(|| Tables::new(device, arena)),
            addresses: context
                .address
                .map_or_else(|| listed.collect(), |one| vec![one]),
            skipped: BTreeSet::new(),
            chips: Vec::new(),
        }
    }

    /// Adds what `item` shows to `entries`.
    pub fn take(&mut self, item: &Item, entries: &mut Vec<Entry<'a>>) {
        match item {
            Item::Message(message) => {
                if let Some(chip) = self.chip(message.address) {
                    chip.message(message, entries);
                } else if message.address == Some(GENERAL_CALL) {
                    for chip in self.chips.iter_mut().filter(|chip| chip.address.is_some()) {
                        chip.general_call(message, entries);
                    }
                }
            }
            Item::Dump(dump) => {
                if let Some(chip) = self.chip(dump.address.or(self.addresses.first().copied())) {
                    chip.dump(dump, entries);
                }
            }
            Item::Gap(address) => {
                let concerned =
                    |chip: &&mut Chip<'_>| address.is_none() || chip.address == *address;
                for chip in self.chips.iter_mut().filter(concerned) {
                    chip.settle(entries);
                    chip.forget();
                }
            }
            Item::Unreadable(..) | Item::Doubt(..) | Item::Spi(_) | Item::Pause => {}
        }
    }

    /// Adds what was held back to `entries`, since the capture has ended.
    pub fn finish(&mut self, entries: &mut Vec<Entry<'a>>) {
        for chip in &mut self.chips {
            chip.settle(entries);
            chip.give_up_latches(entries);
        }
    }

    /// What is known of each chip that had traffic, with its I2C address.
    pub fn states(&self) -> impl Iterator<Item = (Option<u8>, &State<'a>)> {
        self.chips.iter().map(|chip| (chip.address, &chip.state))
    }

    fn chip(&mut self, address: Option<u8>) -> Option<&mut Chip<'a>> {
        if let Some(index) = self.chips.iter().position(|chip| chip.address == address) {
            return self.chips.get_mut(index);
        }
        let [i2c, spi] = protocols(self.device);
        let protocol = address.map_or(spi, |at| i2c.filter(|_| self.addresses.contains(&at)));
        let interface =
            protocol.map(|protocol| Interface::new(self.device, protocol, self.tables.as_ref()));
        let Some(interface) = interface else {
            self.skipped.insert(address);
            return None;
        };
        self.chips
            .push(Chip::new(self.device, interface, address, self.context));
        self.chips.last_mut()
    }
}

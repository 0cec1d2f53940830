//! A simulated chip's bus interface: from bytes on the wire to registers, commands and FIFOs.

use super::memory::Memory;
use super::record::Record;
use super::report::{Event, Reports, Violation};
use crate::bits::{byte, merge};
use crate::catalog::Side;
use crate::device::{Device, Family};
use crate::error::{CodeError, Refusal};
use crate::image::Image;
use crate::map::{self, Behaviour, Fifo, Map, NOWHERE, Opcode, Protocol, ReadStyle, Slot};

/// What a bus reads while nothing drives it.
pub(super) const IDLE: u8 = 0xFF;

/// The bytes that a chip's FIFOs hold between them, in each direction.
pub(super) const FIFO_ROOM: usize = 1024;

/// The bytes of all FIFOs of one direction, each with its FIFO.
pub(super) type Queue = Record<(Fifo, u8), FIFO_ROOM>;

/// What has happened since the last sub-address began.
#[derive(Clone, Copy, Default)]
struct Transfer {
    /// The sub-address or opcode, with its flags.
    head: u16,
    /// The command, once the head has turned out to be an opcode.
    command: Option<&'static Opcode<'static>>,
    /// Whether the transaction reads at all: the only sign of a read on SPI without flags.
    listening: bool,
    /// The bytes that came in, those of the head included.
    heard: usize,
    /// The bytes that went out.
    given: usize,
    /// The input of a command, or the value for the page register.
    input: [u8; 8],
    /// The first address and the current one, once data has moved.
    addresses: Option<(u16, u16)>,
    /// How many bytes of the current address have moved.
    within: u8,
    /// Whether an I2C stop has followed the head.
    stopped: bool,
}

/// Where a data byte goes to or comes from.
enum Spot {
    /// A register, and the byte's place in it.
    Register(Slot, usize),
    Fifo(Fifo),
}

/// Everything that a simulated chip remembers.
pub(super) struct State<D: Device> {
    pub memory: Memory<D>,
    pub reports: Reports,
    /// Commands' answers, by opcode.
    pub answers: Record<(u16, u64), 32>,
    pub to_read: Queue,
    pub written: Queue,
    transfer: Transfer,
}

impl<D: Device> State<D> {
    const MAP: &'static Map<'static> = <D::Family as Family>::MAP;
    const BEHAVIOUR: &'static Behaviour<'static> = <D::Family as Family>::BEHAVIOUR;
    const HEAD: usize = Self::MAP.address_bytes as usize;

    pub fn new() -> Self {
        let nowhere = Fifo {
            address: 0,
            page: None,
            burst: false,
        };
        Self {
            memory: Memory::new(),
            reports: Reports::EMPTY,
            answers: Record::new((0, 0)),
            to_read: Record::new((nowhere, 0)),
            written: Record::new((nowhere, 0)),
            transfer: Transfer::default(),
        }
    }

    /// Expects a sub-address.
    pub fn begin(&mut self, listening: bool) {
        self.transfer = Transfer {
            listening,
            ..Transfer::default()
        };
    }

    /// An I2C read starts.
    pub fn begin_read(&mut self, protocol: &Protocol) {
        let Transfer { heard, given, .. } = self.transfer;
        let command = self
            .transfer
            .command
            .filter(|command| command.output.size > 0);
        let request = Self::HEAD + command.map_or(0, |command| command.input.size.into());
        let asked = heard == request && given == 0;
        let apart = self.transfer.stopped || heard == 0;
        let sound = match protocol.read {
            ReadStyle::Addressed => asked,
            ReadStyle::StopFirst => asked && apart,
            ReadStyle::Reply => apart,
        };
        if !sound {
            self.reports.violated(Violation::ReadStyle);
        }
        if protocol.read == ReadStyle::Reply && !(asked && command.is_some()) {
            self.begin(true);
        }
        (self.transfer.addresses, self.transfer.within) = (None, 0);
        self.transfer.given = 0;
    }

    /// The transaction ends. One that a fault cut short is not `whole`.
    pub fn end(&mut self, whole: bool) {
        let Transfer { head, heard, .. } = self.transfer;
        let unfinished = match (self.transfer.command, self.transfer.addresses) {
            (Some(command), _) if heard < Self::HEAD + usize::from(command.input.size) => {
                Some(head)
            }
            (None, Some((_, address))) if self.transfer.within > 0 => Some(address),
            _ => None,
        };
        let writing = self.transfer.given == 0 && !self.transfer.stopped;
        if let Some(address) = unfinished.filter(|_| whole && writing) {
            self.reports.violated(Violation::Incomplete(address));
        }
        self.transfer.stopped = true;
        self.memory.finish(&mut self.reports);
    }

    /// One byte each way on SPI.
    pub fn exchange(&mut self, protocol: &Protocol, value: u8) -> u8 {
        let Transfer { head, heard, .. } = self.transfer;
        // A FIFO may be read by an opcode that has the write flag's bit.
        let opens = |fifo: Fifo| protocol.head(Side::Read, fifo.address, false) == head;
        let known = |side| self.known_address(protocol, side).is_some();
        let reading = match protocol.direction(head) {
            None => self.transfer.listening,
            _ if self.fifos(Side::Read).any(opens) => true,
            // A FIFO's address may have the other direction's bit, where that starts nothing.
            Some(side) => match (known(Side::Read), known(Side::Write)) {
                (readable, writable) if readable != writable => readable,
                _ => side == Side::Read,
            },
        };
        let (input, dummy_bytes) = match self.transfer.command {
            Some(command) => (command.input.size.into(), command.dummy_bytes),
            None if reading => (0, protocol.dummy_bytes),
            None => (usize::MAX, 0),
        };
        match heard.checked_sub(Self::HEAD.saturating_add(input)) {
            None => self.take(protocol, value),
            Some(waited) if waited < dummy_bytes.into() => self.transfer.heard += 1,
            Some(_) => return self.give(protocol),
        }
        IDLE
    }

    /// A byte comes in.
    pub fn take(&mut self, protocol: &Protocol, value: u8) {
        match (
            self.transfer.heard.checked_sub(Self::HEAD),
            self.transfer.command,
        ) {
            (None, _) => self.transfer.head = self.transfer.head << 8 | u16::from(value),
            (Some(count), None) => self.write(protocol, count, value),
            (Some(count), Some(command)) if count < command.input.size.into() => {
                merge(&mut self.transfer.input, count, 0xFF, value);
            }
            (Some(_), Some(command)) => self.reports.violated(Violation::NotWritable(command.code)),
        }
        self.transfer.heard += 1;
        if self.transfer.heard == Self::HEAD {
            self.transfer.command = self.command(protocol);
        }
        if let Some(command) = self.transfer.command
            && self.transfer.heard == Self::HEAD + usize::from(command.input.size)
        {
            self.run(command);
        }
    }

    /// A byte goes out.
    pub fn give(&mut self, protocol: &Protocol) -> u8 {
        let count = self.transfer.given;
        self.transfer.given += 1;
        let (value, address) = if let Some(command) = self.transfer.command {
            (self.answer(command, count), command.code)
        } else if protocol.read == ReadStyle::Reply {
            let within = count < self.memory.readings.bytes().len();
            (within.then(|| self.memory.read(count)), count as u16)
        } else {
            match self.step(protocol, Side::Read, count) {
                Some(Spot::Register(slot, at)) => return self.memory.read(slot.bytes().start + at),
                Some(Spot::Fifo(fifo)) => {
                    let next = self.to_read.remove(|(owner, _)| *owner == fifo);
                    (next.map(|(_, value)| value), fifo.address)
                }
                None => return IDLE,
            }
        };
        if value.is_none() {
            self.reports.violated(Violation::NotReadable(address));
        }
        value.unwrap_or(IDLE)
    }

    /// The command that the head stands for. An opcode without an answer may also be the
    /// sub-address of a read; a transaction that listens then means the read.
    fn command(&self, protocol: &Protocol) -> Option<&'static Opcode<'static>> {
        let mut commands = Self::BEHAVIOUR.commands.iter();
        let command = commands.find(|command| command.code == self.transfer.head)?;
        let readable = self.known_address(protocol, Side::Read).is_some();
        (command.output.size > 0 || !(self.transfer.listening && readable)).then_some(command)
    }

    fn run(&mut self, command: &Opcode<'static>) {
        let input = &self.transfer.input;
        for (field, code) in command.limits.iter().filter_map(|t| t.failure(input, 0)) {
            let refusal = Refusal::Code(CodeError::new(field, code));
            self.reports.violated(Violation::Setting(refusal));
        }
        self.reports.events.push(Event::Command {
            opcode: command.code,
            input: command.input.load(input, 0),
        });
        if command.resets {
            self.memory.reset_later(None);
        }
    }

    /// The byte number `count` of a command's answer.
    fn answer(&self, command: &Opcode<'_>, count: usize) -> Option<u8> {
        let (mut answers, mut bytes) = (self.answers.iter(), [0; 8]);
        if let Some((_, bits)) = answers.find(|(code, _)| *code == command.code) {
            command.output.store(&mut bytes, 0, *bits);
        }
        (count < command.output.size.into()).then(|| byte(&bytes, count))
    }

    /// Takes the data byte number `count`.
    fn write(&mut self, protocol: &Protocol, count: usize, value: u8) {
        match (self.step(protocol, Side::Write, count), Self::MAP.pager) {
            (Some(Spot::Register(slot, at)), Some(pager)) if slot.offset == NOWHERE => {
                merge(&mut self.transfer.input, at, 0xFF, value);
                if at + 1 == usize::from(slot.size) {
                    let bits = pager.shape.load(&self.transfer.input, 0);
                    let page =
                        bits.wrapping_shr(pager.lsb.into()) as u8 & Self::BEHAVIOUR.page.mask;
                    if bits != pager.base | u64::from(page).wrapping_shl(pager.lsb.into()) {
                        self.reports.violated(Violation::UnusedBit(pager.address));
                    }
                    self.memory.select_page(page);
                }
            }
            (Some(Spot::Register(slot, at)), _) => {
                let offset = slot.bytes().start + at;
                self.memory.write(&slot, offset, value, &mut self.reports);
            }
            (Some(Spot::Fifo(fifo)), _) => self.written.push((fifo, value)),
            (None, _) => {}
        }
    }

    /// Finds the place of the data byte number `count` and moves past it, or reports why it has none.
    fn step(&mut self, protocol: &Protocol, side: Side, count: usize) -> Option<Spot> {
        let (first, mut address) = self.transfer.addresses.unwrap_or_else(|| {
            let first = self.known_address(protocol, side);
            let first = first.unwrap_or(protocol.unflagged(self.transfer.head));
            (first, first)
        });
        self.transfer.addresses = Some((first, address));
        let flagged = protocol.steps(self.transfer.head);
        let fits = count < protocol.burst_limit();
        if let Some(fifo) = self.fifos(side).find(|fifo| fifo.address == first) {
            if count > 0 && (!fits || (protocol.burst_flag != 0 && flagged != fifo.burst)) {
                self.reports.violated(Violation::Burst(first));
            }
            return Some(Spot::Fifo(fifo));
        }

        let range = protocol.bursts(side);
        let covered = range.is_some_and(|(low, high)| low <= first && address <= high);
        if address != first && !flagged {
            // Without its flag, the chip stays at one address.
            self.reports.violated(Violation::Burst(first));
            address = first;
        } else if address != first && !(covered && fits && first < address) {
            self.reports.violated(Violation::Burst(first));
            return None;
        }

        let span = |slot: &Slot| Self::MAP.span(slot.size);
        let holds = |slot: &Slot| u32::from(address.wrapping_sub(slot.address)) < span(slot);
        let found = self.slots(side).find(holds);
        let within = self.transfer.within;
        let next = within + 1;
        let stays = !Self::MAP.byte_addressed && found.is_some_and(|slot| next < slot.size);
        self.transfer.within = if stays { next } else { 0 };
        self.transfer.addresses = Some((first, address.wrapping_add((!stays).into())));
        if found.is_none() {
            self.reports.violated(match side {
                Side::Write => Violation::NotWritable(address),
                Side::Read => Violation::NotReadable(address),
            });
        }
        let at = |slot: &Slot| usize::from(address - slot.address) + usize::from(within);
        found.map(|slot| Spot::Register(slot, at(&slot)))
    }

    /// The address that the head stands for. The mask and the flags may hide bits of it, so this
    /// looks for an address that is sent that way.
    fn known_address(&self, protocol: &Protocol, side: Side) -> Option<u16> {
        let addresses = |slot: Slot| (slot.address..=u16::MAX).take(Self::MAP.span(slot.size) as _);
        let mut known =
            (self.slots(side).flat_map(addresses)).chain(self.fifos(side).map(|fifo| fifo.address));
        known.find(|address| protocol.selects(self.transfer.head, side, *address))
    }

    /// The registers that show on the selected page. The page register lies in no write image.
    fn slots(&self, side: Side) -> impl Iterator<Item = Slot> + use<D> {
        let (slots, pager) = (
            Self::MAP.slots(side),
            Self::MAP.pager.filter(|_| side == Side::Write),
        );
        let pager = pager.map(|pager| map::slot(pager.address, NOWHERE, pager.shape.size, 0));
        let page = self.memory.page;
        let shown = move |slot: &Slot| slot.page.is_none_or(|own| own == page);
        slots.iter().copied().filter(shown).chain(pager)
    }

    /// The FIFOs that show on the selected page.
    fn fifos(&self, side: Side) -> impl Iterator<Item = Fifo> + use<D> {
        let fifos = match side {
            Side::Write => Self::BEHAVIOUR.write_fifos,
            Side::Read => Self::BEHAVIOUR.read_fifos,
        };
        let page = self.memory.page;
        let shown = move |fifo: &Fifo| fifo.page.is_none_or(|own| own == page);
        fifos.iter().copied().filter(shown)
    }
}

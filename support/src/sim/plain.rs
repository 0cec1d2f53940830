//! A simulated chip's interface on a plain bus, which takes a sub-address and then bytes, one by one.

use super::report::Violation;
use super::transfer::{IDLE, State, Transfer};
use crate::bits::merge;
use crate::device::Device;
use crate::map::{Opcode, Protocol, ReadStyle, Side, Stream};

impl<D: Device> State<D> {
    const HEAD: usize = Self::MAP.address_bytes as usize;

    /// A transaction starts.
    pub fn resume(&mut self) {
        self.memory.recent.resume(&mut self.reports);
    }

    /// Expects a sub-address.
    pub fn begin(&mut self, listening: bool) {
        self.transfer = Transfer {
            listening,
            ..Transfer::NEW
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
            (None, Some((_, address))) if self.transfer.within > 0 => Some(address as u16),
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
        let opens = |fifo: Stream| protocol.head(Side::Read, fifo.address, false) == head;
        let known = |side| self.known_address(protocol, side).is_some();
        let reading = match protocol.direction(head) {
            None => self.transfer.listening,
            _ if self.buffers(protocol, Side::Read).any(opens) => true,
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
            Some(_) => return self.answer(protocol),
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
            (Some(count), None) => {
                self.locate(protocol, Side::Write);
                self.write(protocol, count, value);
            }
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
    pub fn answer(&mut self, protocol: &Protocol) -> u8 {
        self.locate(protocol, Side::Read);
        self.give(protocol)
    }

    /// Works out the first address, once data moves.
    fn locate(&mut self, protocol: &Protocol, side: Side) {
        let head = self.transfer.head;
        if self.transfer.addresses.is_none() {
            let first = self
                .known_address(protocol, side)
                .unwrap_or(protocol.unflagged(head.into()));
            self.transfer.addresses = Some((first, first));
            self.transfer.flagged = (protocol.burst_flag != 0).then(|| protocol.steps(head));
        }
    }

    /// The command that the head stands for. An opcode without an answer may also be the
    /// sub-address of a read; a transaction that listens then means the read.
    fn command(&self, protocol: &Protocol) -> Option<&'static Opcode<'static>> {
        let mut commands = Self::BEHAVIOUR.commands.iter();
        let command = commands.find(|command| command.code == self.transfer.head)?;
        let readable = self.known_address(protocol, Side::Read).is_some();
        (command.output.size > 0 || !(self.transfer.listening && readable)).then_some(command)
    }

    /// The address that the head stands for. The mask and the flags may hide bits of it, so this
    /// looks for an address that is sent that way.
    fn known_address(&self, protocol: &Protocol, side: Side) -> Option<u32> {
        let (head, hidden) = (self.transfer.head, protocol.head(side, 0, true));
        let known = protocol.address_mask & !u32::from(hidden);
        let (address, _) = self.find(protocol, side, (head.into(), known), |_| true)?;
        protocol.selects(head, side, address).then_some(address)
    }
}

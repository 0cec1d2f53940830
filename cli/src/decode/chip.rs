//! From one chip's messages to the registers that they reach: sub-addresses, bursts and pages.

use std::ops::RangeInclusive;

use regsmith_codegen::model::{Addressing, Command, Device, Payload, RegisterId, Side};

use super::interface::{Interface, Miss, Target};
use super::state::State;
use super::{Context, Entry, Event, Flag, Known};
use crate::capture::{End, Message};

/// Where the next read starts.
#[derive(Clone, Copy)]
enum Pointer<'a> {
    Unknown,
    /// An address, and whether the chip steps on from it.
    At(u32, bool),
    /// The answer to a command.
    Answer(&'a Command),
}

pub(super) struct Chip<'a> {
    pub device: &'a Device,
    pub interface: Interface<'a>,
    /// Its I2C address; `None` on SPI.
    pub address: Option<u8>,
    pub state: State<'a>,
    pub page: Option<u8>,
    pointer: Pointer<'a>,
    /// What the current message has shown so far.
    events: Vec<Event<'a>>,
}

impl<'a> Chip<'a> {
    pub fn new(
        device: &'a Device,
        interface: Interface<'a>,
        address: Option<u8>,
        context: Context<'a>,
    ) -> Self {
        Self {
            device,
            interface,
            address,
            state: State::new(device, context.variant),
            page: context.page,
            pointer: Pointer::Unknown,
            events: Vec::new(),
        }
    }

    /// Takes note that the chip may have had traffic that was not seen.
    pub fn forget(&mut self) {
        self.state.forget();
        (self.page, self.pointer) = (None, Pointer::Unknown);
    }

    /// After a reset, the spec vouches for the page alone: a soft reset may load other settings than
    /// power-up does, which is why a shadow sends them all again.
    fn reset(&mut self) {
        self.forget();
        let select = self.device.page_select;
        let page = select.and_then(|id| self.device.reset_code(&self.device[id]));
        self.page = page.map(|page| page as u8);
    }

    fn flag(&mut self, flag: Flag, text: impl Into<String>) {
        self.events.push(Event::Flag(flag, text.into()));
    }

    pub fn message(&mut self, message: &Message, entries: &mut Vec<Entry<'a>>) {
        match (&message.data[..], message.read) {
            ([], _) => {}
            (data, true) => self.read(data),
            (data, false) => self.write(data),
        }
        match message.end {
            End::Complete => {}
            End::AddressRefused => self.flag(Flag::Nack, "NACK: the chip did not answer"),
            End::ByteRefused(byte) => {
                let place = message.data.len() + 1;
                self.pointer = Pointer::Unknown;
                let text = format!("NACK: the chip refused byte {place}, 0x{byte:02X}");
                self.flag(Flag::Nack, text);
            }
            End::Failed => {
                self.forget();
                self.flag(Flag::Nack, "NACK or bus error: the transfer failed");
            }
            End::Cut => self.flag(Flag::Incomplete, "the capture ends inside this message"),
            End::Unanswered => {
                self.pointer = Pointer::Unknown;
                self.flag(
                    Flag::Incomplete,
                    "the capture lacks the answer to this read",
                );
            }
        }
        entries.extend(self.events.drain(..).map(|event| Entry {
            origin: message.origin,
            chip: self.address,
            event,
        }));
    }

    fn write(&mut self, bytes: &[u8]) {
        let device = self.device;
        let Some((head, data)) = bytes.split_at_checked((device.address_bits / 8).into()) else {
            self.pointer = Pointer::Unknown;
            return self.flag(Flag::Incomplete, "the message ends inside its sub-address");
        };
        let head = head
            .iter()
            .fold(0, |head, byte| head << 8 | u16::from(*byte));
        let burst_flag = self.interface.bursts.flag;
        let address = u32::from(head & self.interface.mask);
        let steps = head & burst_flag == burst_flag;
        let writes = !data.is_empty() && !self.interface.asks_to_read(head);
        let side = if writes { Side::Write } else { Side::Read };
        // An opcode may be a sub-address too. Only the length then tells the two apart.
        let is_meant = |command: &&Command| {
            command.opcode == head
                && (self.lengths(Side::Write, command).contains(&data.len())
                    || self.interface.find(side, address, self.page).is_err())
        };
        if let Some(command) = device.commands.iter().find(is_meant) {
            self.command(Side::Write, command, data);
            if command.resets {
                self.reset();
            }
            self.pointer = Pointer::Answer(command);
        } else if writes {
            self.transfer(Side::Write, address, steps, data);
        } else {
            self.pointer = Pointer::At(address, steps);
        }
    }

    fn read(&mut self, data: &[u8]) {
        match self.pointer {
            Pointer::Answer(command) if command.output.is_some() => {
                self.command(Side::Read, command, data);
                self.pointer = Pointer::Unknown;
            }
            _ if self.interface.replies => self.transfer(Side::Read, 0, true, data),
            Pointer::At(address, steps) => self.transfer(Side::Read, address, steps, data),
            Pointer::Answer(_) | Pointer::Unknown => {
                let text = format!("read{}, from an unknown sub-address", listed(data));
                self.flag(Flag::Incomplete, text);
            }
        }
    }

    /// How many bytes may follow a command's opcode, or answer it.
    fn lengths(&self, side: Side, command: &Command) -> RangeInclusive<usize> {
        let size = payload(side, command).map_or(0, |own| self.device[own.layout].width / 8);
        let filler = match (self.address, side) {
            (None, Side::Write) => command.dummy_bytes,
            _ => 0,
        };
        size.into()..=(size + filler).into()
    }

    fn command(&mut self, side: Side, command: &'a Command, data: &[u8]) {
        let (lengths, payload) = (self.lengths(side, command), payload(side, command));
        self.state
            .command(side, command, payload, data, &mut self.events);
        let (name, count, size) = (&command.name, data.len(), *lengths.start());
        if !lengths.contains(&count) {
            let flag = if count < size {
                Flag::Incomplete
            } else {
                Flag::Burst
            };
            self.flag(
                flag,
                format!("`{name}` has {count} bytes, but the spec gives it {size}"),
            );
        }
    }

    /// Spreads `data` over what lies at `start` and, if the chip `steps`, behind it.
    fn transfer(&mut self, side: Side, start: u32, steps: bool, data: &[u8]) {
        let device = self.device;
        let reply = self.interface.replies && side == Side::Read;
        let bytewise = reply || device.addressing == Addressing::Bytes;
        let (mut address, mut rest, mut count) = (start, data, 0);
        let (mut parts, mut later) = (Vec::new(), Vec::new());
        let (mut in_range, mut missed) = (true, None::<(Miss, u32, Vec<u8>)>);
        while !rest.is_empty() {
            let found = self.interface.find(side, address, self.page);
            let length = match found {
                Ok(Target::Register(id, first)) if steps || !bytewise => device[id].size() - first,
                Ok(Target::Register(..)) => 1,
                Err(_) if bytewise => 1,
                // Nothing tells where the next register would start.
                Ok(Target::Buffer(_)) | Err(_) => 0,
            };
            let length = Some(usize::from(length)).filter(|n| (1..rest.len()).contains(n));
            let bytes;
            (bytes, rest) = rest.split_at(length.unwrap_or(rest.len()));
            let step = if bytewise { bytes.len() as u32 } else { 1 };
            if let Some(over) = missed.take_if(|(miss, ..)| found.err() != Some(*miss)) {
                later.push(self.miss(side, over));
            }
            match found {
                Ok(Target::Register(id, first)) => {
                    let register = &device[id];
                    let bits = Known::from_wire(bytes, first, register.size(), register.byte_order);
                    self.follow_page(side, id, bits);
                    parts.push((id, bits));
                    in_range &= self.interface.may_burst(side, register.address);
                    count += step;
                }
                Ok(Target::Buffer(buffer)) => {
                    later.push(Event::Buffer(side, buffer, bytes.to_vec()));
                    break;
                }
                Err(miss) => missed
                    .get_or_insert((miss, address, Vec::new()))
                    .2
                    .extend(bytes),
            }
            address += if steps { step } else { 0 };
        }
        later.extend(missed.map(|over| self.miss(side, over)));
        // A chip that has no bursts here leaves its pointer where it was set.
        self.pointer = Pointer::At(if in_range { address } else { start }, steps);
        if self.state.apply(side, &parts, &mut self.events) {
            self.reset();
        }
        self.events.append(&mut later);
        if count > 1 && !reply {
            self.check_burst(steps, in_range, data.len());
        }
    }

    fn check_burst(&mut self, steps: bool, in_range: bool, length: usize) {
        let bursts = self.interface.bursts;
        let text = match bursts.max {
            _ if !steps => format!(
                "the sub-address lacks the burst flag 0x{:02X}, so every byte has one address",
                bursts.flag
            ),
            _ if !in_range => "the spec allows no burst here; it is decoded as if it did".into(),
            Some(most) if length > most.into() => {
                format!("the burst has {length} bytes, but the spec allows {most}")
            }
            _ => return,
        };
        self.flag(Flag::Burst, text);
    }

    /// Takes the page from a value of the page register.
    pub fn follow_page(&mut self, side: Side, id: RegisterId, bits: Known) {
        if let Some(select) = self.device.page_select
            && let [slice] = self.device[select].slices(side)
            && slice.register == id
            && let Some(page) = bits.in_field(slice).whole(slice.bits.width())
        {
            self.page = Some(page as u8);
        }
    }

    fn miss(&self, side: Side, (miss, address, bytes): (Miss, u32, Vec<u8>)) -> Event<'a> {
        let (verb, kind) = match side {
            Side::Write => ("write", "writable"),
            Side::Read => ("read", "readable"),
        };
        let what = format!("{verb}{} at 0x{address:02X}", listed(&bytes));
        match (miss, self.page) {
            (Miss::Page, _) => Event::Flag(Flag::Incomplete, format!("{what}, {UNKNOWN_PAGE}")),
            (Miss::Nothing, page) => {
                let page = page.map_or(String::new(), |page| format!(" on page {page}"));
                let text = format!("{what}{page}, where the spec has nothing {kind}");
                Event::Flag(Flag::UnknownAddress, text)
            }
        }
    }
}

fn payload(side: Side, command: &Command) -> Option<Payload> {
    match side {
        Side::Write => command.input,
        Side::Read => command.output,
    }
}

pub(super) const UNKNOWN_PAGE: &str = "but the page is unknown; --page gives the first one";

/// Each byte, behind a space.
pub(super) fn listed(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!(" 0x{byte:02X}")).collect()
}

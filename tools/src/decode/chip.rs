//! From one chip's messages to the registers that they reach: sub-addresses, bursts and pages.

use std::ops::RangeInclusive;

use regsmith_codegen::model::{Command, Device, FieldId, RegisterId, Side, Wide};
use regsmith_core::frame;

use super::framed::Open;
use super::interface::{Interface, Miss, Occupant, Way};
use super::message::Lone;
use super::state::State;
use super::{Context, Event, Flag, Known};
use crate::capture::Origin;
use crate::meaning;

/// Where the next read starts.
#[derive(Clone, Copy)]
pub(super) enum Pointer<'a> {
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
    /// The keys of all locked registers, each as often as one needs it.
    pub keys: Vec<RegisterId>,
    /// Whether any register has a key or a latch.
    has_ties: bool,
    pub page: Option<u8>,
    pub pointer: Pointer<'a>,
    pub lone: Option<Lone<'a>>,
    /// With frames, a write that a read may still belong to.
    pub request: Option<Vec<u8>>,
    pub open: Option<Open<'a>>,
    /// Where the latest message starts.
    pub origin: Origin,
    /// What it has shown so far.
    pub events: Vec<Event<'a>>,
    /// How many of those belong to an earlier message, and where that starts.
    pub overdue: (usize, Origin),
}

impl<'a> Chip<'a> {
    pub fn new(
        device: &'a Device,
        interface: Interface<'a>,
        address: Option<u8>,
        context: Context<'a>,
    ) -> Self {
        let keys = Vec::from_iter(
            device
                .registers
                .iter()
                .flat_map(|it| it.unlocked_by.clone()),
        );
        Self {
            has_ties: !keys.is_empty() || device.registers.iter().any(|it| it.latched_by.is_some()),
            keys,
            device,
            interface,
            address,
            state: State::new(device, context.variant),
            page: context.page,
            pointer: Pointer::Unknown,
            lone: None,
            request: None,
            open: None,
            origin: Origin::default(),
            events: Vec::new(),
            overdue: Default::default(),
        }
    }

    pub fn flag(&mut self, flag: Flag, text: impl Into<String>) {
        self.events.push(Event::Flag(flag, text.into()));
    }

    /// Gives whether the bytes may reset the chip.
    pub fn write(&mut self, bytes: &[u8]) -> bool {
        if self.interface.framing.is_some() {
            return self.framed_write(bytes);
        }
        let device = self.device;
        let Some((head, data)) = frame::split(device.address_bits / 8, bytes) else {
            self.pointer = Pointer::Unknown;
            let text = format!(
                "write{}: the message ends inside its sub-address",
                listed(bytes)
            );
            self.flag(Flag::Incomplete, text);
            return false;
        };
        let protocol = self.interface.protocol;
        let (address, steps) = (protocol.unflagged(head.into()), protocol.steps(head));
        // Only filler can follow a sub-address that asks for a read.
        let writes = !data.is_empty() && protocol.direction(head) != Some(Side::Read);
        let side = if writes { Side::Write } else { Side::Read };
        // An opcode may be a sub-address too. Only the length then tells the two apart.
        let is_meant = |command: &&Command| {
            command.opcode == head
                && (self.lengths(Side::Write, command).contains(&data.len())
                    || matches!(
                        self.find((side, 0), address, &[]),
                        Err(Miss::Nothing | Miss::Page | Miss::Absent(_))
                    ))
        };
        let readable = || {
            let found = self.find((Side::Read, 0), address, &[]);
            !self.interface.replies && found.err() != Some(Miss::Nothing)
        };
        match device.commands.iter().find(is_meant) {
            Some(command) if !data.is_empty() || command.output.is_some() || !readable() => {
                self.run(command, data)
            }
            None if writes => self.transfer((Side::Write, 0), address, steps, data),
            command => {
                self.lone = Some(Lone {
                    bytes: bytes.to_vec(),
                    readable: readable(),
                    command,
                });
                self.pointer = Pointer::At(address, steps);
                command.is_some_and(|command| command.resets)
            }
        }
    }

    /// Takes a command with its input. Gives whether that may reset the chip.
    pub fn run(&mut self, command: &'a Command, data: &[u8]) -> bool {
        let earlier = self.events.len();
        self.state.memory.ties.keys.clear();
        self.command(Side::Write, command, data);
        let resets = command.resets && data.len() >= *self.lengths(Side::Write, command).start();
        let is_flag = |event: &Event<'_>| matches!(event, Event::Flag(..));
        if resets && self.events[earlier..].iter().any(is_flag) {
            let cause = format!("`{}` was not sent as the spec has it", command.name);
            self.may_reset(None, &cause);
        } else if resets {
            self.reset(None);
        }
        self.pointer = Pointer::Answer(command);
        resets
    }

    pub fn read(&mut self, data: &[u8]) {
        match self.pointer {
            Pointer::Answer(command) if command.output.is_some() => {
                self.command(Side::Read, command, data);
                self.pointer = Pointer::Unknown;
            }
            _ if self.interface.replies => _ = self.transfer((Side::Read, 0), 0, true, data),
            Pointer::At(address, steps) => _ = self.transfer((Side::Read, 0), address, steps, data),
            Pointer::Answer(_) | Pointer::Unknown => {
                let text = format!("read{}, from an unknown sub-address", listed(data));
                self.flag(Flag::Incomplete, text);
            }
        }
    }

    /// How many bytes may follow a command's opcode, or answer it.
    fn lengths(&self, side: Side, command: &Command) -> RangeInclusive<usize> {
        let size = command
            .payload(side)
            .map_or(0, |own| self.device[own.layout].width.div_ceil(8));
        let padded = side == Side::Write && self.address.is_none();
        let filler = if padded { command.dummy_bytes } else { 0 };
        size.into()..=usize::from(size) + usize::from(filler)
    }

    pub fn command(&mut self, side: Side, command: &'a Command, data: &[u8]) {
        let (lengths, payload) = (self.lengths(side, command), command.payload(side));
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

    /// Spreads `data` over what lies at `start` and, if the chip `steps`, behind it. Gives whether
    /// that may reset the chip.
    pub fn transfer(&mut self, way @ (side, _): Way, start: u32, steps: bool, data: &[u8]) -> bool {
        let device = self.device;
        let reply = self.interface.replies && side == Side::Read;
        let bytewise = self.interface.is_bytewise(device, way);
        let (mut address, mut rest, mut count) = (start, data, 0);
        let (mut parts, mut later, mut wrapped) = (Vec::new(), Vec::new(), None);
        let (mut in_range, mut missed) = (true, None::<(Miss, u32, Vec<u8>)>);
        let has_overlaps = self.interface.has_overlaps && !reply;
        let mut overlap = has_overlaps
            .then(|| self.overlap(way, (start, steps), data.len()))
            .flatten();
        while !rest.is_empty() {
            let found = overlap
                .take()
                .map_or_else(|| self.find(way, address, &parts), Ok);
            let room = self
                .interface
                .protocol
                .before_wrap(side, address)
                .filter(|_| !reply);
            let length = match found {
                Ok(Occupant::Register(id, first)) if steps || !bytewise => {
                    device[id].size() - first
                }
                Ok(Occupant::Register(..)) => 1,
                Err(_) if bytewise => 1,
                Ok(Occupant::Buffer(_, Some(_))) => room.map_or(0, |room| room as u16),
                // Nothing tells where the next register would start.
                Ok(Occupant::Buffer(..)) | Err(_) => 0,
            };
            let length = Some(usize::from(length)).filter(|n| (1..rest.len()).contains(n));
            let bytes;
            (bytes, rest) = rest.split_at(length.unwrap_or(rest.len()));
            let in_memory = matches!(found, Ok(Occupant::Buffer(_, Some(_))));
            let step = if bytewise || in_memory {
                bytes.len() as u32
            } else {
                1
            };
            if let Some(over) = missed.take_if(|(miss, ..)| found.err() != Some(*miss)) {
                later.push(self.miss(side, over));
            }
            match found {
                Ok(Occupant::Register(id, first)) => {
                    let register = &device[id];
                    let bits = Known::from_wire(bytes, first, register.width, register.byte_order);
                    self.follow_page(side, id, &bits);
                    parts.push((id, bits));
                    in_range &= self.interface.may_burst(side, register.address);
                    count += step;
                }
                Ok(Occupant::Buffer(buffer, offset)) => {
                    later.push(Event::Buffer(side, buffer, offset, bytes.to_vec()));
                    if let Some((size, offset)) = buffer.size.zip(offset)
                        && bytes.len() > (size - offset) as usize
                    {
                        let text = format!(
                            "the transfer passes the end of `{}`, which has {size} bytes",
                            buffer.name
                        );
                        later.push(Event::Flag(Flag::Burst, text));
                    }
                    if !in_memory {
                        break;
                    }
                }
                Err(miss) => {
                    let (.., over) = missed.get_or_insert((miss, address, Vec::new()));
                    over.extend(bytes);
                    if side == Side::Write && matches!(miss, Miss::Page | Miss::View(_)) {
                        let reach = address..=address.saturating_add(bytes.len() as u32 - 1);
                        let reached =
                            reach.flat_map(|at| self.interface.candidates(way, at, self.page));
                        reached.for_each(|id| self.state.lose(id));
                    }
                }
            }
            let step = if steps || in_memory { step } else { 0 };
            address = address.wrapping_add(step);
            if room == Some(step) {
                let wrap = self.interface.protocol.before_wrap(side, address);
                address = address.wrapping_sub(wrap.unwrap_or(0));
                wrapped = wrapped.or((!rest.is_empty()).then_some(address));
                later.extend(missed.take().map(|over| self.miss(side, over)));
            }
        }
        later.extend(missed.map(|over| self.miss(side, over)));
        // A chip that has no bursts here leaves its pointer where it was set.
        self.pointer = Pointer::At(if in_range { address } else { start }, steps);
        let locked = if self.has_ties {
            self.follow_ties(side, &parts)
        } else {
            Vec::new()
        };
        later.extend(locked.iter().map(|index| self.missing_key(parts[*index].0)));
        let triggers = self.state.apply((side, &parts), &locked, &mut self.events);
        for trigger in &triggers {
            self.fire(trigger, &parts);
        }
        self.events.append(&mut later);
        if let Some(address) = wrapped {
            let text = format!(
                "the chip's address counter wraps, so the transfer goes on at 0x{address:02X}"
            );
            self.flag(Flag::Burst, text);
        }
        if count > 1 && !reply {
            self.check_burst(steps, in_range, data.len());
        }
        !triggers.is_empty()
    }

    fn check_burst(&mut self, steps: bool, in_range: bool, length: usize) {
        let protocol = self.interface.protocol;
        let text = match protocol.max_burst {
            _ if !steps && protocol.burst_flag == 0 => {
                "the frame's `burst` bit is 0, so every byte has one address".into()
            }
            _ if !steps => format!(
                "the sub-address lacks the burst flag 0x{:02X}, so every byte has one address",
                protocol.burst_flag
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
    pub fn follow_page(&mut self, side: Side, id: RegisterId, bits: &Known<Wide>) {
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
        let device = self.device;
        match (miss, self.page.filter(|_| !self.interface.protocol.unpaged)) {
            (Miss::View(field), _) => unknown_view(device, &what, field),
            (Miss::Absent(id), _) => {
                let (name, when) = (&device[id].name, meaning::claims(device, &device[id].when));
                let text = format!("{what}, where `{name}` exists only with {when}");
                Event::Flag(Flag::UnknownAddress, text)
            }
            (Miss::Page, _) => Event::Flag(Flag::Incomplete, format!("{what}, {UNKNOWN_PAGE}")),
            (Miss::Nothing, page) => {
                let page = page.map_or(String::new(), |page| format!(" on page {page}"));
                let text = format!("{what}{page}, where the spec has nothing {kind}");
                Event::Flag(Flag::UnknownAddress, text)
            }
        }
    }
}

/// The note that `what` cannot be decoded without the value of `field`.
pub(super) fn unknown_view<'a>(device: &Device, what: &str, field: FieldId) -> Event<'a> {
    let name = device.short_name(field);
    let text = format!("{what}: the view is not known, since the capture has not shown `{name}`");
    Event::Flag(Flag::UnknownView, text)
}

pub(super) const UNKNOWN_PAGE: &str = "but the page is unknown; --page gives the first one";

/// Each byte, behind a space.
pub(super) fn listed(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!(" 0x{byte:02X}")).collect()
}

//! A simulated chip behind its bus interface: from an address and bytes to registers, commands and
//! buffers.

use regsmith_core::frame::Target;

use super::framed::Listener;
use super::memory::Memory;
use super::record::Record;
use super::report::{Event, Reports, Violation};
use crate::bits::{byte, merge};
use crate::device::{Device, Family};
use crate::error::{CodeError, Refusal};
use crate::image::Image;
use crate::map::{Behaviour, Map, Opcode, Protocol, ReadStyle, Side, Stream};

/// What a bus reads while nothing drives it.
pub(super) const IDLE: u8 = 0xFF;

/// The bytes that a chip's buffers hold between them, in each direction.
pub(super) const FIFO_ROOM: usize = 1024;

/// The bytes of a command's input or output.
pub(super) type Payload = [u8; 256];

/// The address, the page and the frame of a FIFO, or of one byte of a memory.
pub(super) type Key = (u32, Option<u8>, u16);

/// The key of the byte that lies `onward` from the buffer's offset.
pub(super) fn key(stream: Stream, onward: usize) -> Key {
    (
        Target::stream(stream, onward, 1).address,
        stream.page,
        stream.frame,
    )
}

/// What has happened since the last transfer began.
#[derive(Clone, Copy)]
pub(super) struct Transfer {
    /// On a plain bus, the sub-address or opcode, with its flags.
    pub head: u16,
    /// The command, once the head has turned out to be an opcode.
    pub command: Option<&'static Opcode<'static>>,
    /// Whether the transaction reads at all: the only sign of a read on SPI without flags.
    pub listening: bool,
    /// The bytes that came in, those of the head included.
    pub heard: usize,
    /// The bytes that went out.
    pub given: usize,
    /// The input of a command, or the value for the page register.
    pub input: Payload,
    /// The first address and the current one, once they are known.
    pub addresses: Option<(u32, u32)>,
    /// The frame, if there are frames.
    pub frame: u16,
    /// Whether the host has said that this is a burst, if it has a way to.
    pub flagged: Option<bool>,
    /// Whether the frame carries one register whole, however many addresses that has.
    pub single: bool,
    /// How many bytes of the current address have moved.
    pub within: u16,
    /// Whether an I2C stop has followed the head.
    pub stopped: bool,
    /// Whether the registers take the transfer, in place of a FIFO that they overlap.
    pub passes_fifo: bool,
}

impl Transfer {
    pub const NEW: Self = Self {
        head: 0,
        command: None,
        listening: false,
        heard: 0,
        given: 0,
        input: [0; 256],
        addresses: None,
        frame: 0,
        flagged: None,
        single: false,
        within: 0,
        stopped: false,
        passes_fifo: false,
    };
}

/// A register on the selected page.
#[derive(Clone, Copy)]
pub(super) struct Shown {
    /// Its slot; `None` for a page register that lies in no write image.
    pub index: Option<usize>,
    pub target: Target,
    pub size: u16,
}

/// Where a data byte goes to or comes from.
enum Spot {
    /// A register, and the byte's place in it.
    Register(Shown, usize),
    /// A buffer, and the byte's place after its start.
    Buffer(Stream, usize),
}

/// Everything that a simulated chip remembers.
pub(super) struct State<D: Device> {
    pub memory: Memory<D>,
    pub reports: Reports,
    /// Commands' answers, by opcode and frame.
    pub answers: Record<((u16, u16), Payload), 32>,
    /// What FIFOs have to give, and what memories hold.
    pub to_read: Record<(Key, u8), FIFO_ROOM>,
    /// What was written to each buffer, under the key of its start.
    pub written: Record<(Key, u8), FIFO_ROOM>,
    pub transfer: Transfer,
    pub listener: Listener,
}

impl<D: Device> State<D> {
    pub const MAP: &'static Map<'static> = <D::Family as Family>::MAP;
    pub const BEHAVIOUR: &'static Behaviour<'static> = <D::Family as Family>::BEHAVIOUR;

    pub fn new() -> Self {
        Self {
            memory: Memory::new(),
            reports: Reports::EMPTY,
            answers: Record::new(((0, 0), [0; 256])),
            to_read: Record::new(((0, None, 0), 0)),
            written: Record::new(((0, None, 0), 0)),
            transfer: Transfer::NEW,
            listener: Listener::NEW,
        }
    }

    /// A data byte goes out.
    pub fn give(&mut self, protocol: &Protocol) -> u8 {
        let count = self.transfer.given;
        self.transfer.given += 1;
        self.memory.recent.lock();
        let (value, address) = if let Some(command) = self.transfer.command {
            let own = self
                .answers
                .iter()
                .find(|it| it.0 == (command.code, command.frame));
            let value = own.map_or(0, |(_, bytes)| byte(bytes, count));
            (
                (count < command.output.size.into()).then_some(value),
                command.code,
            )
        } else if protocol.read == ReadStyle::Reply {
            let within = count < self.memory.readings.bytes().len();
            (within.then(|| self.memory.read(count)), count as u16)
        } else {
            match self.step(protocol, Side::Read, count) {
                Some(Spot::Register(Shown { index, .. }, at)) => {
                    let slot = index.and_then(|index| Self::MAP.reads.get(index));
                    return self
                        .memory
                        .read(slot.map_or(0, |slot| slot.bytes().start) + at);
                }
                Some(Spot::Buffer(stream, at)) if stream.size > 0 => {
                    let held = self.to_read.iter().find(|it| it.0 == key(stream, at));
                    return held.map_or(IDLE, |(_, value)| *value);
                }
                Some(Spot::Buffer(stream, _)) => {
                    let next = self.to_read.remove(|it| it.0 == key(stream, 0));
                    (next.map(|(_, value)| value), stream.address as u16)
                }
                None => return IDLE,
            }
        };
        if value.is_none() {
            self.reports.violated(Violation::NotReadable(address));
        }
        value.unwrap_or(IDLE)
    }

    /// A command has arrived whole.
    pub fn run(&mut self, command: &Opcode<'static>) {
        self.memory.recent.lock();
        let input = &self.transfer.input;
        for (field, code) in command.limits.iter().filter_map(|t| t.failure(input, 0)) {
            let refusal = Refusal::Code(CodeError::new(field, code));
            self.reports.violated(Violation::Setting(refusal));
        }
        self.reports.events.push(Event::Command {
            opcode: command.code,
            input: command.input.load(input, 0),
        });
        let bytes = input.iter().take(command.input.size.into());
        bytes.for_each(|it| self.reports.inputs.push(*it));
        if command.resets {
            self.memory.reset_later(None);
        }
    }

    /// Takes the data byte number `count`.
    pub fn write(&mut self, protocol: &Protocol, count: usize, value: u8) {
        let spot = self.step(protocol, Side::Write, count);
        if let Some(Spot::Register(shown, at)) = spot
            && let Some(index) = shown.index
        {
            return self.memory.write(index, at, value, &mut self.reports);
        }
        self.memory.recent.lock();
        match (spot, Self::MAP.pager) {
            (Some(Spot::Register(shown, at)), Some(pager)) => {
                merge(&mut self.transfer.input, at, 0xFF, value);
                if at + 1 == usize::from(shown.size) {
                    let bits = pager.shape.load(&self.transfer.input, 0);
                    let page = Memory::<D>::page_in(bits);
                    if bits != pager.base | u64::from(page).wrapping_shl(pager.lsb.into()) {
                        self.reports
                            .violated(Violation::UnusedBit(pager.address as u16));
                    }
                    self.memory.select_page(page);
                }
            }
            (Some(Spot::Buffer(stream, at)), _) => {
                self.written.push((key(stream, 0), value));
                if stream.size > 0 {
                    self.store(key(stream, at), value);
                }
            }
            _ => {}
        }
    }

    /// Puts a byte into a memory.
    pub fn store(&mut self, key: Key, value: u8) {
        self.to_read.remove(|it| it.0 == key);
        self.to_read.push((key, value));
    }

    /// Finds the place of the data byte number `count` and moves past it, or reports why it has none.
    fn step(&mut self, protocol: &Protocol, side: Side, count: usize) -> Option<Spot> {
        let (first, mut address) = self.transfer.addresses?;
        let Transfer {
            flagged,
            single,
            frame,
            ..
        } = self.transfer;
        let (fits, burst) = (
            count < protocol.burst_limit(),
            Violation::Burst(first as u16),
        );
        let missing = |address: u32| match side {
            Side::Write => Violation::NotWritable(address as u16),
            Side::Read => Violation::NotReadable(address as u16),
        };
        let starts =
            |it: &Stream| it.frame == frame && first.wrapping_sub(it.address) < it.size.max(1);
        let wrapped = |onward: u32| wrapped(protocol, side, first, onward);
        let buffer = self.buffers(protocol, side).find(starts);
        // A register in other frames is apart from the buffer, whatever its address.
        let register = |state: &Self, address| {
            let found = state.register_at(protocol, side, address);
            found.filter(|(shown, _)| shown.target.frame == frame)
        };
        if let Some(fifo) = buffer.filter(|it| it.size == 0 && count == 0) {
            let filled = side == Side::Read && self.to_read.iter().any(|it| it.0 == key(fifo, 0));
            self.transfer.passes_fifo = !filled && register(self, first).is_some();
        }
        if let Some(stream) = buffer.filter(|_| !self.transfer.passes_fifo) {
            let (address, at) = match stream.size {
                0 => (None, count),
                _ => {
                    let address = wrapped(first.wrapping_add(count as u32));
                    (Some(address), address.wrapping_sub(stream.address) as usize)
                }
            };
            if Self::MAP.byte_addressed
                && let Some((shown, into)) = address.and_then(|it| register(self, it))
            {
                return Some(Spot::Register(shown, into));
            }
            if count > 0 && (!fits || flagged.is_some_and(|flagged| flagged != stream.burst)) {
                self.reports.violated(burst);
            }
            if !stream.holds(at.saturating_add(1)) {
                self.reports.violated(missing(first));
                return None;
            }
            return Some(Spot::Buffer(stream, at));
        }

        let range = protocol.bursts(side);
        let covered = range.is_some_and(|(low, high)| {
            low <= first.min(wrapped(address)) && wrapped(address) <= high
        });
        if address != first && !single && flagged == Some(false) {
            // Without its flag, the chip stays at one address.
            self.reports.violated(burst);
            address = first;
        } else if address != first && !single && !(covered && fits && first < address) {
            self.reports.violated(burst);
            return None;
        }

        let reached = if single { address } else { wrapped(address) };
        let found = self.register_at(protocol, side, reached);
        let (within, next) = (self.transfer.within, self.transfer.within + 1);
        let stays = !Self::MAP.byte_addressed && found.is_some_and(|(shown, _)| next < shown.size);
        self.transfer.within = if stays { next } else { 0 };
        self.transfer.addresses = Some((first, address.wrapping_add((!stays).into())));
        if found.is_none() {
            self.reports.violated(missing(reached));
        }
        found.map(|(shown, into)| Spot::Register(shown, into + usize::from(within)))
    }

    /// The register that `address` means just now, and how many of its addresses come before that.
    fn register_at(&self, protocol: &Protocol, side: Side, address: u32) -> Option<(Shown, usize)> {
        self.registers(protocol, side).find_map(|shown| {
            let into = address.wrapping_sub(shown.target.address);
            (into < Self::MAP.span(shown.size)).then_some((shown, into as usize))
        })
    }

    /// The first address of one direction that shows on the selected page and has the bits of `sent`
    /// under `known`, with its register if it has one. Its frame must pass `framed`.
    pub fn find(
        &self,
        protocol: &Protocol,
        side: Side,
        (sent, known): (u32, u32),
        framed: impl Fn(u16) -> bool,
    ) -> Option<(u32, Option<Shown>)> {
        let within = |first: u32, count: u32| {
            let address = sent & known | first & !known;
            (address.wrapping_sub(first) < count).then_some(address)
        };
        let register = |shown: Shown| {
            Some((
                within(shown.target.address, Self::MAP.span(shown.size))?,
                Some(shown),
            ))
        };
        let mut registers = self
            .registers(protocol, side)
            .filter(|it| framed(it.target.frame));
        let mut buffers = self.buffers(protocol, side).filter(|it| framed(it.frame));
        (registers.find_map(register))
            .or_else(|| buffers.find_map(|it| Some((within(it.address, it.size.max(1))?, None))))
    }

    /// A test of whether something on a given page shows on a bus.
    fn shows(&self, protocol: &Protocol) -> impl Fn(Option<u8>) -> bool + use<D> {
        let (page, unpaged) = (self.memory.page, protocol.unpaged);
        move |own| unpaged || own.is_none_or(|own| own == page)
    }

    /// The registers that exist and show on the selected page. Those that overlap others come last.
    fn registers(
        &self,
        protocol: &Protocol,
        side: Side,
    ) -> impl Iterator<Item = Shown> + use<'_, D> {
        let (map, shows) = (Self::MAP, self.shows(protocol));
        let slots = |overlapping: bool| {
            let slots = map.slots(side).iter().enumerate();
            slots.filter(move |(index, _)| Memory::<D>::overlaps(side, *index) == overlapping)
        };
        let slots = (slots(false).chain(slots(true)))
            .filter(move |(index, slot)| shows(slot.page) && self.memory.exists(side, *index))
            .filter_map(move |(index, slot)| {
                let target = map.target(side, index)?;
                Some(Shown {
                    index: Some(index),
                    target,
                    size: slot.size(),
                })
            });
        let pager = map.pager.filter(|_| side == Side::Write);
        let pager = pager.map(|it| Shown {
            index: None,
            target: it.target(map),
            size: it.shape.size,
        });
        slots.chain(pager)
    }

    /// The buffers that show on the selected page.
    pub fn buffers(
        &self,
        protocol: &Protocol,
        side: Side,
    ) -> impl Iterator<Item = Stream> + use<D> {
        let buffers = match side {
            Side::Write => Self::BEHAVIOUR.write_fifos,
            Side::Read => Self::BEHAVIOUR.read_fifos,
        };
        let shows = self.shows(protocol);
        buffers.iter().copied().filter(move |it| shows(it.page))
    }
}

/// Where an address counter that started at `first` stands, when one that never wraps has reached `onward`.
fn wrapped(protocol: &Protocol, side: Side, first: u32, onward: u32) -> u32 {
    let ((Side::Write, [wrap, _]) | (Side::Read, [_, wrap])) =
        (side, protocol.wraps.map(u32::from));
    let within = first.checked_rem(wrap).zip(onward.checked_rem(wrap));
    within.map_or(onward, |(start, at)| (first - start).wrapping_add(at))
}

//! What lies at each address of one bus.

use std::collections::HashMap;

use regsmith_codegen::model::{Addressing, Buffer, Command, Device, RegisterId, Side};
use regsmith_codegen::tables::{Routes, Tables};
use regsmith_core::map::{Framing, Protocol, ReadStyle};

/// What an address reaches.
#[derive(Clone, Copy)]
pub(super) enum Occupant<'a> {
    /// A register, from this byte on the wire on.
    Register(RegisterId, u16),
    /// A buffer, and the offset if it is a memory.
    Buffer(&'a Buffer, Option<u32>),
}

/// Why an address reaches nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Miss {
    Nothing,
    /// That depends on the page, which is unknown.
    Page,
}

/// A direction, with the index of a pair of frames. Each has addresses of its own.
pub(super) type Way = (Side, u16);

/// Everything at one address, each with its page.
type Occupants<'a> = Vec<(Option<u8>, Occupant<'a>)>;

pub(super) struct Interface<'a> {
    pub protocol: Protocol,
    /// The frames, unless transfers are plain.
    pub framing: Option<Framing<'a>>,
    /// Whether reads have no sub-address. A place in the reply then stands for one.
    pub replies: bool,
    /// The commands, each with the index of its frame.
    pub commands: Vec<(&'a Command, u16)>,
    occupants: HashMap<(Way, u32), Occupants<'a>>,
    /// The buffers that have a size, each with its first address.
    memories: Vec<(Way, u32, &'a Buffer)>,
}

impl<'a> Interface<'a> {
    /// `tables` are those of a chip that has frames.
    pub fn new(device: &'a Device, protocol: Protocol, tables: Option<&Tables<'a>>) -> Self {
        let routes = Routes::new(device);
        let mut own = Self {
            protocol,
            framing: tables.map(|tables| *tables.map.framing(&protocol)),
            replies: protocol.read == ReadStyle::Reply,
            commands: device.commands.iter().zip(routes.commands).collect(),
            occupants: HashMap::new(),
            memories: Vec::new(),
        };
        for side in Side::BOTH {
            let registers = device.registers.iter().zip((0..).map(RegisterId));
            for (register, id) in registers.filter(|(register, _)| register.access.has(side)) {
                let in_reply = register
                    .read_offset
                    .filter(|_| own.replies && side == Side::Read);
                let way = (side, in_reply.map_or(routes.registers[id.0], |_| 0));
                let first = in_reply.map_or(own.sent(way, register.address), u32::from);
                let bytewise = own.is_bytewise(device, way);
                for byte in 0..if bytewise { register.size() } else { 1 } {
                    let address = first.wrapping_add(byte.into());
                    own.add(way, address, register.page, Occupant::Register(id, byte));
                }
            }
            let buffers = device.buffers.iter().zip(&routes.buffers);
            for (buffer, frame) in buffers.filter(|(buffer, _)| buffer.access.has(side)) {
                let way = (side, *frame);
                let first = own.sent(way, buffer.address);
                match buffer.size {
                    Some(_) => own.memories.push((way, first, buffer)),
                    None => own.add(way, first, buffer.page, Occupant::Buffer(buffer, None)),
                }
            }
        }
        own
    }

    fn add(&mut self, way: Way, address: u32, page: Option<u8>, occupant: Occupant<'a>) {
        let occupants = self.occupants.entry((way, address)).or_default();
        occupants.push((page, occupant));
    }

    /// The bits of `address` that go on the wire.
    fn sent(&self, (side, frame): Way, address: u32) -> u32 {
        match self.framing {
            Some(framing) => address & framing.frame(frame, side).carried(side).0,
            None => self.protocol.unflagged(address),
        }
    }

    /// Whether each byte of a transfer has an address of its own.
    pub fn is_bytewise(&self, device: &Device, (side, frame): Way) -> bool {
        let bursts = (self.framing).is_none_or(|framing| framing.frame(frame, side).bursts);
        (self.replies && side == Side::Read) || (bursts && device.addressing == Addressing::Bytes)
    }

    /// What `address` reaches while `page` is selected.
    pub fn find(&self, way: Way, address: u32, page: Option<u8>) -> Result<Occupant<'a>, Miss> {
        let memories = self.memories.iter().filter_map(|&(own, first, buffer)| {
            let offset = address.checked_sub(first);
            (own == way && offset? < buffer.size?)
                .then_some((buffer.page, Occupant::Buffer(buffer, offset)))
        });
        let listed = self.occupants.get(&(way, address)).into_iter().flatten();
        let mut occupants = listed.copied().chain(memories).peekable();
        occupants.peek().ok_or(Miss::Nothing)?;
        let shown = occupants.find(|(own, _)| own.is_none() || *own == page);
        let miss = page.map_or(Miss::Page, |_| Miss::Nothing);
        shown.map(|(_, occupant)| occupant).ok_or(miss)
    }

    /// The registers that `address` reaches on some page.
    pub fn on_any_page(&self, way: Way, address: u32) -> impl Iterator<Item = RegisterId> {
        let occupants = self.occupants.get(&(way, address));
        occupants.into_iter().flatten().filter_map(|own| match own {
            (_, Occupant::Register(id, _)) => Some(*id),
            (_, Occupant::Buffer(..)) => None,
        })
    }

    /// Whether a burst may cover the spec's address `address`.
    pub fn may_burst(&self, side: Side, address: u32) -> bool {
        let range = self.protocol.bursts(side);
        range.is_some_and(|(first, last)| (first..=last).contains(&address))
    }
}

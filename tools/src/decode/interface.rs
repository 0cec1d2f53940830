//! What lies at each address of one bus.

use foldhash::{HashMap, HashMapExt};
use regsmith_codegen::model::{
    Addressing, Buffer, Command, Device, FieldId, RegisterId, Side, Test,
};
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
    /// That depends on this field, whose value is unknown.
    View(FieldId),
    /// It has only views that do not exist, such as this one.
    Absent(RegisterId),
}

/// A direction, with the index of a pair of frames. Each has addresses of its own.
pub(super) type Way = (Side, u16);

/// An occupant, with when it is there.
#[derive(Clone, Copy)]
struct Tenant<'a> {
    occupant: Occupant<'a>,
    page: Option<u8>,
    when: &'a [Test],
    overlaps: bool,
}

pub(super) struct Interface<'a> {
    pub protocol: Protocol,
    /// The frames, unless transfers are plain.
    pub framing: Option<Framing<'a>>,
    /// Whether reads have no sub-address. A place in the reply then stands for one.
    pub replies: bool,
    /// The commands, each with the index of its frame.
    pub commands: Vec<(&'a Command, u16)>,
    occupants: HashMap<(Way, u32), Vec<Tenant<'a>>>,
    /// The buffers that have a size, each with its first address.
    memories: Vec<(Way, u32, &'a Buffer)>,
    /// Whether anything has `overlaps`.
    pub has_overlaps: bool,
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
            has_overlaps: device.registers.iter().any(|it| it.overlaps)
                || device.buffers.iter().any(|it| it.overlaps),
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
                    let tenant = Tenant {
                        occupant: Occupant::Register(id, byte),
                        page: register.page.filter(|_| !protocol.unpaged),
                        when: &register.when,
                        overlaps: register.overlaps,
                    };
                    own.add(way, address, tenant);
                }
            }
            let buffers = device.buffers.iter().zip(&routes.buffers);
            for (buffer, frame) in buffers.filter(|(buffer, _)| buffer.access.has(side)) {
                let way = (side, *frame);
                let first = own.sent(way, buffer.address);
                match buffer.size {
                    Some(_) => own.memories.push((way, first, buffer)),
                    None => own.add(way, first, own.buffer(buffer, None)),
                }
            }
        }
        own
    }

    fn add(&mut self, way: Way, address: u32, tenant: Tenant<'a>) {
        self.occupants
            .entry((way, address))
            .or_default()
            .push(tenant);
    }

    fn buffer(&self, buffer: &'a Buffer, offset: Option<u32>) -> Tenant<'a> {
        Tenant {
            occupant: Occupant::Buffer(buffer, offset),
            page: buffer.page.filter(|_| !self.protocol.unpaged),
            when: &[],
            overlaps: buffer.overlaps,
        }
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

    fn tenants(&self, way: Way, address: u32) -> impl Iterator<Item = Tenant<'a>> {
        let memories = self
            .memories
            .iter()
            .filter_map(move |&(own, first, buffer)| {
                let offset = address.checked_sub(first);
                (own == way && offset? < buffer.size?).then(|| self.buffer(buffer, offset))
            });
        let listed = self.occupants.get(&(way, address));
        listed
            .map_or(&[][..], |it| it)
            .iter()
            .copied()
            .chain(memories)
    }

    /// What `address` reaches while `page` is selected. `shows` judges the condition of a view. What has
    /// `overlaps` counts only where nothing else can be.
    pub fn find(
        &self,
        way: Way,
        address: u32,
        page: Option<u8>,
        shows: impl Fn(&[Test]) -> Result<bool, FieldId>,
    ) -> Result<Occupant<'a>, Miss> {
        let mut found = Err(Miss::Nothing);
        for tenant in self.tenants(way, address) {
            let this = match tenant.occupant {
                _ if tenant.page.is_some() && page.is_none() => Err(Miss::Page),
                _ if tenant.page.is_some() && tenant.page != page => continue,
                Occupant::Register(id, _) if !tenant.when.is_empty() => match shows(tenant.when) {
                    Ok(true) => Ok(tenant.occupant),
                    Ok(false) => Err(Miss::Absent(id)),
                    Err(field) => Err(Miss::View(field)),
                },
                _ => Ok(tenant.occupant),
            };
            match (found, this) {
                (_, Ok(_)) if !tenant.overlaps => return this,
                (Err(Miss::Nothing | Miss::Absent(_)), _) => found = this,
                (Ok(_), Err(Miss::Page | Miss::View(_))) if !tenant.overlaps => found = this,
                _ => {}
            }
        }
        found
    }

    /// Whatever has `overlaps` at `address` while `page` is selected.
    pub fn overlaps(
        &self,
        way: Way,
        address: u32,
        page: Option<u8>,
    ) -> impl Iterator<Item = Occupant<'a>> {
        let tenants = self.tenants(way, address);
        let shown = tenants.filter(move |it| it.overlaps && (it.page.is_none() || it.page == page));
        shown.map(|it| it.occupant)
    }

    /// The registers that `address` reaches in some view, on `page` or else on some page.
    pub fn candidates(
        &self,
        way: Way,
        address: u32,
        page: Option<u8>,
    ) -> impl Iterator<Item = RegisterId> {
        self.tenants(way, address)
            .filter_map(move |it| match it.occupant {
                Occupant::Register(id, _) if it.page.zip(page).is_none_or(|(a, b)| a == b) => {
                    Some(id)
                }
                _ => None,
            })
    }

    /// Whether a burst may cover the spec's address `address`.
    pub fn may_burst(&self, side: Side, address: u32) -> bool {
        let range = self.protocol.bursts(side);
        range.is_some_and(|(first, last)| (first..=last).contains(&address))
    }
}

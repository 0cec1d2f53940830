//! What lies at each address of one bus.

use regsmith_codegen::model::Narrow as _;
use std::collections::HashMap;

use regsmith_codegen::model::{Addressing, Buffer, Device, RegisterId, Side};
use regsmith_core::map::{Protocol, ReadStyle};

/// What an address reaches.
#[derive(Clone, Copy)]
pub(super) enum Occupant<'a> {
    /// A register, from this byte on the wire on.
    Register(RegisterId, u8),
    Buffer(&'a Buffer),
}

/// Why an address reaches nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Miss {
    Nothing,
    /// That depends on the page, which is unknown.
    Page,
}

/// Everything at one address, each with its page.
type Occupants<'a> = Vec<(Option<u8>, Occupant<'a>)>;

pub(super) struct Interface<'a> {
    pub protocol: Protocol,
    /// Whether reads have no sub-address. A place in the reply then stands for one.
    pub replies: bool,
    occupants: HashMap<(Side, u32), Occupants<'a>>,
}

impl<'a> Interface<'a> {
    pub fn new(device: &'a Device, protocol: Protocol) -> Self {
        let replies = protocol.read == ReadStyle::Reply;
        let mut occupants: HashMap<_, Occupants<'_>> = HashMap::new();
        for side in Side::BOTH {
            let mut add = |address, page, occupant| {
                occupants
                    .entry((side, address))
                    .or_default()
                    .push((page, occupant));
            };
            let registers = device.registers.iter().zip((0..).map(RegisterId));
            for (register, id) in registers.filter(|(register, _)| register.access.has(side)) {
                let in_reply = register
                    .read_offset
                    .filter(|_| replies && side == Side::Read);
                let bytewise = in_reply.is_some() || device.addressing == Addressing::Bytes;
                let first = in_reply.map_or(protocol.unflagged(register.address), u32::from);
                for byte in 0..if bytewise { register.size() } else { 1 } {
                    add(
                        first + u32::from(byte),
                        register.page,
                        Occupant::Register(id, byte.narrow()),
                    );
                }
            }
            for buffer in device.buffers.iter().filter(|own| own.access.has(side)) {
                add(
                    protocol.unflagged(buffer.address),
                    buffer.page,
                    Occupant::Buffer(buffer),
                );
            }
        }
        Self {
            protocol,
            replies,
            occupants,
        }
    }

    /// What `address` reaches while `page` is selected.
    pub fn find(&self, side: Side, address: u32, page: Option<u8>) -> Result<Occupant<'a>, Miss> {
        let occupants = self.occupants.get(&(side, address)).ok_or(Miss::Nothing)?;
        let shown = occupants
            .iter()
            .find(|(own, _)| own.is_none() || *own == page);
        let miss = page.map_or(Miss::Page, |_| Miss::Nothing);
        shown.map(|(_, occupant)| *occupant).ok_or(miss)
    }

    /// The registers that a write to `address` reaches on some page.
    pub fn on_any_page(&self, address: u32) -> impl Iterator<Item = RegisterId> {
        let occupants = self.occupants.get(&(Side::Write, address));
        occupants.into_iter().flatten().filter_map(|own| match own {
            (_, Occupant::Register(id, _)) => Some(*id),
            (_, Occupant::Buffer(_)) => None,
        })
    }

    /// Whether a burst may cover the spec's address `address`.
    pub fn may_burst(&self, side: Side, address: u32) -> bool {
        let range = self.protocol.bursts(side);
        range.is_some_and(|(first, last)| (first..=last).contains(&address))
    }
}

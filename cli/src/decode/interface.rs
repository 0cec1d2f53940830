//! What lies at each address of one bus.

use std::collections::HashMap;

use regsmith_codegen::model::{Addressing, Buffer, Bursts, Device, RegisterId, Side};

/// What an address reaches.
#[derive(Clone, Copy)]
pub(super) enum Target<'a> {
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
type Occupants<'a> = Vec<(Option<u8>, Target<'a>)>;

pub(super) struct Interface<'a> {
    pub bursts: &'a Bursts,
    /// Whether reads have no sub-address. A place in the reply then stands for one.
    pub replies: bool,
    /// The bits of a sub-address that are no flag.
    pub mask: u16,
    /// The flags of a read and of a write, on SPI.
    directions: (u16, u16),
    targets: HashMap<(Side, u32), Occupants<'a>>,
}

impl<'a> Interface<'a> {
    pub fn i2c(device: &'a Device) -> Option<Self> {
        let bursts = &device.i2c.as_ref()?.bursts;
        Some(Self::new(
            device,
            bursts,
            u16::MAX,
            (0, 0),
            device.replies(),
        ))
    }

    pub fn spi(device: &'a Device) -> Option<Self> {
        let spi = device.spi.as_ref()?;
        let directions = (spi.read_flag, spi.write_flag);
        Some(Self::new(
            device,
            &spi.bursts,
            spi.address_mask,
            directions,
            false,
        ))
    }

    fn new(
        device: &'a Device,
        bursts: &'a Bursts,
        mask: u16,
        directions: (u16, u16),
        replies: bool,
    ) -> Self {
        let mask = mask & !(bursts.flag | directions.0 | directions.1);
        let mut targets: HashMap<_, Occupants<'_>> = HashMap::new();
        for side in Side::BOTH {
            let mut add = |address, page, target| {
                targets
                    .entry((side, address))
                    .or_default()
                    .push((page, target));
            };
            let registers = device.registers.iter().zip((0..).map(RegisterId));
            for (register, id) in registers.filter(|(register, _)| register.access.has(side)) {
                let in_reply = register
                    .read_offset
                    .filter(|_| replies && side == Side::Read);
                let bytewise = in_reply.is_some() || device.addressing == Addressing::Bytes;
                let first = u32::from(in_reply.unwrap_or(register.address & mask));
                for byte in 0..if bytewise { register.size() } else { 1 } {
                    add(
                        first + u32::from(byte),
                        register.page,
                        Target::Register(id, byte),
                    );
                }
            }
            for buffer in device.buffers.iter().filter(|own| own.access.has(side)) {
                add(
                    (buffer.address & mask).into(),
                    buffer.page,
                    Target::Buffer(buffer),
                );
            }
        }
        Self {
            bursts,
            replies,
            mask,
            directions,
            targets,
        }
    }

    /// Whether a sub-address itself asks for a read, so that only filler can follow it.
    pub fn asks_to_read(&self, head: u16) -> bool {
        let (read, write) = self.directions;
        read != write && head & (read | write) == read
    }

    /// What `address` reaches while `page` is selected.
    pub fn find(&self, side: Side, address: u32, page: Option<u8>) -> Result<Target<'a>, Miss> {
        let occupants = self.targets.get(&(side, address)).ok_or(Miss::Nothing)?;
        let shown = occupants
            .iter()
            .find(|(own, _)| own.is_none() || *own == page);
        let miss = page.map_or(Miss::Page, |_| Miss::Nothing);
        shown.map(|(_, target)| *target).ok_or(miss)
    }

    /// The registers that a write to `address` reaches on some page.
    pub fn on_any_page(&self, address: u32) -> impl Iterator<Item = RegisterId> {
        let occupants = self.targets.get(&(Side::Write, address));
        occupants.into_iter().flatten().filter_map(|own| match own {
            (_, Target::Register(id, _)) => Some(*id),
            (_, Target::Buffer(_)) => None,
        })
    }

    /// Whether a burst may cover the spec's address `address`.
    pub fn may_burst(&self, side: Side, address: u16) -> bool {
        let range = self.bursts.range(side);
        range.is_some_and(|range| (range.first..=range.last).contains(&address))
    }
}

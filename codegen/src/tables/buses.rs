//! The one place where a spec's buses become the runtime's protocols, and what room those take.

use regsmith_core::frame::SHORT;
use regsmith_core::map::{Map, Protocol, ReadStyle};
use regsmith_core::plan::flows_on;

use super::frames::lengths;
use crate::model::{AddressRange, Bus, Device, Side, ones};

/// How the chip uses one bus. With stated frames, it has no flags.
pub fn protocol(device: &Device, bus: Bus<'_>) -> Protocol {
    let base = match bus {
        Bus::I2c(i2c) => Protocol {
            read: i2c.read,
            address_mask: ones(device.address_bits) as u32,
            ..Protocol::I2C
        },
        Bus::Spi(spi) => Protocol {
            read_flag: spi.read_flag,
            write_flag: spi.write_flag,
            address_mask: spi.address_mask,
            dummy_bytes: spi.dummy_bytes,
            ..Protocol::SPI
        },
    };
    let (bursts, range) = (bus.bursts(), |range: AddressRange| {
        (range.first, range.last)
    });
    let mut steps = bus.frames().all().flat_map(|(_, frame)| &frame.steps);
    Protocol {
        burst_write: bursts.write.map(range),
        burst_read: bursts.read.map(range),
        max_burst: bursts.max,
        burst_flag: bursts.flag,
        wraps: bursts.wraps.map(|wrap| wrap.unwrap_or(0)),
        unpaged: device.unpaged_i2c == Some(bus.is_i2c()),
        waits: device.has_own_waits() || steps.any(|step| step.wait > 0),
        ..base
    }
}

/// How the chip uses I2C and SPI, in that order, where it has them.
pub fn protocols(device: &Device) -> [Option<Protocol>; 2] {
    [true, false].map(|i2c| {
        Some(protocol(
            device,
            device.buses().find(|bus| bus.is_i2c() == i2c)?,
        ))
    })
}

/// How much the runtime's buffers must hold, on any of the chip's buses.
#[derive(Clone, Copy, Debug, Default)]
pub struct Room {
    /// The bytes of the longest plain write of registers, its sub-address included; 0 with frames.
    pub burst: usize,
    /// The entries that the planner needs to cut bursts; 0 if it never must.
    pub costs: usize,
    /// The bytes of the longest register, input or output, and at least 8.
    pub value: usize,
    /// The bytes of a plain transaction of such a value. With frames, of both lines of any step, with up
    /// to 32 bytes for a buffer.
    pub transfer: usize,
    /// The bytes of the longest transaction that cannot be cut.
    pub longest: usize,
}

/// The bytes and the registers of the longest stretch that bursts can cover.
fn longest_run(map: &Map<'_>, protocol: &Protocol, side: Side) -> (usize, usize) {
    let (mut run, mut longest) = ((0, 0), (0, 0));
    for (index, slot) in map.slots(side).iter().enumerate() {
        run = (run.0 + slot.bytes().len(), run.1 + 1);
        if run.1 > 1 {
            longest = (run.0.max(longest.0), run.1.max(longest.1));
        }
        if !flows_on(map, map.bus(protocol), side, index) {
            run = (0, 0);
        }
    }
    longest
}

pub(super) fn room(device: &Device, map: &Map<'_>, protocols: &[Protocol]) -> Room {
    let largest = |side| {
        map.slots(side)
            .iter()
            .map(|slot| slot.bytes().len())
            .max()
            .unwrap_or(0)
    };
    let payloads = device
        .commands
        .iter()
        .flat_map(|it| [it.input, it.output])
        .flatten();
    let payload = payloads
        .map(|it| usize::from(device[it.layout].width.div_ceil(8)))
        .max();
    let register = largest(Side::Write).max(largest(Side::Read)).max(8);
    let value = register.max(payload.unwrap_or(0));
    let mut room = Room {
        burst: usize::from(map.address_bytes) + largest(Side::Write),
        value,
        transfer: SHORT - 8 + value,
        ..Room::default()
    };
    for protocol in protocols {
        let [write, read] = Side::BOTH.map(|side| longest_run(map, protocol, side));
        let reply = if protocol.read == ReadStyle::Reply {
            device.read_image.size
        } else {
            0
        };
        let (limit, framing) = (protocol.burst_limit(), map.framing(protocol));
        if framing.frames.is_empty() {
            room.burst = room
                .burst
                .max(usize::from(map.address_bytes) + write.0.min(limit));
            room.costs = room.costs.max(if write.0 > limit { limit + 1 } else { 0 });
            room.longest = room.longest.max(reply).max(SHORT - 8 + value);
            continue;
        }
        let steps = |size| {
            framing
                .frames
                .iter()
                .flatten()
                .flat_map(move |it| lengths(framing, it, protocol.is_i2c(), size))
        };
        let open = protocol.burst_read.is_some() || !device.buffers.is_empty();
        let most = write
            .0
            .max(read.0)
            .max(if open { 32 } else { 0 })
            .min(limit);
        room.burst = 0;
        room.costs = room.costs.max(if write.1 > 1 {
            write.1.min(limit) + 1
        } else {
            0
        });
        room.transfer = steps(most.max(register).max(reply))
            .map(|[send, receive]| send + receive)
            .fold(room.transfer, usize::max);
        room.longest = steps(register.max(reply))
            .flatten()
            .fold(room.longest, usize::max);
    }
    room
}

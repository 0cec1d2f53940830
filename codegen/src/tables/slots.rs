//! The registers of the two images, and how settings get from one to the other.

use super::{Flag, Move, Slot, single_bits, single_piece};
use crate::model::{Device, RegisterId, Side};

/// The write slots, the read slots and the moves.
pub(super) fn with_moves(device: &Device) -> (Vec<Slot>, Vec<Slot>, Vec<Move>) {
    let count = device.registers.len();
    let sampled = |id: RegisterId| {
        device[id].read_offset.is_some() && !device.is_read_on_request(&device[id])
    };
    // Reading a volatile register again would throw away the rest of a reply.
    let refreshes = |id: RegisterId| {
        device[id].volatile && device[id].write_offset.is_some() && !device.replies()
    };

    let (mut moves, mut loaded, mut refreshed) =
        (Vec::new(), vec![0u64; count], vec![false; count]);
    for field in device
        .fields
        .iter()
        .filter(|field| field.write != field.read)
    {
        for (to, from) in single_bits(&field.write).zip(single_bits(&field.read)) {
            if device[to.0].masks.moved >> to.1 & 1 == 1
                && sampled(from.0)
                && let Some(target) = single_piece(device, to, Side::Write)
                && let Some(source) = single_piece(device, from, Side::Read)
            {
                moves.push(Move {
                    from: source,
                    to: target,
                });
                loaded[to.0.0] |= 1 << to.1;
                refreshed[from.0.0] |= refreshes(to.0);
            }
        }
    }

    let joined = joined(device);
    let slots = |side: Side, flags: &dyn Fn(usize, RegisterId) -> Vec<(Flag, bool)>| {
        let slot = |(index, id): (usize, &RegisterId)| Slot {
            register: *id,
            offset: device[*id].offset(side).unwrap_or(0),
            flags: flags(index, *id)
                .into_iter()
                .filter(|(_, has)| *has)
                .map(|(flag, _)| flag)
                .collect(),
        };
        device
            .image(side)
            .registers
            .iter()
            .enumerate()
            .map(slot)
            .collect()
    };
    let writes = slots(Side::Write, &|_, id| {
        let (register, masks) = (&device[id], device[id].masks);
        let known = loaded[id.0] | if sampled(id) { masks.in_place } else { 0 };
        let covered = (masks.settings | masks.fixed) & !known == 0;
        vec![
            (Flag::Last, register.write_last),
            (Flag::NoBridge, register.volatile || masks.requests != 0),
            (Flag::NoReset, register.reset.is_none()),
            (Flag::ReadsBack, sampled(id)),
            (
                Flag::Loads,
                covered && (sampled(id) || masks.written() != 0),
            ),
            (
                Flag::Refresh,
                refreshes(id) && (sampled(id) || loaded[id.0] != 0),
            ),
        ]
    });
    let reads = slots(Side::Read, &|index, id| {
        vec![
            (
                Flag::Refresh,
                refreshed[id.0] || (refreshes(id) && sampled(id)),
            ),
            (Flag::Clears, !sampled(id)),
            (Flag::Joined, joined[index]),
        ]
    });
    (writes, reads, Move::joined(moves))
}

/// For each read slot, whether some field starts in or before it and ends after it.
fn joined(device: &Device) -> Vec<bool> {
    let registers = &device.read_image.registers;
    let mut index_of = vec![0; device.registers.len()];
    for (index, id) in registers.iter().enumerate() {
        index_of[id.0] = index;
    }
    let mut reach: Vec<usize> = (0..registers.len()).collect();
    for field in &device.fields {
        let indices = field.read.iter().map(|slice| index_of[slice.register.0]);
        if let (Some(first), Some(last)) = (indices.clone().min(), indices.max()) {
            reach[first] = reach[first].max(last);
        }
    }
    let mut furthest = 0;
    let step = |(index, reach): (usize, usize)| {
        furthest = reach.max(furthest);
        furthest > index
    };
    reach.into_iter().enumerate().map(step).collect()
}

/// [`Tables::frame`](super::Tables::frame) and [`Tables::costs`](super::Tables::costs).
pub(super) fn room(device: &Device) -> (usize, usize) {
    let registers = || device.write_image.registers.iter().map(|id| &device[*id]);
    let mut data = registers()
        .map(|register| usize::from(register.size()))
        .max()
        .unwrap_or(0);
    let mut costs = 0;
    for (_, bursts) in device.buses() {
        let Some(range) = bursts.write else { continue };
        let (mut longest, mut run, mut next) = (0, 0, None);
        for register in registers().filter(|r| (range.first..=range.last).contains(&r.address)) {
            let address = u32::from(register.address);
            run = usize::from(register.size())
                + if next == Some((register.page, address)) {
                    run
                } else {
                    0
                };
            next = Some((register.page, address + device.span(register.width)));
            longest = longest.max(run);
        }
        let limit = bursts.max.map_or(usize::MAX, usize::from);
        data = data.max(longest.min(limit));
        if longest > limit {
            costs = costs.max(limit + 1);
        }
    }
    (usize::from(device.address_bits / 8) + data, costs)
}

//! The registers of the two images, and how settings get from one to the other.

use super::{Flag, Move, Slot, single_bits, single_piece};
use crate::model::{Device, RegisterId, Side};

/// The write slots, the read slots and the moves.
pub(super) fn with_moves(device: &Device) -> (Vec<Slot>, Vec<Slot>, Vec<Move>) {
    let count = device.registers.len();
    let sampled = |id: RegisterId| {
        device[id].read_offset.is_some() && !device.is_read_on_request(&device[id])
    };
    // For each register, the ones that its settings are read from, and the bits that those give.
    let (mut sources, mut loaded) = (vec![Vec::new(); count], vec![0u64; count]);
    for id in &device.write_image.registers {
        let (register, masks) = (&device[*id], device[*id].masks);
        if sampled(*id) || (register.read_offset.is_some() && masks.in_place & masks.settings != 0)
        {
            sources[id.0].push(*id);
            loaded[id.0] = masks.in_place;
        }
    }
    let reads_back: Vec<bool> = sources.iter().map(|own| !own.is_empty()).collect();
    let mut moves = Vec::new();
    for field in device
        .fields
        .iter()
        .filter(|field| field.write != field.read)
    {
        for (to, from) in single_bits(&field.write).zip(single_bits(&field.read)) {
            let masks = device[to.0].masks;
            if masks.moved >> to.1 & 1 == 1
                && (sampled(from.0) || masks.settings >> to.1 & 1 == 1)
                && let Some(target) = single_piece(device, to, Side::Write)
                && let Some(source) = single_piece(device, from, Side::Read)
            {
                moves.push(Move {
                    from: source,
                    to: target,
                });
                loaded[to.0.0] |= 1 << to.1;
                sources[to.0.0].push(from.0);
            }
        }
    }
    // Reading a volatile register again would throw away the rest of a reply.
    let rereads =
        |id: RegisterId| device[id].volatile && !sources[id.0].is_empty() && !device.replies();
    let late = |id: RegisterId| rereads(id) && !sources[id.0].iter().copied().all(sampled);
    let (mut feeds, mut refreshed) = (vec![false; count], vec![false; count]);
    for id in (0..count).map(RegisterId) {
        for source in &sources[id.0] {
            feeds[source.0] = true;
            refreshed[source.0] |= rereads(id) && !late(id);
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
        let covered = (masks.settings | masks.fixed) & !loaded[id.0] == 0;
        vec![
            (Flag::Last, register.write_last),
            (Flag::NoBridge, register.volatile || masks.requests != 0),
            (Flag::NoReset, register.reset.is_none()),
            (Flag::ReadsBack, reads_back[id.0]),
            (
                Flag::Loads,
                covered && (sampled(id) || masks.written() != 0),
            ),
            (Flag::Refresh, rereads(id) && !late(id)),
            (Flag::Volatile, register.volatile),
            (Flag::Late, late(id)),
        ]
    });
    let reads = slots(Side::Read, &|index, id| {
        vec![
            (Flag::Loads, feeds[id.0] && !sampled(id)),
            (Flag::Refresh, refreshed[id.0]),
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

//! The registers of the two images, and how settings get from one to the other.

use regsmith_core::map::{self, Move, Slot, flag};

use super::parts::{self, link, single_bits};
use crate::model::{Device, Field, RegisterId, Side, Wide};

/// For each register, its slot in one image.
pub(super) fn indices(device: &Device, side: Side) -> Vec<Option<u16>> {
    let mut slot_of = vec![None; device.registers.len()];
    for (id, slot) in device.image(side).registers.iter().zip(0u16..) {
        slot_of[id.0] = Some(slot);
    }
    slot_of
}

/// For each register, whether it is tied to another in such a way that it must not fill a gap.
fn tied(device: &Device) -> Vec<bool> {
    let mut tied = vec![false; device.registers.len()];
    for (index, register) in device.registers.iter().enumerate() {
        let partners = register.unlocked_by.iter().chain(&register.latched_by);
        partners.for_each(|id| (tied[index], tied[id.0]) = (true, true));
        tied[index] |= !register.when.is_empty() || register.reset_by.is_some();
    }
    for slice in device.page_select.iter().flat_map(|id| &device[*id].write) {
        tied[slice.register.0] = true;
    }
    tied
}

/// The write slots, the read slots and the moves.
pub(super) fn with_moves(device: &Device) -> (Vec<Slot>, Vec<Slot>, Vec<Move>) {
    let count = device.registers.len();
    let sampled = |id: RegisterId| device[id].read_offset.is_some() && !device.clears(&device[id]);
    // For each register, the ones that its settings are read from, and the bits that those give.
    let (mut sources, mut loaded) = (vec![Vec::new(); count], vec![Wide::ZERO; count]);
    for id in &device.write_image.registers {
        let (register, masks) = (&device[*id], device[*id].masks);
        if sampled(*id) || (register.read_offset.is_some() && masks.reads_back()) {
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
            let masks = &device[to.0].masks;
            if masks.moved.bit(to.1)
                && (sampled(from.0)
                    || (masks.settings.bit(to.1) && !device[field.decl].clear_on_read))
                && let Some(moved) = link(device, (from, Side::Read), (to, Side::Write))
            {
                moves.push(moved);
                loaded[to.0.0] |= Wide::from(1) << to.1;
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

    // Wherever such a setting is read, the chip may no longer hold what was written.
    let is_cleared = |field: &Field, id: RegisterId| {
        let decl = &device[field.decl];
        decl.clear_on_read && decl.fixed.is_none() && field.write.iter().any(|it| it.register == id)
    };
    let (joined, tied) = (joined(device), tied(device));
    let slots = |side: Side, flags: &dyn Fn(usize, RegisterId) -> Vec<(u8, bool)>| {
        let slot = |(index, id): (usize, &RegisterId)| {
            let register = &device[*id];
            let flags = flags(index, *id).into_iter().filter(|(_, has)| *has);
            let flags = flags.fold(0, |flags, (flag, _)| flags | flag);
            let offset = register.offset(side).unwrap_or(0);
            let mut slot = map::slot(register.address, offset, register.size(), flags);
            slot.page = register.page;
            slot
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
            (flag::LAST, register.write_last),
            (
                flag::NO_BRIDGE,
                register.volatile
                    || tied[id.0]
                    || masks.requests != 0
                    || register
                        .fields
                        .iter()
                        .any(|it| is_cleared(&device[*it], id)),
            ),
            (flag::NO_RESET, register.reset.is_none()),
            (flag::READS_BACK, reads_back[id.0]),
            (
                flag::LOADS,
                covered && (sampled(id) || masks.written() != 0),
            ),
            (flag::REFRESH, rereads(id) && !late(id)),
            (flag::VOLATILE, register.volatile),
            (flag::LATE, late(id)),
        ]
    });
    let reads = slots(Side::Read, &|index, id| {
        vec![
            (flag::LOADS, feeds[id.0] && !sampled(id)),
            (flag::REFRESH, refreshed[id.0]),
            (flag::CLEARS, !sampled(id)),
            (flag::ALTERNATIVE, device[id].is_alternative()),
            (flag::JOINED, joined[index]),
        ]
    });
    (writes, reads, parts::joined(moves))
}

/// For each read slot, whether some field starts in or before it and ends after it.
fn joined(device: &Device) -> Vec<bool> {
    let registers = &device.read_image.registers;
    let index_of = indices(device, Side::Read);
    let mut reach: Vec<usize> = (0..registers.len()).collect();
    for field in &device.fields {
        let indices = field
            .read
            .iter()
            .filter_map(|slice| index_of[slice.register.0].map(usize::from));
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

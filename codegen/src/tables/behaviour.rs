//! What a chip does by itself, for the simulator.

use regsmith_core::map::{Alternative, Behaviour, PageField, Test};

use super::parts::{joined, link, single_bits};
use super::{Arena, Extent, Rows, Tables, bytes, pieces, slots};
use crate::model::{self, Device, Register, Side, Wide};

impl<'a> Tables<'a> {
    /// The behaviour of `device`, less its commands and buffers, which have rows of their own.
    pub fn behaviour(device: &'a Device, arena: &'a Arena) -> Behaviour<'a> {
        let rows = Rows { device, arena };
        let (mut mirrors, mut status_mirrors, mut request_flags) =
            (Vec::new(), Vec::new(), Vec::new());
        let mut clear_on_read = Vec::new();
        let link = |from, side, to| link(device, (from, side), (to, Side::Read));
        for field in &device.fields {
            for (from, to) in single_bits(&field.mirrors).zip(single_bits(&field.read)) {
                let source = &device[from.0];
                let status = source.masks.requests | (source.masks.read & !source.masks.written());
                match source.read_offset.is_some()
                    && (source.write_offset.is_none() || status.bit(from.1))
                {
                    true => status_mirrors.extend(link(from, Side::Read, to)),
                    false => mirrors.extend(link(from, Side::Write, to)),
                }
            }
            if device[field.decl].effect.is_some() {
                let bits = single_bits(&field.write).zip(single_bits(&field.read));
                // Joined field by field, so that each move has one effect.
                request_flags.extend(joined(
                    bits.filter_map(|(from, to)| link(from, Side::Write, to)),
                ));
            } else {
                // The map links only the settings among these, and not the fixed fields.
                let bits = single_bits(&field.write).zip(single_bits(&field.read));
                let unsampled = bits.filter(|(_, to)| {
                    device[field.decl].clear_on_read || device.clears(&device[to.0])
                });
                mirrors.extend(unsampled.filter_map(|(from, to)| link(from, Side::Write, to)));
            }
            if device[field.decl].clear_on_read {
                clear_on_read.extend(pieces(device, &field.read, Side::Read));
            }
        }
        let users = device
            .status()
            .into_iter()
            .flat_map(|layout| &device[layout].users);
        let mut registers = users.flat_map(|decl| &device[*decl].elements);
        let status = registers.find_map(|id| {
            Some(Extent::of(device, *id, Side::Read)?.pieces(device[*id].width - 1, 0))
        });
        let slot_of = slots::indices(device, Side::Write);
        let latches = device.write_image.registers.iter();
        let latches =
            latches.filter_map(|id| slot_of[id.0].zip(slot_of[device[*id].latched_by?.0]));
        let readable = || {
            device
                .read_image
                .registers
                .iter()
                .map(|id| &device[*id])
                .zip(0..=u16::MAX)
        };
        let reloads = readable().filter(|(it, _)| {
            it.write_offset.is_none() || it.masks.read & !it.masks.written() != 0
        });
        let reloads = reloads.filter_map(|(register, slot)| {
            rows.reload(register, slot, &slot_of, |value| as_read(register, value))
        });
        let alternatives = readable().filter(|(register, _)| register.is_alternative());
        Behaviour {
            reset: rows.keep(bytes(device, Side::Read, |register| {
                as_read(register, register.reset.unwrap_or_default())
            })),
            latches: rows.keep(latches),
            alternatives: rows.keep(alternatives.map(|(it, slot)| alternative(rows, it, slot))),
            reloads: rows.keep(reloads),
            unused: rows.patches(|register| {
                let unused = Wide::ones(register.width) & !register.masks.written();
                let mask = if register.fields.is_empty() && register.masks.written() == 0 {
                    Wide::ZERO
                } else {
                    unused
                };
                (mask, register.reset_settings().unwrap_or_default())
            }),
            mirrors: rows.keep(joined(mirrors)),
            status_mirrors: rows.keep(joined(status_mirrors)),
            request_flags: rows.keep(request_flags),
            clear_on_read: rows.keep(clear_on_read),
            page: page_field(rows).unwrap_or(Behaviour::EMPTY.page),
            status: rows.keep(status.into_iter().flatten()),
            ..Behaviour::EMPTY
        }
    }
}

/// What is read after a reset to `value`. Where that speaks of a written field, it says nothing of what is read.
fn as_read(register: &Register, value: Wide) -> Wide {
    let masks = register.masks;
    value & !((masks.settings | masks.fixed) & !masks.in_place)
}

fn alternative<'a>(rows: Rows<'a>, register: &Register, slot: u16) -> Alternative<'a> {
    let device = rows.device;
    let is_setting = |test: &&model::Test| {
        let field = &device[test.field];
        field.read.is_empty() || device.is_settable(field) && device[field.decl].effect.is_none()
    };
    let status = register.when.iter().filter(|test| !is_setting(test));
    Alternative {
        slot,
        settings: rows.tests(register.when.iter().filter(is_setting)),
        status: rows.keep(status.map(|test| Test {
            pieces: rows.keep(pieces(device, &device[test.field].read, Side::Read)),
            ..rows.test(test.field, &test.codes)
        })),
        overlaps: register.overlaps,
    }
}

fn page_field(rows: Rows<'_>) -> Option<PageField<'_>> {
    let device = rows.device;
    let field = &device[device.page_select?];
    let slice = field.write.first()?;
    let low_bits = |value| slice.bits.extract(value) as u8;
    Some(PageField {
        mask: low_bits(!Wide::ZERO),
        reset: low_bits(device[slice.register].reset.unwrap_or_default()),
        read: rows.keep(pieces(device, &field.read, Side::Read)),
    })
}

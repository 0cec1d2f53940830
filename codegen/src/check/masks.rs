//! What part each bit of a register plays.

use crate::model::{Access, Bits, Device, FieldDecl, Masks, Side, Slice, Wide};

/// Fills in the masks of every register, and what follows from them for each layout.
pub(super) fn work_out(device: &mut Device) {
    let mut masks = vec![Masks::default(); device.registers.len()];
    let mut unasked = vec![Wide::ZERO; masks.len()];
    for field in &device.fields {
        let decl = &device[field.decl];
        for slice in &field.read {
            let masks = &mut masks[slice.register.0];
            masks.read |= slice.bits.mask();
            if decl.clear_on_read {
                masks.clear_on_read |= slice.bits.mask();
            }
        }
        for slice in &field.write {
            let (masks, bits) = (&mut masks[slice.register.0], slice.bits.mask());
            if decl.effect.is_some() {
                masks.requests |= bits;
                masks.fixed_value |= slice.spread(decl.idle());
                continue;
            }
            match decl.fixed {
                Some(code) => {
                    masks.fixed |= bits;
                    masks.fixed_value |= slice.spread(code);
                }
                None => masks.settings |= bits,
            }
            if !field.read.is_empty() {
                let same = in_place(slice, &field.read);
                masks.in_place |= same;
                masks.moved |= bits & !same;
            } else if !decl.declared_write_only && device[slice.register].access.has(Side::Read) {
                // Another part of the field is write-only, but this one still reads back.
                unasked[slice.register.0] |= bits;
            }
        }
    }
    for ((register, mut masks), unasked) in device.registers.iter_mut().zip(masks).zip(unasked) {
        masks.in_place |= unasked & !masks.read;
        let layout = &device.layouts[device.register_decls[register.decl.0].layout.0];
        for string in &layout.strings {
            let [written, read] =
                Side::BOTH.map(
                    |side| match string.access.has(side) && register.access.has(side) {
                        true => string.bits.mask(),
                        false => Wide::ZERO,
                    },
                );
            masks.settings |= written;
            masks.read |= read;
            masks.in_place |= written & read;
        }
        register.masks = masks;
    }

    for index in 0..device.layouts.len() {
        let layout = &device.layouts[index];
        let mut registers = layout
            .users
            .iter()
            .flat_map(|id| &device[*id].elements)
            .map(|id| &device[*id]);
        let has = |side: Side| registers.clone().any(|register| register.access.has(side));
        let differs = |decl: &FieldDecl| {
            decl.effect.is_some()
                || decl
                    .local
                    .as_ref()
                    .is_some_and(|local| local.write != local.read)
        };
        let two_sided = has(Side::Write)
            && has(Side::Read)
            && (layout.fields.iter().any(|id| differs(&device[*id]))
                || registers.any(|r| r.access == Access::ReadWrite && r.masks.unread() != 0));
        let mut fixed = (Wide::ZERO, Wide::ZERO);
        for decl in layout.fields.iter().map(|id| &device[*id]) {
            if let (Some(code), Some(local)) = (decl.fixed, &decl.local) {
                for (bits, shift) in Bits::shifts(&local.write) {
                    fixed.0 |= bits.mask();
                    fixed.1 |= bits.spread(code >> shift);
                }
            }
        }
        (device.layouts[index].two_sided, device.layouts[index].fixed) = (two_sided, fixed);
    }
}

/// The bits of a written slice at which the same bits of the field are read.
fn in_place(written: &Slice, read: &[Slice]) -> Wide {
    let alignment = |slice: &Slice| i32::from(slice.bits.lsb) - i32::from(slice.shift);
    read.iter()
        .filter(|slice| {
            slice.register == written.register && alignment(slice) == alignment(written)
        })
        .fold(Wide::ZERO, |mask, slice| {
            mask | (slice.bits.mask() & written.bits.mask())
        })
}

//! What a chip does by itself, for the simulator.

use super::{Move, Patch, Piece, bytes, patches, pieces, single_bits, single_piece};
use crate::model::{Device, Side, ones};

/// The owned twin of the runtime's `Behaviour`, less the commands and buffers, which the model has.
#[derive(Debug)]
pub struct Behaviour {
    /// The read image after a reset, with 0 where that is unknown.
    pub reset: Vec<u8>,
    /// The bits of the write image that no writable field owns, with their reset values. A register
    /// without fields is one plain value, and has none.
    pub unused: Vec<Patch>,
    /// From the write image to the read image: mirrors of settings, and the settings that are read
    /// from a clear-on-read register.
    pub mirrors: Vec<Move>,
    /// Within the read image: mirrors of read-only bits.
    pub status_mirrors: Vec<Move>,
    /// From the write image to the read image: where triggers and `on_write` bits are read.
    pub request_flags: Vec<Move>,
    /// The bits of the read image that a read clears.
    pub clear_on_read: Vec<Piece>,
    /// The field that selects the page.
    pub page: Option<PageField>,
}

/// The field that selects the page.
#[derive(Debug)]
pub struct PageField {
    /// As many ones as it has bits.
    pub mask: u8,
    /// The page after a reset, or 0 where that is unknown.
    pub reset: u8,
    /// Its bits in the read image.
    pub read: Vec<Piece>,
}

impl Behaviour {
    /// The behaviour of `device`.
    pub fn new(device: &Device) -> Self {
        let (mut mirrors, mut status_mirrors, mut request_flags) =
            (Vec::new(), Vec::new(), Vec::new());
        let mut clear_on_read = Vec::new();
        let link = |from, side, to| {
            Some(Move {
                from: single_piece(device, from, side)?,
                to: single_piece(device, to, Side::Read)?,
            })
        };
        for field in &device.fields {
            for (from, to) in single_bits(&field.mirrors).zip(single_bits(&field.read)) {
                let source = &device[from.0];
                let status = source.masks.requests | (source.masks.read & !source.masks.written());
                match source.read_offset.is_some()
                    && (source.write_offset.is_none() || status >> from.1 & 1 == 1)
                {
                    true => status_mirrors.extend(link(from, Side::Read, to)),
                    false => mirrors.extend(link(from, Side::Write, to)),
                }
            }
            if device[field.decl].effect.is_some() {
                let bits = single_bits(&field.write).zip(single_bits(&field.read));
                // Joined field by field, so that each move has one effect.
                request_flags.extend(Move::joined(
                    bits.filter_map(|(from, to)| link(from, Side::Write, to)),
                ));
            } else {
                // The map links only the settings among these, and not the fixed fields.
                let bits = single_bits(&field.write).zip(single_bits(&field.read));
                let unsampled = bits.filter(|(_, to)| device.is_read_on_request(&device[to.0]));
                mirrors.extend(unsampled.filter_map(|(from, to)| link(from, Side::Write, to)));
            }
            if device[field.decl].clear_on_read {
                clear_on_read.extend(pieces(device, &field.read, Side::Read));
            }
        }
        Self {
            reset: bytes(device, Side::Read, |register| {
                // Where the reset value speaks of a written field, it says nothing of what is read.
                let masks = register.masks;
                register.reset.unwrap_or(0) & !((masks.settings | masks.fixed) & !masks.in_place)
            }),
            unused: patches(device, |register| {
                let unused = ones(register.width) & !register.masks.written();
                let mask = if register.fields.is_empty() {
                    0
                } else {
                    unused
                };
                (mask, register.reset_settings().unwrap_or(0))
            }),
            mirrors: Move::joined(mirrors),
            status_mirrors: Move::joined(status_mirrors),
            request_flags,
            clear_on_read,
            page: page_field(device),
        }
    }
}

fn page_field(device: &Device) -> Option<PageField> {
    let field = &device[device.page_select?];
    let slice = field.write.first()?;
    let low_bits = |value: u64| ((value & slice.bits.mask()) >> slice.bits.lsb) as u8;
    Some(PageField {
        mask: low_bits(u64::MAX),
        reset: low_bits(device[slice.register].reset.unwrap_or(0)),
        read: pieces(device, &field.read, Side::Read),
    })
}

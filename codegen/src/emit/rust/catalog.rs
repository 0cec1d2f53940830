//! The lines of text from which the runtime's `catalog` module knows fields by name.

use std::fmt::Write;

use regsmith_core::bits::Piece;

use crate::model::{Access, Device, FieldDecl, FieldId, RegisterId, Side, ones};
use crate::names::{self, snake};
use crate::tables::{self, Extent};

/// The lines for the two images: one per field, and one per register that has no fields.
pub(super) fn of_device(device: &Device) -> Vec<String> {
    let mut lines = Vec::new();
    for (index, field) in device.fields.iter().enumerate() {
        let decl = &device[field.decl];
        if decl.fixed.is_some() {
            continue;
        }
        let name: Vec<String> = device
            .short_name(FieldId(index))
            .split('.')
            .map(snake)
            .collect();
        let mut line = name.join(".");
        for side in Side::BOTH {
            add_pieces(
                &mut line,
                side,
                tables::pieces(device, field.slices(side), side),
            );
        }
        if !field.read.is_empty() && !device.is_sampled(field) {
            line += " cleared";
        }
        add_meaning(&mut line, device, decl);
        lines.push(line);
    }
    let registers = device.registers.iter().enumerate();
    for (index, register) in registers {
        let mut add = |mut line: String, access: Access, msb, lsb| {
            for side in Side::BOTH.into_iter().filter(|side| access.has(*side)) {
                if let Some(extent) = Extent::of(device, RegisterId(index), side) {
                    add_pieces(&mut line, side, extent.pieces(msb, lsb));
                }
            }
            lines.push(line);
        };
        let strings = &device[device[register.decl].layout].strings;
        if register.fields.is_empty() && strings.is_empty() {
            add(
                snake(&register.name),
                register.access,
                register.width - 1,
                0,
            );
        }
        for string in strings {
            let name = format!("{}.{}", snake(&register.name), snake(&string.name.text));
            add(name, string.access, string.bits.msb, string.bits.lsb);
        }
    }
    lines
}

/// The line for `pieces` of a value type, whose bytes stand in for a read image.
pub(super) fn of_bits(name: &str, pieces: Vec<Piece>) -> String {
    let mut line = name.to_owned();
    add_pieces(&mut line, Side::Read, pieces);
    line
}

fn add_pieces(line: &mut String, side: Side, pieces: impl IntoIterator<Item = Piece>) {
    let mark = if side == Side::Write { 'w' } else { 'r' };
    for piece in pieces {
        let _ = write!(
            line,
            " {mark}{}.{}:{}",
            piece.offset,
            piece.msb(),
            piece.lsb
        );
    }
}

/// Adds the field's sign and the names of its codes.
pub(super) fn add_meaning(line: &mut String, device: &Device, decl: &FieldDecl) {
    if decl.signed {
        *line += " signed";
    }
    if let Some(encoding) = decl.encoding {
        let _ = write!(line, " {encoding:?}");
    }
    for value in decl.values.iter().flat_map(|id| &device[*id].values) {
        let name = names::rust::value(&value.name.text);
        for pattern in &value.codes.0 {
            let mask = ones(decl.width) & !pattern.free;
            let _ = write!(line, " {name}={}/{mask}", pattern.value);
        }
    }
}

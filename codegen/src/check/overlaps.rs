//! In each direction, a bit belongs to one field.

use std::collections::HashSet;

use crate::diagnostic::{Code, Report};
use crate::model::{Access, Bits, Device, FieldId, RegisterId, Side};

pub(super) fn fields_are_disjoint(device: &Device, report: &mut Report) {
    let mut reported = HashSet::new();
    for id in (0..device.registers.len()).map(RegisterId) {
        for side in Side::BOTH {
            let mut owners: Vec<(FieldId, u64)> = Vec::new();
            let mut taken = 0;
            for &field in &device[id].fields {
                let (mut bits, mut twice) = (0, 0);
                for slice in device[field]
                    .slices(side)
                    .iter()
                    .filter(|s| s.register == id)
                {
                    twice |= bits & slice.bits.mask();
                    bits |= slice.bits.mask();
                }
                let earlier = owners.iter().filter(|(_, theirs)| theirs & bits != 0);
                for &first in earlier.chain((twice != 0).then_some(&(field, twice))) {
                    if !report.is_full()
                        && reported.insert((device[first.0].decl, device[field].decl))
                    {
                        clash(device, id, side, first, (field, bits), report);
                    }
                }
                // Only a field that brings a new bit is kept, so the list stays short.
                if bits & !taken != 0 {
                    owners.push((field, bits));
                    taken |= bits;
                }
            }
        }
    }
}

fn clash(
    device: &Device,
    id: RegisterId,
    side: Side,
    first: (FieldId, u64),
    second: (FieldId, u64),
    report: &mut Report,
) {
    let register = &device[id];
    let (one, other) = (
        &device[device[first.0].decl],
        &device[device[second.0].decl],
    );
    let shared = first.1 & second.1;
    let direction = match (register.access, side) {
        (Access::ReadWrite, Side::Read) => ", as it is read",
        _ => "",
    };
    let place = format!("{} of `{}`{direction}", describe(shared), register.name);
    let mut rows = vec![(other.name.text.as_str(), second.1)];
    let found = if first.0 == second.0 {
        report.add(
            Code::FieldOverlap,
            other.span(side),
            format!("`{}` lists {place} twice", other.name),
        )
    } else {
        rows.insert(0, (&one.name.text, first.1));
        let message = format!("`{}` and `{}` both use {place}", one.name, other.name);
        report
            .add(Code::FieldOverlap, other.span(side), message)
            .here(format!("`{}` is here", other.name))
            .also(one.span(side), format!("`{}` is here", one.name))
            .help("move one of them; only a field with `access: ro` and one with `access: wo` may share bits")
                .derive_help("move one of them; only a field with `access = ro` and one with `access = wo` may share bits")
    };
    found.note(drawing(register.width, &rows, shared));
}

/// "bit 5", or "bits 7, 5:4".
fn describe(mut bits: u64) -> String {
    let noun = if bits.count_ones() == 1 {
        "bit"
    } else {
        "bits"
    };
    let mut runs = Vec::new();
    while bits != 0 {
        let msb = 63 - bits.leading_zeros() as u8;
        let lsb = msb + 1 - (bits << (63 - msb)).leading_ones() as u8;
        let run = Bits { msb, lsb };
        runs.push(run.to_string());
        bits &= !run.mask();
    }
    format!("{noun} {}", runs.join(", "))
}

/// The register's bits, with a row per field and the clash marked below.
fn drawing(width: u8, fields: &[(&str, u64)], shared: u64) -> String {
    let margin = fields
        .iter()
        .map(|(name, _)| name.len())
        .fold("clash".len(), usize::max);
    // A wide register is drawn without gaps between its bits, so that it fits on a screen.
    let gap = if width > 32 { "" } else { " " };
    let row = |label: &str, cell: &dyn Fn(u8) -> char| {
        let cells: Vec<String> = (0..width).rev().map(|bit| cell(bit).to_string()).collect();
        format!("{label:margin$}  {}", cells.join(gap))
            .trim_end()
            .to_owned()
    };
    let digit = |number: u8| char::from(b'0' + number);
    let mark = |bits: u64, set: char, clear: char| {
        move |bit: u8| if bits >> bit & 1 == 1 { set } else { clear }
    };
    let mut rows = vec!["the register's bits:".to_owned()];
    if width > 8 {
        rows.push(row("", &|bit| if bit < 10 { ' ' } else { digit(bit / 10) }));
    }
    rows.push(row("bit", &|bit| digit(bit % 10)));
    rows.extend(
        fields
            .iter()
            .map(|(name, bits)| row(name, &mark(*bits, '#', '.'))),
    );
    rows.push(row("clash", &mark(shared, '^', ' ')));
    rows.join("\n")
}

//! In each direction, a bit belongs to one field.

use std::collections::HashSet;

use crate::diagnostic::{Code, Report};
use crate::model::{Access, Bits, Device, Name, RegisterId, Side, Test, Wide, exclude};
use crate::source::Span;

/// A field, with where its bits were given and which of a register they are.
#[derive(Clone, Copy)]
struct Claim<'a> {
    name: &'a Name,
    span: Span,
    bits: Wide,
    /// What must hold for it to exist; nothing if it could not share its bits in any case.
    when: &'a [Test],
}

pub(super) fn fields_are_disjoint(device: &Device, report: &mut Report) {
    let mut reported = HashSet::new();
    for id in (0..device.registers.len()).map(RegisterId) {
        for side in Side::BOTH {
            let (mut owners, mut taken) = (Vec::<Claim<'_>>::new(), Wide::ZERO);
            for (claim, twice) in claims(device, id, side) {
                let itself = Claim {
                    bits: twice,
                    ..claim
                };
                let overlaps = taken & claim.bits != 0;
                let earlier = owners.iter().filter(|it| {
                    overlaps && it.bits & claim.bits != 0 && !exclude(it.when, claim.when)
                });
                for first in earlier.chain((twice != 0).then_some(&itself)) {
                    let pair = [first.name, claim.name].map(std::ptr::from_ref);
                    if !report.is_full() && reported.insert(pair) {
                        clash(device, id, side, *first, claim, report);
                    }
                }
                // Only a field that brings a new bit is kept, so the list stays short.
                if !overlaps || claim.bits & !taken != 0 || !claim.when.is_empty() {
                    owners.push(claim);
                    taken |= claim.bits;
                }
            }
        }
    }
}

/// The fields on one side of a register, each with the bits that it lists twice.
fn claims(device: &Device, id: RegisterId, side: Side) -> impl Iterator<Item = (Claim<'_>, Wide)> {
    let register = &device[id];
    let owners = register.fields.iter();
    // In a register that is written, a second reading would take unowned bits from its reset value.
    let is_written = register.access.has(Side::Write);
    let owners = owners.filter(move |field| is_written || !device[**field].is_second_reading());
    let numbers = owners.filter_map(move |field| {
        let slices = device[*field]
            .slices(side)
            .iter()
            .filter(|it| it.register == id);
        let masks = slices.map(|slice| (slice.bits.mask(), Wide::ZERO));
        let (bits, twice) =
            masks.reduce(|(bits, twice), (more, _)| (bits | more, twice | (bits & more)))?;
        let (field, decl) = (&device[*field], &device[device[*field].decl]);
        // These are applied to the image whatever the view.
        let moves = !field.write.is_empty() && !field.read.is_empty() && field.write != field.read;
        let always = decl.fixed.is_some()
            || decl.effect.is_some()
            || moves
            || (decl.clear_on_read && !field.write.is_empty());
        Some((
            Claim {
                name: &decl.name,
                span: decl.span(side),
                bits,
                when: if always { &[] } else { &field.when },
            },
            twice,
        ))
    });
    let strings = device[device[register.decl].layout].strings.iter();
    let strings = strings.filter(move |it| it.access.has(side) && register.access.has(side));
    numbers.chain(strings.map(|it| {
        (
            Claim {
                name: &it.name,
                span: it.span,
                bits: it.bits.mask(),
                when: &[],
            },
            Wide::ZERO,
        )
    }))
}

fn clash(
    device: &Device,
    id: RegisterId,
    side: Side,
    one: Claim<'_>,
    other: Claim<'_>,
    report: &mut Report,
) {
    let (register, shared) = (&device[id], one.bits & other.bits);
    let direction = match (register.access, side) {
        (Access::ReadWrite, Side::Read) => ", as it is read",
        _ => "",
    };
    let place = format!("{} of `{}`{direction}", describe(shared), register.name);
    let mut rows = vec![(other.name.text.as_str(), other.bits)];
    let found = if std::ptr::eq(one.name, other.name) {
        report.add(
            Code::FieldOverlap,
            other.span,
            format!("`{}` lists {place} twice", other.name),
        )
    } else {
        rows.insert(0, (&one.name.text, one.bits));
        let message = format!("`{}` and `{}` both use {place}", one.name, other.name);
        report
            .add(Code::FieldOverlap, other.span, message)
            .here(format!("`{}` is here", other.name))
            .also(one.span, format!("`{}` is here", one.name))
            .help("move one of them; only a field with `access: ro` and one with `access: wo` may share bits")
                .derive_help("move one of them; only a field with `access = ro` and one with `access = wo` may share bits")
    };
    if register
        .fields
        .iter()
        .any(|id| device[device[*id].decl].is_view)
    {
        found.note("views may share bits only if their `when` gives one field different values, and if neither has a side effect or reads back elsewhere");
    }
    if register.width <= 64 {
        found.note(drawing(register.width, &rows, shared));
    }
}

/// "bit 5", or "bits 7, 5:4".
fn describe(bits: Wide) -> String {
    let mut runs: Vec<Bits> = Vec::new();
    for bit in (0..bits.width()).rev().filter(|bit| bits.bit(*bit)) {
        match runs.last_mut() {
            Some(run) if run.lsb == bit + 1 => run.lsb = bit,
            _ => runs.push(Bits { msb: bit, lsb: bit }),
        }
    }
    let noun = if matches!(runs[..], [only] if only.count() == 1) {
        "bit"
    } else {
        "bits"
    };
    format!(
        "{noun} {}",
        Vec::from_iter(runs.iter().map(Bits::to_string)).join(", ")
    )
}

/// The register's bits, with a row per field and the clash marked below.
fn drawing(width: u16, fields: &[(&str, Wide)], shared: Wide) -> String {
    let margin = fields
        .iter()
        .map(|(name, _)| name.len())
        .fold("clash".len(), usize::max);
    // A wide register is drawn without gaps between its bits, so that it fits on a screen.
    let gap = if width > 32 { "" } else { " " };
    let row = |label: &str, cell: &dyn Fn(u16) -> char| {
        let cells: Vec<String> = (0..width).rev().map(|bit| cell(bit).to_string()).collect();
        format!("{label:margin$}  {}", cells.join(gap))
            .trim_end()
            .to_owned()
    };
    let digit = |number: u16| char::from(b'0' + number as u8);
    let mark = |bits: Wide, set: char, clear: char| {
        move |bit: u16| if bits.bit(bit) { set } else { clear }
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

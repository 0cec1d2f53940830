//! Entries as text, and as JSON lines. Both are written by hand, since a capture has millions.

use regsmith_codegen::model::Narrow as _;
use std::io::{self, Write};

use regsmith_codegen::model::{Device, Side};

use super::chip::listed;
use super::{Entry, Event, Flag, Known, Reading};
use crate::meaning;

impl Flag {
    fn keyword(self) -> &'static str {
        match self {
            Self::Nack => "nack",
            Self::ForbiddenCode => "forbidden_code",
            Self::UnusedBits => "unused_bits",
            Self::BrokenRule => "broken_rule",
            Self::MendedRule => "mended_rule",
            Self::UnknownAddress => "unknown_address",
            Self::Burst => "burst",
            Self::Incomplete => "incomplete",
            Self::NoData => "no_data",
            Self::Unsent => "unsent",
        }
    }

    fn level(self) -> &'static str {
        match self {
            Self::MendedRule | Self::Incomplete | Self::NoData => "note",
            _ => "warning",
        }
    }
}

fn verb(side: Side) -> &'static str {
    match side {
        Side::Write => "write",
        Side::Read => "read",
    }
}

/// A value of `width` bits in digits of `step` bits, with `x` for those not seen.
fn pattern(bits: Known, width: u8, step: u8) -> String {
    let (prefix, all) = if step == 1 { ("0b", 1) } else { ("0x", 15) };
    let digit = |place: u8| match bits.mask >> (place * step) & all == all {
        true => char::from(b"0123456789ABCDEF"[(bits.value >> (place * step) & all) as usize]),
        false => 'x',
    };
    prefix
        .chars()
        .chain((0..width / step).rev().map(digit))
        .collect()
}

/// Writes an entry for people. `several` says whether more than one address is followed.
pub fn text(
    out: &mut impl Write,
    device: &Device,
    entry: &Entry<'_>,
    several: bool,
) -> io::Result<()> {
    write!(out, "line {}", entry.origin.line)?;
    if let Some(time) = entry.origin.time {
        write!(out, ", {time:.6} s")?;
    }
    if let Some(chip) = entry.chip.filter(|_| several) {
        write!(out, ", chip 0x{chip:02X}")?;
    }
    let readings = match &entry.event {
        Event::Register(side, id, bits, readings) => {
            let register = &device[*id];
            let (value, name) = (pattern(*bits, register.width.narrow(), 4), &register.name);
            let way = if *side == Side::Write { "to" } else { "from" };
            writeln!(
                out,
                ": {} {value} {way} {name} (0x{:02X})",
                verb(*side),
                register.address
            )?;
            &readings[..]
        }
        Event::Command(side, command, bytes, readings) => {
            let what = if *side == Side::Write {
                "command"
            } else {
                "answer to"
            };
            writeln!(out, ": {what} {}{}", command.name, listed(bytes))?;
            readings
        }
        Event::Buffer(side, buffer, bytes) => {
            let (name, address) = (&buffer.name, buffer.address);
            let way = if *side == Side::Write { "to" } else { "from" };
            return writeln!(
                out,
                ": {}{} {way} {name} (0x{address:02X})",
                verb(*side),
                listed(bytes)
            );
        }
        Event::Flag(flag, text) => return writeln!(out, ": {}: {text}", flag.level()),
    };
    for reading in readings {
        let decl = &device[reading.decl];
        let name = reading
            .field
            .map_or(&*decl.name.text, |id| device.short_name(id));
        match reading.code.whole(decl.width) {
            Some(code) => writeln!(out, "  {name} = {}", meaning::Shown { device, decl, code })?,
            None => writeln!(
                out,
                "  {name} is incomplete: {}",
                pattern(reading.code, decl.width, 1)
            )?,
        }
    }
    Ok(())
}

/// Writes an entry as one line of JSON.
pub fn json(out: &mut impl Write, device: &Device, entry: &Entry<'_>) -> io::Result<()> {
    write!(out, "{{\"line\":{}", entry.origin.line)?;
    if let Some(time) = entry.origin.time {
        write!(out, ",\"time\":{time}")?;
    }
    if let Some(chip) = entry.chip {
        write!(out, ",\"chip\":{chip}")?;
    }
    match &entry.event {
        Event::Register(side, id, bits, readings) => {
            let register = &device[*id];
            string(out, "type", verb(*side))?;
            string(out, "register", &register.name)?;
            write!(out, ",\"address\":{}", register.address)?;
            match bits.whole(register.width.narrow()) {
                Some(value) => write!(out, ",\"value\":{value}")?,
                None => partial(out, "value", *bits, register.width.narrow())?,
            }
            fields(out, device, readings)?;
        }
        Event::Command(side, command, bytes, readings) => {
            string(out, "type", verb(*side))?;
            string(out, "command", &command.name.text)?;
            write!(out, ",\"bytes\":{bytes:?}")?;
            fields(out, device, readings)?;
        }
        Event::Buffer(side, buffer, bytes) => {
            string(out, "type", verb(*side))?;
            string(out, "buffer", &buffer.name.text)?;
            write!(out, ",\"address\":{},\"bytes\":{bytes:?}", buffer.address)?;
        }
        Event::Flag(flag, text) => {
            string(out, "type", flag.level())?;
            string(out, "kind", flag.keyword())?;
            string(out, "message", text)?;
        }
    }
    out.write_all(b"}\n")
}

fn fields(out: &mut impl Write, device: &Device, readings: &[Reading]) -> io::Result<()> {
    out.write_all(b",\"fields\":[")?;
    for (index, reading) in readings.iter().enumerate() {
        let decl = &device[reading.decl];
        out.write_all(&b",{\"name\":"[usize::from(index == 0)..])?;
        let name = reading.field.map_or(&decl.name.text, |id| &device[id].name);
        serde_json::to_writer(&mut *out, name)?;
        let Some(code) = reading.code.whole(decl.width) else {
            partial(out, "code", reading.code, decl.width)?;
            out.write_all(b"}")?;
            continue;
        };
        write!(out, ",\"code\":{}", decl.number(code))?;
        if let Some(name) = meaning::value_name(device, decl, code) {
            string(out, "value", name)?;
        }
        if let Some((quantity, scale)) = meaning::quantity(decl, code) {
            write!(
                out,
                ",\"quantity\":{quantity},\"approximate\":{}",
                scale.approximate
            )?;
            string(out, "unit", &scale.unit)?;
        }
        out.write_all(b"}")?;
    }
    out.write_all(b"]")
}

fn partial(out: &mut impl Write, key: &str, bits: Known, width: u8) -> io::Result<()> {
    write!(out, ",\"{key}\":null")?;
    string(out, "bits", &pattern(bits, width, 1))
}

fn string(out: &mut impl Write, key: &str, text: &str) -> io::Result<()> {
    write!(out, ",\"{key}\":")?;
    Ok(serde_json::to_writer(out, text)?)
}

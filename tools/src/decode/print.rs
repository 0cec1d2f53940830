//! Entries as text, and as JSON lines. Both are written by hand, since a capture has millions.

use std::io::{self, Write};

use regsmith_codegen::model::{Bits, Device, Register, Side, Wide};

use super::chip::listed;
use super::{Entry, Event, Flag, Known, Reading};
use crate::{meaning, strings};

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
            Self::Check => "check",
            Self::NoFrame => "no_frame",
            Self::MissingKey => "missing_key",
            Self::MissingLatch => "missing_latch",
            Self::UnknownView => "unknown_view",
        }
    }

    fn level(self) -> &'static str {
        match self {
            Self::MendedRule | Self::Incomplete | Self::NoData | Self::UnknownView => "note",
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
    let mask = bits.mask | u64::MAX.unbounded_shl(width.into());
    let digit = |place: u8| match mask >> (place * step) & all == all {
        true => char::from(b"0123456789ABCDEF"[(bits.value >> (place * step) & all) as usize]),
        false => 'x',
    };
    let mut text = String::with_capacity(2 + usize::from(width));
    text.push_str(prefix);
    (0..width.div_ceil(step))
        .rev()
        .for_each(|place| text.push(digit(place)));
    text
}

/// Bytes in their order on the wire; `None` for one that was not seen.
type Bytes = Vec<Option<u8>>;

/// Bytes as `encode` takes them, with `xx` for those not seen.
fn spelt(bytes: &Bytes) -> String {
    let digits = |byte: &Option<u8>| byte.map_or("xx".into(), |byte| format!("{byte:02X}"));
    format!("0x{}", String::from_iter(bytes.iter().map(digits)))
}

/// A register's value: a number with its width, or else the bytes of a long one.
fn value(register: &Register, bits: &Known<Wide>) -> Result<(Known, u8), Bytes> {
    let (msb, lsb) = (register.width - 1, 0);
    match register.width {
        width @ ..=64 => Ok((bits.low(), width as u8)),
        _ => Err(bits.on_wire(Bits { msb, lsb }, register.byte_order)),
    }
}

/// The byte strings that an event shows, each with its name, which is the `full` one if so asked.
fn byte_strings(device: &Device, event: &Event<'_>, full: bool) -> Vec<(String, Bytes)> {
    let mut shown = Vec::new();
    match event {
        Event::Register(side, id, bits, _) => {
            let register = &device[*id];
            let own = strings::of(device, register).iter();
            for string in own.filter(|string| string.access.has(*side)) {
                let name = match full || !device.flat || device[register.decl].elements.len() > 1 {
                    true => strings::full_name(register, string),
                    false => string.name.to_string(),
                };
                shown.push((name, bits.on_wire(string.bits, register.byte_order)));
            }
        }
        Event::Command(side, command, bytes, _) => {
            if let Some(payload) = command.payload(*side) {
                let (layout, order) = (&device[payload.layout], payload.byte_order);
                for string in &layout.strings {
                    let bits = Known::from_wire(bytes, 0, layout.width, order);
                    shown.push((string.name.to_string(), bits.on_wire(string.bits, order)));
                }
            }
        }
        _ => {}
    }
    shown.retain(|(_, bytes)| bytes.iter().any(Option::is_some));
    shown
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
            let value = match value(register, bits) {
                Ok((bits, width)) => pattern(bits, width, 4),
                Err(bytes) => spelt(&bytes),
            };
            let name = &register.name;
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
        Event::Status(layout, bits, readings) => {
            let width = device[*layout].width.min(64) as u8;
            writeln!(out, ": status {}", pattern(*bits, width, 4))?;
            readings
        }
        Event::Buffer(side, buffer, offset, bytes) => {
            let (name, address) = (&buffer.name, buffer.address);
            let offset = offset.map_or(String::new(), |at| format!(" at offset 0x{at:02X}"));
            let way = if *side == Side::Write { "to" } else { "from" };
            return writeln!(
                out,
                ": {}{} {way} {name} (0x{address:02X}){offset}",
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
            Some(code) => writeln!(
                out,
                "  {name} = {}",
                meaning::Shown {
                    device,
                    decl,
                    code,
                    by: reading.by
                }
            )?,
            None => writeln!(
                out,
                "  {name} is incomplete: {}",
                pattern(reading.code, decl.width, 1)
            )?,
        }
    }
    for (name, bytes) in byte_strings(device, &entry.event, false) {
        writeln!(out, "  {name} = {}", spelt(&bytes))?;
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
            match value(register, bits) {
                Ok((bits, width)) => number(out, bits, width)?,
                Err(own) => bytes(out, &own)?,
            }
            fields(out, device, &entry.event, readings)?;
        }
        Event::Command(side, command, bytes, readings) => {
            string(out, "type", verb(*side))?;
            string(out, "command", &command.name.text)?;
            write!(out, ",\"bytes\":{bytes:?}")?;
            fields(out, device, &entry.event, readings)?;
        }
        Event::Status(layout, bits, readings) => {
            string(out, "type", "status")?;
            number(out, *bits, device[*layout].width.min(64) as u8)?;
            fields(out, device, &entry.event, readings)?;
        }
        Event::Buffer(side, buffer, offset, bytes) => {
            string(out, "type", verb(*side))?;
            string(out, "buffer", &buffer.name.text)?;
            write!(out, ",\"address\":{},\"bytes\":{bytes:?}", buffer.address)?;
            if let Some(offset) = offset {
                write!(out, ",\"offset\":{offset}")?;
            }
        }
        Event::Flag(flag, text) => {
            string(out, "type", flag.level())?;
            string(out, "kind", flag.keyword())?;
            string(out, "message", text)?;
        }
    }
    out.write_all(b"}\n")
}

fn fields(
    out: &mut impl Write,
    device: &Device,
    event: &Event<'_>,
    readings: &[Reading],
) -> io::Result<()> {
    out.write_all(b",\"fields\":[")?;
    for (index, reading) in readings.iter().enumerate() {
        let decl = &device[reading.decl];
        out.write_all(&b",{\"name\":"[usize::from(index == 0)..])?;
        let name = reading.field.map_or(&decl.name.text, |id| &device[id].name);
        serde_json::to_writer(&mut *out, name)?;
        let Some(code) = reading
            .code
            .whole(decl.width)
            .filter(|it| decl.is_number(*it))
        else {
            partial(out, "code", reading.code, decl.width)?;
            out.write_all(b"}")?;
            continue;
        };
        write!(out, ",\"code\":{}", decl.number(code))?;
        if let Some(name) = meaning::value_name(device, decl, code) {
            string(out, "value", name)?;
        }
        if let Some((quantity, scale)) = meaning::quantity(decl, code, reading.by) {
            write!(
                out,
                ",\"quantity\":{quantity},\"approximate\":{}",
                scale.approximate
            )?;
            string(out, "unit", &scale.unit)?;
        }
        out.write_all(b"}")?;
    }
    for (index, (name, own)) in (readings.len()..).zip(byte_strings(device, event, true)) {
        out.write_all(&b",{\"name\":"[usize::from(index == 0)..])?;
        serde_json::to_writer(&mut *out, &name)?;
        bytes(out, &own)?;
        out.write_all(b"}")?;
    }
    out.write_all(b"]")
}

fn number(out: &mut impl Write, bits: Known, width: u8) -> io::Result<()> {
    match bits.whole(width) {
        Some(value) => write!(out, ",\"value\":{value}"),
        None => partial(out, "value", bits, width),
    }
}

fn bytes(out: &mut impl Write, bytes: &Bytes) -> io::Result<()> {
    out.write_all(b",\"bytes\":")?;
    Ok(serde_json::to_writer(out, bytes)?)
}

fn partial(out: &mut impl Write, key: &str, bits: Known, width: u8) -> io::Result<()> {
    write!(out, ",\"{key}\":null")?;
    string(out, "bits", &pattern(bits, width, 1))
}

fn string(out: &mut impl Write, key: &str, text: &str) -> io::Result<()> {
    write!(out, ",\"{key}\":")?;
    Ok(serde_json::to_writer(out, text)?)
}

//! What generated Rust and C call the things on a page, as a line of Markdown for each language.

use super::outline::{Group, Outline};
use crate::model::{
    Buffer, ByteString, Command, Device, FieldDecl, FieldDeclId, Layout, LayoutKind, Owner,
    Procedure, Side, Variant,
};
use crate::names::{self, c, rust};
use crate::tables::Integers;

fn lines(rust: &[String], c: &[String]) -> String {
    let line = |(language, names): (&str, &[String])| {
        (!names.is_empty()).then(|| format!("{language}: `{}`", names.join("`, `")))
    };
    let lines = [("Rust", rust), ("C", c)].into_iter().filter_map(line);
    lines.collect::<Vec<_>>().join("<br>")
}

pub(super) fn device(device: &Device) -> String {
    let name = &device.name.text;
    let path = format!("{}::{}", names::module(name), rust::device(name));
    lines(&[path], &[c::header(name)])
}

pub(super) fn register(outline: &Outline<'_>, group: &Group<'_>) -> String {
    let device = outline.device;
    let decl = &device[group.first.decl];
    let mut path = format!(
        "registers::{}",
        rust::type_name(&device[decl.layout].name.text)
    );
    if device[decl.layout].kind == LayoutKind::Shared {
        path = format!("{path}::{}", rust::constant(group.name));
    } else if !decl.repeats.is_empty() {
        path += "::ALL";
    }
    let address = outline.c_names.constant(&group.first.name, "ADDR");
    lines(&[path], &[address])
}

pub(super) fn field(outline: &Outline<'_>, decl: &FieldDecl) -> String {
    let device = outline.device;
    let mut c = outline.c_names.field(device, decl);
    // A mask's `_Pos` is called alike.
    c.constants.retain(|name| name.ends_with("Msk"));
    let scale = decl.scale.as_ref().filter(|_| decl.fixed.is_none());
    let whole = scale.and_then(Integers::of);
    let conversions = whole
        .iter()
        .flat_map(|it| outline.conversions.of(decl, &it.word));
    let c = [c.getters, c.setters, c.constants, conversions.collect()].concat();
    match decl.fixed {
        Some(_) => lines(&[], &c),
        None => lines(&rust_field(device, decl), &c),
    }
}

fn accessors(holder: &str, name: &str, side: Side) -> String {
    match side {
        Side::Write => format!(
            "{holder}::{{{}, {}}}",
            rust::getter(name),
            rust::setter(name)
        ),
        Side::Read => format!("{holder}::{}", rust::getter(name)),
    }
}

fn rust_field(device: &Device, decl: &FieldDecl) -> Vec<String> {
    let mut paths = Vec::new();
    if let (Owner::Layout(id), Some(local)) = (&decl.owner, &decl.local) {
        let layout = &device[*id];
        let first = layout
            .users
            .iter()
            .flat_map(|id| device[*id].elements.first());
        let mut registers = first.map(|id| &device[*id]);
        let writable = registers.any(|register| register.write_offset.is_some());
        let main = match writable || layout.kind == LayoutKind::Input {
            true => Side::Write,
            false => Side::Read,
        };
        let mut holders = vec![(rust::type_name(&layout.name.text), main)];
        holders.extend(
            layout
                .two_sided
                .then(|| (rust::reading(&layout.name.text), Side::Read)),
        );
        holders.retain(|(_, side)| !local.bits(*side).is_empty());
        let is_own = |id: &FieldDeclId| std::ptr::eq(&device[*id], decl);
        let arrays = layout
            .arrays
            .iter()
            .filter(|it| it.elements.iter().any(is_own));
        for name in [&decl.name].into_iter().chain(arrays.map(|it| &it.name)) {
            let holders = holders.iter();
            paths.extend(holders.map(|(holder, side)| accessors(holder, &name.text, *side)));
        }
    }
    let stem = rust::field_stem(decl);
    for (image, side) in [("Controls", Side::Write), ("Readings", Side::Read)] {
        paths.extend(
            device
                .has_image_accessor(decl, side)
                .then(|| accessors(image, stem, side)),
        );
    }
    if device.is_read_alone(decl) {
        paths.push(format!("fields::{}", rust::constant(stem)));
    }
    let values = decl.values.map(|id| rust::type_name(&device[id].name.text));
    paths.extend(values.map(|name| format!("values::{name}")));
    if let Some(scale) = &decl.scale {
        let whole = Integers::of(scale).map(|it| format!(", to_{0}, from_{0}", it.word));
        let (module, whole) = (rust::scale(decl), whole.unwrap_or_default());
        paths.push(format!("scales::{module}::{{quantity, code{whole}}}"));
    }
    paths
}

pub(super) fn string(device: &Device, layout: &Layout, string: &ByteString) -> String {
    let written = string.access.has(Side::Write) && layout.kind != LayoutKind::Output;
    let holder = match layout.two_sided && !written {
        true => rust::reading(&layout.name.text),
        false => rust::type_name(&layout.name.text),
    };
    let side = if written { Side::Write } else { Side::Read };
    let (c, name) = (c::Names::new(device), names::snake(&string.name.text));
    let verbs = ["get"].into_iter().chain(written.then_some("set"));
    let c = verbs.map(|verb| c.accessor(&c::holder(layout, side), verb, &name));
    lines(
        &[accessors(&holder, &string.name.text, side)],
        &Vec::from_iter(c),
    )
}

pub(super) fn command(device: &Device, command: &Command) -> String {
    let name = &command.name.text;
    let send = c::Names::new(device).function("send", &names::snake(name));
    lines(&[format!("commands::{}", rust::type_name(name))], &[send])
}

pub(super) fn procedure(outline: &Outline<'_>, procedure: &Procedure) -> String {
    let name = &procedure.name.text;
    let methods = rust::PROCEDURES.map(|holder| format!("{holder}::{}", rust::procedure(name)));
    let run = outline.c_names.function("run", &names::snake(name));
    lines(&methods, &[run])
}

pub(super) fn buffer(device: &Device, buffer: &Buffer) -> String {
    let name = &buffer.name.text;
    let address = c::Names::new(device).constant(name, "ADDR");
    lines(&[format!("buffers::{}", rust::constant(name))], &[address])
}

pub(super) fn variant(device: &Device, variant: &Variant) -> String {
    let name = &variant.name.text;
    let constant = c::Names::new(device).listed("Variant", name);
    lines(
        &[format!("variants::{}", rust::type_name(name))],
        &[constant],
    )
}

//! Rust identifiers.
//!
//! One rule: the words of a name are joined in the case that Rust uses for that kind of item. A
//! leading digit gets `_` in front, and a keyword or a word that the generator uses gets `_` behind.

use super::{Collisions, camel, shouted, snake};
use crate::model::{
    Device, EnumValue, FieldDecl, Layout, LayoutKind, Name, RegisterDecl, RegisterId,
};

/// Strict and reserved keywords, up to edition 2024.
const KEYWORDS: &[&str] = &[
    "Self", "abstract", "as", "async", "await", "become", "box", "break", "const", "continue",
    "crate", "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if",
    "impl", "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub",
    "ref", "return", "self", "static", "struct", "super", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// The generator's own methods, on registers and images alike, and those of the standard traits
/// that a call through a reference would find first.
const METHODS: &[&str] = &[
    "at",
    "bits",
    "clone",
    "clone_from",
    "clone_into",
    "eq",
    "fmt",
    "from_bits",
    "from_bytes",
    "get",
    "get_at",
    "into",
    "modify",
    "modify_at",
    "ne",
    "new",
    "pack",
    "set",
    "set_at",
    "to_bytes",
    "to_owned",
    "try_into",
    "unpack",
    "with_resets",
];

/// The methods of a shadow, and those that it dereferences to.
#[rustfmt::skip]
const SHADOW: &[&str] = &[
    "apply", "assume_reset", "capped", "command", "controls", "deref", "deref_mut", "flush", "forget_page",
    "into", "is_pending", "last_status", "load", "read", "read_all", "read_at", "read_buffer", "read_field",
    "read_many", "refresh", "release", "restore", "stage", "step_expect", "step_send", "step_set",
    "step_until", "step_wait", "try_into", "update", "with_delay", "write_buffer",
];

/// The traits that give a blocking and an async shadow the procedures.
pub const PROCEDURES: [&str; 2] = ["Procedures", "AsyncProcedures"];

/// What generated code takes from the prelude.
const PRELUDE: &[&str] = &["Default", "Err", "None", "Ok", "Option", "Result", "Some"];

/// The types and traits beside the device's, and the type parameters there.
const ROOT: &[&str] = &[
    "A", "Controls", "Copy", "FnOnce", "R", "Readings", "V", "Variant",
];

/// The generator's own associated constants.
const CONSTANTS: &[&str] = &["ALL", "PLACE", "RESET", "RESETS", "UNOWNED"];

pub(crate) fn is_keyword(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_alphabetic()) && KEYWORDS.binary_search(&name).is_ok()
}

pub(super) fn escape(name: String, taken: &[&str]) -> String {
    if name.is_empty() || name.starts_with(|c: char| c.is_ascii_digit()) {
        format!("_{name}")
    } else if is_keyword(&name) || taken.contains(&name.as_str()) {
        name + "_"
    } else {
        name
    }
}

/// The type of a register, an enum, a command or a variant, or a trait in `can_set`.
pub fn type_name(name: &str) -> String {
    escape(camel(name), PRELUDE)
}

/// The type that stands for the device.
pub fn device(name: &str) -> String {
    escape(type_name(name), ROOT)
}

/// What a read of a two-sided layout gives.
pub fn reading(layout: &str) -> String {
    type_name(&format!("{layout}_reading"))
}

/// A value of an enum.
pub fn value(name: &str) -> String {
    escape(camel(name), &[])
}

/// The method that gives a field.
pub fn getter(field: &str) -> String {
    escape(snake(field), METHODS)
}

/// The method that sets a field.
pub fn setter(field: &str) -> String {
    escape(format!("set_{}", snake(field)), METHODS)
}

/// The method that runs a procedure.
pub fn procedure(name: &str) -> String {
    escape(snake(name), SHADOW)
}

/// A constant: a buffer, a split field, or one register among several of a type.
pub fn constant(name: &str) -> String {
    escape(shouted(name), CONSTANTS)
}

/// The constant for the reset value of one register among several that share a layout.
pub fn reset(register: &str) -> String {
    constant(&format!("{register}_reset"))
}

/// What a field is called outside its register's type: in `scales`, `fields` and `can_set`.
pub fn field_stem(decl: &FieldDecl) -> &str {
    decl.image_name.as_deref().unwrap_or(&decl.full_name)
}

/// A field's module in `scales`.
pub fn scale(decl: &FieldDecl) -> String {
    escape(snake(field_stem(decl)), &["regsmith", "values"])
}

/// The registers of a declaration that have a constant of their own on the layout's type, with its
/// name. The elements of a numbered array have none: `at` and `ALL` give them.
pub fn handles(device: &Device, decl: &RegisterDecl) -> Vec<(RegisterId, String)> {
    let elements = decl.elements.iter().copied();
    if device[decl.layout].kind == LayoutKind::Shared {
        return elements
            .map(|id| (id, constant(&device[id].name)))
            .collect();
    }
    if !decl.repeats.iter().any(|repeat| repeat.named) {
        return Vec::new();
    }
    let labels = |mut index: usize| {
        let mut labels = Vec::new();
        for repeat in decl.repeats.iter().rev() {
            labels.insert(0, repeat.labels[index % repeat.labels.len()].text.as_str());
            index /= repeat.labels.len();
        }
        constant(&labels.join("_"))
    };
    elements
        .enumerate()
        .map(|(index, id)| (id, labels(index)))
        .collect()
}

/// Whether a layout is the input or the output of a command.
pub fn is_payload(layout: &Layout) -> bool {
    matches!(layout.kind, LayoutKind::Input | LayoutKind::Output)
}

/// Declares every identifier that generated Rust may take from a spec.
pub(crate) fn declare<'a>(device: &'a Device, names: &mut Collisions<'a>) {
    let accessors = |names: &mut Collisions<'a>, field: &str, name: &'a Name| {
        names.declare(getter(field), name);
        names.declare(setter(field), name);
    };

    names.scope("Rust");
    for layout in device.layouts.iter().filter(|layout| !is_payload(layout)) {
        names.declare(type_name(&layout.name.text), &layout.name);
        if layout.two_sided {
            names.declare(reading(&layout.name.text), &layout.name);
        }
    }
    for layout in &device.layouts {
        names.scope("Rust");
        for decl in layout.fields.iter().map(|id| &device[*id]) {
            accessors(names, &decl.name.text, &decl.name);
        }
        let arrays = layout.arrays.iter().map(|array| &array.name);
        for name in layout
            .strings
            .iter()
            .map(|string| &string.name)
            .chain(arrays)
        {
            accessors(names, &name.text, name);
        }
        for decl in layout.users.iter().map(|id| &device[*id]) {
            let labels = decl
                .repeats
                .last()
                .filter(|repeat| repeat.named)
                .map(|repeat| &repeat.labels);
            for (index, (id, handle)) in handles(device, decl).into_iter().enumerate() {
                let name = labels.map_or(&decl.name, |labels| &labels[index % labels.len()]);
                names.declare(handle, name);
                if layout.kind == LayoutKind::Shared {
                    names.declare(reset(&device[id].name), name);
                }
            }
            if layout.kind == LayoutKind::Shared && !decl.repeats.is_empty() {
                names.declare(constant(&decl.name.text), &decl.name);
            }
        }
    }

    names.scope(if device.flat {
        "Rust, where `flat: true` puts all fields on one type"
    } else {
        "Rust"
    });
    for decl in &device.field_decls {
        // A layout that no register has, such as a status, is on no image.
        if let (Some(name), [_, ..]) = (&decl.image_name, &decl.elements[..]) {
            accessors(names, name, &decl.name);
        }
    }
    for layout in device
        .layouts
        .iter()
        .filter(|it| device.flat && !it.users.is_empty())
    {
        layout
            .arrays
            .iter()
            .for_each(|array| accessors(names, &array.name.text, &array.name));
    }
    names.scope("Rust's `scales`");
    for decl in device
        .field_decls
        .iter()
        .filter(|decl| decl.scale.is_some())
    {
        names.declare(scale(decl), &decl.name);
    }
    names.scope("Rust's `can_set`");
    for decl in device
        .field_decls
        .iter()
        .filter(|decl| decl.image_name.is_some())
    {
        if device.is_forced_somewhere(decl) {
            names.declare(type_name(field_stem(decl)), &decl.name);
        }
    }

    names.scope("Rust's `values`");
    for enumeration in &device.enums {
        names.declare(type_name(&enumeration.name.text), &enumeration.name);
    }
    for enumeration in &device.enums {
        names.scope("Rust");
        let rest = enumeration.rest.iter().map(|rest| &rest.name);
        for name in enumeration
            .values
            .iter()
            .flat_map(EnumValue::names)
            .chain(rest)
        {
            names.declare(value(&name.text), name);
        }
    }

    names.scope("Rust's `commands`");
    for command in &device.commands {
        names.declare(type_name(&command.name.text), &command.name);
        if let Some(output) = command.output.map(|output| &device[output.layout].name) {
            names.declare(type_name(&output.text), output);
        }
    }
    names.scope("Rust");
    for name in device.procedures.iter().map(|it| &it.name) {
        names.declare(procedure(&name.text), name);
    }
    if let Some(first) = device.procedures.first() {
        names.declare(self::device(&device.name.text), &device.name);
        PROCEDURES
            .iter()
            .for_each(|name| names.declare((*name).to_owned(), &first.name));
    }
    names.scope("Rust's `buffers`");
    for buffer in &device.buffers {
        names.declare(constant(&buffer.name.text), &buffer.name);
    }
    names.scope("Rust's `variants`");
    for variant in &device.variants {
        names.declare(type_name(&variant.name.text), &variant.name);
    }
}

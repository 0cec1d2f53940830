//! A field's row in a table, and its own section.

use serde::Serialize;

use super::outline::Group;
use super::writer::{Prose, Writer};
use super::{identifiers, text};
use crate::emit::prose;
use crate::model::{
    self, Bits, ByteString, Curve, Device, EnumId, FieldDecl, FieldDeclId, LayoutId, Pattern, Side,
    Slice, Wide,
};
use crate::tables::Extent;

/// An enum with more values than this is listed once, however many fields share it.
const SHORT_ENUM: usize = 16;

#[derive(Serialize)]
pub(super) struct Row {
    bits: String,
    link: String,
    access: &'static str,
    reset: String,
    values: String,
}

#[derive(Serialize)]
pub(super) struct Field {
    anchor: String,
    name: String,
    prose: Prose,
    facts: String,
    /// The code, the name and the meaning of each value.
    codes: Vec<[String; 3]>,
    /// The codes and the quantities through which a scale runs.
    points: Vec<[String; 2]>,
    identifiers: String,
}

impl Writer<'_> {
    /// A field in the table of a register that holds some or all of it.
    pub(super) fn row(&self, group: &Group<'_>, id: FieldDeclId) -> Row {
        let [written, read] = Side::BOTH.map(|side| {
            let mut cells: Vec<_> = group.cells(side).iter().filter(|c| c.field == id).collect();
            cells.sort_by_key(|cell| std::cmp::Reverse(cell.shift));
            let slices = cells.iter().map(|cell| {
                match self.outline.part(id, cell.shift, cell.bits().width()) {
                    part if part.is_empty() => cell.bits().to_string(),
                    part => format!("{} = `{part}`", cell.bits()),
                }
            });
            slices.collect::<Vec<_>>().join(", ")
        });
        let (access, bits) = match (written.is_empty(), read.is_empty()) {
            (_, true) => ("wo", written),
            (true, _) => ("ro", read),
            _ if written == read => ("rw", written),
            _ => ("rw", format!("write {written}; read {read}")),
        };
        self.row_with(id, bits, access, self.reset(group, id))
    }

    /// A field in the table of a command's input or output.
    pub(super) fn payload_row(&self, id: FieldDeclId, side: Side) -> Row {
        let bits = self.device[id]
            .local
            .iter()
            .flat_map(|local| local.bits(side));
        let bits: Vec<String> = bits.map(Bits::to_string).collect();
        self.row_with(id, bits.join(", "), "", String::new())
    }

    /// The byte strings in the table of a value, each with its highest bit. `group` is none for a command's.
    pub(super) fn string_rows(
        &self,
        layout: LayoutId,
        group: Option<&Group<'_>>,
    ) -> Vec<(u16, Row)> {
        let row = |(string, anchor): (&ByteString, &str)| {
            let resets = group.iter().flat_map(|group| &group.elements).map(|id| {
                let (register, bits) = (&self.device[*id], string.bits);
                let own = register.reset? >> bits.lsb;
                Some(wire_bytes(own, bits.count(), register.byte_order))
            });
            let mut resets = Vec::from_iter(resets);
            resets.dedup();
            let row = Row {
                bits: string.bits.to_string(),
                link: text::link(&string.name.text, anchor),
                access: string.access.keyword(),
                reset: match &resets[..] {
                    [Some(only)] => only.clone(),
                    [_, _, ..] => "varies".into(),
                    _ => "–".into(),
                },
                values: format!("{} bytes", string.bits.count() / 8),
            };
            (string.bits.msb, row)
        };
        self.outline.strings(layout).map(row).collect()
    }

    /// The sections of the byte strings of a layout.
    pub(super) fn strings(&mut self, id: LayoutId) -> Vec<Field> {
        let (outline, layout) = (self.outline, &self.device[id]);
        let section = |(string, anchor): (&ByteString, &str)| {
            let place = Extent::new(0, layout.width, layout.byte_order).range(string.bits);
            Field {
                anchor: anchor.to_owned(),
                name: text::markdown(&string.name.text),
                prose: self.prose(&string.notes, || text::link(&string.name.text, anchor)),
                facts: format!(
                    "A byte string: bytes {} to {} of the value, in their order on the wire.",
                    place.start,
                    place.end - 1
                ),
                codes: Vec::new(),
                points: Vec::new(),
                identifiers: identifiers::string(outline.device, layout, string),
            }
        };
        outline.strings(id).map(section).collect()
    }

    fn row_with(&self, id: FieldDeclId, bits: String, access: &'static str, reset: String) -> Row {
        Row {
            bits,
            link: text::link(&self.device[id].name.text, self.outline.anchor(id)),
            access,
            reset,
            values: self.summary(&self.device[id]),
        }
    }

    /// What a field holds after a reset, in all of a group's registers.
    fn reset(&self, group: &Group<'_>, id: FieldDeclId) -> String {
        let device = self.device;
        let fields = group.elements.iter().flat_map(|id| &device[*id].fields);
        let fields = fields.map(|id| &device[*id]).filter(|f| f.decl == id);
        let mut codes = fields.map(|field| reset_code(device, field));
        match codes.next().flatten() {
            first if codes.any(|code| code != first) => "varies".into(),
            Some(code) => self.value(&device[id], code),
            None => "–".into(),
        }
    }

    /// A code by its name, or else as a number.
    pub(super) fn value(&self, decl: &FieldDecl, code: u64) -> String {
        match decl.values.and_then(|id| self.device[id].value_of(code)) {
            Some(value) => text::code(&value.name.text),
            None if decl.signed || code < 10 => decl.number(code).to_string(),
            None => format!("{code} (`{}`)", prose::hex(code, decl.width)),
        }
    }

    /// What a field can hold, in a few words.
    fn summary(&self, decl: &FieldDecl) -> String {
        if let Some(code) = decl.fixed {
            return format!("always {}", self.value(decl, code));
        }
        let (low, high) = decl.one_run().unwrap_or(decl.bounds());
        let mut parts = vec![match decl.values.map(|id| &self.device[id].values) {
            Some(values) if values.len() > 4 => format!("{} named values", values.len()),
            Some(values) => {
                let names: Vec<_> = values.iter().map(|v| text::code(&v.name.text)).collect();
                names.join(", ")
            }
            None if decl.is_flag() && decl.one_run().is_none() => "flag".into(),
            None => format!("{low} to {high}"),
        }];
        if let Some(scale) = &decl.scale {
            let [(_, first), (_, last)] = scale.first_curve().ends();
            let (first, last) = (
                prose::quantity(first, ""),
                prose::quantity(last, &scale.unit),
            );
            let about = if scale.approximate { "about " } else { "" };
            parts.push(text::markdown(&format!("{about}{first} to {last}")));
        }
        parts.extend(
            decl.effect
                .map(|effect| match crate::model::spelling(effect) {
                    ("trigger", _) => "trigger".into(),
                    (_, action) => format!("write 1 to {action}"),
                }),
        );
        parts.extend(decl.clear_on_read.then(|| "cleared by reading".into()));
        parts.join("; ")
    }

    /// A field's own section.
    pub(super) fn field(&mut self, id: FieldDeclId) -> Field {
        let (decl, anchor) = (&self.device[id], self.outline.anchor(id));
        let prose = self.prose(&decl.notes, || text::link(&decl.name.text, anchor));
        let mut facts = self.places(decl);
        facts.extend(decl.signed.then(|| "Two's complement.".into()));
        let fixed = decl.fixed.map(|code| self.value(decl, code));
        facts.extend(fixed.map(|value| format!("Always written as {value}.")));
        let sentences = prose::behaviour(decl).into_iter();
        let sentences =
            sentences.chain(decl.scale.as_ref().map(|it| prose::scale(self.device, it)));
        facts.extend(sentences.map(|sentence| text::markdown(&sentence)));

        let mut codes = Vec::new();
        if let Some(values) = decl.values {
            let first = match self.device[values].values.len() > SHORT_ENUM {
                true => *self.listed.entry((values, decl.width)).or_insert(id),
                false => id,
            };
            if first == id {
                codes = self.codes(id, values);
            } else {
                let other = text::link(&self.device[first].name.text, self.outline.anchor(first));
                facts.push(format!("It has the codes of {other}."));
            }
        }
        let points = decl.scale.iter().flat_map(|scale| {
            let points = match scale.first_curve() {
                Curve::Points(points) if points.len() > 2 => &points[..],
                _ => &[],
            };
            points.iter().map(|(code, quantity)| {
                let quantity = text::markdown(&prose::quantity(*quantity, &scale.unit));
                [code.to_string(), quantity]
            })
        });
        Field {
            anchor: anchor.to_owned(),
            name: text::markdown(&decl.name.text),
            prose,
            facts: facts.join(" "),
            codes,
            points: points.collect(),
            identifiers: identifiers::field(self.outline, decl),
        }
    }

    /// Sentences on where a field's bits are, if its register's table does not tell it all.
    fn places(&self, decl: &FieldDecl) -> Vec<String> {
        let Some(field) = decl.elements.first().map(|id| &self.device[*id]) else {
            return Vec::new();
        };
        let list = |slices: &[Slice]| {
            let slice = |slice: &Slice| {
                let register = self.outline.register_link(slice.register);
                format!("{register} {}", prose::bits(&[slice.bits]))
            };
            slices.iter().map(slice).collect::<Vec<_>>().join(", then ")
        };
        let (write, read) = (&field.write, &field.read);
        let mut places = Vec::new();
        if !write.is_empty() && !read.is_empty() && write != read {
            places.push(format!("Written to {}.", list(write)));
            places.push(format!("Read from {}.", list(read)));
        } else if let Some(slices) = [write, read].into_iter().find(|slices| slices.len() > 1) {
            places.push(format!(
                "Split, from the highest bit down: {}.",
                list(slices)
            ));
        }
        if !field.mirrors.is_empty() {
            places.push(format!("Repeats {}.", list(&field.mirrors)));
        }
        if !places.is_empty() && decl.elements.len() > 1 {
            places.push("Likewise for the other elements.".into());
        }
        places
    }

    /// The rows of a field's table of codes, those without a name included.
    fn codes(&mut self, id: FieldDeclId, values: EnumId) -> Vec<[String; 3]> {
        let (device, anchor) = (self.device, self.outline.anchor(id));
        let (decl, named) = (&device[id], &device[values]);
        let mut rows = Vec::new();
        for value in &named.values {
            let name = text::code(&value.name.text);
            let owner = if named.shared {
                &named.name
            } else {
                &decl.name
            };
            let subject = || format!("{} = {name}", text::link(&owner.text, anchor));
            let meaning = self.prose(&value.notes, subject).inline();
            let patterns = value.codes.0.iter().map(|p| pattern(*p, decl.width));
            rows.push([patterns.collect::<Vec<_>>().join(", "), name, meaning]);
        }
        let single = |value| pattern(Pattern { value, free: 0 }, decl.width);
        let gaps = named.codes().gaps(decl.width).into_iter();
        let gaps: Vec<String> = gaps
            .map(|(low, high)| match low == high {
                true => single(low),
                false => format!("{} to {}", single(low), single(high)),
            })
            .collect();
        if !gaps.is_empty() {
            let written = decl.local.as_ref().is_some_and(|l| !l.write.is_empty())
                || decl.elements.iter().any(|id| !device[*id].write.is_empty());
            let (name, meaning) = match written {
                true => ("*forbidden*", "Must not be written."),
                false => ("*undefined*", "Reading it gives an error."),
            };
            rows.push([gaps.join(", "), name.into(), meaning.into()]);
        }
        rows
    }
}

/// The low `width` bits of a value as its bytes on the wire, in groups that let a line break.
pub(super) fn wire_bytes(value: Wide, width: u16, order: model::ByteOrder) -> String {
    let bytes = Extent::new(0, width, order).bytes(value);
    if bytes.iter().all(|byte| *byte == bytes[0]) {
        return format!("{} × `{:02X}`", bytes.len(), bytes[0]);
    }
    let group = |bytes: &[u8]| {
        bytes
            .iter()
            .map(|it| format!("{it:02X}"))
            .collect::<String>()
    };
    format!("`{}`", Vec::from_iter(bytes.chunks(4).map(group)).join(" "))
}

/// The reset value speaks of what is written, so it says nothing of a mirror, or of a read-only field
/// that shares its bits with a written one.
fn reset_code(device: &Device, field: &model::Field) -> Option<u64> {
    let shared = |slice: &Slice| device[slice.register].masks.written() & slice.bits.mask() != 0;
    let silent = !field.mirrors.is_empty() || field.read.iter().any(shared);
    let code = device.reset_code(field);
    code.filter(|_| !(field.write.is_empty() && silent))
}

/// `0b11x`; in hexadecimal for a wide field's single code.
fn pattern(pattern: Pattern, width: u8) -> String {
    if width > 8 && pattern.free == 0 {
        return format!("`{}`", prose::hex(pattern.value, width));
    }
    let digit = |bit: u8| match (pattern.free >> bit & 1, pattern.value >> bit & 1) {
        (1, _) => 'x',
        (_, 1) => '1',
        _ => '0',
    };
    let digits: String = (0..width).rev().map(digit).collect();
    format!("`0b{digits}`")
}

//! A field's row in a table, and its own section.

use serde::Serialize;

use super::outline::Group;
use super::writer::{Prose, Writer};
use super::{identifiers, text, views};
use crate::emit::prose;
use crate::model::{
    self, Bits, ByteString, Case, Curve, Device, EnumId, FieldDecl, FieldDeclId, LayoutId, Pattern,
    Scale, Side, Slice, Wide,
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
    /// For each curve of a scale, a heading, and the codes and the quantities through which it runs.
    curves: Vec<(String, Vec<[String; 2]>)>,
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
                curves: Vec::new(),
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
        let mut codes = fields.clone().map(|field| reset_code(device, field));
        let mut slices = fields.flat_map(|field| field.write.iter().chain(&field.read));
        match codes.next().flatten() {
            _ if slices.any(|it| device[it.register].reset_by.is_some()) => "varies".into(),
            first if codes.any(|code| code != first) => "varies".into(),
            Some(code) => self.value(&device[id], code),
            None => "–".into(),
        }
    }

    /// A code by its name, or else as a number.
    pub(super) fn value(&self, decl: &FieldDecl, code: u64) -> String {
        match decl.values.and_then(|id| self.device[id].value_of(code)) {
            Some(value) => text::code(&value.name.text),
            None if !decl.is_number(code) => format!("`{}`", prose::hex(code, decl.width)),
            None if decl.signed || (code < 10 && decl.number(code) == code.into()) => {
                decl.number(code).to_string()
            }
            None => format!("{} (`{}`)", decl.number(code), prose::hex(code, decl.width)),
        }
    }

    /// What a field can hold, in a few words.
    fn summary(&self, decl: &FieldDecl) -> String {
        if let Some(code) = decl.fixed {
            return format!("always {}", self.value(decl, code));
        }
        let values = decl.values.map(|id| &self.device[id]);
        let mut parts = vec![match values {
            Some(named) if named.values.len() > 4 => format!("{} named values", named.values.len()),
            Some(named) => {
                let rest = named.rest.iter().map(|rest| &rest.name);
                let names = named.values.iter().map(|value| &value.name).chain(rest);
                Vec::from_iter(names.map(|name| text::code(&name.text))).join(", ")
            }
            None if decl.is_flag() && decl.range.is_empty() => "flag".into(),
            None => prose::runs(&decl.runs()),
        }];
        parts.extend(decl.scale.iter().map(|scale| {
            let about = if scale.approximate { "about " } else { "" };
            match (scale.by, &scale.curves[..]) {
                (None, [only]) => {
                    let [(_, first), (_, last)] = only.value.ends();
                    let [first, last] = [(first, ""), (last, &scale.unit)]
                        .map(|(value, unit)| prose::quantity(value, unit));
                    text::markdown(&format!("{about}{first} to {last}"))
                }
                (by, _) => {
                    String::from_iter(by.map(|by| format!("scaled by {}", self.field_link(by))))
                }
            }
        }));
        parts.extend(decl.effect.map(|effect| match model::spelling(effect) {
            ("trigger", _) => "trigger".into(),
            (_, action) => format!("write {} to {action}", u8::from(decl.idle() == 0)),
        }));
        let condition = views::condition(self.device, self.when(decl));
        parts.extend(
            (!condition.is_empty()).then(|| format!("only {}", text::markdown(&condition))),
        );
        parts.extend(decl.clear_on_read.then(|| "cleared by reading".into()));
        parts.join("; ")
    }

    /// A field's own section.
    pub(super) fn field(&mut self, id: FieldDeclId) -> Field {
        let (decl, anchor) = (&self.device[id], self.outline.anchor(id));
        let prose = self.prose(&decl.notes, || text::link(&decl.name.text, anchor));
        let mut facts = self.places(decl);
        facts.extend((decl.signed && decl.encoding.is_none()).then(|| "Two's complement.".into()));
        let fixed = decl.fixed.map(|code| self.value(decl, code));
        facts.extend(fixed.map(|value| format!("Always written as {value}.")));
        let condition = prose::condition(self.device, self.when(decl));
        let sentences = condition.into_iter().chain(prose::behaviour(decl));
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
        let curves = decl.scale.as_ref().map(|scale| self.curves(scale));
        Field {
            anchor: anchor.to_owned(),
            name: text::markdown(&decl.name.text),
            prose,
            facts: facts.join(" "),
            codes,
            curves: curves.unwrap_or_default(),
            identifiers: identifiers::field(self.outline, decl),
        }
    }

    /// What must hold for a field to exist, if it is a view itself.
    fn when(&self, decl: &FieldDecl) -> &[model::Test] {
        let first = decl.elements.first().filter(|_| decl.is_view);
        first.map_or(&[], |id| &self.device[*id].when)
    }

    /// A table for each curve of a scale, unless it is one straight line.
    fn curves(&self, scale: &Scale) -> Vec<(String, Vec<[String; 2]>)> {
        let table = |case: &Case<Curve>| {
            let mut codes: Vec<i128> = match &case.value {
                Curve::Points(points) => points.iter().map(|(code, _)| *code).collect(),
                line => line.ends().map(|(code, _)| code).into(),
            };
            codes.extend(scale.gaps.iter().flat_map(|gap| [gap.0, gap.1]));
            codes.sort_unstable();
            codes.dedup();
            let converter = scale.converter(&case.value);
            let row = |code: i128| {
                let quantity = prose::quantity(converter.quantity(code)?, &scale.unit);
                Some([code.to_string(), text::markdown(&quantity)])
            };
            let rows: Vec<_> = codes.into_iter().filter_map(row).collect();
            let heading = match scale.by {
                Some(by) => format!(
                    "Where {} is {}",
                    self.field_link(by),
                    text::code(&case.name)
                ),
                None if rows.len() > 2 => "Quantity".to_owned(),
                None => return None,
            };
            Some((heading, rows))
        };
        scale.curves.iter().filter_map(table).collect()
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
        let owner = if named.shared {
            &named.name
        } else {
            &decl.name
        };
        let subject = |name| format!("{} = {}", text::link(&owner.text, anchor), text::code(name));
        let mut rows = Vec::new();
        for value in &named.values {
            let meaning = self
                .prose(&value.notes, || subject(&value.name.text))
                .inline();
            let name = Vec::from_iter(value.names().map(|it| text::code(&it.text))).join(", also ");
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
        if let Some(rest) = &named.rest {
            let meaning = self
                .prose(&rest.notes, || subject(&rest.name.text))
                .inline();
            let meaning = format!("Any other code; the value carries it. {meaning}");
            rows.push([
                gaps.join(", "),
                text::code(&rest.name.text),
                meaning.trim_end().into(),
            ]);
        } else if !gaps.is_empty() {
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
/// that shares its bits with a written one. Nor does it speak of a view that a reset does not select.
fn reset_code(device: &Device, field: &model::Field) -> Option<u64> {
    let shared = |slice: &Slice| device[slice.register].masks.written() & slice.bits.mask() != 0;
    let silent = !field.mirrors.is_empty() || field.read.iter().any(shared);
    let fails = |test: &model::Test| {
        let code = device.reset_code(&device[test.field]);
        code.is_some_and(|code| !test.codes.contains(code))
    };
    let absent = device[field.decl].is_view && field.when.iter().any(fails);
    let code = device.reset_code(field);
    code.filter(|_| !(absent || field.write.is_empty() && silent))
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

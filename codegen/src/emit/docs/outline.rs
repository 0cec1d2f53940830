//! What a page is made of: the order of its registers, their bits, and the anchors of links.

use std::collections::{HashMap, HashSet};

use super::text;
use crate::emit::prose;
use crate::model::{
    Access, Bits, ByteString, Device, FieldDeclId, LayoutId, Owner, Register, RegisterId, Side,
};
use crate::names;

/// How many colours tell split fields apart. The style sheet and the diagrams have as many.
const COLOURS: usize = 8;

/// The most rows that a register takes in a map or a diagram.
const MOST_STRIPS: usize = 16;

/// A slice of a field, in the register that holds it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Cell {
    pub field: FieldDeclId,
    pub msb: u16,
    pub lsb: u16,
    /// The place of its lowest bit in the field's code.
    pub shift: u8,
}

impl Cell {
    pub fn bits(self) -> Bits {
        let Self { msb, lsb, .. } = self;
        Bits { msb, lsb }
    }
}

/// Registers that are shown once: the elements of a declaration that have the same fields. That is
/// all of them, unless a field of the device reaches into some.
pub(super) struct Group<'a> {
    pub name: &'a str,
    pub anchor: String,
    pub first: &'a Register,
    pub elements: Vec<RegisterId>,
    /// The written and the read cells, each from the highest bit down.
    cells: [Vec<Cell>; 2],
    pub layout: LayoutId,
    pub strings: &'a [ByteString],
}

impl Group<'_> {
    pub fn cells(&self, side: Side) -> &[Cell] {
        &self.cells[usize::from(side == Side::Read)]
    }

    /// Whether it is read exactly as it is written.
    pub fn is_symmetric(&self) -> bool {
        let mut accesses = self
            .strings
            .iter()
            .map(|it| it.access)
            .chain([self.first.access]);
        accesses.all(|it| it == Access::ReadWrite) && self.cells[0] == self.cells[1]
    }

    /// Whether it has no fields, and so is one value.
    pub fn is_undivided(&self) -> bool {
        self.first.fields.is_empty() && self.strings.is_empty()
    }

    /// Its rows, from the highest bit down. Each is a byte, but a long register's bytes share a row
    /// for as long as nothing starts or ends in them.
    pub fn strips(&self) -> Vec<Strip> {
        let width = self.first.width;
        let cells = self.cells.iter().flatten().map(|cell| cell.bits());
        let parts = cells.chain(self.strings.iter().map(|it| it.bits));
        let edges: HashSet<u16> = parts
            .flat_map(|it| [it.lsb, it.msb + 1])
            .chain([width])
            .collect();
        let mut strips: Vec<Strip> = Vec::new();
        for lsb in (0..self.first.size()).rev().map(|byte| 8 * byte) {
            let undivided = width > 64 && !(lsb + 1..lsb + 16).any(|bit| edges.contains(&bit));
            match strips.last_mut() {
                Some(last) if undivided => last.bits.lsb = lsb,
                _ => strips.push(Strip {
                    bits: Bits {
                        msb: (lsb + 7).min(width - 1),
                        lsb,
                    },
                    rest: false,
                }),
            }
        }
        if strips.len() > MOST_STRIPS {
            strips.truncate(MOST_STRIPS);
            strips[MOST_STRIPS - 1].bits.lsb = 0;
            strips[MOST_STRIPS - 1].rest = true;
        }
        strips
    }
}

/// One row of a map or a diagram.
#[derive(Clone, Copy)]
pub(super) struct Strip {
    pub bits: Bits,
    /// Whether it stands for all that there is no room for.
    pub rest: bool,
}

/// Adjacent bits of one strip that belong to one field, or to none.
pub(super) struct Segment<'a> {
    /// How many of the eight columns it takes.
    pub width: u8,
    pub field: Option<FieldDeclId>,
    pub label: &'a str,
    /// `[8:1]`, where these are only some of the field's bits.
    pub part: String,
    /// Its style, in a map and in a diagram.
    pub class: String,
    pub anchor: &'a str,
}

pub(super) struct Outline<'a> {
    pub device: &'a Device,
    /// What the device's files are called.
    pub stem: String,
    pub c_names: names::c::Names,
    pub conversions: names::c::Conversions,
    pub groups: Vec<Group<'a>>,
    /// The index in `groups` of each register.
    group_of: Vec<usize>,
    field_anchors: Vec<String>,
    /// For each layout, those of its byte strings.
    string_anchors: Vec<Vec<String>>,
    /// For each field declaration that is in several pieces, its colour.
    colours: Vec<Option<usize>>,
}

impl<'a> Outline<'a> {
    pub fn new(device: &'a Device) -> Self {
        let mut taken = HashSet::new();
        let mut anchor = |kind: &str, name: &str| {
            let mut anchor = format!("{kind}.{}", names::snake(name));
            while !taken.insert(anchor.clone()) {
                anchor.push('_');
            }
            anchor
        };
        let mut groups = groups(device);
        let mut group_of = vec![0; device.registers.len()];
        let (mut colours, mut coloured) = (vec![None; device.field_decls.len()], 0);
        for (index, group) in groups.iter_mut().enumerate() {
            group.anchor = anchor("register", group.name);
            group.elements.iter().for_each(|id| group_of[id.0] = index);
            for cell in group.cells.iter().flatten() {
                let whole = cell.bits().width() == device[cell.field].width;
                if !(whole && cell.msb / 8 == cell.lsb / 8) && colours[cell.field.0].is_none() {
                    colours[cell.field.0] = Some(coloured % COLOURS);
                    coloured += 1;
                }
            }
        }
        let decls = device.field_decls.iter();
        let field_anchors = decls
            .map(|decl| match decl.owner {
                // A status may repeat the names of a register's fields.
                Owner::Layout(id) if device.status() == Some(id) && decl.elements.is_empty() => {
                    anchor("field", &format!("{}_{}", device[id].name, decl.name))
                }
                _ => anchor("field", names::rust::field_stem(decl)),
            })
            .collect();
        let string_anchors = device.layouts.iter().map(|layout| {
            let names = layout
                .strings
                .iter()
                .map(|it| format!("{}_{}", layout.name, it.name));
            names.map(|name| anchor("field", &name)).collect()
        });
        Self {
            device,
            stem: names::module(&device.name.text),
            c_names: names::c::Names::new(device),
            conversions: names::c::Conversions::new(device),
            groups,
            group_of,
            field_anchors,
            string_anchors: string_anchors.collect(),
            colours,
        }
    }

    pub fn group(&self, register: RegisterId) -> &Group<'a> {
        &self.groups[self.group_of[register.0]]
    }

    /// Whether a field's section stands under `group`: that holds its first element's highest bit.
    pub fn is_home(&self, group: &Group<'_>, field: FieldDeclId) -> bool {
        let first = self.device[field].elements.first();
        let first = first.map(|id| &self.device[*id]);
        let slice = first.and_then(|field| field.write.first().or(field.read.first()));
        slice.is_some_and(|slice| self.group(slice.register).anchor == group.anchor)
    }

    pub fn anchor(&self, field: FieldDeclId) -> &str {
        &self.field_anchors[field.0]
    }

    /// The byte strings of a layout, each with its anchor.
    pub fn strings(&self, layout: LayoutId) -> impl Iterator<Item = (&ByteString, &str)> {
        let anchors = self.string_anchors[layout.0].iter().map(String::as_str);
        self.device[layout].strings.iter().zip(anchors)
    }

    pub fn register_link(&self, register: RegisterId) -> String {
        text::link(&self.device[register].name, &self.group(register).anchor)
    }

    pub fn address(&self, address: impl Into<u64>) -> String {
        prose::hex(address.into(), self.device.address_bits)
    }

    pub fn colour(&self, field: FieldDeclId) -> Option<usize> {
        self.colours[field.0]
    }

    /// `[8:1]` for `width` bits of a field from its bit `shift` up; nothing for all its bits.
    pub fn part(&self, field: FieldDeclId, shift: u8, width: u8) -> String {
        let (msb, lsb) = (shift + width - 1, shift);
        match width == self.device[field].width {
            true => String::new(),
            false => format!(
                "[{}]",
                Bits {
                    msb: msb.into(),
                    lsb: lsb.into()
                }
            ),
        }
    }

    /// The `cells` of one side of a strip, from the highest bit down.
    pub fn segments<'s>(
        &'s self,
        group: &'s Group<'_>,
        side: Side,
        strip: Strip,
        cells: &[Cell],
    ) -> Vec<Segment<'s>> {
        let Bits { msb, lsb: bottom } = strip.bits;
        // The one segment of several bytes takes all columns.
        let segment = |bits: u16, class: &str, label| Segment {
            width: bits.min(8) as u8,
            field: None,
            label,
            part: String::new(),
            class: class.to_owned(),
            anchor: &group.anchor,
        };
        if strip.rest {
            return vec![segment(8, "fixed", "more fields: see the table")];
        }
        let mut strings = self
            .strings(group.layout)
            .filter(|(it, _)| it.access.has(side));
        if let Some((string, anchor)) =
            strings.find(|(it, _)| it.bits.lsb <= bottom && msb <= it.bits.msb)
        {
            return vec![Segment {
                anchor,
                ..segment(8, "plain", &string.name.text)
            }];
        }
        let unused = |bits| match group.is_undivided() {
            true => segment(bits, "plain", group.name),
            false => segment(bits, "unused", ""),
        };
        let absent = 7 - msb % 8;
        let mut segments = Vec::from_iter((absent > 0).then(|| segment(absent, "absent", "")));
        let mut above = msb + 1;
        for cell in cells {
            let (top, lsb) = (above.min(cell.msb + 1), cell.lsb.max(bottom));
            if lsb < top {
                let decl = &self.device[cell.field];
                let class = match self.colour(cell.field) {
                    _ if decl.fixed.is_some() => "fixed".into(),
                    Some(colour) => format!("split c{colour}"),
                    None => "plain".into(),
                };
                let shift = cell.shift + (lsb - cell.lsb) as u8;
                segments.extend((top < above).then(|| unused(above - top)));
                segments.push(Segment {
                    field: Some(cell.field),
                    part: self.part(cell.field, shift, (top - lsb) as u8),
                    anchor: self.anchor(cell.field),
                    ..segment(top - lsb, &class, &decl.name.text)
                });
                above = lsb;
            }
        }
        segments.extend((bottom < above).then(|| unused(above - bottom)));
        segments
    }
}

/// The groups by page and address, without their anchors. A reply comes after what is written.
fn groups(device: &Device) -> Vec<Group<'_>> {
    let mut groups: Vec<Group<'_>> = Vec::new();
    for decl in &device.register_decls {
        let (start, mut known) = (groups.len(), HashMap::new());
        for id in &decl.elements {
            let cells = Side::BOTH.map(|side| cells(device, *id, side));
            let index = *known.entry(cells).or_insert_with_key(|cells| {
                groups.push(Group {
                    name: &decl.name.text,
                    anchor: String::new(),
                    first: &device[*id],
                    elements: Vec::new(),
                    cells: cells.clone(),
                    layout: decl.layout,
                    strings: &device[decl.layout].strings,
                });
                groups.len() - 1
            });
            groups[index].elements.push(*id);
        }
        for group in groups[start..].iter_mut().filter(|g| g.elements.len() == 1) {
            group.name = &group.first.name;
        }
    }
    groups.sort_by_key(|Group { first, .. }| {
        let read_only = first.access == Access::ReadOnly;
        let in_reply = read_only && device.replies();
        (in_reply, first.page, first.address, read_only)
    });
    groups
}

fn cells(device: &Device, register: RegisterId, side: Side) -> Vec<Cell> {
    let mut cells = Vec::new();
    for field in device[register].fields.iter().map(|id| &device[*id]) {
        let slices = field.slices(side).iter();
        cells.extend(slices.filter(|s| s.register == register).map(|slice| Cell {
            field: field.decl,
            msb: slice.bits.msb,
            lsb: slice.bits.lsb,
            shift: slice.shift,
        }));
    }
    cells.sort_by_key(|cell| std::cmp::Reverse(cell.msb));
    cells
}

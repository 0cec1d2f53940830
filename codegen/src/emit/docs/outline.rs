//! What a page is made of: the order of its registers, their bits, and the anchors of links.

use crate::model::Narrow as _;
use std::collections::{HashMap, HashSet};

use super::text;
use crate::emit::prose;
use crate::model::{Access, Bits, Device, FieldDeclId, Register, RegisterId, Side};
use crate::names;

/// How many colours tell split fields apart. The style sheet and the diagrams have as many.
const COLOURS: usize = 8;

/// A slice of a field, in the register that holds it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Cell {
    pub field: FieldDeclId,
    pub msb: u8,
    pub lsb: u8,
    /// The place of its lowest bit in the field's code.
    pub shift: u8,
}

impl Cell {
    pub fn bits(self) -> Bits {
        let Self { msb, lsb, .. } = self;
        Bits {
            msb: msb.into(),
            lsb: lsb.into(),
        }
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
}

impl Group<'_> {
    pub fn cells(&self, side: Side) -> &[Cell] {
        &self.cells[usize::from(side == Side::Read)]
    }

    /// Whether it is read exactly as it is written.
    pub fn is_symmetric(&self) -> bool {
        self.first.access == Access::ReadWrite && self.cells[0] == self.cells[1]
    }
}

/// Adjacent bits of one byte that belong to one field, or to none.
pub(super) struct Segment {
    pub width: u8,
    pub field: Option<FieldDeclId>,
    /// `[8:1]`, where these are only some of the field's bits.
    pub part: String,
}

pub(super) struct Outline<'a> {
    pub device: &'a Device,
    /// What the device's files are called.
    pub stem: String,
    pub c_names: names::c::Names,
    pub groups: Vec<Group<'a>>,
    /// The index in `groups` of each register.
    group_of: Vec<usize>,
    field_anchors: Vec<String>,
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
        Self {
            device,
            stem: names::module(&device.name.text),
            c_names: names::c::Names::new(device),
            groups,
            group_of,
            field_anchors: decls
                .map(|decl| anchor("field", names::rust::field_stem(decl)))
                .collect(),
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

    pub fn register_link(&self, register: RegisterId) -> String {
        text::link(&self.device[register].name, &self.group(register).anchor)
    }

    pub fn address(&self, address: impl Into<u64>) -> String {
        prose::hex(address.into(), self.device.address_bits)
    }

    pub fn colour(&self, field: FieldDeclId) -> Option<usize> {
        self.colours[field.0]
    }

    /// The style of a segment, in a map and in a diagram. A register without fields is one value.
    pub fn class(&self, group: &Group<'_>, segment: &Segment) -> String {
        match segment.field.map(|id| (self.colour(id), &self.device[id])) {
            None if group.first.fields.is_empty() => "plain".into(),
            None => "unused".into(),
            Some((_, decl)) if decl.fixed.is_some() => "fixed".into(),
            Some((Some(colour), _)) => format!("split c{colour}"),
            Some((None, _)) => "plain".into(),
        }
    }

    /// The name in a segment.
    pub fn label(&self, group: &Group<'a>, segment: &Segment) -> &'a str {
        match segment.field {
            Some(id) => &self.device[id].name.text,
            None if group.first.fields.is_empty() => group.name,
            None => "",
        }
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

    /// The byte of a register that holds its bits `8 * byte` and up, from the highest bit down.
    pub fn segments(&self, cells: &[Cell], byte: u8) -> Vec<Segment> {
        let unused = |width| Segment {
            width,
            field: None,
            part: String::new(),
        };
        let (mut segments, mut above) = (Vec::new(), byte * 8 + 8);
        for cell in cells {
            let (top, lsb) = (above.min(cell.msb + 1), cell.lsb.max(byte * 8));
            if lsb < top {
                segments.extend((top < above).then(|| unused(above - top)));
                segments.push(Segment {
                    width: top - lsb,
                    field: Some(cell.field),
                    part: self.part(cell.field, cell.shift + (lsb - cell.lsb), top - lsb),
                });
                above = lsb;
            }
        }
        segments.extend((byte * 8 < above).then(|| unused(above - byte * 8)));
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
            msb: slice.bits.msb.narrow(),
            lsb: slice.bits.lsb.narrow(),
            shift: slice.shift,
        }));
    }
    cells.sort_by_key(|cell| std::cmp::Reverse(cell.msb));
    cells
}

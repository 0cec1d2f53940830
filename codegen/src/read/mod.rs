//! From the YAML tree to a device: keys, names and everything that can be judged in one place.
//! What takes a view of the whole chip is left to `check`.
//!
//! Reading goes on after a fault, so that one run shows them all. A faulty part is left out, or
//! marked so that no later step reports its consequences.

mod accept;
mod arrays;
mod blocks;
mod bus;
mod commands;
mod conditions;
mod enums;
mod extends;
mod fields;
mod frames;
mod keyed;
pub mod keys;
mod layouts;
mod lookalikes;
mod meaning;
pub mod number;
mod pending;
mod placement;
mod procedures;
mod registers;
mod rules;
mod scalar;
mod scale;
mod slices;
mod strings;
mod terms;
pub mod unit;
mod words;

use foldhash::{HashMap, HashMapExt, HashSet, HashSetExt};

pub(crate) use self::extends::with_bases;
use self::keyed::Keyed;
use self::keys::Level;
use crate::diagnostic::{Code, Report};
use crate::model::{Addressing, ByteOrder, Device, EnumId, FieldId, LayoutId, RegisterId};
use crate::source::Span;
use crate::yaml::Node;

/// The format version that this release reads.
pub const VERSION: u8 = 1;

/// A device that is read but not checked.
pub(crate) struct Draft {
    pub device: Device,
    /// The registers whose address, size or direction is not known for sure.
    pub unplaced: HashSet<RegisterId>,
    /// The sizes that the lists of register declarations, registers and fields have without the
    /// stand-ins at their ends, which let the fields of commands and unused layouts be checked.
    pub real: (usize, usize, usize),
    /// Where each page number was given.
    pub pages: Vec<(u8, Span)>,
    /// Where `page_select` was given.
    pub page_select: Option<Span>,
    /// The bits that a reset value gives as `x`, by where it was given.
    pub open_resets: HashMap<Span, u64>,
    /// Whether a fault leaves it open which frames there are, or who uses them.
    pub frames_lost: bool,
}

struct Reader<'a> {
    report: &'a mut Report,
    device: Device,
    unplaced: HashSet<RegisterId>,
    pages: Vec<(u8, Span)>,
    open_resets: HashMap<Span, u64>,
    byte_order: Option<ByteOrder>,
    /// The shared enums; `None` for a faulty one.
    enums: HashMap<String, Option<EnumId>>,
    /// The enums that had a fault, and so may lack values.
    faulty_enums: HashSet<EnumId>,
    /// The number of codes in all enums so far.
    codes: u128,
    /// The shared layouts.
    layouts: HashMap<String, LayoutId>,
    /// The layouts whose width is not known for sure.
    unsized_layouts: HashSet<LayoutId>,
    /// Each register by its name, and each array's elements by the array's.
    registers: HashMap<String, Vec<RegisterId>>,
    /// Each field by its qualified name, and by its bare one.
    fields: HashMap<String, Vec<FieldId>>,
    /// The bare names of faulty fields, which may be referred to without a further error.
    faulty_fields: HashSet<String>,
    /// Whether a fault hid a whole list of registers, layouts or enums, so that an unknown name
    /// may be one of them.
    sections_lost: bool,
    /// Likewise for a list of fields.
    fields_lost: bool,
    /// Likewise for the frames.
    frames_lost: bool,
    /// Whether a bus states frames, which then say how many bits an address has.
    framed: bool,
    /// The fields that name other fields, and so are finished after them all.
    unfinished: Vec<conditions::Unfinished>,
    /// The number of pairs that `write_before` has ordered so far.
    orderings: usize,
    /// Whether a size limit was passed. Parts are then missing, and references to them unchecked.
    overflowed: bool,
}

/// Reads the tree of a whole spec. Gives nothing if it is past a size limit.
pub(crate) fn device(root: &Node, report: &mut Report) -> Option<Draft> {
    let mut reader = Reader {
        report,
        device: Device::default(),
        unplaced: HashSet::new(),
        pages: Vec::new(),
        open_resets: HashMap::new(),
        byte_order: None,
        enums: HashMap::new(),
        faulty_enums: HashSet::new(),
        codes: 0,
        layouts: HashMap::new(),
        unsized_layouts: HashSet::new(),
        registers: HashMap::new(),
        fields: HashMap::new(),
        faulty_fields: HashSet::new(),
        sections_lost: false,
        fields_lost: false,
        frames_lost: false,
        framed: false,
        unfinished: Vec::new(),
        orderings: 0,
        overflowed: false,
    };
    let start = Span::new(0, 0..0);
    let top = reader.keyed_as(root, start, Level::Device);
    if let Some(node) = reader.required(top, "device")
        && let Some(text) = reader.text(node)
    {
        reader.device.name = reader.name(text, node.span);
    }
    let sections = ["enums", "layouts", "registers", "blocks"];
    reader.sections_lost = sections.iter().any(|key| top.loses(key));
    reader.fields_lost = reader.sections_lost || top.loses("fields");
    reader.device.notes = reader.notes(top);
    reader.device.flat = reader.flag(top, "flat");
    reader.address_space(top);
    reader.byte_order = reader.byte_order(top);

    reader.device.byte_order = reader.byte_order.unwrap_or_default();
    reader.buses(top);
    reader.shared_enums(top);
    let mut pending = pending::Pending::default();
    reader.shared_layouts(top, &mut pending);
    reader.status_layouts(top);
    reader.plain_registers(top, &mut pending);
    reader.blocks(top, &mut pending);
    reader.buffers(top);
    if reader.overflowed {
        return None;
    }
    let registers = std::mem::take(&mut pending.registers);
    let unused = reader.all_fields(top, pending);
    if reader.overflowed {
        return None;
    }
    let page_select = reader.page_select(top);
    for (map, when, scopes) in registers {
        reader.relations(map, &scopes);
        reader.register_conditions(map, when, &scopes);
    }
    reader.finish_fields();
    reader.inherit_conditions();
    reader.rules(top);
    reader.variants(top);

    let device = &reader.device;
    let real = (
        device.register_decls.len(),
        device.registers.len(),
        device.fields.len(),
    );
    for (layout, fields) in unused {
        reader.stand_in(layout, crate::model::Access::ReadWrite, fields);
    }
    reader.commands(top);
    reader.finish_fields();
    reader.drop_scales_by_stand_ins(real.2);
    reader.procedures(top, real.2);
    (!reader.overflowed).then(|| Draft {
        device: reader.device,
        unplaced: reader.unplaced,
        real,
        pages: reader.pages,
        open_resets: reader.open_resets,
        frames_lost: reader.frames_lost,
        page_select,
    })
}

impl Reader<'_> {
    /// A faulty key counts as its roomiest value, so that no register is blamed for it.
    fn address_space(&mut self, top: Keyed<'_>) {
        let given = |key: &str| top.get(key).is_some() || top.misspells(key);
        let bits = self.keyword(
            top,
            "address_bits",
            &[("8", 8), ("16", 16), ("24", 24), ("32", 32)],
        );
        self.device.address_bits = bits.unwrap_or(if given("address_bits") { 16 } else { 8 });
        self.device.addressing = self
            .keyword(top, "addressing", &keys::ADDRESSINGS)
            .or(given("addressing").then_some(Addressing::Registers))
            .unwrap_or_default();
    }

    /// Says whether `count` is within the limit `most`, and reports the first that is not.
    fn within(&mut self, count: usize, most: usize, what: &str, span: Span) -> bool {
        if count > most && !self.overflowed {
            self.overflowed = true;
            let message = format!("with this, the device has more than {most} {what}");
            self.report.add(Code::Limit, span, message);
        }
        count <= most
    }

    /// The highest address. Stated frames are checked by the bits that they carry.
    fn last_address(&self) -> u32 {
        crate::model::ones(if self.framed {
            32
        } else {
            self.device.address_bits
        }) as u32
    }
}

//! The sections on registers, and on the other things that have an address or an opcode.

use serde::Serialize;

use super::fields::{Field, Row, wire_bytes};
use super::outline::{Cell, Group};
use super::writer::{Prose, Writer};
use super::{diagram, identifiers, text};
use crate::emit::prose;
use crate::model::{
    self, Access, ByteOrder, FieldDeclId, LayoutKind, Payload, RegisterDeclId, RegisterId, Side,
    Wide,
};
use crate::names;

#[derive(Serialize)]
pub(super) struct Register {
    anchor: String,
    /// The address and the name.
    title: String,
    /// The name, for an HTML attribute.
    label: String,
    facts: Vec<String>,
    /// Sentences on what ties it to other registers.
    ties: String,
    prose: Prose,
    identifiers: String,
    diagram_height: usize,
    /// The name, the address and the reset value of each element of an array.
    elements: Vec<[String; 3]>,
    rows: Vec<Row>,
    /// The fields whose sections stand here.
    fields: Vec<Field>,
}

/// A block, or a layout that registers share.
#[derive(Serialize)]
pub(super) struct Family {
    kind: &'static str,
    name: String,
    members: Vec<String>,
    description: String,
}

#[derive(Serialize)]
pub(super) struct Command {
    anchor: String,
    title: String,
    facts: Vec<String>,
    prose: Prose,
    identifiers: String,
    payloads: Vec<Message>,
}

/// The input or the output of a command.
#[derive(Serialize)]
struct Message {
    title: &'static str,
    size: String,
    prose: Prose,
    rows: Vec<Row>,
    fields: Vec<Field>,
}

#[derive(Serialize)]
pub(super) struct Buffer {
    title: String,
    facts: Vec<String>,
    prose: Prose,
    identifiers: String,
}

impl Writer<'_> {
    pub(super) fn registers(&mut self) -> Vec<Register> {
        let groups = self.outline.groups.iter();
        groups.map(|group| self.register(group)).collect()
    }

    fn register(&mut self, group: &Group<'_>) -> Register {
        let (device, outline) = (self.device, self.outline);
        let decl = &device[group.first.decl];
        let element = |id: &RegisterId| {
            let register = &device[*id];
            let reset = register.reset.map(|reset| value(register, reset));
            [
                text::code(&register.name),
                outline.address(register.address),
                reset.unwrap_or("unknown".into()),
            ]
        };
        let prose = self.prose(&decl.notes, || text::link(group.name, &group.anchor));

        let mut cells: Vec<Cell> = Side::BOTH.map(|side| group.cells(side)).concat();
        cells.sort_by_key(|cell| std::cmp::Reverse(cell.msb));
        let (mut decls, mut rows): (Vec<FieldDeclId>, _) =
            (Vec::new(), self.string_rows(group.layout, Some(group)));
        for cell in cells {
            if !decls.contains(&cell.field) {
                decls.push(cell.field);
                rows.push((cell.msb, self.row(group, cell.field)));
            }
        }
        rows.sort_by_key(|(msb, _)| std::cmp::Reverse(*msb));
        decls.retain(|id| outline.is_home(group, *id));
        let mut fields: Vec<Field> = decls.into_iter().map(|id| self.field(id)).collect();
        let first_user = device[group.layout].users.first();
        if first_user.and_then(|id| device[*id].elements.first()) == group.elements.first() {
            fields.extend(self.strings(group.layout));
        }
        let address = outline.address(group.first.address);
        let mut ties = prose::ties(device, group.first);
        let differs = |id: &RegisterId| prose::ties(device, &device[*id]) != ties;
        if group.elements.iter().any(differs) {
            ties.insert(0, format!("For {}:", group.first.name));
            ties.push("Likewise for the other elements.".into());
        }
        Register {
            anchor: group.anchor.clone(),
            title: format!("{address} {}", text::markdown(group.name)),
            label: text::html(group.name),
            facts: self.facts(group),
            ties: text::markdown(&ties.join(" ")),
            prose,
            identifiers: identifiers::register(self.outline, group),
            diagram_height: diagram::height(outline, group),
            elements: match group.elements.len() {
                1 => Vec::new(),
                _ => group.elements.iter().map(element).collect(),
            },
            rows: rows.into_iter().map(|(_, row)| row).collect(),
            fields,
        }
    }

    fn facts(&self, group: &Group<'_>) -> Vec<String> {
        let (device, register) = (self.device, group.first);
        let mut facts = vec![prose::access(register.access).to_owned()];
        facts.extend(register.page.map(|page| format!("page {page}")));
        if device.replies() && register.access.has(Side::Read) {
            facts.push(format!("byte {} of the reply", register.address));
        }
        if group.elements.len() > 1 {
            facts.push(format!("{} registers", group.elements.len()));
        }
        if register.width != 8 {
            facts.push(size(register.width, register.byte_order));
        }
        let span = device.span(register.width);
        if span > 8 && group.elements.len() == 1 {
            let [first, last] = [0, span - 1].map(|at| self.outline.address(register.address + at));
            facts.push(format!("at {first} to {last}"));
        } else if span > 1 && group.elements.len() == 1 {
            // Each is spelled out, so that a search for any of them leads here.
            let addresses = (u64::from(register.address)..).map(|at| self.outline.address(at));
            let addresses: Vec<String> = addresses.take(register.size().into()).collect();
            facts.push(format!("at {}", addresses.join(", ")));
        }
        facts.extend(self.frame_fact(register.frame));
        match diagram::reset(self.outline, group) {
            _ if register.reset_by.is_some() => {
                let fields = register.reset_by.iter().map(|it| self.field_link(it.0));
                facts.extend(fields.map(|field| format!("reset value chosen by {field}")));
            }
            Some(reset) if register.width > 64 => {
                facts.push(format!("reset bytes {}", value(register, reset)))
            }
            Some(reset) => facts.push(format!("reset {}", value(register, reset))),
            None if register.reset.is_none() && register.access != Access::ReadOnly => {
                facts.push("reset value unknown".into());
            }
            None => {}
        }
        let mut later: Vec<String> = Vec::new();
        for other in register
            .write_before
            .iter()
            .map(|id| self.outline.group(*id))
        {
            later.push(text::link(other.name, &other.anchor));
        }
        later.dedup();
        if !later.is_empty() {
            facts.push(format!("written before {}", text::series(&later, "and")));
        }
        let link = |id: &RegisterId| self.outline.register_link(*id);
        let keys = Vec::from_iter(register.unlocked_by.iter().map(link));
        if !keys.is_empty() {
            facts.push(format!("unlocked by {}", text::series(&keys, "and")));
        }
        let selects_page = |id: &_| Some(*id) == device.page_select;
        let properties = [
            (register.write_last, "written last"),
            (register.volatile, "volatile"),
            (device.is_read_on_request(register), "read only on request"),
            (register.fields.iter().any(selects_page), "selects the page"),
        ];
        facts.extend(holding(properties));
        facts
    }

    pub(super) fn families(&mut self) -> Vec<Family> {
        let (device, outline) = (self.device, self.outline);
        let blocks = device.blocks.iter();
        let blocks = blocks.map(|block| ("Block", &block.name, &block.notes, &block.registers));
        let layouts = device.layouts.iter();
        let layouts = layouts
            .filter(|layout| layout.kind == LayoutKind::Shared && !layout.users.is_empty())
            .map(|layout| ("Layout", &layout.name, &layout.notes, &layout.users));
        let link = |id: &RegisterDeclId| {
            let group = outline.group(*device[*id].elements.first()?);
            Some(text::link(&device[*id].name.text, &group.anchor))
        };
        let mut families = Vec::new();
        for (kind, name, notes, members) in blocks.chain(layouts) {
            let prose = self.prose(notes, || text::link(&name.text, "section.families"));
            families.push(Family {
                kind,
                name: text::code(&name.text),
                members: members.iter().filter_map(link).collect(),
                description: prose.inline(),
            });
        }
        families
    }

    pub(super) fn commands(&mut self) -> Vec<Command> {
        let (device, mut commands) = (self.device, Vec::new());
        let opcode_bits = match device.commands.iter().any(|it| it.opcode > 0xFF) {
            _ if !device.is_framed() => device.opcode_bits(),
            true => 16,
            false => 8,
        };
        for command in &device.commands {
            let name = &command.name.text;
            let anchor = format!("command.{}", names::snake(name));
            let (subject, opcode) = (
                text::link(name, &anchor),
                prose::hex(command.opcode.into(), opcode_bits),
            );
            let mut facts = vec![format!("opcode `{opcode}`")];
            facts.extend(self.frame_fact(command.frame));
            facts.extend(
                command
                    .wait
                    .map(|wait| format!("wait {}", prose::time(wait))),
            );
            facts.extend(holding([(command.resets, "resets the chip")]));
            if device.spi.is_some() && command.output.is_some() && command.dummy_bytes > 0 {
                facts.push(format!("dummy bytes on SPI: {}", command.dummy_bytes));
            }
            let sides = [(command.input, Side::Write), (command.output, Side::Read)];
            commands.push(Command {
                anchor,
                title: format!("{opcode} {}", text::markdown(name)),
                facts,
                prose: self.prose(&command.notes, || subject.clone()),
                identifiers: identifiers::command(device, command),
                payloads: sides
                    .into_iter()
                    .filter_map(|(payload, side)| Some(self.message(payload?, side, &subject)))
                    .collect(),
            });
        }
        commands
    }

    fn message(&mut self, payload: Payload, side: Side, subject: &str) -> Message {
        let layout = &self.device[payload.layout];
        let decls = || layout.fields.iter().copied();
        let mut rows: Vec<Row> = decls().map(|id| self.payload_row(id, side)).collect();
        rows.extend(
            self.string_rows(payload.layout, None)
                .into_iter()
                .map(|(_, row)| row),
        );
        let prose = self.prose(&layout.notes, || subject.to_owned());
        let mut fields: Vec<Field> = decls().map(|id| self.field(id)).collect();
        fields.extend(self.strings(payload.layout));
        Message {
            title: if side == Side::Write {
                "Input"
            } else {
                "Output"
            },
            size: size(layout.width, payload.byte_order),
            prose,
            rows,
            fields,
        }
    }

    pub(super) fn buffers(&mut self) -> Vec<Buffer> {
        let (device, mut buffers) = (self.device, Vec::new());
        for buffer in &device.buffers {
            let (name, address) = (&buffer.name.text, self.outline.address(buffer.address));
            let mut facts = vec![prose::access(buffer.access).to_owned()];
            facts.extend(buffer.page.map(|page| format!("page {page}")));
            facts.extend(buffer.size.map(|size| format!("a memory of {size} bytes")));
            facts.extend(self.frame_fact(buffer.frame));
            facts.extend(holding([
                (buffer.burst, "several bytes carry the burst flag"),
                (buffer.overlaps, "shares its addresses with registers"),
            ]));
            buffers.push(Buffer {
                title: format!("{address} {}", text::markdown(name)),
                facts,
                prose: self.prose(&buffer.notes, || text::link(name, "section.buffers")),
                identifiers: identifiers::buffer(device, buffer),
            });
        }
        buffers
    }
}

/// The facts that hold.
fn holding<const N: usize>(facts: [(bool, &str); N]) -> impl Iterator<Item = String> {
    let facts = facts.into_iter().filter(|(holds, _)| *holds);
    facts.map(|(_, fact)| fact.to_owned())
}

/// A value of a register: a number, or a long one's bytes on the wire.
fn value(register: &model::Register, value: Wide) -> String {
    match register.width {
        ..=64 => format!("`{}`", value.hex(register.width)),
        width => wire_bytes(value, width, register.byte_order),
    }
}

fn size(width: u16, order: ByteOrder) -> String {
    let size = match width {
        1 => "1 bit".into(),
        65.. if width.is_multiple_of(8) => format!("{} bytes", width / 8),
        _ => format!("{width} bits"),
    };
    match order {
        _ if width <= 8 => size,
        ByteOrder::Big => format!("{size}, high byte first"),
        ByteOrder::Little => format!("{size}, low byte first"),
    }
}

//! The functions that go straight to the chip: for each register, split field, command and FIFO.

use crate::model::Narrow as _;
use regsmith_core::map::{Opcode, Protocol, flag};

use super::Header;
use super::accessors::Kind;
use super::checks::passes;
use super::driver::{Index, Slots};
use super::expr::{Storage, formula, hex, stored, working};
use super::item::{Body, Items, Linkage, RESULT, chooser, parameter, remark};
use super::values::{brief, described};
use crate::model::{
    Buffer, ByteOrder, Command, FieldDecl, FieldDeclId, RegisterDecl, RegisterId, Side,
};
use crate::names::{c as names, snake};
use crate::tables::Extent;

/// A value of `width` bits in the array `bytes`, from `offset` on.
fn on_wire(bytes: &str, offset: u16, width: u8, order: ByteOrder) -> Storage {
    let extent = Extent::new(offset, width.into(), order);
    Storage::in_bytes(extent.pieces((width - 1).into(), 0), |at| {
        format!("{bytes}[{at}u]")
    })
}

/// The slot that `element` chooses, if every register of `decl` has one.
fn slot_of(decl: &RegisterDecl, index: impl Fn(RegisterId) -> Index) -> Option<String> {
    let slots = decl.elements.iter().map(|id| index(*id).0);
    Some(formula(&slots.collect::<Option<Vec<_>>>()?, "element"))
}

impl Header<'_> {
    pub(super) fn transfers(&self, slots: &Slots) -> Items {
        let (model, mut items) = (self.model, Items::default());
        if self.has_read_bursts() && !model.replies() {
            let mut comment = remark("The registers, for read_many.");
            let slots = self
                .tables
                .map
                .reads
                .iter()
                .zip(&model.read_image.registers);
            for (index, (slot, id)) in slots.enumerate() {
                if !slot.is(flag::CLEARS) {
                    let name = self.names.constant(&model[*id].name, "Slot");
                    items.define(std::mem::take(&mut comment), &name, &format!("{index}u"));
                }
            }
        }
        for decl in &model.register_decls {
            self.register(&mut items, decl, slots);
        }
        for decl in model
            .field_decls
            .iter()
            .filter(|decl| model.is_read_alone(decl))
        {
            self.fetch(&mut items, decl, slots);
        }
        for (command, row) in model.commands.iter().zip(&self.tables.commands) {
            self.command(&mut items, command, row);
        }
        for buffer in &model.buffers {
            self.buffer(&mut items, buffer);
        }
        items
    }

    fn port(&self) -> String {
        [&self.names.lower, "_port_t *port"].concat()
    }

    fn register(&self, items: &mut Items, decl: &RegisterDecl, slots: &Slots) {
        let model = self.model;
        let registers = || decl.elements.iter().map(|id| &model[*id]);
        let Some(first) = registers().next() else {
            return;
        };
        let (layout, stem, count) = (
            &model[decl.layout],
            snake(&decl.name.text),
            decl.elements.len(),
        );
        let (width, size, port) = (first.width, first.size(), self.port());
        let (integer, (element, chosen)) = (stored(width.narrow()), chooser(count));
        let storage = on_wire("bytes", 0, width.narrow(), first.byte_order);
        // The later bytes of a reply cannot be read without the earlier ones.
        let alone = !model.replies() || registers().all(|register| register.address == 0);
        let read = slot_of(decl, |id| slots.read(id)).filter(|_| alone);
        let reading = |slot: &str| {
            let (mut body, read) = (Body::default(), self.private("read_slots"));
            body.guard(count);
            body.line(format!("uint8_t bytes[{size}] = {{0}};"));
            body.line(format!(
                "{RESULT} result = {read}(port, {slot}, {slot}, bytes);"
            ));
            body.pass_failure();
            body
        };

        if let Some(slot) = &read {
            let (output, target) = match layout.two_sided {
                true => (
                    self.names.type_name(&names::holder(layout, Side::Read)),
                    "value->bits",
                ),
                false => (integer.to_owned(), "*value"),
            };
            let mut body = reading(slot);
            body.line(format!("{target} = ({integer}){};", storage.load()));
            body.line("return REGSMITH_OK;");
            let name = self.names.function("read", &stem);
            let head = format!("{RESULT} {name}({port}{element}, {output} *value)");
            let comment = remark(&format!("Reads {stem}, in one transaction."));
            items.function(comment, Linkage::Inline, &head, body);
        }

        let Some(slot) = slot_of(decl, |id| slots.write(id)) else {
            return;
        };
        let (kind, write) = (
            Kind::register(width.narrow()),
            self.names.function("write", &stem),
        );
        let mut body = Body::default();
        body.line(format!("uint8_t bytes[{size}];"));
        body.guard(count);
        kind.take(&mut body, &storage);
        body.line(format!(
            "return {}(port, {slot}, bytes);",
            self.private("write_slot")
        ));
        let head = kind.setter_head(&write, &port, count);
        items.function(
            remark(&format!("Writes {stem}.")),
            Linkage::Inline,
            &head,
            body,
        );

        if let Some(read) = read.filter(|_| registers().all(|register| register.masks.moved == 0)) {
            let (mut body, working) = (reading(&read), working(width.narrow()));
            body.line(format!(
                "{}(port, {slot}, bytes);",
                self.private("make_writable")
            ));
            body.line(format!(
                "{working} kept = {} & ~({working})mask;",
                storage.load()
            ));
            let value = format!("({integer})(kept | (({working})bits & mask))");
            body.line(format!("return {write}(port{chosen}, {value});"));
            let name = self.names.function("modify", &stem);
            let [mask, bits] = ["mask", "bits"].map(|name| parameter(integer, name));
            let head = format!("{RESULT} {name}({port}{element}, {mask}, {bits})");
            let comment = remark(&format!(
                "Reads {stem}, and writes it with `bits` under `mask`."
            ));
            items.function(comment, Linkage::Inline, &head, body);
        }
    }

    fn fetch(&self, items: &mut Items, decl: &FieldDecl, slots: &Slots) {
        let (model, count) = (self.model, decl.elements.len());
        let Some(first) = decl.elements.first().map(|id| &model[*id]) else {
            return;
        };
        let (kind, mut body) = (Kind::field(self, decl), Body::default());
        body.guard(count);
        body.line(format!("uint8_t bytes[{}] = {{0}};", model.read_image.size));
        body.line(format!(
            "uint8_t wanted[{}] = {{0}};",
            self.tables.map.reads.len().div_ceil(8)
        ));
        for part in 0..first.read.len() {
            let registers = decl
                .elements
                .iter()
                .map(|id| model[*id].read[part].register);
            let indices: Vec<usize> = registers.filter_map(|id| slots.read(id).0).collect();
            let slot = formula(&indices, "element");
            body.line(format!("regsmith_P_mark(wanted, {slot}, true);"));
        }
        let read = self.private("read_wanted");
        body.line(format!("{RESULT} result = {read}(port, wanted, bytes);"));
        body.pass_failure();
        kind.give(
            &mut body,
            &self.field_storage(&decl.elements, Side::Read, "bytes"),
            true,
        );
        let name = self.names.function("fetch", &names::stem(decl));
        let head = kind.getter_head(&name, &self.port(), count, true);
        let comment = brief(
            "Reads",
            decl,
            "in one transaction wherever the chip allows that",
        );
        items.function(comment, Linkage::Inline, &head, body);
    }

    fn command(&self, items: &mut Items, command: &Command, row: &Opcode<'_>) {
        let (model, mut body, mut parameters) = (self.model, Body::default(), self.port());
        let (head, answer) = (self.tables.map.address_bytes, row.output.size as u8);
        let length = |bus: &Protocol| u16::from(head) + row.input.size + u16::from(bus.filler(row));
        let padded = self.tables.buses.iter().map(length).max().unwrap_or(0);
        body.line(format!("uint8_t frame[{padded}] = {{0}};"));
        let opcode = command
            .opcode
            .to_be_bytes()
            .into_iter()
            .skip((2 - head).into());
        for (at, byte) in opcode.enumerate() {
            body.line(format!("frame[{at}u] = {};", hex(byte.into(), 8)));
        }
        if let Some(input) = command.input {
            let layout = &model[input.layout];
            let ((mask, fixed), integer) = (layout.fixed, stored(layout.width.narrow()));
            let [kept, fixed] = [crate::model::Wide::ones(layout.width) & !mask, fixed]
                .map(|it| hex(it.narrow(), layout.width.narrow()));
            let is_open = |id: &FieldDeclId| model[*id].fixed.is_none();
            if layout.fields.is_empty() || layout.fields.iter().any(is_open) {
                parameters += &format!(", {}", parameter(integer, "value"));
                body.refuse(
                    Kind::register(layout.width.narrow()).forbids("value"),
                    "CODE",
                );
                body.line(format!(
                    "{integer} bits = ({integer})((value & {kept}) | {fixed});"
                ));
            } else {
                body.line(format!("{} = {fixed};", parameter(integer, "bits")));
            }
            let from = working(layout.width.narrow());
            let storage = on_wire(
                "frame",
                head.into(),
                layout.width.narrow(),
                input.byte_order,
            );
            storage.store(&mut body, &format!("({from})bits"), from, true);
        }
        for test in row.limits {
            let passes = passes(test, |at| format!("frame[{}u]", at + u16::from(head)));
            body.refuse(passes.map(|passes| format!("!{passes}")), "CODE");
        }
        if command.resets {
            body.line(format!("{}(port);", self.private("forget_all")));
        }
        let length = self.by_bus(|bus| format!("{}u", length(bus)));
        let call = format!("{}(port, frame, {length}", self.private("transfer"));
        if let Some(output) = command.output {
            let integer = stored(8 * answer);
            parameters += &format!(", {integer} *output");
            body.line(format!("uint8_t answer[{answer}] = {{0}};"));
            body.line(format!("{RESULT} result = {call}, answer, {answer}u);"));
            body.pass_failure();
            let bits = on_wire("answer", 0, 8 * answer, output.byte_order).load();
            body.line(format!("*output = ({integer}){bits};"));
            body.line("return REGSMITH_OK;");
        } else {
            body.line(format!("return {call}, NULL, 0u);"));
        }
        let stem = snake(&command.name.text);
        let facts = match command.resets {
            true => format!("Sends {stem}, which resets the chip: every register is then pending."),
            false => format!("Sends {stem}."),
        };
        let head = format!(
            "{RESULT} {}({parameters})",
            self.names.function("send", &stem)
        );
        items.function(
            described(&command.notes, &facts),
            Linkage::Inline,
            &head,
            body,
        );
    }

    fn buffer(&self, items: &mut Items, buffer: &Buffer) {
        let (model, stem) = (self.model, snake(&buffer.name.text));
        let mut target = hex(buffer.address.into(), model.address_bits);
        if model.page_select.is_some() {
            target += &format!(", {}u", buffer.page.map_or(0, |page| u16::from(page) + 1));
        }
        let ways = [
            (Side::Write, "write", "const uint8_t", "Writes bytes to"),
            (Side::Read, "read", "uint8_t", "Reads bytes from"),
        ];
        for (_, verb, bytes, does) in ways.into_iter().filter(|way| buffer.access.has(way.0)) {
            let (mut body, core) = (Body::default(), self.private(&format!("{verb}_fifo")));
            body.line(format!(
                "return {core}(port, {target}, {}, bytes, size);",
                buffer.burst
            ));
            let (name, port) = (self.names.function(verb, &stem), self.port());
            let head = format!("{RESULT} {name}({port}, {bytes} *bytes, size_t size)");
            let comment = remark(&format!("{does} the FIFO {stem}."));
            items.function(comment, Linkage::Inline, &head, body);
        }
    }
}

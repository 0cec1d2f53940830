//! The functions that go straight to the chip: for each register, split field, command and FIFO.

use regsmith_core::map::{Opcode, Protocol, Stream, flag};

use super::Header;
use super::accessors::Kind;
use super::checks::passes;
use super::driver::{Index, Slots};
use super::expr::{Storage, formula, hex, short, stored, working};
use super::item::{Body, Head, Items, Linkage, RESULT, chooser, parameter, remark};
use super::long::{self, each};
use super::values::{brief, described};
use crate::model::{
    Buffer, ByteOrder, Command, FieldDecl, FieldDeclId, Layout, RegisterDecl, RegisterId, Side,
    Wide,
};
use crate::names::{c as names, snake};
use crate::tables::Extent;

/// A value of `width` bits in the array `bytes`, from `offset` on.
fn on_wire(bytes: &str, offset: u16, width: u16, order: ByteOrder) -> Storage {
    let extent = Extent::new(offset, width, order);
    Storage::in_bytes(extent.pieces(width - 1, 0), |at| format!("{bytes}[{at}u]"))
}

/// The slot that `element` chooses, if every register of `decl` has one.
fn slot_of(decl: &RegisterDecl, index: impl Fn(RegisterId) -> Index) -> Option<String> {
    let slots = decl.elements.iter().map(|id| index(*id).0);
    Some(formula(&slots.collect::<Option<Vec<_>>>()?, "element"))
}

impl Header<'_> {
    pub(super) fn transfers(&self, slots: &Slots) -> Items {
        let (model, mut items) = (self.model, self.items());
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
        for (buffer, row) in model.buffers.iter().zip(&self.tables.buffers) {
            self.buffer(&mut items, buffer, row);
        }
        if let Some(layout) = model.status() {
            self.status(&mut items, &model[layout]);
        }
        items
    }

    fn port(&self) -> String {
        [&self.names.lower, "_port_t *port"].concat()
    }

    /// Stores `bits` that were read in `value`, and gives its type. `layout` is not long.
    fn giving(&self, body: &mut Body, layout: &Layout, bits: &str) -> String {
        let integer = stored(short(layout.width));
        let (output, target) = match layout.two_sided {
            true => (
                self.names.type_name(&names::holder(layout, Side::Read)),
                "value->bits",
            ),
            false => (integer.to_owned(), "*value"),
        };
        body.line(format!("{target} = ({integer}){bits};"));
        output
    }

    fn status(&self, items: &mut Items, layout: &Layout) {
        let mut body = Body::default();
        let output = self.giving(&mut body, layout, "port->status");
        body.line("return port->has_status;");
        let parameters = format!("const {}, {output} *value", self.port());
        let head = Head::new("bool", self.names.function("last", "status"), parameters);
        let comment =
            remark("Gives the status that the chip sent last, and whether it has sent any.");
        items.function(comment, Linkage::Inline, &head, body);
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
        let (is_long, (element, chosen)) = (layout.is_long(), chooser(count));
        let storage = on_wire("bytes", 0, width, first.byte_order);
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
            let mut body = reading(slot);
            let output = if is_long {
                each(&mut body, size.into(), "value->bytes[i] = bytes[i];");
                self.long_type(layout, Side::Read)
            } else {
                self.giving(&mut body, layout, &storage.load())
            };
            body.line("return REGSMITH_OK;");
            let name = self.names.function("read", &stem);
            let head = Head::new(RESULT, name, format!("{port}{element}, {output} *value"));
            let comment = remark(&format!("Reads {stem}, in one transaction."));
            items.function(comment, Linkage::Inline, &head, body);
        }

        let Some(slot) = slot_of(decl, |id| slots.write(id)) else {
            return;
        };
        let (mut body, write) = (Body::default(), self.names.function("write", &stem));
        let zeros = if width % 8 == 0 { "" } else { " = {0}" };
        body.line(format!("uint8_t bytes[{size}]{zeros};"));
        body.guard(count);
        if is_long {
            long::refuse_excess(&mut body, layout);
            each(&mut body, size.into(), "bytes[i] = value->bytes[i];");
        } else {
            Kind::register(layout).take(&mut body, &storage);
        }
        body.line(format!(
            "return {}(port, {slot}, bytes);",
            self.private("write_slot")
        ));
        let head = self.whole_setter_head(&write, &port, decl);
        items.function(
            remark(&format!("Writes {stem}.")),
            Linkage::Inline,
            &head,
            body,
        );

        if let Some(read) = read.filter(|_| registers().all(|register| register.masks.moved == 0)) {
            let mut body = reading(&read);
            body.line(format!(
                "{}(port, {slot}, bytes);",
                self.private("make_writable")
            ));
            let [mask, bits] = if is_long {
                let value = self.long_type(layout, Side::Write);
                body.line(format!("{value} value;"));
                each(
                    &mut body,
                    size.into(),
                    "value.bytes[i] = (uint8_t)((bytes[i] & ~mask->bytes[i]) | (bits->bytes[i] & mask->bytes[i]));",
                );
                body.line(format!("return {write}(port{chosen}, &value);"));
                ["mask", "bits"].map(|name| format!("const {value} *{name}"))
            } else {
                let (integer, working) = (stored(short(width)), working(short(width)));
                body.line(format!(
                    "{working} kept = {} & ~({working})mask;",
                    storage.load()
                ));
                let value = format!("({integer})(kept | (({working})bits & mask))");
                body.line(format!("return {write}(port{chosen}, {value});"));
                ["mask", "bits"].map(|name| parameter(integer, name))
            };
            let name = self.names.function("modify", &stem);
            let head = Head::new(RESULT, name, format!("{port}{element}, {mask}, {bits}"));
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

    /// Whether the caller has any say in a command's input.
    pub(super) fn is_open(&self, layout: &Layout) -> bool {
        let is_open = |id: &FieldDeclId| self.model[*id].fixed.is_none();
        layout.fields.is_empty() || !layout.strings.is_empty() || layout.fields.iter().any(is_open)
    }

    /// Puts a command's input into `frame`, behind `head` bytes, and gives its parameter if it has one.
    fn input(
        &self,
        body: &mut Body,
        layout: &Layout,
        head: u8,
        order: ByteOrder,
    ) -> Option<String> {
        let (mask, fixed) = layout.fixed;
        let open = self.is_open(layout);
        if layout.is_long() {
            if open {
                long::refuse_excess(body, layout);
                each(
                    body,
                    long::size(layout),
                    &format!("frame[{head}u + i] = value->bytes[i];"),
                );
            }
            for patch in long::extent(layout, head.into()).patches(mask, fixed) {
                let [kept, value] = [!patch.mask, patch.value].map(|it| hex(it.into(), 8));
                let byte = format!("frame[{}u]", patch.offset);
                body.line(format!("{byte} = (uint8_t)(({byte} & {kept}) | {value});"));
            }
            return open.then(|| format!("const {} *value", self.long_type(layout, Side::Write)));
        }
        let width = short(layout.width);
        let (integer, from) = (stored(width), working(width));
        let [kept, fixed] =
            [Wide::ones(layout.width) & !mask, fixed].map(|it| hex(it.low(), width));
        if open {
            body.refuse(Kind::register(layout).forbids("value"), "CODE");
            body.line(format!(
                "{integer} bits = ({integer})((value & {kept}) | {fixed});"
            ));
        } else {
            body.line(format!("{} = {fixed};", parameter(integer, "bits")));
        }
        on_wire("frame", head.into(), layout.width, order).store(
            body,
            &format!("({from})bits"),
            from,
            true,
        );
        open.then(|| parameter(integer, "value"))
    }

    fn command(&self, items: &mut Items, command: &Command, row: &Opcode<'_>) {
        let (model, mut body, mut parameters) = (self.model, Body::default(), self.port());
        let (head, input, answer) = (self.head(), row.input.size, row.output.size);
        let length = |bus: &Protocol| u16::from(head) + input + u16::from(bus.filler(row));
        let padded = self
            .tables
            .buses
            .iter()
            .map(length)
            .fold(input.max(1), u16::max);
        body.line(format!("uint8_t frame[{padded}] = {{0}};"));
        let opcode = command
            .opcode
            .to_be_bytes()
            .into_iter()
            .skip((2 - head).into());
        for (at, byte) in opcode.enumerate() {
            body.line(format!("frame[{at}u] = {};", hex(byte.into(), 8)));
        }
        let taken = command
            .input
            .and_then(|it| self.input(&mut body, &model[it.layout], head, it.byte_order));
        parameters.extend(taken.map(|it| format!(", {it}")));
        for test in row.limits {
            let passes = passes(test, |at| format!("frame[{}u]", at + u16::from(head)));
            body.refuse(passes.map(|passes| format!("!{passes}")), "CODE");
        }
        if command.resets {
            body.line(format!("{}(port);", self.private("forget_all")));
            if !self.tables.map.quirks().reloads.is_empty() {
                body.line("port->was_reset = true;");
                body.line("port->spared = REGSMITH_P_NONE;");
            }
        }
        let (opcode, wait) = (hex(command.opcode.into(), 8), row.wait);
        let into = format!("{}, {answer}u", if answer == 0 { "NULL" } else { "answer" });
        let on_bus = match self.is_plain() {
            true => {
                let length = self.by_bus(|bus| format!("{}u", length(bus)));
                format!(
                    "{}(port, frame, {length}, {into})",
                    self.private("transfer")
                )
            }
            false => {
                let (run, frame) = (self.private("framed"), 2 * usize::from(row.frame));
                format!("{run}(port, {frame}u, {opcode}, false, frame, {input}u, {into})")
            }
        };
        let own = self.private("own_command");
        let own = format!("{own}(port, {opcode}, {wait}u, frame + {head}, {input}u, {into})");
        let call = self.either(&own, &on_bus);
        if let Some(output) = command.output {
            let layout = &model[output.layout];
            body.line(format!("uint8_t answer[{answer}] = {{0}};"));
            body.line(format!("{RESULT} result = {call};"));
            body.pass_failure();
            if layout.is_long() {
                parameters += &format!(", {} *output", self.long_type(layout, Side::Write));
                each(&mut body, answer.into(), "output->bytes[i] = answer[i];");
            } else {
                let integer = stored(short(layout.width));
                parameters += &format!(", {integer} *output");
                let bits = on_wire("answer", 0, layout.width, output.byte_order).load();
                body.line(format!("*output = ({integer}){bits};"));
            }
            body.line("return REGSMITH_OK;");
        } else {
            body.line(format!("return {call};"));
        }
        let stem = snake(&command.name.text);
        let facts = match command.resets {
            true => format!("Sends {stem}, which resets the chip: every register is then pending."),
            false => format!("Sends {stem}."),
        };
        let head = Head::new(RESULT, self.names.function("send", &stem), parameters);
        items.function(
            described(&command.notes, &facts),
            Linkage::Inline,
            &head,
            body,
        );
    }

    fn buffer(&self, items: &mut Items, buffer: &Buffer, row: &Stream) {
        let (model, stem) = (self.model, snake(&buffer.name.text));
        let mut target = hex(buffer.address.into(), model.address_bits);
        if buffer.size.is_some() {
            target += &format!(" + ({})offset", self.address_type());
        }
        if model.page_select.is_some() {
            target += &format!(", {}u", buffer.page.map_or(0, |page| u16::from(page) + 1));
        }
        if model.is_framed() {
            target += &format!(", {}u", row.frame);
        }
        target += &format!(", {}", buffer.burst);
        if model.buffers.iter().any(|it| it.size.is_some()) {
            target += &format!(", {}", buffer.size.is_some());
        }
        let (kind, offset) = match buffer.size {
            Some(_) => ("memory", ", uint32_t offset"),
            None => ("FIFO", ""),
        };
        let ways = [
            (Side::Write, "write", "const uint8_t", "Writes bytes to"),
            (Side::Read, "read", "uint8_t", "Reads bytes from"),
        ];
        for (_, verb, bytes, does) in ways.into_iter().filter(|way| buffer.access.has(way.0)) {
            let (mut body, core) = (Body::default(), self.private(&format!("{verb}_fifo")));
            let past = |end| format!("offset > {end}u || size > {end}u - offset");
            body.refuse(buffer.size.map(past), "ARGUMENT");
            body.line(format!("return {core}(port, {target}, bytes, size);"));
            let (name, port) = (self.names.function(verb, &stem), self.port());
            let head = Head::new(
                RESULT,
                name,
                format!("{port}{offset}, {bytes} *bytes, size_t size"),
            );
            let comment = remark(&format!("{does} the {kind} {stem}."));
            items.function(comment, Linkage::Inline, &head, body);
        }
    }
}

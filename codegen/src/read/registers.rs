//! `registers` and `layouts`, with arrays expanded.

use super::blocks::Block;
use super::scalar::Keyed;
use super::slices::Scope;
use super::{Reader, keys, number};
use crate::diagnostic::Code;
use crate::limits;
use crate::model::{
    Access, ByteOrder, Layout, LayoutId, LayoutKind, Masks, Name, Notes, Owner, Register,
    RegisterDecl, RegisterDeclId, RegisterId, Repeat, Side, ones,
};
use crate::source::Span;
use crate::yaml::{Entry, Node, Value};

/// What must wait until every register has its name.
#[derive(Default)]
pub(super) struct Pending<'n> {
    /// For each layout, its `fields` and the registers that have them.
    pub layouts: Vec<(Option<&'n Node>, Vec<Scope>)>,
    /// For each block, its name, its `fields` and its elements.
    pub blocks: Vec<(String, Option<&'n Node>, Vec<Scope>)>,
    /// Each `write_before`, with the registers that it is said of.
    pub orders: Vec<(&'n Node, Vec<Scope>)>,
}

impl Reader<'_> {
    pub(super) fn shared_layouts<'n>(&mut self, top: Keyed<'n>, pending: &mut Pending<'n>) {
        for entry in self.named(top.get("layouts")) {
            let map = self.keyed(entry, "a layout", keys::LAYOUT);
            let (name, notes) = (self.declared(entry), self.notes(map));
            let width = self.width(map);
            let id = self.add_layout(name, notes, LayoutKind::Shared, width);
            self.fields_lost |= map.loses("fields");
            self.layouts.insert(entry.key.to_string(), id);
            pending.layouts.push((map.get("fields"), Vec::new()));
        }
    }

    /// A faulty `width` counts as the widest, so that no field is blamed for it.
    pub(super) fn add_layout(
        &mut self,
        name: Name,
        notes: Notes,
        kind: LayoutKind,
        width: Option<u8>,
    ) -> LayoutId {
        let id = LayoutId(self.device.layouts.len());
        self.unsized_layouts.extend(width.is_none().then_some(id));
        self.device.layouts.push(Layout {
            name,
            notes,
            kind,
            width: width.unwrap_or(64),
            fields: Vec::new(),
            users: Vec::new(),
            fixed: (0, 0),
            two_sided: false,
        });
        id
    }

    pub(super) fn width(&mut self, map: Keyed<'_>) -> Option<u8> {
        let Some(node) = map.get("width") else {
            return (!map.misspells("width")).then_some(8);
        };
        let width = self.integer(node)?;
        if !(8..=64).contains(&width) || width % 8 != 0 {
            self.report
                .add(
                    Code::BadNumber,
                    node.span,
                    format!("a register cannot have {width} bits"),
                )
                .help("`width` counts bits: 8, 16, 24, 32, 40, 48, 56 or 64");
            return None;
        }
        Some(width as u8)
    }

    /// The byte order of a value of `width` bits: its own, or else the device's.
    pub(super) fn order_of(&mut self, map: Keyed<'_>, width: u8) -> ByteOrder {
        let order = self.byte_order(map).or(self.byte_order);
        if order.is_none() && width > 8 {
            let span = map.get("width").map_or(map.span, |node| node.span);
            self.report
                .add(
                    Code::MissingKey,
                    span,
                    "a value wider than a byte needs a `byte_order`",
                )
                .help("write `byte_order: big` or `little`, here or once for the device");
        }
        order.filter(|_| width > 8).unwrap_or_default()
    }

    pub(super) fn page(&mut self, map: Keyed<'_>) -> Option<u8> {
        let node = map.get("page")?;
        let page = self.bounded(node, 0..=u8::MAX)?;
        self.pages.push((page, node.span));
        Some(page)
    }

    pub(super) fn plain_registers<'n>(&mut self, top: Keyed<'n>, pending: &mut Pending<'n>) {
        for entry in self.named(top.get("registers")) {
            self.register(entry, &Block::default(), pending);
        }
    }

    /// The layout of a register: a shared one, or a new one of its own.
    fn layout_of<'n>(
        &mut self,
        map: Keyed<'n>,
        name: &Name,
        notes: &Notes,
        pending: &mut Pending<'n>,
    ) -> LayoutId {
        let why = "a shared layout brings its own width and fields";
        self.excludes(map, "layout", "fields", why);
        self.excludes(map, "layout", "width", why);
        if let Some(node) = map.get("layout")
            && let Some(shared) = self.text(node)
        {
            if let Some(id) = self.layouts.get(shared) {
                return *id;
            }
            let message = format!("there is no layout `{shared}` under `layouts`");
            let mut known: Vec<&str> = self.layouts.keys().map(String::as_str).collect();
            known.sort_unstable();
            if !self.sections_lost {
                self.report
                    .unknown(Code::UnknownName, node.span, message, shared, known);
            }
        }
        let lost = map.get("layout").is_some() || map.misspells("layout");
        self.fields_lost |= lost || map.loses("fields");
        let width = self.width(map).filter(|_| !lost);
        pending.layouts.push((map.get("fields"), Vec::new()));
        self.add_layout(name.clone(), notes.clone(), LayoutKind::Own, width)
    }

    /// Reads one entry under `registers`, once for each element of `block`.
    pub(super) fn register<'n>(
        &mut self,
        entry: &'n Entry,
        block: &Block,
        pending: &mut Pending<'n>,
    ) {
        if self.overflowed {
            return;
        }
        let map = self.keyed(entry, "a register", keys::REGISTER);
        let (own_name, notes) = (self.declared(entry), self.notes(map));
        let name = Name {
            text: block.qualify(&own_name.text),
            span: own_name.span,
        };

        let errors = self.report.errors();
        let layout = self.layout_of(map, &name, &notes, pending);
        let width = self.device[layout].width;
        let sized = !self.unsized_layouts.contains(&layout);
        let address_node = self.required(map, "address");
        let address = address_node.and_then(|node| self.integer(node));
        let address_span = address_node.map_or(map.span, |node| node.span);
        let access = self.access(map).unwrap_or_default();
        let page = self.page(map).or(block.page);
        let span = self.device.span(width);
        let repeat = self.repeat(map, &own_name.text, Some(span));
        let doubted = map.misspells("page") || map.misspells("stride");
        let mut placed = address.is_some()
            && block.placed
            && sized
            && !doubted
            && self.report.errors() == errors;

        let inner = repeat.as_ref().map_or(1, |repeat| repeat.labels.len());
        let count = block.count() * inner;
        let total = self.device.registers.len() + count;
        if !self.within(total, limits::REGISTERS, "registers", name.span) {
            return;
        }
        let mut template = Register {
            name: String::new(),
            decl: RegisterDeclId(self.device.register_decls.len()),
            address: 0,
            page,
            width,
            byte_order: self.order_of(map, if sized { width } else { 8 }),
            access,
            reset: None,
            reset_span: name.span,
            volatile: self.flag(map, "volatile"),
            write_before: Vec::new(),
            write_last: self.flag(map, "write_last"),
            fields: Vec::new(),
            masks: Masks::default(),
            write_offset: None,
            read_offset: None,
        };
        self.check_register_keys(map, &template);
        let resets = map
            .get("reset")
            .map_or(Vec::new(), |node| self.resets(node, width, inner, count));

        let (mut elements, mut scopes) = (Vec::new(), Vec::new());
        for (prefix, base) in block.elements() {
            let group = format!("{prefix}{own_name}");
            for index in 0..inner {
                let id = RegisterId(self.device.registers.len());
                let label = repeat.as_ref().map(|repeat| &repeat.labels[index]);
                template.name = label.map_or(group.clone(), |label| format!("{group}_{label}"));
                let step = repeat
                    .as_ref()
                    .map_or(0, |repeat| i128::from(repeat.stride));
                let first = base + address.unwrap_or(0) + step * index as i128;
                placed =
                    placed && self.fits_address_space(&template.name, first, span, address_span);
                template.address = first as u16;
                if let Some((reset, span)) = resets.get(elements.len() % resets.len().max(1)) {
                    (template.reset, template.reset_span) = (*reset, *span);
                }
                if !placed {
                    self.unplaced.insert(id);
                }
                if label.is_some() {
                    self.registers.entry(group.clone()).or_default().push(id);
                }
                self.registers
                    .entry(template.name.clone())
                    .or_insert_with(|| vec![id]);
                self.device.registers.push(template.clone());
                elements.push(id);
                scopes.push(Scope {
                    prefix: prefix.clone(),
                    own: Some(id),
                    element: label.map(|_| (index, inner)),
                });
            }
        }
        if block.repeat.is_some() {
            self.registers
                .entry(name.text.clone())
                .or_insert_with(|| elements.clone());
        }

        let order = map.get("write_before");
        pending
            .orders
            .extend(order.map(|node| (node, scopes.clone())));
        pending.layouts[layout.0].1.extend(scopes);
        self.device[layout].users.push(template.decl);
        self.device.register_decls.push(RegisterDecl {
            order_span: order.map_or(name.span, |node| node.span),
            name,
            notes,
            layout,
            repeats: block.repeat.iter().cloned().chain(repeat).collect(),
            elements,
            address_span,
        });
    }

    /// Reports the keys that the register's direction or bus makes void.
    fn check_register_keys(&mut self, map: Keyed<'_>, register: &Register) {
        if register.access == Access::ReadOnly {
            let why = "a read-only register is never written";
            self.excludes(map, "access", "write_before", why);
            if register.write_last {
                self.excludes(map, "access", "write_last", why);
            }
        }
        if let Some(entry) = map.entry("volatile")
            && register.volatile
            && register.access == Access::ReadWrite
            && self.device.replies()
        {
            self.report
                .add(
                    Code::Conflict,
                    entry.span,
                    "a read-write register cannot be `volatile` with `read: reply`",
                )
                .note("reading it again before each change would throw away the rest of the reply")
                .help("declare a write-only and a read-only register");
        }
    }

    pub(super) fn fits_address_space(
        &mut self,
        name: &str,
        first: i128,
        span: u32,
        at: Span,
    ) -> bool {
        let (last, limit) = (first + i128::from(span) - 1, self.last_address());
        if first >= 0 && last <= limit.into() {
            return true;
        }
        let found = self.report.add(
            Code::AddressOutside,
            at,
            format!("`{name}` lies outside the address space"),
        );
        match first < 0 {
            true => found.here("an address cannot be negative"),
            false => found.here(format!(
                "it reaches {last:#04x}, and the addresses end at {limit:#04x}"
            )),
        };
        if limit == 0xFF && first >= 0 {
            found.help("for a chip with two address bytes, write `address_bits: 16`");
        }
        false
    }

    /// Reads `count` or `index`, and `stride`, which is required where there is no `default`.
    pub(super) fn repeat(
        &mut self,
        map: Keyed<'_>,
        name: &str,
        default: Option<u32>,
    ) -> Option<Repeat> {
        self.excludes(
            map,
            "count",
            "index",
            "`index` names the elements, and so counts them",
        );
        let labels: Vec<Name> = if let Some(node) = map.get("index") {
            if !matches!(&node.value, Value::List(items) if !items.is_empty()) {
                self.report
                    .add(Code::BadValue, node.span, "`index` takes a list of names")
                    .help("write `index: [red, green, blue]`, or `count: 3`");
                return None;
            }
            let label = |item: &Node| {
                let text = self.text(item)?;
                Some(self.undotted(text, item.span))
            };
            node.items().iter().map(label).collect::<Option<_>>()?
        } else if let Some(node) = map.get("count") {
            let count = self.bounded(node, 1..=u64::MAX)?.min(u32::MAX.into()) as usize;
            self.within(count, limits::REGISTERS, "registers", node.span)
                .then_some(())?;
            let label = |index: usize| Name {
                text: index.to_string(),
                span: map.span,
            };
            (0..count).map(label).collect()
        } else {
            if let Some(entry) = map.entry("stride").filter(|_| !map.flawed) {
                self.report.add(
                    Code::MissingKey,
                    entry.span,
                    "`stride` needs `count` or `index`",
                );
            }
            return None;
        };
        if default.is_none() {
            self.required(map, "stride");
        }
        Some(Repeat {
            name: name.to_owned(),
            labels,
            named: map.get("index").is_some(),
            stride: self
                .number(map, "stride", 1..=0xFFFF)
                .or(default)
                .unwrap_or(0),
        })
    }

    /// Reads `reset`: one value, or one for each of an array's `inner` or of all `count` elements.
    fn resets(
        &mut self,
        node: &Node,
        width: u8,
        inner: usize,
        count: usize,
    ) -> Vec<(Option<u64>, Span)> {
        let given = node.items().len();
        if matches!(node.value, Value::List(_)) && given != inner && given != count {
            let message = format!("there are {given} reset values for {count} registers");
            self.report
                .add(Code::BadValue, node.span, message)
                .help("give one value, or one for each");
            return Vec::new();
        }
        let mut reset = |node: &Node| {
            let text = self.text(node)?;
            let value = self.checked(node.span, number::pattern(text))?.value;
            if value > ones(width) {
                self.report
                    .add(
                        Code::ResetTooWide,
                        node.span,
                        format!("the reset value `{text}` does not fit"),
                    )
                    .here(format!(
                        "needs {} bits, and the register has {width}",
                        64 - value.leading_zeros()
                    ))
                    .help(number::as_binary(value, width).unwrap_or_else(|| {
                        "mend the value, or give the register its `width`".to_owned()
                    }));
                return None;
            }
            Some(value)
        };
        node.items()
            .iter()
            .map(|node| (reset(node), node.span))
            .collect()
    }

    /// Reads what refers to registers by name. Gives the shared layouts that no register uses.
    pub(super) fn fields_and_order<'n>(
        &mut self,
        top: Keyed<'n>,
        pending: Pending<'n>,
    ) -> Vec<(LayoutId, Option<&'n Node>)> {
        let mut unused = Vec::new();
        for (id, (fields, scopes)) in pending.layouts.into_iter().enumerate() {
            match scopes.is_empty() {
                true => unused.push((LayoutId(id), fields)),
                false => self.fields(fields, &Owner::Layout(LayoutId(id)), &scopes),
            }
        }
        for (name, fields, scopes) in pending.blocks {
            self.fields(fields, &Owner::Block(name), &scopes);
        }
        self.fields(top.get("fields"), &Owner::Device, &[Scope::default()]);
        for (list, scopes) in pending.orders {
            for node in list.items() {
                scopes
                    .iter()
                    .try_for_each(|scope| self.write_before(node, scope));
            }
        }
        unused
    }

    fn write_before(&mut self, node: &Node, scope: &Scope) -> Option<()> {
        let name = self.text(node).filter(|_| !self.overflowed)?;
        let later = self.registers_named(name, node.span, scope)?.to_vec();
        if later
            .iter()
            .any(|id| !self.device[*id].access.has(Side::Write))
        {
            let message = format!("`{name}` is never written, so nothing can precede it");
            self.report.add(Code::WrongDirection, node.span, message);
            return None;
        }
        self.orderings += later.len();
        self.within(
            self.orderings,
            limits::ORDERINGS,
            "ordered pairs of registers",
            node.span,
        )
        .then_some(())?;
        self.device[scope.own?].write_before.extend(later);
        Some(())
    }
}

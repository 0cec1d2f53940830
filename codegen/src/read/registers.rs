//! `registers`, with arrays expanded.

use super::blocks::Block;
use super::keyed::Keyed;
use super::keys::Level;
use super::pending::Pending;
use super::slices::Scope;
use super::{Reader, number};
use crate::diagnostic::Code;
use crate::limits;
use crate::model::{
    Access, Name, Register, RegisterDecl, RegisterDeclId, RegisterId, Transfer, Wide,
};
use crate::source::Span;
use crate::yaml::{Entry, Node, Value};

impl Reader<'_> {
    pub(super) fn page(&mut self, map: Keyed<'_>) -> Option<u8> {
        let node = map.get("page")?;
        let page = self.bounded(node, 0..=u8::MAX)?;
        self.pages.push((page, node.span));
        Some(page)
    }

    pub(super) fn plain_registers<'n>(&mut self, top: Keyed<'n>, pending: &mut Pending<'n>) {
        let entries = self.named(top.get("registers"));
        // A register is large, so growing the list would copy much.
        self.device
            .registers
            .reserve(entries.len().min(limits::REGISTERS));
        for entry in entries {
            self.register(entry, &Block::default(), pending);
        }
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
        let map = self.keyed(entry, Level::Register);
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
        let frame = self.frame_name(map).or(block.frame);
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
            decl: RegisterDeclId(self.device.register_decls.len()),
            page,
            width,
            byte_order: self.order_of(
                map,
                if sized { width } else { 8 },
                frame,
                &[Transfer::Write, Transfer::Read],
            ),
            frame,
            access,
            reset_span: name.span,
            volatile: self.flag(map, "volatile"),
            write_last: self.flag(map, "write_last"),
            overlaps: self.flag(map, "overlaps"),
            ..Register::default()
        };
        self.check_register_keys(map, &template);
        self.share_order(layout, template.byte_order, name.span);
        let chosen = map
            .get("reset")
            .is_some_and(|node| node.entries().is_some());
        let resets = map
            .get("reset")
            .filter(|_| !chosen)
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
                template.address = first as u32;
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

        let naming = ["write_before", "latched_by", "unlocked_by", "when"];
        let order = naming.into_iter().find_map(|key| map.get(key));
        if order.is_some() || chosen || block.when.is_some() {
            pending
                .registers
                .push((map, block.when.clone(), scopes.clone()));
        }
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
            for key in ["write_before", "latched_by", "unlocked_by"] {
                self.excludes(map, "access", key, why);
            }
            if register.write_last {
                self.excludes(map, "access", "write_last", why);
            }
        }
        if let Some(entry) = map.entry("overlaps")
            && register.overlaps
            && (register.access != Access::ReadOnly || self.device.replies())
        {
            self.report
                .add(
                    Code::Conflict,
                    entry.span,
                    "only a read-only register with a sub-address can overlap others",
                )
                .note("a shadow cannot keep two values for the same bits")
                .help(
                    "give it `access: ro`; if a mode decides which register is there, use `when`",
                );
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

    /// Reads `reset`: one value, or one for each of an array's `inner` or of all `count` elements.
    pub(super) fn resets(
        &mut self,
        node: &Node,
        width: u16,
        inner: usize,
        count: usize,
    ) -> Vec<(Option<Wide>, Span)> {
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
            let (value, free) = self.checked(node.span, number::value(text, width))?;
            if free != 0 {
                self.open_resets.insert(node.span, free);
            }
            if value.width() > width {
                self.report
                    .add(
                        Code::ResetTooWide,
                        node.span,
                        format!("the reset value `{text}` does not fit"),
                    )
                    .here(format!(
                        "needs {} bits, and the register has {width}",
                        value.width()
                    ))
                    .help(
                        number::as_binary(value.low(), width.min(64) as u8)
                            .filter(|_| value.width() <= 64)
                            .unwrap_or_else(|| {
                                "mend the value, or give the register its `width`".to_owned()
                            }),
                    );
                return None;
            }
            Some(value)
        };
        node.items()
            .iter()
            .map(|node| (reset(node), node.span))
            .collect()
    }
}

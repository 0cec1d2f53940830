//! `commands` and `buffers`.

use super::Reader;
use super::keyed::Keyed;
use super::keys::Level;
use crate::diagnostic::Code;
use crate::limits;
use crate::model::{Access, Buffer, Command, LayoutKind, Name, Payload, Side};
use crate::yaml::Entry;

impl Reader<'_> {
    pub(super) fn commands(&mut self, top: Keyed<'_>) {
        for entry in self.named(top.get("commands")) {
            let map = self.keyed(entry, Level::Command);
            let name = self.declared(entry);
            let last = self.last_address();
            let opcode = self
                .required(map, "opcode")
                .and_then(|node| self.bounded(node, 0..=last));
            let output_name = Name {
                text: format!("{name}_output"),
                span: map.entry("output").map_or(name.span, |entry| entry.span),
            };
            let command = Command {
                notes: self.notes(map),
                opcode: opcode.unwrap_or(0),
                input: map
                    .entry("input")
                    .map(|entry| self.payload(entry, name.clone(), LayoutKind::Input)),
                output: map
                    .entry("output")
                    .map(|entry| self.payload(entry, output_name, LayoutKind::Output)),
                dummy_bytes: self
                    .number(map, "dummy_bytes", 0..=limits::DUMMY_BYTES)
                    .unwrap_or(0),
                resets: self.flag(map, "resets"),
                name,
            };
            self.device.commands.push(command);
        }
    }

    fn payload(&mut self, entry: &Entry, name: Name, kind: LayoutKind) -> Payload {
        let map = self.keyed(entry, Level::Payload);
        let (notes, width) = (self.notes(map), self.width(map));
        let byte_order = self.order_of(map, width.unwrap_or(8));
        let layout = self.add_layout(name, notes, kind, width);
        let access = match kind {
            LayoutKind::Input => Access::WriteOnly,
            _ => Access::ReadOnly,
        };
        self.stand_in(layout, access, map.get("fields"));
        Payload { layout, byte_order }
    }

    pub(super) fn buffers(&mut self, top: Keyed<'_>) {
        for entry in self.named(top.get("buffers")) {
            let map = self.keyed(entry, Level::Buffer);
            let (name, notes) = (self.declared(entry), self.notes(map));
            let errors = self.report.errors();
            let (page, burst) = (self.page(map), self.flag(map, "burst"));
            let access = self.access(map).unwrap_or_default();
            if access.has(Side::Read) && self.device.replies() {
                self.report
                    .add(
                        Code::WrongDirection,
                        name.span,
                        "a buffer cannot be read with `read: reply`",
                    )
                    .note("such a read has no sub-address to choose the buffer by");
            }
            if let Some(node) = self.required(map, "address")
                && let Some(address) = self.integer(node)
                && self.fits_address_space(&name.text, address, 1, node.span)
                && self.report.errors() == errors
            {
                self.device.buffers.push(Buffer {
                    name,
                    notes,
                    address: address as u16,
                    address_span: node.span,
                    page,
                    access,
                    burst,
                });
            }
        }
    }
}

//! `commands` and `buffers`.

use super::Reader;
use super::keyed::Keyed;
use super::keys::Level;
use crate::diagnostic::Code;
use crate::limits;
use crate::model::{Access, Buffer, Command, FrameName, LayoutKind, Name, Payload, Side, Transfer};
use crate::yaml::Entry;

impl Reader<'_> {
    pub(super) fn commands(&mut self, top: Keyed<'_>) {
        for entry in self.named(top.get("commands")) {
            let map = self.keyed(entry, Level::Command);
            let name = self.declared(entry);
            let (frame, wide) = (
                self.frame_name(map),
                self.framed || self.device.opcode_bits() == 16,
            );
            let last = if wide { 0xFFFF } else { 0xFF };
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
                    .map(|entry| self.payload(entry, name.clone(), LayoutKind::Input, frame)),
                output: map
                    .entry("output")
                    .map(|entry| self.payload(entry, output_name, LayoutKind::Output, frame)),
                dummy_bytes: self
                    .number(map, "dummy_bytes", 0..=limits::DUMMY_BYTES)
                    .unwrap_or(0),
                resets: self.flag(map, "resets"),
                frame,
                wait: self.wait(map),
                name,
            };
            self.device.commands.push(command);
        }
    }

    fn payload(
        &mut self,
        entry: &Entry,
        name: Name,
        kind: LayoutKind,
        frame: Option<FrameName>,
    ) -> Payload {
        let map = self.keyed(entry, Level::Payload);
        let (notes, width) = (self.notes(map), self.width(map));
        let byte_order = self.order_of(map, width.unwrap_or(8), frame, &[Transfer::Command]);
        let layout = self.add_layout(name, notes, kind, width);
        self.device[layout].byte_order = byte_order;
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
            let (page, frame) = (self.page(map), self.frame_name(map));
            let size = self.number(map, "size", 1..=u32::MAX);
            let burst = self.flag(map, "burst") || (size.is_some() && map.get("burst").is_none());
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
                && self.fits_address_space(&name.text, address, size.unwrap_or(1), node.span)
                && self.report.errors() == errors
            {
                let overlaps = self.flag(map, "overlaps");
                self.device.buffers.push(Buffer {
                    overlaps,
                    name,
                    notes,
                    address: address as u32,
                    address_span: node.span,
                    page,
                    access,
                    burst,
                    frame,
                    size,
                });
            }
        }
    }
}

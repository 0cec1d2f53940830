//! `commands` and `buffers`.

use regsmith_codegen::model::{Access, Bits, Buffer, Command, FieldDecl, Payload, Side};
use regsmith_codegen::names::snake;
use regsmith_codegen::read::keys::{BYTE_ORDERS, keyword};

use super::Class::{Breaking, Harmless, Wire};
use super::pairs::{Pair, pair};
use super::registers::access_class;
use super::{Differ, PUBLIC, hex, listed, or_none};

impl Differ<'_> {
    pub(super) fn commands(&mut self) {
        let pairs = pair(
            self.models().map(|model| &model.commands),
            &[
                &|_, command: &Command| snake(&command.name.text),
                &|_, command| hex(command.opcode),
            ],
        );
        for pair in pairs {
            let Some(both) = self.open("command", pair, |command| &command.name, PUBLIC) else {
                continue;
            };
            self.compare(Wire, "opcode", both.map(|command| hex(command.opcode)));
            let shorthand = self.command_frames(both);
            self.compare(
                shorthand,
                "dummy_bytes",
                both.map(|command| command.dummy_bytes),
            );
            self.compare(Wire, "resets", both.map(|command| command.resets));
            self.notes(both.map(|command| &command.notes));
            self.about("command", format!("{}, input", both[1].name));
            self.payload(both.map(|command| command.input), Side::Write);
            self.about("command", format!("{}, output", both[1].name));
            self.payload(both.map(|command| command.output), Side::Read);
        }
    }

    pub(super) fn payload(&mut self, payloads: [Option<Payload>; 2], side: Side) {
        let Some(payloads) = self.both(payloads, [Wire; 2]) else {
            return;
        };
        let models = self.models();
        let layouts = [0, 1].map(|v| &models[v][payloads[v].layout]);
        self.compare(Wire, "width", layouts.map(|layout| layout.width));
        self.compare(
            Wire,
            "byte_order",
            payloads.map(|p| keyword(&BYTE_ORDERS, p.byte_order)),
        );
        self.notes(layouts.map(|layout| &layout.notes));

        self.strings(layouts);

        let parts = |decl: &FieldDecl| decl.local.clone().unwrap_or_default().bits(side).to_vec();
        let each_bit = |decl: &FieldDecl| {
            let bits = |part: Bits| (part.lsb..=part.msb).rev();
            listed(parts(decl).into_iter().flat_map(bits))
        };
        let pairs = pair(
            [0, 1].map(|v| layouts[v].fields.iter().map(move |id| &models[v][*id])),
            &[&|_, decl: &FieldDecl| snake(&decl.name.text), &|_, decl| {
                each_bit(decl)
            }],
        );
        let kind = format!("{} field", self.subject);
        for pair in pairs {
            let classes = match pair {
                Pair::Added(decl) | Pair::Removed(decl) if decl.fixed.is_some() => [Wire; 2],
                _ => PUBLIC,
            };
            if let Some(decls) = self.open(&kind, pair, |decl| &decl.name, classes) {
                let moved = each_bit(decls[0]) != each_bit(decls[1]);
                self.compare(
                    Wire.when(moved),
                    "bits",
                    decls.map(|decl| listed(parts(decl))),
                );
                self.meaning(decls);
            }
        }
    }

    pub(super) fn buffers(&mut self) {
        let pairs = pair(
            self.models().map(|model| &model.buffers),
            &[
                &|_, buffer: &Buffer| snake(&buffer.name.text),
                &|_, buffer| format!("{:?}", (buffer.page, buffer.address, buffer.access)),
            ],
        );
        for pair in pairs {
            let Some(both) = self.open("buffer", pair, |buffer| &buffer.name, PUBLIC) else {
                continue;
            };
            self.compare(Wire, "address", both.map(|buffer| hex(buffer.address)));
            self.compare(Wire, "page", both.map(|buffer| or_none(buffer.page)));
            self.compare(Wire, "burst", both.map(|buffer| buffer.burst));
            self.compare(Harmless, "overlaps", both.map(|buffer| buffer.overlaps));
            let accesses = both.map(|buffer| buffer.access);
            self.compare(
                access_class(accesses),
                "access",
                accesses.map(Access::keyword),
            );
            let class = match both.map(|buffer| buffer.size) {
                [Some(old), Some(new)] => Breaking.when(new < old),
                _ => Wire,
            };
            self.compare(class, "size", both.map(|buffer| or_none(buffer.size)));
            self.data_frames(both.map(|buffer| buffer.frame), both[0].access);
            self.notes(both.map(|buffer| &buffer.notes));
        }
    }
}

//! `blocks`: groups of registers that repeat.

use super::Reader;
use super::keyed::Keyed;
use super::keys::Level;
use super::pending::Pending;
use super::slices::Scope;
use crate::diagnostic::Code;
use crate::model::{self, RegisterDeclId, Repeat};
use crate::yaml::Node;

/// What a block gives its registers. The default stands for "in no block".
pub(super) struct Block {
    name: Option<String>,
    address: i128,
    pub page: Option<u8>,
    pub frame: Option<model::FrameName>,
    pub repeat: Option<Repeat>,
    pub when: Option<Node>,
    /// Whether its addresses are known for sure.
    pub placed: bool,
}

impl Default for Block {
    fn default() -> Self {
        Self {
            name: None,
            address: 0,
            page: None,
            frame: None,
            repeat: None,
            when: None,
            placed: true,
        }
    }
}

impl Block {
    /// The name of a declaration inside it.
    pub fn qualify(&self, name: &str) -> String {
        match &self.name {
            Some(block) => format!("{block}_{name}"),
            None => name.to_owned(),
        }
    }

    pub fn count(&self) -> usize {
        self.repeat.as_ref().map_or(1, |repeat| repeat.labels.len())
    }

    /// For each element, what the names inside it start with, and its first address.
    pub fn elements(&self) -> Vec<(String, i128)> {
        let Some(repeat) = &self.repeat else {
            return vec![(self.qualify(""), self.address)];
        };
        let element = |(label, index): (_, i128)| {
            let address = self.address + index * i128::from(repeat.stride);
            (self.qualify(&format!("{label}_")), address)
        };
        repeat.labels.iter().zip(0..).map(element).collect()
    }
}

impl Reader<'_> {
    pub(super) fn blocks<'n>(&mut self, top: Keyed<'n>, pending: &mut Pending<'n>) {
        for entry in self.named(top.get("blocks")) {
            let map = self.keyed(entry, Level::Block);
            let (name, notes) = (self.declared(entry), self.notes(map));
            let errors = self.report.errors();
            let block = Block {
                address: map
                    .get("address")
                    .and_then(|node| self.integer(node))
                    .unwrap_or(0),
                page: self.page(map),
                frame: self.frame_name(map),
                repeat: self.repeat(map, &name.text, None),
                when: map.get("when").cloned(),
                name: Some(name.text.clone()),
                placed: !map.flawed && self.report.errors() == errors,
            };
            self.sections_lost |= map.loses("registers");
            self.fields_lost |= map.loses("registers") || map.loses("fields");
            let first = self.device.register_decls.len();
            let registers = self.required(map, "registers");
            for entry in self.named(registers) {
                self.register(entry, &block, pending);
            }
            if self.overflowed || self.report.is_full() {
                return;
            }
            if self.device.register_decls.len() == first {
                if let Some(node) = registers.filter(|_| self.report.errors() == errors) {
                    let message = "a block needs at least one register";
                    self.report.add(Code::BadValue, node.span, message);
                }
                continue;
            }
            let scope = |(prefix, _)| Scope {
                prefix,
                ..Scope::default()
            };
            let scopes = block.elements().into_iter().map(scope).collect();
            pending
                .blocks
                .push((name.text.clone(), map.get("fields"), scopes));
            let registers = (first..self.device.register_decls.len()).map(RegisterDeclId);
            self.device.blocks.push(model::Block {
                name,
                notes,
                registers: registers.collect(),
            });
        }
    }
}

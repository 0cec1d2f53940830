//! What refers to registers by name, and so is read after them all.

use super::Reader;
use super::keyed::Keyed;
use super::slices::Scope;
use crate::diagnostic::Code;
use crate::limits;
use crate::model::{LayoutId, Owner, Side};
use crate::yaml::Node;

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

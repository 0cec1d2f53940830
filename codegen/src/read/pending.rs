//! What refers to registers by name, and so is read after them all.

use super::Reader;
use super::keyed::Keyed;
use super::slices::Scope;
use crate::diagnostic::Code;
use crate::limits;
use crate::model::{LayoutId, Owner, RegisterId, Side};
use crate::source::Span;
use crate::yaml::Node;

/// What must wait until every register has its name.
#[derive(Default)]
pub(super) struct Pending<'n> {
    /// For each layout, its `fields` and the registers that have them.
    pub layouts: Vec<(Option<&'n Node>, Vec<Scope>)>,
    /// For each block, its name, its `fields` and its elements.
    pub blocks: Vec<(String, Option<&'n Node>, Vec<Scope>)>,
    /// Each declaration that names other registers or fields, with its block's `when` and its registers.
    pub registers: Vec<(Keyed<'n>, Option<Node>, Vec<Scope>)>,
}

impl Reader<'_> {
    /// Reads the fields of all registers. Gives the shared layouts that no register uses.
    pub(super) fn all_fields<'n>(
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
        unused
    }

    /// Reads the keys by which registers name those that they are written with.
    pub(super) fn relations(&mut self, map: Keyed<'_>, scopes: &[Scope]) {
        for node in map.get("write_before").map_or(&[][..], Node::items) {
            scopes.iter().try_for_each(|scope| {
                let name = self.text(node).filter(|_| !self.overflowed)?;
                let later = self.registers_named(name, node.span, scope)?.to_vec();
                self.written_all(&later, node, "nothing can precede it")?;
                self.order(scope.own?, &later, node.span)
            });
        }
        if let Some(node) = map.get("latched_by") {
            scopes.iter().try_for_each(|scope| {
                let (own, latch) = (scope.own?, self.partner(node, scope, "it latches nothing")?);
                // An array may be latched by one of its own elements.
                if latch != own || scopes.len() == 1 {
                    self.device[own].latched_by = Some(latch);
                    self.order(own, &[latch], node.span)?;
                }
                Some(())
            });
        }
        for node in map.get("unlocked_by").map_or(&[][..], Node::items) {
            scopes.iter().try_for_each(|scope| {
                let key = self.partner(node, scope, "it unlocks nothing")?;
                self.device[scope.own?].unlocked_by.push(key);
                self.count_pairs(1, node.span)
            });
        }
    }

    /// The one writable register that `node` names.
    fn partner(&mut self, node: &Node, scope: &Scope, consequence: &str) -> Option<RegisterId> {
        let name = self.text(node).filter(|_| !self.overflowed)?;
        let id = self.one_register(name, node.span, scope)?;
        self.written_all(&[id], node, consequence).map(|()| id)
    }

    /// Reports it unless all of `ids`, which `node` names, can be written.
    pub(super) fn written_all(
        &mut self,
        ids: &[RegisterId],
        node: &Node,
        consequence: &str,
    ) -> Option<()> {
        if ids
            .iter()
            .all(|id| self.device[*id].access.has(Side::Write))
        {
            return Some(());
        }
        let message = format!("`{}` is never written, so {consequence}", node.scalar()?);
        self.report.add(Code::WrongDirection, node.span, message);
        None
    }

    /// Makes `first` go out before each of `later`.
    pub(super) fn order(
        &mut self,
        first: RegisterId,
        later: &[RegisterId],
        span: Span,
    ) -> Option<()> {
        self.count_pairs(later.len(), span)?;
        self.device[first].write_before.extend(later);
        Some(())
    }

    fn count_pairs(&mut self, more: usize, span: Span) -> Option<()> {
        self.orderings += more;
        let what = "ordered pairs of registers";
        self.within(self.orderings, limits::ORDERINGS, what, span)
            .then_some(())
    }
}

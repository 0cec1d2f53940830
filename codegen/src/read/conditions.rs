//! What depends on the value of another field: `when`, and the `by` of a scale or a reset.

use std::iter::successors;

use super::Reader;
use super::keyed::Keyed;
use super::slices::Scope;
use crate::diagnostic::Code;
use crate::limits;
use crate::model::{
    Case, FieldDeclId, FieldId, LayoutKind, Owner, RegisterId, Scale, Side, Slice, Test,
};
use crate::source::Span;
use crate::yaml::{Entry, Node};

/// A declaration of a field with the keys that name other fields.
pub(super) struct Unfinished {
    decl: FieldDeclId,
    when: Option<Node>,
    scale: Option<Entry>,
    scopes: Vec<Scope>,
}

impl Unfinished {
    pub fn of(decl: FieldDeclId, map: Keyed<'_>, scopes: &[Scope]) -> Option<Self> {
        let when = map.get("when").cloned();
        let scale = map
            .entry("scale")
            .filter(|it| it.node.get("by").is_some())
            .cloned();
        (when.is_some() || scale.is_some()).then(|| Self {
            decl,
            when,
            scale,
            scopes: scopes.to_vec(),
        })
    }
}

impl Reader<'_> {
    /// Reads the `when` of a register and of its block, and a `reset` that depends on a field.
    pub(super) fn register_conditions(
        &mut self,
        map: Keyed<'_>,
        of_block: Option<Node>,
        scopes: &[Scope],
    ) {
        for node in of_block.iter().chain(map.get("when")) {
            scopes.iter().try_for_each(|scope| {
                let id = scope.own?;
                if self.device.replies() && self.device[id].access.has(Side::Read) {
                    self.report
                        .add(
                            Code::Conflict,
                            node.span,
                            "a register of a reply cannot have `when`",
                        )
                        .help("give its fields the `when`");
                    return None;
                }
                let tests = self.condition(
                    map.span,
                    node,
                    scope,
                    self.device[id].access.has(Side::Write),
                )?;
                self.device[id].when.extend(tests);
                Some(())
            });
        }
        if let Some(node) = map.get("reset").filter(|node| node.entries().is_some()) {
            scopes
                .iter()
                .try_for_each(|scope| self.reset_by(node, scope));
        }
    }

    /// Reads a `when`. That of something `written` takes settings alone.
    fn condition(
        &mut self,
        owner: Span,
        node: &Node,
        scope: &Scope,
        written: bool,
    ) -> Option<Vec<Test>> {
        let why = written.then_some("a shadow must know whether a view that is written exists");
        let tests = self.tests(owner, Some(node), scope, why)?;
        let lasts =
            |test: &&Test| self.device[self.device[test.field].decl].effect.is_none() || !written;
        let (span, fault) = match tests.iter().find(|test| !lasts(test)) {
            Some(test) => (
                test.span,
                "a field with a side effect keeps no value, so it cannot choose a view",
            ),
            None if tests.is_empty() => (node.span, "`when` names no field"),
            None => return Some(tests),
        };
        self.report.add(Code::BadValue, span, fault);
        None
    }

    fn reset_by(&mut self, node: &Node, scope: &Scope) -> Option<()> {
        let Some(by) = node.get("by") else {
            self.report
                .add(
                    Code::MissingKey,
                    node.span,
                    "a `reset` that is a mapping needs `by`",
                )
                .help("write `{by: standard, pal: 0x0A, ntsc: 0x08}`, or one number");
            return None;
        };
        let (id, name) = (scope.own?, self.text(by)?);
        let field = self.field_named(name, by.span, scope)?;
        self.setting(
            field,
            (name, by.span),
            "a shadow must know what a reset will load",
        )?;
        if self.device[field]
            .write
            .iter()
            .any(|slice| slice.register == id)
        {
            let message =
                format!("`{name}` lies in the register whose reset value it is to choose");
            self.report.add(Code::Conflict, by.span, message);
            return None;
        }
        let width = self.device[id].width;
        let entries = node.entries()?.iter().filter(|entry| &*entry.key != "by");
        let cases = self.cases(entries, field, |this, entry| {
            this.text(&entry.node)?;
            this.resets(&entry.node, width, 1, 1).first()?.0
        })?;
        let code = self.device.reset_code(&self.device[field]);
        let usual = |case: &&Case<_>| code.is_some_and(|code| case.codes.contains(code));
        let register = &mut self.device[id];
        (register.reset, register.reset_span) =
            (cases.iter().find(usual).map(|it| it.value), node.span);
        register.reset_by = Some((field, cases));
        Some(())
    }

    /// Reads the keys of fields that had to wait for all other fields.
    pub(super) fn finish_fields(&mut self) {
        for Unfinished {
            decl,
            when,
            scale,
            scopes,
        } in std::mem::take(&mut self.unfinished)
        {
            let (owner, elements) = (
                self.device[decl].name.span,
                self.device[decl].elements.clone(),
            );
            let by = scale.as_ref().and_then(|entry| entry.node.get("by"));
            let sound = elements.iter().zip(&scopes).try_for_each(|(id, scope)| {
                if let Some(node) = &when {
                    let written = !self.device[*id].write.is_empty();
                    self.device[*id].when = self.condition(owner, node, scope, written)?;
                }
                if let Some(node) = by {
                    self.device[*id].scale_by =
                        Some(self.chooser(node, scope, *id, elements[0])?);
                }
                Some(())
            });
            if let (Some(()), Some(entry), Some(first)) = (sound, &scale, elements.first()) {
                let own = self.without_elements(decl);
                self.device[decl].scale = self.scale(entry, &own, self.device[*first].scale_by);
            }
        }
    }

    /// The model keeps only the first `real` fields, so no other can choose a scale. In a layout that no
    /// register uses, such a scale is left out; in a command it is an error.
    pub(super) fn drop_scales_by_stand_ins(&mut self, real: usize) {
        for id in (0..self.device.field_decls.len()).map(FieldDeclId) {
            let lost = |scale: &mut Scale| scale.by.is_some_and(|by| by.0 >= real);
            if self.device[id].scale.take_if(lost).is_some()
                && let Owner::Layout(layout) = self.device[id].owner
                && let LayoutKind::Input | LayoutKind::Output = self.device[layout].kind
            {
                let name = &self.device[id].name;
                let message = format!("only a register's field can choose the scale of `{name}`");
                self.report
                    .add(Code::Conflict, name.span, message)
                    .help("leave the scale out, or give it one `step`");
            }
        }
    }

    /// The field that chooses the scale of `own`, whose declaration starts with the element `first`.
    fn chooser(
        &mut self,
        node: &Node,
        scope: &Scope,
        own: FieldId,
        first: FieldId,
    ) -> Option<FieldId> {
        let name = self.text(node)?;
        let (id, device) = (self.field_named(name, node.span, scope)?, &self.device);
        let decl = device[id].decl;
        let fault = if id == own {
            "a field cannot choose its own scale"
        } else if device[first]
            .scale_by
            .is_some_and(|it| device[it].decl != decl)
        {
            "for the registers that have this field, the name means different fields"
        } else if device[decl].fixed.is_some() {
            "a fixed field has one value, so give the scale its one `step`"
        } else {
            return Some(id);
        };
        self.report.add(Code::Conflict, node.span, fault);
        None
    }

    /// Adds to `tests` the conditions of the fields `named`.
    pub(super) fn inherit(&self, tests: &mut Vec<Test>, mut named: Vec<FieldId>) {
        // Past the limit, which is reported for the view, a long chain would only cost time.
        let most = tests.len() + named.len() * limits::CONDITIONS;
        while let Some(id) = named.pop() {
            if tests.len() > most {
                return;
            }
            let field = &self.device[id];
            let registers = field
                .write
                .iter()
                .chain(&field.read)
                .map(|it| &self.device[it.register]);
            for test in field.when.iter().chain(registers.flat_map(|it| &it.when)) {
                if !tests.iter().any(|it| it.claims(test)) {
                    tests.push(test.clone());
                    named.push(test.field);
                }
            }
        }
    }

    /// Completes the condition of every view, and has it sent after the fields that choose it.
    pub(super) fn inherit_conditions(&mut self) {
        for id in (0..self.device.registers.len()).map(RegisterId) {
            let mut when = self.device[id].when.clone();
            let named = when.iter().map(|test| test.field).collect();
            self.inherit(&mut when, named);
            let own = |test: &Test| self.device[id].fields.contains(&test.field);
            let circular = when.iter().position(own);
            self.device[id].when = self.adopt(when, circular, &[id], &[id]).unwrap_or_default();
        }
        for id in (0..self.device.fields.len()).map(FieldId) {
            let mut when = Vec::new();
            self.inherit(&mut when, vec![id]);
            let (field, circular) = (
                &self.device[id],
                when.iter().position(|test| test.field == id),
            );
            let written = field
                .write
                .iter()
                .filter(|_| self.device[field.decl].is_view);
            let registers: Vec<_> = written.map(|slice| slice.register).collect();
            // Bits that wait for the same latch as those that choose them take effect together with those.
            let together = Vec::from_iter(registers.iter().flat_map(|id| self.with_latches(*id)));
            self.device[id].when = self
                .adopt(when, circular, &registers, &together)
                .unwrap_or_default();
        }
    }

    /// A register, its latch, the latch of that, and so on. A cycle of latches has its own error.
    fn with_latches(&self, id: RegisterId) -> impl Iterator<Item = RegisterId> {
        successors(Some(id), |id| self.device[*id].latched_by).take(limits::CONDITIONS)
    }

    /// Checks the whole condition of a view in `registers`, and orders them after it, except after `together`.
    fn adopt(
        &mut self,
        when: Vec<Test>,
        circular: Option<usize>,
        registers: &[RegisterId],
        together: &[RegisterId],
    ) -> Option<Vec<Test>> {
        let span = when.first().filter(|_| !self.overflowed)?.span;
        self.within(
            when.len(),
            limits::CONDITIONS,
            "tests in the condition of one view",
            span,
        )
        .then_some(())?;
        if let Some(at) = circular {
            let message = format!(
                "`{}` lies in the view that it chooses",
                self.device[when[at].field].name
            );
            self.report
                .add(Code::Conflict, when[at].span, message)
                .help("within one register, give the other fields the `when`");
            return None;
        }
        let with_latches = |slice: &Slice| self.with_latches(slice.register);
        let choosers = when.iter().flat_map(|test| &self.device[test.field].write);
        let choosers: Vec<_> = choosers.flat_map(with_latches).collect();
        for (first, later) in choosers
            .into_iter()
            .flat_map(|first| registers.iter().map(move |it| (first, *it)))
        {
            let known = self.device[first].write_before.last() == Some(&later);
            if !known && !together.contains(&first) && self.device[later].access.has(Side::Write) {
                self.order(first, &[later], span)?;
            }
        }
        Some(when)
    }
}

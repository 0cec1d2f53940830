//! `registers`.

use std::collections::{BTreeSet, HashSet};

use regsmith_codegen::model::{
    Access, LayoutKind, Model, Register, RegisterDeclId, RegisterId, Side,
};
use regsmith_codegen::read::keys::{BYTE_ORDERS, keyword};

use super::Class::{self, Breaking, Harmless, Wire};
use super::pairs::Pair;
use super::{Differ, hex, listed, or_none};

/// Losing a direction loses its accessors.
pub(super) fn access_class([old, new]: [Access; 2]) -> Class {
    Breaking.when(
        Side::BOTH
            .iter()
            .any(|side| old.has(*side) && !new.has(*side)),
    )
}

impl Differ<'_> {
    pub(super) fn registers(&mut self, pairs: &[Pair<RegisterId>]) {
        let [old, new] = self.models();
        let kept = pairs.iter().filter_map(|pair| match *pair {
            Pair::Both(_, id) => Some(new[id].decl),
            _ => None,
        });
        let kept: HashSet<RegisterDeclId> = kept.collect();
        for pair in pairs {
            match *pair {
                Pair::Both(before, after) => self.register([&old[before], &new[after]]),
                Pair::Added(id) => self.new_register(&new[id], kept.contains(&new[id].decl)),
                Pair::Removed(id) => {
                    self.about("register", &old[id].name);
                    self.add(Breaking, "removed");
                }
            }
        }
    }

    fn is_known(&self, id: RegisterId) -> bool {
        self.new.register(id).0 < self.old.model.registers.len()
    }

    fn new_register(&mut self, register: &Register, in_old_array: bool) {
        let unknown_reset = register.write_offset.is_some() && register.reset.is_none();
        let (class, remark) = if register.latched_by.is_some_and(|id| self.is_known(id)) {
            (Wire, ", and holds back its latch")
        } else if register.write_before.iter().any(|id| self.is_known(*id)) {
            (Wire, ", and its write_before holds back other registers")
        } else if in_old_array {
            (Breaking, " to an array, whose length is part of its type")
        } else if unknown_reset && self.old.model.resets_known() {
            (
                Breaking,
                " with no reset value, so the chip as a whole has none",
            )
        } else {
            (Harmless, "")
        };
        self.about("register", &register.name);
        self.add(class, format!("added at {}{remark}", hex(register.address)));
    }

    fn register(&mut self, registers @ [old, new]: [&Register; 2]) {
        self.about("register", &new.name);
        self.name(Breaking, &old.name, &new.name);
        self.compare(Wire, "address", registers.map(|r| hex(r.address)));
        self.compare(Wire, "page", registers.map(|r| or_none(r.page)));
        self.reset(registers);
        self.order(registers);
        self.register_ties(registers);

        let models = self.models();
        let decls = [&models[0][old.decl], &models[1][new.decl]];
        self.about("register", &decls[1].name);
        self.compare(Wire, "width", registers.map(|r| r.width));
        self.compare(
            Wire,
            "byte_order",
            registers.map(|r| keyword(&BYTE_ORDERS, r.byte_order)),
        );
        let accesses = registers.map(|r| r.access);
        // A shadow sends every writable register, so one that becomes writable is written unasked.
        let class = match old.access == Access::ReadOnly {
            true => Wire,
            false => access_class(accesses),
        };
        self.compare(class, "access", accesses.map(Access::keyword));
        let written = Wire.when(old.access.has(Side::Write));
        self.compare(written, "volatile", registers.map(|r| r.volatile));
        self.compare(written, "write_last", registers.map(|r| r.write_last));

        let regrouped = Breaking.when(self.api_is_broken);
        let layout = |model: &Model, register: &Register| {
            let layout = &model[model[register.decl].layout];
            or_none((layout.kind == LayoutKind::Shared).then_some(&layout.name))
        };
        self.compare(
            regrouped,
            "layout",
            [layout(models[0], old), layout(models[1], new)],
        );
        let shapes = decls.map(|decl| listed(decl.repeats.iter().map(|r| r.labels.len())));
        self.compare(regrouped, "count", shapes);
        self.notes(decls.map(|decl| &decl.notes));
        self.data_frames(registers.map(|r| r.frame), old.access);
        self.strings([0, 1].map(|v| &models[v][decls[v].layout]));
    }

    fn reset(&mut self, registers @ [old, new]: [&Register; 2]) {
        let written = old.access.has(Side::Write);
        let class = match (old.reset, new.reset) {
            (_, None) => Breaking,
            // Bits that are never written as they reset make no difference to the wire.
            (Some(before), Some(after)) => {
                let overlaid = |register: &Register| {
                    let masks = register.masks;
                    masks.requests | (masks.read & !masks.written())
                };
                Wire.when(written && (before ^ after) & !(overlaid(old) & overlaid(new)) != 0)
            }
            // `with_resets` and a trigger that resets now put the value into the image.
            (None, Some(_)) => Wire.when(written),
        };
        self.compare(
            class,
            "reset",
            registers.map(|r| or_none(r.reset.map(|reset| reset.hex(8).to_lowercase()))),
        );
    }

    fn order(&mut self, [old, new]: [&Register; 2]) {
        // A latch has a line of its own, and so has the condition of a view.
        let stated = |model: &Model, register: &Register| {
            let own = |id: &&RegisterId| {
                let fields = model[**id].fields.iter().flat_map(|it| &model[*it].when);
                let mut tests = model[**id].when.iter().chain(fields);
                register.latched_by != Some(**id)
                    && !tests.any(|it| register.fields.contains(&it.field))
            };
            Vec::from_iter(register.write_before.iter().filter(own).copied())
        };
        let (was, is) = (stated(self.old.model, old), stated(self.new.model, new));
        let before = BTreeSet::from_iter(was.iter().copied());
        let after = BTreeSet::from_iter(is.iter().map(|id| self.new.register(*id)));
        if before != after {
            let mut changed = before.symmetric_difference(&after);
            let class = Wire.when(changed.any(|id| id.0 < self.old.model.registers.len()));
            let names =
                |model: &Model, ids: &[RegisterId]| listed(ids.iter().map(|id| &model[*id].name));
            let (was, is) = (names(self.old.model, &was), names(self.new.model, &is));
            self.add(class, format!("write_before {was} -> {is}"));
        }
    }
}

//! What ties registers and fields to others: latches, keys, views and reset values that depend on a field.

use regsmith_codegen::model::{Case, Field, FieldId, Register, RegisterId, Side, Test, Wide};

use super::Class::{self, Harmless, Wire};
use super::limits::{in_words, is_same};
use super::{Differ, listed, or_none};

impl Differ<'_> {
    pub(super) fn register_ties(&mut self, registers @ [old, _]: [&Register; 2]) {
        self.partners("latched_by", registers.map(|it| it.latched_by.as_slice()));
        self.partners("unlocked_by", registers.map(|it| &*it.unlocked_by));
        // Both decide whether a flush sends it, and whether a read of the whole chip takes it.
        self.condition(Wire, registers.map(|it| &*it.when));
        self.compare(Wire, "overlaps", registers.map(|it| it.overlaps));

        let reloads = registers.map(|it| it.reset_by.as_ref());
        self.chooser("reset by", reloads.map(|it| it.map(|(field, _)| *field)));
        if let [Some((_, before)), Some((_, after))] = reloads {
            let is_in = |these: &[Case<Wide>], those: &[Case<Wide>]| {
                let same =
                    |a: &Case<Wide>, b: &Case<Wide>| (&a.codes, a.value) == (&b.codes, b.value);
                these.iter().all(|a| those.iter().any(|b| same(a, b)))
            };
            let case = |it: &Case<Wide>| format!("{}: {}", it.name, it.value.hex(8).to_lowercase());
            if !(is_in(before, after) && is_in(after, before)) {
                let texts = [before, after].map(|cases| listed(cases.iter().map(case)));
                self.compare(
                    Wire.when(old.access.has(Side::Write)),
                    "reset values",
                    texts,
                );
            }
        }
    }

    pub(super) fn field_ties(&mut self, fields @ [old, _]: [&Field; 2]) {
        let models = self.models();
        if (0..2).any(|v| models[v][fields[v].decl].is_view) {
            // It decides what is refused and the order of writes, but a getter gives the bits in any view.
            let class = if old.write.is_empty() { Harmless } else { Wire };
            self.condition(class, fields.map(|it| &*it.when));
        }
    }

    /// Records that another field chooses something, which a new name alone does not mean.
    pub(super) fn chooser(&mut self, key: &str, fields @ [old, new]: [Option<FieldId>; 2]) {
        if old != new.map(|id| self.new.field(id)) {
            let models = self.models();
            let [was, is] = [0, 1].map(|v| or_none(fields[v].map(|id| &models[v][id].name)));
            self.add(Wire, format!("{key} {was} -> {is}"));
        }
    }

    fn partners(&mut self, key: &str, lists @ [old, new]: [&[RegisterId]; 2]) {
        if !new
            .iter()
            .map(|id| self.new.register(*id))
            .eq(old.iter().copied())
        {
            let models = self.models();
            let [was, is] = [0, 1].map(|v| listed(lists[v].iter().map(|id| &models[v][*id].name)));
            self.add(Wire, format!("{key} {was} -> {is}"));
        }
    }

    fn condition(&mut self, class: Class, [old, new]: [&[Test]; 2]) {
        let (before, after) = ((&self.old, old), (&self.new, new));
        // Where the words are the same, a value's code changed, and that has its own line.
        if !is_same(before, after) {
            self.compare(class, "when", [in_words(before), in_words(after)]);
        }
    }
}

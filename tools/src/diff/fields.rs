//! Where the fields of registers are.

use std::collections::HashSet;

use regsmith_codegen::model::{Access, Field, FieldId, Model, Owner, RegisterId, Side, Slice};

use super::Class::{Breaking, Harmless, Wire};
use super::pairs::{Pair, Version};
use super::{Differ, listed};

impl Differ<'_> {
    pub(super) fn fields(&mut self, pairs: &[Pair<FieldId>]) {
        let [old, new] = self.models();
        let kept = (0..new.registers.len()).map(|id| self.new.register(RegisterId(id)));
        let kept: HashSet<RegisterId> = kept.filter(|id| id.0 < old.registers.len()).collect();
        // The line of a register that comes or goes stands for its fields too.
        let is_covered = |version: &Version<'_>, field: &Field| {
            let slices = field.write.iter().chain(&field.read);
            let mut registers = slices.map(|slice| version.register(slice.register));
            version.owner(field).is_some() && !registers.any(|id| kept.contains(&id))
        };
        let mut declarations = HashSet::new();
        for pair in pairs {
            match *pair {
                Pair::Both(before, after) => {
                    self.about("field", title(new, &new[after]));
                    self.field([before, after]);
                    let decls = (old[before].decl, new[after].decl);
                    if declarations.insert(decls) {
                        self.meaning([&old[decls.0], &new[decls.1]]);
                    }
                }
                Pair::Added(id) if !is_covered(&self.new, &new[id]) => {
                    self.about("field", title(new, &new[id]));
                    match self.disturbance(&new[id]) {
                        Some(effect) => self.add(Wire, format!("added; {effect}")),
                        None => self.add(Harmless, "added"),
                    }
                }
                Pair::Removed(id) if !is_covered(&self.old, &old[id]) => {
                    self.about("field", title(old, &old[id]));
                    let fixed = old[old[id].decl].fixed.is_some();
                    self.add(if fixed { Wire } else { Breaking }, "removed");
                }
                _ => {}
            }
        }
    }

    fn field(&mut self, [before, after]: [FieldId; 2]) {
        let models = self.models();
        let fields @ [old, new] = [&models[0][before], &models[1][after]];
        let decls = [&models[0][old.decl], &models[1][new.decl]];
        if self.old.field_key(before) != self.new.field_key(after) {
            self.add(
                Breaking,
                format!("renamed from `{}`", title(models[0], old)),
            );
        } else {
            self.name(Harmless, &decls[0].name.text, &decls[1].name.text);
        }

        // The bits of a field that stays within its register are told without the register.
        let stays = self.old.owner(old) == self.new.owner(new).map(|id| self.new.register(id));
        let bare = stays && decls.iter().all(|decl| decl.local.is_some());
        let places = |slices: [&[Slice]; 2], bare: bool| {
            let [was, is] = [0, 1].map(|v| place(models[v], slices[v], bare));
            format!("{was} -> {is}")
        };
        let in_place = fields.iter().all(|field| field.write == field.read);
        for side in Side::BOTH {
            let slices = fields.map(|field| field.slices(side));
            let (key, able) = match side {
                Side::Write => ("bits", "written"),
                Side::Read if in_place || new.write.is_empty() => ("bits", "read"),
                Side::Read => ("read_bits", "read"),
            };
            match slices {
                _ if self.old.bits(slices[0]) == self.new.bits(slices[1]) => {}
                [_, []] => self.add(Breaking, format!("can no longer be {able}")),
                [[], _] => match self.changed_write_back(new) {
                    Some(effect) => self.add(Wire, format!("can now be {able}; {effect}")),
                    None => self.add(Harmless, format!("can now be {able}")),
                },
                _ => self.add(Wire, format!("{key} {}", places(slices, bare))),
            }
        }
        self.field_ties(fields);
        if self.old.bits(&old.mirrors) != self.new.bits(&new.mirrors) {
            let mirrors = places(fields.map(|field| &*field.mirrors), false);
            self.add(Harmless, format!("mirrors {mirrors}"));
        }
    }

    /// How a new field changes what happens to registers that were there before it.
    fn disturbance(&self, field: &Field) -> Option<&'static str> {
        let [old, new] = self.models();
        let decl = &new[field.decl];
        let earlier = |slice: &Slice| old.registers.get(self.new.register(slice.register).0);
        let written_before =
            |slice: &Slice| earlier(slice).is_some_and(|r| r.access.has(Side::Write));
        let was_written = field.write.iter().any(written_before);
        let was_read = field.read.iter().any(|slice| earlier(slice).is_some());
        let had_ones = field.write.iter().any(|slice| {
            let unowned =
                earlier(slice).and_then(|r| Some(r.reset_written()? & !r.masks.written()));
            written_before(slice) && unowned.unwrap_or_default() & slice.bits.mask() != 0
        });
        if was_written && decl.fixed.is_some() {
            Some("its bits are now always written as its fixed code")
        } else if was_written && decl.effect.is_some() {
            let rests_high = |slice: &Slice| slice.bits.extract(new[slice.register].start()) != 0;
            Some(match field.write.iter().any(rests_high) {
                true => "its bits are now written as 1 unless asked for",
                false => "its bits are now written as 0 unless asked for",
            })
        } else if was_read && decl.clear_on_read {
            Some("its register is now read only when asked for")
        } else if had_ones {
            Some("an image built from zero now has 0 in its bits, not their reset value")
        } else {
            self.changed_write_back(field)
        }
    }

    /// Says so, if a modify now treats one of the field's bits otherwise than it did.
    fn changed_write_back(&self, field: &Field) -> Option<&'static str> {
        let [old, new] = self.models();
        let changed = field.write.iter().chain(&field.read).any(|slice| {
            let after = &new[slice.register];
            let before = old.registers.get(self.new.register(slice.register).0);
            before.is_some_and(|before| {
                [before.access, after.access] == [Access::ReadWrite; 2]
                    && (before.masks.unread() ^ after.masks.unread()) & slice.bits.mask() != 0
            })
        });
        changed.then_some("that changes which bits a modify writes back as they were read")
    }
}

/// The name of a field, or of its declaration if that stands for several.
fn title(model: &Model, field: &Field) -> String {
    let decl = &model[field.decl];
    match &decl.owner {
        _ if decl.elements.len() == 1 => field.name.clone(),
        Owner::Layout(id) => format!("{}.{}", model[*id].name, decl.name),
        _ => decl.full_name.clone(),
    }
}

fn place(model: &Model, slices: &[Slice], bare: bool) -> String {
    listed(slices.iter().map(|slice| match bare {
        true => slice.bits.to_string(),
        false => format!("{}.{}", model[slice.register].name, slice.bits),
    }))
}

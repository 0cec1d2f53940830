//! Finding each part of the old model in the new one, even under another name.

use std::collections::HashMap;

use regsmith_codegen::model::{Field, FieldId, Model, RegisterId, Side, Slice};
use regsmith_codegen::names::snake;

/// A part in one model or in both.
#[derive(Clone, Copy)]
pub enum Pair<T> {
    Removed(T),
    Added(T),
    Both(T, T),
}

/// What tells an item from its neighbours, in the old model (0) or the new one (1).
pub type Key<'a, T> = &'a dyn Fn(usize, T) -> String;

/// Pairs the items that have the same first key, then those of the rest that have the same second
/// key, and so on. A key that several items of one model share pairs none of them.
pub fn pair<T: Copy>(lists: [impl IntoIterator<Item = T>; 2], keys: &[Key<'_, T>]) -> Vec<Pair<T>> {
    let mut lists = lists.map(|list| list.into_iter().map(Some).collect::<Vec<_>>());
    let mut pairs: Vec<Pair<T>> = lists[1]
        .iter()
        .flatten()
        .map(|new| Pair::Added(*new))
        .collect();
    for key in keys {
        let mut places: HashMap<String, [Vec<usize>; 2]> = HashMap::new();
        for (version, list) in lists.iter().enumerate() {
            for (place, item) in list.iter().enumerate() {
                if let Some(item) = item {
                    places.entry(key(version, *item)).or_default()[version].push(place);
                }
            }
        }
        for [old, new] in places.values() {
            if let ([old], [new]) = (&old[..], &new[..])
                && let (Some(before), Some(after)) = (lists[0][*old].take(), lists[1][*new].take())
            {
                pairs[*new] = Pair::Both(before, after);
            }
        }
    }
    pairs.extend(lists[0].iter().flatten().map(|old| Pair::Removed(*old)));
    pairs
}

/// One of the two models. Its registers and fields have identities, which are the same in both
/// models for a pair.
pub struct Version<'a> {
    pub model: &'a Model,
    registers: Vec<usize>,
    fields: Vec<usize>,
    by_name: HashMap<&'a str, RegisterId>,
}

impl<'a> Version<'a> {
    pub fn new(model: &'a Model) -> Self {
        let names = model.registers.iter().map(|register| &*register.name);
        Self {
            model,
            registers: (0..model.registers.len()).collect(),
            fields: (0..model.fields.len()).collect(),
            by_name: names.zip((0..).map(RegisterId)).collect(),
        }
    }

    /// The register's identity: its index in the old model, or one past them all if it is new.
    pub fn register(&self, id: RegisterId) -> RegisterId {
        RegisterId(self.registers[id.0])
    }

    /// The field's identity, likewise.
    pub fn field(&self, id: FieldId) -> FieldId {
        FieldId(self.fields[id.0])
    }

    /// The register that declares `field`.
    pub fn owner(&self, field: &Field) -> Option<RegisterId> {
        let (register, _) = field.name.split_once('.')?;
        self.by_name.get(register).copied()
    }

    /// Each bit of `slices` in turn, so that `[7:4, 3:0]` is the same as `7:0`.
    pub fn bits(&self, slices: &[Slice]) -> Vec<(RegisterId, u16)> {
        let bits = |slice: &Slice| {
            let register = self.register(slice.register);
            (slice.bits.lsb..=slice.bits.msb)
                .rev()
                .map(move |bit| (register, bit))
        };
        slices.iter().flat_map(bits).collect()
    }

    /// A field's name, which does not change when its register is renamed.
    pub fn field_key(&self, id: FieldId) -> String {
        let field = &self.model[id];
        let own = snake(&self.model[field.decl].name.text);
        match self.owner(field) {
            Some(register) => format!("{}.{own}", self.register(register).0),
            None => snake(&field.name),
        }
    }
}

/// Pairs registers and fields, and gives those of `new` their identities.
pub fn registers_and_fields(
    old: &Version<'_>,
    new: &mut Version<'_>,
) -> (Vec<Pair<RegisterId>>, Vec<Pair<FieldId>>) {
    let models = [old.model, new.model];
    let registers = pair(
        models.map(|model| (0..model.registers.len()).map(RegisterId)),
        &[&|v, id| snake(&models[v][id].name), &|v, id| {
            let register = &models[v][id];
            format!("{:?}", (register.page, register.address, register.access))
        }],
    );
    new.registers = identities(&registers, old.registers.len(), |id| id.0);

    let versions = [old, &*new];
    let fields = pair(
        models.map(|model| (0..model.fields.len()).map(FieldId)),
        &[
            &|v, id| versions[v].field_key(id),
            &|v, id| snake(&models[v][models[v][id].decl].name.text),
            &|v, id| {
                let bits = Side::BOTH.map(|side| versions[v].bits(models[v][id].slices(side)));
                format!("{bits:?}")
            },
        ],
    );
    new.fields = identities(&fields, old.fields.len(), |id| id.0);
    (registers, fields)
}

/// `pairs` lists the new model's items first, in their order.
fn identities<T: Copy>(pairs: &[Pair<T>], old_count: usize, index: fn(T) -> usize) -> Vec<usize> {
    let identity = |pair: &Pair<T>| match *pair {
        Pair::Both(old, _) => Some(index(old)),
        Pair::Added(new) => Some(old_count + index(new)),
        Pair::Removed(_) => None,
    };
    pairs.iter().filter_map(identity).collect()
}

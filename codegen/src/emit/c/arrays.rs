//! The accessors that take an index into an array of fields. Each calls that of the element.

use super::Header;
use super::accessors::Kind;
use super::item::{Body, Head, Items, Linkage, RESULT, chooser, parameter, remark};
use crate::model::{FieldArray, FieldDecl, Side};
use crate::names::{c as names, snake};

/// One indexed accessor.
pub(super) struct Indexed<'a> {
    /// Its first parameter.
    pub holder: &'a str,
    /// The number of registers that have the array.
    pub elements: usize,
    pub sets: bool,
    /// The accessor's name for a field, or for the array [as one](names::whole).
    pub name: &'a dyn Fn(&FieldDecl) -> String,
}

impl Header<'_> {
    pub(super) fn indexed(&self, items: &mut Items, array: &FieldArray, accessor: &Indexed<'_>) {
        let Some(whole) = names::whole(self.model, array) else {
            return;
        };
        let (kind, mut body) = (Kind::field(self, &whole), Body::default());
        let (holder, (element, chosen)) = (accessor.holder, chooser(accessor.elements));
        let argument = holder.rsplit([' ', '*']).next().unwrap_or(holder);
        for (index, id) in array.elements.iter().enumerate() {
            let call = format!("{}({argument}{chosen}", (accessor.name)(&self.model[*id]));
            let statement = match accessor.sets || kind.can_fail(accessor.elements) {
                true => format!("return {call}, value);"),
                false => format!("*value = {call});\n        return REGSMITH_OK;"),
            };
            body.when(&format!("index == {index}u"), &statement);
        }
        body.line("return REGSMITH_E_ARGUMENT;");
        let (verb, value) = match accessor.sets {
            true => ("Sets", parameter(kind.input, "value")),
            false => ("Gives", format!("{} *value", kind.output)),
        };
        let parameters = format!("{holder}{element}, unsigned index, {value}");
        let head = Head::new(RESULT, (accessor.name)(&whole), parameters);
        let name = snake(&array.name.text);
        let comment = format!("{verb} one of {name}, counted from the lowest bits.");
        items.function(remark(&comment), Linkage::Inline, &head, body);
    }

    /// The indexed accessors that do `verb` to every array that an image or the shadow has on `side`.
    pub(super) fn indexed_on(&self, items: &mut Items, side: Side, verb: &str, holder: &str) {
        let model = self.model;
        for array in model.layouts.iter().flat_map(|layout| &layout.arrays) {
            let decls = || array.elements.iter().map(|id| &model[*id]);
            let groups = decls().take(1).flat_map(|it| names::groups(model, it));
            for (nth, group) in groups.enumerate() {
                let name = |decl: &FieldDecl| {
                    let groups = names::groups(model, decl);
                    self.names.function(verb, &groups[nth].stem)
                };
                if decls().all(|it| names::groups(model, it)[nth].is_on(model, side)) {
                    let accessor = Indexed {
                        holder,
                        elements: group.elements.len(),
                        sets: verb.ends_with("set"),
                        name: &name,
                    };
                    self.indexed(items, array, &accessor);
                }
            }
        }
    }
}

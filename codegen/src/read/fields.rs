//! `fields`: what each declares, and where it lands in every register that has it.

use super::Reader;
use super::conditions::Unfinished;
use super::keyed::Keyed;
use super::keys::{self, Level};
use super::placement::Placement;
use super::slices::Scope;
use crate::diagnostic::Code;
use crate::limits;
use crate::model::{
    Access, Effect, Field, FieldArray, FieldDecl, FieldDeclId, FieldId, Local, Owner, Side,
};
use crate::yaml::{Entry, Node};

impl Reader<'_> {
    /// Reads a `fields` mapping, and places each field once per scope.
    pub(super) fn fields(&mut self, node: Option<&Node>, owner: &Owner, scopes: &[Scope]) {
        for entry in self.named(node) {
            let total = self.device.fields.len() + scopes.len();
            if !self.within(total, limits::FIELDS, "fields", entry.span) {
                return;
            }
            if self.field(entry, owner, scopes).is_none() {
                self.faulty_fields.insert(entry.key.to_string());
                // The fields of a block are called `block_element_field`, with no dot to cut at.
                self.fields_lost |= matches!(owner, Owner::Block(_));
            }
        }
    }

    fn field(&mut self, entry: &Entry, owner: &Owner, scopes: &[Scope]) -> Option<()> {
        let name = self.declared(entry);
        let (map, bits) = match entry.node.entries() {
            None => (Keyed::empty(Level::Field, entry.span), Some(&entry.node)),
            Some(_) => {
                let map = self.keyed(entry, Level::Field);
                match map.get("read_bits") {
                    Some(_) => (map, map.get("bits")),
                    None => (map, self.required(map, "bits")),
                }
            }
        };
        if let (Owner::Layout(layout), Some(node)) = (owner, bits)
            && Self::is_string(node)
        {
            return self.string(name, map, node, *layout, scopes);
        }
        let placement = self.placement(map, bits, owner);
        // Without sound bits, the other keys are still read for their own faults.
        let sides = placement.as_ref().and_then(|placement| {
            let write = placement.bits.as_ref().or(placement.read_bits.as_ref())?;
            let read = placement.read_bits.as_ref().unwrap_or(write);
            Some((write.width, write.span, read.span))
        });
        let sides = sides.unwrap_or((64, name.span, name.span));
        let mut decl = self.declaration(name, map, owner, sides);
        let mut placement = placement?;
        decl.declared_write_only = placement.access == Some(Access::WriteOnly);
        let Some(repeat) = self.repeat(map, &decl.name.text, Some(decl.width.into())) else {
            return self.element(map, decl, &placement, scopes).map(|_| ());
        };
        let total = self.device.fields.len() + repeat.labels.len() * scopes.len();
        self.within(total, limits::FIELDS, "fields", entry.span)
            .then_some(())?;
        let mut elements = Vec::new();
        for label in &repeat.labels {
            let mut element = decl.clone();
            let names = [&mut element.name.text, &mut element.full_name];
            for name in names.into_iter().chain(&mut element.image_name) {
                *name += &format!("_{label}");
            }
            element.name.span = label.span;
            elements.push(self.element(map, element, &placement, scopes)?);
            placement.advance(repeat.stride);
        }
        if let Owner::Layout(layout) = owner
            && elements.iter().all(|id| self.device[*id].local.is_some())
        {
            let name = decl.name;
            self.device[*layout]
                .arrays
                .push(FieldArray { name, elements });
        }
        Some(())
    }

    /// Adds a declaration, placed once per scope.
    fn element(
        &mut self,
        map: Keyed<'_>,
        mut decl: FieldDecl,
        placement: &Placement<'_>,
        scopes: &[Scope],
    ) -> Option<FieldDeclId> {
        let id = FieldDeclId(self.device.field_decls.len());
        let mut elements = Vec::with_capacity(scopes.len());
        for scope in scopes {
            let field = self.place(id, &decl, placement, scope)?;
            self.check_sides(map, &field)?;
            elements.push(field);
        }
        if decl.effect.is_some() {
            self.check_request(map, &decl, &elements);
        }
        decl.local = local(&elements, scopes);
        self.add_field(decl, elements);
        self.unfinished.extend(Unfinished::of(id, map, scopes));
        Some(id)
    }

    /// Reports the keys that need a side which the field lacks.
    fn check_sides(&mut self, map: Keyed<'_>, field: &Field) -> Option<()> {
        let mut writes = ["fixed"].into_iter().chain(keys::effect_keys());
        let needs = [
            (
                Side::Write,
                "written",
                writes.find_map(|key| map.entry(key)),
            ),
            (Side::Read, "read", map.entry("on_read")),
        ];
        for (side, done, entry) in needs {
            if let Some(entry) = entry.filter(|_| field.slices(side).is_empty()) {
                let message = format!("`{}` needs a field that is {done}", entry.key);
                self.report
                    .add(Code::WrongDirection, entry.span, message)
                    .also(map.span, "this one is not");
                return None;
            }
        }
        Some(())
    }

    /// Checks what the runtime needs of a trigger or an `on_write` field to send it at most once.
    fn check_request(&mut self, map: Keyed<'_>, decl: &FieldDecl, elements: &[Field]) {
        let split = |field: &Field| {
            field
                .write
                .windows(2)
                .any(|pair| pair[0].register != pair[1].register)
        };
        let fault = if elements.iter().any(split) {
            "must lie in one register"
        } else if decl.effect == Some(Effect::RisingEdge) && decl.width > 1 {
            "must be one bit wide"
        } else if !self.device.writable_codes(decl).contains(decl.idle()) && decl.fixed.is_none() {
            &format!(
                "must take the code {}, which is written when nothing is asked",
                decl.idle()
            )
        } else {
            return;
        };
        if let Some(entry) = keys::effect_keys().find_map(|key| map.entry(key)) {
            let message = format!("a field with this `{}` {fault}", entry.key);
            self.report
                .add(Code::Conflict, entry.span, message)
                .also(decl.write_span, "");
        }
    }

    fn add_field(&mut self, mut decl: FieldDecl, elements: Vec<Field>) {
        let id = FieldDeclId(self.device.field_decls.len());
        if let (Owner::Layout(layout), Some(_)) = (&decl.owner, &decl.local) {
            self.device[*layout].fields.push(id);
            // Only a setter on the image can tell a shadow which view is meant.
            if !self.device.flat && !decl.is_view {
                decl.image_name = None;
            }
        }
        for field in elements {
            let id = FieldId(self.device.fields.len());
            for slice in field.write.iter().chain(&field.read) {
                let fields = &mut self.device[slice.register].fields;
                if fields.last() != Some(&id) {
                    fields.push(id);
                }
            }
            self.fields.entry(field.name.clone()).or_default().push(id);
            if field.name != decl.name.text {
                self.fields
                    .entry(decl.name.text.clone())
                    .or_default()
                    .push(id);
            }
            decl.elements.push(id);
            self.device.fields.push(field);
        }
        self.device.field_decls.push(decl);
    }
}

/// The field's bits, if every element lies wholly in the register that declares it.
fn local(elements: &[Field], scopes: &[Scope]) -> Option<Local> {
    let inside = |(field, scope): (&Field, &Scope)| {
        field
            .write
            .iter()
            .chain(&field.read)
            .all(|slice| Some(slice.register) == scope.own)
    };
    let bits = |side: Side| {
        let slices = elements
            .iter()
            .map(|field| field.slices(side))
            .find(|s| !s.is_empty());
        slices
            .unwrap_or_default()
            .iter()
            .map(|slice| slice.bits)
            .collect()
    };
    elements.iter().zip(scopes).all(inside).then(|| Local {
        write: bits(Side::Write),
        read: bits(Side::Read),
    })
}

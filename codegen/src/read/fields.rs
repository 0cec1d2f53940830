//! `fields`: what each declares, and where it lands in every register that has it.

use super::scalar::Keyed;
use super::slices::{Scope, Written};
use super::{Reader, keys, number};
use crate::diagnostic::Code;
use crate::limits;
use crate::model::{
    Access, Effect, Field, FieldDecl, FieldDeclId, FieldId, LayoutKind, Local, Name, Owner, Resets,
    Side, Slice, ones,
};
use crate::source::Span;
use crate::yaml::{Entry, Node};

/// Where a declaration puts its bits.
struct Placement<'n> {
    bits: Option<Written<'n>>,
    read_bits: Option<Written<'n>>,
    mirrors: Option<Written<'n>>,
    access: Option<Access>,
}

/// Pairs of keys that exclude each other, with the reason.
const EXCLUSIONS: &[(&str, &[&str], &str)] = &[
    ("values", &["range"], "only the listed codes may be written"),
    (
        "fixed",
        &[
            "values",
            "range",
            "scale",
            "trigger",
            "on_write",
            "on_read",
            "read_bits",
        ],
        "a fixed field is always written as one code, and has no accessors",
    ),
    ("trigger", &["on_write"], "a written 1 does one thing"),
    (
        "mirrors",
        &["on_read"],
        "a mirror always shows the bits that it repeats",
    ),
];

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
            None => (Keyed::empty("a field", entry.span), Some(&entry.node)),
            Some(_) => {
                let map = self.keyed(entry, "a field", keys::FIELD);
                match map.get("read_bits") {
                    Some(_) => (map, map.get("bits")),
                    None => (map, self.required(map, "bits")),
                }
            }
        };
        let placement = self.placement(map, bits, owner);
        // Without sound bits, the other keys are still read for their own faults.
        let sides = placement.as_ref().and_then(|placement| {
            let write = placement.bits.as_ref().or(placement.read_bits.as_ref())?;
            let read = placement.read_bits.as_ref().unwrap_or(write);
            Some((write.width, write.span, read.span))
        });
        let sides = sides.unwrap_or((64, name.span, name.span));
        let mut decl = self.declaration(name, map, owner, sides);
        let placement = placement?;
        decl.declared_write_only = placement.access == Some(Access::WriteOnly);

        let id = FieldDeclId(self.device.field_decls.len());
        let mut elements = Vec::with_capacity(scopes.len());
        for scope in scopes {
            let field = self.place(id, &decl, &placement, scope)?;
            self.check_sides(map, &field)?;
            elements.push(field);
        }
        if decl.effect.is_some() {
            self.check_request(map, &decl, &elements);
        }
        decl.local = local(&elements, scopes);
        self.add_field(decl, elements);
        Some(())
    }

    fn placement<'n>(
        &mut self,
        map: Keyed<'n>,
        bits: Option<&'n Node>,
        owner: &Owner,
    ) -> Option<Placement<'n>> {
        let errors = self.report.errors();
        let mut written = |node: Option<&'n Node>| self.written(node?);
        let placement = Placement {
            bits: written(bits),
            read_bits: written(map.get("read_bits")),
            mirrors: written(map.get("mirrors")),
            access: self.access(map),
        };
        let main = placement.bits.as_ref().or(placement.read_bits.as_ref())?;
        for (key, other) in [
            ("read_bits", &placement.read_bits),
            ("mirrors", &placement.mirrors),
        ] {
            if let Some(other) = other.as_ref().filter(|other| other.width != main.width) {
                self.report
                    .add(
                        Code::UnequalSides,
                        other.span,
                        format!("`{key}` and `bits` differ in width"),
                    )
                    .here(format!("{} bits", other.width))
                    .also(main.span, format!("{} bits", main.width))
                    .help("both must list every bit of the field");
            }
        }
        if placement.access == Some(Access::WriteOnly) {
            for key in ["read_bits", "mirrors"] {
                self.excludes(map, "access", key, "a write-only field is never read");
            }
        } else if placement.access == Some(Access::ReadWrite) {
            self.excludes(map, "access", "mirrors", "a mirror is read-only");
        }
        if bits.is_some()
            && (placement.access == Some(Access::ReadOnly) || map.get("mirrors").is_some())
        {
            self.excludes(map, "bits", "read_bits", "a read-only field has one place");
        }
        if matches!(owner, Owner::Layout(id) if self.device[*id].kind != LayoutKind::Own) {
            let sides = [&placement.bits, &placement.read_bits];
            let mut parts = sides
                .into_iter()
                .flatten()
                .flat_map(|written| &written.parts);
            if let Some(part) = parts.find(|part| part.register.is_some()) {
                self.report
                    .add(
                        Code::BadBits,
                        part.span,
                        "a field of a shared layout or a command cannot name a register",
                    )
                    .help(
                        "give bare bit numbers, or declare the field under the device's `fields`",
                    );
            }
        }
        (self.report.errors() == errors).then_some(placement)
    }

    /// Reads the keys that say what a field means.
    fn declaration(
        &mut self,
        name: Name,
        map: Keyed<'_>,
        owner: &Owner,
        (width, write_span, read_span): (u8, Span, Span),
    ) -> FieldDecl {
        for (first, others, why) in EXCLUSIONS {
            others
                .iter()
                .for_each(|second| _ = self.excludes(map, first, second, why));
        }
        let (full_name, in_command) = match owner {
            Owner::Device => (name.text.clone(), false),
            Owner::Block(block) => (format!("{block}_{name}"), false),
            Owner::Layout(id) => {
                let layout = &self.device[*id];
                let in_command = matches!(layout.kind, LayoutKind::Input | LayoutKind::Output);
                (format!("{}_{name}", layout.name), in_command)
            }
        };
        if in_command {
            let keys = [
                "read_bits",
                "access",
                "trigger",
                "on_write",
                "on_read",
                "mirrors",
            ];
            for entry in keys.into_iter().filter_map(|key| map.entry(key)) {
                let message = format!("a command's field cannot have `{}`", entry.key);
                self.report.add(Code::Conflict, entry.span, message);
            }
        }
        let bare = self.device.flat && !in_command && matches!(owner, Owner::Layout(_));
        let short_name = if bare {
            name.text.clone()
        } else {
            full_name.clone()
        };
        let triggers = [
            ("self_clearing", Effect::SelfClearing),
            ("rising_edge", Effect::RisingEdge),
        ];
        let on_write = [
            ("clear", Effect::Clear),
            ("set", Effect::Set),
            ("toggle", Effect::Toggle),
        ];
        let mut decl = FieldDecl {
            notes: self.notes(map),
            owner: owner.clone(),
            local: None,
            elements: Vec::new(),
            width,
            signed: self.flag(map, "signed"),
            values: None,
            range: None,
            scale: None,
            fixed: None,
            effect: self
                .keyword(map, "trigger", &triggers)
                .or(self.keyword(map, "on_write", &on_write)),
            resets: self.resets_key(map),
            clear_on_read: self.keyword(map, "on_read", &[("clear", ())]).is_some(),
            declared_write_only: false,
            write_span,
            read_span,
            image_name: (!in_command).then(|| short_name.clone()),
            full_name,
            name,
        };
        if decl.signed {
            self.excludes(
                map,
                "signed",
                "values",
                "named codes are bit patterns, not numbers",
            );
        }
        if let Some(node) = map.get("values") {
            let name = Name {
                text: short_name,
                span: decl.name.span,
            };
            let values = self.values(node, name, width, write_span);
            decl.values = values.filter(|id| !self.faulty_enums.contains(id));
            if decl.values.is_none() {
                self.faulty_fields.insert(decl.name.text.clone());
            }
        }
        decl.range = map.get("range").and_then(|node| self.range(node, &decl));
        decl.fixed = map.get("fixed").and_then(|node| self.fixed(node, &decl));
        decl.scale = map
            .entry("scale")
            .and_then(|entry| self.scale(entry, &decl));
        decl
    }

    fn resets_key(&mut self, map: Keyed<'_>) -> Resets {
        let Some(entry) = map.entry("resets") else {
            return Resets::Nothing;
        };
        let choices = [
            ("true", Resets::Others),
            ("false", Resets::Nothing),
            ("all", Resets::All),
        ];
        let resets = match entry.node.scalar().and_then(number::boolean) {
            Some(true) => Resets::Others,
            Some(false) => Resets::Nothing,
            None => self.keyword(map, "resets", &choices).unwrap_or_default(),
        };
        if resets != Resets::Nothing && map.get("trigger").is_none() && !map.flawed {
            self.report
                .add(Code::MissingKey, entry.span, "`resets` needs a `trigger`");
        }
        resets
    }

    fn range(&mut self, node: &Node, decl: &FieldDecl) -> Option<(i128, i128)> {
        let Some(range) = node.scalar().and_then(number::range) else {
            self.report
                .add(
                    Code::BadValue,
                    node.span,
                    "`range` takes two numbers joined by `..`",
                )
                .help("write `4..59`; both ends are included");
            return None;
        };
        let (low, high) = self.checked(node.span, range)?;
        (self.fits(low, node.span, decl) && self.fits(high, node.span, decl)).then_some((low, high))
    }

    fn fixed(&mut self, node: &Node, decl: &FieldDecl) -> Option<u64> {
        let spelt = node
            .scalar()
            .and_then(number::boolean)
            .filter(|_| decl.is_flag());
        let number = spelt.map(i128::from).or_else(|| self.integer(node))?;
        self.fits(number, node.span, decl)
            .then_some(number as u64 & ones(decl.width))
    }

    /// Says whether the field can hold `number`, and reports it if not.
    pub(super) fn fits(&mut self, number: i128, span: Span, decl: &FieldDecl) -> bool {
        let (low, high) = decl.bounds();
        let fits = (low..=high).contains(&number);
        if !fits {
            let found = self.report.add(
                Code::CodeTooWide,
                span,
                format!("{number} does not fit `{}`", decl.name),
            );
            found.also(decl.write_span, format!("these bits hold {low} to {high}"));
            if number < 0 && !decl.signed {
                found.help("for two's complement, give the field `signed: true`");
            }
        }
        fits
    }

    /// Finds the sides of the field in one scope. Unless `access` says otherwise, it has each
    /// direction that all its registers have.
    fn place(
        &mut self,
        id: FieldDeclId,
        decl: &FieldDecl,
        placement: &Placement<'_>,
        scope: &Scope,
    ) -> Option<Field> {
        let mut find = |written: &Option<Written<'_>>| match written {
            Some(written) => self.slices(written, scope),
            None => Some(Vec::new()),
        };
        let found = (
            find(&placement.bits),
            find(&placement.read_bits),
            find(&placement.mirrors),
        );
        let (bits, read_bits, mirrors) = (found.0?, found.1?, found.2?);
        let all = |slices: &[Slice], side| {
            slices
                .iter()
                .all(|s| self.device[s.register].access.has(side))
        };
        let none_writable = !bits.iter().any(|slice| all(&[*slice], Side::Write));
        let access = placement.access.unwrap_or(match () {
            _ if bits.is_empty() || !mirrors.is_empty() => Access::ReadOnly,
            _ if !read_bits.is_empty() => Access::ReadWrite,
            _ if none_writable => Access::ReadOnly,
            _ if all(&bits, Side::Read) => Access::ReadWrite,
            _ => Access::WriteOnly,
        });
        let read = if read_bits.is_empty() {
            bits.clone()
        } else {
            read_bits
        };
        let field = Field {
            name: match scope.own {
                Some(own) => format!("{}.{}", self.device[own].name, decl.name),
                None => format!("{}{}", scope.prefix, decl.name),
            },
            decl: id,
            write: if access.has(Side::Write) {
                bits
            } else {
                Vec::new()
            },
            read: if access.has(Side::Read) {
                read
            } else {
                Vec::new()
            },
            mirrors,
        };
        for (side, done, only) in [
            (Side::Write, "written", "read-only"),
            (Side::Read, "read", "write-only"),
        ] {
            let mut registers = field
                .slices(side)
                .iter()
                .map(|slice| &self.device[slice.register]);
            if let Some(register) = registers.find(|register| !register.access.has(side)) {
                let name = &self.device[register.decl].name;
                self.report
                    .add(Code::WrongDirection, decl.span(side), format!("`{}` cannot be {done} in `{name}`", decl.name))
                    .also(name.span, format!("this register is {only}"))
                    .help("give the field or the register another `access`; `read_bits` says where a field is read back");
                return None;
            }
        }
        Some(field)
    }

    /// Reports the keys that need a side which the field lacks.
    fn check_sides(&mut self, map: Keyed<'_>, field: &Field) -> Option<()> {
        let needs = [
            (
                Side::Write,
                "written",
                &["fixed", "trigger", "on_write"][..],
            ),
            (Side::Read, "read", &["on_read"]),
        ];
        for (side, done, keys) in needs {
            let entry = keys.iter().find_map(|key| map.entry(key));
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
        } else if !self.device.writable_codes(decl).contains(0) && decl.fixed.is_none() {
            "must take the code 0, which is written when nothing is asked"
        } else {
            return;
        };
        if let Some(entry) = map.entry("trigger").or(map.entry("on_write")) {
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
            if !self.device.flat {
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

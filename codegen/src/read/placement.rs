//! Where a field's bits lie, and in which directions.

use super::Reader;
use super::keyed::Keyed;
use super::slices::{Scope, Written};
use crate::diagnostic::Code;
use crate::model::{Access, Field, FieldDecl, FieldDeclId, LayoutKind, Owner, Side, Slice};
use crate::yaml::Node;

/// Where a declaration puts its bits.
pub(super) struct Placement<'n> {
    pub bits: Option<Written<'n>>,
    pub read_bits: Option<Written<'n>>,
    mirrors: Option<Written<'n>>,
    pub access: Option<Access>,
}

impl Placement<'_> {
    /// Moves all its bits up by `stride`, to the next element of an array.
    pub fn advance(&mut self, stride: u32) {
        let stride = stride.min(u16::MAX.into()) as u16;
        let all = [&mut self.bits, &mut self.read_bits, &mut self.mirrors];
        for part in all.into_iter().flatten().flat_map(|it| &mut it.parts) {
            let more = part.bits.msb - part.bits.lsb;
            part.bits.msb = part.bits.msb.saturating_add(stride);
            part.bits.lsb = part.bits.msb - more;
        }
    }
}

impl Reader<'_> {
    pub(super) fn placement<'n>(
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

    /// Finds the sides of the field in one scope. Unless `access` says otherwise, it has each
    /// direction that all its registers have.
    pub(super) fn place(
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
            when: Vec::new(),
            scale_by: None,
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
                    .help("give the field or the register another `access`; `read_bits` says where a field is read back")
                    .derive_help("give the field or the register another `access`");
                return None;
            }
        }
        Some(field)
    }
}

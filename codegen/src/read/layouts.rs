//! `layouts`, and the layout that every other register and payload has for itself.

use super::Reader;
use super::keyed::Keyed;
use super::keys::Level;
use super::pending::Pending;
use super::slices::Scope;
use crate::diagnostic::Code;
use crate::limits;
use crate::model::{
    Access, ByteOrder, Frame, FrameName, Layout, LayoutId, LayoutKind, Name, Notes, Owner,
    Register, RegisterDecl, RegisterDeclId, RegisterId, Transfer,
};
use crate::source::Span;
use crate::yaml::Node;

impl Reader<'_> {
    pub(super) fn shared_layouts<'n>(&mut self, top: Keyed<'n>, pending: &mut Pending<'n>) {
        for entry in self.named(top.get("layouts")) {
            let map = self.keyed(entry, Level::Layout);
            let (name, notes) = (self.declared(entry), self.notes(map));
            let width = self.width(map);
            let id = self.add_layout(name, notes, LayoutKind::Shared, width);
            self.fields_lost |= map.loses("fields");
            self.layouts.insert(entry.key.to_string(), id);
            pending.layouts.push((map.get("fields"), Vec::new()));
        }
    }

    /// The layout of a register: a shared one, or a new one of its own.
    pub(super) fn layout_of<'n>(
        &mut self,
        map: Keyed<'n>,
        name: &Name,
        notes: &Notes,
        pending: &mut Pending<'n>,
    ) -> LayoutId {
        let why = "a shared layout brings its own width and fields";
        self.excludes(map, "layout", "fields", why);
        self.excludes(map, "layout", "width", why);
        if let Some(id) = map.get("layout").and_then(|node| self.shared_layout(node)) {
            return id;
        }
        let lost = map.get("layout").is_some() || map.misspells("layout");
        self.fields_lost |= lost || map.loses("fields");
        let width = self.width(map).filter(|_| !lost);
        pending.layouts.push((map.get("fields"), Vec::new()));
        self.add_layout(name.clone(), notes.clone(), LayoutKind::Own, width)
    }

    /// The entry under `layouts` that `node` names.
    pub(super) fn shared_layout(&mut self, node: &Node) -> Option<LayoutId> {
        let name = self.text(node)?;
        let found = self.layouts.get(name).copied();
        if found.is_none() && !self.sections_lost {
            let message = format!("there is no layout `{name}` under `layouts`");
            let mut known: Vec<&str> = self.layouts.keys().map(String::as_str).collect();
            known.sort_unstable();
            self.report
                .unknown(Code::UnknownName, node.span, message, name, known);
        }
        found
    }

    /// A faulty `width` counts as the widest, so that no field is blamed for it.
    pub(super) fn add_layout(
        &mut self,
        name: Name,
        notes: Notes,
        kind: LayoutKind,
        width: Option<u16>,
    ) -> LayoutId {
        let id = LayoutId(self.device.layouts.len());
        self.unsized_layouts.extend(width.is_none().then_some(id));
        self.device.layouts.push(Layout {
            name,
            notes,
            kind,
            width: width.unwrap_or(8 * limits::VALUE_BYTES),
            arrays: Vec::new(),
            strings: Vec::new(),
            byte_order: ByteOrder::Big,
            fields: Vec::new(),
            users: Vec::new(),
            fixed: Default::default(),
            two_sided: false,
        });
        id
    }

    pub(super) fn width(&mut self, map: Keyed<'_>) -> Option<u16> {
        let Some(node) = map.get("width") else {
            return (!map.misspells("width")).then_some(8);
        };
        let width = self.integer(node)?;
        // Whether the frame of this very value names its bits is left to the checker.
        let sliced = self.frames_lost || self.device.buses().any(|bus| bus.frames().are_stated());
        if !(1..=8 * i128::from(limits::VALUE_BYTES)).contains(&width)
            || (width % 8 != 0 && !sliced)
        {
            self.report
                .add(
                    Code::BadNumber,
                    node.span,
                    format!("a register cannot have {width} bits"),
                )
                .help("`width` counts bits: 8, 16, 24 and so on up to 2048; other widths need a frame that names the bits")
                .derive_help("`width` counts bits: 8, 16, 24, 32, 40, 48, 56 or 64");
            return None;
        }
        Some(width as u16)
    }

    /// The byte order of a value of `width` bits: its own, or else the device's. It needs none if its
    /// `frame` names its bits in all `kinds` of transfer.
    pub(super) fn order_of(
        &mut self,
        map: Keyed<'_>,
        width: u16,
        frame: Option<FrameName>,
        kinds: &[Transfer],
    ) -> ByteOrder {
        let stated = || {
            self.device
                .buses()
                .flat_map(|bus| kinds.iter().map(move |kind| bus.frames().get(frame, *kind)))
        };
        let sliced = self.framed
            && stated().any(|it| it.is_some())
            && stated().flatten().all(Frame::is_sliced);
        let order = self.byte_order(map).or(self.byte_order);
        if order.is_none() && width > 8 && !sliced && !self.frames_lost {
            let span = map.get("width").map_or(map.span, |node| node.span);
            self.report
                .add(
                    Code::MissingKey,
                    span,
                    "a value wider than a byte needs a `byte_order`",
                )
                .help("write `byte_order: big` or `little`, here or once for the device")
                .derive_help("write `byte_order = big` or `little`");
        }
        // Slices go highest bit first, and a long value's bytes are kept as they go on the wire.
        order
            .filter(|_| width > 8 && !(sliced && width > 64))
            .unwrap_or_default()
    }

    /// A long value is kept as its bytes, so all that share its layout must have them in one order.
    pub(super) fn share_order(&mut self, id: LayoutId, order: ByteOrder, user: Span) {
        let layout = &mut self.device[id];
        if layout.users.is_empty() {
            layout.byte_order = order;
        } else if layout.is_long()
            && layout.byte_order != order
            && !self.unsized_layouts.contains(&id)
        {
            let layout = &self.device[id];
            let message = format!(
                "the registers of the layout `{}` differ in `byte_order`",
                layout.name
            );
            self.report
                .add(Code::Conflict, user, message)
                .also(
                    self.device[layout.users[0]].name.span,
                    "this one has the other order",
                )
                .help("a layout of more than 64 bits serves one order; give each order its own");
        }
    }

    /// Reads the fields of a layout that no register has into a register that stands in for one,
    /// so that they get the same checks. The checker drops the stand-ins at its end.
    pub(super) fn stand_in(&mut self, layout: LayoutId, access: Access, fields: Option<&Node>) {
        let (name, width) = (self.device[layout].name.clone(), self.device[layout].width);
        let id = RegisterId(self.device.registers.len());
        self.unplaced.insert(id);
        self.device.registers.push(Register {
            name: name.text.clone(),
            decl: RegisterDeclId(self.device.register_decls.len()),
            width,
            access,
            reset_span: name.span,
            ..Register::default()
        });
        self.device.register_decls.push(RegisterDecl {
            address_span: name.span,
            order_span: name.span,
            name,
            notes: Default::default(),
            layout,
            repeats: Vec::new(),
            elements: vec![id],
        });
        let scope = Scope {
            own: Some(id),
            ..Scope::default()
        };
        self.fields(fields, &Owner::Layout(layout), &[scope]);
    }
}

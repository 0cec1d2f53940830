//! The accessors on the whole-chip images, and those of the shadow, which call them.

use regsmith_core::bits::Piece;
use regsmith_core::map::flag;

use super::Header;
use super::accessors::Kind;
use super::driver::Slots;
use super::expr::{Storage, hex};
use super::item::{Body, Head, Items, Linkage, RESULT, chooser, remark};
use super::values::brief;
use crate::model::{FieldId, Register, RegisterDecl, RegisterId, Side, Wide};
use crate::names::{c as names, snake};
use crate::tables::{self, Extent};

/// What the header calls the image of one side.
fn image_name(side: Side) -> &'static str {
    match side {
        Side::Write => "controls",
        Side::Read => "readings",
    }
}

impl Header<'_> {
    pub(super) fn images(&self) -> Items {
        let (model, d, mut items) = (self.model, &self.names.lower, self.items());
        self.starting_images(&mut items);
        let changed = format!("{d}_controls_t *controls");
        for side in Side::BOTH {
            let image = image_name(side);
            let (viewed, bytes) = (
                format!("const {d}_{image}_t *{image}"),
                format!("{image}->bytes"),
            );
            let (from, get, peek) = (
                format!("from the {image}"),
                format!("{image}_get"),
                format!("{image}_peek"),
            );
            for decl in &model.register_decls {
                let Some(storage) = self.whole_register(decl, side, &bytes) else {
                    continue;
                };
                if model[decl.layout].is_long() {
                    self.long_image(&mut items, decl, side, image);
                    continue;
                }
                let (kind, count) = (Kind::register(&model[decl.layout]), decl.elements.len());
                let stem = snake(&decl.name.text);
                let name = self.names.function(&peek, &stem);
                let (head, body) = kind.getter(&name, &viewed, count, &storage);
                let comment = remark(&format!("Gives the register {stem} {from}."));
                items.function(comment, Linkage::Inline, &head, body);
                if side == Side::Write {
                    let name = self.names.function("controls_poke", &stem);
                    let whole = |id: &RegisterId| {
                        let extent = Extent::of(model, *id, side).filter(|_| model[*id].volatile);
                        let pieces = extent.map(|it| it.pieces(model[*id].width - 1, 0));
                        pieces.into_iter().flatten().collect()
                    };
                    let mut marks = self.marks(decl.elements.iter().map(whole));
                    self.touching_registers(&mut marks, decl);
                    let (head, body) = kind.setter(&name, &changed, count, &storage, &marks);
                    let comment = remark(&format!("Replaces the register {stem} in the controls."));
                    items.function(comment, Linkage::Inline, &head, body);
                }
            }
            for decl in &model.field_decls {
                let groups = names::groups(model, decl).into_iter();
                for group in groups.filter(|group| group.is_on(model, side)) {
                    let (kind, count) = (Kind::field(self, decl), group.elements.len());
                    let storage = self.field_storage(group.elements, side, &bytes);
                    let name = self.names.function(&get, &group.stem);
                    let (head, body) = kind.getter(&name, &viewed, count, &storage);
                    items.function(brief("Gives", decl, &from), Linkage::Inline, &head, body);
                    if side == Side::Write {
                        let name = self.names.function("controls_set", &group.stem);
                        let mut marks = self.marks(group.elements.iter().map(|id| {
                            let mut slices = model[*id].write.clone();
                            slices.retain(|slice| model[slice.register].volatile);
                            tables::pieces(model, &slices, side)
                        }));
                        self.touching_fields(&mut marks, group.elements);
                        let (head, body) = kind.setter(&name, &changed, count, &storage, &marks);
                        let comment = brief("Sets", decl, "in the controls");
                        items.function(comment, Linkage::Inline, &head, body);
                    }
                }
            }
            self.indexed_on(&mut items, side, &get, &viewed);
        }
        self.indexed_on(&mut items, Side::Write, "controls_set", &changed);
        items
    }

    pub(super) fn touching_registers(&self, body: &mut Body, decl: &RegisterDecl) {
        let first = |id: &RegisterId| Vec::from_iter(self.model[*id].write_offset.zip(Some(0)));
        self.touching(body, decl.elements.iter().map(first));
    }

    fn touching_fields(&self, body: &mut Body, elements: &[FieldId]) {
        let bytes = |id: &FieldId| {
            let (model, field) = (self.model, &self.model[*id]);
            let pieces = tables::pieces(model, &field.write, Side::Write).into_iter();
            Vec::from_iter(pieces.map(|it| (it.offset, tables::view_number(model, field.decl))))
        };
        self.touching(body, elements.iter().map(bytes));
    }

    /// What a setter on `controls` does before it leaves marks.
    pub(super) fn editing(&self) -> Body {
        let mut body = Body::NONE;
        if !self.tables.volatile.is_empty() || self.touch_bytes() > 0 {
            body.line(self.private("edit(controls);"));
        }
        body
    }

    /// The statements that mark the given pieces of each element in `controls`.
    fn marks(&self, elements: impl Iterator<Item = Vec<Piece>>) -> Body {
        let mut body = self.editing();
        Storage::in_elements(&self.marks_array(), &elements.collect::<Vec<_>>()).fill(&mut body);
        body
    }

    /// The marks in `controls`, by the offsets of their bytes.
    pub(super) fn marks_array(&self) -> String {
        let before = self.model.write_image.size - usize::from(self.tables.volatile.start);
        format!("(controls->with_P_marks + {before}u)")
    }

    /// Where the elements of a field are in the image `bytes`.
    pub(super) fn field_storage(&self, elements: &[FieldId], side: Side, bytes: &str) -> Storage {
        let pieces = |id: &FieldId| tables::pieces(self.model, self.model[*id].slices(side), side);
        Storage::in_elements(bytes, &elements.iter().map(pieces).collect::<Vec<_>>())
    }

    /// Where the registers of `decl` are in the image `bytes`, if that has their values.
    fn whole_register(&self, decl: &RegisterDecl, side: Side, bytes: &str) -> Option<Storage> {
        let model = self.model;
        let pieces = decl.elements.iter().map(|id| {
            let present = side == Side::Write || !model.is_read_on_request(&model[*id]);
            let extent = Extent::of(model, *id, side).filter(|_| present)?;
            Some(extent.pieces(model[*id].width - 1, 0).collect())
        });
        let pieces: Vec<_> = pieces.collect::<Option<_>>()?;
        Some(Storage::in_elements(bytes, &pieces))
    }

    /// Functions and not initialisers, whose bytes AVR would keep in RAM.
    fn starting_images(&self, items: &mut Items) {
        let (model, d) = (self.model, &self.names.lower);
        let mut function = |name: &str, comment: &str, bytes: Vec<(usize, u8)>| {
            let mut body = self.editing();
            if self.touch_bytes() > 0 && name != "lay_resets" {
                body.line(self.private("unmark(controls);"));
            }
            for (at, byte) in &bytes {
                body.line(format!(
                    "controls->bytes[{at}u] = {};",
                    hex((*byte).into(), 8)
                ));
            }
            // A register that is given a value here counts as set.
            let marked = bytes.iter().filter_map(|(at, _)| u16::try_from(*at).ok());
            let marked = marked.filter(|at| self.tables.volatile.contains(at));
            for at in marked.map(|at| usize::from(at - self.tables.volatile.start)) {
                let at = model.write_image.size + at;
                body.line(format!("controls->with_P_marks[{at}u] = 0xFFu;"));
            }
            if !bytes.is_empty() {
                let parameter = format!("{d}_controls_t *controls");
                let head = Head::new("void", format!("{d}_controls_{name}"), parameter);
                items.function(remark(comment), Linkage::Inline, &head, body);
            }
        };
        let image = |value: &dyn Fn(&Register) -> Wide| tables::bytes(model, Side::Write, value);
        let zero = image(&|register| register.start() & !register.masks.settings);
        let comment =
            "Makes every field 0. Fixed fields and bits of no field get their own values.";
        function("zero", comment, zero.into_iter().enumerate().collect());

        let known = image(&|register| register.reset.map_or(Wide::ZERO, |_| !Wide::ZERO));
        let resets = image(&Register::start).into_iter().enumerate();
        let resets = resets.filter(|(at, _)| known[*at] != 0).collect();
        if model.resets_known() {
            function("reset", "Gives every register its reset value.", resets);
        } else {
            let comment = "Sets the registers whose reset value is known, and leaves the others.";
            function("lay_resets", comment, resets);
        }
    }

    /// The shadow's accessors.
    pub(super) fn settings(&self, slots: &Slots) -> Items {
        let (model, d, mut items) = (self.model, &self.names.lower, self.items());
        let (viewed, changed) = (format!("const {d}_t *chip"), format!("{d}_t *chip"));
        let is_volatile = |id| slots.write(id).is(self.tables.map.writes, flag::REFRESH);
        for decl in &model.register_decls {
            if decl
                .elements
                .iter()
                .all(|id| model[*id].write_offset.is_some())
            {
                let (count, stem) = (decl.elements.len(), snake(&decl.name.text));
                let head =
                    self.whole_setter_head(&self.names.function("poke", &stem), &changed, decl);
                let body = self.staging(&self.names.function("controls_poke", &stem), count, false);
                let comment = remark(&format!("Stages a new value for the register {stem}."));
                items.function(comment, Linkage::Inline, &head, body);
            }
        }
        for decl in &model.field_decls {
            let groups = names::groups(model, decl).into_iter();
            for group in groups.filter(|group| group.is_on(model, Side::Write)) {
                let (kind, count) = (Kind::field(self, decl), group.elements.len());
                let name = |verb| self.names.function(verb, &group.stem);
                let (can_fail, mut body) = (kind.can_fail(count), Body::default());
                let (element, value) = (chooser(count).1, if can_fail { ", value" } else { "" });
                let getter = name("controls_get");
                let slices = || group.elements.iter().flat_map(|id| &model[*id].write);
                let mut controls = "chip->controls";
                if slices().any(|slice| model[slice.register].reset_by.is_some()) {
                    // Only a draft shows a reset that has just gone through the port.
                    body.line(format!("{d}_controls_t draft;"));
                    body.line(format!("{d}_draft(chip, &draft);"));
                    controls = "draft";
                }
                body.line(format!("return {getter}(&{controls}{element}{value});"));
                let head = kind.getter_head(&name("get"), &viewed, count, can_fail);
                let comment = brief("Gives", decl, "from the shadow");
                items.function(comment, Linkage::Inline, &head, body);

                let volatile = slices().any(|slice| is_volatile(slice.register));
                let comment = match volatile {
                    true => brief("Stages", decl, "after reading the volatile registers again"),
                    false => brief("Stages", decl, "for the next flush"),
                };
                let head = kind.setter_head(&name("set"), &changed, count);
                let body = self.staging(&name("controls_set"), count, volatile);
                items.function(comment, Linkage::Inline, &head, body);
            }
        }
        self.indexed_on(&mut items, Side::Write, "get", &viewed);
        self.indexed_on(&mut items, Side::Write, "set", &changed);
        items
    }

    /// The body of a function that stages what `setter` does to the controls.
    fn staging(&self, setter: &str, elements: usize, volatile: bool) -> Body {
        let (d, mut body) = (&self.names.lower, Body::default());
        let call = [setter, "(&draft", chooser(elements).1, ", value);"].concat();
        let copy = [d, "_draft(chip, &draft);"].concat();
        body.line([d, "_controls_t draft;"].concat());
        body.line(&copy);
        body.line([RESULT, " result = ", &call].concat());
        if volatile {
            // The first call was only to refuse a bad value before the bus is touched.
            body.pass_failure();
            if self.model.is_framed() {
                body.line(format!("result = {d}_refresh(chip);"));
                body.refuse(Some("result == REGSMITH_E_BUS".into()), "DROPPED");
                body.pass_failure();
            } else {
                body.refuse(Some(format!("{d}_refresh(chip) != REGSMITH_OK")), "DROPPED");
            }
            body.line(copy);
            body.line(["result = ", &call].concat());
        }
        body.line(
            [
                "return result != REGSMITH_OK ? result : ",
                d,
                "_stage(chip, &draft);",
            ]
            .concat(),
        );
        body
    }
}

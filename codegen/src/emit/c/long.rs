//! Values of more than 64 bits, which are structs that hold their bytes as they go on the wire.

use super::Header;
use super::accessors::Kind;
use super::expr::{formula, hex};
use super::item::{Body, Head, Items, Linkage, RESULT, chooser, remark};
use super::values::described;
use crate::model::{Layout, RegisterDecl, Side, Wide};
use crate::names::{c as names, snake};
use crate::tables::Extent;

/// Where the bytes of a value of `layout` are, from `offset` on.
pub(super) fn extent(layout: &Layout, offset: u16) -> Extent {
    Extent::new(offset, layout.width, layout.byte_order)
}

/// Adds a loop that runs `statement` for each `i` below `size`.
pub(super) fn each(body: &mut Body, size: usize, statement: &str) {
    body.line(format!("for (unsigned i = 0u; i < {size}u; i++) {{"));
    body.line(["    ", statement].concat());
    body.line("}");
}

pub(super) fn size(layout: &Layout) -> usize {
    layout.width.div_ceil(8).into()
}

/// Refuses a `value` that has bits beyond its width.
pub(super) fn refuse_excess(body: &mut Body, layout: &Layout) {
    let top = extent(layout, 0).pieces(layout.width - 1, 0).next();
    let top = top.filter(|piece| piece.mask() != 0xFF);
    let excess = top.map(|it| format!("value->bytes[{}u] > {}u", it.offset, it.mask()));
    body.refuse(excess, "CODE");
}

/// What initialises a variable with `value`.
pub(super) fn initialiser(layout: &Layout, value: Wide) -> String {
    let bytes = extent(layout, 0).bytes(value);
    let bytes: Vec<_> = bytes.into_iter().map(|it| hex(it.into(), 8)).collect();
    ["{{", &bytes.join(", "), "}}"].concat()
}

impl Header<'_> {
    /// The type of a long value on one side.
    pub(super) fn long_type(&self, layout: &Layout, side: Side) -> String {
        self.names.type_name(&names::holder(layout, side))
    }

    /// The types of a long layout, and the accessors of its byte strings.
    pub(super) fn long_layout(&self, items: &mut Items, layout: &Layout) {
        for side in Side::BOTH
            .into_iter()
            .take(1 + usize::from(layout.two_sided))
        {
            let (holder, name) = (names::holder(layout, side), self.long_type(layout, side));
            let comment = remark(match side {
                Side::Write => "A long value, as its bytes go on the wire.",
                Side::Read => "A long reading, which is not to be written back as it is.",
            });
            let bytes = size(layout);
            items.typedef(
                comment,
                &name,
                &format!("struct {{ uint8_t bytes[{bytes}]; }}"),
            );
            for string in layout
                .strings
                .iter()
                .filter(|it| !layout.two_sided || it.access.has(side))
            {
                let (range, field) = (
                    extent(layout, 0).range(string.bits),
                    snake(&string.name.text),
                );
                let (held, length) = (format!("bits->bytes[{}u + i]", range.start), range.len());
                let mut accessor = |verb, does, parameters: String, statement: String| {
                    let mut body = Body::default();
                    each(&mut body, length, &statement);
                    let head = Head::new(
                        "void",
                        self.names.accessor(&holder, verb, &field),
                        parameters,
                    );
                    let facts = format!(
                        "{does} the {length} bytes of {field}, in their order on the wire."
                    );
                    items.function(
                        described(&string.notes, &facts),
                        Linkage::Inline,
                        &head,
                        body,
                    );
                };
                accessor(
                    "get",
                    "Gives",
                    format!("const {name} *bits, uint8_t *bytes"),
                    format!("bytes[i] = {held};"),
                );
                if side == Side::Write && string.access.has(side) {
                    accessor(
                        "set",
                        "Sets",
                        format!("{name} *bits, const uint8_t *bytes"),
                        format!("{held} = bytes[i];"),
                    );
                }
            }
        }
    }

    /// The head of a function that takes a whole register.
    pub(super) fn whole_setter_head(&self, name: &str, holder: &str, decl: &RegisterDecl) -> Head {
        let layout = &self.model[decl.layout];
        if !layout.is_long() {
            return Kind::register(layout).setter_head(name, holder, decl.elements.len());
        }
        let value = self.long_type(layout, Side::Write);
        let element = chooser(decl.elements.len()).0;
        Head::new(
            RESULT,
            name,
            format!("{holder}{element}, const {value} *value"),
        )
    }

    /// The functions that move the long registers of `decl` out of an `image`, and into the controls.
    pub(super) fn long_image(
        &self,
        items: &mut Items,
        decl: &RegisterDecl,
        side: Side,
        image: &str,
    ) {
        let (model, d, stem) = (self.model, &self.names.lower, snake(&decl.name.text));
        let (layout, count) = (&model[decl.layout], decl.elements.len());
        let offsets = decl
            .elements
            .iter()
            .filter_map(|id| model[*id].offset(side));
        let offsets: Vec<usize> = offsets.map(usize::from).collect();
        let at = format!("({}) + i", formula(&offsets, "element"));
        let mut body = Body::default();
        body.guard(count);
        each(
            &mut body,
            size(layout),
            &format!("value->bytes[i] = {image}->bytes[{at}];"),
        );
        body.line("return REGSMITH_OK;");
        let name = self.names.function(&format!("{image}_peek"), &stem);
        let (element, value) = (chooser(count).0, self.long_type(layout, side));
        let head = Head::new(
            RESULT,
            name,
            format!("const {d}_{image}_t *{image}{element}, {value} *value"),
        );
        let comment = remark(&format!("Gives the register {stem} from the {image}."));
        items.function(comment, Linkage::Inline, &head, body);
        if side == Side::Read {
            return;
        }
        let mut body = Body::default();
        body.guard(count);
        refuse_excess(&mut body, layout);
        each(
            &mut body,
            size(layout),
            &format!("controls->bytes[{at}] = value->bytes[i];"),
        );
        body.append(&self.editing());
        if decl.elements.iter().all(|id| model[*id].volatile) {
            each(
                &mut body,
                size(layout),
                &format!("{}[{at}] = 0xFFu;", self.marks_array()),
            );
        }
        self.touching_registers(&mut body, decl);
        body.line("return REGSMITH_OK;");
        let name = self.names.function("controls_poke", &stem);
        let head = self.whole_setter_head(&name, &format!("{d}_controls_t *controls"), decl);
        let comment = remark(&format!("Replaces the register {stem} in the controls."));
        items.function(comment, Linkage::Inline, &head, body);
    }
}

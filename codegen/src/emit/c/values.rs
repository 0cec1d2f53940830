//! Constants, enums, and the accessors on a register's value.

use serde::Serialize;

use super::Header;
use super::accessors::Kind;
use super::arrays::Indexed;
use super::comment::Comment;
use super::expr::{Storage, hex, short, stored, wide_hex};
use super::item::{Body, Items, Linkage, parameter, remark};
use super::long;
use crate::emit::prose;
use crate::model::{
    Access, Bits, Device, EnumValue, FieldDecl, Layout, Name, Notes, Owner, Register, RegisterDecl,
    Side, Wide,
};
use crate::names::{c as names, snake};

/// The highest constant that an `enum` can have where `int` has 16 bits.
const HIGHEST_ENUMERATOR: u64 = 0x7FFF;

/// The named codes of a field.
#[derive(Serialize)]
pub(super) struct Enum {
    comment: String,
    name: String,
    /// The type, if the codes are too large for an `enum`, or it must hold others.
    integer: Option<&'static str>,
    /// The comment, the name and the code of each.
    values: Vec<(String, String, u64)>,
}

impl Header<'_> {
    pub(super) fn constants(&self) -> Items {
        let (model, mut items) = (self.model, self.items());
        self.bus_constants(&mut items);
        if !model.variants.is_empty() {
            let name = format!("{}_Family", self.names.upper);
            let comment = remark("In place of a variant: every function, and nothing forced.");
            items.define(comment, &name, "0u");
        }
        for (variant, number) in model.variants.iter().zip(1..) {
            let facts = match prose::tests(model, &[&variant.fixed[..], &variant.allow].concat()) {
                demands if demands.is_empty() => "A variant with every function.".to_owned(),
                demands => format!("A variant on which {demands}."),
            };
            let name = self.names.listed("Variant", &variant.name.text);
            let comment = described(&variant.notes, &facts);
            items.define(comment, &name, &format!("{number}u"));
        }
        for (rule, number) in model.rules.iter().zip(1..) {
            let facts = match [&rule.when, &rule.require].map(|tests| prose::tests(model, tests)) {
                [when, require] if when.is_empty() => format!("Always, {require}."),
                [when, require] => format!("When {when}, {require}."),
            };
            let name = self.names.listed("Rule", &rule.name.text);
            items.define(described(&rule.notes, &facts), &name, &format!("{number}u"));
        }
        for decl in &model.register_decls {
            self.register_constants(&mut items, decl);
        }
        for command in &model.commands {
            let name = self.names.constant(&command.name.text, "Opcode");
            let opcode = hex(command.opcode.into(), model.opcode_bits());
            items.define(described(&command.notes, "A command."), &name, &opcode);
        }
        for buffer in &model.buffers {
            let facts = match (buffer.size, prose::access(buffer.access)) {
                (Some(size), access) => format!("A memory of {size} bytes, {access}."),
                (None, access) => format!("A FIFO, {access}."),
            };
            let name = self.names.constant(&buffer.name.text, "ADDR");
            let address = hex(buffer.address.into(), model.address_bits);
            items.define(described(&buffer.notes, &facts), &name, &address);
        }
        for decl in &model.field_decls {
            self.field_constants(&mut items, decl);
        }
        items
    }

    fn bus_constants(&self, items: &mut Items) {
        let mut define = |comment: String, name: &str, value: Option<String>| {
            if let Some(value) = value {
                items.define(comment, &format!("{}_{name}", self.names.upper), &value);
            }
        };
        let clock = |hertz: Option<u32>| hertz.map(|hertz| format!("UINT32_C({hertz})"));
        let fastest = || remark("The fastest clock, in hertz.");
        if let Some(bus) = &self.model.i2c {
            let all = bus.addresses.iter().map(|at| prose::hex((*at).into(), 8));
            let facts = match all.collect::<Vec<_>>()[..] {
                [_] => "The 7-bit address.".to_owned(),
                ref all => format!(
                    "The default 7-bit address. Pins choose {}.",
                    all.join(" or ")
                ),
            };
            let default = bus.addresses.first().map(|at| hex((*at).into(), 8));
            define(described(&bus.notes, &facts), "I2C_ADDRESS", default);
            define(fastest(), "I2C_MAX_CLOCK", clock(bus.max_clock));
        }
        if let Some(bus) = &self.model.spi {
            let mode = bus.mode.map(|mode| format!("{mode}u"));
            define(described(&bus.notes, "The SPI mode."), "SPI_MODE", mode);
            define(fastest(), "SPI_MAX_CLOCK", clock(bus.max_clock));
        }
    }

    fn register_constants(&self, items: &mut Items, decl: &RegisterDecl) {
        let model = self.model;
        let repeated = !decl.repeats.is_empty();
        if repeated {
            let name = self.names.constant(&decl.name.text, "Count");
            let comment = described(&decl.notes, "The number of registers in the array.");
            items.define(comment, &name, &format!("{}u", decl.elements.len()));
        }
        for (index, register) in decl.elements.iter().map(|id| &model[*id]).enumerate() {
            let mut comment = match repeated {
                true => described(&Notes::default(), &facts(model, register)),
                false => described(&decl.notes, &facts(model, register)),
            };
            let reset = match register.access {
                Access::ReadOnly => register.reset,
                _ => register.reset_written(),
            };
            let named = decl.repeats.iter().any(|repeat| repeat.named);
            let whole = |value: Wide| match model[decl.layout].is_long() {
                true => long::initialiser(&model[decl.layout], value),
                false => wide_hex(value.low(), short(register.width)),
            };
            let idle = register.masks.fixed_value & register.masks.requests;
            let constants = [
                (
                    "ADDR",
                    Some(hex(register.address.into(), model.address_bits)),
                ),
                ("RESET", reset.map(whole)),
                ("Idle", (idle != 0).then(|| whole(idle))),
                ("Page", register.page.map(|page| format!("{page}u"))),
                ("Element", named.then(|| format!("{index}u"))),
            ];
            for (suffix, value) in constants {
                if let Some(value) = value {
                    let name = self.names.constant(&register.name, suffix);
                    items.define(std::mem::take(&mut comment), &name, &value);
                }
            }
        }
    }

    fn field_constants(&self, items: &mut Items, decl: &FieldDecl) {
        let mut place = self.place(decl);
        if let Some(code) = decl.fixed {
            place += &format!(", always written as {code}");
        }
        let mut comment = Comment::field(self.model, decl, &place).finish();
        for mask in self.names.masks(self.model, decl) {
            let constants = [
                ("Pos", mask.position.map(|bit| format!("{bit}u"))),
                ("Msk", Some(wide_hex(mask.bits, mask.width))),
                ("Shift", mask.shift.map(|bit| format!("{bit}u"))),
            ];
            for (suffix, value) in constants {
                if let Some(value) = value {
                    let name = [&mask.stem, suffix].concat();
                    items.define(std::mem::take(&mut comment), &name, &value);
                }
            }
        }
    }

    /// Where a field is, in words.
    pub(super) fn place(&self, decl: &FieldDecl) -> String {
        let model = self.model;
        let [write, read] = Side::BOTH.map(|side| match (&decl.owner, &decl.local) {
            (Owner::Layout(_), Some(local)) if local.bits(side).is_empty() => String::new(),
            (Owner::Layout(id), Some(local)) => {
                format!("{} of {}", prose::bits(local.bits(side)), model[*id].name)
            }
            _ => {
                let first = decl.elements.first().map(|id| model[*id].slices(side));
                prose::slices(model, first.unwrap_or_default())
            }
        });
        if write.is_empty() {
            read + ", read-only"
        } else if read.is_empty() || read == write {
            write
        } else {
            format!("{write}; read from {read}")
        }
    }

    pub(super) fn enums(&self) -> Vec<Enum> {
        let enums = self.model.enums.iter().map(|enumeration| {
            let name = &enumeration.name.text;
            let value = |value: &EnumValue| {
                let mut comment = described(&value.notes, &further_codes(value));
                let constant = |it: &Name| {
                    let name = self.names.value(name, &it.text);
                    (std::mem::take(&mut comment), name, value.code)
                };
                value.names().map(constant).collect::<Vec<_>>()
            };
            let (notes, facts) = match &enumeration.rest {
                Some(rest) => (
                    &rest.notes,
                    format!(" Any other code is {}.", snake(&rest.name.text)),
                ),
                None => (&Notes::default(), String::new()),
            };
            let large = enumeration.codes().highest() > HIGHEST_ENUMERATOR;
            Enum {
                comment: described(notes, &format!("The values of {name}.{facts}")),
                name: self.names.type_name(name),
                integer: (large || enumeration.rest.is_some()).then(|| stored(enumeration.width())),
                values: enumeration.values.iter().flat_map(value).collect(),
            }
        });
        enums.collect()
    }

    pub(super) fn values(&self) -> Items {
        let mut items = self.items();
        for layout in &self.model.layouts {
            self.layout(&mut items, layout);
        }
        items
    }

    fn layout(&self, items: &mut Items, layout: &Layout) {
        let is_long = layout.is_long();
        let (value, viewed) = match is_long {
            true => {
                let name = self.long_type(layout, Side::Write);
                let viewed = format!("const {name} *bits");
                (name, viewed)
            }
            false => {
                let integer = stored(short(layout.width));
                (integer.to_owned(), parameter(integer, "bits"))
            }
        };
        // `variable` holds a short value, and `pointer` leads to a long one.
        let storage = |variable: &str, pointer: &str, parts: &[Bits]| match is_long {
            true => {
                let pieces = parts
                    .iter()
                    .flat_map(|it| long::extent(layout, 0).pieces(it.msb, it.lsb));
                Storage::in_bytes(pieces, |at| format!("{pointer}->bytes[{at}u]"))
            }
            false => Storage::in_value(variable, short(layout.width), parts),
        };
        let [written, read] = Side::BOTH.map(|side| names::holder(layout, side));
        let reading = layout.two_sided.then(|| self.names.type_name(&read));
        if is_long {
            self.long_layout(items, layout);
        } else if let Some(name) = &reading {
            let comment = remark("A reading, which is not to be written back as it is.");
            items.typedef(comment, name, &format!("struct {{ {value} bits; }}"));
        }
        let decls = layout.fields.iter().map(|id| &self.model[*id]);
        for decl in decls.filter(|decl| decl.fixed.is_none()) {
            let Some(local) = &decl.local else { continue };
            let (kind, field) = (Kind::field(self, decl), snake(&decl.name.text));
            let mut getter = |holder: &str, first: &str, storage: Storage| {
                let name = self.names.accessor(holder, "get", &field);
                let (head, body) = kind.getter(&name, first, 1, &storage);
                let comment = brief("Gives", decl, "from a value");
                items.function(comment, Linkage::Accessor, &head, body);
            };
            let own = match (&reading, local.write.is_empty()) {
                (None, true) => &local.read,
                _ => &local.write,
            };
            if !own.is_empty() {
                let storage = storage("bits", "bits", own);
                getter(&written, &viewed, storage);
            }
            if let Some(name) = reading.as_ref().filter(|_| !local.read.is_empty()) {
                let storage = storage("reading->bits", "reading", &local.read);
                getter(&read, &format!("const {name} *reading"), storage);
            }
            if !local.write.is_empty() {
                let name = self.names.accessor(&written, "set", &field);
                let storage = storage("*bits", "bits", &local.write);
                let (head, body) = kind.setter(
                    &name,
                    &[&value, " *bits"].concat(),
                    1,
                    &storage,
                    &Body::NONE,
                );
                let comment = brief("Sets", decl, "in a value");
                items.function(comment, Linkage::Accessor, &head, body);
            }
        }
        for array in &layout.arrays {
            let first = array.elements.first().map(|id| &self.model[*id]);
            let Some(local) = first
                .filter(|it| it.fixed.is_none())
                .and_then(|it| it.local.as_ref())
            else {
                continue;
            };
            let mut indexed = |owner: &str, verb: &str, holder: &str| {
                let name = |it: &FieldDecl| self.names.accessor(owner, verb, &snake(&it.name.text));
                let accessor = Indexed {
                    holder,
                    elements: 1,
                    sets: verb == "set",
                    name: &name,
                };
                self.indexed(items, array, &accessor);
            };
            if reading.is_none() || !local.write.is_empty() {
                indexed(&written, "get", &viewed);
            }
            if let Some(name) = reading.as_ref().filter(|_| !local.read.is_empty()) {
                indexed(&read, "get", &format!("const {name} *reading"));
            }
            if !local.write.is_empty() {
                indexed(&written, "set", &[&value, " *bits"].concat());
            }
        }
    }
}

/// The comment on an accessor. The field's constants have its description.
pub(super) fn brief(verb: &str, decl: &FieldDecl, place: &str) -> String {
    let sentence = [verb, " ", &snake(&decl.name.text), " ", place, "."].concat();
    match decl.notes.uncertain {
        None => remark(&sentence),
        Some(_) => Comment::own(&sentence).doubt(&decl.notes).finish(),
    }
}

pub(super) fn described(notes: &Notes, facts: &str) -> String {
    Comment::default().described(notes, facts).finish()
}

fn facts(device: &Device, register: &Register) -> String {
    let volatile = if register.volatile { ", volatile" } else { "" };
    let access = prose::access(register.access);
    let own = format!("{} bits, {access}{volatile}.", register.width);
    [vec![own], prose::ties(device, register)]
        .concat()
        .join(" ")
}

fn further_codes(value: &EnumValue) -> String {
    if value.codes.count() == 1 {
        return String::new();
    }
    let range = |(low, high): (u64, u64)| match low == high {
        true => low.to_string(),
        false => format!("{low} to {high}"),
    };
    let all: Vec<String> = value.codes.ranges().into_iter().map(range).collect();
    format!("Read from {}.", all.join(", "))
}

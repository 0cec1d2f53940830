//! C identifiers.
//!
//! One rule: the device's name, the words of the spec's names and a word for what the identifier
//! does are joined by `_`, in capitals for a constant. Where the spec uses one of the generator's own
//! words, the identifier gets `_` behind. A device whose name starts with a digit, or is one that the
//! C library uses, gets `chip_` in front. So no identifier is a keyword or belongs to the library.
//!
//! A word in mixed case (`Pos`, `Count`, the `P` of private functions) is always the generator's.

use std::collections::HashSet;

use super::{Collisions, module, shouted, snake};
use crate::model::{
    Bits, Device, FieldArray, FieldDecl, FieldId, Layout, LayoutKind, Name, Owner, RegisterDeclId,
    Side, Slice,
};

/// What the header itself declares behind the device's name, as far as a spec could give it too.
const OWN: &[&str] = &[
    "I2C_ADDRESS",
    "I2C_MAX_CLOCK",
    "SPI_MAX_CLOCK",
    "SPI_MODE",
    "controls_t",
    "port_t",
    "read_all",
    "read_many",
    "readings_t",
];

/// The names that give a type of ISO C or POSIX when `_t` follows.
const LIBRARY_TYPES: &str = "blkcnt blksize caddr cc char8 char16 char32 clock clockid cnd daddr dev \
    div double errno error fenv fexcept float fpos fsblkcnt fsfilcnt fsid gid glob id idtype imaxdiv \
    in_addr in_port ino key ldiv lldiv locale loff max_align mbstate mcontext mode mqd mtx nfds \
    nlink nullptr off pid ptrdiff quad regex register regmatch regoff rlim rsize sem sig sig_atomic \
    siginfo sigset sigval size socklen speed ssize stack suseconds tcflag thrd time timer tss \
    ucontext uid useconds wchar wctrans wctype wint";

/// The first words, less any digits at their end, of whole families of library names.
const LIBRARY_FAMILIES: &str = "atomic dbl flt int intmax intptr ldbl posix pthread regsmith u uint \
    uintmax uintptr";

/// The headers that a generated one must not hide when its folder is on the include path.
const LIBRARY_HEADERS: &str = "alloca assert complex ctype endian errno fcntl features fenv float \
    inttypes iso646 limits locale math pthread sched setjmp signal stdalign stdarg stdatomic stdbit \
    stdbool stdckdint stddef stdint stdio stdlib stdnoreturn string strings tgmath threads time \
    uchar unistd wchar wctype";

fn lists(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// The name of a device's header.
pub fn header(device: &str) -> String {
    match module(device) {
        stem if lists(LIBRARY_HEADERS, &stem) => format!("{stem}_.h"),
        stem => format!("{stem}.h"),
    }
}

/// Makes the identifiers of one device.
#[derive(Debug)]
pub struct Names {
    /// What its functions and types start with, before a `_`.
    pub lower: String,
    /// What its constants start with.
    pub upper: String,
}

/// The elements of a field that share accessors on the images and the shadow.
#[derive(Debug)]
pub struct Group<'a> {
    /// The field's name there, in snake case.
    pub stem: String,
    /// With more than one, the accessors take an index into these.
    pub elements: &'a [FieldId],
}

/// The bits that a field has in one register, which get a mask constant.
#[derive(Debug)]
pub struct Mask {
    /// The constant's name, less `Pos`, `Msk` or `Shift`.
    pub stem: String,
    /// The register's width.
    pub width: u8,
    /// The bits.
    pub bits: u64,
    /// The lowest of them, if they are one span.
    pub position: Option<u8>,
    /// Where that span starts in the field's code, if the field has others.
    pub shift: Option<u8>,
}

/// What a user calls to reach a field.
#[derive(Debug, Default)]
pub struct FieldNames {
    /// The functions that give it.
    pub getters: Vec<String>,
    /// The functions that set it.
    pub setters: Vec<String>,
    /// Its positions and masks.
    pub constants: Vec<String>,
}

impl Names {
    /// The names of `device`.
    pub fn new(device: &Device) -> Self {
        let mut lower = snake(&device.name.text);
        let first = lower.split('_').next().unwrap_or_default();
        let family = first.trim_end_matches(|c: char| c.is_ascii_digit());
        if !lower.starts_with(|c: char| c.is_ascii_alphabetic())
            || lists(LIBRARY_TYPES, &lower)
            || lists(LIBRARY_FAMILIES, family)
        {
            lower.insert_str(0, "chip_");
        }
        let upper = lower.to_ascii_uppercase();
        Self { lower, upper }
    }

    fn join(prefix: &str, first: &str, second: &str, taken: bool) -> String {
        let mut name = String::with_capacity(prefix.len() + first.len() + second.len() + 3);
        name.extend([prefix, "_", first, "_", second]);
        if taken || OWN.contains(&&name[prefix.len() + 1..]) {
            name.push('_');
        }
        name
    }

    /// `demo_set_mute`: the function that does `verb` to what is called `stem` in snake case.
    pub fn function(&self, verb: &str, stem: &str) -> String {
        Self::join(&self.lower, verb, stem, false)
    }

    /// `demo_control_set_mute`: an accessor on a value. Both stems are in snake case.
    pub fn accessor(&self, holder: &str, verb: &str, field: &str) -> String {
        let taken = matches!(holder, "controls" | "readings" | "get" | "set");
        Self::join(&self.lower, holder, &[verb, "_", field].concat(), taken)
    }

    /// `demo_standard_t`.
    pub fn type_name(&self, name: &str) -> String {
        Self::join(&self.lower, &snake(name), "t", false)
    }

    /// `DEMO_CONTROL_ADDR`.
    pub fn constant(&self, name: &str, suffix: &str) -> String {
        Self::join(&self.upper, &shouted(name), suffix, false)
    }

    /// `DEMO_STANDARD_PAL`.
    pub fn value(&self, enumeration: &str, value: &str) -> String {
        let value = shouted(value);
        let taken = matches!(value.as_str(), "ADDR" | "RESET");
        Self::join(&self.upper, &shouted(enumeration), &value, taken)
    }

    /// `DEMO_Variant_DEMO_LITE`, `DEMO_Rule_RULE_1`.
    pub fn listed(&self, list: &str, name: &str) -> String {
        Self::join(&self.upper, list, &shouted(name), false)
    }

    /// The masks of a field: where it is written, and where it is read if that differs. A long value has none.
    pub fn masks(&self, device: &Device, decl: &FieldDecl) -> Vec<Mask> {
        let [write, read] = Side::BOTH.map(|side| spans(device, decl, side));
        let sides = match (write.is_empty(), read == write) {
            (true, _) => vec![("", read)],
            (false, true) => vec![("", write)],
            (false, false) => vec![("", write), ("Read", read)],
        };
        let field = match (&decl.owner, &decl.local) {
            (Owner::Layout(_), None) => stem(decl),
            _ => snake(&decl.name.text),
        };
        let mut masks: Vec<Mask> = Vec::new();
        for (side, spans) in sides {
            for &(holder, width, bits, shift) in &spans {
                let Ok(width @ ..=64) = u8::try_from(width) else {
                    continue;
                };
                let stem = self.constant(&[holder, "_", &field].concat(), side);
                match masks.iter_mut().find(|mask| mask.stem == stem) {
                    Some(mask) => {
                        (mask.position, mask.shift) = (None, None);
                        mask.bits |= bits.mask().low();
                    }
                    None => masks.push(Mask {
                        stem,
                        width,
                        bits: bits.mask().low(),
                        position: u8::try_from(bits.lsb).ok(),
                        shift: (spans.len() > 1).then_some(shift),
                    }),
                }
            }
        }
        masks
    }

    /// The names of a field, for documentation: the accessors on its register's value, the
    /// shadow's setter and the getter on the readings.
    pub fn field(&self, device: &Device, decl: &FieldDecl) -> FieldNames {
        let mut names = FieldNames::default();
        for mask in self.masks(device, decl) {
            let position = mask.position.map(|_| format!("{}Pos", mask.stem));
            names.constants.extend(position);
            names.constants.push(mask.stem + "Msk");
        }
        if decl.fixed.is_some() {
            return names;
        }
        if let (Owner::Layout(id), Some(local)) = (&decl.owner, &decl.local) {
            let field = snake(&decl.name.text);
            for side in Side::BOTH {
                let holder = holder(&device[*id], side);
                let getter = self.accessor(&holder, "get", &field);
                if !local.bits(side).is_empty() && !names.getters.contains(&getter) {
                    names.getters.push(getter);
                }
                if !local.bits(side).is_empty() && side == Side::Write {
                    names.setters.push(self.accessor(&holder, "set", &field));
                }
            }
        }
        for group in groups(device, decl) {
            if group.is_on(device, Side::Write) {
                names.getters.push(self.function("get", &group.stem));
                names.setters.push(self.function("set", &group.stem));
            }
            if group.is_on(device, Side::Read) {
                let getter = self.function("readings_get", &group.stem);
                names.getters.push(getter);
            }
        }
        names
    }
}

/// A field's bits on one side: for each span the name and the width of what holds it, and its shift.
fn spans<'a>(device: &'a Device, decl: &FieldDecl, side: Side) -> Vec<(&'a str, u16, Bits, u8)> {
    if let (Owner::Layout(id), Some(local)) = (&decl.owner, &decl.local) {
        let layout = &device[*id];
        let span = |(bits, shift)| (layout.name.text.as_str(), layout.width, bits, shift);
        return Bits::shifts(local.bits(side)).map(span).collect();
    }
    let span = |slice: &Slice| {
        let register = &device[slice.register];
        let holder = match decl.elements.len() {
            1 => &register.name,
            _ => &device[register.decl].name.text,
        };
        (holder.as_str(), register.width, slice.bits, slice.shift)
    };
    let first = decl.elements.iter().take(1);
    first
        .flat_map(|id| device[*id].slices(side))
        .map(span)
        .collect()
}

/// What a field is called outside its register, in snake case.
pub fn stem(decl: &FieldDecl) -> String {
    snake(decl.image_name.as_deref().unwrap_or(&decl.full_name))
}

/// An array of fields as if it were one field: its first element, less the label.
pub fn whole(device: &Device, array: &FieldArray) -> Option<FieldDecl> {
    let mut decl = device[*array.elements.first()?].clone();
    let label = decl.name.text.len() - array.name.text.len();
    let names = [&mut decl.name.text, &mut decl.full_name].into_iter();
    for name in names.chain(&mut decl.image_name) {
        name.truncate(name.len() - label);
    }
    Some(decl)
}

/// Names the conversions in whole numbers, which give way to any other identifier.
#[derive(Debug)]
pub struct Conversions {
    prefix: String,
    taken: HashSet<String>,
}

impl Conversions {
    /// Those of `device`.
    pub fn new(device: &Device) -> Self {
        let (prefix, mut taken) = (Names::new(device).lower, HashSet::new());
        if device.field_decls.iter().any(|decl| decl.scale.is_some()) {
            each_identifier(device, &mut |identifier, _| {
                if identifier.contains("_to_") || identifier.contains("_from_") {
                    taken.insert(identifier);
                }
            });
        }
        Self { prefix, taken }
    }

    /// `demo_shift_to_millivolts` and `demo_shift_from_millivolts`, for the unit `word`.
    pub fn of(&self, decl: &FieldDecl, word: &str) -> [String; 2] {
        ["to", "from"].map(|way| {
            let mut name = [&*self.prefix, &stem(decl), way, word].join("_");
            while self.taken.contains(&name) {
                name.push('_');
            }
            name
        })
    }
}

/// What the accessors on one side of a layout's value are called after, in snake case.
pub fn holder(layout: &Layout, side: Side) -> String {
    match snake(&layout.name.text) {
        name if layout.two_sided && side == Side::Read => name + "_reading",
        name => name,
    }
}

/// A field's elements: all together, or, in a shared layout, by the register that uses it.
pub fn groups<'a>(device: &Device, decl: &'a FieldDecl) -> Vec<Group<'a>> {
    if decl.elements.is_empty() || decl.fixed.is_some() {
        return Vec::new();
    }
    let shared = matches!(decl.owner, Owner::Layout(id) if device[id].kind == LayoutKind::Shared);
    if !shared || decl.local.is_none() {
        let (stem, elements) = (stem(decl), &decl.elements[..]);
        return vec![Group { stem, elements }];
    }
    let user = |id: &FieldId| -> Option<RegisterDeclId> {
        let slice = device[*id].write.iter().chain(&device[*id].read).next()?;
        Some(device[slice.register].decl)
    };
    let group = |elements: &'a [FieldId]| {
        let user = &device[user(elements.first()?)?].name;
        let stem = snake(&format!("{user}_{}", decl.name));
        Some(Group { stem, elements })
    };
    let chunks = decl.elements.chunk_by(|a, b| user(a) == user(b));
    chunks.filter_map(group).collect()
}

impl Group<'_> {
    /// Whether it has accessors on the image of one side.
    pub fn is_on(&self, device: &Device, side: Side) -> bool {
        self.elements.iter().all(|id| match side {
            Side::Write => device.is_settable(&device[*id]),
            Side::Read => device.is_sampled(&device[*id]),
        })
    }
}

pub(crate) fn declare<'a>(device: &'a Device, names: &mut Collisions<'a>) {
    names.scope("C");
    each_identifier(device, &mut |identifier, name| {
        names.declare(identifier, name)
    });
}

/// Gives every identifier that a header may take from a spec, with the name that causes it. Those with
/// a word in mixed case can meet only their own kind, so one of each kind is enough.
fn each_identifier<'a>(device: &'a Device, declare: &mut impl FnMut(String, &'a Name)) {
    const OF_FIELDS: [&str; 5] = ["get", "set", "controls_get", "controls_set", "readings_get"];
    const OF_REGISTERS: [&str; 7] = [
        "read",
        "write",
        "modify",
        "poke",
        "controls_peek",
        "controls_poke",
        "readings_peek",
    ];
    let c = Names::new(device);
    for decl in &device.register_decls {
        let stem = snake(&decl.name.text);
        for verb in OF_REGISTERS {
            declare(c.function(verb, &stem), &decl.name);
        }
        for register in decl.elements.iter().map(|id| &device[*id]) {
            declare(c.constant(&register.name, "ADDR"), &decl.name);
            declare(c.constant(&register.name, "RESET"), &decl.name);
        }
    }
    for layout in &device.layouts {
        let mut holders = Side::BOTH.map(|side| holder(layout, side)).to_vec();
        holders.dedup();
        if let [_, reading] = &holders[..] {
            declare(c.type_name(reading), &layout.name);
        }
        if layout.is_long() {
            declare(c.type_name(&holders[0]), &layout.name);
        }
        let fields = layout.fields.iter().map(|id| &device[*id].name);
        let fields = fields.chain(layout.arrays.iter().map(|it| &it.name));
        for name in fields.chain(layout.strings.iter().map(|it| &it.name)) {
            let field = snake(&name.text);
            declare(c.accessor(&holders[0], "set", &field), name);
            for holder in &holders {
                declare(c.accessor(holder, "get", &field), name);
            }
        }
    }
    for decl in &device.field_decls {
        for mask in c.masks(device, decl) {
            declare(mask.stem + "Msk", &decl.name);
        }
        for group in groups(device, decl) {
            let fetch = decl.local.is_none().then_some("fetch");
            for verb in OF_FIELDS.into_iter().chain(fetch) {
                declare(c.function(verb, &group.stem), &decl.name);
            }
        }
        if decl.scale.is_some() {
            for verb in ["code_of", "quantity_of"] {
                declare(c.function(verb, &stem(decl)), &decl.name);
            }
        }
    }
    for array in device.layouts.iter().flat_map(|layout| &layout.arrays) {
        let whole = whole(device, array);
        for group in whole.iter().flat_map(|decl| groups(device, decl)) {
            for verb in OF_FIELDS {
                declare(c.function(verb, &group.stem), &array.name);
            }
        }
    }
    for name in device.procedures.iter().map(|it| &it.name) {
        declare(c.function("run", &snake(&name.text)), name);
    }
    for enumeration in &device.enums {
        let name = &enumeration.name;
        declare(c.type_name(&name.text), name);
        for value in enumeration.values.iter().flat_map(|it| it.names()) {
            declare(c.value(&name.text, &value.text), value);
        }
    }
    for name in device.commands.iter().map(|command| &command.name) {
        declare(c.function("send", &snake(&name.text)), name);
    }
    for name in device.buffers.iter().map(|buffer| &buffer.name) {
        declare(c.constant(&name.text, "ADDR"), name);
        for verb in ["read", "write"] {
            declare(c.function(verb, &snake(&name.text)), name);
        }
    }
    for name in device.variants.iter().map(|variant| &variant.name) {
        declare(c.listed("Variant", &name.text), name);
    }
}

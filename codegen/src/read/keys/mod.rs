//! The keys of the format. The reader, `extends`, the schema and the derives all go by [`KEYS`],
//! and a test holds the manual to it.

mod table;

use std::sync::LazyLock;

pub(super) use table::ON_READ;
pub use table::{ADDRESSINGS, BYTE_ORDERS, COVERS, ENCODINGS, KEYS, READ_STYLES, ROUNDINGS};

use crate::model::{EFFECTS, Effect};

/// How a spec spells `value`, by one of the tables of keywords.
pub fn keyword<T: PartialEq>(table: &[(&'static str, T)], value: T) -> &'static str {
    let row = table.iter().find(|(_, own)| *own == value);
    row.map_or("", |(word, _)| word)
}

macro_rules! levels {
    ($($name:ident: $what:literal,)+) => {
        /// A kind of mapping whose keys are the format's.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Level {
            $(#[doc = $what] $name,)+
        }

        impl Level {
            /// Every level.
            pub const ALL: &[Self] = &[$(Self::$name,)+];

            /// What messages and the manual call it.
            pub fn what(self) -> &'static str {
                match self {
                    $(Self::$name => $what,)+
                }
            }
        }
    };
}

levels! {
    Device: "a spec",
    Bus: "`bus`",
    I2c: "an I2C bus",
    Spi: "an SPI bus",
    FrameSet: "a set of frames",
    Step: "a step of a frame",
    Crc: "a check value",
    Register: "a register",
    Block: "a block",
    Layout: "a layout",
    Field: "a field",
    Value: "a value",
    Scale: "a scale",
    Rule: "a rule",
    Variant: "a variant",
    Command: "a command",
    Payload: "a command's input or output",
    Buffer: "a buffer",
    Procedure: "a procedure",
    Instruction: "a step of a procedure",
}

impl Level {
    /// Its keys, in the table's order.
    pub fn keys(self) -> impl Iterator<Item = &'static Key> + Clone {
        static BY_LEVEL: LazyLock<Vec<Vec<&Key>>> = LazyLock::new(|| {
            let of = |level| KEYS.iter().filter(|it| it.levels.contains(level)).collect();
            Level::ALL.iter().map(of).collect()
        });
        BY_LEVEL[self as usize].iter().copied()
    }

    /// Its key called `name`.
    pub fn key(self, name: &str) -> Option<&'static Key> {
        self.keys().find(|key| key.name == name)
    }

    /// The key whose value may stand for the whole mapping: `6` is short for `{bits: 6}`.
    pub fn short(self) -> Option<&'static Key> {
        self.keys().find(|key| key.short)
    }
}

/// What a key's value looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// The format's version.
    Version,
    /// Any text, or a name.
    Text,
    /// Yes or no.
    Flag,
    /// A whole number whose bounds depend on other keys.
    Integer,
    /// A whole number from the first to the second.
    Number(u32, u32),
    /// One of these numbers.
    Numbers(&'static [u8]),
    /// One of these words.
    Keyword(&'static [&'static str]),
    /// One of the words that [`EFFECTS`] has for the key.
    SideEffect,
    /// `rw`, `ro` or `wo`.
    Access,
    /// `4..59`.
    Range,
    /// `5:0`, or a list of slices.
    Bits,
    /// A code, a pattern or a range, or a list of them.
    Codes,
    /// A decimal or a fraction, with or without its unit.
    Quantity,
    /// `400kHz`.
    Frequency,
    /// The code of a warning that can be accepted.
    Warning,
    /// A mapping with the keys of a level, or its short form.
    Keys(Level),
    /// A mapping from a user's names to values of a form.
    Named(&'static Form),
    /// A list.
    List(&'static Form),
    /// One value, or a list.
    OneOrMore(&'static Form),
    /// One form or the other.
    Either(&'static Form, &'static Form),
}

/// A row of the table.
#[derive(Debug)]
pub struct Key {
    /// The key, as it is written.
    pub name: &'static str,
    /// Where it may stand with this form and meaning.
    pub levels: &'static [Level],
    /// What its value looks like.
    pub form: Form,
    /// What an editor says of it.
    pub meaning: &'static str,
    /// If a whole spec must give it, the keys that will do in its place.
    pub needed_unless: Option<&'static [&'static str]>,
    /// Whether the derives take it as an attribute.
    pub derived: bool,
    short: bool,
}

impl Key {
    const fn needed(self) -> Self {
        self.needed_unless(&[])
    }

    const fn needed_unless(mut self, others: &'static [&'static str]) -> Self {
        self.needed_unless = Some(others);
        self
    }

    const fn derived(mut self) -> Self {
        self.derived = true;
        self
    }

    const fn short(mut self) -> Self {
        self.short = true;
        self
    }
}

/// The keywords of a key whose form is [`Form::SideEffect`], each with what it means.
pub fn effects(key: &str) -> Vec<(&'static str, Effect)> {
    let rows = EFFECTS.iter().filter(|row| row.1 == key);
    rows.map(|(effect, _, word)| (*word, *effect)).collect()
}

/// The keys that give a field a side effect of a write.
pub(super) fn effect_keys() -> impl Iterator<Item = &'static str> + Clone {
    let runs = EFFECTS.chunk_by(|one, next| one.1 == next.1);
    runs.filter_map(|rows| Some(rows.first()?.1))
}

//! Registers, and the other things that have an address or an opcode.

use super::{
    ByteString, Case, FieldArray, FieldDeclId, FieldId, FrameName, LayoutId, Name, Notes,
    RegisterDeclId, RegisterId, Side, Test, Wide,
};
use crate::source::Span;

/// The directions that something has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Access {
    /// Both.
    #[default]
    ReadWrite,
    /// Only reads.
    ReadOnly,
    /// Only writes.
    WriteOnly,
}

impl Access {
    /// Whether it has the direction `side`.
    pub fn has(self, side: Side) -> bool {
        match side {
            Side::Write => self != Self::ReadOnly,
            Side::Read => self != Self::WriteOnly,
        }
    }

    /// `rw`, `ro` or `wo`.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::ReadWrite => "rw",
            Self::ReadOnly => "ro",
            Self::WriteOnly => "wo",
        }
    }
}

/// Which byte of a wide register goes on the wire first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ByteOrder {
    /// The most significant.
    #[default]
    Big,
    /// The least significant.
    Little,
}

/// What declared a layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayoutKind {
    /// One register declaration, for itself.
    Own,
    /// An entry under `layouts`.
    Shared,
    /// A command's `input`. The layout has the command's name.
    Input,
    /// A command's `output`. The layout has the command's name and `_output`.
    Output,
}

/// An arrangement of fields in a value: one type in generated code.
#[derive(Clone, Debug)]
pub struct Layout {
    /// Its name.
    pub name: Name,
    /// Prose about it.
    pub notes: Notes,
    /// What declared it.
    pub kind: LayoutKind,
    /// The number of bits, 1 to 2048.
    pub width: u16,
    /// The fields that lie wholly in it; each has [`local`](super::FieldDecl::local) bits.
    pub fields: Vec<FieldDeclId>,
    /// Those of them that are elements of arrays.
    pub arrays: Vec<FieldArray>,
    /// Its fields of more than 64 bits. They are in no other list.
    pub strings: Vec<ByteString>,
    /// If it [is long](Self::is_long), the order that all its users have.
    pub byte_order: ByteOrder,
    /// The register declarations that use it.
    pub users: Vec<RegisterDeclId>,
    /// The bits of its `fixed` fields, and their values.
    pub fixed: (Wide, Wide),
    /// Whether a value that was read must not be written as it is. It then has two value types.
    pub two_sided: bool,
}

impl Layout {
    /// Whether it has more bits than a number, so that its value is its bytes on the wire.
    pub fn is_long(&self) -> bool {
        self.width > 64
    }
}

/// One dimension along which a register is repeated.
#[derive(Clone, Debug)]
pub struct Repeat {
    /// The name of the block, or of the array.
    pub name: String,
    /// Each element's name, or its number.
    pub labels: Vec<Name>,
    /// Whether the labels come from `index`.
    pub named: bool,
    /// The address step.
    pub stride: u32,
}

/// A group of registers that repeats as a whole.
#[derive(Clone, Debug)]
pub struct Block {
    /// Its name.
    pub name: Name,
    /// Prose about it.
    pub notes: Notes,
    /// Its registers.
    pub registers: Vec<RegisterDeclId>,
}

/// A register as declared: one register, or an array of them.
#[derive(Clone, Debug)]
pub struct RegisterDecl {
    /// Its name, behind that of its block.
    pub name: Name,
    /// Prose about it.
    pub notes: Notes,
    /// Its fields.
    pub layout: LayoutId,
    /// How it is repeated: first by its block, then by its own `count` or `index`.
    pub repeats: Vec<Repeat>,
    /// Its registers; the last dimension runs fastest.
    pub elements: Vec<RegisterId>,
    /// Where its address was given.
    pub address_span: Span,
    /// Where its `write_before` was given, or else its name.
    pub order_span: Span,
}

/// The bits of a register, by the part that they play.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Masks {
    /// Written bits that hold a setting.
    pub settings: Wide,
    /// Triggers, and the bits of `on_write` and `on_write_zero` fields.
    pub requests: Wide,
    /// The bits of `fixed` fields.
    pub fixed: Wide,
    /// Their values, and 1 in each request that is idle at 1: what is written unasked.
    pub fixed_value: Wide,
    /// Bits that belong to a field when read.
    pub read: Wide,
    /// Those of them that a read clears.
    pub clear_on_read: Wide,
    /// Settings and fixed bits that a read of this register gives in the same bits.
    pub in_place: Wide,
    /// Settings that are read from other bits.
    pub moved: Wide,
}

impl Masks {
    /// The bits that belong to a field when written.
    pub fn written(&self) -> Wide {
        self.settings | self.requests | self.fixed
    }

    /// The settings that a read clears, so that the chip no longer holds what was read.
    pub fn spent(&self) -> Wide {
        self.clear_on_read & self.in_place & self.settings
    }

    /// Whether a read of the register gives a setting in place that outlasts that read.
    pub fn reads_back(&self) -> bool {
        self.in_place & self.settings != self.spent()
    }

    /// The bits that may not go from a read into a write. Those that no field owns may.
    pub fn unread(&self) -> Wide {
        (self.written() | self.read) & !self.in_place
    }
}

/// One register.
#[derive(Clone, Debug, Default)]
pub struct Register {
    /// Its name; for an element, `register_label` or `block_label_register`.
    pub name: String,
    /// Its declaration.
    pub decl: RegisterDeclId,
    /// Its first address. With `read: reply`, a readable register's place in the reply.
    pub address: u32,
    /// Its page; `None` if it shows on all.
    pub page: Option<u8>,
    /// The number of bits, 1 to 2048.
    pub width: u16,
    /// Its order on the wire.
    pub byte_order: ByteOrder,
    /// Its directions.
    pub access: Access,
    /// Its reset value as the spec gives it. Where that depends on a field, it is the one for that
    /// field's own reset value.
    pub reset: Option<Wide>,
    /// The field on which its reset value depends, and the values that are known.
    pub reset_by: Option<(FieldId, Vec<Case<Wide>>)>,
    /// Where that was given.
    pub reset_span: Span,
    /// Whether the chip may change it.
    pub volatile: bool,
    /// The registers that it must precede when both are sent: those of its `write_before`, its latch, and
    /// the views that depend on it.
    pub write_before: Vec<RegisterId>,
    /// The register whose write makes its own take effect.
    pub latched_by: Option<RegisterId>,
    /// The keys that go out directly before each write of it, in order. A key holds no setting.
    pub unlocked_by: Vec<RegisterId>,
    /// What must hold for it to exist, with the conditions of the fields named.
    pub when: Vec<Test>,
    /// Whether it is a second way to read addresses that other registers have.
    pub overlaps: bool,
    /// Whether it follows all others.
    pub write_last: bool,
    /// Its set of frames, if not the bus's own.
    pub frame: Option<FrameName>,
    /// The fields that have bits in it, on either side.
    pub fields: Vec<FieldId>,
    /// Its bits, by the part that they play.
    pub masks: Masks,
    /// Where its bytes start in the write image.
    pub write_offset: Option<u16>,
    /// Where its bytes start in the read image.
    pub read_offset: Option<u16>,
}

impl Register {
    /// The number of bytes.
    pub fn size(&self) -> u16 {
        self.width.div_ceil(8)
    }

    /// Where its bytes start in one image.
    pub fn offset(&self, side: Side) -> Option<u16> {
        match side {
            Side::Write => self.write_offset,
            Side::Read => self.read_offset,
        }
    }

    /// Whether its addresses may mean something else, so that no read of the whole chip takes it.
    pub fn is_alternative(&self) -> bool {
        self.overlaps || !self.when.is_empty()
    }

    /// The settings in `value`: its requests are idle, and the bits that only a read side owns are 0.
    pub fn settings_of(&self, value: Wide) -> Wide {
        let (masks, read_only) = (&self.masks, self.masks.read & !self.masks.written());
        value & !(masks.requests | read_only) | masks.fixed_value & masks.requests
    }

    /// The settings that the chip holds after a reset.
    pub fn reset_settings(&self) -> Option<Wide> {
        Some(self.settings_of(self.reset?))
    }

    /// The reset value as it is written: [`reset_settings`](Self::reset_settings) with the `fixed`
    /// fields laid over.
    pub fn reset_written(&self) -> Option<Wide> {
        Some(self.reset_settings()? & !self.masks.fixed | self.masks.fixed_value)
    }

    /// What is written while nobody has chosen anything: the reset value, or else no setting at all.
    pub fn start(&self) -> Wide {
        self.reset_written().unwrap_or(self.masks.fixed_value)
    }
}

/// The bytes that follow an opcode, or that answer it.
#[derive(Clone, Copy, Debug)]
pub struct Payload {
    /// Its fields.
    pub layout: LayoutId,
    /// Its order on the wire.
    pub byte_order: ByteOrder,
}

/// An opcode, sent in place of a sub-address and with no mask or flag.
#[derive(Clone, Debug)]
pub struct Command {
    /// Its name.
    pub name: Name,
    /// Prose about it.
    pub notes: Notes,
    /// The opcode.
    pub opcode: u16,
    /// What follows the opcode.
    pub input: Option<Payload>,
    /// What the chip answers.
    pub output: Option<Payload>,
    /// The filler bytes before the answer, on SPI.
    pub dummy_bytes: u8,
    /// Whether it resets the chip.
    pub resets: bool,
    /// Its set of frames, if not the bus's own.
    pub frame: Option<FrameName>,
    /// Its own wait, in microseconds.
    pub wait: Option<u32>,
}

impl Command {
    /// Its input, or its output.
    pub fn payload(&self, side: Side) -> Option<Payload> {
        match side {
            Side::Write => self.input,
            Side::Read => self.output,
        }
    }
}

/// A FIFO, which is one address for any number of bytes, or a memory, which has an address for each.
#[derive(Clone, Debug)]
pub struct Buffer {
    /// Its name.
    pub name: Name,
    /// Prose about it.
    pub notes: Notes,
    /// Its address.
    pub address: u32,
    /// Where that was given.
    pub address_span: Span,
    /// Its page; `None` if it shows on all.
    pub page: Option<u8>,
    /// Its directions.
    pub access: Access,
    /// Whether a transfer of several bytes counts as a burst.
    pub burst: bool,
    /// Its set of frames, if not the bus's own.
    pub frame: Option<FrameName>,
    /// A memory's number of bytes; `None` for a FIFO.
    pub size: Option<u32>,
    /// Whether registers may have its address too.
    pub overlaps: bool,
}

//! A chip as the checker has proved it.
//!
//! A device has a write space and a read space. A field is a list of bit slices, most significant
//! first, in either or both. Arrays and blocks appear twice: as the declaration that the spec
//! wrote ([`RegisterDecl`], [`FieldDecl`]) and as its expanded elements ([`Register`], [`Field`]).

mod bus;
mod codes;
mod field;
mod frame;
mod procedure;
mod register;
mod rule;
mod scale;
mod wide;

use std::ops::{Deref, Index, IndexMut};

pub use bus::{AddressRange, Bursts, Bus, I2c, Spi};
pub use codes::{CodeSet, Enum, EnumValue, Pattern, Rest, ones};
pub use field::{
    Bits, ByteString, EFFECTS, Field, FieldArray, FieldDecl, Local, Owner, Slice, spelling,
};
pub use frame::{Frame, FrameName, FrameSet, Frames, Step, Transfer, spell};
pub use procedure::{Action, Instruction, Procedure, Term};
pub use register::{
    Access, Block, Buffer, ByteOrder, Command, Layout, LayoutKind, Masks, Payload, Register,
    RegisterDecl, Repeat,
};
pub use regsmith_core::encoding::Encoding;
pub use regsmith_core::map::{Effect, ReadStyle, Resets, Side};
pub use regsmith_core::scale::Rounding;
pub use rule::{Rule, Test, Variant, agree, exclude};
pub use scale::{Case, Curve, Scale};
pub use wide::Wide;

use crate::source::Span;

/// A [`Device`] that has passed every check. Only the checker makes one.
#[derive(Debug)]
pub struct Model(pub(crate) Device);

impl Deref for Model {
    type Target = Device;

    fn deref(&self) -> &Device {
        &self.0
    }
}

/// A name as the spec wrote it.
#[derive(Clone, Debug, Default)]
pub struct Name {
    /// The name.
    pub text: String,
    /// Where it was declared.
    pub span: Span,
}

impl std::fmt::Display for Name {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.text.fmt(f)
    }
}

/// Prose about a part of a chip. It is plain text, and every output must keep it so.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Notes {
    /// What it is.
    pub doc: Option<String>,
    /// Where the datasheet has it.
    pub source: Option<String>,
    /// The reason to doubt the reading.
    pub uncertain: Option<String>,
}

/// How many addresses a wide register takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Addressing {
    /// One per byte.
    #[default]
    Bytes,
    /// One in all.
    Registers,
}

/// Everything that a spec says.
#[derive(Debug, Default)]
pub struct Device {
    /// The chip's name.
    pub name: Name,
    /// Prose about it.
    pub notes: Notes,
    /// Whether every field has accessors on the whole-chip images.
    pub flat: bool,
    /// The width of an address: 8, 16, 24 or 32.
    pub address_bits: u8,
    /// The order of values that state none.
    pub byte_order: ByteOrder,
    /// The names under the buses' `frames`.
    pub frame_names: Vec<Name>,
    /// How many addresses a wide register takes.
    pub addressing: Addressing,
    /// The I2C interface.
    pub i2c: Option<I2c>,
    /// The SPI interface.
    pub spi: Option<Spi>,
    /// The shared enums, and then those written inside a field.
    pub enums: Vec<Enum>,
    /// The value types of registers and of commands' inputs and outputs.
    pub layouts: Vec<Layout>,
    /// The blocks.
    pub blocks: Vec<Block>,
    /// The registers as declared.
    pub register_decls: Vec<RegisterDecl>,
    /// The registers, expanded, in the spec's order.
    pub registers: Vec<Register>,
    /// The fields as declared, those of commands too.
    pub field_decls: Vec<FieldDecl>,
    /// The fields of registers, expanded.
    pub fields: Vec<Field>,
    /// The rules between fields.
    pub rules: Vec<Rule>,
    /// The variants.
    pub variants: Vec<Variant>,
    /// The field that selects the page. The runtime owns it, and its register is in the write image only
    /// if that has other settings.
    pub page_select: Option<FieldId>,
    /// Where one of two buses has no pages, whether that is I2C. A user's interface then has none either.
    pub unpaged_i2c: Option<bool>,
    /// The procedures.
    pub procedures: Vec<Procedure>,
    /// The commands.
    pub commands: Vec<Command>,
    /// The FIFOs and memories.
    pub buffers: Vec<Buffer>,
    /// The write image.
    pub write_image: Image,
    /// The read image. Where the chip answers with a reply, it is that reply.
    pub read_image: Image,
}

/// The bytes of all writable or all readable registers, each as it goes on the wire.
#[derive(Debug, Default)]
pub struct Image {
    /// Its registers: those on every page first, then by page, and within each by address. On each page,
    /// the registers of each view follow the others, and those that overlap come last.
    pub registers: Vec<RegisterId>,
    /// Its length in bytes.
    pub size: usize,
}

impl Device {
    /// The bits of the page register that a change of page reads and keeps: its other settings, and bits
    /// whose value only the chip knows.
    pub fn page_kept(&self) -> u64 {
        let field = self.page_select.map(|id| &self[id]);
        let Some((field, slice)) = field.and_then(|it| Some((it, it.write.first()?))) else {
            return 0;
        };
        let (register, masks) = (&self[slice.register], self[slice.register].masks);
        // Without a flag, an SPI chip might take the read for a write.
        let has_flag = self.spi.iter().all(|it| it.read_flag != it.write_flag);
        let can_ask = has_flag && !field.read.is_empty() && masks.clear_on_read == 0;
        if register.write_offset.is_none() && !(register.reset.is_none() && can_ask) {
            return 0;
        }
        let own = slice.bits.mask() | masks.unread() | masks.fixed;
        (Wide::ones(register.width) & !own).low()
    }

    /// Whether reads on I2C have no sub-address.
    pub fn replies(&self) -> bool {
        self.i2c
            .as_ref()
            .is_some_and(|i2c| i2c.read == ReadStyle::Reply)
    }

    /// How many addresses a register of `width` bits takes.
    pub fn span(&self, width: u16) -> u32 {
        match self.addressing {
            Addressing::Bytes => u32::from(width.div_ceil(8)),
            Addressing::Registers => 1,
        }
    }

    /// Each declared bus, I2C first.
    pub fn buses(&self) -> impl Iterator<Item = Bus<'_>> + Clone {
        self.i2c
            .iter()
            .map(Bus::I2c)
            .chain(self.spi.iter().map(Bus::Spi))
    }

    /// Whether the chip needs a wait whatever its bus.
    pub fn has_own_waits(&self) -> bool {
        self.commands_wait() || self.field_decls.iter().any(|decl| decl.wait.is_some())
    }

    fn commands_wait(&self) -> bool {
        self.commands.iter().any(|command| command.wait.is_some())
    }

    /// Whether its transfers take frames, because they are not all a short sub-address and then bytes.
    pub fn is_framed(&self) -> bool {
        let unusual = self.address_bits > 16 || self.commands_wait();
        self.buses().any(|bus| unusual || bus.frames().are_stated())
    }

    /// The width of an opcode where no frame states it.
    pub fn opcode_bits(&self) -> u8 {
        if self.address_bits == 16 { 16 } else { 8 }
    }

    /// The layout of the status bits that frames carry.
    pub fn status(&self) -> Option<LayoutId> {
        self.buses().find_map(|bus| bus.frames().status)
    }

    /// One of the two images.
    pub fn image(&self, side: Side) -> &Image {
        match side {
            Side::Write => &self.write_image,
            Side::Read => &self.read_image,
        }
    }

    /// Whether the spec gives the reset value of everything in the write image.
    pub fn resets_known(&self) -> bool {
        let mut registers = self.write_image.registers.iter();
        registers.all(|id| self[*id].reset.is_some())
    }

    /// Whether a user chooses the field's written value: it is not read-only, `fixed` or the page
    /// select.
    pub fn is_settable(&self, field: &Field) -> bool {
        let in_image = |slice: &Slice| self[slice.register].write_offset.is_some();
        let selects = self
            .page_select
            .is_some_and(|id| self[id].decl == field.decl);
        self[field.decl].fixed.is_none() && !selects && field.write.first().is_some_and(in_image)
    }

    /// Whether reading all of the chip gives the field: it is readable, and lies in no register
    /// that is read only on request.
    pub fn is_sampled(&self, field: &Field) -> bool {
        let skipped = |slice: &Slice| self.is_read_on_request(&self[slice.register]);
        !field.read.is_empty() && !field.read.iter().any(skipped)
    }

    /// Whether the register is read only when asked for: a read clears bits of it, or it is one of
    /// several at its address.
    pub fn is_read_on_request(&self, register: &Register) -> bool {
        self.clears(register) || register.is_alternative()
    }

    /// Whether a read of the register is to be avoided, since it clears bits. A reply leaves no choice.
    pub fn clears(&self, register: &Register) -> bool {
        register.masks.clear_on_read != 0 && !self.replies()
    }

    /// Whether a field has accessors on the image of one side.
    pub fn has_image_accessor(&self, decl: &FieldDecl, side: Side) -> bool {
        let present = |id: &FieldId| match side {
            Side::Write => self.is_settable(&self[*id]),
            Side::Read => self.is_sampled(&self[*id]),
        };
        // A local field is reached through its register, whose access tells the elements apart.
        let mut elements = decl.elements.iter();
        decl.image_name.is_some()
            && decl.fixed.is_none()
            && if decl.local.is_some() {
                elements.any(present)
            } else {
                elements.all(present)
            }
    }

    /// Whether a field is readable but on no register's type, so that it has a read of its own. A
    /// reply is only read whole.
    pub fn is_read_alone(&self, decl: &FieldDecl) -> bool {
        let readable = decl.elements.iter().all(|id| !self[*id].read.is_empty());
        decl.local.is_none() && decl.fixed.is_none() && readable && !self.replies()
    }

    /// Whether some variant forces every element of a field, and so has no setter for it.
    pub fn is_forced_somewhere(&self, decl: &FieldDecl) -> bool {
        self.variants
            .iter()
            .any(|variant| variant.forces(&decl.elements))
    }

    /// The name by which messages give a field: the bare one, where the device is flat and that
    /// name means one field.
    pub fn short_name(&self, id: FieldId) -> &str {
        let decl = &self[self[id].decl];
        let in_layout = matches!(decl.owner, Owner::Layout(_));
        if self.flat && in_layout && decl.elements.len() == 1 {
            &decl.name.text
        } else {
            &self[id].name
        }
    }

    /// The codes that may be written to a field.
    pub fn writable_codes(&self, decl: &FieldDecl) -> CodeSet {
        match (decl.fixed, decl.values.map(|id| &self[id])) {
            (Some(code), _) => CodeSet::of(code),
            (_, Some(values)) if values.rest.is_none() => values.codes(),
            _ if decl.range.is_empty() && decl.encoding.is_none() => {
                CodeSet::range(0, ones(decl.width))
            }
            _ => CodeSet(
                decl.runs()
                    .into_iter()
                    .flat_map(|run| decl.codes(run).0)
                    .collect(),
            ),
        }
    }

    /// Whether a field may be written with every code that fits it. For an enum, no reading can
    /// then be unlisted.
    pub fn takes_every_code(&self, decl: &FieldDecl) -> bool {
        let (low, high) = decl.ends();
        match (decl.fixed, decl.values.map(|id| &self[id])) {
            (Some(_), _) => false,
            (_, Some(values)) => values.rest.is_some() || values.count() == 1 << decl.width,
            _ => decl.range.len() < 2 && high - low + 1 == 1 << decl.width,
        }
    }

    /// The field's code after a reset, if the spec gives the reset value of all its registers.
    pub fn reset_code(&self, field: &Field) -> Option<u64> {
        let slices = if field.write.is_empty() {
            &field.read
        } else {
            &field.write
        };
        slices.iter().try_fold(0u64, |code, slice| {
            let part = slice.bits.extract(self[slice.register].reset?);
            Some(code.unbounded_shl(slice.bits.width().into()) | part)
        })
    }
}

macro_rules! ids {
    ($($id:ident: $list:ident of $item:ty,)+) => {$(
        #[doc = concat!("An index into [`Device::", stringify!($list), "`].")]
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub usize);

        impl Index<$id> for Device {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$list[id.0]
            }
        }

        impl IndexMut<$id> for Device {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$list[id.0]
            }
        }
    )+};
}

ids! {
    EnumId: enums of Enum,
    LayoutId: layouts of Layout,
    RegisterDeclId: register_decls of RegisterDecl,
    RegisterId: registers of Register,
    FieldDeclId: field_decls of FieldDecl,
    FieldId: fields of Field,
}

//! The tables in which generated code describes a chip.
//!
//! Only generated code and the compiler build these. Generated code names the parts that it
//! needs and takes the rest from an `EMPTY` constant, so a table can gain parts without breaking it.
//! Rare properties have tables of their own: where one is empty, the optimiser drops the code
//! that serves it.

mod behaviour;
mod places;
mod protocol;
mod quirks;

use core::ops::Range;

pub use self::behaviour::{Alternative, Behaviour, PageField};
pub use self::places::{Fifo, NOWHERE, Opcode, Place, Stream, place};
pub use self::protocol::{Protocol, ReadStyle};
pub use self::quirks::{Change, Check, Key, Quirks, Reload, View};
use crate::bits::{Piece, Shape};
pub use crate::encoding::Encoding;
use crate::frame::Target;
pub use crate::frame::{Covers, Crc, Frame, Framing, Step, Word};

/// One of the two directions, each of which has an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// To the chip.
    Write,
    /// From the chip.
    Read,
}

impl Side {
    /// Both directions.
    pub const BOTH: [Self; 2] = [Self::Write, Self::Read];
}

/// A register in the write image or in the read image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    /// The low bits of its first address; [`Map::target`] has them all.
    pub(crate) address: u16,
    /// Where its bytes start in the image.
    pub offset: u16,
    /// The number of bytes after the first.
    more: u8,
    /// Its page; `None` if it shows on all.
    pub page: Option<u8>,
    /// A union of the constants in [`flag`].
    pub flags: u8,
}

/// The properties of a [`Slot`].
pub mod flag {
    /// Write image: follows all other registers.
    pub const LAST: u8 = 1;
    /// Write image: never resent merely to fill a gap.
    pub const NO_BRIDGE: u8 = 2;
    /// Write image: the reset value is unknown.
    pub const NO_RESET: u8 = 4;
    /// Write image: it takes settings from the same register in the read image.
    pub const READS_BACK: u8 = 8;
    /// Write image: every setting in it can be read from somewhere. Read image: a load reads it
    /// although that clears bits.
    pub const LOADS: u8 = 16;
    /// Write image: read again before an update. Read image: one of the registers that this takes.
    pub const REFRESH: u8 = 32;
    /// Write image: the chip may change it.
    pub const VOLATILE: u8 = 64;
    /// Write image: reading its settings clears bits, so it is read again only just before it is sent.
    pub const LATE: u8 = 128;
    /// Read image: its address may mean another register, so it is read only on request.
    pub const ALTERNATIVE: u8 = 1;
    /// Read image: reading it clears bits, so it is read only on request.
    pub const CLEARS: u8 = 64;
    /// Read image: a field goes on in a later register.
    pub const JOINED: u8 = 128;

    /// The flags of one image, each with its name.
    pub const fn names(side: super::Side) -> [(u8, &'static str); 8] {
        let [first, seventh, eighth] = match side {
            super::Side::Write => [(LAST, "LAST"), (VOLATILE, "VOLATILE"), (LATE, "LATE")],
            super::Side::Read => [
                (ALTERNATIVE, "ALTERNATIVE"),
                (CLEARS, "CLEARS"),
                (JOINED, "JOINED"),
            ],
        };
        [
            first,
            (NO_BRIDGE, "NO_BRIDGE"),
            (NO_RESET, "NO_RESET"),
            (READS_BACK, "READS_BACK"),
            (LOADS, "LOADS"),
            (REFRESH, "REFRESH"),
            seventh,
            eighth,
        ]
    }
}

/// A register that shows on every page.
pub const fn slot(address: u32, offset: u16, size: u16, flags: u8) -> Slot {
    Slot {
        address: address as u16,
        offset,
        more: size.wrapping_sub(1) as u8,
        page: None,
        flags,
    }
}

impl Slot {
    /// The same register, on `page` only.
    pub const fn on_page(mut self, page: u8) -> Self {
        self.page = Some(page);
        self
    }

    /// Whether it has the given [`flag`].
    pub const fn is(&self, flag: u8) -> bool {
        self.flags & flag != 0
    }

    /// The number of bytes, 1 to 256.
    pub const fn size(&self) -> u16 {
        self.more as u16 + 1
    }

    /// Its bytes in the image.
    pub const fn bytes(&self) -> Range<usize> {
        self.offset as usize..self.offset as usize + self.more as usize + 1
    }
}

/// What a [`Slot`] has no room for: a register's whole address, and its index in [`Framing::frames`].
pub type Route = (u32, u16);

/// Values for some bits of one byte of an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Patch {
    /// The byte's place in the image.
    pub offset: u16,
    /// The bits concerned.
    pub mask: u8,
    /// Their values.
    pub value: u8,
}

/// Shorthand for a [`Patch`].
pub const fn patch(offset: u16, mask: u8, value: u8) -> Patch {
    Patch {
        offset,
        mask,
        value,
    }
}

/// Bits that are repeated elsewhere. Both pieces have one width.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    /// The source.
    pub from: Piece,
    /// The copy.
    pub to: Piece,
}

/// What a write does to a bit that holds no setting: a written 1, unless the name says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Starts something; the chip clears the bit.
    SelfClearing,
    /// Starts something if the bit was 0.
    RisingEdge,
    /// Clears the bit that is read.
    Clear,
    /// Sets the bit that is read.
    Set,
    /// Inverts the bit that is read.
    Toggle,
    /// A written 0 clears the bit that is read.
    ZeroClears,
    /// A written 0 sets it.
    ZeroSets,
    /// A written 0 inverts it.
    ZeroToggles,
}

impl Effect {
    /// What is written in such bits while nothing is asked for, as a byte.
    pub const fn idle(self) -> u8 {
        match self {
            Self::ZeroClears | Self::ZeroSets | Self::ZeroToggles => 0xFF,
            _ => 0,
        }
    }
}

/// Which registers a trigger returns to their reset values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Resets {
    /// None.
    #[default]
    Nothing,
    /// All but its own.
    Others,
    /// All.
    All,
}

/// Bits of the write image that ask for an action instead of holding a setting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Request {
    /// The register's index in [`Map::writes`].
    pub slot: u16,
    /// The bits.
    pub piece: Piece,
    /// What they do.
    pub effect: Effect,
    /// What they reset.
    pub resets: Resets,
}

/// The codes `c` for which `c & mask` lies in `low..=high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Codes {
    /// The bits that count.
    pub mask: u64,
    /// The lowest value of those bits.
    pub low: u64,
    /// The highest.
    pub high: u64,
}

/// Shorthand for [`Codes`].
pub const fn codes(mask: u64, low: u64, high: u64) -> Codes {
    Codes { mask, low, high }
}

/// The claim that a field of the write image holds one of some codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Test<'a> {
    /// The field's name.
    pub field: &'a str,
    /// Its bits, most significant first.
    pub pieces: &'a [Piece],
    /// The codes that pass.
    pub codes: &'a [Codes],
}

/// Where all of `when` pass, all of `require` must.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rule<'a> {
    /// The rule's name.
    pub name: &'a str,
    /// The condition.
    pub when: &'a [Test<'a>],
    /// The demand.
    pub require: &'a [Test<'a>],
}

/// What one variant of a chip demands of the write image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variant<'a> {
    /// Laid over every starting image.
    pub forced: &'a [Patch],
    /// The forced and the narrowed fields.
    pub limits: &'a [Test<'a>],
}

impl Variant<'_> {
    /// No demands.
    pub const EMPTY: Self = Self {
        forced: &[],
        limits: &[],
    };
}

/// The register that selects the page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pager {
    /// Its address.
    pub address: u32,
    /// Its bytes.
    pub shape: Shape,
    /// Its value for page 0.
    pub base: u64,
    /// The lowest bit of the page number.
    pub lsb: u8,
}

/// A chip's registers, whatever the bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Map<'a> {
    /// The bytes in a sub-address, 1 or 2.
    pub address_bytes: u8,
    /// Whether a register takes one address per byte, rather than one in all.
    pub byte_addressed: bool,
    /// The write image's registers, by page and then by address.
    pub writes: &'a [Slot],
    /// The read image's registers, in the same order.
    pub reads: &'a [Slot],
    /// The write image after a reset, with 0 where that is unknown.
    pub reset: &'a [u8],
    /// Pairs of indices into `writes`: the first goes out before the second.
    pub order: &'a [(u16, u16)],
    /// The `fixed` fields.
    pub fixed: &'a [Patch],
    /// The triggers and `on_write` bits.
    pub requests: &'a [Request],
    /// The bits of read-write registers that a read does not give in place, with the values that a
    /// direct modify writes there.
    pub unread: &'a [Patch],
    /// Those of them that the read clears, so that the chip then holds 0.
    pub spent: &'a [Patch],
    /// From the read image to the write image: settings that read back elsewhere.
    pub moves: &'a [Move],
    /// The fields that may not hold every code.
    pub limits: &'a [Test<'a>],
    /// The spec's rules.
    pub rules: &'a [Rule<'a>],
    /// The page register.
    pub pager: Option<Pager>,
    /// Its index in [`Framing::frames`].
    pub pager_frame: u16,
    /// A row for each of `writes`, unless every address has 16 bits and every frame is the first.
    pub write_routes: &'a [Route],
    /// The same for `reads`.
    pub read_routes: &'a [Route],
    /// The frames on I2C. Either all of a chip's buses have frames, or none.
    pub i2c: Framing<'a>,
    /// The frames on SPI.
    pub spi: Framing<'a>,
    /// The bytes of the longest transaction that cannot be cut, where that is more than 32.
    pub longest: u16,
    /// Whether the chip needs a wait whatever its bus.
    pub waits: bool,
    /// What ties registers to each other, if anything.
    pub quirks: Option<&'a Quirks<'a>>,
}

impl<'a> Map<'a> {
    /// A chip with no registers and 8-bit sub-addresses.
    pub const EMPTY: Self = Self {
        address_bytes: 1,
        byte_addressed: true,
        writes: &[],
        reads: &[],
        reset: &[],
        order: &[],
        fixed: &[],
        requests: &[],
        unread: &[],
        spent: &[],
        moves: &[],
        limits: &[],
        rules: &[],
        pager: None,
        pager_frame: 0,
        write_routes: &[],
        read_routes: &[],
        i2c: Framing::EMPTY,
        spi: Framing::EMPTY,
        longest: 0,
        waits: false,
        quirks: None,
    };

    /// What ties registers to each other.
    #[inline(always)]
    pub const fn quirks(&self) -> &'a Quirks<'a> {
        match self.quirks {
            Some(quirks) => quirks,
            None => &Quirks::EMPTY,
        }
    }

    /// The registers of one image.
    pub const fn slots(&self, side: Side) -> &'a [Slot] {
        match side {
            Side::Write => self.writes,
            Side::Read => self.reads,
        }
    }

    /// Where the register `index` of one image is on the chip.
    #[inline]
    pub fn target(&self, side: Side, index: usize) -> Option<Target> {
        let routes = match side {
            Side::Write => self.write_routes,
            Side::Read => self.read_routes,
        };
        let slot = self.slots(side).get(index)?;
        let (address, frame) = routes
            .get(index)
            .copied()
            .unwrap_or((slot.address.into(), 0));
        Some(Target {
            address,
            page: slot.page,
            burst: self.span(slot.size()) > 1,
            frame,
        })
    }

    /// Whether a slot of the write image and one of the read image are at one address, and in one view.
    pub fn coincide(&self, write: usize, read: usize) -> bool {
        if let Some(quirks) = self.quirks {
            let mut views = quirks.views.iter();
            if let Some(view) = views.find(|it| it.field == 0 && usize::from(it.slot) == write) {
                return usize::from(view.read) == read;
            } else if self
                .reads
                .get(read)
                .is_some_and(|it| it.is(flag::ALTERNATIVE))
            {
                return false;
            }
        }
        let place = |slots: &[Slot], routes: &[Route], index: usize| {
            let high = routes.get(index).map_or(0, |route| route.0 >> 16);
            slots.get(index).map(|it| (it.address, it.page, high))
        };
        place(self.writes, self.write_routes, write) == place(self.reads, self.read_routes, read)
    }

    /// The frames on one bus.
    pub const fn framing(&self, protocol: &Protocol) -> &Framing<'a> {
        if protocol.own {
            &Framing::EMPTY
        } else if protocol.is_i2c() {
            &self.i2c
        } else {
            &self.spi
        }
    }

    /// The index of the register that holds the byte at `offset` of the write image.
    #[inline(always)]
    pub fn slot_at(&self, offset: usize) -> usize {
        match self.writes.last() {
            // Every register is one byte, so no search is linked.
            Some(last) if last.bytes().end == self.writes.len() => offset,
            _ => self
                .writes
                .partition_point(|slot| slot.bytes().end <= offset),
        }
    }

    /// How many addresses a register of `size` bytes takes.
    pub const fn span(&self, size: u16) -> u32 {
        if self.byte_addressed { size as u32 } else { 1 }
    }
}

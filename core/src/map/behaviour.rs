//! What a chip does by itself.

use super::{Move, Opcode, Patch, Reload, Stream, Test};
use crate::bits::Piece;

/// The field that selects the page, beyond what the [`Pager`](super::Pager) says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PageField<'a> {
    /// As many ones as it has bits.
    pub mask: u8,
    /// The page after a reset, or 0 where that is unknown.
    pub reset: u8,
    /// Its bits in the read image.
    pub read: &'a [Piece],
}

/// A register of the read image whose address may mean another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Alternative<'a> {
    /// Its read slot.
    pub slot: u16,
    /// What must hold in the write image for it to exist.
    pub settings: &'a [Test<'a>],
    /// The same for the read image.
    pub status: &'a [Test<'a>],
    /// Whether it shows the bytes of the others at its addresses.
    pub overlaps: bool,
}

/// What a simulator needs to know beyond the [`Map`](super::Map). Firmware links none of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Behaviour<'a> {
    /// The read image after a reset, with 0 where that is unknown.
    pub reset: &'a [u8],
    /// The bits of the write image that no writable field owns, with their reset values.
    pub unused: &'a [Patch],
    /// From the write image to the read image: mirrors of settings, and the settings that are read
    /// from a clear-on-read register.
    pub mirrors: &'a [Move],
    /// Within the read image: mirrors of read-only bits.
    pub status_mirrors: &'a [Move],
    /// From the write image to the read image: where triggers and `on_write` bits are read.
    pub request_flags: &'a [Move],
    /// The bits of the read image that a read clears.
    pub clear_on_read: &'a [Piece],
    /// The commands.
    pub commands: &'a [Opcode<'a>],
    /// The buffers that can be written.
    pub write_fifos: &'a [Stream],
    /// The buffers that can be read.
    pub read_fifos: &'a [Stream],
    /// The field that selects the page.
    pub page: PageField<'a>,
    /// The bits of the read image that are the bus's status, if a register has its layout.
    pub status: &'a [Piece],
    /// Pairs of write slots: a register, and its latch.
    pub latches: &'a [(u16, u16)],
    /// The views and the overlapping registers that can be read.
    pub alternatives: &'a [Alternative<'a>],
    /// As [`Quirks::reloads`](super::Quirks::reloads), with read slots and their bytes, for the bits that
    /// are only read.
    pub reloads: &'a [Reload<'a>],
}

impl Behaviour<'_> {
    /// A chip that does nothing by itself.
    pub const EMPTY: Self = Self {
        reset: &[],
        unused: &[],
        mirrors: &[],
        status_mirrors: &[],
        request_flags: &[],
        clear_on_read: &[],
        commands: &[],
        write_fifos: &[],
        read_fifos: &[],
        status: &[],
        latches: &[],
        alternatives: &[],
        reloads: &[],
        page: PageField {
            mask: 0,
            reset: 0,
            read: &[],
        },
    };
}

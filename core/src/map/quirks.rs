//! The tables of what few chips have, and of procedures.

use super::{Map, NOWHERE, Patch, Side, Test};
use crate::frame::Target;

/// What ties registers to each other. A chip that has none of it has no such table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Quirks<'a> {
    /// Pairs of write slots: when the first is to be sent, the second becomes pending. That is its latch,
    /// or another view at its address. One pass in order finds all.
    pub follows: &'a [(u16, u16)],
    /// The keys, in the order in which they go out.
    pub keys: &'a [Key<'a>],
    /// Indices into [`Map::requests`](super::Map::requests), each with the microseconds that it takes.
    pub delays: &'a [(u16, u32)],
    /// The views that are written.
    pub views: &'a [View<'a>],
    /// The registers whose reset value depends on a field.
    pub reloads: &'a [Reload<'a>],
    /// The page register's write slot, if it has other settings; else [`NOWHERE`].
    pub page_slot: u16,
    /// The bits of such a register that a change of page reads and keeps.
    pub page_kept: u64,
    /// Whether pages are a matter of one bus, so that a user's interface has none.
    pub unpaged: bool,
}

impl Quirks<'_> {
    /// None at all.
    pub const EMPTY: Self = Self {
        follows: &[],
        keys: &[],
        delays: &[],
        views: &[],
        reloads: &[],
        page_slot: NOWHERE,
        page_kept: 0,
        unpaged: false,
    };

    /// The bytes of a [`Touched`](crate::quirks::Touched): two bits for each view and each reload.
    pub const fn touched(&self) -> usize {
        (self.views.len() + self.reloads.len()).div_ceil(4)
    }
}

/// A register that goes out directly before each write of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key<'a> {
    /// The write slot that it unlocks. That is never part of a burst.
    pub locked: u16,
    /// Its own write slot, which a flush sends at no other time.
    pub slot: u16,
    /// Its value.
    pub bytes: &'a [u8],
}

impl<'a> Map<'a> {
    /// The writes that go directly before one of the register at `offset` of the write image.
    pub fn keys(&self, offset: u16) -> impl Iterator<Item = (Target, &'a [u8])> {
        self.quirks().keys.iter().filter_map(move |key| {
            let locked = self.writes.get(usize::from(key.locked))?;
            let target = self.target(Side::Write, key.slot.into())?;
            (locked.offset == offset).then_some((target, key.bytes))
        })
    }
}

/// A register or a field that exists only under a condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct View<'a> {
    /// Its name.
    pub name: &'a str,
    /// The condition.
    pub when: &'a [Test<'a>],
    /// The register's write slot; of a split field, the first.
    pub slot: u16,
    /// A register's read slot, or [`NOWHERE`].
    pub read: u16,
    /// 0 for a register. For a field, a number that its setter has too.
    pub field: u32,
    /// The codes that a field may hold while it exists.
    pub limits: &'a [Test<'a>],
}

/// A register whose reset value depends on a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reload<'a> {
    /// Its write slot.
    pub slot: u16,
    /// The write slot that holds the field, or [`NOWHERE`] if several do.
    pub by: u16,
    /// What a reset that spares that slot loads, for the codes where this is known.
    pub cases: &'a [(Test<'a>, &'a [u8])],
}

/// A procedure's `set`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Change<'a> {
    /// The new bits of the write image.
    pub patches: &'a [Patch],
    /// The [fields](View::field) among them that are views, each with the offset of one of its bytes.
    pub views: &'a [(u16, u32)],
}

/// A procedure's `expect` or `until`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Check<'a> {
    /// The step's name.
    pub name: &'a str,
    /// What must hold in the read image.
    pub tests: &'a [Test<'a>],
    /// The reads after the first, before it fails.
    pub retries: u32,
    /// The microseconds before each of them.
    pub every: u32,
}

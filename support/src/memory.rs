//! What a connection remembers of its chip, and how much room its transfers take.

use regsmith_core::frame::SHORT;

use crate::choice::{Choice, Is};
use crate::image::Array;

/// The type that generated code names as a family's `Page`.
///
/// Code that serves only [`Extended`] chips stands behind these constants, so no other links it.
pub trait Memory: Copy {
    /// Nothing is known yet.
    const NEW: Self;
    /// Whether the chip has frames, long values or a buffer with an offset.
    const EXTENDED: bool;
    /// Whether it has frames.
    const FRAMED: bool = Self::Framed::YES;
    /// The same, as a type.
    type Framed: Choice;
    /// Whether it has pages.
    type Paged: Choice;
    /// Whether it has [`Quirks`](crate::map::Quirks).
    type Quirky: Choice;
    /// Room for the longest register, input or output.
    type Value: Array<u8>;
    /// Room for a transaction of such a value. With frames, for both lines of any step.
    type Room: Array<u8>;

    /// The selected page, if that is known; empty on a chip without pages.
    fn page(&mut self) -> &mut [Option<u8>];
    /// The latest status; empty on a chip without one.
    fn status(&mut self) -> &mut [Option<u32>];
    /// The same, to look at.
    fn last_status(&self) -> Option<u32>;
}

/// Room for a page, or for none.
pub trait PageRoom {
    /// Whether there is any.
    type Any: Choice;
}

impl PageRoom for [Option<u8>; 0] {
    type Any = Is<false>;
}

impl PageRoom for [Option<u8>; 1] {
    type Any = Is<true>;
}

impl<const PAGES: usize> Memory for [Option<u8>; PAGES]
where
    Self: PageRoom,
{
    const NEW: Self = [None; PAGES];
    const EXTENDED: bool = false;
    type Framed = Is<false>;
    type Paged = <Self as PageRoom>::Any;
    type Quirky = Is<false>;
    type Value = [u8; 8];
    type Room = [u8; SHORT];

    fn page(&mut self) -> &mut [Option<u8>] {
        self
    }

    fn status(&mut self) -> &mut [Option<u32>] {
        &mut []
    }

    fn last_status(&self) -> Option<u32> {
        None
    }
}

/// The [`Memory`] of a chip that needs more than a page. `PAGES` and `STATUS` are 0 or 1.
#[derive(Clone, Copy)]
pub struct Extended<
    const PAGES: usize,
    const STATUS: usize,
    const VALUE: usize,
    const ROOM: usize,
    const FRAMED: bool,
    const QUIRKY: bool = false,
> {
    page: [Option<u8>; PAGES],
    status: [Option<u32>; STATUS],
}

impl<
    const PAGES: usize,
    const STATUS: usize,
    const VALUE: usize,
    const ROOM: usize,
    const FRAMED: bool,
    const QUIRKY: bool,
> Memory for Extended<PAGES, STATUS, VALUE, ROOM, FRAMED, QUIRKY>
where
    Is<FRAMED>: Choice,
    Is<QUIRKY>: Choice,
    [Option<u8>; PAGES]: PageRoom,
{
    const NEW: Self = Self {
        page: [None; PAGES],
        status: [None; STATUS],
    };
    const EXTENDED: bool = true;
    type Framed = Is<FRAMED>;
    type Quirky = Is<QUIRKY>;
    type Paged = <[Option<u8>; PAGES] as PageRoom>::Any;
    type Value = [u8; VALUE];
    type Room = [u8; ROOM];

    fn page(&mut self) -> &mut [Option<u8>] {
        &mut self.page
    }

    fn status(&mut self) -> &mut [Option<u32>] {
        &mut self.status
    }

    fn last_status(&self) -> Option<u32> {
        self.status.first().copied().flatten()
    }
}

//! Values that point at a part of a chip. Generated code provides them as constants.

use core::fmt;
use core::marker::PhantomData;

use crate::bits::Piece;
use crate::map::{Fifo, Place, Stream};

/// One of several registers that have the value type `R`, with the access `A`.
pub struct At<R, A> {
    place: Place,
    types: PhantomData<fn() -> (R, A)>,
}

impl<R, A> At<R, A> {
    #[doc(hidden)]
    pub const fn new(place: Place) -> Self {
        Self {
            place,
            types: PhantomData,
        }
    }

    #[doc(hidden)]
    pub const fn place(self) -> Place {
        self.place
    }

    /// The low 16 bits of the register's first address, which on most chips is all of it.
    pub const fn address(self) -> u16 {
        self.place.address as u16
    }

    /// The register's first address, on a chip whose addresses have more than 16 bits.
    pub const fn wide_address(self) -> u32 {
        self.place.address
    }
}

impl<R, A> PartialEq for At<R, A> {
    fn eq(&self, other: &Self) -> bool {
        self.place == other.place
    }
}

impl<R, A> Eq for At<R, A> {}

impl<R, A> fmt::Debug for At<R, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "At({:#04x})", self.place.address)
    }
}

/// A number below `N`, which chooses one of `N` repeats of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Index<const N: usize>(usize);

impl<const N: usize> Index<N> {
    /// The index, or `None` if it is not below `N`.
    pub const fn new(index: usize) -> Option<Self> {
        if index < N { Some(Self(index)) } else { None }
    }

    /// The index as a number.
    pub const fn get(self) -> usize {
        self.0
    }

    /// The item that the index chooses.
    #[allow(clippy::indexing_slicing)] // The remainder is below `N`.
    pub const fn pick<T>(self, items: &[T; N]) -> &T {
        &items[self.0 % N]
    }
}

/// A field of the family `F` that is read from several registers, and gives a `T`.
pub struct Field<F, T> {
    pub(crate) pieces: &'static [Piece],
    pub(crate) decode: fn(u64) -> T,
    family: PhantomData<fn() -> F>,
}

impl<F, T> Field<F, T> {
    #[doc(hidden)]
    pub const fn new(pieces: &'static [Piece], decode: fn(u64) -> T) -> Self {
        Self {
            pieces,
            decode,
            family: PhantomData,
        }
    }
}

/// A FIFO or a memory of the family `F`, with the access `A`.
pub struct Buffer<F, A> {
    stream: Stream,
    types: PhantomData<fn() -> (F, A)>,
}

impl<F, A> Buffer<F, A> {
    #[doc(hidden)]
    pub const fn new(fifo: Fifo) -> Self {
        Self {
            stream: Stream::new(fifo),
            types: PhantomData,
        }
    }

    #[doc(hidden)]
    pub const fn extended(mut self, frame: u16, size: u32) -> Self {
        (self.stream.frame, self.stream.size) = (frame, size);
        self
    }

    #[doc(hidden)]
    pub const fn fifo(self) -> Stream {
        self.stream
    }

    /// The same memory, from the byte at `offset` on. A transfer that would pass its end is refused.
    /// A FIFO has no offsets but 0.
    #[must_use]
    pub const fn at(mut self, offset: u32) -> Self {
        self.stream.offset = offset;
        self
    }
}

// A derive would demand `Copy` of the marker types.
macro_rules! copy {
    ($($handle:ident)+) => {$(
        impl<X, Y> Clone for $handle<X, Y> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<X, Y> Copy for $handle<X, Y> {}
    )+};
}

copy!(At Field Buffer);

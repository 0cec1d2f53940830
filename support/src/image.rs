//! Whole-chip images: what generated accessors call.

use core::convert::Infallible;

pub use regsmith_core::image::*;
pub use regsmith_core::marks::{Marked, Marks};
pub use regsmith_core::quirks::{Touched, touch};

use crate::map::Place;
use crate::register::Register;

/// The bytes of all writable or all readable registers.
pub trait Image: Copy {
    /// All bytes 0.
    const BLANK: Self;
    /// The bytes, in address order.
    fn bytes(&self) -> &[u8];
    /// The same, to change.
    fn bytes_mut(&mut self) -> &mut [u8];
    /// The same, with what the caller has set in `volatile` registers.
    #[inline(always)]
    fn marked(&mut self) -> Marked<'_> {
        Marked {
            bytes: self.bytes_mut(),
            marks: &mut [],
            start: 0,
        }
    }
    /// The bytes, with those of the image's [`Touched`].
    #[inline(always)]
    fn touched(&mut self) -> (&mut [u8], &mut [u8]) {
        (self.bytes_mut(), &mut [])
    }
}

/// An array whose length generated code chooses.
pub trait Array<T>: Copy + AsRef<[T]> + AsMut<[T]> {
    /// An array of `item`s.
    fn filled(item: T) -> Self;
}

impl<T: Copy, const N: usize> Array<T> for [T; N] {
    fn filled(item: T) -> Self {
        [item; N]
    }
}

/// The value of a generated register type, which can hold any bits.
pub fn value<R: Register<Invalid = Infallible>>(bits: u64) -> R {
    let Ok(value) = R::unpack(bits);
    value
}

/// The value of a generated register type, whose bytes start at `offset` of an image.
#[inline(always)]
pub fn get<R: Register<Invalid = Infallible>>(image: &[u8], place: Place, offset: u16) -> R {
    let Ok(value) =
        R::unpack_from_wire(place.shape, image.get(offset.into()..).unwrap_or_default());
    value
}

/// Stores `value` as the register at `place` in a write image.
#[inline(always)]
pub fn set<R: Register>(image: &mut [u8], place: Place, value: &R) {
    value.pack_into_wire(
        place.shape,
        image.get_mut(place.write.into()..).unwrap_or_default(),
    );
}

/// Changes the register at `place` in a write image.
pub fn modify<R: Register<Invalid = Infallible>>(
    image: &mut [u8],
    place: Place,
    change: impl FnOnce(&mut R) -> &mut R,
) {
    let mut value = get(image, place, place.write);
    set(image, place, change(&mut value));
}

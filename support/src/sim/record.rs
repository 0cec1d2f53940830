//! A list of bounded length.

use core::fmt;
use core::ops::Deref;

/// The first `N` items of a sequence, as a slice.
///
/// One that has [`overflowed`](Self::overflowed) equals no array, so a comparison cannot pass on a
/// part of what happened.
#[derive(Clone)]
pub struct Record<T, const N: usize> {
    items: [T; N],
    length: usize,
    overflowed: bool,
}

impl<T, const N: usize> Record<T, N> {
    /// An empty list. `filler` stands in the unused places and is never shown.
    pub(super) const fn new(filler: T) -> Self
    where
        T: Copy,
    {
        Self {
            items: [filler; N],
            length: 0,
            overflowed: false,
        }
    }

    /// Whether later items were left out for lack of room.
    pub const fn overflowed(&self) -> bool {
        self.overflowed
    }

    pub(super) fn room(&self) -> usize {
        N - self.length
    }

    pub(super) fn push(&mut self, item: T) {
        match self.items.get_mut(self.length) {
            Some(place) => (*place, self.length) = (item, self.length + 1),
            None => self.overflowed = true,
        }
    }

    pub(super) fn last_mut(&mut self) -> Option<&mut T> {
        self.items.get_mut(self.length.checked_sub(1)?)
    }

    /// Takes out the first item that `which` chooses.
    pub(super) fn remove(&mut self, which: impl Fn(&T) -> bool) -> Option<T>
    where
        T: Copy,
    {
        let index = self.iter().position(which)?;
        let rest = self.items.get_mut(index..self.length)?;
        rest.rotate_left(1);
        self.length -= 1;
        rest.last().copied()
    }

    /// Gives the items, and starts again.
    pub(super) fn take(&mut self) -> Self
    where
        T: Copy,
    {
        let taken = self.clone();
        (self.length, self.overflowed) = (0, false);
        taken
    }

    /// Says that items were lost before they got here, if `lost`.
    pub(super) fn lacking(mut self, lost: bool) -> Self {
        self.overflowed |= lost;
        self
    }
}

impl<T, const N: usize> Deref for Record<T, N> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        self.items.get(..self.length).unwrap_or_default()
    }
}

impl<T: PartialEq, const N: usize, const M: usize> PartialEq<[T; M]> for Record<T, N> {
    fn eq(&self, other: &[T; M]) -> bool {
        !self.overflowed && **self == *other
    }
}

impl<T: fmt::Debug, const N: usize> fmt::Debug for Record<T, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = f.debug_list();
        list.entries(self.iter());
        if self.overflowed {
            list.finish_non_exhaustive()
        } else {
            list.finish()
        }
    }
}

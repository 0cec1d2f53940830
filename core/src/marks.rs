//! Which bits of `volatile` registers the caller has set.
//!
//! The chip may change such a register at any moment, so a value that equals the last read must still
//! be sent. A comparison of two images cannot show that, and so the setters leave marks. In a shadow
//! a mark lasts until its register has been sent: a refresh takes over every bit that has none.

use crate::bits::{self, Piece, byte, merge};
use crate::map::{Map, Patch, Place, Slot, flag};

/// A mark for each bit of the `LENGTH` bytes of a write image from the offset `START` on.
#[derive(Clone, Copy, Debug, Eq)]
pub struct Marks<const START: usize, const LENGTH: usize>([u8; LENGTH]);

/// Marks are no part of the settings.
impl<const START: usize, const LENGTH: usize> PartialEq for Marks<START, LENGTH> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<const START: usize, const LENGTH: usize> Marks<START, LENGTH> {
    /// Nothing is set.
    pub const NONE: Self = Self([0; LENGTH]);
    /// Everything is set, as in an image that does not come from a shadow.
    pub const ALL: Self = Self([0xFF; LENGTH]);

    #[inline(always)]
    const fn mark(&mut self, offset: usize, bits: u8) {
        merge(&mut self.0, offset.wrapping_sub(START), bits, 0xFF);
    }

    /// Marks a field.
    #[inline(always)]
    pub const fn field(&mut self, mut pieces: &[Piece]) {
        while let [piece, rest @ ..] = pieces {
            self.mark(piece.offset as usize, piece.mask());
            pieces = rest;
        }
    }

    /// Marks a whole register.
    #[inline(always)]
    pub const fn register(&mut self, place: Place) {
        let mut within = 0;
        while within < place.shape.size as usize {
            self.mark(place.write as usize + within, 0xFF);
            within += 1;
        }
    }

    /// Marks the bits `msb:lsb` of a register.
    #[inline(always)]
    pub const fn bits(&mut self, place: Place, msb: u16, mut lsb: u16) {
        while lsb <= msb {
            self.mark(
                place.shape.position(place.write as usize, lsb / 8),
                1 << (lsb % 8),
            );
            lsb += 1;
        }
    }

    /// Marks the registers whose reset value is known.
    pub const fn resets(&mut self, map: &Map<'_>) {
        let mut slots = map.writes;
        while let [slot, rest @ ..] = slots {
            let mut bytes = slot.bytes();
            while !slot.is(flag::NO_RESET) && bytes.start < bytes.end {
                self.mark(bytes.start, 0xFF);
                bytes.start += 1;
            }
            slots = rest;
        }
    }

    /// The marks together with the `bytes` of their image.
    pub fn with<'a>(&'a mut self, bytes: &'a mut [u8]) -> Marked<'a> {
        Marked {
            bytes,
            marks: &mut self.0,
            start: START,
        }
    }
}

/// A write image with its marks.
pub struct Marked<'a> {
    /// The image.
    pub bytes: &'a mut [u8],
    /// Empty where the chip has no `volatile` register, or its generated code leaves no marks.
    pub marks: &'a mut [u8],
    /// The offset of the byte that the first marks belong to.
    pub start: usize,
}

impl Marked<'_> {
    /// The marks of a register; none unless it is `volatile`.
    pub fn of(&mut self, slot: &Slot) -> &mut [u8] {
        let start = slot.bytes().start.wrapping_sub(self.start);
        let size = usize::from(slot.size()) * usize::from(slot.is(flag::VOLATILE));
        bits::part_mut(self.marks, start..start.wrapping_add(size))
    }

    /// Sets bits of the image, and marks them.
    pub fn patch(&mut self, patch: &Patch) {
        let offset = usize::from(patch.offset);
        merge(self.bytes, offset, patch.mask, patch.value);
        merge(
            self.marks,
            offset.wrapping_sub(self.start),
            patch.mask,
            0xFF,
        );
    }

    /// Whether the caller has set any bit of a register.
    pub fn touches(&mut self, slot: &Slot) -> bool {
        self.of(slot).iter().any(|marks| *marks != 0)
    }

    /// Makes the marks agree with `pending`. A register that has been sent loses them, and one that
    /// is pending for another reason than a setter is to be sent whole.
    #[inline(always)]
    pub fn settle(&mut self, map: &Map<'_>, pending: &[u8]) {
        for (index, slot) in self.slots(map) {
            if !bits::contains(pending, index) {
                self.of(slot).fill(0);
            } else if !self.touches(slot) {
                self.of(slot).fill(0xFF);
            }
        }
    }

    /// Adds the marks of `old`, and makes every register pending that then has a mark. A bit that differs
    /// from `old` without a mark was changed by no setter, so nothing tells which field is meant: its
    /// whole register counts as set, unless this is the `mend` of a fixed or forced bit.
    #[inline(always)]
    pub fn follow(&mut self, map: &Map<'_>, old: &Self, pending: &mut [u8], mend: bool) {
        for (index, slot) in self.slots(map) {
            let mut unexplained = false;
            for offset in slot.bytes() {
                let at = offset.wrapping_sub(self.start);
                let changed = byte(old.bytes, offset) ^ byte(self.bytes, offset);
                unexplained |= changed & !byte(self.marks, at) != 0;
                merge(self.marks, at, changed | byte(old.marks, at), 0xFF);
            }
            if unexplained && !mend {
                self.of(slot).fill(0xFF);
            }
            if self.touches(slot) {
                bits::mark(pending, index, true);
            }
        }
    }

    /// The registers that have marks. Without marks, the optimiser drops a loop over these.
    #[inline(always)]
    fn slots<'m>(&self, map: &Map<'m>) -> impl Iterator<Item = (usize, &'m Slot)> + use<'m> {
        let slots = if self.marks.is_empty() {
            &[]
        } else {
            map.writes
        };
        let slots = slots.iter().enumerate();
        slots.filter(|(_, slot)| slot.is(flag::VOLATILE))
    }
}

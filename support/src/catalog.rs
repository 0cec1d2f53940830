//! A chip's fields by name, for `Debug` and the simulator.
//!
//! A line of text per field costs the Rust compiler next to nothing, where a typed table with
//! thousands of rows would take much of a build. A line is words, separated by spaces:
//!
//! | Word | Meaning |
//! |---|---|
//! | the first | the field's name, in snake case |
//! | `w3.7:6`, `r3.7:6` | bits 7:6 of byte 3 of the write or the read image; most significant first |
//! | `signed` | the code is two's complement |
//! | `Bcd`, `Gray`, `SignMagnitude` | the field has that encoding |
//! | `cleared` | the field is in a register that is read only on request, which the readings do not hold |
//! | `Auto=6/6` | the codes that equal 6 under the mask 6 are called `Auto` |

use core::fmt;

use crate::bits::{Piece, byte, part, piece};
use crate::map::Encoding;
pub use crate::map::Side;

/// A line per field.
#[derive(Clone, Copy, Debug)]
pub struct Catalog(pub &'static [&'static str]);

/// One field's line.
#[derive(Clone, Copy, Debug)]
pub struct Entry(&'static str);

impl Catalog {
    /// The fields, in the spec's order.
    pub fn entries(self) -> impl Iterator<Item = Entry> {
        self.0.iter().map(|line| Entry(line))
    }

    /// Formats an image as a struct of its fields.
    pub fn debug(
        self,
        f: &mut fmt::Formatter<'_>,
        name: &str,
        side: Side,
        image: &[u8],
    ) -> fmt::Result {
        let mut output = f.debug_struct(name);
        for entry in self.entries() {
            let absent = side == Side::Read && entry.has("cleared");
            if entry.width(side) > 0 && !absent {
                output.field(entry.name(), &Shown(entry, side, image));
            }
        }
        output.finish()
    }
}

impl Entry {
    /// The field's name: `register.field`, or a bare name.
    pub fn name(self) -> &'static str {
        self.0.split(' ').next().unwrap_or_default()
    }

    fn words(self) -> impl DoubleEndedIterator<Item = &'static str> {
        self.0.split_once(' ').unwrap_or_default().1.split(' ')
    }

    /// Whether the line has `word`.
    pub fn has(self, word: &str) -> bool {
        self.words().any(|other| other == word)
    }

    /// The field's bits on one side, most significant first.
    pub fn pieces(self, side: Side) -> impl DoubleEndedIterator<Item = Piece> {
        let mark = if side == Side::Write { 'w' } else { 'r' };
        self.words().filter_map(move |word| {
            let (offset, bits) = word.strip_prefix(mark)?.split_once('.')?;
            let (msb, lsb) = bits.split_once(':')?;
            let offset = offset.parse().ok()?;
            Some(piece(offset, msb.parse().ok()?, lsb.parse().ok()?))
        })
    }

    /// The field's width on one side; 0 where it has no such side.
    pub fn width(self, side: Side) -> u32 {
        self.pieces(side).map(|piece| u32::from(piece.width)).sum()
    }

    /// The field's code in an image.
    pub fn code(self, side: Side, image: &[u8]) -> u64 {
        self.pieces(side).fold(0, |code: u64, piece| {
            let value = piece.of(byte(image, piece.offset.into()));
            code.wrapping_shl(piece.width.into()) | u64::from(value)
        })
    }

    /// How its bits stand for its number, unless in plain binary.
    pub fn encoding(self) -> Option<Encoding> {
        self.words().find_map(|word| match word {
            "Bcd" => Some(Encoding::Bcd),
            "Gray" => Some(Encoding::Gray),
            "SignMagnitude" => Some(Encoding::SignMagnitude),
            _ => None,
        })
    }

    /// The number that the field's code in an image stands for.
    pub fn number(self, side: Side, image: &[u8]) -> i128 {
        let code = self.code(side, image);
        let code = self
            .encoding()
            .map_or(code, |it| it.decode(code, self.width(side) as u8));
        let unused = 64u32.saturating_sub(self.width(side));
        if self.has("signed") {
            (code.wrapping_shl(unused) as i64)
                .wrapping_shr(unused)
                .into()
        } else {
            code.into()
        }
    }

    /// Stores the low bits of `code` in the field.
    pub fn store(self, side: Side, image: &mut [u8], mut code: u64) {
        for piece in self.pieces(side).rev() {
            piece.set(image, code as u8);
            code = code.wrapping_shr(piece.width.into());
        }
    }

    /// The name of `code`, if it has one.
    fn value_name(self, code: u64) -> Option<&'static str> {
        self.words().find_map(|word| {
            let (name, pattern) = word.split_once('=')?;
            let (value, mask) = pattern.split_once('/')?;
            (value.parse() == Ok(code & mask.parse::<u64>().ok()?)).then_some(name)
        })
    }
}

struct Shown<'a>(Entry, Side, &'a [u8]);

impl fmt::Debug for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(entry, side, image) = *self;
        let (code, width) = (entry.code(side, image), entry.width(side));
        if width > 64 {
            // A byte string is whole bytes, and shown in their order on the wire.
            let offsets = || entry.pieces(side).map(|piece| usize::from(piece.offset));
            let range = offsets().min().unwrap_or(0)..offsets().max().unwrap_or(0) + 1;
            part(image, range).fmt(f)
        } else if let Some(name) = entry.value_name(code) {
            f.write_str(name)
        } else if entry.encoding().is_some_and(|it| !it.reads(code)) {
            write!(f, "{code:#x}")
        } else if entry.has("signed") {
            (entry.number(side, image) as i64).fmt(f)
        } else if width == 1 && !entry.0.contains('=') {
            (code == 1).fmt(f)
        } else {
            (entry.number(side, image) as u64).fmt(f)
        }
    }
}

/// Formats a register value as a struct of its fields, whose lines take its bytes for a read image,
/// the least significant first.
pub fn debug(
    f: &mut fmt::Formatter<'_>,
    name: &str,
    bits: u64,
    fields: &'static [&'static str],
) -> fmt::Result {
    Catalog(fields).debug(f, name, Side::Read, &bits.to_le_bytes())
}

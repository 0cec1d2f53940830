//! Moving bits in and out of images.
//!
//! An image is the bytes of a chip's registers in address order, each as it goes on the wire.
//! A byte outside an image reads as 0 and ignores writes, which keeps every path free of panics.

// A `const fn` cannot call `get`; every index below follows its own bounds check.
#![allow(clippy::indexing_slicing)]

/// Adjacent bits in one byte of an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece {
    /// The byte's place in the image.
    pub offset: u16,
    /// The number of the lowest bit.
    pub lsb: u8,
    /// How many bits, 1 to 8.
    pub width: u8,
}

/// Bits `msb:lsb` of the byte at `offset`.
pub const fn piece(offset: u16, msb: u8, lsb: u8) -> Piece {
    Piece {
        offset,
        lsb,
        width: msb.wrapping_sub(lsb).wrapping_add(1),
    }
}

impl Piece {
    /// The number of the highest bit.
    pub const fn msb(self) -> u8 {
        self.lsb + self.width - 1
    }

    /// The piece's bits within its byte.
    #[inline(always)]
    pub const fn mask(self) -> u8 {
        let ones = 1u32.wrapping_shl(self.width as u32).wrapping_sub(1);
        ones.wrapping_shl(self.lsb as u32) as u8
    }

    /// The piece's value, taken from its byte.
    #[inline(always)]
    pub const fn of(self, byte: u8) -> u8 {
        (byte & self.mask()).wrapping_shr(self.lsb as u32)
    }

    /// Stores the low bits of `value`.
    #[inline(always)]
    pub const fn set(self, image: &mut [u8], value: u8) {
        let moved = value.wrapping_shl(self.lsb as u32);
        merge(image, self.offset as usize, self.mask(), moved);
    }
}

/// The byte at `offset`.
#[inline(always)]
pub const fn byte(image: &[u8], offset: usize) -> u8 {
    if offset < image.len() {
        image[offset]
    } else {
        0
    }
}

/// Replaces the bits of `mask` in the byte at `offset` with those of `value`.
#[inline(always)]
pub const fn merge(image: &mut [u8], offset: usize, mask: u8, value: u8) {
    if offset < image.len() {
        image[offset] = (image[offset] & !mask) | (value & mask);
    }
}

/// `value`, with the bits of `mask` taken from `bits`.
#[inline(always)]
pub const fn replace(value: u64, mask: u64, bits: u64) -> u64 {
    (value & !mask) | (bits & mask)
}

/// The code of the field that consists of `pieces`, most significant first.
#[inline(always)]
pub const fn gather(image: &[u8], mut pieces: &[Piece]) -> u64 {
    let mut code = 0u64;
    while let [piece, rest @ ..] = pieces {
        let value = piece.of(byte(image, piece.offset as usize));
        code = code.wrapping_shl(piece.width as u32) | value as u64;
        pieces = rest;
    }
    code
}

/// Stores `code` in the field that consists of `pieces`, most significant first.
#[inline(always)]
pub const fn scatter(image: &mut [u8], mut pieces: &[Piece], mut code: u64) {
    while let [rest @ .., piece] = pieces {
        piece.set(image, code as u8);
        code = code.wrapping_shr(piece.width as u32);
        pieces = rest;
    }
}

/// How a register's value is spread over bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// The number of bytes. As a number, a longer value than 8 has only its low 64 bits.
    pub size: u16,
    /// Whether the least significant byte comes first.
    pub little_endian: bool,
}

impl Shape {
    /// `size` bytes, the most significant first.
    pub const fn big(size: u16) -> Self {
        Self {
            size,
            little_endian: false,
        }
    }

    /// `size` bytes, the least significant first.
    pub const fn little(size: u16) -> Self {
        Self {
            size,
            little_endian: true,
        }
    }

    /// Where the byte of the given significance lies, 0 being the least.
    #[inline(always)]
    pub const fn position(self, offset: usize, significance: u16) -> usize {
        let within = if self.little_endian {
            significance
        } else {
            self.size - 1 - significance
        };
        offset.saturating_add(within as usize)
    }

    /// The value whose bytes start at `offset`.
    #[inline(always)]
    pub const fn load(self, image: &[u8], offset: usize) -> u64 {
        let (mut value, mut significance) = (0u64, self.size);
        while significance > 0 {
            significance -= 1;
            value = (value << 8) | byte(image, self.position(offset, significance)) as u64;
        }
        value
    }

    /// Stores `value` in the bytes that start at `offset`.
    #[inline(always)]
    pub const fn store(self, image: &mut [u8], offset: usize, mut value: u64) {
        let mut significance = 0;
        while significance < self.size {
            let position = self.position(offset, significance);
            merge(image, position, 0xFF, value as u8);
            value >>= 8;
            significance += 1;
        }
    }

    /// The bytes of a long value that holds `value`.
    pub const fn widen<const SIZE: usize>(self, value: u64) -> [u8; SIZE] {
        let mut bytes = [0; SIZE];
        self.store(&mut bytes, 0, value);
        bytes
    }
}

/// The bytes that start at `offset`.
pub const fn take_bytes<const SIZE: usize>(image: &[u8], offset: usize) -> [u8; SIZE] {
    let (mut bytes, mut at) = ([0; SIZE], 0);
    while at < SIZE {
        bytes[at] = byte(image, offset.saturating_add(at));
        at += 1;
    }
    bytes
}

/// Stores `bytes` from `offset` on.
pub const fn put_bytes(image: &mut [u8], offset: usize, bytes: &[u8]) {
    let mut at = 0;
    while at < bytes.len() {
        merge(image, offset.saturating_add(at), 0xFF, bytes[at]);
        at += 1;
    }
}

/// Replaces the bits of `masks` with those of `values`, byte by byte.
pub fn overlay(bytes: &mut [u8], masks: &[u8], values: &[u8]) {
    for (at, (mask, value)) in masks.iter().zip(values).enumerate() {
        merge(bytes, at, *mask, *value);
    }
}

/// Whether `index` is in a set that has one bit per member.
#[inline]
pub fn contains(set: &[u8], index: usize) -> bool {
    byte(set, index / 8) & (1 << (index % 8)) != 0
}

/// Puts `index` into such a set, or takes it out.
#[inline]
pub fn mark(set: &mut [u8], index: usize, member: bool) {
    let value = if member { 0xFF } else { 0 };
    merge(set, index / 8, 1 << (index % 8), value);
}

/// Copies as many bytes as both slices have.
#[inline]
pub fn copy(to: &mut [u8], from: &[u8]) {
    for (to, from) in to.iter_mut().zip(from) {
        *to = *from;
    }
}

/// The bytes of `range`, or none if it lies outside.
#[inline]
pub fn part(bytes: &[u8], range: core::ops::Range<usize>) -> &[u8] {
    bytes.get(range).unwrap_or_default()
}

/// The bytes of `range`, or none if it lies outside.
#[inline]
pub fn part_mut(bytes: &mut [u8], range: core::ops::Range<usize>) -> &mut [u8] {
    bytes.get_mut(range).unwrap_or_default()
}

//! Check values: CRCs, and parity as the CRC of one bit.

/// Which bits a check value is made from. Each starts after the check value before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Covers {
    /// The data in its line.
    #[default]
    Data,
    /// The other bits of its line.
    Line,
    /// All that goes before it in its step, what is sent and then what is received.
    Step,
}

/// A check value, in the parameters of the usual CRC catalogues.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Crc {
    /// Its number of bits, up to 32.
    pub width: u8,
    /// The polynomial, without its highest term.
    pub polynomial: u32,
    /// What the sum starts from.
    pub init: u32,
    /// Whether each byte goes in least significant bit first, and the sum comes out reversed.
    pub reflect: bool,
    /// Laid over the result.
    pub xor: u32,
    /// What it is made from.
    pub covers: Covers,
    /// The data bytes that each one follows in a [`Checked`](super::Word::Checked); 0 if there is none.
    pub every: u16,
    /// Whether its least significant byte is sent first.
    pub little_endian: bool,
}

impl Crc {
    /// No check value.
    pub const NONE: Self = Self {
        width: 0,
        polynomial: 0,
        init: 0,
        reflect: false,
        xor: 0,
        covers: Covers::Data,
        every: 0,
        little_endian: false,
    };

    pub(super) const fn chunk(&self) -> usize {
        if self.every == 0 {
            1
        } else {
            self.every as usize
        }
    }
}

/// A check value in the making.
pub(super) struct Sum<'a> {
    crc: &'a Crc,
    /// At the top of the word, so that no width needs a mask.
    register: u32,
    /// Bits that wait to be reflected, the latest lowest, and their number.
    held: (u8, u8),
}

impl<'a> Sum<'a> {
    pub fn new(crc: &'a Crc) -> Self {
        Self {
            crc,
            register: crc.init.wrapping_shl(spare(crc)),
            held: (0, 0),
        }
    }

    fn shift(&mut self, bit: bool) {
        let carry = (self.register >> 31 == 1) != bit;
        self.register <<= 1;
        if carry {
            self.register ^= self.crc.polynomial.wrapping_shl(spare(self.crc));
        }
    }

    fn release(&mut self) {
        let (bits, count) = core::mem::take(&mut self.held);
        (0..count).for_each(|at| self.shift(bits.wrapping_shr(at.into()) & 1 == 1));
    }

    pub fn add(&mut self, bit: bool) {
        self.held = (self.held.0 << 1 | u8::from(bit), self.held.1 + 1);
        if !self.crc.reflect || self.held.1 == 8 {
            self.release();
        }
    }

    /// Gives the value as it goes on the wire, and starts again.
    pub fn finish(&mut self) -> u32 {
        self.release();
        let (crc, register) = (self.crc, self.register);
        *self = Self::new(crc);
        let value = match crc.reflect {
            true => register.reverse_bits(),
            false => register.wrapping_shr(spare(crc)),
        } ^ crc.xor;
        match crc.little_endian {
            true => value.swap_bytes().wrapping_shr(spare(crc)),
            false => value,
        }
    }
}

/// The bits of a word that a check value leaves unused.
fn spare(crc: &Crc) -> u32 {
    32u32.wrapping_sub(crc.width.into())
}

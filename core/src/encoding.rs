//! Numbers that a chip does not store in plain binary.

/// How a field's bits stand for a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// Four bits for each decimal digit, in up to 32 bits.
    Bcd,
    /// The reflected binary code.
    Gray,
    /// The top bit is the sign, and the others are the size.
    SignMagnitude,
}

const fn ones(width: u8) -> u64 {
    !u64::MAX.unbounded_shl(width as u32)
}

impl Encoding {
    /// Whether `code` stands for a number. In BCD, a digit above 9 does not.
    #[inline(always)]
    pub const fn reads(self, code: u64) -> bool {
        let digits = code as u32;
        !matches!(self, Self::Bcd) || digits >> 3 & (digits >> 2 | digits >> 1) & 0x1111_1111 == 0
    }

    /// The number that a code of `width` bits stands for, in as many bits of two's complement.
    #[inline(always)]
    pub const fn decode(self, code: u64, width: u8) -> u64 {
        match self {
            Self::Bcd => {
                let (mut number, mut digit) = (0u32, width.div_ceil(4) as u32);
                while digit > 0 {
                    digit -= 1;
                    let value = (code as u32).wrapping_shr(4 * digit) & 15;
                    number = number.wrapping_mul(10).wrapping_add(value);
                }
                number as u64
            }
            Self::Gray => {
                let (mut number, mut reach) = (code, 1);
                while reach < width as u32 {
                    number ^= number.wrapping_shr(reach);
                    reach *= 2;
                }
                number
            }
            Self::SignMagnitude => match code & ones(width.wrapping_sub(1)) {
                size if size == code => size,
                size => size.wrapping_neg() & ones(width),
            },
        }
    }

    /// The way back. A number that has no code gives one that may not be written: all ones in BCD, and
    /// else a negative zero.
    #[inline(always)]
    pub const fn encode(self, number: u64, width: u8) -> u64 {
        match self {
            Self::Bcd => {
                // Counting takes less flash than a division on a core that has none.
                let (mut rest, mut code, mut digit) =
                    (number as u32, 0u32, width.div_ceil(4) as u32);
                while digit > 0 {
                    digit -= 1;
                    let weight = 10u32.wrapping_pow(digit);
                    code = code.wrapping_shl(4);
                    while rest >= weight && code & 15 < 9 {
                        (rest, code) = (rest - weight, code + 1);
                    }
                }
                if rest == 0 && code as u64 <= ones(width) {
                    code as u64
                } else {
                    ones(width)
                }
            }
            Self::Gray => number ^ number >> 1,
            Self::SignMagnitude => match number & !ones(width.wrapping_sub(1)) {
                0 => number,
                sign => sign | number.wrapping_neg() & ones(width),
            },
        }
    }
}

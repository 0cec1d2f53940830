//! The bits of one step, for either end of the wire.

use super::check::Sum;
use super::words::span;
use super::{Covers, Crc, Frame, Framing, Step, Target, Word};
use crate::bits::{byte, merge};
use crate::map::Side;

/// What a frame carries beside its data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Values {
    /// The address or the opcode.
    pub address: u32,
    /// The bits of that which are known. A line that has them must agree.
    pub known: u32,
    /// Whether the transfer covers several addresses, if the frame says.
    pub burst: Option<bool>,
    /// The chip's status, if the frame has it.
    pub status: Option<u32>,
}

impl Values {
    /// What a host sends in `frame` to reach `target`.
    #[inline]
    pub fn to(target: Target, frame: &Frame<'_>) -> Self {
        Self {
            address: target.address,
            known: u32::MAX,
            burst: Some(target.burst && frame.bursts),
            status: None,
        }
    }
}

/// Why a line cannot be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// A constant or an address differs.
    Mismatch,
    /// A check value is wrong.
    Check,
}

/// A step with all that fixes its length. Its two lines are always given as what is sent and what is
/// received, and one is chosen by a [`Side`].
#[derive(Clone, Copy)]
pub struct Exchange<'a> {
    crc: &'a Crc,
    step: &'a Step<'a>,
    /// The I2C address; `None` on SPI.
    chip: Option<u8>,
    /// The bytes of data on each line.
    sizes: [usize; 2],
}

impl Framing<'_> {
    /// `step`, with the chip at an I2C address or else on SPI, for data of these `sizes`.
    pub fn exchange<'a>(
        &'a self,
        step: &'a Step<'a>,
        chip: Option<u8>,
        sizes: [usize; 2],
    ) -> Exchange<'a> {
        let crc = &self.crc;
        Exchange {
            crc,
            step,
            chip,
            sizes,
        }
    }
}

/// One bit of a line.
#[derive(Clone, Copy)]
enum Bit {
    Constant(bool),
    /// The bit of this number.
    Address(u8),
    Burst,
    /// The byte at this offset, under this mask.
    Data(usize, u8),
    Status(u8),
    /// The bit of this number in a check value; 0 is its last.
    Check(u8),
    Pad,
}

fn get(line: &[u8], at: usize) -> bool {
    byte(line, at / 8) & (0x80 >> (at % 8)) != 0
}

fn set(line: &mut [u8], at: usize, bit: bool) {
    merge(line, at / 8, 0x80 >> (at % 8), if bit { 0xFF } else { 0 });
}

fn has(value: u32, bit: u8) -> bool {
    value.wrapping_shr(bit.into()) & 1 == 1
}

fn pick<T>(side: Side, [send, receive]: [T; 2]) -> T {
    if side == Side::Write { send } else { receive }
}

impl Exchange<'_> {
    /// The bits in the words of one line.
    pub fn bits(&self, side: Side) -> usize {
        let (words, size) = (self.step.line(side).iter(), pick(side, self.sizes));
        words.map(|word| word.bits(self.crc, size)).sum()
    }

    /// The bytes to send and to receive. On SPI the shorter line is padded, and nothing is received if
    /// nothing of it would be used.
    pub fn lengths(&self) -> [usize; 2] {
        let [send, receive] = Side::BOTH.map(|side| self.bits(side).div_ceil(8));
        let longer = send.max(receive);
        match self.chip {
            Some(_) => [send, receive],
            None => [longer, longer * usize::from(self.step.listens())],
        }
    }

    /// Gives `visit` each bit of one line, with its place there.
    fn walk(&self, side: Side, visit: &mut dyn FnMut(usize, Bit)) {
        let (size, mut at) = (pick(side, self.sizes), 0);
        let mut run = |msb: usize, lsb: usize, bit: &dyn Fn(usize) -> Bit| {
            for number in (lsb..msb.wrapping_add(1)).rev() {
                visit(at, bit(number));
                at += 1;
            }
        };
        let check = usize::from(self.crc.width).wrapping_sub(1);
        for word in self.step.line(side) {
            match *word {
                Word::Constant(value, width) => {
                    run(usize::from(width).wrapping_sub(1), 0, &|n| {
                        Bit::Constant(has(value.into(), n as u8))
                    });
                }
                Word::Address(msb, lsb) => run(msb.into(), lsb.into(), &|n| Bit::Address(n as u8)),
                Word::Status(msb, lsb) => run(msb.into(), lsb.into(), &|n| Bit::Status(n as u8)),
                Word::Burst => run(0, 0, &|_| Bit::Burst),
                Word::Check => run(check, 0, &|n| Bit::Check(n as u8)),
                Word::Pad(width) => run(width.into(), 1, &|_| Bit::Pad),
                Word::Big(msb, lsb) => run(msb.into(), lsb.into(), &|n| {
                    Bit::Data(size.wrapping_sub(1 + n / 8), 1 << (n % 8))
                }),
                Word::Little(msb, lsb) => {
                    run(msb.into(), lsb.into(), &|n| Bit::Data(n / 8, 1 << (n % 8)))
                }
                Word::Data | Word::Checked => {
                    for done in 1..=size {
                        run(7, 0, &|n| Bit::Data(done - 1, 1 << (n % 8)));
                        if *word == Word::Checked && (done == size || done % self.crc.chunk() == 0)
                        {
                            run(check, 0, &|n| Bit::Check(n as u8));
                        }
                    }
                }
            }
        }
    }

    /// Fills one of the `lines`, which holds zeros. For what is received, the other must be whole.
    pub fn put(&self, side: Side, values: &Values, data: &[u8], lines: [&mut [u8]; 2]) {
        let [send, receive] = lines;
        let line = pick(side, [&mut *send, &mut *receive]);
        self.walk(side, &mut |at, bit| {
            let value = match bit {
                Bit::Constant(value) => value,
                Bit::Address(number) => has(values.address, number),
                Bit::Burst => values.burst == Some(true),
                Bit::Data(offset, mask) => byte(data, offset) & mask != 0,
                Bit::Status(number) => has(values.status.unwrap_or(0), number),
                Bit::Check(_) | Bit::Pad => false,
            };
            set(line, at, value);
        });
        self.seal(side, [send, receive]);
    }

    /// Takes one of the `lines` apart, into `values` and `data`. After a flaw, neither is to be used.
    /// Afterwards the line has the right check values.
    pub fn take(
        &self,
        side: Side,
        values: &mut Values,
        data: &mut [u8],
        lines: [&mut [u8]; 2],
    ) -> Result<(), Flaw> {
        let [send, receive] = lines;
        let sound = self.read(side, values, data, pick(side, [send, receive]));
        match (sound, self.seal(side, [send, receive])) {
            (_, false) => Err(Flaw::Check),
            (false, _) => Err(Flaw::Mismatch),
            _ => Ok(()),
        }
    }

    /// The same without the check values. Gives whether the constants and the address agree.
    pub(super) fn read(
        &self,
        side: Side,
        values: &mut Values,
        data: &mut [u8],
        line: &[u8],
    ) -> bool {
        let mut sound = true;
        self.walk(side, &mut |at, bit| {
            let found = get(line, at);
            let lay = |value: u32, number: u8| {
                let mask = span(number.into(), number.into()) as u32;
                if found { value | mask } else { value & !mask }
            };
            match bit {
                Bit::Constant(value) => sound &= value == found,
                Bit::Address(number) if has(values.known, number) => {
                    sound &= has(values.address, number) == found
                }
                Bit::Address(number) => {
                    values.address = lay(values.address, number);
                    values.known |= 1u32.wrapping_shl(number.into());
                }
                Bit::Burst => values.burst = Some(found),
                Bit::Data(offset, mask) => merge(data, offset, mask, if found { 0xFF } else { 0 }),
                Bit::Status(number) => {
                    values.status = Some(lay(values.status.unwrap_or(0), number))
                }
                Bit::Check(_) | Bit::Pad => {}
            }
        });
        sound
    }

    /// Stores the check values of one of the `lines`, and gives whether it had them already.
    fn seal(&self, wanted: Side, [send, receive]: [&mut [u8]; 2]) -> bool {
        let (crc, mut sound) = (self.crc, true);
        let (mut sum, whole_step) = (Sum::new(crc), crc.covers == Covers::Step);
        for (side, line) in [(Side::Write, send), (Side::Read, receive)] {
            let earlier = whole_step && side == Side::Write;
            if crc.width == 0 || self.step.line(side).is_empty() || !(side == wanted || earlier) {
                continue;
            }
            if let Some(chip) = self.chip.filter(|_| crc.covers != Covers::Data) {
                let first = [chip << 1 | u8::from(side == Side::Read)];
                (0..8).for_each(|at| sum.add(get(&first, at)));
            }
            // Unless it covers the step, the last check value takes in what follows it.
            let mut last = None;
            self.walk(side, &mut |at, bit| {
                last = matches!(bit, Bit::Check(0)).then_some(at).or(last)
            });
            let mut settle = |line: &mut [u8], end: usize, value: u32| {
                for number in (0..crc.width).filter(|_| side == wanted) {
                    let at = end.wrapping_sub(number.into());
                    sound &= get(line, at) == has(value, number);
                    set(line, at, has(value, number));
                }
            };
            let last = last.filter(|_| !whole_step);
            self.walk(side, &mut |at, bit| match bit {
                Bit::Check(0) if Some(at) != last => settle(line, at, sum.finish()),
                Bit::Check(_) => {}
                Bit::Pad if self.chip.is_none() => {}
                Bit::Data(..) => sum.add(get(line, at)),
                _ if crc.covers != Covers::Data => sum.add(get(line, at)),
                _ => {}
            });
            if let Some(end) = last {
                settle(line, end, sum.finish());
            }
        }
        sound
    }

    /// The same step without its data, if that is whole bytes at its very end. Such data can go over
    /// the wire from where it is, with no room of its own.
    pub fn head(&self, side: Side) -> Option<Self> {
        let head = Self {
            sizes: [0, 0],
            ..*self
        };
        let (own, other) = (
            head.bits(side),
            head.bits(pick(side, [Side::Read, Side::Write])),
        );
        let [rest @ .., Word::Data] = self.step.line(side) else {
            return None;
        };
        let mut words = self.step.send.iter().chain(self.step.receive);
        let last = if self.chip.is_some() {
            side == Side::Read || other == 0
        } else {
            other <= own
        };
        let apart = !words.any(|word| matches!(word, Word::Check | Word::Checked))
            && !rest.iter().any(|word| word.is_data());
        (last && apart && own % 8 == 0).then_some(head)
    }
}

//! What accessors must give, worked out one bit at a time.

use regsmith_codegen::names::rust as names;

use super::Case;
use crate::Rng;
use crate::record::{Chip, Field, Side, ones};

/// A field within some bytes.
pub(super) struct Subject<'a> {
    pub field: &'a Field,
    /// Where each of its bits is, as `8 * byte + bit`, least significant first.
    pub bits: Vec<usize>,
    /// The number of bytes.
    pub size: usize,
}

/// The random cases per accessor, besides those at the limits.
const ROUNDS: usize = 12;

fn store(bytes: &mut [u8], bits: &[usize], code: u64) {
    for (place, at) in bits.iter().enumerate() {
        bytes[at / 8] &= !(1 << (at % 8));
        bytes[at / 8] |= ((code >> place & 1) as u8) << (at % 8);
    }
}

impl Subject<'_> {
    /// Each code to try, in bytes that are all 0, all 1, and random.
    fn trials(&self, rng: &mut Rng) -> Vec<(u64, Vec<u8>)> {
        let meaning = &self.field.meaning;
        let all = ones(meaning.width);
        let mut codes = vec![0, all, all >> 1];
        codes.extend((0..meaning.width).map(|bit| 1 << bit));
        codes.extend(meaning.values.iter().flat_map(|(_, codes)| codes));
        codes.extend((0..ROUNDS).map(|_| rng.u64(..) & all));
        codes.sort_unstable();
        codes.dedup();
        let mut trials = Vec::new();
        for code in codes {
            let random = (0..self.size).map(|_| rng.u8(..)).collect();
            trials.extend([vec![0; self.size], vec![0xFF; self.size], random].map(|b| (code, b)));
        }
        trials
    }

    /// What the getter gives for `code`, as `Debug` prints it.
    fn shown(&self, code: u64) -> String {
        let meaning = &self.field.meaning;
        let listed: usize = meaning.values.iter().map(|(_, codes)| codes.len()).sum();
        match meaning
            .values
            .iter()
            .find(|(_, codes)| codes.contains(&code))
        {
            Some((name, _)) if listed as u128 == 1 << meaning.width => names::value(name),
            Some((name, _)) => format!("Ok({})", names::value(name)),
            None if listed > 0 => {
                format!(
                    "Err(CodeError {{ field: {:?}, code: {code} }})",
                    self.field.name
                )
            }
            None if meaning.width == 1 && !meaning.signed => (code == 1).to_string(),
            None => meaning.number(code).to_string(),
        }
    }

    pub fn getter_cases(&self, rng: &mut Rng) -> Vec<Case> {
        let case = |(code, mut bytes): (u64, Vec<u8>)| {
            store(&mut bytes, &self.bits, code);
            Case {
                bytes,
                number: 0,
                expected: self.shown(code),
            }
        };
        self.trials(rng).into_iter().map(case).collect()
    }

    /// The closure takes a number, or the place of a value in its enum. It gives the bytes after the
    /// change, as `print` shows them, and what the getter then says.
    pub fn setter_cases(&self, rng: &mut Rng, print: fn(&[u8]) -> String) -> Vec<Case> {
        let meaning = &self.field.meaning;
        let case = |(code, bytes): (u64, Vec<u8>)| {
            let number = match &meaning.values[..] {
                [] => meaning.number(code),
                values => values.iter().position(|(_, codes)| codes[0] == code)? as i128,
            };
            let mut after = bytes.clone();
            store(&mut after, &self.bits, code);
            let expected = format!("({}, {})", print(&after), self.shown(code));
            Some(Case {
                bytes,
                number,
                expected,
            })
        };
        self.trials(rng).into_iter().filter_map(case).collect()
    }
}

/// The write image after a reset. What has no reset value is 0, unless it is fixed.
pub(super) fn reset_image(chip: &Chip) -> Vec<u8> {
    let mut values: Vec<u64> = chip
        .registers
        .iter()
        .map(|r| r.reset.unwrap_or(0))
        .collect();
    let written: Vec<_> = chip
        .fields
        .iter()
        .flat_map(|field| field.bits(Side::Write))
        .collect();
    for field in &chip.fields {
        for (register, bit) in field.bits(Side::Read) {
            if !written.contains(&(register, bit)) {
                values[register] &= !(1 << bit);
            }
        }
        if let Some(code) = field.meaning.fixed.or(field.meaning.request.then_some(0)) {
            for (place, (register, bit)) in field.bits(Side::Write).into_iter().enumerate() {
                values[register] = values[register] & !(1 << bit) | (code >> place & 1) << bit;
            }
        }
    }
    let (offsets, size) = chip.image(Side::Write);
    let mut image = vec![0; size];
    for ((register, value), offset) in chip.registers.iter().zip(values).zip(offsets) {
        let mut bytes = value.to_le_bytes()[..usize::from(register.width / 8)].to_vec();
        if !register.little_endian {
            bytes.reverse();
        }
        if let Some(offset) = offset {
            image[offset..][..bytes.len()].copy_from_slice(&bytes);
        }
    }
    image
}

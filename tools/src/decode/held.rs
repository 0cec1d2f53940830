//! What a capture says of the bits of the registers, as they would be written.
//!
//! They are kept in words of 64 bits, since nearly every register has one and a [`Wide`] has 32.

use std::ops::Range;

use regsmith_codegen::model::{Device, Register, RegisterId, Side, Slice, Wide, ones};

use super::Known;
use crate::strings;

/// A bit is shown, lost, or neither. Then the capture gives no reason to doubt its reset value.
#[derive(Clone, Copy, Default)]
pub struct Held<T = Wide> {
    /// The settings, and the bits that no field owns.
    pub shown: Known<T>,
    /// The bits that may hold something other than their reset value, though it is not known what.
    pub lost: T,
    /// The levels of its rising-edge triggers.
    pub(super) levels: Known<T>,
}

impl Held<u64> {
    pub(super) fn learn(&mut self, bits: Known) {
        self.shown.learn(bits);
        self.lost &= !bits.mask;
    }

    /// What is certain of a word that is in one of two states.
    pub(super) fn either(self, other: Self, reset: Option<u64>) -> Self {
        let changed = |Self { shown, lost, .. }| {
            lost | shown.mask & reset.map_or(!0, |reset| shown.value ^ reset)
        };
        let shown = self.shown.common(other.shown);
        Self {
            shown,
            lost: (changed(self) | changed(other)) & !shown.mask,
            levels: self.levels.common(other.levels),
        }
    }
}

impl Held {
    /// The register that has these words, the least significant first.
    pub(super) fn join(words: &[Held<u64>]) -> Self {
        let all = |of: fn(&Held<u64>) -> u64| {
            Wide::from_bytes(words.iter().flat_map(|word| of(word).to_le_bytes()))
        };
        Self {
            shown: Known::new(all(|it| it.shown.mask), all(|it| it.shown.value)),
            lost: all(|it| it.lost),
            levels: Known::default(),
        }
    }
}

/// What the spec says of one word of a register.
pub(super) struct Word {
    /// The bits that the register has.
    pub all: u64,
    pub requests: u64,
    /// The levels of its triggers after a reset.
    pub levels: Known,
    /// Its reset value, as it is written.
    pub reset: Option<u64>,
    /// For a write and for a read, the bits that are kept beside the fields: byte strings, and those
    /// that no field owns.
    pub kept: [u64; 2],
    /// For a write and for a read, the bits that may be 1.
    pub expected: [u64; 2],
}

/// The words of all registers.
pub(super) struct Words {
    pub each: Vec<Word>,
    /// Where each register starts, and where the last one ends.
    starts: Vec<usize>,
}

impl Words {
    pub fn new(device: &Device) -> Self {
        let (mut each, mut starts) = (Vec::new(), vec![0]);
        for register in &device.registers {
            each.extend(words(device, register));
            starts.push(each.len());
        }
        Self { each, starts }
    }

    pub fn of(&self, id: RegisterId) -> Range<usize> {
        self.starts[id.0]..self.starts[id.0 + 1]
    }

    /// The one or two words that have `slice`. Each comes with its part of the field's code, and with
    /// how far that lies to the left in the word.
    fn parts(&self, slice: &Slice) -> impl Iterator<Item = (usize, u64, u32)> + use<> {
        let (lsb, shift, width) = (slice.bits.lsb, slice.shift, slice.bits.width());
        let at = self.starts[slice.register.0] + usize::from(lsb / 64);
        let turn = u32::from(lsb).wrapping_sub(shift.into()) % 64;
        let (all, low) = (ones(width), ones(width.min(64 - (lsb % 64) as u8)));
        let parts = [
            (at, low << shift, turn),
            (at + 1, (all & !low) << shift, turn),
        ];
        parts.into_iter().take(if all == low { 1 } else { 2 })
    }

    /// What the words say of the code of the field that consists of `slices`.
    pub fn gather(&self, slices: &[Slice], word: impl Fn(usize) -> Known) -> Known {
        let mut code = Known::default();
        for (at, mask, turn) in slices.iter().flat_map(|slice| self.parts(slice)) {
            let bits = word(at);
            let [known, value] = [bits.mask, bits.value].map(|it| it.rotate_right(turn));
            code.learn(Known::new(known & mask, value));
        }
        code
    }

    /// Gives `word` what the `code` of a field says of each word that has `slice`.
    pub fn scatter(&self, slice: &Slice, code: Known, mut word: impl FnMut(usize, Known)) {
        for (at, mask, turn) in self.parts(slice) {
            let known = (code.mask & mask).rotate_left(turn);
            word(at, Known::new(known, code.value.rotate_left(turn)));
        }
    }
}

fn words(device: &Device, register: &Register) -> impl Iterator<Item = Word> {
    let (masks, reset) = (&register.masks, register.reset_written());
    let (written, all) = (masks.written(), Wide::ones(register.width));
    let kept = Side::BOTH.map(|side| {
        let strings = strings::of(device, register).iter();
        let strings = strings.filter(|it| it.access.has(Side::Write) && it.access.has(side));
        strings.fold(!(written | masks.read), |kept, it| kept | it.bits.mask())
    });
    let cases = register.reset_by.iter().flat_map(|(_, cases)| cases);
    let resets = cases.fold(register.reset.unwrap_or_default(), |all, it| all | it.value);
    let expected = match strings::is_plain(device, register) {
        true => [all; 2],
        false => [
            written | register.settings_of(resets),
            written | masks.read | resets,
        ],
    };
    (0..register.width).step_by(64).map(move |lsb| {
        let requests = masks.requests.word(lsb);
        let levels = register.reset.map(|it| Known::new(requests, it.word(lsb)));
        Word {
            all: all.word(lsb),
            requests,
            levels: levels.unwrap_or_default(),
            reset: reset.map(|it| it.word(lsb)),
            kept: kept.map(|it| it.word(lsb)),
            expected: expected.map(|it| it.word(lsb)),
        }
    })
}

//! What a capture says of the bits of one register, as they would be written.

use regsmith_codegen::model::Wide;

use super::Known;

/// A bit is shown, lost, or neither. Then the capture gives no reason to doubt its reset value.
#[derive(Clone, Copy, Default)]
pub struct Held {
    /// The settings, and the bits that no field owns.
    pub shown: Known<Wide>,
    /// The bits that may hold something other than their reset value, though it is not known what.
    pub lost: Wide,
    /// The levels of its rising-edge triggers.
    pub(super) levels: Known<Wide>,
}

impl Held {
    pub(super) fn learn(&mut self, bits: Known<Wide>) {
        self.shown.learn(bits);
        self.lost &= !bits.mask;
    }

    /// What is certain of a register that is in one of two states.
    pub(super) fn either(self, other: Self, reset: Option<Wide>) -> Self {
        let changed = |Self { shown, lost, .. }| {
            lost | shown.mask & reset.map_or(!Wide::ZERO, |reset| shown.value ^ reset)
        };
        let shown = self.shown.common(other.shown);
        Self {
            shown,
            lost: (changed(self) | changed(other)) & !shown.mask,
            levels: self.levels.common(other.levels),
        }
    }
}

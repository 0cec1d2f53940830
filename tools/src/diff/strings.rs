//! Byte strings.

use regsmith_codegen::model::{Access, ByteString, Layout, Side};
use regsmith_codegen::names::snake;

use super::Class::Wire;
use super::pairs::pair;
use super::registers::access_class;
use super::{Differ, PUBLIC};

impl Differ<'_> {
    /// Compares the byte strings of the present subject.
    pub(super) fn strings(&mut self, layouts: [&Layout; 2]) {
        let pairs = pair(
            layouts.map(|layout| &layout.strings),
            &[
                &|_, string: &ByteString| snake(&string.name.text),
                &|_, string| string.bits.to_string(),
            ],
        );
        let owner = self.subject.clone();
        let kind = format!("{owner}, byte string");
        for pair in pairs {
            if let Some(both) = self.open(&kind, pair, |string| &string.name, PUBLIC) {
                self.compare(Wire, "bits", both.map(|string| string.bits));
                // Whether its bits are written back as they were read depends on both directions.
                let accesses @ [old, _] = both.map(|string| string.access);
                let class = access_class(accesses).min(Wire.when(!old.has(Side::Write)));
                self.compare(class, "access", accesses.map(Access::keyword));
                self.notes(both.map(|string| &string.notes));
            }
        }
        self.subject = owner;
    }
}

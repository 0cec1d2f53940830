//! The keys at the top of a spec, and its blocks and layouts.

use regsmith_codegen::model::{Block, Layout, LayoutKind, Model, Side};
use regsmith_codegen::names::snake;
use regsmith_codegen::read::keys::{ADDRESSINGS, keyword};

use super::Class::{Breaking, Harmless, Wire};
use super::pairs::pair;
use super::{Differ, PUBLIC, or_none};

impl<'a> Differ<'a> {
    pub(super) fn models(&self) -> [&'a Model; 2] {
        [self.old.model, self.new.model]
    }

    pub(super) fn device(&mut self) {
        let models @ [old, new] = self.models();
        self.about("device", &new.name);
        self.name(Breaking, &old.name.text, &new.name.text);
        self.notes(models.map(|model| &model.notes));
        let regrouped = Breaking.when(self.api_is_broken);
        self.compare(regrouped, "flat", models.map(|model| model.flat));
        // Frames show for themselves what it does to them.
        let is_plain = !(old.is_framed() || new.is_framed());
        self.compare(
            Wire.when(is_plain),
            "address_bits",
            models.map(|model| model.address_bits),
        );

        let wide = old.registers.iter().any(|register| register.width > 8);
        let addressing = |model: &Model| keyword(&ADDRESSINGS, model.addressing);
        self.compare(Wire.when(wide), "addressing", models.map(addressing));

        let selected = new.page_select.map(|id| self.new.field(id));
        if old.page_select != selected {
            let is_new =
                old.page_select.is_none() && selected.is_some_and(|id| id.0 >= old.fields.len());
            let [was, is] =
                models.map(|model| or_none(model.page_select.map(|id| &model[id].name)));
            self.add(Wire.when(!is_new), format!("page_select {was} -> {is}"));
        }
        if old.page_select.is_some() && new.page_select.is_some() {
            let paged = |model: &Model| match model.unpaged_i2c {
                None => "every bus",
                Some(true) => "spi",
                Some(false) => "i2c",
            };
            self.compare(Wire, "pages on", models.map(paged));
        }
        for (side, image) in [(Side::Write, "write"), (Side::Read, "read")] {
            let sizes = models.map(|model| model.image(side).size);
            self.compare(
                Harmless,
                &format!("bytes in the whole-chip {image} image"),
                sizes,
            );
        }
        self.groups();
    }

    /// Their registers and fields are compared one by one.
    fn groups(&mut self) {
        let models = self.models();
        let key = |_, block: &Block| snake(&block.name.text);
        for pair in pair(models.map(|model| &model.blocks), &[&key]) {
            if let Some(blocks) = self.open("block", pair, |block| &block.name, [Harmless; 2]) {
                self.notes(blocks.map(|block| &block.notes));
            }
        }
        let shared = |layout: &&Layout| layout.kind == LayoutKind::Shared;
        let key = |_, layout: &Layout| snake(&layout.name.text);
        for pair in pair(
            models.map(|model| model.layouts.iter().filter(shared)),
            &[&key],
        ) {
            let unused = matches!(pair, super::Pair::Removed(old) if old.users.is_empty());
            let classes = PUBLIC.map(|class| class.when(!unused));
            if let Some(layouts) = self.open("layout", pair, |layout| &layout.name, classes) {
                self.notes(layouts.map(|layout| &layout.notes));
            }
        }
    }
}

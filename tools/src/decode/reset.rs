//! Resets, and events of which a capture does not say whether they happened.

use regsmith_codegen::model::{RegisterId, Side, Wide};

use super::chip::{Chip, Pointer};
use super::state::Trigger;
use super::{Flag, Known};

impl Chip<'_> {
    /// After a reset, the spec vouches for the page alone: a soft reset may load other settings than
    /// power-up does, which is why a shadow sends them all again.
    pub(super) fn reset(&mut self, spared: Option<RegisterId>) {
        let device = self.device;
        self.state.reset(spared);
        self.pointer = Pointer::Unknown;
        if let Some(select) = device.page_select.map(|id| &device[id])
            && select.write.iter().all(|own| Some(own.register) != spared)
        {
            self.page = device.reset_code(select).map(|page| page as u8);
        }
    }

    /// Takes note that the chip may or may not have been reset, for this cause.
    pub(super) fn may_reset(&mut self, spared: Option<RegisterId>, cause: &str) {
        self.perhaps(|chip| {
            chip.reset(spared);
            true
        });
        self.flag(
            Flag::Incomplete,
            format!("the chip may or may not have been reset: {cause}"),
        );
    }

    /// Takes note that the chip may have had traffic that was not seen.
    pub(super) fn forget(&mut self) {
        self.perhaps(|chip| {
            chip.state.reset(None);
            true
        });
        self.state.forget_levels();
        self.state.memory.ties = Default::default();
        self.page = None;
    }

    /// Acts on a trigger in a message that wrote `parts`.
    pub(super) fn fire(&mut self, trigger: &Trigger, parts: &[(RegisterId, Known<Wide>)]) {
        let name = self.device.short_name(trigger.field);
        if let Some(doubt) = trigger.doubt {
            return self.may_reset(trigger.spared, &format!("`{name}` {doubt}"));
        }
        self.reset(trigger.spared);
        // Some chips reset at once, and others when the message ends.
        let later = &parts[trigger.part + 1..];
        if !later.is_empty() {
            self.perhaps(|chip| {
                chip.state
                    .apply((Side::Write, later), &[], &mut chip.events);
                for (id, bits) in later {
                    chip.follow_page(Side::Write, *id, bits);
                }
                true
            });
            let text = format!(
                "`{name}` resets the chip, which may or may not keep the rest of the burst"
            );
            self.flag(Flag::Incomplete, text);
        }
    }

    /// Keeps only what is true both with and without `act`, and shows nothing of it. `act` gives
    /// whether it may have happened at all, and so does this.
    pub(super) fn perhaps(&mut self, act: impl FnOnce(&mut Self) -> bool) -> bool {
        let (memory, page) = (self.state.memory.clone(), self.page);
        let (shown, overdue, lone) = (self.events.len(), self.overdue, self.lone.take());
        let possible = act(self);
        if let Some(command) = self.lone.take().and_then(|lone| lone.command) {
            self.run(command, &[]);
        }
        let other = std::mem::replace(&mut self.state.memory, memory);
        self.page = page.filter(|_| !possible || self.page == page);
        if possible {
            self.state.blend(&other);
        }
        self.events.truncate(shown);
        (self.pointer, self.overdue, self.lone) = (Pointer::Unknown, overdue, lone);
        possible
    }
}

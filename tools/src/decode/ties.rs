//! Keys and latches: writes that need another before or after them.

use regsmith_codegen::model::{RegisterId, Side, Wide};

use super::chip::Chip;
use super::{Entry, Event, Flag, Known};
use crate::capture::Origin;

/// What earlier writes have begun.
#[derive(Clone, Default)]
pub(super) struct Ties {
    /// The keys that the latest writes were, with nothing between them.
    pub keys: Vec<RegisterId>,
    /// The registers that wait for their latch, each with its latest write.
    pub unlatched: Vec<(RegisterId, Origin)>,
}

impl<'a> Chip<'a> {
    /// Follows the registers of one transfer. Gives the places of those that are written without their keys.
    pub(super) fn follow_ties(
        &mut self,
        side: Side,
        parts: &[(RegisterId, Known<Wide>)],
    ) -> Vec<usize> {
        let (device, ties, mut locked) = (self.device, &mut self.state.memory.ties, Vec::new());
        if side == Side::Read || parts.is_empty() {
            ties.keys.clear();
            return locked;
        }
        for (index, (id, bits)) in parts.iter().enumerate() {
            let register = &device[*id];
            if !ties.keys.ends_with(&register.unlocked_by) {
                locked.push(index);
            }
            let is_key = self.keys.contains(id)
                && *bits == Known::new(Wide::ones(register.width), register.start());
            match is_key {
                true if ties.keys.len() == self.keys.len() => _ = ties.keys.remove(0),
                true => {}
                false => ties.keys.clear(),
            }
            ties.keys.extend(is_key.then_some(*id));
            (ties.unlatched).retain(|(own, _)| own != id && device[*own].latched_by != Some(*id));
            (ties.unlatched).extend(register.latched_by.map(|_| (*id, self.origin)));
        }
        locked
    }

    pub(super) fn missing_key(&self, id: RegisterId) -> Event<'a> {
        let register = &self.device[id];
        let keys = register.unlocked_by.iter().map(|key| {
            let key = &self.device[*key];
            format!("{} to `{}`", key.start().hex(key.width), key.name)
        });
        let text = format!(
            "`{}` is locked, and may ignore this: a write of {} must come directly before",
            register.name,
            Vec::from_iter(keys).join(" and then ")
        );
        Event::Flag(Flag::MissingKey, text)
    }

    /// Shows the writes that still wait for their latch, since the capture has ended.
    pub(super) fn give_up_latches(&mut self, entries: &mut Vec<Entry<'a>>) {
        let device = self.device;
        for (id, origin) in self.state.memory.ties.unlatched.drain(..) {
            let latch = &device[device[id].latched_by.unwrap_or(id)].name;
            let text = format!(
                "the write to `{}` takes effect when `{latch}` is written, and that never follows",
                device[id].name
            );
            entries.push(Entry {
                origin,
                chip: self.address,
                event: Event::Flag(Flag::MissingLatch, text),
            });
        }
    }
}

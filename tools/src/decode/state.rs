//! What a chip's fields hold, as far as its traffic has shown, and what is wrong with that.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use regsmith_codegen::model::{
    Bits, Command, Device, Effect, FieldDecl, FieldId, Layout, Payload, RegisterId, Resets, Side,
    Test, Variant, Wide,
};

use super::chip::unknown_view;
use super::held::Words;
use super::ties::Ties;
use super::views::Untaken;
use super::{Event, Flag, Held, Known, Reading};
use crate::meaning;

/// How many registers further on in a message the rest of a split field is looked for. Beyond that
/// the field is shown twice, which keeps the longest burst from taking quadratic time.
pub(super) const REACH: usize = 256;

/// A trigger that resets the chip.
pub(super) struct Trigger {
    pub field: FieldId,
    /// Which of the message's registers has it.
    pub part: usize,
    pub spared: Option<RegisterId>,
    /// Why it may not have acted, as words that follow its name.
    pub doubt: Option<&'static str>,
}

/// What the traffic so far has left behind.
#[derive(Clone)]
pub(super) struct Memory {
    /// The settings in each word, from writes and from reads.
    held: Vec<Held<u64>>,
    /// The parts of each split field that were read since it was last complete. Joining a new part
    /// with one that has been used already would give a value that the chip never held.
    unjoined: Vec<Known>,
    broken: Vec<bool>,
    /// The read-only fields that choose a view or a scale, as they were last read.
    statuses: Vec<(FieldId, Known)>,
    pub ties: Ties,
}

/// One chip's fields.
pub struct State<'a> {
    pub(super) device: &'a Device,
    variant: Option<&'a Variant>,
    /// The rules that name each field.
    rules_of: Vec<Vec<usize>>,
    words: Words,
    pub(super) memory: Memory,
    /// The memory as whole registers, once someone has asked. Each message drops it.
    pub(super) registers: OnceCell<Vec<Held>>,
}

impl<'a> State<'a> {
    pub(super) fn new(device: &'a Device, variant: Option<&'a Variant>) -> Self {
        let mut rules_of = vec![Vec::new(); device.fields.len()];
        for (index, rule) in device.rules.iter().enumerate() {
            for test in rule.when.iter().chain(&rule.require) {
                rules_of[test.field.0].push(index);
            }
        }
        let words = Words::new(device);
        let conditions = device.registers.iter().map(|it| &it.when);
        let tests = conditions
            .chain(device.fields.iter().map(|it| &it.when))
            .flatten();
        let scales = device.fields.iter().filter_map(|it| it.scale_by);
        let choosers = BTreeSet::from_iter(tests.map(|test| test.field).chain(scales));
        let statuses = choosers
            .into_iter()
            .filter(|id| device[*id].write.is_empty());
        Self {
            device,
            variant,
            rules_of,
            memory: Memory {
                held: vec![Held::default(); words.each.len()],
                unjoined: vec![Known::default(); device.fields.len()],
                broken: vec![false; device.rules.len()],
                statuses: statuses.map(|id| (id, Known::default())).collect(),
                ties: Ties::default(),
            },
            words,
            registers: OnceCell::new(),
        }
    }

    /// What is known of a register. Triggers and `on_write` bits are never among it.
    pub fn held(&self, id: RegisterId) -> &Held {
        let join = |id| Held::join(&self.memory.held[self.words.of(RegisterId(id))]);
        let all = || (0..self.device.registers.len()).map(join).collect();
        &self.registers.get_or_init(all)[id.0]
    }

    fn setting(&self, id: FieldId) -> Known {
        (self.words).gather(&self.device[id].write, |at| self.memory.held[at].shown)
    }

    /// What is known of a setting, or of a read-only field that chooses something.
    pub(super) fn known(&self, id: FieldId) -> Known {
        let status = self.memory.statuses.iter().find(|(own, _)| *own == id);
        status.map_or_else(|| self.setting(id), |(_, code)| *code)
    }

    /// Its code, if that is all known.
    pub fn code(&self, id: FieldId) -> Option<u64> {
        let device = self.device;
        self.known(id).whole(device[device[id].decl].width)
    }

    /// Drops what is known of every register but one.
    pub(super) fn reset(&mut self, spared: Option<RegisterId>) {
        let kept = spared.map_or(0..0, |id| self.words.of(id));
        for (at, held) in self.memory.held.iter_mut().enumerate() {
            if !kept.contains(&at) {
                *held = Held::default();
                held.levels = self.words.each[at].levels;
            }
        }
        (self.memory.statuses.iter_mut()).for_each(|(_, code)| *code = Known::default());
        spared.into_iter().for_each(|id| self.reload(id));
        self.drop_conclusions();
    }

    /// Follows a reset in the registers whose reset value depends on a field that it has `spared`.
    fn reload(&mut self, spared: RegisterId) {
        let device = self.device;
        for (register, id) in device.registers.iter().zip((0..).map(RegisterId)) {
            if let Some((field, cases)) = &register.reset_by
                && id != spared
                && device[*field].write.iter().all(|it| it.register == spared)
            {
                let code = self.code(*field);
                let case = cases
                    .iter()
                    .find(|it| code.is_some_and(|code| it.codes.contains(code)));
                for (at, lsb) in self.words.of(id).zip((0..).step_by(64)) {
                    let (word, held) = (&self.words.each[at], &mut self.memory.held[at]);
                    held.lost = word.all;
                    if let Some(case) = case {
                        let value = register.settings_of(case.value).word(lsb);
                        held.learn(Known::new(word.all & !word.requests, value));
                    }
                }
            }
        }
    }

    /// Keeps only what `other` agrees with.
    pub(super) fn blend(&mut self, other: &Memory) {
        let pairs = self.memory.held.iter_mut().zip(&other.held);
        for (word, (held, other)) in self.words.each.iter().zip(pairs) {
            *held = held.either(*other, word.reset);
        }
        for ((_, own), (_, other)) in self.memory.statuses.iter_mut().zip(&other.statuses) {
            *own = own.common(*other);
        }
        self.drop_conclusions();
    }

    /// Takes note that anything may have been written to a register.
    pub(super) fn lose(&mut self, id: RegisterId) {
        for at in self.words.of(id) {
            self.memory.held[at] = Held::default();
            self.memory.held[at].lost = self.words.each[at].all;
        }
    }

    pub(super) fn forget_levels(&mut self) {
        for held in &mut self.memory.held {
            held.levels = Known::default();
        }
    }

    fn drop_conclusions(&mut self) {
        self.memory.unjoined.fill(Known::default());
        for index in 0..self.memory.broken.len() {
            self.memory.broken[index] = self.memory.broken[index] && self.breaks(index);
        }
    }

    /// Takes the registers of one message, with an [`Event::Register`] for each. Gives the triggers
    /// in it that reset the chip. The registers at the places `locked` may have ignored their write.
    pub(super) fn apply(
        &mut self,
        (side, parts): Untaken<'_>,
        locked: &[usize],
        events: &mut Vec<Event<'a>>,
    ) -> Vec<Trigger> {
        let device = self.device;
        let (mut rules, mut triggers) = (Vec::new(), Vec::<Trigger>::new());
        for (index, &(id, ref bits)) in parts.iter().enumerate() {
            let register = &device[id];
            let (mut readings, mut flags) = (Vec::with_capacity(register.fields.len()), Vec::new());
            let (untaken, mut unviewed) = ((side, &parts[index..]), None);
            let before = (locked.binary_search(&index).ok())
                .map(|_| self.memory.held[self.words.of(id)].to_vec());
            for &field in &register.fields {
                let (slices, decl) = (device[field].slices(side), &device[device[field].decl]);
                let seen = Known::of_field(slices, |own| (own == id).then_some(bits));
                if seen.mask == 0 {
                    continue;
                }
                let exists = match decl.is_view {
                    true => self.shows(&device[field].when, untaken),
                    false => Ok(true),
                };
                if side == Side::Write
                    && exists != Ok(false)
                    && decl.resets != Resets::Nothing
                    && triggers.iter().all(|earlier| earlier.field != field)
                {
                    let doubt = match (&before, exists) {
                        (Some(_), _) => Some("was written without its key"),
                        (_, Err(_)) => Some("is a view that may not exist"),
                        _ => None,
                    };
                    triggers.extend(self.trigger(field, seen, index, doubt));
                }
                let is_spent = side == Side::Read && decl.clear_on_read;
                for slice in &device[field].write {
                    self.words.scatter(slice, seen, |at, bits| {
                        let held = &mut self.memory.held[at];
                        if side == Side::Write || decl.effect.is_none() {
                            held.learn(Known::new(
                                bits.mask,
                                if is_spent { 0 } else { bits.value },
                            ));
                            rules.extend(&self.rules_of[field.0]);
                        }
                        if decl.effect == Some(Effect::RisingEdge) {
                            held.levels.learn(bits);
                        }
                    });
                }
                if let Some((_, code)) = self.memory.statuses.iter_mut().find(|it| it.0 == field) {
                    code.learn(seen);
                }
                if exists != Ok(true) {
                    unviewed = unviewed.or(exists.err());
                    continue;
                }
                let code = match side {
                    Side::Write if seen.whole(decl.width).is_some() => seen,
                    Side::Write => self.setting(field),
                    Side::Read => self.join(field, seen),
                };
                let goes_on = |(later, _): &(RegisterId, _)| {
                    *later != id && slices.iter().any(|slice| slice.register == *later)
                };
                if seen.whole(decl.width).is_none()
                    && parts[index..].iter().take(REACH).any(goes_on)
                {
                    continue;
                }
                if let Some(code) = code.whole(decl.width) {
                    if side == Side::Read {
                        self.memory.unjoined[field.0] = Known::default();
                    }
                    let name = device.short_name(field);
                    flags.extend(forbidden(device, decl, name, side, code));
                    flags.extend(self.unfit(field, code));
                }
                readings.extend(decl.fixed.is_none().then_some(Reading {
                    decl: device[field].decl,
                    field: Some(field),
                    code,
                    by: self.scale_by(field, untaken),
                }));
            }
            if let Some(field) = unviewed {
                let what = format!("some fields of `{}` are left out", register.name);
                flags.push(unknown_view(device, &what, field));
            }
            flags.extend(self.take_unowned(side, id, bits));
            for (at, old) in self.words.of(id).zip(before.unwrap_or_default()) {
                self.memory.held[at] = self.memory.held[at].either(old, self.words.each[at].reset);
            }
            events.push(Event::Register(side, id, Box::new(*bits), readings));
            events.append(&mut flags);
        }
        rules.sort_unstable();
        rules.dedup();
        events.extend(rules.into_iter().filter_map(|rule| self.judge(rule)));

        for at in parts.iter().flat_map(|(id, _)| self.words.of(*id)) {
            let shown = &mut self.memory.held[at].shown;
            *shown = shown.only(!self.words.each[at].requests);
        }
        triggers
    }

    /// What writing `code` to a field with `resets` does, unless it surely does nothing. There may be a `doubt` already.
    fn trigger(
        &self,
        field: FieldId,
        code: Known,
        part: usize,
        doubt: Option<&'static str>,
    ) -> Option<Trigger> {
        let (device, slice) = (self.device, self.device[field].write.first()?);
        let decl = &device[device[field].decl];
        let levels = |at: usize| self.memory.held[at].levels;
        let level = self.words.gather(&[*slice], levels).whole(1);
        let is_listed = |code| meaning::code_fault(device, decl, "", Side::Write, code).is_none();
        let doubt = match (decl.effect, level) {
            _ if code.value == decl.idle() & code.mask => return None,
            (Some(Effect::RisingEdge), Some(1)) => return None,
            (Some(Effect::RisingEdge), None) => {
                Some("acts on a rising edge, and the capture does not show its level before")
            }
            _ if code.whole(decl.width).is_some_and(is_listed) => doubt,
            _ => Some("did not get a whole code that the spec lists"),
        };
        Some(Trigger {
            field,
            part,
            spared: (decl.resets == Resets::Others).then_some(slice.register),
            doubt,
        })
    }

    fn join(&mut self, field: FieldId, seen: Known) -> Known {
        self.memory.unjoined[field.0].learn(seen);
        self.memory.unjoined[field.0]
    }

    /// Keeps the byte strings and the bits that no field owns. Flags those of the latter that are set
    /// without the reset value's leave.
    fn take_unowned(
        &mut self,
        side: Side,
        id: RegisterId,
        bits: &Known<Wide>,
    ) -> Option<Event<'a>> {
        let (side, mut stray) = (usize::from(side == Side::Read), None);
        for (at, lsb) in self.words.of(id).zip((0..).step_by(64)) {
            let (word, value) = (&self.words.each[at], bits.value.word(lsb));
            self.memory.held[at].learn(Known::new(bits.mask.word(lsb) & word.kept[side], value));
            if value & !word.expected[side] != 0 {
                *stray.get_or_insert(Wide::ZERO) |= Wide::from(value & !word.expected[side]) << lsb;
            }
        }
        unused(&self.device[id].name, self.device[id].width, stray?)
    }

    /// Flags a code that the variant does not take.
    fn unfit(&self, field: FieldId, code: u64) -> Option<Event<'a>> {
        let text = meaning::variant_fault(self.device, self.variant?, field, code)?;
        Some(Event::Flag(Flag::ForbiddenCode, text))
    }

    fn breaks(&self, index: usize) -> bool {
        let rule = &self.device.rules[index];
        let passes = |test: &Test| self.code(test.field).map(|code| test.codes.contains(code));
        rule.when.iter().all(|test| passes(test) == Some(true))
            && rule.require.iter().any(|test| passes(test) == Some(false))
    }

    /// Flags a rule that the known settings break, or keep again.
    fn judge(&mut self, index: usize) -> Option<Event<'a>> {
        let (device, rule) = (self.device, &self.device.rules[index]);
        let (broken, code) = (self.breaks(index), |id| self.code(id));
        let event = match (broken, self.memory.broken[index]) {
            (true, _) => Event::Flag(Flag::BrokenRule, meaning::rule_fault(device, rule, code)),
            (_, true) => Event::Flag(
                Flag::MendedRule,
                format!("the rule `{}` holds again", rule.name),
            ),
            _ => return None,
        };
        self.memory.broken[index] = broken;
        Some(event)
    }

    /// Takes a command's input or output.
    pub(super) fn command(
        &self,
        side: Side,
        command: &'a Command,
        payload: Option<Payload>,
        data: &[u8],
        events: &mut Vec<Event<'a>>,
    ) {
        let device = self.device;
        let (mut readings, mut flags) = (Vec::new(), Vec::new());
        if let Some(payload) = payload {
            let layout = &device[payload.layout];
            let bits = Known::from_wire(data, 0, layout.width, payload.byte_order);
            readings.extend(self.readings(layout, side, &bits));
            for reading in &readings {
                let decl = &device[reading.decl];
                let fault = |code| forbidden(device, decl, &decl.name.text, side, code);
                flags.extend(reading.code.whole(decl.width).and_then(fault));
            }
            readings.retain(|reading| device[reading.decl].fixed.is_none());
            let locals = layout.fields.iter().flat_map(|id| &device[*id].local);
            let strings = layout.strings.iter().map(|string| &string.bits);
            let parts = locals.flat_map(|local| local.bits(side)).chain(strings);
            if !(layout.fields.is_empty() && layout.strings.is_empty()) {
                let stray = parts.fold(bits.value, |stray, part| stray & !part.mask());
                flags.extend(unused(&command.name.text, layout.width, stray));
            }
        }
        events.push(Event::Command(side, command, data.to_vec(), readings));
        events.append(&mut flags);
    }

    /// The fields of a status that has these `bits`.
    pub(super) fn status(&self, bits: &Known<Wide>) -> Option<Event<'a>> {
        let id = self.device.status()?;
        let readings = self.readings(&self.device[id], Side::Read, bits);
        Some(Event::Status(id, bits.low(), readings.collect()))
    }

    /// The fields of a value that lies in no register, as far as `bits` shows any of them.
    fn readings(
        &self,
        layout: &Layout,
        side: Side,
        bits: &Known<Wide>,
    ) -> impl Iterator<Item = Reading> {
        layout.fields.iter().filter_map(move |&decl| {
            let mut code = Known::default();
            for (part, shift) in Bits::shifts(self.device[decl].local.as_ref()?.bits(side)) {
                code.learn(bits.part(part, shift));
            }
            let chooser = self.device[decl].scale.as_ref().and_then(|scale| scale.by);
            let (field, by) = (None, chooser.and_then(|id| self.code(id)));
            (code.mask != 0).then_some(Reading {
                decl,
                field,
                code,
                by,
            })
        })
    }
}

fn forbidden<'a>(
    device: &Device,
    decl: &FieldDecl,
    name: &str,
    side: Side,
    code: u64,
) -> Option<Event<'a>> {
    let text = meaning::code_fault(device, decl, name, side, code)?;
    Some(Event::Flag(Flag::ForbiddenCode, text))
}

fn unused<'a>(name: &str, width: u16, set: Wide) -> Option<Event<'a>> {
    let text = || format!("unused bits are set in `{name}`: {}", set.hex(width));
    (set != Wide::ZERO).then(|| Event::Flag(Flag::UnusedBits, text()))
}

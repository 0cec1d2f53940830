//! What a chip's fields hold, as far as its traffic has shown, and what is wrong with that.

use regsmith_codegen::emit::prose;
use regsmith_codegen::model::{
    Bits, Command, Device, FieldDecl, FieldId, Payload, RegisterId, Resets, Side, Test, Variant,
    ones,
};

use super::{Event, Flag, Known, Reading};
use crate::meaning;

/// How many registers further on in a message the rest of a split field is looked for. Beyond that
/// the field is shown twice, which keeps the longest burst from taking quadratic time.
const REACH: usize = 256;

/// One chip's fields.
pub struct State<'a> {
    device: &'a Device,
    variant: Option<&'a Variant>,
    /// Each field's setting, from writes and from reads.
    settings: Vec<Known>,
    /// The parts of each split field that were read since it was last complete. Joining a new part
    /// with one that has been used already would give a value that the chip never held.
    unjoined: Vec<Known>,
    /// The bits of each register that no field owns.
    unowned: Vec<Known>,
    /// The rules that name each field.
    rules_of: Vec<Vec<usize>>,
    broken: Vec<bool>,
}

impl<'a> State<'a> {
    pub(super) fn new(device: &'a Device, variant: Option<&'a Variant>) -> Self {
        let mut rules_of = vec![Vec::new(); device.fields.len()];
        for (index, rule) in device.rules.iter().enumerate() {
            for test in rule.when.iter().chain(&rule.require) {
                rules_of[test.field.0].push(index);
            }
        }
        Self {
            device,
            variant,
            settings: vec![Known::default(); device.fields.len()],
            unjoined: vec![Known::default(); device.fields.len()],
            unowned: vec![Known::default(); device.registers.len()],
            rules_of,
            broken: vec![false; device.rules.len()],
        }
    }

    /// A field's setting. A trigger or `on_write` field has none.
    pub fn setting(&self, id: FieldId) -> Known {
        self.settings[id.0]
    }

    /// The bits of a register that no field owns.
    pub fn unowned(&self, id: RegisterId) -> Known {
        self.unowned[id.0]
    }

    pub(super) fn forget(&mut self) {
        for list in [&mut self.settings, &mut self.unjoined, &mut self.unowned] {
            list.fill(Known::default());
        }
        self.broken.fill(false);
    }

    /// Takes the registers of one message, with an [`Event::Register`] for each. Gives whether the
    /// message resets the chip.
    pub(super) fn apply(
        &mut self,
        side: Side,
        parts: &[(RegisterId, Known)],
        events: &mut Vec<Event<'a>>,
    ) -> bool {
        let device = self.device;
        let (mut rules, mut requests) = (Vec::new(), Vec::new());
        for (index, &(id, bits)) in parts.iter().enumerate() {
            let register = &device[id];
            let (mut readings, mut flags) = (Vec::with_capacity(register.fields.len()), Vec::new());
            for &field in &register.fields {
                let (slices, decl) = (device[field].slices(side), &device[device[field].decl]);
                let mut seen = Known::default();
                for slice in slices.iter().filter(|slice| slice.register == id) {
                    seen.learn(bits.in_field(slice));
                }
                if seen.mask == 0 {
                    continue;
                }
                let acts = decl.effect.is_some() || decl.clear_on_read;
                if !device[field].write.is_empty() && (side == Side::Write || !acts) {
                    self.settings[field.0].learn(seen);
                    rules.extend(&self.rules_of[field.0]);
                    requests.extend(decl.effect.map(|_| field));
                }
                let code = match side {
                    Side::Write => self.settings[field.0],
                    Side::Read => self.join(field, seen),
                };
                let goes_on = |(later, _): &(RegisterId, Known)| {
                    *later != id && slices.iter().any(|slice| slice.register == *later)
                };
                if seen.whole(decl.width).is_none()
                    && parts[index..].iter().take(REACH).any(goes_on)
                {
                    continue;
                }
                if let Some(code) = code.whole(decl.width) {
                    if side == Side::Read {
                        self.unjoined[field.0] = Known::default();
                    }
                    let name = device.short_name(field);
                    flags.extend(forbidden(device, decl, name, side, code));
                    flags.extend(self.unfit(field, code));
                }
                readings.extend(decl.fixed.is_none().then_some(Reading {
                    decl: device[field].decl,
                    field: Some(field),
                    code,
                }));
            }
            flags.extend(self.take_unowned(side, id, bits));
            events.push(Event::Register(side, id, bits, readings));
            events.append(&mut flags);
        }
        rules.sort_unstable();
        rules.dedup();
        events.extend(rules.into_iter().filter_map(|rule| self.judge(rule)));

        let mut resets = false;
        for field in requests {
            let asked = std::mem::take(&mut self.settings[field.0]).value != 0;
            resets |= asked && device[device[field].decl].resets != Resets::Nothing;
        }
        resets
    }

    fn join(&mut self, field: FieldId, seen: Known) -> Known {
        self.unjoined[field.0].learn(seen);
        self.unjoined[field.0]
    }

    /// Keeps the bits that no field owns, and flags those that are set without the reset value's leave.
    fn take_unowned(&mut self, side: Side, id: RegisterId, bits: Known) -> Option<Event<'a>> {
        let register = &self.device[id];
        let (written, read) = (register.masks.written(), register.masks.read);
        self.unowned[id.0].learn(Known::new(bits.mask & !(written | read), bits.value));
        let expected = match side {
            _ if register.fields.is_empty() => ones(register.width),
            Side::Write => written | register.reset_settings().unwrap_or(0),
            Side::Read => written | read | register.reset.unwrap_or(0),
        };
        unused(&register.name, register.width, bits.value & !expected)
    }

    /// Flags a code that the variant does not take.
    fn unfit(&self, field: FieldId, code: u64) -> Option<Event<'a>> {
        let text = meaning::variant_fault(self.device, self.variant?, field, code)?;
        Some(Event::Flag(Flag::ForbiddenCode, text))
    }

    /// Flags a rule that the known settings break, or keep again.
    fn judge(&mut self, index: usize) -> Option<Event<'a>> {
        let (device, rule) = (self.device, &self.device.rules[index]);
        let code = |id: FieldId| self.settings[id.0].whole(device[device[id].decl].width);
        let passes = |test: &Test| code(test.field).map(|code| test.codes.contains(code));
        let broken = rule.when.iter().all(|test| passes(test) == Some(true))
            && rule.require.iter().any(|test| passes(test) == Some(false));
        let event = match (broken, self.broken[index]) {
            (true, _) => Event::Flag(Flag::BrokenRule, meaning::rule_fault(device, rule, code)),
            (_, true) => Event::Flag(
                Flag::MendedRule,
                format!("the rule `{}` holds again", rule.name),
            ),
            _ => return None,
        };
        self.broken[index] = broken;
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
            let bits = Known::from_wire(data, 0, layout.width / 8, payload.byte_order);
            let mut owned = if layout.fields.is_empty() {
                u64::MAX
            } else {
                0
            };
            for &id in &layout.fields {
                let (decl, mut code) = (&device[id], Known::default());
                let parts = decl
                    .local
                    .as_ref()
                    .map_or(&[][..], |local| local.bits(side));
                for (part, shift) in Bits::shifts(parts) {
                    let place = |bits: u64| part.extract(bits) << shift;
                    code.learn(Known::new(place(bits.mask), place(bits.value)));
                    owned |= part.mask();
                }
                let fault = |code| forbidden(device, decl, &decl.name.text, side, code);
                flags.extend(code.whole(decl.width).and_then(fault));
                let shown = code.mask != 0 && decl.fixed.is_none();
                readings.extend(shown.then_some(Reading {
                    decl: id,
                    field: None,
                    code,
                }));
            }
            flags.extend(unused(
                &command.name.text,
                layout.width,
                bits.value & !owned,
            ));
        }
        events.push(Event::Command(side, command, data.to_vec(), readings));
        events.append(&mut flags);
    }
}

fn forbidden<'a>(
    device: &Device,
    decl: &FieldDecl,
    name: &str,
    side: Side,
    code: u64,
) -> Option<Event<'a>> {
    // A `range` limits only what is written.
    let limited = side == Side::Write || decl.range.is_none();
    let text = meaning::code_fault(device, decl, name, code).filter(|_| limited)?;
    Some(Event::Flag(Flag::ForbiddenCode, text))
}

fn unused<'a>(name: &str, width: u8, set: u64) -> Option<Event<'a>> {
    let text = || {
        format!(
            "unused bits are set in `{name}`: {}",
            prose::hex(set, width)
        )
    };
    (set != 0).then(|| Event::Flag(Flag::UnusedBits, text()))
}

//! The write image that is to be sent, with which of its bits anything vouches for.

use std::collections::BTreeSet;

use regsmith_codegen::limits::DIAGNOSTICS;
use regsmith_codegen::model::{
    Device, FieldId, Model, Register, RegisterId, Resets, Rule, Side, Test, Variant, Wide,
};
use regsmith_codegen::tables::{Arena, Tables};
use regsmith_core::limits::Breach;
use regsmith_core::map;

use super::flush::Flush;
use super::settings::{Settable, Settings};
use super::{Transaction, Wire};
use crate::decode::{Known, State};
use crate::{Result, meaning, strings};

/// What to send.
pub struct Plan {
    /// The transactions, in order.
    pub writes: Vec<Transaction>,
    /// What the user should know before sending them.
    pub warnings: Vec<String>,
}

/// A chip's settings. Each layer covers the one before: reset values, a dump, the variant's forced
/// fields, and what the user names.
pub struct Layers<'a> {
    model: &'a Model,
    variant: Option<&'a Variant>,
    registers: Vec<Known<Wide>>,
    /// What a dump or capture showed of each register, if there was one.
    shown: Option<Vec<Known<Wide>>>,
    /// The registers with bits that a capture leaves in doubt.
    doubted: BTreeSet<RegisterId>,
}

impl<'a> Layers<'a> {
    /// The chip after a reset.
    pub fn new(model: &'a Model, variant: Option<&'a Variant>) -> Self {
        Self {
            model,
            variant,
            registers: model
                .registers
                .iter()
                .map(|it| after_reset(model, it))
                .collect(),
            shown: None,
            doubted: BTreeSet::new(),
        }
    }

    /// Takes over the settings that a capture has shown. Where it leaves one in doubt, the reset value
    /// is no better.
    pub fn start_from(&mut self, state: &State<'_>) {
        let mut shown = vec![Known::default(); self.registers.len()];
        for id in (0..self.registers.len()).map(RegisterId) {
            let (register, held) = (&self.model[id], state.held(id));
            let (masks, bits) = (register.masks, &mut self.registers[id.0]);
            let lost = match strings::is_plain(self.model, register) {
                true => held.lost,
                false => held.lost & masks.settings,
            };
            shown[id.0] = held.shown.only(!masks.fixed);
            *bits = bits.only(!lost);
            bits.learn(shown[id.0]);
            self.doubted.extend((lost != 0).then_some(id));
        }
        self.shown = Some(shown);
    }

    /// Plans the writes of the registers of `settings`, or of `all`.
    pub fn plan(mut self, settings: &Settings<'_>, all: bool, wire: Wire) -> Result<Plan> {
        let device: &Device = self.model;
        let forced = self.variant.into_iter().flat_map(|variant| &variant.fixed);
        let forced = forced
            .filter_map(|test| Some((Settable::Field(test.field), test.codes.first()?.into())));
        let named = settings.codes.iter().map(|(target, code)| (*target, *code));
        for (target, code) in forced.chain(named) {
            self.set(target, code);
        }

        let mut named: BTreeSet<RegisterId> = BTreeSet::new();
        for target in settings.codes.keys() {
            match target {
                Settable::Field(id) => {
                    named.extend(device[*id].write.iter().map(|slice| slice.register))
                }
                Settable::Register(id) | Settable::String(id, _) => named.extend([id]),
            }
        }
        let mut sent = named.clone();
        sent.extend(device.write_image.registers.iter().filter(|_| all));
        if sent.is_empty() {
            let cause = if all {
                "the chip has no writable register"
            } else {
                "the settings name no field"
            };
            return Err(format!("there is nothing to write: {cause}"));
        }
        self.refuse_unknown(&sent)?;
        self.follow_reset(settings, &sent);

        let arena = Arena::new();
        let tables = Tables::new(self.model, &arena);
        let mut variants = device.variants.iter().zip(&tables.variants);
        let variant =
            variants.find(|(own, _)| self.variant.is_some_and(|it| std::ptr::eq(*own, it)));
        let variant = variant.map_or(&map::Variant::EMPTY, |(_, row)| row);
        let flush = Flush::new(device, &tables, &self.registers, &sent, all);
        flush.check(variant, |breach| self.explain(breach))?;
        let mut warnings = self.open_rules(&sent);
        warnings.extend(self.unshown(&sent));
        warnings.extend(self.stale(sent.difference(&named)));
        let writes = flush.transactions(wire);
        Ok(Plan { writes, warnings })
    }

    fn set(&mut self, target: Settable, code: Wide) {
        let device: &Device = self.model;
        for registers in [&mut self.registers].into_iter().chain(&mut self.shown) {
            match target {
                Settable::Field(id) => lay(device, registers, id, Known::new(u64::MAX, code.low())),
                Settable::Register(id) => {
                    registers[id.0] = Known::new(Wide::ones(device[id].width), code)
                }
                Settable::String(id, index) => {
                    let bits = strings::of(device, &device[id])[index].bits;
                    registers[id.0].learn(Known::new(bits.mask(), code << bits.lsb));
                }
            }
        }
    }

    /// If the settings ask for a reset, the registers that are not sent lose what a capture showed.
    /// Rules must be judged on what they hold then.
    fn follow_reset(&mut self, settings: &Settings<'_>, sent: &BTreeSet<RegisterId>) {
        let device: &Device = self.model;
        let resets = |(target, code): (&Settable, &Wide)| match target {
            Settable::Field(id) => *code != 0 && device[device[*id].decl].resets != Resets::Nothing,
            Settable::Register(_) | Settable::String(..) => false,
        };
        if self.shown.is_some() && settings.codes.iter().any(resets) {
            let registers = device.write_image.registers.iter();
            for id in registers.filter(|id| !sent.contains(id)) {
                self.registers[id.0] = after_reset(device, &device[*id]);
            }
        }
    }

    /// A field's code, if every bit of it is known.
    fn code(&self, id: FieldId) -> Option<u64> {
        let code = Known::of_field(&self.model[id].write, |register| {
            self.registers.get(register.0)
        });
        code.whole(self.model[self.model[id].decl].width)
    }

    /// The names of the settings in a register of which `bits` lacks some.
    fn lacking(&self, id: RegisterId, bits: Known<Wide>) -> Vec<String> {
        let (device, register): (&Device, _) = (self.model, &self.model[id]);
        if strings::is_plain(device, register) && bits.mask != Wide::ones(register.width) {
            return vec![format!("`{}`", register.name)];
        }
        let missing = register.masks.settings & !bits.mask;
        let lacks = |field: &&FieldId| {
            let mut own = device[**field]
                .write
                .iter()
                .filter(|slice| slice.register == id);
            own.any(|slice| slice.bits.mask() & missing != 0)
        };
        let fields = register.fields.iter().filter(lacks);
        let strings = strings::of(device, register).iter();
        let strings =
            strings.filter(|it| it.access.has(Side::Write) && it.bits.mask() & missing != 0);
        let strings = strings.map(|it| format!("`{}`", strings::full_name(register, it)));
        fields
            .map(|field| format!("`{}`", device.short_name(*field)))
            .chain(strings)
            .collect()
    }

    fn refuse_unknown(&self, sent: &BTreeSet<RegisterId>) -> Result<()> {
        let fault = |id: &RegisterId| {
            let lacking =
                Some(self.lacking(*id, self.registers[id.0])).filter(|names| !names.is_empty())?;
            let (name, lacking) = (&self.model[*id].name, lacking.join(", "));
            Some(match self.doubted.contains(id) {
                true => {
                    format!("--from leaves the register `{name}` in doubt, so give {lacking} too")
                }
                false => format!("the register `{name}` has no reset value, so give {lacking} too"),
            })
        };
        let faults: Vec<String> = sent.iter().filter_map(fault).take(DIAGNOSTICS).collect();
        match faults.is_empty() {
            true => Ok(()),
            false => Err(faults.join("\n       ")),
        }
    }

    /// The runtime's refusal names a field or a rule. This adds what the spec demands of it.
    fn explain(&self, breach: Breach<'_>) -> String {
        let device: &Device = self.model;
        let field = |name: &str| {
            (0..device.fields.len())
                .map(FieldId)
                .find(|id| device.short_name(*id) == name)
        };
        let cause = match breach {
            Breach::Code(name, code) => field(name).and_then(|id| {
                let cause = meaning::code_fault(device, &device[device[id].decl], name, code)?;
                Some(format!(
                    "{cause}; that code would be written back, so give the field a value"
                ))
            }),
            Breach::Variant(name, code) => (field(name).zip(self.variant))
                .and_then(|(id, variant)| meaning::variant_fault(device, variant, id, code)),
            Breach::Rule(name) | Breach::View(name) => {
                (device.rules.iter().find(|rule| rule.name.text == name))
                    .map(|rule| meaning::rule_fault(device, rule, |id| self.code(id)))
            }
        };
        cause.unwrap_or_else(|| format!("the settings are refused: {breach:?}"))
    }

    /// A warning for each rule that the writes may break, depending on a field whose value is unknown.
    fn open_rules(&self, sent: &BTreeSet<RegisterId>) -> Vec<String> {
        let device: &Device = self.model;
        let passes = |test: &Test| self.code(test.field).map(|code| test.codes.contains(code));
        let is_sent = |test: &Test| {
            device[test.field]
                .write
                .iter()
                .any(|slice| sent.contains(&slice.register))
        };
        let is_open = |rule: &&Rule| {
            rule.when.iter().chain(&rule.require).any(is_sent)
                && rule.when.iter().all(|test| passes(test) != Some(false))
                && rule.require.iter().any(|test| passes(test) != Some(true))
        };
        let warning = |rule: &Rule| {
            let unknown = rule
                .when
                .iter()
                .chain(&rule.require)
                .filter(|test| passes(test).is_none());
            let unknown: Vec<_> = unknown.map(|test| device.short_name(test.field)).collect();
            let (name, unknown) = (&rule.name, unknown.join("`, `"));
            format!("the rule `{name}` cannot be checked without a value for `{unknown}`")
        };
        let open = device.rules.iter().filter(is_open);
        open.take(DIAGNOSTICS).map(warning).collect()
    }

    /// Whoever gives a dump expects the other fields to stay as they are, which a dump cannot ensure
    /// for what it does not show.
    fn unshown(&self, sent: &BTreeSet<RegisterId>) -> Option<String> {
        let shown = self.shown.as_ref()?;
        let lacking = sent.iter().flat_map(|id| self.lacking(*id, shown[id.0]));
        let lacking: BTreeSet<String> = lacking.collect();
        let names = Vec::from_iter(lacking).join(", ");
        let warning = format!("--from does not show {names}; reset values are written there");
        (!names.is_empty()).then_some(warning)
    }

    /// `--all` also writes the `volatile` registers, which may have changed since the capture.
    fn stale<'b>(&self, unnamed: impl Iterator<Item = &'b RegisterId>) -> Option<String> {
        let shown = self.shown.as_ref()?;
        let stale = unnamed.filter(|id| self.model[**id].volatile && shown[id.0].mask != 0);
        let names: Vec<&str> = stale.map(|id| &*self.model[*id].name).collect();
        let warning = format!(
            "--all writes back what --from showed of `{}`, which the chip may have changed since",
            names.join("`, `")
        );
        (!names.is_empty()).then_some(warning)
    }
}

/// What the spec says of a register after a reset.
fn after_reset(device: &Device, register: &Register) -> Known<Wide> {
    let (all, masks) = (Wide::ones(register.width), register.masks);
    match register.reset_written() {
        Some(reset) => Known::new(all, reset),
        None if strings::is_plain(device, register) => Known::default(),
        None => Known::new(all & !masks.settings, masks.fixed_value),
    }
}

/// Puts what is known of a field's code into its registers.
fn lay(device: &Device, registers: &mut [Known<Wide>], id: FieldId, code: Known) {
    for slice in &device[id].write {
        registers[slice.register.0].learn(code.in_register(slice));
    }
}

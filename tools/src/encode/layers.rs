//! The write image that is to be sent, with which of its bits anything vouches for.

use std::collections::{BTreeMap, BTreeSet};

use regsmith_codegen::limits::DIAGNOSTICS;
use regsmith_codegen::model::{
    Device, FieldId, Model, Register, RegisterId, Rule, Side, Slice, Test, Variant, Wide,
};
use regsmith_codegen::tables::bytes_by_id;
use regsmith_core::limits::Breach;

use super::settings::Settable;
use crate::decode::{Known, State};
use crate::{Result, meaning, strings};

/// A chip's settings. Each layer covers the one before: reset values, a dump, the variant's forced
/// fields, and what the user names.
pub struct Layers<'a> {
    pub(super) model: &'a Model,
    pub(super) variant: Option<&'a Variant>,
    pub(super) registers: Vec<Known<Wide>>,
    /// What a dump or capture showed of each register, if there was one.
    shown: Option<Vec<Known<Wide>>>,
    /// The registers with bits that a capture leaves in doubt.
    doubted: BTreeSet<RegisterId>,
    /// What it showed of the read-only fields that choose a scale.
    statuses: BTreeMap<FieldId, u64>,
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
            statuses: BTreeMap::new(),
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
        let choosers = self.model.fields.iter().filter_map(|field| field.scale_by);
        let statuses = choosers.filter(|id| self.model[*id].write.is_empty());
        (self.statuses).extend(statuses.filter_map(|id| Some((id, state.code(id)?))));
    }

    /// Lays the variant's forced fields over what is there.
    pub(super) fn force(&mut self) {
        for test in self.variant.into_iter().flat_map(|variant| &variant.fixed) {
            let code = test.codes.first().unwrap_or(0);
            self.set(Settable::Field(test.field), code.into());
        }
    }

    pub(super) fn set(&mut self, target: Settable, code: Wide) {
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

    /// After a reset, the registers that are not `sent` again lose what a capture showed.
    pub(super) fn reset_all_but(&mut self, sent: &BTreeSet<RegisterId>) {
        let device: &Device = self.model;
        let registers = device.write_image.registers.iter();
        for id in registers.filter(|id| self.shown.is_some() && !sent.contains(id)) {
            self.registers[id.0] = after_reset(device, &device[*id]);
        }
    }

    /// Makes every trigger and every flag that a write acts on idle.
    pub(super) fn drop_requests(&mut self) {
        for (register, bits) in self.model.registers.iter().zip(&mut self.registers) {
            bits.learn(Known::new(
                register.masks.requests,
                register.masks.fixed_value,
            ));
        }
    }

    /// The write image that has these `bits` of each register.
    pub(super) fn image(&self, bits: fn(&Known<Wide>) -> Wide) -> Vec<u8> {
        bytes_by_id(self.model, Side::Write, |id| bits(&self.registers[id.0]))
    }

    fn page_bits(&self) -> Option<&Slice> {
        self.model[self.model.page_select?].write.first()
    }

    /// The page register, if it has other settings.
    pub(super) fn shared_pager(&self) -> Option<RegisterId> {
        Some(self.page_bits()?.register).filter(|id| self.model[*id].write_offset.is_some())
    }

    /// The other bits of the page register, if its settings are known.
    pub(super) fn beside_page(&self) -> Option<u64> {
        let slice = self.page_bits()?;
        let bits = self.registers[slice.register.0].value & !slice.bits.mask();
        self.is_known(slice.register).then(|| bits.low())
    }

    /// The same once a reset has taken the page register's settings.
    pub(super) fn beside_page_after_reset(&self) -> Option<u64> {
        let reset = self.model[self.shared_pager()?].reset_written()?;
        Some((reset & !self.page_bits()?.bits.mask()).low())
    }

    /// Why a page cannot be selected.
    pub(super) fn pager_fault(&self) -> String {
        let fault = self.refuse_unknown(&self.shared_pager().into_iter().collect());
        let cause = fault.err().unwrap_or_default();
        format!(
            "a change of page writes all of the page register, and `encode` cannot read it: {cause}"
        )
    }

    /// The code of a field that chooses a scale, if the field is known to exist and to hold it.
    pub(super) fn chosen(&self, id: FieldId) -> Option<u64> {
        let code = self.code(id).or(self.statuses.get(&id).copied());
        code.filter(|_| {
            self.model[id].write.is_empty() || self.holds(&self.model[id].when) == Ok(true)
        })
    }

    fn holds(&self, when: &[Test]) -> std::result::Result<bool, FieldId> {
        meaning::holds(when, |id| self.code(id))
    }

    /// Refuses to set a view that does not exist, or is not known to.
    pub(super) fn refuse_absent(&self, mut targets: impl Iterator<Item = Settable>) -> Result<()> {
        let device: &Device = self.model;
        targets.try_for_each(|target| {
            let (name, when) = match target {
                Settable::Field(id) => (device.short_name(id), &device[id].when),
                Settable::Register(id) | Settable::String(id, _) => {
                    (&*device[id].name, &device[id].when)
                }
            };
            match self.holds(when) {
                Ok(true) => Ok(()),
                Ok(false) => Err(meaning::view_fault(device, name, when, |id| self.code(id))),
                Err(chooser) => Err(format!(
                    "`{name}` is a view that exists only with {}, so give `{}` too",
                    meaning::claims(device, when),
                    device.short_name(chooser)
                )),
            }
        })
    }

    /// Whether a register's settings are known, and also whether it exists.
    pub(super) fn is_known(&self, id: RegisterId) -> bool {
        self.lacking(id, self.registers[id.0]).is_empty()
            && self.holds(&self.model[id].when).is_ok()
    }

    /// A field's code, if every bit of it is known.
    fn code(&self, id: FieldId) -> Option<u64> {
        let code = Known::of_field(&self.model[id].write, |register| {
            self.registers.get(register.0)
        });
        code.whole(self.model[self.model[id].decl].width)
    }

    /// The names of the settings in a register of which `bits` lacks some. Bits that only an absent view
    /// has are no setting.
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
                && device.page_select != Some(**field)
                && !(device[device[**field].decl].is_view
                    && self.holds(&device[**field].when) == Ok(false))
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

    pub(super) fn refuse_unknown(&self, sent: &BTreeSet<RegisterId>) -> Result<()> {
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
    pub(super) fn explain(&self, breach: Breach<'_>) -> String {
        let device: &Device = self.model;
        let field = |name: &str| {
            (0..device.fields.len())
                .map(FieldId)
                .find(|id| device.short_name(*id) == name)
        };
        let cause = match breach {
            Breach::Code(name, code) => field(name).and_then(|id| {
                let cause =
                    meaning::code_fault(device, &device[device[id].decl], name, Side::Write, code)?;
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
    pub(super) fn open_rules(&self, sent: &BTreeSet<RegisterId>) -> Vec<String> {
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
    pub(super) fn unshown(&self, sent: &BTreeSet<RegisterId>) -> Option<String> {
        let shown = self.shown.as_ref()?;
        let lacking = sent.iter().flat_map(|id| self.lacking(*id, shown[id.0]));
        let lacking: BTreeSet<String> = lacking.collect();
        let names = Vec::from_iter(lacking).join(", ");
        let warning = format!("--from does not show {names}; reset values are written there");
        (!names.is_empty()).then_some(warning)
    }

    /// A `volatile` register that is written without being named may have changed since the capture.
    pub(super) fn stale<'b>(
        &self,
        unnamed: impl Iterator<Item = &'b RegisterId>,
        all: bool,
    ) -> Option<String> {
        let shown = self.shown.as_ref()?;
        let stale = unnamed.filter(|id| self.model[**id].volatile && shown[id.0].mask != 0);
        let names: Vec<&str> = stale.map(|id| &*self.model[*id].name).collect();
        let warning = format!(
            "{} writes back what --from showed of `{}`, which the chip may have changed since",
            if all { "--all" } else { "this" },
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

//! The settings that arguments and files give.

use std::collections::{BTreeMap, HashMap};
use std::iter::successors;
use std::path::Path;

use regsmith_codegen::diagnostic::{Code, Report, offer};
use regsmith_codegen::model::{Device, FieldId, RegisterId, Side, Wide};

use regsmith_codegen::yaml::{self, Entry, Value};

use super::value::{self, Fault, Taken};
use crate::meaning::Shown;
use crate::strings;

/// What a setting changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Settable {
    Field(FieldId),
    /// A register that has no fields, and so is one plain value.
    Register(RegisterId),
    /// One of a register's byte strings.
    String(RegisterId, usize),
}

impl Settable {
    /// The registers that it has bits in.
    pub fn registers(self, device: &Device) -> Vec<RegisterId> {
        match self {
            Self::Field(id) => device[id].write.iter().map(|it| it.register).collect(),
            Self::Register(id) | Self::String(id, _) => vec![id],
        }
    }
}

/// Codes for some of a chip's fields.
pub struct Settings<'a> {
    device: &'a Device,
    /// Every target, under its full name and under its bare one.
    names: HashMap<String, Vec<Settable>>,
    given: BTreeMap<Settable, Taken>,
}

impl<'a> Settings<'a> {
    /// No settings.
    pub fn new(device: &'a Device) -> Self {
        let mut names: HashMap<String, Vec<Settable>> = HashMap::new();
        for (field, id) in device.fields.iter().zip((0..).map(FieldId)) {
            let bare = Some(&*device[field.decl].name.text).filter(|bare| *bare != field.name);
            for name in bare.into_iter().chain([&*field.name]) {
                names
                    .entry(name.into())
                    .or_default()
                    .push(Settable::Field(id));
            }
        }
        for (register, id) in device.registers.iter().zip((0..).map(RegisterId)) {
            for (index, string) in strings::of(device, register).iter().enumerate() {
                for name in [
                    string.name.to_string(),
                    strings::full_name(register, string),
                ] {
                    names
                        .entry(name)
                        .or_default()
                        .push(Settable::String(id, index));
                }
            }
            if strings::is_plain(device, register) {
                names
                    .entry(register.name.clone())
                    .or_default()
                    .push(Settable::Register(id));
            }
        }
        Self {
            device,
            names,
            given: BTreeMap::new(),
        }
    }

    /// Adds `NAME=VALUE` arguments, which override what was there. Gives a message for each that
    /// is refused.
    #[must_use]
    pub fn read_arguments(&mut self, pairs: &[(String, String)]) -> Vec<String> {
        let (mut given, mut faults) = (BTreeMap::new(), Vec::new());
        for (name, text) in pairs {
            if let Err((_, fault)) | Ok(Some(fault)) = self.add(&mut given, name, text) {
                faults.push(fault.into_text());
            }
        }
        self.given.extend(given);
        faults
    }

    /// Adds a YAML mapping from fields to values, which overrides what was there. Gives the file's
    /// errors and warnings.
    #[must_use]
    pub fn read_file(&mut self, path: &Path) -> Report {
        let (mut given, mut report) = (BTreeMap::new(), Report::default());
        if let Some(root) = yaml::load(path, None, &mut report) {
            match &root.value {
                Value::Map(entries) => self.read_entries("", entries, &mut given, &mut report),
                Value::Empty => {}
                Value::Scalar(_) | Value::List(_) => {
                    report
                        .add(Code::BadValue, root.span, "settings are a mapping from fields to values")
                        .help("write a line such as `mute: true` for each, with a space after the colon");
                }
            }
        }
        report.finish();
        self.given.extend(given);
        report
    }

    /// What each quantity became that is not a code's own.
    pub fn roundings(&self) -> impl Iterator<Item = &str> {
        let closed = self.given.values().filter(|taken| taken.open.is_none());
        closed.filter_map(|taken| taken.note.as_deref())
    }

    pub(super) fn targets(&self) -> impl Iterator<Item = Settable> {
        self.given.keys().copied()
    }

    /// The settings whose codes depend on no other.
    pub(super) fn codes(&self) -> impl Iterator<Item = (Settable, Wide)> {
        let closed = self.given.iter().filter(|(_, taken)| taken.open.is_none());
        closed.map(|(target, taken)| (*target, taken.code))
    }

    /// The others: quantities, each with the field that chooses its scale. That comes first if it is one too.
    pub(super) fn open(&self) -> Vec<(Settable, FieldId)> {
        let chooser = |target: Settable| match target {
            Settable::Field(id) if self.given.get(&target)?.open.is_some() => {
                self.device[id].scale_by
            }
            _ => None,
        };
        let mut open = Vec::from_iter(self.targets().filter_map(|it| Some((it, chooser(it)?))));
        let count = open.len();
        open.sort_by_cached_key(|(_, first)| {
            let chain = successors(Some(*first), |id| chooser(Settable::Field(*id)));
            chain.take(count + 1).count()
        });
        open
    }

    /// What one of those comes to, where the field that chooses has the code `by`.
    pub(super) fn close(&self, target: Settable, by: Option<u64>) -> crate::Result<Taken> {
        let device = self.device;
        let (Settable::Field(id), Some(text)) = (target, &self.given[&target].open) else {
            return Ok(self.given[&target].code.into());
        };
        let (decl, name) = (&device[device[id].decl], device.short_name(id));
        let chooser = device[id].scale_by.unwrap_or(id);
        let (choice, chooser) = (&device[device[chooser].decl], device.short_name(chooser));
        let has_curve = |by| {
            decl.scale
                .as_ref()
                .and_then(|it| it.curve(Some(by)))
                .is_some()
        };
        let cause = match by {
            None => {
                format!("its scale depends on `{chooser}`, whose value is not known; give that too")
            }
            Some(code) if !has_curve(code) => {
                let shown = Shown::new(device, choice, code);
                format!("it has no scale while `{chooser}` is {shown}; change that")
            }
            _ => {
                let mut taken =
                    value::take(device, decl, (name, text), by).map_err(Fault::into_text)?;
                return taken
                    .doubt
                    .take()
                    .map_or(Ok(taken), |it| Err(it.into_text()));
            }
        };
        Err(format!(
            "`{name}` cannot be set to {text}: {cause}, or write a code"
        ))
    }

    fn read_entries(
        &self,
        prefix: &str,
        entries: &[Entry],
        given: &mut BTreeMap<Settable, Taken>,
        report: &mut Report,
    ) {
        for entry in entries {
            if report.is_full() {
                return;
            }
            let name = format!("{prefix}{}", entry.key.trim());
            let (at_name, fault) = match &entry.node.value {
                Value::Map(fields) if prefix.is_empty() && !fields.is_empty() => {
                    self.read_entries(&format!("{name}."), fields, given, report);
                    continue;
                }
                Value::Scalar(text) => match self.add(given, &name, text) {
                    Ok(None) => continue,
                    Ok(Some(mut doubt)) => {
                        doubt.message += ", so it is read as a hexadecimal code";
                        (false, doubt)
                    }
                    Err(refusal) => refusal,
                },
                _ => (true, needs_one_value(&name)),
            };
            let span = if at_name { entry.span } else { entry.node.span };
            report.add(fault.code, span, fault.message).help = fault.help;
        }
    }

    /// Adds one setting to `given`, and gives any doubt about it. A fault comes with whether it lies
    /// in the name.
    fn add(
        &self,
        given: &mut BTreeMap<Settable, Taken>,
        name: &str,
        text: &str,
    ) -> Result<Option<Fault>, (bool, Fault)> {
        let (device, name, text) = (self.device, name.trim(), text.trim());
        let target = self.find(name).map_err(|fault| (true, fault))?;
        if let Some(cause) = self.why_not_settable(target) {
            return Err((
                true,
                Fault::new(Code::WrongDirection, format!("`{name}` {cause}")),
            ));
        }
        let taken = match target {
            _ if text.is_empty() => Err(needs_one_value(name)),
            Settable::Field(id) => {
                value::take(device, &device[device[id].decl], (name, text), None)
            }
            Settable::Register(id) => {
                value::plain(name, device[id].width, device[id].byte_order, text)
            }
            Settable::String(id, index) => {
                let bits = strings::of(device, &device[id])[index].bits;
                value::plain(name, bits.count(), device[id].byte_order, text)
            }
        };
        let mut taken = taken.map_err(|fault| (false, fault))?;
        let (value, doubt) = ((taken.code, taken.open.clone()), taken.doubt.take());
        if given
            .insert(target, taken)
            .is_some_and(|earlier| (earlier.code, earlier.open) != value)
        {
            let message = format!("`{name}` is given twice, with different values");
            return Err((true, Fault::new(Code::RepeatedKey, message)));
        }
        Ok(doubt)
    }

    fn full_name(&self, target: Settable) -> String {
        let device = self.device;
        match target {
            Settable::Field(id) => device[id].name.clone(),
            Settable::Register(id) => device[id].name.clone(),
            Settable::String(id, index) => {
                strings::full_name(&device[id], &strings::of(device, &device[id])[index])
            }
        }
    }

    fn find(&self, name: &str) -> Result<Settable, Fault> {
        let in_any_case = || {
            let mut alike = self
                .names
                .iter()
                .filter(|(own, _)| own.eq_ignore_ascii_case(name));
            alike.next().filter(|_| alike.next().is_none())
        };
        let Some((spelling, found)) = self.names.get_key_value(name).or_else(in_any_case) else {
            return Err(self.unknown(name));
        };
        let exact = found
            .iter()
            .find(|target| self.full_name(**target) == **spelling);
        if let (Some(target), _) | (None, [target]) = (exact, &found[..]) {
            return Ok(*target);
        }
        let message = format!("{} fields are called `{name}`", found.len());
        let help = format!("say which, such as `{}`", self.full_name(found[0]));
        Err(Fault::new(Code::AmbiguousName, message).help(help))
    }

    fn unknown(&self, name: &str) -> Fault {
        let device = self.device;
        let fault = Fault::new(
            Code::UnknownName,
            format!("{} has no field `{name}`", device.name),
        );
        let Some(register) = device.registers.iter().find(|own| own.name == name) else {
            let mut known: Vec<&str> = self.names.keys().map(String::as_str).collect();
            known.sort_unstable();
            return fault.help(offer(name, known));
        };
        let written = register
            .fields
            .iter()
            .filter(|id| !device[**id].slices(Side::Write).is_empty());
        let strings = strings::of(device, register).iter();
        let strings = strings
            .filter(|it| it.access.has(Side::Write))
            .map(|it| &*it.name.text);
        let choices = offer("", written.map(|id| device.short_name(*id)).chain(strings));
        let choices = choices.map_or(String::new(), |choices| format!("; {choices}"));
        fault.help(format!("that is a register, so name its fields{choices}"))
    }

    fn why_not_settable(&self, target: Settable) -> Option<&'static str> {
        let device = self.device;
        match target {
            Settable::Field(id) if device.page_select == Some(id) => {
                Some("selects the page, which is done for each register that needs it")
            }
            Settable::Field(id) if device[id].write.is_empty() => Some("is read-only"),
            Settable::Field(id) if !device.is_settable(&device[id]) => Some("is fixed by the spec"),
            Settable::Register(id) | Settable::String(id, _)
                if device[id].write_offset.is_none() =>
            {
                Some("is read-only")
            }
            Settable::Register(id)
                if device
                    .registers
                    .iter()
                    .any(|it| it.unlocked_by.contains(&id)) =>
            {
                Some("is a key, which is sent before each register that needs it")
            }
            Settable::String(id, index) => {
                let access = strings::of(device, &device[id])[index].access;
                (!access.has(Side::Write)).then_some("is read-only")
            }
            _ => None,
        }
    }
}

fn needs_one_value(name: &str) -> Fault {
    Fault::new(Code::BadValue, format!("`{name}` needs one value"))
}

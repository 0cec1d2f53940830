//! Reads the files of `tests/scenarios`, whose README gives the format.

use std::sync::Arc;

use serde_yaml::Value as Yaml;

use crate::spec::{Item, Spec};
use crate::wire::{self, Transaction, Waits};

pub struct Scenario {
    pub title: String,
    pub spec: Arc<Spec>,
    pub variant: Option<String>,
    /// The chip's I2C address; `None` on SPI and on an interface.
    pub address: Option<u8>,
    /// Whether the calls go to a user's interface.
    pub interface: bool,
    pub max_transfer: Option<usize>,
    pub steps: Vec<Step>,
}

pub struct Step {
    /// The call as it was written.
    pub text: String,
    pub call: Call,
    /// Where in a memory the call starts.
    pub offset: Option<u32>,
    pub bus: Vec<Transaction>,
    pub waits: Waits,
    pub gives: Vec<Setting>,
    pub fails: Option<String>,
    pub finds: Vec<String>,
    pub says: Option<String>,
}

pub enum Call {
    AssumeReset,
    Load,
    Refresh,
    Flush,
    Restore,
    Stage(Vec<Setting>),
    Update(Vec<Setting>),
    Write(Vec<Setting>),
    Modify(Vec<Setting>),
    Read(Item),
    ReadAll,
    Command(String, Vec<Setting>),
    WriteBuffer(String, Vec<u8>),
    /// With the bytes that it must give.
    ReadBuffer(String, Vec<u8>),
    /// The last status.
    Status,
    Procedure(String),
    /// With the procedure that it is to run, if any.
    Encode(Vec<Setting>, Option<String>),
    Capture,
}

pub struct Setting {
    pub item: Item,
    /// The value as it was written.
    pub text: String,
    pub value: Value,
}

#[derive(Clone, Copy)]
pub enum Value {
    /// One of the field's names, with its code.
    Name(i128),
    Number(i128),
    /// In the unit of the field's scale.
    Quantity(f64),
    /// A byte string, which [`Setting::bytes`] gives.
    Bytes,
    /// A spelling that only the tools which read text can be given.
    Text,
}

impl Scenario {
    /// A scenario from its list of steps.
    pub fn parse(title: String, spec: &Arc<Spec>, steps: &Yaml) -> Result<Self, String> {
        let mut steps = steps.as_sequence().ok_or("no list of steps")?.as_slice();
        let first = steps.first().and_then(Yaml::as_str);
        let options = first.and_then(|call| call.strip_prefix("open "));
        steps = &steps[usize::from(options.is_some())..];
        let step = |step| Step::parse(spec, step);
        let steps: Vec<Step> = steps.iter().map(step).collect::<Result<_, _>>()?;
        let spi = steps.iter().flat_map(|it| &it.bus).any(Transaction::is_spi);
        let address = spec.dump["bus"]["i2c"]["address"][0].as_u64();
        let mut scenario = Self {
            title,
            spec: spec.clone(),
            variant: None,
            address: address.filter(|_| !spi).map(|address| address as u8),
            interface: false,
            max_transfer: None,
            steps,
        };
        for option in options.unwrap_or_default().split_whitespace() {
            if option == "interface" {
                (scenario.interface, scenario.address) = (true, None);
                continue;
            }
            let (key, text) = pair(option)?;
            match (key, integer(text)) {
                ("variant", _) => scenario.variant = Some(text.to_owned()),
                ("address", Some(number)) => scenario.address = Some(number as u8),
                ("max_transfer", Some(number)) => scenario.max_transfer = Some(number as usize),
                _ => return Err(format!("`open` does not take `{option}`")),
            }
        }
        Ok(scenario)
    }

    pub fn has_shadow(&self) -> bool {
        self.steps.iter().any(|step| step.call.needs_shadow())
    }
}

impl Step {
    fn parse(spec: &Spec, step: &Yaml) -> Result<Self, String> {
        const KEYS: [&str; 6] = ["call", "bus", "gives", "fails", "finds", "says"];
        const FAILURES: [&str; 10] = [
            "bus",
            "dropped",
            "code",
            "rule",
            "variant",
            "check",
            "length",
            "view",
            "timeout",
            "unexpected",
        ];
        for (key, value) in step.as_mapping().into_iter().flatten() {
            if !KEYS.iter().any(|known| key == known) || !value.is_string() {
                return Err(format!("{key:?} is not one of {KEYS:?} with a text"));
            }
        }
        let [call, bus, gives, fails, finds, says] = KEYS.map(|key| step[key].as_str());
        let text = step.as_str().or(call).ok_or("a step has no `call`")?;
        let words = |text| Option::unwrap_or(text, "").split_whitespace();
        let (plain, offset) = without_offset(text)?;
        let call = Call::parse(spec, &plain, words(gives))?;
        let gives = match &call {
            Call::ReadBuffer(..) => Vec::new(),
            Call::Command(name, _) => {
                settings(words(gives), |it| spec.command_item(name, "output", it))?
            }
            Call::Status => settings(words(gives), |name| spec.status_item(name))?,
            Call::Read(_) | Call::ReadAll | Call::Load | Call::Capture => {
                settings(words(gives), |name| spec.item(name))?
            }
            _ if gives.is_some() => return Err(format!("`{text}` gives nothing")),
            _ => Vec::new(),
        };
        if let Some(odd) = gives
            .iter()
            .find(|it| it.value.code().is_none() && it.bytes().is_none())
        {
            return Err(format!("`{}` is neither a name nor a number", odd.text));
        }
        if fails.is_some_and(|it| !FAILURES.contains(&it)) {
            return Err(format!("`{text}` fails in an unknown way"));
        }
        let (bus, waits) = wire::traffic(bus.unwrap_or_default())?;
        Ok(Self {
            text: text.to_owned(),
            call,
            offset,
            bus,
            waits,
            gives,
            fails: fails.map(str::to_owned),
            finds: words(finds).map(str::to_owned).collect(),
            says: says.map(str::to_owned),
        })
    }

    /// Whether the chip neither answers nor fails in it, so that a tool with no bus can play it.
    pub fn only_writes(&self) -> bool {
        self.bus.iter().all(|it| !it.fails && it.data().is_empty())
    }
}

impl Call {
    fn parse<'a>(
        spec: &Spec,
        text: &'a str,
        gives: impl Iterator<Item = &'a str>,
    ) -> Result<Self, String> {
        let mut words = text.split_whitespace();
        let verb = words.next().unwrap_or_default();
        let mut name = || words.next().ok_or(format!("`{verb}` needs a name"));
        let call = match verb {
            "assume_reset" => Self::AssumeReset,
            "load" => Self::Load,
            "refresh" => Self::Refresh,
            "flush" => Self::Flush,
            "restore" => Self::Restore,
            "read_all" => Self::ReadAll,
            "status" => Self::Status,
            "capture" => Self::Capture,
            // Only a split field can be read by itself, so here a register comes first.
            "read" => {
                let name = name()?;
                let register = spec.register(name).cloned().map(Item::Register);
                Self::Read(register.map_or_else(|| spec.item(name), Ok)?)
            }
            "command" => {
                let name = name()?;
                spec.command(name)?;
                let input = settings(&mut words, |it| spec.command_item(name, "input", it))?;
                Self::Command(name.to_owned(), input)
            }
            "procedure" => Self::Procedure(name()?.to_owned()),
            "encode" => {
                let procedure = text
                    .contains("--procedure")
                    .then(|| name().and(name()))
                    .transpose()?;
                Self::Encode(
                    settings(&mut words, |name| spec.item(name))?,
                    procedure.map(str::to_owned),
                )
            }
            "read_buffer" => Self::ReadBuffer(name()?.to_owned(), wire::bytes(gives)?),
            "write_buffer" => Self::WriteBuffer(name()?.to_owned(), wire::bytes(&mut words)?),
            _ => {
                let call = match verb {
                    "stage" => Self::Stage,
                    "update" => Self::Update,
                    "write" => Self::Write,
                    "modify" => Self::Modify,
                    _ => return Err(format!("`{verb}` is no call")),
                };
                call(settings(&mut words, |name| spec.item(name))?)
            }
        };
        match words.next() {
            Some(word) => Err(format!("`{verb}` does not take `{word}`")),
            None => Ok(call),
        }
    }

    /// The values that the caller gives.
    pub fn settings(&self) -> &[Setting] {
        match self {
            Self::Stage(settings)
            | Self::Update(settings)
            | Self::Write(settings)
            | Self::Modify(settings)
            | Self::Command(_, settings)
            | Self::Encode(settings, _) => settings,
            _ => &[],
        }
    }

    fn needs_shadow(&self) -> bool {
        use Call::{AssumeReset, Flush, Load, Procedure, Refresh, Restore, Stage, Update};
        matches!(
            self,
            AssumeReset | Load | Refresh | Flush | Restore | Stage(_) | Update(_) | Procedure(_)
        )
    }
}

impl Value {
    fn parse(item: &Item, text: &str) -> Self {
        if item.width() > 64 {
            return Self::Bytes;
        }
        let values = item.field().into_iter().flat_map(|field| &field.values);
        if let Some((_, codes)) = { values }.find(|(name, _)| name == text) {
            return Self::Name(codes[0].into());
        }
        let unit = item.field().and_then(|field| field.unit.as_deref());
        let quantity = unit.and_then(|unit| text.strip_suffix(unit)?.parse().ok());
        // To a program, 0xFF is 255. Typed for a signed field, it spells the bits of a code.
        let signed = item.field().is_some_and(|field| field.signed);
        let spells_bits = |number| signed && text.starts_with('0') && !item.fits(number);
        match (integer(text), quantity) {
            (Some(number), _) if !spells_bits(number) => Self::Number(number),
            (None, Some(quantity)) => Self::Quantity(quantity),
            _ => Self::Text,
        }
    }

    pub fn code(self) -> Option<i128> {
        match self {
            Self::Name(code) | Self::Number(code) => Some(code),
            Self::Quantity(_) | Self::Bytes | Self::Text => None,
        }
    }
}

impl Setting {
    /// A byte string's bytes, in their order on the wire.
    pub fn bytes(&self) -> Option<Vec<u8>> {
        let digits = self.text.strip_prefix("0x")?;
        let byte = |at| u8::from_str_radix(digits.get(at..at + 2)?, 16).ok();
        let bytes: Option<_> = (0..digits.len()).step_by(2).map(byte).collect();
        bytes.filter(|_| matches!(self.value, Value::Bytes))
    }

    /// Whether it is a bare code in a field that has names.
    pub fn is_unnamed(&self) -> bool {
        let has_names = self
            .item
            .field()
            .is_some_and(|it| !it.values.is_empty() && !it.has_rest);
        has_names && !matches!(self.value, Value::Name(_))
    }
}

/// A call without the `@0x80` behind a memory's name, and that offset.
fn without_offset(text: &str) -> Result<(String, Option<u32>), String> {
    let Some((head, rest)) = text.split_once('@') else {
        return Ok((text.to_owned(), None));
    };
    let (offset, rest) = rest.split_once(' ').unwrap_or((rest, ""));
    let offset = integer(offset).ok_or(format!("`{offset}` is no offset"))?;
    Ok((format!("{head} {rest}"), Some(offset as u32)))
}

fn pair(word: &str) -> Result<(&str, &str), String> {
    word.split_once('=')
        .ok_or(format!("`{word}` is not NAME=VALUE"))
}

fn settings<'a>(
    words: impl Iterator<Item = &'a str>,
    find: impl Fn(&str) -> Result<Item, String>,
) -> Result<Vec<Setting>, String> {
    let setting = |word| {
        let (name, text) = pair(word)?;
        let item = find(name)?;
        Ok(Setting {
            value: Value::parse(&item, text),
            text: text.to_owned(),
            item,
        })
    };
    words.map(setting).collect()
}

fn integer(text: &str) -> Option<i128> {
    match (text, text.split_at_checked(2)) {
        ("true", _) => Some(1),
        ("false", _) => Some(0),
        (_, Some(("0x", digits))) => i128::from_str_radix(digits, 16).ok(),
        (_, Some(("0b", digits))) => i128::from_str_radix(digits, 2).ok(),
        _ => text.parse().ok(),
    }
}

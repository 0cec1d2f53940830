//! Plays the calls that `regsmith encode` can stand in for. Earlier traffic is its `--from`.

use std::collections::BTreeMap;

use crate::common::Folder;
use crate::decode::captured;
use crate::scenario::{Call, Scenario, Setting, Step};
use crate::spec::{Item, Register, list};
use crate::suite::{SUITE, Tally};
use crate::wire::{self, Request, Waits};

pub fn play() -> Tally {
    let mut tally = Tally::default();
    // An interface has no wire to encode for.
    for scenario in SUITE.scenarios.iter().filter(|it| !it.interface) {
        let mut shadow = Shadow::New;
        let mut history = String::new();
        for (index, step) in scenario.steps.iter().enumerate() {
            let all = matches!((&shadow, &step.call), (Shadow::New, Call::Update(_)));
            let first = history.is_empty();
            // A driver remembers the page, and `encode` selects it each time.
            let comparable = only_writes(scenario, step)
                && scenario.max_transfer.is_none()
                && (first || scenario.spec.dump["page_select"].is_null());
            let stands_in = match &step.call {
                Call::Encode(..) => true,
                Call::Write(_) => comparable && first,
                Call::Update(settings) => comparable && shadow.agrees(scenario, settings),
                _ => false,
            };
            if stands_in && names_fields(scenario, step) {
                tally.record(scenario, index, encode(scenario, step, all, &history));
            }
            shadow.follow(scenario, step);
            // `--from` refuses traffic that shows no register.
            if !matches!(step.call, Call::ReadBuffer(..) | Call::WriteBuffer(..)) {
                history.extend(step.bus.iter().map(|it| captured(scenario, it)));
            }
        }
    }
    tally
}

/// Whether nothing is read in a step, and nothing fails. A write may bring a status all the same.
fn only_writes(scenario: &Scenario, step: &Step) -> bool {
    let is_sound = step.fails.is_none() && matches!(step.call, Call::Write(_) | Call::Update(_));
    let refreshes = matches!(step.call, Call::Update(_))
        && scenario.spec.registers.iter().any(|it| it.refreshed);
    step.only_writes() || (is_sound && !refreshes && scenario.spec.dump["framed"] == true)
}

/// `encode` takes a register's name only if it has no fields.
fn names_fields(scenario: &Scenario, step: &Step) -> bool {
    let has_fields = |name: &str| {
        let mut slices = scenario.spec.fields.iter().flat_map(|field| &field.write);
        slices.any(|slice| slice.register == name)
    };
    let mut items = step.call.settings().iter().map(|setting| &setting.item);
    items.all(|item| item.field().is_some() || !has_fields(item.name()))
}

/// What the calls so far say of a scenario's shadow.
enum Shadow {
    New,
    /// Nothing is pending, and the writable registers hold these values, where they are plain.
    Settled(BTreeMap<String, Option<u64>>),
    Unknown,
}

impl Shadow {
    fn at_reset(scenario: &Scenario) -> Self {
        let values = writable(scenario).map(|it| Some((it.name.clone(), Some(it.reset?))));
        values
            .collect::<Option<_>>()
            .map_or(Self::Unknown, Self::Settled)
    }

    fn follow(&mut self, scenario: &Scenario, step: &Step) {
        match (&mut *self, &step.call) {
            (
                _,
                Call::Status
                | Call::Read(_)
                | Call::ReadAll
                | Call::ReadBuffer(..)
                | Call::WriteBuffer(..),
            ) => {}
            (Self::New, Call::AssumeReset) if !lays_bits_over_resets(scenario) => {
                *self = Self::at_reset(scenario);
            }
            (Self::Settled(values), Call::Update(settings)) if only_writes(scenario, step) => {
                if step.fails.is_none() {
                    settings.iter().for_each(|setting| lay(values, setting));
                }
            }
            _ => *self = Self::Unknown,
        }
    }

    /// Whether an update sends what `encode` does. That is every register for a new shadow, and
    /// otherwise the named ones: so each must change, with none between them that could fill a burst.
    fn agrees(&self, scenario: &Scenario, settings: &[Setting]) -> bool {
        let before = match self {
            Self::New => return matches!(Self::at_reset(scenario), Self::Settled(_)),
            // A shadow also sends a view that has waited to exist.
            Self::Settled(_) if has_register_views(scenario) => return false,
            Self::Settled(values) => values,
            Self::Unknown => return false,
        };
        let mut after = before.clone();
        settings.iter().for_each(|setting| lay(&mut after, setting));
        let named = settings
            .iter()
            .flat_map(|it| scenario.spec.written(&it.item));
        let named: Vec<&Register> = named.collect();
        let changes =
            |it: &&Register| after[&it.name].is_none_or(|new| before[&it.name] != Some(new));
        let bus = if scenario.address.is_some() {
            "i2c"
        } else {
            "spi"
        };
        let could_fill = |gap: &Register| {
            let near = || named.iter().filter(|it| it.page == gap.page);
            !scenario.spec.dump["bus"][bus]["burst_write"].is_null()
                && !named.contains(&gap)
                && near().any(|it| it.address < gap.address)
                && near().any(|it| it.address > gap.address)
        };
        let mut fields = settings.iter().filter_map(|setting| setting.item.field());
        named.iter().all(changes)
            && !writable(scenario).any(could_fill)
            && !fields.any(|field| field.resets)
    }
}

fn has_register_views(scenario: &Scenario) -> bool {
    let mut registers = list(&scenario.spec.dump["registers"]).iter();
    registers.any(|it| !list(&it["when"]).is_empty())
}

/// Whether forced or fixed bits may leave a register pending after `assume_reset`.
fn lays_bits_over_resets(scenario: &Scenario) -> bool {
    let mut fields = list(&scenario.spec.dump["fields"]).iter();
    scenario.variant.is_some()
        || fields.any(|it| !it["fixed"].is_null() && it["fixed"] != it["reset"])
}

fn writable(scenario: &Scenario) -> impl Iterator<Item = &Register> {
    scenario.spec.registers.iter().filter(|it| it.writable)
}

fn lay(values: &mut BTreeMap<String, Option<u64>>, setting: &Setting) {
    let code = setting.value.code().map(|code| code as u64);
    match &setting.item {
        Item::Register(register) => drop(values.insert(register.name.clone(), code)),
        Item::Field(field) => field.write.iter().for_each(|slice| {
            let value = values.entry(slice.register.clone()).or_default();
            let part = code.map(|code| code >> slice.shift << slice.lsb & slice.mask);
            *value = value.zip(part).map(|(old, part)| old & !slice.mask | part);
        }),
    }
}

fn encode(scenario: &Scenario, step: &Step, all: bool, history: &str) -> Result<(), String> {
    let mut line = match scenario.address {
        Some(address) => format!("--format json --address {address:#04x}"),
        None => "--format json --bus spi".to_owned(),
    };
    line.extend(scenario.variant.iter().map(|it| format!(" --variant {it}")));
    line.extend(all.then_some(" --all"));
    line.extend((!history.is_empty()).then_some(" --from -"));
    if let Call::Encode(_, Some(procedure)) = &step.call {
        line += &format!(" --procedure {procedure}");
    }
    let settings = step.call.settings();
    line.extend(
        settings
            .iter()
            .map(|it| format!(" {}={}", it.item.name(), it.text)),
    );
    let arguments = ["encode", &scenario.spec.path].into_iter();
    let arguments: Vec<&str> = arguments.chain(line.split(' ')).collect();
    let run = Folder::new().run_with_input(&arguments, history);

    let said = step.says.as_ref().is_none_or(|it| run.stderr.contains(it));
    let ended_well = match step.fails.as_deref() {
        None => run.code == 0,
        Some(reason) => {
            let subject = match reason {
                "variant" => scenario.variant.as_deref().unwrap_or_default(),
                "rule" => "rule",
                _ => "",
            };
            run.code == 1 && run.stdout.is_empty() && run.stderr.contains(subject)
        }
    };
    if !(said && ended_well) {
        return Err(format!("encode {line}: {run:#?}"));
    }
    if step.fails.is_some() {
        return Ok(());
    }
    let output = run.json();
    let byte = |number: &serde_json::Value| number.as_u64().map(|it| it as u8);
    let (mut writes, mut waits) = (Vec::new(), Waits::default());
    for (index, bytes) in list(&output["writes"]).iter().enumerate() {
        let bytes = list(bytes).iter().filter_map(byte).collect();
        let mut write = Request::write(byte(&output["address"]), bytes);
        write.wanted += output["reads"][index].as_u64().unwrap_or(0) as usize;
        if write.sent.len() + write.wanted > 0 {
            writes.push(write);
        }
        waits.add(
            writes.len(),
            output["waits_us"][index].as_u64().unwrap_or(0),
        );
    }
    wire::compare(&step.bus, scenario.address, &writes)?;
    step.waits.compare(&waits)
}

//! Plays the calls that the site's calculator can stand in for. `tests/browser/scenarios.js` works
//! its controls.

use std::process::Command;

use regsmith_harness::root;
use serde_json::{Value as Json, json};

use crate::common::Run;
use crate::scenario::{Call, Scenario, Setting, Step, Value};
use crate::spec::{Item, list};
use crate::suite::{SUITE, Tally};
use crate::wire::{self, Request};

/// What is done on one of the calculator's sheets.
struct Case {
    scenario: &'static Scenario,
    step: usize,
    actions: Json,
}

pub fn play() -> Tally {
    let mut cases = Vec::new();
    for scenario in &SUITE.scenarios {
        let module = &scenario.spec.module;
        let page = format!(
            "<!doctype html><meta charset=utf-8>\n\
             <div class=calculator data-source=../generated/docs/{module}.data.js></div>\n\
             <script src=../generated/docs/site.js></script>\n"
        );
        SUITE.scratch.file(&format!("book/{module}.html"), &page);
        for step in 0..scenario.steps.len() {
            for mut actions in [entering(scenario, step), pasting(scenario, step)]
                .into_iter()
                .flatten()
            {
                actions["page"] = format!("{module}.html").into();
                cases.push(Case {
                    scenario,
                    step,
                    actions,
                });
            }
        }
    }
    let all: Json = cases.iter().map(|case| case.actions.clone()).collect();
    SUITE.scratch.file("cases.json", &all.to_string());
    let mut node = Command::new("node");
    node.arg(root().join("tests/browser/scenarios.js"));
    let seen = Run::of(node.env("SITE", SUITE.scratch.folder()))
        .exits(0)
        .json();
    assert_eq!(list(&seen).len(), cases.len());

    let mut tally = Tally::default();
    for (case, seen) in cases.iter().zip(list(&seen)) {
        let step = &case.scenario.steps[case.step];
        let result = match case.actions["paste"].is_null() {
            true => judge_writes(case.scenario, step, seen),
            false => judge_readings(step, seen),
        };
        tally.record(case.scenario, case.step, result);
    }
    tally
}

/// The names that a control may have. Where a field's bare name is enough, it has that.
fn control(item: &Item, suffix: &str) -> Vec<String> {
    match item {
        Item::Register(register) => vec![format!("register {}", register.name)],
        Item::Field(field) => [&field.name, &field.short]
            .map(|it| format!("{it}{suffix}"))
            .into(),
    }
}

/// The control for a setting, and what is put into it. A list or a tick box takes no wrong value.
fn entry(setting: &Setting) -> Option<Json> {
    let Setting { item, text, value } = setting;
    let (suffix, text) = match (item.field(), value) {
        _ if setting.is_unnamed() => return None,
        (None, _) => ("", format!("{:x}", value.code()?)),
        (Some(field), _) if field.is_flag() => (
            "",
            value.code().filter(|code| item.fits(*code))?.to_string(),
        ),
        (Some(field), Value::Quantity(_) | Value::Text)
            if field.unit.is_some() && !text.starts_with("0x") =>
        {
            (" in units", text.clone())
        }
        _ => ("", text.clone()),
    };
    Some(json!([control(item, suffix), text]))
}

/// A command's input, or the first update of a new shadow or of one whose chip was just reset.
fn entering(scenario: &Scenario, index: usize) -> Option<Json> {
    let step = &scenario.steps[index];
    let earlier: Vec<_> = scenario.steps[..index].iter().map(|it| &it.call).collect();
    let mut actions = match (&step.call, &earlier[..]) {
        _ if !step.only_writes() || scenario.max_transfer.is_some() => return None,
        (Call::Update(_), []) => json!({"sheet": "w", "send": "every register"}),
        (Call::Update(_), [Call::AssumeReset]) => {
            json!({"sheet": "w", "send": "what differs after a reset"})
        }
        (Call::Command(name, input), _) if !input.is_empty() => {
            json!({"sheet": "i", "command": name})
        }
        _ => return None,
    };
    actions["entries"] = step
        .call
        .settings()
        .iter()
        .map(entry)
        .collect::<Option<_>>()?;
    actions["variant"] = scenario.variant.as_deref().unwrap_or("any").into();
    let bus = scenario.address.map(|it| format!("I2C at 0x{it:02X}"));
    actions["bus"] = bus.unwrap_or("SPI".to_owned()).into();
    Some(actions)
}

/// A read whose bytes come in one transaction.
fn pasting(scenario: &Scenario, index: usize) -> Option<Json> {
    let (spec, step) = (&scenario.spec, &scenario.steps[index]);
    let answers = step.bus.iter().map(|transaction| transaction.data());
    let answers: Vec<_> = answers.filter(|data| !data.is_empty()).collect();
    let ([data], [_, ..], None) = (&answers[..], &step.gives[..], &step.fails) else {
        return None;
    };
    let registers = match &step.call {
        Call::Command(..) => Vec::new(),
        Call::Read(Item::Register(register)) => vec![register],
        Call::Read(Item::Field(field)) => spec.holding(&field.read),
        Call::ReadAll | Call::Load => spec.registers.iter().filter(|it| it.readable).collect(),
        _ => return None,
    };
    let (sheet, from, command) = match &step.call {
        Call::Command(name, _) => ("o", name, Some(name)),
        _ => (
            "r",
            &registers.iter().min_by_key(|it| it.address)?.name,
            None,
        ),
    };
    let bytes: String = data.iter().map(|byte| format!("{byte:02X} ")).collect();
    let outputs: Vec<_> = step.gives.iter().map(|it| control(&it.item, "")).collect();
    Some(
        json!({"sheet": sheet, "command": command, "paste": bytes, "from": from, "outputs": outputs}),
    )
}

fn judge_writes(scenario: &Scenario, step: &Step, seen: &Json) -> Result<(), String> {
    let problems = seen["problems"].as_str().unwrap();
    let as_expected = match step.fails.as_deref() {
        None => problems.is_empty(),
        Some("rule") => problems.contains("rule"),
        Some("variant") => scenario.variant.iter().all(|it| problems.contains(it)),
        Some(_) => !problems.is_empty(),
    };
    if !as_expected {
        return Err(format!(
            "expected {:?}, but the problems are {problems:?}",
            step.fails
        ));
    }
    let byte = |word: &str| u8::from_str_radix(word.strip_prefix("0x")?, 16).ok();
    let write = |line: &str| {
        let address = line.split(['@', ' ']).nth(1).filter(|_| line.contains('@'));
        Request::write(
            address.and_then(byte),
            line.split(' ').filter_map(byte).collect(),
        )
    };
    let writes: Vec<_> = seen["writes"]
        .as_str()
        .unwrap()
        .lines()
        .map(write)
        .collect();
    wire::compare(&step.bus, scenario.address, &writes)
}

fn judge_readings(step: &Step, seen: &Json) -> Result<(), String> {
    assert_eq!(list(&seen["outputs"]).len(), step.gives.len());
    for (setting, shown) in step.gives.iter().zip(list(&seen["outputs"])) {
        let code = setting.value.code().unwrap();
        let expected = match (&setting.item, setting.value) {
            (Item::Register(it), _) => {
                format!("0x{code:0digits$X}", digits = it.width as usize / 4)
            }
            (_, Value::Name(_)) => setting.text.clone(),
            _ if setting.is_unnamed() => format!("undefined code {code}"),
            _ => code.to_string(),
        };
        // A quantity may follow.
        let shown = shown.as_str().unwrap();
        if shown.split(['=', '≈']).next().map(str::trim) != Some(&expected) {
            let (name, problems) = (setting.item.name(), &seen["problems"]);
            return Err(format!(
                "{name} is {shown}, not {expected}; problems: {problems}"
            ));
        }
    }
    Ok(())
}

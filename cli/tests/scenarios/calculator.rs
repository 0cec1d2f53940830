//! Plays the calls that the site's calculator can stand in for. `tests/browser/scenarios.js` works
//! its controls.

use std::fs;
use std::process::Command;

use regsmith_harness::root;
use serde_json::{Value as Json, json};

use crate::common::Run;
use crate::scenario::{Call, Scenario, Setting, Step, Value};
use crate::spec::{Item, list};
use crate::suite::{SUITE, Tally};
use crate::wire::{self, Request, Transaction, Waits};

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
        let data = fs::read_to_string(SUITE.path(format!("generated/docs/{module}.data.js")));
        let framed = data.unwrap().contains("\"framing\":{") && !scenario.interface;
        for step in 0..scenario.steps.len() {
            let pasted = match framed {
                true => pasting_frames(scenario, step),
                false => pasting(scenario, step),
            };
            for mut actions in [entering(scenario, step, framed), pasted]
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

/// Whether it is a code that the `rest` of an enum carries.
fn is_rest(setting: &Setting) -> bool {
    let has_names = setting.item.field().is_some_and(|it| !it.values.is_empty());
    has_names && !matches!(setting.value, Value::Name(_)) && !setting.is_unnamed()
}

/// The control for a setting, and what is put into it. A list or a tick box takes no wrong value.
fn entry(setting: &Setting) -> Option<Json> {
    let Setting { item, text, value } = setting;
    let (suffix, text) = match (item.field(), value) {
        _ if setting.is_unnamed() => return None,
        (_, Value::Bytes) => ("", text.clone()),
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
        (Some(_), _) if is_rest(setting) => (" as a number", text.clone()),
        _ => ("", text.clone()),
    };
    // A list has no aliases, so a name comes with its code.
    let code = value.code().filter(|_| matches!(value, Value::Name(_)));
    Some(json!([
        control(item, suffix),
        text,
        code.map(|it| it.to_string())
    ]))
}

/// Whether a `write` is all that a shadow sends when it is given the same values after a reset.
fn is_only_change(scenario: &Scenario, settings: &[Setting]) -> bool {
    let mut written = scenario.spec.registers.iter().filter(|it| it.writable);
    let changes = |setting: &Setting| {
        let reset = setting.item.register().filter(|it| it.width <= 64)?.reset?;
        let code = setting.value.code()? as u64;
        Some(match setting.item.field() {
            Some(field) => {
                (field.write.iter()).any(|it| (code >> it.shift << it.lsb ^ reset) & it.mask != 0)
            }
            None => code != reset,
        })
    };
    written.all(|it| it.reset.is_some()) && settings.iter().any(|it| changes(it) == Some(true))
}

/// A command, or the first update of a new shadow or of one whose chip was just reset. With frames, also a
/// direct write.
fn entering(scenario: &Scenario, index: usize, framed: bool) -> Option<Json> {
    let step = &scenario.steps[index];
    let earlier: Vec<_> = scenario.steps[..index].iter().map(|it| &it.call).collect();
    // The calculator shows a frame whatever the chip answers in it, but never a shadow's refresh.
    let refreshes = scenario.spec.registers.iter().any(|it| it.refreshed);
    let reads = refreshes && matches!(step.call, Call::Update(_));
    let shown = step.only_writes() || (framed && !reads && is_sound(step));
    let mut actions = match (&step.call, &earlier[..]) {
        _ if !shown || scenario.interface || scenario.max_transfer.is_some() => return None,
        (Call::Write(settings), _) if framed && is_only_change(scenario, settings) => {
            json!({"sheet": "w", "send": "what differs after a reset"})
        }
        (Call::Update(_), []) => json!({"sheet": "w", "send": "every register"}),
        (Call::Update(_), [Call::AssumeReset]) => {
            json!({"sheet": "w", "send": "what differs after a reset"})
        }
        (Call::Command(name, input), _) if framed || !input.is_empty() => {
            json!({"sheet": "i", "command": name})
        }
        _ => return None,
    };
    // A quantity is converted as it is entered, so it follows whatever may choose its scale.
    let mut settings = Vec::from_iter(step.call.settings());
    settings.sort_by_key(|it| matches!(it.value, Value::Quantity(_) | Value::Text));
    actions["entries"] = settings.into_iter().map(entry).collect::<Option<_>>()?;
    actions["variant"] = scenario.variant.as_deref().unwrap_or("any").into();
    let bus = scenario.address.map(|it| format!("I2C at 0x{it:02X}"));
    actions["bus"] = bus.unwrap_or("SPI".to_owned()).into();
    Some(actions)
}

fn is_sound(step: &Step) -> bool {
    step.fails.is_none() && step.bus.iter().all(|it| !it.fails)
}

/// A transaction as the paste box takes it.
fn line(transaction: &Transaction, address: Option<u8>) -> String {
    let sent = transaction.sent.iter().map(|it| it.unwrap_or(0)).collect();
    let parts = [("w", "MOSI", sent), ("r", "MISO", transaction.answer())];
    let mut words = Vec::new();
    for (letter, pin, bytes) in parts.iter().filter(|(.., bytes)| !bytes.is_empty()) {
        let head = address.map(|it| format!("{letter}{}@{it:#04x}", bytes.len()));
        words.push(head.unwrap_or(pin.to_string()));
        words.extend(bytes.iter().map(|byte| format!("{byte:#04x}")));
    }
    words.join(" ")
}

/// The values that the controls must show after a step's traffic is pasted.
fn pasted_values(step: &Step) -> &[Setting] {
    match &step.call {
        Call::Write(settings) => settings,
        _ => &step.gives,
    }
}

/// All transactions of a read, a write or a command, with their check values.
fn pasting_frames(scenario: &Scenario, index: usize) -> Option<Json> {
    let step = &scenario.steps[index];
    let is_code =
        |it: &Setting| !it.is_unnamed() && !matches!(it.value, Value::Quantity(_) | Value::Text);
    let (sheet, command) = match &step.call {
        Call::Read(_) | Call::ReadAll | Call::Load => ("r", None),
        Call::Command(name, _) if !scenario.spec.command(name).ok()?["output"].is_null() => {
            ("o", Some(name))
        }
        Call::Write(settings) if settings.iter().all(is_code) => ("w", None),
        _ => return None,
    };
    if step.bus.is_empty() || !(is_sound(step) || step.fails.as_deref() == Some("check")) {
        return None;
    }
    // An earlier call may have selected the page.
    let item = match &step.call {
        Call::Read(item) => Some(item),
        call => call.settings().first().map(|it| &it.item),
    };
    let page = item.and_then(|it| it.register()?.page);
    let mut lines = Vec::from_iter(page.map(|page| format!("page {page}")));
    lines.extend(step.bus.iter().map(|it| line(it, scenario.address)));
    let outputs: Vec<_> = pasted_values(step)
        .iter()
        .map(|it| control(&it.item, ""))
        .collect();
    Some(json!({"sheet": sheet, "command": command, "paste": lines.join("\n"), "outputs": outputs}))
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
        Some("view") => problems.contains("exists only"),
        Some("variant") => scenario.variant.iter().all(|it| problems.contains(it)),
        Some(_) => !problems.is_empty(),
    };
    if !as_expected {
        return Err(format!(
            "expected {:?}, but the problems are {problems:?}",
            step.fails
        ));
    }
    let (mut requests, mut waits) = (Vec::new(), Waits::default());
    for line in seen["writes"].as_str().unwrap().lines() {
        match line.strip_prefix("wait ") {
            Some(time) => waits.add(requests.len(), microseconds(time)),
            None => requests.push(request(line)),
        }
    }
    wire::compare(&step.bus, scenario.address, &requests)?;
    step.waits.compare(&waits)
}

fn microseconds(time: &str) -> u64 {
    let (count, unit) = time.split_at(time.len() - 2);
    count.parse::<u64>().unwrap() * if unit == "ms" { 1000 } else { 1 }
}

/// What a line such as `w1@0x5a 0x07 r3@0x5a` asks of the bus.
fn request(line: &str) -> Request {
    let byte = |word: &str| u8::from_str_radix(word.strip_prefix("0x")?, 16).ok();
    let heads = || line.split(' ').filter_map(|word| word.split_once('@'));
    let address = heads().next().and_then(|(_, address)| byte(address));
    let mut request = Request::write(address, line.split(' ').filter_map(byte).collect());
    if let Some(count) = heads().find_map(|(head, _)| head.strip_prefix('r')) {
        request.wanted = count.parse().unwrap();
    }
    request
}

fn judge_readings(step: &Step, seen: &Json) -> Result<(), String> {
    let problems = seen["problems"].as_str().unwrap();
    let is_flaw = ["wrong check value", "wrong constant"]
        .iter()
        .any(|it| problems.contains(it));
    if is_flaw != step.fails.is_some() || (!is_flaw && problems.contains("from the paste")) {
        return Err(format!(
            "expected {:?}, but the problems are {problems:?}",
            step.fails
        ));
    }
    assert_eq!(list(&seen["outputs"]).len(), pasted_values(step).len());
    for (setting, shown) in pasted_values(step).iter().zip(list(&seen["outputs"])) {
        let code = setting.value.code().unwrap_or_default();
        let expected = match (&setting.item, setting.value) {
            (_, Value::Bytes) => format!("0x{}", setting.text[2..].to_uppercase()),
            (Item::Register(it), _) => {
                format!(
                    "0x{code:0digits$X}",
                    digits = 2 * it.width.div_ceil(8) as usize
                )
            }
            (_, Value::Name(_)) => setting.text.clone(),
            _ if setting.is_unnamed() => format!("undefined code {code}"),
            _ => code.to_string(),
        };
        // A quantity may follow.
        let shown = shown.as_str().unwrap();
        let mut value = shown.split(['=', '≈']).next().map(str::trim);
        if is_rest(setting) {
            value = value.and_then(|it| Some(it.rsplit_once(' ')?.1));
        }
        if value != Some(&expected) {
            let name = setting.item.name();
            return Err(format!(
                "{name} is {shown}, not {expected}; problems: {problems}"
            ));
        }
    }
    Ok(())
}

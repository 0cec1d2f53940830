//! Gives each scenario's traffic to `regsmith decode`, which must find the calls in it again.

use std::collections::BTreeSet;

use serde_json::Value as Json;

use crate::common::Folder;
use crate::scenario::{Call, Scenario, Setting, Step, Value};
use crate::spec::{Item, list};
use crate::suite::{SUITE, Tally};
use crate::wire::Transaction;

/// The line that `decode` and `--from` read for a transaction. With frames, both lines of a chip
/// select are given from its first clock on.
pub fn captured(scenario: &Scenario, transaction: &Transaction) -> String {
    if !(transaction.is_spi() && scenario.spec.dump["framed"] == true) {
        return transaction.captured(scenario.address) + "\n";
    }
    let message = |letter, bytes: Vec<u8>| {
        let listed: String = bytes.iter().map(|byte| format!(" {byte:#04x}")).collect();
        format!("{letter}{}{listed}", bytes.len())
    };
    let sent = transaction.sent.iter().map(|byte| byte.unwrap_or(0));
    let end = match (transaction.fails, transaction.data().is_empty()) {
        (true, _) => "failed".to_owned(),
        (_, true) => String::new(),
        _ => message('r', transaction.answer()),
    };
    format!("{} {end}\n", message('w', sent.collect()))
}

pub fn play() -> Tally {
    let mut tally = Tally::default();
    // An interface has no wire to capture.
    for scenario in SUITE.scenarios.iter().filter(|it| !it.interface) {
        let traffic = scenario.steps.iter().flat_map(|step| &step.bus);
        let capture: String = traffic.map(|it| captured(scenario, it)).collect();
        if capture.is_empty() {
            continue;
        }
        let mut arguments = vec!["decode", &scenario.spec.path, "--format", "json"];
        arguments.extend(scenario.variant.iter().flat_map(|name| ["--variant", name]));
        let output = Folder::new().run_with_input(&arguments, capture).ok();
        let events = output
            .lines()
            .map(|line| serde_json::from_str(line).unwrap());
        let events: Vec<Json> = events.collect();

        let mut first = 1;
        for (index, step) in scenario.steps.iter().enumerate() {
            let lines = first..first + step.bus.len() as u64;
            first = lines.end;
            let own = |event: &&Json| event["line"].as_u64().is_some_and(|it| lines.contains(&it));
            let is_last_status =
                |event: &&Json| event["type"] == "status" && event["line"].as_u64() < Some(first);
            let events: Vec<&Json> = match step.call {
                Call::Status => Vec::from_iter(events.iter().rfind(is_last_status)),
                _ => events.iter().filter(own).collect(),
            };
            let result = judge(scenario, step, lines.start, &events).map_err(|fault| {
                let shown = events.iter().map(|event| format!("\n    {event}"));
                fault + &shown.collect::<String>()
            });
            if !lines.is_empty() || matches!(step.call, Call::Status) {
                tally.record(scenario, index, result);
            }
        }
    }
    tally
}

/// Judges the events of a step whose traffic starts in the line `first`.
fn judge(scenario: &Scenario, step: &Step, first: u64, events: &[&Json]) -> Result<(), String> {
    let of_type = |name| events.iter().copied().filter(move |it| it["type"] == name);
    // A direct write leaves the latch to its caller, and a failure may keep it from following.
    let owes_latch = matches!(step.call, Call::Write(_)) || step.fails.is_some();
    let found: BTreeSet<_> = of_type("warning")
        .filter_map(|it| it["kind"].as_str())
        .filter(|kind| !(owes_latch && *kind == "missing_latch"))
        .collect();
    let mut expected: BTreeSet<_> = step.finds.iter().map(String::as_str).collect();
    expected.extend(step.bus.iter().any(|it| it.fails).then_some("nack"));
    expected.extend(step.fails.as_deref().filter(|it| *it == "check"));
    if found != expected {
        return Err(format!("expected the findings {expected:?}"));
    }
    for (index, transaction) in step.bus.iter().enumerate() {
        // A step of a frame may only lead up to a later one, or follow the one with the data.
        let framed =
            scenario.spec.dump["framed"] == true && step.bus.len() > 1 && !events.is_empty();
        let sets_pointer = step
            .bus
            .get(index + 1)
            .is_some_and(|next| next.only_reads());
        if !(framed || sets_pointer || events.iter().any(|it| it["line"] == first + index as u64)) {
            return Err(format!("nothing is shown for {transaction}"));
        }
    }
    // A shadow knows the view from its reset values, which `decode` does not assume.
    if step.fails.is_some() || of_type("note").any(|it| it["kind"] == "unknown_view") {
        return Ok(());
    }

    let (writes, reads): (Vec<_>, Vec<_>) = (of_type("write").collect(), of_type("read").collect());
    // A shadow leaves out a register that does not change.
    let is_sent = |setting: &&Setting| {
        let mut registers = scenario.spec.written(&setting.item).into_iter();
        !matches!(step.call, Call::Update(_))
            || registers.all(|it| writes.iter().any(|write| write["register"] == it.name))
    };
    let given = if matches!(step.call, Call::Capture | Call::Status) {
        events
    } else {
        &reads
    };
    let written = step.call.settings().iter().filter(is_sent);
    let values = written.map(|it| (it, &writes[..]));
    for (setting, events) in values.chain(step.gives.iter().map(|it| (it, given))) {
        let is_plain = setting.value.code().is_some() || setting.bytes().is_some();
        if is_plain && !events.iter().any(|event| shows(scenario, event, setting)) {
            return Err(format!(
                "{} is not shown as {}",
                setting.item.name(),
                setting.text
            ));
        }
    }

    let (name, bytes, events) = match &step.call {
        Call::WriteBuffer(name, bytes) => (name, bytes, writes),
        Call::ReadBuffer(name, bytes) => (name, bytes, reads),
        Call::Command(name, _) if !events.iter().any(|event| event["command"] == **name) => {
            return Err(format!("the command {name} is not shown"));
        }
        _ => return Ok(()),
    };
    let parts = events.into_iter().filter(|event| event["buffer"] == **name);
    let start = parts
        .clone()
        .next()
        .map(|event| event["offset"].as_u64().unwrap_or(0));
    if start.is_some_and(|start| start != u64::from(step.offset.unwrap_or(0))) {
        return Err(format!("the offset in {name} is not shown"));
    }
    match parts
        .flat_map(|event| list(&event["bytes"]))
        .eq(&bytes.iter().map(|&it| Json::from(it)).collect::<Vec<_>>())
    {
        true => Ok(()),
        false => Err(format!("the bytes of {name} are not shown")),
    }
}

fn shows(scenario: &Scenario, event: &Json, setting: &Setting) -> bool {
    let is_code =
        |number: &Json| number.as_number().and_then(|it| it.as_i128()) == setting.value.code();
    let name = setting.item.name();
    if let Some(bytes) = setting.bytes().map(Json::from) {
        let mut owners = list(&event["fields"]).iter().chain([event]);
        let named = |it: &Json| {
            ["name", "register", "command"]
                .iter()
                .any(|key| it[key] == name)
        };
        return owners.any(|it| named(it) && it["bytes"] == bytes);
    }
    if let Item::Register(_) = setting.item {
        return event["register"] == name && is_code(&event["value"]);
    }
    // A reading has the first name of a value, and the name of the rest for a code without one.
    let mut declared = list(&scenario.spec.dump["fields"]).iter();
    let declared = declared
        .find(|it| it["name"] == name)
        .unwrap_or(&Json::Null);
    let mut values = declared["values"].as_array().into_iter().flatten();
    let aliased = values.find(|it| list(&it["aliases"]).iter().any(|it| *it == setting.text));
    let mut fields = list(&event["fields"]).iter();
    fields.any(|field| {
        field["name"] == name
            && match setting.value {
                Value::Name(_) => aliased.map_or(field["value"] == setting.text, |it| {
                    field["value"] == it["name"]
                }),
                _ => is_code(&field["code"]) && field["value"] == declared["rest"]["name"],
            }
    })
}

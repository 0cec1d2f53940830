//! Seeded calls on a shadow, against a chip that changes by itself on a bus that fails.
//!
//! After a flush that succeeds, every field that the caller set holds that value, no other setting
//! has moved, and no forbidden code was sent.

mod chip;
mod design;
mod judge;

use std::collections::BTreeMap;

use regsmith_harness::Rng;

use self::chip::Chip;
use self::design::{Design, EXTRA, Extra, Verb};
use self::judge::{Fault, Judge};
use crate::player::Player;
use crate::suite::SUITE;

const CHIPS: u64 = 8;
const RUNS_PER_CHIP: u64 = 60;
const CALLS_PER_RUN: usize = 25;

/// For each chip, a scenario file that lists all its calls, so that the players have them.
pub fn files() -> impl Iterator<Item = (String, String)> {
    (0..CHIPS).map(|seed| {
        let design = Design::new(seed);
        let calls: Vec<_> = design.calls.iter().map(|call| &call.text).collect();
        let file = serde_json::json!({"spec": design.spec(), "scenarios": {"calls": calls}});
        (format!("random{seed}"), file.to_string())
    })
}

pub fn check(mut player: Player) {
    let mut counts = BTreeMap::new();
    // For each kind of fault, how often it was seen and the shortest run that shows it.
    let mut faults: BTreeMap<&str, (usize, String)> = BTreeMap::new();
    for chip in 0..CHIPS {
        let design = Design::new(chip);
        for seed in chip * RUNS_PER_CHIP..(chip + 1) * RUNS_PER_CHIP {
            let mut log = String::new();
            let subject = (chip as usize, &design);
            if let Err((kind, at)) = run(&mut player, subject, seed, &mut log, &mut counts) {
                let place = at.map_or(String::new(), |at| format!(", at r{at}"));
                let story = format!("seed {seed}{place}\n{}{log}", design.spec());
                let (count, shortest) = faults.entry(kind).or_insert((0, story.clone()));
                *count += 1;
                if story.len() < shortest.len() {
                    *shortest = story;
                }
            }
        }
    }
    println!("{counts:?}");
    let report = |(kind, (count, story))| format!("\n{kind}, in {count} runs. One is {story}");
    let report: String = faults.into_iter().map(report).collect();
    assert!(report.is_empty(), "{report}");
    // A shadow that refused everything would keep the promise too.
    for kind in ["sent", "failed", "refused", "reset"] {
        assert!(counts.get(kind) > Some(&100), "too few calls were {kind}");
    }
}

fn run(
    player: &mut Player,
    (index, design): (usize, &Design),
    seed: u64,
    log: &mut String,
    counts: &mut BTreeMap<&str, usize>,
) -> Result<(), Fault> {
    let mut rng = Rng::with_seed(seed);
    let (just_reset, failures) = (rng.bool(), [0, 5, 15][rng.usize(..3)]);
    let mut chip = Chip::new(design, just_reset, rng.fork());
    let mut judge = Judge::new(design);
    player.open(SUITE.scenarios.len() + index);
    let mut verb = if just_reset {
        Verb::AssumeReset
    } else {
        Verb::Load
    };
    for _ in 0..CALLS_PER_RUN {
        let calls = design.calls.iter().enumerate();
        let calls: Vec<_> = calls.filter(|(_, call)| call.verb == verb).collect();
        let (step, call) = calls[rng.usize(..calls.len())];
        let mut events = Vec::new();
        let outcome = player.call((&SUITE.pools[index], step), |request| {
            let event = chip.transact(&request);
            let answer = (!event.failed).then(|| event.data[..request.wanted].to_vec());
            events.push(event);
            answer
        });
        let traffic: Vec<_> = events.iter().map(chip::Event::text).collect();
        let (text, result) = (&call.text, outcome.result.as_str());
        *log += &format!("{text} [{}] {result}\n", traffic.join(", "));
        let verdict = judge.call(call, result, &events, &chip.held);
        verdict.inspect_err(|_| *log += &format!("the chip holds {:02X?}\n", chip.held))?;

        let mut writes = events
            .iter()
            .filter(|it| !it.reads)
            .flat_map(chip::Event::parts);
        let resets = |(at, byte): (usize, u8)| {
            matches!(design.registers[at].extra, Extra::Reset(_)) && byte & EXTRA != 0
        };
        let kind = match result {
            "code" => "refused",
            "ok" if events.iter().all(|event| event.reads) => "quiet",
            "ok" if writes.any(resets) => "reset",
            "ok" => "sent",
            _ => "failed",
        };
        *counts.entry(kind).or_default() += 1;

        chip.failures = failures;
        verb = match rng.u8(..20) {
            0 => Verb::Load,
            1 => Verb::Restore,
            2 if rng.bool() => Verb::Restart,
            2 | 3 => Verb::Refresh,
            4..8 => Verb::Flush,
            8..12 => Verb::Stage,
            _ => Verb::Update,
        };
    }
    Ok(())
}

//! Plays the C of the chips with frames on an AVR under simavr, where `int` has 16 bits.
//!
//! Nothing can talk to the program there. So the calls and the chip's answers are in its flash, and
//! what it prints is judged afterwards.

use std::process::Command;

use crate::c;
use crate::common::{Run, repository};
use crate::player::{Player, playable};
use crate::scenario::{Call, Scenario, Step};
use crate::suite::{SUITE, Tally};

/// The most bytes of a buffer that `docs/c.md` promises to move with any frame.
const STACK: usize = 64;

const STREAMS: &str = "
int take(void);
void give(char letter);
static int get(FILE *file) { return take(); }
static int put(char letter, FILE *file) { give(letter); return 0; }
";

fn can(scenario: &Scenario, step: &Step) -> bool {
    let fits = match &step.call {
        Call::WriteBuffer(_, bytes) | Call::ReadBuffer(_, bytes) => bytes.len() <= STACK,
        _ => true,
    };
    c::has_frames(scenario) && fits && c::can(scenario, step)
}

/// What a player would be told, if it makes the expected transactions.
fn script(scenario: &Scenario) -> String {
    let mut script = String::new();
    for (index, step) in playable(scenario, can).iter().enumerate() {
        script += &format!("{index} ");
        for transaction in &step.bus {
            script += if transaction.fails { "1 " } else { "0 " };
            let answer = transaction.answer().into_iter();
            script.extend(
                answer
                    .filter(|_| !transaction.fails)
                    .map(|it| format!("{it} ")),
            );
        }
    }
    script + "-1 "
}

/// What these programs print, one after the other.
fn simulate(programs: &[(usize, &Scenario)]) -> String {
    let script: String = programs.iter().map(|(_, it)| script(it)).collect();
    SUITE.scratch.file("avr/script.inc", &format!("{script:?}"));
    let calls = programs.iter().map(|(it, _)| format!("program{it}(); "));
    let calls: String = calls.collect();
    let main = format!("{STREAMS}void play(void) {{ fdevopen(put, get); {calls}}}\n");
    let source = c::source("avr", "calls.c", programs, &main);
    let run = |line: &str, files: &[&std::path::Path]| {
        let mut shell = Command::new("sh");
        shell.args(["-c", line, "sh"]).args(files);
        Run::of(shell.current_dir(SUITE.path("avr"))).ok()
    };
    let board = repository("tests/tests/c/programs/avr.c");
    run(
        "avr-gcc -std=c99 -mmcu=atmega1284p -Os -I. \"$@\"",
        &[board.as_ref(), &source],
    );
    let log = run(
        "timeout 60 simavr -m atmega1284p -f 16000000 a.out 2>&1",
        &[],
    );
    // simavr shows the serial port in green. The board ends each line with `;`.
    let green = log
        .split("\x1b[32m")
        .skip(1)
        .flat_map(|it| it.lines().take(1));
    String::from_iter(green).replace('.', "").replace(';', "\n")
}

pub fn play() -> Tally {
    let programs = SUITE.scenarios.iter().enumerate();
    let programs: Vec<_> = programs
        .filter(|(_, it)| !playable(it, can).is_empty())
        .collect();
    let build = |it: &Scenario| (it.spec.module.clone(), it.max_transfer, it.interface);
    let builds = programs.chunk_by(|(_, one), (_, other)| build(one) == build(other));
    SUITE
        .scratch
        .file("avr/printed", &builds.map(simulate).collect::<String>());
    let mut replay = Command::new("sh");
    replay.args(["-c", "cat printed; exec cat > told"]);
    Player::start(replay.current_dir(SUITE.path("avr"))).play(can)
}

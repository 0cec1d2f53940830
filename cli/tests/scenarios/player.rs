//! Talks to a compiled player, which makes calls on request and asks this process to be its bus.
//!
//! | To the player | Meaning |
//! |---|---|
//! | `P` | Open the chip of program P |
//! | `N`, or `-1` | Make call N of that program; close the chip |
//! | `0 BYTES`, or `1` | The answer to a transaction; the bus fails |
//!
//! | From the player | Meaning |
//! |---|---|
//! | `i2c ADDRESS WANTED BYTES`, `spi BYTES` | A transaction |
//! | `WRITE ADDRESS WANTED BYTES`, and so `READ` and `COMMAND` | A call on an interface, which is answered in the same way |
//! | `wait MICROSECONDS` | A wait, which gets no answer |
//! | `value TEXT` | Something that the call gave; of a buffer or a byte string, each byte |
//! | `done RESULT` | The end of the call |
//!
//! Each is a line, and numbers are decimal.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use crate::scenario::{Call, Scenario, Step, Value};
use crate::suite::{SUITE, Tally};
use crate::wire::{self, METHODS, Request, Waits};

/// More than any call needs. Past it, the player is taken to be stuck.
const MOST_LINES: usize = 100_000;

pub struct Player {
    child: Child,
    output: BufReader<ChildStdout>,
    open: bool,
}

/// How a call ended.
pub struct Outcome {
    /// `ok`, or a word that `fails` takes.
    pub result: String,
    values: Vec<String>,
    waits: Waits,
}

impl Player {
    pub fn start(command: &mut Command) -> Self {
        let command = command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        Self {
            output: BufReader::new(child.stdout.take().unwrap()),
            child,
            open: false,
        }
    }

    fn tell(&mut self, line: String) {
        let input = self.child.stdin.as_mut().unwrap();
        let written = input.write_all((line + "\n").as_bytes());
        written.expect("the player has stopped");
    }

    /// Opens the chip of a program afresh.
    pub fn open(&mut self, program: usize) {
        let close = if self.open { "-1\n" } else { "" };
        self.tell(format!("{close}{program}"));
        self.open = true;
    }

    /// Makes a call. `chip` answers each transaction, with `None` for a failure.
    pub fn call(
        &mut self,
        (program, step): (&Scenario, usize),
        mut chip: impl FnMut(Request) -> Option<Vec<u8>>,
    ) -> Outcome {
        self.tell(step.to_string());
        let (mut values, mut waits, mut transactions) = (Vec::new(), Waits::default(), 0);
        for _ in 0..MOST_LINES {
            let mut line = String::new();
            self.output.read_line(&mut line).unwrap();
            let (kind, rest) = line.trim().split_once(' ').unwrap_or_default();
            let mut numbers = rest.split(' ').map(|word| word.parse::<usize>().unwrap());
            let method = METHODS.into_iter().find(|name| *name == kind);
            let method = method.map(|name| (name, numbers.next().unwrap() as u32));
            let request = match kind {
                _ if kind == "i2c" || method.is_some() => Request {
                    address: (kind == "i2c").then(|| numbers.next().unwrap() as u8),
                    method,
                    wanted: numbers.next().unwrap(),
                    sent: numbers.map(|byte| byte as u8).collect(),
                },
                "spi" => Request::write(None, numbers.map(|byte| byte as u8).collect()),
                "value" => {
                    values.push(rest.to_owned());
                    continue;
                }
                "wait" => {
                    waits.add(transactions, numbers.next().unwrap() as u64);
                    continue;
                }
                "done" => {
                    let result = rest.to_owned();
                    return Outcome {
                        result,
                        values,
                        waits,
                    };
                }
                _ => break,
            };
            transactions += 1;
            let spell = |line, byte| format!("{line} {byte}");
            let answer = chip(request).map(|bytes| bytes.into_iter().fold("0".to_owned(), spell));
            self.tell(answer.unwrap_or("1".to_owned()));
        }
        let (title, call) = (&program.title, &program.steps[step].text);
        panic!("{title}: the player crashed or is stuck in `{call}`");
    }

    /// Plays each scenario for as long as the player `can` make its calls.
    pub fn play(mut self, can: fn(&Scenario, &Step) -> bool) -> Tally {
        let mut tally = Tally::default();
        for (program, scenario) in SUITE.scenarios.iter().enumerate() {
            self.open(program);
            for step in 0..playable(scenario, can).len() {
                if !tally.record(scenario, step, self.step(scenario, step)) {
                    break;
                }
            }
        }
        tally
    }

    fn step(&mut self, scenario: &Scenario, index: usize) -> Result<(), String> {
        let step = &scenario.steps[index];
        let mut requests = Vec::new();
        let outcome = self.call((scenario, index), |request| {
            let expected = step.bus.get(requests.len());
            let answer = match expected.filter(|it| it.is(scenario.address, &request)) {
                Some(expected) => (!expected.fails).then(|| expected.answer()),
                // The call goes on, so that the message can show all that it sends.
                None => Some(vec![0; request.wanted]),
            };
            requests.push(request);
            answer
        });
        wire::compare(&step.bus, scenario.address, &requests)?;
        step.waits.compare(&outcome.waits)?;
        let expected = (step.fails.as_deref().unwrap_or("ok"), values(step));
        let seen = (outcome.result.as_str(), outcome.values);
        match expected == seen {
            true => Ok(()),
            false => Err(format!("expected {expected:?}\n     but {seen:?}")),
        }
    }
}

impl Drop for Player {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// The steps before the first that a program cannot make, in any language or in this one.
pub fn playable(scenario: &Scenario, can: fn(&Scenario, &Step) -> bool) -> &[Step] {
    let is_code = |step: &&Step| {
        let mut settings = step.call.settings().iter();
        !matches!(step.call, Call::Encode(..) | Call::Capture)
            && !settings.any(|it| matches!(it.value, Value::Text))
            && can(scenario, step)
    };
    &scenario.steps[..scenario.steps.iter().take_while(is_code).count()]
}

/// What a player must print for a step.
fn values(step: &Step) -> Vec<String> {
    match &step.call {
        Call::Procedure(_) => Vec::from_iter(step.says.clone()),
        _ if step.fails.is_some() => Vec::new(),
        Call::ReadBuffer(_, bytes) => bytes.iter().map(u8::to_string).collect(),
        _ => {
            let shown = step.gives.iter().flat_map(|it| match it.value.code() {
                Some(code) if it.is_unnamed() => vec![format!("unlisted {code}")],
                Some(code) => vec![code.to_string()],
                None => it.bytes().unwrap().iter().map(u8::to_string).collect(),
            });
            shown.collect()
        }
    }
}

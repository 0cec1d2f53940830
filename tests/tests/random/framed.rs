//! Random frames are sound, and the simulator reads the reference's bytes back.
//!
//! The drivers and the tools play the same chips in `cli/tests/scenarios`.

use std::ops::Range;

use regsmith_codegen::names::camel;
use regsmith_harness::Scratch;
use regsmith_harness::framed::{Action, Call, Event, Framed, Value, random_framed};

use crate::{model, module, passed};

#[test]
fn random_frames_pass_the_checker() {
    for seed in 0..480 {
        model(&random_framed(seed).yaml());
    }
}

/// Statements that play one call on the simulated `chip`.
fn statements(framed: &Framed, call: &Call) -> String {
    let store = |offset: &Option<u32>| {
        let at = offset.map(|offset| format!(".at({offset})"));
        format!("buffers::STORE{}", at.unwrap_or_default())
    };
    let holds = |value: &Value| -> String {
        let field = |(name, code): &(String, u64)| format!("same(chip.get({name:?}), Ok({code}));");
        value.numbers.iter().map(field).collect()
    };
    let none = String::new;
    let (before, after) = match &call.action {
        Action::Status | Action::CorruptRead(_) => return none(),
        Action::Write(value) => (none(), holds(value)),
        Action::Update(values) => (none(), values.iter().map(holds).collect()),
        Action::Read(..) => (none(), none()),
        Action::Command(name, opcode, [input, output]) => {
            let (name, input) = (camel(name), input.as_ref().map_or(0, |it| it.low_bits));
            let answer = |Value { bytes, .. }: &Value| {
                format!("chip.answer_bytes::<commands::{name}>(&{bytes:?}).unwrap();")
            };
            let event = format!("Event::Command {{ opcode: {opcode}, input: {input} }}");
            let ran = format!("same(&chip.take_events()[..], &[{event}]);");
            (output.iter().map(answer).collect(), ran)
        }
        Action::WriteBuffer(offset, bytes) => {
            let drained = format!("same(&chip.drain({})[..], &{bytes:?});", store(offset));
            (none(), drained)
        }
        Action::ReadBuffer(offset, bytes) => {
            let feed = format!("chip.feed({}, &{bytes:?}).unwrap();", store(offset));
            (feed, none())
        }
    };
    let transaction = |event: &Event| match (event, framed.i2c) {
        (Event::Wait(_), _) => none(),
        (Event::Transaction { sent, received, .. }, Some(address)) => {
            format!("i2c(chip, {address}, &{sent:?}, &{received:?});\n")
        }
        (Event::Transaction { sent, received, .. }, None) => {
            format!("spi(chip, &{sent:?}, &{received:?});\n")
        }
    };
    let traffic: String = call.traffic.iter().map(transaction).collect();
    format!("{before}\n{traffic}{after}\nsame(&chip.take_violations()[..], &[]);\n")
}

fn simulate(seeds: Range<u64>) {
    let dependencies = "embedded-hal = '1.0'\n[features]\ndefault = ['regsmith/sim']";
    let scratch = Scratch::with_dependencies(&format!("framed_{}", seeds.start), dependencies);
    let (mut program, mut main) = (include_str!("programs/framed.rs").to_owned(), String::new());
    for framed in seeds.map(random_framed) {
        let (name, status) = (&framed.name, framed.status);
        scratch.file(&format!("{name}.yaml"), &framed.yaml());
        scratch.file(&format!("src/{name}.rs"), &module(&framed.yaml()));
        program += &format!("mod {name};\nfn play_{name}() {{ use {name}::*;\n");
        for run in &framed.runs {
            let device = camel(name);
            program += &format!("let chip = &*Box::new(Chip::<{device}>::new());\n");
            program += &format!("chip.set_status({status});\n");
            program.extend(run.iter().map(|call| statements(&framed, call)));
        }
        program += "}\n";
        main += &format!("println!(\"{name}\"); play_{name}();\n");
    }
    scratch.file("src/main.rs", &format!("{program}fn main() {{\n{main}}}\n"));
    let output = passed(scratch.run());
    let folder = scratch.folder().display();
    assert!(!output.contains("expected"), "in {folder}:\n{output}");
}

#[test]
fn the_simulator_reads_the_reference_back() {
    simulate(0..16);
}

#[test]
#[ignore = "takes minutes; .ci/steps/random.sh runs it"]
fn so_it_does_for_many_more_seeds() {
    simulate(16..160);
}

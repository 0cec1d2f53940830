//! `regsmith decode`. The expected codes are worked out from the specs' bit positions.

mod addresses;
mod chips;
#[path = "../common/mod.rs"]
mod common;
mod formats;
mod frames;
mod leftovers;
mod long;
mod resets;
mod round_trip;
mod sessions;
mod streams;
mod waveform;

use common::{Folder, Run, repository};
use serde_json::Value;

const DEMO: &str = "tests/specs/demo.yaml";
const SENSOR: &str = "tests/specs/sensor.yaml";

fn decode(spec: &str, options: &[&str], capture: impl AsRef<[u8]>) -> Run {
    let spec = repository(spec);
    Folder::new().run_with_input(&[&["decode", &spec], options].concat(), capture)
}

fn records(run: &Run) -> Vec<Value> {
    let record = |line| serde_json::from_str(line).unwrap();
    run.stdout.lines().map(record).collect()
}

/// The registers and findings of a capture, such as `write picture 160` and `nack`.
fn outline(run: &Run) -> Vec<String> {
    let one = |record: &Value| match record["kind"].as_str() {
        Some(kind) => kind.to_owned(),
        None => format!(
            "{} {} {}",
            record["type"], record["register"], record["value"]
        )
        .replace('"', ""),
    };
    records(run).iter().map(one).collect()
}

/// The outline of a capture that gives no diagnostic.
#[track_caller]
fn clean_outline(spec: &str, capture: impl AsRef<[u8]>) -> Vec<String> {
    let run = decode(spec, &["--format", "json"], capture).exits(0);
    assert_eq!(run.stderr, "");
    outline(&run)
}

/// A spec that is written out for one test.
struct Spec(Folder);

impl Spec {
    fn new(text: &str) -> Self {
        let folder = Folder::new();
        folder.write("chip.yaml", text);
        Self(folder)
    }

    fn path(&self) -> String {
        self.0.path("chip.yaml").display().to_string()
    }
}

/// `encode --from`, with `capture` on standard input.
fn encode_from(spec: &str, capture: &str, settings: &str) -> Run {
    let spec = repository(spec);
    let mut arguments = vec!["encode", &spec, "--from", "-"];
    arguments.extend(settings.split_whitespace());
    Folder::new().run_with_input(&arguments, capture)
}

/// sigrok's lines for words such as `S W46 A w01 N P`.
fn sigrok(words: &str) -> String {
    let line = |word: &str| match word.split_at(1) {
        ("S", "") => "Start".to_owned(),
        ("S", _) => "Start repeat".to_owned(),
        ("P", _) => "Stop".to_owned(),
        ("A", _) => "ACK".to_owned(),
        ("N", _) => "NACK".to_owned(),
        ("W", byte) => format!("Write\ni2c-1: Address write: {byte}"),
        ("R", byte) => format!("Read\ni2c-1: Address read: {byte}"),
        // Newer versions of sigrok, for the second byte of a 10-bit address.
        (">", byte) => format!("Address write: {byte}"),
        ("<", byte) => format!("Address read: {byte}"),
        ("w", byte) => format!("Data write: {byte}"),
        ("r", byte) => format!("Data read: {byte}"),
        _ => panic!("{word}"),
    };
    let lines = words.split_whitespace().map(line);
    lines.map(|line| format!("i2c-1: {line}\n")).collect()
}

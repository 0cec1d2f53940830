//! The commands that check, generate, review and start specs, run as a user runs them.

mod check;
#[path = "../common/mod.rs"]
mod common;
mod diff;
mod dump;
mod examples;
mod explain;
mod frames;
mod generate;
mod init;
mod render;
mod schema;
mod usage;
mod warnings;

use std::fs;
use std::path::PathBuf;

const DEMO: &str = include_str!("../../../tests/specs/demo.yaml");
const SENSOR: &str = include_str!("../../../tests/specs/sensor.yaml");

/// A spec with one register.
fn tiny(device: &str) -> String {
    format!("regsmith: 1\ndevice: {device}\nregisters:\n  control: {{address: 0}}\n")
}

/// `text` with its only `from` replaced.
#[track_caller]
fn edit(text: &str, from: &str, to: &str) -> String {
    assert_eq!(text.matches(from).count(), 1, "`{from}` must stand once");
    text.replace(from, to)
}

/// Every spec in the repository that is meant to be sound.
fn sound_specs() -> Vec<PathBuf> {
    let mut pending = vec![PathBuf::from(common::repository(""))];
    let mut specs = Vec::new();
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            let entries = path.read_dir().unwrap().map(|entry| entry.unwrap().path());
            pending.extend(entries.filter(|path| {
                let name = path.file_name().unwrap().to_string_lossy();
                !name.starts_with('.') && name != "target"
            }));
        } else if path
            .extension()
            .is_some_and(|kind| kind == "yaml" || kind == "yml")
        {
            let for_users = ["specs", "examples", "tests/specs"]
                .iter()
                .any(|folder| path.starts_with(common::repository(folder)));
            let is_spec = fs::read_to_string(&path).is_ok_and(|text| text.contains("regsmith:"));
            // Elsewhere, a spec may be a test's faulty input.
            if is_spec && (for_users || regsmith_codegen::compile(&path).model.is_some()) {
                specs.push(path);
            }
        }
    }
    assert!(specs.len() >= 7, "{specs:?}");
    specs
}

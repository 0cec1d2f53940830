//! Random and awkward specs: the sound ones compile and work, and a planted fault gets its diagnostic.

mod awkward;
mod faults;
mod faulty_frames;
mod framed;
mod sound;
mod words;

use std::path::Path;

use regsmith_codegen::diagnostic::Code;
use regsmith_codegen::model::Model;
use regsmith_codegen::{compile_text, emit};

/// The warnings about how a chip behaves. A random chip may well behave so.
const HAZARDS: [Code; 5] = [
    Code::ClearedByChange,
    Code::TriggerReset,
    Code::SpentKey,
    Code::TornRead,
    Code::PageBits,
];

/// Fixed specs for the keys that tie registers and fields together, which random specs leave out.
const TIES: &str = include_str!("ties.yaml");

/// The model of a spec that must pass with no other diagnostic.
fn model(yaml: &str) -> Model {
    let compiled = compile_text(Path::new("spec.yaml"), yaml);
    let report = compiled.report;
    let mut codes = report.diagnostics.iter().map(|found| found.code);
    assert!(
        codes.all(|code| HAZARDS.contains(&code)),
        "{yaml}\n{}",
        report.render(false)
    );
    compiled.model.unwrap()
}

/// Its generated module.
fn module(yaml: &str) -> String {
    emit::rust::text(&model(yaml))
}

fn passed<T>(result: Result<T, String>) -> T {
    result.unwrap_or_else(|output| panic!("{output}"))
}

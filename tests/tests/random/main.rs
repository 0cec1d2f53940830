//! Random and awkward specs: the sound ones compile and work, and a planted fault gets its diagnostic.

mod awkward;
mod faults;
mod sound;
mod words;

use std::path::Path;

use regsmith_codegen::{compile_text, emit};

/// The generated module of a spec that must pass without a diagnostic.
fn module(yaml: &str) -> String {
    let compiled = compile_text(Path::new("spec.yaml"), yaml);
    let report = compiled.report;
    assert!(
        report.diagnostics.is_empty(),
        "{yaml}\n{}",
        report.render(false)
    );
    emit::rust::text(&compiled.model.unwrap())
}

fn passed<T>(result: Result<T, String>) -> T {
    result.unwrap_or_else(|output| panic!("{output}"))
}

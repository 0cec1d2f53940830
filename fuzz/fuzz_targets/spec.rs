//! Any bytes as a spec: they give diagnostics or outputs, and never a panic.

#![no_main]

use std::path::Path;

use regsmith_codegen::{compile_text, emit, text};

/// The one file that an input may extend, so that the fuzzer opens no other.
const BASE: &str = "extends: demo.yaml\n";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(decoded) = text::decode(bytes.to_vec()) else {
        return;
    };
    let rest = decoded.text.replace(BASE, "");
    if rest.contains("extends") {
        return;
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/specs/fuzzed.yaml");
    let compiled = compile_text(Path::new(path), &decoded.text);
    let rendered = compiled.report.render(false);
    match &compiled.model {
        Some(model) => {
            emit::rust::files(&[model]);
            emit::c::files(&[model]);
            emit::docs::files(&[model]);
        }
        None => assert!(rendered.contains("error["), "a refusal says why"),
    }
});

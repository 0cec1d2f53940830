use regsmith_codegen::diagnostic::Code;
use serde_json::Value;

use crate::common::{Folder, run};

/// The codes that `spec` raises as the file `chip.yaml`.
fn raised(spec: &str, in_windows_1252: bool) -> Vec<Value> {
    let bytes: Vec<u8> = match in_windows_1252 {
        true => spec.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        false => spec.into(),
    };
    let folder = Folder::new();
    let run = folder
        .write("chip.yaml", bytes)
        .run(&["check", "--format", "json", "chip.yaml"]);
    let faults = run.json();
    let mut codes: Vec<Value> = faults
        .as_array()
        .unwrap()
        .iter()
        .map(|f| f["code"].clone())
        .collect();
    codes.dedup();
    codes
}

#[test]
fn every_code_has_an_example_that_raises_it_alone_and_a_mend() {
    for code in Code::ALL {
        let (id, text) = (code.id(), run(&["explain", code.id()]).ok());
        assert!(
            text.starts_with(&format!("{id}: {}\n\n", code.title())),
            "{text}"
        );
        let parts: Vec<&str> = text.split("```").collect();
        let [_, faulty, _, mended, _] = parts[..] else {
            panic!("{id} needs a section in cli/src/explanations/");
        };
        let legacy = *code == Code::LegacyEncoding;
        assert_eq!(raised(faulty.strip_prefix("yaml\n").unwrap(), legacy), [id]);
        let left = raised(mended.strip_prefix("yaml\n").unwrap(), legacy);
        assert!(left.is_empty(), "{id}: {left:?}");
    }
}

#[test]
fn a_code_is_found_however_it_is_typed() {
    for (typed, id) in [("e0301", "E0301"), ("301", "E0301"), ("w1", "W0001")] {
        assert!(run(&["explain", typed]).ok().starts_with(id));
    }
    for unknown in ["E9999", "", "é"] {
        run(&["explain", unknown]).fails_with("there is no code");
    }
    assert_eq!(run(&["explain"]).ok().lines().count(), Code::ALL.len());
}

//! What worked with the first release still works. The files are in `tests/compatibility/v1/`.

mod common;

use std::fs;
use std::process::Command;

use common::{Folder, Run, repository, run};
use regsmith_harness::Scratch;
use serde_json::Value;

fn released(name: &str) -> String {
    repository(&format!("tests/compatibility/v1/{name}"))
}

fn text(name: &str) -> String {
    fs::read_to_string(released(name)).unwrap()
}

fn generated(kind: &str) -> Folder {
    let (folder, specs) = (Folder::new(), ["demo.yaml", "sensor.yaml"].map(released));
    folder
        .run(&[
            "generate", &specs[0], &specs[1], "--out", "out", "--emit", kind,
        ])
        .ok();
    folder
}

#[test]
fn the_rust_program_runs_on_new_and_on_released_generated_code() {
    let dependencies = r#"
        stv-drivers.path = "$ROOT/runtime"
        stv-registers.path = "$ROOT/generated"
        [features]
        default = ["regsmith/derive", "regsmith/sim"]"#;
    let program = Scratch::with_dependencies("compatibility", dependencies);
    program.file("src/main.rs", &text("program.rs"));
    for spec in ["demo.yaml", "families/demo.yaml"] {
        program.file(spec, &text(spec));
    }
    let today = generated("rust");
    let sources: [&dyn Fn(&str) -> String; 2] =
        [&|name| today.read(&format!("out/rust/{name}")), &|name| {
            text(&format!("generated/rust/{name}"))
        }];
    for source in sources {
        for name in ["mod.rs", "demo.rs", "sensor.rs"] {
            program.file(&format!("src/chips/{name}"), &source(name));
        }
        let output = program.run().unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(output, "done\n");
    }
}

#[test]
fn the_c_program_runs() {
    let folder = generated("c");
    let mut compiler = Command::new("cc");
    compiler.args([
        "-std=c99",
        "-Wall",
        "-Wextra",
        "-Werror",
        &released("program.c"),
        "-I",
    ]);
    Run::of(
        compiler
            .arg(folder.path("out/c"))
            .arg("-o")
            .arg(folder.path("program")),
    )
    .ok();
    assert_eq!(
        Run::of(&mut Command::new(folder.path("program"))).ok(),
        "done\n"
    );
}

#[test]
fn the_settings_file_gives_the_same_bytes() {
    let writes = run(&[
        "encode",
        &released("demo.yaml"),
        "--settings",
        &released("settings.yaml"),
    ])
    .ok();
    assert_eq!(writes, "w3@0x46 0x01 0xa0 0x40\n");
}

/// Today's dump may have more keys, but must have each of the old with its value.
#[track_caller]
fn assert_keeps(old: &Value, new: &Value, path: &str) {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            for (key, value) in old {
                let kept = new
                    .get(key)
                    .unwrap_or_else(|| panic!("{path}.{key} is gone"));
                assert_keeps(value, kept, &format!("{path}.{key}"));
            }
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            old.iter()
                .zip(new)
                .for_each(|(old, new)| assert_keeps(old, new, path));
        }
        _ => assert_eq!(old, new, "{path}"),
    }
}

#[test]
fn the_dump_keeps_its_keys() {
    for chip in ["demo", "sensor"] {
        let old = serde_json::from_str(&text(&format!("generated/{chip}.json"))).unwrap();
        let new =
            serde_json::from_str(&run(&["dump", &released(&format!("{chip}.yaml"))]).ok()).unwrap();
        assert_keeps(&old, &new, chip);
    }
}

use serde_json::json;

use crate::common::Folder;
use crate::{sound_specs, tiny};

const OVERLAP: &str = "\
regsmith: 1
device: Faulty
registers:
  audio:
    address: 0
    fields:
      mute: 5
      volume: 5:0
";

#[test]
fn a_folder_stands_for_its_yaml_and_yml_files() {
    let folder = Folder::new();
    folder
        .write("specs/a.yaml", tiny("A"))
        .write("specs/b.yml", tiny("B"))
        .write("specs/C.YAML", tiny("C"))
        .write("specs/._a.yaml", [0, 5, 22, 7])
        .write("specs/notes.txt", "not a spec")
        .write("specs/old/a.yaml", OVERLAP);
    assert_eq!(folder.run(&["check"]).ok(), "no errors in 3 specs\n");
    let twice = ["check", "specs/a.yaml", "./specs/../specs/a.yaml"];
    assert_eq!(folder.run(&twice).ok(), "no errors in 1 spec\n");
}

#[test]
fn one_run_reports_the_faults_of_every_spec_without_colour() {
    let folder = Folder::new();
    folder
        .write("specs/a.yaml", OVERLAP)
        .write("specs/b.yaml", tiny("B"))
        .write("specs/c.yaml", tiny("C") + "flt: true\n");
    let run = folder.run(&["check"]).fails_with("errors in 2 of 3 specs");
    for text in ["error[E0301]", "a.yaml:8:15", "error[E0101]", "c.yaml:5:1"] {
        assert!(run.stderr.contains(text), "{text}: {}", run.stderr);
    }
    assert!(run.stderr.contains("`regsmith explain E0101`"));
    assert!(!run.stderr.contains('\x1b'));
    assert_eq!(run.stdout, "");
}

#[test]
fn nothing_to_check_is_a_fault() {
    let folder = Folder::new();
    folder.run(&["check"]).fails_with("`regsmith init`");
    folder.run(&["check", "gone.yaml"]).fails_with("gone.yaml");
    folder.write("specs/notes.txt", "");
    folder.run(&["check"]).fails_with("no .yaml or .yml file");
}

#[test]
fn json_gives_both_places_of_a_conflict() {
    let folder = Folder::new();
    folder.write("a.yaml", OVERLAP).write("b.yaml", tiny("B"));
    let run = folder.run(&["check", "--format", "json", "a.yaml", "b.yaml"]);
    let faults = run.exits(1).json();
    assert_eq!(faults.as_array().unwrap().len(), 1);
    let fault = &faults[0];
    let keys = [
        "code",
        "severity",
        "file",
        "line",
        "column",
        "end_line",
        "end_column",
    ];
    assert_eq!(
        json!(keys.map(|key| &fault[key])),
        json!(["E0301", "error", "a.yaml", 8, 15, 8, 18])
    );
    assert_eq!(fault["related"][0]["line"], 7);
    assert_eq!(
        folder.run(&["check", "--format", "json", "b.yaml"]).ok(),
        "[]\n"
    );
}

#[test]
fn a_warning_is_shown_and_is_no_failure() {
    let folder = Folder::new();
    folder.write("specs/a.yaml", tiny("A") + "bus: {i2c: {address: 0x78}}\n");
    assert!(
        folder
            .run(&["check"])
            .exits(0)
            .stderr
            .contains("warning[W0601]")
    );
    let faults = folder.run(&["check", "--format", "json"]).exits(0).json();
    assert_eq!(faults[0]["severity"], "warning");
}

#[test]
fn the_specs_are_plain_yaml_to_another_reader() {
    for path in sound_specs() {
        let text = std::fs::read_to_string(&path).unwrap();
        let read = serde_yaml::from_str::<serde_yaml::Value>(&text);
        let spec = read.unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        assert_eq!(spec["regsmith"], 1, "{}", path.display());
    }
}

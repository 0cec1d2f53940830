//! `--deny-warnings`, and `accept` across `extends`.

use crate::common::{Folder, repository, run};
use crate::tiny;

const RESERVED: &str = "bus: {i2c: {address: 0x78}}\n";
const ACCEPTED: &str = "bus: {i2c: {address: 0x78, accept: W0601}}\n";

#[test]
fn a_denied_warning_fails_the_command_and_nothing_is_written() {
    let folder = Folder::new();
    folder
        .write("specs/a.yaml", tiny("A") + RESERVED)
        .write("specs/b.yaml", tiny("B"));
    for command in ["check", "generate"] {
        let run = folder.run(&[command, "--deny-warnings"]);
        let run = run.fails_with("warning[W0601]");
        assert_eq!(run.fails_with("--deny-warnings").stdout, "");
    }
    assert!(!folder.path("generated").exists());
    let json = folder.run(&["check", "--deny-warnings", "--format", "json"]);
    assert_eq!(json.exits(1).json()[0]["severity"], "warning");

    folder.write("specs/a.yaml", tiny("A") + ACCEPTED);
    for command in ["check", "generate"] {
        let run = folder.run(&[command, "--deny-warnings"]);
        assert_eq!(run.exits(0).stderr, "");
    }
    assert!(folder.path("generated/c/a.h").exists());
}

#[test]
fn an_accept_is_inherited_and_need_not_be_used_there() {
    let check = |base: &str, i2c: &str| {
        let folder = Folder::new();
        let chip = format!("regsmith: 1\nextends: base.yaml\nbus: {{i2c: {{{i2c}}}}}\n");
        folder
            .write("base.yaml", tiny("A") + base)
            .write("chip.yaml", chip);
        folder.run(&["check", "--deny-warnings", "chip.yaml"])
    };
    check(ACCEPTED, "address: 0x79").ok();
    check(ACCEPTED, "address: 0x48").ok();
    check(ACCEPTED, "accept: []").fails_with("warning[W0601]");
    check(RESERVED, "accept: W0601").ok();
    check(RESERVED, "address: 0x48, accept: W0601").fails_with("warning[W0101]");
}

#[test]
fn the_specs_the_examples_and_the_starter_have_no_warning() {
    for folder in ["specs", "examples", "examples/families", "examples/derive"] {
        run(&["check", "--deny-warnings", &repository(folder)]).ok();
    }
    let folder = Folder::new();
    folder.run(&["init"]).ok();
    folder.run(&["check", "--deny-warnings"]).ok();
}

//! C and Rust send the same bytes, decode the same values and give the same errors.

use std::path::Path;

use regsmith_codegen::model::Model;

use crate::script::script;
use crate::tools::{AVR, Folder, SANITIZERS, WARNINGS};
use crate::{chips, glue_c, glue_rust};

/// A folder with the C player of `model` and a script, and what Rust prints for that script.
fn prepare(player: &Path, index: usize, model: &Model, script: &[u8]) -> (Folder, String) {
    let folder = Folder::with(&[model]);
    folder.write("player.c", glue_c::program(model));
    folder.write("script", script);
    let expected = folder.run(&format!("'{}' {index} < script", player.display()));
    (folder, expected)
}

fn assert_agree(model: &Model, c: &str, rust: &str) {
    let mut before = "";
    for (step, (c, rust)) in c.lines().zip(rust.lines()).enumerate() {
        assert_eq!(
            c, rust,
            "{}, step {step}: C and Rust after\n{before}",
            model.name
        );
        before = c;
    }
    assert_eq!(c.lines().count(), rust.lines().count(), "{}", model.name);
}

fn agree_on_the_host(name: &str, models: &[Model], sessions: usize) {
    let (player, mut all) = (glue_rust::player(name, models), String::new());
    for (index, model) in models.iter().enumerate() {
        let (folder, rust) = prepare(&player, index, model, &script(model, sessions, true));
        folder.write("host.c", include_str!("programs/host.c"));
        folder.run(&format!(
            "cc -std=c99 {WARNINGS} {SANITIZERS} player.c host.c -o player"
        ));
        assert_agree(model, &folder.run("./player < script"), &rust);
        all += &rust;
    }
    // Agreeing on nothing but refusals would prove little.
    let outcomes = [
        ("s", " ok"),
        ("s", " code"),
        ("s", " variant"),
        ("s", " rule"),
        ("f [", " ok"),
        ("f [", " bus"),
        ("f [", " dropped"),
        ("w [", " ok"),
        ("w", " code"),
        ("m [", " ok"),
        ("r [", " unlisted"),
        ("l [", " ok"),
        ("v [", " ok"),
        ("A [", " ok"),
        ("F [", " ok"),
        ("c [", " ok"),
        ("< [", " ok"),
        ("> [", " ok"),
        ("q 1", " ok"),
    ];
    for (start, outcome) in outcomes {
        let seen = |line: &str| line.starts_with(start) && line.contains(outcome);
        assert!(all.lines().any(seen), "no step `{start}` gave `{outcome}`");
    }
}

fn usual_chips() -> Vec<Model> {
    chips::committed()
        .into_iter()
        .chain(chips::tied())
        .chain(chips::random(0..6))
        .filter(chips::is_scripted)
        .collect()
}

#[test]
fn on_the_committed_chips_and_some_random_ones() {
    agree_on_the_host("c-usual", &usual_chips(), 60);
}

#[test]
#[ignore = "takes minutes"]
fn on_many_random_chips() {
    agree_on_the_host("c-many", &chips::random(6..54), 150);
}

#[test]
#[ignore = "needs gcc-avr, avr-libc and simavr"]
fn where_int_has_16_bits() {
    let models = usual_chips();
    let player = glue_rust::player("c-avr", &models);
    for (index, model) in models.iter().enumerate() {
        // An object on AVR has at most 32 KiB.
        let mut scripts = (1..12).rev().map(|sessions| script(model, sessions, false));
        let script = scripts.find(|script| script.len() < 0x8000).unwrap();
        let (folder, rust) = prepare(&player, index, model, &script);
        folder.write("script.inc", format!("{script:?}").trim_matches(['[', ']']));
        folder.write("avr.c", include_str!("programs/avr.c"));
        folder.run(&format!("{AVR} -Os avr.c player.c -o player.elf"));
        assert_agree(model, &folder.simulate("player.elf"), &rust);
    }
}

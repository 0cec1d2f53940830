//! Builds a site and runs `tests/browser` on it.

use std::fs;
use std::path::Path;
use std::process::Command;

use regsmith_harness::{Rng, root, specs_in};
use serde_json::Value;

use crate::cases::Cases;
use crate::oracle::{Oracle, is_gettable, is_recordable};
use crate::{FRAMED, HOSTILE, QUIRKY, docs, framed_chips, model, model_of, random_models};

const TIED: &str = "tests/tests/site/tied.yaml";

/// Long values that are no whole bytes. They keep their byte order, since one frame has all of `data`.
const RAGGED: &str = "
regsmith: 1
device: Ragged
bus:
  spi: {write_frame: address.3:0 data.67:0, read_frame: {send: 0b1 address.6:0, receive: pad(8) data}}
registers:
  low_first: {address: 0, access: wo, width: 68, byte_order: little, reset: 0}
  high_first: {address: 1, access: wo, width: 68, byte_order: big, reset: 0}
";

pub fn run(command: &mut Command) -> String {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("{command:?}: {error}"));
    print!("{}", String::from_utf8_lossy(&output.stdout));
    let errors = String::from_utf8_lossy(&output.stderr).into_owned();
    assert!(output.status.success(), "{command:?}: {errors}");
    errors
}

#[test]
#[ignore = "needs mdBook, Node and Chromium; .ci/steps/site.sh installs them"]
fn the_site_works_in_a_browser() {
    let mut models: Vec<_> = specs_in("specs").into_iter().map(model).collect();
    for chip in &models {
        let covered = |field| chip.is_settable(field) || is_gettable(chip, field);
        let mut fields = chip.fields.iter();
        assert!(fields.all(|field| covered(field) || chip[field.decl].fixed.is_some()));
    }
    models.extend(["tests/specs/demo.yaml", "tests/specs/sensor.yaml"].map(model));
    models.extend(["tests/specs/long.yaml", QUIRKY, TIED, FRAMED].map(model));
    models.extend(
        framed_chips()
            .chain(random_models(0..24))
            .filter(is_recordable),
    );

    let mut oracle = Oracle::new(&models);
    let cases = models.iter().zip(0..).map(|(model, seed)| {
        let (oracle, rng) = (&mut oracle, Rng::with_seed(seed));
        Cases { model, oracle, rng }.all()
    });
    let cases: Value = cases.collect();

    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("site");
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    for (name, text) in docs(models.iter().chain([&model(HOSTILE), &model_of(RAGGED)])) {
        fs::write(folder.join(name), text).unwrap();
    }
    let log = run(Command::new("mdbook").arg("build").arg(&folder));
    assert!(!log.contains("WARN") && !log.contains("ERROR"), "{log}");
    fs::write(folder.join("cases.json"), cases.to_string()).unwrap();

    run(Command::new("node")
        .args(["--test", "--test-concurrency=1"])
        .args([
            "site.test.js",
            "calculator.test.js",
            "agreement.test.js",
            "paste.test.js",
            "frames.test.js",
            "ties.test.js",
        ])
        .current_dir(root().join("tests/browser"))
        .env("SITE", &folder));
}

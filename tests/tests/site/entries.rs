//! Builds a site of scales, and runs `tests/browser/entries.test.js` on it.

use std::fs;
use std::process::Command;

use regsmith_harness::{halves, root};
use serde_json::{Value, json};

use crate::browser::run;
use crate::{docs, model_of};

const UNITS: &str = "
regsmith: 1
device: Units
flat: true
registers:
  a: {address: 0, reset: 0, fields: {capacity: {bits: 7:0, scale: {unit: mAh, step: 50}}}}
  b: {address: 1, reset: 0, fields: {timeout: {bits: 7:0, scale: {unit: min, step: 1}}}}
  c: {address: 2, reset: 0, fields: {level: {bits: 7:0, scale: {unit: V, step: 0.01}}}}
  d: {address: 3, reset: 0, fields: {trim: {bits: 7:0, signed: true}}}
  e: {address: 4, reset: 0, fields: {shift: {bits: 4:0, signed: true, scale: {unit: µs, step: 0.15}}}}
  f: {address: 5, reset: 0, fields: {gain: {bits: 7:0, scale: {step: 0.1, offset: -0.3}}}}
";

#[test]
#[ignore = "needs mdBook, Node and Chromium; .ci/steps/site.sh installs them"]
fn the_calculator_takes_and_rounds_quantities() {
    let (mut models, mut cases) = (vec![model_of(UNITS)], Vec::new());
    for (index, scale) in halves(10_000).into_iter().enumerate() {
        let page = format!("halves{index}");
        models.push(model_of(&scale.spec(&page, 1)));
        let pair = |(volts, code): &(String, i128)| json!([volts, code.to_string()]);
        cases.push(json!({"page": page, "cases": Value::from_iter(scale.cases.iter().map(pair))}));
    }
    let folder = tempfile::tempdir().unwrap();
    let halves = ("halves.json".to_owned(), Value::from(cases).to_string());
    for (name, text) in docs(&models).into_iter().chain([halves]) {
        fs::write(folder.path().join(name), text).unwrap();
    }
    run(Command::new("mdbook").arg("build").arg(folder.path()));
    run(Command::new("node")
        .args(["--test", "entries.test.js"])
        .current_dir(root().join("tests/browser"))
        .env("SITE", folder.path()));
}

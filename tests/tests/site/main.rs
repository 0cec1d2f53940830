//! The docs: the Markdown by itself, and the built site in a browser.

mod browser;
mod cases;
mod entries;
mod oracle;
mod pages;
mod structure;

use std::collections::BTreeMap;
use std::fs;
use std::ops::Range;
use std::path::Path;

use regsmith_codegen::model::Model;
use regsmith_codegen::{Compiled, compile, compile_text, emit};
use regsmith_harness::{random_spec, root, specs_in};

/// A spec whose every name and description tries to become markup.
const HOSTILE: &str = "tests/tests/site/hostile.yaml";

/// A spec with frames that make bursts, pack bits and have 32-bit addresses.
const FRAMED: &str = "tests/tests/site/framed.yaml";

/// A spec with latches, keys, views, encodings and procedures.
const QUIRKY: &str = "tests/specs/quirky.yaml";

fn sound(compiled: Compiled) -> Model {
    let report = compiled.report.render(false);
    compiled.model.unwrap_or_else(|| panic!("{report}"))
}

/// The model of a spec, by its path from the repository's root.
fn model(path: impl AsRef<Path>) -> Model {
    sound(compile(&root().join(path)))
}

fn model_of(text: &str) -> Model {
    sound(compile_text(Path::new("spec.yaml"), text))
}

/// The chip of a file of `tests/scenarios`, unless that only names a spec.
fn scenario_chip(name: &str) -> Option<Model> {
    let text = fs::read_to_string(root().join(format!("tests/scenarios/{name}.yaml")));
    let file: serde_yaml::Value = serde_yaml::from_str(&text.unwrap()).unwrap();
    let spec = file["spec"].as_str().filter(|spec| spec.contains('\n'))?;
    Some(model_of(&format!("regsmith: 1\ndevice: {name}\n{spec}")))
}

/// The chips of the scenarios that have frames.
fn framed_chips() -> impl Iterator<Item = Model> {
    let files = specs_in("tests/scenarios").into_iter();
    let chips = files.filter_map(|path| scenario_chip(path.file_stem()?.to_str()?));
    chips.filter(|chip| chip.is_framed())
}

fn random_models(seeds: Range<u64>) -> impl Iterator<Item = Model> {
    seeds.map(|seed| model_of(&random_spec(seed).yaml))
}

/// The text of each file of the docs, by its name.
fn docs<'a>(models: impl IntoIterator<Item = &'a Model>) -> BTreeMap<String, String> {
    let files = emit::docs::files(&models.into_iter().collect::<Vec<_>>());
    let named = |file: emit::File| (file.path.display().to_string(), file.text);
    files.into_iter().map(named).collect()
}

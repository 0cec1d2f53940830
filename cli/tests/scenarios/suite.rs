//! All scenarios, with what `regsmith generate` makes of their specs.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use regsmith_harness::framed::random_framed;
use regsmith_harness::{Scratch, specs_in};
use serde_yaml::Value as Yaml;

use crate::scenario::Scenario;
use crate::spec::Spec;
use crate::{common, property};

/// How many chips with random frames are played.
const FRAMED: u64 = 16;

pub static SUITE: LazyLock<Suite> = LazyLock::new(Suite::new);

pub struct Suite {
    /// The Rust player's crate, which is also the folder for everything else.
    pub scratch: Scratch,
    /// Those of `tests/scenarios`, and those of random frames.
    pub scenarios: Vec<Scenario>,
    /// For each chip of the property test, the calls that it picks from.
    pub pools: Vec<Scenario>,
}

impl Suite {
    fn new() -> Self {
        let dependencies = "embedded-hal = '1.0'\nembedded-hal-async = '1.0'";
        let scratch = Scratch::with_dependencies("scenarios", dependencies);
        let file = |path: PathBuf| {
            let stem = path.file_stem().unwrap().to_string_lossy();
            read(&scratch, &stem, &fs::read_to_string(&path).unwrap())
        };
        let scenarios = specs_in("tests/scenarios").into_iter().flat_map(file);
        let framed = (0..FRAMED).map(random_framed);
        let framed = framed.flat_map(|it| read(&scratch, &it.name, &it.scenarios()));
        let pools = property::files().flat_map(|(stem, text)| read(&scratch, &stem, &text));
        let suite = Self {
            scenarios: scenarios.chain(framed).collect(),
            pools: pools.collect(),
            scratch,
        };
        let mut paths: Vec<&str> = suite.programs().map(|it| &*it.spec.path).collect();
        paths.sort_unstable();
        paths.dedup();
        let out = suite.path("generated").display().to_string();
        common::run(&[&["generate", "--out", &out], &paths[..]].concat()).ok();
        suite
    }

    pub fn path(&self, path: impl AsRef<Path>) -> PathBuf {
        self.scratch.folder().join(path)
    }

    /// What the players are built from, in the order of the numbers by which they are asked.
    pub fn programs(&self) -> impl Iterator<Item = &Scenario> {
        self.scenarios.iter().chain(&self.pools)
    }
}

/// The scenarios of one file.
fn read(scratch: &Scratch, stem: &str, text: &str) -> Vec<Scenario> {
    let file: Yaml = serde_yaml::from_str(text).unwrap_or_else(|error| panic!("{stem}: {error}"));
    let (Some(spec), Some(scenarios)) = (file["spec"].as_str(), file["scenarios"].as_mapping())
    else {
        panic!("{stem} needs `spec` and `scenarios`");
    };
    let path = if spec.contains('\n') {
        let path = format!("specs/{stem}.yaml");
        scratch.file(&path, &format!("regsmith: 1\ndevice: {stem}\n{spec}"));
        scratch.folder().join(path).display().to_string()
    } else {
        common::repository(spec)
    };
    let spec = Arc::new(Spec::open(path));
    let scenario = |(name, steps): (&Yaml, _)| {
        let title = format!("{stem}: {}", name.as_str().unwrap_or_default());
        let scenario = Scenario::parse(title.clone(), &spec, steps);
        scenario.unwrap_or_else(|fault| panic!("{title}: {fault}"))
    };
    scenarios.iter().map(scenario).collect()
}

/// What a runner made of the suite.
#[derive(Default)]
pub struct Tally {
    played: Vec<String>,
    faults: Vec<String>,
}

impl Tally {
    /// Records how one step went, and gives whether it went well.
    pub fn record(&mut self, scenario: &Scenario, step: usize, result: Result<(), String>) -> bool {
        let (title, step) = (&scenario.title, (step, &scenario.steps[step]));
        let (number, step) = (step.0 + 1, step.1);
        let expects = !step.bus.is_empty() || step.fails.is_some();
        if expects && self.played.last() != Some(title) {
            self.played.push(title.clone());
        }
        let place = |fault| format!("{title}\n  call {number}, {}\n{fault}\n", step.text);
        self.faults.extend(result.as_ref().err().map(place));
        result.is_ok()
    }

    /// Asserts that nothing went wrong, and that `fewest` scenarios were played.
    pub fn close(self, fewest: usize) {
        let (played, faults) = (self.played.len(), self.faults.join("\n"));
        println!("played {played} of {} scenarios", SUITE.scenarios.len());
        assert!(faults.is_empty(), "\n{faults}");
        assert!(played >= fewest, "only {played} scenarios were played");
    }
}

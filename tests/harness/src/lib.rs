//! What the tests that cross crates share: random specs, scratch crates and the repository's specs.
//!
//! This is test code, so it panics where the machine or the checkout is at fault.

mod halves;
mod probes;
mod random;
pub mod record;
mod scratch;
mod yaml;

use std::fs;
use std::path::{Path, PathBuf};

pub use fastrand::Rng;
pub use halves::{Halves, halves};
pub use probes::try_accessors;
pub use random::{Spec, framed, random_spec};
pub use scratch::Scratch;
pub use yaml::Yaml;

/// The root of the repository.
pub fn root() -> &'static Path {
    let harness = Path::new(env!("CARGO_MANIFEST_DIR"));
    harness.ancestors().nth(2).expect("this is tests/harness")
}

/// The specs directly in one folder of the repository, such as `specs`, sorted.
pub fn specs_in(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(root().join(folder)).into_iter().flatten();
    let mut paths: Vec<PathBuf> = entries
        .map(|entry| entry.expect("the folder can be listed").path())
        .filter(|path| path.extension().is_some_and(|ending| ending == "yaml"))
        .collect();
    paths.sort();
    paths
}

/// Every spec of the repository: the five chips, the examples and the invented chips.
pub fn all_specs() -> Vec<PathBuf> {
    ["specs", "examples", "tests/specs"].map(specs_in).concat()
}

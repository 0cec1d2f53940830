//! Generates a module for each spec in `specs/` and in the project's `examples/`.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use regsmith_codegen::Build;

fn main() -> Result<(), Box<dyn Error>> {
    let mut specs: Vec<PathBuf> = Vec::new();
    for folder in ["specs", "../examples"].map(Path::new) {
        if folder.is_dir() {
            println!("cargo::rerun-if-changed={}", folder.display());
            for entry in fs::read_dir(folder)? {
                specs.push(entry?.path());
            }
        }
    }
    specs.retain(|path| path.extension().is_some_and(|end| end == "yaml"));
    specs.sort();
    let build = specs.into_iter().fold(Build::new(), Build::spec);
    Ok(build.write("specs.rs")?)
}

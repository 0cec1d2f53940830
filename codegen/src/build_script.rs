//! The interface for build scripts.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{env, fmt, fs};

use crate::model::Model;
use crate::{compile, emit, manifest, names};

/// Generates Rust from a build script, and tells cargo to run the script again when a spec, or a
/// file that it extends, changes.
///
/// ```no_run
/// // build.rs
/// fn main() -> Result<(), regsmith_codegen::Error> {
///     regsmith_codegen::Build::new().spec("specs/demo.yaml").write("chips.rs")
/// }
/// ```
///
/// `include!(concat!(env!("OUT_DIR"), "/chips.rs"));` then gives the crate a public module for each
/// spec, named after its device.
#[derive(Clone, Debug, Default)]
#[must_use = "nothing is generated until `write` is called"]
pub struct Build {
    specs: Vec<PathBuf>,
    crate_path: Option<String>,
}

/// Why a [`Build`] failed. Both `Display` and `Debug` give every diagnostic, so a build script's
/// `main` can return it.
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

impl Build {
    /// A build with no spec yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a spec file. A relative path starts at the crate's manifest.
    pub fn spec(mut self, path: impl Into<PathBuf>) -> Self {
        self.specs.push(path.into());
        self
    }

    /// Says where generated code finds the `regsmith` crate, such as `::hal::regsmith`, for a crate
    /// that has it through another. A dependency that is only renamed is found without this.
    pub fn crate_path(mut self, path: impl Into<String>) -> Self {
        self.crate_path = Some(path.into());
        self
    }

    /// Checks the specs and writes their modules to `file` in `OUT_DIR`. A spec's warnings become
    /// cargo's.
    ///
    /// # Errors
    ///
    /// If a spec is faulty, if two have one device name, or if the file cannot be written.
    pub fn write(&self, file: impl AsRef<Path>) -> Result<(), Error> {
        let out = env::var_os("OUT_DIR")
            .ok_or_else(|| Error("OUT_DIR is not set: call this from a build script".into()))?;
        let runtime = match &self.crate_path {
            Some(path) => manifest::crate_path(path).map_err(Error)?,
            None => {
                println!("cargo::rerun-if-changed=Cargo.toml");
                manifest::runtime()
            }
        };
        let mut code = format!("// {}\n", emit::MARK);
        for model in self.models()? {
            let name = names::module(&model.name.text);
            code += &format!(
                "\npub mod {name} {{\n{}}}\n",
                emit::rust::text_over(&model, &runtime)
            );
        }
        let path = Path::new(&out).join(file);
        path.parent()
            .map_or(Ok(()), fs::create_dir_all)
            .and_then(|()| fs::write(&path, code))
            .map_err(|error| Error(format!("cannot write {}: {error}", path.display())))
    }

    fn models(&self) -> Result<Vec<Model>, Error> {
        if self.specs.is_empty() {
            return Err(Error("there is no spec: add one with `spec`".into()));
        }
        let (mut models, mut faults) = (Vec::new(), String::new());
        let mut owners: HashMap<String, &Path> = HashMap::new();
        for path in &self.specs {
            // Cargo runs a build script in the folder of its manifest.
            let compiled = compile(path);
            for source in &compiled.report.sources {
                println!("cargo::rerun-if-changed={}", source.path.display());
            }
            let report = compiled.report.render(false);
            let Some(model) = compiled.model else {
                faults += &report;
                continue;
            };
            for line in report.trim_end().lines() {
                println!("cargo::warning={line}");
            }
            let module = names::module(&model.name.text);
            if let Some(first) = owners.insert(module.clone(), path) {
                let (first, second) = (first.display(), path.display());
                faults += &format!(
                    "error: {first} and {second} both give the module `{module}`; \
                     give each its own `device`\n\n"
                );
            }
            models.push(model);
        }
        match faults.trim_end() {
            "" => Ok(models),
            faults => Err(Error(format!("the specs have errors\n\n{faults}"))),
        }
    }
}

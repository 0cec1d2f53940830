//! Crates that a test writes, builds and runs.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::root;

/// A crate under `target/scratch` that depends on `regsmith` and denies warnings and missing docs.
///
/// All share one target folder, and an unchanged file is not written again, so a second run is
/// quick. Each method that runs cargo gives its stdout, or else everything that it printed.
pub struct Scratch {
    name: String,
    folder: PathBuf,
}

/// Where scratch crates and their target folder are.
fn home() -> PathBuf {
    let target = env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into());
    root().join(target).join("scratch")
}

impl Scratch {
    /// A crate called `name`, which no other test may use. Give it a `src/main.rs` or `src/lib.rs`.
    pub fn new(name: &str) -> Self {
        Self::with_dependencies(name, "")
    }

    /// The same, with further lines for `[dependencies]`. Cargo runs offline, so each must be a
    /// crate that the workspace has built; `$ROOT` stands for the repository's root.
    pub fn with_dependencies(name: &str, dependencies: &str) -> Self {
        let scratch = Self {
            name: name.to_owned(),
            folder: home().join(name),
        };
        let manifest = format!(
            "[package]\nname = '{name}'\nedition = '2024'\n\n\
             [dependencies]\nregsmith = {{ path = '$ROOT/support' }}\n{dependencies}\n\n\
             [lints.rust]\nwarnings = 'deny'\nmissing_docs = 'deny'\n\n\
             [profile.dev]\ndebug = false\nincremental = false\n\n\
             [workspace]\n"
        );
        scratch.file(
            "Cargo.toml",
            &manifest.replace("$ROOT", &root().to_string_lossy()),
        );
        // The workspace's versions are the ones that have been downloaded.
        fs::copy(root().join("Cargo.lock"), scratch.folder.join("Cargo.lock"))
            .expect("the lock file can be copied");
        scratch
    }

    /// The crate's folder.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Writes a file, at a path within the crate.
    pub fn file(&self, path: &str, text: &str) -> &Self {
        let path = self.folder.join(path);
        if fs::read_to_string(&path).ok().as_deref() != Some(text) {
            let folder = path.parent().expect("a file lies in a folder");
            fs::create_dir_all(folder).expect("the folder can be made");
            fs::write(&path, text).expect("the file can be written");
        }
        self
    }

    /// Builds the program and gives its path, for a test that feeds it input or runs it often.
    pub fn build(&self) -> Result<PathBuf, String> {
        self.cargo(&["build"])?;
        let file = format!("{}{}", self.name, env::consts::EXE_SUFFIX);
        Ok(home().join("target/debug").join(file))
    }

    /// Builds and runs the program.
    pub fn run(&self) -> Result<String, String> {
        self.output(&mut Command::new(self.build()?))
    }

    /// Checks the crate with clippy, which must be installed.
    pub fn clippy(&self) -> Result<String, String> {
        self.cargo(&["clippy"])
    }

    /// Runs any cargo command, such as `check` or `doc --no-deps`.
    pub fn cargo(&self, arguments: &[&str]) -> Result<String, String> {
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        cargo
            .args(arguments)
            .env("CARGO_NET_OFFLINE", "true")
            .env("CARGO_TERM_COLOR", "never")
            .env("CARGO_TARGET_DIR", home().join("target"));
        self.output(&mut cargo)
    }

    fn output(&self, command: &mut Command) -> Result<String, String> {
        let output = command.current_dir(&self.folder).output();
        let output = output.map_err(|error| format!("{command:?} did not start: {error}"))?;
        let [out, err] =
            [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
        if output.status.success() {
            Ok(out.into_owned())
        } else {
            Err(format!("{command:?}: {}\n{out}{err}", output.status))
        }
    }
}

//! Running compilers and programs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use regsmith_codegen::model::Model;
use regsmith_codegen::{Compiled, compile, compile_text, emit};
use regsmith_harness::root;
use tempfile::TempDir;

pub const WARNINGS: &str = "-Wall -Wextra -Wconversion -Wshadow -pedantic -Werror";
pub const SANITIZERS: &str = "-fsanitize=address,undefined -fno-sanitize-recover=all";
pub const CORTEX_M0: &str = "arm-none-eabi-gcc -std=c99 -mcpu=cortex-m0 -mthumb";
pub const AVR: &str = "avr-gcc -std=c99 -mmcu=atmega1284p";

fn sound(compiled: Compiled) -> Model {
    let errors = compiled.report.render(false);
    compiled.model.unwrap_or_else(|| panic!("{errors}"))
}

/// The spec at a path within the repository.
pub fn spec(path: impl AsRef<Path>) -> Model {
    sound(compile(&root().join(path)))
}

pub fn spec_from(text: &str) -> Model {
    sound(compile_text(Path::new("spec.yaml"), text))
}

/// A temporary folder with some headers in it.
pub struct Folder(TempDir);

impl Folder {
    pub fn with(models: &[&Model]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        for file in emit::c::files(models) {
            folder.write(file.path, file.text);
        }
        folder
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    /// Runs a shell command there, which must succeed, and gives its stdout.
    pub fn run(&self, line: &str) -> String {
        let mut shell = Command::new("sh");
        // Nothing allocates, and the leak check cannot run under a debugger or in some containers.
        shell
            .args(["-c", line])
            .env("ASAN_OPTIONS", "detect_leaks=0");
        let output = shell.current_dir(self.0.path()).output().unwrap();
        let [out, err] = [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
        let tail = &out[out.len().saturating_sub(2000)..];
        assert!(output.status.success(), "{line}\n{tail}{err:.6000}");
        out.into_owned()
    }

    /// Runs an AVR program, and gives what it wrote to its serial port, where `;` ends a line.
    pub fn simulate(&self, program: &str) -> String {
        let log = self.run(&format!(
            "timeout 300 simavr -m atmega1284p -f 16000000 {program} 2>&1"
        ));
        // simavr shows the port's bytes in green, in lines of its own making.
        let parts = log.split("\x1b[32m").skip(1);
        let text: String = parts.filter_map(|part| part.lines().next()).collect();
        text.replace('.', "").replace(';', "\n")
    }
}

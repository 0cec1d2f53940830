//! Users' templates. Nothing is escaped unasked, since most of them write code.

mod filters;
mod jinja;
mod tera;

use std::path::{Path, PathBuf};

use regsmith_codegen::text;
use serde_json::Value;

use crate::file_error;

/// A template file.
#[derive(Clone)]
pub struct Template {
    path: PathBuf,
    engine: fn(&Path, String, &Value) -> crate::Result<String>,
}

impl Template {
    /// Chooses the engine by the file's extension.
    pub fn new(path: PathBuf) -> Result<Self, &'static str> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let engine = match extension.to_str() {
            Some("j2" | "jinja" | "jinja2") => jinja::render,
            Some("tera") => tera::render,
            _ => return Err("the name must end in .j2 for minijinja or in .tera for Tera"),
        };
        Ok(Self { path, engine })
    }

    /// Runs it with the keys of `data` as its variables.
    pub fn render(&self, data: &Value) -> crate::Result<String> {
        (self.engine)(&self.path, read(&self.path)?, data)
    }
}

fn read(path: &Path) -> crate::Result<String> {
    let decoded = text::read(path).map_err(|error| file_error("read", path, error))?;
    Ok(decoded.text)
}

/// The name by which an engine knows the template at `path`. Those that it includes are named by
/// their paths from its folder.
fn name_of(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default();
    name.to_string_lossy().into_owned()
}

/// A fault at a line of the template `name`, which lies beside `main`.
fn fault(main: &Path, name: &str, line: usize, message: &str) -> String {
    let path = main.with_file_name(name);
    let source = read(&path).unwrap_or_default();
    let text = source.lines().nth(line.saturating_sub(1));
    format!(
        "{message}\n --> {}:{line}\n{line:>4} | {}",
        path.display(),
        text.unwrap_or_default()
    )
}

//! YAML as a tree that remembers where each part was written. Scalars stay text: the key decides
//! what one means.

mod build;
mod parse;
mod print;

use std::path::Path;
use std::rc::Rc;

pub use build::Builder;
pub use parse::parse;
pub use print::print;

use crate::diagnostic::{Code, Report};
use crate::source::{Source, Span};
use crate::text;

/// A value and its place.
#[derive(Clone, Debug)]
pub struct Node {
    /// Where it was written.
    pub span: Span,
    /// What it is.
    pub value: Value,
}

/// The forms of a value.
#[derive(Clone, Debug)]
pub enum Value {
    /// Nothing was written.
    Empty,
    /// Text.
    Scalar(Rc<str>),
    /// A list.
    List(Rc<Vec<Node>>),
    /// A mapping, in order, with no key twice.
    Map(Rc<Vec<Entry>>),
}

/// A key and its value.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The key.
    pub key: Rc<str>,
    /// Where the key was written.
    pub span: Span,
    /// The value.
    pub node: Node,
}

impl Node {
    /// The text, if this is a scalar.
    pub fn scalar(&self) -> Option<&str> {
        match &self.value {
            Value::Scalar(text) => Some(text),
            _ => None,
        }
    }

    /// The items of a list; anything else counts as a list of one.
    pub fn items(&self) -> &[Node] {
        match &self.value {
            Value::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// The entries, if this is a mapping.
    pub fn entries(&self) -> Option<&[Entry]> {
        match &self.value {
            Value::Map(entries) => Some(entries),
            _ => None,
        }
    }

    /// The value of `key`, if this is a mapping that has it.
    pub fn get(&self, key: &str) -> Option<&Node> {
        let entry = self.entries()?.iter().find(|entry| &*entry.key == key)?;
        Some(&entry.node)
    }
}

/// Reads the file at `path` into `report` and parses it. If it cannot be read, the fault is shown
/// at `named_at`, or else against the file itself.
pub fn load(path: &Path, named_at: Option<Span>, report: &mut Report) -> Option<Node> {
    let file = report.sources.len() as u32;
    let (text, legacy_at, error) = match text::read(path) {
        Ok(decoded) => (decoded.text, decoded.legacy_at, None),
        Err(error) => (String::new(), None, Some(error)),
    };
    if let Some(error) = error {
        let code = match error.kind() {
            std::io::ErrorKind::FileTooLarge => Code::Limit,
            _ => Code::Unreadable,
        };
        let span = named_at.unwrap_or(Span::new(file, 0..0));
        report.add(
            code,
            span,
            format!("cannot read {}: {error}", path.display()),
        );
        let path = path.to_owned();
        report.sources.push(Source { path, text });
        return None;
    }
    if let Some(at) = legacy_at {
        let message = "the file is not UTF-8, so it was read as Windows-1252";
        report
            .add(Code::LegacyEncoding, Span::new(file, at..at), message)
            .here("check that this character is right")
            .help("save the file as UTF-8");
    }
    parse(path, text, report)
}

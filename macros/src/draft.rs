//! A spec that is put together from attributes, so that the one checker judges them too.

use std::fmt::Write;
use std::ops::Range;
use std::path::Path;

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use regsmith_codegen::diagnostic::{Code, Diagnostic};
use regsmith_codegen::model::Model;
use regsmith_codegen::source::Span;
use regsmith_codegen::{Compiled, compile_text};
use syn::{Error, Result};

use crate::input::combined;
use crate::options::{Options, Value};

/// The parts of the checker's advice that only a spec can follow, with what is left of them.
const ONLY_IN_A_SPEC: [(&str, &str); 4] = [
    ("; `read_bits` says where a field is read back", ""),
    (", here or once for the device", ""),
    (", or split the field: `[high.1:0, low.7:0]`", ""),
    (
        "`register.5:0`, with no space after the colon",
        "`[7:6, 1:0]`",
    ),
];

/// A spec's text, in flow style with every scalar quoted, and the tokens behind its parts.
pub struct Draft {
    text: String,
    /// Inner parts come before those around them.
    origins: Vec<Origin>,
    /// Whether the user's names are replaced with numbered ones.
    anonymous: bool,
}

struct Origin {
    range: Range<usize>,
    tokens: TokenStream,
    /// Whether it is a whole named thing, such as a field.
    named: bool,
}

impl Draft {
    /// Checks the spec that `write` gives for `item`.
    pub fn check(item: &Ident, write: impl Fn(&mut Self) -> Result<()>) -> Result<Model> {
        // The user's names make the best messages. But they never become identifiers, so a fault
        // that is only in them is none, and the model then comes from a spec without them.
        let about_names =
            |found: &&Diagnostic| matches!(found.code, Code::BadName | Code::NameCollision);
        for anonymous in [false, true] {
            let mut draft = Self {
                text: "{regsmith: 1, device: Derived,\n".into(),
                origins: Vec::new(),
                anonymous,
            };
            write(&mut draft)?;
            draft.text.push('}');
            let Compiled { model, report } = compile_text(Path::new("derive"), &draft.text);
            let (warnings, errors): (Vec<_>, Vec<_>) = report
                .diagnostics
                .iter()
                .filter(|found| anonymous || !about_names(found))
                .partition(|found| found.code.is_warning());
            if let Some(model) = model {
                for warning in warnings {
                    eprintln!("warning: `{item}`: {}", draft.message(warning));
                }
                return Ok(model);
            }
            if let Some(error) = combined(errors.iter().map(|found| draft.error(found, item))) {
                return Err(error);
            }
        }
        Err(Error::new_spanned(item, "this has too many faults to list"))
    }

    /// Adds `key: value`, both of them the macro's own words.
    pub fn constant(&mut self, key: &str, value: &str) {
        _ = writeln!(self.text, "{key}: {value},");
    }

    /// Adds a mapping under one of the format's keys.
    pub fn section(
        &mut self,
        key: &str,
        origin: impl ToTokens,
        content: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let start = self.text.len();
        self.quoted(key);
        self.text += ": {\n";
        content(self)?;
        self.text += "},\n";
        self.mark(start, origin, false);
        Ok(())
    }

    /// Adds a mapping under a name of the user's.
    pub fn named(
        &mut self,
        name: &str,
        origin: impl ToTokens,
        content: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let (start, numbered) = (self.text.len(), format!("n{}", self.text.len()));
        let name = if self.anonymous { &numbered } else { name };
        self.section(name, &origin, content)?;
        self.mark(start, origin, true);
        Ok(())
    }

    /// Adds each `key = value`.
    pub fn options(&mut self, options: &Options) -> Result<()> {
        options.entries().try_for_each(|entry| {
            self.entry(&entry.key, &entry.value()?);
            Ok(())
        })
    }

    /// Adds `key: value`.
    pub fn entry(&mut self, key: &Ident, value: &Value) {
        let start = self.text.len();
        self.quoted(&key.to_string());
        self.mark(start, key, false);
        self.text += ": ";
        self.value(value);
        self.text += ",\n";
    }

    fn value(&mut self, value: &Value) {
        let start = self.text.len();
        match value.list() {
            Some(items) => {
                self.text.push('[');
                for item in &items {
                    self.value(item);
                    self.text += ", ";
                }
                self.text.push(']');
            }
            None => self.quoted(&value.text()),
        }
        self.mark(start, value, false);
    }

    fn quoted(&mut self, text: &str) {
        self.text.push('"');
        for c in text.chars() {
            match c {
                ' '..='~' if c != '"' && c != '\\' => self.text.push(c),
                _ => _ = write!(self.text, "\\U{:08x}", u32::from(c)),
            }
        }
        self.text.push('"');
    }

    fn mark(&mut self, start: usize, tokens: impl ToTokens, named: bool) {
        self.origins.push(Origin {
            range: start..self.text.len(),
            tokens: tokens.into_token_stream(),
            named,
        });
    }

    /// The parts that hold the start of `span`, from the inside out.
    fn around(&self, span: Span) -> impl Iterator<Item = &Origin> {
        let holds = move |origin: &&Origin| origin.range.contains(&(span.start as usize));
        self.origins.iter().filter(holds)
    }

    fn error(&self, found: &Diagnostic, item: &Ident) -> Error {
        let mut origins = self.around(found.primary.span);
        let origin = origins.find(|origin| origin.named || found.code != Code::FieldOverlap);
        let tokens = origin.map_or(item.to_token_stream(), |origin| origin.tokens.clone());
        Error::new_spanned(tokens, self.message(found))
    }

    /// A macro's error has one place, so what the checker says of the others becomes notes.
    fn message(&self, found: &Diagnostic) -> String {
        let mut text = format!("[{}] {}", found.code.id(), found.message);
        if !matches!(found.code, Code::FieldOverlap | Code::CodeOverlap) {
            let labels = [&found.primary].into_iter().chain(&found.others);
            for label in labels.filter(|label| !label.text.is_empty()) {
                _ = write!(text, "\nnote: {}", label.text);
            }
        }
        for note in &found.notes {
            _ = write!(text, "\nnote: {note}");
        }
        if let Some(help) = &found.help {
            let cut = |help: String, (from, to): &(&str, &str)| help.replace(from, to);
            let help = ONLY_IN_A_SPEC.iter().fold(help.clone(), cut);
            let parts = help.split('`').enumerate().map(|(at, part)| match at % 2 {
                0 => part.to_owned(),
                _ => part.replace(": ", " = "),
            });
            _ = write!(text, "\nhelp: {}", parts.collect::<Vec<_>>().join("`"));
        }
        text
    }
}

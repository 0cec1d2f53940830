//! A spec that is put together from attributes, so that the one checker judges them too.

use std::fmt::Write;
use std::mem;

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use regsmith_codegen::diagnostic::{Code, Diagnostic};
use regsmith_codegen::model::Model;
use regsmith_codegen::read::VERSION;
use regsmith_codegen::read::keys::{Form, Level};
use regsmith_codegen::yaml::{Builder, Node};
use regsmith_codegen::{Compiled, compile_built};
use syn::{Error, Result};

use crate::input::combined;
use crate::options::{Options, Value};

/// A spec so far, and the tokens behind its nodes.
pub struct DerivedSpec {
    builder: Builder<Origin>,
    /// The keys and values of the mapping that is being filled.
    pairs: Vec<[Node; 2]>,
    /// The named thing, such as a field, that this mapping describes or lies in.
    named: TokenStream,
    /// The user's names, if they are replaced with numbered ones.
    hidden: Option<Vec<String>>,
}

struct Origin {
    tokens: TokenStream,
    /// The named thing that they belong to.
    named: TokenStream,
}

impl DerivedSpec {
    /// Checks the spec that `write` gives for `item`.
    pub fn check(item: &Ident, write: impl Fn(&mut Self) -> Result<()>) -> Result<Model> {
        // The user's names make the best messages. But they never become identifiers, so a fault
        // that is only in them is none, and the model then comes from a spec without them.
        let about_names =
            |found: &&Diagnostic| matches!(found.code, Code::BadName | Code::NameCollision);
        for anonymous in [false, true] {
            let mut spec = Self {
                builder: Builder::default(),
                pairs: Vec::new(),
                named: item.to_token_stream(),
                hidden: anonymous.then(Vec::new),
            };
            spec.constant("regsmith", &VERSION.to_string());
            spec.constant("device", "Derived");
            write(&mut spec)?;
            let root = spec.close(Vec::new(), item);
            let Compiled { model, report } = compile_built(root, &mut spec.builder);
            let (warnings, errors): (Vec<_>, Vec<_>) = report
                .diagnostics
                .iter()
                .filter(|found| anonymous || !about_names(found))
                .partition(|found| found.code.is_warning());
            if let Some(model) = model {
                for warning in warnings {
                    eprintln!("warning: `{item}`: {}", spec.message(warning));
                }
                return Ok(model);
            }
            if let Some(error) = combined(errors.iter().map(|found| spec.error(found, item))) {
                return Err(error);
            }
        }
        Err(Error::new_spanned(item, "this has too many faults to list"))
    }

    /// Adds `key: value`, both of them the macro's own words.
    pub fn constant(&mut self, key: &str, value: &str) {
        let pair = [key, value].map(|text| self.text(text, self.named.clone()));
        self.pairs.push(pair);
    }

    /// Adds a mapping under one of the format's keys.
    pub fn section(
        &mut self,
        key: &str,
        tokens: impl ToTokens,
        content: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let (key, outer) = (self.text(key, &tokens), mem::take(&mut self.pairs));
        content(self)?;
        let map = self.close(outer, tokens);
        self.pairs.push([key, map]);
        Ok(())
    }

    /// Adds a mapping under a name of the user's.
    pub fn named(
        &mut self,
        name: &str,
        tokens: impl ToTokens,
        content: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let numbered = self.hidden.as_mut().map(|names| {
            names.push(name.to_owned());
            format!("n{}", names.len() - 1)
        });
        let name = numbered.as_deref().unwrap_or(name);
        let outer = mem::replace(&mut self.named, tokens.to_token_stream());
        self.section(name, tokens, content)?;
        self.named = outer;
        Ok(())
    }

    /// Adds each `key = value`.
    pub fn options(&mut self, options: &Options) -> Result<()> {
        options.entries().try_for_each(|entry| {
            self.entry(&entry.key, &entry.value()?);
            Ok(())
        })
    }

    /// The same for the keys of `level`, which may hold mappings: `key(..)`, or `(..)` in a list.
    pub fn nested(&mut self, level: Level, options: &Options) -> Result<()> {
        for entry in options.entries() {
            let (name, key) = (entry.key.to_string(), &entry.key);
            match (level.key(&name).map(|it| it.form), entry.value()) {
                (Some(Form::Keys(inner)), _)
                | (Some(Form::OneOrMore(&Form::Keys(inner))), Err(_)) => {
                    let options = entry.nested(inner)?;
                    self.section(&name, key, |spec| spec.options(&options))?;
                }
                (Some(Form::OneOrMore(&Form::Keys(inner))), Ok(value)) => {
                    let pair = [self.text(&name, key), self.mappings(inner, &value)?];
                    self.pairs.push(pair);
                }
                (_, value) => self.entry(key, &value?),
            }
        }
        Ok(())
    }

    fn mappings(&mut self, level: Level, value: &Value) -> Result<Node> {
        if let Some(items) = value.list() {
            let items = items
                .iter()
                .map(|item| self.mappings(level, item))
                .collect::<Result<_>>()?;
            return Ok(self.builder.list(items, self.origin(value)));
        }
        let Some(options) = value.nested(level) else {
            return Ok(self.value(value));
        };
        let outer = mem::take(&mut self.pairs);
        self.options(&options?)?;
        Ok(self.close(outer, value))
    }

    /// Adds `key: value`.
    pub fn entry(&mut self, key: &Ident, value: &Value) {
        let pair = [self.text(&key.to_string(), key), self.value(value)];
        self.pairs.push(pair);
    }

    fn value(&mut self, value: &Value) -> Node {
        let Some(items) = value.list() else {
            return self.text(&value.text(), value);
        };
        let items = items.iter().map(|item| self.value(item)).collect();
        self.builder.list(items, self.origin(value))
    }

    fn text(&mut self, text: &str, tokens: impl ToTokens) -> Node {
        self.builder.text(text, self.origin(tokens))
    }

    /// Gives the mapping that was being filled, and goes back to `outer`.
    fn close(&mut self, outer: Vec<[Node; 2]>, tokens: impl ToTokens) -> Node {
        let pairs = mem::replace(&mut self.pairs, outer);
        self.builder.map(pairs, self.origin(tokens))
    }

    fn origin(&self, tokens: impl ToTokens) -> Origin {
        Origin {
            tokens: tokens.into_token_stream(),
            named: self.named.clone(),
        }
    }

    fn error(&self, found: &Diagnostic, item: &Ident) -> Error {
        let tokens = match self.builder.origin(found.primary.span) {
            Some(origin) if found.code == Code::FieldOverlap => &origin.named,
            Some(origin) => &origin.tokens,
            None => &item.to_token_stream(),
        };
        Error::new_spanned(tokens, self.message(found))
    }

    /// The message, with the user's own names.
    fn message(&self, found: &Diagnostic) -> String {
        let names = self.hidden.iter().flatten().enumerate();
        names.fold(message(found), |text, (at, name)| {
            text.replace(&format!("`n{at}`"), &format!("`{name}`"))
        })
    }
}

/// A macro's error has one place, so what the checker says of the others becomes notes.
fn message(found: &Diagnostic) -> String {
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
    if let Some(help) = found.derive_help.as_ref().or(found.help.as_ref()) {
        _ = write!(text, "\nhelp: {help}");
    }
    text
}

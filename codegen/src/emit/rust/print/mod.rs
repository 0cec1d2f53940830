//! Formatted Rust files.
//!
//! The tokens are printed as they come, without a syntax tree: parsing one for `prettyplease` took
//! two thirds of a whole run. The printer knows only the Rust that this emitter writes, so new
//! syntax there may need work here. `tests/tests/printing.rs` checks that it adds only white space and
//! trailing commas.

mod lines;
mod spacing;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

use super::{Sink, emit};
use crate::emit::{File, MARK};
use crate::model::Model;
use crate::names;
use spacing::Spacer;

/// A file per device, and the `mod.rs` that declares them.
pub fn files(models: &[&Model]) -> Vec<File> {
    let mut modules: Vec<_> = models
        .iter()
        .map(|model| (names::module(&model.name.text), model))
        .collect();
    modules.sort_by(|one, other| one.0.cmp(&other.0));
    let mut index = format!("// {MARK}\n\n//! A module for each chip.\n");
    let mut files = Vec::new();
    for (name, model) in modules {
        // rustfmt would rewrite the file, and `generate --check` would then call it stale.
        index += &format!("\n#[rustfmt::skip]\npub mod {name};\n");
        files.push(File {
            path: format!("{name}.rs").into(),
            text: text(model),
        });
    }
    files.push(File {
        path: "mod.rs".into(),
        text: index,
    });
    files
}

/// The file of one device's module.
pub fn text(model: &Model) -> String {
    text_over(model, &quote!(::regsmith))
}

/// The same, for a crate in which `runtime` is the path of the `regsmith` crate.
pub fn text_over(model: &Model, runtime: &TokenStream) -> String {
    let mut printer = Printer {
        text: format!("// {MARK}\n\n"),
        ..Printer::default()
    };
    emit(model, runtime, &mut printer);
    printer.text
}

#[derive(Default)]
struct Printer {
    text: String,
    /// The line that is being put together, without its indentation.
    line: String,
    depth: usize,
}

impl Printer {
    /// Prints items, statements, enum variants or match arms, each on a line of its own.
    fn block(&mut self, tokens: TokenStream) {
        let (mut spacer, mut in_where) = (Spacer::default(), false);
        for token in tokens {
            match token {
                TokenTree::Group(group) if matches!(&*self.line, "#" | "#!") => {
                    self.attribute(group);
                    spacer = Spacer::default();
                }
                TokenTree::Group(group)
                    if group.delimiter() == Delimiter::Brace && !spacer.in_value() =>
                {
                    if std::mem::take(&mut in_where) {
                        self.line.push(',');
                        self.end_line();
                        self.depth -= 1;
                    }
                    self.body(contents(group));
                    spacer = Spacer::default();
                }
                TokenTree::Ident(word) if word == "where" => {
                    self.end_line();
                    self.line += "where";
                    self.end_line();
                    (self.depth, spacer, in_where) = (self.depth + 1, Spacer::default(), true);
                }
                TokenTree::Ident(word) if word == "else" => {
                    // The closing brace is printed already, so its line is taken back.
                    let brace = self.text.trim_end().rfind('\n').map_or(0, |end| end + 1);
                    self.text.truncate(brace);
                    self.line += "} else";
                }
                token => {
                    let separates =
                        matches!(&token, TokenTree::Punct(p) if matches!(p.as_char(), ';' | ','));
                    spacer.push(&mut self.line, token);
                    if separates && !spacer.in_generics() {
                        self.end_line();
                        spacer = Spacer::default();
                    }
                }
            }
        }
        self.end_line();
    }

    /// Prints the braces that end the current line, and what is between them.
    fn body(&mut self, tokens: TokenStream) {
        if tokens.is_empty() {
            self.line += " {}";
            return self.end_line();
        }
        self.line += if self.line.is_empty() { "{" } else { " {" };
        self.end_line();
        self.depth += 1;
        self.block(tokens);
        self.close();
    }

    /// Prints the attribute whose `#` or `#!` is the current line.
    fn attribute(&mut self, group: Group) {
        let start = self.line.len();
        Spacer::default().push(&mut self.line, group.into());
        if let Some(literal) = self.line[start..].strip_prefix("[doc = ") {
            let mut comment = String::from(if start == 1 { "///" } else { "//!" });
            let inside = literal.find('"').zip(literal.rfind('"'));
            let inside = inside.map_or("", |(first, last)| &literal[first + 1..last]);
            match literal.starts_with('r') {
                true => comment += inside,
                false => unescape(inside, &mut comment),
            }
            self.line = comment;
        }
        self.end_line();
    }

    fn end_line(&mut self) {
        if self.line.is_empty() {
            return;
        }
        let starts_item = ["///", "#[", "impl", "pub", "fn ", "mod "]
            .iter()
            .any(|start| self.line.starts_with(start));
        let last = self.text.trim_end_matches('\n');
        let is_last_comment = || {
            last.rsplit('\n')
                .next()
                .is_some_and(|line| line.trim_start().starts_with("//"))
        };
        let after_item = last.ends_with(['}', ';']) && starts_item;
        let after_attributes = last.ends_with(']') && self.line.starts_with("use ");
        if (after_item || after_attributes) && !is_last_comment() {
            self.text.push('\n');
        }
        lines::push(&mut self.text, &self.line, self.depth);
        self.line.clear();
    }
}

impl Sink for Printer {
    fn open(&mut self, head: TokenStream) {
        self.block(head);
        self.text.pop();
        self.text += " {\n";
        self.depth += 1;
    }

    fn item(&mut self, item: TokenStream) {
        self.block(item);
    }

    fn close(&mut self) {
        self.depth -= 1;
        lines::push(&mut self.text, "}", self.depth);
    }
}

/// A group's tokens. With the group gone they have one owner, and are moved out and not copied.
fn contents(group: Group) -> TokenStream {
    group.stream()
}

/// Adds the text that the inside of a string literal stands for. Doc lines have no control
/// characters, so only quotes, backslashes and `\u{..}` occur.
fn unescape(mut literal: &str, text: &mut String) {
    while let Some((plain, rest)) = literal.split_once('\\') {
        *text += plain;
        literal = match rest
            .strip_prefix("u{")
            .and_then(|rest| rest.split_once('}'))
        {
            Some((digits, rest)) => {
                text.extend(
                    u32::from_str_radix(digits, 16)
                        .ok()
                        .and_then(char::from_u32),
                );
                rest
            }
            None => {
                let mut characters = rest.chars();
                text.extend(characters.next());
                characters.as_str()
            }
        };
    }
    *text += literal;
}

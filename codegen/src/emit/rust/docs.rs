//! Doc comments in which a spec's prose stays text.

use proc_macro2::TokenStream;
use quote::quote;

use super::tokens::string;
use crate::emit::prose;
use crate::model::{Device, FieldDecl, Notes};

const LINE: usize = 84;

/// Stands for a space within a name, where no line may end. A paragraph has no such character.
const TIE: char = '\0';

/// The lines of one doc comment.
#[derive(Default)]
pub(super) struct Docs(Vec<String>);

impl Docs {
    pub fn new() -> Self {
        Self::default()
    }

    fn paragraph(&mut self, lines: impl Iterator<Item = String>) {
        if !self.0.is_empty() {
            self.0.push(String::new());
        }
        self.0.extend(lines.map(|line| format!(" {line}")));
    }

    /// Adds a paragraph of the emitter's own Markdown.
    pub fn markdown(mut self, paragraph: &str) -> Self {
        self.paragraph(prose::wrap(paragraph, LINE).into_iter().map(String::from));
        self
    }

    /// Adds plain text, in which a name between backticks is set as code.
    pub fn text(mut self, text: &str) -> Self {
        for paragraph in prose::paragraphs(text) {
            let paragraph = tie_names(paragraph);
            self.paragraph(prose::wrap(&paragraph, LINE).into_iter().map(escape));
        }
        self
    }

    /// Adds what the spec says of something.
    pub fn notes(self, notes: &Notes) -> Self {
        self.described(notes, "")
    }

    /// The same, with the emitter's own `facts` after the description.
    pub fn described(self, notes: &Notes, facts: &str) -> Self {
        self.text(&prose::described(notes, facts))
    }

    /// Adds the reason to doubt something, if there is one.
    pub fn doubt(self, notes: &Notes) -> Self {
        self.text(&prose::doubt(notes))
    }

    /// The docs of a field's getter. `place` says where its bits are.
    pub fn field(device: &Device, decl: &FieldDecl, place: &str) -> Self {
        Self::default().text(&prose::field(device, decl, place))
    }

    /// The docs of the setter beside the getter called `getter`.
    pub fn setter(decl: &FieldDecl, getter: &str) -> Self {
        // rustc resolves every link in a doc comment, even in `cargo check`.
        Self::new()
            .markdown(&format!("Sets `{getter}`."))
            .doubt(&decl.notes)
    }

    pub fn outer(self) -> TokenStream {
        let lines = self.0.iter().map(|line| string(line));
        quote!(#(#[doc = #lines])*)
    }

    pub fn inner(self) -> TokenStream {
        let lines = self.0;
        quote!(#(#![doc = #lines])*)
    }
}

/// The name between backticks with which `text` starts, backticks included. It need not be one of
/// the spec's.
fn quoted_name(text: &str) -> Option<&str> {
    let (name, _) = text.strip_prefix('`')?.split_once('`')?;
    let named = name.is_ascii() && name.contains(|c: char| c.is_ascii_alphanumeric());
    (named && name.trim() == name).then(|| &text[..name.len() + 2])
}

fn tie_names(mut paragraph: String) -> String {
    let mut done = 0;
    while let Some(found) = paragraph[done..].find('`') {
        let at = done + found;
        let tied = quoted_name(&paragraph[at..])
            .map_or("`".into(), |name| name.replace(' ', &TIE.to_string()));
        done = at + tied.len();
        paragraph.replace_range(at..done, &tied);
    }
    paragraph
}

/// One line of text, with a backslash before whatever Markdown would act on.
fn escape(line: &str) -> String {
    let (mut escaped, mut done) = (String::with_capacity(line.len()), 0);
    for (at, c) in line.char_indices() {
        if at < done {
            continue;
        } else if c == ' ' || (c.is_ascii_alphanumeric() && !matches!(c, 'f' | 'h')) {
            // None of these starts a name or a link.
            escaped.push(c);
            continue;
        } else if let Some(name) = quoted_name(&line[at..]) {
            // Two runs of backticks that touch would be taken for one.
            escaped += if escaped.ends_with('`') {
                "<span></span>"
            } else {
                ""
            };
            escaped += name;
            done = at + name.len();
            continue;
        } else if let Some(link) = prose::link_at(line, at) {
            escaped.extend(["<", link, ">"]);
            done = at + link.len();
            continue;
        }
        let active = match c {
            '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '|' | '~' | '&' => true,
            // rustdoc curls quotes, and makes a dash of hyphens and an ellipsis of stops.
            '"' | '\'' => true,
            '-' | '.' if line[..at].ends_with(c) => true,
            '_' => !prose::joins_words(line, at),
            '#' | '+' | '-' | '=' | ':' => at == 0,
            '.' | ')' => prose::marks_item(line, at),
            _ => false,
        };
        if active {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    if escaped.contains(TIE) {
        escaped.replace(TIE, " ")
    } else {
        escaped
    }
}

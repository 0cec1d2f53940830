//! Doc comments in which a spec's prose stays text.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::prose;
use crate::model::{FieldDecl, Notes};

const LINE: usize = 84;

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

    /// Adds plain text.
    pub fn text(mut self, text: &str) -> Self {
        for paragraph in prose::paragraphs(text) {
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
    pub fn field(decl: &FieldDecl, place: &str) -> Self {
        Self::default().text(&prose::field(decl, place))
    }

    /// The docs of the setter beside the getter called `getter`.
    pub fn setter(decl: &FieldDecl, getter: &str) -> Self {
        // rustc resolves every link in a doc comment, even in `cargo check`.
        Self::new()
            .markdown(&format!("Sets `{getter}`."))
            .doubt(&decl.notes)
    }

    pub fn outer(self) -> TokenStream {
        let lines = self.0;
        quote!(#(#[doc = #lines])*)
    }

    pub fn inner(self) -> TokenStream {
        let lines = self.0;
        quote!(#(#![doc = #lines])*)
    }
}

/// One line of text, with a backslash before whatever Markdown would act on.
fn escape(line: &str) -> String {
    let bytes = line.as_bytes();
    let in_word = |at: Option<usize>| {
        at.and_then(|at| bytes.get(at))
            .is_some_and(u8::is_ascii_alphanumeric)
    };
    let digits = bytes
        .iter()
        .take_while(|byte| byte.is_ascii_digit())
        .count();
    let mut escaped = String::with_capacity(line.len());
    for (at, c) in line.char_indices() {
        let active = match c {
            '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '|' | '~' | '&' => true,
            '_' => !(in_word(at.checked_sub(1)) && in_word(Some(at + 1))),
            '#' | '+' | '=' | ':' => at == 0,
            // rustdoc turns two hyphens into a dash.
            '-' => at == 0 || bytes[at - 1] == b'-',
            '.' | ')' => at > 0 && at == digits && !in_word(Some(at + 1)),
            _ => false,
        };
        if active {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

//! Doxygen comments in which a spec's prose stays text.

use crate::emit::prose;
use crate::model::{FieldDecl, Notes};

const LINE: usize = 92;

/// The lines of one comment; an empty one parts two paragraphs.
#[derive(Default)]
pub(super) struct Comment(Vec<String>);

impl Comment {
    /// Starts with a paragraph of the emitter's own, which is not escaped.
    pub fn own(paragraph: &str) -> Self {
        let lines = prose::wrap(paragraph, LINE).into_iter();
        Self(lines.map(String::from).collect())
    }

    /// Adds plain text.
    pub fn text(mut self, text: &str) -> Self {
        for paragraph in prose::paragraphs(text) {
            if !self.0.is_empty() {
                self.0.push(String::new());
            }
            self.0
                .extend(prose::wrap(&paragraph, LINE).into_iter().map(escape));
        }
        self
    }

    /// Adds what the spec says of something.
    pub fn notes(self, notes: &Notes) -> Self {
        self.described(notes, "")
    }

    /// The same, with `facts` after the description.
    pub fn described(self, notes: &Notes, facts: &str) -> Self {
        self.text(&prose::described(notes, facts))
    }

    /// Adds the reason to doubt something, if there is one.
    pub fn doubt(self, notes: &Notes) -> Self {
        self.text(&prose::doubt(notes))
    }

    /// All that is known of a field. `place` says where its bits are.
    pub fn field(decl: &FieldDecl, place: &str) -> Self {
        Self::default().text(&prose::field(decl, place))
    }

    /// The comment with its last line break, or nothing if it has no text.
    pub fn finish(self) -> String {
        match &self.0[..] {
            [] => String::new(),
            [line] => ["/** ", line, " */\n"].concat(),
            lines => {
                let mut text = String::from("/**\n");
                for line in lines {
                    text.extend([if line.is_empty() { " *" } else { " * " }, line, "\n"]);
                }
                text + " */\n"
            }
        }
    }
}

/// One line of text, with a backslash before whatever Doxygen would act on, and a space within
/// whatever would end the comment or form the trigraph of a backslash.
fn escape(line: &str) -> String {
    let bytes = line.as_bytes();
    let in_word = |at: Option<usize>| {
        at.and_then(|at| bytes.get(at))
            .is_some_and(u8::is_ascii_alphanumeric)
    };
    let mut escaped = String::with_capacity(line.len());
    for (at, c) in line.char_indices() {
        match c {
            '\\' | '@' | '&' | '$' | '#' | '<' | '>' | '|' | '*' | '`' | '[' | ']' | '~' => {
                escaped.push('\\');
            }
            '%' if in_word(Some(at + 1)) => escaped.push('\\'),
            '_' if !(in_word(at.checked_sub(1)) && in_word(Some(at + 1))) => escaped.push('\\'),
            '/' if escaped.ends_with('*') || escaped.ends_with("??") => escaped.push(' '),
            _ => {}
        }
        escaped.push(c);
    }
    escaped
}

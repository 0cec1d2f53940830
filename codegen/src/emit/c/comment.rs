//! Doxygen comments in which a spec's prose stays text.

use crate::emit::prose;
use crate::model::{FieldDecl, Notes};

const LINE: usize = 92;

/// Shows as nothing, and parts two characters that mean something together. Doxygen has no escape
/// for some such pairs, and takes that of others for a part of a file's path.
const GAP: &str = "<span></span>";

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
    pub fn field(model: &crate::model::Device, decl: &FieldDecl, place: &str) -> Self {
        Self::default().text(&prose::field(model, decl, place))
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

/// One line of text, without whatever Doxygen would act on, or C would take for a trigraph or an
/// end of the comment.
fn escape(line: &str) -> String {
    let (mut escaped, mut link_end) = (String::with_capacity(line.len()), 0);
    for (at, c) in line.char_indices() {
        let (before, after) = (&line[..at], &line[at + c.len_utf8()..]);
        if let Some(link) = prose::link_at(line, at).filter(|link| is_linked(link, &line[at..])) {
            link_end = at + link.len();
        }
        let (gap, backslash) = match c {
            _ if at < link_end => (false, false),
            // Even with a backslash, it would start a list.
            '*' => (at == 0, true),
            '\\' | '@' | '&' | '$' | '#' | '<' | '>' | '|' | '`' | '[' | ']' => (false, true),
            '%' => (false, after.starts_with(|c: char| !" .,;)".contains(c))),
            '_' => (false, !prose::joins_words(line, at)),
            '=' => (false, at == 0 && after.chars().all(|c| c == '=')),
            '-' | '~' | ':' if before.ends_with(c) => (true, false),
            '-' | '+' => (false, prose::marks_item(line, at)),
            '.' => (false, line == "." || prose::marks_item(line, at)),
            '?' => {
                let ends = ['=', '/', '\'', '(', ')', '!', '-'];
                (before.ends_with('?') && after.starts_with(ends), false)
            }
            '/' | '!' if before.ends_with("//") => (true, false),
            '/' => (before.ends_with(['*', ':']), false),
            _ => (false, false),
        };
        escaped += if gap { GAP } else { "" };
        escaped += if backslash { "\\" } else { "" };
        escaped.push(c);
    }
    // Doxygen undoes no escape between quotes, and a lone quote reaches to the next one.
    match line.matches('"').count() {
        0 => escaped,
        quotes if quotes.is_multiple_of(2) && escaped == line => escaped,
        _ => escaped.replace('"', "&quot;"),
    }
}

/// Whether Doxygen makes a link of just the `address` with which `rest` starts, and leaves it whole.
fn is_linked(address: &str, rest: &str) -> bool {
    let mut underscores = address.match_indices('_');
    underscores.all(|(at, _)| prose::joins_words(address, at))
        && !["--", "~~", "??", "///"]
            .iter()
            .any(|run| address.contains(run))
        && !rest[address.len()..]
            .trim_start_matches(['.', ','])
            .starts_with(|c| !" )]>".contains(c))
}

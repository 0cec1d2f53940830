//! The spaces between the tokens of one line.

use std::fmt::Write;

use proc_macro2::{Delimiter, Group, Punct, Spacing, TokenTree};

use super::contents;

/// What came before a token.
#[derive(Clone, Copy, Default, PartialEq)]
enum Previous {
    /// Nothing, or something that clings to what follows, such as `.` or a prefix `&`.
    #[default]
    Clinging,
    /// A keyword, a separator or a binary operator: a space follows, and then an operand.
    Operator,
    /// A name, a literal or a closing bracket.
    Operand,
    /// An operand that generic arguments may follow.
    Type,
    /// The `'` of a lifetime.
    Quote,
    /// `fn`.
    Fn,
    /// `impl`, which takes generics without a space and anything else with one.
    Impl,
}

/// Joins the tokens of one statement, or of one pair of brackets.
#[derive(Default)]
pub(super) struct Spacer {
    previous: Previous,
    /// The start of an operator of several characters.
    joint: String,
    generics: usize,
    in_closure_head: bool,
    in_value: bool,
}

impl Spacer {
    /// Whether a `<` is open.
    pub fn in_generics(&self) -> bool {
        self.generics > 0
    }

    /// Whether a brace here belongs to a value or an import, and so stays on the line.
    pub fn in_value(&self) -> bool {
        self.in_value
    }

    pub fn push(&mut self, line: &mut String, token: TokenTree) {
        match token {
            TokenTree::Ident(word) => self.word(line, &word),
            TokenTree::Literal(literal) => self.word(line, &literal),
            TokenTree::Punct(punct) => self.punct(line, &punct),
            TokenTree::Group(group) => self.group(line, group),
        }
    }

    fn is_after_operand(&self) -> bool {
        matches!(self.previous, Previous::Operand | Previous::Type)
    }

    fn word(&mut self, line: &mut String, word: &dyn std::fmt::Display) {
        if !matches!(self.previous, Previous::Clinging | Previous::Quote) {
            line.push(' ');
        }
        let start = line.len();
        let _ = write!(line, "{word}");
        let word = &line[start..];
        self.in_value |= word == "use";
        self.previous = match (self.previous, word) {
            (Previous::Quote, _) => Previous::Operator,
            (_, "fn") => Previous::Fn,
            (_, "impl") => Previous::Impl,
            (_, "as" | "const" | "for" | "if" | "let" | "match" | "mut" | "use") => {
                Previous::Operator
            }
            (Previous::Fn, _) => Previous::Type,
            // The name of a type may start with `_` and a digit.
            _ if word.starts_with(|c: char| c.is_ascii_uppercase() || c == '_') => Previous::Type,
            _ => Previous::Operand,
        };
    }

    fn group(&mut self, line: &mut String, group: Group) {
        let clings = self.previous == Previous::Clinging;
        let (open, close) = match group.delimiter() {
            Delimiter::Parenthesis => ("(", ")"),
            Delimiter::Bracket => ("[", "]"),
            Delimiter::Brace if clings => ("{", "}"),
            Delimiter::Brace => ("{ ", " }"),
            Delimiter::None => ("", ""),
        };
        let is_call_or_index = self.is_after_operand() && group.delimiter() != Delimiter::Brace;
        if !clings && !is_call_or_index {
            line.push(' ');
        }
        *line += open;
        let mut inner = Self::default();
        contents(group)
            .into_iter()
            .for_each(|token| inner.push(line, token));
        // A list of one keeps its comma, which may make it a tuple.
        if line.ends_with(',') && close != ")" {
            line.pop();
        }
        *line += close;
        self.previous = Previous::Operand;
    }

    fn punct(&mut self, line: &mut String, punct: &Punct) {
        let character = punct.as_char();
        let closes_generics = character == '>' && self.joint.is_empty() && self.in_generics();
        self.joint.push(character);
        if punct.spacing() == Spacing::Joint && character != '\'' && !closes_generics {
            return;
        }
        let after_operand = self.is_after_operand();
        let as_prefix = !matches!(self.previous, Previous::Clinging);
        let (space, previous) = match self.joint.as_str() {
            ">" if closes_generics => {
                self.generics -= 1;
                (false, Previous::Operand)
            }
            "<" if self.previous != Previous::Operand => {
                self.generics += 1;
                (self.previous == Previous::Operator, Previous::Clinging)
            }
            "|" if self.in_closure_head => {
                self.in_closure_head = false;
                (false, Previous::Operator)
            }
            "," | ";" | ":" => (false, Previous::Operator),
            "'" => (as_prefix, Previous::Quote),
            // Only `impl<V> ::core::..` has a path start after an operand.
            "::" => (
                as_prefix && (!after_operand || line.starts_with("impl<") && line.ends_with('>')),
                Previous::Clinging,
            ),
            "." | ".." | "..=" if after_operand => (false, Previous::Clinging),
            "|" if !after_operand => {
                self.in_closure_head = true;
                (as_prefix, Previous::Clinging)
            }
            "&" | "*" | "-" | "!" | "#" | ".." if !after_operand => (as_prefix, Previous::Clinging),
            operator => {
                self.in_value |= operator == "=" && !self.in_generics() && !line.starts_with("if ");
                (true, Previous::Operator)
            }
        };
        if space {
            line.push(' ');
        }
        *line += &self.joint;
        self.joint.clear();
        self.previous = previous;
    }
}

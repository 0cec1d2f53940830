//! A tree as the YAML that a person would write.

use std::collections::HashMap;
use std::fmt::Write;

use super::{Node, Value};
use crate::source::Span;

/// The column up to which a line is filled.
const WIDTH: usize = 100;

/// The text of the mapping `root`. Each of `comments` goes above the key or the list item that has
/// its span.
///
/// Parsing it gives the same tree, as long as no key passes YAML's limit of 1,024 characters.
pub fn print(root: &Node, comments: &HashMap<Span, String>) -> String {
    let (mut text, mut after_section) = (String::new(), false);
    for part in Printer(comments).block(root, 0) {
        let is_section = part.lines().count() > 1;
        if !text.is_empty() && (is_section || after_section) {
            text.push('\n');
        }
        text += &part;
        after_section = is_section;
    }
    if text.is_empty() { "{}\n".into() } else { text }
}

struct Printer<'a>(&'a HashMap<Span, String>);

impl Printer<'_> {
    /// The lines of each entry or item of `node`.
    fn block(&self, node: &Node, indent: usize) -> Vec<String> {
        let pad = " ".repeat(indent);
        let part = |span: Span, head: &str, node: &Node| {
            let comment = self.0.get(&span).map_or("", String::as_str);
            let lines = comment.lines().map(|line| {
                let line = format!("{pad}# {}", line.replace(is_hidden, " "));
                format!("{}\n", line.trim_end())
            });
            String::from_iter(lines) + &self.value(format!("{pad}{head}"), node, indent)
        };
        match node.entries() {
            Some(entries) => (entries.iter())
                .map(|it| part(it.span, &(scalar(&it.key, false) + ":"), &it.node))
                .collect(),
            None => Vec::from_iter(node.items().iter().map(|it| part(it.span, "-", it))),
        }
    }

    /// `head`, which is a key or a dash at `indent`, and then `node`.
    fn value(&self, head: String, node: &Node, indent: usize) -> String {
        let (is_item, inner) = (head.ends_with('-'), indent + 2);
        let fits = |text: &String| head.chars().count() + 1 + text.chars().count() <= WIDTH;
        let is_section = indent == 0 && node.entries().is_some_and(|all| !all.is_empty());
        let line = match &node.value {
            Value::Empty => return head + "\n",
            Value::Scalar(text) => {
                let line = scalar(text, false);
                let is_long = !fits(&line) || text.contains('\n');
                let lines = is_long.then(|| paragraph(text, inner)).flatten();
                Some(lines.unwrap_or(line))
            }
            // An empty one has no other spelling.
            _ => (self.flow(node)).filter(|it| it.len() == 2 || (fits(it) && !is_section)),
        };
        if let Some(line) = line {
            return format!("{head} {line}\n");
        }
        let lines = self.block(node, inner).concat();
        match is_item {
            true => format!("{head} {}", &lines[inner..]),
            false => format!("{head}\n{lines}"),
        }
    }

    /// `node` on one line, unless it has a comment or lists things that have keys of their own.
    fn flow(&self, node: &Node) -> Option<String> {
        let part =
            |span: Span, node: &Node| self.flow(node).filter(|_| !self.0.contains_key(&span));
        let joined = |parts: Option<Vec<String>>| Some(parts?.join(", "));
        match &node.value {
            Value::Scalar(text) if !text.contains('\n') => Some(scalar(text, true)),
            Value::List(items) if items.iter().all(|item| item.entries().is_none()) => {
                let items = items.iter().map(|item| part(item.span, item));
                Some(format!("[{}]", joined(items.collect())?))
            }
            Value::Map(entries) if entries.first().is_none_or(|it| it.node.entries().is_none()) => {
                let entries = entries.iter().map(|it| {
                    let value = part(it.span, &it.node)?;
                    Some(format!("{}: {value}", scalar(&it.key, true)))
                });
                Some(format!("{{{}}}", joined(entries.collect())?))
            }
            _ => None,
        }
    }
}

/// Whether YAML or an editor would take `c` for something other than a character of the text.
fn is_hidden(c: char) -> bool {
    c.is_control()
        || matches!(
            c,
            '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}'
        )
}

/// `text` on one line, in quotes only if it needs them.
fn scalar(text: &str, in_flow: bool) -> String {
    let start = text.strip_prefix('-').unwrap_or(text);
    let is_plain = start.starts_with(|c| !" -?:,[]{}#&*!|>'\"%@`".contains(c))
        && !text.starts_with("...")
        && !text.ends_with([' ', ':'])
        && !text.contains(": ")
        && !text.contains(" #")
        && !text.contains(|c| is_hidden(c) || (in_flow && ",[]{}".contains(c)));
    if is_plain {
        return text.to_owned();
    }
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' | '\n' | '\t' => quoted.extend(c.escape_default()),
            _ if is_hidden(c) => _ = write!(quoted, "\\u{:04X}", u32::from(c)),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}

/// Long text as lines at `indent`, if that keeps every character.
fn paragraph(text: &str, indent: usize) -> Option<String> {
    let (body, chomp) = text.strip_suffix('\n').map_or((text, "-"), |it| (it, ""));
    let is_odd = |line: &str| line.ends_with(' ') || line.contains(is_hidden);
    if body.is_empty() || body.trim() != body || body.split('\n').any(is_odd) {
        return None;
    }
    // In a folded block, a line end stands for one space.
    let folds = !body.contains('\n') && !body.contains("  ");
    let mut lines: Vec<String> = Vec::new();
    for part in body.split(if folds { ' ' } else { '\n' }) {
        let fits = |line: &str| line.chars().count() + 1 + part.chars().count() <= WIDTH;
        match lines.last_mut() {
            Some(line) if folds && fits(line) => _ = write!(line, " {part}"),
            _ if part.is_empty() => lines.push(String::new()),
            _ => lines.push(" ".repeat(indent) + part),
        }
    }
    let style = if folds { '>' } else { '|' };
    Some(format!("{style}{chomp}\n{}", lines.join("\n")))
}

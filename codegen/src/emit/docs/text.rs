//! Keeping a spec's text as text. Braces become entities everywhere, since mdBook expands its
//! directives before it parses anything.

use std::borrow::Cow;

use crate::emit::prose;

/// `text` on one line, with only characters that can be seen and that XML allows.
pub(super) fn line(text: &str) -> Cow<'_, str> {
    let is_word = |word: &str| !word.is_empty() && word.bytes().all(|b| b.is_ascii_graphic());
    match text.split(' ').all(is_word) {
        true => text.into(),
        false => prose::paragraphs(&text.replace(['\u{fffe}', '\u{ffff}'], " "))
            .join(" ")
            .into(),
    }
}

/// For a paragraph, a heading, a link or a table cell of Markdown.
pub(super) fn markdown(text: &str) -> String {
    escape(&line(text))
}

/// The same for a piece of a [`line`], whose spaces at the ends stay.
pub(super) fn escape(line: &str) -> String {
    let bytes = line.as_bytes();
    let alphanumeric = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_alphanumeric);
    let number = bytes.iter().take_while(|b| b.is_ascii_digit()).count();
    let mut text = String::with_capacity(line.len());
    for (at, c) in line.char_indices() {
        match c {
            '{' => text += "&#123;",
            '}' => text += "&#125;",
            '<' => text += "&lt;",
            '&' => text += "&amp;",
            '_' if at > 0 && alphanumeric(at - 1) && alphanumeric(at + 1) => text.push(c),
            '\\' | '`' | '*' | '_' | '[' | ']' | '>' | '|' | '~' | '#' | '$' | '!' => {
                text.extend(['\\', c]);
            }
            '+' | '-' if alphanumeric(at + 1) => text.push(c),
            '+' | '-' | '=' | ':' if at == 0 => text.extend(['\\', c]),
            '.' | ')' if at > 0 && at == number && !alphanumeric(at + 1) => text.extend(['\\', c]),
            _ => text.push(c),
        }
    }
    text
}

/// A name as a code span, unless it has a character that would break out of one.
pub(super) fn code(name: &str) -> String {
    match name.contains(['`', '|', '\\', '{']) {
        true => markdown(name),
        false => format!("`{}`", line(name)),
    }
}

/// For an element or an attribute of HTML or SVG.
pub(super) fn html(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in line(text).chars() {
        match c {
            '<' | '>' | '&' | '"' | '{' | '}' => escaped += &format!("&#{};", u32::from(c)),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// A Markdown link from a name to a place on its page.
pub(super) fn link(name: &str, anchor: &str) -> String {
    format!("[{}](#{anchor})", code(name))
}

/// "a, b or c", with the given last joint.
pub(super) fn series(items: &[String], joint: &str) -> String {
    match items {
        [rest @ .., last] if !rest.is_empty() => format!("{} {joint} {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

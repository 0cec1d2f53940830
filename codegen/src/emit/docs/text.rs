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
    let (mut text, mut done) = (String::with_capacity(line.len()), 0);
    for (at, c) in line.char_indices() {
        if at < done {
            continue;
        } else if let Some(link) = prose::link_at(line, at) {
            text.extend(["<", link, ">"]);
            done = at + link.len();
            continue;
        }
        let (before, after) = (&line[..at], &line[at + c.len_utf8()..]);
        match c {
            '{' => text += "&#123;",
            '}' => text += "&#125;",
            '<' => text += "&lt;",
            '&' => text += "&amp;",
            // GitHub looks for formulas and emoji after it has dropped the backslashes.
            '$' => text += "<span>\\$</span>",
            ':' if starts_emoji(after) => text += "<span>:</span>",
            '_' if prose::joins_words(line, at) => text.push(c),
            '\\' | '`' | '*' | '_' | '[' | ']' | '>' | '|' | '~' | '#' | '!' => {
                text.extend(['\\', c]);
            }
            '+' | '-' if after.starts_with(|c: char| c.is_ascii_alphanumeric()) => text.push(c),
            '+' | '-' | '=' | ':' if at == 0 => text.extend(['\\', c]),
            '.' | ')' if prose::marks_item(line, at) => text.extend(['\\', c]),
            // GitHub would make a link of what follows, with the backslashes in it.
            ':' if after.starts_with("//") => text += "\\:",
            '.' if before.ends_with("www") => text += "\\.",
            _ => text.push(c),
        }
    }
    text
}

/// Whether `text`, after a colon, starts with what could be the rest of `:smile:` or `:+1:`.
fn starts_emoji(text: &str) -> bool {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "_+-".contains(c));
    rest.starts_with(':') && rest.len() < text.len()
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

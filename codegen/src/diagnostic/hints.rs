//! Guessing what the writer meant.

use super::{Code, Diagnostic};
use crate::limits;
use crate::source::Source;

/// The most choices that a help line lists.
const LISTED: usize = 24;

/// The one of `known` that `name` is a misspelling or the start of.
pub(crate) fn nearest<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    let name = name.to_lowercase();
    let allowed = (name.len() / 3).clamp(1, 4).min(name.len());
    let nearest = known
        .iter()
        .filter(|other| other.len().abs_diff(name.len()) <= allowed)
        .filter(|_| name.len() <= 2 * limits::NAME_LENGTH)
        .map(|other| (strsim::osa_distance(&name, &other.to_lowercase()), other))
        .filter(|(distance, _)| *distance <= allowed)
        .min();
    let longer = || {
        let extends = |other: &&&str| name.len() > 2 && other.starts_with(&name);
        known.iter().filter(extends).min()
    };
    nearest.map(|(_, other)| other).or_else(longer).copied()
}

/// "Did you mean" for a misspelt `name`, or else a short list of what is `known`.
pub fn offer<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let known: Vec<&str> = known.into_iter().collect();
    if let Some(other) = nearest(name, &known) {
        return Some(format!("did you mean `{other}`?"));
    }
    let listed: Vec<String> = known
        .iter()
        .take(LISTED + 1)
        .map(|k| format!("`{k}`"))
        .collect();
    (1..=LISTED)
        .contains(&listed.len())
        .then(|| format!("the choices are {}", listed.join(", ")))
}

/// Adds a note where the fault's line has a character that word processors and spreadsheets put in
/// place of a plain one. Such a line looks right, so the message alone would puzzle.
pub(super) fn explain_typing(diagnostic: &mut Diagnostic, source: &Source) {
    let span = diagnostic.primary.span;
    let (line, range) = (source.line(span), source.range(span));
    let whole_line = &source.text[line.clone()];
    let in_line = matches!(diagnostic.code, Code::Syntax | Code::UnknownKey);
    let text = &source.text[range.clone()];
    if diagnostic.code.is_warning() {
        return;
    }
    let seen = if in_line { whole_line } else { text };
    let indent = &whole_line[..whole_line.len() - whole_line.trim_start().len()];
    let mut notes = Vec::new();
    if diagnostic.code == Code::Syntax && indent.contains('\t') {
        notes.push("this line is indented with a tab; YAML takes only spaces");
    }
    if seen.contains(['“', '”', '„', '‘', '’', '«', '»']) {
        notes.push("there are typographic quotes here; write plain `\"` or `'`");
    }
    if seen.contains(['–', '—', '−', '‑', '‐']) {
        notes.push("there is a typographic dash here; write a plain `-`");
    }
    if seen.contains('…') {
        notes.push("there is an ellipsis character here; write a range with two dots");
    }
    let has_no_break = |line: &str| line.contains(['\u{a0}', '\u{202f}', '\u{2007}', '\u{2009}']);
    // Behind a colon it turns the key into text, which runs on until the next line's colon.
    let above = source.text[..line.start].trim_end().rsplit('\n').next();
    if has_no_break(whole_line) {
        notes.push("this line has a no-break space; write a plain space");
    } else if diagnostic.code == Code::Syntax && above.is_some_and(has_no_break) {
        notes.push("the line before has a no-break space; write a plain space");
    }
    // In `{step: 0,5}` the comma ends the value, and the fault shows at the digits after it.
    let around = range.start.saturating_sub(2).max(line.start)..range.end.min(line.end);
    let around = source.text.as_bytes().get(around).unwrap_or_default();
    let decimal_comma = |w: &[u8]| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit();
    if !text.starts_with(['[', '{']) && around.windows(3).any(decimal_comma) {
        notes.push("this looks like a decimal comma; write a point, as in `0.5`");
    }
    diagnostic.notes.extend(notes.into_iter().map(String::from));
}

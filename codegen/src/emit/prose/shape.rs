//! The shaping of a spec's own prose: paragraphs, lines, and what a markup language would act on.

/// The paragraphs of `text`, each on one line. Characters that cannot be seen, or that turn the
/// direction of writing, count as spaces: compilers warn about them.
pub fn paragraphs(text: &str) -> Vec<String> {
    let unseen = |c: char| {
        !c.is_ascii_graphic()
            && (c.is_whitespace()
                || c.is_control()
                || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
                || matches!(c, '\u{2060}'..='\u{2069}' | '\u{feff}'))
    };
    let lines: Vec<&str> = text.trim_ascii().lines().collect();
    if let [line] = lines[..]
        && line.bytes().all(|byte| matches!(byte, b' '..=b'~'))
        && !line.contains("  ")
    {
        return vec![line.to_owned()];
    }
    let paragraph = |lines: &[&str]| {
        let mut joined = String::with_capacity(lines.iter().map(|line| line.len() + 1).sum());
        for word in lines
            .iter()
            .flat_map(|line| line.split(unseen))
            .filter(|word| !word.is_empty())
        {
            joined += word;
            joined.push(' ');
        }
        joined.pop();
        joined
    };
    let parts = lines.split(|line| line.chars().all(unseen)).map(paragraph);
    parts.filter(|paragraph| !paragraph.is_empty()).collect()
}

/// A paragraph in lines of at most `width` bytes; a longer word gets a line of its own.
pub fn wrap(paragraph: &str, width: usize) -> Vec<&str> {
    let (mut lines, mut rest) = (Vec::new(), paragraph);
    while rest.len() > width {
        let within = rest.as_bytes()[..=width]
            .iter()
            .rposition(|byte| *byte == b' ');
        let Some(cut) = within.or_else(|| rest.find(' ')) else {
            break;
        };
        lines.push(&rest[..cut]);
        rest = &rest[cut + 1..];
    }
    lines.push(rest);
    lines
}

/// The web address that starts at byte `at` of `line`, without the punctuation around it. One with
/// an unusual character is left as text, since a link to a part of it would lead astray.
pub fn link_at(line: &str, at: usize) -> Option<&str> {
    let (before, rest) = line.split_at_checked(at)?;
    let mut schemes = ["http://", "https://", "ftp://"].into_iter();
    let host = schemes.find_map(|scheme| rest.strip_prefix(scheme))?;
    let before = before.trim_end_matches(['(', '[', '<', '"', '\'']);
    if !(before.is_empty() || before.ends_with(' ')) {
        return None;
    }
    let word = rest.split(' ').next()?;
    let address = word.trim_end_matches([')', ']', '>', '"', '\'', '.', ',', ';', ':', '!', '?']);
    let usual = |c: char| c.is_ascii_alphanumeric() || "-._~:/?#&=%+,".contains(c);
    let named = host.starts_with(|c: char| c.is_ascii_alphanumeric()) && address.contains('.');
    (named && address.chars().all(usual)).then_some(address)
}

/// Whether an underscore at byte `at` of `line` joins two words, so that it cannot be emphasis.
pub fn joins_words(line: &str, at: usize) -> bool {
    let around = line.as_bytes().get(at.wrapping_sub(1)..at + 2);
    around.is_some_and(|bytes| bytes[0].is_ascii_alphanumeric() && bytes[2].is_ascii_alphanumeric())
}

/// Whether the sign or stop at byte `at` of `line` would be the mark of a list's item: `-`, `12.`.
pub fn marks_item(line: &str, at: usize) -> bool {
    let (before, rest) = line.as_bytes().split_at(at);
    match rest {
        [_, next, ..] if *next != b' ' => false,
        [b'-' | b'+', ..] => before.is_empty(),
        _ => !before.is_empty() && before.iter().all(u8::is_ascii_digit),
    }
}

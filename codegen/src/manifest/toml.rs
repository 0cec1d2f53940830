//! Just enough TOML to find a dependency. A full parser would take a user's tree past its budget
//! of crates, and cargo has checked the file already.

/// A scalar's whole key, and its text. An item of an array has the array's key.
pub(super) type Pair = (Vec<String>, String);

enum Token {
    /// A string, a bare key, a number or a boolean.
    Word(String),
    Mark(char),
}

const MARKS: [char; 8] = ['[', ']', '{', '}', '=', ',', '.', '\n'];

/// Every scalar in a document.
pub(super) fn pairs(mut text: &str) -> Vec<Pair> {
    let mut pairs = Vec::new();
    // The key of the table, and then that of each bracket that is open in a value.
    let (mut table, mut open) = (Vec::new(), Vec::<(char, Vec<String>)>::new());
    let (mut key, mut in_value, mut in_header) = (Vec::new(), false, false);
    while let Some(token) = next(&mut text) {
        match token {
            Token::Word(word) if in_value => {
                let outer = open.last().map_or(&table, |(_, outer)| outer);
                pairs.push(([&outer[..], &key].concat(), word));
            }
            Token::Word(word) => key.push(word),
            Token::Mark('=') => in_value = true,
            Token::Mark(bracket @ ('[' | '{')) if in_value => {
                let outer = open.last().map_or(&table, |(_, outer)| outer);
                open.push((bracket, [&outer[..], &std::mem::take(&mut key)].concat()));
                in_value = bracket == '[';
            }
            Token::Mark('[') => in_header = true,
            Token::Mark(']') if in_header => (table, in_header) = (std::mem::take(&mut key), false),
            Token::Mark(end @ (']' | '}' | ',' | '\n')) => {
                if matches!(end, ']' | '}') {
                    open.pop();
                }
                key.clear();
                in_value = matches!(open.last(), Some(('[', _)));
            }
            Token::Mark(_) => {}
        }
    }
    pairs
}

fn next(text: &mut &str) -> Option<Token> {
    *text = text.trim_start_matches(|c: char| c != '\n' && (c.is_whitespace() || c == '\u{feff}'));
    if text.starts_with('#') {
        *text = &text[text.find('\n')?..];
    }
    let first = text.chars().next()?;
    if MARKS.contains(&first) {
        *text = &text[1..];
        return Some(Token::Mark(first));
    }
    let mut quotes = ["\"\"\"", "'''", "\"", "'"].into_iter();
    let Some(quote) = quotes.find(|quote| text.starts_with(quote)) else {
        let end = text.find(|c: char| c.is_whitespace() || c == '#' || MARKS.contains(&c));
        let word;
        (word, *text) = text.split_at(end.unwrap_or(text.len()));
        return Some(Token::Word(word.to_owned()));
    };
    let (body, mut escaped) = (&text[quote.len()..], false);
    let (end, _) = body.char_indices().find(|(at, c)| {
        let closes = !escaped && body[*at..].starts_with(quote);
        escaped = !escaped && *c == '\\' && first == '"';
        closes
    })?;
    // A string of several lines may end in quotes of its own.
    *text = body[end..].trim_start_matches(first);
    Some(Token::Word(body[..end].to_owned()))
}

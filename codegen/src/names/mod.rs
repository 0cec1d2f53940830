//! From the names in a spec to identifiers. The emitters, the docs and the collision check all take
//! their names from here, so they cannot disagree.

pub mod c;
mod collisions;
pub mod rust;

pub(crate) use collisions::Collisions;

/// `wide_sound`: the words of a name in lower case. It may start with a digit, and may be a keyword.
///
/// A word ends at anything but a letter or digit, and between a small letter and a capital, unless
/// that would cut off a single letter as in `kHz`. A sign in front of a number is a word too, so that
/// `-6` and `+6` differ.
pub fn snake(name: &str) -> String {
    let (mut text, bytes) = (String::with_capacity(name.len() + 8), name.as_bytes());
    // Most names are in this form already, and each is asked for many times.
    let ends_word = |ended: bool, byte: &u8| match byte {
        b'a'..=b'z' | b'0'..=b'9' => Some(false),
        b'_' if !ended => Some(true),
        _ => None,
    };
    if bytes.iter().try_fold(true, ends_word) == Some(false) {
        return text + name;
    }
    for (at, byte) in bytes.iter().enumerate() {
        let before = at
            .checked_sub(1)
            .map(|at| bytes[at])
            .filter(u8::is_ascii_alphanumeric);
        let leads_number = before.is_none() && bytes.get(at + 1).is_some_and(u8::is_ascii_digit);
        let sign = match byte {
            b'-' if leads_number => Some("minus"),
            b'+' if leads_number => Some("plus"),
            _ if byte.is_ascii_alphanumeric() => None,
            _ => continue,
        };
        let starts_word = before.is_none()
            || matches!(
                bytes[..=at],
                [.., b'a'..=b'z' | b'A'..=b'Z', b'a'..=b'z', b'A'..=b'Z']
            );
        if starts_word && !text.is_empty() {
            text.push('_');
        }
        match sign {
            Some(word) => text += word,
            None => text.push(byte.to_ascii_lowercase().into()),
        }
    }
    text
}

/// `WIDE_SOUND`.
pub fn shouted(name: &str) -> String {
    let mut text = snake(name);
    text.make_ascii_uppercase();
    text
}

/// `WideSound`. Two digits from different words keep a `_` between them.
pub fn camel(name: &str) -> String {
    let mut text = String::with_capacity(name.len() + 8);
    for word in snake(name).split('_').filter(|word| !word.is_empty()) {
        let digit = |c: char| c.is_ascii_digit();
        if text.ends_with(digit) && word.starts_with(digit) {
            text.push('_');
        }
        let start = text.len();
        text += word;
        text[start..=start].make_ascii_uppercase();
    }
    text
}

/// The stem of a device's files, and the name of its Rust module.
pub fn module(device: &str) -> String {
    // `mod.rs` is the index, `lib.rs` and `main.rs` mean something to cargo, `summary.md`, `readme.md`
    // and `index.md` to mdBook, and the rest are devices on Windows.
    const TAKEN: &[&str] = &[
        "core", "std", "regsmith", "lib", "main", "summary", "readme", "index", "print", "toc",
        "con", "prn", "aux", "nul",
    ];
    let name = rust::escape(snake(device), TAKEN);
    let port = matches!(
        name.as_bytes(),
        [b'c', b'o', b'm', b'0'..=b'9'] | [b'l', b'p', b't', b'0'..=b'9']
    );
    if port { name + "_" } else { name }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_end_at_symbols_and_humps_but_not_inside_units() {
        for (name, words, joined) in [
            ("wide sound", "wide_sound", "WideSound"),
            ("WideSound", "wide_sound", "WideSound"),
            ("MyChip", "my_chip", "MyChip"),
            ("STV2118B", "stv2118b", "Stv2118b"),
            ("nRF24L01+", "nrf24l01", "Nrf24l01"),
            ("EN32kHz", "en32khz", "En32khz"),
            ("-6dB", "minus_6db", "Minus6db"),
            ("4.43MHz", "4_43mhz", "4_43mhz"),
            ("x-2", "x_2", "X2"),
        ] {
            assert_eq!(
                (snake(name).as_str(), camel(name).as_str()),
                (words, joined)
            );
        }
    }
}

//! From the names in a spec to identifiers. The emitters, the docs and the collision check all take
//! their names from here, so they cannot disagree.

pub mod c;
pub mod rust;

/// The words of a name, in lower case.
///
/// A word ends at anything but a letter or digit, and between a small and a capital letter. A sign
/// in front of a number is a word too, so that `-6` and `+6` differ.
pub fn words(name: &str) -> Vec<String> {
    let (mut words, mut word) = (Vec::new(), String::new());
    let bytes = name.as_bytes();
    for (at, byte) in bytes.iter().enumerate() {
        let before = at.checked_sub(1).map(|at| bytes[at]);
        let hump = byte.is_ascii_uppercase() && before.is_some_and(|b| b.is_ascii_lowercase());
        if (hump || !byte.is_ascii_alphanumeric()) && !word.is_empty() {
            words.push(std::mem::take(&mut word));
        }
        let leads_number = !before.is_some_and(|b| b.is_ascii_alphanumeric())
            && bytes.get(at + 1).is_some_and(u8::is_ascii_digit);
        match byte {
            b'-' if leads_number => words.push("minus".into()),
            b'+' if leads_number => words.push("plus".into()),
            _ if byte.is_ascii_alphanumeric() => word.push(byte.to_ascii_lowercase().into()),
            _ => {}
        }
    }
    words.extend(Some(word).filter(|word| !word.is_empty()));
    words
}

/// `wide_sound`. It may start with a digit, and may be a keyword.
pub fn snake(name: &str) -> String {
    words(name).join("_")
}

/// `WIDE_SOUND`.
pub fn shouted(name: &str) -> String {
    snake(name).to_ascii_uppercase()
}

/// `WideSound`. Two digits from different words keep a `_` between them.
pub fn camel(name: &str) -> String {
    let mut text = String::new();
    for mut word in words(name) {
        let digit = |c: char| c.is_ascii_digit();
        if text.ends_with(digit) && word.starts_with(digit) {
            text.push('_');
        }
        word[..1].make_ascii_uppercase();
        text += &word;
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

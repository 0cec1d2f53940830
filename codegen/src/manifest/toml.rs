//! A TOML file as a flat list. `toml` itself would bring three more crates into a user's build than
//! its parser does, and cargo has checked the file already.

use std::mem::take;

use toml_parser::Source;
use toml_parser::parser::{Event, EventKind, parse_document};

/// A scalar's whole key, and its text. An item of an array has the array's key.
pub(super) type Pair = (Vec<String>, String);

/// Every scalar in a document.
pub(super) fn pairs(text: &str) -> Vec<Pair> {
    let (source, mut events) = (Source::new(text), Vec::<Event>::new());
    parse_document(&source.lex().into_vec(), &mut events, &mut ());
    // The key of the table, and then that of each bracket that is open in a value.
    let (mut open, mut key, mut pairs) = (Vec::new(), Vec::new(), Vec::new());
    for (event, raw) in events.iter().filter_map(|it| Some((it, source.get(it)?))) {
        let mut word = String::new();
        match event.kind() {
            EventKind::SimpleKey => {
                raw.decode_key(&mut word, &mut ());
                key.push(word);
            }
            EventKind::Scalar => {
                _ = raw.decode_scalar(&mut word, &mut ());
                pairs.push(([open.concat(), take(&mut key)].concat(), word));
            }
            EventKind::StdTableClose | EventKind::ArrayTableClose => open = vec![take(&mut key)],
            EventKind::InlineTableOpen | EventKind::ArrayOpen => open.push(take(&mut key)),
            EventKind::InlineTableClose | EventKind::ArrayClose => _ = open.pop(),
            _ => {}
        }
    }
    pairs
}

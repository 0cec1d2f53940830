//! Reading one node as a mapping: its known, missing and misspelt keys.

use super::Reader;
use super::keys::Level;
use crate::diagnostic::{Code, nearest};
use crate::source::Span;
use crate::yaml::{Entry, Node, Value};

/// A mapping whose keys have been checked.
#[derive(Clone, Copy)]
pub(super) struct Keyed<'n> {
    pub entries: &'n [Entry],
    level: Level,
    /// Where to point when a key is missing.
    pub span: Span,
    /// Whether a fault in its form was reported, which may be why a key is missing.
    pub flawed: bool,
}

impl<'n> Keyed<'n> {
    /// A mapping with no keys, for the short form of a field or a value.
    pub fn empty(level: Level, span: Span) -> Self {
        Self {
            entries: &[],
            level,
            span,
            flawed: false,
        }
    }

    pub fn entry(&self, key: &str) -> Option<&'n Entry> {
        self.entries.iter().find(|entry| &*entry.key == key)
    }

    pub fn get(&self, key: &str) -> Option<&'n Node> {
        self.entry(key).map(|entry| &entry.node)
    }

    /// The value of the unknown key that was likely meant as the missing `key`.
    pub fn misspelt(&self, key: &str) -> Option<&'n Node> {
        if !self.flawed || self.entry(key).is_some() {
            return None;
        }
        let means = |entry: &&Entry| nearest(&usual_key(&entry.key), &[key]).is_some();
        self.entries.iter().find(means).map(|entry| &entry.node)
    }

    /// Whether `key` is missing only because it is misspelt. Its default must then not be trusted.
    pub fn misspells(&self, key: &str) -> bool {
        self.misspelt(key).is_some()
    }

    /// Whether a fault hides the names that `key` declares.
    pub fn loses(&self, key: &str) -> bool {
        let malformed = |node: &Node| matches!(node.value, Value::Scalar(_) | Value::List(_));
        self.misspells(key) || self.get(key).is_some_and(malformed)
    }
}

/// This format's word for a key that other formats have.
fn usual_key(key: &str) -> String {
    let key = key.to_lowercase();
    let usual = match key.as_str() {
        "description" | "desc" | "comment" => "doc",
        "default" | "reset_value" => "reset",
        "size" => "width",
        "enum" => "values",
        "endian" | "endianness" => "byte_order",
        _ => return key,
    };
    usual.to_owned()
}

impl Reader<'_> {
    /// The entries of a mapping from names to things. Nothing written counts as no entries.
    pub(super) fn named<'n>(&mut self, node: Option<&'n Node>) -> &'n [Entry] {
        match node.map(|node| (&node.value, node.span)) {
            Some((Value::Map(entries), _)) => entries,
            None | Some((Value::Empty, _)) => &[],
            Some((_, span)) => {
                self.report
                    .add(Code::BadValue, span, "a mapping is needed here")
                    .help("write `name: value`, with a space after the colon and no leading `-`");
                &[]
            }
        }
    }

    /// The value of `entry`, as a mapping with the keys of `level`.
    pub(super) fn keyed<'n>(&mut self, entry: &'n Entry, level: Level) -> Keyed<'n> {
        self.keyed_as(&entry.node, entry.span, level)
    }

    /// The same for a node that has no key. A missing key is shown at `span`.
    pub(super) fn keyed_as<'n>(&mut self, node: &'n Node, span: Span, level: Level) -> Keyed<'n> {
        let (what, known) = (level.what(), || level.keys().map(|key| key.name));
        if let (Some(text), Some(key)) = (node.scalar(), known().next()) {
            self.report
                .add(Code::BadValue, node.span, "a mapping is needed here")
                .here(format!("{what} takes keys, not `{text}` alone"))
                .help(format!(
                    "write `{{{key}: ...}}`, with a space after the colon"
                ));
            return Keyed {
                flawed: true,
                ..Keyed::empty(level, span)
            };
        }
        let errors = self.report.errors();
        let entries = self.named(Some(node));
        let mut flawed = self.report.errors() > errors;
        for entry in entries {
            if known().any(|key| key == &*entry.key) {
                continue;
            }
            if self.report.is_full() {
                self.report.omitted += 1;
                flawed = true;
                continue;
            }
            let message = format!("`{}` is not a key of {what}", entry.key);
            let key = usual_key(&entry.key);
            let misplaced_reset = key == "reset" && level == Level::Field;
            flawed = flawed
                || (!misplaced_reset && nearest(&key, &known().collect::<Vec<_>>()).is_some());
            let found = self
                .report
                .unknown(Code::UnknownKey, entry.span, message, &key, known());
            if misplaced_reset {
                found.help("give the whole register its `reset`; a field has none of its own");
            }
            if key == "accept" {
                found.help("a warning's help says where it is accepted: on a bus, register, field, rule or variant");
            }
            if matches!(entry.node.value, Value::Empty) && entry.key.contains([' ', ':']) {
                found.note("inside `{ }`, quote text that has a comma, and put a space after `:`");
            }
        }
        let map = Keyed {
            entries,
            level,
            span,
            flawed,
        };
        if map.get("accept").is_some() && known().any(|key| key == "accept") {
            self.accept(map);
        }
        map
    }

    /// The value of a key that must be there.
    pub(super) fn required<'n>(&mut self, map: Keyed<'n>, key: &str) -> Option<&'n Node> {
        let node = map.get(key);
        if node.is_none() && !map.flawed {
            let message = format!("{} needs `{key}`", map.level.what());
            self.report.add(Code::MissingKey, map.span, message);
        }
        node
    }

    /// Reports `first` and `second` if `map` has both, and says whether it has.
    pub(super) fn excludes(
        &mut self,
        map: Keyed<'_>,
        first: &str,
        second: &str,
        why: &str,
    ) -> bool {
        let (Some(one), Some(other)) = (map.entry(first), map.entry(second)) else {
            return false;
        };
        let message = format!("`{second}` cannot stand with `{first}`");
        self.report
            .add(Code::Conflict, other.span, message)
            .also(one.span, "")
            .note(why);
        true
    }
}

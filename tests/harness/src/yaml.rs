//! A YAML tree that can be printed. It allows repeated keys, so that faults can be planted in it.

use std::fmt::{self, Display};

/// A node.
#[derive(Clone, Debug)]
pub enum Yaml {
    /// A scalar.
    Text(String),
    /// A sequence.
    List(Vec<Yaml>),
    /// A mapping, in order.
    Map(Vec<(String, Yaml)>),
}

impl<T: Display> From<T> for Yaml {
    fn from(value: T) -> Self {
        Self::Text(value.to_string())
    }
}

impl Yaml {
    /// An empty mapping.
    pub fn map() -> Self {
        Self::Map(Vec::new())
    }

    /// A sequence of `items`.
    pub fn list(items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    /// A number in hexadecimal.
    pub fn hex(value: impl Into<u64>) -> Self {
        Self::Text(format!("{:#04x}", value.into()))
    }

    /// The entries of a mapping.
    pub fn entries(&mut self) -> &mut Vec<(String, Self)> {
        match self {
            Self::Map(entries) => entries,
            other => panic!("{other:?} is no mapping"),
        }
    }

    /// The value of `key`, which is added as an empty mapping if it is missing.
    pub fn at(&mut self, key: &str) -> &mut Self {
        let entries = self.entries();
        let found = entries.iter().position(|(name, _)| name == key);
        let index = found.unwrap_or_else(|| {
            entries.push((key.to_owned(), Self::map()));
            entries.len() - 1
        });
        &mut entries[index].1
    }

    /// Gives `key` a value.
    pub fn set(&mut self, key: &str, value: impl Into<Self>) {
        *self.at(key) = value.into();
    }

    /// The same, for building a mapping in one expression.
    #[must_use]
    pub fn with(mut self, key: &str, value: impl Into<Self>) -> Self {
        self.set(key, value);
        self
    }

    /// The text of a file that holds this mapping.
    pub fn text(&self) -> String {
        let mut text = String::new();
        self.block(0, &mut text);
        text
    }

    fn block(&self, depth: usize, text: &mut String) {
        let Self::Map(entries) = self else { return };
        for (key, value) in entries {
            *text += &format!("{}{}:", "  ".repeat(depth), Scalar(key));
            let line = value.flow();
            if matches!(value, Self::Map(_)) && line.len() > 80 {
                text.push('\n');
                value.block(depth + 1, text);
            } else {
                *text += &format!(" {line}\n");
            }
        }
    }

    fn flow(&self) -> String {
        match self {
            Self::Text(text) => Scalar(text).to_string(),
            Self::List(items) => {
                let items: Vec<String> = items.iter().map(Self::flow).collect();
                format!("[{}]", items.join(", "))
            }
            Self::Map(entries) => {
                let entry =
                    |(key, value): &(String, Self)| format!("{}: {}", Scalar(key), value.flow());
                let entries: Vec<String> = entries.iter().map(entry).collect();
                format!("{{{}}}", entries.join(", "))
            }
        }
    }
}

/// Text, in quotes where YAML needs them.
struct Scalar<'a>(&'a str);

impl Display for Scalar<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let word = |c: char| c.is_ascii_alphanumeric();
        let inside = |c: char| word(c) || "_.:/-".contains(c);
        if self.0.starts_with(word) && self.0.ends_with(word) && self.0.chars().all(inside) {
            return f.write_str(self.0);
        }
        f.write_str("\"")?;
        for c in self.0.chars() {
            match c {
                '"' | '\\' => write!(f, "\\{c}")?,
                ' '..='~' => write!(f, "{c}")?,
                _ => write!(f, "\\U{:08X}", u32::from(c))?,
            }
        }
        f.write_str("\"")
    }
}

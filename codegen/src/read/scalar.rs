//! Reading one node as a name, a number or a keyword. Each reader reports its own fault and then
//! gives nothing, so that the caller can go on to the next key.

use std::ops::RangeInclusive;

use super::keyed::Keyed;
use super::number::{self, NumberError};
use super::{Reader, keys};
use crate::diagnostic::Code;
use crate::limits;
use crate::model::{Access, ByteOrder, Name, Notes};
use crate::source::Span;
use crate::yaml::{Entry, Node, Value};

impl Reader<'_> {
    pub(super) fn text<'n>(&mut self, node: &'n Node) -> Option<&'n str> {
        let message = match &node.value {
            Value::Scalar(text) => return Some(text),
            Value::Empty => "a value is missing here",
            Value::List(_) => "one value is needed here, not a list",
            Value::Map(_) => "one value is needed here, not a mapping",
        };
        let found = self.report.add(Code::BadValue, node.span, message);
        if !matches!(node.value, Value::Empty) {
            found
                .help("quote text that starts with a bracket or has `: ` in it")
                .derive_help("leave out the brackets");
        }
        None
    }

    pub(super) fn notes(&mut self, map: Keyed<'_>) -> Notes {
        let mut prose = |key: &str| {
            let node = map
                .get(key)
                .filter(|node| !matches!(node.value, Value::Empty))?;
            Some(self.text(node)?.trim().to_owned()).filter(|text| !text.is_empty())
        };
        Notes {
            doc: prose("doc"),
            source: prose("source"),
            uncertain: prose("uncertain").filter(|text| !text.eq_ignore_ascii_case("false")),
        }
    }

    /// The name that an entry declares. Other parts of a spec refer to it with dots.
    pub(super) fn declared(&mut self, entry: &Entry) -> Name {
        self.undotted(&entry.key, entry.span)
    }

    pub(super) fn undotted(&mut self, text: &str, span: Span) -> Name {
        if text.contains('.') {
            self.report
                .add(Code::BadName, span, format!("the name `{text}` has a dot"))
                .help("a dot joins a register to its field or bits; write `_` instead");
        }
        self.name(text, span)
    }

    pub(super) fn name(&mut self, text: &str, span: Span) -> Name {
        let mut text = text;
        if let Some((end, _)) = text.char_indices().nth(limits::NAME_LENGTH) {
            let message = format!("a name has at most {} characters", limits::NAME_LENGTH);
            self.report.add(Code::Limit, span, message);
            text = &text[..end];
        } else if let Some(odd) = text.chars().find(|c| !matches!(c, ' '..='~')) {
            self.report
                .add(
                    Code::BadName,
                    span,
                    format!("the name `{text}` has the character {odd:?}"),
                )
                .help("C identifiers are ASCII, so names are; `doc` takes any text");
        } else if !text.contains(|c: char| c.is_ascii_alphanumeric()) {
            let message = format!("the name `{text}` has no letter or digit");
            self.report.add(Code::BadName, span, message);
        }
        let text = text.to_owned();
        Name { text, span }
    }

    /// Reports the fault of a number, if it has one.
    pub(super) fn checked<T>(&mut self, span: Span, result: Result<T, NumberError>) -> Option<T> {
        let report = |error: NumberError| {
            self.report
                .add(Code::BadNumber, span, error.message)
                .help(error.help);
        };
        result.map_err(report).ok()
    }

    pub(super) fn integer(&mut self, node: &Node) -> Option<i128> {
        let text = self.text(node)?;
        self.checked(node.span, number::integer(text))
    }

    /// A number within `bounds`.
    pub(super) fn bounded<T>(&mut self, node: &Node, bounds: RangeInclusive<T>) -> Option<T>
    where
        T: TryFrom<i128> + PartialOrd + std::fmt::Display,
    {
        let number = self.integer(node)?;
        let fitting = T::try_from(number)
            .ok()
            .filter(|number| bounds.contains(number));
        if fitting.is_none() {
            let (low, high) = bounds.into_inner();
            let message = format!("{number} is not between {low} and {high}");
            self.report.add(Code::BadNumber, node.span, message);
        }
        fitting
    }

    /// The value of an optional numeric key.
    pub(super) fn number<T>(
        &mut self,
        map: Keyed<'_>,
        key: &str,
        bounds: RangeInclusive<T>,
    ) -> Option<T>
    where
        T: TryFrom<i128> + PartialOrd + std::fmt::Display,
    {
        self.bounded(map.get(key)?, bounds)
    }

    /// The value of an optional yes-or-no key.
    pub(super) fn flag(&mut self, map: Keyed<'_>, key: &str) -> bool {
        let Some(node) = map.get(key) else {
            return false;
        };
        let spelt = node.scalar().and_then(number::boolean);
        spelt.or_else(|| self.keyword(map, key, &[("true", true), ("false", false)])) == Some(true)
    }

    /// The value of an optional key that takes one of `choices`, in any case and with `-` or a
    /// space for `_`.
    pub(super) fn keyword<T: Copy>(
        &mut self,
        map: Keyed<'_>,
        key: &str,
        choices: &[(&str, T)],
    ) -> Option<T> {
        let node = map.get(key)?;
        let text = self.text(node)?;
        let word = text.trim().to_ascii_lowercase().replace(['-', ' '], "_");
        let chosen = choices.iter().find(|(choice, _)| *choice == word);
        if chosen.is_none() {
            let message = format!("`{key}` cannot be `{text}`");
            let known = choices.iter().map(|(choice, _)| *choice);
            self.report
                .unknown(Code::BadValue, node.span, message, &word, known);
        }
        chosen.map(|(_, value)| *value)
    }

    pub(super) fn access(&mut self, map: Keyed<'_>) -> Option<Access> {
        let node = map.get("access").or(map.misspelt("access"))?;
        let text = node.scalar().unwrap_or_default();
        match text
            .to_ascii_lowercase()
            .replace(['/', '-', '_', ' '], "")
            .as_str()
        {
            "rw" | "readwrite" => Some(Access::ReadWrite),
            "ro" | "r" | "read" | "readonly" => Some(Access::ReadOnly),
            "wo" | "w" | "write" | "writeonly" => Some(Access::WriteOnly),
            _ => {
                let all = [Access::ReadWrite, Access::ReadOnly, Access::WriteOnly];
                self.keyword(map, "access", &all.map(|access| (access.keyword(), access)))
            }
        }
    }

    pub(super) fn byte_order(&mut self, map: Keyed<'_>) -> Option<ByteOrder> {
        // A misspelt order has had its error; a second one for its absence would mislead.
        if map.get("byte_order").is_none() && !map.misspells("byte_order") {
            return None;
        }
        Some(
            self.keyword(map, "byte_order", &keys::BYTE_ORDERS)
                .unwrap_or_default(),
        )
    }
}

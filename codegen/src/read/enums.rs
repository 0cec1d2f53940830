//! `enums` and `values`.

use foldhash::{HashMap, HashMapExt};

use super::keyed::Keyed;
use super::keys::Level;
use super::{Reader, number};
use crate::diagnostic::Code;
use crate::limits;
use crate::model::{CodeSet, Enum, EnumId, EnumValue, Name, Rest, ones};
use crate::source::Span;
use crate::yaml::{Entry, Node};

impl Reader<'_> {
    pub(super) fn shared_enums(&mut self, top: Keyed<'_>) {
        for entry in self.named(top.get("enums")) {
            let name = self.declared(entry);
            let id = self.enumeration(name, true, &entry.node);
            self.enums.insert(entry.key.to_string(), id);
        }
    }

    /// Reads the `values` of a field of `width` bits. An enum written there is called `name`.
    pub(super) fn values(
        &mut self,
        node: &Node,
        name: Name,
        width: u8,
        bits: Span,
    ) -> Option<EnumId> {
        let id = match node.scalar() {
            None => self.enumeration(name, false, node)?,
            Some(shared) => match self.enums.get(shared) {
                Some(id) => (*id)?,
                None if self.sections_lost => return None,
                None => {
                    let message = format!("there is no enum `{shared}` under `enums`");
                    let mut known: Vec<&str> = self.enums.keys().map(String::as_str).collect();
                    known.sort_unstable();
                    self.report
                        .unknown(Code::UnknownName, node.span, message, shared, known);
                    return None;
                }
            },
        };
        let mut fits = true;
        if let Some(rest) = &mut self.device[id].rest {
            rest.width = if rest.width == 0 { width } else { rest.width };
            if rest.width != width {
                fits = false;
                let message = format!(
                    "`{}` carries a code of {} bits, and this field has {width}",
                    rest.name, rest.width
                );
                self.report.add(Code::CodeTooWide, bits, message).also(
                    rest.name.span,
                    "an enum with `rest` serves fields of one width",
                );
            }
        }
        for value in &self.device[id].values {
            let highest = value.codes.highest();
            if highest > ones(width) {
                fits = false;
                let message = format!(
                    "the code {highest} of `{}` does not fit its field",
                    value.name
                );
                self.report
                    .add(Code::CodeTooWide, value.span, message)
                    .here(format!("needs {} bits", 64 - highest.leading_zeros()))
                    .also(bits, format!("the field has {width}"))
                    .help(number::as_binary(highest, width).unwrap_or_else(|| {
                        "a code counts from the field's lowest bit, not from the register's".into()
                    }));
            }
        }
        fits.then_some(id)
    }

    /// Adds an enum with its sound values. Gives nothing if it has none.
    fn enumeration(&mut self, name: Name, shared: bool, node: &Node) -> Option<EnumId> {
        let errors = self.report.errors();
        let mut values: Vec<EnumValue> = Vec::new();
        let mut owners: HashMap<u64, usize> = HashMap::new();
        let mut rest = None;
        for entry in self.named(Some(node)) {
            if entry.node.get("code").unwrap_or(&entry.node).scalar() == Some("rest") {
                self.rest(entry, &mut rest);
                continue;
            }
            let Some(value) = self.enum_value(entry) else {
                continue;
            };
            self.codes += value.codes.count();
            if owners.len() as u128 + value.codes.count() > limits::CODES {
                let message = format!("an enum has at most {} codes", limits::CODES);
                self.report.add(Code::Limit, value.span, message);
                self.codes -= value.codes.count();
                return None;
            }
            if !self.within(
                self.codes as usize,
                limits::ALL_CODES as usize,
                "codes",
                value.span,
            ) {
                return None;
            }
            let mut clash = None;
            for code in value.codes.codes() {
                clash = clash.or(owners.insert(code, values.len()).map(|owner| (code, owner)));
            }
            if let Some((code, owner)) = clash {
                let (message, first) = match values.get(owner) {
                    Some(first) => {
                        let names = format!("`{}` and `{}`", first.name, value.name);
                        (format!("{names} both have the code {code}"), Some(first))
                    }
                    None => (format!("`{}` has the code {code} twice", value.name), None),
                };
                let found = self.report.add(Code::CodeOverlap, value.span, message);
                found.help("a code belongs to one value, which may have a list of codes, and `aliases` for its name");
                found.derive_help("a code has one name; a name may have a list of codes");
                if let Some(first) = first {
                    found.also(first.span, format!("`{}` has it here", first.name));
                }
            }
            values.push(value);
        }
        let sound = self.report.errors() == errors;
        if values.is_empty() {
            if sound {
                self.report.add(
                    Code::BadValue,
                    node.span,
                    "an enum needs at least one value",
                );
            }
            return None;
        }
        if !sound {
            // Its other faults still show, but nothing is blamed for a code that may be missing.
            self.faulty_enums.insert(EnumId(self.device.enums.len()));
        }
        self.device.enums.push(Enum {
            name,
            shared,
            values,
            rest,
        });
        Some(EnumId(self.device.enums.len() - 1))
    }

    /// Reads the value that stands for all other codes into `rest`.
    fn rest(&mut self, entry: &Entry, rest: &mut Option<Rest>) {
        let map = match entry.node.entries() {
            Some(_) => self.keyed(entry, Level::Value),
            None => Keyed::empty(Level::Value, entry.span),
        };
        self.excludes(map, "code", "aliases", "the rest has one name");
        let (name, notes) = (self.name(&entry.key, entry.span), self.notes(map));
        if let Some(first) = rest.replace(Rest {
            name,
            notes,
            width: 0,
        }) {
            self.report
                .add(
                    Code::CodeOverlap,
                    entry.span,
                    "only one value can take the rest of the codes",
                )
                .also(first.name.span, "this one does");
        }
    }

    fn enum_value(&mut self, entry: &Entry) -> Option<EnumValue> {
        let name = self.name(&entry.key, entry.span);
        let (map, node) = match entry.node.entries() {
            Some(_) => {
                let map = self.keyed(entry, Level::Value);
                (map, self.required(map, "code")?)
            }
            None => (Keyed::empty(Level::Value, entry.span), &entry.node),
        };
        let notes = self.notes(map);
        if let Some(text) = node.scalar()
            && text.starts_with(|c: char| c.is_ascii_alphabetic())
            && number::pattern(text).is_err()
            && number::pattern(&entry.key).is_ok()
        {
            self.report
                .add(
                    Code::BadNumber,
                    node.span,
                    format!("`{text}` is not a number"),
                )
                .help(format!("the name comes first: write `{text}: {name}`"))
                .derive_help("give the variant a number as its code");
            return None;
        }
        let parts: Vec<_> = node
            .items()
            .iter()
            .map(|item| self.unsigned_codes(item))
            .collect();
        let parts: Vec<CodeSet> = parts.into_iter().collect::<Option<_>>()?;
        let codes = CodeSet(parts.into_iter().flat_map(|part| part.0).collect());
        let Some(code) = codes.first() else {
            self.report
                .add(Code::BadValue, node.span, "the list of codes is empty");
            return None;
        };
        let alias = |item: &Node| {
            let text = self.text(item)?;
            Some(self.name(text, item.span))
        };
        Some(EnumValue {
            aliases: map
                .get("aliases")
                .map_or(&[][..], Node::items)
                .iter()
                .filter_map(alias)
                .collect(),
            name,
            notes,
            code,
            codes,
            span: node.span,
        })
    }

    /// Reads a code, a pattern or a range of codes.
    pub(super) fn unsigned_codes(&mut self, node: &Node) -> Option<CodeSet> {
        let text = self.text(node)?;
        if text.trim_start().starts_with('-') {
            self.report
                .add(
                    Code::CodeTooWide,
                    node.span,
                    format!("`{text}` is negative"),
                )
                .help("a code is the field's bits; only a `signed` field holds negative numbers");
            return None;
        }
        Some(match number::range(text) {
            Some(range) => {
                let (low, high) = self.checked(node.span, range)?;
                CodeSet::range(low as u64, high as u64)
            }
            None => CodeSet(vec![self.checked(node.span, number::pattern(text))?]),
        })
    }
}

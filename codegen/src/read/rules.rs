//! `rules`, `variants` and `page_select`: the parts that refer to fields by name.

use super::keyed::Keyed;
use super::keys::Level;
use super::{Reader, number};
use crate::diagnostic::Code;
use crate::model::{
    CodeSet, EnumValue, FieldDecl, FieldDeclId, FieldId, Name, Rule, Test, Variant,
};
use crate::source::Span;
use crate::yaml::{Entry, Node, Value};

impl Reader<'_> {
    pub(super) fn page_select(&mut self, top: Keyed<'_>) {
        if let Some(node) = top.get("page_select")
            && let Some(name) = self.text(node)
        {
            self.device.page_select = self.field_named(name, node.span);
        }
    }

    pub(super) fn rules(&mut self, top: Keyed<'_>) {
        let Some(list) = top
            .get("rules")
            .filter(|node| !matches!(node.value, Value::Empty))
        else {
            return;
        };
        if !matches!(list.value, Value::List(_)) {
            self.report
                .add(Code::BadValue, list.span, "`rules` takes a list")
                .help("start each rule with `- `");
            return;
        }
        for (index, node) in list.items().iter().enumerate() {
            let first = node.entries().and_then(<[Entry]>::first);
            let span = first.map_or(node.span, |entry| entry.span);
            let map = self.keyed_as(node, span, Level::Rule);
            let given = map.get("name").and_then(|node| {
                let text = self.text(node)?;
                Some(self.name(text, node.span))
            });
            let name = given.unwrap_or_else(|| Name {
                text: format!("rule_{}", index + 1),
                span,
            });
            let notes = self.notes(map);
            let when = self.tests(map.span, map.get("when"));
            let demands = self.required(map, "require");
            let require = self.tests(map.span, demands);
            if let (Some(node), Some([])) = (demands, require.as_deref()) {
                self.report
                    .add(Code::BadValue, node.span, "`require` names no field");
            }
            if let (Some(when), Some(require), false) = (when, require, map.flawed) {
                self.leave_requests_idle(&require, Code::UnsatisfiableRule);
                self.device.rules.push(Rule {
                    name,
                    notes,
                    when,
                    require,
                });
            }
        }
    }

    pub(super) fn variants(&mut self, top: Keyed<'_>) {
        for entry in self.named(top.get("variants")) {
            let map = self.keyed(entry, Level::Variant);
            let (name, notes) = (self.name(&entry.key, entry.span), self.notes(map));
            let mut fixed = self.tests(map.span, map.get("fixed")).unwrap_or_default();
            for test in &mut fixed {
                let is_range = |text: &String| {
                    number::range(text).is_some() && self.value_named(test.field, text).is_none()
                };
                if test.written.len() > 1 || test.written.iter().any(is_range) {
                    self.report
                        .add(
                            Code::BadValue,
                            test.span,
                            "`fixed` takes one value for a field",
                        )
                        .help("for a choice of values, use `allow`");
                }
                test.codes = CodeSet::of(test.codes.first().unwrap_or(0));
            }
            let allow = self.tests(map.span, map.get("allow")).unwrap_or_default();
            self.leave_requests_idle(&fixed, Code::UnsatisfiableVariant);
            self.leave_requests_idle(&allow, Code::UnsatisfiableVariant);
            self.device.variants.push(Variant {
                name,
                notes,
                fixed,
                allow,
            });
        }
    }

    fn value_named(&self, field: FieldId, name: &str) -> Option<&EnumValue> {
        let values = &self.device[self.device[self.device[field].decl].values?].values;
        values.iter().find(|value| value.name.text == name)
    }

    /// A request is 0 again as soon as it is sent, so nothing may demand that it stay set.
    fn leave_requests_idle(&mut self, demands: &[Test], code: Code) {
        for test in demands {
            let field = &self.device[test.field];
            if self.device[field.decl].effect.is_some() && !test.codes.contains(0) {
                self.report
                    .add(
                        code,
                        test.span,
                        format!("`{}` cannot be held at this value", field.name),
                    )
                    .note("a trigger or `on_write` field is 0 except when it is asked for");
            }
        }
    }

    /// Reads a mapping from fields to values, of the rule or variant `owner`. Gives nothing if any
    /// entry is faulty.
    fn tests(&mut self, owner: Span, node: Option<&Node>) -> Option<Vec<Test>> {
        let errors = self.report.errors();
        let tests: Vec<_> = self
            .named(node)
            .iter()
            .map(|entry| self.test(owner, entry))
            .collect();
        tests
            .into_iter()
            .collect::<Option<_>>()
            .filter(|_| self.report.errors() == errors)
    }

    fn test(&mut self, owner: Span, entry: &Entry) -> Option<Test> {
        let id = self.field_named(&entry.key, entry.span)?;
        let decl = self.without_elements(self.device[id].decl);
        if self.device[id].write.is_empty() || self.device.page_select == Some(id) {
            self.report
                .add(
                    Code::WrongDirection,
                    entry.span,
                    format!("`{}` is not a setting", entry.key),
                )
                .also(decl.name.span, "declared here")
                .note("rules and variants limit what a user writes");
            return None;
        }
        let items = entry.node.items();
        if items.is_empty() {
            self.report.add(
                Code::BadValue,
                entry.node.span,
                "the list of values is empty",
            );
            return None;
        }
        let parts: Vec<_> = items
            .iter()
            .map(|item| self.codes_of(item, &decl))
            .collect();
        let parts: Vec<CodeSet> = parts.into_iter().collect::<Option<_>>()?;
        for item in items {
            if let Some(text) = item.scalar()
                && self.value_named(id, text).is_none()
            {
                self.lookalike_code(owner, (text, item.span), &decl, true);
            }
        }
        Some(Test {
            field: id,
            codes: CodeSet(parts.into_iter().flat_map(|part| part.0).collect()),
            written: items
                .iter()
                .filter_map(Node::scalar)
                .map(String::from)
                .collect(),
            span: entry.node.span,
        })
    }

    /// A copy of a declaration, less its elements. An array may have thousands, and as many rules.
    fn without_elements(&mut self, id: FieldDeclId) -> FieldDecl {
        let elements = std::mem::take(&mut self.device[id].elements);
        let decl = self.device[id].clone();
        self.device[id].elements = elements;
        decl
    }

    /// Reads a value's name, `true` or `false`, a number, a pattern or a range.
    fn codes_of(&mut self, node: &Node, decl: &FieldDecl) -> Option<CodeSet> {
        let text = self.text(node)?;
        if let Some(id) = decl.values {
            let values = &self.device[id].values;
            if let Some(value) = values.iter().find(|value| value.name.text == text) {
                return Some(value.codes.clone());
            }
            let numeric = text.starts_with('0') || number::range(text).is_some();
            if number::passes_for_a_name(text, values) {
                let message = format!("`{}` has no value `{text}`", decl.name);
                let known = values.iter().map(|value| value.name.text.as_str());
                self.report
                    .unknown(Code::UnknownName, node.span, message, "", known)
                    .note("its values have numbers for names, so a code is written as `0b...`");
                return None;
            }
            if !numeric && number::pattern(text).is_err() {
                let message = format!("`{}` has no value `{text}`", decl.name);
                let known = values.iter().map(|value| value.name.text.as_str());
                self.report
                    .unknown(Code::UnknownName, node.span, message, text, known);
                return None;
            }
        }
        if let Some(flag) = number::boolean(text).filter(|_| decl.is_flag()) {
            return Some(CodeSet::of(flag.into()));
        }
        let numbers =
            number::range(text).or_else(|| Some(Ok(number::integer(text).map(|n| (n, n)).ok()?)));
        if let Some(numbers) = numbers {
            let (low, high) = self.checked(node.span, numbers)?;
            let fits = self.fits(low, node.span, decl) && self.fits(high, node.span, decl);
            return fits.then(|| CodeSet::numbers(low, high, decl.width));
        }
        let codes = self.unsigned_codes(node)?;
        let unsigned = FieldDecl {
            signed: false,
            ..decl.clone()
        };
        self.fits(codes.highest().into(), node.span, &unsigned)
            .then_some(codes)
    }

    /// The field called `register.field`, or by a bare name that only it has.
    fn field_named(&mut self, name: &str, span: Span) -> Option<FieldId> {
        let bare = name.rsplit('.').next().unwrap_or(name);
        if self.faulty_fields.contains(bare) {
            return None;
        }
        let Some(found) = self.fields.get(name) else {
            if self.fields_lost {
                return None;
            }
            let mut strings = self.device.layouts.iter().flat_map(|it| &it.strings);
            if strings.any(|it| it.name.text == bare) {
                let message =
                    format!("`{name}` is a byte string, and only a number can stand here");
                self.report.add(Code::BadValue, span, message);
                return None;
            }
            let qualified = self.device.fields.iter().map(|field| field.name.as_str());
            let known = qualified.map(|known| match name.contains('.') {
                true => known,
                false => known.rsplit('.').next().unwrap_or(known),
            });
            let message = format!("there is no field `{name}`");
            self.report
                .unknown(Code::UnknownName, span, message, name, known);
            return None;
        };
        let exact = found.iter().find(|id| self.device[**id].name == name);
        if let (Some(id), _) | (None, [id]) = (exact, &found[..]) {
            return Some(*id);
        }
        let names: Vec<String> = found
            .iter()
            .take(3)
            .map(|id| format!("`{}`", self.device[*id].name))
            .collect();
        self.report
            .add(
                Code::AmbiguousName,
                span,
                format!("{} fields are called `{name}`", found.len()),
            )
            .help(format!("say which, such as {}", names.join(" or ")));
        None
    }
}

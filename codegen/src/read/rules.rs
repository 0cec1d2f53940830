//! `rules`, `variants` and `page_select`.

use super::keyed::Keyed;
use super::keys::Level;
use super::slices::Scope;
use super::{Reader, number};
use crate::diagnostic::Code;
use crate::model::{CodeSet, Name, Rule, Test, Variant};
use crate::source::Span;
use crate::yaml::{Entry, Node, Value};

impl Reader<'_> {
    /// Reads the `page_select` of the device or of one bus, and gives its place.
    pub(super) fn page_select(&mut self, top: Keyed<'_>) -> Option<Span> {
        let of_bus = |key| top.get("bus")?.get(key)?.get("page_select");
        let given = [top.get("page_select"), of_bus("i2c"), of_bus("spi")];
        let mut nodes = given.into_iter().flatten();
        let node = nodes.next()?;
        if let Some(other) = nodes.next() {
            self.report
                .add(Code::Conflict, other.span, "`page_select` is given twice")
                .also(node.span, "")
                .help("give it once for the device, or on the one bus that has pages");
        }
        if given[0].is_none() && self.device.buses().count() == 2 {
            self.device.unpaged_i2c = Some(given[1].is_none());
        }
        if let Some(name) = self.text(node) {
            self.device.page_select = self.field_named(name, node.span, &Scope::default());
        }
        Some(node.span)
    }

    fn settings(&mut self, owner: Span, node: Option<&Node>) -> Option<Vec<Test>> {
        let why = "rules and variants limit what a user writes";
        self.tests(owner, node, &Scope::default(), Some(why))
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
            let when = self.settings(map.span, map.get("when"));
            let demands = self.required(map, "require");
            let require = self.settings(map.span, demands);
            if let (Some(node), Some([])) = (demands, require.as_deref()) {
                self.report
                    .add(Code::BadValue, node.span, "`require` names no field");
            }
            if let (Some(mut when), Some(require), false) = (when, require, map.flawed) {
                let named: Vec<_> = when.iter().chain(&require).map(|test| test.field).collect();
                self.inherit(&mut when, named);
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
            let mut fixed = self
                .settings(map.span, map.get("fixed"))
                .unwrap_or_default();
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
            let allow = self
                .settings(map.span, map.get("allow"))
                .unwrap_or_default();
            for test in fixed
                .iter()
                .chain(&allow)
                .filter(|it| self.device[self.device[it.field].decl].is_view)
            {
                self.report
                    .add(
                        Code::Conflict,
                        test.span,
                        "a variant cannot limit a field that has `when`",
                    )
                    .help("limit the field that chooses the view");
            }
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

    /// A request is idle again as soon as it is sent, so nothing may demand that it stay set.
    fn leave_requests_idle(&mut self, demands: &[Test], code: Code) {
        for test in demands {
            let field = &self.device[test.field];
            let decl = &self.device[field.decl];
            if decl.effect.is_some() && !test.codes.contains(decl.idle()) {
                self.report
                    .add(
                        code,
                        test.span,
                        format!("`{}` cannot be held at this value", field.name),
                    )
                    .note(match decl.idle() {
                        0 => "a trigger or `on_write` field is 0 except when it is asked for",
                        _ => "an `on_write_zero` field is all ones except when it is asked for",
                    });
            }
        }
    }
}

//! Fields by name, and the values that a spec gives them.

use super::slices::Scope;
use super::{Reader, number};
use crate::diagnostic::Code;
use crate::limits;
use crate::model::{Case, CodeSet, EnumValue, FieldDecl, FieldDeclId, FieldId, Test};
use crate::source::Span;
use crate::yaml::{Entry, Node, Value};

impl Reader<'_> {
    pub(super) fn value_named(&self, field: FieldId, name: &str) -> Option<&EnumValue> {
        let values = &self.device[self.device[self.device[field].decl].values?].values;
        values
            .iter()
            .find(|value| value.names().any(|it| it.text == name))
    }

    /// Reads entries whose keys are values of the field `by`.
    pub(super) fn cases<'n, T>(
        &mut self,
        entries: impl Iterator<Item = &'n Entry>,
        by: FieldId,
        mut value: impl FnMut(&mut Self, &Entry) -> Option<T>,
    ) -> Option<Vec<Case<T>>> {
        let (decl, mut cases) = (
            self.without_elements(self.device[by].decl),
            Vec::<Case<T>>::new(),
        );
        for entry in entries {
            let key = Node {
                span: entry.span,
                value: Value::Scalar(entry.key.clone()),
            };
            let (codes, name) = (self.codes_of(&key, &decl)?, entry.key.to_string());
            self.within(
                cases.len() + 1,
                limits::CASES,
                "values in one `by`",
                entry.span,
            )
            .then_some(())?;
            if let Some(other) = cases
                .iter()
                .find(|it| it.codes.intersection(&codes).first().is_some())
            {
                let message = format!(
                    "`{}` and `{name}` share a code of `{}`",
                    other.name, decl.name
                );
                self.report.add(Code::CodeOverlap, entry.span, message);
                return None;
            }
            cases.push(Case {
                name,
                codes,
                value: value(self, entry)?,
            });
        }
        Some(cases)
    }

    /// Reads a mapping from fields to values, in the part `owner`. With `why`, which is the reason, they
    /// must be settings. Gives nothing if any entry is faulty.
    pub(super) fn tests(
        &mut self,
        owner: Span,
        node: Option<&Node>,
        scope: &Scope,
        why: Option<&str>,
    ) -> Option<Vec<Test>> {
        let errors = self.report.errors();
        let test = |entry: &Entry| {
            let id = self.field_named(&entry.key, entry.span, scope)?;
            why.map_or(Some(()), |why| {
                self.setting(id, (&entry.key, entry.span), why)
            })?;
            self.test(owner, id, entry)
        };
        let entries = node.map_or(&[][..], |node| node.entries().unwrap_or_default());
        let tests: Vec<_> = entries.iter().map(test).collect();
        self.named(node);
        tests
            .into_iter()
            .collect::<Option<_>>()
            .filter(|_| self.report.errors() == errors)
    }

    /// Reports it unless the field `id`, which is named at `span`, is a setting.
    pub(super) fn setting(
        &mut self,
        id: FieldId,
        (name, span): (&str, Span),
        why: &str,
    ) -> Option<()> {
        if !self.device[id].write.is_empty() && self.device.page_select != Some(id) {
            return Some(());
        }
        let message = format!("`{name}` is not a setting");
        self.report
            .add(Code::WrongDirection, span, message)
            .also(self.device[self.device[id].decl].name.span, "declared here")
            .note(why);
        None
    }

    /// Reads the values that `entry` gives the field `id`.
    pub(super) fn test(&mut self, owner: Span, id: FieldId, entry: &Entry) -> Option<Test> {
        let decl = self.without_elements(self.device[id].decl);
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
    pub(super) fn without_elements(&mut self, id: FieldDeclId) -> FieldDecl {
        let elements = std::mem::take(&mut self.device[id].elements);
        let decl = self.device[id].clone();
        self.device[id].elements = elements;
        decl
    }

    /// Reads a value's name, `true` or `false`, a number, a pattern or a range.
    pub(super) fn codes_of(&mut self, node: &Node, decl: &FieldDecl) -> Option<CodeSet> {
        let text = self.text(node)?;
        if let Some(id) = decl.values {
            let values = &self.device[id].values;
            if let Some(value) = values
                .iter()
                .find(|value| value.names().any(|it| it.text == text))
            {
                return Some(value.codes.clone());
            }
            if self.device[id]
                .rest
                .as_ref()
                .is_some_and(|rest| rest.name.text == text)
            {
                let gaps = self.device[id].codes().gaps(decl.width).into_iter();
                return Some(CodeSet(
                    gaps.flat_map(|(low, high)| CodeSet::range(low, high).0)
                        .collect(),
                ));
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
            return fits.then(|| decl.codes((low, high)));
        }
        let codes = self.unsigned_codes(node)?;
        let unsigned = FieldDecl {
            signed: false,
            encoding: None,
            ..decl.clone()
        };
        self.fits(codes.highest().into(), node.span, &unsigned)
            .then_some(codes)
    }

    /// The field called `name` in the same register or block as `scope`, or else in the same element of
    /// an array of the same length.
    fn neighbour(&self, name: &str, scope: &Scope) -> Option<FieldId> {
        let exact = |name: String| {
            self.fields
                .get(&name)?
                .iter()
                .copied()
                .find(|id| self.device[*id].name == name)
        };
        let own = scope
            .own
            .and_then(|own| exact(format!("{}.{name}", self.device[own].name)));
        let in_block = || {
            let prefix = Some(&scope.prefix).filter(|it| !it.is_empty())?;
            exact(format!("{prefix}{name}")).or_else(|| {
                let mut all = self
                    .fields
                    .get(name)?
                    .iter()
                    .filter(|id| self.device[**id].name.starts_with(prefix));
                all.next().copied().filter(|_| all.next().is_none())
            })
        };
        let in_array = || {
            let ((index, length), (array, field)) = (scope.element?, name.split_once('.')?);
            let registers = self
                .registers
                .get(&format!("{}{array}", scope.prefix))
                .or(self.registers.get(array));
            let register = registers.filter(|all| all.len() == length)?[index];
            exact(format!("{}.{field}", self.device[register].name))
        };
        own.or_else(in_block).or_else(in_array)
    }

    /// The field called `register.field`, or by a bare name that only it has.
    pub(super) fn field_named(&mut self, name: &str, span: Span, scope: &Scope) -> Option<FieldId> {
        let bare = name.rsplit('.').next().unwrap_or(name);
        if self.faulty_fields.contains(bare) {
            return None;
        } else if let Some(id) = self.neighbour(name, scope) {
            return Some(id);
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

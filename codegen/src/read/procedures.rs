//! `procedures`.

use super::keyed::Keyed;
use super::keys::Level;
use super::slices::Scope;
use super::{Reader, number, unit};
use crate::diagnostic::Code;
use crate::limits;
use crate::model::{
    Action, Bits, CodeSet, FieldDecl, Instruction, Procedure, RegisterId, Side, Slice, Term, Wide,
    ones,
};
use crate::yaml::{Entry, Node, Value};

/// The keys of which a step has one.
const ACTIONS: [&str; 6] = ["set", "send", "wait", "expect", "until", "command"];
/// The microseconds between the reads of an `until`, unless it states them or its timeout is short.
const EVERY: u32 = 1000;

impl Reader<'_> {
    /// Reads the procedures. They may name the first `fields` fields; the others are those of commands.
    pub(super) fn procedures(&mut self, top: Keyed<'_>, fields: usize) {
        let (entries, mut total) = (self.named(top.get("procedures")), 0);
        if !entries.is_empty() {
            self.fields.retain(|_, ids| {
                ids.retain(|id| id.0 < fields);
                !ids.is_empty()
            });
        }
        for entry in entries {
            let map = self.keyed(entry, Level::Procedure);
            let (name, notes) = (self.declared(entry), self.notes(map));
            let Some(list) = self.required(map, "steps") else {
                continue;
            };
            if !matches!(&list.value, Value::List(items) if !items.is_empty()) {
                self.report
                    .add(
                        Code::BadValue,
                        list.span,
                        "`steps` takes a list of at least one step",
                    )
                    .help("start each step with `- `");
                continue;
            }
            total += list.items().len();
            if !self.within(total, limits::STEPS, "steps in procedures", entry.span) {
                return;
            }
            let steps: Vec<_> = list
                .items()
                .iter()
                .map(|node| self.instruction(node))
                .collect();
            if let Some(steps) = steps.into_iter().collect() {
                self.device
                    .procedures
                    .push(Procedure { name, notes, steps });
            }
        }
    }

    fn instruction(&mut self, node: &Node) -> Option<Instruction> {
        let first = node.entries().and_then(<[Entry]>::first);
        let span = first.map_or(node.span, |entry| entry.span);
        let map = self.keyed_as(node, span, Level::Instruction);
        let mut given = ACTIONS.into_iter().filter_map(|key| map.entry(key));
        let Some(entry) = given.next() else {
            let message = format!("a step needs one of `{}`", ACTIONS.join("`, `"));
            if !map.flawed {
                self.report.add(Code::MissingKey, span, message);
            }
            return None;
        };
        for other in given {
            self.excludes(
                map,
                &entry.key,
                &other.key,
                "a step does one thing; start the next with `- `",
            );
        }
        for (key, owner) in [
            ("timeout", "until"),
            ("every", "until"),
            ("input", "command"),
        ] {
            if map.get(owner).is_none() {
                self.excludes(map, &entry.key, key, &format!("it belongs to `{owner}`"));
            }
        }
        let action = match &*entry.key {
            "set" => Action::Set(self.terms(entry, Side::Write)?),
            "send" => Action::Send(self.sent(&entry.node)?),
            "wait" => Action::Wait(self.time(&entry.node)?),
            "expect" => Action::Expect(self.terms(entry, Side::Read)?),
            "until" => {
                let terms = self.terms(entry, Side::Read);
                let timeout = self
                    .required(map, "timeout")
                    .and_then(|node| self.time(node))?;
                let usual = Some((timeout / 10).clamp(1, EVERY));
                let every = map.get("every").map_or(usual, |node| self.time(node))?;
                Action::Until {
                    terms: terms?,
                    timeout,
                    every,
                }
            }
            _ => self.invocation(&entry.node, map.get("input"))?,
        };
        Some(Instruction {
            action,
            notes: self.notes(map),
            span,
        })
    }

    fn terms(&mut self, step: &Entry, side: Side) -> Option<Vec<Term>> {
        let errors = self.report.errors();
        let entries = self.named(Some(&step.node));
        if entries.is_empty() && self.report.errors() == errors {
            self.report.add(
                Code::BadValue,
                step.span,
                format!("`{}` names no field", step.key),
            );
        }
        let terms: Vec<_> = entries.iter().map(|entry| self.term(entry, side)).collect();
        terms
            .into_iter()
            .collect::<Option<_>>()
            .filter(|_| self.report.errors() == errors)
    }

    fn term(&mut self, entry: &Entry, side: Side) -> Option<Term> {
        let (name, node) = (&*entry.key, &entry.node);
        let register = self
            .registers
            .get(name)
            .filter(|_| !self.fields.contains_key(name));
        let (name, field, slices, codes) = if let Some(&[id]) = register.map(Vec::as_slice) {
            let (slice, codes) = self.whole_register(id, entry, side)?;
            (name.to_owned(), None, vec![slice], codes)
        } else {
            let id = self.field_named(name, entry.span, &Scope::default())?;
            let decl = self.without_elements(self.device[id].decl);
            let codes = match side {
                Side::Read => self.test(entry.span, id, entry)?.codes,
                Side::Write => {
                    self.setting(id, (name, entry.span), "`set` is an update of the shadow")?;
                    CodeSet::of(self.one_code(node, &decl)?)
                }
            };
            (
                self.device.short_name(id).to_owned(),
                Some(id),
                self.device[id].slices(side).to_vec(),
                codes,
            )
        };
        if slices.is_empty()
            || slices
                .iter()
                .any(|it| !self.device[it.register].access.has(side))
        {
            let done = if side == Side::Read {
                "read"
            } else {
                "written"
            };
            self.report.add(
                Code::WrongDirection,
                entry.span,
                format!("`{name}` is never {done}"),
            );
            return None;
        }
        let written = node
            .items()
            .iter()
            .filter_map(Node::scalar)
            .map(String::from)
            .collect();
        Some(Term {
            name,
            field,
            slices,
            codes,
            written,
            span: node.span,
        })
    }

    /// The bits of a register that has no fields, and the codes that `entry` gives it.
    fn whole_register(
        &mut self,
        id: RegisterId,
        entry: &Entry,
        side: Side,
    ) -> Option<(Slice, CodeSet)> {
        let (register, node) = (&self.device[id], &entry.node);
        let bits = Bits {
            msb: register.width - 1,
            lsb: 0,
        };
        if !register.fields.is_empty() || register.width > 64 {
            self.report
                .add(
                    Code::BadValue,
                    entry.span,
                    format!("`{}` is a register, and a field is needed here", entry.key),
                )
                .note("only a register of up to 64 bits that has no fields can stand for one");
            return None;
        }
        let codes = match side {
            Side::Write => CodeSet::of(self.bounded(node, 0..=ones(bits.width()))?),
            Side::Read => {
                let parts: Option<Vec<_>> = node
                    .items()
                    .iter()
                    .map(|item| self.unsigned_codes(item))
                    .collect();
                CodeSet(parts?.into_iter().flat_map(|part| part.0).collect())
            }
        };
        if codes.first().is_none() || codes.highest() > ones(bits.width()) {
            let message = format!(
                "`{}` needs a value that fits its {} bits",
                entry.key,
                bits.width()
            );
            self.report.add(Code::CodeTooWide, node.span, message);
            return None;
        }
        Some((
            Slice {
                register: id,
                bits,
                shift: 0,
            },
            codes,
        ))
    }

    /// A value that may be written to `decl`: a name, a number, or a quantity with its unit.
    fn one_code(&mut self, node: &Node, decl: &FieldDecl) -> Option<u64> {
        let text = self.text(node)?;
        let values = decl.values.map_or(&[][..], |id| &self.device[id].values);
        let named = values
            .iter()
            .any(|value| value.names().any(|it| it.text == text));
        let scale = decl
            .scale
            .as_ref()
            .filter(|it| !named && !it.unit.is_empty() && number::integer(text).is_err());
        let code = match scale.and_then(|scale| Some((scale, unit::quantity(text, &scale.unit)?))) {
            Some((scale, quantity)) => {
                let number = scale
                    .curve(None)
                    .and_then(|curve| scale.converter(curve).code(quantity));
                let fault = match scale.by {
                    None => format!("`{text}` lies outside the scale of `{}`", decl.name),
                    Some(_) => format!(
                        "the scale of `{}` follows another field, so give its code",
                        decl.name
                    ),
                };
                if number.is_none() {
                    self.report.add(Code::BadNumber, node.span, fault);
                }
                decl.code(number?)
            }
            None => {
                let codes = self.codes_of(node, decl)?;
                if codes.count() != 1 && !named {
                    self.report.add(
                        Code::BadValue,
                        node.span,
                        format!("`{text}` is not one value"),
                    );
                    return None;
                }
                codes.first()?
            }
        };
        if decl.fixed.is_some() || !self.device.writable_codes(decl).contains(code) {
            self.report
                .add(
                    Code::BrokenProcedure,
                    node.span,
                    format!("`{}` cannot be set to `{text}`", decl.name),
                )
                .also(decl.name.span, "the field forbids it");
            return None;
        }
        Some(code)
    }

    fn sent(&mut self, node: &Node) -> Option<Option<Vec<RegisterId>>> {
        if node.scalar() == Some("all") {
            return Some(None);
        }
        let mut all = Vec::new();
        for item in node.items() {
            let name = self.text(item)?;
            let ids = self
                .registers_named(name, item.span, &Scope::default())?
                .to_vec();
            self.written_all(&ids, item, "it cannot be sent")?;
            all.extend(ids);
        }
        all.sort_unstable();
        all.dedup();
        Some(Some(all))
    }

    fn invocation(&mut self, node: &Node, given: Option<&Node>) -> Option<Action> {
        let (name, commands) = (self.text(node)?, &self.device.commands);
        let Some(index) = commands.iter().position(|it| it.name.text == name) else {
            let message = format!("there is no command `{name}`");
            let known = commands.iter().map(|it| &*it.name.text);
            self.report
                .unknown(Code::UnknownName, node.span, message, name, known);
            return None;
        };
        let (mut input, mut written) = (Wide::ZERO, Vec::new());
        let layout = match (commands[index].input, given) {
            (None, None) => {
                return Some(Action::Command {
                    index,
                    input,
                    written,
                });
            }
            (Some(payload), _) => self.device[payload.layout].clone(),
            (None, Some(given)) => {
                self.report.add(
                    Code::Conflict,
                    given.span,
                    format!("`{name}` takes no input"),
                );
                return None;
            }
        };
        if let Some(given) = given.filter(|_| layout.fields.is_empty()) {
            input = self.resets(given, layout.width, 1, 1).first()?.0?;
            written.push(("input".to_owned(), self.text(given)?.to_owned()));
            return Some(Action::Command {
                index,
                input,
                written,
            });
        }
        let decls: Vec<_> = layout
            .fields
            .iter()
            .map(|id| self.device[*id].clone())
            .collect();
        for entry in self.named(given) {
            if !decls.iter().any(|decl| decl.name.text == *entry.key) {
                let message = format!("the input of `{name}` has no field `{}`", entry.key);
                let known = decls.iter().map(|decl| &*decl.name.text);
                self.report
                    .unknown(Code::UnknownName, entry.span, message, &entry.key, known);
                return None;
            }
            written.push((entry.key.to_string(), self.text(&entry.node)?.to_owned()));
        }
        for decl in &decls {
            let code = match given.and_then(|given| given.get(&decl.name.text)) {
                Some(value) => self.one_code(value, decl)?,
                None => decl.fixed.unwrap_or(0),
            };
            if !self.device.writable_codes(decl).contains(code) {
                let message = format!("`{name}` needs a value for `{}` under `input`", decl.name);
                self.report.add(Code::MissingKey, node.span, message);
                return None;
            }
            for (bits, shift) in Bits::shifts(&decl.local.as_ref()?.write) {
                input |= bits.spread(code >> shift);
            }
        }
        Some(Action::Command {
            index,
            input,
            written,
        })
    }
}

//! What changed between two models, and what that does to a program written for the old one.
//!
//! The models are compared part by part, in the spec's words. The public items of the code that
//! each generates are compared too, so that no break of the API depends on a rule here.

mod api;
mod buses;
mod commands;
mod device;
mod fields;
mod frames;
mod limits;
mod meanings;
mod pairs;
mod procedures;
mod registers;
mod strings;
mod ties;

use std::collections::HashSet;
use std::fmt::Display;

use regsmith_codegen::model::{Model, Notes};
use regsmith_codegen::names;

use crate::{Result, dump};
use pairs::{Pair, Version};

/// What a change does to a program that was written for the old spec; the worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    /// It may send other bytes, or take other bits for a field.
    Wire,
    /// It may no longer compile, or have a write refused.
    Breaking,
    /// It compiles, and does the same to the registers that it knew.
    Harmless,
}

impl Class {
    /// The word by which it is printed.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Wire => "wire",
            Self::Breaking => "breaking",
            Self::Harmless => "harmless",
        }
    }

    /// This class if `condition` holds, and otherwise harmless.
    fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::Harmless }
    }
}

/// One difference.
pub struct Change {
    /// What it does to programs.
    pub class: Class,
    /// What changed, such as `register control`.
    pub subject: String,
    /// How.
    pub message: String,
    /// The items of generated code that are lost.
    pub details: Vec<String>,
}

/// The changes from `old` to `new`, the worst first.
pub fn between(old: &Model, new: &Model) -> Result<Vec<Change>> {
    let lost = api::losses(old, new)?;
    let mut differ = Differ {
        old: Version::new(old),
        new: Version::new(new),
        api_is_broken: !lost.is_empty(),
        subject: String::new(),
        changes: Vec::new(),
        seen: HashSet::new(),
    };
    let (registers, fields) = pairs::registers_and_fields(&differ.old, &mut differ.new);
    differ.device();
    differ.buses();
    differ.enums();
    differ.registers(&registers);
    differ.fields(&fields);
    differ.rules();
    differ.variants();
    differ.commands();
    differ.buffers();
    differ.procedures();
    if differ.changes.is_empty() && lost.is_empty() && dump::device(old) != dump::device(new) {
        differ.about("device", &new.name);
        differ.add(
            Class::Harmless,
            "only the order, the spelling or an unused part differs",
        );
    }
    let mut changes = differ.changes;
    changes.extend(lost);
    changes.sort_by_key(|change| change.class);
    Ok(changes)
}

struct Differ<'a> {
    old: Version<'a>,
    new: Version<'a>,
    /// Decides the class of a change that only regroups generated code.
    api_is_broken: bool,
    /// What the next changes are said of.
    subject: String,
    changes: Vec<Change>,
    /// The elements of an array would each repeat a change of its declaration.
    seen: HashSet<(String, String)>,
}

impl Differ<'_> {
    fn about(&mut self, kind: &str, name: impl Display) {
        self.subject = format!("{kind} {name}");
    }

    fn add(&mut self, class: Class, message: impl Into<String>) {
        let (subject, message) = (self.subject.clone(), message.into());
        if self.seen.insert((subject.clone(), message.clone())) {
            self.changes.push(Change {
                class,
                subject,
                message,
                details: Vec::new(),
            });
        }
    }

    /// Records a change of `key`, if its two values do not read the same.
    fn compare<T: Display>(&mut self, class: Class, key: &str, values: [T; 2]) {
        let [old, new] = values.map(|value| value.to_string());
        if old != new {
            self.add(class, format!("{key} {old} -> {new}"));
        }
    }

    /// Names the subject of a pair, and records it if it is added, removed or renamed. Gives the
    /// two versions, if there are two.
    fn open<T: Copy, N: Display>(
        &mut self,
        kind: &str,
        pair: Pair<T>,
        name: impl Fn(T) -> N,
        [added, removed]: [Class; 2],
    ) -> Option<[T; 2]> {
        let (Pair::Added(item) | Pair::Removed(item) | Pair::Both(_, item)) = pair;
        self.about(kind, name(item));
        match pair {
            Pair::Added(_) => self.add(added, "added"),
            Pair::Removed(_) => self.add(removed, "removed"),
            Pair::Both(old, new) => {
                self.name(removed, &name(old).to_string(), &name(new).to_string());
                return Some([old, new]);
            }
        }
        None
    }

    /// Records a part that only one model has. Gives its two versions, if there are two.
    fn both<T>(&mut self, parts: [Option<T>; 2], [added, removed]: [Class; 2]) -> Option<[T; 2]> {
        match parts {
            [Some(old), Some(new)] => return Some([old, new]),
            [Some(_), None] => self.add(removed, "removed"),
            [None, Some(_)] => self.add(added, "added"),
            [None, None] => {}
        }
        None
    }

    /// A name that is only respelt gives the same identifiers.
    fn name(&mut self, class: Class, old: &str, new: &str) {
        if old != new {
            let class = class.when(names::snake(old) != names::snake(new));
            self.add(class, format!("renamed from `{old}`"));
        }
    }

    fn notes(&mut self, [old, new]: [&Notes; 2]) {
        for (key, old, new) in [
            ("doc", &old.doc, &new.doc),
            ("source", &old.source, &new.source),
            ("uncertain", &old.uncertain, &new.uncertain),
        ] {
            let how = match (old, new) {
                _ if old == new => continue,
                (None, _) => "added",
                (_, None) => "removed",
                _ => "changed",
            };
            self.add(Class::Harmless, format!("{key} {how}"));
        }
    }
}

/// The classes of adding and of removing something that has a name in generated code.
const PUBLIC: [Class; 2] = [Class::Harmless, Class::Breaking];

fn hex(value: impl Into<u64>) -> String {
    format!("{:#04x}", value.into())
}

fn or_none(value: Option<impl Display>) -> String {
    value.map_or("none".into(), |value| value.to_string())
}

/// `[a, b]`, or `a` alone, or `none`.
fn listed(items: impl IntoIterator<Item = impl Display>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match &items[..] {
        [] | [_] => or_none(items.first()),
        _ => format!("[{}]", items.join(", ")),
    }
}

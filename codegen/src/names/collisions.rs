//! Finding two names that give one identifier.

use std::collections::HashSet;
use std::collections::hash_map::Entry;

use foldhash::{HashMap, HashMapExt};

use super::snake;
use crate::diagnostic::{Code, Report};
use crate::model::Name;
use crate::source::Span;

/// Collects the identifiers of an output, one scope after another.
pub(crate) struct Collisions<'a> {
    report: &'a mut Report,
    /// The pairs that were reported. They are likely to collide in further scopes and outputs.
    reported: HashSet<(Span, Span)>,
    output: &'static str,
    scope: HashMap<String, &'a Name>,
}

impl<'a> Collisions<'a> {
    pub fn new(report: &'a mut Report) -> Self {
        Self {
            report,
            reported: HashSet::new(),
            output: "",
            scope: HashMap::new(),
        }
    }

    /// Starts a new scope. `output` completes "both become `x` in".
    pub fn scope(&mut self, output: &'static str) {
        self.output = output;
        // Most scopes are small, and growing a table costs more than starting with room.
        self.scope = HashMap::with_capacity(14);
    }

    /// Records that `name` gives rise to `identifier` in the current scope.
    pub fn declare(&mut self, identifier: String, name: &'a Name) {
        let entry = match self.scope.entry(identifier) {
            Entry::Vacant(entry) => {
                entry.insert(name);
                return;
            }
            Entry::Occupied(entry) => entry,
        };
        let mut pair = [*entry.get(), name];
        pair.sort_by_key(|name| name.span);
        let [first, second] = pair;
        // A name without a letter or digit has had its error. Two elements of one array collide
        // because their labels do, which a better placed error says.
        let said = snake(&second.text).is_empty()
            || (first.span == second.span && !self.reported.is_empty());
        if said || !self.reported.insert((first.span, second.span)) {
            return;
        }
        let (identifier, output) = (entry.key(), self.output);
        let message =
            format!("`{first}` and `{second}` both give the name `{identifier}` in {output}");
        self.report
            .add(Code::NameCollision, second.span, message)
            .also(first.span, "the other is here")
            .help("rename one of them");
    }
}

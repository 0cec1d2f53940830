//! A tree that is made in memory, from something other than YAML.

use std::rc::Rc;

use super::parse::entries;
use super::{Node, Value};
use crate::diagnostic::Report;
use crate::source::Span;

/// Makes nodes, and remembers the origin of each: a macro's tokens, say, or a table's cell.
///
/// Each node gets a span of its own. Faults are listed in the order in which the nodes were made.
#[derive(Debug)]
pub struct Builder<O> {
    origins: Vec<O>,
    /// The keys that were given twice.
    pub(crate) report: Report,
}

impl<O> Default for Builder<O> {
    fn default() -> Self {
        Self {
            origins: Vec::new(),
            report: Report::default(),
        }
    }
}

impl<O> Builder<O> {
    /// A scalar or a key.
    pub fn text(&mut self, text: &str, origin: O) -> Node {
        self.node(Value::Scalar(text.into()), origin)
    }

    /// A list.
    pub fn list(&mut self, items: Vec<Node>, origin: O) -> Node {
        self.node(Value::List(Rc::new(items)), origin)
    }

    /// A mapping, from keys and their values. A repeated key is a fault, as it is in a file.
    pub fn map(&mut self, pairs: Vec<[Node; 2]>, origin: O) -> Node {
        let entries = entries(pairs.into_flattened(), &mut self.report);
        self.node(Value::Map(Rc::new(entries)), origin)
    }

    /// The origin of the node that a diagnostic points at. A fault of the whole spec has none.
    pub fn origin(&self, span: Span) -> Option<&O> {
        let origin = self.origins.get(span.start as usize);
        origin.filter(|_| span.start < span.end)
    }

    fn node(&mut self, value: Value, origin: O) -> Node {
        let at = self.origins.len();
        self.origins.push(origin);
        let span = Span::new(0, at..at + 1);
        Node { span, value }
    }
}

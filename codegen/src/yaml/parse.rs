//! From parser events to the tree: aliases, merge keys, repeated keys and size limits.

use std::path::Path;
use std::rc::Rc;

use foldhash::{HashMap, HashMapExt, HashSet};
use granit_parser::{Event, Parser, ScalarStyle};

use super::{Entry, Node, Value};
use crate::diagnostic::{Code, Report};
use crate::limits;
use crate::source::{Source, Span};

/// Adds `text` to `report` as the file `path`, and parses it. Gives nothing if the tree would be
/// incomplete.
pub fn parse(path: &Path, text: String, report: &mut Report) -> Option<Node> {
    let file = report.sources.len() as u32;
    let mut tree = Tree {
        report,
        file,
        open: Vec::new(),
        anchors: HashMap::new(),
        size: Size::default(),
        root: None,
    };
    let root = tree.run(&text);
    let path = path.to_owned();
    report.sources.push(Source { path, text });
    root
}

/// How much a tree holds, with aliases expanded.
#[derive(Clone, Copy, Default)]
struct Size {
    nodes: usize,
    bytes: usize,
}

/// A list or mapping whose end has not come yet.
struct Open {
    span: Span,
    is_map: bool,
    anchor: usize,
    size_before: Size,
    height: usize,
    children: Vec<Node>,
}

/// The tree so far.
struct Tree<'a> {
    report: &'a mut Report,
    file: u32,
    open: Vec<Open>,
    /// Each anchored node, with its size and height.
    anchors: HashMap<usize, (Node, Size, usize)>,
    size: Size,
    root: Option<Node>,
}

impl Tree<'_> {
    fn run(&mut self, text: &str) -> Option<Node> {
        // The parser takes a NUL for the end of the text, which would drop the rest unseen.
        if let Some(at) = text.find('\0') {
            let span = Span::new(self.file, at..at + 1);
            let message = "there is a NUL character here; is this a text file?";
            self.report.add(Code::Syntax, span, message);
            return None;
        }
        for event in Parser::new_from_str(text) {
            match event {
                Ok((event, span)) => {
                    let span = Span::new(self.file, span.byte_range().unwrap_or(0..0));
                    self.event(event, span)?;
                }
                Err(error) => {
                    let at = error.marker().byte_offset().unwrap_or(0);
                    let message = format!("invalid YAML: {}", error.info());
                    self.report
                        .add(Code::Syntax, Span::new(self.file, at..at), message)
                        .help("check the indentation, and quote text that has `: ` or starts with a symbol");
                    return None;
                }
            }
        }
        self.root.take().or(Some(Node {
            span: Span::new(self.file, 0..0),
            value: Value::Empty,
        }))
    }

    fn event(&mut self, event: Event<'_>, span: Span) -> Option<()> {
        let is_map = matches!(event, Event::MappingStart { .. });
        let before = self.size;
        // YAML takes a leading `!` for a tag, so `! on` would otherwise be read as `on`.
        if let Some(tag) = event.tag().filter(|tag| tag.original_handle() != "!!") {
            let message = format!("`{}` is a YAML tag, and specs have none", tag.original());
            self.report
                .add(Code::Syntax, span, message)
                .help("quote text that starts with `!`; to exclude a value, list the others");
        }
        match event {
            Event::Scalar {
                value,
                style,
                anchor_id,
                ..
            } => {
                self.grow(1, value.len(), 0, span)?;
                let value = match matches!(style, ScalarStyle::Plain { implicit: true, .. }) {
                    true => Value::Empty,
                    false => Value::Scalar(value.into()),
                };
                self.close(Node { span, value }, anchor_id, before, 0)
            }
            Event::SequenceStart { anchor_id, .. } | Event::MappingStart { anchor_id, .. } => {
                self.grow(1, 0, 1, span)?;
                self.open.push(Open {
                    span,
                    is_map,
                    anchor: anchor_id,
                    size_before: before,
                    height: 0,
                    children: Vec::new(),
                });
                Some(())
            }
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                let open = self.open.pop()?;
                let value = match open.is_map {
                    true => Value::Map(Rc::new(entries(open.children, self.report))),
                    false => Value::List(Rc::new(open.children)),
                };
                let span = Span {
                    end: span.end.max(open.span.end),
                    ..open.span
                };
                let node = Node { span, value };
                self.close(node, open.anchor, open.size_before, open.height + 1)
            }
            Event::Alias { anchor_id, .. } => {
                let Some((node, size, height)) = self.anchors.get(&anchor_id).cloned() else {
                    let message = "an alias cannot stand inside its own anchor";
                    self.report.add(Code::Syntax, span, message);
                    return None;
                };
                self.grow(size.nodes, size.bytes, height, span)?;
                self.close(Node { span, ..node }, 0, before, height)
            }
            _ => Some(()),
        }
    }

    /// Accounts for a node, and refuses it if it passes a limit.
    fn grow(&mut self, nodes: usize, bytes: usize, height: usize, span: Span) -> Option<()> {
        self.size.nodes += nodes;
        self.size.bytes += bytes;
        let message = if self.open.len() + height > limits::NESTING {
            format!("the nesting is deeper than {} levels", limits::NESTING)
        } else if self.size.nodes > limits::NODES {
            let most = limits::NODES;
            format!("with aliases expanded, the file has more than {most} keys and values")
        } else if self.size.bytes > limits::TEXT_BYTES {
            let most = limits::TEXT_BYTES >> 20;
            format!("with aliases expanded, the file has more than {most} MiB of text")
        } else {
            return Some(());
        };
        self.report.add(Code::Limit, span, message);
        None
    }

    /// Hands a finished node to its parent.
    fn close(&mut self, node: Node, anchor: usize, before: Size, height: usize) -> Option<()> {
        if anchor != 0 {
            let size = Size {
                nodes: self.size.nodes - before.nodes,
                bytes: self.size.bytes - before.bytes,
            };
            self.anchors.insert(anchor, (node.clone(), size, height));
        }
        if let Some(parent) = self.open.last_mut() {
            parent.height = parent.height.max(height);
            parent.children.push(node);
        } else if !matches!(node.value, Value::Empty) {
            if self.root.is_some() {
                self.report
                    .add(
                        Code::Syntax,
                        node.span,
                        "a second YAML document starts here",
                    )
                    .help("a file holds one document; give this one a file of its own");
                return None;
            }
            self.root = Some(node);
        }
        Some(())
    }
}

/// Pairs up a mapping's children. Merged entries stand where `<<` does, and yield to the
/// mapping's own.
pub(super) fn entries(children: Vec<Node>, report: &mut Report) -> Vec<Entry> {
    let mut entries = Vec::with_capacity(children.len() / 2);
    let mut seen: HashMap<Rc<str>, Span> = HashMap::with_capacity(children.len() / 2);
    let mut children = children.into_iter();
    while let (Some(key), Some(mut node)) = (children.next(), children.next()) {
        let (span, Value::Scalar(key)) = (key.span, key.value) else {
            report.add(Code::Syntax, key.span, "a key must be text");
            continue;
        };
        if let Some(first) = seen.get(&key) {
            report
                .add(Code::RepeatedKey, span, format!("`{key}` is given twice"))
                .here("again here")
                .also(*first, "first here")
                .help("remove or rename one of them");
            continue;
        }
        if matches!(node.value, Value::Empty) {
            node.span = span;
        }
        seen.insert(key.clone(), span);
        entries.push(Entry { key, span, node });
    }
    if !seen.contains_key("<<") {
        return entries;
    }
    let mut taken: HashSet<Rc<str>> = seen.into_keys().collect();
    let mut merged = Vec::new();
    for entry in entries {
        if &*entry.key != "<<" {
            merged.push(entry);
            continue;
        }
        for base in entry.node.items() {
            let Some(entries) = base.entries() else {
                let message = "`<<` merges a mapping or a list of mappings";
                report.add(Code::BadValue, base.span, message);
                continue;
            };
            merged.extend(
                entries
                    .iter()
                    .filter(|e| taken.insert(e.key.clone()))
                    .cloned(),
            );
        }
    }
    merged
}

//! `extends` and `remove`: laying one file's tree over another's.
//!
//! Every node keeps its span, so later faults point into the file that wrote them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Entry, Node, Value, load};
use crate::diagnostic::{Code, Report};
use crate::limits;
use crate::read::version_is_known;

/// The tree of `root`, a spec's top level, laid over the files that it extends.
pub(crate) fn with_bases(root: Node, report: &mut Report) -> Option<Node> {
    resolve(root, &mut Vec::new(), report)
}

fn resolve(root: Node, chain: &mut Vec<PathBuf>, report: &mut Report) -> Option<Node> {
    if !version_is_known(&root, report) {
        return None;
    }
    let Some(extends) = root.get("extends") else {
        if let Some(remove) = root.get("remove") {
            let message = "`remove` needs `extends`: there is nothing to remove from";
            report.add(Code::MissingKey, remove.span, message);
        }
        return Some(root);
    };
    let Some(relative) = extends.scalar() else {
        let message = "`extends` takes the path of one file";
        report.add(Code::BadValue, extends.span, message);
        return None;
    };
    let own_path = report.source(root.span)?.path.clone();
    let path = own_path.parent().unwrap_or(Path::new("")).join(relative);
    let identity = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
    chain.push(identity(&own_path));
    if chain.contains(&identity(&path)) {
        let paths = report
            .sources
            .iter()
            .map(|source| &source.path)
            .chain([&path]);
        let circle: Vec<String> = paths.map(|path| path.display().to_string()).collect();
        report
            .add(
                Code::ExtendsCycle,
                extends.span,
                "this file comes to extend itself",
            )
            .note(circle.join(" extends "))
            .help("move what the files share into one that extends none of them");
        return None;
    }
    if chain.len() >= limits::EXTENDS {
        let message = format!("more than {} files extend one another", limits::EXTENDS);
        report.add(Code::Limit, extends.span, message);
        return None;
    }
    let base = load(&path, Some(extends.span), report)?;
    let mut base = resolve(base, chain, report)?;
    for target in root.get("remove").map_or(&[][..], Node::items) {
        match target.scalar() {
            Some(path) => remove(&mut base, path, target, report),
            None => {
                let message = "`remove` takes paths such as `registers.control.fields.mute`";
                report.add(Code::BadValue, target.span, message);
            }
        }
    }
    overlay(&mut base, &root, Level::Device);
    Some(base)
}

/// A rule's name, by which another file can replace or remove it.
fn rule_name(rule: &Node) -> Option<&str> {
    rule.get("name")?.scalar()
}

/// Removes what `path` names below `node`. A key may itself hold dots.
fn remove(node: &mut Node, path: &str, target: &Node, report: &mut Report) {
    let known: Vec<String> = match &mut node.value {
        Value::Map(entries) => {
            let entries = Rc::make_mut(entries);
            if let Some(index) = entries.iter().position(|entry| &*entry.key == path) {
                entries.remove(index);
                return;
            }
            for entry in entries.iter_mut() {
                let rest = path
                    .strip_prefix(&*entry.key)
                    .and_then(|r| r.strip_prefix('.'));
                if let Some(rest) = rest {
                    return remove(&mut entry.node, rest, target, report);
                }
            }
            entries.iter().map(|entry| entry.key.to_string()).collect()
        }
        Value::List(items) => {
            if let Some(index) = items.iter().position(|item| rule_name(item) == Some(path)) {
                Rc::make_mut(items).remove(index);
                return;
            }
            items
                .iter()
                .filter_map(rule_name)
                .map(String::from)
                .collect()
        }
        _ => Vec::new(),
    };
    let step = path.split('.').next().unwrap_or(path);
    let message = format!("the extended file has no `{step}` to remove there");
    let known = known.iter().map(String::as_str);
    report.unknown(Code::UnknownName, target.span, message, step, known);
}

/// Where in a spec a node stands, as far as merging needs to know.
#[derive(Clone, Copy)]
enum Level {
    Device,
    Rules,
    /// A mapping whose keys are the format's.
    Keyed,
    /// A mapping from names to mappings.
    Named,
    Enums,
    /// A mapping from names to things with a short form, which stands for the given key.
    Shortened(&'static str),
    /// One such thing.
    Short(&'static str),
    /// Replaced whole, since a mix of two would be neither.
    Whole,
}

impl Level {
    fn below(self, key: &str) -> Self {
        match (self, key) {
            (Self::Named, _) => Self::Keyed,
            (Self::Enums, _) => Self::Shortened("code"),
            (Self::Shortened(meaning), _) => Self::Short(meaning),
            (Self::Device, "rules") => Self::Rules,
            (Self::Device, "enums") => Self::Enums,
            (_, "registers" | "layouts" | "blocks" | "variants" | "commands" | "buffers") => {
                Self::Named
            }
            (_, "fields") => Self::Shortened("bits"),
            (_, "values") => Self::Shortened("code"),
            (_, "scale") => Self::Whole,
            _ => Self::Keyed,
        }
    }
}

/// The long form of a field or a value: `6` becomes `{bits: 6}`.
fn lengthen(node: &Node, key: &str) -> Node {
    if node.entries().is_some() {
        return node.clone();
    }
    let entry = Entry {
        key: key.into(),
        span: node.span,
        node: node.clone(),
    };
    Node {
        span: node.span,
        value: Value::Map(Rc::new(vec![entry])),
    }
}

fn overlay(base: &mut Node, over: &Node, level: Level) {
    if let Level::Short(key) = level {
        *base = lengthen(base, key);
        return overlay(base, &lengthen(over, key), Level::Keyed);
    }
    match (&mut base.value, &over.value, level) {
        (_, _, Level::Whole) => *base = over.clone(),
        (Value::Map(_), Value::Empty, _) | (Value::List(_), Value::Empty, Level::Rules) => {}
        (Value::Map(entries), Value::Map(changes), _) => {
            let entries = Rc::make_mut(entries);
            let places: HashMap<Rc<str>, usize> =
                entries.iter().map(|e| e.key.clone()).zip(0..).collect();
            for change in changes.iter() {
                match places.get(&change.key) {
                    Some(&at) => {
                        overlay(
                            &mut entries[at].node,
                            &change.node,
                            level.below(&change.key),
                        );
                    }
                    None => entries.push(change.clone()),
                }
            }
        }
        (Value::List(rules), Value::List(changes), Level::Rules) => {
            let rules = Rc::make_mut(rules);
            let names = rules.iter().map(|rule| rule_name(rule).map(String::from));
            let mut places: HashMap<String, usize> = names
                .zip(0..)
                .filter_map(|(name, at)| Some((name?, at)))
                .collect();
            for change in changes.iter() {
                match rule_name(change).and_then(|name| places.remove(name)) {
                    Some(at) => rules[at] = change.clone(),
                    None => rules.push(change.clone()),
                }
            }
        }
        _ => *base = over.clone(),
    }
}

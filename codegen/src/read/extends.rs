//! `extends` and `remove`: laying one file's tree over another's.
//!
//! Every node keeps its span, so later faults point into the file that wrote them.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::keys::{Form, Level};
use super::{VERSION, number};
use crate::diagnostic::{Code, Report};
use crate::limits;
use crate::source::Span;
use crate::yaml::{Entry, Node, Value, load};

/// The tree of `root`, a spec's top level, laid over the files that it extends.
pub(crate) fn with_bases(root: Node, report: &mut Report) -> Option<Node> {
    resolve(root, &mut Vec::new(), report)
}

/// Checks `regsmith:`, without which nothing else in a file can be understood.
fn version_is_known(root: &Node, report: &mut Report) -> bool {
    let start = Span {
        end: root.span.start,
        ..root.span
    };
    let help = format!("a spec starts with `regsmith: {VERSION}`");
    let Some(version) = root.get("regsmith") else {
        let message = match root.value {
            Value::Empty => "the file is empty",
            _ => "the file does not say that it is a regsmith spec",
        };
        report.add(Code::Version, start, message).help(help);
        return root.get("device").is_some();
    };
    let text = version.scalar().unwrap_or_default();
    let known = number::decimal(text) == Ok(VERSION.into());
    if !known {
        let message = format!("this release of regsmith does not read format version `{text}`");
        let help = format!("{help}; a later version needs a later release");
        report.add(Code::Version, version.span, message).help(help);
    }
    known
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
    let mut paths = Vec::new();
    for target in root.get("remove").map_or(&[][..], Node::items) {
        match target.scalar() {
            Some(path) => paths.push((path, target.span)),
            None => {
                let message = "`remove` takes paths such as `registers.control.fields.mute`";
                report.add(Code::BadValue, target.span, message);
            }
        }
    }
    remove(&mut base, &paths, report);
    overlay(&mut base, &root, Form::Keys(Level::Device));
    Some(base)
}

/// A rule's name, by which another file can replace or remove it.
fn rule_name(rule: &Node) -> Option<&str> {
    rule.get("name")?.scalar()
}

/// Removes what each of `paths` names below `node`, as if one after another. A key may itself hold
/// dots.
fn remove(node: &mut Node, paths: &[(&str, Span)], report: &mut Report) {
    if paths.is_empty() {
        return;
    }
    let names: Vec<Option<&str>> = match &node.value {
        Value::Map(entries) => entries.iter().map(|entry| Some(&*entry.key)).collect(),
        Value::List(items) => items.iter().map(rule_name).collect(),
        _ => Vec::new(),
    };
    // The places that still have each name, the first last. Two rules may share one.
    let mut places: HashMap<&str, Vec<usize>> = HashMap::new();
    for (at, name) in names.iter().enumerate().rev() {
        if let Some(name) = name {
            places.entry(name).or_default().push(at);
        }
    }
    // A path goes on below a key, but not below a rule.
    let keys = node.entries().unwrap_or_default().iter();
    let lengths: BTreeSet<usize> = keys.map(|entry| entry.key.len()).collect();
    let (mut kept, mut below) = (vec![true; names.len()], vec![Vec::new(); names.len()]);
    for &(path, span) in paths {
        let step = |end: &usize| {
            let rest = path.get(*end..)?.strip_prefix('.')?;
            Some((*places.get(&path[..*end])?.last()?, rest))
        };
        let first = lengths.range(..path.len()).filter_map(step).min();
        if let Some(at) = places.get_mut(path).and_then(Vec::pop) {
            kept[at] = false;
        } else if let Some((at, rest)) = first {
            below[at].push((rest, span));
        } else {
            let step = path.split('.').next().unwrap_or(path);
            let message = format!("the extended file has no `{step}` to remove there");
            let known = names.iter().zip(&kept);
            let known = known.filter_map(|(name, kept)| name.filter(|_| *kept));
            report.unknown(Code::UnknownName, span, message, step, known);
        }
    }
    let mut kept = kept.into_iter();
    match &mut node.value {
        Value::Map(entries) => {
            let entries = Rc::make_mut(entries);
            for (entry, paths) in entries.iter_mut().zip(&below) {
                remove(&mut entry.node, paths, report);
            }
            entries.retain(|_| kept.next() == Some(true));
        }
        Value::List(items) => Rc::make_mut(items).retain(|_| kept.next() == Some(true)),
        _ => {}
    }
}

/// The form of what stands under `key` in a mapping of the form `outer`.
fn form_below(outer: Form, key: &str) -> Form {
    match outer {
        Form::Keys(level) => level.key(key).map_or(Form::Text, |key| key.form),
        Form::Named(form) => *form,
        Form::Either(first, _) => form_below(*first, key),
        _ => Form::Text,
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

fn overlay(base: &mut Node, over: &Node, form: Form) {
    const RULES: Form = Form::List(&Form::Keys(Level::Rule));
    let mut over = over.clone();
    if let Form::Keys(level) = form
        && let Some(key) = level.short()
    {
        (*base, over) = (lengthen(base, key.name), lengthen(&over, key.name));
    }
    match (&mut base.value, &over.value, form) {
        // A mix of two scales would be neither.
        (_, _, Form::Keys(Level::Scale) | Form::OneOrMore(Form::Keys(Level::Step))) => *base = over,
        (Value::Map(_), Value::Empty, _) | (Value::List(_), Value::Empty, RULES) => {}
        (Value::Map(entries), Value::Map(changes), _) => {
            let entries = Rc::make_mut(entries);
            let places: HashMap<Rc<str>, usize> =
                entries.iter().map(|e| e.key.clone()).zip(0..).collect();
            for change in changes.iter() {
                match places.get(&change.key) {
                    Some(&at) => {
                        let form = form_below(form, &change.key);
                        overlay(&mut entries[at].node, &change.node, form);
                    }
                    None => entries.push(change.clone()),
                }
            }
        }
        (Value::List(rules), Value::List(changes), RULES) => {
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
        _ => *base = over,
    }
}

//! What the generated code loses.

mod rust;

use std::collections::BTreeMap;

use regsmith_codegen::emit::c;
use regsmith_codegen::model::Model;

use super::{Change, Class};
use crate::Result;

/// The public items of some code by their paths, each with what a user of it relies on.
type Surface = BTreeMap<String, String>;

/// A change for each language in which a program for `old` may not compile with `new`.
pub fn losses(old: &Model, new: &Model) -> Result<Vec<Change>> {
    let languages = [
        ("Rust", rust::losses(old, new)?),
        ("C", lost(&c::api(old), &c::api(new), |_, _| false)),
    ];
    let change = |(language, details): (&str, Vec<String>)| Change {
        class: Class::Breaking,
        subject: format!("{language} API"),
        message: match details.len() {
            1 => "1 item is gone or differs".into(),
            count => format!("{count} items are gone or differ"),
        },
        details,
    };
    let broken = languages.into_iter().filter(|(_, lost)| !lost.is_empty());
    Ok(broken.map(change).collect())
}

fn parent(path: &str) -> Option<&str> {
    path.rsplit_once("::").map(|(parent, _)| parent)
}

/// The items of `old` that `new` lacks, or has in a form that does not `serve` for the old one.
fn lost(old: &Surface, new: &Surface, serves: fn(&str, &str) -> bool) -> Vec<String> {
    let is_gone = |path: &str| old.contains_key(path) && !new.contains_key(path);
    let loss = |(path, was): (&String, &String)| match new.get(path) {
        None if parent(path).is_some_and(is_gone) => None,
        None => Some(format!("`{path}` is gone")),
        Some(is) if is == was || serves(is, was) => None,
        Some(is) => Some(format!("`{path}` was `{was}` and is `{is}`")),
    };
    old.iter().filter_map(loss).collect()
}

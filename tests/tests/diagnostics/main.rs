//! What the checker says of faulty specs, and that it reads sound ones as they are meant.

mod built;
mod buses;
mod dependencies;
mod extends;
mod files;
mod follow_on;
mod frames;
mod layout;
mod limits;
mod long;
mod manual;
mod mends;
mod misreadings;
mod names;
mod procedures;
mod rendering;
mod rules;
mod units;
mod values;
mod warnings;
mod yaml;

use std::path::Path;

use regsmith_codegen::model::{Field, Model};
use regsmith_codegen::{Compiled, compile_text};

/// Compiles `body` behind the two lines that every spec has, so its first line is line 3.
fn compiled(body: &str) -> Compiled {
    let text = format!("regsmith: 1\ndevice: Chip\n{}\n", body.trim_matches('\n'));
    compile_text(Path::new("chip.yaml"), &text)
}

#[track_caller]
fn sound(body: &str) -> Model {
    let compiled = compiled(body);
    assert_eq!(compiled.report.render(false), "");
    compiled.model.unwrap()
}

fn codes(compiled: &Compiled) -> Vec<&'static str> {
    let found = compiled.report.diagnostics.iter();
    found.map(|fault| fault.code.id()).collect()
}

/// Expects exactly one fault, with `code`, whose text has each of `parts`.
#[track_caller]
fn expect(compiled: &Compiled, code: &str, parts: &[&str]) {
    let text = compiled.report.render(false);
    assert_eq!(codes(compiled), [code], "{text}");
    assert_eq!(compiled.model.is_some(), code.starts_with('W'), "{text}");
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}

#[track_caller]
fn faulty(body: &str, code: &str, parts: &[&str]) {
    expect(&compiled(body), code, parts);
}

/// A spec whose one register, `r`, has `fields`.
fn with_fields(fields: &str) -> String {
    format!("registers:\n  r: {{address: 0, fields: {{{fields}}}}}")
}

fn field<'a>(model: &'a Model, name: &str) -> &'a Field {
    model.fields.iter().find(|f| f.name == name).unwrap()
}

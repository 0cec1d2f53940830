//! The specs and the keys in the manual.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use regsmith_codegen::compile_text;
use regsmith_codegen::read::keys::{self, Form, Key, Level};

const REFERENCE: &str = concat!(
    include_str!("../../../docs/spec.md"),
    "\n",
    include_str!("../../../docs/frames.md"),
    "\n",
    include_str!("../../../docs/dependencies.md"),
    "\n",
    include_str!("../../../docs/procedures.md")
);

#[test]
fn every_spec_in_the_reference_and_the_readme_is_sound() {
    let readme = fs::read_to_string("../README.md").unwrap();
    let pages = [REFERENCE, &readme];
    let blocks = pages
        .iter()
        .flat_map(|page| page.split("```yaml\n").skip(1));
    let specs: Vec<&str> = blocks
        .map(|rest| rest.split("```").next().unwrap())
        .collect();
    assert!(specs.len() >= 10);
    for spec in specs {
        let head = if spec.starts_with("regsmith") {
            ""
        } else {
            "regsmith: 1\ndevice: Chip\n"
        };
        let compiled = compile_text(Path::new("manual.yaml"), &format!("{head}{spec}"));
        assert_eq!(compiled.report.render(false), "");
    }
}

/// The rows of the tables whose first heading is "Key of" and levels, one of which is `level`.
fn rows(level: Level) -> Vec<String> {
    let reference = REFERENCE.replace('\r', "");
    let mut rows = Vec::new();
    for table in reference.split("\n\n").filter(|it| it.starts_with("| Key")) {
        let heading = first_cell(table).trim_start_matches("Key of ");
        let named = |what| Level::ALL.iter().find(|it| it.what() == what).expect(what);
        if Vec::from_iter(heading.split(" and ").map(named)).contains(&&level) {
            rows.extend(table.lines().skip(2).map(String::from));
        }
    }
    rows
}

fn first_cell(row: &str) -> &str {
    row.split('|').nth(1).unwrap().trim()
}

fn quoted(text: &str) -> impl Iterator<Item = &str> {
    text.split('`').skip(1).step_by(2)
}

/// The keys that a row is about, each with its keyword, if the row has one. In "`on_write: clear`,
/// `set`", both words belong to that key.
fn subjects(row: &str) -> Vec<(&str, Option<&str>)> {
    let mut owner = None;
    let subject = |text| {
        let (key, word) = str::split_once(text, ": ").unzip();
        owner = key.or(owner);
        (owner.unwrap_or(text), owner.and(word.or(Some(text))))
    };
    quoted(first_cell(row)).map(subject).collect()
}

fn keywords(key: &Key, form: Form) -> Vec<&'static str> {
    match form {
        Form::Keyword(words) => words.to_vec(),
        Form::SideEffect => keys::effects(key.name).iter().map(|it| it.0).collect(),
        Form::Either(first, second) => [keywords(key, *first), keywords(key, *second)].concat(),
        _ => Vec::new(),
    }
}

#[test]
fn the_reference_has_the_keys_of_each_level_and_no_others() {
    let paragraph = REFERENCE.split("**Prose.**").nth(1).unwrap();
    let prose: Vec<&str> = quoted(paragraph).take(3).collect();
    for level in Level::ALL {
        let rows = rows(*level);
        let subjects = rows.iter().flat_map(|row| subjects(row));
        let mut listed: BTreeSet<&str> = subjects.map(|(key, _)| key).collect();
        if ![
            Level::Bus,
            Level::Scale,
            Level::FrameSet,
            Level::Step,
            Level::Crc,
        ]
        .contains(level)
        {
            listed.extend(&prose);
        }
        let known = level.keys().map(|key| key.name).collect();
        assert_eq!(listed, known, "{}", level.what());
    }
}

#[test]
fn the_reference_has_the_keywords_of_each_key_and_no_others() {
    for level in Level::ALL {
        let rows = rows(*level);
        for key in level.keys() {
            let (known, mut shown) = (keywords(key, key.form), Vec::new());
            for row in &rows {
                for (_, word) in subjects(row).iter().filter(|it| it.0 == key.name) {
                    let is_known = |word| word == "true" || known.contains(&word);
                    assert!(word.is_none_or(is_known), "{row}");
                    shown.extend(word.map_or_else(|| quoted(row).collect(), |word| vec![word]));
                }
            }
            for word in known {
                assert!(shown.contains(&word), "`{}: {word}`", key.name);
            }
        }
    }
}

#[test]
fn every_side_effect_has_its_key() {
    for (effect, name, _) in regsmith_codegen::model::EFFECTS {
        let form = Level::Field.key(name).map(|key| key.form);
        assert_eq!(form, Some(Form::SideEffect), "{effect:?}");
    }
}

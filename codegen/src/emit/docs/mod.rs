//! The docs: a folder of Markdown that is also an mdBook.
//!
//! A device has three files, side by side so that the leftovers of a removed spec are found: its
//! page, its bit diagrams and its calculator's data. The views that the templates get hold text that
//! is escaped already, by the functions in `text`.

mod bus;
mod constraints;
mod data;
mod diagram;
mod fields;
mod frames;
mod framing;
mod identifiers;
mod kinds;
mod map;
mod outline;
mod page;
mod procedures;
mod registers;
mod text;
mod ties;
mod timing;
mod views;
mod writer;

use minijinja::syntax::SyntaxConfig;
use minijinja::value::Serde;
use minijinja::{AutoEscape, Environment, UndefinedBehavior};
use serde::Serialize;

use super::{File, MARK, prose, side_by_side};
use crate::model::Model;
use crate::names;
use outline::Outline;

macro_rules! included {
    ($folder:literal: $($name:literal),+) => {
        &[$(($name, include_str!(concat!($folder, $name)))),+]
    };
}

const TEMPLATES: &[(&str, &str)] = included!("templates/":
    "book.toml.j2", "SUMMARY.md.j2", "README.md.j2", "device.md.j2", "parts.md.j2", "bus.md.j2",
    "map.md.j2", "diagrams.svg.j2");

/// The modules of the site's script, each after those that it imports.
const SCRIPTS: &[(&str, &str)] = included!("assets/":
    "bits.js", "numbers.js", "values.js", "frames.js", "listen.js", "ties.js", "wire.js", "plan.js",
    "reader.js", "paste.js", "state.js", "dom.js", "form.js", "results.js", "calculator.js", "main.js");

const STYLES: [&str; 2] = [
    include_str!("assets/page.css"),
    include_str!("assets/calculator.css"),
];

/// A device in the book's index.
#[derive(Serialize)]
struct Entry {
    stem: String,
    name: String,
    summary: String,
    buses: String,
    registers: usize,
    fields: usize,
}

#[derive(Serialize)]
struct Index {
    devices: Vec<Entry>,
}

/// The book for `models`, whatever their order.
pub fn files(models: &[&Model]) -> Vec<File> {
    let mut models = models.to_vec();
    models.sort_by_cached_key(|model| names::module(&model.name.text));
    let templates = Templates::new();
    let file = |path: &str, text: String| File {
        path: path.into(),
        text,
    };

    let mut files = Vec::new();
    for model in &models {
        let outline = Outline::new(model);
        let assets = || {
            let diagrams = templates.render("diagrams.svg.j2", &diagram::sheet(&outline));
            (diagrams, data::script(model, &outline))
        };
        let page = || templates.render("device.md.j2", &page::Page::new(&outline));
        let ((diagrams, data), page) = side_by_side(assets, page);
        for (ending, text) in [("md", page), ("bits.svg", diagrams), ("data.js", data)] {
            files.push(file(&format!("{}.{ending}", outline.stem), text));
        }
    }
    let index = Index {
        devices: models.iter().map(|model| entry(model)).collect(),
    };
    for name in ["book.toml", "SUMMARY.md", "README.md"] {
        files.push(file(name, templates.render(&format!("{name}.j2"), &index)));
    }
    let style = STYLES.join("\n").replace('\r', "");
    files.push(file("site.css", format!("/* {MARK} */\n\n{style}")));
    files.push(file("site.js", script()));
    // The book is built among its sources, where `mdbook serve` would take it for a change.
    files.push(file(".gitignore", format!("# {MARK}\nbook\n")));
    files
}

fn entry(model: &Model) -> Entry {
    let paragraphs = prose::paragraphs(model.notes.doc.as_deref().unwrap_or_default());
    let first = paragraphs.first().map_or("", String::as_str);
    let buses: Vec<&str> = model.buses().map(|bus| bus.name()).collect();
    Entry {
        stem: names::module(&model.name.text),
        name: text::markdown(&model.name.text),
        summary: text::markdown(first),
        buses: buses.join(", "),
        registers: model.registers.len(),
        fields: model.fields.len(),
    }
}

/// The modules as one classic script, since a browser loads no module from `file://`.
fn script() -> String {
    let mut script = format!("// {MARK}\n(() => {{\n\"use strict\";\n");
    for (_, source) in SCRIPTS {
        script.push('\n');
        for line in source.lines().filter(|line| !line.starts_with("import ")) {
            script += line.strip_prefix("export ").unwrap_or(line);
            script.push('\n');
        }
    }
    script + "})();\n"
}

/// The built-in templates. No spec can make one fail: each only places the strings of a view.
struct Templates(Environment<'static>);

impl Templates {
    fn new() -> Self {
        let mut environment = Environment::new();
        let syntax = SyntaxConfig::builder()
            .trim_blocks(true)
            .lstrip_blocks(true)
            .build();
        environment.set_syntax(syntax.expect("the delimiters are the usual ones"));
        environment.set_undefined_behavior(UndefinedBehavior::Strict);
        environment.set_auto_escape_callback(|_| AutoEscape::None);
        environment.add_global("mark", MARK);
        for (name, source) in TEMPLATES {
            let added = environment.add_template(name, source);
            added.expect("a built-in template parses");
        }
        Self(environment)
    }

    /// The text, with single blank lines however many parts were empty.
    fn render(&self, name: &str, view: &impl Serialize) -> String {
        let template = self.0.get_template(name);
        let rendered = template.and_then(|template| template.render(Serde(view)));
        let rendered = rendered.expect("a built-in template fits its view");
        let (mut text, mut after_blank) = (String::with_capacity(rendered.len()), true);
        for line in rendered.trim_end().lines().map(str::trim_end) {
            if !(line.is_empty() && after_blank) {
                text += line;
                text.push('\n');
            }
            after_blank = line.is_empty();
        }
        text
    }
}

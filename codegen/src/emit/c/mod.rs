//! One self-contained C99 header per chip.
//!
//! The templates hold the header's frame and the driver, which follows the runtime's `io` and `plan`
//! modules step by step. The modules here make what is repeated per register and per field.

mod accessors;
mod arrays;
mod checks;
mod comment;
mod driver;
mod encodings;
mod expr;
mod frames;
mod images;
mod integers;
mod item;
mod long;
mod lookups;
mod procedures;
mod scales;
mod ties;
mod transfers;
mod values;

use std::collections::BTreeMap;
use std::sync::mpsc;

use minijinja::syntax::SyntaxConfig;
use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior, Value, context};

use super::{File, MARK, side_by_side};
use crate::model::Model;
use crate::names::c::{self as names, Names};
use crate::tables::{Act, Arena, Tables};
use comment::Comment;
use driver::Slots;
use item::{Declared, Head, Items};

/// A spec gives the templates only values, never names to look up.
const SOUND: &str = "the built-in templates are sound";

const TEMPLATES: [(&str, &str); 23] = [
    ("header", include_str!("templates/header.j2")),
    ("common", include_str!("templates/common.j2")),
    ("constants", include_str!("templates/constants.j2")),
    ("items", include_str!("templates/items.j2")),
    ("marks", include_str!("templates/marks.j2")),
    ("quantities", include_str!("templates/quantities.j2")),
    ("port", include_str!("templates/port.j2")),
    ("links", include_str!("templates/links.j2")),
    ("interface", include_str!("templates/interface.j2")),
    ("transfers", include_str!("templates/transfers.j2")),
    ("frames", include_str!("templates/frames.j2")),
    ("reads", include_str!("templates/reads.j2")),
    ("buffers", include_str!("templates/buffers.j2")),
    ("checks", include_str!("templates/checks.j2")),
    ("writes", include_str!("templates/writes.j2")),
    ("keys", include_str!("templates/keys.j2")),
    ("ties", include_str!("templates/ties.j2")),
    ("reloads", include_str!("templates/reloads.j2")),
    ("views", include_str!("templates/views.j2")),
    ("flush", include_str!("templates/flush.j2")),
    ("plan", include_str!("templates/plan.j2")),
    ("loads", include_str!("templates/loads.j2")),
    ("shadow", include_str!("templates/shadow.j2")),
];

/// What every part of one header is made from.
struct Header<'a> {
    model: &'a Model,
    tables: Tables<'a>,
    /// By procedure, what a shadow does.
    acts: Vec<Vec<Act<'a>>>,
    names: Names,
    declared: Declared,
}

/// A header for each model.
pub fn files(models: &[&Model]) -> Vec<File> {
    let file = |model: &&Model| File {
        path: names::header(&model.name.text).into(),
        text: text(model),
    };
    models.iter().map(file).collect()
}

/// The header of one chip.
pub fn text(model: &Model) -> String {
    render(model, Declared::default()).expect(SOUND)
}

/// The public names that a chip's header declares, each with its type. A constant's value is no
/// part of the API.
pub fn api(model: &Model) -> BTreeMap<String, String> {
    let (listener, names) = mpsc::channel();
    render(model, Declared(Some(listener))).expect(SOUND);
    names.try_iter().collect()
}

/// A template declares a public name through `function(output, name, parameters)` or
/// `declare(name, type)`, which give the text for it.
fn environment(declared: &Declared) -> Result<Environment<'static>, minijinja::Error> {
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    let mut syntax = SyntaxConfig::builder();
    syntax.trim_blocks(true).lstrip_blocks(true);
    environment.set_syntax(syntax.keep_trailing_newline(true).build()?);
    let (functions, others) = (declared.clone(), declared.clone());
    environment.add_function("function", move |output: &str, name: &str, list: &str| {
        let head = Head::new(output, name, list);
        functions.add(|| head.declared());
        head.parts().concat()
    });
    environment.add_function("declare", move |name: &str, form: &str| {
        others.add(|| (name.into(), form.into()));
        name.to_owned()
    });
    for (name, source) in TEMPLATES {
        environment.add_template(name, source)?;
    }
    Ok(environment)
}

fn render(model: &Model, declared: Declared) -> Result<String, minijinja::Error> {
    let (environment, arena) = (environment(&declared)?, Arena::new());
    let header = Header {
        model,
        tables: Tables::new(model, &arena),
        acts: (model.procedures.iter())
            .map(|procedure| Tables::acts(model, &arena, procedure))
            .collect(),
        names: Names::new(model),
        declared,
    };
    let registers = || {
        let parts = context! { constants => header.constants(), enums => Serde(header.enums()) };
        let constants = environment.get_template("constants")?.render(parts)?;
        Ok::<_, minijinja::Error>((constants, header.values()))
    };
    let chip = || {
        let slots = Slots::new(&header);
        let (routines, integers) = header.integers();
        let (steps, procedures) = header.procedures(&slots);
        context! {
            routines => Serde(routines),
            integers,
            steps,
            procedures,
            images => header.images(),
            scales => header.scales(),
            lookups => header.lookups(&slots),
            transfers => header.transfers(&slots),
            settings => header.settings(&slots),
            ..header.facts(&slots)
        }
    };
    let (registers, chip) = side_by_side(registers, chip);
    let (constants, values) = registers?;
    environment
        .get_template("header")?
        .render(context! { constants, values, ..chip })
}

impl Header<'_> {
    /// An empty list of public definitions.
    fn items(&self) -> Items {
        Items::new(&self.declared)
    }

    /// What the templates know of the chip, apart from its lists of definitions.
    fn facts(&self, slots: &Slots) -> Value {
        let model = self.model;
        let about = Comment::own("@file")
            .text(&format!("The registers of the {}.", model.name))
            .notes(&model.notes);
        context! {
            mark => MARK,
            about => about.finish(),
            d => self.names.lower.as_str(),
            D => self.names.upper.as_str(),
            P => self.private(""),
            write_size => model.write_image.size,
            marks => self.tables.volatile.len(),
            marks_start => self.tables.volatile.start,
            touches => self.touch_bytes(),
            ties => Value::from(Serde(self.ties(slots))),
            read_size => model.read_image.size,
            scale_types => Serde(self.scale_types()),
            driver => Value::from(Serde(self.driver(slots))),
            checks => Value::from(Serde(self.checks(slots))),
        }
    }

    /// The name of a function that is not for users.
    fn private(&self, name: &str) -> String {
        format!("{}_P_{name}", self.names.lower)
    }
}

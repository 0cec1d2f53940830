//! One self-contained C99 header per chip.
//!
//! The templates hold the header's frame and the driver, which follows the runtime's `io` and `plan`
//! modules step by step. The modules here make what is repeated per register and per field.

mod accessors;
mod checks;
mod comment;
mod driver;
mod expr;
mod images;
mod item;
mod lookups;
mod scales;
mod transfers;
mod values;

use minijinja::syntax::SyntaxConfig;
use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior, context};

use super::{File, MARK, side_by_side};
use crate::model::Model;
use crate::names::c::{self as names, Names};
use crate::tables::{Arena, Tables};
use comment::Comment;

const TEMPLATES: [(&str, &str); 12] = [
    ("header", include_str!("templates/header.j2")),
    ("common", include_str!("templates/common.j2")),
    ("constants", include_str!("templates/constants.j2")),
    ("items", include_str!("templates/items.j2")),
    ("quantities", include_str!("templates/quantities.j2")),
    ("port", include_str!("templates/port.j2")),
    ("reads", include_str!("templates/reads.j2")),
    ("checks", include_str!("templates/checks.j2")),
    ("writes", include_str!("templates/writes.j2")),
    ("plan", include_str!("templates/plan.j2")),
    ("loads", include_str!("templates/loads.j2")),
    ("shadow", include_str!("templates/shadow.j2")),
];

/// What every part of one header is made from.
struct Header<'a> {
    model: &'a Model,
    tables: Tables<'a>,
    names: Names,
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
    // A spec gives the templates only values, never names to look up.
    render(model).expect("the built-in templates are sound")
}

fn render(model: &Model) -> Result<String, minijinja::Error> {
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    let mut syntax = SyntaxConfig::builder();
    syntax.trim_blocks(true).lstrip_blocks(true);
    environment.set_syntax(syntax.keep_trailing_newline(true).build()?);
    for (name, source) in TEMPLATES {
        environment.add_template(name, source)?;
    }

    let arena = Arena::new();
    let header = Header {
        model,
        tables: Tables::new(model, &arena),
        names: Names::new(model),
    };
    let about = Comment::own("@file")
        .text(&format!("The registers of the {}.", model.name))
        .notes(&model.notes);
    let registers = || {
        let parts = context! { constants => header.constants(), enums => Serde(header.enums()) };
        let constants = environment.get_template("constants")?.render(parts)?;
        Ok::<_, minijinja::Error>((constants, header.values()))
    };
    let chip = || {
        let slots = driver::Slots::new(&header);
        let driven = model.buses().next().is_some();
        context! {
            mark => MARK,
            about => about.finish(),
            d => header.names.lower.as_str(),
            D => header.names.upper.as_str(),
            P => header.private(""),
            write_size => model.write_image.size,
            marks => header.tables.volatile.len(),
            marks_start => header.tables.volatile.start,
            read_size => model.read_image.size,
            images => header.images(),
            scale_types => Serde(header.scale_types()),
            scales => header.scales(),
            driver => driven.then(|| minijinja::Value::from(Serde(header.driver(&slots)))),
            lookups => driven.then(|| header.lookups(&slots)),
            checks => driven.then(|| minijinja::Value::from(Serde(header.checks(&slots)))),
            transfers => driven.then(|| header.transfers(&slots)),
            settings => driven.then(|| header.settings(&slots)),
        }
    };
    let (registers, chip) = side_by_side(registers, chip);
    let (constants, values) = registers?;
    environment
        .get_template("header")?
        .render(context! { constants, values, ..chip })
}

impl Header<'_> {
    /// The name of a function that is not for users.
    fn private(&self, name: &str) -> String {
        format!("{}_P_{name}", self.names.lower)
    }
}

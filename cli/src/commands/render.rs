//! `regsmith render`.

use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser};
use regsmith_tools::dump;
use regsmith_tools::templates::Template;

use crate::failure::{Outcome, print};
use crate::specs;

/// Run a template of your own over the model of a spec
///
/// The template's variables are the keys that `regsmith dump` prints. Both engines also have the
/// filters hex, bin, mask, snake_case, constant_case, pascal_case and quote.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  regsmith render specs/stv2162.yaml --template micropython.py.j2 > stv2162.py"
)]
pub struct Render {
    /// The spec file
    spec: PathBuf,
    /// The template: a .j2 file for minijinja, or a .tera file for Tera
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    #[arg(value_parser = PathBufValueParser::new().try_map(Template::new))]
    template: Template,
}

impl Render {
    pub fn run(self) -> Outcome {
        let data = dump::device(&specs::one(&self.spec)?);
        print(self.template.render(&data)?)
    }
}

//! `regsmith dump`.

use std::path::PathBuf;

use regsmith_tools::dump;

use crate::failure::{Outcome, print};
use crate::specs;

/// Print the checked model of a spec, with arrays and blocks expanded
#[derive(clap::Args)]
#[command(after_help = "Example:\n  regsmith dump specs/stv2162.yaml --format yaml")]
pub struct Dump {
    /// The spec file
    spec: PathBuf,
    /// How to print the model
    #[arg(long, value_enum, default_value_t = Format::Json)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Json,
    Yaml,
}

impl Dump {
    pub fn run(self) -> Outcome {
        let data = dump::device(&specs::one(&self.spec)?);
        print(match self.format {
            Format::Json => format!("{data:#}\n"),
            Format::Yaml => dump::yaml(data)?,
        })
    }
}

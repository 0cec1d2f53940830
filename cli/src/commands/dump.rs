//! `regsmith dump`.

use std::path::PathBuf;

use crate::failure::{Failure, Outcome, print};
use crate::{data, specs};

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
        let data = data::device(&specs::one(&self.spec)?);
        print(match self.format {
            Format::Json => format!("{data:#}\n"),
            Format::Yaml => serde_yaml::to_string(&data)
                .map_err(|error| Failure::Input(format!("cannot write YAML: {error}")))?,
        })
    }
}

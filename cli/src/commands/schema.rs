//! `regsmith schema`.

use regsmith_tools::schema;

use crate::failure::{Outcome, print};

/// Print the JSON Schema of specs, for completion and checks in an editor
///
/// yaml-language-server uses it for a spec that has the line
/// `# yaml-language-server: $schema=regsmith.schema.json`.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  regsmith schema > specs/regsmith.schema.json")]
pub struct Schema {}

impl Schema {
    pub fn run(self) -> Outcome {
        print(schema::text())
    }
}

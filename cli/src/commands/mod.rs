//! The commands, a file each.

mod check;
mod dump;
mod generate;

use crate::failure::Outcome;

/// What to do.
#[derive(clap::Subcommand)]
pub enum Command {
    Check(check::Check),
    Generate(generate::Generate),
    Dump(dump::Dump),
}

impl Command {
    /// Does it.
    pub fn run(self) -> Outcome {
        match self {
            Self::Check(command) => command.run(),
            Self::Generate(command) => command.run(),
            Self::Dump(command) => command.run(),
        }
    }
}

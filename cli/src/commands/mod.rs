//! The commands, a file each.

mod check;
mod decode;
mod dump;
mod encode;
mod generate;

use crate::failure::Outcome;

/// What to do.
#[derive(clap::Subcommand)]
pub enum Command {
    Check(check::Check),
    Generate(generate::Generate),
    Dump(dump::Dump),
    Encode(encode::Encode),
    Decode(decode::Decode),
}

impl Command {
    /// Does it.
    pub fn run(self) -> Outcome {
        match self {
            Self::Check(command) => command.run(),
            Self::Generate(command) => command.run(),
            Self::Dump(command) => command.run(),
            Self::Encode(command) => command.run(),
            Self::Decode(command) => command.run(),
        }
    }
}

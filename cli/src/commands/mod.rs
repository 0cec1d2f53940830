//! The commands, a file each.

mod check;
mod completions;
mod decode;
mod diff;
mod dump;
mod encode;
mod explain;
mod generate;
mod init;
mod render;
mod schema;

use crate::failure::Outcome;

/// What to do.
#[derive(clap::Subcommand)]
pub enum Command {
    Check(check::Check),
    Generate(generate::Generate),
    Dump(dump::Dump),
    Encode(encode::Encode),
    Decode(decode::Decode),
    Diff(diff::Diff),
    Render(render::Render),
    Schema(schema::Schema),
    Explain(explain::Explain),
    Init(init::Init),
    Completions(completions::Completions),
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
            Self::Diff(command) => command.run(),
            Self::Render(command) => command.run(),
            Self::Schema(command) => command.run(),
            Self::Explain(command) => command.run(),
            Self::Init(command) => command.run(),
            Self::Completions(command) => command.run(),
        }
    }
}

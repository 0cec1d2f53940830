//! `regsmith completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::Cli;
use crate::failure::{Outcome, print};

/// Print a script that makes a shell complete regsmith's commands and options
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  regsmith completions bash > ~/.local/share/bash-completion/completions/regsmith"
)]
pub struct Completions {
    /// The shell
    #[arg(value_enum)]
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> Outcome {
        // The generator panics if it cannot write, so it never gets the pipe itself.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "regsmith", &mut script);
        print(script)
    }
}

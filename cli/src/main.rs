//! The `regsmith` command.

mod capture;
mod commands;
mod data;
mod decode;
mod encode;
mod failure;
mod meaning;
mod output;
mod replay;
mod specs;

use std::process::ExitCode;

use clap::Parser;

/// Compiles a YAML description of a chip's registers to checked Rust, C and documentation.
#[derive(Parser)]
#[command(name = "regsmith", version)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    match Cli::parse().command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}

//! The `regsmith` command.

mod commands;
mod failure;
mod output;
mod replay;
mod specs;
mod writes;

use std::process::ExitCode;

use clap::Parser;

// Tokens and template values are small allocations, and the system's allocator takes a third of a
// run over them.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Compiles a YAML description of a chip's registers to checked Rust, C and documentation.
#[derive(Parser)]
#[command(name = "regsmith", version)]
#[command(after_help = "Example:\n  regsmith init && regsmith generate")]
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

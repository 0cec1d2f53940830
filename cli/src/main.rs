//! The `regsmith` command.

mod commands;
mod diff;
mod encode;
mod failure;
mod output;
mod replay;
mod specs;
mod templates;

use std::process::ExitCode;

use clap::Parser;
use regsmith_tools::{capture, data, decode, meaning, schema};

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

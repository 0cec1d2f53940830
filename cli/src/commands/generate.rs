//! `regsmith generate`.

use std::io::{self, Write};
use std::path::PathBuf;

use regsmith_codegen::emit::{self, File};
use regsmith_codegen::model::Model;

use crate::failure::{Failure, Outcome};
use crate::output::Changes;
use crate::specs;

/// Write Rust, C and documentation for specs
///
/// The output folder mirrors the specs that are named: a generated file that none of them gives is
/// removed. A file that regsmith did not generate is never touched.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  regsmith generate specs --out generated --emit rust,c")]
pub struct Generate {
    /// Spec files, or folders of them
    #[arg(default_value = specs::DEFAULT_FOLDER, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The folder that gets rust/, c/ and docs/
    #[arg(long, default_value = "generated", value_name = "DIR")]
    out: PathBuf,
    /// Which outputs to write
    #[arg(long, value_enum, value_delimiter = ',', default_value = "rust,c,docs")]
    emit: Vec<Kind>,
    /// Write nothing, and fail if the output is stale
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    warnings: specs::Warnings,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
enum Kind {
    Rust,
    C,
    Docs,
}

impl Kind {
    /// The output's folder, and its files.
    fn files(self, models: &[&Model]) -> (&'static str, Vec<File>) {
        match self {
            Self::Rust => ("rust", emit::rust::files(models)),
            Self::C => ("c", emit::c::files(models)),
            Self::Docs => ("docs", emit::docs::files(models)),
        }
    }
}

impl Generate {
    pub fn run(mut self) -> Outcome {
        let models = specs::models(specs::compile_all(&self.paths)?, &self.warnings)?;
        let models: Vec<&Model> = models.iter().collect();
        self.emit.sort();
        self.emit.dedup();
        let mut changes = Changes::default();
        for kind in self.emit {
            let (folder, files) = kind.files(&models);
            changes.compare(&self.out.join(folder), files)?;
        }
        if !changes.foreign.is_empty() {
            let files = list("in the way", changes.foreign.iter());
            let advice = "move these files, or choose another folder with --out";
            return Err(Failure::Input(format!(
                "regsmith does not overwrite what it did not generate; {advice}{files}"
            )));
        }
        let (written, removed) = (
            changes.write.iter().map(|(path, _)| path),
            changes.remove.iter(),
        );
        if self.check && written.len() + removed.len() > 0 {
            let files =
                list("missing or out of date", written) + &list("its spec is gone", removed);
            return Err(Failure::Input(format!(
                "the output is stale; run `regsmith generate`{files}"
            )));
        }
        changes.apply()?;

        let mut out = io::stdout().lock();
        for (done, path) in written
            .map(|path| ("wrote", path))
            .chain(removed.map(|path| ("removed", path)))
        {
            writeln!(out, "{done} {}", path.display())?;
        }
        if changes.unchanged > 0 {
            writeln!(
                out,
                "up to date: {} of {} files",
                changes.unchanged,
                changes.unchanged + changes.write.len()
            )?;
        }
        Ok(())
    }
}

/// An indented line for each of `paths`.
fn list<'a>(remark: &str, paths: impl Iterator<Item = &'a PathBuf>) -> String {
    paths
        .map(|path| format!("\n  {} ({remark})", path.display()))
        .collect()
}

//! Finding and compiling the specs that a command line names.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use regsmith_codegen::diagnostic::Code;
use regsmith_codegen::model::Model;
use regsmith_codegen::{Compiled, compile, names};

use crate::failure::{Failure, Outcome, tell};

/// Where specs are looked for when the command line names none.
pub const DEFAULT_FOLDER: &str = "specs";

/// The files that `paths` name, each once. A folder stands for the specs directly in it.
pub fn find(paths: &[PathBuf]) -> Outcome<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        if path == Path::new(DEFAULT_FOLDER) && !path.exists() {
            return Err(Failure::Input(format!(
                "there is no folder `{DEFAULT_FOLDER}` here; name a spec, or start one with `regsmith init`"
            )));
        }
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let entries =
            fs::read_dir(path).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut found: Vec<PathBuf> =
            entries.map_err(|error| Failure::file("read", path, error))?;
        found.retain(|file| is_spec(file));
        if found.is_empty() {
            return Err(Failure::Input(format!(
                "{} has no .yaml or .yml file",
                path.display()
            )));
        }
        found.sort();
        files.append(&mut found);
    }
    let mut seen = HashSet::new();
    files.retain(|file| seen.insert(file.canonicalize().unwrap_or_else(|_| file.clone())));
    Ok(files)
}

/// Whether `file` is named like a spec. Editors and archivers leave hidden files beside the real ones.
pub fn is_spec(file: &Path) -> bool {
    let hidden = file
        .file_name()
        .is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    let yaml = |extension: &str| {
        file.extension()
            .is_some_and(|own| own.eq_ignore_ascii_case(extension))
    };
    !hidden && !file.is_dir() && (yaml("yaml") || yaml("yml"))
}

/// Compiles every spec under `paths`. Two whose outputs would have one file name are a fault of the
/// second.
pub fn compile_all(paths: &[PathBuf]) -> Outcome<Vec<Compiled>> {
    let mut all: Vec<Compiled> = Vec::new();
    let mut owners: HashMap<String, usize> = HashMap::new();
    for path in find(paths)? {
        let mut this = compile(&path);
        if let Some(name) = this.model.as_ref().map(|model| model.name.clone()) {
            let module = names::module(&name.text);
            let owner = *owners.entry(module.clone()).or_insert(all.len());
            if let Some(Compiled {
                model: Some(first),
                report,
            }) = all.get(owner)
            {
                let mut span = first.name.span;
                let source = report.source(span).cloned();
                span.file = this.report.sources.len() as u32;
                this.report.sources.extend(source);
                let message = format!("two specs give their output files the name `{module}`");
                this.report
                    .add(Code::NameCollision, name.span, message)
                    .also(span, "the other is here")
                    .help("give each its own `device`");
                this.model = None;
            }
        }
        all.push(this);
    }
    Ok(all)
}

/// What a warning does to a command.
#[derive(clap::Args)]
pub struct Warnings {
    /// Fail if a spec has a warning that it does not accept
    #[arg(long)]
    deny_warnings: bool,
}

impl Warnings {
    /// Fails if warnings are denied and one of `all` has any.
    pub fn judge(&self, all: &[Compiled]) -> Outcome {
        let mut found = all.iter().flat_map(|compiled| &compiled.report.diagnostics);
        match self.deny_warnings && found.any(|found| found.code.is_warning()) {
            true => Err(Failure::Input(
                "--deny-warnings allows no warning; mend or accept each".to_owned(),
            )),
            false => Ok(()),
        }
    }
}

/// Prints the diagnostics, and gives the models if every spec passes.
pub fn models(all: Vec<Compiled>, warnings: &Warnings) -> Outcome<Vec<Model>> {
    report(&all);
    let faulty = all
        .iter()
        .filter(|compiled| compiled.model.is_none())
        .count();
    match (faulty, all.len()) {
        (0, _) => {
            warnings.judge(&all)?;
            Ok(all.into_iter().filter_map(|spec| spec.model).collect())
        }
        (_, 1) => Err(Failure::Reported),
        (_, total) => Err(Failure::Input(format!(
            "there are errors in {faulty} of {total} specs"
        ))),
    }
}

/// Compiles the one spec at `path`, and prints its diagnostics.
pub fn one(path: &Path) -> Outcome<Model> {
    let compiled = compile(path);
    report(std::slice::from_ref(&compiled));
    compiled.model.ok_or(Failure::Reported)
}

fn report(all: &[Compiled]) {
    for compiled in all {
        tell(compiled.report.render(true));
    }
    let found = all.iter().flat_map(|compiled| &compiled.report.diagnostics);
    if let Some(id) = found.map(|found| found.code.id()).min() {
        tell(format_args!(
            "for more about a code, run `regsmith explain {id}`\n"
        ));
    }
}

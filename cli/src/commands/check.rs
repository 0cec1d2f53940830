//! `regsmith check`.

use std::io::{self, Write};
use std::path::PathBuf;

use regsmith_codegen::diagnostic::{Diagnostic, Label, Report};
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::specs;

/// Report every fault in specs
#[derive(clap::Args)]
#[command(after_help = "Example:\n  regsmith check specs/stv2162.yaml")]
pub struct Check {
    /// Spec files, or folders of them
    #[arg(default_value = specs::DEFAULT_FOLDER, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to print the faults
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    warnings: specs::Warnings,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// For people, on standard error
    Text,
    /// One JSON array, on standard output
    Json,
}

impl Check {
    pub fn run(self) -> Outcome {
        let all = specs::compile_all(&self.paths)?;
        let mut out = io::stdout().lock();
        if let Format::Text = self.format {
            let count = specs::models(all, &self.warnings)?.len();
            let noun = if count == 1 { "spec" } else { "specs" };
            return Ok(writeln!(out, "no errors in {count} {noun}")?);
        }
        let reports = all.iter().map(|compiled| &compiled.report);
        let faults = reports.flat_map(|report| {
            report
                .diagnostics
                .iter()
                .map(|found| to_json(report, found))
        });
        let printed = writeln!(out, "{:#}", faults.collect::<Value>());
        if all.iter().any(|compiled| compiled.model.is_none()) {
            return Err(Failure::Reported);
        }
        self.warnings.judge(&all)?;
        Ok(printed?)
    }
}

fn to_json(report: &Report, diagnostic: &Diagnostic) -> Value {
    let place = |label: &Label| {
        let source = report.source(label.span);
        let mut end = label.span;
        end.start = end.end;
        let [start, end] =
            [label.span, end].map(|span| source.map_or((1, 1), |source| source.position(span)));
        json!({
            "file": source.map(|source| source.path.display().to_string()),
            "line": start.0,
            "column": start.1,
            "end_line": end.0,
            "end_column": end.1,
            "label": label.text,
        })
    };
    let mut fault = json!({
        "code": diagnostic.code.id(),
        "severity": if diagnostic.code.is_warning() { "warning" } else { "error" },
        "message": diagnostic.message,
    });
    if let (Value::Object(fault), Value::Object(place)) = (&mut fault, place(&diagnostic.primary)) {
        fault.extend(place);
    }
    fault["related"] = diagnostic.others.iter().map(place).collect();
    fault["notes"] = json!(diagnostic.notes);
    fault["help"] = json!(diagnostic.help);
    fault
}

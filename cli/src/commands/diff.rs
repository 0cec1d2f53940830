//! `regsmith diff`.

use std::path::PathBuf;

use regsmith_tools::diff::{self, Change, Class};
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome, print};
use crate::specs;

/// A renamed chip loses every name in C. A few of them tell a reader enough.
const DETAILS_SHOWN: usize = 8;

/// List what changed between two specs, and what each change does to their users
///
/// A change is `harmless`, is `breaking` for programs that use the generated Rust or C, or changes
/// the bytes that they put on the `wire`. The exit status is 1 unless all are harmless.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  git show HEAD:specs/stv2162.yaml > old.yaml\n  regsmith diff old.yaml specs/stv2162.yaml"
)]
pub struct Diff {
    /// The spec before the change
    old: PathBuf,
    /// The spec after it
    new: PathBuf,
    /// How to print the changes
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A line for each change
    Text,
    /// One JSON array
    Json,
}

impl Diff {
    pub fn run(self) -> Outcome {
        let (old, new) = (specs::one(&self.old), specs::one(&self.new));
        let changes = diff::between(&old?, &new?)?;
        let printed = print(match self.format {
            Format::Text => to_text(&changes),
            Format::Json => format!("{:#}\n", changes.iter().map(to_json).collect::<Value>()),
        });
        // The verdict stands even if nobody read the list to its end.
        let harmless = changes.iter().all(|change| change.class == Class::Harmless);
        match printed {
            Ok(()) | Err(Failure::ClosedPipe) if !harmless => Err(Failure::Reported),
            printed => printed,
        }
    }
}

fn to_text(changes: &[Change]) -> String {
    if changes.is_empty() {
        return "no changes\n".into();
    }
    let mut text = String::new();
    for change in changes {
        let (class, subject) = (change.class.keyword(), &change.subject);
        text += &format!("{class:<8}  {subject}: {}\n", change.message);
        for detail in change.details.iter().take(DETAILS_SHOWN) {
            text += &format!("{:12}{detail}\n", "");
        }
        if let Some(rest @ 1..) = change.details.len().checked_sub(DETAILS_SHOWN) {
            text += &format!("{:12}and {rest} more, which --format json lists\n", "");
        }
    }
    text
}

fn to_json(change: &Change) -> Value {
    json!({
        "class": change.class.keyword(),
        "subject": change.subject,
        "message": change.message,
        "details": change.details,
    })
}

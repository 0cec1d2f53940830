//! `regsmith dump`.

use std::path::PathBuf;

use serde_json::Value;

use crate::failure::{Failure, Outcome, print};
use crate::{data, specs};

/// Print the checked model of a spec, with arrays and blocks expanded
#[derive(clap::Args)]
#[command(after_help = "Example:\n  regsmith dump specs/stv2162.yaml --format yaml")]
pub struct Dump {
    /// The spec file
    spec: PathBuf,
    /// How to print the model
    #[arg(long, value_enum, default_value_t = Format::Json)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Json,
    Yaml,
}

impl Dump {
    pub fn run(self) -> Outcome {
        let data = data::device(&specs::one(&self.spec)?);
        print(match self.format {
            Format::Json => format!("{data:#}\n"),
            Format::Yaml => to_yaml(data)
                .map_err(|error| Failure::Input(format!("cannot write YAML: {error}")))?,
        })
    }
}

/// serde_yaml leaves `off` and `1_0` bare, which YAML 1.1 readers such as PyYAML take for `false`
/// and `10`. It does quote text with a control character, so one is put in and taken out again.
fn to_yaml(mut data: Value) -> serde_yaml::Result<String> {
    let bare = serde_yaml::to_string(&data)?;
    let (mut mark, mut escaped) = (String::from("\u{1}"), String::from(r"\x01"));
    while bare.contains(&escaped) {
        (mark, escaped) = (mark.repeat(2), escaped.repeat(2));
    }
    mark_ambiguous(&mut data, &mark);
    Ok(serde_yaml::to_string(&data)?.replace(&escaped, ""))
}

fn mark_ambiguous(value: &mut Value, mark: &str) {
    const WORDS: [&str; 8] = ["y", "n", "yes", "no", "on", "off", "=", "<<"];
    match value {
        Value::String(text) => {
            let numeric = text.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c));
            if numeric || WORDS.iter().any(|word| word.eq_ignore_ascii_case(text)) {
                text.insert_str(0, mark);
            }
        }
        Value::Array(items) => items.iter_mut().for_each(|item| mark_ambiguous(item, mark)),
        Value::Object(map) => map.values_mut().for_each(|item| mark_ambiguous(item, mark)),
        _ => {}
    }
}

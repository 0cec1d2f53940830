//! `regsmith init`.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use regsmith_codegen::{compile, compile_text, names};
use regsmith_tools::schema;

use crate::failure::{Failure, Outcome, print};
use crate::specs;

const STARTER: &str = include_str!("../starter.yaml");
/// The name by which the starter's first line refers to the schema.
const SCHEMA: &str = "regsmith.schema.json";

/// Write a starter spec, and the editor schema beside it
///
/// No file is ever overwritten.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  regsmith init --device TDA9875 && regsmith generate")]
pub struct Init {
    /// A project's folder, which gets specs/<device>.yaml; or the .yaml file itself
    path: Option<PathBuf>,
    /// The chip's name [default: the file's name, or MyChip]
    #[arg(long, value_name = "NAME")]
    device: Option<String>,
}

impl Init {
    pub fn run(self) -> Outcome {
        let path = self.path.unwrap_or_default();
        let stem = path.file_stem().filter(|_| specs::is_spec(&path));
        let stem = stem.map(|stem| stem.to_string_lossy().into_owned());
        let device = self.device.or(stem.clone()).unwrap_or("MyChip".into());
        let module = names::module(&device);
        let spec = match stem {
            Some(_) => path,
            None => path.join("specs").join(format!("{module}.yaml")),
        };

        // A JSON string is a YAML string too, whatever characters the name has.
        let plain = device
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || c == '_');
        let quoted = serde_json::Value::from(&*device).to_string();
        let text = STARTER.replacen("MyChip", if plain { &device } else { &quoted }, 1);
        if let Some(fault) = compile_text(&spec, &text).report.diagnostics.first() {
            let message = &fault.message;
            return Err(Failure::Input(format!(
                "{message}; choose another name with --device"
            )));
        }

        let folder = spec.parent().filter(|folder| *folder != Path::new(""));
        let folder = folder.unwrap_or(Path::new("."));
        if !spec.exists() {
            refuse_twin(folder, &module)?;
        }
        fs::create_dir_all(folder).map_err(|error| Failure::file("create", folder, error))?;
        if !create(&spec, &text)? {
            return Err(Failure::Input(format!(
                "{} exists already, and is left as it is",
                spec.display()
            )));
        }
        let mut done = format!("wrote {}\n", spec.display());
        let beside = spec.with_file_name(SCHEMA);
        if create(&beside, &schema::text())? {
            done += &format!("wrote {}\n", beside.display());
        }
        print(done + "describe your chip in the spec, then run `regsmith generate`\n")
    }
}

/// `generate` refuses two specs whose output files would have one name.
fn refuse_twin(folder: &Path, module: &str) -> Outcome {
    for other in specs::find(&[folder.to_owned()]).unwrap_or_default() {
        let model = compile(&other).model;
        if let Some(model) = model.filter(|model| names::module(&model.name.text) == module) {
            return Err(Failure::Input(format!(
                "{} already describes `{}`; choose another name with --device",
                other.display(),
                model.name
            )));
        }
    }
    Ok(())
}

/// Writes a new file. Says `false` if there is one.
fn create(path: &Path, text: &str) -> Outcome<bool> {
    let mut file = match fs::File::create_new(path) {
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => return Ok(false),
        file => file.map_err(|error| Failure::file("create", path, error))?,
    };
    file.write_all(text.as_bytes()).map_err(|error| {
        // Half a file would stand in the way of the next try.
        let _ = fs::remove_file(path);
        Failure::file("write", path, error)
    })?;
    Ok(true)
}

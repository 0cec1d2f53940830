//! Generates a module for each spec in `specs/`.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use regsmith_codegen::{compile, emit, names};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=specs");
    let mut code = String::new();
    for entry in fs::read_dir("specs")? {
        let path = entry?.path();
        if path.is_file() {
            let compiled = compile(&path);
            eprint!("{}", compiled.report.render(false));
            let model = compiled.model.ok_or("a spec has errors")?;
            let (name, text) = (names::module(&model.name.text), emit::rust::text(&model));
            code += &format!("pub mod {name} {{\n{text}}}\n");
        }
    }
    Ok(fs::write(
        PathBuf::from(env::var("OUT_DIR")?).join("specs.rs"),
        code,
    )?)
}

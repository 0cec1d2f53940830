//! Generates a module for each of the two specs.

use regsmith_codegen::Build;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let build = Build::new().spec("st7789.yaml").spec("systick.yaml");
    Ok(build.write("chips.rs")?)
}

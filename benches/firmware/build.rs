//! Links for a Cortex-M0, and generates the invented chips.

use regsmith_codegen::{Build, Error};

fn main() -> Result<(), Error> {
    println!("cargo::rerun-if-changed=memory.x");
    println!("cargo::rustc-link-search={}", env!("CARGO_MANIFEST_DIR"));
    println!("cargo::rustc-link-arg-bins=-Tlink.x");
    Build::new()
        .spec("../../tests/specs/sensor.yaml")
        .spec("../../tests/specs/quirky.yaml")
        .spec("scales.yaml")
        .write("chips.rs")
}

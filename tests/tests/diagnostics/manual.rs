//! The specs in the manual.

use std::fs;
use std::path::Path;

use regsmith_codegen::compile_text;
use regsmith_codegen::read::keys;

const REFERENCE: &str = include_str!("../../../docs/spec.md");

#[test]
fn every_spec_in_the_reference_and_the_readme_is_sound() {
    let readme = fs::read_to_string("../README.md").unwrap();
    let pages = [REFERENCE, &readme];
    let blocks = pages
        .iter()
        .flat_map(|page| page.split("```yaml\n").skip(1));
    let specs: Vec<&str> = blocks
        .map(|rest| rest.split("```").next().unwrap())
        .collect();
    assert!(specs.len() >= 10);
    for spec in specs {
        let head = if spec.starts_with("regsmith") {
            ""
        } else {
            "regsmith: 1\ndevice: Chip\n"
        };
        let compiled = compile_text(Path::new("manual.yaml"), &format!("{head}{spec}"));
        assert_eq!(compiled.report.render(false), "");
    }
}

#[test]
fn the_reference_names_every_key() {
    use keys::*;
    let levels = [
        NOTES, DEVICE, BUS, I2C, SPI, REGISTER, BLOCK, LAYOUT, FIELD, VALUE, SCALE, RULE, VARIANT,
        COMMAND, PAYLOAD, BUFFER,
    ];
    for key in levels.concat() {
        let spellings = [format!("`{key}`"), format!("`{key}:"), format!("`{{{key},")];
        assert!(
            spellings
                .iter()
                .any(|spelling| REFERENCE.contains(spelling)),
            "{key}"
        );
    }
}

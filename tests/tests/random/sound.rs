//! The generator's specs are sound, and between them use the whole format.

use std::path::Path;

use regsmith_codegen::compile_text;
use regsmith_codegen::read::keys;
use regsmith_harness::random_spec;

#[test]
fn random_specs_pass_the_checker() {
    for seed in 0..300 {
        let yaml = random_spec(seed).yaml;
        let report = compile_text(Path::new("random.yaml"), &yaml).report;
        assert!(
            report.diagnostics.is_empty(),
            "seed {seed}:\n{yaml}\n{}",
            report.render(false)
        );
    }
}

#[test]
fn a_short_run_of_seeds_uses_every_key() {
    let text: String = (0..24).map(|seed| random_spec(seed).yaml).collect();
    let levels = [
        keys::NOTES,
        keys::DEVICE,
        keys::BUS,
        keys::I2C,
        keys::SPI,
        keys::REGISTER,
        keys::BLOCK,
        keys::FIELD,
        keys::VALUE,
        keys::SCALE,
        keys::RULE,
        keys::VARIANT,
        keys::COMMAND,
        keys::BUFFER,
    ];
    let mut unused = levels.concat();
    unused.retain(|key| !text.contains(&format!("{key}:")));
    assert_eq!(
        unused,
        ["extends", "remove"],
        "only the keys that need a second file"
    );
}

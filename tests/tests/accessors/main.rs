//! The committed accessors of the five chips, against a naive reference.

mod plain;

use std::fs;

use regsmith_codegen::{compile, names};
use regsmith_harness::record::Chip;
use regsmith_harness::{root, specs_in, try_accessors};

fn with_module(chip: Chip) -> (Chip, String) {
    let path = format!("generated/rust/{}.rs", names::module(&chip.name));
    (chip, fs::read_to_string(root().join(path)).unwrap())
}

#[test]
fn every_field_has_exactly_its_bits() {
    let chips = specs_in("specs").into_iter().map(|path| {
        let chip = plain::read(&path);
        let fields = compile(&path).model.unwrap().fields.len();
        assert_eq!(chip.fields.len(), fields, "the reference has every field");
        with_module(chip)
    });
    let chips: Vec<_> = chips.collect();
    assert_eq!(chips.len(), 5);
    try_accessors("five_chips", &chips).unwrap_or_else(|fault| panic!("{fault}"));
}

#[test]
fn a_misplaced_bit_is_noticed() {
    let mut chip = plain::read(&root().join("specs/stv2216.yaml"));
    chip.fields.retain(|field| field.name == "contrast");
    let slice = &mut chip.fields[0].write[0];
    (slice.msb, slice.lsb) = (slice.msb + 1, slice.lsb + 1);
    let fault = try_accessors("misplaced_bit", &[with_module(chip)]).unwrap_err();
    assert!(
        fault.starts_with("STV2216: ") && fault.contains(".contrast()"),
        "{fault}"
    );
}

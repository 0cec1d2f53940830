//! The generator's specs are sound and use the whole format, and their accessors are right.

use std::ops::Range;

use regsmith_codegen::read::keys::KEYS;
use regsmith_harness::framed::random_framed;
use regsmith_harness::{random_spec, try_accessors};

use crate::{TIES, model, module, passed};

#[test]
fn random_specs_pass_the_checker() {
    for seed in 0..264 {
        model(&random_spec(seed).yaml);
    }
}

#[test]
fn a_short_run_of_seeds_and_the_tied_specs_use_every_key() {
    let both = |seed| random_spec(seed).yaml + &random_framed(seed).yaml();
    let text = (0..24).map(both).collect::<String>() + TIES;
    let mut unused: Vec<&str> = KEYS.iter().map(|key| key.name).collect();
    // Only the checker knows where `accept` has something to hold back.
    unused.retain(|key| *key != "accept" && !text.contains(&format!("{key}:")));
    assert_eq!(
        unused,
        ["extends", "remove"],
        "only the keys that need a second file"
    );
}

fn try_batch(seeds: Range<u64>) {
    let name = format!("random_{}", seeds.start);
    let specs = seeds.map(random_spec);
    let chips: Vec<_> = specs.map(|spec| (spec.chip, module(&spec.yaml))).collect();
    passed(try_accessors(&name, &chips));
}

#[test]
fn a_value_reads_back_and_no_other_bit_moves() {
    try_batch(0..24);
}

#[test]
#[ignore = "takes minutes; .ci/steps/random.sh runs it"]
fn so_it_is_for_many_more_seeds() {
    for start in (24..264).step_by(40) {
        try_batch(start..start + 40);
    }
}

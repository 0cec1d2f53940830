//! Any bytes as a capture: they give fields or diagnostics, and never a panic.

#![no_main]

use std::io::sink;
use std::path::Path;
use std::sync::LazyLock;

use regsmith_codegen::compile;
use regsmith_codegen::model::Model;
use regsmith_codegen::tables::Arena;
use regsmith_tools::capture;
use regsmith_tools::decode::{Context, Decoder, print};

/// Between them: rules, replies, pages, wide registers, commands, FIFOs and SPI.
static CHIPS: LazyLock<[Model; 3]> = LazyLock::new(|| {
    let root = Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."));
    [
        "tests/specs/demo.yaml",
        "tests/specs/sensor.yaml",
        "specs/stv2162.yaml",
    ]
    .map(|spec| compile(&root.join(spec)).model.expect("the spec is sound"))
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // One address for all, so that every message reaches every chip.
    let context = Context {
        address: Some(0x46),
        ..Context::default()
    };
    let arena = Arena::new();
    let mut decoders = CHIPS
        .each_ref()
        .map(|chip| Decoder::new(chip, &arena, context));
    let (mut entries, mut line) = (Vec::new(), Vec::new());
    let items = capture::Capture::new(bytes, &[0x46]).flatten();
    for item in items.map(Some).chain([None]) {
        for (chip, decoder) in CHIPS.iter().zip(&mut decoders) {
            match &item {
                Some(item) => decoder.take(item, &mut entries),
                None => decoder.finish(&mut entries),
            }
            // A suffix of i2ctransfer makes thousands of like entries from a few bytes.
            for entry in entries.drain(..).take(64) {
                print::text(&mut sink(), chip, &entry, true).expect("a sink takes anything");
                line.clear();
                print::json(&mut line, chip, &entry).expect("a vector takes anything");
                serde_json::from_slice::<serde_json::Value>(&line).expect("each line is JSON");
            }
        }
    }
});

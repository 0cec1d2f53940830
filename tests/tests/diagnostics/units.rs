//! Frequencies, times and other quantities that are written with their unit.

use regsmith_codegen::model::Curve;

use crate::{faulty, sound, with_fields};

#[test]
fn a_clock_takes_its_unit() {
    let buses = |clock: &str| format!("bus: {{spi: {{max_clock: {clock}}}}}");
    for (clock, hertz) in [
        ("400kHz", 400_000),
        ("400 KHZ", 400_000),
        ("3.4 MHz", 3_400_000),
        ("4.1MHz", 4_100_000),
        ("10mhz", 10_000_000),
        ("32.768kHz", 32_768),
        ("100_000 Hz", 100_000),
        ("4.294967295GHz", u32::MAX),
        ("1Ah", 26),
    ] {
        let model = sound(&buses(clock));
        assert_eq!(model.spi.as_ref().unwrap().max_clock, Some(hertz));
    }
    for (clock, message) in [
        ("400k", "not a frequency"),
        ("1ms", "not a frequency"),
        ("kHz", "not a frequency"),
        ("0.0015kHz", "whole number"),
        ("5GHz", "not between"),
        ("-1kHz", "not between"),
    ] {
        faulty(&buses(clock), "E0104", &[message, "400kHz"]);
    }
}

#[test]
fn the_numbers_of_a_scale_take_theirs() {
    let field = |scale: &str| with_fields(&format!("f: {{bits: 1:0, scale: {{{scale}}}}}"));
    let curve = |scale: &str| -> Curve {
        let model = sound(&field(scale));
        model.field_decls[0]
            .scale
            .clone()
            .unwrap()
            .curves
            .remove(0)
            .value
    };
    for (spelt, bare) in [
        ("unit: Hz, step: 12.5kHz", "step: 12500"),
        ("unit: µs, step: 150 ns", "step: 0.15"),
        ("unit: Hz, step: 32MHz/524288", "step: 32000000/524288"),
        ("unit: °C, step: 1/16 °C", "step: 1/16"),
        ("unit: °/s, step: 1/8 °/s", "step: 1/8"),
        ("unit: °/s, step: 0.5°/s", "step: 0.5"),
        ("unit: kΩ, step: 100 Ohm", "step: 0.1"),
        (
            "unit: V, step: 16mV, offset: -3.84V",
            "step: 0.016, offset: -3.84",
        ),
        (
            "unit: min, points: {0: 30s, 3: 2 h}",
            "points: {0: 0.5, 3: 120}",
        ),
        ("unit: F, step: 0x1F", "step: 31"),
    ] {
        assert_eq!(curve(spelt), curve(bare), "{spelt}");
    }
    faulty(&field("unit: V, step: 5mA"), "E0104", &["`0.15 V`"]);
    faulty(&field("step: 5mA"), "E0104", &["its `unit`"]);
}

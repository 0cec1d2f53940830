//! Encodings and whole-number conversions, against arithmetic that shares nothing with them.

use std::path::Path;

use proptest::prelude::*;
use regsmith_codegen::compile_text;
use regsmith_codegen::model::{Encoding, Model};
use regsmith_codegen::tables::Integers;
use regsmith_core::scale::{Line, convert};

fn field(bits: u8, keys: &str) -> Model {
    let text = format!(
        "{{regsmith: 1, device: Chip, byte_order: big, registers: {{r: {{address: 0, width: 64, fields: \
         {{f: {{bits: '{}:0', {keys}}}}}}}}}}}",
        bits - 1
    );
    let compiled = compile_text(Path::new("chip.yaml"), &text);
    compiled
        .model
        .unwrap_or_else(|| panic!("{}", compiled.report.render(false)))
}

#[test]
fn bcd_is_the_decimal_digits_read_as_hexadecimal() {
    for width in 1..=13 {
        let model = field(width, "encoding: bcd");
        let (decl, writable) = (
            &model.field_decls[0],
            model.writable_codes(&model.field_decls[0]),
        );
        for code in 0..1u64 << width {
            let number = format!("{code:x}").parse::<i128>().ok();
            assert_eq!(decl.is_number(code).then(|| decl.number(code)), number);
            assert_eq!(writable.contains(code), number.is_some());
            // Here the code stands for a number that is to be written.
            let spelt = u64::from_str_radix(&code.to_string(), 16).unwrap();
            let written = Encoding::Bcd.encode(code, width);
            assert_eq!(
                writable.contains(written).then_some(written),
                Some(spelt).filter(|it| it >> width == 0)
            );
        }
    }
    assert_eq!(Encoding::Bcd.encode(99_999_999, 32), 0x9999_9999);
    assert_eq!(Encoding::Bcd.encode(100_000_000, 32), 0xFFFF_FFFF);
    assert_eq!(Encoding::Bcd.decode(0x8765_4321, 32), 87_654_321);
}

#[test]
fn gray_code_is_the_reflected_list() {
    let mut list = vec![0u64];
    for width in 1..=9u8 {
        let reflected: Vec<u64> = list
            .iter()
            .rev()
            .map(|code| code | 1 << (width - 1))
            .collect();
        list.extend(reflected);
        for (code, number) in list.iter().zip(0..) {
            assert_eq!(Encoding::Gray.encode(number, width), *code);
            assert_eq!(Encoding::Gray.decode(*code, width), number);
        }
    }
    assert_eq!(Encoding::Gray.decode(1 << 63, 64), u64::MAX);
}

#[test]
fn a_range_takes_the_codes_of_just_its_numbers() {
    let gray: fn(i128) -> i128 = |n| n ^ (n / 2);
    let bcd: fn(i128) -> i128 = |n| n / 10 * 16 + n % 10;
    let signed: fn(i128) -> i128 = |n| if n < 0 { 32 - n } else { n };
    for (name, code, numbers) in [
        ("gray", gray, 0..=63),
        ("bcd", bcd, 0..=39),
        ("sign_magnitude", signed, -31..=31),
    ] {
        let model = field(6, &format!("encoding: {name}"));
        let decl = &model.field_decls[0];
        assert_eq!(decl.bounds(), numbers.clone().into_inner());
        for low in numbers.clone() {
            assert_eq!(
                (decl.code(low), decl.number(code(low) as u64)),
                (code(low) as u64, low)
            );
            for high in low..=*numbers.end() {
                let mut expected = Vec::from_iter((low..=high).map(|it| code(it) as u64));
                let mut found = Vec::from_iter(decl.codes((low, high)).codes());
                assert_eq!(found[0], expected[0]);
                expected.sort_unstable();
                found.sort_unstable();
                assert_eq!(found, expected, "{name} {low}..{high}");
            }
        }
    }
    // The lowest two's complement number has no code, and comes out as one that is refused.
    assert_eq!(Encoding::SignMagnitude.encode(0b10_0000, 6), 0b10_0000);
    assert_eq!(Encoding::SignMagnitude.decode(0b10_0000, 6), 0);
}

fn integers(bits: u8, keys: &str) -> Integers {
    Integers::of(field(bits, keys).field_decls[0].scale.as_ref().unwrap()).unwrap()
}

/// The result in 64 bits, which that in 32 must equal wherever that is used.
fn apply(lines: &[Line], input: i128) -> Option<i128> {
    let input = input.try_into().ok()?;
    let result = convert::<false>(lines, input);
    if lines.iter().all(Line::is_narrow) {
        assert_eq!(convert::<true>(lines, input), result);
    }
    result.map(i128::from)
}

/// `above / below` to the nearest, a half going away from 0.
fn nearest(above: i128, below: i128) -> i128 {
    (2 * above.abs() + below.abs()) / (2 * below.abs()) * (above.signum() * below.signum())
}

#[test]
fn the_unit_suits_the_scale() {
    for (bits, keys, word, wide) in [
        (
            7,
            "scale: {unit: V, offset: 3.5, step: 0.01}",
            "millivolts",
            false,
        ),
        (12, "scale: {unit: mV, step: 1.25}", "microvolts", false),
        (
            16,
            "signed: true, scale: {unit: g, step: 1/16384}",
            "micro_g",
            false,
        ),
        (
            12,
            "signed: true, scale: {unit: °C, step: 1/16}",
            "milli_celsius",
            false,
        ),
        (
            22,
            "scale: {unit: Hz, step: 27000000/4194304}",
            "hertz",
            false,
        ),
        (
            7,
            "scale: {unit: MHz, offset: 2400, step: 1}",
            "megahertz",
            false,
        ),
        (32, "scale: {unit: kHz, step: 0.25}", "hertz", true),
        (4, "scale: {unit: m/s, step: 2}", "units", false),
    ] {
        let found = integers(bits, keys);
        assert_eq!((&*found.word, found.wide), (word, wide), "{keys}");
    }
}

#[test]
fn points_gaps_and_ends() {
    let buck = integers(
        6,
        "range: [0..24, 32..56], scale: {unit: V, points: {0: 1.5, 24: 2.1, 32: 2.7, 56: 3.3}}",
    );
    let to = [0, 1, 24, 25, 31, 32, 56, 57].map(|code| apply(&buck.to[0], code));
    assert_eq!(
        to,
        [
            Some(1500),
            Some(1525),
            Some(2100),
            None,
            None,
            Some(2700),
            Some(3300),
            None
        ]
    );
    let from = [1499, 1512, 1513, 2100, 2101, 2400, 2699, 2700, 3300, 3301]
        .map(|mv| apply(&buck.from[0], mv));
    assert_eq!(
        from,
        [
            None,
            Some(0),
            Some(1),
            Some(24),
            None,
            None,
            None,
            Some(32),
            Some(56),
            None
        ]
    );

    let thirds = integers(8, "scale: {unit: V, offset: 1/3, step: 1/6}");
    assert_eq!(
        [0, 1, 2].map(|code| apply(&thirds.to[0], code)),
        [Some(333), Some(500), Some(667)]
    );
    assert_eq!(apply(&thirds.from[0], 333), Some(0));

    let huge = integers(64, "scale: {unit: s, step: 3}");
    let last = i128::from(i64::MAX) / 3;
    assert_eq!(
        [last, last + 1].map(|code| apply(&huge.to[0], code)),
        [Some(3 * last), None]
    );
}

proptest! {
    #[test]
    fn a_line_is_rounded_as_its_exact_fraction(
        (bits, signed) in (2..=40u8, any::<bool>()),
        above in prop_oneof![-40..40i128, -99_999..99_999i128].prop_filter("a step", |it| *it != 0),
        below in prop_oneof![1..40i128, (0..24u32).prop_map(|it| 1 << it), 1..99_999i128],
        hundredths in prop_oneof![Just(0i128), -9_999..9_999i128],
        round in prop::sample::select(vec!["nearest", "down", "up"]),
        picks in prop::collection::vec((any::<u64>(), -70..70i128), 40),
    ) {
        let keys = format!("signed: {signed}, scale: {{step: {above}/{below}, offset: {hundredths}/100, round: {round}}}");
        let found = integers(bits, &keys);
        let (low, count) = (if signed { -(1i128 << (bits - 1)) } else { 0 }, 1i128 << bits);
        // In the chosen unit, a code stands for `(slope * code + start) / per`.
        let factor = 10i128.pow(found.power.unsigned_abs());
        let (slope, start, per) = (100 * above * factor, hundredths * below * factor, 100 * below);
        let edges = [low, low + count - 1, 0, 1].map(|code| (code, 0));
        for (code, shift) in picks.iter().map(|(pick, shift)| (low + i128::from(*pick) % count, *shift)).chain(edges) {
            let quantity = nearest(slope * code + start, per);
            prop_assert_eq!(apply(&found.to[0], code), Some(quantity));
            prop_assert!(found.wide || i32::try_from(quantity).is_ok());
            if round == "nearest" && slope.abs() > per {
                prop_assert_eq!(apply(&found.from[0], quantity), Some(code));
            }
            // That many steps lie between the quantity and code 0: `past / slope`.
            let past = (quantity + shift) * per - start;
            let (under, size) = (past.div_euclid(slope.abs()), slope.abs());
            let expected = match round {
                "nearest" => nearest(past, slope),
                "down" => under * slope.signum(),
                _ => (under + i128::from(past % size != 0)) * slope.signum(),
            };
            let ends = [low * slope, (low + count - 1) * slope];
            let beyond = (ends[0].min(ends[1]) - past).max(past - ends[0].max(ends[1]));
            let result = apply(&found.from[0], quantity + shift);
            if beyond <= 0 {
                prop_assert_eq!(result, Some(expected));
            } else if 2 * beyond > per {
                prop_assert_eq!(result, None);
            } else {
                prop_assert!(result.is_none_or(|it| it == expected && (low..low + count).contains(&it)));
            }
        }
        prop_assert_eq!([low - 1, low + count].map(|code| apply(&found.to[0], code)), [None, None]);
    }
}

//! Conversions in whole numbers equal exact fractions, are small, and take no name that a spec has.

use std::fmt::Write;

use crate::tools::{AVR, CORTEX_M0, Folder, SANITIZERS, WARNINGS, spec_from};

/// Bits, whether they are signed, the keys of a scale, its unit in names, and `[slope, start, per]`:
/// in that unit, a code stands for `(slope * code + start) / per`.
type Linear = (u8, bool, &'static str, &'static str, [i128; 3]);

#[rustfmt::skip]
const SCALES: [Linear; 9] = [
    (7, false, "unit: V, offset: 0.6, step: 12.5mV", "millivolts", [25, 1200, 2]),
    (16, true, "unit: g, step: 1/16384", "micro_g", [1_000_000, 0, 16384]),
    (12, true, "unit: °C, step: 1/16", "milli_celsius", [1000, 0, 16]),
    (6, false, "unit: V, offset: 3.504, step: 16mV, round: down", "millivolts", [16, 3504, 1]),
    (8, true, "unit: V, offset: 1/3, step: -1/6, round: down", "millivolts", [-1000, 2000, 6]),
    (8, true, "unit: V, step: 1/7, round: up", "millivolts", [1000, 0, 7]),
    (22, false, "unit: Hz, step: 27000000/4194304", "hertz", [27_000_000, 0, 4_194_304]),
    (32, false, "unit: kHz, step: 0.25", "hertz", [250, 0, 1]),
    (40, true, "unit: s, step: 99991/7, round: up", "seconds", [99991, 0, 7]),
];

/// `above / below` to the nearest, a half going away from 0.
fn nearest(above: i128, below: i128) -> i128 {
    (2 * above.abs() + below.abs()) / (2 * below.abs()) * above.signum() * below.signum()
}

fn folder() -> Folder {
    let mut spec =
        "regsmith: 1\ndevice: s\nflat: true\naddressing: registers\nbyte_order: big\nregisters:\n"
            .to_owned();
    for (at, (bits, signed, keys, ..)) in SCALES.iter().enumerate() {
        let field = format!("bits: {}:0, signed: {signed}, scale: {{{keys}}}", bits - 1);
        writeln!(
            spec,
            "  r{at}: {{address: {at}, width: 40, fields: {{f{at}: {{{field}}}}}}}"
        )
        .unwrap();
    }
    Folder::with(&[&spec_from(&spec)])
}

/// The rows `{input, result, output}` of the way to a quantity, and of the way back.
fn rows(&(bits, signed, keys, _, [slope, start, per]): &Linear) -> [String; 2] {
    let low = if signed { -(1 << (bits - 1)) } else { 0 };
    let (high, mut rng) = (low + (1 << bits) - 1, regsmith_harness::Rng::with_seed(1));
    let quantity = |code| nearest(slope * code + start, per);
    let (mut to, mut from) = (String::new(), String::new());
    let halves = [-128, -1, 0, 1, 128]
        .into_iter()
        .filter(|it| (low..high).contains(it));
    let codes = Vec::from_iter((0..12).map(|_| rng.i128(low..=high)).chain(halves));
    for code in codes.into_iter().chain([low, high]) {
        write!(to, "{{{code}, 0, {}}},", quantity(code)).unwrap();
        let half = slope / per / 2;
        for given in [-1, 0, 1, half, half + 1].map(|shift| quantity(code) + shift) {
            let (past, size) = (given * per - start, slope.abs());
            let ends = [low * slope, high * slope];
            let beyond = (ends[0].min(ends[1]) - past).max(past - ends[0].max(ends[1]));
            let expected = match keys.rsplit(' ').next() {
                Some("down") => past.div_euclid(size) * slope.signum(),
                Some("up") => -(-past).div_euclid(size) * slope.signum(),
                _ => nearest(past, slope),
            };
            // Within half a unit of an end, a quantity may be that end as it was rounded.
            if beyond <= 0 {
                write!(from, "{{{given}, 0, {expected}}},").unwrap();
            } else if 2 * beyond > per {
                write!(from, "{{{given}, 3, 0}},").unwrap();
            }
        }
    }
    if bits != 32 {
        write!(to, "{{{}, 3, 0}},", high + 1).unwrap();
    }
    [to, from]
}

/// Writes `play.c`, which gives `y` for each row of one scale that holds and `n` for any other.
fn program(folder: &Folder, at: usize) -> String {
    let (bits, signed, _, word, _) = SCALES[at];
    let unsigned = if signed { "" } else { "u" };
    let code = format!("{unsigned}int{}_t", bits.next_power_of_two().max(8));
    let whole = if bits < 32 { "int32_t" } else { "int64_t" };
    let mut text = "#include \"s.h\"\nvoid give(char);\nvoid play(void) {\n".to_owned();
    let ways = [("to", whole), ("from", &code)];
    for ((way, output), rows) in ways.into_iter().zip(rows(&SCALES[at])) {
        writeln!(
            text,
            "static const int64_t {way}[][3] = {{{rows}}};
             for (unsigned i = 0; i < sizeof {way} / sizeof *{way}; i++) {{
                 {output} found = 0;
                 int result = s_f{at}_{way}_{word}({way}[i][0], &found);
                 give(result == {way}[i][1] && (int64_t)found == {way}[i][2] ? 'y' : 'n');
             }}"
        )
        .unwrap();
    }
    folder.write("play.c", text + "give('\\n'); }\n");
    "y".repeat(rows(&SCALES[at]).concat().matches('{').count())
}

#[test]
fn each_is_rounded_as_its_exact_fraction() {
    let folder = folder();
    let main = "#include <stdio.h>\nvoid play(void);\nvoid give(char it) { putchar(it); }\nint main(void) { play(); }\n";
    folder.write("main.c", main);
    folder.run(&format!("cc -std=c99 {WARNINGS} -fsyntax-only -x c s.h"));
    for (at, scale) in SCALES.iter().enumerate() {
        let expected = program(&folder, at) + "\n";
        let printed = folder.run(&format!("cc {SANITIZERS} play.c main.c && ./a.out"));
        assert_eq!(printed, expected, "{}", scale.2);
    }
}

#[test]
#[ignore = "needs gcc-avr, avr-libc and simavr"]
fn also_where_int_has_16_bits() {
    let folder = folder();
    folder.write("avr.c", include_str!("programs/avr.c"));
    folder.write("script.inc", "0");
    for (at, scale) in SCALES.iter().enumerate() {
        let expected = program(&folder, at);
        folder.run(&format!("{AVR} -Os avr.c play.c -o play.elf"));
        assert_eq!(folder.simulate("play.elf").trim(), expected, "{}", scale.2);
    }
}

#[test]
#[ignore = "needs gcc-arm-none-eabi"]
fn none_calls_a_division_and_a_common_one_is_under_100_bytes() {
    let folder = folder();
    for (at, (_, _, _, word, _)) in SCALES.iter().enumerate() {
        for name in ["to", "from"].map(|way| format!("s_f{at}_{way}_{word}")) {
            let alias = format!("__typeof__({name}) entry __attribute__((alias(\"{name}\")));");
            folder.write("f.c", format!("#include \"s.h\"\n{alias}\n"));
            let link = "-Os -nostdlib -ffunction-sections -Wl,--gc-sections,-e,entry f.c -lgcc";
            let symbols = folder.run(&format!("{CORTEX_M0} {link} && arm-none-eabi-nm a.out"));
            let mut routines = symbols
                .split_whitespace()
                .filter(|it| it.starts_with("__aeabi"));
            assert!(routines.all(|it| it == "__aeabi_lmul"), "{symbols}");
            let flash = crate::size::sizes(&folder, "arm-none-eabi-size", "a.out")[0];
            println!("{name}: {flash} bytes");
            assert!(at > 3 || (1..100).contains(&flash), "{name}: {flash} bytes");
        }
    }
}

#[test]
fn a_conversion_gives_way_to_any_other_name() {
    let spec = "regsmith: 1\ndevice: s\nflat: true\nregisters:
  r: {address: 0, fields: {get_x: {bits: 3:0, scale: {unit: V, step: 1mV}}, x_to_millivolts: 4}}";
    let folder = Folder::with(&[&spec_from(spec)]);
    let calls = "#include \"s.h\"
        bool f(s_t *chip, int32_t *q, uint8_t *code) {
            return s_get_x_to_millivolts(chip) || s_get_x_to_millivolts_(1, q) || s_get_x_from_millivolts(1, code);
        }\n";
    folder.write("f.c", calls);
    folder.run(&format!("cc -std=c99 {WARNINGS} -c f.c"));
}

//! Quantities in `regsmith encode`: their units, their rounding, and what looks like hexadecimal.

mod common;

use common::{Folder, Run};
use regsmith_harness::halves;

const CHARGER: &str = "
regsmith: 1
device: Charger
bus: {i2c: {address: 0x6A}}
registers:
  a: {address: 0, reset: 0, fields: {capacity: {bits: 7:0, scale: {unit: mAh, step: 50}}}}
  b: {address: 1, reset: 0, fields: {timeout: {bits: 7:0, scale: {unit: min, step: 1}}}}
  c: {address: 2, reset: 0, fields: {safety: {bits: 1:0, values: {5h: 0, 8h: 1, 12h: 2, 20h: 3}}}}
  d: {address: 3, reset: 0, fields: {vreg: {bits: 7:2, scale: {unit: V, offset: 3.84, step: 0.016}}}}
  e: {address: 4, reset: 0, fields: {hold: {bits: 7:0, scale: {unit: h, step: 0.25}}}}
  f: {address: 5, reset: 0, fields: {dead_time: {bits: 7:0, scale: {unit: us, step: 2}}}}
";

/// Runs `encode` with a file of `settings`, and `arguments`.
fn encode(settings: &str, arguments: &[&str]) -> Run {
    let folder = Folder::new();
    folder.write("chip.yaml", CHARGER).write("s.yaml", settings);
    folder.run(&[&["encode", "chip.yaml", "--settings", "s.yaml"], arguments].concat())
}

/// The one data byte that was written, and standard error.
#[track_caller]
fn outcome(run: Run) -> (String, String) {
    let run = run.exits(0);
    let byte = run.stdout.split_whitespace().last().unwrap().to_owned();
    (byte, run.stderr)
}

#[test]
fn an_argument_and_a_file_give_the_same_code_and_note() {
    for (name, value, byte, became) in [
        ("capacity", "2Ah", "0x28", "40 (2000 mAh)"),
        ("capacity", "2 Ah", "0x28", ""),
        ("capacity", "28h", "0x28", ""),
        ("capacity", "1Fh", "0x1f", ""),
        ("timeout", "1h", "0x3c", "60 (60 min)"),
        ("timeout", "1.5 hours", "0x5a", ""),
        ("timeout", "90s", "0x02", "2 (2 min)"),
        ("timeout", "01h", "0x01", ""),
        ("timeout", "2Ah", "0x2a", ""),
        ("safety", "12h", "0x02", ""),
        ("safety", "0x2", "0x02", ""),
        ("hold", "10h", "0x28", ""),
        ("hold", "45min", "0x03", ""),
        ("dead_time", "10h", "0x10", ""),
        ("vreg", "4.2V", "0x5c", "23 (4.208 V)"),
        ("vreg", "4192mV", "0x58", ""),
    ] {
        let note = match became {
            "" => String::new(),
            _ => format!("note: {name}={value} becomes the code {became}\n"),
        };
        let expected = (byte.to_owned(), note);
        let argument = format!("{name}={value}");
        assert_eq!(outcome(encode("", &[&argument])), expected, "{argument}");
        assert_eq!(outcome(encode(&format!("{name}: {value}"), &[])), expected);
    }
}

#[test]
fn a_doubtful_code_is_refused_as_an_argument_and_warned_of_in_a_file() {
    for (name, value, byte, cause, mend) in [
        ("safety", "2h", "0x02", "has no value `2h`", "`0x2`"),
        ("timeout", "20h", "0x20", "out of range", "`0x20`"),
        ("timeout", "1H", "0x01", "a quantity or a code", "`0x1`"),
        ("capacity", "0Ah", "0x0a", "a quantity or a code", "`0x0A`"),
        ("capacity", "2ah", "0x2a", "a quantity or a code", "`2 Ah`"),
    ] {
        let refused = encode("", &[&format!("{name}={value}")]);
        assert_eq!(refused.fails_with(cause).fails_with(mend).stdout, "");
        let (written, said) = outcome(encode(&format!("{name}: {value}"), &[]));
        assert_eq!(written, byte);
        for part in ["warning[W0102]", "s.yaml:1", cause, mend] {
            assert!(said.contains(part) && !said.contains("accept"), "{said}");
        }
    }
    encode("safety: 9h", &[]).fails_with("has no value `9h`");
    encode("hold: 70h", &[]).fails_with("out of range");
}

#[test]
fn a_quantity_that_is_overridden_gets_no_note() {
    let (byte, said) = outcome(encode("vreg: 4.2V", &["vreg=1"]));
    assert_eq!((&*byte, &*said), ("0x04", ""));
}

#[test]
fn a_half_rounds_away_from_0() {
    for scale in halves(10_000) {
        let cases = scale.cases.iter().enumerate();
        let settings = cases.map(|(at, (volts, _))| format!("r_{at}.level: {volts}V\n"));
        let folder = Folder::new();
        folder
            .write("chip.yaml", scale.spec("Chip", scale.cases.len()))
            .write("s.yaml", settings.collect::<String>());
        let writes = folder.run(&["encode", "chip.yaml", "--settings", "s.yaml"]);
        let writes = writes.ok().replace(" 0x", "");
        assert_eq!(writes.lines().count(), scale.cases.len());
        for (line, (volts, code)) in writes.lines().zip(&scale.cases) {
            let bits = format!("{:08x}", code & ((1 << scale.width) - 1));
            assert!(line.ends_with(&bits), "{volts} in {}: {line}", scale.field);
        }
    }
}

//! `regsmith encode`. The expected bytes are worked out from the specs' bit positions.

mod common;

use std::process::Command;

use common::{Folder, Run, repository};
use serde_json::json;

const DEMO: &str = "tests/specs/demo.yaml";
const SENSOR: &str = "tests/specs/sensor.yaml";
const STV0116: &str = "specs/stv0116.yaml";
const STV2162: &str = "specs/stv2162.yaml";

/// No reset values, a rule across registers, SPI alone and 16-bit sub-addresses.
const BARE: &str = "
regsmith: 1
device: Bare
address_bits: 16
bus: {spi: {write_flag: 0x8000}}
registers:
  first: {address: 0x101, fields: {fast: 0}}
  second: {address: 0x102, fields: {boost: 0, gain: {bits: 3:1, range: 1..5}}}
  plain: {address: 0x103}
rules:
  - {name: fast_needs_boost, when: {fast: 1}, require: {boost: 1}}
  - {name: plain_needs_slow, when: {boost: 0}, require: {fast: 0}}
";

fn encode_in(folder: &Folder, spec: &str, arguments: &str) -> Run {
    let spec = repository(spec);
    let mut all = vec!["encode", &spec];
    all.extend(arguments.split_whitespace());
    folder.run(&all)
}

fn encode(spec: &str, arguments: &str) -> Run {
    encode_in(&Folder::new(), spec, arguments)
}

fn bare(arguments: &str) -> Run {
    let folder = Folder::new();
    folder.write("bare.yaml", BARE);
    encode_in(
        &folder,
        folder.path("bare.yaml").to_str().unwrap(),
        arguments,
    )
}

#[track_caller]
fn assert_writes(spec: &str, arguments: &str, expected: &[&str]) {
    let run = encode(spec, arguments);
    let is_note = |line: &str| line.starts_with("note: ");
    assert!(run.stderr.lines().all(is_note), "{}", run.stderr);
    assert_eq!(
        run.ok().lines().collect::<Vec<_>>(),
        expected,
        "{arguments}"
    );
}

#[test]
fn a_value_is_a_code_a_name_a_flag_or_a_quantity() {
    for (setting, bytes) in [
        ("mute=true", "0x00 0x46"),
        ("Control.Mute=ON", "0x00 0x46"),
        ("standard=secam", "0x00 0x02"),
        ("standard=4", "0x00 0x04"),
        ("saturation=0X1F", "0x01 0x1f"),
        // 38 of the 44 dB between the codes 0 and 32 are 27.6 codes.
        ("saturation=-6dB", "0x01 0x1c"),
        ("saturation=−6db", "0x01 0x1c"),
        ("shift=-1", "0x02 0x1f"),
        ("shift=0b11111", "0x02 0x1f"),
        ("shift=-0.3us", "0x02 0x1e"),
        ("shift=0.45µs", "0x02 0x03"),
        ("shift=450ns", "0x02 0x03"),
    ] {
        assert_writes(DEMO, setting, &[&format!("w2@0x46 {bytes}")]);
    }
    // The datasheet's own increments for NTSC M and PAL BGHI.
    let ntsc = "subcarrier_increment=3.579545MHz";
    assert_writes(STV0116, ntsc, &["w4@0x58 0x04 0x08 0x7c 0x1f"]);
    let pal = "subcarrier_increment=4433618.75Hz";
    assert_writes(STV0116, pal, &["w4@0x58 0x04 0x0a 0x82 0x63"]);
}

#[test]
fn a_decimal_is_no_code_beside_values_named_by_numbers() {
    let folder = Folder::new();
    let field = "gain: {bits: 1:0, values: {1: 0, 2: 1, 4: 2, 8: 3}}";
    let head = "regsmith: 1\ndevice: Amp\nbus: {i2c: {address: 0x40}}";
    folder.write(
        "amp.yaml",
        format!("{head}\nregisters: {{r: {{address: 0, fields: {{{field}}}}}}}"),
    );
    let encode = |setting| folder.run(&["encode", "amp.yaml", setting]);
    assert_eq!(encode("gain=2").ok(), "w2@0x40 0x00 0x01\n");
    assert_eq!(encode("gain=0x2").ok(), "w2@0x40 0x00 0x02\n");
    encode("gain=3").fails_with("has no value `3`");
}

#[test]
fn neighbours_make_a_burst_and_no_gap_is_filled() {
    assert_writes(DEMO, "s_correction=9", &["w3@0x46 0x01 0xa0 0x40"]);
    let apart = "palette_black.luma=5 palette_white.luma=6";
    assert_writes(DEMO, apart, &["w2@0x46 0x05 0x06", "w2@0x46 0x07 0x05"]);
}

#[test]
fn writes_follow_the_specs_order() {
    assert_writes(
        DEMO,
        "mute=1 shift=1",
        &["w2@0x46 0x02 0x01", "w2@0x46 0x00 0x46"],
    );
    let all = [
        "w3@0x46 0x01 0x20 0x00",
        "w2@0x46 0x00 0x06",
        "w6@0x46 0x03 0x00 0x00 0x3b 0x20 0x04",
    ];
    assert_writes(DEMO, "--all", &all);
    let power = "power_on=1 video_active=0 horizontal_frequency=8 vertical_amplitude=64";
    assert_writes(STV2162, power, &["w2@0x46 0x08 0x40", "w2@0x46 0x00 0x18"]);
}

#[test]
fn triggers_go_out_as_the_runtime_sends_them() {
    let edge = ["w2@0x58 0x01 0x00", "w2@0x58 0x01 0x40"];
    assert_writes(STV0116, "subcarrier_reset=1", &edge);
    let reset = ["w2@0x58 0x00 0x02", "w2@0x58 0x01 0x08"];
    assert_writes(STV0116, "colour_kill=1 software_reset=1", &reset);
}

#[test]
fn pages_flags_and_addresses_follow_the_bus() {
    assert_writes(SENSOR, "rate=fast --address 0x19", &["w2@0x19 0x00 0x1d"]);
    assert_writes(SENSOR, "high.value=25degC", &["w3@0x18 0x86 0x00 0x19"]);
    assert_writes(
        SENSOR,
        "high.value=25degC --bus spi",
        &["w3 0x46 0x00 0x19"],
    );
    assert_writes(
        SENSOR,
        "taps_1.weight=7",
        &["w2@0x18 0x3f 0x10", "w2@0x18 0x1a 0x07"],
    );
    assert_eq!(bare("plain=0x55").ok(), "w3 0x81 0x03 0x55\n");
    encode(SENSOR, "rate=fast --address 0x20").fails_with("the spec gives it 0x18, 0x19");
    encode(DEMO, "mute=1 --bus spi").fails_with("no SPI bus");
}

#[test]
fn a_refusal_gives_its_cause_and_no_output() {
    for (spec, arguments, cause) in [
        (
            DEMO,
            "saturation=64",
            "out of range for `saturation`, whose codes are 0..63",
        ),
        (DEMO, "saturation=-6", "for a quantity, write `-6dB`"),
        (DEMO, "saturation=7dB", "runs from -44 dB to 6 dB"),
        (DEMO, "saturation=3V", "such as `6dB`"),
        (DEMO, "saturation=1,5dB", "decimal comma"),
        (DEMO, "saturation=010", "leading zero"),
        (DEMO, "shift=16", "-16..15"),
        (DEMO, "standard=3", "3 is a forbidden code of `standard`"),
        (DEMO, "standard=ntcs", "did you mean `ntsc`?"),
        (DEMO, "palette_grey.luma=60", "its range is 4..59"),
        (DEMO, "luma=5", "3 fields are called `luma`"),
        (DEMO, "mutte=1", "did you mean `mute`?"),
        (DEMO, "picture=1", "that is a register"),
        (DEMO, "mute=1 control.mute=0", "given twice"),
        (DEMO, "mute=", "needs one value"),
        (DEMO, "locked=1", "`locked` is read-only"),
        (
            DEMO,
            "wide_sound=1",
            "it needs `standard` = pal, but it is 6 (auto)",
        ),
        (
            DEMO,
            "wide_sound=1 standard=pal --variant demo_lite",
            "needs `wide_sound` = 0",
        ),
        (
            DEMO,
            "mute=1 --variant demo_lit",
            "did you mean `demo_lite`?",
        ),
        (SENSOR, "must_be_one=0", "is fixed"),
        (SENSOR, "page=1", "selects the page"),
        (
            STV2162,
            "system_voltage=1",
            "`supply` has no reset value, so give `s_correction` too",
        ),
        (STV0116, "--all", "give `colour_bars` too"),
    ] {
        assert_eq!(encode(spec, arguments).fails_with(cause).stdout, "");
    }
    encode(DEMO, "").exits(2);
    encode(DEMO, "mute").exits(2);
}

#[test]
fn nothing_is_judged_on_an_unknown_value() {
    // Taken as 0, `boost` would break both rules and `gain` would be out of range.
    let run = bare("fast=1");
    assert!(
        run.stderr
            .contains("`fast_needs_boost` cannot be checked without a value for `second.boost`")
    );
    assert_eq!(run.ok(), "w3 0x81 0x01 0x01\n");
    assert_eq!(bare("fast=0").stderr, "");
    bare("fast=1 boost=0 gain=1").fails_with("`fast_needs_boost` is broken");
    bare("--all fast=0 boost=0 gain=1").fails_with("give `plain` too");
}

#[test]
fn a_variant_lays_its_forced_fields_over_the_start() {
    let folder = Folder::new();
    folder.write("before.txt", "w2@0x46 0x00 0x20\n");
    let run = |more| encode_in(&folder, DEMO, &format!("mute=1 --from before.txt {more}")).ok();
    assert_eq!(run(""), "w2@0x46 0x00 0x60\n");
    assert_eq!(run("--variant demo_lite"), "w2@0x46 0x00 0x40\n");
}

#[test]
fn a_dump_gives_settings_and_never_triggers_or_status() {
    let folder = Folder::new();
    // `restart` reads as 1, bit 3 has no field, 0x02 is the status, and `window` reads 0x2C1.
    folder.write(
        "dump.txt",
        "00: 89 ff 81 02 c1 3b 20 04 00 00 00 00 00 00 00 00\n",
    );
    let run = |settings| encode_in(&folder, DEMO, &format!("--from dump.txt {settings}"));
    assert_eq!(run("mute=1").ok(), "w2@0x46 0x00 0x49\n");
    assert!(
        run("--all")
            .ok()
            .contains("w6@0x46 0x03 0xb0 0x40 0x3b 0x20 0x04")
    );
    let unshown = run("shift=1");
    assert!(unshown.stderr.contains("does not show `s_correction`"));
    assert_eq!(unshown.ok(), "w2@0x46 0x02 0x01\n");

    folder.write("dump.txt", "w1@0x46 0x00 r1\n0x03\n");
    run("mute=1").fails_with("3 is a forbidden code of `standard`");
    assert_eq!(
        run("shift=1 s_correction=8").ok(),
        "w3@0x46 0x01 0xa0 0x01\n"
    );
    folder.write("dump.txt", "w2@0x50 0x00 0x00\n");
    run("mute=1").fails_with("no traffic for Demo at 0x46, only for 0x50");
    folder.write("dump.txt", "w2@0x46 0x00 0x00\nw2@0x46 0x00\n");
    assert_eq!(run("mute=1").fails_with("line 2").stdout, "");
}

#[test]
fn a_volatile_register_is_sent_if_it_is_named_and_only_then() {
    let folder = Folder::new();
    let spec = "{regsmith: 1, device: Clock, flat: true,
  bus: {i2c: {address: 0x68, burst_read: true, burst_write: true}},
  registers: {
    second: {address: 0, volatile: true, fields: {seconds: 6:0}},
    minute: {address: 1, volatile: true, fields: {minutes: 6:0}},
    hour: {address: 2, volatile: true, fields: {hours: 5:0}}}}";
    folder.write("clock.yaml", spec);
    folder.write("read.txt", "w1@0x68 0x00 r3\n0x59 0x59 0x10\n");
    let spec = folder.path("clock.yaml").display().to_string();
    let run = |settings| encode_in(&folder, &spec, &format!("--from read.txt {settings}"));
    assert_eq!(
        run("seconds=0 minutes=0x30 hours=0x10").ok(),
        "w4@0x68 0x00 0x00 0x30 0x10\n"
    );
    assert_eq!(
        run("seconds=0 hours=0x10").ok(),
        "w2@0x68 0x00 0x00\nw2@0x68 0x02 0x10\n"
    );
    let all = run("seconds=0 --all");
    assert!(
        all.stderr
            .contains("what --from showed of `minute`, `hour`")
    );
    assert_eq!(all.ok(), "w4@0x68 0x00 0x00 0x59 0x10\n");
}

#[test]
fn an_unlisted_code_from_a_capture_is_never_sent() {
    let folder = Folder::new();
    let spec = "{regsmith: 1, device: Odd, flat: true,
  bus: {i2c: {address: 0x40, burst_read: true, burst_write: true}},
  registers: {
    a: {address: 0, reset: 0, fields: {x: 7:0}},
    b: {address: 1, reset: 0, fields: {z: 7, mode: {bits: 1:0, values: {p: 0, q: 1}}}},
    c: {address: 2, reset: 0, fields: {y: 7:0}},
    r: {address: 8, reset: 0, fields: {soft: {bits: 0, trigger: self_clearing, resets: true}}}}}";
    folder.write("odd.yaml", spec);
    folder.write("read.txt", "w1@0x40 0x00 r3\n0x00 0x03 0x00\n");
    let spec = folder.path("odd.yaml").display().to_string();
    let run = |settings| encode_in(&folder, &spec, &format!("--from read.txt {settings}"));
    assert_eq!(
        run("x=1 y=2").ok(),
        "w2@0x40 0x00 0x01\nw2@0x40 0x02 0x02\n"
    );
    assert_eq!(
        run("soft=1 x=1").ok(),
        "w2@0x40 0x08 0x01\nw2@0x40 0x00 0x01\n"
    );
    for settings in ["z=1", "--all", "soft=1 z=1", "soft=1 --all"] {
        let run = run(settings).fails_with("3 is a forbidden code of `mode`");
        assert_eq!(run.stdout, "");
    }
}

#[test]
fn settings_files_read_however_they_were_saved() {
    let text = "---\n# Süß\nmute: Yes\npicture:\n  saturation: -6 dB\nstandard: \"pal\"\n...\n";
    let units = || "\u{feff}".encode_utf16().chain(text.encode_utf16());
    let folder = Folder::new();
    for bytes in [
        text.as_bytes().to_vec(),
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
        text.replace("-6 dB", "–6\u{a0}dB").into_bytes(),
        units().flat_map(u16::to_le_bytes).collect(),
        units().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(|c| c as u8).collect(),
    ] {
        let legacy = str::from_utf8(&bytes).is_err() && bytes[0] == b'-';
        folder.write("mes réglages.yml", bytes);
        let spec = repository(DEMO);
        let run = folder.run(&[
            "encode",
            &spec,
            "--settings",
            "mes réglages.yml",
            "standard=ntsc",
        ]);
        assert_eq!(run.stderr.contains("Windows-1252"), legacy);
        assert_eq!(run.ok(), "w3@0x46 0x00 0x41 0x1c\n");
    }
}

#[test]
fn a_fault_in_a_settings_file_has_its_place() {
    let folder = Folder::new();
    for (text, causes) in [
        (
            "mute: 1\nshift: 99\nmuet: 1\n",
            &["s.yaml:2:8", "s.yaml:3:1", "`mute`?"][..],
        ),
        ("standard: “pal”\n", &["typographic quotes"]),
        ("mute:\u{a0}true\nshift: 1\n", &["no-break space"]),
        ("shift: 0,3 us\n", &["decimal comma"]),
        ("picture:\n\tsaturation: 1\n", &["tab"]),
        ("mute=1\n", &["a mapping from fields to values"]),
        ("mute: 1\nmute: 0\n", &["given twice"]),
        ("mute:\n", &["needs one value"]),
        ("# nothing\n", &["nothing to write"]),
    ] {
        folder.write("s.yaml", text);
        let run = encode_in(&folder, DEMO, "--settings s.yaml");
        causes.iter().fold(run, |run, cause| run.fails_with(cause));
    }
}

#[test]
fn json_has_the_bus_and_the_bytes() {
    let expected =
        json!({"device": "Demo", "bus": "i2c", "address": 0x46, "writes": [[1, 0xA0, 0x40]]});
    assert_eq!(
        encode(DEMO, "s_correction=9 --format json").json(),
        expected
    );
}

#[test]
fn the_arrays_compile_and_hold_the_bytes() {
    let c = r#"#include <stdio.h>
int main(void) {
    for (unsigned row = 0; row < sizeof demo_writes / sizeof *demo_writes; row++) {
        for (unsigned at = 0; at < demo_writes[row].length; at++) printf("%d ", demo_writes[row].bytes[at]);
        puts("");
    }
    return 0;
}
"#;
    let rust = r#"fn main() {
    for row in DEMO_WRITES { row.iter().for_each(|byte| print!("{byte} ")); println!(); }
}"#;
    for (format, file, main, compiler) in [
        (
            "c",
            "main.c",
            c,
            &["cc", "-std=c99", "-Wall", "-Wextra", "-Werror"][..],
        ),
        ("rust", "main.rs", rust, &["rustc", "-Dwarnings"]),
    ] {
        let folder = Folder::new();
        let array = encode(DEMO, &format!("s_correction=9 mute=1 --format {format}")).ok();
        folder.write(file, array + main);
        let mut build = Command::new(compiler[0]);
        build.args(&compiler[1..]).arg(folder.path(file));
        Run::of(build.arg("-o").arg(folder.path("main"))).ok();
        let printed = Run::of(&mut Command::new(folder.path("main"))).ok();
        assert_eq!(printed, "1 160 64 \n0 70 \n");
    }
}

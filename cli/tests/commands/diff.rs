use serde_json::json;

use crate::common::{Folder, Run};
use crate::{DEMO, SENSOR, edit, tiny};

pub fn diff(old: &str, new: &str, format: &str) -> Run {
    let folder = Folder::new();
    folder.write("old.yaml", old).write("new.yaml", new);
    folder.run(&["diff", "old.yaml", "new.yaml", "--format", format])
}

/// Each row is `from => to => line`: an edit of `spec`, and the start of a line that it must give.
/// A row may have more edits before its line. `\n` is a line break.
pub fn each_is(class: &str, spec: &str, rows: &str) {
    let mut faults = String::new();
    for row in rows.lines().map(str::trim).filter(|row| !row.is_empty()) {
        let row = row.replace("\\n", "\n");
        let parts: Vec<&str> = row.split("=>").map(|part| part.trim_matches(' ')).collect();
        let (line, edits) = parts.split_last().unwrap();
        let new = edits
            .chunks(2)
            .fold(spec.to_owned(), |text, e| edit(&text, e[0], e[1]));
        let run = diff(spec, &new, "text");
        let wanted = format!("{class:<8}  {line}");
        // The worst class comes first.
        let sound = run.stdout.starts_with(class) && run.stdout.contains(&wanted);
        if !sound || run.code != i32::from(class != "harmless") {
            faults += &format!("\n{row}\n{}{}", run.stdout, run.stderr);
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn harmless_changes() {
    let demo = r"
        Colour gain. => Gain. => field picture.saturation: doc changed
        doc: NTSC M. => source: Table 2 => enum standard, value ntsc: doc removed
        400000 => 100000 => bus i2c: max_clock 400000 -> 100000
        address: 0x46 => address: [0x46, 0x47] => bus i2c: address
        0x00..0x07 => 0x00..0x1F => bus i2c: burst_write
        mute: 6 => Mute: 6 => field control.Mute: renamed
        mute: 6 => mute: 6\n      spare: 4 => field control.spare: added
        locked: 7 => locked: 7\n      ready: 6 => field status.ready: added
        \nfields:\n => \n  extra: {address: 9, reset: 0, fields: {x: 0}}\nfields:\n => register extra: added at 0x09
        4..59 => 0..63 => field palette.luma: range
        access: wo\n    reset: 0x20 => reset: 0x20 => register picture: access wo -> rw
        {standard: pal} => {standard: [pal, ntsc]} => rule rule_1: require
        variants: => variants:\n  demo_mini: {fixed: {wide_sound: 0}} => variant demo_mini: added
        pal: 0b000 => => auto: 0b11x => auto: 0b11x\n    pal: 0 => device Demo: only the order
        mirrors: control.2:0 => doc: x => field status.standard_now: mirrors
    ";
    each_is("harmless", DEMO, demo);
    let sensor = r"
        flush: { => stop: {opcode: 0xE2}\n  flush: { => command stop: added
        valid: 0 => valid: 0\n        stale: 1 => command measure, output field stale: added
        buffers: => buffers:\n  inbox: {address: 0x3C} => buffer inbox: added
        0x04, access: ro, => 0x04, access: ro, reset: 0, => register temperature: reset none -> 0x00
    ";
    each_is("harmless", SENSOR, sensor);
}

#[test]
fn changes_that_break_a_program() {
    let demo = r"
        device: Demo => device: Demo2 => device Demo2: renamed from `Demo`
        flat: true => flat: false => device Demo: flat
        mute: 6 => quiet: 6 => field control.quiet: renamed from `control.mute`
        mute: 6 => => field control.mute: removed
        status: => state: => register state: renamed from `status`
        grey => gray => register palette_gray: renamed
        signed: true => signed: false => field geometry.shift: signed
        locked: 7 => locked: {bits: 7, values: {no: 0, yes: 1}} => field status.locked: values added
        ntsc: => ntsc_m: => enum standard, value ntsc_m: renamed
        secam: [0b010, 0b100] => => enum standard, value secam: removed
        auto: => pal_n: 3\n    auto: => enum standard, value pal_n: added
        0b100] => 0b100, 3, 5] => enum standard, value secam: read from the codes
        reset: 0x20 => => register picture: reset 0x20 -> none
        \nfields:\n => \n  extra: {address: 9}\nfields:\n => register extra: added at 0x09 with no reset
        black] => black, red] => 0x04] => 0x04, 0x04] => register palette_red: added at 0x08 to an array
        address: 0x05 => address: 0x05\n    access: wo => register palette: access rw -> wo
        4..59 => 4..59, access: ro => field palette.luma: can no longer be written
        , scale: {unit: us, step: 0.15} => => field geometry.shift: scale removed
        max_clock: 400000 => => bus i2c: max_clock 400000 -> none
        - doc: Wide => - name: pal_only\n    doc: Wide => rule pal_only: renamed
        when: {wide_sound: 1} => when: {} => rule rule_1: when
        rules: => rules:\n  - {when: {mute: 1}, require: {shift: 0}} => rule rule_1: added
        demo_full: {doc: Every function.} => => variant demo_full: removed
        Every function. => x, allow: {standard: [pal, auto]} => variant demo_full: allow `control.standard`
        variants: => variants:\n  loud: {fixed: {mute: 0}} => variant loud: added, so code for any variant
    ";
    each_is("breaking", DEMO, demo);
    let sensor = r"
        \n  i2c: => \n  # => bus i2c: removed
        -6..5 => -6..4 => field trim.lower: range
        0x06, reset: 0x5000, layout: level => 0x06, reset: 0x5000, width: 16, fields: {value: {bits: 15:4, signed: true}} => register high: layout
        flush: => drain: => command drain: renamed
        0..5 => 0..4 => command measure, input field channel: range
        valid: 0 => => command measure, output field valid: removed
        samples: => fifo: => buffer fifo: renamed
        0x3E, access: wo => 0x3E, access: ro => buffer outbox: access
        buffers: => variants: {lite: }\nbuffers: => variant lite: added, so opening
        steps: => paces: => field paces: renamed
    ";
    each_is("breaking", SENSOR, sensor);
}

#[test]
fn changes_on_the_wire_of_the_core() {
    let rows = r"
        flat: true => flat: true\naddress_bits: 16 => device Demo: address_bits 8 -> 16
        0x46 => 0x47 => bus i2c: address 0x46 -> 0x47
        0x46 => [0x45, 0x46] => bus i2c: address
        stop_first => addressed => bus i2c: read
        0x00..0x07 => 0x00..0x04 => bus i2c: burst_write
        burst_read: true => => bus i2c: burst_read
        address: 0x01 => address: 0x09 => register picture: address 0x01 -> 0x09
        white, grey => grey, white => register palette_white: address 0x05 -> 0x06
        address: 0x05 => address: 0x05\n    stride: 2 => register palette_black: address 0x07 -> 0x09
        reset: 0x20 => reset: 0x21 => register picture: reset 0x20 -> 0x21
        0x3B, 0x20 => 0x3B, 0xA0 => register palette_grey: reset
        write_before: control => => register geometry: write_before control -> none
        write_before: control => write_last: true => register geometry: write_last
        \nfields:\n => \n  key: {address: 9, reset: 0, write_before: picture}\nfields:\n => register key: added
        mute: 6 => mute: 4 => field control.mute: bits 6 -> 4
        mute: 6 => => shift: { => mute: 5\n      shift: { => field geometry.mute: bits control.6 -> geometry.5
        locked: 7 => locked: 6 => field status.locked: bits 7 -> 6
        bits: 4:0 => bits: 5:0 => field geometry.shift: bits 4:0 -> 5:0
        [picture.7:6, geometry.7:6] => [geometry.7:6, picture.7:6] => field s_correction: bits
        window_high.1:0 => window_high.2:1 => field window: read_bits
        mute: 6 => mute: 6\n      busy: {bits: 4, access: ro} => field control.busy: added; that changes
        mute: 6 => mute: 6\n      one: {bits: 4, fixed: 1} => field control.one: added; its bits
        , trigger: self_clearing => => field control.restart: side effect
        trigger: self_clearing => trigger: self_clearing, resets: true => field control.restart: resets
        0b001, => 0b011, => enum standard, value ntsc: code 1 -> 3
        [0b010, 0b100] => [0b100, 0b010] => enum standard, value secam: code 2 -> 4
        [0b010, 0b100] => 0b010 => enum standard, value secam: read from the codes
        step: 0.15 => step: 0.16 => field geometry.shift: scale
        0x20: 0, => 0x21: 0, => field picture.saturation: scale
        {wide_sound: 0} => {wide_sound: 1} => variant demo_lite: fixed `control.wide_sound` 0 -> 1
        {wide_sound: 0} => {wide_sound: 0, mute: 1} => variant demo_lite: fixed `control.mute` none -> 1
    ";
    each_is("wire", DEMO, rows);
}

#[test]
fn changes_on_the_wire_of_the_other_features() {
    let rows = r"
        byte_order: little => byte_order: big => register high: byte_order little -> big
        byte_order: little => byte_order: little\naddressing: registers => device Sensor: addressing
        page: 5:4 => page: 1:0 => field bank.page: bits
        page_select: bank.page => page_select: other.page => \nblocks: => \n  other: {address: 0x3C, fields: {page: 1:0}}\nblocks: => device Sensor: page_select
        0x18, 0x19 => 0x18, 0x1A => bus i2c: address
        max_burst: 8 => max_burst: 9 => bus i2c: max_burst
        burst_flag: 0x80 => burst_flag: 0x40 => bus i2c: burst_flag
        read_flag: 0x80 => write_flag: 0x80 => bus spi: write_flag
        address_mask: 0x3F => => bus spi: address_mask
        dummy_bytes: 1 => dummy_bytes: 0 => bus spi: dummy_bytes
        mode: 3 => mode: 0 => bus spi: mode
        page: 0 => page: 2 => register energy: page 0 -> 2
        width: 48 => width: 56 => register energy: width
        0x04, access: ro => 0x04, reset: 0 => register temperature: access ro -> rw
        volatile: true => => register mode: volatile
        address: 0x20 => address: 0x21 => register channel_right_gain: address 0x28 -> 0x29
        bits: 15:4 => bits: 14:3 => field level.value: bits 15:4 -> 14:3
        fixed: 1} => fixed: 0} => field control.must_be_one: fixed 1 -> 0
        must_be_one: {bits: 3, fixed: 1} => => field control.must_be_one: removed
        enable: 2 => enable: 2\n      spare: 4 => field control.spare: added; an image built from zero
        on_write: clear => on_write: set => field events.overflow: side effect
        , on_read: clear => => field faults.count: on_read
        once: 0b01, run: 0b1x => once: 0b1x, run: 0b01 => field mode.state, value once: code 1 -> 2
        0xE1 => 0xE2 => command flush: opcode
        0xE1 => 0xE1, input: {} => command flush, input: added
        0xB6 => 0xB7 => command soft_reset, input field magic: fixed
        resets: true => => command soft_reset: resets
        dummy_bytes: 2 => => command measure: dummy_bytes
        bits: 6:4 => bits: 7:5 => command measure, input field channel: bits
        big\n      fields:\n        result => little\n      fields:\n        result => command measure, output: byte_order
        0x3D => 0x3C => buffer samples: address
        , burst: true => => buffer samples: burst
        wo, page: 2 => wo, page: 3 => buffer outbox: page
    ";
    each_is("wire", SENSOR, rows);
}

#[test]
fn changes_of_what_ties_registers_and_of_procedures() {
    let spec = include_str!("../../../tests/specs/quirky.yaml");
    let wire = r"
        write_wrap: 8 => write_wrap: 4 => bus i2c: write_wrap 8 -> 4
        , latched_by: f_low => => register f_high: latched_by f_low -> none
        unlocked_by: password => volatile: false => register rail: unlocked_by password -> none
        ntsc: 0x087C => ntsc: 0x087D => register increment: reset values
        reset: {by: standard}, => => register phase: reset by control.standard -> none
        wait: 2ms => wait: 3ms => field control.restart: wait 2 ms -> 3 ms
        encoding: gray => encoding: bcd => field trim.level: encoding gray -> bcd
        round: down => round: up => field rail.output: round down -> up
        g4: 1/8192 => g4: 1/4096 => field sample.x: scale for g4
        on_write_zero: clear => on_write_zero: set => field flags.alarm_0: side effect
        when: {modem: lora} => when: {modem: lora, twelve_hour: true} => register pointer: when
        timeout: 3ms => timeout: 5ms => procedure start, step 3:
        send: [f_high] => send: [f_high]\n      - wait: 1ms => procedure retune: steps 1 -> 2
    ";
    each_is("wire", spec, wire);
    let breaking = r"
        , aliases: europe => => field control.standard, value pal: aliases europe -> none
        , other: rest => => field control.standard, rest other: removed
        retune: => tune: => procedure tune: renamed from `retune`
        , g4: 1/8192 => => field sample.x: scale for g4 removed
        32..56] => 34..56] => field rail.output: range
    ";
    each_is("breaking", spec, breaking);
    let harmless = r"
        aliases: europe => aliases: [europe, eu] => field control.standard, value pal: aliases
        retune: => rest: {steps: [{send: all}]}\n  retune: => procedure rest: added
        source: Invented => source: Table 1 => procedure start: source changed
    ";
    each_is("harmless", spec, harmless);
}

#[test]
fn other_spellings_are_no_change() {
    let respelt = edit(
        &edit(DEMO, "0x46", "70"),
        "mute: 6",
        "mute: {bits: '6:6'} # quiet",
    );
    assert_eq!(diff(DEMO, &respelt, "text").ok(), "no changes\n");
    assert_eq!(diff(SENSOR, SENSOR, "json").ok(), "[]\n");
}

#[test]
fn a_moved_register_is_one_line_and_its_fields_none() {
    let run = diff(DEMO, &edit(DEMO, "address: 0x01", "address: 0x09"), "json");
    let change = json!({"class": "wire", "subject": "register picture",
                        "message": "address 0x01 -> 0x09", "details": []});
    assert_eq!(run.exits(1).json(), json!([change]));
}

#[test]
fn what_generated_code_loses_is_named() {
    let run = diff(DEMO, &edit(DEMO, "reset: 0x20", ""), "text").exits(1);
    for item in [
        "`Controls::RESET` is gone",
        "`registers::Picture::RESET` is gone",
    ] {
        assert!(run.stdout.contains(item), "{}", run.stdout);
    }
}

#[test]
fn what_a_header_loses_is_named() {
    for (from, to, loss) in [
        ("max_clock: 400000", "", "`DEMO_I2C_MAX_CLOCK` is gone"),
        ("ntsc:", "ntsc_m:", "`DEMO_STANDARD_NTSC` is gone"),
        ("  status:", "  state:", "`demo_read_status` is gone"),
        (
            "signed: true",
            "signed: false",
            "`demo_get_shift` was `int8_t (const demo_t *chip)` and is `uint8_t (const demo_t *chip)`",
        ),
        (
            "restart: {bits: 7, trigger: self_clearing}",
            "restart: 7",
            "`demo_control_reading_t` is gone",
        ),
        (
            "reset: 0x20",
            "",
            "`demo_init` was `void (demo_t *chip, const regsmith_i2c_t *bus)` and is \
             `void (demo_t *chip, const regsmith_i2c_t *bus, const demo_controls_t *controls)`",
        ),
    ] {
        let changes = diff(DEMO, &edit(DEMO, from, to), "json").exits(1).json();
        let mut changes = changes.as_array().unwrap().iter();
        let details = &changes.find(|change| change["subject"] == "C API").unwrap()["details"];
        assert!(
            details.as_array().unwrap().contains(&json!(loss)),
            "{details:#}"
        );
    }
}

#[test]
fn a_random_chip_equals_itself_and_no_other() {
    for seed in 0..6 {
        let [one, other] = [seed, seed + 6].map(|seed| regsmith_harness::random_spec(seed).yaml);
        assert_eq!(diff(&one, &one, "text").ok(), "no changes\n");
        assert_eq!(
            diff(&one, &other, "json").exits(1).json()[0]["class"],
            "wire"
        );
    }
}

#[test]
fn faults_in_both_specs_are_reported() {
    let run = diff(&(tiny("A") + "flt: 1"), "device: B", "text");
    assert_eq!(run.fails_with("old.yaml").fails_with("new.yaml").stdout, "");
}

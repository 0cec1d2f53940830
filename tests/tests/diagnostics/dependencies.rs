//! Latches, keys, wraps, views, encodings, and what follows another field.

use crate::{faulty, field, sound, with_fields};

const MODE: &str = "
registers:
  control: {address: 0, reset: 0, fields: {mode: {bits: 1:0, values: {fsk: 0, lora: 1, ook: 2}}, busy: {bits: 7, access: ro}}}
";

#[test]
fn a_latch_is_written_and_follows() {
    let spec = |latch: &str| {
        format!("registers: {{a: {{address: 0, latched_by: b}}, b: {{address: 1, {latch}}}}}")
    };
    sound(&spec("reset: 0"));
    faulty(&spec("access: ro"), "E0304", &["`b` is never written"]);
    faulty(
        &spec("write_before: a"),
        "E0503",
        &["`a` before `b` before `a`"],
    );
    faulty(
        "registers: {a: {address: 0, latched_by: a}}",
        "E0503",
        &["before its latch"],
    );
    sound("registers: {a: {address: 0, count: 3, latched_by: a_2}}");
}

#[test]
fn a_latch_is_sent_again_after_its_own_reset() {
    let spec = |resets: &str| {
        format!(
            "registers: {{a: {{address: 0, latched_by: b}}, b: {{address: 1, fields: {{restart: {{bits: 0, trigger: self_clearing, resets: {resets}}}}}}}}}"
        )
    };
    sound(&spec("all"));
    faulty(&spec("true"), "E0504", &["`resets: all`"]);
}

#[test]
fn a_latch_can_always_be_sent_after_its_register() {
    let spec = |own: &str, latch: &str| {
        format!("{MODE}  a: {{address: 1, latched_by: b, {own}}}\n  b: {{address: 2, {latch}}}")
    };
    let resets = "fields: {go: {bits: 0, trigger: self_clearing, resets: true}}";
    faulty(&spec(resets, ""), "E0504", &["must begin with"]);
    faulty(&spec("", "reset: {by: mode}"), "E0504", &["no flush sends"]);
    faulty(
        &spec("", "when: {mode: lora}"),
        "E0504",
        &["no flush sends"],
    );
    sound(&spec("when: {mode: lora}", "when: {mode: lora}"));
    let model = sound(
        "registers: {a: {address: 0, latched_by: c, fields: {on: 0}}, b: {address: 1, when: {on: 1}}, c: {address: 2}}",
    );
    assert_eq!(model[model.registers[2].write_before[0]].name, "b");
}

#[test]
fn nothing_limits_what_a_reset_may_change() {
    let spec =
        format!("{MODE}  a: {{address: 1, reset: {{by: mode, fsk: 1}}, fields: {{boost: 0}}}}");
    faulty(
        &format!("{spec}\nvariants: {{small: {{fixed: {{boost: false}}}}}}"),
        "E0505",
        &["unasked"],
    );
    faulty(
        &format!("{spec}\nrules: [require: {{boost: true}}]"),
        "E0505",
        &["unasked"],
    );
    faulty(
        &format!("{spec}\n  b: {{address: 2, reset: {{by: boost, 0: 1}}}}"),
        "E0505",
        &["unasked"],
    );
}

#[test]
fn a_page_register_is_read_only_where_that_is_safe() {
    let kept = |spi: &str, keys: &str| {
        let spec = format!(
            "bus: {{spi: {{{spi}}}}}\npage_select: p\nregisters: {{bank: {{address: 1, fields: {{p: {{bits: 4, {keys}}}}}}}}}"
        );
        crate::compiled(&spec).model.unwrap().page_kept()
    };
    assert_eq!(kept("read_flag: 0x80", ""), 0xEF);
    assert_eq!(kept("read_flag: 0x80", "access: wo"), 0);
    assert_eq!(kept("", ""), 0);
}

#[test]
fn a_fixed_field_is_no_view() {
    let spec =
        |field: &str| format!("{MODE}  a: {{address: 1, fields: {{mark: {{bits: 0, {field}}}}}}}");
    sound(&spec("when: {mode: lora}"));
    faulty(
        &spec("when: {mode: lora}, fixed: 1"),
        "E0106",
        &["every view"],
    );
}

#[test]
fn only_a_mirror_of_its_own_bits_lies_over_another_field() {
    let spec = |mirrors: &str| {
        format!(
            "registers: {{a: {{address: 0, access: ro, fields: {{level: 2:0, other: 5:3, number: {{bits: 2:0, mirrors: {mirrors}, encoding: gray}}}}}}}}"
        )
    };
    sound(&spec("2:0"));
    let written = spec("2:0").replace("access: ro, ", "");
    faulty(&written, "E0301", &["`number`"]);
    faulty(&spec("5:3"), "E0301", &["`number`"]);
}

#[test]
fn a_field_may_share_a_latch_with_the_field_that_chooses_it() {
    let spec = |other: &str| {
        format!(
            "registers:
  a: {{address: 0, latched_by: apply, fields: {{wide: 7, level: {{bits: 3:0, when: {{wide: true}}}}}}}}
  b: {{address: 1, latched_by: apply, {other}}}
  apply: {{address: 2}}"
        )
    };
    sound(&spec("fields: {gain: {bits: 3:0, when: {wide: true}}}"));
    faulty(&spec("when: {wide: true}"), "E0503", &["before its latch"]);
}

#[test]
fn a_key_has_one_value() {
    let spec = |key: &str| {
        format!("registers: {{a: {{address: 0, unlocked_by: key}}, key: {{address: 1, {key}}}}}")
    };
    sound(&spec("reset: 0x5A"));
    faulty(&spec("access: wo"), "E0504", &["it has no value"]);
    faulty(&spec("fields: {word: 7:0}"), "E0504", &["must be `fixed`"]);
    faulty(
        &format!(
            "{MODE}  a: {{address: 1, unlocked_by: key}}\n  key: {{address: 2, reset: {{by: mode, fsk: 1}}}}"
        ),
        "E0504",
        &["it has one value"],
    );
    faulty(
        &(spec("reset: 1") + "\nprocedures: {p: {steps: [send: key]}}"),
        "E0504",
        &["no step can send it"],
    );
}

#[test]
fn no_register_lies_across_a_wrap() {
    let spec = |address| {
        format!(
            "bus: {{i2c: {{address: 0x50, burst_write: true, write_wrap: 8}}}}\nregisters: {{a: {{address: {address}, access: wo, width: 16, byte_order: big}}}}"
        )
    };
    sound(&spec(6));
    faulty(&spec(7), "E0602", &["each side of the wrap"]);
}

#[test]
fn views_overlap_only_if_they_exclude_each_other() {
    let registers = |other: &str| {
        format!("{MODE}  a: {{address: 1, when: {{mode: fsk}}}}\n  b: {{address: 1, {other}}}")
    };
    sound(&registers("when: {mode: [lora, ook]}"));
    faulty(
        &registers("when: {mode: [lora, fsk]}"),
        "E0305",
        &["different values"],
    );
    faulty(&registers("reset: 0"), "E0305", &["different values"]);
    faulty(
        &(registers("when: {mode: lora}") + "\n  c: {address: 1, when: {mode: fsk}}"),
        "E0305",
        &["`a` and `c`"],
    );

    let fields = |other: &str| {
        format!(
            "{MODE}  r: {{address: 1, fields: {{a: {{bits: 3:0, when: {{mode: fsk}}}}, b: {{bits: 0, {other}}}}}}}"
        )
    };
    sound(&fields("when: {mode: lora}"));
    faulty(
        &fields("when: {mode: 0b0x}"),
        "E0301",
        &["different values"],
    );
    faulty(
        &fields("when: {mode: lora}, on_write: clear"),
        "E0301",
        &["side effect"],
    );
}

#[test]
fn a_written_view_is_chosen_by_settings_outside_it() {
    sound(&format!(
        "{MODE}  a: {{address: 1, access: ro, when: {{busy: true}}}}"
    ));
    faulty(
        &format!("{MODE}  a: {{address: 1, when: {{busy: true}}}}"),
        "E0304",
        &["`busy` is not a setting"],
    );
    faulty(
        "registers: {a: {address: 1, when: {on: true}, fields: {on: 0}}}",
        "E0106",
        &["the view that it chooses"],
    );
    faulty(
        &with_fields(
            "a: {bits: 0, when: {b: 1}}, b: {bits: 1, when: {c: 1}}, c: {bits: 2, when: {}}",
        ),
        "E0103",
        &["names no field"],
    );
}

#[test]
fn a_view_inherits_conditions_and_finds_its_neighbours() {
    let model = sound(&format!(
        "{MODE}blocks:
  channel:
    address: 0x10
    count: 2
    stride: 4
    when: {{mode: lora}}
    registers:
      setup: {{address: 0, fields: {{wide: 0}}}}
      level: {{address: 1, fields: {{fine: {{bits: 3:0, when: {{wide: true}}}}}}}}"
    ));
    let tests = field(&model, "channel_1_level.fine").when.iter();
    let names: Vec<_> = tests.map(|test| &model[test.field].name).collect();
    assert_eq!(names, ["channel_1_setup.wide", "control.mode"]);
}

#[test]
fn a_reset_value_follows_a_setting() {
    let spec = |reset: &str| format!("{MODE}  a: {{address: 1, reset: {reset}}}");
    let model = sound(&spec("{by: mode, fsk: 0x11, lora: 0x22}"));
    assert_eq!(model.registers[1].reset, Some(0x11.into()));
    assert_eq!(
        sound(&spec("{by: mode, lora: 0x22}")).registers[1].reset,
        None
    );
    faulty(&spec("{fsk: 1}"), "E0102", &["needs `by`"]);
    faulty(&spec("{by: mode, lara: 1}"), "E0201", &["lora"]);
    faulty(
        &spec("{by: mode, fsk: 1, 0b0x: 2}"),
        "E0404",
        &["share a code"],
    );
    faulty(&spec("{by: mode, fsk: 0x100}"), "E0401", &[]);
    let forbidden = format!(
        "{MODE}  a: {{address: 1, reset: {{by: mode, fsk: 1, lora: 9}}, fields: {{n: {{bits: 3:0, range: 0..5}}}}}}"
    );
    faulty(&forbidden, "E0402", &["forbidden code 9"]);
}

#[test]
fn a_scale_follows_a_field() {
    let spec = |scale: &str| {
        format!("{MODE}  a: {{address: 1, fields: {{x: {{bits: 7:0, scale: {{{scale}}}}}}}}}")
    };
    sound(&spec(
        "by: mode, step: {fsk: 1, lora: 2}, offset: {lora: 5}",
    ));
    faulty(
        &spec("by: mode, step: 2"),
        "E0103",
        &["a step for each value"],
    );
    faulty(
        &spec("by: mode, step: {fsk: 1}, offset: {ook: 5}"),
        "E0201",
        &["`step` has no `ook`"],
    );
    faulty(&spec("by: x, step: {0: 1}"), "E0106", &["its own scale"]);
    faulty(&spec("step: {fsk: 1}"), "E0102", &["needs `by`"]);
}

#[test]
fn an_encoding_bounds_its_numbers() {
    faulty(
        &with_fields("a: {bits: 6:0, encoding: bcd, range: 0..80}"),
        "E0403",
        &["0 to 79"],
    );
    faulty(
        &with_fields("a: {bits: 3:0, encoding: sign_magnitude, range: -8..0}"),
        "E0403",
        &["-7 to 7"],
    );
    faulty(
        &with_fields("a: {bits: 3:0, encoding: gray, signed: true}"),
        "E0106",
        &["no sign"],
    );
    faulty(
        &with_fields("a: {bits: 3:0, encoding: gray, values: {low: 0}}"),
        "E0106",
        &[],
    );
    faulty(
        "registers: {r: {address: 0, reset: 0x1A, fields: {a: {bits: 7:0, encoding: bcd}}}}",
        "E0402",
        &[],
    );
    let model = sound(&with_fields("a: {bits: 7:0, encoding: bcd, fixed: 42}"));
    assert_eq!(model.field_decls[0].fixed, Some(0x42));
}

#[test]
fn the_runs_of_a_range_are_sorted_and_joined() {
    let model = sound(&with_fields(
        "a: {bits: 7:0, range: [32..56, 0..9, 10..24, 99, 40..41]}",
    ));
    assert_eq!(model.field_decls[0].range, [(0, 24), (32, 56), (99, 99)]);
    let compiled = crate::compiled(&with_fields("a: {bits: 7:0, range: [4, 59]}"));
    assert_eq!(crate::codes(&compiled), ["E0103"]);
}

#[test]
fn an_array_of_fields_stays_in_its_register() {
    let model = sound(&with_fields("pin: {bits: 1:0, index: [a, b], stride: 4}"));
    assert_eq!(field(&model, "r.pin_b").write[0].bits.to_string(), "5:4");
    faulty(
        &with_fields("pin: {bits: 1:0, count: 5}"),
        "E0302",
        &["bit 9"],
    );
    faulty(
        &with_fields("pin: {bits: 1:0, count: 2}, pin_1: 7"),
        "E0204",
        &[],
    );
}

#[test]
fn values_have_one_rest_and_distinct_aliases() {
    faulty(
        &with_fields("a: {bits: 1:0, values: {x: 0, y: rest, z: rest}}"),
        "E0404",
        &["only one"],
    );
    faulty(
        &with_fields("a: {bits: 1:0, values: {x: {code: 0, aliases: y}, y: 1}}"),
        "E0204",
        &[],
    );
    let shared = format!(
        "enums: {{e: {{x: 0, y: rest}}}}\n{}",
        with_fields("a: {bits: 1:0, values: e}, b: {bits: 4:2, values: e}")
    );
    faulty(&shared, "E0403", &["one width"]);
}

#[test]
fn only_a_side_effect_takes_time() {
    sound(&with_fields(
        "a: {bits: 0, on_write_zero: clear, wait: 1ms}",
    ));
    faulty(
        &with_fields("a: {bits: 0, wait: 1ms}"),
        "E0102",
        &["side effect"],
    );
    faulty(
        &with_fields("a: {bits: 1:0, on_write_zero: clear, range: 0..2}"),
        "E0106",
        &["the code 3"],
    );
}

#[test]
fn a_page_register_keeps_settings_that_can_be_read() {
    let spec = |access| {
        format!(
            "page_select: page\nregisters: {{bank: {{address: 0, access: {access}, fields: {{page: 0, dim: 1}}}}}}"
        )
    };
    sound(&spec("rw"));
    faulty(&spec("wo"), "E0604", &["so that they can be kept"]);
}

#[test]
fn a_bus_without_pages_needs_distinct_addresses() {
    let spec = |address| {
        format!(
            "bus: {{i2c: {{address: 0x76}}, spi: {{read_flag: 0x80, address_mask: 0x7F, page_select: page}}}}
registers:
  bank: {{address: 0x73, reset: 0, fields: {{page: 4}}}}
  a: {{address: 0x50, page: 1}}
  b: {{address: {address}, page: 0}}"
        )
    };
    sound(&spec("0xD0"));
    faulty(&spec("0x50"), "E0305", &["one bus has no pages"]);
}

#[test]
fn an_overlap_is_stated_and_only_read() {
    let spec = |other: &str| format!("registers: {{a: {{address: 0}}}}\n{other}");
    faulty(
        &spec("buffers: {f: {address: 0}}"),
        "E0305",
        &["`overlaps: true`"],
    );
    sound(&spec("buffers: {f: {address: 0, overlaps: true}}"));
    faulty(
        "registers: {a: {address: 0}, b: {address: 0, overlaps: true}}",
        "E0106",
        &["read-only"],
    );
}

#[test]
fn no_field_of_a_command_chooses_a_scale() {
    let spec = |by: &str| {
        format!(
            "{MODE}commands: {{c: {{opcode: 9, output: {{fields: {{long: 7, n: {{bits: 6:0, scale: {{by: {by}, step: {{1: 60}}}}}}}}}}}}}}"
        )
    };
    sound(&spec("mode"));
    faulty(&spec("long"), "E0106", &["only a register's field"]);
}

#[test]
fn a_scale_reaches_a_run_of_its_range() {
    let spec = |last: u8| {
        with_fields(&format!(
            "n: {{bits: 5:0, range: [0..1, 20..30], scale: {{points: {{5: 1, {last}: 2}}}}}}"
        ))
    };
    sound(&spec(20));
    faulty(&spec(19), "E0405", &["between two runs"]);
}

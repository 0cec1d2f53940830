//! Specs that compile, but would send or read the wrong bits.

use crate::{codes, compiled, faulty, sound, with_fields};

/// `body` raises `code` alone, and nothing once `accept` stands where it has `@`.
#[track_caller]
fn warns(body: &str, code: &str, parts: &[&str]) {
    let accept = format!("accept: {code}");
    faulty(&body.replace('@', ""), code, &[parts, &[&accept]].concat());
    sound(&body.replace('@', &format!("{accept}, ")));
}

#[track_caller]
fn quiet(body: &str) {
    sound(&body.replace('@', ""));
}

#[test]
fn reserved_i2c_addresses_and_a_missing_direction_flag() {
    for address in ["0", "0x07", "0x78", "[0x48, 0x7F]"] {
        let body = format!("bus: {{i2c: {{@address: {address}}}}}");
        warns(&body, "W0601", &["reserves", "on the I2C bus"]);
    }
    quiet("bus: {i2c: {address: [0x08, 0x77]}}");
    let spi = "bus: {spi: {@mode: 0}}\nregisters: {r: {address: 0}}";
    warns(spi, "W0602", &["on the SPI bus"]);
}

#[test]
fn a_trigger_that_rests_at_1() {
    let register = |keys: &str, field: &str| {
        format!("registers: {{r: {{address: 0, {keys}, fields: {{go: {{@{field}}}}}}}}}")
    };
    let edge = "bits: 0, trigger: rising_edge";
    warns(&register("reset: 1", edge), "W0401", &["`go` resets to 1"]);
    let array = register("count: 3, reset: [0, 1, 1]", edge);
    warns(&array, "W0401", &["the reset value of `r_1`"]);
    let wide = register("reset: 0x20", "bits: 5:4, trigger: self_clearing");
    warns(&wide, "W0401", &["resets to 2"]);
    let shared = "layouts: {l: {fields: {go: {@bits: 7, trigger: self_clearing}}}}
registers: {a: {address: 0, reset: 0, layout: l}}
blocks: {b: {address: 4, count: 2, stride: 1, registers: {c: {address: 0, reset: [0, 0x80], layout: l}}}}";
    warns(shared, "W0401", &["`b_1_c`"]);
    quiet(&register("reset: 0xFE", edge));
    quiet(&register("reset: 0bx", edge));
    // A flag that is up at power-on is no trigger.
    quiet(&register("reset: 1", "bits: 0, on_write: clear"));
}

#[test]
fn a_mask_that_drops_more_than_flags() {
    let chip = |keys: &str, rest: &str| {
        format!("bus: {{spi: {{@read_flag: 0x80, address_mask: 0x3F, {keys}}}}}\n{rest}")
    };
    let register = "registers: {r: {address: 0x60}}";
    let mend = "`address_mask: 0x7f`";
    warns(
        &chip("", register),
        "W0603",
        &["bit 6", "sent as 0x20", mend],
    );
    let buffer = "buffers: {fifo: {address: 0x41}}";
    warns(&chip("", buffer), "W0603", &["`fifo`"]);
    let array = "registers: {r: {address: 0x3E, count: 5}}";
    warns(&chip("", array), "W0603", &["`r_2`", "2 more addresses"]);
    let pager = "page_select: p\nregisters: {bank: {address: 0x7F, reset: 0, fields: {p: 0}}}";
    warns(&chip("", pager), "W0603", &["`bank`"]);
    quiet(&chip("burst_flag: 0x40", register));
    quiet(&chip("", "registers: {r: {address: 0xBF}}"));
}

#[test]
fn a_page_register_with_bits_of_unknown_value() {
    let chip = |keys: &str, fields: &str| {
        format!(
            "page_select: p\nregisters: {{bank: {{@address: 0, {keys}fields: {{p: 4, {fields}}}}}}}"
        )
    };
    warns(&chip("", ""), "W0605", &["bits 0xef", "no `reset`"]);
    warns(&chip("", "k: {bits: 3:0, fixed: 3}"), "W0605", &["0xe0"]);
    warns(&chip("reset: 0b000x_00xx, ", ""), "W0605", &["0x03", "`x`"]);
    let volatile = chip("reset: 0, volatile: true, ", "");
    warns(&volatile, "W0605", &["`volatile`"]);
    quiet(&chip("reset: 0b000x_0011, ", ""));
    let owned = "k: {bits: 3:0, fixed: 3}, s: {bits: 7:5, access: ro}";
    quiet(&chip("", owned));
}

/// A chip with the field `n` over `hi` and `lo`.
fn split(buses: &str, registers: &str, keys: &str) -> String {
    format!(
        "page_select: p\nbus: {{{buses}}}\nfields: {{n: {{@bits: [hi.6:0, lo.6:0], {keys}}}}}\n\
         registers: {{bank: {{address: 0x70, reset: 0, fields: {{p: 0}}}}, {registers}}}"
    )
}

const PAIR: &str = "hi: {address: 0, access: ro}, lo: {address: 1, access: ro}";
const SINGLE: &str = "i2c: {address: 0x48}";
const BURSTS: &str = "i2c: {address: 0x48, burst_read: true}";

#[test]
fn whatever_keeps_a_burst_from_a_changing_field() {
    let apart = "hi: {address: 0, access: ro}, lo: {address: 2, access: ro}";
    let between = |keys: &str| format!("{apart}, mid: {{address: 1, {keys}}}");
    let flag = "fields: {up: {bits: 7, access: ro, on_read: clear}}";
    let limited = "i2c: {address: 0x48, burst_read: true, max_burst: 2}";
    let both = format!("{BURSTS}, spi: {{read_flag: 0x80}}");
    let paged = PAIR.replace("1,", "1, page: 1,");
    for (buses, registers, cause) in [
        (SINGLE, PAIR, "no burst reads `hi` and `lo`"),
        ("i2c: {address: 0x48, burst_read: 1..9}", PAIR, "no burst"),
        (&both, PAIR, "on SPI"),
        (BURSTS, apart, "ends at 0x01"),
        (BURSTS, &between("access: wo"), "ends at 0x01"),
        (BURSTS, &between(flag), "`mid` lies between"),
        (limited, &between("access: ro"), "3 bytes"),
        (BURSTS, &paged, "differ in `page`"),
    ] {
        warns(&split(buses, registers, ""), "W0604", &[cause]);
    }
    quiet(&split(limited, PAIR, ""));
    quiet(&split(BURSTS, &between("access: ro"), ""));
    quiet(&split("", PAIR, ""));
    let own = PAIR.replace("1,", &format!("1, {flag},"));
    quiet(&split(BURSTS, &own, ""));
    let reply = "bus: {i2c: {address: 0x48, read: reply}}\nfields: {n: [hi.7:0, lo.7:0]}";
    quiet(&format!("{reply}\nregisters: {{{apart}}}"));
}

#[test]
fn fields_that_share_a_register_must_fit_one_burst_together() {
    let chip = |most: u8| {
        format!(
            "bus: {{i2c: {{address: 0x48, burst_read: true, max_burst: {most}}}}}
registers: {{r: {{address: 0, count: 3, access: ro}}}}
fields: {{x: [r_0.7:0, r_1.3:0], y: {{@bits: [r_2.7:0, r_1.7:4]}}}}"
        )
    };
    warns(&chip(2), "W0604", &["`y`", "with other split fields"]);
    quiet(&chip(3));
}

#[test]
fn only_a_field_that_changes_by_itself_can_be_torn() {
    let settings = "hi: {address: 0}, lo: {address: 1}";
    quiet(&split(SINGLE, settings, ""));
    let volatile = settings.replace("1}", "1, volatile: true}");
    for (registers, keys) in [
        (&*volatile, ""),
        (settings, "access: ro"),
        (settings, "on_read: clear"),
    ] {
        warns(&split(SINGLE, registers, keys), "W0604", &["`n`"]);
    }
    let mirror = |keys: &str| {
        let source = format!("{PAIR}, s: {{address: 2, {keys}fields: {{v: 6:0}}}}");
        split(SINGLE, &source, "mirrors: [s.6:0, s.6:0]")
    };
    quiet(&mirror(""));
    warns(&mirror("access: ro, "), "W0604", &[]);
}

#[test]
fn a_change_that_clears_a_flag() {
    let flag = "fired: {bits: 0, access: ro, on_read: clear}";
    let chip = |keys: &str, fields: &str| {
        format!(
            "registers:\n  m: {{@address: 0, {keys}, fields: {{{fields}}}}}\n  \
             s: {{address: 9, access: ro, fields: {{lost: {{bits: 0, on_read: clear}}}}}}"
        )
    };
    let (volatile, both) = ("volatile: true", format!("en: 7, {flag}"));
    let clears = "changing a setting in `m` reads the register, which clears `fired`";
    warns(&chip(volatile, &both), "W0301", &[clears]);
    warns(
        &chip("volatile: true, count: 3", &both),
        "W0301",
        &["`m_0`"],
    );
    let elsewhere = chip(
        "volatile: true, access: wo",
        "en: {bits: 7, read_bits: s.7}",
    );
    warns(&elsewhere, "W0301", &["reads `s`, which clears `lost`"]);
    quiet(&chip("volatile: false", &both));
    quiet(&chip(volatile, flag));
    quiet(&chip(volatile, "en: 7"));
    let blind = format!("en: {{bits: 7, access: wo}}, {flag}");
    quiet(&chip(volatile, &blind));
}

#[test]
fn hours_in_a_rule_or_a_variant() {
    let fields = "t: {bits: 1:0, values: {5h: 0, 8h: 1, 12h: 2, 20h: 3}}, \
                  m: {bits: 7:2, scale: {unit: min, step: 5}}";
    let chip = |rest: &str| format!("{}\n{rest}", with_fields(fields));
    for rest in [
        "rules: [{@require: {t: [2h, 5h]}}]",
        "rules: [{@when: {m: 1h}, require: {t: 5h}}]",
        "rules: [{@require: {m: 0..2h}}]",
        "variants: {v: {@fixed: {t: 2h}}}",
        "variants: {v: {@allow: {m: [1H]}}}",
    ] {
        warns(&chip(rest), "W0102", &["is read as a hexadecimal", "`0x"]);
    }
    quiet(&chip(
        "rules: [{require: {t: [12h, 0x1, 03h], m: [1Fh, 2Ah]}}]",
    ));
}

#[test]
fn hours_and_ampere_hours_in_a_field() {
    let field = |keys: &str| with_fields(&format!("f: {{@bits: 7:0, {keys}}}"));
    for (keys, mend) in [
        ("range: 0..2Ah, scale: {unit: mAh, step: 50}", "`0x2A`"),
        ("values: {long: 1h}, scale: {unit: min, step: 1}", "`0x1`"),
        ("scale: {unit: s, points: {0: 0, 10h: 60}}", "`0x10`"),
        ("scale: {unit: h, points: {0: 5h, 1: 12h}}", "`12 h`"),
        ("scale: {unit: mAh, step: 1Ah}", "`1 Ah`"),
        ("scale: {unit: minutes, step: 1, offset: 1h}", "`1 h`"),
    ] {
        warns(&field(keys), "W0102", &[mend]);
    }
    for keys in [
        "range: 0..2Ah, scale: {unit: V, step: 1}",
        "range: 0..20h, scale: {unit: mAh, step: 50}",
        "range: 0..20h, scale: {unit: us, step: 0.15}",
        "scale: {unit: h, step: 2h}",
        "values: {5h: 0h, 8h: 1h}",
    ] {
        quiet(&field(keys));
    }
}

#[test]
fn accept_takes_only_the_codes_of_warnings() {
    let bus = |accept: &str| format!("bus: {{i2c: {{address: 0x78, accept: {accept}}}}}");
    sound(&bus("[w0601]"));
    for (accept, message) in [
        ("[W0601, W9999]", "not the code of a warning"),
        ("[W0601, true]", "`W0604`"),
        ("[W0601, E0301]", "only a warning"),
        ("[W0601, W0001]", "cannot be accepted"),
        ("[W0601, {a: b}]", "one value"),
    ] {
        faulty(&bus(accept), "E0103", &[message]);
    }
    faulty("accept: W0601", "E0101", &["on a bus, register"]);
}

#[test]
fn an_accept_that_holds_nothing_back_is_reported() {
    let body = "bus: {i2c: {address: 0x48, accept: W0601}}";
    faulty(body, "W0101", &["no warning W0601", "chip.yaml:3:36"]);
    let misplaced = split(SINGLE, &PAIR.replace("1,", "1, accept: W0604,"), "");
    let found = compiled(&misplaced.replace('@', ""));
    assert_eq!(codes(&found), ["W0604", "W0101"]);
    assert!(found.report.render(false).contains("move it to the field"));
    // Behind an error, the warning's own check has not run.
    faulty(&format!("{body}\nflt: true"), "E0101", &[]);
    // One of the registers that share it needs it.
    sound(
        "registers:
  a: {address: 0, reset: 0, fields: &f {go: {bits: 0, trigger: rising_edge, accept: W0401}}}
  b: {address: 1, reset: 1, fields: *f}",
    );
}

#[test]
fn many_warnings_hide_no_error() {
    let register = |index: usize| {
        format!(
            "  r{index}: {{address: {index}, fields: {{f: {{bits: 7:0, scale: {{unit: min, step: 1h}}}}}}}}\n"
        )
    };
    let registers = format!("registers:\n{}", String::from_iter((0..150).map(register)));
    let report = compiled(&registers).report;
    assert_eq!((report.diagnostics.len(), report.omitted), (100, 50));
    let found = compiled(&format!("{registers}  twin: {{address: 0}}"));
    assert_eq!((codes(&found).len(), codes(&found)[99]), (100, "E0305"));
}

#[test]
fn a_key_that_a_reset_spends_is_warned_of() {
    let spec = "registers:
  key: {address: 0, write_before: [control, gain], fields: {unlock: {bits: 0, trigger: self_clearing}}}
  control: {address: 1, fields: {reset: {bits: 0, trigger: self_clearing, resets: true}}}
  gain: {address: 2}";
    faulty(spec, "W0501", &["before a reset by `control`", "`gain`"]);
    let view = "gain: {address: 2, when: {on: 1}}\n  mode: {address: 3, fields: {on: 0}}";
    faulty(
        &spec.replace("gain: {address: 2}", view),
        "W0501",
        &["`gain`"],
    );
    sound(&spec.replace("[control, gain]", "control"));
    sound(&spec.replace("trigger: self_clearing}}}", "on_write: clear}}}"));
    sound(&spec.replace("address: 0,", "address: 0, accept: W0501,"));
}

#[test]
fn a_counter_that_no_change_reads_is_not_warned_of() {
    sound("registers: {r: {address: 0, volatile: true, fields: {n: {bits: 7:0, on_read: clear}}}}");
}

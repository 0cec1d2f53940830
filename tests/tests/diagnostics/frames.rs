//! Faulty frames, and frames that cannot carry what uses them.

use crate::{compiled, faulty, sound};

/// A spec with `keys` on its SPI bus, and one write-only register that also has `more`.
fn spi(keys: &str, more: &str) -> String {
    format!("bus:\n  spi: {{{keys}}}\nregisters:\n  r: {{address: 5, access: wo, {more}}}")
}

/// The text that the first fault underlines.
fn underlined(body: &str) -> String {
    let report = compiled(body).report;
    let span = report.diagnostics[0].primary.span;
    let source = report.source(span).unwrap();
    source.text[source.range(span)].to_owned()
}

#[test]
fn a_faulty_word_is_underlined() {
    for (line, word, text) in [
        ("adress.7:0 data", "adress.7:0", "`address`"),
        ("address.0:7 data", "address.0:7", "`address.7:0`"),
        ("address data", "address", "needs its bits"),
        ("address.32:1 data", "address.32:1", "no bit 32"),
        ("13 address.7:0 data", "13", "how many bits"),
        ("0x0G address.7:0 data", "0x0G", "no hexadecimal number"),
        ("0bxxxx address.3:0 data", "0bxxxx", "`pad(4)`"),
        ("address.7:0 pad(0) data", "pad(0)", "`pad(8)`"),
        ("opcode.7:0 data", "opcode.7:0", "only a command"),
        ("status.7:0 data", "status.7:0", "`receive`"),
        ("address.7:0 data crc", "crc", "does not define its `crc`"),
        ("data address.7:0 data.x", "data.x", "needs its bits"),
    ] {
        let spec = spi(&format!("write_frame: {line}"), "");
        faulty(&spec, "E0605", &[text]);
        assert_eq!(underlined(&spec), word);
    }
}

#[test]
fn a_ragged_step_has_its_bits_counted() {
    faulty(
        &spi("write_frame: 0b1 address.6:0 data.8:0", "width: 9"),
        "E0605",
        &[
            "17 bits",
            "1 for `0b1`, 7 for `address.6:0`, 9 for `data.8:0`",
            "1 too many, or 7 too few",
        ],
    );
    faulty(
        &spi("write_frame: address.6:0 data", ""),
        "E0605",
        &["7 bits beside `data`", "`pad(1)`"],
    );
}

#[test]
fn only_on_spi_may_the_shorter_line_fall_short() {
    let read = "read_frame: {send: 0b1 address.2:0, receive: pad(6) data.9:0}";
    let register = "registers: {r: {address: 5, access: ro, width: 10}}";
    sound(&format!("bus: {{spi: {{{read}}}}}\n{register}"));
    faulty(
        &format!("bus: {{i2c: {{address: 0x20, {read}}}}}\n{register}"),
        "E0605",
        &["4 bits"],
    );
}

#[test]
fn shorthand_cannot_stand_beside_a_frame() {
    for key in [
        "read_flag: 0x80",
        "write_flag: 0x80",
        "burst_flag: 0x40",
        "address_mask: 0x7F",
        "dummy_bytes: 1",
    ] {
        faulty(
            &spi(&format!("write_frame: address.7:0 data, {key}"), ""),
            "E0106",
            &["short for a frame"],
        );
    }
}

#[test]
fn a_frame_without_data_or_an_unused_check_value_is_refused() {
    faulty(
        &spi("write_frame: address.7:0", ""),
        "E0605",
        &["has no `data`"],
    );
    let unused = "write_frame: address.7:0 data, crc: {width: 8, polynomial: 7}";
    faulty(
        &spi(unused, ""),
        "E0605",
        &["no frame of this bus has the word `crc`"],
    );
}

#[test]
fn a_reversed_polynomial_is_recognised() {
    let keys = "write_frame: address.7:0 data crc, crc: {width: 8, polynomial: 0x8C}";
    faulty(
        &spi(keys, ""),
        "E0104",
        &["`polynomial: 0x31` and `reflect: true`"],
    );
}

#[test]
fn a_wait_needs_its_unit_and_a_step_of_its_own() {
    faulty(
        &spi("write_frame: [address.7:0 data, {wait: 5}]", ""),
        "E0104",
        &["`500us`"],
    );
    faulty(
        &spi("write_frame: {send: address.7:0 data, wait: 5ms}", ""),
        "E0106",
        &["a step of its own"],
    );
    let model = sound("commands: {go: {opcode: 1, wait: 1500ns}}");
    assert_eq!(model.commands[0].wait, Some(2));
}

#[test]
fn no_bit_is_dropped() {
    faulty(
        &spi("write_frame: pad(6) address.1:0 data", ""),
        "E0606",
        &["has bit 2"],
    );
    faulty(
        &spi(
            "write_frame: address.6:0 data.8:0",
            "width: 10, fields: {top: 9}",
        ),
        "E0606",
        &["`top` has bit 9"],
    );
    faulty(
        &spi("write_frame: address.6:0 data.8:0", "width: 10"),
        "E0606",
        &["`r` has bit 9"],
    );
    faulty(
        &(spi("write_frame: address.7:0 data", "width: 9, byte_order: big")
            + "\naddressing: registers"),
        "E0606",
        &["`data.8:0`"],
    );
    let bus = "bus: {spi: {write_frame: address.7:0 data, command_frame: 0x0 opcode.3:0}}";
    faulty(
        &format!("{bus}\ncommands: {{go: {{opcode: 0x13}}}}"),
        "E0606",
        &["has bit 4"],
    );
    let wide = "bus: {spi: {write_frame: pad(1) address.6:0 data}}";
    faulty(
        &format!("{wide}\nbuffers: {{ram: {{address: 0, size: 256, access: wo}}}}"),
        "E0606",
        &["reaches bit 7"],
    );
}

#[test]
fn a_frame_with_no_address_serves_one_register() {
    let bus = "bus: {i2c: {address: 0x20, write_frame: data, read_frame: {receive: data}}}";
    sound(&format!(
        "{bus}\nregisters: {{latch: {{address: 0, access: wo}}, pins: {{address: 0, access: ro}}}}"
    ));
    let two = "registers: {a: {address: 0, access: wo}, b: {address: 1, access: wo}}";
    faulty(&format!("{bus}\n{two}"), "E0606", &["both `a` and `b`"]);
}

#[test]
fn a_direction_needs_its_frame() {
    let spec = "bus: {spi: {write_frame: address.7:0 data}}\nregisters: {a: {address: 0}, b: {address: 1}}";
    faulty(spec, "E0606", &["no `read_frame`", "`access: wo`"]);
}

#[test]
fn names_of_sets_and_of_the_status_are_looked_up() {
    let sets =
        "write_frame: address.7:0 data, frames: {slow: {write_frame: address.7:0 pad(8) data}}";
    faulty(&spi(sets, "frame: slwo"), "E0201", &["`slow`"]);
    let status = "write_frame: {send: address.7:0 data, receive: status.15:0}, status: flags";
    faulty(&spi(status, ""), "E0201", &["no layout `flags`"]);
    faulty(
        &(spi(status, "") + "\nlayouts: {flags: {fields: {busy: 0}}}"),
        "E0605",
        &["`status.15`", "8 bits"],
    );
}

#[test]
fn a_check_value_covers_what_it_seems_to() {
    let parity = "crc: {width: 1, polynomial: 1}, write_frame: [crc address.6:0, data]";
    faulty(&spi(parity, ""), "E0605", &["its line has none"]);
    let every =
        "crc: {width: 8, polynomial: 0x31, every: 2}, write_frame: address.7:0 data.31:0 crc";
    faulty(
        &spi(every, "width: 32"),
        "E0605",
        &["`every` repeats `data crc`"],
    );
    sound(&spi(&every.replace(", every: 2", ""), "width: 32"));
}

#[test]
fn a_plain_number_and_a_status_are_carried_whole() {
    faulty(
        &spi("write_frame: address.3:0 data.15:12 data.7:0", "width: 16"),
        "E0606",
        &["bit 11"],
    );
    faulty(
        &spi("write_frame: address.7:0 data.15:8", "width: 16"),
        "E0606",
        &["bit 7"],
    );
    sound(&spi("write_frame: data.31:3 address.2:0", "width: 32"));
    let status = spi(
        "status: s, write_frame: {send: address.7:0 data, receive: status.3:0}",
        "",
    );
    faulty(
        &(status + "\nlayouts: {s: {fields: {fault: 7}}}"),
        "E0606",
        &["`status.7`"],
    );
}

#[test]
fn no_time_passes_within_a_step() {
    let spec =
        "bus: {spi: {read_flag: 0x80}}\ncommands: {go: {opcode: 1, wait: 5ms, output: {width: 8}}}";
    faulty(spec, "E0606", &["its answer comes with its request"]);
}

#[test]
fn a_comma_between_words_is_pointed_out() {
    let quoted = spi("write_frame: 'address.7:0, data'", "");
    faulty(&quoted, "E0605", &["no commas"]);
    let report = compiled(&spi("write_frame: address.7:0, data", "")).report;
    assert!(report.render(false).contains("a comma ends it"));
}

#[test]
fn a_line_may_end_within_a_byte_if_the_data_outlasts_it() {
    let bus = "write_frame: {send: address.7:0 data, receive: pad(16) 0b1010}";
    let spec = |more| format!("byte_order: big\naddressing: registers\n{}", spi(bus, more));
    sound(&spec("width: 16"));
    faulty(&spec("width: 8"), "E0606", &["with 8 bits of `r`"]);
    let fifo = format!("bus: {{spi: {{{bus}}}}}\nbuffers: {{b: {{address: 1, access: wo}}}}");
    faulty(&fifo, "E0606", &["with 8 bits of `b`"]);
    let command = |width| {
        let frame = bus.replace("write", "command").replace("address", "opcode");
        format!(
            "byte_order: big\nbus: {{spi: {{{frame}}}}}\ncommands: {{c: {{opcode: 1, input: {{width: {width}}}}}}}"
        )
    };
    sound(&command(16));
    faulty(&command(8), "E0606", &["no whole number of bytes"]);
}

#[test]
fn an_opcode_of_more_than_a_byte_needs_a_frame() {
    let spec = spi("write_frame: address.15:0 data", "") + "\ncommands: {c: {opcode: 0x100}}";
    faulty(&spec, "E0606", &["no `command_frame`"]);
    sound(&spec.replace("0x100", "0xFF"));
}

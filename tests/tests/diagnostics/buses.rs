//! Buses and pages.

use crate::{compiled, expect, faulty, sound};

#[test]
fn an_8_bit_i2c_address() {
    faulty("bus: {i2c: {address: 0x8A}}", "E0601", &["`0x45`"]);
    faulty("bus: {i2c: {address: [0x45, 0xB1]}}", "E0601", &["`0x58`"]);
    expect(
        &compiled("bus: {i2c: {address: 0x78}}"),
        "W0601",
        &["`0x3c`"],
    );
}

#[test]
fn a_wide_register_needs_a_burst() {
    let spec = |bus, access| {
        format!(
            "bus: {{i2c: {{address: 8, {bus}}}}}\nbyte_order: big\n\
         registers: {{a: {{address: 3, width: 24, access: {access}}}}}"
        )
    };
    faulty(&spec("burst_read: true", "rw"), "E0602", &["`burst_write`"]);
    faulty(&spec("burst_write: 0..4", "wo"), "E0602", &[]);
    faulty(
        &spec("burst_read: true, max_burst: 2", "ro"),
        "E0602",
        &["at least 3"],
    );
    sound(&spec("burst_write: 3..5", "wo"));
    sound(&spec("read: reply", "ro"));
}

#[test]
fn flags_and_masks_leave_the_address_whole() {
    let spec = |bus| {
        format!(
            "bus: {{spi: {{{bus}}}}}\nregisters: {{a: {{address: 0xF4}}, b: {{address: 0x34}}}}"
        )
    };
    faulty(
        &spec("read_flag: 0x80"),
        "E0603",
        &["`read_flag`", "`address_mask`"],
    );
    faulty(
        &spec("read_flag: 0x80, address_mask: 0x3F"),
        "E0603",
        &["`a` and `b` the same address"],
    );
    sound(&spec("read_flag: 0x80, address_mask: 0x7F"));
}

#[test]
fn pages() {
    let spec = |select, fields, page| {
        format!(
            "{select}\nregisters:\n  bank: {{address: 0, reset: 0, fields: {{{fields}}}}}\n  \
         a: {{address: 1, page: 0}}\n  b: {{address: 1, {page}}}"
        )
    };
    let select = "page_select: bank.page";
    sound(&spec(select, "page: 1:0", "page: 3"));
    faulty(
        &spec("", "page: 1:0", "page: 3"),
        "E0604",
        &["`page_select"],
    );
    faulty(
        &spec(select, "page: 1:0", "page: 4"),
        "E0604",
        &["the page 4"],
    );
    faulty(
        &spec(select, "page: 1:0, other: {bits: 7, access: wo}", "page: 1"),
        "E0604",
        &["other settings"],
    );
    faulty(&spec(select, "page: 1:0", "page: 0"), "E0305", &[]);
    faulty(
        &spec(select, "page: 1:0", ""),
        "E0305",
        &["shows on every page"],
    );
}

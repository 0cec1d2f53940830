//! Bits and addresses.

use crate::{faulty, field, sound, with_fields};

#[test]
fn fields_overlap() {
    faulty(
        &with_fields("a: 5:3, b: 3:0"),
        "E0301",
        &["`a` and `b` both use bit 3 of `r`"],
    );
    faulty(
        &with_fields("a: [5:3, 4:0]"),
        "E0301",
        &["`a` lists bits 4:3 of `r` twice"],
    );
    faulty(
        &with_fields("a: 7, b: {bits: 7, access: ro}"),
        "E0301",
        &["as it is read"],
    );
    sound(&with_fields(
        "a: {bits: 7, access: wo}, b: {bits: 7, access: ro}",
    ));
}

#[test]
fn a_split_field_overlaps_on_its_read_side_only() {
    let spec = "
registers:
  high: {address: 0, fields: {flag: {bits: 0, access: ro}}}
  low: {address: 1}
fields:
  wide: {bits: [high.7:6, low.7:0], read_bits: [high.1:0, low.7:0]}";
    faulty(spec, "E0301", &["bit 0 of `high`, as it is read"]);
}

#[test]
fn an_overlap_in_an_array_is_reported_once() {
    let array = "registers:\n  r: {address: 0, count: 50, fields: {a: 1:0, b: 1}}";
    faulty(array, "E0301", &["`r_0`"]);
    let one = "registers:\n  r: {address: 0, count: 3, fields: {a: 1:0}}\nfields: {b: r_2.1}";
    faulty(one, "E0301", &["`r_2`"]);
}

#[test]
fn bits_outside_the_register() {
    faulty(
        &with_fields("a: 8:1"),
        "E0302",
        &["bit 8 lies outside `r`", "7:0"],
    );
    faulty(&with_fields("a: 0x80"), "E0302", &["write `7`"]);
    faulty(&with_fields("a: 128"), "E0302", &["not its mask"]);
}

#[test]
fn bits_that_are_easily_misread() {
    faulty(
        &with_fields("a: [7, 4]"),
        "E0105",
        &["`7:4`", "`[7:7, 4:4]`"],
    );
    faulty(&with_fields("a: 0:5"), "E0105", &["write `5:0`"]);
    faulty(&with_fields("a: 5..0"), "E0105", &["`5:0`"]);
    faulty("fields: {a: 3}", "E0105", &["which register"]);
    let model = sound(&with_fields("a: [7:6], b: '[5:4]', c: [3:3, r.0]"));
    let masks = |name| {
        field(&model, name)
            .write
            .iter()
            .map(|s| s.bits.mask())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        [masks("r.a"), masks("r.b"), masks("r.c")],
        [vec![0xC0], vec![0x30], vec![8, 1]]
    );
}

#[test]
fn sides_of_unequal_width() {
    faulty(
        &with_fields("a: {bits: 3:0, read_bits: 7:5}"),
        "E0303",
        &["3 bits", "4 bits"],
    );
    faulty(
        &with_fields("a: 0, b: {bits: 7:6, mirrors: 0}"),
        "E0303",
        &["`mirrors`"],
    );
}

#[test]
fn a_direction_that_the_register_lacks() {
    let spec = |access, field| {
        format!("registers:\n  r: {{address: 0, access: {access}, fields: {{a: {field}}}}}")
    };
    faulty(
        &spec("ro", "{bits: 0, access: wo}"),
        "E0304",
        &["cannot be written"],
    );
    faulty(
        &spec("wo", "{bits: 0, access: rw}"),
        "E0304",
        &["cannot be read"],
    );
    faulty(&spec("ro", "{bits: 0, fixed: 1}"), "E0304", &["`fixed`"]);
    faulty(
        &spec("wo", "{bits: 0, on_read: clear}"),
        "E0304",
        &["`on_read`"],
    );
    let mixed =
        "registers: {a: {address: 0}, b: {address: 1, access: ro}}\nfields: {x: [a.0, b.0]}";
    faulty(mixed, "E0304", &["cannot be written in `b`"]);
}

#[test]
fn addresses_overlap() {
    faulty(
        "registers: {a: {address: 1}, b: {address: 1, access: ro}}",
        "E0305",
        &["0x01"],
    );
    sound("registers: {a: {address: 1, access: wo}, b: {address: 1, access: ro}}");
    faulty(
        "registers: {a: {address: 0, count: 4}, b: {address: 3}}",
        "E0305",
        &["`a_3` and `b`"],
    );
    faulty(
        "registers: {a: {address: 1}}\nbuffers: {fifo: {address: 1}}",
        "E0305",
        &["`fifo`"],
    );
    let wide = "byte_order: big\nregisters: {a: {address: 0, width: 16}, b: {address: 1}}";
    faulty(wide, "E0305", &["0x00..0x01", "addressing: registers"]);
    sound(&format!("addressing: registers\n{wide}"));
    let tight = "byte_order: big\nregisters: {a: {address: 0, width: 16, count: 9, stride: 1}}";
    faulty(tight, "E0305", &["`stride`"]);
}

#[test]
fn a_register_outside_the_address_space() {
    faulty(
        "registers: {a: {address: 0x100}}",
        "E0306",
        &["address_bits: 16"],
    );
    faulty(
        "registers: {a: {address: 0xFE, count: 3}}",
        "E0306",
        &["`a_2`"],
    );
    faulty(
        "registers: {a: {address: 0xFF, width: 16, byte_order: big}}",
        "E0306",
        &["0x100"],
    );
    faulty("registers: {a: {address: -1}}", "E0306", &["negative"]);
    sound("address_bits: 16\nregisters: {a: {address: 0xFFFF}}");
}

#[test]
fn widths() {
    faulty(
        "registers: {a: {address: 0, width: 12}}",
        "E0104",
        &["12 bits"],
    );
    faulty(
        "registers: {a: {address: 0, width: 16}}",
        "E0102",
        &["`byte_order`"],
    );
}

#[test]
fn write_order_cycles() {
    let ring = "
registers:
  a: {address: 0, write_before: b}
  b: {address: 1, write_before: [c]}
  c: {address: 2, write_before: a}";
    faulty(ring, "E0503", &["`a` before `b` before `c` before `a`"]);
    faulty(
        "registers: {a: {address: 0, write_before: a}}",
        "E0503",
        &["`a` before `a`"],
    );
    let last = "registers: {a: {address: 0, write_last: true, write_before: b}, b: {address: 1}}";
    faulty(last, "E0503", &["both precede and follow"]);
}

#[test]
fn inside_an_array_a_name_means_the_same_element() {
    let model = sound(
        "
registers:
  high: {address: 0, index: [x, y], fields: {level: [high.1:0, low.7:0]}}
  low: {address: 8, count: 2, stride: 4}",
    );
    let slices = field(&model, "high_y.level").write.iter();
    assert_eq!(
        slices
            .map(|s| model[s.register].address)
            .collect::<Vec<_>>(),
        [1, 12]
    );
    faulty(
        "registers: {a: {address: 0, count: 2}}\nfields: {x: a.0}",
        "E0202",
        &["`a_0`"],
    );
}

#[test]
fn blocks_repeat_their_registers() {
    let block = |stride| {
        format!(
            "
blocks:
  port:
    address: 0x10
    count: 2
    {stride}
    registers: {{mode: {{address: 0}}, data: {{address: 1, count: 2}}}}"
        )
    };
    let model = sound(&block("stride: 8"));
    let places: Vec<_> = model
        .registers
        .iter()
        .map(|r| (r.name.as_str(), r.address))
        .collect();
    assert_eq!(
        places,
        [
            ("port_0_mode", 0x10),
            ("port_1_mode", 0x18),
            ("port_0_data_0", 0x11),
            ("port_0_data_1", 0x12),
            ("port_1_data_0", 0x19),
            ("port_1_data_1", 0x1A),
        ]
    );
    faulty(
        &block("stride: 2"),
        "E0305",
        &["`port_1_mode` and `port_0_data_1`"],
    );
    faulty(&block(""), "E0102", &["`stride`"]);
}

#[test]
fn commands_and_unused_layouts_are_checked_too() {
    faulty(
        "commands: {go: {opcode: 1, input: {fields: {a: 1:0, b: 0}}}}",
        "E0301",
        &[],
    );
    faulty("layouts: {spare: {fields: {a: 8}}}", "E0302", &[]);
}

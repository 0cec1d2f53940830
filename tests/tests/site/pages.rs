//! What the pages say. The expected facts are read off the specs.

use crate::{docs, model, model_of};

fn page(spec: &str, file: &str) -> String {
    docs([&model(spec)])[file].clone()
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "`{part}` is not in:\n{text}");
    }
}

#[test]
fn a_page_has_the_bus_fields_codes_units_rules_variants_and_doubts() {
    assert_has(
        &page("tests/specs/demo.yaml", "demo.md"),
        &[
            "| Address (7-bit) | `0x46` |",
            "<kbd>sub-address</kbd> <kbd>stop</kbd> <kbd>start</kbd> <kbd>0x8D</kbd>",
            "| Fastest clock | 400 kHz |",
            "| Burst writes | Within `0x00` to `0x07` |",
            "### 0x01 picture\n\nwrite-only · reset `0x20`",
            "| 5:0 | [`saturation`](#field.saturation) | wo | 32 (`0x20`) | 0 to 63; about -44 to 6 dB |",
            "| 4:0 | [`shift`](#field.shift) | wo | 0 | -16 to 15; -2.4 to 2.25 us |",
            "| `0b010`, `0b100` | `secam` |",
            "| `0b11x` | `auto` |",
            "| `0b011`, `0b101` | *forbidden* |",
            "| `0b011`, `0b101` | *undefined* |",
            "Only 4 to 59 may be written.",
            "The scale is approximate",
            "written before [`control`](#register.control)",
            "Repeats [`control`](#register.control) bits 2:0.",
            "- **When** [`wide_sound`](#field.wide_sound) is `1`,\n\
             - **then** [`standard`](#field.standard) must be `pal`.",
            "| [`wide_sound`](#field.wide_sound) | · | = `0` |",
            "| [`wide_sound`](#field.wide_sound) | The summary table puts this at bit 5,",
            "`Controls::{s_correction, set_s_correction}`",
            "`demo_set_s_correction`",
        ],
    );
}

#[test]
fn spi_pages_blocks_layouts_commands_buffers_and_side_effects_are_shown() {
    assert_has(
        &page("tests/specs/sensor.yaml", "sensor.md"),
        &[
            "`0x18`, `0x19`, as pins choose",
            "| Longest burst | 8 data bytes |",
            "| Mode | 3 |",
            "<kbd>sub-address</kbd> <kbd>dummy byte</kbd> <kbd>data</kbd>",
            "| Read flag | `0x80`",
            "| Address mask | `0x3F`",
            "[`bank.page`](#field.bank_page) selects the page",
            "read-write · page 1 · 64 bits, low byte first",
            "24 bits, high byte first · at 0x0D, 0x0E, 0x0F",
            "| `channel_right_filter_1` | 0x2C | `0x0000` |",
            "| `channel` | Block |",
            "| `level` | Layout | [`temperature`](#register.temperature), [`high`]",
            "| rw | 1280 | -2048 to 2047; -128 to 127.9375 degC |",
            "| 7 | [`idle`](#field.control_idle) | ro | – | flag |",
            "Always written as 1.",
            "write 1 to toggle",
            "as 0 and then as 1.",
            "It resets every register.",
            "Reading clears it.",
            "opcode `0xF0` · dummy bytes on SPI: 2",
            "| 23:4 | [`result`]",
            "### 0x3E outbox\n\nwrite-only · page 2",
        ],
    );
}

/// The spans and labels in the rows of one map, for the rows of an address.
fn map_row(page: &str, title: &str, address: &str) -> Vec<String> {
    let map = page.split(&format!("## {title}\n")).nth(1).unwrap();
    let row = map.lines().find(|l| l.contains(&format!(">{address}<")));
    let cell = |cell: &str| {
        let content = cell.split("</td>").next().unwrap().split('<');
        let label: String = content
            .filter_map(|part| Some(part.split_once('>')?.1))
            .collect();
        format!("{} {label}", &cell[..1])
    };
    row.unwrap()
        .split("<td colspan=\"")
        .skip(1)
        .map(cell)
        .collect()
}

#[test]
fn the_maps_show_each_piece_of_a_split_field_where_the_datasheet_has_it() {
    let page = page("specs/stv0116.yaml", "stv0116.md");
    let row = |title, address| map_row(&page, title, address);
    assert_eq!(
        row("Write map", "0x04"),
        ["2 ", "6 subcarrier_increment[21:16]"]
    );
    assert_eq!(
        row("Write map", "0x25"),
        ["2 line_force[1:0]", "6 line_compare[9:4]"]
    );
    assert_eq!(
        row("Read map", "0x25"),
        ["2 line_compare[1:0]", "6 line_force[9:4]"]
    );
    assert_eq!(row("Read map", "0x26"), ["4 line_force[3:0]", "4 "]);
}

#[test]
fn a_little_endian_register_has_its_low_byte_at_its_first_address() {
    let page = page("tests/specs/sensor.yaml", "sensor.md");
    assert_eq!(map_row(&page, "Write map", "0x06"), ["4 value[3:0]", "4 "]);
    assert_eq!(map_row(&page, "Write map", "0x07"), ["8 value[11:4]"]);
}

#[test]
fn no_line_joins_the_registers_that_share_a_layout() {
    let page = page("tests/specs/sensor.yaml", "sensor.md");
    let row = |address: &str| page.lines().find(|line| line.contains(address)).unwrap();
    assert_has(row(">0x07<"), &["stop last"]);
    assert_has(row(">0x08<"), &["stop first"]);
}

#[test]
fn an_array_is_shown_once_with_each_elements_reset_value() {
    let page = page("specs/stv0116.yaml", "stv0116.md");
    assert_eq!(page.matches("\n### 0x0A palette_y\n").count(), 1);
    assert_eq!(page.matches("\n#### luma\n").count(), 1);
    assert!(!page.contains("### 0x0B"));
    assert_has(&page, &["| `palette_y_black` | 0x11 | `0x04` |"]);
}

#[test]
fn an_element_with_a_field_of_its_own_is_shown_by_itself() {
    let spec = "regsmith: 1\ndevice: Odd\n\
        registers: {tap: {address: 0, count: 3, fields: {weight: '3:0'}}}\n\
        fields: {extra: tap_1.7}\n";
    let page = &docs([&model_of(spec)])["odd.md"];
    assert_eq!(
        map_row(page, "Write and read map", "0x00"),
        ["4 ", "4 weight"]
    );
    assert_eq!(
        map_row(page, "Write and read map", "0x01"),
        ["1 extra", "3 ", "4 weight"]
    );
}

#[test]
fn a_diagram_has_the_fields_and_the_reset_bits() {
    let diagrams = page("tests/specs/demo.yaml", "demo.bits.svg");
    let picture = diagrams
        .split("<svg ")
        .find(|svg| svg.starts_with("id=\"register.picture\""));
    assert_has(
        picture.unwrap(),
        &[">s_correction[3:2]<", ">saturation<", ">00100000<"],
    );
}

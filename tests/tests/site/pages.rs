//! What the pages say. The expected facts are read off the specs.

use crate::{FRAMED, QUIRKY, docs, model, model_of, scenario_chip};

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

#[test]
fn ties_views_encodings_curves_and_procedures_are_shown() {
    let page = page(QUIRKY, "quirky.md");
    assert_has(
        &page,
        &[
            "| Write wrap | The address counter wraps at multiples of 8,",
            "| Read wrap | The address counter wraps at multiples of 16,",
            "I2C has no pages",
            "and keeps its other bits",
            "A write takes effect when f_low is written.",
            "unlocked by [`password`](#register.password)",
            "reset value chosen by [`standard`](#field.standard)",
            "0x0A82 for pal, 0x087C for ntsc.",
            "It exists only while modem is lora.",
            "It shares its addresses with other registers.",
            "read-only · shares its addresses with registers",
            "That takes 2 ms,",
            "| flag; write 0 to clear |",
            "| 4:0 | [`hour_12`](#field.hour_12) | rw | – | 1 to 12; only while twelve_hour is true |",
            "| 5:0 | [`hour_24`](#field.hour_24) | rw | 0 | 0 to 23; only while twelve_hour is false |",
            "| rw | 0 | -15 to 15; -37.5 to 37.5 ppm |",
            "| 0 to 24 and 32 to 56; 1.5 to 3.3 V |",
            "A quantity is rounded down.",
            "| `0b00` | `pal`, also `europe` |",
            "| `0b10` to `0b11` | `other` | Any other code;",
            "is `g2` |\n|--:|--:|\n| -32768 | -2 g |",
            "is `g4` |\n|--:|--:|\n| -32768 | -4 g |",
            "`Pins::{pin, set_pin}`",
            "to_millivolts, from_millivolts}`",
            "1. Check that id is 0x60.\n2. Set restart to true.\n\
             3. Read every 1 ms until ready is true, for at most 3 ms.\n4. Set output to 2.8V.\n",
            "`quirky_output_to_millivolts`",
            "C: `quirky_run_start`",
            "Source: Invented<br>Rust: `Procedures::start`",
        ],
    );
    assert!(!page.contains("Two's complement. The chip holds"));

    let map = page.split("## Write map").nth(1).unwrap();
    let rows = map.lines().filter(|line| line.contains(">0x07<")).take(2);
    let cells = rows.map(|row| map_row(&format!("## Row\n{row}"), "Row", "0x07"));
    assert_eq!(
        Vec::from_iter(cells),
        [
            vec!["1 ", "1 twelve_hour", "1 pm", "5 hour_12"],
            vec!["1 ", "1 twelve_hour", "6 hour_24"]
        ]
    );
    assert_has(
        map,
        &["<sub>while modem is fsk</sub>", "<sub>overlaps</sub>"],
    );
    let diagrams = &docs([&model(QUIRKY)])["quirky.bits.svg"];
    assert_has(diagrams, &[">while twelve_hour is false<", ">hour_24<"]);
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

/// A file of the docs for the chip of a scenario.
fn scenario_file(chip: &str, ending: &str) -> String {
    docs(&scenario_chip(chip))[&format!("{chip}.{ending}")].clone()
}

/// The texts of one diagram, in order.
fn texts(sheet: &str, anchor: &str) -> String {
    let diagram = sheet
        .split("<svg ")
        .find(|svg| svg.starts_with(&format!("id=\"{anchor}\"")));
    let texts = diagram.unwrap().split("<text").skip(1);
    let texts = texts.filter_map(|text| text.split(['>', '<']).nth(1));
    texts.collect::<Vec<_>>().join("|")
}

#[test]
fn a_timing_diagram_has_each_step_word_and_wait() {
    let drawn = |chip, anchor| texts(&scenario_file(chip, "bits.svg"), anchor);
    assert_eq!(
        drawn("tmc5160", "read_frame.spi.0"),
        "CS|MOSI|0b0|1 bit|address.6:0|7 bits|pad|32 bits|MISO|ignored|\
         CS|MOSI|0b0|1 bit|address.6:0|7 bits|0|MISO|status.7:0|8 bits|data|n × 8 bits"
    );
    assert_eq!(
        drawn("scd41", "read_frame.i2c.0"),
        "host|S|chip 0x62|7 bits|W|1 bit|address.15:0|16 bits|P|wait 1 ms|\
         host|S|chip 0x62|7 bits|R|1 bit|P|chip|data|16 bits|crc|8 bits|…|repeated"
    );
    assert_has(
        &drawn("mlx90614", "read_frame.i2c.0"),
        &["|8 bits|Sr|chip 0x5A|7 bits|R|"],
    );
    assert_has(
        &drawn("sx1262", "write_frame.spi.1"),
        &["|0x0E|8 bits|address.7:0|"],
    );
    assert!(!page("tests/specs/sensor.yaml", "sensor.md").contains("timing"));
}

#[test]
fn a_page_has_the_frames_in_words_the_check_value_the_status_waits_and_memories() {
    assert_has(
        &scenario_file("scd41", "md"),
        &[
            "1. Send `address.15:0`.\n2. Wait 1 ms.\n3. Receive `data crc`.",
            "alt=\"Read on I2C. Send address.15:0. Wait 1 ms. Receive data crc.\"",
            "CRC of 8 bits, polynomial `0x31`, initial value `0xFF`, not reflected, final XOR `0x00`",
            "The data; one follows every 2 data bytes",
            "opcode `0x3F86` · wait 500 ms",
        ],
    );
    assert_has(&scenario_file("as5047", "md"), &["| Even parity |"]);
    assert_has(
        &scenario_file("sx1262", "md"),
        &[
            "#### Frame `packet`",
            "| 6:4 | [`chip_mode`](#field.radio_chip_mode) |",
            "a memory of 256 bytes · frame [`packet`](#section.bus)",
            "opcode `0x8C`",
        ],
    );
    assert_has(
        &page(FRAMED, "framed.md"),
        &[
            "reflected, final XOR `0xFFFF`, low byte first",
            "frame [`packed`](#section.bus) · reset `0x800`",
            "### 0xFFFFFF10 limit",
        ],
    );
    assert_has(
        &scenario_file("st7789", "md"),
        &["reached through an interface", "wait 120 ms"],
    );
}

#[test]
fn a_register_of_nine_bits_shows_nine() {
    assert_eq!(
        texts(&scenario_file("wm8960", "bits.svg"), "register.power1"),
        "8|write|vmid[1]|reset|0|write|vmid[0]|vref|reset|00000000"
    );
}

#[test]
fn long_values_take_few_rows() {
    let files = docs([&model("tests/specs/long.yaml")]);
    assert_eq!(
        texts(&files["long.bits.svg"], "register.serial"),
        "2047|256 bytes|0|read|serial"
    );
    assert_eq!(files["long.md"].matches(">0x20<").count(), 1);
    assert_has(
        &files["long.md"],
        &[
            "12 bytes, high byte first · reset bytes `80000000 00000000 00000005`",
            "| 87:16 | [`key`](#field.session_key) | rw | 9 × `00` | 9 bytes |",
            "| 79:8 | [`payload`](#field.exchange_payload) | 9 bytes |",
            "| 69:58 | [`gain`]",
            "C: `long_session_get_key`, `long_session_set_key`",
        ],
    );

    let fields: String = (0..256).map(|at| format!("f{at}: {}, ", 8 * at)).collect();
    let spec = format!(
        "regsmith: 1\ndevice: Many\nbyte_order: big\n\
         registers: {{all: {{address: 0, width: 2048, fields: {{{fields}}}}}}}\n"
    );
    let page = &docs([&model_of(&spec)])["many.md"];
    assert_eq!(page.matches("<tr><td").count(), 16);
    assert_has(
        page,
        &[
            "more fields: see the table",
            "| 0 | [`f0`]",
            "| 2040 | [`f255`]",
        ],
    );
}

//! The C in the manual.

use crate::tools::{Folder, spec, spec_from};

const PAGE: &str = include_str!("../../../docs/c.md");

/// What the examples take for granted. Each stands in a block of its own, and may hide these names.
const SETTING: &str = r#"
#include "demo.h"
#include "sensor.h"
#include "chip.h"
#include "quirky.h"
extern quirky_t radio;
extern const regsmith_delay_t delay;
extern chip_port_t port;
extern chip_t chip;
extern const uint8_t secret[15];
int my_transfer(void *, uint8_t, const uint8_t *, size_t, uint8_t *, size_t);
void report_unknown(uint8_t);
extern const regsmith_i2c_t bus;
extern demo_t tv;
extern demo_readings_t readings;
"#;

const CHIP: &str = "
regsmith: 1
device: chip
byte_order: big
registers:
  key: {address: 0, width: 128, reset: 0, fields: {secret: 127:8, slot: 3:0}}
";

#[test]
fn every_example_compiles() {
    let blocks = PAGE.split("```c\n").skip(1);
    let examples: Vec<&str> = blocks
        .map(|rest| rest.split("```").next().unwrap())
        .collect();
    assert!(examples.len() >= 5);
    let folder = Folder::with(&[
        &spec("tests/specs/demo.yaml"),
        &spec("tests/specs/sensor.yaml"),
        &spec("tests/specs/quirky.yaml"),
        &spec_from(CHIP),
    ]);
    let body: String = examples
        .iter()
        .map(|code| format!("{{\n{code}}}\n"))
        .collect();
    folder.write(
        "manual.c",
        format!("{SETTING}void manual(void)\n{{\n{body}}}\n"),
    );
    folder.run("cc -std=c99 -Wall -Wextra -Werror -c manual.c");
}

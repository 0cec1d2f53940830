//! A header costs nothing beyond what is called.

use regsmith_codegen::model::Model;

use crate::chips;
use crate::names::includes;
use crate::tools::{AVR, CORTEX_M0, Folder, spec};

/// `with.c` and `without.c`: one program, written with the constants and without any header.
fn twins() -> Folder {
    let models = chips::committed();
    let models: Vec<&Model> = models.iter().collect();
    let folder = Folder::with(&models);
    let main = |value: &str| format!("int main(void) {{ return {value}; }}\n");
    folder.write(
        "with.c",
        includes(&models) + &main("DEMO_PICTURE_RESET + DEMO_STANDARD_AUTO"),
    );
    folder.write("without.c", main("0x26"));
    folder
}

/// The text, data and bss of an object, by the `size` of its toolchain.
fn sizes(folder: &Folder, size: &str, object: &str) -> Vec<u32> {
    let table = folder.run(&format!("{size} {object}"));
    let numbers = table.lines().nth(1).unwrap().split_whitespace().take(3);
    numbers.map(|number| number.parse().unwrap()).collect()
}

#[test]
fn unused_headers_leave_nothing_even_without_optimisation() {
    let folder = twins();
    folder.run("cc -O0 -c with.c without.c");
    assert_eq!(
        sizes(&folder, "size", "with.o"),
        sizes(&folder, "size", "without.o")
    );
}

#[test]
#[ignore = "needs sdcc"]
fn nor_do_they_with_sdcc() {
    let folder = twins();
    for flags in ["", "--stack-auto"] {
        let image = |name| {
            folder.run(&format!(
                "sdcc --std-c99 --Werror {flags} {name}.c && cat {name}.ihx"
            ))
        };
        assert_eq!(image("with"), image("without"));
    }
}

#[test]
#[ignore = "needs gcc-arm-none-eabi"]
fn a_constant_setter_is_no_more_code_than_the_mask() {
    let folder = Folder::with(&[
        &spec("tests/specs/demo.yaml"),
        &spec("tests/specs/sensor.yaml"),
    ]);
    for (integer, setter, value, by_hand) in [
        (
            "uint8_t",
            "demo_picture_set_saturation",
            "40",
            "(r & ~0x3F) | 40",
        ),
        ("uint8_t", "demo_control_set_mute", "true", "r | 0x40"),
        ("uint8_t", "demo_control_set_mute", "false", "r & ~0x40"),
        (
            "uint8_t",
            "demo_control_set_standard",
            "DEMO_STANDARD_SECAM",
            "(r & ~7) | 2",
        ),
        (
            "uint8_t",
            "demo_geometry_set_shift",
            "-3",
            "(r & ~0x1F) | 0x1D",
        ),
        (
            "uint8_t",
            "sensor_mode_set_swapped",
            "9",
            "(r & ~0xCC) | 0x84",
        ),
        (
            "uint16_t",
            "sensor_channel_filter_set_corner",
            "700",
            "(r & ~0x1FF8) | 700 << 3",
        ),
    ] {
        let text = |body: String| {
            let headers = "#include \"demo.h\"\n#include \"sensor.h\"";
            folder.write(
                "f.c",
                format!("{headers}\n{integer} f({integer} r) {{ {body} }}\n"),
            );
            folder.run(&format!("{CORTEX_M0} -Os -c f.c"));
            sizes(&folder, "arm-none-eabi-size", "f.o")[0]
        };
        let generated = text(format!("{setter}(&r, {value}); return r;"));
        let written = text(format!("return {by_hand};"));
        assert!(
            generated <= written,
            "{setter}: {generated} bytes against {written}"
        );
    }
}

#[test]
#[ignore = "needs gcc-avr and avr-libc"]
fn the_driver_takes_no_ram_on_avr_and_no_floating_point() {
    let folder = Folder::with(&[&spec("tests/specs/sensor.yaml")]);
    let program = "#include \"sensor.h\"
        int f(sensor_t *chip, const regsmith_i2c_t *bus, sensor_readings_t *readings, int level) {
            sensor_init(chip, bus);
            return sensor_load(chip, readings) || sensor_set_high_value(chip, level) || sensor_flush(chip);
        }
        int main(void) { return 0; }\n";
    folder.write("f.c", program);
    folder.run(&format!("{AVR} -Os f.c -o f.elf"));
    assert_eq!(sizes(&folder, "avr-size", "f.elf")[1..], [0, 0]);
    let symbols = folder.run("avr-nm f.elf");
    assert!(!symbols.contains("sf3"), "{symbols}");
}

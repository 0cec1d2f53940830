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
pub fn sizes(folder: &Folder, size: &str, object: &str) -> Vec<u32> {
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
    let folder = crate::behaviour::folder();
    // The register's type, the setter, the mask, and each value with the bits that it gives.
    type Case = (&'static str, &'static str, u32, Vec<(i32, u32)>);
    let plain =
        |values: &[i32], lsb: u8| values.iter().map(|it| (*it, (*it as u32) << lsb)).collect();
    let cases: [Case; 8] = [
        (
            "uint8_t",
            "demo_picture_set_saturation",
            0x3F,
            plain(&Vec::from_iter(0..64), 0),
        ),
        ("uint8_t", "demo_control_set_mute", 0x40, plain(&[0, 1], 6)),
        (
            "uint8_t",
            "demo_control_set_restart",
            0x80,
            plain(&[0, 1], 7),
        ),
        (
            "uint8_t",
            "demo_control_set_standard",
            0x07,
            plain(&[0, 1, 2, 6], 0),
        ),
        (
            "uint8_t",
            "demo_geometry_set_shift",
            0x1F,
            vec![(-3, 0x1D), (-1, 0x1F), (0, 0)],
        ),
        (
            "uint8_t",
            "sensor_mode_set_swapped",
            0xCC,
            vec![(9, 0x84), (15, 0xCC), (0, 0)],
        ),
        (
            "uint16_t",
            "sensor_channel_filter_set_corner",
            0x1FF8,
            plain(&[0, 700, 1023], 3),
        ),
        (
            "uint32_t",
            "wide_mixed_set_middle",
            0x0FFF_FFF0,
            plain(&[0, 0x12_3456, 0xFF_FFFF], 4),
        ),
    ];
    let (mut generated, mut by_hand) = (String::new(), String::new());
    for (integer, setter, mask, values) in cases {
        for (value, bits) in values {
            let head = format!("{integer} {setter}_{bits}({integer} r)");
            generated += &format!("{head} {{ {setter}(&r, {value}); return r; }}\n");
            by_hand += &match bits == mask {
                true => format!("{head} {{ return r | {mask}; }}\n"),
                false => format!("{head} {{ return (r & ~{mask}) | {bits}; }}\n"),
            };
        }
    }
    let [generated, by_hand] = [generated, by_hand].map(|functions| {
        let headers = ["demo", "sensor", "wide"].map(|name| format!("#include \"{name}.h\"\n"));
        folder.write("f.c", headers.concat() + &functions);
        let compile = format!("{CORTEX_M0} -Os -ffunction-sections -c f.c");
        folder.run(&format!("{compile} && arm-none-eabi-nm --format=posix f.o"))
    });
    assert_eq!([&generated, &by_hand].map(|it| it.lines().count()), [84; 2]);
    let size =
        |line: &str| u32::from_str_radix(line.split_whitespace().last().unwrap(), 16).unwrap();
    for (generated, by_hand) in generated.lines().zip(by_hand.lines()) {
        assert!(
            size(generated) <= size(by_hand),
            "{generated} against {by_hand}"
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

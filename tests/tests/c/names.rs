//! Awkward names, prose and chips: what `check` accepts compiles, and the rest is an error.

use std::path::Path;

use regsmith_codegen::model::Model;
use regsmith_codegen::names::c::{self, Names};
use regsmith_codegen::{compile_text, emit};

use crate::tools::{Folder, WARNINGS, spec, spec_from};

const PROSE: &str =
    r#""Ends */ it /* and ??/\nends in \\\n\n    <n> [3] a|b __x__ @param \\c {{#include x}} \\""#;

/// A chip whose parts have the names of keywords, of libc's macros and of the generator's own words.
fn awkward(device: &str) -> String {
    format!(
        "regsmith: 1\ndevice: {device}\ndoc: {PROSE}\nflat: true
bus: {{i2c: {{address: 9, max_clock: 1, burst_read: true}}, spi: {{mode: 0, read_flag: 0x80}}}}
enums:
  i2c: {{address: 0, max_clock: 1}}
  port: {{NULL: 0, EOF: 1}}
  least8: {{max: 0, min: 1}}
registers:
  mode:
    address: 0
    reset: 0
    fields:
      mode: {{bits: 2:0, values: {{reset: {{code: 0, doc: {PROSE}}}, addr: 1, pos: 2, count: 3, 100hz: 4}}}}
      int: {{bits: 3, uncertain: {PROSE}, source: {PROSE}}}
      class: {{bits: 5:4, scale: {{unit: {PROSE}, step: 1}}}}
      errno: 6
      t: 7
  controls: {{address: 1, reset: 0, fields: {{controls: {{bits: 0, values: {{a: 0, b: 1}}}}, flush: 1}}}}
  readings: {{address: 2, access: ro, fields: {{readings: {{bits: 0, values: {{a: 0, b: 1}}}}}}}}
  all: {{address: 3, reset: 0, fields: {{init: 0, value: 1, bits: 2, 3 wire: 3}}}}
  many: {{address: 4, reset: 0, doc: {PROSE}}}
  get: {{address: 5, reset: 0, fields: {{get: 0, set: 1}}}}
rules: [{{doc: {PROSE}, when: {{int: 1}}, require: {{errno: 0}}}}]
variants: {{family: {{doc: {PROSE}}}, driver: {{fixed: {{int: 0}}}}}}
commands: {{pending: {{opcode: 0x40, doc: {PROSE}}}}}
buffers: {{fifo: {{address: 0x20, doc: {PROSE}}}}}
"
    )
}

/// Chips that lack a whole part of the driver, or have the extremes of the format.
const ODD: &[&str] = &[
    "registers: {r: {address: 0, fields: {f: 0}}}",
    "bus: {i2c: {address: 9}}\nregisters: {r: {address: 0, access: ro}}",
    "bus: {spi: {}}\nregisters: {r: {address: 0, access: wo}}",
    "bus: {spi: {}}\nregisters: {r: {address: 0, access: wo, reset: 0}}",
    "bus: {i2c: {address: 9}}\nvariants: {v: {fixed: {f: 1}}}\nregisters:
  r:
    address: 0
    reset: 0
    volatile: true
    fields: {f: 0, k: {bits: 1, fixed: 1}, t: {bits: 2, trigger: rising_edge, resets: true}}",
    "bus: {spi: {read_flag: 0x80}}\nregisters: {r: {address: 0, access: ro}}\n\
     commands: {go: {opcode: 1, resets: true}}\nbuffers: {b: {address: 2}}",
    "bus: {i2c: {address: 9, read: reply}, spi: {read_flag: 0x80, burst_read: true}}\n\
     registers: {a: {address: 0}, b: {address: 1, access: ro}, c: {address: 3, access: ro}}",
    "bus: {i2c: {address: 9}}\npage_select: bank.page\nbuffers: {b: {address: 2, page: 255}}\n\
     registers: {bank: {address: 0, access: wo, fields: {page: 7:0}}}",
    "bus: {i2c: {address: 9}}\naddressing: registers\nbyte_order: big\nregisters:
  a: {address: 0, width: 64, fields: {f: {bits: 63:0, values: {x: 1, y: 0xFFFFFFFFFFFFFFFF}}}}
  b: {address: 1, width: 64, fields: {f: {bits: 63:0, signed: true, scale: {unit: V, step: 1e-3}}}}
  c: {address: 2, width: 32, fields: {f: {bits: 31:0, signed: true, scale: {unit: V, step: 1e200}}}}
  d: {address: 3, width: 16, fields: {f: {bits: 15:0, values: {x: 0, y: 0x8000}}}}
  e:
    address: 4
    fields:
      sign: {bits: 0, signed: true}
      only: {bits: 1, range: 1..1}
      any: {bits: 3:2, values: {x: 0bxx}}
      step: {bits: 4, scale: {unit: V, points: {0: 1, 1: 0}}}
rules: [{when: {any: x}, require: {e.any: x}}]
variants: {v: {allow: {any: x}}}",
    "bus: {i2c: {address: 9, read: reply}}\nbyte_order: big\nregisters: {r: {address: 0, access: ro}}
commands: {go: {opcode: 1, output: {width: 16}}}
procedures: {p: {steps: [{command: go}, {until: {r: 1}, timeout: 1s}, {send: all}]}}",
    "bus: {i2c: {address: 9, read: reply}}\nregisters:
  r: {address: 0, access: wo, reset: 0, fields: {m: 0, f: {bits: 7:4, encoding: bcd, when: {m: 1}}}}
  s: {address: 1, access: wo, when: {m: 1}, fields: {t: {bits: 0, trigger: rising_edge, wait: 1s}}}
procedures: {p: {steps: [{wait: 1ms}]}}",
    "address_bits: 24\nbus: {spi: {read_flag: 0x800000, write_wrap: 256}}\npage_select: b.page
buffers: {m: {address: 0x10000, size: 1024}}\nregisters:
  b: {address: 0, reset: 0, fields: {page: 0, f: {bits: 3:1, encoding: sign_magnitude}}}
  k: {address: 1, access: wo, fields: {w: {bits: 7:0, fixed: 1}}}
  r: {address: 2, page: 1, unlocked_by: k, fields: {x: {bits: 7:0, scale: {by: b.f, step: {-1: 1, 2: 3}}}}}",
];

/// The awkward chip under several names, and the odd ones.
pub fn strange_chips() -> Vec<Model> {
    let devices = ["int", "size", "stdint", "24c02", "regsmith", "class"];
    let odd = ODD.iter().enumerate();
    let odd = odd.map(|(index, body)| format!("regsmith: 1\ndevice: Odd{index}\n{body}\n"));
    let texts = devices.map(awkward).into_iter().chain(odd);
    texts.map(|text| spec_from(&text)).collect()
}

/// A line that includes each header.
pub fn includes(models: &[&Model]) -> String {
    let include = |model: &&Model| format!("#include \"{}\"\n", c::header(&model.name.text));
    models.iter().map(include).collect()
}

#[test]
fn all_headers_go_twice_into_each_of_two_files_beside_libc() {
    let models: Vec<Model> = strange_chips()
        .into_iter()
        .chain(crate::chips::committed())
        .collect();
    let models: Vec<&Model> = models.iter().collect();
    let (folder, headers) = (Folder::with(&models), includes(&models));
    let libc = [
        "errno", "limits", "math", "stdint", "stdio", "stdlib", "string", "time",
    ];
    let libc = libc.map(|name| format!("#include <{name}.h>\n")).concat();
    folder.write(
        "one.c",
        format!("{libc}{headers}{headers}int main(void) {{ return 0; }}\n"),
    );
    folder.write("two.c", format!("{headers}{libc}"));
    folder.run(&format!("cc -std=c99 {WARNINGS} -I. one.c two.c"));
}

#[test]
fn the_generators_own_words_get_an_underscore() {
    let header = emit::c::text(&spec_from(&awkward("24c02")));
    for expected in [
        "#define CHIP_24C02_MODE_RESET 0x00u",
        " CHIP_24C02_MODE_RESET_ = 0,",
        " CHIP_24C02_MODE_100HZ = 4\n",
        "#define CHIP_24C02_MODE_MODE_Msk 0x07u",
        " chip_24c02_controls_set_flush_(uint8_t *bits",
        " chip_24c02_controls_set_flush(chip_24c02_controls_t *controls",
        " chip_24c02_read_all_(",
        " chip_24c02_set_int(",
    ] {
        assert!(header.contains(expected), "{expected}");
    }
    assert_eq!(c::header("stdint"), "stdint_.h");
}

#[test]
fn prose_stays_text_for_the_compiler_and_for_doxygen() {
    let header = emit::c::text(&spec_from(&awkward("chip")));
    let expected = r" * Ends \*<span></span>/ it /\* and ?<span></span>?/ ends in \\
 *
 * \<n\> \[3\] a\|b \_\_x\_\_ \@param \\c {{\#include x}} \\
";
    assert!(header.contains(expected), "{header:.600}");
}

#[test]
fn names_that_meet_only_in_c_are_an_error_at_both() {
    let cases = [
        (
            "enums: {a: {b_c: 0}, a_b: {c: 0}}\nregisters: {r: {address: 0}}",
            "X_A_B_C",
        ),
        (
            "registers: {read: {address: 0, fields: {f: 0}}, get_f: {address: 1}}",
            "x_read_get_f",
        ),
    ];
    for (body, identifier) in cases {
        let compiled = compile_text(
            Path::new("x.yaml"),
            &format!("regsmith: 1\ndevice: X\n{body}"),
        );
        let message = compiled.report.render(false);
        assert!(compiled.model.is_none());
        assert!(
            message.contains(&format!("`{identifier}` in C")),
            "{message}"
        );
        assert!(message.contains("the other is here"), "{message}");
    }
}

#[test]
fn every_name_in_the_documentation_is_in_the_header() {
    for model in strange_chips()
        .into_iter()
        .chain([spec("tests/specs/sensor.yaml")])
    {
        let (header, names) = (emit::c::text(&model), Names::new(&model));
        for field in model
            .field_decls
            .iter()
            .map(|decl| names.field(&model, decl))
        {
            let functions = field
                .getters
                .iter()
                .chain(&field.setters)
                .map(|name| format!(" {name}("));
            for name in functions.chain(
                field
                    .constants
                    .iter()
                    .map(|name| format!("#define {name} ")),
            ) {
                assert!(header.contains(&name), "{name}");
            }
        }
    }
}

//! The templates under examples/templates/, and what they give.

use std::process::Command;

use crate::common::{Folder, Run, repository, run};

/// The chips whose registers are all one byte.
const CHIPS: [&str; 4] = ["stv2118b", "stv2162", "stv2216", "stv224x"];

const MIXED: &str = "cli/tests/commands/fixtures/mixed.yaml";

fn render(spec: &str, template: &str) -> Run {
    let template = repository(&format!("examples/templates/{template}"));
    run(&["render", &repository(spec), "--template", &template])
}

fn fixture(name: &str) -> String {
    repository(&format!("cli/tests/commands/fixtures/{name}"))
}

/// A folder with `<chip>.h` for those, the demo, the mixed chip and the starter.
fn regmap_headers() -> Folder {
    let folder = Folder::new();
    for chip in CHIPS {
        let header = render(&format!("specs/{chip}.yaml"), "regmap.h.tera").ok();
        folder.write(&format!("{chip}.h"), header);
    }
    folder.write(
        "demo.h",
        render("tests/specs/demo.yaml", "regmap.h.tera").ok(),
    );
    folder.write("mixed.h", render(MIXED, "regmap.h.tera").ok());
    folder.run(&["init"]).ok();
    let template = repository("examples/templates/regmap.h.tera");
    let starter = folder.run(&["render", "specs/my_chip.yaml", "--template", &template]);
    folder.write("my_chip.h", starter.ok());
    folder
}

#[test]
fn regmap_tables_compile_and_hold_the_specs_numbers() {
    let folder = regmap_headers();
    let mut compiler = Command::new(std::env::var("CC").unwrap_or("cc".into()));
    compiler
        .current_dir(folder.path(""))
        .args(["-std=c11", "-Wall", "-Werror", "-Wno-unused"]);
    Run::of(compiler.args([
        "-I.",
        "-I",
        &fixture(""),
        &fixture("regmap.c"),
        "-o",
        "test",
    ]))
    .ok();
    Run::of(&mut Command::new(folder.path("test"))).ok();
}

#[test]
#[ignore = "needs make and a kernel's headers, whose folder KDIR names"]
fn regmap_tables_compile_against_the_kernel() {
    let folder = regmap_headers();
    let uses = CHIPS.iter().chain(&["demo", "mixed"]).map(|chip| {
        format!("#include \"{chip}.h\"\nconst void *{chip}[] = {{ &{chip}_regmap_config, {chip}_fields }};\n")
    });
    folder
        .write("chips.c", uses.collect::<String>())
        .write("Kbuild", "obj-m := chips.o\nccflags-y := -Werror\n");
    let module = format!("M={}", folder.path("").display());
    let kernel = std::env::var("KDIR").unwrap();
    Run::of(Command::new("make").args(["-C", &kernel, &module, "chips.o"])).ok();
    assert!(folder.path("chips.o").exists());
}

#[test]
#[ignore = "needs MicroPython: `micropython`, or the program that MICROPYTHON names"]
fn the_micropython_module_moves_the_right_bytes() {
    let program = std::env::var("MICROPYTHON").unwrap_or("micropython".into());
    let checks = std::fs::read_to_string(fixture("module_checks.py")).unwrap();
    for (spec, check) in [
        ("tests/specs/demo.yaml", "demo"),
        ("specs/stv2162.yaml", "stv2162"),
        (MIXED, "mixed"),
    ] {
        let module = render(spec, "micropython.py.j2").ok();
        let class = check[..1].to_uppercase() + &check[1..];
        let folder = Folder::new();
        folder.write(
            "main.py",
            format!("{module}\n{checks}\n{check}({class})\nprint('done')\n"),
        );
        let run = Run::of(Command::new(&program).arg(folder.path("main.py")));
        assert_eq!(run.ok().trim(), "done");
    }
}

#[test]
fn the_templates_leave_out_or_refuse_what_depends_on_others() {
    let folder = Folder::new();
    let render = |registers: &str, template: &str| {
        let head = "regsmith: 1\ndevice: Chip\nbus: {i2c: {address: 0x10}}\nregisters:\n";
        let plain = "  a: {address: 0, reset: 0, fields: {mode: 0}}\n";
        let template = repository(&format!("examples/templates/{template}"));
        folder.write("chip.yaml", [head, plain, registers].concat());
        folder.run(&["render", "chip.yaml", "--template", &template])
    };
    let flag = "  b: {address: 1, fields: {odd: {bits: 0, on_write_zero: clear}}}";
    let view = "  b: {address: 1, when: {mode: 1}, fields: {odd: 0}}";
    for register in [
        flag,
        view,
        "  b: {address: 1, latched_by: a, fields: {odd: 0}}",
        "  b: {address: 1, fields: {odd: {bits: 6:0, encoding: bcd}}}",
        "  b: {address: 1, fields: {odd: {bits: 6:0, range: [0..1, 4..5]}}}",
    ] {
        let module = render(register, "micropython.py.j2").ok();
        let writes = &module[module.find("WRITES").unwrap()..module.find("READS").unwrap()];
        assert!(
            writes.contains("a.mode") && !writes.contains("b.odd"),
            "{register}"
        );
    }
    assert!(!render(flag, "regmap.h.tera").ok().contains("CHIP_F_B_ODD"));
    render(view, "regmap.h.tera").fails_with("one register at an address");
}

#[test]
fn the_templates_take_real_chips_and_refuse_what_they_cannot_drive() {
    for chip in CHIPS.iter().chain(&["stv0116"]) {
        let module = render(&format!("specs/{chip}.yaml"), "micropython.py.j2").ok();
        assert!(
            module.to_lowercase().contains(&format!("\nclass {chip}:")),
            "{chip}"
        );
    }
    render("specs/stv0116.yaml", "regmap.h.tera").fails_with("8-bit registers");
    for template in ["micropython.py.j2", "regmap.h.tera"] {
        render("tests/specs/sensor.yaml", template).fails_with("pages");
    }
}

//! No compiler has a warning, whether the functions are called or not.

use regsmith_codegen::model::Model;
use regsmith_codegen::names::c;

use crate::names::{includes, strange_chips};
use crate::tools::{AVR, CORTEX_M0, Folder, WARNINGS};
use crate::{chips, glue_c};

const SDCC: &str = "sdcc --std-c99 --Werror";

/// A folder with every header, and `all.c`, which includes them.
fn all_headers() -> Folder {
    let models = [
        chips::committed(),
        chips::tied(),
        chips::odd(),
        strange_chips(),
        chips::random(0..24),
    ];
    let models: Vec<&Model> = models.iter().flatten().collect();
    let folder = Folder::with(&models);
    folder.write(
        "all.c",
        includes(&models) + "int main(void) { return 0; }\n",
    );
    folder
}

/// Frames, long values and interfaces, with and without a cap on transfers.
fn is_silent_with_interfaces(compiler: &str) {
    let models = [chips::unscripted(), strange_chips(), chips::odd()];
    let models: Vec<&Model> = models.iter().flatten().collect();
    let folder = Folder::with(&models);
    folder.write(
        "all.c",
        includes(&models) + "int main(void) { return 0; }\n",
    );
    let switch = |model: &&Model| format!(" -D{}_INTERFACE=1", c::Names::new(model).upper);
    let switches: String = models.iter().map(switch).collect();
    for flags in [String::new(), switches + " -DREGSMITH_MAX_TRANSFER=300"] {
        folder.run(&format!(
            "{compiler} {WARNINGS} {flags} -ffreestanding -c all.c"
        ));
    }
}

#[test]
fn frames_long_values_and_interfaces_give_no_warning() {
    is_silent_with_interfaces("cc -std=c99");
}

/// Some warnings come only from code that is generated and optimised.
fn is_silent(compiler: &str) {
    all_headers().run(&format!("{compiler} {WARNINGS} -ffreestanding -c all.c"));
    is_silent_with_interfaces(compiler);
    let models = [chips::committed(), chips::tied(), chips::random(0..6)]
        .into_iter()
        .flatten();
    for model in models.filter(chips::is_scripted) {
        let folder = Folder::with(&[&model]);
        folder.write("player.c", glue_c::program(&model));
        folder.run(&format!("{compiler} {WARNINGS} -c player.c"));
    }
}

#[test]
fn each_header_stands_alone_on_the_freestanding_headers() {
    for model in chips::committed() {
        let (folder, header) = (Folder::with(&[&model]), c::header(&model.name.text));
        let text = std::fs::read_to_string(folder.path(&header)).unwrap();
        let included: Vec<&str> = text
            .lines()
            .filter_map(|it| it.strip_prefix("#include "))
            .collect();
        assert_eq!(included, ["<stdbool.h>", "<stddef.h>", "<stdint.h>"]);
        folder.run(&format!(
            "cc -std=c99 {WARNINGS} -fsyntax-only -x c {header}"
        ));
    }
}

#[test]
#[ignore = "takes a minute"]
fn gcc() {
    is_silent("gcc -std=c99 -O2");
}

#[test]
#[ignore = "needs g++"]
fn gxx() {
    is_silent("g++ -x c++ -std=c++11");
}

#[test]
#[ignore = "needs clang"]
fn clang() {
    is_silent("clang -std=c99 -Wdocumentation");
    all_headers().run(&format!("clang -x c++ -std=c++20 {WARNINGS} -c all.c"));
}

#[test]
#[ignore = "needs gcc-arm-none-eabi"]
fn arm_gcc() {
    is_silent(&format!("{CORTEX_M0} -Os"));
}

#[test]
#[ignore = "needs gcc-avr and avr-libc"]
fn avr_gcc() {
    is_silent(&format!("{AVR} -Os"));
}

/// One header at a time, since SDCC's time grows with the square of a file's length.
#[test]
#[ignore = "needs sdcc"]
fn sdcc_with_and_without_the_driver() {
    let mut views = chips::odd();
    views.retain(|model| model.name.text.to_lowercase().starts_with("views"));
    assert_eq!(views.len(), 2);
    let models = [
        views,
        chips::committed(),
        strange_chips(),
        chips::unscripted(),
        chips::random(0..6),
    ];
    for model in models.iter().flatten() {
        let (folder, driver) = (
            Folder::with(&[model]),
            c::Names::new(model).upper + "_DRIVER",
        );
        folder.write("f.c", includes(&[model]) + "int main(void) { return 0; }\n");
        // The whole stack of an 8051 has 256 bytes.
        let large = model.read_image.size.max(model.write_image.size) > 256;
        let target = if large { "-mstm8" } else { "--stack-auto" };
        folder.run(&format!(
            "{SDCC} -c f.c && {SDCC} {target} -D{driver}=1 -c f.c"
        ));
    }
}

#[test]
#[ignore = "needs sdcc"]
fn sdcc_on_calls() {
    let folder = crate::behaviour::folder();
    folder.write("accessors.c", include_str!("programs/accessors.c"));
    folder.run(&format!(
        "{SDCC} accessors.c && {SDCC} --stack-auto accessors.c"
    ));
}

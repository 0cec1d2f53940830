//! A quantity in the middle between two codes rounds away from 0, in a `double` and in a `float`.

use regsmith_harness::{Halves, halves};

use crate::tools::{AVR, Folder, WARNINGS, spec_from};

/// What a header of the first release defines, behind the guard that all headers share.
const RELEASED: &str = include_str!("programs/released_quantities.h");
/// Makes a header take the host for a target whose `double` has 32 bits.
const NARROW: &str = "-U__SIZEOF_DOUBLE__ -D__SIZEOF_DOUBLE__=4";
const HOST: &str = "#include <stdio.h>
    void play(void);
    void give(char letter) { putchar(letter); }
    int main(void) { play(); return 0; }\n";

/// A folder with `play.c`, which gives `y` for each of `cases` that is right and `n` for any other.
fn program(scale: &Halves, cases: &[(String, i128)], [before, after]: [&str; 2]) -> Folder {
    let folder = Folder::with(&[&spec_from(&scale.spec("Chip", 1))]);
    let sign = if scale.field.contains("true") {
        ""
    } else {
        "u"
    };
    let integer = format!("{sign}int{}_t", scale.width.next_power_of_two());
    let row =
        |(quantity, code): &(String, i128)| format!("{{REGSMITH_REAL({quantity}), {code}}},\n");
    let rows: String = cases.iter().map(row).collect();
    let source = format!(
        "{before}\n#include \"chip.h\"\n{after}
        void give(char letter);
        static const struct {{ regsmith_real_t quantity; int64_t code; }} cases[] = {{{rows}}};
        void play(void) {{
            for (unsigned i = 0; i < sizeof cases / sizeof *cases; i++) {{
                {integer} code = 0;
                regsmith_result_t result = chip_code_of_r_level(cases[i].quantity, &code);
                give(result == REGSMITH_OK && code == cases[i].code ? 'y' : 'n');
            }}
            give('\\n');
        }}\n"
    );
    folder.write("play.c", source);
    folder.write("host.c", HOST);
    folder.write("avr.c", include_str!("programs/avr.c"));
    folder.write("mcs51.c", include_str!("programs/mcs51.c"));
    folder.write("script.inc", "0");
    folder
}

#[track_caller]
fn assert_right(scale: &Halves, cases: &[(String, i128)], verdicts: &str) {
    let verdicts = verdicts.replace('\n', "");
    assert_eq!(verdicts.len(), cases.len(), "{verdicts}");
    let both = cases.iter().zip(verdicts.chars());
    let wrong: Vec<_> = both.filter(|(_, verdict)| *verdict != 'y').collect();
    assert!(wrong.is_empty(), "{}: {wrong:?}", scale.field);
}

fn on_the_host(scale: &Halves, flags: &str, around: [&str; 2]) {
    let command = format!("cc -std=c99 {WARNINGS} {flags} play.c host.c && ./a.out");
    let verdicts = program(scale, &scale.cases, around).run(&command);
    assert_right(scale, &scale.cases, &verdicts);
}

/// The scales whose halves a `float` can tell from their neighbours.
fn coarse() -> impl Iterator<Item = Halves> {
    halves(20).into_iter().filter(|scale| scale.width <= 16)
}

#[test]
fn in_a_double() {
    for scale in halves(10_000) {
        on_the_host(&scale, "", ["", ""]);
    }
}

#[test]
fn in_a_float() {
    coarse().for_each(|scale| on_the_host(&scale, NARROW, ["", ""]));
}

#[test]
fn before_and_after_a_released_header() {
    let scale = &halves(1000)[0];
    for flags in ["", NARROW] {
        on_the_host(scale, flags, [RELEASED, ""]);
        on_the_host(scale, flags, ["", RELEASED]);
    }
}

#[test]
#[ignore = "needs gcc-avr, avr-libc and simavr"]
fn on_an_avr() {
    for scale in coarse() {
        let folder = program(&scale, &scale.cases, ["", ""]);
        folder.run(&format!("{AVR} -Os play.c avr.c -o play.elf"));
        assert_right(&scale, &scale.cases, &folder.simulate("play.elf"));
    }
}

#[test]
#[ignore = "needs sdcc and sdcc-ucsim"]
fn on_an_8051() {
    for scale in coarse() {
        let folder = program(&scale, &scale.cases, ["", ""]);
        let verdicts = folder.run(
            "sdcc --std-c99 --stack-auto -c play.c && sdcc --stack-auto mcs51.c play.rel && \
             printf 'run\\nquit\\n' | s51 -I 'if=xram[0xffff],out=verdicts' mcs51.ihx >log && \
             cat verdicts",
        );
        assert_right(&scale, &scale.cases, &verdicts);
    }
}

//! The ways in which register tools go wrong on values and buses: `programs/behaviour.c`.

use crate::tools::{AVR, Folder, SANITIZERS, WARNINGS, spec, spec_from};

const WIDE: &str = "
regsmith: 1
device: Wide
addressing: registers
byte_order: big
registers:
  half: {address: 0, width: 16, fields: {all: {bits: 15:0, signed: true}}}
  plain_half: {address: 1, width: 16, fields: {all: 15:0}}
  word: {address: 2, width: 32, fields: {all: 31:0}}
  signed_word: {address: 3, width: 32, fields: {all: {bits: 31:0, signed: true}}}
  mixed: {address: 4, width: 32, fields: {high: 31:28, middle: 27:4, low: 3:0}}
";

pub fn folder() -> Folder {
    let [demo, sensor] = ["tests/specs/demo.yaml", "tests/specs/sensor.yaml"].map(spec);
    let folder = Folder::with(&[&demo, &sensor, &spec_from(WIDE)]);
    folder.write("behaviour.c", include_str!("programs/behaviour.c"));
    folder
}

fn assert_all_hold(printed: &str) {
    assert!(printed.starts_with("checks: 1"), "{printed}");
}

#[test]
fn on_the_host() {
    let folder = folder();
    folder.write("host.c", include_str!("programs/host.c"));
    let build = format!("cc -std=c99 {WARNINGS} {SANITIZERS} behaviour.c host.c");
    assert_all_hold(&folder.run(&format!("{build} && ./a.out")));
}

#[test]
#[ignore = "needs gcc-avr, avr-libc and simavr"]
fn where_int_has_16_bits() {
    let folder = folder();
    folder.write("avr.c", include_str!("programs/avr.c"));
    folder.write("script.inc", "0");
    folder.run(&format!("{AVR} -Os avr.c behaviour.c -o behaviour.elf"));
    assert_all_hold(&folder.simulate("behaviour.elf"));
}

#[test]
#[ignore = "needs sdcc and sdcc-ucsim"]
fn on_an_8051() {
    let folder = folder();
    folder.write("mcs51.c", include_str!("programs/mcs51.c"));
    let sdcc = "sdcc --std-c99 --Werror --stack-auto --model-large";
    folder.run(&format!(
        "{sdcc} -DDEMO_DRIVER -DSENSOR_DRIVER -c behaviour.c"
    ));
    folder.run(&format!("{sdcc} mcs51.c behaviour.rel"));
    folder.run("echo run | timeout 60 s51 -t 8052 -I 'if=xram[0xffff],out=printed' mcs51.ihx");
    assert_all_hold(&folder.run("cat printed"));
}

#[test]
fn each_setting_in_a_draft_counts_once() {
    let spec = "regsmith: 1\ndevice: rtc\nflat: true\nbus: {i2c: {address: 9}}\nregisters:
  hours: {address: 0, reset: 0, volatile: true, fields: {summer: 7, hour: 4:0}}
  alarms: {address: 1, reset: 0, fields: {alarm: 4:0}}";
    let folder = Folder::with(&[&spec_from(spec)]);
    folder.write("drafts.c", include_str!("programs/drafts.c"));
    for flags in [SANITIZERS, "-O2"] {
        folder.run(&format!(
            "cc -std=c99 {WARNINGS} {flags} drafts.c && ./a.out"
        ));
    }
}

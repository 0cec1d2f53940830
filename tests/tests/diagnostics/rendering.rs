//! The look of a whole report.

use crate::{codes, compiled};

#[test]
fn one_run_reports_every_fault() {
    let compiled = compiled(
        "
bus:
  i2c: {address: 0x8A}
registers:
  picture:
    address: 0x01
    reset: 0x120
    fields:
      contrast: 5:0
      peaking: 7:4
      tint: {bits: 9}
  sound:
    address: 0x01
    acess: wo
    fields:
      mode: {bits: 1:0, values: {mono: 0, stereo: 0, dual: 4}}
      Mode: 7
fields:
  volume: [suond.5:2]",
    );
    let expected = [
        "E0601", "E0401", "E0301", "E0302", "E0305", "E0101", "E0404", "E0403", "E0204", "E0201",
    ];
    assert_eq!(codes(&compiled), expected);
    insta::assert_snapshot!(compiled.report.render(false));
}

#[test]
fn a_wide_register_is_drawn_with_two_rows_of_digits() {
    let spec =
        "byte_order: big\nregisters: {r: {address: 0, width: 16, fields: {high: 15:7, low: 8:0}}}";
    let notes = compiled(spec).report.diagnostics.remove(0).notes;
    let drawing = "\
the register's bits:
       1 1 1 1 1 1
bit    5 4 3 2 1 0 9 8 7 6 5 4 3 2 1 0
high   # # # # # # # # # . . . . . . .
low    . . . . . . . # # # # # # # # #
clash                ^ ^";
    assert_eq!(notes, [drawing]);
}

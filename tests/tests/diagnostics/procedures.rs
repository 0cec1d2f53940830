//! Procedures.

use crate::{faulty, sound};

fn spec(steps: &str) -> String {
    format!(
        "
registers:
  r:
    address: 0
    fields:
      wide: 0
      mode: {{bits: 2:1, values: {{pal: 0, ntsc: 1, secam: 2}}}}
      ready: {{bits: 7, access: ro}}
  level: {{address: 1, access: wo, fields: {{output: {{bits: 3:0, scale: {{unit: V, step: 0.1}}}}}}}}
  extra: {{address: 2, when: {{mode: secam}}}}
rules: [{{name: wide_needs_pal, when: {{wide: true}}, require: {{mode: pal}}}}]
commands:
  select: {{opcode: 9, input: {{fields: {{channel: {{bits: 2:0, range: 1..5}}}}}}}}
procedures:
  start: {{steps: [{steps}]}}"
    )
}

#[test]
fn a_step_that_must_be_refused() {
    faulty(
        &spec("set: {wide: true, mode: ntsc}"),
        "E0506",
        &["step 1 of `start`", "`wide_needs_pal`"],
    );
    faulty(
        &spec("set: {wide: true}, wait: 1ms, set: {mode: ntsc}"),
        "E0506",
        &["step 3"],
    );
    faulty(&spec("set: {mode: 0b11}"), "E0506", &["cannot be set"]);
    faulty(
        &spec("set: {mode: pal}, set: {extra: 1}"),
        "E0506",
        &["a view that needs this"],
    );
    faulty(&spec("set: {mode: pal}, send: extra"), "E0506", &["step 2"]);
    sound(&spec(
        "set: {wide: true}, set: {wide: false}, set: {mode: ntsc}",
    ));
    // This depends on what the shadow holds, and so is left to the runtime.
    sound(&spec("set: {mode: ntsc}"));
}

#[test]
fn a_step_does_one_thing() {
    faulty(&spec("{wait: 1ms, send: all}"), "E0106", &["one thing"]);
    faulty(&spec("{doc: Nothing.}"), "E0102", &["needs one of"]);
    faulty(&spec("until: {ready: true}"), "E0102", &["`timeout`"]);
    faulty(
        &spec("{expect: {ready: true}, timeout: 1s}"),
        "E0106",
        &["belongs to `until`"],
    );
    faulty(&spec(""), "E0103", &["at least one step"]);
    faulty(&spec("wait: 5"), "E0104", &["not a time"]);
}

#[test]
fn a_step_names_what_it_can_reach() {
    faulty(&spec("set: {ready: true}"), "E0304", &["not a setting"]);
    faulty(&spec("expect: {output: 1}"), "E0304", &["never read"]);
    faulty(&spec("set: {r: 1}"), "E0103", &["a field is needed"]);
    faulty(&spec("set: {mode: 0..1}"), "E0103", &["not one value"]);
    faulty(&spec("set: {channel: 1}"), "E0201", &["no field"]);
    faulty(&spec("set: {output: 2V}"), "E0104", &["outside the scale"]);
    sound(&spec("set: {output: 700mV}"));
}

#[test]
fn a_command_gets_an_input_that_it_takes() {
    sound(&spec("{command: select, input: {channel: 1}}"));
    faulty(&spec("command: select"), "E0102", &["`channel`"]);
    faulty(
        &spec("{command: select, input: {chanel: 1}}"),
        "E0201",
        &["channel"],
    );
    faulty(&spec("command: selcet"), "E0201", &["select"]);
}

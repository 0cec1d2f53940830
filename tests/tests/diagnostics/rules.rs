//! Rules and variants.

use crate::{faulty, sound};

fn spec(rest: &str) -> String {
    format!(
        "
registers:
  r:
    address: 0
    fields:
      a: 0
      b: 1
      mode: {{bits: 3:2, values: {{pal: 0, ntsc: 1, secam: 2}}}}
      locked: {{bits: 6, access: ro}}
      go: {{bits: 7, trigger: self_clearing}}
{rest}"
    )
}

#[test]
fn a_rule_that_nothing_can_satisfy() {
    faulty(
        &spec("rules: [{when: {a: 1}, require: {mode: 3}}]"),
        "E0501",
        &["can never have"],
    );
    faulty(
        &spec("rules: [{when: {a: 1}, require: {a: 0}}]"),
        "E0501",
        &["`rule_1`"],
    );
    faulty(&spec("rules: [{require: {go: 1}}]"), "E0501", &["trigger"]);
    let two = "
rules:
  - {name: first, when: {a: true}, require: {mode: pal}}
  - {name: second, when: {a: true}, require: {mode: [ntsc, secam]}}";
    faulty(
        &spec(two),
        "E0501",
        &["the rule `second`", "conflicts with `first`"],
    );
}

#[test]
fn rules_that_conflict_only_through_a_chain() {
    let chain = |last| {
        format!(
            "
rules:
  - {{when: {{a: 1}}, require: {{b: 1}}}}
  - {{when: {{a: 0}}, require: {{b: 1}}}}
  - {{when: {{b: 1}}, require: {{mode: 0b0x}}}}
variants: {{lite: {{allow: {{mode: {last}}}}}}}"
        )
    };
    sound(&spec(&chain("[ntsc, secam]")));
    faulty(&spec(&chain("secam")), "E0502", &["`lite`", "`rule_3`"]);
}

#[test]
fn a_variant_that_nothing_can_satisfy() {
    faulty(&spec("variants: {v: {fixed: {mode: 3}}}"), "E0502", &[]);
    faulty(
        &spec("variants: {v: {fixed: {mode: pal}, allow: {mode: [ntsc]}}}"),
        "E0502",
        &[],
    );
    let rule = "rules: [{when: {a: 1}, require: {mode: secam}}]";
    faulty(
        &spec(&format!(
            "{rule}\nvariants: {{v: {{fixed: {{a: 1, mode: pal}}}}}}"
        )),
        "E0502",
        &[],
    );
}

#[test]
fn a_rule_that_a_variant_never_meets_is_no_error() {
    let rule = "rules: [{when: {a: 1}, require: {mode: secam}}]";
    sound(&spec(&format!(
        "{rule}\nvariants: {{v: {{fixed: {{a: 0}}}}, w: {{fixed: {{mode: pal}}}}}}"
    )));
}

#[test]
fn references() {
    faulty(
        &spec("rules: [{require: {mdoe: pal}}]"),
        "E0201",
        &["did you mean `mode`?"],
    );
    faulty(
        &spec("rules: [{require: {r.mode: sekam}}]"),
        "E0201",
        &["did you mean `secam`?"],
    );
    faulty(
        &spec("rules: [{require: {locked: 1}}]"),
        "E0304",
        &["not a setting"],
    );
    faulty(&spec("rules: [{require: {a: 2}}]"), "E0403", &[]);
    faulty(
        &spec("  s: {address: 1, fields: {a: 0}}\nrules: [{require: {a: 1}}]"),
        "E0202",
        &["`r.a` or `s.a`"],
    );
}

#[test]
fn a_faulty_field_is_not_blamed_again_where_it_is_named() {
    faulty(
        &spec("fields: {x: r.0:5}\nrules: [{require: {x: 1}}]"),
        "E0105",
        &[],
    );
}

//! Specs that are built in memory, and printed.

use std::collections::HashMap;
use std::path::Path;

use proptest::prelude::*;
use regsmith_codegen::compile_built;
use regsmith_codegen::diagnostic::Report;
use regsmith_codegen::yaml::{self, Builder, Node, Value};
use regsmith_harness::{all_specs, random_spec, specs_in};

#[track_caller]
fn parsed(text: &str) -> Node {
    let mut report = Report::default();
    let root = yaml::parse(Path::new("printed.yaml"), text.into(), &mut report);
    assert_eq!(report.render(false), "", "{text}");
    root.unwrap()
}

/// The tree without its spans.
fn shape(node: &Node) -> String {
    match &node.value {
        Value::Empty => "()".into(),
        Value::Scalar(text) => format!("{text:?}"),
        Value::List(items) => format!("[{}]", String::from_iter(items.iter().map(shape))),
        Value::Map(entries) => {
            let entries = entries.iter();
            let entries = entries.map(|it| format!("{:?}{}", it.key, shape(&it.node)));
            format!("{{{}}}", String::from_iter(entries))
        }
    }
}

#[track_caller]
fn comes_back(root: &Node) -> String {
    let text = yaml::print(root, &HashMap::new());
    assert_eq!(shape(&parsed(&text)), shape(root), "{text}");
    text
}

#[test]
fn committed_and_random_specs_are_parsed_as_they_were_printed() {
    let mut paths = [all_specs(), specs_in("tests/compatibility/v1")].concat();
    assert!(paths.len() > 10);
    // The files that they extend are added on the way.
    while let Some(path) = paths.pop() {
        let root = yaml::load(&path, None, &mut Report::default()).unwrap();
        comes_back(&root);
        let base = root.get("extends").and_then(Node::scalar);
        paths.extend(base.map(|base| path.with_file_name(base)));
    }
    for seed in 0..264 {
        comes_back(&parsed(&random_spec(seed).yaml));
    }
}

/// Text from what YAML gives a meaning to, short enough for a key and long enough to be folded.
fn awkward() -> impl Strategy<Value = String> {
    let piece = "[-?:,\\[\\]{}#&*!|>'\"%@`~\\\\ \n\t\r\0\u{85}\u{a0}\u{2028}\u{feff}é]|---|\\.\\.\\.|a| | a";
    let word = "[a-z]{20} |[-#:'a]{3} |[a\n]\n";
    let pieces = |piece, most| prop::collection::vec(piece, 0..most).prop_map(|all| all.concat());
    prop_oneof![3 => pieces(piece, 6), 1 => (pieces(word, 20), piece).prop_map(|(a, b)| a + &b)]
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(2000))]

    #[test]
    fn any_text_comes_back_from_any_place(text in awkward()) {
        let mut builder = Builder::default();
        let node = builder.text(&text, ());
        let list = builder.list(vec![node.clone(), node.clone()], ());
        let map = builder.map(vec![[node.clone(), node.clone()]], ());
        let maps = builder.list(vec![map.clone(), list.clone()], ());
        for value in [node.clone(), list, map, maps] {
            let root = builder.map(vec![[node.clone(), value]], ());
            comes_back(&root);
            let commented = yaml::print(&root, &HashMap::from([(node.span, text.clone())]));
            prop_assert_eq!(shape(&parsed(&commented)), shape(&root), "{}", commented);
        }
    }
}

#[test]
fn a_spec_is_printed_as_a_person_writes_it() {
    let text = r#"regsmith: 1
device: Demo

doc: >-
  A description that is longer than a line is folded at its spaces, so that no line passes the
  hundredth column.

bus:
  i2c: {address: [0x46, 0x47], max_clock: 3.4 MHz}

layouts:
enums: {}

registers:
  control:
    address: 0x00
    doc: |
      First: this.

      Then that.
    fields: {mute: 6, gain: {bits: [5:4, 1:0], range: -2..5}}
  # Row 7 has no reset value.
  status: {address: 0x01, doc: "Locked, or not."}
  picture:
    address: 0x02
    fields:
      level: {bits: 5:0, source: "Table #2"}
      # Reserved?
      spare: 7

rules:
  # From the errata.
  - when: {mute: true}
    require: {gain: 0}
  - {name: low, require: {level: 0..9}}
"#;
    let root = parsed(text);
    let registers = root.get("registers").unwrap().entries().unwrap();
    let fields = registers[2].node.get("fields").unwrap().entries().unwrap();
    let comments = [
        (registers[1].span, "Row 7 has no reset value."),
        (fields[1].span, "Reserved?"),
        (
            root.get("rules").unwrap().items()[0].span,
            "From the errata.",
        ),
    ];
    let comments = HashMap::from(comments.map(|(span, text)| (span, text.to_owned())));
    assert_eq!(yaml::print(&root, &comments), text);
}

#[test]
fn a_fault_is_traced_to_the_origin_of_its_node() {
    let mut builder = Builder::default();
    let mut pair = |key, value| [builder.text(key, key), builder.text(value, value)];
    let pairs = vec![
        pair("regsmith", "1"),
        pair("address_bits", "12"),
        pair("regsmith", "2"),
        pair("colour", "red"),
    ];
    let root = builder.map(pairs, "root");
    let report = compile_built(root, &mut builder).report;
    let faults = report.diagnostics.iter();
    let faults = faults.map(|it| (it.code.id(), builder.origin(it.primary.span).copied()));
    let expected = [
        ("E0102", None),
        ("E0103", Some("12")),
        ("E0003", Some("regsmith")),
        ("E0101", Some("colour")),
    ];
    assert_eq!(Vec::from_iter(faults), expected);
}

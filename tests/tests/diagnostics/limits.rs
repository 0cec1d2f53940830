//! Input past a limit is refused with the limit's name. `benches/limits.py` times the same cases.

use std::fs;

use regsmith_codegen::compile;

use crate::{compiled, expect, faulty, with_fields};

#[test]
fn file_size() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, vec![b'#'; (8 << 20) + 1]).unwrap();
    expect(&compile(file.path()), "E0004", &["8 MiB"]);
}

#[test]
fn nesting() {
    faulty(
        &format!("doc: {}{}", "[".repeat(40), "]".repeat(40)),
        "E0004",
        &["32 levels"],
    );
    let chain: String = (1..40)
        .map(|n| format!("a{n}: &a{n} [*a{}]\n", n - 1))
        .collect();
    faulty(&format!("a0: &a0 x\n{chain}"), "E0004", &["32 levels"]);
}

#[test]
fn alias_expansion() {
    let level = |n: usize| format!("a{n}: &a{n} [{}]\n", format!("*a{}, ", n - 1).repeat(10));
    let bomb: String = (1..12).map(level).collect();
    faulty(
        &format!("a0: &a0 x\n{bomb}"),
        "E0004",
        &["aliases", "keys and values"],
    );
    faulty(
        &format!("a0: &a0 {}\n{bomb}", "x".repeat(1000)),
        "E0004",
        &["MiB of text"],
    );
}

#[test]
fn array_expansion() {
    faulty(
        "registers: {a: {address: 0, count: 0xFFFFFFFFFFFF}}",
        "E0004",
        &["32768 registers"],
    );
    let nested =
        "blocks: {b: {count: 30000, stride: 1, registers: {r: {address: 0, count: 30000}}}}";
    faulty(nested, "E0004", &["32768 registers"]);
    let order = "address_bits: 16\nregisters: {a: {address: 0, count: 200, write_before: b}, b: {address: 200, count: 200}}";
    faulty(order, "E0004", &["ordered pairs"]);
}

#[test]
fn codes_in_a_pattern() {
    let pattern = format!("enums: {{e: {{any: 0b{}}}}}", "x".repeat(64));
    faulty(&pattern, "E0004", &["4096 codes"]);
    faulty("enums: {e: {any: 0..0xFFFFFFFF}}", "E0004", &["4096 codes"]);
}

#[test]
fn name_length() {
    faulty(
        &with_fields(&format!("{}: 0", "n".repeat(101))),
        "E0004",
        &["100 characters"],
    );
}

#[test]
fn diagnostics_printed() {
    let keys: String = (0..250).map(|n| format!("unknown_{n}: 1\n")).collect();
    let text = compiled(&keys).report.render(false);
    assert_eq!(text.matches("error[E0101]").count(), 100);
    assert!(text.contains("150 more faults"));
}

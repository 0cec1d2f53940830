//! What `check` accepts compiles without a warning: as `no_std`, in rustdoc and under clippy.

use std::fs;
use std::path::Path;

use regsmith_codegen::{compile_text, emit};
use regsmith_harness::framed::random_framed;
use regsmith_harness::{Scratch, Yaml, random_spec};

use crate::{TIES, passed, words};

/// Text that Markdown, rustdoc or a lint would act on.
const PROSE: &[&str] = &[
    "*/ /* /*! //! ends in a backslash \\",
    "Vec<n> <b>bold</b> <!-- x --> table[3] [link](x) [Self] [^1] ![i](x) &amp; a | b __x__ *y* ~~z~~ `c",
    "First.\n\n    let indented = code;\n\n\tTabbed.",
    "```\npanic!()\n```",
    "~~~rust\npanic!()\n~~~",
    "# Safety\n\nTitle\n=====\n\n---\n\n> quote\nlazy",
    "- item\ncontinued\n\n1. one\n\n2) two\n\n+ plus\n\n1.\n\n[a]: b",
    "{{#include x}} {Self} {} https://example.com/a_b www.example.com <https://example.com>",
    "fn main() { } #[test] 'quoted' \"double\" !",
    "\u{202e}reversed\u{2066} zero\u{200b}width \u{0} \u{7f} \r carriage µ € 😀",
    "/",
    "!",
    " ",
];

/// Arrays past the sizes at which lints start to complain.
const LARGE: &str = "{regsmith: 1, device: Large, address_bits: 16, \
    registers: {table: {address: 0, count: 4096, reset: 1, fields: {low: 3:0}}}}";

/// A chip with `text` wherever prose can stand.
fn wordy(index: usize, text: &str) -> String {
    let quoted = Yaml::map().with("doc", text).text();
    let text = quoted.trim_start_matches("doc:").trim();
    include_str!("prose.yaml")
        .replace("Wordy", &format!("Wordy{index}"))
        .replace("TEXT", text)
}

/// A library with a module for each spec.
fn library(name: &str, specs: impl IntoIterator<Item = String>) -> Scratch {
    let compile = |yaml: String| {
        let compiled = compile_text(Path::new("spec.yaml"), &yaml);
        compiled
            .model
            .unwrap_or_else(|| panic!("{}", compiled.report.render(false)))
    };
    let models: Vec<_> = specs.into_iter().map(compile).collect();
    let scratch = Scratch::new(name);
    for file in emit::rust::files(&models.iter().collect::<Vec<_>>()) {
        scratch.file(&format!("src/chips/{}", file.path.display()), &file.text);
    }
    scratch.file(
        "src/lib.rs",
        "//! Generated chips.\n#![no_std]\npub mod chips;\n",
    );
    scratch
}

fn corners() -> impl Iterator<Item = String> {
    let files = [include_str!("corners.yaml"), TIES];
    let specs = files.into_iter().flat_map(|it| it.split("---\n").skip(1));
    specs.map(|spec| format!("regsmith: 1\n{spec}"))
}

fn prose() -> impl Iterator<Item = String> {
    PROSE
        .iter()
        .enumerate()
        .map(|(index, text)| wordy(index, text))
}

#[test]
fn corner_cases_compile() {
    passed(library("corners", corners()).cargo(&["build"]));
}

#[test]
fn words_that_break_register_tools_are_good_names() {
    passed(library("words", words::notorious()).cargo(&["check"]));
}

#[test]
fn prose_stays_text() {
    let scratch = library("prose", prose());
    let listed = passed(scratch.cargo(&["test", "--doc", "--", "--list"]));
    assert!(
        listed.contains("0 tests") && !listed.contains(": test"),
        "{listed}"
    );
    passed(scratch.cargo(&["doc", "--no-deps"]));
    let page = scratch
        .folder()
        .join("../target/doc/prose/chips/wordy1/index.html");
    let html = fs::read_to_string(page).unwrap();
    let shown =
        "Vec&lt;n&gt; &lt;b&gt;bold&lt;/b&gt; &lt;!-- x --&gt; table[3] [link](x) [Self] [^1]";
    assert!(
        html.contains(shown) && html.contains("__x__ *y* ~~z~~ `c"),
        "{html}"
    );
}

#[test]
#[ignore = "needs clippy; .ci/steps/random.sh runs it"]
fn clippy_and_rustdoc_have_nothing_to_say() {
    let random = (0..48).map(|seed| random_spec(seed).yaml);
    let specs = corners()
        .chain([LARGE.to_owned()])
        .chain(prose())
        .chain(words::all())
        .chain(random)
        .chain((0..32).map(|seed| random_framed(seed).yaml()));
    let scratch = library("linted", specs);
    passed(scratch.clippy());
    passed(scratch.cargo(&["doc", "--no-deps"]));
}

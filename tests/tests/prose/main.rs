//! A spec's prose comes out of each real tool as it was written.

mod html;
mod texts;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use regsmith_codegen::model::Model;
use regsmith_codegen::{compile, compile_text, emit};
use regsmith_harness::{Scratch, all_specs, root};

use html::Shown;

fn model(yaml: &str) -> Model {
    let compiled = compile_text(Path::new("spec.yaml"), yaml);
    let report = compiled.report.render(false);
    compiled.model.unwrap_or_else(|| panic!("{report}"))
}

/// The chips `paragraphs` and `wordy`.
fn models() -> [Model; 2] {
    [texts::paragraphs_spec(), texts::wordy_spec()].map(|yaml| model(&yaml))
}

/// A new folder with `files`.
fn folder(name: &str, files: Vec<emit::File>) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    for file in files {
        fs::write(folder.join(file.path), file.text).unwrap();
    }
    folder
}

/// What a tool prints. It must succeed without a warning.
fn run(command: &mut Command) -> String {
    let output = command.output();
    let output = output.unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let errors = String::from_utf8_lossy(&output.stderr);
    let warned = errors.to_lowercase().contains("warn");
    assert!(output.status.success() && !warned, "{command:?}: {errors}");
    String::from_utf8(output.stdout).unwrap()
}

/// Checks the pages of the two chips.
fn assert_as_written(paragraphs: &Shown, wordy: &Shown) {
    let lost = |text: &String| !paragraphs.blocks.contains(text);
    let altered: Vec<String> = texts::paragraphs().into_iter().filter(lost).collect();
    assert!(altered.is_empty(), "these were altered: {altered:#?}");

    let places = wordy
        .blocks
        .iter()
        .flat_map(|block| block.split('«').skip(1));
    let places: Vec<_> = places.map(|rest| rest.split('»').next()).collect();
    assert!(places.len() > 30, "only {} places", places.len());
    for place in places {
        assert_eq!(place, Some(texts::EVERYTHING));
    }

    let links = paragraphs.links.iter().chain(&wordy.links);
    for (address, text) in links.filter(|(address, _)| address.contains("example")) {
        assert_eq!(address.trim_start_matches("mailto:"), text);
    }
    let sample = "http://example.com/a_b#c";
    assert!(paragraphs.links.iter().any(|(to, _)| to == sample));
}

fn assert_names_are_code(paragraphs: &Shown) {
    for name in ["mute", "wide sound", "a - b"] {
        assert!(paragraphs.prose_code.contains(name), "{name}");
    }
}

/// Runs Doxygen over the headers of `models`, and gives the folder of its pages.
fn doxygen(name: &str, models: &[Model]) -> PathBuf {
    let folder = folder(name, emit::c::files(&Vec::from_iter(models)));
    let settings = "OPTIMIZE_OUTPUT_FOR_C = YES\nEXTRACT_ALL = YES\nVERBATIM_HEADERS = NO\n\
        GENERATE_LATEX = NO\nHAVE_DOT = NO\nQUIET = YES\n";
    fs::write(folder.join("Doxyfile"), settings).unwrap();
    run(Command::new("doxygen").current_dir(&folder));
    folder.join("html")
}

#[test]
#[ignore = "needs Doxygen; .ci/steps/prose.sh installs it"]
fn doxygen_has_no_warning_on_any_header() {
    let hostile = root().join("tests/tests/site/hostile.yaml");
    let specs = all_specs().into_iter().chain([hostile]);
    let models: Vec<_> = specs.map(|spec| compile(&spec).model.unwrap()).collect();
    let page = doxygen("doxygen-chips", &models).join("stv2216_8h.html");
    let blocks = Shown::in_files(&page).blocks;
    assert!(blocks.iter().any(|text| text == "Colour saturation."));
}

#[test]
#[ignore = "needs Doxygen; .ci/steps/prose.sh installs it"]
fn in_doxygen() {
    let pages = doxygen("doxygen-prose", &models());
    let page = |name| Shown::in_files(&pages.join(format!("{name}_8h.html")));
    assert_as_written(&page("paragraphs"), &page("wordy"));
}

#[test]
fn in_rustdoc() {
    let scratch = Scratch::new("written");
    for file in emit::rust::files(&models().each_ref()) {
        scratch.file(&format!("src/chips/{}", file.path.display()), &file.text);
    }
    scratch.file("src/lib.rs", "//! Chips.\n#![no_std]\npub mod chips;\n");
    let built = scratch.cargo(&["doc", "--no-deps"]);
    built.unwrap_or_else(|output| panic!("{output}"));
    let pages = scratch.folder().join("../target/doc/written/chips");
    let [paragraphs, wordy] =
        ["paragraphs", "wordy"].map(|name| Shown::in_files(&pages.join(name)));
    assert_as_written(&paragraphs, &wordy);
    assert_names_are_code(&paragraphs);
}

#[test]
#[ignore = "needs mdBook; .ci/steps/prose.sh installs it"]
fn in_mdbook() {
    let folder = folder("mdbook-prose", emit::docs::files(&models().each_ref()));
    run(Command::new("mdbook").arg("build").arg(&folder));
    let page = |name| Shown::in_files(&folder.join(format!("book/{name}.html")));
    assert_as_written(&page("paragraphs"), &page("wordy"));
    assert_names_are_code(&page("paragraphs"));
}

#[test]
#[ignore = "needs cmark-gfm; .ci/steps/prose.sh installs it"]
fn in_githubs_markdown() {
    let folder = folder("gfm-prose", emit::docs::files(&models().each_ref()));
    let extensions = "autolink footnotes strikethrough table tagfilter tasklist".split(' ');
    let page = |name| {
        let mut command = Command::new("cmark-gfm");
        command.args(extensions.clone().flat_map(|extension| ["-e", extension]));
        command
            .arg("--unsafe")
            .arg(folder.join(format!("{name}.md")));
        Shown::in_html(&run(&mut command))
    };
    assert_as_written(&page("paragraphs"), &page("wordy"));
    assert_names_are_code(&page("paragraphs"));
}

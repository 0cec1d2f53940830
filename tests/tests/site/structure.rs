//! What holds for the docs of every spec.

use std::collections::HashSet;
use std::sync::LazyLock;

use pulldown_cmark::{Event, Options, Parser, Tag};
use regsmith_codegen::model::Model;
use regsmith_codegen::{emit, names};
use regsmith_harness::all_specs;

use crate::{FRAMED, HOSTILE, docs, framed_chips, model, random_models};

static MODELS: LazyLock<Vec<Model>> = LazyLock::new(|| {
    let specs = all_specs()
        .into_iter()
        .chain([HOSTILE.into(), FRAMED.into()]);
    specs
        .map(model)
        .chain(framed_chips())
        .chain(random_models(0..24))
        .collect()
});

/// Each piece of `text` between `open` and the next `close`.
fn between<'a>(text: &'a str, open: &str, close: char) -> Vec<&'a str> {
    let pieces = text.split(open).skip(1);
    pieces.filter_map(|rest| rest.split(close).next()).collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    words.filter(|word| !word.is_empty())
}

#[test]
fn the_order_of_the_specs_does_not_matter() {
    assert!(docs(&MODELS[..4]) == docs(MODELS[..4].iter().rev()));
}

#[test]
fn every_file_starts_with_the_mark() {
    for (name, text) in docs(&MODELS[..2]) {
        assert!(text.lines().next().unwrap().contains(emit::MARK), "{name}");
    }
}

#[test]
fn every_link_has_one_target_and_every_field_a_section() {
    for model in MODELS.iter() {
        let (files, stem) = (docs([model]), names::module(&model.name.text));
        let [page, diagrams, data] =
            ["md", "bits.svg", "data.js"].map(|end| &files[&format!("{stem}.{end}")]);
        let ids = between(page, "<div id=\"", '"');
        let targets: HashSet<_> = ids.iter().collect();
        assert_eq!(targets.len(), ids.len(), "{stem} has an anchor twice");
        let links = [
            between(page, "](#", ')'),
            between(page, "href=\"#", '"'),
            between(data, "\"anchor\":\"", '"'),
        ];
        for link in links.concat() {
            assert!(targets.contains(&link), "{stem} lacks {link}");
        }
        assert_eq!(
            between(page, ".bits.svg#", '"'),
            between(diagrams, "<svg id=\"", '"')
        );

        let payloads = model
            .layouts
            .iter()
            .filter(|layout| names::rust::is_payload(layout));
        let fields = model
            .field_decls
            .iter()
            .filter(|decl| !decl.elements.is_empty());
        let status = model
            .status()
            .map(|id| &model[id])
            .filter(|it| it.users.is_empty());
        let strings = model.layouts.iter().map(|layout| layout.strings.len());
        let others = payloads
            .chain(status)
            .map(|layout| layout.fields.len())
            .chain(strings);
        let count = fields.count() + others.sum::<usize>();
        assert_eq!(
            ids.iter().filter(|id| id.starts_with("field.")).count(),
            count,
            "{stem}"
        );
    }
}

/// Asserts that the code which `source` gives has each identifier that a page lists for `language`.
fn assert_identifiers_exist(language: &str, source: impl Fn(&Model) -> Vec<emit::File>) {
    for model in MODELS.iter() {
        let stem = names::module(&model.name.text);
        let files = source(model).into_iter();
        let source: String = files
            .map(|file| format!("{} {}", file.path.display(), file.text))
            .collect();
        let known: HashSet<&str> = words(&source).collect();
        let page = &docs([model])[&format!("{stem}.md")];
        let lists = between(page, &format!(">{language}: "), '<');
        assert!(lists.len() > model.register_decls.len());
        for word in lists.into_iter().flat_map(words) {
            assert!(
                known.contains(word),
                "the {language} of {stem} has no {word}"
            );
        }
    }
}

#[test]
fn the_rust_names_are_those_of_the_generated_code() {
    assert_identifiers_exist("Rust", |model| emit::rust::files(&[model]));
}

#[test]
fn the_c_names_are_those_of_the_header() {
    assert_identifiers_exist("C", |model| emit::c::files(&[model]));
}

#[test]
fn a_specs_text_stays_text() {
    let files = docs([&model(HOSTILE)]);
    for (name, text) in &files {
        assert!(!text.contains("{{#"), "{name} has a directive");
        assert!(
            !text.contains("<script") && !text.contains("<img src=x"),
            "{name} has markup"
        );
    }
    let (mut text, mut tags) = (String::new(), HashSet::new());
    let page = &files["hostile_b_amp_b_x_y.md"];
    for event in Parser::new_ext(page, Options::all() - Options::ENABLE_SMART_PUNCTUATION) {
        match event {
            Event::Text(piece) | Event::Code(piece) => text += &piece,
            Event::Html(html) | Event::InlineHtml(html) => {
                tags.extend(
                    html.split('<')
                        .skip(1)
                        .filter_map(|tag| words(tag).next().map(String::from)),
                );
            }
            Event::End(_) => text.push('\n'),
            Event::Start(Tag::Link { dest_url, .. }) => assert!(dest_url.starts_with('#')),
            Event::Start(Tag::Heading { id, .. }) => assert_eq!(id, None),
            Event::Start(Tag::CodeBlock(_) | Tag::Image { .. } | Tag::List(Some(_)))
            | Event::Start(Tag::Strikethrough | Tag::DefinitionList | Tag::BlockQuote(Some(_)))
            | Event::InlineMath(_)
            | Event::Rule => panic!("{event:?} in:\n{page}"),
            _ => {}
        }
    }
    let own = "generated a br code div img kbd p span sub table tbody td th thead tr wbr";
    for tag in tags {
        assert!(words(own).any(|known| known == tag), "<{tag}> in:\n{page}");
    }
    let first = "# */ <n> [3] a|b __x__ *y* `z` ~~s~~ $m$ \"q\" -- &lt; {{#include book.toml}} ![i](j) \
        <!-- c --> ]]> </script><script>window.broken = 1</script><img src=x onerror=\"window.broken = 1\"> \\";
    let lines: HashSet<&str> = text.lines().collect();
    for line in [
        first,
        "indented, as code would be",
        "1. not a list",
        "- nor this",
        "> [!NOTE]",
        ": no definition {#id}",
        "---",
        "Hostile <b>&amp;</b> [x](y)",
        "0x00 <i>reg</i> | `a` {#b}",
        "{{#include x}}",
        "__init__ \"q\" \\",
        "] <svg> #",
        "on | `1`",
        "1 </td><b>|*u*",
        "<em>rule</em> #",
        "<s>v</s> | w",
    ] {
        assert!(lines.contains(line), "`{line}` is not in:\n{text}");
    }
}

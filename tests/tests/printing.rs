//! Formatted Rust has the tokens that the emitter made, and no others.

use proc_macro2::{Delimiter, Literal, TokenStream, TokenTree};
use regsmith_codegen::emit::rust;
use regsmith_codegen::{compile, compile_text};
use regsmith_harness::{all_specs, random_spec};

/// A word per token, without trailing commas, and with raw strings as plain ones.
fn words(tokens: TokenStream, all: &mut Vec<String>) {
    for token in tokens {
        match token {
            TokenTree::Group(group) => {
                // A `where` clause's trailing comma comes before a brace.
                all.pop_if(|last| last == "," && group.delimiter() == Delimiter::Brace);
                all.push(format!("{:?}", group.delimiter()));
                words(group.stream(), all);
                all.pop_if(|last| last == ",");
                all.push("end".into());
            }

            // The two indices of `self.1.0` are read back as one number.
            TokenTree::Literal(index) if all.last().is_some_and(|last| last == ".") => {
                let text = index.to_string().replace('.', " . ");
                all.extend(text.split(' ').map(String::from));
            }
            token => {
                let text = token.to_string();
                let raw = text
                    .strip_prefix("r\"")
                    .and_then(|rest| rest.strip_suffix('"'));
                all.push(
                    raw.map(|raw| Literal::string(raw).to_string())
                        .unwrap_or(text),
                );
            }
        }
    }
}

#[test]
fn printing_adds_only_white_space_and_trailing_commas() {
    let random = (0..20).map(|seed| compile_text("random.yaml".as_ref(), &random_spec(seed).yaml));
    for compiled in all_specs().iter().map(|path| compile(path)).chain(random) {
        let model = compiled.model.unwrap();
        let text = rust::text(&model);
        let (mut made, mut printed) = (Vec::new(), Vec::new());
        words(
            rust::tokens(&model, &"::regsmith".parse().unwrap()),
            &mut made,
        );
        words(text.parse().unwrap(), &mut printed);
        for (at, (made, printed)) in made.iter().zip(&printed).enumerate() {
            assert_eq!(made, printed, "token {at} of {}", model.name);
        }
        assert_eq!(made.len(), printed.len());
        assert!(
            text.lines().all(|line| line == line.trim_end()),
            "{}",
            model.name
        );
    }
}

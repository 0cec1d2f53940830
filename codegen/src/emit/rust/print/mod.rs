//! Formatted Rust files.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Sink, emit};
use crate::emit::{File, MARK};
use crate::model::Model;
use crate::names;

/// A file per device, and the `mod.rs` that declares them.
pub fn files(models: &[&Model]) -> Vec<File> {
    let mut modules: Vec<_> = models
        .iter()
        .map(|model| (names::module(&model.name.text), model))
        .collect();
    modules.sort_by(|one, other| one.0.cmp(&other.0));
    let mut index = format!("// {MARK}\n\n//! A module for each chip.\n");
    let mut files = Vec::new();
    for (name, model) in modules {
        // rustfmt would rewrite the file, and `generate --check` would then call it stale.
        index += &format!("\n#[rustfmt::skip]\npub mod {name};\n");
        files.push(File {
            path: format!("{name}.rs").into(),
            text: text(model),
        });
    }
    files.push(File {
        path: "mod.rs".into(),
        text: index,
    });
    files
}

/// The file of one device's module.
pub fn text(model: &Model) -> String {
    text_over(model, &quote!(::regsmith))
}

/// The same, for a crate that has the `regsmith` crate at the path `runtime`.
pub fn text_over(model: &Model, runtime: &TokenStream) -> String {
    let mut printer = Printer {
        text: format!("// {MARK}\n"),
        depth: 0,
    };
    emit(model, runtime, &mut printer);
    printer.text
}

/// Formats item by item: a syntax tree of the whole file would take a hundred times its size.
struct Printer {
    text: String,
    depth: usize,
}

impl Printer {
    fn print(&mut self, formatted: &str) {
        // The formatter leaves no blank line between items, so one goes before each new item that
        // follows the end of another.
        let mut gap = !self.text.ends_with("{\n");
        for line in formatted.lines() {
            let content = line.trim_start();
            let starts_item = ["///", "#[", "impl", "pub ", "fn "]
                .iter()
                .any(|s| content.starts_with(s));
            if gap && (starts_item || line.as_ptr() == formatted.as_ptr()) {
                self.text.push('\n');
            }
            gap = content.ends_with(['}', ';']) && !content.starts_with("///");
            self.text.extend(std::iter::repeat_n("    ", self.depth));
            self.text += line;
            self.text.push('\n');
        }
    }
}

fn format(items: TokenStream) -> String {
    let file = syn::parse2(items).expect("the emitter writes valid Rust for every model");
    prettyplease::unparse(&file)
}

impl Sink for Printer {
    fn open(&mut self, head: TokenStream) {
        self.print(format(quote!(#head {})).trim_end().trim_end_matches('}'));
        self.depth += 1;
    }

    fn item(&mut self, item: TokenStream) {
        self.print(&format(item));
    }

    fn close(&mut self) {
        self.depth -= 1;
        self.text.extend(std::iter::repeat_n("    ", self.depth));
        self.text += "}\n";
    }
}

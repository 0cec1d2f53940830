//! Rust: data and one-line accessors over the `regsmith` crate.
//!
//! The emitter gives its items to a `Sink` one by one. The derives collect them as tokens, and
//! the command line formats them, so both have the same code.

mod arrays;
mod catalog;
mod commands;
mod device;
mod docs;
mod held;
mod images;
mod kind;
mod print;
mod procedures;
mod quirks;
mod registers;
mod rows;
mod scales;
mod tables;
mod tokens;
mod values;

use proc_macro2::TokenStream;
use quote::quote;

pub use print::{files, text, text_over};

use crate::model::Model;
use crate::names;
use crate::tables::{Arena, Tables};
use docs::Docs;
use tokens::ident;

/// Takes the items of a module tree, in order.
trait Sink {
    /// Starts a module; `head` is everything before its brace.
    fn open(&mut self, head: TokenStream);
    fn item(&mut self, item: TokenStream);
    fn close(&mut self);
}

/// What every part of the emitter works with.
struct Emitter<'a> {
    model: &'a Model,
    tables: &'a Tables<'a>,
    arena: &'a Arena,
    /// The path of the runtime crate.
    runtime: &'a TokenStream,
    sink: &'a mut dyn Sink,
}

impl Emitter<'_> {
    /// Emits a public module, with the imports that its items may need.
    fn module(
        &mut self,
        name: &str,
        doc: &str,
        imports: TokenStream,
        body: impl FnOnce(&mut Self),
    ) {
        let (name, docs) = (ident(name), Docs::new().markdown(doc).outer());
        self.sink.open(quote!(#docs pub mod #name));
        self.sink.item(imports);
        body(self);
        self.sink.close();
    }
}

/// Gives `sink` the content of a device's module.
fn emit(model: &Model, runtime: &TokenStream, sink: &mut dyn Sink) {
    let title = format!("The registers of the {}.", model.name);
    let docs = Docs::new().text(&title).notes(&model.notes).inner();
    sink.item(quote! {
        #docs
        #![allow(dead_code, unused_imports, rustdoc::bare_urls, reason = "a program uses a part of a chip")]
        #![allow(
            clippy::approx_constant,
            clippy::enum_variant_names,
            clippy::excessive_precision,
            clippy::len_without_is_empty,
            clippy::module_inception,
            clippy::needless_update,
            clippy::self_named_constructors,
            clippy::should_implement_trait,
            clippy::upper_case_acronyms,
            clippy::wrong_self_convention,
            reason = "the names and numbers are the datasheet's",
        )]
    });
    sink.item(quote!(use #runtime::{self as regsmith, access, bits, image, int, map};));
    let arena = &Arena::new();
    let mut emitter = Emitter {
        model,
        tables: &Tables::new(model, arena),
        arena,
        runtime,
        sink,
    };
    emitter.device();
    emitter.images();
    emitter.variants();
    emitter.registers();
    emitter.values();
    emitter.split_fields();
    emitter.scales();
    emitter.commands();
    emitter.buffers();
    emitter.procedures();
    emitter.tables();
}

/// The content of a device's module, inner attributes first. `runtime` is the path of the
/// `regsmith` crate, normally `::regsmith`.
pub fn tokens(model: &Model, runtime: &TokenStream) -> TokenStream {
    let mut collector = Collector::default();
    emit(model, runtime, &mut collector);
    collector.current
}

/// The name of the type that stands for the device in its module.
fn device_type(model: &Model) -> proc_macro2::Ident {
    ident(&names::rust::device(&model.name.text))
}

#[derive(Default)]
struct Collector {
    /// For each open module, the tokens before its brace.
    outer: Vec<TokenStream>,
    current: TokenStream,
}

impl Sink for Collector {
    fn open(&mut self, head: TokenStream) {
        self.current.extend(head);
        self.outer.push(std::mem::take(&mut self.current));
    }

    fn item(&mut self, item: TokenStream) {
        self.current.extend(item);
    }

    fn close(&mut self) {
        let body = std::mem::replace(&mut self.current, self.outer.pop().unwrap_or_default());
        self.current.extend(quote!({ #body }));
    }
}

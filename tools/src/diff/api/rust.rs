//! The public items of generated Rust.

use quote::{ToTokens, quote};
use regsmith_codegen::emit;
use regsmith_codegen::model::Model;
use syn::{Fields, File, ImplItem, Item, ItemImpl, Signature, Visibility};

use super::{Surface, lost, parent};
use crate::Result;

const VALUE: &str = "value";
/// The associated types that reach a program. The others size the runtime's buffers.
const TYPES: &[&str] = &["Access", "Output", "Reading"];
/// Their arrays grow with every new register, which would then always count as a break.
const WHOLE_IMAGE: &[&str] = &["from_bytes", "to_bytes"];

pub fn losses(old: &Model, new: &Model) -> Result<Vec<String>> {
    // Without variants, no program is generic over them, and the family has every setter.
    let bounds = !old.variants.is_empty();
    let (old, new) = (surface(old, bounds)?, surface(new, bounds)?);
    let mut losses = lost(&old, &new, has_more_access);
    for (path, _) in new.iter().filter(|(_, form)| *form == VALUE) {
        if !old.contains_key(path) && parent(path).is_some_and(|owner| old.contains_key(owner)) {
            losses.push(format!("`{path}` is new, so a `match` lacks an arm"));
        }
    }
    Ok(losses)
}

fn has_more_access(new: &str, old: &str) -> bool {
    [
        ("ReadOnly", "ReadWrite"),
        ("ReadOnly", "Rearranged"),
        ("WriteOnly", "ReadWrite"),
        ("WriteOnly", "Rearranged"),
        ("Rearranged", "ReadWrite"),
    ]
    .iter()
    .any(|(less, more)| old.replace(&format!("access::{less}"), &format!("access::{more}")) == new)
}

fn surface(model: &Model, bounds: bool) -> Result<Surface> {
    let file = syn::parse2::<File>(emit::rust::tokens(model, &quote!(::regsmith)));
    let file = file.map_err(|error| format!("cannot read the Rust: {error}"))?;
    let mut reader = Reader {
        surface: Surface::new(),
        bounds,
    };
    reader.module("", &file.items);
    Ok(reader.surface)
}

struct Reader {
    surface: Surface,
    /// Whether `where` clauses count.
    bounds: bool,
}

impl Reader {
    fn add(&mut self, visibility: &Visibility, path: String, form: impl Into<String>) {
        if matches!(visibility, Visibility::Public(_)) {
            self.surface.insert(path, form.into());
        }
    }

    fn module(&mut self, prefix: &str, items: &[Item]) {
        let path = |name: &syn::Ident| format!("{prefix}{name}");
        for item in items {
            match item {
                Item::Mod(module) if matches!(module.vis, Visibility::Public(_)) => {
                    self.add(&module.vis, path(&module.ident), "mod");
                    let items = module.content.as_ref().map_or(&[][..], |(_, items)| items);
                    self.module(&(path(&module.ident) + "::"), items);
                }
                Item::Struct(item) => {
                    let unit = matches!(item.fields, Fields::Unit);
                    let form = if unit { "unit struct" } else { "struct" };
                    self.add(&item.vis, path(&item.ident), form);
                }
                Item::Enum(item) => {
                    self.add(&item.vis, path(&item.ident), "enum");
                    for value in &item.variants {
                        let path = format!("{}::{}", path(&item.ident), value.ident);
                        self.add(&item.vis, path, VALUE);
                    }
                }
                Item::Trait(item) => self.add(&item.vis, path(&item.ident), "trait"),
                Item::Type(item) => self.add(&item.vis, path(&item.ident), text(&item.ty)),
                Item::Const(item) => self.add(&item.vis, path(&item.ident), text(&item.ty)),
                Item::Fn(item) => self.add(&item.vis, path(&item.sig.ident), self.form(&item.sig)),
                Item::Impl(block) => self.block(prefix, block),
                _ => {}
            }
        }
    }

    fn block(&mut self, prefix: &str, block: &ItemImpl) {
        // `Controls` gains a parameter, with a default, when a chip gains variants.
        let owner = text(&block.self_ty);
        let mut owner = format!("{prefix}{}", owner.split('<').next().unwrap_or_default());
        let implemented = block
            .trait_
            .as_ref()
            .and_then(|(path, _)| path.segments.last());
        if let Some(implemented) = implemented {
            owner = format!("{owner}::<impl {}>", implemented.ident);
            self.surface.insert(owner.clone(), "impl".into());
        }
        for item in &block.items {
            let path = |name: &syn::Ident| format!("{owner}::{name}");
            match item {
                ImplItem::Const(item) => self.add(&item.vis, path(&item.ident), text(&item.ty)),
                ImplItem::Fn(item) => {
                    self.add(&item.vis, path(&item.sig.ident), self.form(&item.sig));
                }
                ImplItem::Type(item) if TYPES.iter().any(|name| item.ident == name) => {
                    self.surface.insert(path(&item.ident), text(&item.ty));
                }
                _ => {}
            }
        }
    }

    fn form(&self, signature: &Signature) -> String {
        if WHOLE_IMAGE.iter().any(|name| signature.ident == name) {
            return "fn".into();
        }
        let (generics, inputs) = (&signature.generics, &signature.inputs);
        let bounds = generics.where_clause.as_ref().filter(|_| self.bounds);
        let output = &signature.output;
        text(&quote!(fn #generics(#inputs) #output #bounds))
    }
}

/// Tokens, spaced as a person writes them.
fn text(tokens: &impl ToTokens) -> String {
    let mut text = tokens.to_token_stream().to_string();
    for spaced in [" :: ", ":: ", " < ", " >", " ,", " :", " ;", "& ", " ("] {
        text = text.replace(spaced, spaced.trim());
    }
    text
}

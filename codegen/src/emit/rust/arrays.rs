//! The accessors that take an index into an array of fields.

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::Docs;
use super::kind::Kind;
use super::tokens::{count, ident};
use crate::model::{Device, FieldArray, Side};
use crate::names::rust as names;

/// A getter, and on the write side a setter, that call those of the element. `receiver` is the getters'.
pub(super) fn accessors(
    device: &Device,
    array: &FieldArray,
    side: Side,
    receiver: &TokenStream,
) -> TokenStream {
    let (name, length) = (&array.name.text, count(array.elements.len()));
    let elements = || array.elements.iter().map(|id| &device[*id]);
    let Some(kind) = elements().next().map(|first| Kind::of(device, first)) else {
        return TokenStream::new();
    };
    let arms = |method: fn(&str) -> String, value: TokenStream| {
        let arms = elements().enumerate().map(|(index, decl)| {
            let (method, number) = (ident(&method(&decl.name.text)), count(index));
            let pattern = if index + 1 < array.elements.len() {
                quote!(#number)
            } else {
                quote!(_)
            };
            quote!(#pattern => self.#method(#value),)
        });
        quote!(match index.get() { #(#arms)* })
    };
    let (getter, setter) = (ident(&names::getter(name)), ident(&names::setter(name)));
    let (output, input) = (kind.output(), kind.input());
    let (get, set) = (
        arms(names::getter, TokenStream::new()),
        arms(names::setter, quote!(value)),
    );
    let docs = Docs::new()
        .text(&format!(
            "The element `index` of {name}, counted from the lowest bits."
        ))
        .outer();
    let setter = (side == Side::Write).then(|| {
        quote! {
            /// Sets such an element.
            pub const fn #setter(&mut self, index: regsmith::Index<#length>, value: #input) -> &mut Self { #set }
        }
    });
    quote! {
        #docs
        pub const fn #getter(#receiver, index: regsmith::Index<#length>) -> #output { #get }
        #setter
    }
}

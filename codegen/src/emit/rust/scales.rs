//! The `scales` module: conversions between codes and quantities.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Emitter;
use super::docs::Docs;
use super::tokens::{Expr, Kind, ident, number};
use crate::emit::prose;
use crate::model::{Curve, Device, FieldDecl, Scale};
use crate::names::rust as names;

impl Emitter<'_> {
    pub(super) fn scales(&mut self) {
        let (model, runtime) = (self.model, self.runtime);
        let scaled = model
            .field_decls
            .iter()
            .filter_map(|decl| Some((decl, decl.scale.as_ref()?)));
        let scaled: Vec<_> = scaled.collect();
        if scaled.is_empty() {
            return;
        }
        let doc = "A module for each field that stands for a quantity. In a `const`, a conversion costs no code.";
        self.module("scales", doc, TokenStream::new(), |this| {
            for (decl, scale) in scaled {
                let docs = Docs::new()
                    .described(&decl.notes, &prose::scale(scale))
                    .outer();
                let name = ident(&names::scale(decl));
                let values = decl.values.map(|_| {
                    quote!(
                        use super::super::values;
                    )
                });
                this.sink.open(quote!(#docs pub mod #name));
                this.sink
                    .item(quote!(use #runtime::{int, scale::Scale}; #values));
                this.sink.item(conversions(model, decl, scale));
                this.sink.close();
            }
        });
    }
}

fn conversions(device: &Device, decl: &FieldDecl, scale: &Scale) -> TokenStream {
    let float = Literal::f64_unsuffixed;
    let curve = match &scale.curve {
        Curve::Linear {
            step,
            offset,
            min,
            max,
        } => {
            let (above, below, offset) = (float(step.0), float(step.1), float(*offset));
            let (min, max) = (number(*min), number(*max));
            quote!(Scale::Linear { step: (#above, #below), offset: #offset, min: #min, max: #max })
        }
        Curve::Points(points) => {
            let codes = points.iter().map(|(code, _)| number(*code));
            let quantities = points.iter().map(|(_, quantity)| float(*quantity));
            quote!(Scale::Points(&[#((#codes, #quantities)),*]))
        }
    };
    let kind = Kind::of(device, decl);
    let (input, widened) = (kind.input(), kind.widen(quote!(code)));
    let found = match decl.values {
        Some(id) => {
            let code = Expr::convert(quote!(code), device[id].width());
            let most = number(device[id].codes().highest());
            quote!(Some(code @ 0..=#most) => #input::from_code(#code))
        }
        None => {
            let value = kind.decode(Expr::convert(quote!(code), decl.width));
            let allowed = decl.range.map(|(low, high)| (number(low), number(high)));
            let allowed = allowed.map(|(low, high)| quote!(@ #low..=#high));
            quote!(Some(code #allowed) => Some(#value))
        }
    };
    let unit = prose::paragraphs(&scale.unit).join(" ");
    let approximate = scale.approximate;
    quote! {
        /// The unit of the quantity.
        pub const UNIT: &str = #unit;
        /// Whether the datasheet gives only landmarks, so that the conversions are approximate.
        pub const APPROXIMATE: bool = #approximate;
        const SCALE: Scale<'static> = #curve;

        /// The code nearest to `quantity`, or `None` outside the scale or if that code is forbidden.
        pub const fn code(quantity: f64) -> Option<#input> {
            match SCALE.code(quantity) { #found, _ => None, }
        }
        /// The quantity that `code` stands for, or `None` outside the scale.
        pub const fn quantity(code: #input) -> Option<f64> { SCALE.quantity(#widened) }
    }
}

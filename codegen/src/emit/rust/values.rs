//! The `values` module: an enum for each set of named codes.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::docs::Docs;
use super::kind::Kind;
use super::tokens::{Expr, base, hex, ident, number, primitive};
use crate::model::{Enum, EnumValue, ones};
use crate::names::rust as names;

/// Which of the private decoders the getters of an enum's fields call.
#[derive(Clone, Copy, Default)]
struct Decoders {
    exact: bool,
    listed: bool,
}

impl Emitter<'_> {
    pub(super) fn values(&mut self) {
        let (model, runtime) = (self.model, self.runtime);
        if model.enums.is_empty() {
            return;
        }
        let mut decoders = vec![Decoders::default(); model.enums.len()];
        for decl in &model.field_decls {
            match (decl.values, model.takes_every_code(decl)) {
                (Some(id), true) => decoders[id.0].exact = true,
                (Some(id), false) => decoders[id.0].listed = true,
                (None, _) => {}
            }
        }
        let imports = quote!(use #runtime::{self as regsmith};);
        let int = model
            .enums
            .iter()
            .any(|it| it.rest.is_some())
            .then(|| quote!(use #runtime::int;));
        let imports = quote!(#imports #int);
        self.module("values", "The named values of fields.", imports, |this| {
            for (enumeration, decoders) in model.enums.iter().zip(decoders) {
                this.sink.item(definition(enumeration, decoders));
            }
        });
    }
}

fn definition(enumeration: &Enum, decoders: Decoders) -> TokenStream {
    let (name, width) = (
        ident(&names::type_name(&enumeration.name.text)),
        enumeration.width(),
    );
    let repr = primitive(width);
    let docs = Docs::new()
        .text(&format!("The values of {}.", enumeration.name))
        .outer();
    // rustc evaluates each written discriminant as a constant, so 0, 1, 2.. is left to it.
    let mut numbered = enumeration.values.iter().zip(0..);
    let counts_up = enumeration.rest.is_some() || numbered.all(|(value, code)| value.code == code);
    let variants = enumeration.values.iter().map(|value| {
        let (name, code) = (ident(&names::value(&value.name.text)), number(value.code));
        let docs = Docs::new()
            .described(&value.notes, &codes_in_words(value))
            .outer();
        if counts_up {
            quote!(#docs #name)
        } else {
            quote!(#docs #name = #code)
        }
    });
    let arms = enumeration.values.iter().map(|value| {
        let name = ident(&names::value(&value.name.text));
        let patterns = value.codes.ranges().into_iter().map(|(low, high)| {
            let (first, last) = (number(low), number(high));
            if low == high {
                quote!(#first)
            } else {
                quote!(#first..=#last)
            }
        });
        quote!(#(#patterns)|* => Some(Self::#name),)
    });
    let mut otherwise = (enumeration.count() < 1 << base(width)).then(|| quote!(_ => None,));
    let (mut layout, mut code, mut other) =
        (Some(quote!(#[repr(#repr)])), quote!(self as #repr), None);
    if let Some(rest) = &enumeration.rest {
        let (name, kind) = (
            ident(&names::value(&rest.name.text)),
            Kind::integer(width, false),
        );
        let (carried, most) = (kind.input(), hex(ones(width), width));
        let docs = Docs::new()
            .described(&rest.notes, "Any other code.")
            .outer();
        let value = kind.decode(Expr::new(quote!(code), width));
        otherwise = match width == base(width) {
            true => otherwise.map(|_| quote!(_ => Some(Self::#name(#value)),)),
            false => Some(quote!(_ if code <= #most => Some(Self::#name(#value)), #otherwise)),
        };
        let names = enumeration
            .values
            .iter()
            .map(|it| ident(&names::value(&it.name.text)));
        let (codes, own) = (
            enumeration.values.iter().map(|it| number(it.code)),
            kind.encode(quote!(code)),
        );
        code = quote!(match self { #(Self::#names => #codes,)* Self::#name(code) => #own, });
        (layout, other) = (None, Some(quote!(#docs #name(#carried),)));
    }
    let aliases = enumeration.values.iter().flat_map(|value| {
        value.aliases.iter().map(|alias| {
            let [alias, name] = [alias, &value.name].map(|it| ident(&names::value(&it.text)));
            let docs = Docs::new()
                .markdown(&format!("Another name for [`Self::{name}`]."))
                .outer();
            quote!(#docs #[allow(non_upper_case_globals)] pub const #alias: Self = Self::#name;)
        })
    });

    let first = enumeration
        .values
        .first()
        .map(|value| ident(&names::value(&value.name.text)));
    let exact = decoders.exact.then(|| {
        quote! {
            /// For a field whose every code has a name.
            #[inline]
            pub(super) const fn exact(code: #repr) -> Self {
                if let Some(value) = Self::from_code(code) { value } else { Self::#first }
            }
        }
    });
    let listed = decoders.listed.then(|| {
        let (narrowed, most) = (Expr::new(quote!(code), 64).cast(width), hex(ones(base(width)), 8));
        let guard = (base(width) < 64).then(|| quote!(if code <= #most));
        quote! {
            #[inline]
            pub(super) const fn listed(field: &'static str, code: u64) -> Result<Self, regsmith::CodeError> {
                match Self::from_code(#narrowed) {
                    Some(value) #guard => Ok(value),
                    _ => Err(regsmith::CodeError::new(field, code)),
                }
            }
        }
    });
    quote! {
        #docs
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #layout
        pub enum #name { #(#variants,)* #other }

        impl #name {
            #(#aliases)*
            /// The value that `code` is read as, if it has a name.
            #[inline]
            pub const fn from_code(code: #repr) -> Option<Self> {
                match code { #(#arms)* #otherwise }
            }
            /// The code that is written for the value.
            #[inline]
            pub const fn code(self) -> #repr { #code }
            #exact
            #listed
        }
    }
}

fn codes_in_words(value: &EnumValue) -> String {
    if value.codes.count() == 1 {
        return format!("Code {}.", value.code);
    }
    let range = |(low, high): (u64, u64)| {
        if low == high {
            low.to_string()
        } else {
            format!("{low} to {high}")
        }
    };
    let all: Vec<String> = value.codes.ranges().into_iter().map(range).collect();
    format!("Written as {}; read from {}.", value.code, all.join(", "))
}

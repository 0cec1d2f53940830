//! `#[derive(FieldValue)]`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use regsmith_codegen::read::keys::Level;
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Error, LitInt, Result, Variant};

use crate::input;
use crate::options::{Options, Value, keys};
use crate::spec::DerivedSpec;

pub fn expand(input: &DeriveInput) -> Result<TokenStream> {
    let name = &input.ident;
    let Data::Enum(data) = &input.data else {
        let message = "`#[derive(FieldValue)]` needs an enum";
        return Err(Error::new_spanned(name, message));
    };
    input::refuse_generics(input, "FieldValue")?;
    let runtime = Options::of(&input.attrs, "an enum", &["crate"])?.runtime()?;
    let codes = input::all(data.variants.iter().map(given_code))?;
    let numbers = numbers(data.variants.iter().zip(&codes))?;

    let model = DerivedSpec::check(name, |spec| {
        spec.section("enums", name, |spec| {
            spec.named(&name.unraw().to_string(), name, |spec| {
                for ((variant, code), number) in data.variants.iter().zip(&codes).zip(&numbers) {
                    let ident = &variant.ident;
                    spec.named(&ident.unraw().to_string(), ident, |spec| {
                        match code {
                            Some(code) => spec.entry(&Ident::new("code", Span::call_site()), code),
                            None => spec.constant("code", &number.unwrap_or(0).to_string()),
                        }
                        Ok(())
                    })?;
                }
                Ok(())
            })
        })
    })?;
    let Some(checked) = model.enums.first() else {
        return Err(Error::new_spanned(name, "this describes no enum"));
    };

    let (mut decode, mut encode) = (TokenStream::new(), TokenStream::new());
    for ((variant, value), number) in data.variants.iter().zip(&checked.values).zip(numbers) {
        let (ident, code) = (&variant.ident, value.code);
        if let Some(number) = number.filter(|number| *number != code.into()) {
            let message =
                format!("`{ident}` is written as {code}, but its discriminant is {number}");
            return Err(Error::new_spanned(ident, message));
        }
        let (low, high): (Vec<_>, Vec<_>) = value.codes.ranges().into_iter().unzip();
        decode.extend(quote!(#(#low..=#high)|* => ::core::option::Option::Some(Self::#ident),));
        encode.extend(quote!(Self::#ident { .. } => #code,));
    }
    decode.extend(quote!(_ => ::core::option::Option::None,));

    let (u64, width) = (quote!(::core::primitive::u64), checked.width());
    Ok(quote! {
        #[automatically_derived]
        #[diagnostic::do_not_recommend]
        impl #runtime::FieldValue for #name {
            const FORM: #runtime::derived::Form = #runtime::derived::Form::Named(#width);

            #[inline]
            fn from_code(code: #u64) -> ::core::option::Option<Self> {
                match code { #decode }
            }

            #[inline]
            fn code(&self) -> #u64 {
                match self { #encode }
            }
        }

        #[automatically_derived]
        #[diagnostic::do_not_recommend]
        impl<const REGSMITH_CODE: #u64> #runtime::derived::Constant<REGSMITH_CODE> for #name {
            const VALUE: ::core::option::Option<Self> = match REGSMITH_CODE { #decode };
        }
    })
}

fn given_code(variant: &Variant) -> Result<Option<Value>> {
    if !matches!(variant.fields, syn::Fields::Unit) {
        let message = "a variant stands for a code, so it can hold nothing";
        return Err(Error::new_spanned(&variant.fields, message));
    }
    Options::of(&variant.attrs, "a variant", &keys(Level::Value))?.value("code")
}

/// Each variant's discriminant, where it is spelt out or is the variant's code.
///
/// Rust counts on from the last discriminant and knows nothing of `code`, so after a `code` that
/// count would be a guess, and is refused.
fn numbers<'a>(
    variants: impl Iterator<Item = (&'a Variant, &'a Option<Value>)>,
) -> Result<Vec<Option<u128>>> {
    let mut next = Some(0u128);
    input::all(variants.map(|(variant, code)| {
        let spelt = variant.discriminant.as_ref().map(|(_, expression)| {
            let literal = syn::parse2::<LitInt>(expression.to_token_stream());
            literal
                .and_then(|literal| literal.base10_parse::<u128>())
                .ok()
        });
        if code.is_some() {
            next = None;
            return Ok(spelt.flatten());
        }
        let number = spelt.unwrap_or(next);
        next = Some(number.map_or(0, |number| number.saturating_add(1)));
        number.map(Some).ok_or_else(|| {
            let ident = &variant.ident;
            let message = format!(
                "`{ident}` needs a code\n\
                 help: give it `#[regsmith(code = ..)]`, or a plain number as its discriminant"
            );
            Error::new_spanned(ident, message)
        })
    }))
}

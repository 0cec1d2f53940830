//! `#[derive(Settings)]`.
//!
//! The macro does not see the spec. It calls the accessors that the fields' names imply, each at its
//! field's place, so that rustc reports a wrong name or type there.

use std::collections::HashMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use regsmith_codegen::names;
use syn::spanned::Spanned;
use syn::{DeriveInput, Error, Expr, Member, Result, Type};

use crate::input::{self, Field, at};
use crate::options::Options;

const FIELD_KEYS: &[&str] = &["field", "register", "at", "index", "skip"];

/// The code for one field of the struct.
struct Binding {
    /// The same for two fields that mean the same field of the device.
    target: Option<String>,
    apply: TokenStream,
    load: TokenStream,
}

pub fn expand(input: &DeriveInput) -> Result<TokenStream> {
    let (name, fields) = (&input.ident, input::fields(input, "Settings")?);
    let options = Options::of(&input.attrs, "settings", &["device", "crate"])?;
    let runtime = options.runtime()?;
    let devices = options.value("device")?;
    let devices = devices.map_or(Vec::new(), |one| one.list().unwrap_or(vec![one]));
    if devices.is_empty() {
        let message = "settings need a device\nhelp: write `#[regsmith(device = Demo)]`";
        return Err(Error::new_spanned(name, message));
    }
    let devices = input::all(
        devices
            .iter()
            .map(|device| device.parse::<Type>("a device's type")),
    )?;
    let bindings = input::all(fields.iter().map(|field| bind(field, &runtime)))?;
    refuse_repeats(&fields, &bindings)?;

    let members = fields.iter().map(|field| &field.member);
    let (apply, load) = (
        bindings.iter().map(|binding| &binding.apply),
        bindings.iter().map(|binding| &binding.load),
    );
    let (apply, load) = (quote!(#(#apply)*), quote!(Self { #(#members: #load),* }));
    let (parameters, arguments, bounds) = input.generics.split_for_impl();
    let implement = |device: &Type| {
        let controls = quote!(<#device as #runtime::Device>::Controls);
        quote! {
            #[automatically_derived]
            impl #parameters #runtime::Settings<#device> for #name #arguments #bounds {
                fn apply<'regsmith>(&self, controls: &'regsmith mut #controls) -> &'regsmith mut #controls {
                    #apply
                    controls
                }

                fn load(controls: &#controls) -> ::core::result::Result<Self, #runtime::CodeError> {
                    ::core::result::Result::Ok(#load)
                }
            }
        }
    };
    Ok(devices.iter().map(implement).collect())
}

fn bind(field: &Field<'_>, runtime: &TokenStream) -> Result<Binding> {
    let options = Options::of(field.attributes, "a field of settings", FIELD_KEYS)?;
    for keys in [&["skip", "field"][..], &["skip", "register", "at", "index"]] {
        let mut given = keys.iter().filter_map(|key| options.get(key));
        if let (Some(first), Some(second)) = (given.next(), given.next()) {
            let message = format!("`{}` cannot stand with `{}`", second.key, first.key);
            return Err(Error::new_spanned(&second.key, message));
        }
    }
    let (ty, member, type_place) = (field.ty, &field.member, field.ends().1);
    if let Some(skip) = options.get("skip") {
        skip.flag()?;
        return Ok(Binding {
            target: None,
            apply: TokenStream::new(),
            load: quote!(<#ty as ::core::default::Default>::default()),
        });
    }

    let (name, place) = match (options.value("field")?, member) {
        (Some(value), _) => (value.text().replacen("r#", "", 1), value.span()),
        (None, Member::Named(ident)) => (field.name.clone(), ident.span()),
        (None, Member::Unnamed(_)) => {
            let message = "this has no name, so it needs `#[regsmith(field = ..)]`";
            return Err(Error::new_spanned(ty, message));
        }
    };
    if names::snake(&name).is_empty() || !name.is_ascii() {
        let message = format!("no device has a field `{name}`");
        return Err(Error::new(place, message));
    }
    // rustc offers a near name only at the user's own span, and only the getter's would be right.
    let getter = Ident::new(&names::rust::getter(&name), place);
    let setter = Ident::new(&names::rust::setter(&name), at(place));

    let (member, runtime) = (shown_at(member, type_place), shown_at(runtime, type_place));
    let value = quote_spanned!(type_place=> self.#member);
    let (set, get, holder) = if let Some(register) = options.value("register")? {
        let register: Type = register.parse("a register's type")?;
        (
            quote!(controls.modify::<#register>(|register| register.#setter(#value))),
            quote!(controls.get::<#register>().#getter()),
            quote!(#register),
        )
    } else if let Some(handle) = options.value("at")? {
        (
            quote!(controls.modify_at(#handle, |register| register.#setter(#value))),
            quote!(controls.get_at(#handle).#getter()),
            handle
                .parse::<Expr>("a register, such as `Palette::WHITE`")?
                .into_token_stream(),
        )
    } else if let Some(number) = options.value("index")? {
        let number: Expr = number.parse("a number")?;
        let index = quote_spanned! {at(number.span())=>
            const { #runtime::Index::new(#number).expect("the field has no repeat with this index") }
        };
        (
            quote!(controls.#setter(#index, #value)),
            quote!(controls.#getter(#index)),
            quote!(#number),
        )
    } else {
        (
            quote!(controls.#setter(#value)),
            quote!(controls.#getter()),
            TokenStream::new(),
        )
    };
    Ok(Binding {
        target: Some(format!("{holder} {getter}")),
        apply: quote!(#set;),
        load: quote_spanned!(type_place=> {
            let value = #get;
            #runtime::derived::Decoded::<#ty>::decoded(value)?
        }),
    })
}

/// The same tokens, whose errors show at `place`.
fn shown_at(tokens: impl ToTokens, place: Span) -> TokenStream {
    let moved = tokens.into_token_stream().into_iter().map(|mut token| {
        token.set_span(token.span().located_at(place));
        token
    });
    moved.collect()
}

/// Of two values for one field, one would be lost without a word.
fn refuse_repeats(fields: &[Field<'_>], bindings: &[Binding]) -> Result<()> {
    let mut owners = HashMap::new();
    for (field, binding) in fields.iter().zip(bindings) {
        let Some(target) = &binding.target else {
            continue;
        };
        if let Some(first) = owners.insert(target, &field.name) {
            let message = format!("`{first}` and `{}` set the same field", field.name);
            return Err(Error::new_spanned(&field.tokens, message));
        }
    }
    Ok(())
}

//! The items that the derives are put on.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Attribute, Data, DeriveInput, Error, Member, Result, Type};

/// A field of a user's struct.
pub struct Field<'a> {
    pub member: Member,
    pub ty: &'a Type,
    pub attributes: &'a [Attribute],
    /// Its name without `r#`, or its number.
    pub name: String,
    /// What an error about it underlines.
    pub tokens: TokenStream,
}

impl Field<'_> {
    /// The first and the last token of [`tokens`](Self::tokens), as places for generated code.
    pub fn ends(&self) -> (Span, Span) {
        let spans: Vec<Span> = self.tokens.clone().into_iter().map(|t| t.span()).collect();
        let place = |span: Option<&Span>| span.map_or(Span::call_site(), |span| at(*span));
        (place(spans.first()), place(spans.last()))
    }
}

/// A span for generated code whose errors show at `place`. Names and lints still treat the code as
/// the macro's own, even where a `macro_rules!` wrote the item.
pub fn at(place: Span) -> Span {
    Span::call_site().located_at(place)
}

/// The fields of the struct that `#[derive(name)]` is on.
pub fn fields<'a>(input: &'a DeriveInput, derive: &str) -> Result<Vec<Field<'a>>> {
    let Data::Struct(data) = &input.data else {
        let message = format!("`#[derive({derive})]` needs a struct");
        return Err(Error::new_spanned(&input.ident, message));
    };
    let field = |(index, field): (usize, &'a syn::Field)| {
        let (member, name, tokens) = match (&field.ident, &field.ty) {
            (Some(ident), ty) => {
                let name = ident.unraw().to_string();
                (ident.clone().into(), name, quote!(#ident: #ty))
            }
            (None, ty) => (index.into(), index.to_string(), ty.to_token_stream()),
        };
        Field {
            member,
            ty: &field.ty,
            attributes: &field.attrs,
            name,
            tokens,
        }
    };
    Ok(data.fields.iter().enumerate().map(field).collect())
}

pub fn refuse_generics(input: &DeriveInput, derive: &str) -> Result<()> {
    if input.generics.params.is_empty() {
        return Ok(());
    }
    let message = format!("`#[derive({derive})]` takes no generic parameters");
    Err(Error::new_spanned(&input.generics, message))
}

/// Every value, or else every error.
pub fn all<T>(results: impl IntoIterator<Item = Result<T>>) -> Result<Vec<T>> {
    let (mut values, mut errors) = (Vec::new(), Vec::new());
    for result in results {
        match result {
            Ok(value) => values.push(value),
            Err(error) => errors.push(error),
        }
    }
    combined(errors).map_or(Ok(values), Err)
}

/// One error that stands for all of `errors`, if there are any.
pub fn combined(errors: impl IntoIterator<Item = Error>) -> Option<Error> {
    errors.into_iter().reduce(|mut all, next| {
        all.combine(next);
        all
    })
}

//! The Rust types of fields, and the expressions between them and codes.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::rows::variant;
use super::tokens::{Expr, base, extract, ident, number};
use crate::model::{Device, Encoding, FieldDecl};
use crate::names;

/// The Rust type of a field or of a register's bits.
pub(super) struct Kind {
    pub width: u8,
    signed: bool,
    pub form: Form,
    /// How the bits stand for the number, with the field's name.
    pub encoding: Option<(Encoding, String)>,
}

pub(super) enum Form {
    Flag,
    Primitive(Ident),
    /// An integer narrower than its primitive.
    Narrow(TokenStream),
    /// An enum, with the field's name if a code may be unlisted.
    Enum(TokenStream, Option<String>),
    /// An enum with a value that carries any other code.
    Open(TokenStream),
}

impl Kind {
    pub fn of(device: &Device, decl: &FieldDecl) -> Self {
        let encoding = decl.encoding.map(|it| (it, decl.name.text.clone()));
        Self {
            encoding,
            ..Self::plain(device, decl)
        }
    }

    /// The same type, for a code that is in no encoding.
    pub fn plain(device: &Device, decl: &FieldDecl) -> Self {
        let mut kind = Self::integer(decl.width, decl.signed);
        if let Some(id) = decl.values {
            let name = ident(&names::rust::type_name(&device[id].name.text));
            let fallible = (!device.takes_every_code(decl)).then(|| decl.name.text.clone());
            kind.form = match device[id].rest {
                None => Form::Enum(quote!(values::#name), fallible),
                Some(_) => Form::Open(quote!(values::#name)),
            };
        } else if decl.is_flag() {
            kind.form = Form::Flag;
        }
        kind
    }

    pub fn integer(width: u8, signed: bool) -> Self {
        let name = ident(&format!("{}{width}", if signed { 'i' } else { 'u' }));
        let form = match base(width) == width {
            true => Form::Primitive(name),
            false => Form::Narrow(quote!(int::#name)),
        };
        Self {
            width,
            signed,
            form,
            encoding: None,
        }
    }

    /// The type that a setter takes.
    pub fn input(&self) -> TokenStream {
        match &self.form {
            Form::Flag => quote!(bool),
            Form::Primitive(name) => quote!(#name),
            Form::Narrow(path) | Form::Enum(path, _) | Form::Open(path) => path.clone(),
        }
    }

    /// The type that a getter gives.
    pub fn output(&self) -> TokenStream {
        match (&self.form, &self.encoding, self.input()) {
            (Form::Enum(_, Some(_)), _, input) | (_, Some((Encoding::Bcd, _)), input) => {
                quote!(Result<#input, regsmith::CodeError>)
            }
            (.., input) => input,
        }
    }

    /// From a code to the [`output`](Self::output) type.
    pub fn decode(&self, code: Expr) -> TokenStream {
        let Some((encoding, field)) = &self.encoding else {
            return self.typed(code);
        };
        let (path, width, code) = (
            variant("Encoding", encoding),
            number(self.width),
            code.cast(64),
        );
        let value =
            |code: &dyn ToTokens| self.typed(Expr::new(quote!(#path.decode(#code, #width)), 64));
        if *encoding != Encoding::Bcd {
            return value(&code);
        }
        let value = value(&quote!(code));
        quote! {
            match #code {
                code if #path.reads(code) => Ok(#value),
                code => Err(regsmith::CodeError::new(#field, code)),
            }
        }
    }

    fn typed(&self, code: Expr) -> TokenStream {
        match &self.form {
            Form::Flag => code.then(quote!(!= 0)).into_token_stream(),
            Form::Primitive(name) if self.signed => code.then(quote!(as #name)).into_token_stream(),
            Form::Primitive(_) => code.cast(self.width).into_token_stream(),
            Form::Narrow(path) => extract(path, &code, 0),
            Form::Enum(path, None) | Form::Open(path) => {
                let code = code.cast(self.width);
                quote!(#path::exact(#code))
            }
            Form::Enum(path, Some(field)) => {
                let code = code.cast(64);
                quote!(#path::listed(#field, #code))
            }
        }
    }

    /// From the [`input`](Self::input) type to a code with no bit above the field's width.
    pub fn encode(&self, value: TokenStream) -> Expr {
        let plain = self.untyped(value);
        let Some((encoding, _)) = &self.encoding else {
            return plain;
        };
        let (path, width, plain) = (
            variant("Encoding", encoding),
            number(self.width),
            plain.cast(64),
        );
        Expr::new(quote!(#path.encode(#plain, #width)), 64).cast(self.width)
    }

    fn untyped(&self, value: TokenStream) -> Expr {
        match &self.form {
            Form::Open(_) => Expr::new(quote!(#value.code()), self.width),
            Form::Primitive(_) if !self.signed => Expr::new(value, self.width),
            Form::Narrow(_) if self.signed => Expr::new(quote!(#value.to_bits()), self.width),
            Form::Narrow(_) => Expr::new(quote!(#value.value()), self.width),
            _ => Expr::convert(value, self.width),
        }
    }

    /// From the [`input`](Self::input) type to a signed integer of `bits`, with its sign.
    pub fn widen(&self, value: TokenStream, bits: u8) -> TokenStream {
        let target = ident(&format!("i{bits}"));
        match &self.form {
            Form::Narrow(_) if self.signed && base(self.width) == bits => quote!(#value.value()),
            Form::Narrow(_) => quote!(#value.value() as #target),
            Form::Open(_) => quote!(#value.code() as #target),
            _ if self.signed && self.width == bits => value,
            _ => quote!(#value as #target),
        }
    }
}

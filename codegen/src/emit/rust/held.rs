//! How a value type holds its bits: as a number, or if it is long, as its bytes on the wire.

use proc_macro2::TokenStream;
use quote::quote;
use regsmith_core::bits::Piece;

use super::docs::Docs;
use super::kind::Kind;
use super::tokens::{Expr, count, hex, ident, number, primitive, string};
use crate::model::{Bits, ByteOrder, ByteString, Layout, Side, Wide, ones};
use crate::names::rust as names;
use crate::tables::Extent;

/// The `self.0` of a layout's value types.
#[derive(Clone, Copy)]
pub(super) struct Held<'a>(pub &'a Layout);

impl Held<'_> {
    /// The width, if it is a number.
    fn short(self) -> Option<u8> {
        (!self.0.is_long()).then_some(self.0.width as u8)
    }

    /// The bytes that `Debug` is given. Those of a number start with the lowest.
    fn extent(self) -> Extent {
        match self.0.is_long() {
            true => Extent::new(0, self.0.width, self.0.byte_order),
            false => Extent::new(0, 64, ByteOrder::Little),
        }
    }

    /// Where `parts` lie among those bytes.
    pub fn pieces(self, parts: &[Bits]) -> Vec<Piece> {
        let extent = self.extent();
        Vec::from_iter(parts.iter().flat_map(|it| extent.pieces(it.msb, it.lsb)))
    }

    pub fn storage(self) -> TokenStream {
        let size = number(self.extent().shape.size);
        match self.short().map(primitive) {
            Some(integer) => quote!(#integer),
            None => quote!([u8; #size]),
        }
    }

    /// What a getter takes.
    pub fn receiver(self) -> TokenStream {
        self.short().map_or(quote!(&self), |_| quote!(self))
    }

    pub fn literal(self, value: Wide) -> TokenStream {
        if let Some(literal) = self.short().map(|width| hex(value.low(), width)) {
            return quote!(#literal);
        }
        let bytes = self.extent().bytes(value);
        let (size, bytes) = (count(bytes.len()), bytes.into_iter().map(|it| hex(it, 8)));
        if value == 0 {
            quote!([0; #size])
        } else {
            quote!([#(#bytes),*])
        }
    }

    /// The methods that make it from, and give, all of its bits.
    pub fn conversions(self) -> TokenStream {
        let Some(width) = self.short() else {
            let bytes = self.storage();
            return quote! {
                /// The value with these bytes, in their order on the wire.
                #[inline]
                pub const fn from_bytes(bytes: #bytes) -> Self { Self(bytes) }
                /// The value's bytes, in their order on the wire.
                #[inline]
                pub const fn to_bytes(&self) -> #bytes { self.0 }
            };
        };
        let kind = Kind::integer(width, false);
        let (bits, stored) = (kind.input(), kind.encode(quote!(bits)));
        let given = kind.decode(Expr::new(quote!(self.0), width));
        quote! {
            /// The value with these bits.
            #[inline]
            pub const fn from_bits(bits: #bits) -> Self { Self(#stored) }
            /// The value's bits.
            #[inline]
            pub const fn bits(self) -> #bits { #given }
        }
    }

    /// The accessors of a byte string.
    pub fn string(self, string: &ByteString, side: Side) -> TokenStream {
        let (range, name) = (self.extent().range(string.bits), &string.name.text);
        let (start, size) = (number(range.start), count(range.len()));
        let (getter, setter) = (ident(&names::getter(name)), ident(&names::setter(name)));
        let facts = format!("Bits {}, as their bytes go on the wire.", string.bits);
        let docs = Docs::new().described(&string.notes, &facts).outer();
        let setter = (side == Side::Write).then(|| {
            let docs = Docs::new()
                .markdown(&format!("Sets [`{getter}`](Self::{getter})."))
                .outer();
            quote! {
                #docs
                pub const fn #setter(&mut self, value: [u8; #size]) -> &mut Self {
                    bits::put_bytes(&mut self.0, #start, &value);
                    self
                }
            }
        });
        quote! {
            #docs
            pub const fn #getter(&self) -> [u8; #size] { bits::take_bytes(&self.0, #start) }
            #setter
        }
    }

    /// The body of `Debug`, from a catalogue's `lines`.
    pub fn debug(self, label: &str, lines: &[String]) -> TokenStream {
        let (packed, lines) = (
            self.packed(quote!(self.0)),
            lines.iter().map(|line| string(line)),
        );
        match self.short() {
            Some(_) => quote!(catalog::debug(f, #label, #packed, &[#(#lines),*])),
            None => {
                quote!(catalog::Catalog(&[#(#lines),*]).debug(f, #label, catalog::Side::Read, &self.0))
            }
        }
    }

    fn shape(self) -> TokenStream {
        let shape = self.extent().shape;
        let (order, size) = (
            ident(if shape.little_endian { "little" } else { "big" }),
            number(shape.size),
        );
        quote!(bits::Shape::#order(#size))
    }

    /// The low 64 bits of `held`.
    pub fn packed(self, held: TokenStream) -> Expr {
        if let Some(width) = self.short() {
            return Expr::new(held, width).cast(64);
        }
        let shape = self.shape();
        Expr::new(quote!(#shape.load(&#held, 0)), 64)
    }

    /// The same, the other way, from the `u64` called `bits`.
    pub fn unpacked(self) -> TokenStream {
        if let Some(width) = self.short() {
            let number = Expr::new(quote!(bits), 64).cast(width).and(ones(width));
            return quote!(#number);
        }
        let shape = self.shape();
        quote!(#shape.widen(bits))
    }
}

//! Literals, and the expressions that move the bits of fields.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote};
use regsmith_core::bits::Piece;

use super::held::Held;
use super::kind::{Form, Kind};
use crate::emit::prose;
use crate::model::{self, Layout, ones};

pub(super) fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

/// A decimal literal with no suffix.
pub(super) fn number(value: impl Into<i128>) -> Literal {
    Literal::i128_unsuffixed(value.into())
}

/// A length or an offset.
pub(super) fn count(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// A hexadecimal literal with the digits of `width` bits.
pub(super) fn hex(value: impl Into<u64>, width: u8) -> Literal {
    let value = value.into();
    prose::hex(value, width)
        .parse()
        .unwrap_or_else(|_| Literal::u64_unsuffixed(value))
}

/// A string literal. Text that needs no escape is parsed, which costs a fraction of escaping it.
pub(super) fn string(text: &str) -> Literal {
    let plain = text
        .bytes()
        .all(|byte| matches!(byte, b' '..=b'~') && !b"\"\\".contains(&byte));
    let parsed = plain.then(|| ["\"", text, "\""].concat().parse().ok());
    parsed.flatten().unwrap_or_else(|| Literal::string(text))
}

/// `None`, or `Some` of the value.
pub(super) fn option(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
}

/// `&[bits::piece(..), ..]` without the `&`.
pub(super) fn piece_list(pieces: &[Piece]) -> TokenStream {
    let pieces = pieces.iter().copied().map(piece);
    quote!([#(#pieces),*])
}

pub(super) fn piece(piece: Piece) -> TokenStream {
    let (offset, msb, lsb) = (number(piece.offset), number(piece.msb()), number(piece.lsb));
    quote!(bits::piece(#offset, #msb, #lsb))
}

/// The width of the smallest primitive that holds `width` bits.
pub(super) fn base(width: u8) -> u8 {
    width.next_power_of_two().max(8)
}

/// `u8`, `u16`, `u32` or `u64`, whichever first holds `width` bits.
pub(super) fn primitive(width: u8) -> Ident {
    ident(&format!("u{}", base(width)))
}

/// An unsigned primitive value. It adds only the casts and parentheses that it needs, since rustc
/// and clippy warn about any others.
#[derive(Clone)]
pub(super) struct Expr {
    tokens: TokenStream,
    /// The width of its type.
    base: u8,
    compound: bool,
}

impl ToTokens for Expr {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }

    fn into_token_stream(self) -> TokenStream {
        self.tokens
    }
}

impl Expr {
    /// A path, a call or an index, whose type is the primitive for `width` bits.
    pub fn new(tokens: TokenStream, width: u8) -> Self {
        Self {
            tokens,
            base: base(width),
            compound: false,
        }
    }

    fn operand(&self) -> TokenStream {
        let tokens = &self.tokens;
        if self.compound {
            quote!((#tokens))
        } else {
            tokens.clone()
        }
    }

    pub fn then(self, operation: TokenStream) -> Self {
        let operand = self.operand();
        Self {
            tokens: quote!(#operand #operation),
            compound: true,
            ..self
        }
    }

    /// Casts something that is not yet the primitive for `width` bits.
    pub fn convert(tokens: TokenStream, width: u8) -> Self {
        let target = primitive(width);
        Self::new(tokens, width).then(quote!(as #target))
    }

    pub fn cast(self, width: u8) -> Self {
        if self.base == base(width) {
            self
        } else {
            Self::convert(self.operand(), width)
        }
    }

    fn shr(self, by: u8) -> Self {
        let amount = number(by);
        if by == 0 {
            self
        } else {
            self.then(quote!(>> #amount))
        }
    }

    fn shl(self, by: u8) -> Self {
        let amount = number(by);
        if by == 0 {
            self
        } else {
            self.then(quote!(<< #amount))
        }
    }

    pub fn and(self, mask: u64) -> Self {
        let literal = hex(mask, self.base);
        if mask == ones(self.base) {
            self
        } else {
            self.then(quote!(& #literal))
        }
    }

    pub fn or(self, other: &Self) -> Self {
        let other = other.operand();
        self.then(quote!(| #other))
    }
}

/// Where a field's bits are: each part with the variable that holds it, most significant first.
pub(super) struct Storage(Vec<(Expr, Bits)>);

/// Bits of a variable.
#[derive(Clone, Copy)]
struct Bits {
    msb: u8,
    lsb: u8,
}

impl Bits {
    fn width(self) -> u8 {
        self.msb - self.lsb + 1
    }

    fn mask(self) -> u64 {
        ones(self.width()) << self.lsb
    }
}

impl Storage {
    /// Bits of `self.0`, a value of `layout`.
    pub fn in_value(parts: &[model::Bits], layout: &Layout) -> Self {
        if layout.is_long() {
            return Self::in_image(&Held(layout).pieces(parts));
        }
        let part = |bits: &model::Bits| {
            let (msb, lsb) = (bits.msb as u8, bits.lsb as u8);
            (
                Expr::new(quote!(self.0), layout.width as u8),
                Bits { msb, lsb },
            )
        };
        Self(parts.iter().map(part).collect())
    }

    /// Bits of `self.0`, an image.
    pub fn in_image(pieces: &[Piece]) -> Self {
        let part = |piece: &Piece| {
            let offset = number(piece.offset);
            let (msb, lsb) = (piece.msb(), piece.lsb);
            (Expr::new(quote!(self.0[#offset]), 8), Bits { msb, lsb })
        };
        Self(pieces.iter().map(part).collect())
    }

    fn parts(&self) -> impl Iterator<Item = (&Expr, Bits, u8)> {
        let mut shift: u8 = self.0.iter().map(|(_, bits)| bits.width()).sum();
        self.0.iter().map(move |(holder, bits)| {
            shift -= bits.width();
            (holder, *bits, shift)
        })
    }

    /// The expression for the field's value.
    pub fn get(&self, kind: &Kind) -> TokenStream {
        match (&self.0[..], &kind.form) {
            _ if kind.encoding.is_some() => {}
            ([(holder, bits)], Form::Flag) => return kind.decode(holder.clone().and(bits.mask())),
            ([(holder, bits)], Form::Narrow(path)) => return extract(path, holder, bits.lsb),
            _ => {}
        }
        let terms = self.parts().map(|(holder, bits, shift)| {
            let lowered = holder.clone().shr(bits.lsb);
            let clean = bits.msb + 1 == holder.base || bits.width() == base(kind.width);
            let part = if clean {
                lowered
            } else {
                lowered.and(ones(bits.width()))
            };
            part.cast(kind.width).shl(shift)
        });
        let terms: Vec<Expr> = terms.collect();
        let operands = terms.iter().map(Expr::operand);
        kind.decode(match &terms[..] {
            [only] => only.clone(),
            _ => Expr {
                tokens: quote!(#(#operands)|*),
                base: base(kind.width),
                compound: true,
            },
        })
    }

    /// The statements that store `value`.
    pub fn set(&self, kind: &Kind) -> TokenStream {
        let mut code = kind.encode(quote!(value));
        let mut statements = TokenStream::new();
        if self.0.len() > 1 {
            statements.extend(quote!(let code = #code;));
            code = Expr::new(quote!(code), code.base);
        }
        for (holder, bits, shift) in self.parts() {
            let topmost = shift + bits.width() == kind.width;
            let mut part = code.clone().shr(shift).cast(holder.base).shl(bits.lsb);
            if !topmost && bits.msb + 1 < holder.base {
                part = part.and(bits.mask());
            }
            if bits.width() < holder.base {
                let mask = hex(bits.mask(), holder.base);
                part = holder.clone().then(quote!(& !#mask)).or(&part);
            }
            statements.extend(quote!(#holder = #part;));
        }
        statements
    }
}

pub(super) fn extract(path: &TokenStream, from: &Expr, lsb: u8) -> TokenStream {
    let (method, lsb) = (ident(&format!("extract_u{}", from.base)), number(lsb));
    quote!(#path::#method(#from, #lsb))
}

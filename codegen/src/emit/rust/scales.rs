//! The `scales` module: conversions between codes and quantities.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use regsmith_core::scale::Line;

use super::Emitter;
use super::docs::Docs;
use super::kind::Kind;
use super::rows::pair;
use super::tokens::{Expr, ident, number, option};
use crate::emit::prose;
use crate::model::{Curve, Device, FieldDecl, Rounding, Scale, ones};
use crate::names::rust as names;
use crate::tables::{self, Integers};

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
                    .described(&decl.notes, &prose::scale(model, scale))
                    .outer();
                let name = ident(&names::scale(decl));
                let chooser = scale.by.map(|id| &model[model[id].decl]);
                let named = decl.values.or(chooser.and_then(|it| it.values));
                let values = named.map(|_| {
                    quote!(
                        use super::super::values;
                    )
                });
                this.sink.open(quote!(#docs pub mod #name));
                this.sink
                    .item(quote!(use #runtime::{int, map, scale}; #values));
                this.sink.item(conversions(model, decl, scale));
                this.sink.close();
            }
        });
    }
}

fn conversions(device: &Device, decl: &FieldDecl, scale: &Scale) -> TokenStream {
    let (kind, chooser) = (Kind::plain(device, decl), Chooser::of(device, scale));
    let (input, parameter) = (kind.input(), &chooser.parameter);
    let found = found(device, decl, &kind);
    let (found, found_whole) = (found(i128::MAX), found(i64::MAX.into()));
    let converters = scale
        .curves
        .iter()
        .map(|case| converter(scale, &case.value));
    let holder = ident(if is_plain(scale) {
        "Scale"
    } else {
        "Converter"
    });
    let (constant, converter) = match scale.by {
        None => (
            quote!(const SCALE: scale::#holder<'static> = #(#converters)*;),
            quote!(SCALE),
        ),
        Some(_) => (TokenStream::new(), quote!(converter)),
    };
    let converters = scale
        .curves
        .iter()
        .map(|case| self::converter(scale, &case.value));
    let choose = scale.by.map(|_| chooser.choose(&converter, converters));
    let (unit, approximate) = (prose::paragraphs(&scale.unit).join(" "), scale.approximate);
    let (widened, rounded) = (
        kind.widen(quote!(code), 128),
        prose::rounded(scale.rounding),
    );
    let docs = format!(
        "The code {rounded} `quantity`, or `None` outside the scale or if that code is forbidden."
    );
    let docs = Docs::new().markdown(&docs).outer();
    let integers = Integers::of(scale).map(|it| integers(&it, &kind, &chooser, &found_whole));
    quote! {
        /// The unit of the quantity.
        pub const UNIT: &str = #unit;
        /// Whether the datasheet gives only landmarks, so that the conversions are approximate.
        pub const APPROXIMATE: bool = #approximate;
        #constant

        #docs
        pub const fn code(quantity: f64 #parameter) -> Option<#input> {
            #choose
            match #converter.code(quantity) { #found, _ => None, }
        }
        /// The quantity that `code` stands for, or `None` outside the scale.
        pub const fn quantity(code: #input #parameter) -> Option<f64> { #choose #converter.quantity(#widened) }
        #integers
    }
}

fn converter(scale: &Scale, curve: &Curve) -> TokenStream {
    let float = Literal::f64_unsuffixed;
    let curve = match curve {
        Curve::Linear {
            step,
            offset,
            min,
            max,
        } => {
            let (above, below, offset) = (float(step.0), float(step.1), float(*offset));
            let (min, max) = (number(*min), number(*max));
            quote!(Linear { step: (#above, #below), offset: #offset, min: #min, max: #max })
        }
        Curve::Points(points) => {
            let codes = points.iter().map(|(code, _)| number(*code));
            let quantities = points.iter().map(|(_, quantity)| float(*quantity));
            quote!(Points(&[#((#codes, #quantities)),*]))
        }
    };
    let (rounding, gaps) = (
        ident(&format!("{:?}", scale.rounding)),
        scale.gaps.iter().map(pair),
    );
    let with = (!is_plain(scale)).then(|| quote!(.with(scale::Rounding::#rounding, &[#(#gaps),*])));
    quote!(scale::Scale::#curve #with)
}

fn is_plain(scale: &Scale) -> bool {
    scale.rounding == Rounding::Nearest && scale.gaps.is_empty()
}

/// The arm of a `match` that takes a conversion's number to the field's type, if it may be written. It is
/// made for the highest number that the conversion's type holds.
fn found(device: &Device, decl: &FieldDecl, kind: &Kind) -> impl Fn(i128) -> TokenStream {
    let (result, (low, high), limited) = match decl.values {
        Some(id) => {
            let (input, code) = (
                kind.input(),
                Expr::convert(quote!(code), device[id].width()),
            );
            (
                quote!(#input::from_code(#code)),
                (0, ones(device[id].width()).into()),
                true,
            )
        }
        None => {
            let value = kind.decode(Expr::convert(quote!(code), decl.width));
            (quote!(Some(#value)), decl.ends(), !decl.range.is_empty())
        }
    };
    move |most: i128| {
        let (low, high) = (number(low.min(most)), number(high.min(most)));
        let allowed = limited.then(|| quote!(@ #low..=#high));
        quote!(Some(code #allowed) => #result)
    }
}

fn integers(
    integers: &Integers,
    kind: &Kind,
    chooser: &Chooser,
    found: &TokenStream,
) -> TokenStream {
    let convert = |curves: &[Vec<Line>], input: TokenStream| {
        let narrow = curves.iter().flatten().all(Line::is_narrow);
        let tables = curves.iter().map(|lines| {
            let lines = lines.iter().map(line);
            quote!(const { &[#(#lines),*] as &[_] })
        });
        (
            chooser.choose(&quote!(lines), tables),
            quote!(scale::convert::<#narrow>(lines, #input)),
        )
    };
    let (whole, given, result) = match integers.wide {
        true => (quote!(i64), quote!(quantity), quote!(quantity)),
        false => (
            quote!(i32),
            quote!(quantity as i64),
            quote!(quantity as i32),
        ),
    };
    let (choose_to, to) = convert(&integers.to, kind.widen(quote!(code), 64));
    let (choose_from, from) = convert(&integers.from, given);
    let to = if integers.wide {
        to
    } else {
        quote!(match #to { Some(quantity) => Some(#result), None => None, })
    };
    let (input, parameter, word) = (kind.input(), &chooser.parameter, &integers.word);
    let [to_name, from_name] = ["to", "from"].map(|way| ident(&format!("{way}_{word}")));
    let words = word.replace('_', " ");
    let [to_docs, from_docs] = [
        format!("As [`quantity`], in the nearest whole {words} and with no floating point."),
        format!("As [`code`], from whole {words} and with no floating point."),
    ]
    .map(|text| Docs::new().markdown(&text).outer());
    quote! {
        #to_docs
        pub const fn #to_name(code: #input #parameter) -> Option<#whole> { #choose_to #to }
        #from_docs
        pub const fn #from_name(quantity: #whole #parameter) -> Option<#input> {
            #choose_from
            match #from { #found, _ => None, }
        }
    }
}

fn line(line: &Line) -> TokenStream {
    let ([first, last, base], turn) = (
        [line.first, line.last, line.base].map(number),
        option(line.turn.map(number)),
    );
    let [times, plus, per] = [line.times, line.plus, line.per].map(number);
    quote!(scale::line([#first, #last], #base, [#times, #plus, #per], #turn))
}

/// How a conversion picks its curve.
struct Chooser {
    /// The parameter for the field that chooses, behind a comma.
    parameter: TokenStream,
    /// Its number, and the pattern of each curve.
    cases: Option<(TokenStream, Vec<TokenStream>)>,
}

impl Chooser {
    fn of(device: &Device, scale: &Scale) -> Self {
        let Some(decl) = scale.by.map(|id| &device[device[id].decl]) else {
            return Self {
                parameter: TokenStream::new(),
                cases: None,
            };
        };
        let (kind, input) = (Kind::of(device, decl), Kind::of(device, decl).input());
        let tests = scale.curves.iter().map(|case| {
            let rows = tables::codes(&case.codes, decl.width)
                .into_iter()
                .map(|it| {
                    let [mask, low, high] = [it.mask, it.low, it.high].map(number);
                    quote!(map::codes(#mask, #low, #high).contains(by))
                });
            quote!(#(#rows)||*)
        });
        let code = kind.encode(quote!(by)).cast(64);
        Self {
            parameter: quote!(, by: #input),
            cases: Some((quote!(#code), tests.collect())),
        }
    }

    /// The statements that give `name` the item of the curve, or return if there is none.
    fn choose(&self, name: &TokenStream, items: impl Iterator<Item = TokenStream>) -> TokenStream {
        match &self.cases {
            None => quote!(let #name = #(#items)*;),
            Some((code, tests)) => {
                quote!(let #name = match #code { #(by if #tests => #items,)* _ => return None, };)
            }
        }
    }
}

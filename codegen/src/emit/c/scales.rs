//! Conversions between codes and quantities. They compute in the same order as the runtime's
//! `Scale`, so that both round alike.

use std::collections::BTreeSet;

use super::Header;
use super::accessors::Kind;
use super::comment::Comment;
use super::expr::{number, outside};
use super::item::{Body, Head, Items, Linkage, RESULT, remark};
use crate::emit::prose;
use crate::model::{Curve, FieldDecl, Scale};
use crate::names::c as names;

/// The integer type in which a field's code is found.
fn rounded(decl: &FieldDecl) -> &'static str {
    match (decl.width, decl.signed) {
        (..=32, false) => "uint32",
        (..=32, true) => "int32",
        (_, false) => "uint64",
        (_, true) => "int64",
    }
}

fn real(value: f64) -> String {
    format!("REGSMITH_REAL({value:?})")
}

/// The operator and the operand that divide by `divisor`.
fn over(divisor: f64) -> String {
    match divisor.abs() < 1.0 {
        true => format!("REGSMITH_P_OVER({divisor:?}, {:?})", 1.0 / divisor),
        false => format!("/ {}", real(divisor)),
    }
}

/// The size of the terms that cancel in a code, for a line through the code `from` whose quantity
/// there is worth `start` codes. It is whole and bounded, so that any `float` holds it.
fn bias(from: i128, start: f64) -> String {
    real((2.0 * (start.abs() + (from as f64).abs())).ceil().min(1e15))
}

/// Whether a 32-bit `float` holds every number of the curve.
fn fits_float(curve: &Curve) -> bool {
    let numbers = match curve {
        Curve::Linear { step, offset, .. } => vec![step.0, step.1, *offset],
        Curve::Points(points) => {
            let rises = points.windows(2).map(|pair| pair[1].1 - pair[0].1);
            points.iter().map(|point| point.1).chain(rises).collect()
        }
    };
    let fits = |number: &f64| *number == 0.0 || (*number as f32).is_normal();
    numbers.iter().all(fits)
}

impl Header<'_> {
    fn scaled(&self) -> impl Iterator<Item = (&FieldDecl, &Scale)> {
        let decls = self.model.field_decls.iter();
        decls.filter_map(|decl| Some((decl, decl.scale.as_ref()?)))
    }

    /// The types that need a rounding function.
    pub(super) fn scale_types(&self) -> BTreeSet<&'static str> {
        self.scaled().map(|(decl, _)| rounded(decl)).collect()
    }

    pub(super) fn scales(&self) -> Items {
        let mut items = self.items();
        for (decl, scale) in self.scaled() {
            let needs_double = !fits_float(scale.first_curve());
            if needs_double {
                let comment = "/* These numbers are beyond a 32-bit float. */\n";
                items.directive(comment, "#ifndef REGSMITH_P_FLOAT");
            }
            let (kind, stem) = (Kind::field(self, decl), names::stem(decl));
            let (name, output) = (self.names.function("code_of", &stem), &kind.output);
            let comment = Comment::own(&format!("The code of {stem} nearest to a quantity."))
                .text(&prose::scale(self.model, scale))
                .doubt(&decl.notes);
            let head = Head::new(
                RESULT,
                name,
                format!("regsmith_real_t quantity, {output} *value"),
            );
            let body = self.code_of(decl, &kind, scale.first_curve());
            items.function(comment.finish(), Linkage::Inline, &head, body);

            let (name, input) = (self.names.function("quantity_of", &stem), kind.input);
            let about = if scale.approximate {
                "approximate "
            } else {
                ""
            };
            let comment = remark(&format!(
                "The {about}quantity that a code of {stem} stands for."
            ));
            let head = Head::new(
                RESULT,
                name,
                format!("{input} value, regsmith_real_t *quantity"),
            );
            let body = quantity_of(decl, &kind, scale.first_curve());
            items.function(comment, Linkage::Inline, &head, body);
            if needs_double {
                items.directive("", "#endif");
            }
        }
        items
    }

    fn code_of(&self, decl: &FieldDecl, kind: &Kind<'_>, curve: &Curve) -> Body {
        let tries = match *curve {
            Curve::Linear {
                step,
                offset,
                min,
                max,
            } => {
                let bias = bias(0, offset * step.1 / step.0);
                let [offset, below] = [offset, step.1].map(real);
                let exact = format!("(quantity - {offset}) * {below} {}", over(step.0));
                vec![(exact, bias, min, max)]
            }
            Curve::Points(ref points) => {
                let segment = |pair: &[(i128, f64)]| {
                    let ((from, start), (to, end)) = (pair[0], pair[1]);
                    let over = over(end - start);
                    let bias = bias(from, start / (end - start) * (to - from) as f64);
                    let [first, start, codes] = [from as f64, start, (to - from) as f64].map(real);
                    let exact = format!("{first} + (quantity - {start}) {over} * {codes}");
                    (exact, bias, from, to)
                };
                points.windows(2).map(segment).collect()
            }
        };
        let mut body = Body::default();
        let (integer, misses) = (rounded(decl), "!REGSMITH_P_WITHIN(exact, low, high)");
        for (index, (exact, bias, low, high)) in tries.into_iter().enumerate() {
            let [low, high] = [low, high].map(|code| number(code, decl.signed));
            if index == 0 {
                body.line(format!("regsmith_real_t exact = {exact};"));
                body.line(format!("regsmith_real_t bias = {bias};"));
                body.line(format!("{integer}_t low = {low}, high = {high};"));
            } else {
                body.when(
                    misses,
                    &format!("exact = {exact}; bias = {bias}; low = {low}; high = {high};"),
                );
            }
        }
        body.refuse(Some(misses.to_owned()), "CODE");
        let nearest = self.private(&format!("nearest_{integer}"));
        body.line(format!(
            "{integer}_t found = {nearest}(exact, bias, low, high);"
        ));
        if decl.values.is_some() || decl.one_run().is_some() {
            body.refuse(kind.forbids("found"), "CODE");
            kind.resolve_aliases(&mut body, "found");
        }
        body.line(format!("*value = ({})found;", kind.output));
        body.line("return REGSMITH_OK;");
        body
    }
}

fn quantity_of(decl: &FieldDecl, kind: &Kind<'_>, curve: &Curve) -> Body {
    let (mut body, [(low, _), (high, last)]) = (Body::default(), curve.ends());
    body.refuse(outside("value", (low, high), kind.input_bounds()), "CODE");
    match *curve {
        Curve::Linear { step, offset, .. } => {
            let [offset, above] = [offset, step.0].map(real);
            let quantity = format!("{offset} + REGSMITH_REAL(value) * {above} {}", over(step.1));
            body.line(format!("*quantity = {quantity};"));
        }
        Curve::Points(ref points) => {
            body.line("*quantity =");
            for pair in points.windows(2) {
                let ((from, start), (to, end)) = (pair[0], pair[1]);
                let [first, start, rise, codes] =
                    [from as f64, start, end - start, (to - from) as f64].map(real);
                let along = format!("(REGSMITH_REAL(value) - {first}) / {codes}");
                let to = number(to, decl.signed);
                body.line(format!("    value < {to} ? {start} + {rise} * ({along}) :"));
            }
            body.line(format!("    {};", real(last)));
        }
    }
    body.line("return REGSMITH_OK;");
    body
}

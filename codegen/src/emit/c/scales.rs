//! Conversions between codes and quantities. They compute in the same order as the runtime's
//! `Scale`, so that both round alike.

use std::collections::BTreeSet;

use super::Header;
use super::accessors::Kind;
use super::comment::Comment;
use super::expr::{among, between, hex, number, outside, working};
use super::item::{Body, Head, Items, Linkage, RESULT, parameter, remark};
use crate::emit::prose;
use crate::model::{Curve, FieldDecl, Rounding, Scale, ones};
use crate::names::c as names;
use crate::tables;

/// The integer type in which a field's code is found.
pub(super) fn rounded(decl: &FieldDecl) -> &'static str {
    match (decl.width, decl.signed) {
        (..=32, false) => "uint32",
        (..=32, true) => "int32",
        (_, false) => "uint64",
        (_, true) => "int64",
    }
}

/// Which way a code is rounded. Where the quantity falls, the lower one has the higher code.
fn way(scale: &Scale, curve: &Curve) -> &'static str {
    let rises = match curve {
        Curve::Linear { step, .. } => step.0 / step.1 > 0.0,
        Curve::Points(_) => matches!(curve.ends(), [(_, first), (_, last)] if first < last),
    };
    match (scale.rounding, rises) {
        (Rounding::Nearest, _) => "nearest",
        (Rounding::Down, true) | (Rounding::Up, false) => "down",
        _ => "up",
    }
}

/// Ends a conversion that has `found` a number, which the field may not take.
pub(super) fn give_code(body: &mut Body, decl: &FieldDecl, kind: &Kind<'_>) {
    if decl.values.is_some() || !decl.range.is_empty() {
        body.refuse(kind.forbids("found"), "CODE");
        kind.resolve_aliases(body, "found");
    }
    body.line(format!("*value = ({})found;", kind.output));
    body.line("return REGSMITH_OK;");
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
    pub(super) fn scaled(&self) -> impl Iterator<Item = (&FieldDecl, &Scale)> {
        let decls = self.model.field_decls.iter();
        decls.filter_map(|decl| Some((decl, decl.scale.as_ref()?)))
    }

    /// The rounding functions that are needed, each as its way and its type.
    pub(super) fn scale_types(&self) -> BTreeSet<(&'static str, &'static str)> {
        let of = |(decl, scale): (&FieldDecl, &Scale)| {
            let ways = scale.curves.iter().map(|case| way(scale, &case.value));
            Vec::from_iter(ways.map(|way| (way, rounded(decl))))
        };
        self.scaled().flat_map(of).collect()
    }

    /// The field that chooses among the curves of `scale`.
    fn chooser(&self, scale: &Scale) -> Option<&FieldDecl> {
        Some(&self.model[self.model[scale.by?].decl])
    }

    /// The parameter for that field, behind a comma.
    pub(super) fn by(&self, scale: &Scale) -> String {
        let input = self.chooser(scale).map(|it| Kind::field(self, it).input);
        input.map_or(String::new(), |it| format!(", {}", parameter(it, "by")))
    }

    /// A conversion, from the statements that `of` gives for the curve at each index.
    pub(super) fn by_curve(&self, scale: &Scale, mut of: impl FnMut(usize) -> Body) -> Body {
        let Some(decl) = self.chooser(scale) else {
            return of(0);
        };
        let (kind, mut body) = (Kind::field(self, decl), Body::default());
        body.refuse(outside("by", decl.bounds(), kind.input_bounds()), "CODE");
        let (code, _) = kind.encode(&mut body, "by");
        let (width, working) = (decl.width, working(decl.width));
        let mask = hex(ones(width), width);
        body.line(format!("{working} chosen = ({working})({code} & {mask});"));
        for (index, case) in scale.curves.iter().enumerate() {
            let Some(test) = among("chosen", &tables::codes(&case.codes, width), width) else {
                body.line("(void)chosen;");
                body.append(&of(index));
                return body;
            };
            body.block(&format!("if {test}"), &of(index));
        }
        body.line("return REGSMITH_E_CODE;");
        body
    }

    pub(super) fn scales(&self) -> Items {
        let mut items = self.items();
        for (decl, scale) in self.scaled() {
            let needs_double = !scale.curves.iter().all(|case| fits_float(&case.value));
            if needs_double {
                let comment = "/* These numbers are beyond a 32-bit float. */\n";
                items.directive(comment, "#ifndef REGSMITH_P_FLOAT");
            }
            let (kind, stem, by) = (Kind::field(self, decl), names::stem(decl), self.by(scale));
            let (name, output) = (self.names.function("code_of", &stem), &kind.output);
            let rounded = prose::rounded(scale.rounding);
            let comment = Comment::own(&format!("The code of {stem} {rounded} a quantity."))
                .text(&prose::scale(self.model, scale))
                .doubt(&decl.notes);
            let head = Head::new(
                RESULT,
                name,
                format!("regsmith_real_t quantity{by}, {output} *value"),
            );
            let curve = |index: usize| &scale.curves[index].value;
            let body = self.by_curve(scale, |it| self.code_of(decl, &kind, scale, curve(it)));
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
                format!("{input} value{by}, regsmith_real_t *quantity"),
            );
            let body = self.by_curve(scale, |it| quantity_of(decl, &kind, scale, curve(it)));
            items.function(comment, Linkage::Inline, &head, body);
            if needs_double {
                items.directive("", "#endif");
            }
        }
        items
    }

    fn code_of(&self, decl: &FieldDecl, kind: &Kind<'_>, scale: &Scale, curve: &Curve) -> Body {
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
        let round = self.private(&format!("{}_{integer}", way(scale, curve)));
        body.line(format!(
            "{integer}_t found = {round}(exact, bias, low, high);"
        ));
        for &(below, above) in &scale.gaps {
            let [from, half, to] = [below as f64, below as f64 + 0.5, above as f64].map(real);
            let inside =
                format!("exact > {from} + REGSMITH_P_SLACK && exact < {to} - REGSMITH_P_SLACK");
            body.refuse(Some(inside), "CODE");
            let strays = between("found", (below, above), decl.signed);
            let [below, above] = [below, above].map(|it| number(it, decl.signed));
            let nearer = format!("found = exact < {half} ? {below} : {above};");
            body.when(&strays[1..strays.len() - 1], &nearer);
        }
        give_code(&mut body, decl, kind);
        body
    }
}

fn quantity_of(decl: &FieldDecl, kind: &Kind<'_>, scale: &Scale, curve: &Curve) -> Body {
    let (mut body, [(low, _), (high, last)]) = (Body::default(), curve.ends());
    body.refuse(outside("value", (low, high), kind.input_bounds()), "CODE");
    for gap in &scale.gaps {
        body.refuse(Some(between("value", *gap, decl.signed)), "CODE");
    }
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

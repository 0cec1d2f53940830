//! Conversions between codes and whole quantities. They call no division routine, which on a Cortex-M0
//! is larger than they are.

use regsmith_core::scale::Line;
use serde::Serialize;

use super::Header;
use super::accessors::Kind;
use super::expr::outside;
use super::item::{Body, Head, Items, Linkage, RESULT, parameter, remark};
use super::scales::{give_code, rounded};
use crate::emit::prose;
use crate::model::{FieldDecl, Scale, ones};
use crate::names::c::{self as names, Conversions};
use crate::tables::Integers;

/// Which of the `quantities` template's routines the conversions call.
#[derive(Default, Serialize)]
pub(super) struct Routines {
    divide: bool,
    multiply_and_divide: bool,
}

/// A variable that a conversion starts from, with the lowest and the highest number of its type.
type Input<'a> = (&'a str, (i128, i128));

/// An unsigned literal, in arithmetic that wraps at `bits`.
fn wrapped(number: u64, bits: u8) -> String {
    match bits {
        64 => format!("UINT64_C({number})"),
        _ => format!("{}u", number & ones(bits)),
    }
}

/// `operand`, of `bits` without a sign, plus `number`.
fn plus(operand: &str, number: i128, bits: u8) -> String {
    let size = wrapped(number.unsigned_abs() as u64, bits);
    match number {
        0 => operand.to_owned(),
        1.. => format!("{operand} + {size}"),
        _ => format!("{operand} - {size}"),
    }
}

impl Header<'_> {
    pub(super) fn integers(&self) -> (Routines, Items) {
        let (mut routines, mut items) = (Routines::default(), self.items());
        let names = Conversions::new(self.model);
        for (decl, scale) in self.scaled() {
            if let Some(integers) = Integers::of(scale) {
                let names = names.of(decl, &integers.word);
                self.pair(&mut items, &mut routines, (decl, scale), &integers, names);
            }
        }
        (routines, items)
    }

    fn pair(
        &self,
        items: &mut Items,
        routines: &mut Routines,
        (decl, scale): (&FieldDecl, &Scale),
        integers: &Integers,
        [to, from]: [String; 2],
    ) {
        let (kind, stem, by) = (Kind::field(self, decl), names::stem(decl), self.by(scale));
        let (words, bits) = (
            integers.word.replace('_', " "),
            32 << u8::from(integers.wide),
        );
        let whole = format!("int{bits}_t");

        let body = self.by_curve(scale, |curve| {
            let input = ("value", kind.input_bounds());
            let mut body = self.convert(routines, &integers.to[curve], input, &whole);
            body.line("*quantity = found;");
            body.line("return REGSMITH_OK;");
            body
        });
        let value = parameter(kind.input, "value");
        let head = Head::new(RESULT, to, format!("{value}{by}, {whole} *quantity"));
        let comment = format!("What a code of {stem} stands for, in the nearest whole {words}.");
        items.function(remark(&comment), Linkage::Inline, &head, body);

        let body = self.by_curve(scale, |curve| {
            let input = ("quantity", (-1 << (bits - 1), (1 << (bits - 1)) - 1));
            let found = format!("{}_t", rounded(decl));
            let mut body = self.convert(routines, &integers.from[curve], input, &found);
            give_code(&mut body, decl, &kind);
            body
        });
        let (quantity, output) = (parameter(&whole, "quantity"), &kind.output);
        let head = Head::new(RESULT, from, format!("{quantity}{by}, {output} *value"));
        let rounded = prose::rounded(scale.rounding);
        let comment = format!("The code of {stem} {rounded} a quantity in whole {words}.");
        items.function(remark(&comment), Linkage::Inline, &head, body);
    }

    /// Declares `found`, of the type `output`, with the result of the first of `lines` that takes the input.
    fn convert(
        &self,
        routines: &mut Routines,
        lines: &[Line],
        (input, bounds): Input<'_>,
        output: &str,
    ) -> Body {
        let (mut body, mut otherwise) = (Body::default(), "");
        body.line(parameter(output, "found;"));
        for line in lines {
            let ends = (line.first.min(line.last), line.first.max(line.last));
            let misses = outside(input, (ends.0.into(), ends.1.into()), bounds);
            let along = self.along(routines, line, input, output);
            if let [_] = lines {
                body.refuse(misses, "CODE");
                body.append(&along);
                return body;
            }
            let takes = misses.map_or("true".to_owned(), |it| format!("!({it})"));
            body.block(&format!("{otherwise}if ({takes})"), &along);
            otherwise = "else ";
        }
        let mut refusal = Body::default();
        refusal.line("return REGSMITH_E_CODE;");
        body.block(otherwise.trim_end(), &refusal);
        body
    }

    /// Sets `found` for an `input` that `line` takes. Sums may wrap, since the result is known to fit.
    fn along(&self, routines: &mut Routines, line: &Line, input: &str, output: &str) -> Body {
        let (mut body, Line { times, per, .. }) = (Body::default(), *line);
        let span = line.last.abs_diff(line.first);
        let most = u128::from(times) * u128::from(span) + u128::from(line.plus);
        let narrow = most < u32::MAX.into() && per <= 1 << 31;
        let [bits, result_bits] = [!narrow, output.contains("64")].map(|it| 32 << u8::from(it));
        let (unsigned, first) = (format!("uint{bits}_t"), i128::from(line.first));
        let past = plus(&format!("({unsigned}){input}"), -first, bits);
        let x = parameter(&unsigned, "x");
        body.line(match line.first <= line.last {
            true => format!("{x} = {past};"),
            false => format!("{x} = 0u - ({past});"),
        });
        let added = match line.turn {
            Some(turn @ 1..) => {
                let [turn, less, more] =
                    [turn, line.plus, line.plus + 1].map(|it| wrapped(it, bits));
                format!("(x < {turn} ? {less} : {more})")
            }
            turn => wrapped(line.plus + u64::from(turn.is_some()), bits),
        };
        let sum = format!("x * {} + {added}", wrapped(times, bits));
        let steps = if per.is_power_of_two() && most < u64::MAX.into() {
            format!("({sum}) >> {}", per.trailing_zeros())
        } else if narrow {
            routines.divide = true;
            format!("{}({sum}, {per}u)", self.private("divide"))
        } else {
            routines.multiply_and_divide = true;
            let [whole, part, per] = [times / per, times % per, per].map(|it| wrapped(it, 64));
            let routine = self.private("multiply_and_divide");
            format!("{routine}(x, {whole}, {part}, {added}, {per})")
        };
        body.line(format!("x = {steps};"));
        let steps = format!("(uint{result_bits}_t)x");
        let found = plus(&steps, line.base.into(), result_bits);
        body.line(format!("found = ({output})({found});"));
        body
    }
}

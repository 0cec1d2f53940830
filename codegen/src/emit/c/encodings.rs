//! Statements between a field's number and its code, where that is not plain binary.

use super::expr::hex;
use super::item::Body;
use crate::model::{Encoding, ones};

/// The weight of each BCD digit above the lowest, with its place in a code of `width` bits.
fn digits(width: u8) -> impl DoubleEndedIterator<Item = (u64, u8)> {
    (1..width.div_ceil(4)).map(|digit| (10u64.pow(digit.into()), 4 * digit))
}

/// Declares `code`, of the unsigned type `working`, for the `number` that a variable holds. That must fit.
pub(super) fn encode(body: &mut Body, encoding: Encoding, width: u8, number: &str, working: &str) {
    body.line(format!("{working} code = ({working}){number};"));
    match encoding {
        Encoding::Bcd if width > 4 => {
            // Counting takes less flash than a division on a core that has none.
            body.line(format!("{working} rest = code;"));
            for (weight, place) in digits(width).rev() {
                let mut count = Body::default();
                count.line(format!("code += {}u;", (1 << place) - weight));
                body.block(
                    &format!("for (; rest >= {weight}u; rest -= {weight}u)"),
                    &count,
                );
            }
        }
        Encoding::Bcd => {}
        Encoding::Gray => body.line("code ^= code >> 1;"),
        Encoding::SignMagnitude => {
            let sign = hex(1 << (width - 1), width);
            body.when(&format!("{number} < 0"), &format!("code = {sign} - code;"));
        }
    }
}

/// The condition that the code in `found` stands for no number, if it may not.
pub(super) fn is_invalid(encoding: Encoding, width: u8) -> Option<String> {
    (encoding == Encoding::Bcd).then(|| {
        let lowest = hex(0x1111_1111 & ones(width), width);
        format!("((found >> 3) & ((found >> 2) | (found >> 1)) & {lowest}) != 0u")
    })
}

/// The number that the code in `found` stands for, as an operand. A signed one has the type `signed`.
pub(super) fn decode(body: &mut Body, encoding: Encoding, width: u8, signed: &str) -> String {
    match encoding {
        Encoding::Bcd => {
            let term = |(weight, place)| format!(" + ((found >> {place}) & 15u) * {weight}u");
            format!(
                "((found & 15u){})",
                String::from_iter(digits(width).map(term))
            )
        }
        Encoding::Gray => {
            for reach in (0..6).map(|it| 1 << it).filter(|it| *it < width) {
                body.line(format!("found ^= found >> {reach};"));
            }
            "found".to_owned()
        }
        Encoding::SignMagnitude => {
            let most = hex(ones(width - 1), width);
            format!("(found > {most} ? -({signed})(found & {most}) : ({signed})found)")
        }
    }
}

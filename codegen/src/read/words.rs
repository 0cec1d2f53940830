//! The words of one line of a frame.

use regsmith_core::map::Word;

use super::Reader;
use crate::diagnostic::Code;
use crate::limits;
use crate::model::{Side, Transfer};
use crate::source::Span;
use crate::yaml::Node;

const NAMES: [&str; 7] = ["address", "opcode", "data", "burst", "status", "crc", "pad"];

/// What is wrong with a word, and how to mend it.
type Fault = (String, String);

/// `0x0D` or `0b010`, in words of up to 16 bits.
fn constant(digits: &str, bits: u8) -> Option<Vec<Word>> {
    let digits: Vec<u32> = (digits.chars().filter(|c| *c != '_'))
        .map(|c| c.to_digit(1 << bits))
        .collect::<Option<_>>()?;
    let word = |digits: &[u32]| {
        let value = digits.iter().fold(0, |value, digit| value << bits | digit);
        Word::Constant(value as u16, digits.len() as u8 * bits)
    };
    Some(digits.chunks((16 / bits).into()).map(word).collect()).filter(|_| !digits.is_empty())
}

/// The `7:0` or `7` behind `name.`, which has up to `most` bits.
fn slice(name: &str, bits: &str, most: u16) -> Result<(u16, u16), Fault> {
    let (msb, lsb) = bits.split_once(':').unwrap_or((bits, bits));
    match (msb.parse::<u16>(), lsb.parse::<u16>()) {
        (Ok(msb), Ok(lsb)) if msb < lsb => Err((
            "the bits of a slice go from the highest to the lowest".into(),
            format!(
                "write `{name}.{lsb}:{msb}`; for a chip that takes the lowest first, list single bits"
            ),
        )),
        (Ok(msb), Ok(_)) if msb >= most => Err((
            format!("`{name}` has no bit {msb}"),
            format!("it has up to {most} bits, from {} down to 0", most - 1),
        )),
        (Ok(msb), Ok(lsb)) => Ok((msb, lsb)),
        _ => Err((
            format!("`{name}` needs its bits"),
            format!("write them as in `{name}.7:0` or `{name}.7`"),
        )),
    }
}

fn word(text: &str, kind: Transfer, side: Side) -> Result<Vec<Word>, Fault> {
    let lower = text.to_ascii_lowercase();
    let (name, bits) = lower.split_once('.').unwrap_or((&lower, ""));
    let fault = |message: &str, help: &str| Err((message.to_owned(), help.to_owned()));
    let own_data = kind == Transfer::Command || (kind == Transfer::Write) == (side == Side::Write);
    let word = match name {
        _ if text.contains(',') => {
            return fault(
                "the words of a line have no commas",
                "part them with spaces, as in `address.7:0 data`; several steps go in `[]`",
            );
        }
        "address" if kind == Transfer::Command => {
            return fault("a command has no address", "write `opcode`");
        }
        "opcode" if kind != Transfer::Command => {
            return fault(
                "only a command has an opcode",
                "write `address`, or the opcode as a constant such as `0x0D`",
            );
        }
        "address" | "opcode" => {
            let (msb, lsb) = slice(name, bits, if name == "opcode" { 16 } else { 32 })?;
            Word::Address(msb as u8, lsb as u8)
        }
        "status" if side == Side::Write => {
            return fault("a status is received, not sent", "move it to `receive`");
        }
        "status" => slice(name, bits, 32).map(|(msb, lsb)| Word::Status(msb as u8, lsb as u8))?,
        "data" if !own_data && side == Side::Write => {
            return fault(
                "a read sends no data",
                "put `data` under `receive`; `pad(8)` sends a byte of zeros",
            );
        }
        "data" if !own_data => {
            return fault(
                "a write receives no data",
                "`pad(8)` passes over a received byte",
            );
        }
        "data" if lower == "data" => Word::Data,
        "data" => {
            slice(name, bits, 8 * limits::VALUE_BYTES).map(|(msb, lsb)| Word::Big(msb, lsb))?
        }
        _ if lower == "crc" => Word::Check,
        _ if lower == "burst" && (side == Side::Read || kind == Transfer::Command) => {
            return fault(
                "`burst` is sent in a write or a read",
                "write the bit as `0b0` or `0b1`",
            );
        }
        _ if lower == "burst" => Word::Burst,
        _ if lower.starts_with("pad") => {
            let count = lower
                .strip_prefix("pad(")
                .and_then(|rest| rest.strip_suffix(')'));
            match count.and_then(|count| count.parse().ok()) {
                Some(count @ 1..=limits::PAD_BITS) => Word::Pad(count),
                _ => {
                    return fault(
                        &format!("`pad` takes 1 to {} bits", limits::PAD_BITS),
                        "write `pad(8)`, with no space",
                    );
                }
            }
        }
        _ if lower.starts_with(|c: char| c.is_ascii_digit()) => {
            let bases = [("0x", 4, "hexadecimal"), ("0b", 1, "binary")];
            let Some((prefix, bits, base)) = bases.into_iter().find(|it| lower.starts_with(it.0))
            else {
                return fault(
                    &format!("`{text}` does not show how many bits it has"),
                    "write `0x0D`, with four bits a digit, or `0b010`, with one",
                );
            };
            return constant(&lower[prefix.len()..], bits).ok_or_else(|| {
                (
                    format!("`{text}` is no {base} number"),
                    "for bits that may be anything, write their count, as in `pad(4)`".into(),
                )
            });
        }
        _ => {
            let help = crate::diagnostic::offer(name, NAMES).unwrap_or_default();
            return fault(&format!("`{text}` is no word of a frame"), &help);
        }
    };
    Ok(vec![word])
}

impl Reader<'_> {
    /// The words of a line, each with its place; `None` if one is faulty.
    pub(super) fn words(
        &mut self,
        node: &Node,
        kind: Transfer,
        side: Side,
    ) -> Option<Vec<(Word, Span)>> {
        let (text, errors) = (self.text(node)?, self.report.errors());
        let source = self.report.source(node.span);
        let written = source.map_or(String::new(), |source| {
            source.text[source.range(node.span)].to_owned()
        });
        let (mut words, mut from) = (Vec::new(), 0);
        for text in text.split_whitespace() {
            // A derive's line has no source text, and escapes may hide a word in a file's.
            let span = written[from..].find(text).map_or(node.span, |at| {
                from += at + text.len();
                let end = node.span.start as usize + from;
                Span::new(node.span.file, end - text.len()..end)
            });
            match word(text, kind, side) {
                Ok(found) => words.extend(found.into_iter().map(|word| (word, span))),
                Err((message, help)) => {
                    _ = self.report.add(Code::BadFrame, span, message).help(help)
                }
            }
        }
        if words.len() > limits::FRAME_WORDS {
            let message = format!("a line has at most {} words", limits::FRAME_WORDS);
            self.report.add(Code::Limit, node.span, message);
        }
        (self.report.errors() == errors).then_some(words)
    }
}

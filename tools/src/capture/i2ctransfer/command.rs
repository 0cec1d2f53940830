//! The messages on a command line of `i2ctransfer`.

use std::iter::Peekable;

use super::super::{End, LINE_BYTES, Message, Origin, arguments, c_number, quote};

/// A message's first word, such as `w3@0x46`.
struct Descriptor<'a> {
    read: bool,
    /// `None` for `r?`, where the chip gives the length.
    length: Option<usize>,
    address: Option<&'a str>,
}

impl<'a> Descriptor<'a> {
    fn parse(word: &'a str) -> Option<Self> {
        // Of the modifiers, these three leave the bytes as they are.
        let word = word.trim_start_matches(['i', 'n', 'p']);
        let read = word.starts_with(['r', 'R']);
        let rest = word.strip_prefix(['r', 'R', 'w', 'W'])?;
        let (length, address) = match rest.split_once('@') {
            Some((length, address)) => (length, Some(address)),
            None => (rest, None),
        };
        let length = match length {
            "?" if read => None,
            _ => Some(c_number(length)?.into()),
        };
        Some(Self {
            read,
            length,
            address,
        })
    }
}

pub(super) fn byte(word: &str) -> Result<u8, String> {
    let byte = c_number(word).and_then(|number| number.try_into().ok());
    byte.ok_or_else(|| format!("{} is not a byte", quote(word)))
}

fn address(word: &str) -> Result<u8, String> {
    match byte(word)? {
        address @ 0..=0x7F => Ok(address),
        wide => Err(format!(
            "{wide:#04x} is an 8-bit address; i2ctransfer takes {:#04x}",
            wide >> 1
        )),
    }
}

/// How a suffix makes each further byte from the one before.
fn filler(suffix: char) -> Option<fn(u8) -> u8> {
    Some(match suffix {
        '=' => |byte| byte,
        '+' => |byte| byte.wrapping_add(1),
        '-' => |byte| byte.wrapping_sub(1),
        'p' => |byte| (byte ^ 27).wrapping_add(13).rotate_left(1),
        _ => return None,
    })
}

/// The bytes up to the next message.
fn data<'a>(
    words: &mut Peekable<impl Iterator<Item = &'a str>>,
    length: usize,
) -> Result<Vec<u8>, String> {
    let mut data = Vec::new();
    while let Some(word) = words.next_if(|word| Descriptor::parse(word).is_none()) {
        let Some(next) = word.chars().next_back().and_then(filler) else {
            data.push(byte(word)?);
            continue;
        };
        let first = byte(&word[..word.len() - 1])?;
        let rest = length.saturating_sub(data.len()).max(1);
        data.extend(std::iter::successors(Some(first), |byte| Some(next(*byte))).take(rest));
    }
    Ok(data)
}

/// One command line, or a line of bare messages.
pub(super) struct Command<'a> {
    /// The words of its messages.
    pub words: Vec<&'a str>,
    /// Whether it has `-v`.
    pub verbose: bool,
    /// Whether it lacks `-y`, and so lists its messages and asks first.
    pub asks: bool,
}

impl<'a> Command<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        let own = |word: &&str| !word.starts_with(['#', '|', '>']) && !word.starts_with("2>");
        let Some(words) = arguments(text, "i2ctransfer") else {
            let words = text.split_whitespace().take_while(own);
            Descriptor::parse(words.clone().next()?)?;
            return Some(Self {
                words: words.collect(),
                verbose: false,
                asks: false,
            });
        };
        let (options, operands): (Vec<_>, Vec<_>) = words
            .take_while(own)
            .partition(|word| word.starts_with('-'));
        let has = |letter| options.iter().any(|option| option.contains(letter));
        // The bus comes first, and its name may have spaces.
        let is_bus = |word: &&str| Descriptor::parse(word).is_none() && !word.contains("@0x");
        Some(Self {
            words: operands.into_iter().skip_while(is_bus).collect(),
            verbose: has('v'),
            asks: !has('y'),
        })
    }

    /// Its messages, each with its length. `room` is how many bytes the line may still expand to.
    pub fn messages(
        mut self,
        line: u64,
        room: &mut usize,
    ) -> Result<Vec<(Message, Option<usize>)>, String> {
        // The simulator's log ends a transaction that was cut short with this word.
        let failed = self.words.pop_if(|word| *word == "failed").is_some();
        let (mut words, mut chip) = (self.words.into_iter().peekable(), None);
        let mut messages = Vec::new();
        while let Some(word) = words.next() {
            let descriptor = Descriptor::parse(word).ok_or_else(|| {
                let word = quote(word);
                format!(
                    "{word} is not a message such as `w1@0x46`; the flags `s` and `t` are not read"
                )
            })?;
            chip = descriptor.address.map(address).transpose()?.or(chip);
            let data = data(&mut words, descriptor.length.unwrap_or(0))?;
            let unanswered = descriptor.read && data.is_empty() && descriptor.length != Some(0);
            if let Some(length) = descriptor
                .length
                .filter(|n| *n != data.len() && !unanswered)
            {
                let count = data.len();
                return Err(format!(
                    "the message's length is {length}, but it has {count} bytes"
                ));
            }
            *room = room.checked_sub(data.len()).ok_or_else(|| {
                format!(
                    "the line stands for more than {} MiB of data",
                    LINE_BYTES >> 20
                )
            })?;
            let message = Message {
                origin: Origin { line, time: None },
                address: chip,
                read: descriptor.read,
                data,
                asked: descriptor.length.filter(|_| descriptor.read).unwrap_or(0),
                end: if unanswered {
                    End::Unanswered
                } else {
                    End::Complete
                },
            };
            messages.push((message, descriptor.length));
        }
        let last = messages.last_mut();
        let (last, _) = last.ok_or("the command has no message, such as `w1@0x46 0x00`")?;
        if failed {
            last.end = End::Failed;
        }
        Ok(messages)
    }
}

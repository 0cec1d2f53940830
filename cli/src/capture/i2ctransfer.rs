//! What `i2ctransfer` takes and prints: messages, whole command lines, answers and `-v` output.

use std::iter::Peekable;

use super::{
    Claim, End, Format, Item, Items, LINE_BYTES, Message, Origin, arguments, c_number, quote,
};

#[derive(Default)]
pub(super) struct I2ctransfer {
    /// The latest command's messages, each with its length. The lines after it may answer its
    /// reads, repeat it, or say that it failed.
    held: Vec<(Message, Option<usize>)>,
    /// Whether that command has `-v`.
    verbose: bool,
    /// Whether the lines are the question that comes without `-y`, which lists the messages too.
    asking: bool,
    /// The lines so far that end in a backslash, with the number of the first.
    continued: Option<(u64, String)>,
}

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

fn byte(word: &str) -> Result<u8, String> {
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

/// The words of a command's messages, and whether it has `-v`.
fn command(text: &str) -> Option<(Vec<&str>, bool)> {
    let own = |word: &&str| !word.starts_with(['#', '|', '>']) && !word.starts_with("2>");
    let Some(words) = arguments(text, "i2ctransfer") else {
        let words = text.split_whitespace().take_while(own);
        Descriptor::parse(words.clone().next()?)?;
        return Some((words.collect(), false));
    };
    let (options, operands): (Vec<_>, Vec<_>) = words
        .take_while(own)
        .partition(|word| word.starts_with('-'));
    // The bus comes first, and its name may have spaces.
    let messages = operands
        .into_iter()
        .skip_while(|word| Descriptor::parse(word).is_none());
    Some((
        messages.collect(),
        options.iter().any(|option| option.contains('v')),
    ))
}

impl I2ctransfer {
    /// Holds the messages of one command. `room` is how many bytes the line may still expand to.
    fn hold(&mut self, line: u64, mut words: Vec<&str>, room: &mut usize) -> Result<(), String> {
        // The simulator's log ends a transaction that was cut short with this word.
        let failed = words.pop_if(|word| *word == "failed").is_some();
        let (mut words, mut chip) = (words.into_iter().peekable(), None);
        while let Some(descriptor) = words.next().and_then(Descriptor::parse) {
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
                end: if unanswered {
                    End::Unanswered
                } else {
                    End::Complete
                },
            };
            self.held.push((message, descriptor.length));
        }
        let last = self.held.last_mut();
        let (last, _) = last.ok_or("the command has no message, such as `w1@0x46 0x00`")?;
        if failed {
            last.end = End::Failed;
        }
        Ok(())
    }

    /// Reads a line of commands, which `;` or `&&` may join.
    fn commands(&mut self, line: u64, text: &str, items: &mut Items) -> Claim {
        // Behind a command, `#` starts a comment; before one, it ends a prompt.
        let commented = text.split_once(" #").map(|(code, _)| code);
        let code = commented.filter(|code| command(code).is_some());
        let code = code.unwrap_or(text);
        let mut commands = code.split([';', '&']).filter_map(command).peekable();
        commands.peek()?;
        let mut room = LINE_BYTES;
        for (words, verbose) in commands {
            self.finish(items);
            self.verbose = verbose;
            if let Err(cause) = self.hold(line, words, &mut room) {
                self.held.clear();
                items.push_back(Item::Gap(None));
                return Some(Err(cause));
            }
        }
        Some(Ok(()))
    }

    /// Reads the bytes of the next read that has none.
    fn answer(&mut self, text: &str) -> Result<(), String> {
        let data = text
            .split_whitespace()
            .map(byte)
            .collect::<Result<Vec<_>, _>>()?;
        let mut reads = self.held.iter_mut();
        let Some((message, length)) = reads.find(|(m, _)| m.end == End::Unanswered) else {
            return Err("no read asks for these bytes; a write starts like `w2@0x46`".into());
        };
        if let Some(length) = length.filter(|length| *length != data.len()) {
            let count = data.len();
            return Err(format!(
                "the read's length is {length}, but this has {count} bytes"
            ));
        }
        (message.data, message.end) = (data, End::Complete);
        Ok(())
    }

    /// Reads `0: addr 0x46, write, len 2, buf 0x01 0xa0`.
    fn report(&mut self, line: u64, text: &str, items: &mut Items) -> Claim {
        let words: Vec<_> = text.split([' ', ',']).filter(|w| !w.is_empty()).collect();
        let [
            _,
            "addr",
            chip,
            kind @ ("read" | "write"),
            "len",
            length,
            data @ ..,
        ] = &words[..]
        else {
            return None;
        };
        if self.asking {
            return Some(Ok(()));
        }
        if self.verbose {
            self.held.clear();
        }
        let data = data.get(1..).unwrap_or_default().join(" ");
        self.commands(
            line,
            &format!("{}{length}@{chip} {data}", &kind[..1]),
            items,
        )
    }
}

impl Format for I2ctransfer {
    fn line(&mut self, line: u64, text: &str, items: &mut Items) -> Claim {
        if let Some(rest) = text.strip_prefix('#') {
            // A root prompt looks the same as a command that a script has commented out.
            arguments(rest, "i2ctransfer")
                .and(command(rest))
                .filter(|(words, _)| !words.is_empty())?;
            let doubt = "this is taken for a comment; if `#` is a prompt, remove it";
            items.push_back(Item::Doubt(line, doubt.into()));
            return Some(Ok(()));
        }
        if self.continued.is_some() || (text.ends_with('\\') && command(text).is_some()) {
            let (first, mut whole) = self.continued.take().unwrap_or((line, String::new()));
            whole.extend([text.trim_start_matches('>').trim_end_matches('\\'), " "]);
            if !text.ends_with('\\') || whole.len() > LINE_BYTES {
                return self.commands(first, &whole, items);
            }
            self.continued = Some((first, whole));
        } else if text.starts_with("0x") || text.starts_with("0X") {
            return Some(self.answer(text));
        } else if let Some(rest) = text.strip_prefix("msg ") {
            return self.report(line, rest, items);
        } else if text.starts_with("I will send the following") {
            self.asking = true;
        } else if text.starts_with("Continue? [y/N]") {
            self.asking = false;
        } else if text.starts_with("Aborting on user request") {
            self.held.clear();
        } else if text.starts_with("Error: Sending messages failed") {
            self.held.truncate(1);
            for (message, _) in &mut self.held {
                (message.data, message.end) = (Vec::new(), End::Failed);
            }
        } else if !text.starts_with("WARNING! This program can confuse") {
            let pause = || arguments(text, "sleep").map(|_| Ok(()));
            return self.commands(line, text, items).or_else(pause);
        }
        Some(Ok(()))
    }

    fn finish(&mut self, items: &mut Items) {
        items.extend(
            self.held
                .drain(..)
                .map(|(message, _)| Item::Message(message)),
        );
        if let Some((line, _)) = self.continued.take() {
            let cause = "the command ends in a backslash, but does not go on";
            items.push_back(Item::Unreadable(line, cause.into()));
        }
    }
}

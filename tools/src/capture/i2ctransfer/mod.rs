//! A session with `i2ctransfer`: its commands, and what it prints about them.

mod command;

use super::{
    COMMENT, Claim, End, Format, Item, Items, LINE_BYTES, Message, arguments, digits, runs_only,
};
use command::{Command, byte};

/// The starts of the lines that say nothing, or nothing more, about what was sent.
const REMARKS: [&str; 3] = [
    "WARNING! This program can confuse",
    "Error: faulty argument is",
    "Run as root?",
];

/// The most messages that Linux takes in one transfer.
const MESSAGES: usize = 42;

struct Held {
    message: Message,
    /// `None` for `r?`, where the chip gives the length.
    length: Option<usize>,
    /// Whether `-v` may still repeat it.
    echoed: bool,
}

/// The latest line's messages. The lines after it may answer its reads, repeat it, or say that it
/// failed.
#[derive(Default)]
struct Batch {
    held: Vec<Held>,
    /// How many of them the output has shown to be sent.
    sure: usize,
    /// Whether an error may be about some of them only, or about another command.
    vague: bool,
    /// Whether an error has been applied to them.
    judged: bool,
    /// Whether the question that comes without `-y` may list them.
    asks: bool,
}

/// What a `msg` line means.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Listing {
    /// A message that was sent.
    #[default]
    Sent,
    /// A part of the question, about a command that the capture has.
    Repeated,
    /// A part of the question, about a command that it lacks.
    New,
}

#[derive(Default)]
pub(super) struct I2ctransfer {
    batch: Batch,
    listing: Listing,
    /// The lines so far that end in a backslash, with the number of the first.
    continued: Option<(u64, String)>,
}

/// The two numbers in `Warning: only 1/2 messages were sent`. BusyBox leaves out `were`.
fn sent_of(text: &str) -> Option<(usize, usize)> {
    let rest = text
        .strip_prefix(['W', 'w'])?
        .strip_prefix("arning: only ")?;
    let (sent, all) = rest.split_once(" messages ")?.0.split_once('/')?;
    Some((digits(sent, 10)?.into(), digits(all, 10)?.into()))
}

impl Batch {
    /// Ends the messages that are not known to be sent. Gives whether there were any.
    fn fail(&mut self, end: End) -> bool {
        let open = &mut self.held[self.sure..];
        if open.is_empty() || std::mem::replace(&mut self.judged, true) {
            return false;
        }
        for held in open {
            held.message.end = if self.vague { End::Unconfirmed } else { end };
        }
        true
    }

    /// Ends the messages after the first `sent`. Gives whether `all` is their number.
    fn stop_after(&mut self, sent: usize, all: usize) -> bool {
        if self.vague || self.judged || all != self.held.len() || sent < self.sure {
            return false;
        }
        self.judged = true;
        for (index, Held { message, .. }) in self.held.iter_mut().enumerate().skip(sent) {
            // The chip may have taken the start of the burst at which the adapter stopped.
            let begun = index == sent && message.data.len() > 2;
            message.end = if begun { End::Unconfirmed } else { End::Unsent };
        }
        true
    }

    /// Reads the bytes of the next read that has none.
    fn answer(&mut self, text: &str) -> Result<(), String> {
        let data = text
            .split_whitespace()
            .map(byte)
            .collect::<Result<Vec<_>, _>>()?;
        let mut open = self.held.iter_mut().enumerate().skip(self.sure);
        let Some((index, held)) = open.find(|(_, held)| held.message.end == End::Unanswered) else {
            return Err("no read asks for these bytes; a write starts like `w2@0x46`".into());
        };
        if let Some(length) = held.length.filter(|length| *length != data.len()) {
            let count = data.len();
            return Err(format!(
                "the read's length is {length}, but this has {count} bytes"
            ));
        }
        (held.message.data, held.message.end) = (data, End::Complete);
        self.sure = index + 1;
        Ok(())
    }
}

impl I2ctransfer {
    /// Holds the messages of one command. `room` is how many bytes the line may still expand to.
    fn hold(&mut self, line: u64, command: Command<'_>, room: &mut usize) -> Result<(), String> {
        let echoed = command.verbose;
        self.batch.asks |= command.asks;
        let held = |(message, length)| Held {
            message,
            length,
            echoed,
        };
        let messages = command.messages(line, room)?;
        self.batch.held.extend(messages.into_iter().map(held));
        Ok(())
    }

    fn release(&mut self, items: &mut Items) {
        let held = std::mem::take(&mut self.batch).held;
        items.extend(held.into_iter().map(|held| Item::Message(held.message)));
        self.listing = Listing::Sent;
    }

    /// Gives up the held messages, after which some are missing.
    fn lose(&mut self, items: &mut Items) {
        self.release(items);
        items.push_back(Item::Gap(None));
    }

    /// Reads a line of commands, which `;` or `&&` may join.
    fn commands(&mut self, line: u64, text: &str, items: &mut Items) -> Claim {
        // Behind a command, `#` starts a comment; before one, it ends a prompt.
        let commented = text.split_once(" #").map(|(code, _)| code);
        let code = commented.filter(|code| Command::parse(code).is_some());
        let code = code.unwrap_or(text);
        let commands: Vec<_> = code.split([';', '&']).filter_map(Command::parse).collect();
        if commands.is_empty() {
            arguments(code, "sleep").map(drop)?;
        } else {
            self.release(items);
            self.batch.vague = commands.len() > 1;
        }
        let mut room = LINE_BYTES;
        for command in commands {
            if let Err(cause) = self.hold(line, command, &mut room) {
                self.lose(items);
                return Some(Err(cause));
            }
        }
        Some(runs_only("i2ctransfer", code).inspect_err(|_| self.lose(items)))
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
        if self.listing == Listing::Repeated {
            return Some(Ok(()));
        }
        let length = if *length == "TBD" { "?" } else { length };
        let data = data.get(1..).unwrap_or_default().join(" ");
        let text = format!("{}{length}@{chip} {data}", &kind[..1]);
        let messages = Command::parse(&text)?.messages(line, &mut { LINE_BYTES });
        let (message, length) = match messages {
            Ok(mut messages) => messages.swap_remove(0),
            Err(cause) => {
                self.lose(items);
                return Some(Err(cause));
            }
        };
        let held = Held {
            message,
            length,
            echoed: self.listing == Listing::New,
        };
        match self.listing {
            Listing::New if self.batch.held.len() < MESSAGES => self.batch.held.push(held),
            _ => self.confirm(held, items),
        }
        Some(Ok(()))
    }

    /// Takes a message that `-v` shows as sent, in place of the held one that it repeats.
    fn confirm(&mut self, sent: Held, items: &mut Items) {
        let repeats = |Held {
                           message, echoed, ..
                       }: &Held| {
            *echoed
                && (message.address, message.read) == (sent.message.address, sent.message.read)
                && (message.read || message.data == sent.message.data)
        };
        let batch = &mut self.batch;
        if let Some(place) = batch.held[batch.sure..].iter().position(repeats) {
            batch.held[batch.sure + place] = sent;
            batch.sure += place + 1;
        } else {
            self.release(items);
            self.batch.sure = usize::from(sent.message.end != End::Unanswered);
            self.batch.held.push(sent);
        }
    }

    /// Reads a line in which the tool says that it did not send everything.
    fn failure(&mut self, line: u64, text: &str, signed: bool, items: &mut Items) -> Claim {
        if text.starts_with("Aborting on user request") {
            self.batch.fail(End::Unsent);
            return Some(Ok(()));
        }
        let placed = if let Some((sent, all)) = sent_of(text) {
            self.batch.stop_after(sent, all) || self.batch.fail(End::Unconfirmed)
        } else if text.starts_with("Error: ") && !text.starts_with("Error: Sending messages") {
            // Each of the other errors comes before anything is sent.
            return self.batch.fail(End::Unsent).then_some(Ok(()));
        } else if signed && text.ends_with("not found") {
            return self.batch.fail(End::Unsent).then_some(Ok(()));
        } else if signed || text.starts_with("Error: ") {
            self.batch.fail(End::Unconfirmed)
        } else {
            return None;
        };
        if !placed {
            self.lose(items);
            let doubt = "a transfer failed, and the capture lacks its command line";
            items.push_back(Item::Doubt(line, doubt.into()));
        }
        Some(Ok(()))
    }

    /// Reads what the tool prints. `signed` says that its name came first, as BusyBox and shells put it.
    fn output(&mut self, line: u64, text: &str, signed: bool, items: &mut Items) -> Claim {
        if text.starts_with("0x") || text.starts_with("0X") {
            return Some(self.batch.answer(text));
        } else if let Some(rest) = text.strip_prefix("msg ") {
            return self.report(line, rest, items);
        } else if text.starts_with("I will send the following") {
            let own = self.batch.asks;
            self.batch.asks &= self.batch.vague;
            if !own {
                self.release(items);
            }
            self.listing = if own { Listing::Repeated } else { Listing::New };
        } else if !REMARKS.iter().any(|remark| text.starts_with(remark)) {
            return self.failure(line, text, signed, items);
        }
        Some(Ok(()))
    }
}

impl Format for I2ctransfer {
    fn line(&mut self, line: u64, text: &str, items: &mut Items) -> Claim {
        if let Some(rest) = text.strip_prefix('#') {
            arguments(rest, "i2ctransfer")
                .and(Command::parse(rest))
                .filter(|command| !command.words.is_empty())?;
            items.push_back(Item::Doubt(line, COMMENT.into()));
            return Some(Ok(()));
        }
        if self.continued.is_some() || (text.ends_with('\\') && Command::parse(text).is_some()) {
            let (first, mut whole) = self.continued.take().unwrap_or((line, String::new()));
            whole.extend([text.trim_start_matches('>').trim_end_matches('\\'), " "]);
            if !text.ends_with('\\') || whole.len() > LINE_BYTES {
                return self.commands(first, &whole, items);
            }
            self.continued = Some((first, whole));
            return Some(Ok(()));
        }
        let signed = text.split_once("i2ctransfer: ");
        let signed = signed.filter(|(before, _)| !before.contains('#'));
        let own = signed.map_or(text, |(_, rest)| rest);
        let Some(reply) = own.strip_prefix("Continue? [y/N]").map(str::trim_start) else {
            let output = self.output(line, own, signed.is_some(), items);
            return output.or_else(|| self.commands(line, text, items));
        };
        self.listing = Listing::Sent;
        if reply.is_empty() || reply.starts_with(['y', 'Y']) {
            return Some(Ok(()));
        }
        // Where the answer is not echoed, the tool's next line follows on this one.
        self.output(line, reply, false, items).or_else(|| {
            self.batch.fail(End::Unsent);
            Some(Ok(()))
        })
    }

    fn skip(&mut self, _: &mut Items) {
        self.batch.vague = true;
    }

    fn finish(&mut self, items: &mut Items) {
        self.release(items);
        if let Some((line, _)) = self.continued.take() {
            let cause = "the command ends in a backslash, but does not go on";
            items.push_back(Item::Unreadable(line, cause.into()));
        }
    }
}

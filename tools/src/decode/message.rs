//! How a message ends, and the messages that reach no register. Each of them is shown.

use regsmith_codegen::model::Command;

use super::chip::{Chip, Pointer, listed};
use super::{Entry, Event, Flag};
use crate::capture::{End, Message};

/// A write of a sub-address without data. Only the next message tells whether it starts a read.
pub(super) struct Lone<'a> {
    pub bytes: Vec<u8>,
    /// Whether the spec has something to read there.
    pub readable: bool,
    /// The command that it is if no read follows.
    pub command: Option<&'a Command>,
}

impl<'a> Chip<'a> {
    pub(super) fn message(&mut self, message: &Message, entries: &mut Vec<Entry<'a>>) {
        if self.interface.framing.is_some() {
            return self.framed_message(message, entries);
        }
        // A lone sub-address is accounted for only by a read that shows data.
        let is_answered = !matches!(
            message.end,
            End::AddressRefused | End::Unconfirmed | End::Unsent
        );
        match message.read && is_answered && !message.data.is_empty() {
            true => self.lone = None,
            false => {
                // Only a sub-address is followed by a read, whether or not the capture has its answer.
                if let Some(lone) = self
                    .lone
                    .as_mut()
                    .filter(|it| it.readable && message.read && is_answered)
                {
                    lone.command = None;
                }
                self.settle(entries);
            }
        }
        self.origin = message.origin;
        let mut resets = false;
        match (message.taken(), message.read) {
            ([], _) => {}
            (data, true) => self.read(data),
            (data, false) => resets = self.write(data),
        }
        self.end(message, resets);
        // A chip that replies takes no sub-address for a read.
        if self.interface.replies {
            self.settle(entries);
        }
        self.hand_over(entries);
    }

    /// Takes a general call, which any chip on the bus may obey.
    pub(super) fn general_call(&mut self, message: &Message, entries: &mut Vec<Entry<'a>>) {
        const RESET: u8 = 0x06;
        let heard = !matches!(message.end, End::AddressRefused | End::Unsent);
        if heard && !message.read && message.data.first() == Some(&RESET) {
            self.settle(entries);
            self.origin = message.origin;
            self.may_reset(None, "this is the general call for a reset");
            self.hand_over(entries);
        }
    }

    /// Shows a sub-address or a frame that still waits for its next message, since none will come.
    pub(super) fn settle(&mut self, entries: &mut Vec<Entry<'a>>) {
        self.release(entries);
        self.abandon();
        let Some(lone) = self.lone.take() else {
            return self.hand_over(entries);
        };
        let what = format!("write{}", listed(&lone.bytes));
        if let Some(command) = lone.command {
            self.run(command, &[]);
        } else if lone.readable {
            let text = format!("{what}: a sub-address with no data, and nothing is read");
            self.flag(Flag::NoData, text);
        } else {
            let text = format!("{what}, which has no data and is no command of the spec");
            self.flag(Flag::UnknownAddress, text);
        }
        self.hand_over(entries);
    }

    pub(super) fn hand_over(&mut self, entries: &mut Vec<Entry<'a>>) {
        self.state.registers.take();
        let (origin, chip) = (self.origin, self.address);
        let (overdue, earlier) = std::mem::take(&mut self.overdue);
        entries.extend(self.events.drain(..).enumerate().map(|(at, event)| Entry {
            origin: if at < overdue { earlier } else { origin },
            chip,
            event,
        }));
    }

    /// Shows what is unusual in how `message` ended. `resets` says whether it has reset the chip.
    pub(super) fn end(&mut self, message: &Message, resets: bool) {
        let (data, verb) = (
            &message.data[..],
            if message.read { "read" } else { "write" },
        );
        if message.end == End::Complete {
            if data.is_empty() {
                self.flag(
                    Flag::NoData,
                    format!("a {verb} of no bytes, as in a bus scan"),
                );
            }
            return;
        }
        let after = self.lone.take().map(|lone| listed(&lone.bytes));
        let after = after.map_or(String::new(), |bytes| format!(", after{bytes}"));
        let went_on = |rest: &[u8]| match rest {
            [] => String::new(),
            _ => format!("; the host went on with{}", listed(rest)),
        };
        let (flag, text) = match message.end {
            End::Complete | End::Broken => return,
            End::AddressRefused => {
                self.may_take(message);
                let text = format!("NACK: the chip did not answer{}", went_on(data));
                (Flag::Nack, text)
            }
            End::ByteRefused(index) => {
                let (place, byte, rest) = (index + 1, data[index], &data[index + 1..]);
                let mut text = format!(
                    "NACK: the chip refused byte {place}, 0x{byte:02X}{after}{}",
                    went_on(rest)
                );
                if !rest.is_empty() {
                    self.may_take(message);
                } else if !resets && self.perhaps(|chip| chip.write(data)) {
                    text += "; a chip may do so because this byte has reset it";
                }
                (Flag::Nack, text)
            }
            End::Failed => {
                self.pointer = Pointer::Unknown;
                let text = format!("NACK or bus error: the transfer failed{after}");
                (Flag::Nack, text)
            }
            End::Unconfirmed => {
                self.may_take(message);
                self.pointer = Pointer::Unknown;
                let text = format!(
                    "NACK or bus error: the transfer failed, so the {verb}{} is in doubt",
                    listed(data)
                );
                (Flag::Nack, text)
            }
            End::Unsent => {
                let text = format!("i2ctransfer did not send the {verb}{}", listed(data));
                (Flag::Unsent, text)
            }
            End::Cut => {
                let text = format!("the capture ends inside this message{after}");
                (Flag::Incomplete, text)
            }
            // The note on its frame has said so.
            End::Unanswered
                if self
                    .events
                    .iter()
                    .any(|it| matches!(it, Event::Flag(Flag::Incomplete, _))) =>
            {
                return;
            }
            End::Unanswered => {
                self.pointer = Pointer::Unknown;
                let text = "the capture lacks the answer to this read";
                (Flag::Incomplete, text.into())
            }
        };
        self.flag(flag, text);
    }

    /// Takes note that the chip may or may not have taken the bytes of `message`.
    fn may_take(&mut self, message: &Message) {
        if !message.data.is_empty() {
            self.perhaps(|chip| {
                if !message.read {
                    chip.write(&message.data);
                }
                true
            });
        }
    }
}

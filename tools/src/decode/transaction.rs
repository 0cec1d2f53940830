//! From messages to the transactions of a chip that has frames.
//!
//! A write and the read behind it may be one transaction, so a write is held until the next message.

use std::fmt;

use regsmith_core::frame::Match;
use regsmith_core::map::Word;

use super::Entry;
use super::chip::{Chip, listed};
use super::message::Lone;
use crate::capture::{End, Message};

/// The longest answer that is tried for a write, where the capture does not tell its length.
const LONGEST_RECEIPT: usize = 16;

/// One I2C transaction or one chip select.
#[derive(Clone)]
pub(super) struct Transaction {
    /// On SPI, a byte for every eight clocks.
    pub sent: Vec<u8>,
    /// All that the chip sent, with 0 where the capture does not show it.
    pub received: Vec<u8>,
    /// The part of that which the capture shows.
    shown: std::ops::Range<usize>,
}

impl Transaction {
    /// `answer` starts at the byte `start` of the `length` that were received.
    fn new(sent: &[u8], answer: &[u8], start: usize, length: usize) -> Self {
        let mut received = [&vec![0; start], answer].concat();
        let shown = start..received.len();
        received.resize(length.max(shown.end), 0);
        Self {
            sent: sent.to_vec(),
            received,
            shown,
        }
    }

    /// On SPI, where `answer` starts at the byte `start`. The shorter line is padded.
    fn select(sent: &[u8], answer: &[u8], start: usize, length: usize) -> Self {
        let clocked = sent.len().max(start + length);
        let mut own = Self::new(sent, answer, start, clocked);
        own.sent.resize(own.received.len(), 0);
        own
    }

    /// Whether the capture has any of the chip's bytes.
    pub fn is_answered(&self) -> bool {
        !self.shown.is_empty()
    }

    /// Whether it has all bits of these `words`, but for their padding. `bits` gives a word's length.
    pub fn shows(&self, words: &[Word], bits: impl Fn(Word) -> usize) -> bool {
        let mut end = 0;
        words.iter().all(|word| {
            let start = end;
            end += bits(*word);
            matches!(word, Word::Pad(_))
                || (8 * self.shown.start <= start && end <= 8 * self.shown.end)
        })
    }
}

impl fmt::Display for Transaction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [sent, received] = [&self.sent, &self.received[self.shown.clone()]].map(listed);
        match (sent.is_empty(), received.is_empty()) {
            (true, _) => write!(f, "read{received}"),
            (_, true) => write!(f, "write{sent}"),
            _ => write!(f, "write{sent}, read{received}"),
        }
    }
}

impl<'a> Chip<'a> {
    pub(super) fn framed_message(&mut self, message: &Message, entries: &mut Vec<Entry<'a>>) {
        // On SPI, a line of the capture is a chip select.
        let joins =
            message.read && (self.address.is_some() || self.origin.line == message.origin.line);
        if !(joins && self.is_one_transaction(message)) {
            self.release(entries);
        }
        let sent = self.request.take().unwrap_or_default();
        self.origin = message.origin;
        let (taken, mut resets) = (message.taken(), false);
        if message.read {
            self.answer(sent, message);
        } else if message.end == End::Complete && !taken.is_empty() {
            self.request = Some(taken.to_vec());
            return;
        } else if !taken.is_empty() {
            resets = self.hear(self.transaction(taken, &[], 0));
        }
        // After a failure the host starts its frame again. But a busy chip may refuse its address.
        let goes_on = matches!(
            message.end,
            End::Complete | End::AddressRefused | End::Unsent | End::Unanswered
        );
        if !goes_on && self.open.as_ref().is_some_and(|it| it.instead.is_some()) {
            self.abandon();
        }
        let open = self.open.clone().filter(|_| goes_on);
        self.end(message, resets);
        self.open = open;
        self.hand_over(entries);
    }

    /// Takes a write that is held, since no read belongs to it.
    pub(super) fn release(&mut self, entries: &mut Vec<Entry<'a>>) {
        if let Some(sent) = self.request.take() {
            self.hear(self.transaction(&sent, &[], 0));
            self.hand_over(entries);
        }
    }

    /// Takes a write whose transaction went wrong, so that its read may be missing. Gives whether it
    /// may reset the chip.
    pub(super) fn framed_write(&mut self, sent: &[u8]) -> bool {
        let ways = (0..=LONGEST_RECEIPT).map(|length| self.transaction(sent, &[], length));
        let best = ways.rev().max_by_key(|it| self.rank(it));
        best.is_some_and(|it| self.hear(it))
    }

    /// Whether `read` belongs to the write that is held. A capture need not show the stop between two
    /// I2C messages, so the frames decide.
    fn is_one_transaction(&self, read: &Message) -> bool {
        let Some(sent) = &self.request else {
            return false;
        };
        let (answer, length) = (read.taken(), read.taken().len().max(read.asked));
        let together = self
            .rank(&self.transaction(sent, answer, length))
            .filter(|_| length > 0);
        let apart = self.rank(&self.transaction(sent, &[], 0));
        self.address.is_none() || together > Some(Match::Nothing) || apart <= together
    }

    /// Takes a `read`, with the bytes that were `sent` before it in its transaction.
    fn answer(&mut self, sent: Vec<u8>, read: &Message) {
        let (answer, length) = (read.taken(), read.taken().len().max(read.asked));
        let transaction = self.transaction(&sent, answer, length);
        let fits = self.rank(&transaction).is_some();
        let failed = !matches!(read.end, End::Complete | End::Broken | End::Unanswered);
        if !sent.is_empty() && failed && answer.is_empty() && !fits {
            // The finding about the failure shows these bytes.
            self.lone = Some(Lone {
                bytes: sent,
                readable: true,
                command: None,
            });
        } else if !sent.is_empty() || !answer.is_empty() || (fits && read.end == End::Unanswered) {
            self.hear(transaction);
        }
    }

    /// The transaction that sends `sent` and reads `length` bytes, of which the capture has `answer`.
    fn transaction(&self, sent: &[u8], answer: &[u8], length: usize) -> Transaction {
        if self.address.is_some() {
            return Transaction::new(sent, answer, 0, length);
        }
        // The answer is given from the first clock on, or else it follows what was sent.
        let [duplex, after] =
            [0, sent.len()].map(|start| Transaction::select(sent, answer, start, length));
        let reads = |it: &Transaction| {
            let heard = self.identify(it).filter(|heard| heard.step.listens())?;
            (answer.is_empty() || self.has_answer(&heard, it))
                .then(|| self.fit(&heard) > Match::Nothing)
        };
        match (reads(&duplex), reads(&after)) {
            (_, None) => duplex,
            (first, second) if first > second || (first == second && sent.len() >= length) => {
                duplex
            }
            _ => after,
        }
    }

    fn rank(&self, transaction: &Transaction) -> Option<Match> {
        (self.identify(transaction)).map(|heard| self.fit(&heard))
    }
}

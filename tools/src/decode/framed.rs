//! From transactions to the frames that they are steps of, and to what those carry.

use regsmith_codegen::model::{Command, Side, Wide};
use regsmith_core::frame::{Exchange, Flaw, Heard, Match, Seen, Values};
use regsmith_core::map::{Framing, Step, Word};

use super::chip::Chip;
use super::interface::{Miss, Occupant};
use super::transaction::Transaction;
use super::{Flag, Known};
use crate::capture::Origin;

/// A frame of which more steps are to come.
#[derive(Clone)]
pub(super) struct Open<'a> {
    /// Its latest step.
    heard: Heard<'a>,
    /// Its steps so far. Only its address tells how to take their data apart, and that may come last.
    steps: Vec<Transaction>,
    /// The line of the capture that has its first step.
    line: u64,
    /// Whether its write or its command has been shown.
    told: bool,
    /// The frame that its steps are if no further one comes, and where the last of them starts.
    pub instead: Option<(Heard<'a>, Origin)>,
    /// Whether the capture lacks some of the answer.
    unanswered: bool,
    /// Whether a step was sent with a wrong check value.
    spoilt: bool,
}

fn words<'a>(steps: &'a [Step<'a>], side: Side) -> impl Iterator<Item = Word> {
    steps.iter().flat_map(move |step| step.line(side)).copied()
}

impl<'a> Chip<'a> {
    fn framing(&self) -> &Framing<'a> {
        self.interface.framing.as_ref().unwrap_or(&Framing::EMPTY)
    }

    fn exchange<'s>(&'s self, step: &'s Step<'s>, sizes: [usize; 2]) -> Exchange<'s> {
        self.framing().exchange(step, self.address, sizes)
    }

    fn seen<'t>(&self, transaction: &'t Transaction) -> Seen<'t> {
        Seen {
            chip: self.address,
            sent: &transaction.sent,
            received: match self.address {
                Some(_) => transaction.received.len(),
                None => transaction.is_answered().into(),
            },
        }
    }

    /// The step that a transaction is.
    pub(super) fn identify(&self, transaction: &Transaction) -> Option<Heard<'a>> {
        let (framing, fit) = (self.framing(), |heard: &Heard<'a>| self.fit(heard));
        let earlier = self.open.as_ref().map(|open| &open.heard);
        let found = framing.identify(self.seen(transaction), earlier, fit);
        let Some(open) = &self.open else {
            return found;
        };
        let steps = open.steps.iter().chain([transaction]);
        framing.reconsider(steps.map(|it| self.seen(it)), found, fit)
    }

    pub(super) fn fit(&self, heard: &Heard<'a>) -> Match {
        if heard.frame.command.is_some() {
            return self
                .command_of(heard)
                .map_or(Match::Nothing, |_| Match::Whole);
        }
        if heard.frame.carried(heard.side).0 & !heard.values.known != 0 {
            return Match::Whole;
        }
        let size = heard.sizes.into_iter().flatten().max();
        match self.occupant(heard) {
            Ok(Occupant::Register(id, _))
                if size.is_some_and(|it| it != usize::from(self.device[id].size())) =>
            {
                Match::Address
            }
            Ok(_) => Match::Whole,
            Err(Miss::Page | Miss::View(_) | Miss::Absent(_)) => Match::Address,
            Err(Miss::Nothing) => Match::Nothing,
        }
    }

    fn command_of(&self, heard: &Heard<'a>) -> Option<&'a Command> {
        let mut commands = self.interface.commands.iter();
        let found =
            commands.find(|(it, frame)| *frame == heard.index && heard.reaches(it.opcode.into()));
        found.map(|(command, _)| *command)
    }

    fn occupant(&self, heard: &Heard<'a>) -> Result<Occupant<'a>, Miss> {
        self.find((heard.side, heard.index), heard.values.address, &[])
    }

    /// The bytes of data on each line of a frame. Where no length has shown them, they are a register's.
    fn sizes(&self, heard: &Heard<'a>) -> [usize; 2] {
        if let [Some(sent), Some(received)] = heard.sizes {
            return [sent, received];
        }
        let top = |word| match word {
            Word::Big(msb, _) | Word::Little(msb, _) => msb / 8 + 1,
            _ => 0,
        };
        let size = match self.occupant(heard) {
            Ok(Occupant::Register(id, _)) => Some(self.device[id].size()),
            _ => words(heard.frame.steps, heard.side).map(top).max(),
        };
        Side::BOTH.map(|side| size.filter(|_| side == heard.side).unwrap_or(0).into())
    }

    /// Whether the capture has all that the host takes from the chip in this step.
    pub(super) fn has_answer(&self, heard: &Heard<'a>, transaction: &Transaction) -> bool {
        let (crc, [_, size]) = (&self.framing().crc, self.sizes(heard));
        transaction.shows(heard.step.receive, |word| word.bits(crc, size))
    }

    /// Takes one line of a step apart, into `data`.
    fn take(
        &self,
        heard: &Heard<'a>,
        (step, transaction): (&Step<'_>, &Transaction),
        side: Side,
        data: &mut [u8],
    ) -> Result<Values, Flaw> {
        let (mut own, mut values) = (transaction.clone(), heard.values);
        let exchange = self.exchange(step, self.sizes(heard));
        exchange.take(side, &mut values, data, [&mut own.sent, &mut own.received])?;
        Ok(values)
    }

    /// The data that one direction of a frame has carried.
    fn data(&self, open: &Open<'a>, side: Side) -> Vec<u8> {
        let mut data = vec![0; self.sizes(&open.heard)[usize::from(side == Side::Read)]];
        let steps = open.heard.frame.steps.iter();
        let steps = steps.filter(|step| !step.only_waits());
        for (step, transaction) in steps.zip(&open.steps) {
            // Each step was judged when it came.
            _ = self.take(&open.heard, (step, transaction), side, &mut data);
        }
        data
    }

    /// Takes a transaction. Gives whether it may reset the chip.
    pub(super) fn hear(&mut self, transaction: Transaction) -> bool {
        let heard = self.identify(&transaction);
        if heard.is_none_or(|heard| heard.first) {
            // A step that has an answer of its own has no room for another.
            if heard.is_none_or(|heard| !heard.step.carries(Side::Read)) {
                self.take_late_answer(&transaction, heard);
            }
            self.abandon();
        }
        let Some(heard) = heard else {
            let text = format!("{transaction}: no frame of the spec has these bytes");
            self.flag(Flag::NoFrame, text);
            return false;
        };
        let mut open = self.open.take().unwrap_or(Open {
            heard,
            steps: Vec::new(),
            line: self.origin.line,
            told: false,
            instead: None,
            unanswered: false,
            spoilt: false,
        });
        open.told &= open.heard.shares_frame(&heard);
        open.heard = heard;
        let sent = self.take(&heard, (heard.step, &transaction), Side::Write, &mut []);
        if sent.is_err() {
            let text = format!("{transaction}: the check value that was sent is wrong");
            self.flag(Flag::Check, text);
        } else if open.spoilt {
            let line = open.line;
            let text =
                format!("{transaction}: not used, like the rest of the frame of line {line}");
            self.flag(Flag::Incomplete, text);
        }
        // The host does not know of that, and goes on.
        open.spoilt |= sent.is_err();
        if open.spoilt {
            open.steps.push(transaction);
            self.open = Some(open).filter(|_| !heard.is_last());
            return false;
        }
        let steps = open.steps.iter().chain([&transaction]);
        let both =
            (self.framing()).undecided(steps.map(|it| self.seen(it)), heard, |it| self.fit(it));
        open.heard = both.map_or(heard, |[longer, _]| longer);
        open.instead = both.map(|[_, shorter]| (shorter, self.origin));
        self.advance(open, transaction, true)
    }

    /// Adds a step to its frame, and shows what is complete then, with the status if `with_status`.
    /// Gives whether that may reset the chip.
    fn advance(&mut self, mut open: Open<'a>, transaction: Transaction, with_status: bool) -> bool {
        let (heard, mut resets) = (open.heard, false);
        let answered = self.has_answer(&heard, &transaction);
        let taken = self.take(&heard, (heard.step, &transaction), Side::Read, &mut []);
        let flaw = taken.err().filter(|_| answered).map(|flaw| match flaw {
            Flaw::Check => format!("{transaction}: the check value of the answer is wrong"),
            Flaw::Mismatch => {
                format!("{transaction}: a constant or the echoed address in the answer is wrong")
            }
        });
        if let Some(status) = taken
            .ok()
            .and_then(|it| it.status)
            .filter(|_| answered && with_status)
        {
            self.status(heard.step, status);
        }
        open.unanswered |= !answered && heard.step.carries(Side::Read);
        open.steps.push(transaction);

        if let Some(text) = flaw {
            // The host gives the frame up, and cannot tell whether the chip took its data.
            if heard.side == Side::Write && heard.is_told() && !open.told {
                self.perhaps(|chip| {
                    chip.deliver(&open);
                    true
                });
            }
            self.flag(Flag::Check, text);
            return false;
        }
        let (command, sends) = (self.command_of(&heard), heard.side == Side::Write);
        if sends
            && heard.is_told()
            && open.instead.is_none()
            && !std::mem::replace(&mut open.told, true)
        {
            resets = self.deliver(&open);
        }
        if heard.step.carries(Side::Read) && !words(heard.rest, Side::Read).any(Word::is_data) {
            let (data, first) = (self.data(&open, Side::Read), &open.steps[0]);
            match command {
                _ if open.unanswered => {
                    let text = format!("{first}: the capture lacks the chip's answer");
                    self.flag(Flag::Incomplete, text);
                }
                Some(command) => self.command(Side::Read, command, &data),
                None if sends => {
                    let text = format!(
                        "{first}: the answer is not decoded, since the spec has no such command"
                    );
                    self.flag(Flag::UnknownAddress, text);
                }
                None => _ = self.spread(&heard, &data),
            }
        }
        self.open = Some(open).filter(|_| !heard.is_last());
        resets
    }

    /// Takes a write or a command of which all has been sent. Gives whether it may reset the chip.
    fn deliver(&mut self, open: &Open<'a>) -> bool {
        let (heard, data) = (&open.heard, self.data(open, Side::Write));
        match self.command_of(heard) {
            Some(command) => self.run(command, &data),
            None if heard.frame.command.is_none() => self.spread(heard, &data),
            None => {
                let (shown, opcode) = (&open.steps[0], heard.values.address);
                let text =
                    format!("{shown}: no command of this form has the opcode 0x{opcode:02X}");
                self.flag(Flag::UnknownAddress, text);
                false
            }
        }
    }

    /// Gives the data of a write or a read to what lies at its address.
    fn spread(&mut self, heard: &Heard<'a>, data: &[u8]) -> bool {
        let steps = heard.values.burst != Some(false) || !heard.frame.bursts;
        self.transfer((heard.side, heard.index), heard.values.address, steps, data)
    }

    fn status(&mut self, step: &Step<'_>, value: u32) {
        let mask = step
            .receive
            .iter()
            .fold(Wide::ZERO, |mask, word| match *word {
                Word::Status(msb, lsb) => mask | Wide::ones((msb - lsb + 1).into()) << lsb.into(),
                _ => mask,
            });
        let bits = Known::new(mask, u64::from(value).into());
        self.events.extend(self.state.status(&bits));
    }

    /// A chip that answers a frame late does so whatever the host sends then, so a host may send its
    /// `next` request already. Takes the answer to the open frame from such a chip select.
    fn take_late_answer(&mut self, transaction: &Transaction, next: Option<Heard<'a>>) {
        let Some(open) = (self.open.as_ref()).filter(|it| self.address.is_none() && !it.spoilt)
        else {
            return;
        };
        let mut heard = open.heard;
        let [step, rest @ ..] = heard.rest else {
            return;
        };
        // A step with an opcode of its own and no address fetches the answer, which no other would.
        let mut sent = step.send.iter();
        let fetches = sent
            .clone()
            .any(|word| matches!(word, Word::Constant(1.., _)))
            && !sent.any(|word| matches!(word, Word::Address(..)));
        if fetches || !heard.is_told() || !step.carries(Side::Read) {
            return;
        }
        (heard.step, heard.rest) = (step, rest);
        let clocked = transaction.sent.len();
        let others = (1..=clocked)
            .map(|size| [0, size])
            .filter(|_| heard.sizes == [None; 2]);
        let mut sizes = [self.sizes(&heard)].into_iter().chain(others);
        let fits = |sizes: &[usize; 2]| {
            sizes[1] > 0 && self.exchange(step, *sizes).lengths()[0] == clocked
        };
        let Some(sizes) = sizes.find(fits) else {
            return;
        };
        heard.sizes = sizes.map(Some);
        if self.has_answer(&heard, transaction)
            && let Some(open) = self.open.take()
        {
            let is_status = |word: &Word| matches!(word, Word::Status(..));
            let repeated = next.is_some_and(|next| next.step.receive.iter().any(is_status));
            let open = Open {
                heard,
                instead: None,
                ..open
            };
            self.advance(open, transaction.clone(), !repeated);
        }
    }

    /// Shows a frame that still waits for a step, since none will come.
    pub(super) fn abandon(&mut self) {
        let Some(mut open) = self.open.take().filter(|open| !open.spoilt) else {
            return;
        };
        if let Some((heard, origin)) = open.instead {
            open.heard = heard;
            if heard.side == Side::Write && heard.is_told() && !open.told {
                self.deliver(&open);
                self.overdue = (self.events.len(), origin);
            }
        }
        if !open.heard.is_last() {
            let steps: Vec<String> = open.steps.iter().map(Transaction::to_string).collect();
            let (line, steps) = (open.line, steps.join("; "));
            let (flag, lack) = match open.heard.side {
                Side::Read => (Flag::NoData, "its read"),
                Side::Write => (Flag::Incomplete, "its last step"),
            };
            self.flag(
                flag,
                format!("the frame of line {line} ends before {lack}: {steps}"),
            );
        }
    }
}

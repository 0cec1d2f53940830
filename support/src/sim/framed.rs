//! A simulated chip's interface on a bus with frames. It sees each transaction whole, before the first
//! clock, because a line may end with its address or its check value.

use regsmith_core::frame::{Heard, Match, Seen, Values};

use super::record::Record;
use super::report::Violation;
use super::transfer::{IDLE, State, Transfer};
use crate::bits::{byte, copy, merge, part, part_mut};
use crate::device::Device;
use crate::map::{Opcode, Protocol, ReadStyle, Side};

/// The most bytes in a line.
pub(super) const LINE: usize = 4096;

/// What a chip remembers from one step of a frame to the next.
pub(super) struct Listener {
    /// The latest step, while its frame has more.
    heard: Option<Heard<'static>>,
    /// The frame that the steps are if no further one comes, with their bus and I2C address.
    instead: Option<(Heard<'static>, Protocol, Option<u8>)>,
    /// What the steps of that frame have sent, one after the other.
    sent: Record<u8, { 2 * LINE }>,
    /// How many bytes each of them sent and received.
    lengths: Record<[usize; 2], 16>,
    /// The data of the chip's answer.
    answer: [u8; LINE],
    /// Whether the chip has acted on it, and whether it has fetched its answer.
    done: [bool; 2],
    /// What the chip sends in this transaction, and how much of that has gone.
    line: ([u8; LINE], usize),
}

impl Listener {
    pub const NEW: Self = Self {
        heard: None,
        instead: None,
        sent: Record::new(0),
        lengths: Record::new([0; 2]),
        answer: [0; LINE],
        done: [false; 2],
        line: ([IDLE; LINE], 0),
    };

    /// The steps of the latest frame so far.
    fn steps(&self, chip: Option<u8>) -> impl Iterator<Item = Seen<'_>> + Clone {
        self.lengths.iter().scan(0, move |end, &[sent, received]| {
            *end += sent;
            Some(Seen {
                chip,
                sent: part(&self.sent, *end - sent..*end),
                received,
            })
        })
    }

    /// The next byte that the chip sends.
    pub fn next(&mut self) -> u8 {
        self.line.1 += 1;
        byte(&self.line.0, self.line.1 - 1)
    }
}

/// What a frame reaches.
#[derive(Clone, Copy)]
struct Reached {
    address: u32,
    command: Option<&'static Opcode<'static>>,
    /// The bytes of the register there, and where they start in the write image.
    register: Option<(usize, Option<usize>)>,
}

impl<D: Device> State<D> {
    /// Takes a transaction, or `None` for one whose sent bytes will not all arrive.
    pub fn hear(&mut self, protocol: &Protocol, seen: Option<Seen<'_>>) {
        let framing = Self::MAP.framing(protocol);
        let earlier = self.listener.heard.take();
        let seen = seen.filter(|it| it.sent.len() + it.received > 0);
        let found = seen.and_then(|seen| {
            let fit = |heard: &Heard<'_>| self.fit(protocol, heard);
            let found = framing.identify(seen, earlier.as_ref(), fit);
            let steps = self.listener.steps(seen.chip).chain([seen]);
            earlier.map_or(found, |_| framing.reconsider(steps, found, fit))
        });
        if found.is_none_or(|it| it.first) {
            self.settle();
            self.memory.recent.resume(&mut self.reports);
            _ = (self.listener.sent.take(), self.listener.lengths.take());
        }
        let listener = &mut self.listener;
        (listener.instead, listener.line) = (None, ([IDLE; LINE], 0));
        let Some(seen) = seen else {
            return;
        };
        seen.sent.iter().for_each(|it| listener.sent.push(*it));
        listener.lengths.push([seen.sent.len(), seen.received]);
        let Some(mut heard) = found.filter(|_| !listener.sent.overflowed()) else {
            return self.reports.violated(Violation::Frame);
        };
        if heard.first || earlier.is_some_and(|it| !it.shares_frame(&heard)) {
            listener.done = [false; 2];
        }
        let steps = self.listener.steps(seen.chip);
        if let Some([longer, shorter]) =
            framing.undecided(steps, heard, |it| self.fit(protocol, it))
        {
            (heard, self.listener.instead) = (longer, Some((shorter, *protocol, seen.chip)));
        }
        match self.follow(protocol, seen.chip, heard) {
            Ok(()) => self.listener.heard = Some(heard).filter(|it| !it.is_last()),
            Err(violation) => self.reports.violated(violation),
        }
    }

    /// Acts on steps that might have been the start of another frame, since that has not gone on.
    pub fn settle(&mut self) {
        let Some((heard, protocol, chip)) = self.listener.instead.take() else {
            return;
        };
        if let Err(violation) = self.follow(&protocol, chip, heard) {
            self.reports.violated(violation);
        }
        self.memory.finish(&mut self.reports);
        // A test may have looked between two steps.
        self.listener.done[0] &= self
            .listener
            .heard
            .is_some_and(|it| it.shares_frame(&heard));
    }

    fn fit(&self, protocol: &Protocol, heard: &Heard<'_>) -> Match {
        let size = heard.sizes.into_iter().flatten().max();
        match self.reached(protocol, heard).map(|it| it.register) {
            None => Match::Nothing,
            Some(Some((own, _))) if size.is_some_and(|it| it != own) => Match::Address,
            Some(_) => Match::Whole,
        }
    }

    /// The transaction ends. After one that is not `whole`, the host will start its frame again.
    pub fn finish(&mut self, whole: bool) {
        self.listener.heard = self.listener.heard.filter(|_| whole);
        self.memory.finish(&mut self.reports);
    }

    fn reached(&self, protocol: &Protocol, heard: &Heard<'_>) -> Option<Reached> {
        let (mut command, mut register) = (None, None);
        let address = if heard.frame.command.is_some() {
            let mut commands = Self::BEHAVIOUR.commands.iter();
            command = commands.find(|it| it.frame == heard.index && heard.reaches(it.code.into()));
            command?.code.into()
        } else if (protocol.read, heard.side) == (ReadStyle::Reply, Side::Read) {
            0
        } else {
            let sent = (heard.values.address, heard.values.known);
            let (address, shown) =
                self.find(protocol, heard.side, sent, |frame| frame == heard.index)?;
            let slot = |index: usize| Some(Self::MAP.writes.get(index)?.bytes().start);
            register = shown.map(|it| (it.size.into(), it.index.and_then(slot)));
            address
        };
        Some(Reached {
            address,
            command,
            register,
        })
    }

    fn follow(
        &mut self,
        protocol: &Protocol,
        chip: Option<u8>,
        heard: Heard<'static>,
    ) -> Result<(), Violation> {
        let (framing, unknown) = (Self::MAP.framing(protocol), heard.values.address as u16);
        let reached = self.reached(protocol, &heard).ok_or(match heard.side {
            Side::Write => Violation::NotWritable(unknown),
            Side::Read => Violation::NotReadable(unknown),
        })?;
        let (own, start) = reached.register.unwrap_or_default();
        let size =
            |side: Side, size: Option<usize>| size.unwrap_or(own * usize::from(side == heard.side));
        let [sent, received] = [
            size(Side::Write, heard.sizes[0]),
            size(Side::Read, heard.sizes[1]),
        ];
        // Only the address tells how to take the data apart, and that may come last. The bits that the
        // frame does not carry are not changed by it.
        let (mut data, mut send, mut values) = ([0; LINE], [0; LINE], heard.values);
        let reset = start.map_or(&[][..], |start| part(Self::MAP.reset, start..start + own));
        copy(&mut data, reset);
        let steps = heard.frame.steps.iter().filter(|step| !step.only_waits());
        for (step, seen) in steps.zip(self.listener.steps(chip)) {
            copy(&mut send, seen.sent);
            let (exchange, data) = (
                framing.exchange(step, chip, [sent, received]),
                part_mut(&mut data, 0..sent),
            );
            let taken = exchange.take(Side::Write, &mut values, data, [&mut send, &mut []]);
            taken.map_err(|_| Violation::Check)?;
        }

        // The status goes out while the rest comes in, so it is the one from before.
        let (status, address) = (Some(self.memory.status()), reached.address);
        if heard.is_told()
            && self.listener.instead.is_none()
            && !core::mem::replace(&mut self.listener.done[0], true)
        {
            self.act(protocol, &heard, reached, part(&data, 0..sent));
        }
        if heard.step.carries(Side::Read) && !core::mem::replace(&mut self.listener.done[1], true) {
            for at in 0..received {
                let value = self.give(protocol);
                merge(&mut self.listener.answer, at, 0xFF, value);
            }
        }
        let (Listener { answer, line, .. }, values) = (
            &mut self.listener,
            Values {
                address,
                status,
                ..values
            },
        );
        line.0.fill(0);
        framing.exchange(heard.step, chip, [sent, received]).put(
            Side::Read,
            &values,
            part(answer, 0..received),
            [&mut send, &mut line.0],
        );
        Ok(())
    }

    /// Starts the transfer that a frame asks for, with the `data` that it sent.
    fn act(&mut self, protocol: &Protocol, heard: &Heard<'_>, reached: Reached, data: &[u8]) {
        self.transfer = Transfer {
            command: reached.command,
            addresses: Some((reached.address, reached.address)),
            frame: heard.index,
            flagged: heard.values.burst,
            single: !heard.frame.bursts,
            ..Transfer::NEW
        };
        if let Some(command) = reached.command {
            copy(&mut self.transfer.input, data);
            return self.run(command);
        }
        for (at, value) in data.iter().enumerate() {
            self.write(protocol, at, *value);
        }
        if let (Some((_, address)), 1..) = (self.transfer.addresses, self.transfer.within) {
            self.reports.violated(Violation::Incomplete(address as u16));
        }
    }
}

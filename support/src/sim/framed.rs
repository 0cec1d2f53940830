//! A simulated chip's interface on a bus with frames. It sees each transaction whole, before the first
//! clock, because a line may end with its address or its check value.

use regsmith_core::frame::{Framing, Heard, Match, Seen, Values};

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
    /// The data of that frame, sent and received.
    data: [[u8; LINE]; 2],
    /// Whether the chip has acted on it, and whether it has fetched its answer.
    done: [bool; 2],
    /// What the chip sends in this transaction, and how much of that has gone.
    line: ([u8; LINE], usize),
}

impl Listener {
    pub const NEW: Self = Self {
        heard: None,
        data: [[0; LINE]; 2],
        done: [false; 2],
        line: ([IDLE; LINE], 0),
    };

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
        self.listener.line = ([IDLE; LINE], 0);
        let Some(seen) = seen.filter(|it| it.sent.len() + it.received > 0) else {
            return;
        };
        let fit = |heard: &Heard<'_>| {
            let size = heard.sizes.into_iter().flatten().max();
            match self.reached(protocol, heard) {
                None => Match::Nothing,
                Some(Reached {
                    register: Some((own, _)),
                    ..
                }) if size.is_some_and(|it| it != own) => Match::Address,
                Some(_) => Match::Whole,
            }
        };
        let violation = match framing.identify(seen, earlier.as_ref(), fit) {
            Some(heard) => self.follow(protocol, framing, seen, heard).err(),
            None => Some(Violation::Frame),
        };
        violation
            .into_iter()
            .for_each(|it| self.reports.violated(it));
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
            let (address, shown) = self.find(heard.side, sent, |frame| frame == heard.index)?;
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
        framing: &Framing<'_>,
        seen: Seen<'_>,
        heard: Heard<'static>,
    ) -> Result<(), Violation> {
        let unknown = heard.values.address as u16;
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
        if heard.first {
            (self.listener.data, self.listener.done) = ([[0; LINE]; 2], [false; 2]);
            // The bits that the frame does not carry are not changed by it.
            let reset = start.map_or(&[][..], |start| part(Self::MAP.reset, start..start + own));
            copy(&mut self.listener.data[0], reset);
        }
        let exchange = framing.exchange(heard.step, seen.chip, [sent, received]);
        let (mut send, mut values) = ([0; LINE], heard.values);
        copy(&mut send, seen.sent);
        let data = part_mut(&mut self.listener.data[0], 0..sent);
        let taken = exchange.take(Side::Write, &mut values, data, [&mut send, &mut []]);
        taken.map_err(|_| Violation::Check)?;

        // The status goes out while the rest comes in, so it is the one from before.
        let (status, address) = (Some(self.memory.status()), reached.address);
        if heard.is_told() && !core::mem::replace(&mut self.listener.done[0], true) {
            self.act(protocol, &heard, reached, sent);
        }
        if heard.step.carries(Side::Read) && !core::mem::replace(&mut self.listener.done[1], true) {
            for at in 0..received {
                let value = self.give(protocol);
                merge(&mut self.listener.data[1], at, 0xFF, value);
            }
        }
        let (Listener { data, line, .. }, values) = (
            &mut self.listener,
            Values {
                address,
                status,
                ..values
            },
        );
        line.0.fill(0);
        exchange.put(
            Side::Read,
            &values,
            part(&data[1], 0..received),
            [&mut send, &mut line.0],
        );
        self.listener.heard = Some(heard).filter(|heard| !heard.is_last());
        Ok(())
    }

    /// Starts the transfer that a frame asks for, with its `size` bytes of data.
    fn act(&mut self, protocol: &Protocol, heard: &Heard<'_>, reached: Reached, size: usize) {
        self.transfer = Transfer {
            command: reached.command,
            addresses: Some((reached.address, reached.address)),
            frame: heard.index,
            flagged: heard.values.burst,
            single: !heard.frame.bursts,
            ..Transfer::NEW
        };
        if let Some(command) = reached.command {
            copy(&mut self.transfer.input, &self.listener.data[0]);
            return self.run(command);
        }
        for at in 0..size {
            self.write(protocol, at, byte(&self.listener.data[0], at));
        }
        if let (Some((_, address)), 1..) = (self.transfer.addresses, self.transfer.within) {
            self.reports.violated(Violation::Incomplete(address as u16));
        }
    }
}

//! Transfers as transactions: pages, keys, frames and waits.

use regsmith_core::frame::{SHORT, Target, Values};
use regsmith_core::map::{Map, Opcode, Pager, ReadStyle, Side};
use regsmith_core::plan::Writes;

use super::{Plan, Transaction, Wire};

/// A change of page must keep bits of the page register that nothing vouches for.
pub(super) struct UnknownPager;

/// Where a bit of an answer is: a transaction, a byte that it receives, and the bit's mask.
pub(super) type Place = (usize, usize, u8);

/// A bus that only takes notes.
pub(super) struct Port<'a> {
    pub map: Map<'a>,
    pub wire: Wire,
    pub plan: Plan,
    pub page: Option<u8>,
    /// What the chip holds in the page register beside the page, if that is known.
    pub beside_page: Option<u64>,
    /// Whether a page has been selected.
    pub has_selected: bool,
}

impl Port<'_> {
    /// Selects `page`, unless it is selected or this bus has none.
    pub fn enter(&mut self, page: Option<u8>) -> Result<(), UnknownPager> {
        let needed = page.filter(|_| page != self.page && !self.wire.protocol.unpaged);
        if let Some((pager, wanted)) = self.map.pager.zip(needed) {
            let (base, room) = (self.beside_page.ok_or(UnknownPager)?, &mut [0; 8]);
            let (target, value) = Pager { base, ..pager }.select(&self.map, wanted, room);
            self.send(target, value);
            (self.page, self.has_selected) = (page, true);
        }
        Ok(())
    }

    /// Writes the part of a write image that starts at the offset `start`, and withdraws its requests.
    pub fn write(
        &mut self,
        target: Target,
        window: &mut [u8],
        start: u16,
    ) -> Result<(), UnknownPager> {
        let map = self.map;
        let mut waits = Writes::waits(&map, window, start).into_iter();
        let mut writes = Writes::new(&map, target, window, start);
        while let Some((target, bytes)) = writes.next(&map, window) {
            self.enter(target.page)?;
            for (key, value) in map.keys(start) {
                self.send(key, value);
            }
            self.send(target, &window[bytes]);
            self.pause(waits.next().unwrap_or(0));
            self.page = self.page.filter(|_| !writes.resets);
        }
        Ok(())
    }

    /// Lets `micros` pass. That wait is no part of a check before it.
    pub fn pause(&mut self, micros: u32) {
        let free = self.plan.checks.last().map_or(0, |it| it.transactions.end);
        match self.plan.writes[free..].last_mut() {
            _ if micros == 0 => {}
            Some(last) if last.wait.checked_add(micros).is_some() => last.wait += micros,
            _ => self.push(&[], 0, micros),
        }
    }

    /// Reads `size` bytes. Gives the place of each of their bits, from the first byte's highest on.
    pub fn read(&mut self, from: Target, size: usize) -> Result<Vec<Place>, UnknownPager> {
        self.enter(from.page)?;
        if self.is_framed() {
            return Ok(self.run(from, Side::Read, &[], size));
        }
        let (protocol, room) = (self.wire.protocol, &mut [0; SHORT]);
        let request = match protocol.read {
            ReadStyle::Reply => &[],
            _ => protocol.ask(&self.map, from, room),
        };
        self.fetch(request, size);
        let last = self.plan.writes.len() - 1;
        let place = |bit: usize| (last, bit / 8, 0x80 >> (bit % 8));
        Ok((0..8 * size).map(place).collect())
    }

    /// Sends a command, and reads its answer.
    pub fn command(&mut self, opcode: &Opcode<'_>, input: &[u8]) {
        let size = opcode.output.size.into();
        if self.is_framed() {
            let target = Target {
                address: opcode.code.into(),
                frame: opcode.frame,
                ..Target::START
            };
            self.run(target, Side::Write, input, size);
        } else {
            let (protocol, room) = (self.wire.protocol, &mut vec![0; SHORT + input.len()]);
            self.fetch(protocol.command(&self.map, opcode, input, room), size);
        }
        self.page = self.page.filter(|_| !opcode.resets);
    }

    fn is_framed(&self) -> bool {
        !self.map.framing(&self.wire.protocol).frames.is_empty()
    }

    fn push(&mut self, sent: &[u8], read: usize, wait: u32) {
        let sent = sent.to_vec();
        self.plan.writes.push(Transaction { sent, read, wait });
    }

    fn send(&mut self, to: Target, data: &[u8]) {
        if self.is_framed() {
            self.run(to, Side::Write, data, 0);
        } else {
            let (protocol, room) = (self.wire.protocol, &mut vec![0; SHORT + data.len()]);
            self.push(protocol.write(&self.map, to, data, room), 0, 0);
        }
    }

    fn fetch(&mut self, request: &[u8], size: usize) {
        if self.wire.protocol.read == ReadStyle::Addressed || request.is_empty() || size == 0 {
            return self.push(request, size, 0);
        }
        self.push(request, 0, 0);
        self.push(&[], size, 0);
    }

    /// Makes the steps of a frame that sends `data` and receives `size` bytes, whose places it gives.
    fn run(&mut self, target: Target, side: Side, data: &[u8], size: usize) -> Vec<Place> {
        let framing = *self.map.framing(&self.wire.protocol);
        let frame = framing.frame(target.frame, side);
        let (values, mut places) = (Values::to(target, frame), vec![(0, 0, 0); 8 * size]);
        for step in frame.steps {
            let exchange = framing.exchange(step, self.wire.address, [data.len(), size]);
            let [sending, receiving] = exchange.lengths();
            let mut sent = vec![0; sending];
            exchange.put(Side::Write, &values, data, [&mut sent, &mut []]);
            // An answer with one bit set shows which bit of the data that is, whatever flaws it has.
            for bit in (0..8 * receiving).filter(|_| side == Side::Read) {
                let (mut line, mut taken) = (vec![0; receiving], vec![0; size]);
                line[bit / 8] = 0x80 >> (bit % 8);
                let place = (self.plan.writes.len(), bit / 8, line[bit / 8]);
                let lines = [&mut *sent, &mut *line];
                _ = exchange.take(Side::Read, &mut { values }, &mut taken, lines);
                if let Some(at) = taken.iter().position(|byte| *byte != 0) {
                    places[8 * at + taken[at].leading_zeros() as usize] = place;
                }
            }
            self.push(&sent, self.wire.address.map_or(0, |_| receiving), step.wait);
        }
        places
    }
}

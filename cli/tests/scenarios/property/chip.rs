//! A chip on an unreliable bus. It changes its volatile registers whenever it likes.

use regsmith_harness::Rng;

use super::design::{Design, EXTRA, Extra, RESTART};
use crate::wire::Request;

pub struct Chip<'a> {
    design: &'a Design,
    pub held: Vec<u8>,
    /// How many transactions in a hundred fail.
    pub failures: u8,
    rng: Rng,
}

/// One transaction.
pub struct Event {
    pub reads: bool,
    pub first: usize,
    pub data: Vec<u8>,
    pub failed: bool,
}

impl Event {
    /// Each register with its byte.
    pub fn parts(&self) -> impl Iterator<Item = (usize, u8)> {
        (self.first..).zip(self.data.iter().copied())
    }

    /// As a scenario has it.
    pub fn text(&self) -> String {
        let data: String = self.data.iter().map(|it| format!(" {it:02X}")).collect();
        let [turn, end] = [(self.reads, " R"), (self.failed, " fails")];
        let [turn, end] = [turn, end].map(|(has, word)| if has { word } else { "" });
        format!("W {:02X}{turn}{data}{end}", self.first)
    }
}

impl<'a> Chip<'a> {
    /// A chip that was just reset, or one that has been running for a while.
    pub fn new(design: &'a Design, just_reset: bool, mut rng: Rng) -> Self {
        let registers = design.registers.iter();
        let held = registers.map(|it| {
            if just_reset {
                it.reset
            } else {
                it.content(&mut rng)
            }
        });
        Self {
            design,
            held: held.collect(),
            failures: 0,
            rng,
        }
    }

    fn live(&mut self) {
        for (register, held) in self.design.registers.iter().zip(&mut self.held) {
            if register.volatile && self.rng.u8(..5) == 0 {
                *held = register.content(&mut self.rng);
            }
        }
    }

    /// Makes a transaction. A write that fails may have got any distance, even to its end.
    pub fn transact(&mut self, request: &Request) -> Event {
        self.live();
        let (first, failed) = (request.sent[0].into(), self.rng.u8(..100) < self.failures);
        let reads = request.wanted > 0;
        let data = match reads {
            true => self.held[first..first + request.wanted].to_vec(),
            false => request.sent[1..].to_vec(),
        };
        let event = Event {
            reads,
            first,
            data,
            failed,
        };
        if first == RESTART && (!failed || self.rng.bool()) {
            self.held = self.design.registers.iter().map(|it| it.reset).collect();
        }
        let all = event.data.len();
        let reach = if failed { self.rng.usize(..=all) } else { all };
        for (at, byte) in event.parts().take(reach) {
            match reads {
                true if self.design.registers[at].extra == Extra::Flag => self.held[at] &= !EXTRA,
                true => {}
                false => self.write(at, byte),
            }
        }
        event
    }

    fn write(&mut self, at: usize, byte: u8) {
        let registers = &self.design.registers;
        self.held[at] = match registers[at].extra {
            Extra::Trigger | Extra::Reset(_) => byte & !EXTRA,
            Extra::Flag => byte & !EXTRA | self.held[at] & EXTRA,
            Extra::Unused | Extra::Fixed(_) => byte,
        };
        if let (Extra::Reset(all), EXTRA) = (registers[at].extra, byte & EXTRA) {
            for other in (0..registers.len()).filter(|other| all || *other != at) {
                self.held[other] = registers[other].reset;
            }
        }
    }
}

//! What a caller may expect, worked out from the calls, their results and the traffic alone.
//!
//! The chip may change a volatile register between a read and a write, and no driver can help that.
//! So there, "has not moved" means that a setting is written back as it was last read, and that the
//! register is written only for a reason.

use super::chip::Event;
use super::design::{Call, Design, EXTRA, Extra, Register, SETTINGS, Verb};

/// What went wrong, and at which register.
pub type Fault = (&'static str, Option<usize>);

/// What is due to one register.
#[derive(Default)]
struct Account {
    /// The bits that the caller has set and the chip has not acknowledged.
    owed: u8,
    /// Their values.
    wanted: u8,
    /// What the other settings are. After a read that a shadow need not take over, there are several.
    known: Vec<u8>,
    /// Whether `known` is too old to be written back.
    unread: bool,
    /// Whether it must be sent whole, as after a reset. A read then says nothing of its settings.
    lost: bool,
    /// Whether it was read with a wrong fixed bit, and whether the shadow must have noticed.
    unfixed: Option<bool>,
    /// Whether its trigger was asked for, and has not been sent.
    requested: bool,
    /// Whether the last write to it failed.
    unconfirmed: bool,
}

impl Account {
    fn has_reason(&self) -> bool {
        self.owed != 0 || self.lost || self.unfixed.is_some() || self.requested || self.unconfirmed
    }

    fn with_owed(&self, value: u8) -> u8 {
        value & !self.owed | self.wanted & self.owed
    }

    fn take(&mut self, value: u8) {
        *self = Self {
            known: vec![value],
            ..Self::default()
        };
    }
}

pub struct Judge<'a> {
    registers: &'a [Register],
    accounts: Vec<Account>,
}

fn ensure(holds: bool, fault: &'static str, at: impl Into<Option<usize>>) -> Result<(), Fault> {
    if holds {
        Ok(())
    } else {
        Err((fault, at.into()))
    }
}

impl<'a> Judge<'a> {
    /// The judge of a new shadow.
    pub fn new(design: &'a Design) -> Self {
        let account = |register: &Register| Account {
            known: vec![register.reset],
            lost: true,
            ..Account::default()
        };
        Self {
            registers: &design.registers,
            accounts: design.registers.iter().map(account).collect(),
        }
    }

    fn all(&mut self) -> impl Iterator<Item = (usize, &'a Register, &mut Account)> {
        let pairs = self.registers.iter().zip(&mut self.accounts).enumerate();
        pairs.map(|(at, (register, account))| (at, register, account))
    }

    /// Judges a call that ended with `result`, and left the chip with `held`.
    pub fn call(
        &mut self,
        call: &Call,
        result: &str,
        events: &[Event],
        held: &[u8],
    ) -> Result<(), Fault> {
        let failure = events.iter().find(|event| event.failed);
        ensure(
            result != "ok" || failure.is_none(),
            "a bus error was hidden",
            None,
        )?;
        let is_excused = matches!(result, "ok" | "code") || failure.is_some();
        ensure(is_excused, "a call failed for no reason", None)?;
        // A refresh never reads a register that has a flag. A flush may.
        let has_flag = |(at, _): (usize, u8)| self.registers[at].extra == Extra::Flag;
        let refresh_failed = failure.is_some_and(|it| it.reads && !it.parts().any(has_flag));

        if call.verb == Verb::Load {
            return self.load(result == "ok", events, held);
        }
        let accepted = match result {
            // An update has staged its change by the time that its flush reads a forbidden code.
            "code" => events.iter().any(|event| event.parts().any(has_flag)),
            "bus" => true,
            _ => !refresh_failed,
        };
        if accepted {
            self.accept(call, refresh_failed);
        }
        for event in events {
            for (at, byte) in event.parts() {
                if event.reads {
                    self.read(at, (!event.failed).then_some(byte), !refresh_failed)?;
                } else {
                    ensure(
                        result != "code",
                        "a call that was refused wrote something",
                        at,
                    )?;
                    self.write(at, byte, event.failed)?;
                }
            }
        }
        match (result, call.verb) {
            ("code", _) => self.refusal(call),
            ("ok", Verb::Flush | Verb::Restore | Verb::Update) => self.flushed(held),
            _ => Ok(()),
        }
    }

    fn accept(&mut self, call: &Call, refresh_failed: bool) {
        for (at, register, account) in self.all() {
            let (mask, bits) = call.sets[at];
            account.unread |= match register.extra {
                _ if !register.volatile => false,
                Extra::Flag => mask != 0 && !account.has_reason(),
                _ => call.verb == Verb::Update && !refresh_failed,
            };
            account.owed |= mask & SETTINGS;
            account.wanted = account.wanted & !mask | bits;
            account.requested |= mask & EXTRA != 0;
            account.lost = match call.verb {
                Verb::AssumeReset => false,
                Verb::Restore | Verb::Restart => true,
                _ => account.lost,
            };
        }
    }

    fn load(&mut self, succeeded: bool, events: &[Event], held: &[u8]) -> Result<(), Fault> {
        ensure(
            events.iter().all(|it| it.reads),
            "load wrote something",
            None,
        )?;
        for (at, register, account) in self.all().filter(|it| succeeded && it.1.readable) {
            let read = events.iter().flat_map(Event::parts).find(|it| it.0 == at);
            let value = read.map_or(held[at], |(_, byte)| byte);
            account.take(value);
            account.unfixed = register.lacks_fixed(value).then_some(true);
        }
        Ok(())
    }

    /// `whole` says whether the reads that this is one of all succeeded.
    fn read(&mut self, at: usize, byte: Option<u8>, whole: bool) -> Result<(), Fault> {
        let (register, account) = (&self.registers[at], &mut self.accounts[at]);
        let may_clear = register.extra != Extra::Flag || register.volatile && account.owed != 0;
        ensure(
            may_clear,
            "a flag was cleared by a read that nothing needed",
            at,
        )?;
        if let Some(byte) = byte.filter(|_| register.volatile && !account.lost) {
            if whole {
                account.known.clear();
            }
            account.known.push(byte);
            account.unread = false;
            if register.lacks_fixed(byte) {
                account.unfixed = account.unfixed.max(Some(whole));
            }
        }
        Ok(())
    }

    fn write(&mut self, at: usize, byte: u8, failed: bool) -> Result<(), Fault> {
        let (register, account) = (&self.registers[at], &mut self.accounts[at]);
        let is_legal = !register.forbids(byte) && !register.lacks_fixed(byte);
        ensure(is_legal, "a forbidden code was sent", at)?;
        let fires = register.has_trigger() && byte & EXTRA != 0;
        ensure(
            !fires || account.requested,
            "a trigger was sent unasked",
            at,
        )?;
        let is_needed = !register.volatile || account.has_reason();
        ensure(
            is_needed,
            "a volatile register was overwritten for no reason",
            at,
        )?;
        let is_wanted = account.with_owed(byte) == byte;
        ensure(
            is_wanted,
            "a field was sent with another value than was set",
            at,
        )?;
        let others = SETTINGS & !account.owed;
        let moved = account
            .known
            .iter()
            .fold(others, |bits, it| bits & (it ^ byte));
        let is_old = others != 0 && account.unread && !account.lost;
        ensure(
            moved == 0,
            "a setting that the caller did not set was changed",
            at,
        )?;
        ensure(
            !is_old,
            "a volatile setting was written back without a new read",
            at,
        )?;

        account.requested &= !fires;
        account.unconfirmed = failed;
        if !failed {
            account.take(byte);
        }
        if let (Extra::Reset(all), true) = (register.extra, fires) {
            self.all()
                .for_each(|(other, _, it)| it.lost |= all || other != at);
        }
        Ok(())
    }

    /// A refusal needs a forbidden code in something that would have been sent.
    fn refusal(&mut self, call: &Call) -> Result<(), Fault> {
        let mut all = call.verb == Verb::Restore;
        for (at, register, account) in self.all() {
            let is_asked = account.requested || call.sets[at].0 & EXTRA != 0;
            all |= is_asked && matches!(register.extra, Extra::Reset(_));
        }
        let is_cause = |(at, register, account): (usize, &Register, &mut Account)| {
            let (mask, bits) = call.sets[at];
            let forbidden = |it: &u8| register.forbids(account.with_owed(*it) & !mask | bits);
            (all || mask != 0 || account.has_reason()) && account.known.iter().any(forbidden)
        };
        let has_cause = self.all().any(is_cause);
        ensure(
            has_cause,
            "a call was refused that would send no forbidden code",
            None,
        )
    }

    fn flushed(&mut self, held: &[u8]) -> Result<(), Fault> {
        for (at, register, account) in self.all() {
            let holds = account.with_owed(held[at]) == held[at];
            ensure(
                holds,
                "after a flush, a field lacks the value that was set",
                at,
            )?;
            let moved = (held[at] ^ account.known[0]) & SETTINGS & !account.owed;
            let stayed = if register.volatile {
                !account.lost
            } else {
                moved == 0
            };
            ensure(stayed, "after a flush, a setting has moved", at)?;
            ensure(
                account.unfixed != Some(true),
                "after a flush, a fixed bit is wrong",
                at,
            )?;
            (account.owed, account.lost, account.requested) = (0, false, false);
            if !register.volatile {
                account.known = vec![held[at]];
            }
        }
        Ok(())
    }
}

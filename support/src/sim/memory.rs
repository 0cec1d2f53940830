//! A simulated chip's registers, and what writing and reading a byte does to them.

use super::report::{Event, Reports, Violation};
use super::ties::Recent;
use crate::bits::{self, Piece, byte, merge, part, part_mut};
use crate::catalog::{Entry, Side};
use crate::device::{Device, Family, ReadingsOf};
use crate::error::{CodeError, Refusal};
use crate::image::{Image, drop_requests};
use crate::map::{Behaviour, Effect, Map, Patch, Reload, Request, Resets, Test, flag};

/// In [`Memory::history`]: the spec gives the byte's reset value.
const DEFAULT: u8 = 1;
/// The byte was written since the last reset.
pub(super) const WRITTEN: u8 = 2;
/// The byte was written in this transaction.
pub(super) const FRESH: u8 = 4;
/// A write of the byte waits for its latch.
pub(super) const STAGED: u8 = 8;

/// The write space and the read space of the device `D`.
pub(super) struct Memory<D: Device> {
    /// The write image. A rising-edge trigger keeps its level here; other requests are always idle.
    pub held: D::Controls,
    /// The bytes that wait for their latches.
    pub staged: D::Controls,
    pub readings: ReadingsOf<D>,
    /// A byte of flags for each byte of `held`.
    pub history: D::Controls,
    pub recent: Recent,
    pub page: u8,
    /// The bus's status, where no register has it.
    status: u32,
    /// The reset that this transaction has asked for, with the slot that it spares.
    reset_due: Option<Option<u16>>,
    /// The last field that fired in this transaction, since one may lie in several bytes.
    fired: Option<&'static str>,
}

impl<D: Device> Memory<D> {
    pub const MAP: &'static Map<'static> = <D::Family as Family>::MAP;
    pub const BEHAVIOUR: &'static Behaviour<'static> = <D::Family as Family>::BEHAVIOUR;

    pub fn new() -> Self {
        let mut memory = Self {
            held: Image::BLANK,
            readings: Image::BLANK,
            staged: Image::BLANK,
            history: Image::BLANK,
            recent: Recent::NONE,
            page: 0,
            status: 0,
            reset_due: None,
            fired: None,
        };
        memory.reset(None);
        memory
    }

    /// Returns to the reset values, but for the write slot `spared`.
    pub fn reset(&mut self, spared: Option<u16>) {
        bits::copy(self.readings.bytes_mut(), Self::BEHAVIOUR.reset);
        for (index, slot) in Self::MAP.reads.iter().enumerate() {
            if let Some(loaded) = self.chosen(Self::BEHAVIOUR.reloads, index, spared) {
                load(part_mut(self.readings.bytes_mut(), slot.bytes()), loaded);
            }
        }
        for (index, slot) in Self::MAP.writes.iter().enumerate() {
            if spared.map(usize::from) != Some(index) {
                let usual = (!slot.is(flag::NO_RESET)).then(|| part(Self::MAP.reset, slot.bytes()));
                let loaded = self.chosen(Self::MAP.quirks().reloads, index, spared);
                let loaded = loaded.unwrap_or(usual);
                load(part_mut(self.held.bytes_mut(), slot.bytes()), loaded);
                part_mut(self.history.bytes_mut(), slot.bytes())
                    .fill(loaded.map_or(0, |_| DEFAULT));
            }
            slot.bytes().for_each(|offset| self.publish(index, offset));
        }
        self.recent.lock();
        self.select_page(Self::BEHAVIOUR.page.reset);
    }

    /// What a reset loads into the slot `index`, if a field in the write slot `spared` chooses that. The
    /// spec may not know the bytes.
    fn chosen(
        &self,
        reloads: &[Reload<'static>],
        index: usize,
        spared: Option<u16>,
    ) -> Option<Option<&'static [u8]>> {
        let own = |row: &&Reload<'_>| usize::from(row.slot) == index && spared == Some(row.by);
        let mut cases = reloads.iter().find(own)?.cases.iter();
        let case = cases.find(|(test, _)| test.passes(self.held.bytes(), 0));
        Some(case.map(|(_, bytes)| *bytes))
    }

    /// Resets at the end of the transaction.
    pub fn reset_later(&mut self, spared: Option<u16>) {
        let agreed = self.reset_due.is_none_or(|earlier| earlier == spared);
        self.reset_due = Some(spared.filter(|_| agreed));
    }

    /// The settings, with no request among them, and with the page that a reset selects.
    pub fn controls(&self) -> D::Controls {
        let mut controls = self.held;
        drop_requests(Self::MAP, controls.bytes_mut(), 0, |_| true);
        let slot = Self::MAP
            .writes
            .get(usize::from(Self::MAP.quirks().page_slot));
        if let Some((pager, slot)) = Self::MAP.pager.zip(slot) {
            let (page, at) = (Self::BEHAVIOUR.page, slot.offset.into());
            let [mask, reset] =
                [page.mask, page.reset].map(|it| u64::from(it).wrapping_shl(pager.lsb.into()));
            let value = bits::replace(pager.shape.load(controls.bytes(), at), mask, reset);
            pager.shape.store(controls.bytes_mut(), at, value);
        }
        controls
    }

    /// The page that `value` of the page register selects.
    pub fn page_in(value: u64) -> u8 {
        let lsb = Self::MAP.pager.map_or(0, |pager| pager.lsb);
        value.wrapping_shr(lsb.into()) as u8 & Self::BEHAVIOUR.page.mask
    }

    pub fn select_page(&mut self, page: u8) {
        self.page = page;
        let pieces = Self::BEHAVIOUR.page.read;
        bits::scatter(self.readings.bytes_mut(), pieces, page.into());
        self.mirror_status();
    }

    /// The status bits that frames carry.
    pub fn status(&self) -> u32 {
        match Self::BEHAVIOUR.status {
            [] => self.status,
            pieces => bits::gather(self.readings.bytes(), pieces) as u32,
        }
    }

    pub fn set_status(&mut self, status: u32) {
        self.status = status;
        bits::scatter(
            self.readings.bytes_mut(),
            Self::BEHAVIOUR.status,
            status.into(),
        );
    }

    /// Takes `value` for the byte number `at` of the write slot `index`.
    pub fn write(&mut self, index: usize, at: usize, value: u8, reports: &mut Reports) {
        let (Some(slot), Some(target)) = (
            Self::MAP.writes.get(index),
            Self::MAP.target(Side::Write, index),
        ) else {
            return;
        };
        let (offset, address) = (slot.bytes().start + at, target.address as u16);
        if at == 0 && self.recent.busy.0 > 0 {
            self.recent.resume(reports);
        }
        if !self.unlock(index) {
            return reports.violated(Violation::Locked(address));
        }
        let differs =
            |p: &Patch| usize::from(p.offset) == offset && (value ^ p.value) & p.mask != 0;
        if Self::BEHAVIOUR.unused.iter().any(differs) {
            reports.violated(Violation::UnusedBit(address));
        }
        if Self::MAP.fixed.iter().any(differs) {
            reports.violated(Violation::FixedBit(address));
        }
        let before = byte(self.held.bytes(), offset);
        let mut latches = Self::BEHAVIOUR.latches.iter();
        let (waiting, flags) = match latches.any(|(latched, _)| usize::from(*latched) == index) {
            true => (Self::settings(offset), STAGED),
            false => (0, WRITTEN | FRESH),
        };
        merge(self.staged.bytes_mut(), offset, waiting, value);
        merge(self.held.bytes_mut(), offset, !waiting, value);
        merge(self.history.bytes_mut(), offset, flags, 0xFF);
        for row in Self::MAP.requests.iter().enumerate() {
            if usize::from(row.1.piece.offset) == offset {
                self.act(row, before, value, reports);
            }
        }
        self.publish(index, offset);
        if usize::from(Self::MAP.quirks().page_slot) == index
            && let Some(pager) = Self::MAP.pager
        {
            let value = pager.shape.load(self.held.bytes(), slot.offset.into());
            self.select_page(Self::page_in(value));
        }
        if offset + 1 == slot.bytes().end {
            self.complete(index);
        }
    }

    /// Does what `value` asks of the bits of a request, in a byte that held `before`.
    fn act(&mut self, row: (usize, &Request), before: u8, value: u8, reports: &mut Reports) {
        let (number, request) = row;
        let mut value = value ^ request.effect.idle();
        let flags = Self::BEHAVIOUR.request_flags.iter();
        for link in flags.filter(|link| overlap(link.from, request.piece)) {
            let readings = self.readings.bytes_mut();
            let asked = link.from.of(value);
            let shown = link.to.of(byte(readings, link.to.offset.into()));
            let shown = match request.effect {
                Effect::SelfClearing | Effect::Clear | Effect::ZeroClears => shown & !asked,
                Effect::RisingEdge => asked,
                Effect::Set | Effect::ZeroSets => shown | asked,
                Effect::Toggle | Effect::ZeroToggles => shown ^ asked,
            };
            link.to.set(readings, shown);
        }
        match request.effect {
            Effect::RisingEdge => value &= !before,
            effect => request.piece.set(self.held.bytes_mut(), effect.idle()),
        }
        if request.piece.of(value) == 0 {
            return;
        }
        let owns = |entry: &Entry| entry.pieces(Side::Write).any(|p| p == request.piece);
        let name = Self::entries().find(owns).map_or("", Entry::name);
        if self.fired.replace(name) != Some(name) {
            reports.events.push(Event::Fired(name));
        }
        let mut delays = Self::MAP.quirks().delays.iter();
        if let Some((_, micros)) = delays.find(|delay| usize::from(delay.0) == number) {
            self.recent.busy = self.recent.busy.max((u64::from(*micros) * 1000, name));
        }
        match request.resets {
            Resets::Nothing => {}
            Resets::Others => self.reset_later(Some(request.slot)),
            Resets::All => self.reset_later(None),
        }
    }

    /// Shows the written byte at `offset`, which lies in the slot `index`, wherever it can be read.
    pub fn publish(&mut self, index: usize, offset: usize) {
        let (map, readings) = (Self::MAP, self.readings.bytes_mut());
        let value = byte(self.held.bytes(), offset);
        let here = |at: u16| usize::from(at) == offset;
        let mut reads = map.reads.iter().enumerate();
        if let Some(slot) = map
            .writes
            .get(index)
            .filter(|slot| slot.is(flag::READS_BACK))
            && let Some((_, read)) = reads.find(|(read, _)| map.coincide(index, *read))
        {
            let unread = map.unread.iter().find(|patch| here(patch.offset));
            let target = read.bytes().start + offset - slot.bytes().start;
            merge(readings, target, !unread.map_or(0, |p| p.mask), value);
        }
        let moves = map.moves.iter().map(|link| (link.to, link.from));
        let mirrors = Self::BEHAVIOUR.mirrors.iter().map(|m| (m.from, m.to));
        for (from, to) in moves.chain(mirrors).filter(|(from, _)| here(from.offset)) {
            to.set(readings, from.of(value));
        }
        self.mirror_status();
    }

    pub fn mirror_status(&mut self) {
        let readings = self.readings.bytes_mut();
        for link in Self::BEHAVIOUR.status_mirrors {
            let value = link.from.of(byte(readings, link.from.offset.into()));
            link.to.set(readings, value);
        }
        self.share(|_| false);
    }

    /// Gives the byte at `offset` of the read image, and clears what a read clears.
    pub fn read(&mut self, offset: usize) -> u8 {
        let value = byte(self.readings.bytes(), offset);
        for piece in Self::BEHAVIOUR.clear_on_read {
            if usize::from(piece.offset) == offset {
                piece.set(self.readings.bytes_mut(), 0);
            }
        }
        self.mirror_status();
        value
    }

    /// Ends a transaction: checks the fields that it wrote whole, and resets if that was asked for.
    pub fn finish(&mut self, reports: &mut Reports) {
        self.check_codes(FRESH, reports);
        for flags in self.history.bytes_mut() {
            *flags &= !FRESH;
        }
        (self.fired, self.recent.open) = (None, None);
        if let Some(spared) = self.reset_due.take() {
            self.reset(spared);
        }
    }

    /// Checks the settings as they stand. Rules and split fields are judged only here, because
    /// they may be wrong between two transactions of a sound update.
    pub fn check(&self, reports: &mut Reports) {
        self.check_codes(DEFAULT | WRITTEN, reports);
        for rule in Self::MAP.rules {
            let tests = rule.when.iter().chain(rule.require);
            let pieces = tests.flat_map(|test| test.pieces);
            if self.was_set(pieces, DEFAULT | WRITTEN) && rule.is_broken(self.held.bytes(), 0) {
                reports.violated(Violation::Setting(Refusal::Rule(rule.name)));
            }
        }
    }

    fn check_codes(&self, known: u8, reports: &mut Reports) {
        let failure = |test: &Test<'static>| {
            let error = test.failure(self.held.bytes(), 0);
            let error = error.map(|(field, code)| CodeError::new(field, code));
            let exists = |it: &Piece| self.exists(Side::Write, Self::MAP.slot_at(it.offset.into()));
            error.filter(|_| {
                self.was_set(test.pieces.iter(), known) && test.pieces.iter().all(exists)
            })
        };
        let views = Self::MAP.quirks().views.iter();
        let views = views.filter(|view| view.exists(self.held.bytes(), 0));
        let limits = Self::MAP
            .limits
            .iter()
            .chain(views.flat_map(|it| it.limits));
        let codes = limits.filter_map(failure);
        let variant = D::VARIANT.limits.iter().filter_map(failure);
        for refusal in codes
            .map(Refusal::Code)
            .chain(variant.map(Refusal::Variant))
        {
            reports.violated(Violation::Setting(refusal));
        }
    }

    /// Whether one of `pieces` was written, and all have one of the flags `known`.
    fn was_set<'a>(&self, pieces: impl Iterator<Item = &'a Piece> + Clone, known: u8) -> bool {
        let mut history = pieces.map(|piece| byte(self.history.bytes(), piece.offset.into()));
        history.clone().any(|flags| flags & WRITTEN != 0) && history.all(|flags| flags & known != 0)
    }
}

/// Gives a register its reset value, or 0 where that is unknown.
fn load(register: &mut [u8], value: Option<&[u8]>) {
    register.fill(0);
    bits::copy(register, value.unwrap_or_default());
}

fn overlap(one: Piece, other: Piece) -> bool {
    one.offset == other.offset && one.mask() & other.mask() != 0
}

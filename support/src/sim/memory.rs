//! A simulated chip's registers, and what writing and reading a byte does to them.

use super::record::Record;
use super::report::{Event, Reports, SetupError, Violation};
use crate::bits::{self, Piece, byte, merge};
use crate::catalog::{Entry, Side};
use crate::device::{Device, Family, ReadingsOf};
use crate::error::{CodeError, Refusal};
use crate::image::{Image, drop_requests};
use crate::map::{Behaviour, Effect, Map, Patch, Request, Resets, Test, flag};

/// In [`Memory::history`]: the spec gives the byte's reset value.
const DEFAULT: u8 = 1;
/// The byte was written since the last reset.
const WRITTEN: u8 = 2;
/// The byte was written in this transaction.
const FRESH: u8 = 4;

/// The write space and the read space of the device `D`.
pub(super) struct Memory<D: Device> {
    /// The write image. A rising-edge trigger keeps its level here; other requests are always 0.
    held: D::Controls,
    pub readings: ReadingsOf<D>,
    /// A byte of flags for each byte of `held`.
    history: D::Controls,
    pub page: u8,
    /// The bus's status, where no register has it.
    status: u32,
    /// The reset that this transaction has asked for, with the slot that it spares.
    reset_due: Option<Option<u16>>,
    /// The last field that fired in this transaction, since one may lie in several bytes.
    fired: Option<&'static str>,
}

impl<D: Device> Memory<D> {
    const MAP: &'static Map<'static> = <D::Family as Family>::MAP;
    const BEHAVIOUR: &'static Behaviour<'static> = <D::Family as Family>::BEHAVIOUR;

    pub fn new() -> Self {
        let mut memory = Self {
            held: Image::BLANK,
            readings: Image::BLANK,
            history: Image::BLANK,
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
        for (index, slot) in Self::MAP.writes.iter().enumerate() {
            for offset in slot.bytes() {
                if spared.map(usize::from) != Some(index) {
                    let value = byte(Self::MAP.reset, offset);
                    merge(self.held.bytes_mut(), offset, 0xFF, value);
                    let known = if slot.is(flag::NO_RESET) { 0 } else { DEFAULT };
                    merge(self.history.bytes_mut(), offset, 0xFF, known);
                }
                self.publish(index, offset);
            }
        }
        self.select_page(Self::BEHAVIOUR.page.reset);
    }

    /// Resets at the end of the transaction.
    pub fn reset_later(&mut self, spared: Option<u16>) {
        let agreed = self.reset_due.is_none_or(|earlier| earlier == spared);
        self.reset_due = Some(spared.filter(|_| agreed));
    }

    /// The settings, with no request among them.
    pub fn controls(&self) -> D::Controls {
        let mut controls = self.held;
        drop_requests(Self::MAP, controls.bytes_mut(), 0, |_| true);
        controls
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
        let differs =
            |p: &Patch| usize::from(p.offset) == offset && (value ^ p.value) & p.mask != 0;
        if Self::BEHAVIOUR.unused.iter().any(differs) {
            reports.violated(Violation::UnusedBit(address));
        }
        if Self::MAP.fixed.iter().any(differs) {
            reports.violated(Violation::FixedBit(address));
        }
        let before = byte(self.held.bytes(), offset);
        merge(self.held.bytes_mut(), offset, 0xFF, value);
        merge(self.history.bytes_mut(), offset, WRITTEN | FRESH, 0xFF);
        for request in Self::MAP.requests {
            if usize::from(request.piece.offset) == offset {
                self.act(request, before, value, reports);
            }
        }
        self.publish(index, offset);
    }

    /// Does what `value` asks of the bits of `request`, in a byte that held `before`.
    fn act(&mut self, request: &Request, before: u8, value: u8, reports: &mut Reports) {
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
        if request.effect != Effect::RisingEdge {
            request.piece.set(self.held.bytes_mut(), 0);
        }
        if request.piece.of(value & !before) == 0 {
            return;
        }
        let owns = |entry: &Entry| entry.pieces(Side::Write).any(|p| p == request.piece);
        let name = Self::entries().find(owns).map_or("", Entry::name);
        if self.fired.replace(name) != Some(name) {
            reports.events.push(Event::Fired(name));
        }
        match request.resets {
            Resets::Nothing => {}
            Resets::Others => self.reset_later(Some(request.slot)),
            Resets::All => self.reset_later(None),
        }
    }

    /// Shows the written byte at `offset`, which lies in the slot `index`, wherever it can be read.
    fn publish(&mut self, index: usize, offset: usize) {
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

    fn mirror_status(&mut self) {
        let readings = self.readings.bytes_mut();
        for link in Self::BEHAVIOUR.status_mirrors {
            let value = link.from.of(byte(readings, link.from.offset.into()));
            link.to.set(readings, value);
        }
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
        self.fired = None;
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
            error.filter(|_| self.was_set(test.pieces.iter(), known))
        };
        let codes = Self::MAP.limits.iter().filter_map(failure);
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

    fn entries() -> impl Iterator<Item = Entry> {
        <D::Family as Family>::CATALOG.entries()
    }

    fn entry(name: &str) -> Result<Entry, SetupError> {
        if let Some(entry) = Self::entries().find(|entry| entry.name() == name) {
            return Ok(entry);
        }
        let bare = |entry: &Entry| entry.name().rsplit('.').next() == Some(name);
        let mut found = Self::entries().filter(bare);
        match (found.next(), found.next()) {
            (Some(entry), None) => Ok(entry),
            (Some(_), Some(_)) => Err(SetupError::AmbiguousField),
            (None, _) => Err(SetupError::UnknownField),
        }
    }

    /// The side and the image in which a test sees a field.
    fn shown(&self, entry: Entry) -> (Side, &[u8]) {
        match entry.width(Side::Read) {
            0 => (Side::Write, self.held.bytes()),
            _ => (Side::Read, self.readings.bytes()),
        }
    }

    pub fn get(&self, name: &str) -> Result<i128, SetupError> {
        let entry = Self::entry(name)?;
        let (side, image) = self.shown(entry);
        // The pieces of a long value are bytes.
        let mut high = entry.pieces(side).rev().skip(8);
        match entry.width(side) > 64 && high.any(|it| it.of(byte(image, it.offset.into())) != 0) {
            true => Err(SetupError::OutOfRange),
            false => Ok(entry.number(side, image)),
        }
    }

    pub fn get_bytes(&self, name: &str) -> Result<Record<u8, 256>, SetupError> {
        let (entry, mut bytes) = (Self::entry(name)?, Record::new(0));
        let (side, image) = self.shown(entry);
        let pieces = on_wire(entry, side).ok_or(SetupError::OutOfRange)?;
        pieces.for_each(|it| bytes.push(it.of(byte(image, it.offset.into()))));
        Ok(bytes)
    }

    pub fn set(&mut self, name: &str, value: i128) -> Result<(), SetupError> {
        self.change(name, |entry, side, image| {
            entry.store(side, image, value as u64);
            entry.number(side, image) == value
        })
    }

    pub fn set_bytes(&mut self, name: &str, bytes: &[u8]) -> Result<(), SetupError> {
        self.change(name, |entry, side, image| {
            let store = |(piece, value): (Piece, &u8)| {
                piece.set(image, *value);
                piece.of(byte(image, piece.offset.into())) == *value
            };
            entry.pieces(side).count() == bytes.len()
                && on_wire(entry, side).is_some_and(|pieces| pieces.zip(bytes).all(store))
        })
    }

    /// Changes a field in each image that has it. `store` gives whether the value fits.
    fn change(
        &mut self,
        name: &str,
        store: impl Fn(Entry, Side, &mut [u8]) -> bool,
    ) -> Result<(), SetupError> {
        let entry = Self::entry(name)?;
        let (mut held, mut readings) = (self.held, self.readings);
        for (side, image) in [
            (Side::Write, held.bytes_mut()),
            (Side::Read, readings.bytes_mut()),
        ] {
            if entry.width(side) > 0 && !store(entry, side, image) {
                return Err(SetupError::OutOfRange);
            }
        }
        let keeps_no_level = |request: &Request| request.effect != Effect::RisingEdge;
        drop_requests(Self::MAP, held.bytes_mut(), 0, keeps_no_level);
        (self.held, self.readings) = (held, readings);
        for piece in entry.pieces(Side::Write) {
            let offset = usize::from(piece.offset);
            self.publish(Self::MAP.slot_at(offset), offset);
        }
        let pieces = Self::BEHAVIOUR.page.read;
        if !pieces.is_empty() {
            self.page = bits::gather(self.readings.bytes(), pieces) as u8;
        }
        self.mirror_status();
        Ok(())
    }
}

/// The bytes of a value of more than 64 bits, in their order on the wire.
fn on_wire(entry: Entry, side: Side) -> Option<impl Iterator<Item = Piece>> {
    let mut pieces = entry.pieces(side);
    let big = pieces.next()?.offset < pieces.next()?.offset;
    let mut pieces = entry.pieces(side);
    let next = move || {
        if big {
            pieces.next()
        } else {
            pieces.next_back()
        }
    };
    (entry.width(side) > 64).then_some(core::iter::from_fn(next))
}

fn overlap(one: Piece, other: Piece) -> bool {
    one.offset == other.offset && one.mask() & other.mask() != 0
}

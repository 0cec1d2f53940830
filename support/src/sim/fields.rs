//! A simulated chip's fields by name, as a test gets and sets them.

use super::memory::Memory;
use super::record::Record;
use super::report::SetupError;
use crate::bits::{self, Piece, byte};
use crate::catalog::{Entry, Side};
use crate::device::{Device, Family};
use crate::image::{Image, drop_requests};
use crate::map::{Effect, Request};

impl<D: Device> Memory<D> {
    pub fn entries() -> impl Iterator<Item = Entry> {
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
        let long =
            entry.width(side) > 64 && high.any(|it| it.of(byte(image, it.offset.into())) != 0);
        let number = number(entry, side, image).filter(|_| !long);
        number.ok_or(SetupError::OutOfRange)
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
            let width = entry.width(side);
            let plain = value as u64 & !u64::MAX.unbounded_shl(width);
            let code = entry.encoding().map(|it| it.encode(plain, width as u8));
            entry.store(side, image, code.unwrap_or(plain));
            number(entry, side, image) == Some(value)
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
        self.share(|offset| {
            let mut pieces = entry.pieces(Side::Read);
            pieces.any(|piece| usize::from(piece.offset) == offset)
        });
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

/// The number that a field holds. BCD with a digit above 9 is none.
fn number(entry: Entry, side: Side, image: &[u8]) -> Option<i128> {
    let code = entry.code(side, image);
    let reads = entry.encoding().is_none_or(|it| it.reads(code));
    reads.then(|| entry.number(side, image))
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

//! Whether a bus can reach a register that belongs to no spec.
//!
//! The checker proves this of a spec's registers. A derived register meets its device only where it
//! is used, so these functions are evaluated in constants there, and a panic stops the build.

use crate::map::{Map, NOWHERE, Place, Protocol, ReadStyle, Side, Word};

/// Stops the build unless the register at `place` can be written.
pub(crate) const fn write(map: &Map<'_>, protocol: &Protocol, place: Place) {
    if !is_derived(protocol, place) {
        return;
    }
    address(map, protocol, place, Side::Write);
    let (span, framing) = (map.span(place.shape.size), map.framing(protocol));
    let single = !(framing.frames.is_empty() || framing.frame(0, Side::Write).bursts);
    let in_burst = match protocol.burst_write {
        Some((low, high)) => {
            place.address >= low
                && place.address as u64 + span as u64 <= high as u64 + 1
                && !protocol.wraps_within(
                    Side::Write,
                    place.address,
                    place.address.wrapping_add(span - 1),
                )
        }
        None => false,
    };
    assert!(
        span == 1 || single || (in_burst && place.shape.size as usize <= protocol.burst_limit()),
        "the register takes several addresses, and the device's `burst_write` does not cover them"
    );
}

/// Stops the build unless the registers at `places` can be addressed in a read.
pub(crate) const fn read(map: &Map<'_>, protocol: &Protocol, mut places: &[Place]) {
    while let [place, rest @ ..] = places {
        if is_derived(protocol, *place) && !matches!(protocol.read, ReadStyle::Reply) {
            address(map, protocol, *place, Side::Read);
        }
        places = rest;
    }
}

/// Stops the build unless the frame of one direction carries the bits `fields` of `place`,
/// and in the register's byte order.
pub(crate) const fn value(
    map: &Map<'_>,
    protocol: &Protocol,
    place: Place,
    side: Side,
    fields: u64,
) {
    let framing = map.framing(protocol);
    if !is_derived(protocol, place) || framing.frames.is_empty() {
        return;
    }
    let frame = framing.frame(0, side);
    assert!(
        fields & !frame.carried(side).1 == 0,
        "a field of the register has a bit that the device's frame does not carry"
    );
    let mut steps = frame.steps;
    while let [step, later @ ..] = steps {
        let mut words = step.line(side);
        while let [word, rest @ ..] = words {
            let other = matches!(
                (word, place.shape.little_endian),
                (Word::Big(..), true) | (Word::Little(..), false)
            );
            assert!(
                !other || place.shape.size == 1,
                "the register's byte order is not the device's"
            );
            words = rest;
        }
        steps = later;
    }
}

/// Whether nothing has proved the register yet. A user's interface takes any.
const fn is_derived(protocol: &Protocol, place: Place) -> bool {
    place.write == NOWHERE && place.read == NOWHERE && !protocol.own
}

const fn address(map: &Map<'_>, protocol: &Protocol, place: Place, side: Side) {
    let framing = map.framing(protocol);
    if !framing.frames.is_empty() {
        let frame = framing.frame(0, side);
        assert!(
            !frame.steps.is_empty(),
            "the device has no frame for this direction"
        );
        assert!(
            place.address & !frame.carried(side).0 == 0,
            "the register's address has a bit that the device's frame does not carry"
        );
        return;
    }
    assert!(
        place.address as u64 + map.span(place.shape.size) as u64 <= 1 << (8 * map.address_bytes),
        "the register lies outside the device's address space; see its `address_bits`"
    );
    let flags = protocol.opposite_flag(side) | protocol.burst_flag;
    assert!(
        place.address & protocol.address_mask & flags == 0,
        "the register's address has a bit set that is a flag on the device's bus"
    );
}

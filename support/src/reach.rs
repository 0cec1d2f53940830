//! Whether a bus can reach a register that belongs to no spec.
//!
//! The checker proves this of a spec's registers. A derived register meets its device only where it
//! is used, so these functions are evaluated in constants there, and a panic stops the build.

use crate::map::{Map, NOWHERE, Place, Protocol, ReadStyle};

/// Stops the build unless the register at `place` can be written.
pub(crate) const fn write(map: &Map<'_>, protocol: &Protocol, place: Place) {
    let read_flag = protocol.read_flag & !protocol.write_flag;
    address(map, protocol, place, read_flag);
    let span = map.span(place.shape.size);
    let in_burst = match protocol.burst_write {
        Some((low, high)) => place.address >= low && place.address as u32 + span <= high as u32 + 1,
        None => false,
    };
    let in_burst = in_burst && place.shape.size as usize <= protocol.burst_limit();
    assert!(
        !is_derived(place) || span == 1 || in_burst,
        "the register takes several addresses, and the device's `burst_write` does not cover them"
    );
}

/// Stops the build unless the registers at `places` can be addressed in a read.
pub(crate) const fn read(map: &Map<'_>, protocol: &Protocol, mut places: &[Place]) {
    let write_flag = protocol.write_flag & !protocol.read_flag;
    while let [place, rest @ ..] = places {
        if !matches!(protocol.read, ReadStyle::Reply) {
            address(map, protocol, *place, write_flag);
        }
        places = rest;
    }
}

const fn is_derived(place: Place) -> bool {
    place.write == NOWHERE && place.read == NOWHERE
}

/// `opposite` is the flag that would turn the transfer round.
const fn address(map: &Map<'_>, protocol: &Protocol, place: Place, opposite: u16) {
    let end = place.address as u32 + map.span(place.shape.size);
    assert!(
        !is_derived(place) || end <= 1 << (8 * map.address_bytes),
        "the register lies outside the device's address space; see its `address_bits`"
    );
    let flags = place.address & protocol.address_mask & (opposite | protocol.burst_flag);
    assert!(
        !is_derived(place) || flags == 0,
        "the register's address has a bit set that is a flag on the device's bus"
    );
}

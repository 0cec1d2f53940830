//! Plain transfers: a sub-address or an opcode, and then bytes.

use super::Target;
use crate::bits::{Shape, copy, merge, part, part_mut};
use crate::map::{Map, Opcode, Protocol, Side};

/// Room for a sub-address, a register or a command's input of up to 64 bits, and dummy bytes.
pub const SHORT: usize = 2 + 8 + 8;

/// Puts a sub-address or an opcode into `room`, then `data`, and leaves `filler` bytes as they are.
#[inline]
fn put<'r>(map: &Map<'_>, head: u16, data: &[u8], filler: u8, room: &'r mut [u8]) -> &'r [u8] {
    let ([high, low], head) = (head.to_be_bytes(), usize::from(map.address_bytes));
    merge(room, 0, 0xFF, high);
    merge(room, head.wrapping_sub(1), 0xFF, low);
    copy(part_mut(room, head..room.len()), data);
    part(room, 0..head + data.len() + usize::from(filler))
}

/// Parts a frame into its sub-address or opcode and what follows, if it is long enough.
pub fn split(address_bytes: u8, frame: &[u8]) -> Option<(u16, &[u8])> {
    let (head, rest) = frame.split_at_checked(address_bytes.into())?;
    Some((Shape::big(address_bytes.into()).load(head, 0) as u16, rest))
}

impl Protocol {
    /// The sub-address as it goes on the wire.
    #[inline]
    pub fn head(&self, side: Side, address: u32, burst: bool) -> u16 {
        let flag = match side {
            Side::Write => self.write_flag,
            Side::Read => self.read_flag,
        };
        ((address & self.address_mask) | flag | if burst { self.burst_flag } else { 0 }) as u16
    }

    /// The bytes that a write costs beyond its data.
    #[inline]
    pub fn overhead(&self, map: &Map<'_>) -> usize {
        usize::from(self.preamble) + usize::from(map.address_bytes)
    }

    /// The frame that writes `data`, in `room`.
    #[inline]
    pub fn write<'r>(
        &self,
        map: &Map<'_>,
        to: Target,
        data: &[u8],
        room: &'r mut [u8],
    ) -> &'r [u8] {
        put(
            map,
            self.head(Side::Write, to.address, to.burst),
            data,
            0,
            room,
        )
    }

    /// What is sent before a read's data, in `room`, which holds zeros.
    #[inline]
    pub fn ask<'r>(&self, map: &Map<'_>, from: Target, room: &'r mut [u8]) -> &'r [u8] {
        let head = self.head(Side::Read, from.address, from.burst);
        put(map, head, &[], self.dummy_bytes, room)
    }

    /// The frame that sends a command, in `room`, which holds zeros.
    #[inline]
    pub fn command<'r>(
        &self,
        map: &Map<'_>,
        opcode: &Opcode<'_>,
        input: &[u8],
        room: &'r mut [u8],
    ) -> &'r [u8] {
        put(map, opcode.code, input, self.filler(opcode), room)
    }

    /// The filler bytes between a command's input and its answer.
    #[inline]
    pub fn filler(&self, opcode: &Opcode<'_>) -> u8 {
        if self.is_i2c() { 0 } else { opcode.dummy_bytes }
    }

    /// The bits of an address, or of a sub-address, that are sent and are no flag.
    pub fn unflagged(&self, head: u32) -> u32 {
        head & self.address_mask & !(self.read_flag | self.write_flag | self.burst_flag)
    }

    /// The direction that the flags of a sub-address ask for, if the bus has such flags.
    pub fn direction(&self, head: u16) -> Option<Side> {
        let telling = self.read_flag ^ self.write_flag;
        let reads = u32::from(head) & telling == self.read_flag & telling;
        (telling != 0).then_some(if reads { Side::Read } else { Side::Write })
    }

    /// Whether the chip steps on to the next address after this sub-address.
    pub fn steps(&self, head: u16) -> bool {
        u32::from(head) & self.burst_flag == self.burst_flag
    }

    /// Whether a sub-address stands for `address`. The mask and the flags may hide bits of that.
    pub fn selects(&self, head: u16, side: Side, address: u32) -> bool {
        self.head(side, address, false) == head & !self.burst_flag as u16
    }
}

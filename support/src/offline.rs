//! The shadow's checks and write plan without a bus, for tools that build their tables at run time.

use core::convert::Infallible;

use crate::bits;
use crate::blocking::Transport;
use crate::blocking::wire::Wire;
use crate::error::Refusal;
use crate::image::asked;
use crate::limits;
use crate::map::{Map, Protocol, ReadStyle, Resets, Variant, flag};
use crate::plan::write::Queue;

/// A write image and which of its registers are to be sent.
pub struct Job<'a> {
    /// The write image, requests included.
    pub image: &'a mut [u8],
    /// A bit per slot, the first slot being bit 0 of the first byte.
    pub pending: &'a mut [u8],
    /// Whether the other registers are known to be on the chip. Only then do they fill gaps, and
    /// only then are they sent again after a trigger that resets.
    pub known: bool,
}

/// Working room for [`flush`].
pub struct Room<'a> {
    /// Twice the length of [`Job::pending`].
    pub sets: &'a mut [u8],
    /// Two bytes more than the image.
    pub frame: &'a mut [u8],
    /// One entry more than there are slots.
    pub costs: &'a mut [u32],
}

/// Checks a write image as a shadow does before it flushes.
pub fn check(map: &Map<'_>, variant: &Variant<'_>, job: &Job<'_>) -> Result<(), Refusal> {
    limits::check(map, variant, (job.image, 0), Some(job.pending))
}

/// Gives `sink` each transaction of a flush: the sub-address and then the data.
pub fn flush(
    map: &Map<'_>,
    protocol: &Protocol,
    job: Job<'_>,
    room: Room<'_>,
    sink: impl FnMut(&[u8]),
) {
    let Some((wanted, waiting)) = room.sets.split_at_mut_checked(job.pending.len()) else {
        return;
    };
    let mut wire = Wire {
        transport: Recorder(sink),
        page: [None],
    };
    bits::copy(wanted, job.pending);
    for request in map.requests.iter().filter(|r| r.resets == Resets::Nothing) {
        if asked(request, job.image, 0) != 0 {
            bits::mark(waiting, request.slot.into(), true);
        }
    }
    // A recorder cannot fail.
    let _ = wire.send_resets(map, protocol, (job.image, job.pending), room.frame);
    for (wanted, pending) in wanted.iter_mut().zip(job.pending.iter()) {
        *wanted = if job.known {
            *pending
        } else {
            *wanted & pending
        };
    }
    // A key that went before a reset is spent, and the reset has left its register as it should be.
    for (index, slot) in map.writes.iter().enumerate().filter(|_| !job.known) {
        let as_reset = job.image.get(slot.bytes()) == map.reset.get(slot.bytes());
        if bits::contains(waiting, index) && as_reset && !slot.is(flag::NO_RESET) {
            bits::mark(wanted, index, false);
        }
    }
    bits::copy(waiting, wanted);
    let queue = Queue {
        wanted,
        waiting,
        bridge: job.known,
        variant: &Variant::EMPTY,
        costs: room.costs,
    };
    let _ = wire.send_queue(map, protocol, queue, (job.image, job.pending), room.frame);
}

struct Recorder<F>(F);

impl<F: FnMut(&[u8])> Transport for Recorder<F> {
    type Error = Infallible;

    fn send(&mut self, frame: &[u8]) -> Result<(), Infallible> {
        (self.0)(frame);
        Ok(())
    }

    fn send_both(&mut self, head: &[u8], data: &[u8]) -> Result<(), Infallible> {
        self.send(head).and(self.send(data))
    }

    fn fetch(&mut self, _: ReadStyle, request: &[u8], _: &mut [u8]) -> Result<(), Infallible> {
        self.send(request)
    }
}

//! Running a frame on a bus.

use regsmith_core::bits::part_mut;
use regsmith_core::frame::{Exchange, Frame, Framing, Target, Values};

use super::bus::{Bus, Tail};
use super::hal::delay::DelayNs;
use super::link::Outcome;
use crate::error::Failure;
use crate::map::Side;
use crate::memory::Memory;

/// The step as it is put together in `room` bytes, with the line whose data stays outside of them.
fn fitted(exchange: Exchange<'_>, room: usize) -> Option<(Exchange<'_>, Option<Side>)> {
    let fits = |(it, _): &(Exchange<'_>, _)| it.lengths().iter().sum::<usize>() <= room;
    let heads = Side::BOTH.map(|side| Some((exchange.head(side)?, Some(side))));
    [(exchange, None)]
        .into_iter()
        .chain(heads.into_iter().flatten())
        .find(fits)
}

/// Whether every step of `frame` fits `room` bytes whole.
pub fn fits(
    framing: &Framing<'_>,
    frame: &Frame<'_>,
    chip: Option<u8>,
    sizes: [usize; 2],
    room: usize,
) -> bool {
    let mut steps = frame.steps.iter();
    steps.all(|step| {
        matches!(
            fitted(framing.exchange(step, chip, sizes), room),
            Some((_, None))
        )
    })
}

io!(
    /// Makes the steps of `frame`, which send `sent` and fill `received`.
    pub async fn run<B: Bus>(
        bus: &mut B,
        (framing, frame): (&Framing<'_>, &Frame<'_>),
        (memory, mut delay): (&mut impl Memory, impl DelayNs),
        target: Target,
        (sent, received): (&[u8], &mut [u8]),
        room: &mut [u8],
    ) -> Outcome<B::Error> {
        let (chip, sizes, most) = (bus.chip(), [sent.len(), received.len()], room.len());
        let plan = |step| fitted(framing.exchange(step, chip, sizes), most);
        if frame.steps.iter().any(|step| plan(step).is_none()) {
            return Err(Failure::Length);
        }
        let mut values = Values::to(target, frame);
        received.fill(0);
        for step in frame.steps {
            let (exchange, outside) = plan(step).ok_or(Failure::Length)?;
            let [sending, receiving] = exchange.lengths();
            let lines = part_mut(room, 0..sending + receiving);
            lines.fill(0);
            let (send, receive) = lines.split_at_mut_checked(sending).ok_or(Failure::Length)?;
            exchange.put(Side::Write, &values, sent, [send, receive]);
            let tail = match outside {
                None => Tail::None,
                Some(Side::Write) => Tail::Send(sent),
                Some(Side::Read) => Tail::Receive(received),
            };
            let mut result = Ok(());
            if sending + receiving > 0 || outside.is_some() {
                result = wait!(bus.step(send, receive, tail));
            }
            // The chip may be busy in spite of an error.
            if step.wait > 0 {
                wait!(delay.delay_us(step.wait));
            }
            result.map_err(Failure::Bus)?;
            let taken = exchange.take(Side::Read, &mut values, received, [send, receive]);
            if taken.is_err() {
                // A buffer's bytes go straight to the caller.
                received.fill(0);
                return Err(Failure::Check);
            }
            if values.status.is_some() {
                memory.status().fill(values.status);
            }
        }
        Ok(())
    }
);

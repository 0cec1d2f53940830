//! Transfers that follow a chip's tables: pages, triggers and flushes.
//!
//! The tables are arguments, not fields, so that the optimiser sees them as constants.

use regsmith_core::frame::Target;
use regsmith_core::plan::{self, Bus, Queue, Writes};

use super::hal::delay::DelayNs;
use super::link::{Link, Outcome};
use super::transport::Transport;
use crate::bits::{part, part_mut};
use crate::choice::{Choice, Is};
use crate::error::{Error, Failure};
use crate::image::{Marked, asked_reset, has_requests};
use crate::map::{Map, Opcode, Protocol, ReadStyle, Resets, Side, Slot};
use crate::memory::Memory;

/// A connection, with what is known of the chip.
pub(crate) struct Wire<T, M> {
    pub transport: T,
    pub memory: M,
}

/// Calls a method of the connection's [`Link`] and waits for it.
macro_rules! link {
    ($wire:ident.$method:ident $(::<$($types:ty),+>)? ($map:expr, $protocol:expr, $($rest:expr),+)) => {{
        let (link, delay) = $wire.transport.parts();
        wait!(link.$method $(::<$($types),+>)? ($map, $protocol, (&mut $wire.memory, delay), $($rest),+))
    }};
}

impl<T, M: Memory> Wire<T, M> {
    pub fn forget_page(&mut self) {
        self.memory.page().fill(None);
    }

    /// Stores the `page` that [`enter`](Self::enter) gave, if the transfer there has ended well.
    fn leave<E>(&mut self, page: Option<u8>, result: Outcome<E>) -> Outcome<E> {
        result.inspect(|()| self.memory.page().fill(page))
    }

    #[inline(always)]
    fn bus<'a>(map: &'a Map<'a>, protocol: &'a Protocol) -> Bus<'a> {
        if M::FRAMED {
            map.bus(protocol)
        } else {
            (protocol, None)
        }
    }
}

impl<T: Transport, M: Memory> Wire<T, M> {
    /// Selects `page` unless it is known to be selected, and gives the page that the chip is then on.
    /// Until the caller leaves, a bus error or a dropped future makes the page unknown.
    #[inline(always)]
    fn enter(
        &mut self,
        map: &Map<'_>,
        protocol: &Protocol,
        page: Option<u8>,
    ) -> later!(Result<Option<u8>, Failure<T::Error>>) {
        either!(
            M::Paged,
            [],
            self.select(map, protocol, page),
            at_once!(Ok(None))
        )
    }

    io!(
        async fn select(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            page: Option<u8>,
        ) -> Result<Option<u8>, Failure<T::Error>> {
            let current = self.memory.page().first_mut().and_then(Option::take);
            let needed = page.filter(|_| page != current && !(M::Quirky::YES && protocol.unpaged));
            let (Some(pager), Some(wanted)) = (map.pager, needed) else {
                return Ok(current);
            };
            let (mut value, mut room) = ([0; 8], [0; 2 + 8]);
            let (wire, held) = (&mut *self, &mut value);
            wait!(either!(
                M::Quirky,
                [],
                wire.read_pager(map, protocol, held),
                at_once!(Ok(()))
            ))?;
            let (target, value) = pager.select(map, wanted, &mut value);
            link!(self.write(map, protocol, target, (value, &mut room)))?;
            Ok(page)
        }
    );

    io!(
        /// Reads the page register, if it has bits that a change of page must keep.
        async fn read_pager(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            room: &mut [u8],
        ) -> Outcome<T::Error> {
            let Some(pager) = map.pager.filter(|_| map.quirks().page_kept != 0) else {
                return Ok(());
            };
            let data = part_mut(room, 0..pager.shape.size.into());
            link!(self.read::<M, Is<false>>(map, protocol, pager.target(map), data))
        }
    );

    io!(
        /// Lets `micros` pass.
        pub async fn pause(&mut self, micros: u32) {
            let (_, mut delay) = self.transport.parts();
            if micros > 0 {
                wait!(delay.delay_us(micros));
            }
        }
    );

    io!(
        /// Writes `data` to a buffer in one transfer.
        pub async fn write_buffer(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            target: Target,
            data: &[u8],
        ) -> Outcome<T::Error> {
            let page = wait!(self.enter(map, protocol, target.page))?;
            let result = link!(self.write_buffer(map, protocol, target, data));
            self.leave(page, result)
        }
    );

    io!(
        /// Reads `data` in one transfer. `Long` says that its frame may need more than the chip's room.
        pub async fn read<Long: Choice>(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            target: Target,
            data: &mut [u8],
        ) -> Outcome<T::Error> {
            let page = wait!(self.enter(map, protocol, target.page))?;
            let result = link!(self.read::<M, Long>(map, protocol, target, data));
            self.leave(page, result)
        }
    );

    io!(
        /// Sends a command, and reads its `output` unless that is empty.
        pub async fn command(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            opcode: &Opcode<'_>,
            input: &[u8],
            output: &mut [u8],
        ) -> Outcome<T::Error> {
            let page = self.memory.page().first_mut().and_then(Option::take);
            let result = link!(self.command(map, protocol, opcode, (input, output)));
            self.leave(page.filter(|_| !opcode.resets), result)
        }
    );

    io!(
        /// Reads the `wanted` registers into the read image `readings`; a reply is read whole.
        pub async fn read_image(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            readings: &mut [u8],
            wanted: impl Fn(usize, &Slot) -> bool,
        ) -> Outcome<T::Error> {
            if protocol.read == ReadStyle::Reply && !readings.is_empty() {
                return wait!(self.read::<Is<false>>(map, protocol, Target::START, readings));
            }
            let mut from = 0;
            while protocol.read != ReadStyle::Reply
                && let Some(run) = plan::read::next(map, Self::bus(map, protocol), from, &wanted)
                && let Some(target) = run.target(map, Side::Read)
            {
                let data = part_mut(readings, run.bytes(map.reads));
                wait!(self.read::<Is<false>>(map, protocol, target, data))?;
                from = run.last + 1;
            }
            Ok(())
        }
    );

    /// Writes the part of a write image that starts at the offset `start`, and withdraws the requests in it.
    #[inline(always)]
    pub fn write(
        &mut self,
        map: &Map<'_>,
        protocol: &Protocol,
        target: Target,
        window: (&mut [u8], u16),
        room: &mut [u8],
    ) -> later!(Outcome<T::Error>) {
        let wire = self;
        either!(
            M::Quirky,
            [wire, window, room],
            wire.write_with_care(map, protocol, target, window, room),
            wire.write_simply(map, protocol, target, window, room)
        )
    }

    io!(
        /// The same, with keys before each transaction and waits after it.
        async fn write_with_care(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            target: Target,
            (window, start): (&mut [u8], u16),
            room: &mut [u8],
        ) -> Outcome<T::Error> {
            let mut waits = Writes::waits(map, window, start).into_iter();
            let mut writes = Writes::new(map, target, window, start);
            while let Some((target, bytes)) = writes.next(map, window) {
                let page = wait!(self.enter(map, protocol, target.page))?;
                for (key, value) in map.keys(start) {
                    link!(self.write(map, protocol, key, (value, room)))?;
                }
                let result = link!(self.write(map, protocol, target, (part(window, bytes), room)));
                // The chip may be busy in spite of an error.
                wait!(self.pause(waits.next().unwrap_or(0)));
                self.leave(page.filter(|_| !writes.resets), result)?;
            }
            Ok(())
        }
    );

    io!(
        async fn write_simply(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            target: Target,
            (window, start): (&mut [u8], u16),
            room: &mut [u8],
        ) -> Outcome<T::Error> {
            let mut writes = Writes::new(map, target, window, start);
            while let Some((target, bytes)) = writes.next(map, window) {
                let page = wait!(self.enter(map, protocol, target.page))?;
                let result = link!(self.write(map, protocol, target, (part(window, bytes), room)));
                self.leave(page.filter(|_| !writes.resets), result)?;
                if map.requests.is_empty() {
                    // The optimiser does not see by itself that no second transaction can follow.
                    break;
                }
            }
            Ok(())
        }
    );

    io!(
        /// Sends the registers of `queue` from `image`. With `HOLD`, a reset is the last.
        pub async fn flush<const HOLD: bool>(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            mut queue: Queue<'_>,
            image: Marked<'_>,
            room: &mut [u8],
        ) -> Result<(), Error<T::Error>> {
            let (image, marks) = (image.bytes, image.marks);
            while let Some(run) = queue.next(map, Self::bus(map, protocol), image)
                && let Some(target) = run.target(map, Side::Write)
            {
                if queue.resets != Resets::Nothing {
                    // What follows a reset is sent whole.
                    marks.fill(0);
                }
                let (outstanding, bytes) = (has_requests(map, image, 0), run.bytes(map.writes));
                let window = (part_mut(image, bytes.clone()), bytes.start as u16);
                wait!(self.write(map, protocol, target, window, room))
                    .map_err(|failure| Error::after(failure, outstanding))?;
                queue.confirm(run);
                if HOLD && queue.resets != Resets::Nothing && asked_reset(map, image).is_none() {
                    break;
                }
            }
            Ok(())
        }
    );
}

//! Transfers that follow a chip's tables: pages, triggers and flushes.
//!
//! The tables are arguments, not fields, so that the optimiser sees them as constants.

use regsmith_core::frame::{self, Target};
use regsmith_core::plan::{self, Queue, Writes};

use super::link::Link;
use super::transport::Transport;
use crate::bits::{part, part_mut};
use crate::error::Error;
use crate::image::{Marked, has_requests};
use crate::map::{Map, Opcode, Protocol, ReadStyle, Resets, Slot};

/// A connection, with what is known of the chip's page.
pub(crate) struct Wire<T, P> {
    pub transport: T,
    /// One entry on a chip with pages, none otherwise.
    pub page: P,
}

impl<T, P: AsMut<[Option<u8>]>> Wire<T, P> {
    pub fn forget_page(&mut self) {
        self.page.as_mut().fill(None);
    }

    /// Stores the `page` that [`enter`](Self::enter) gave, if the transaction there has ended well.
    fn leave<E>(&mut self, page: Option<u8>, result: Result<(), E>) -> Result<(), E> {
        result.inspect(|()| self.page.as_mut().fill(page))
    }
}

impl<T: Transport, P: AsMut<[Option<u8>]>> Wire<T, P> {
    io!(
        /// Selects `page` unless it is known to be selected, and gives the page that the chip is
        /// then on. Until the caller leaves, a bus error or a dropped future makes the page unknown.
        async fn enter(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            page: Option<u8>,
        ) -> Result<Option<u8>, T::Error> {
            let current = self.page.as_mut().first_mut().and_then(Option::take);
            let (Some(pager), Some(wanted)) = (map.pager, page.filter(|_| page != current)) else {
                return Ok(current);
            };
            let (mut value, mut room) = ([0; 8], [0; frame::SHORT]);
            let (target, value) = pager.select(map, wanted, &mut value);
            wait!((self.transport.link()).write(map, protocol, target, value, &mut room))?;
            Ok(page)
        }
    );

    io!(
        /// Writes `data` to a FIFO in one transaction.
        pub async fn write_fifo(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            target: Target,
            data: &[u8],
        ) -> Result<(), T::Error> {
            let page = wait!(self.enter(map, protocol, target.page))?;
            let result = wait!((self.transport.link()).write_fifo(map, protocol, target, data));
            self.leave(page, result)
        }
    );

    io!(
        /// Reads `data` in one transaction.
        pub async fn read(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            target: Target,
            data: &mut [u8],
        ) -> Result<(), T::Error> {
            let page = wait!(self.enter(map, protocol, target.page))?;
            let result = wait!(self.transport.link().read(map, protocol, target, data));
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
        ) -> Result<(), T::Error> {
            let page = self.page.as_mut().first_mut().and_then(Option::take);
            let result =
                wait!((self.transport.link()).command(map, protocol, opcode, input, output));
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
            wanted: impl Fn(&Slot) -> bool,
        ) -> Result<(), T::Error> {
            if protocol.read == ReadStyle::Reply && !readings.is_empty() {
                let start = Target::register(map, 0, None, 1);
                return wait!(self.read(map, protocol, start, readings));
            }
            let mut from = 0;
            while protocol.read != ReadStyle::Reply
                && let Some(run) = plan::read::next(map, protocol, from, &wanted)
                && let Some(target) = run.target(map, map.reads)
            {
                let data = part_mut(readings, run.bytes(map.reads));
                wait!(self.read(map, protocol, target, data))?;
                from = run.last + 1;
            }
            Ok(())
        }
    );

    io!(
        /// Writes the part of a write image that starts at the offset `start`, and withdraws the
        /// requests in it.
        pub async fn write(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            target: Target,
            (window, start): (&mut [u8], u16),
            room: &mut [u8],
        ) -> Result<(), T::Error> {
            let mut writes = Writes::new(map, target, window, start);
            while let Some((target, bytes)) = writes.next(map, window) {
                let page = wait!(self.enter(map, protocol, target.page))?;
                let (link, data) = (self.transport.link(), part(window, bytes));
                let result = wait!(link.write(map, protocol, target, data, room));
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
        /// Sends the registers of `queue` from `image`.
        pub async fn flush(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            mut queue: Queue<'_>,
            image: Marked<'_>,
            room: &mut [u8],
        ) -> Result<(), Error<T::Error>> {
            let (image, marks) = (image.bytes, image.marks);
            while let Some(run) = queue.next(map, protocol, image)
                && let Some(target) = run.target(map, map.writes)
            {
                if queue.resets != Resets::Nothing {
                    // What follows a reset is sent whole.
                    marks.fill(0);
                }
                let (outstanding, bytes) = (has_requests(map, image, 0), run.bytes(map.writes));
                let window = (part_mut(image, bytes.clone()), bytes.start as u16);
                wait!(self.write(map, protocol, target, window, room))
                    .map_err(|error| Error::from_bus(error, outstanding))?;
                queue.confirm(run);
            }
            Ok(())
        }
    );
}

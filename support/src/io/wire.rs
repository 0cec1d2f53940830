//! Transfers that follow a chip's tables: pages, flags, triggers and flushes.
//!
//! The tables are arguments, not fields, so that the optimiser sees them as constants.

use super::transport::Transport;
use crate::bits::{self, part, part_mut};
use crate::error::Error;
use crate::image::{asked, drop_requests, has_requests};
use crate::map::{Effect, Map, Protocol, ReadStyle, Resets, Slot};
use crate::plan::write::Queue;
use crate::plan::{self, Run, Target};

/// Room for a sub-address, a register or a command's input, and dummy bytes.
pub(crate) const SHORT_FRAME: usize = 2 + 8 + 8;

/// The most bytes of a FIFO that are copied on the stack. Linux's HAL is one that cannot join buffers,
/// and i2c-dev takes no more than this.
const MOST_COPIED: usize = if cfg!(target_os = "linux") { 8192 } else { 256 };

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
}

impl<T: Transport, P: AsMut<[Option<u8>]>> Wire<T, P> {
    io!(
        /// Selects `page` unless it is known to be selected, and gives the page that the chip is
        /// then on. The caller stores that once its own transaction has ended well, so a bus error
        /// or a dropped future leaves the page unknown.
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
            let (mut value, mut frame) = ([0; 8], [0; SHORT_FRAME]);
            let bits = pager.base | u64::from(wanted).wrapping_shl(pager.lsb.into());
            pager.shape.store(&mut value, 0, bits);
            let target = Target::register(map, pager.address, None, pager.shape.size);
            let head = target.sub_address(protocol, protocol.write_flag);
            let value = part(&value, 0..pager.shape.size.into());
            let length = plan::frame(map, &mut frame, head, value);
            wait!(self.transport.send(part(&frame, 0..length)))?;
            Ok(page)
        }
    );

    io!(
        /// Writes `data` in one transaction, which is put together in `frame`.
        pub async fn write(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            target: Target,
            data: &[u8],
            frame: &mut [u8],
        ) -> Result<(), T::Error> {
            let page = wait!(self.enter(map, protocol, target.page))?;
            let head = target.sub_address(protocol, protocol.write_flag);
            let length = plan::frame(map, frame, head, data);
            wait!(self.transport.send(part(frame, 0..length)))?;
            self.page.as_mut().fill(page);
            Ok(())
        }
    );

    io!(
        /// Writes `data` to a FIFO in one transaction. Some HALs fail to join two buffers, so the data
        /// is copied behind the sub-address wherever the stack can be expected to hold it.
        pub async fn write_fifo(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            target: Target,
            data: &[u8],
        ) -> Result<(), T::Error> {
            if data.len() <= 32 {
                return wait!(self.write(map, protocol, target, data, &mut [0; 2 + 32]));
            }
            if data.len() <= MOST_COPIED {
                return wait!(self.write_long(map, protocol, target, data));
            }
            let (page, mut head) = (wait!(self.enter(map, protocol, target.page))?, [0; 2]);
            let address = target.sub_address(protocol, protocol.write_flag);
            let length = plan::frame(map, &mut head, address, &[]);
            wait!(self.transport.send_both(part(&head, 0..length), data))?;
            self.page.as_mut().fill(page);
            Ok(())
        }
    );

    io!(
        /// A function of its own, so that short writes need no room for long ones.
        #[inline(never)]
        async fn write_long(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            target: Target,
            data: &[u8],
        ) -> Result<(), T::Error> {
            wait!(self.write(map, protocol, target, data, &mut [0; 2 + MOST_COPIED]))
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
            if protocol.read == ReadStyle::Reply {
                return wait!(self.exchange(protocol, &[], data));
            }
            let page = wait!(self.enter(map, protocol, target.page))?;
            let mut frame = [0; SHORT_FRAME];
            let head = target.sub_address(protocol, protocol.read_flag);
            let length = plan::frame(map, &mut frame, head, &[]);
            let request = part(&frame, 0..length + usize::from(protocol.dummy_bytes));
            wait!(self.transport.fetch(protocol.read, request, data))?;
            self.page.as_mut().fill(page);
            Ok(())
        }
    );

    io!(
        /// Sends `request` as it is, and reads `answer` unless that is empty.
        pub async fn exchange(
            &mut self,
            protocol: &Protocol,
            request: &[u8],
            answer: &mut [u8],
        ) -> Result<(), T::Error> {
            let page = self.page.as_mut().first_mut().and_then(Option::take);
            if answer.is_empty() {
                wait!(self.transport.send(request))?;
            } else {
                wait!(self.transport.fetch(protocol.read, request, answer))?;
            }
            self.page.as_mut().fill(page);
            Ok(())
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
                return wait!(self.exchange(protocol, &[], readings));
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
        /// Writes the part of a write image that starts at the offset `start`, and clears the
        /// requests in it. A rising edge goes out as 0, and then as 1 with its register alone.
        pub async fn write_settings(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            target: Target,
            (window, start): (&mut [u8], u16),
            frame: &mut [u8],
        ) -> Result<(), T::Error> {
            let (mut edges, mut edge_slot, mut resets) = ([0; 8], None, false);
            for request in map.requests {
                let bits = asked(request, window, start);
                resets |= bits != 0 && request.resets != Resets::Nothing;
                if bits != 0
                    && request.effect == Effect::RisingEdge
                    && let Some(slot) = map.writes.get(usize::from(request.slot))
                {
                    let within = request.piece.offset.wrapping_sub(slot.offset);
                    bits::merge(&mut edges, within.into(), bits, 0xFF);
                    edge_slot = Some(slot);
                }
            }
            drop_requests(map, window, start, |r| r.effect == Effect::RisingEdge);
            wait!(self.write(map, protocol, target, window, frame))?;
            drop_requests(map, window, start, |_| true);
            if let Some(slot) = edge_slot {
                let within = usize::from(slot.offset.wrapping_sub(start));
                for (edge, offset) in edges.iter_mut().zip(within..) {
                    *edge |= bits::byte(window, offset);
                }
                if resets {
                    // The first write may have been the reset, if it held a self-clearing one.
                    self.forget_page();
                }
                let target = Target::register(map, slot.address, slot.page, slot.size);
                let data = part(&edges, 0..slot.size.into());
                wait!(self.write(map, protocol, target, data, frame))?;
            }
            if resets {
                self.forget_page();
            }
            Ok(())
        }
    );

    io!(
        /// Writes the registers of `run` from `image`. They are pending until that has ended well.
        async fn write_run(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            run: Run,
            (image, pending): (&mut [u8], &mut [u8]),
            frame: &mut [u8],
        ) -> Result<(), Error<T::Error>> {
            let Some(target) = run.target(map, map.writes) else {
                return Ok(());
            };
            let outstanding = has_requests(map, image, 0);
            let bytes = run.bytes(map.writes);
            let start = bytes.start as u16;
            run.indices().for_each(|i| bits::mark(pending, i, true));
            let window = (part_mut(image, bytes), start);
            wait!(self.write_settings(map, protocol, target, window, frame))
                .map_err(|error| Error::from_bus(error, outstanding))?;
            run.indices().for_each(|i| bits::mark(pending, i, false));
            Ok(())
        }
    );

    io!(
        /// Sends each register of `image` that asks for a reset, alone and after those that must
        /// precede it, and makes the registers that it resets pending.
        pub async fn send_resets(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            (image, pending): (&mut [u8], &mut [u8]),
            frame: &mut [u8],
        ) -> Result<(), Error<T::Error>> {
            while let Some((index, resets)) = plan::write::toward_reset(map, image, pending) {
                if resets != Resets::Nothing {
                    pending.fill(0xFF);
                }
                let run = Run::single(index);
                wait!(self.write_run(map, protocol, run, (image, pending), frame))?;
                bits::mark(pending, index, resets == Resets::All);
            }
            Ok(())
        }
    );

    io!(
        /// Sends the registers of `queue` from `image`.
        pub async fn send_queue(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            mut queue: Queue<'_>,
            (image, pending): (&mut [u8], &mut [u8]),
            frame: &mut [u8],
        ) -> Result<(), Error<T::Error>> {
            while let Some(run) = queue.next(map, protocol, image) {
                wait!(self.write_run(map, protocol, run, (image, pending), frame))?;
            }
            Ok(())
        }
    );
}

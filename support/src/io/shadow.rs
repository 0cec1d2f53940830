//! A copy of everything that the chip was told.

use core::ops::{Deref, DerefMut};

use regsmith_core::plan::Queue;
use regsmith_core::{limits, quirks};

use super::port::Port;
use super::transport::Transport;
use crate::bits;
use crate::bus::{Capped, Carries, Custom, I2c, I2cAddress, OnI2c, OnSpi, Spi, Timed};
use crate::choice::Choice;
use crate::device::{Device, Family, MemoryOf, ReadingsOf};
use crate::error::{Error, Refusal};
use crate::image::{self, Array, Image};
use crate::map::{Map, Slot, flag};
use crate::memory::Memory;
use crate::register::Command;

/// The controls that a shadow of `D` starts from: those of the whole family.
type Start<D> = <<D as Device>::Family as Device>::Controls;

/// A bit per writable register of `D`.
pub(super) type Pending<D> = <<D as Device>::Family as Family>::Pending;

/// Remembers the controls of the device `D` on the connection `T`, and keeps the chip equal to them.
///
/// A register is *pending* from when it changes until the chip has acknowledged it; a `volatile`
/// one from when it is set, changed or not. In a new shadow every register is pending, so the first
/// flush writes everything; [`assume_reset`](Self::assume_reset) and [`load`](Self::load) spare
/// that. The reads are those of [`Port`].
pub struct Shadow<D: Device, T> {
    pub(super) port: Port<D, T>,
    pub(super) controls: D::Controls,
    pub(super) pending: Pending<D>,
}

impl<D: Device<Family: OnI2c>, B> Shadow<D, I2c<B>> {
    /// The chip at its default address. Nothing is sent yet. The variant's forced bits are laid over
    /// `controls`, and its triggers are cleared.
    pub fn i2c(bus: B, controls: Start<D>) -> Self {
        Self::i2c_at(bus, I2cAddress::DEFAULT, controls)
    }

    /// The same, at the address that the chip's pins choose.
    pub fn i2c_at(bus: B, address: I2cAddress<D>, controls: Start<D>) -> Self {
        let address = address.get();
        Self::new(I2c { bus, address }, controls)
    }
}

impl<D: Device<Family: OnSpi>, B> Shadow<D, Spi<B>> {
    /// The chip behind an SPI device. Nothing is sent yet. The variant's forced bits are laid over
    /// `controls`, and its triggers are cleared.
    pub fn spi(bus: B, controls: Start<D>) -> Self {
        Self::new(Spi { bus }, controls)
    }
}

impl<D: Device, I> Shadow<D, Custom<I>> {
    /// The chip behind your own [`Interface`](super::Interface). Nothing is sent yet. The variant's
    /// forced bits are laid over `controls`, and its triggers are cleared.
    pub fn custom(interface: I, controls: Start<D>) -> Self {
        Self::new(Custom(interface), controls)
    }
}

impl<D: Device, T: Carries<D::Family>> Shadow<D, T> {
    pub(super) const MAP: &'static Map<'static> = Port::<D, T>::MAP;
    pub(super) const REFRESHES: bool = image::any_has(Self::MAP.reads, flag::REFRESH);
    const QUIRKY: bool = Self::MAP.quirks.is_some();

    fn new(transport: T, mut start: Start<D>) -> Self {
        let mut controls = D::Controls::BLANK;
        // The lengths are equal. Unlike `bits::copy`, this lets the optimiser skip the blank.
        if controls.bytes().len() == start.bytes().len() {
            controls.bytes_mut().copy_from_slice(start.bytes());
        }
        image::drop_requests(Self::MAP, controls.bytes_mut(), 0, |_| true);
        image::conform(Self::MAP, D::VARIANT, controls.bytes_mut());
        if const { Self::QUIRKY } {
            let (image, touched) = controls.touched();
            quirks::start(Self::MAP, image, start.touched().1, touched);
        }
        Self {
            port: Port::new(transport),
            controls,
            pending: Array::filled(0xFF),
        }
    }

    /// The same chip, for a host that moves at most `BYTES` bytes in a transfer, sub-address
    /// included. Bursts and FIFO transfers are cut to fit. The build fails below 32.
    pub fn capped<const BYTES: usize>(self) -> Shadow<D, Capped<T, BYTES>> {
        self.wrapped(Capped)
    }

    /// The same chip, with the delay for its waits. A program that uses the bus of a chip with waits
    /// does not build without this. `release` then gives the bus and the delay.
    pub fn with_delay<W>(self, delay: W) -> Shadow<D, Timed<T, W>> {
        self.wrapped(|transport| Timed(transport, delay))
    }

    fn wrapped<U>(self, wrap: impl FnOnce(T) -> U) -> Shadow<D, U> {
        Shadow {
            port: self.port.wrapped(wrap),
            controls: self.controls,
            pending: self.pending,
        }
    }

    /// Gives the bus back.
    pub fn release(self) -> T::Bus {
        self.port.wire.transport.into_bus()
    }

    /// What the chip holds once nothing is pending.
    pub fn controls(&self) -> &D::Controls {
        &self.controls
    }

    /// Whether a flush has anything to send.
    pub fn is_pending(&self) -> bool {
        let due = match const { Self::QUIRKY } {
            true => &Self::due(self.controls, self.pending),
            false => &self.pending,
        };
        (0..Self::MAP.writes.len()).any(|index| bits::contains(due.as_ref(), index))
    }

    /// Declares that the chip has just been reset. Exactly those registers are then pending whose
    /// reset value is unknown or differs from the controls, which stay as they are.
    pub fn assume_reset(&mut self) {
        let (map, pending) = (Self::MAP, self.pending.as_mut());
        if const { Self::QUIRKY } {
            quirks::reload(map, self.controls.touched(), None, pending);
        }
        pending.fill(0xFF);
        image::confirm(map, pending, flag::NO_RESET, false);
        image::mark_changes(map, map.reset, self.controls.bytes(), pending);
        self.forget_chip();
    }

    /// Changes the controls without sending them. A refused change changes nothing.
    pub fn stage(
        &mut self,
        change: impl FnOnce(&mut D::Controls) -> &mut D::Controls,
    ) -> Result<(), Refusal> {
        self.commit(&mut self.changed(change))
    }

    /// A copy of the controls, in which only what `change` sets is marked.
    #[inline(always)]
    pub(super) fn changed(
        &self,
        change: impl FnOnce(&mut D::Controls) -> &mut D::Controls,
    ) -> D::Controls {
        let mut draft = self.controls;
        draft.marked().marks.fill(0);
        draft.touched().1.fill(0);
        *change(&mut draft)
    }

    /// The part of staging that is the same for every change, and so is compiled once.
    fn commit(&mut self, draft: &mut D::Controls) -> Result<(), Refusal> {
        image::overlay(Self::MAP.fixed, draft.bytes_mut(), 0);
        if const { Self::QUIRKY } {
            let (image, touched) = draft.touched();
            quirks::check_views(Self::MAP, image, touched).map_err(Refusal::of)?;
        }
        let pending = self.pending_with(draft, false);
        Self::check(draft, &pending)?;
        (self.controls, self.pending) = (*draft, pending);
        Ok(())
    }

    /// Stages the change of an update, whose refresh may have failed.
    #[inline]
    pub(super) fn commit_after<E>(
        &mut self,
        refreshed: Result<(), Error<E>>,
        draft: &mut D::Controls,
    ) -> Result<(), Error<E>> {
        let (old, mut new) = (self.controls.bytes(), draft.marked());
        let is_stale = |slot: &Slot| {
            let changed = old.get(slot.bytes()) != new.bytes.get(slot.bytes());
            slot.is(flag::REFRESH) && (changed || new.touches(slot))
        };
        match refreshed {
            _ if !Self::REFRESHES => Ok(self.commit(draft)?),
            Err(Error::Check) => Err(Error::Check),
            Err(Error::Bus(error)) if Self::MAP.writes.iter().any(is_stale) => {
                Err(Error::RequestDropped(error))
            }
            _ => self.commit(draft).map_err(Error::Refused).and(refreshed),
        }
    }

    /// What is pending once `draft` replaces the controls. It takes over their marks.
    #[inline(always)]
    fn pending_with(&mut self, draft: &mut D::Controls, mend: bool) -> Pending<D> {
        let (map, mut pending) = (Self::MAP, self.pending);
        self.settle();
        if const { Self::QUIRKY } {
            let (old, new) = (self.controls.touched(), draft.touched());
            // A mend is no choice of the caller's.
            quirks::inherit(
                map,
                (if mend { new.0 } else { old.0 }, old.1),
                (new.0, new.1),
                pending.as_mut(),
            );
        }
        let old = self.controls.marked();
        image::mark_changes(map, old.bytes, draft.bytes(), pending.as_mut());
        draft.marked().follow(map, &old, pending.as_mut(), mend);
        pending
    }

    #[inline(always)]
    fn settle(&mut self) {
        let pending = self.pending.as_ref();
        self.controls.marked().settle(Self::MAP, pending);
    }

    /// The chip may have lost its page and its settings, so a pending register is sent whole.
    #[inline(always)]
    fn forget_chip(&mut self) {
        self.port.forget_page();
        self.controls.marked().marks.fill(0);
    }

    /// What a flush sends if `pending` is pending.
    fn due(mut controls: D::Controls, mut pending: Pending<D>) -> Pending<D> {
        let (image, touched) = controls.touched();
        quirks::due(Self::MAP, (image, touched), pending.as_mut());
        pending
    }

    /// Checks the rules, and the codes of the registers that are to be sent: those of `pending`, or
    /// all if a reset is asked for.
    pub(super) fn check(controls: &D::Controls, pending: &Pending<D>) -> Result<(), Refusal> {
        let (map, bytes) = (Self::MAP, controls.bytes());
        let pending = image::asked_reset(map, bytes).is_none().then_some(pending);
        let pending = match const { Self::QUIRKY } {
            true => Some(&Self::due(
                *controls,
                pending.copied().unwrap_or(Array::filled(0xFF)),
            )),
            false => pending,
        };
        limits::check(map, D::VARIANT, (bytes, 0), pending.map(AsRef::as_ref)).map_err(Refusal::of)
    }

    /// Takes over the unmarked bits of the registers that `which` chooses. A register in which the
    /// chip lacks a fixed or a forced value becomes pending.
    pub(super) fn take_over(
        &mut self,
        readings: &ReadingsOf<D>,
        which: impl Fn(usize, &Slot) -> bool,
    ) {
        image::absorb(Self::MAP, readings.bytes(), self.controls.marked(), which);
        let mut mended = self.changed(|same| same);
        image::conform(Self::MAP, D::VARIANT, mended.bytes_mut());
        (self.pending, self.controls) = (self.pending_with(&mut mended, true), mended);
    }
}

impl<D: Device, T: Carries<D::Family> + Transport> Shadow<D, T> {
    io!(
        /// Changes the controls and sends what is pending: [`refresh`](Self::refresh),
        /// [`stage`](Self::stage) and [`flush`](Self::flush) in one.
        ///
        /// If the refresh fails, the change is staged all the same, unless it sets something in a
        /// register that it was to read. Then nothing is staged, and the error is
        /// [`RequestDropped`](Error::RequestDropped).
        pub async fn update(
            &mut self,
            change: impl FnOnce(&mut D::Controls) -> &mut D::Controls,
        ) -> Result<(), Error<T::Error>> {
            let refreshed = wait_if!(Self::REFRESHES, self.read_volatile(), Ok(()));
            self.commit_after(refreshed, &mut self.changed(change))?;
            wait!(self.send::<false>())
        }
    );

    io!(
        /// Sends the pending registers, in the spec's order and in the fewest bytes.
        ///
        /// After a bus error, what was not confirmed stays pending for the next flush. Triggers and
        /// `on_write` bits do not: each gets this one attempt.
        pub async fn flush(&mut self) -> Result<(), Error<T::Error>> {
            wait!(self.send::<false>())
        }
    );

    io!(
        /// A flush. With `HOLD`, what is to follow a reset stays pending.
        pub(super) async fn send<const HOLD: bool>(&mut self) -> Result<(), Error<T::Error>> {
            wait_if!(
                image::any_has(Self::MAP.writes, flag::LATE),
                self.read_late(),
                Ok(())
            )?;
            Self::check(&self.controls, &self.pending)?;
            let attempt = Attempt(self);
            let shadow = &mut *attempt.0;
            let mut again = Pending::<D>::filled(0xFF);
            let mut costs = <D::Family as Family>::Costs::filled(0);
            let mut room = <D::Family as Family>::Frame::filled(0);
            if const { Self::QUIRKY } {
                quirks::begin_flush(
                    Self::MAP,
                    shadow.controls.touched(),
                    shadow.pending.as_mut(),
                    again.as_mut(),
                );
            }
            let (pending, image) = (shadow.pending.as_mut(), shadow.controls.marked());
            let queue = Queue::new(pending, again.as_mut(), Some(D::VARIANT), costs.as_mut());
            let (wire, protocol) = (&mut shadow.port.wire, Port::<D, T>::PROTOCOL);
            wait!(wire.flush::<HOLD>(Self::MAP, protocol, queue, image, room.as_mut()))
        }
    );

    io!(
        /// Reads each register again that no refresh may read, if only a part of it was set.
        async fn read_late(&mut self) -> Result<(), Error<T::Error>> {
            self.settle();
            for (index, slot) in Self::MAP.writes.iter().enumerate() {
                let mut image = self.controls.marked();
                let partly = image.touches(slot) && image.of(slot).iter().any(|m| *m != 0xFF);
                if slot.is(flag::LATE) && partly && self.shows()(index) {
                    let feeds = |source, _: &Slot| image::feeds(Self::MAP, source, index);
                    let readings = wait!(self.port.read_where(feeds))?;
                    self.take_over(&readings, |other, _| other == index);
                }
            }
            Ok(())
        }
    );

    io!(
        /// Writes every register, for a chip that may have lost its settings. If that is refused,
        /// nothing changes.
        pub async fn restore(&mut self) -> Result<(), Error<T::Error>> {
            Self::check(&self.controls, &Array::filled(0xFF))?;
            self.pending.as_mut().fill(0xFF);
            self.forget_chip();
            wait!(self.send::<false>())
        }
    );

    io!(
        /// Takes over every setting that the chip can give back, in place of any staged value, and
        /// returns what was read. A register with a setting that cannot be read stays pending if it
        /// was, and one that lacks a fixed or forced value becomes pending.
        ///
        /// Unlike [`read_all`](Port::read_all), this reads a clear-on-read register if that gives
        /// settings. It also reads the views that exist, though the readings do not hold them.
        pub async fn load(&mut self) -> Result<ReadingsOf<D>, Error<T::Error>> {
            let wanted = |_, slot: &Slot| {
                (!slot.is(flag::CLEARS) || slot.is(flag::LOADS))
                    && !Port::<D, T>::is_alternative(slot)
            };
            let (map, readings) = (Self::MAP, wait!(self.port.read_where(wanted))?);
            self.controls.marked().marks.fill(0);
            image::drop_requests(map, self.controls.bytes_mut(), 0, |_| true);
            if const { !Self::QUIRKY } {
                image::confirm(map, self.pending.as_mut(), flag::LOADS, true);
                self.take_over(&readings, |_, _| true);
            }
            let read = &readings;
            wait!(either!(
                <MemoryOf<D> as Memory>::Quirky,
                [],
                self.load_with_views(read),
                at_once!(Ok(()))
            ))?;
            Ok(readings)
        }
    );

    io!(
        /// Reads the `volatile` registers again, and takes over whatever in them is not waiting to be
        /// sent. On a chip that has none, this does nothing.
        pub async fn refresh(&mut self) -> Result<(), Error<T::Error>> {
            wait_if!(Self::REFRESHES, self.read_volatile(), Ok(()))
        }
    );

    io!(
        async fn read_volatile(&mut self) -> Result<(), Error<T::Error>> {
            let shows = self.shows();
            let readings = wait!(self.port.read_where(move |source, slot| {
                slot.is(flag::REFRESH)
                    && (!Port::<D, T>::is_alternative(slot) || Self::feeds_any(source, shows))
            }))?;
            self.settle();
            // Without marks, all of a pending register is waiting.
            let (pending, marked) = (self.pending, !self.controls.marked().marks.is_empty());
            self.take_over(&readings, |index, slot| {
                slot.is(flag::REFRESH)
                    && (marked || !bits::contains(pending.as_ref(), index))
                    && shows(index)
            });
            Ok(())
        }
    );

    io!(
        /// Sends a command and gives its answer. After one that resets the chip, every register is
        /// pending; flush when the chip is ready again.
        pub async fn command<C>(&mut self, command: C) -> Result<C::Output, Error<T::Error>>
        where
            C: Command<Family = D::Family>,
        {
            let (pending, controls) = (self.pending.as_mut(), &mut self.controls);
            wait!(self.port.send_command(command, || {
                pending.fill(0xFF);
                controls.marked().marks.fill(0);
                if const { Self::QUIRKY } {
                    quirks::reload(Self::MAP, controls.touched(), None, pending);
                }
            }))
        }
    );
}

/// A flush under way. However it ends, even by the drop of its future, no retry has its requests.
struct Attempt<'a, D: Device, T: Carries<D::Family>>(&'a mut Shadow<D, T>);

impl<D: Device, T: Carries<D::Family>> Drop for Attempt<'_, D, T> {
    #[inline(always)]
    fn drop(&mut self) {
        let image = self.0.controls.bytes_mut();
        image::drop_requests(Shadow::<D, T>::MAP, image, 0, |_| true);
        if const { Shadow::<D, T>::QUIRKY } {
            quirks::end_flush(
                Shadow::<D, T>::MAP,
                self.0.controls.touched().1,
                self.0.pending.as_mut(),
            );
        }
        self.0.settle();
    }
}

impl<D: Device, T> Deref for Shadow<D, T> {
    type Target = Port<D, T>;

    fn deref(&self) -> &Port<D, T> {
        &self.port
    }
}

impl<D: Device, T> DerefMut for Shadow<D, T> {
    fn deref_mut(&mut self) -> &mut Port<D, T> {
        &mut self.port
    }
}

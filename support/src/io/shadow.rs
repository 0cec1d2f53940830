//! A copy of everything that the chip was told.

use core::ops::{Deref, DerefMut};

use super::port::Port;
use super::transport::Transport;
use crate::bits;
use crate::bus::{Carries, I2c, I2cAddress, OnI2c, OnSpi, Spi};
use crate::device::{Device, Family, ReadingsOf};
use crate::error::{Error, Refusal};
use crate::image::{self, Array, Image};
use crate::limits;
use crate::map::{Map, flag};
use crate::plan::write::Queue;
use crate::register::Command;

/// The controls that a shadow of `D` starts from: those of the whole family.
type Start<D> = <<D as Device>::Family as Device>::Controls;

/// A bit per writable register of `D`.
type Pending<D> = <<D as Device>::Family as Family>::Pending;

/// Remembers the controls of the device `D` on the connection `T`, and keeps the chip equal to them.
///
/// A register is *pending* from when it changes until the chip has acknowledged it. In a new
/// shadow every register is pending, so the first flush writes everything;
/// [`assume_reset`](Self::assume_reset) and [`load`](Self::load) spare that. The reads are those of
/// [`Port`].
pub struct Shadow<D: Device, T> {
    port: Port<D, T>,
    controls: D::Controls,
    pending: Pending<D>,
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

impl<D: Device, T: Carries<D::Family>> Shadow<D, T> {
    const MAP: &'static Map<'static> = Port::<D, T>::MAP;

    fn new(transport: T, start: Start<D>) -> Self {
        let mut controls = D::Controls::BLANK;
        // The lengths are equal. Unlike `bits::copy`, this lets the optimiser skip the blank.
        if controls.bytes().len() == start.bytes().len() {
            controls.bytes_mut().copy_from_slice(start.bytes());
        }
        image::drop_requests(Self::MAP, controls.bytes_mut(), 0, |_| true);
        image::conform(Self::MAP, D::VARIANT, controls.bytes_mut());
        Self {
            port: Port::new(transport),
            controls,
            pending: Array::filled(0xFF),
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
        (0..Self::MAP.writes.len()).any(|index| bits::contains(self.pending.as_ref(), index))
    }

    /// Declares that the chip has just been reset. Exactly those registers are then pending whose
    /// reset value is unknown or differs from the controls, which stay as they are.
    pub fn assume_reset(&mut self) {
        let (map, pending) = (Self::MAP, self.pending.as_mut());
        pending.fill(0xFF);
        image::confirm(map, pending, flag::NO_RESET, false);
        image::mark_changes(map, map.reset, self.controls.bytes(), pending);
        self.port.forget_page();
    }

    /// Changes the controls without sending them. A refused change changes nothing.
    pub fn stage(
        &mut self,
        change: impl FnOnce(&mut D::Controls) -> &mut D::Controls,
    ) -> Result<(), Refusal> {
        let mut draft = self.controls;
        self.commit(change(&mut draft))
    }

    /// The part of staging that is the same for every change, and so is compiled once.
    fn commit(&mut self, draft: &mut D::Controls) -> Result<(), Refusal> {
        let (map, mut pending) = (Self::MAP, self.pending);
        image::overlay(map.fixed, draft.bytes_mut(), 0);
        image::mark_changes(map, self.controls.bytes(), draft.bytes(), pending.as_mut());
        Self::check(draft, &pending)?;
        (self.controls, self.pending) = (*draft, pending);
        Ok(())
    }

    fn check(controls: &D::Controls, pending: &Pending<D>) -> Result<(), Refusal> {
        limits::check(
            Self::MAP,
            D::VARIANT,
            (controls.bytes(), 0),
            Some(pending.as_ref()),
        )
    }
}

impl<D: Device, T: Carries<D::Family> + Transport> Shadow<D, T> {
    io!(
        /// Changes the controls and sends what is pending: [`refresh`](Self::refresh),
        /// [`stage`](Self::stage) and [`flush`](Self::flush) in one.
        pub async fn update(
            &mut self,
            change: impl FnOnce(&mut D::Controls) -> &mut D::Controls,
        ) -> Result<(), Error<T::Error>> {
            wait!(self.refresh())?;
            self.stage(change)?;
            wait!(self.flush())
        }
    );

    io!(
        /// Sends the pending registers, in the spec's order and in the fewest bytes.
        ///
        /// After a bus error, what was not confirmed stays pending for the next flush. Triggers and
        /// `on_write` bits do not: each gets this one attempt.
        pub async fn flush(&mut self) -> Result<(), Error<T::Error>> {
            let (map, protocol) = (Self::MAP, Port::<D, T>::PROTOCOL);
            Self::check(&self.controls, &self.pending)?;

            // The requests leave the shadow before the first byte goes out, so no retry has them.
            let mut outgoing = self.controls;
            image::drop_requests(map, self.controls.bytes_mut(), 0, |_| true);

            let mut frame = <D::Family as Family>::Frame::filled(0);
            let mut costs = <D::Family as Family>::Costs::filled(0);
            let wire = &mut self.port.wire;
            let state = (outgoing.bytes_mut(), self.pending.as_mut());
            wait!(wire.send_resets(map, protocol, state, frame.as_mut()))?;

            let (wanted, mut waiting) = (self.pending, self.pending);
            let queue = Queue {
                wanted: wanted.as_ref(),
                waiting: waiting.as_mut(),
                bridge: true,
                costs: costs.as_mut(),
            };
            let state = (outgoing.bytes_mut(), self.pending.as_mut());
            wait!(wire.send_queue(map, protocol, queue, state, frame.as_mut()))
        }
    );

    io!(
        /// Writes every register, for a chip that may have lost its settings.
        pub async fn restore(&mut self) -> Result<(), Error<T::Error>> {
            self.pending = Array::filled(0xFF);
            self.port.forget_page();
            wait!(self.flush())
        }
    );

    io!(
        /// Takes over every setting that the chip can give back, in place of any staged value, and
        /// returns what was read. A register with a setting that cannot be read stays pending if it
        /// was, and so does one that lacks a fixed or forced value.
        pub async fn load(&mut self) -> Result<ReadingsOf<D>, Error<T::Error>> {
            let readings = wait!(self.port.read_all())?;
            let (map, pending) = (Self::MAP, self.pending.as_mut());
            image::absorb(map, readings.bytes(), self.controls.bytes_mut(), |_, _| {
                true
            });
            image::drop_requests(map, self.controls.bytes_mut(), 0, |_| true);
            image::confirm(map, pending, flag::LOADS, true);
            let chip = self.controls;
            image::conform(map, D::VARIANT, self.controls.bytes_mut());
            image::mark_changes(map, chip.bytes(), self.controls.bytes(), pending);
            Ok(readings)
        }
    );

    io!(
        /// Reads the `volatile` registers again, and takes over those that are not pending. On a chip
        /// that has none, this does nothing.
        pub async fn refresh(&mut self) -> Result<(), Error<T::Error>> {
            if const { !image::any_refreshed(Self::MAP) } {
                return Ok(());
            }
            let readings = wait!(self.port.read_where(|slot| slot.is(flag::REFRESH)))?;
            let (controls, pending) = (self.controls.bytes_mut(), self.pending.as_ref());
            image::absorb(Self::MAP, readings.bytes(), controls, |index, slot| {
                slot.is(flag::REFRESH) && !bits::contains(pending, index)
            });
            image::conform(Self::MAP, D::VARIANT, controls);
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
            let pending = self.pending.as_mut();
            wait!(self.port.send_command(command, || pending.fill(0xFF)))
        }
    );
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

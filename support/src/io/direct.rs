//! Access to one register at a time.

use core::ops::{Deref, DerefMut};

use regsmith_core::frame::Target;
use regsmith_core::limits;

use super::port::Port;
use super::transport::Transport;
use crate::access::{Modifiable, Writable};
use crate::bits::{part_mut, replace};
use crate::bus::{Capped, Carries, Custom, I2c, I2cAddress, OnI2c, OnSpi, Spi, Timed};
use crate::device::{Device, Fits, MemoryOf, ValueOf};
use crate::error::{Error, Refusal};
use crate::handle::At;
use crate::image::{Array, has_requests, overlay};
use crate::map::{Place, Side};
use crate::memory::Memory;
use crate::reach;
use crate::register::{Command, Register};

/// Reads, writes and modifies single registers of the device `D` on the connection `T`.
///
/// It remembers no register's value, only the selected page. A write is refused if the register
/// by itself shows a forbidden code, a broken rule or a value that the variant lacks; what spans
/// registers takes a [`Shadow`](super::Shadow). So keys are sent, but a latch is yours to write, and
/// a view yours to select. The reads are those of [`Port`].
pub struct Direct<D: Device, T>(Port<D, T>);

impl<D: Device<Family: OnI2c>, B> Direct<D, I2c<B>> {
    /// The chip at its default address. To share a bus, pass `&mut bus` or a device from
    /// embedded-hal-bus.
    pub fn i2c(bus: B) -> Self {
        Self::i2c_at(bus, I2cAddress::DEFAULT)
    }

    /// The chip at the address that its pins choose.
    pub fn i2c_at(bus: B, address: I2cAddress<D>) -> Self {
        let address = address.get();
        Self(Port::new(I2c { bus, address }))
    }
}

impl<D: Device<Family: OnSpi>, B> Direct<D, Spi<B>> {
    /// The chip behind an SPI device.
    pub fn spi(bus: B) -> Self {
        Self(Port::new(Spi { bus }))
    }
}

impl<D: Device, I> Direct<D, Custom<I>> {
    /// The chip behind your own [`Interface`](super::Interface).
    pub fn custom(interface: I) -> Self {
        Self(Port::new(Custom(interface)))
    }
}

impl<D: Device, T: Carries<D::Family>> Direct<D, T> {
    /// The same chip, for a host that moves at most `BYTES` bytes in a transfer, sub-address
    /// included. Bursts and FIFO transfers are cut to fit. The build fails below 32.
    pub fn capped<const BYTES: usize>(self) -> Direct<D, Capped<T, BYTES>> {
        Direct(self.0.wrapped(Capped))
    }

    /// The same chip, with the delay for its waits. A program that uses the bus of a chip with waits
    /// does not build without this. `release` then gives the bus and the delay.
    pub fn with_delay<W>(self, delay: W) -> Direct<D, Timed<T, W>> {
        Direct(self.0.wrapped(|transport| Timed(transport, delay)))
    }

    /// Stops the build unless the bus can write the register `R`.
    const fn reach<R: Register>() {
        let (map, protocol) = (Port::<D, T>::MAP, Port::<D, T>::PROTOCOL);
        reach::write(map, protocol, R::PLACE);
        reach::value(map, protocol, R::PLACE, Side::Write, R::SIDE_MASKS[0]);
    }

    /// Gives the bus back.
    pub fn release(self) -> T::Bus {
        self.0.wire.transport.into_bus()
    }
}

impl<D: Device, T: Carries<D::Family> + Transport> Direct<D, T> {
    io!(
        /// Writes a register: in one transaction, or in two if a rising edge is asked for.
        pub async fn write<R>(&mut self, value: R) -> Result<(), Error<T::Error>>
        where
            R: Register<Family: Fits<D::Family>, Access: Writable>,
        {
            const { Self::reach::<R>() };
            wait!(self.write_at(At::<R, R::Access>::new(R::PLACE), value))
        }
    );

    io!(
        /// Writes one of several registers of a type.
        pub async fn write_at<R, A>(
            &mut self,
            at: At<R, A>,
            value: R,
        ) -> Result<(), Error<T::Error>>
        where
            R: Register<Family: Fits<D::Family>>,
            A: Writable,
        {
            let mut bytes = ValueOf::<D>::filled(0);
            value.pack_into_wire(at.place().shape, bytes.as_mut());
            wait!(self.write_bytes(at.place(), bytes, value.pack() & R::REQUESTS != R::IDLE))
        }
    );

    io!(
        /// Reads a register, lets `change` set fields, and writes it back.
        ///
        /// Triggers, `on_write` bits and read-only bits start as 0, and `on_write_zero` bits as 1,
        /// whatever was read. Write-only fields start from their reset value, or else 0.
        pub async fn modify<R>(
            &mut self,
            change: impl FnOnce(&mut R) -> &mut R,
        ) -> Result<(), Error<T::Error>>
        where
            R: Register<Family: Fits<D::Family>, Access: Modifiable>,
        {
            const { Port::<D, T>::size_of(&[R::PLACE]) };
            const { Self::reach::<R>() };
            wait!(self.modify_at(At::<R, R::Access>::new(R::PLACE), change))
        }
    );

    io!(
        /// Modifies one of several registers of a type.
        pub async fn modify_at<R, A>(
            &mut self,
            at: At<R, A>,
            change: impl FnOnce(&mut R) -> &mut R,
        ) -> Result<(), Error<T::Error>>
        where
            R: Register<Family: Fits<D::Family>>,
            A: Modifiable,
        {
            let place = at.place();
            let mut bytes = wait!(self.0.read_place(place))?;
            let window = part_mut(bytes.as_mut(), 0..place.shape.size.into());
            overlay(Port::<D, T>::MAP.unread, window, place.write);
            overlay(D::VARIANT.forced, window, place.write);
            // Only a derived register has either kind of bits, and it has no more than 64.
            let (derived, old) = (
                R::REQUESTS | R::UNOWNED != 0,
                place.shape.load(window, 0) & !R::REQUESTS | R::IDLE,
            );
            if derived {
                place.shape.store(window, 0, old);
            }
            let mut value = R::unpack_from_wire(place.shape, window)
                .map_err(|error| Error::Code(error.into()))?;
            let value = change(&mut value);
            match derived {
                true => place
                    .shape
                    .store(window, 0, replace(value.pack(), R::UNOWNED, old)),
                false => value.pack_into_wire(place.shape, window),
            }
            let requested = value.pack() & R::REQUESTS != R::IDLE;
            wait!(self.write_bytes(place, bytes, requested))
        }
    );

    io!(
        /// Sends a command and gives its answer.
        pub async fn command<C>(&mut self, command: C) -> Result<C::Output, Error<T::Error>>
        where
            C: Command<Family = D::Family>,
        {
            wait!(self.0.send_command(command, || ()))
        }
    );

    io!(
        /// `requested` says that the value has a trigger which is in no table.
        async fn write_bytes(
            &mut self,
            place: Place,
            mut bytes: ValueOf<D>,
            requested: bool,
        ) -> Result<(), Error<T::Error>> {
            let (map, protocol) = (Port::<D, T>::MAP, Port::<D, T>::PROTOCOL);
            let mut room = <MemoryOf<D> as Memory>::Room::filled(0);
            let window = part_mut(bytes.as_mut(), 0..place.shape.size.into());
            overlay(map.fixed, window, place.write);
            limits::check(map, D::VARIANT, (window, place.write), None).map_err(Refusal::of)?;
            let outstanding = requested || has_requests(map, window, place.write);
            let (wire, target) = (&mut self.0.wire, Target::register(map, place));
            wait!(wire.write(map, protocol, target, (window, place.write), room.as_mut()))
                .map_err(|failure| Error::after(failure, outstanding))
        }
    );
}

impl<D: Device, T> Deref for Direct<D, T> {
    type Target = Port<D, T>;

    fn deref(&self) -> &Port<D, T> {
        &self.0
    }
}

impl<D: Device, T> DerefMut for Direct<D, T> {
    fn deref_mut(&mut self) -> &mut Port<D, T> {
        &mut self.0
    }
}

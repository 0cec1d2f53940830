//! A chip's connection to a bus.

use core::fmt;
use core::marker::PhantomData;

use crate::device::{Device, Family};
use crate::map::{Protocol, ReadStyle};

/// A chip that has an I2C interface. Generated code implements this.
#[diagnostic::on_unimplemented(message = "the spec of `{Self}` declares no I2C bus")]
pub trait OnI2c: Family {
    /// The default 7-bit address.
    const ADDRESS: u8;
    /// Every address that the chip's pins can choose.
    const ADDRESSES: &'static [u8];
    /// The fastest clock in hertz, where the spec gives it.
    const MAX_CLOCK: Option<u32> = None;
    #[doc(hidden)]
    const PROTOCOL: &'static Protocol;
}

/// A chip that has an SPI interface. Generated code implements this.
#[diagnostic::on_unimplemented(message = "the spec of `{Self}` declares no SPI bus")]
pub trait OnSpi: Family {
    /// The SPI mode, 0 to 3, where the spec gives it.
    const MODE: Option<u8> = None;
    /// The fastest clock in hertz, where the spec gives it.
    const MAX_CLOCK: Option<u32> = None;
    #[doc(hidden)]
    const PROTOCOL: &'static Protocol;
}

/// One of the I2C addresses that the device `D` can have.
pub struct I2cAddress<D>(u8, PhantomData<fn() -> D>);

impl<D: Device<Family: OnI2c>> I2cAddress<D> {
    /// The first address in the spec.
    pub const DEFAULT: Self = Self(D::Family::ADDRESS, PhantomData);

    /// The 7-bit `address`, or `None` if the spec does not list it.
    pub const fn new(address: u8) -> Option<Self> {
        let mut listed = D::Family::ADDRESSES;
        while let [first, rest @ ..] = listed {
            if *first == address {
                return Some(Self(address, PhantomData));
            }
            listed = rest;
        }
        None
    }

    /// The 7-bit address.
    pub const fn get(self) -> u8 {
        self.0
    }
}

impl<D> Clone for I2cAddress<D> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<D> Copy for I2cAddress<D> {}

impl<D> PartialEq for I2cAddress<D> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<D> Eq for I2cAddress<D> {}

impl<D> fmt::Debug for I2cAddress<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "I2cAddress({:#04x})", self.0)
    }
}

/// A chip on the I2C bus `B`.
#[derive(Debug)]
pub struct I2c<B> {
    pub(crate) bus: B,
    pub(crate) address: u8,
}

/// A chip behind the SPI device `B`.
#[derive(Debug)]
pub struct Spi<B> {
    pub(crate) bus: B,
}

/// The connection `T` on a host that moves at most `BYTES` bytes in a transfer. `capped` makes one.
#[derive(Debug)]
pub struct Capped<T, const BYTES: usize>(pub(crate) T);

/// The connection `T` with the delay `W`, for a chip that needs waits. `with_delay` makes one.
#[derive(Debug)]
pub struct Timed<T, W>(pub(crate) T, pub(crate) W);

/// A chip behind your own [`Interface`](crate::Interface) `I`.
#[derive(Debug)]
pub struct Custom<I>(pub(crate) I);

/// A connection, such as [`I2c`] or [`Spi`], that chips of the family `F` have.
pub trait Carries<F> {
    /// The embedded-hal bus inside.
    type Bus;
    #[doc(hidden)]
    const PROTOCOL: &'static Protocol;
    #[doc(hidden)]
    const TIMED: bool = false;
    #[doc(hidden)]
    fn into_bus(self) -> Self::Bus;
}

impl<F: OnI2c, B> Carries<F> for I2c<B> {
    type Bus = B;
    const PROTOCOL: &'static Protocol = <F as OnI2c>::PROTOCOL;

    fn into_bus(self) -> B {
        self.bus
    }
}

impl<F: OnSpi, B> Carries<F> for Spi<B> {
    type Bus = B;
    const PROTOCOL: &'static Protocol = <F as OnSpi>::PROTOCOL;

    fn into_bus(self) -> B {
        self.bus
    }
}

impl<F: Family, I> Carries<F> for Custom<I> {
    type Bus = I;
    const PROTOCOL: &'static Protocol = &Protocol {
        own: true,
        waits: F::MAP.waits,
        unpaged: F::MAP.quirks().unpaged,
        ..Protocol::SPI
    };

    fn into_bus(self) -> I {
        self.0
    }
}

impl<F, T: Carries<F>, W> Carries<F> for Timed<T, W> {
    type Bus = (T::Bus, W);
    const PROTOCOL: &'static Protocol = T::PROTOCOL;
    const TIMED: bool = true;

    fn into_bus(self) -> Self::Bus {
        (self.0.into_bus(), self.1)
    }
}

impl<F: Family, T: Carries<F>, const BYTES: usize> Carries<F> for Capped<T, BYTES> {
    type Bus = T::Bus;
    const PROTOCOL: &'static Protocol = &{
        let (mut protocol, framing) = (*T::PROTOCOL, F::MAP.framing(T::PROTOCOL));
        let reply = match (protocol.read, F::MAP.reads) {
            (ReadStyle::Reply, [.., last]) => last.bytes().end,
            _ => 0,
        };
        assert!(BYTES >= 32, "a cap must be at least 32 bytes");
        assert!(
            BYTES >= reply && BYTES >= F::MAP.longest as usize,
            "the chip has a register, a command or a reply that is longer than the cap"
        );
        let room = match framing.frames.is_empty() {
            _ if protocol.own => BYTES,
            true => BYTES - (F::MAP.address_bytes + protocol.dummy_bytes) as usize,
            false => framing.data_within(BYTES),
        };
        if room < protocol.burst_limit() {
            protocol.max_burst = Some(if room < 0xFFFF { room as u16 } else { 0xFFFF });
        }
        protocol
    };
    const TIMED: bool = T::TIMED;

    fn into_bus(self) -> T::Bus {
        self.0.into_bus()
    }
}

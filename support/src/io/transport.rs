//! From a connection to what moves its registers and what lets time pass.

use super::hal::delay::DelayNs;
use super::hal::{i2c, spi};
use super::interface::Interface;
use super::link::Link;
use crate::bus::{Capped, Custom, I2c, Spi, Timed};

/// A connection whose bus implements the embedded-hal trait for it, or [`Interface`].
pub trait Transport {
    /// The bus's error.
    type Error;
    #[doc(hidden)]
    type Link: Link<Error = Self::Error>;
    // An `impl Trait` would hide that its futures are `Send`.
    #[doc(hidden)]
    type Delay<'a>: DelayNs
    where
        Self: 'a;
    #[doc(hidden)]
    fn parts(&mut self) -> (&mut Self::Link, Self::Delay<'_>);
}

/// The delay of a connection that has none. The build of a program that would call it fails.
pub struct NoDelay;

impl DelayNs for NoDelay {
    io!(
        async fn delay_ns(&mut self, _: u32) {}
    );
}

macro_rules! transport {
    ($connection:ident, $bound:path) => {
        impl<B: $bound> Transport for $connection<B> {
            type Error = B::Error;
            type Link = Self;
            type Delay<'a>
                = NoDelay
            where
                Self: 'a;

            fn parts(&mut self) -> (&mut Self, NoDelay) {
                (self, NoDelay)
            }
        }
    };
}

transport!(I2c, i2c::I2c);
transport!(Spi, spi::SpiDevice);
transport!(Custom, Interface);

impl<T: Transport, const BYTES: usize> Transport for Capped<T, BYTES> {
    type Error = T::Error;
    type Link = T::Link;
    type Delay<'a>
        = T::Delay<'a>
    where
        Self: 'a;

    fn parts(&mut self) -> (&mut T::Link, T::Delay<'_>) {
        self.0.parts()
    }
}

impl<T: Transport, W: DelayNs> Transport for Timed<T, W> {
    type Error = T::Error;
    type Link = T::Link;
    type Delay<'a>
        = &'a mut W
    where
        Self: 'a;

    fn parts(&mut self) -> (&mut T::Link, &mut W) {
        (self.0.parts().0, &mut self.1)
    }
}

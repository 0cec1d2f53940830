//! Single transactions on embedded-hal buses.

use super::hal::{i2c, spi};
use super::link::Link;
use crate::bus::{Capped, I2c, Spi};
use crate::map::ReadStyle;

/// A connection whose bus implements the embedded-hal trait for it.
pub trait Transport {
    /// The bus's error.
    type Error;
    #[doc(hidden)]
    type Link: Link<Error = Self::Error>;
    #[doc(hidden)]
    fn link(&mut self) -> &mut Self::Link;
}

macro_rules! transport {
    ($connection:ident, $bound:path) => {
        impl<B: $bound> Transport for $connection<B> {
            type Error = B::Error;
            type Link = Self;

            fn link(&mut self) -> &mut Self {
                self
            }
        }
    };
}

transport!(I2c, i2c::I2c);
transport!(Spi, spi::SpiDevice);

impl<T: Transport, const BYTES: usize> Transport for Capped<T, BYTES> {
    type Error = T::Error;
    type Link = T::Link;

    fn link(&mut self) -> &mut T::Link {
        self.0.link()
    }
}

/// Makes single transactions.
pub trait Bus {
    type Error;

    io!(
        async fn send(&mut self, frame: &[u8]) -> Result<(), Self::Error>;
    );

    io!(
        /// Sends two buffers as one.
        async fn send_both(&mut self, head: &[u8], data: &[u8]) -> Result<(), Self::Error>;
    );

    io!(
        /// Sends `request`, unless it is empty, and reads `answer`.
        async fn fetch(
            &mut self,
            style: ReadStyle,
            request: &[u8],
            answer: &mut [u8],
        ) -> Result<(), Self::Error>;
    );
}

impl<B: i2c::I2c> Bus for I2c<B> {
    type Error = B::Error;

    io!(
        async fn send(&mut self, frame: &[u8]) -> Result<(), B::Error> {
            wait!(self.bus.write(self.address, frame))
        }
    );

    io!(
        async fn send_both(&mut self, head: &[u8], data: &[u8]) -> Result<(), B::Error> {
            let mut operations = [head, data].map(i2c::Operation::Write);
            wait!(self.bus.transaction(self.address, &mut operations))
        }
    );

    io!(
        async fn fetch(
            &mut self,
            style: ReadStyle,
            request: &[u8],
            answer: &mut [u8],
        ) -> Result<(), B::Error> {
            if style == ReadStyle::Addressed {
                return wait!(self.bus.write_read(self.address, request, answer));
            }
            if !request.is_empty() {
                wait!(self.bus.write(self.address, request))?;
            }
            wait!(self.bus.read(self.address, answer))
        }
    );
}

impl<B: spi::SpiDevice> Bus for Spi<B> {
    type Error = B::Error;

    io!(
        async fn send(&mut self, frame: &[u8]) -> Result<(), B::Error> {
            wait!(self.bus.write(frame))
        }
    );

    io!(
        async fn send_both(&mut self, head: &[u8], data: &[u8]) -> Result<(), B::Error> {
            wait!(
                self.bus
                    .transaction(&mut [head, data].map(spi::Operation::Write))
            )
        }
    );

    io!(
        async fn fetch(
            &mut self,
            _: ReadStyle,
            request: &[u8],
            answer: &mut [u8],
        ) -> Result<(), B::Error> {
            let mut operations = [spi::Operation::Write(request), spi::Operation::Read(answer)];
            wait!(self.bus.transaction(&mut operations))
        }
    );
}

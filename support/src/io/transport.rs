//! Single transactions on embedded-hal buses.

use super::hal::{i2c, spi};
use crate::bus::{Capped, I2c, Spi};
use crate::map::ReadStyle;

/// A connection whose bus implements the embedded-hal trait for it.
pub trait Transport {
    /// The bus's error.
    type Error;

    io!(
        #[doc(hidden)]
        async fn send(&mut self, frame: &[u8]) -> Result<(), Self::Error>;
    );

    io!(
        /// Sends two buffers as one.
        #[doc(hidden)]
        async fn send_both(&mut self, head: &[u8], data: &[u8]) -> Result<(), Self::Error>;
    );

    io!(
        /// Sends `request`, unless it is empty, and reads `answer`.
        #[doc(hidden)]
        async fn fetch(
            &mut self,
            style: ReadStyle,
            request: &[u8],
            answer: &mut [u8],
        ) -> Result<(), Self::Error>;
    );
}

impl<B: i2c::I2c> Transport for I2c<B> {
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

impl<B: spi::SpiDevice> Transport for Spi<B> {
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

impl<T: Transport, const BYTES: usize> Transport for Capped<T, BYTES> {
    type Error = T::Error;

    io!(
        async fn send(&mut self, frame: &[u8]) -> Result<(), T::Error> {
            wait!(self.0.send(frame))
        }
    );

    io!(
        async fn send_both(&mut self, head: &[u8], data: &[u8]) -> Result<(), T::Error> {
            wait!(self.0.send_both(head, data))
        }
    );

    io!(
        async fn fetch(
            &mut self,
            style: ReadStyle,
            request: &[u8],
            answer: &mut [u8],
        ) -> Result<(), T::Error> {
            wait!(self.0.fetch(style, request, answer))
        }
    );
}

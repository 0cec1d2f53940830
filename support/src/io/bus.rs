//! Single transactions on embedded-hal buses.

use super::hal::{i2c, spi};
use super::link::Outcome;
use crate::bus::{I2c, Spi};
use crate::error::Failure;
use crate::map::ReadStyle;

/// Data that ends a step of a frame, and goes over the wire from where it is.
pub enum Tail<'a> {
    None,
    Send(&'a [u8]),
    Receive(&'a mut [u8]),
}

/// Makes single transactions.
pub trait Bus {
    type Error;

    /// The chip's I2C address; `None` on SPI.
    fn chip(&self) -> Option<u8>;

    io!(
        /// Makes a step of a frame. Either line may be empty. On SPI, they are otherwise of one length.
        async fn step(
            &mut self,
            send: &[u8],
            receive: &mut [u8],
            tail: Tail<'_>,
        ) -> Result<(), Self::Error>;
    );

    io!(
        async fn send(&mut self, frame: &[u8]) -> Outcome<Self::Error>;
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

    fn chip(&self) -> Option<u8> {
        Some(self.address)
    }

    io!(
        async fn step(
            &mut self,
            send: &[u8],
            receive: &mut [u8],
            tail: Tail<'_>,
        ) -> Result<(), B::Error> {
            use i2c::Operation::{Read, Write};
            let is_empty =
                |operation: &i2c::Operation<'_>| matches!(operation, Write([]) | Read([]));
            let mut operations = match tail {
                Tail::None => [Write(&[]), Write(send), Read(receive)],
                Tail::Send(data) => [Write(&[]), Write(send), Write(data)],
                Tail::Receive(data) if receive.is_empty() => [Write(&[]), Write(send), Read(data)],
                Tail::Receive(data) => [Write(send), Read(receive), Read(data)],
            };
            let start = operations.iter().take_while(|it| is_empty(it)).count();
            let end = 3 - operations
                .iter()
                .rev()
                .take_while(|it| is_empty(it))
                .count();
            match operations.get_mut(start..end).unwrap_or_default() {
                [Write(send)] => wait!(self.bus.write(self.address, send)),
                [Read(receive)] => wait!(self.bus.read(self.address, receive)),
                [Write(send), Read(receive)] => {
                    wait!(self.bus.write_read(self.address, send, receive))
                }
                several => wait!(self.bus.transaction(self.address, several)),
            }
        }
    );

    io!(
        async fn send(&mut self, frame: &[u8]) -> Outcome<B::Error> {
            wait!(self.bus.write(self.address, frame)).map_err(Failure::Bus)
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

    fn chip(&self) -> Option<u8> {
        None
    }

    io!(
        async fn step(
            &mut self,
            send: &[u8],
            receive: &mut [u8],
            tail: Tail<'_>,
        ) -> Result<(), B::Error> {
            use spi::Operation::{Transfer, TransferInPlace, Write};
            let head = if receive.is_empty() {
                Write(send)
            } else {
                Transfer(receive, send)
            };
            match tail {
                Tail::None => wait!(self.bus.transaction(&mut [head])),
                Tail::Send(data) => wait!(self.bus.transaction(&mut [head, Write(data)])),
                Tail::Receive(data) => {
                    // What a plain read sends is up to the HAL.
                    data.fill(0);
                    wait!(self.bus.transaction(&mut [head, TransferInPlace(data)]))
                }
            }
        }
    );

    io!(
        async fn send(&mut self, frame: &[u8]) -> Outcome<B::Error> {
            wait!(self.bus.write(frame)).map_err(Failure::Bus)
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

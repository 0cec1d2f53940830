//! A user's own way to a chip's registers.

use regsmith_core::frame::Target;

use super::hal::delay::DelayNs;
use super::link::{Link, Outcome};
use crate::bus::Custom;
use crate::choice::Choice;
use crate::error::Failure;
use crate::map::{Map, Opcode, Protocol};
use crate::memory::Memory;

/// Your own way to a chip: pins, a UART, Modbus, MDIO or mapped memory.
///
/// Pass one to `Direct::custom` or `Shadow::custom`. Pages, triggers, rules and every accessor work as
/// on I2C and SPI. The spec's `bus` is not used, and need not be there.
///
/// Each call is one whole register, in its byte order, or all the bytes that go to or come from a
/// buffer. The address of a memory has the caller's offset added. Frames are not used either, so a
/// buffer needs an address that no register has.
pub trait Interface {
    /// What [`Error::Bus`](crate::Error::Bus) then holds.
    type Error;

    io!(
        /// Writes the register or the buffer at `address`.
        async fn write(&mut self, address: u32, data: &[u8]) -> Result<(), Self::Error>;
    );

    io!(
        /// Fills `data` from the register or the buffer at `address`.
        async fn read(&mut self, address: u32, data: &mut [u8]) -> Result<(), Self::Error>;
    );

    io!(
        /// Sends a command. `input` and `output` are empty where it has none. Its `wait` passes after
        /// this returns; a chip that needs time before its answer must get that here.
        ///
        /// Unless you provide this, the opcode counts as an address. It is written, except that a
        /// command with only an output is just read.
        async fn command(
            &mut self,
            opcode: u32,
            input: &[u8],
            output: &mut [u8],
        ) -> Result<(), Self::Error> {
            if !input.is_empty() || output.is_empty() {
                wait!(self.write(opcode, input))?;
            }
            if !output.is_empty() {
                wait!(self.read(opcode, output))?;
            }
            Ok(())
        }
    );
}

impl<I: Interface> Link for Custom<I> {
    type Error = I::Error;

    io!(
        async fn write<M: Memory>(
            &mut self,
            _: &Map<'_>,
            _: &Protocol,
            _: (&mut M, impl DelayNs),
            target: Target,
            (data, _): (&[u8], &mut [u8]),
        ) -> Outcome<I::Error> {
            wait!(self.0.write(target.address, data)).map_err(Failure::Bus)
        }
    );

    io!(
        async fn read<M: Memory, Long: Choice>(
            &mut self,
            _: &Map<'_>,
            _: &Protocol,
            _: (&mut M, impl DelayNs),
            target: Target,
            data: &mut [u8],
        ) -> Outcome<I::Error> {
            wait!(self.0.read(target.address, data)).map_err(Failure::Bus)
        }
    );

    io!(
        async fn command<M: Memory>(
            &mut self,
            _: &Map<'_>,
            _: &Protocol,
            (_, mut delay): (&mut M, impl DelayNs),
            opcode: &Opcode<'_>,
            (input, output): (&[u8], &mut [u8]),
        ) -> Outcome<I::Error> {
            let result = wait!(self.0.command(opcode.code.into(), input, output));
            // The chip may have heard it in spite of an error.
            if opcode.wait > 0 {
                wait!(delay.delay_us(opcode.wait));
            }
            result.map_err(Failure::Bus)
        }
    );
}

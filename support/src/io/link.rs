//! The register-level interface that direct access and the shadow stand on, and its implementation
//! for buses that carry frames.

use regsmith_core::frame::{self, Target};

use super::transport::Bus;
use crate::map::{Map, Opcode, Protocol, ReadStyle};

/// The most bytes of a FIFO that are copied on the stack. Linux's HAL is one that cannot join buffers,
/// and i2c-dev takes no more than this.
const MOST_COPIED: usize = if cfg!(target_os = "linux") { 8192 } else { 256 };

/// Moves the bytes of registers, FIFOs and commands. It knows nothing of pages or of what they mean.
///
/// The tables are arguments, not fields, so that the optimiser sees them as constants.
pub trait Link {
    type Error;

    io!(
        /// Writes registers in one transaction, for which `room` is large enough.
        async fn write(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            target: Target,
            data: &[u8],
            room: &mut [u8],
        ) -> Result<(), Self::Error>;
    );

    io!(
        /// Writes any number of bytes to a FIFO, in one transaction.
        async fn write_fifo(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            target: Target,
            data: &[u8],
        ) -> Result<(), Self::Error>;
    );

    io!(
        /// Reads registers or a FIFO, in one transaction.
        async fn read(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            target: Target,
            data: &mut [u8],
        ) -> Result<(), Self::Error>;
    );

    io!(
        /// Sends a command, and reads its `output` unless that is empty.
        async fn command(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            opcode: &Opcode<'_>,
            input: &[u8],
            output: &mut [u8],
        ) -> Result<(), Self::Error>;
    );
}

impl<B: Bus> Link for B {
    type Error = B::Error;

    io!(
        async fn write(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            target: Target,
            data: &[u8],
            room: &mut [u8],
        ) -> Result<(), B::Error> {
            wait!(self.send(protocol.write(map, target, data, room)))
        }
    );

    io!(
        /// Some HALs fail to join two buffers, so the data is copied behind the sub-address wherever
        /// the stack can be expected to hold it.
        async fn write_fifo(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            target: Target,
            data: &[u8],
        ) -> Result<(), B::Error> {
            let mut room = [0; 2 + 32];
            match data.len() {
                ..=32 => wait!(self.write(map, protocol, target, data, &mut room)),
                33..=MOST_COPIED => wait!(write_long(self, map, protocol, target, data)),
                _ => wait!(self.send_both(protocol.write(map, target, &[], &mut room), data)),
            }
        }
    );

    io!(
        async fn read(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            target: Target,
            data: &mut [u8],
        ) -> Result<(), B::Error> {
            let mut room = [0; frame::SHORT];
            let request = match protocol.read {
                ReadStyle::Reply => &[],
                _ => protocol.ask(map, target, &mut room),
            };
            wait!(self.fetch(protocol.read, request, data))
        }
    );

    io!(
        async fn command(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            opcode: &Opcode<'_>,
            input: &[u8],
            output: &mut [u8],
        ) -> Result<(), B::Error> {
            let mut room = [0; frame::SHORT];
            let request = protocol.command(map, opcode, input, &mut room);
            match output.is_empty() {
                true => wait!(self.send(request)),
                false => wait!(self.fetch(protocol.read, request, output)),
            }
        }
    );
}

io!(
    /// A function of its own, so that short writes take no stack for long ones. A future holds it anyway.
    #[inline(never)]
    async fn write_long<B: Bus>(
        bus: &mut B,
        map: &Map<'_>,
        protocol: &Protocol,
        target: Target,
        data: &[u8],
    ) -> Result<(), B::Error> {
        wait!(bus.write(map, protocol, target, data, &mut [0; 2 + MOST_COPIED]))
    }
);

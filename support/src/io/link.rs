//! The register-level interface that direct access and the shadow stand on, and its implementation
//! for buses that carry frames.

use regsmith_core::frame::{SHORT, Target};

use super::bus::Bus;
use super::framed;
use super::hal::delay::DelayNs;
use crate::error::Failure;
use crate::image::Array;
use crate::map::{Map, Opcode, Protocol, ReadStyle, Side};
use crate::memory::Memory;

/// The most bytes of a buffer that are copied on the stack. Linux's HAL is one that cannot join
/// buffers, and i2c-dev takes no more than this.
const MOST_COPIED: usize = if cfg!(target_os = "linux") { 8192 } else { 256 };

pub type Outcome<E> = Result<(), Failure<E>>;

/// Moves the bytes of registers, buffers and commands. It knows nothing of pages or of what they mean.
///
/// The tables are arguments, not fields, so that the optimiser sees them as constants.
pub trait Link {
    type Error;

    io!(
        /// Writes registers in one transfer. `room` is large enough for a plain one.
        async fn write<M: Memory>(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            aids: (&mut M, impl DelayNs),
            target: Target,
            data_and_room: (&[u8], &mut [u8]),
        ) -> Outcome<Self::Error>;
    );

    io!(
        /// Reads registers in one transfer.
        async fn read<M: Memory>(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            aids: (&mut M, impl DelayNs),
            target: Target,
            data: &mut [u8],
        ) -> Outcome<Self::Error>;
    );

    io!(
        /// Sends a command, and reads its output unless that is empty.
        async fn command<M: Memory>(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            aids: (&mut M, impl DelayNs),
            opcode: &Opcode<'_>,
            input_and_output: (&[u8], &mut [u8]),
        ) -> Outcome<Self::Error>;
    );

    io!(
        /// Writes any number of bytes to a buffer, in one transfer.
        async fn write_buffer<M: Memory>(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            aids: (&mut M, impl DelayNs),
            target: Target,
            data: &[u8],
        ) -> Outcome<Self::Error> {
            wait!(self.write(map, protocol, aids, target, (data, &mut [])))
        }
    );

    io!(
        /// Reads any number of bytes from a buffer, in one transfer.
        async fn read_buffer<M: Memory>(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            aids: (&mut M, impl DelayNs),
            target: Target,
            data: &mut [u8],
        ) -> Outcome<Self::Error> {
            wait!(self.read(map, protocol, aids, target, data))
        }
    );
}

/// Waits for `$framed` if the chip has frames, and else for `$plain`. The other is not linked.
macro_rules! either {
    ($framed:expr, $plain:expr) => {{
        wait_if!(M::FRAMED, $framed, Ok(()))?;
        wait_if!(!M::FRAMED, $plain, Ok(())).map_err(Failure::Bus)
    }};
}

impl<B: Bus> Link for B {
    type Error = B::Error;

    io!(
        async fn write<M: Memory>(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            aids: (&mut M, impl DelayNs),
            target: Target,
            (data, room): (&[u8], &mut [u8]),
        ) -> Outcome<B::Error> {
            either!(
                run::<M::Room, _>(
                    self,
                    (map, protocol),
                    aids,
                    (target, Side::Write),
                    (data, &mut [])
                ),
                self.send(protocol.write(map, target, data, room))
            )
        }
    );

    io!(
        async fn read<M: Memory>(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            aids: (&mut M, impl DelayNs),
            target: Target,
            data: &mut [u8],
        ) -> Outcome<B::Error> {
            let mut room = [0; SHORT];
            let request = match protocol.read {
                ReadStyle::Reply => &[],
                _ => protocol.ask(map, target, &mut room),
            };
            either!(
                run::<M::Room, _>(
                    self,
                    (map, protocol),
                    aids,
                    (target, Side::Read),
                    (&[], data)
                ),
                self.fetch(protocol.read, request, data)
            )
        }
    );

    io!(
        async fn command<M: Memory>(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            aids: (&mut M, impl DelayNs),
            opcode: &Opcode<'_>,
            (input, output): (&[u8], &mut [u8]),
        ) -> Outcome<B::Error> {
            let target = Target {
                address: opcode.code.into(),
                frame: opcode.frame,
                ..Target::START
            };
            either!(
                run::<M::Room, _>(
                    self,
                    (map, protocol),
                    aids,
                    (target, Side::Write),
                    (input, output)
                ),
                plain_command::<M::Room, _>(self, map, protocol, opcode, (input, output))
            )
        }
    );

    io!(
        async fn write_buffer<M: Memory>(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            aids: (&mut M, impl DelayNs),
            target: Target,
            data: &[u8],
        ) -> Outcome<B::Error> {
            either!(
                run_any(
                    self,
                    (map, protocol),
                    aids,
                    (target, Side::Write),
                    (data, &mut [])
                ),
                plain_buffer(self, map, protocol, target, data)
            )
        }
    );

    io!(
        async fn read_buffer<M: Memory>(
            &mut self,
            map: &Map<'_>,
            protocol: &Protocol,
            (memory, mut delay): (&mut M, impl DelayNs),
            target: Target,
            data: &mut [u8],
        ) -> Outcome<B::Error> {
            let (tables, way) = ((map, protocol), (target, Side::Read));
            wait_if!(
                M::FRAMED,
                run_any(self, tables, (memory, &mut delay), way, (&[], data)),
                Ok(())
            )?;
            wait_if!(
                !M::FRAMED,
                self.read(map, protocol, (memory, delay), target, data),
                Ok(())
            )
        }
    );
}

io!(
    /// Runs a frame in room of the type `R`. Not inlined, so that short transfers need no large room.
    #[inline(never)]
    async fn run<R: Array<u8>, B: Bus>(
        bus: &mut B,
        (map, protocol): (&Map<'_>, &Protocol),
        aids: (&mut impl Memory, impl DelayNs),
        (target, side): (Target, Side),
        data: (&[u8], &mut [u8]),
    ) -> Outcome<B::Error> {
        let (framing, mut room) = (map.framing(protocol), R::filled(0));
        let frame = (framing, framing.frame(target.frame, side));
        wait!(framed::run(bus, frame, aids, target, data, room.as_mut()))
    }
);

io!(
    /// Runs a frame with any number of bytes.
    async fn run_any<M: Memory, B: Bus>(
        bus: &mut B,
        tables: (&Map<'_>, &Protocol),
        aids: (&mut M, impl DelayNs),
        way: (Target, Side),
        data: (&[u8], &mut [u8]),
    ) -> Outcome<B::Error> {
        let (framing, sizes) = (tables.0.framing(tables.1), [data.0.len(), data.1.len()]);
        let frame = framing.frame(way.0.frame, way.1);
        match framed::fits(framing, frame, bus.chip(), sizes, size_of::<M::Room>()) {
            true => wait!(run::<M::Room, _>(bus, tables, aids, way, data)),
            false => wait!(run::<[u8; 2 * (MOST_COPIED + 32)], _>(
                bus, tables, aids, way, data
            )),
        }
    }
);

io!(
    async fn plain_command<R: Array<u8>, B: Bus>(
        bus: &mut B,
        map: &Map<'_>,
        protocol: &Protocol,
        opcode: &Opcode<'_>,
        (input, output): (&[u8], &mut [u8]),
    ) -> Result<(), B::Error> {
        let mut room = R::filled(0);
        let request = protocol.command(map, opcode, input, room.as_mut());
        match output.is_empty() {
            true => wait!(bus.send(request)),
            false => wait!(bus.fetch(protocol.read, request, output)),
        }
    }
);

io!(
    /// Some HALs fail to join two buffers, so the data is copied behind the sub-address wherever the
    /// stack can be expected to hold it.
    async fn plain_buffer<B: Bus>(
        bus: &mut B,
        map: &Map<'_>,
        protocol: &Protocol,
        target: Target,
        data: &[u8],
    ) -> Result<(), B::Error> {
        let mut room = [0; 2 + 32];
        match data.len() {
            ..=32 => wait!(bus.send(protocol.write(map, target, data, &mut room))),
            33..=MOST_COPIED => wait!(plain_long(bus, map, protocol, target, data)),
            _ => wait!(bus.send_both(protocol.write(map, target, &[], &mut room), data)),
        }
    }
);

io!(
    /// A function of its own, so that short writes need no room for long ones.
    #[inline(never)]
    async fn plain_long<B: Bus>(
        bus: &mut B,
        map: &Map<'_>,
        protocol: &Protocol,
        target: Target,
        data: &[u8],
    ) -> Result<(), B::Error> {
        wait!(bus.send(protocol.write(map, target, data, &mut [0; 2 + MOST_COPIED])))
    }
);

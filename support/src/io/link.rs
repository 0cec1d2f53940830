//! The register-level interface that direct access and the shadow stand on, and its implementation
//! for buses that carry frames.

use regsmith_core::frame::{SHORT, Target};

use super::bus::Bus;
use super::framed;
use super::hal::delay::DelayNs;
use crate::choice::Choice;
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
        /// Reads registers or a buffer in one transfer. `Long` says that its frame may need more than
        /// the chip's room.
        async fn read<M: Memory, Long: Choice>(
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
}

impl<B: Bus> Link for B {
    type Error = B::Error;

    #[inline(always)]
    fn write<M: Memory>(
        &mut self,
        map: &Map<'_>,
        protocol: &Protocol,
        aids: (&mut M, impl DelayNs),
        target: Target,
        (data, room): (&[u8], &mut [u8]),
    ) -> later!(Outcome<B::Error>) {
        let (bus, tables, way) = (self, (map, protocol), (target, Side::Write));
        either!(
            M::Framed,
            [bus],
            run::<M::Room, B>(bus, tables, aids, way, (data, &mut [])),
            plain_write(bus, map, protocol, target, data, room)
        )
    }

    #[inline(always)]
    fn read<M: Memory, Long: Choice>(
        &mut self,
        map: &Map<'_>,
        protocol: &Protocol,
        aids: (&mut M, impl DelayNs),
        target: Target,
        data: &mut [u8],
    ) -> later!(Outcome<B::Error>) {
        let (bus, tables, way) = (self, (map, protocol), (target, Side::Read));
        either!(
            M::Framed,
            [bus, data],
            either!(
                Long,
                [bus, aids, data],
                run_any(bus, tables, aids, way, (&[], data)),
                run::<M::Room, B>(bus, tables, aids, way, (&[], data))
            ),
            plain_read(bus, map, protocol, target, data)
        )
    }

    #[inline(always)]
    fn command<M: Memory>(
        &mut self,
        map: &Map<'_>,
        protocol: &Protocol,
        aids: (&mut M, impl DelayNs),
        opcode: &Opcode<'_>,
        data: (&[u8], &mut [u8]),
    ) -> later!(Outcome<B::Error>) {
        let target = Target {
            address: opcode.code.into(),
            frame: opcode.frame,
            ..Target::START
        };
        let (bus, tables, way) = (self, (map, protocol), (target, Side::Write));
        either!(
            M::Framed,
            [bus, data],
            run::<M::Room, B>(bus, tables, aids, way, data),
            plain_command::<M::Room, B>(bus, map, protocol, opcode, data)
        )
    }

    #[inline(always)]
    fn write_buffer<M: Memory>(
        &mut self,
        map: &Map<'_>,
        protocol: &Protocol,
        aids: (&mut M, impl DelayNs),
        target: Target,
        data: &[u8],
    ) -> later!(Outcome<B::Error>) {
        let (bus, tables, way) = (self, (map, protocol), (target, Side::Write));
        either!(
            M::Framed,
            [bus],
            run_any(bus, tables, aids, way, (data, &mut [])),
            plain_buffer(bus, map, protocol, target, data)
        )
    }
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

fn plain_write<B: Bus>(
    bus: &mut B,
    map: &Map<'_>,
    protocol: &Protocol,
    target: Target,
    data: &[u8],
    room: &mut [u8],
) -> later!(Outcome<B::Error>) {
    bus.send(protocol.write(map, target, data, room))
}

io!(
    async fn plain_read<B: Bus>(
        bus: &mut B,
        map: &Map<'_>,
        protocol: &Protocol,
        target: Target,
        data: &mut [u8],
    ) -> Outcome<B::Error> {
        let mut room = [0; SHORT];
        let request = match protocol.read {
            ReadStyle::Reply => &[],
            _ => protocol.ask(map, target, &mut room),
        };
        wait!(bus.fetch(protocol.read, request, data)).map_err(Failure::Bus)
    }
);

io!(
    async fn plain_command<R: Array<u8>, B: Bus>(
        bus: &mut B,
        map: &Map<'_>,
        protocol: &Protocol,
        opcode: &Opcode<'_>,
        (input, output): (&[u8], &mut [u8]),
    ) -> Outcome<B::Error> {
        let mut room = R::filled(0);
        let request = protocol.command(map, opcode, input, room.as_mut());
        match output.is_empty() {
            true => wait!(bus.send(request)),
            false => wait!(bus.fetch(protocol.read, request, output)).map_err(Failure::Bus),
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
    ) -> Outcome<B::Error> {
        let mut room = [0; 2 + 32];
        match data.len() {
            ..=32 => wait!(plain_write(bus, map, protocol, target, data, &mut room)),
            33..=MOST_COPIED => wait!(plain_long(bus, map, protocol, target, data)),
            _ => wait!(bus.send_both(protocol.write(map, target, &[], &mut room), data))
                .map_err(Failure::Bus),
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
    ) -> Outcome<B::Error> {
        wait!(plain_write(
            bus,
            map,
            protocol,
            target,
            data,
            &mut [0; 2 + MOST_COPIED]
        ))
    }
);

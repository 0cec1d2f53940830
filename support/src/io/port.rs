//! What direct access and a shadow have in common: reads, FIFOs and commands.

use regsmith_core::frame::Target;
use regsmith_core::limits::Breach;
use regsmith_core::plan;

use super::transport::Transport;
use super::wire::Wire;
use crate::access::{Readable, Writable};
use crate::bits::{self, part, part_mut};
use crate::bus::{Capped, Carries};
use crate::device::{Device, Family, Fits, ReadingsOf};
use crate::error::{Error, Refusal};
use crate::handle::{At, Buffer, Field};
use crate::image::{Array, Image};
use crate::map::{Map, Place, Protocol, Slot, flag};
use crate::reach;
use crate::register::{Adjacent, Command, Register};

/// The reads and FIFOs of the device `D` on the connection `T`.
///
/// [`Direct`](super::Direct) and [`Shadow`](super::Shadow) both dereference to this.
pub struct Port<D: Device, T> {
    pub(super) wire: Wire<T, <D::Family as Family>::Page>,
}

impl<D: Device, T: Carries<D::Family>> Port<D, T> {
    pub(super) const MAP: &'static Map<'static> = <D::Family as Family>::MAP;
    pub(super) const PROTOCOL: &'static Protocol = T::PROTOCOL;

    pub(super) fn new(transport: T) -> Self {
        let page = Array::filled(None);
        Self {
            wire: Wire { transport, page },
        }
    }

    pub(super) fn capped<const BYTES: usize>(self) -> Port<D, Capped<T, BYTES>> {
        let Wire { transport, page } = self.wire;
        let transport = Capped(transport);
        Port {
            wire: Wire { transport, page },
        }
    }

    /// Makes the next access to a paged register select its page. Call this when something else
    /// may have changed the page, such as the chip's reset pin.
    pub fn forget_page(&mut self) {
        self.wire.forget_page();
    }

    /// The number of bytes in `places`. Where one transaction cannot read them, evaluating this in
    /// a constant stops the build.
    #[allow(clippy::panic)]
    pub(super) const fn size_of(places: &[Place]) -> usize {
        reach::read(Self::MAP, Self::PROTOCOL, places);
        match plan::read::together(Self::MAP, Self::PROTOCOL, places) {
            Some(size) => size,
            None => panic!("the chip cannot give just these registers in one transaction"),
        }
    }

    pub(super) fn target(place: Place) -> Target {
        Target::register(Self::MAP, place.address, place.page, place.shape.size)
    }
}

impl<D: Device, T: Carries<D::Family> + Transport> Port<D, T> {
    io!(
        /// Reads the register `R`, in one transaction.
        pub async fn read<R>(&mut self) -> Result<R::Reading, Error<T::Error>>
        where
            R: Register<Family: Fits<D::Family>, Access: Readable>,
        {
            const { Self::size_of(&[R::PLACE]) };
            wait!(self.read_at(At::<R, R::Access>::new(R::PLACE)))
        }
    );

    io!(
        /// Reads one of several registers of a type, in one transaction.
        pub async fn read_at<R, A>(&mut self, at: At<R, A>) -> Result<R::Reading, Error<T::Error>>
        where
            R: Register<Family: Fits<D::Family>>,
            A: Readable,
        {
            let bytes = wait!(self.read_place(at.place()))?;
            let bits = at.place().shape.load(&bytes, 0);
            R::Reading::unpack(bits).map_err(|error| Error::Code(error.into()))
        }
    );

    io!(
        pub(super) async fn read_place(
            &mut self,
            place: Place,
        ) -> Result<[u8; 8], Error<T::Error>> {
            let mut bytes = [0; 8];
            let data = part_mut(&mut bytes, 0..place.shape.size.into());
            wait!(self.fetch(Self::target(place), data))?;
            Ok(bytes)
        }
    );

    io!(
        async fn fetch(&mut self, target: Target, data: &mut [u8]) -> Result<(), Error<T::Error>> {
            wait!(self.wire.read(Self::MAP, Self::PROTOCOL, target, data)).map_err(Error::Bus)
        }
    );

    io!(
        /// Reads a tuple of adjacent registers in one transaction: `read_many::<(X, Y, Z)>()`.
        ///
        /// The build fails if they are not adjacent, or if the chip has no such burst.
        pub async fn read_many<M>(&mut self) -> Result<M::Readings, Error<T::Error>>
        where
            M: Adjacent<D::Family>,
        {
            let mut bytes = [0; 64];
            let data = part_mut(&mut bytes, 0..const { Self::size_of(M::PLACES) });
            if let Some(first) = M::PLACES.first() {
                let mut target = Self::target(*first);
                target.burst = true;
                wait!(self.fetch(target, data))?;
            }
            Ok(M::unpack(data)?)
        }
    );

    io!(
        /// Reads a split field, in one transaction wherever the chip allows that.
        pub async fn read_field<V>(
            &mut self,
            field: Field<D::Family, V>,
        ) -> Result<V, Error<T::Error>> {
            let readings = wait!(self.read_where(|slot| {
                let mut offsets = field.pieces.iter().map(|piece| usize::from(piece.offset));
                offsets.any(|offset| slot.bytes().contains(&offset))
            }))?;
            Ok((field.decode)(bits::gather(readings.bytes(), field.pieces)))
        }
    );

    io!(
        /// Reads every readable register in as few transactions as the chip allows, and a reply in
        /// one. Registers that a read clears are left out, except from a reply.
        pub async fn read_all(&mut self) -> Result<ReadingsOf<D>, Error<T::Error>> {
            wait!(self.read_where(|slot| !slot.is(flag::CLEARS)))
        }
    );

    io!(
        pub(super) async fn read_where(
            &mut self,
            wanted: impl Fn(&Slot) -> bool,
        ) -> Result<ReadingsOf<D>, Error<T::Error>> {
            let mut readings = <ReadingsOf<D>>::BLANK;
            let (wire, image) = (&mut self.wire, readings.bytes_mut());
            wait!(wire.read_image(Self::MAP, Self::PROTOCOL, image, wanted)).map_err(Error::Bus)?;
            Ok(readings)
        }
    );

    io!(
        /// Fills `data` from a FIFO, in one transaction per `max_burst` bytes.
        pub async fn read_buffer<A: Readable>(
            &mut self,
            buffer: Buffer<D::Family, A>,
            data: &mut [u8],
        ) -> Result<(), Error<T::Error>> {
            for chunk in data.chunks_mut(Self::PROTOCOL.burst_limit().max(1)) {
                wait!(self.fetch(Target::fifo(buffer.fifo(), chunk.len()), chunk))?;
            }
            Ok(())
        }
    );

    io!(
        /// Writes `data` to a FIFO, in one transaction per `max_burst` bytes.
        pub async fn write_buffer<A: Writable>(
            &mut self,
            buffer: Buffer<D::Family, A>,
            data: &[u8],
        ) -> Result<(), Error<T::Error>> {
            for chunk in data.chunks(Self::PROTOCOL.burst_limit().max(1)) {
                let target = Target::fifo(buffer.fifo(), chunk.len());
                wait!(
                    self.wire
                        .write_fifo(Self::MAP, Self::PROTOCOL, target, chunk)
                )
                .map_err(Error::Bus)?;
            }
            Ok(())
        }
    );

    io!(
        /// Sends a command. `on_reset` is called just before one that resets the chip goes out.
        pub(super) async fn send_command<C: Command>(
            &mut self,
            command: C,
            on_reset: impl FnOnce(),
        ) -> Result<C::Output, Error<T::Error>> {
            let opcode = C::OPCODE;
            let (mut input, mut output) = ([0; 8], [0; 8]);
            opcode.input.store(&mut input, 0, command.input());
            let input = part(&input, 0..opcode.input.size.into());
            if let Some((field, code)) = opcode.limits.iter().find_map(|t| t.failure(input, 0)) {
                return Err(Refusal::of(Breach::Code(field, code)).into());
            }
            if opcode.resets {
                on_reset();
            }
            let answer = part_mut(&mut output, 0..opcode.output.size.into());
            wait!((self.wire).command(Self::MAP, Self::PROTOCOL, opcode, input, answer))
                .map_err(Error::Bus)?;
            Ok(C::output(opcode.output.load(answer, 0)))
        }
    );
}

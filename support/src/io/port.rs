//! What direct access and a shadow have in common: reads, buffers and commands.

use regsmith_core::frame::Target;
use regsmith_core::limits::Breach;
use regsmith_core::plan;

use super::link::Outcome;
use super::transport::Transport;
use super::wire::Wire;
use crate::access::{Readable, Writable};
use crate::bits::{self, part, part_mut};
use crate::bus::Carries;
use crate::choice::{Choice, Is};
use crate::device::{Device, Family, Fits, MemoryOf, ReadingsOf, SendsStatus, ValueOf};
use crate::error::{Error, Refusal};
use crate::handle::{At, Buffer, Field};
use crate::image::{Array, Image, any_has};
use crate::map::{Map, Place, Protocol, Side, Slot, Stream, flag};
use crate::memory::Memory;
use crate::reach;
use crate::register::{Adjacent, Command, Register};

/// The reads and buffers of the device `D` on the connection `T`.
///
/// [`Direct`](super::Direct) and [`Shadow`](super::Shadow) both dereference to this.
pub struct Port<D: Device, T> {
    pub(super) wire: Wire<T, MemoryOf<D>>,
}

impl<D: Device, T: Carries<D::Family>> Port<D, T> {
    pub(super) const MAP: &'static Map<'static> = <D::Family as Family>::MAP;
    pub(super) const PROTOCOL: &'static Protocol = {
        assert!(
            T::TIMED || !T::PROTOCOL.waits,
            "this chip needs waits: open it with `.with_delay(delay)`"
        );
        T::PROTOCOL
    };

    pub(super) fn new(transport: T) -> Self {
        let memory = Memory::NEW;
        Self {
            wire: Wire { transport, memory },
        }
    }

    /// The same chip, on the connection that `wrap` makes of this one.
    pub(super) fn wrapped<U>(self, wrap: impl FnOnce(T) -> U) -> Port<D, U> {
        let (transport, memory) = (wrap(self.wire.transport), self.wire.memory);
        Port {
            wire: Wire { transport, memory },
        }
    }

    /// The status bits of the latest frame that had any, or `None` before the first. The bus is not
    /// used.
    pub fn last_status(&self) -> Option<<D::Family as SendsStatus>::Status>
    where
        D::Family: SendsStatus,
    {
        let bits = self.wire.memory.last_status()?;
        Some(D::Family::status(bits.into()))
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

    /// Whether the address of a read slot may mean another register.
    #[inline(always)]
    pub(super) fn is_alternative(slot: &Slot) -> bool {
        (const { any_has(Self::MAP.reads, flag::ALTERNATIVE) }) && slot.is(flag::ALTERNATIVE)
    }

    /// The buffer's row, if it has `length` bytes.
    #[inline(always)]
    fn holding<A>(buffer: Buffer<D::Family, A>, length: usize) -> Result<Stream, Refusal> {
        let stream = buffer.fifo();
        let holds = if MemoryOf::<D>::EXTENDED {
            stream.holds(length)
        } else {
            stream.offset == 0
        };
        holds.then_some(stream).ok_or(Refusal::Length)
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
            const {
                reach::value(
                    Self::MAP,
                    Self::PROTOCOL,
                    R::PLACE,
                    Side::Read,
                    R::SIDE_MASKS[1],
                )
            };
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
            <R::Reading as Register>::unpack_from_wire(at.place().shape, bytes.as_ref())
                .map_err(|error| Error::Code(error.into()))
        }
    );

    io!(
        pub(super) async fn read_place(
            &mut self,
            place: Place,
        ) -> Result<ValueOf<D>, Error<T::Error>> {
            let mut bytes = ValueOf::<D>::filled(0);
            let data = part_mut(bytes.as_mut(), 0..place.shape.size.into());
            wait!(self.fetch::<Is<false>>(Target::register(Self::MAP, place), data))?;
            Ok(bytes)
        }
    );

    #[inline(always)]
    fn fetch<Long: Choice>(
        &mut self,
        target: Target,
        data: &mut [u8],
    ) -> later!(Outcome<T::Error>) {
        (self.wire).read::<Long>(Self::MAP, Self::PROTOCOL, target, data)
    }

    io!(
        /// Reads a tuple of adjacent registers in one transaction: `read_many::<(X, Y, Z)>()`.
        ///
        /// The build fails if they are not adjacent, or if the chip has no such burst.
        pub async fn read_many<M>(&mut self) -> Result<M::Readings, Error<T::Error>>
        where
            M: Adjacent<D::Family>,
        {
            const {
                assert!(
                    Self::size_of(M::PLACES) <= 64,
                    "`read_many` takes up to 64 bytes"
                )
            };
            let mut bytes = [0; 64];
            let data = part_mut(&mut bytes, 0..const { Self::size_of(M::PLACES) });
            if let Some(first) = M::PLACES.first() {
                let mut target = Target::register(Self::MAP, *first);
                target.burst = true;
                wait!(self.fetch::<Is<false>>(target, data))?;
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
            let readings = wait!(self.read_where(|_, slot| {
                let mut offsets = field.pieces.iter().map(|piece| usize::from(piece.offset));
                offsets.any(|offset| slot.bytes().contains(&offset))
            }))?;
            Ok((field.decode)(bits::gather(readings.bytes(), field.pieces)))
        }
    );

    io!(
        /// Reads every readable register in as few transactions as the chip allows, and a reply in
        /// one. Left out are views, registers that overlap others, and those that a read clears.
        pub async fn read_all(&mut self) -> Result<ReadingsOf<D>, Error<T::Error>> {
            wait!(self.read_where(|_, slot| !slot.is(flag::CLEARS) && !Self::is_alternative(slot)))
        }
    );

    io!(
        pub(super) async fn read_where(
            &mut self,
            wanted: impl Fn(usize, &Slot) -> bool,
        ) -> Result<ReadingsOf<D>, Error<T::Error>> {
            let mut readings = <ReadingsOf<D>>::BLANK;
            let (wire, image) = (&mut self.wire, readings.bytes_mut());
            wait!(wire.read_image(Self::MAP, Self::PROTOCOL, image, wanted))?;
            Ok(readings)
        }
    );

    io!(
        /// Fills `data` from a buffer, in one transaction per `max_burst` bytes. In a memory, none
        /// crosses a `read_wrap`.
        pub async fn read_buffer<A: Readable>(
            &mut self,
            buffer: Buffer<D::Family, A>,
            data: &mut [u8],
        ) -> Result<(), Error<T::Error>> {
            let (stream, mut done) = (Self::holding(buffer, data.len())?, 0);
            while done < data.len() {
                let length = Self::PROTOCOL
                    .stretch(Side::Read, stream, done)
                    .min(data.len() - done);
                let (target, chunk) = (
                    Target::stream(stream, done, length),
                    part_mut(data, done..done + length),
                );
                wait!(self.fetch::<<MemoryOf<D> as Memory>::Framed>(target, chunk))?;
                done += length;
            }
            Ok(())
        }
    );

    io!(
        /// Writes `data` to a buffer, in one transaction per `max_burst` bytes. In a memory, none
        /// crosses a `write_wrap`.
        pub async fn write_buffer<A: Writable>(
            &mut self,
            buffer: Buffer<D::Family, A>,
            data: &[u8],
        ) -> Result<(), Error<T::Error>> {
            let (stream, mut done) = (Self::holding(buffer, data.len())?, 0);
            while done < data.len() {
                let length = Self::PROTOCOL
                    .stretch(Side::Write, stream, done)
                    .min(data.len() - done);
                let (target, chunk) = (
                    Target::stream(stream, done, length),
                    part(data, done..done + length),
                );
                wait!((self.wire).write_buffer(Self::MAP, Self::PROTOCOL, target, chunk))?;
                done += length;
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
            let [mut input, mut output] = [ValueOf::<D>::filled(0); 2];
            command.pack_into_wire(input.as_mut());
            let input = part(input.as_ref(), 0..opcode.input.size.into());
            if let Some((field, code)) = opcode.limits.iter().find_map(|t| t.failure(input, 0)) {
                return Err(Refusal::of(Breach::Code(field, code)).into());
            }
            if opcode.resets {
                on_reset();
            }
            let answer = part_mut(output.as_mut(), 0..opcode.output.size.into());
            wait!((self.wire).command(Self::MAP, Self::PROTOCOL, opcode, input, answer))?;
            Ok(C::unpack_from_wire(answer))
        }
    );
}

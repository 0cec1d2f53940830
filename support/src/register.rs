//! The traits of register values and commands.

use crate::access::{Answers, Readable};
use crate::bits::Shape;
use crate::device::Fits;
use crate::error::CodeError;
use crate::map::{Opcode, Place};

/// The value of a register. Generated code and `#[derive(Register)]` implement this.
pub trait Register: Sized {
    /// The chip that it belongs to.
    type Family;
    /// What may be done with it: a type from [`access`](crate::access).
    type Access;
    /// What a read gives: `Self`, unless the register reads differently from how it is written.
    type Reading: Register<Invalid = Self::Invalid>;
    /// The error of [`unpack`](Self::unpack): `Infallible` for a type that can hold any bits.
    type Invalid: Into<CodeError>;

    #[doc(hidden)]
    const PLACE: Place;
    /// The bits that the type does not store, which a modify keeps as they were read.
    #[doc(hidden)]
    const UNOWNED: u64 = 0;
    /// The bits of the fields that are written, and of those that are read, in a derived register.
    #[doc(hidden)]
    const SIDE_MASKS: [u64; 2] = [0; 2];
    /// The triggers and `on_write` bits of a register that is in no chip's tables.
    #[doc(hidden)]
    const REQUESTS: u64 = 0;
    /// Those of them that are 1 while nothing is asked for.
    #[doc(hidden)]
    const IDLE: u64 = 0;

    /// The value that the register's bits stand for.
    fn unpack(bits: u64) -> Result<Self, Self::Invalid>;
    /// The register's bits. Of a register with more than 64, these two take the lowest.
    fn pack(&self) -> u64;

    /// The value whose bytes are `bytes`.
    #[doc(hidden)]
    #[inline(always)]
    fn unpack_from_wire(shape: Shape, bytes: &[u8]) -> Result<Self, Self::Invalid> {
        Self::unpack(shape.load(bytes, 0))
    }

    /// Stores the value in `bytes`.
    #[doc(hidden)]
    #[inline(always)]
    fn pack_into_wire(&self, shape: Shape, bytes: &mut [u8]) {
        shape.store(bytes, 0, self.pack());
    }
}

/// A command with its input. Generated code implements this.
pub trait Command {
    /// The chip that it belongs to.
    type Family;
    /// The chip's answer, or `()`.
    type Output;

    #[doc(hidden)]
    const OPCODE: &'static Opcode<'static>;
    #[doc(hidden)]
    fn input(&self) -> u64;
    #[doc(hidden)]
    fn output(bits: u64) -> Self::Output;

    /// Stores the input in `bytes`.
    #[doc(hidden)]
    #[inline(always)]
    fn pack_into_wire(&self, bytes: &mut [u8]) {
        Self::OPCODE.input.store(bytes, 0, self.input());
    }

    /// The output whose bytes are `bytes`.
    #[doc(hidden)]
    #[inline(always)]
    fn unpack_from_wire(bytes: &[u8]) -> Self::Output {
        Self::output(Self::OPCODE.output.load(bytes, 0))
    }
}

/// A tuple of two to eight readable registers of the family `F`, in address order.
pub trait Adjacent<F> {
    /// The tuple of their readings.
    type Readings;

    #[doc(hidden)]
    const PLACES: &'static [Place];
    #[doc(hidden)]
    fn unpack(bytes: &[u8]) -> Result<Self::Readings, CodeError>;
}

/// Takes the reading of `R` from `bytes` at `offset`, and steps past it.
fn take<R: Register>(bytes: &[u8], offset: &mut usize) -> Result<R::Reading, CodeError> {
    let own = bytes.get(*offset..).unwrap_or_default();
    *offset += usize::from(R::PLACE.shape.size);
    <R::Reading as Register>::unpack_from_wire(R::PLACE.shape, own).map_err(Into::into)
}

macro_rules! adjacent {
    ($($rest:ident)+) => {
        impl<F, A, $($rest),+> Adjacent<F> for (A, $($rest),+)
        where
            A: Register<Family: Fits<F>, Access: Readable>,
            $($rest: Register<Family: Fits<F>, Access: Answers>),+
        {
            type Readings = (A::Reading, $($rest::Reading),+);
            const PLACES: &'static [Place] = &[A::PLACE, $($rest::PLACE),+];

            fn unpack(bytes: &[u8]) -> Result<Self::Readings, CodeError> {
                let offset = &mut 0;
                Ok((take::<A>(bytes, offset)?, $(take::<$rest>(bytes, offset)?),+))
            }
        }
    };
}

adjacent!(B);
adjacent!(B C);
adjacent!(B C D);
adjacent!(B C D E);
adjacent!(B C D E G);
adjacent!(B C D E G H);
adjacent!(B C D E G H I);

//! The types that a field of a derived register can have.

use arbitrary_int::{Int, UInt};

/// The type of a field in a `#[derive(Register)]` struct: `bool`, an integer of any width, or an
/// enum that derives this trait.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the type of a register's field",
    label = "not `bool`, an integer or an enum with `#[derive(FieldValue)]`"
)]
pub trait FieldValue: Sized {
    #[doc(hidden)]
    const FORM: Form;

    /// The value that `code` is read as, if there is one. A signed integer's code is its two's
    /// complement, as wide as the type.
    fn from_code(code: u64) -> Option<Self>;
    /// The code that is written for the value.
    fn code(&self) -> u64;
}

/// [`FieldValue::from_code`] for constants, in which a trait's methods cannot be called.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the type of a register's field",
    label = "not `bool`, an integer or an enum with `#[derive(FieldValue)]`"
)]
pub trait Constant<const CODE: u64>: Sized {
    /// The value that `CODE` is read as.
    const VALUE: Option<Self>;
}

/// What a type's codes are, and how many bits they take.
#[derive(Clone, Copy, Debug)]
pub enum Form {
    /// An unsigned integer, or `bool`.
    Unsigned(u8),
    /// A signed integer.
    Signed(u8),
    /// An enum.
    Named(u8),
}

const fn ones(width: u8) -> u64 {
    !u64::MAX.unbounded_shl(width as u32)
}

impl Form {
    /// Whether no bit is lost between the type and a field of `width` bits.
    pub const fn fits(self, width: u8, written: bool) -> bool {
        match self {
            Self::Unsigned(own) | Self::Signed(own) => own == width || (own > width && !written),
            Self::Named(needed) => needed <= width,
        }
    }

    /// The type's code for the `code` of a field of `width` bits, which keeps its sign.
    #[inline(always)]
    pub const fn widen(self, code: u64, width: u8) -> u64 {
        match self {
            Self::Signed(own) if code > ones(width) >> 1 => code | (ones(own) & !ones(width)),
            _ => code,
        }
    }
}

macro_rules! number {
    (
        [$($generic:tt)*] $number:ty, $form:ident($width:expr),
        |$code:ident| $decode:expr, |$value:ident| $encode:expr
    ) => {
        #[diagnostic::do_not_recommend]
        impl<$($generic)*> FieldValue for $number {
            const FORM: Form = Form::$form($width as u8);

            #[inline]
            fn from_code($code: u64) -> Option<Self> {
                ($code <= ones($width as u8)).then(|| $decode)
            }

            #[inline]
            fn code(&self) -> u64 {
                let $value = *self;
                u64::from($encode)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<const CODE: u64, $($generic)*> Constant<CODE> for $number {
            const VALUE: Option<Self> = match CODE {
                $code if $code <= ones($width as u8) => Some($decode),
                _ => None,
            };
        }
    };
}

macro_rules! integers {
    ($($unsigned:ident $signed:ident,)+) => {$(
        number!([] $unsigned, Unsigned(Self::BITS), |code| code as Self, |value| value);
        number!([] $signed, Signed(Self::BITS), |code| code as Self, |value| value.cast_unsigned());
        number!(
            [const WIDTH: usize] UInt<$unsigned, WIDTH>, Unsigned(WIDTH),
            |code| Self::extract_u64(code, 0), |value| value.value()
        );
        number!(
            [const WIDTH: usize] Int<$signed, WIDTH>, Signed(WIDTH),
            |code| Self::extract_u64(code, 0), |value| value.to_bits()
        );
    )+};
}

number!([] bool, Unsigned(1), |code| code == 1, |value| value);
integers!(u8 i8, u16 i16, u32 i32, u64 i64,);

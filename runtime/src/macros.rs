//! The parts that all drivers share. They expand inside `io/`, once for each kind of bus.

/// Defines a driver as a wrapper of the shadow of `$device`, which it dereferences to. A type after
/// `with` is the driver's own state.
macro_rules! driver {
    ($(#[$attribute:meta])* $name:ident $(<$variant:ident: $bound:path>)? on $device:ty $(, with $state:ty)?) => {
        $(#[$attribute])*
        pub struct $name<$($variant: $bound,)? B>(super::Shadow<$device, regsmith::I2c<B>> $(, $state)?);

        impl<$($variant: $bound,)? B> $name<$($variant,)? B> {
            /// Gives the bus back.
            pub fn release(self) -> B {
                self.0.release()
            }
        }

        impl<$($variant: $bound,)? B> core::ops::Deref for $name<$($variant,)? B> {
            type Target = super::Shadow<$device, regsmith::I2c<B>>;

            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }

        impl<$($variant: $bound,)? B> core::ops::DerefMut for $name<$($variant,)? B> {
            fn deref_mut(&mut self) -> &mut Self::Target {
                &mut self.0
            }
        }
    };
}

/// Implements `Picture` for a driver whose controls have the three fields by their usual names.
macro_rules! picture {
    ($name:ident $(<$variant:ident: $bound:path>)?) => {
        impl<$($variant: $bound,)? B: super::I2c> super::Picture for $name<$($variant,)? B> {
            type Error = regsmith::Error<B::Error>;

            picture!(contrast, set_contrast);
            picture!(brightness, set_brightness);
            picture!(saturation, set_saturation);
        }
    };
    ($get:ident, $set:ident) => {
        fn $get(&self) -> u8 {
            crate::common::level_of(self.controls().$get())
        }

        io!(
            async fn $set(&mut self, level: u8) -> Result<(), Self::Error> {
                wait!(self.update(|c| c.$set(crate::common::code_of(level))))
            }
        );
    };
}

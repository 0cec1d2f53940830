//! The derives of regsmith. Use them through the `derive` feature of the `regsmith` crate.
//!
//! Every derive also takes `#[regsmith(crate = path)]`, for a crate that has `regsmith` through
//! another. A dependency that is only renamed is found without it.

mod device;
mod field_value;
mod input;
mod options;
mod register;
mod settings;
mod spec;

use proc_macro::TokenStream;
use syn::{DeriveInput, Result};

/// Makes a unit struct stand for a chip, so that `Direct` and `Shadow` take it.
///
/// With `spec`, a path from the crate's manifest, the chip's whole generated API appears beside the
/// struct, in a module named after it and as visible as it is:
///
/// ```text
/// #[derive(regsmith::Device)]
/// #[regsmith(spec = "specs/demo.yaml")]
/// pub struct Demo;
/// ```
///
/// A chip whose registers all derive [`Register`](macro@Register) needs only its bus: `i2c(..)` or
/// `spi(..)` with the keys of a spec, and `address_bits` and `addressing` where they apply.
///
/// ```
/// #[derive(regsmith::Device)]
/// #[regsmith(i2c(address = [0x48, 0x49]), addressing = registers)]
/// struct Thermometer;
/// ```
#[proc_macro_derive(Device, attributes(regsmith))]
pub fn derive_device(input: TokenStream) -> TokenStream {
    run(input, device::expand)
}

/// Makes a struct the value of a register, for direct access on any device.
///
/// The struct takes `address`, `width`, `byte_order`, `access` and `reset`. Each field takes `bits`,
/// `access`, `trigger`, `on_write` and `accept`. All mean what they do in a spec.
///
/// ```
/// use regsmith::{Register, int::u4};
///
/// #[derive(Register)]
/// #[regsmith(address = 0x01, reset = 0x42)]
/// struct Control {
///     #[regsmith(bits = 5)]
///     mute: bool,
///     #[regsmith(bits = [7:6, 1:0])]
///     gain: u4,
/// }
///
/// assert_eq!(Control::RESET.gain, u4::new(0b01_10));
/// assert_eq!(Control { mute: true, ..Control::RESET }.pack(), 0x62);
/// ```
#[proc_macro_derive(Register, attributes(regsmith))]
pub fn derive_register(input: TokenStream) -> TokenStream {
    run(input, register::expand)
}

/// Makes an enum the type of a field in a derived [`Register`](macro@Register).
///
/// A variant's code is its discriminant, or its `code`: a number, a pattern, a range, or a list of
/// them. The first code, with `x` as 0, is the one written.
///
/// ```
/// use regsmith::FieldValue;
///
/// #[derive(FieldValue, Debug, PartialEq)]
/// enum Standard {
///     Pal = 0,
///     #[regsmith(code = [0b010, 0b100])]
///     Secam,
///     #[regsmith(code = 0b11x)]
///     Auto,
/// }
///
/// assert_eq!(Standard::from_code(0b111), Some(Standard::Auto));
/// assert_eq!(Standard::Auto.code(), 0b110);
/// ```
#[proc_macro_derive(FieldValue, attributes(regsmith))]
pub fn derive_field_value(input: TokenStream) -> TokenStream {
    run(input, field_value::expand)
}

/// Binds a struct's fields to those of a device that have their names.
///
/// The struct takes `device`: a type, or a list of variants. A field takes `field` where the
/// device's name differs, and `skip`. Where the device's controls have no accessor for a field,
/// `register` gives its register's type, or `at` one register of several. `index` chooses among the
/// repeats of a split field.
///
/// ```text
/// #[derive(regsmith::Settings)]
/// #[regsmith(device = Demo)]
/// struct Preset {
///     saturation: u6,
///     #[regsmith(field = luma, at = Palette::WHITE)]
///     white: u6,
/// }
///
/// tv.apply(&cinema)?;
/// let current = Preset::load(tv.controls())?;
/// ```
#[proc_macro_derive(Settings, attributes(regsmith))]
pub fn derive_settings(input: TokenStream) -> TokenStream {
    run(input, settings::expand)
}

type Expand = fn(&DeriveInput) -> Result<proc_macro2::TokenStream>;

fn run(input: TokenStream, expand: Expand) -> TokenStream {
    syn::parse2(input.into())
        .and_then(|input| expand(&input))
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}

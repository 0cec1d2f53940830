//! The traits through which generated code presents a chip.

use crate::catalog::Catalog;
use crate::image::{Array, Image};
use crate::map::{Behaviour, Map, Variant};
use crate::memory::Memory;

/// A chip, or one variant of it. Generated code implements this.
pub trait Device {
    /// The chip that this is a variant of, or `Self`.
    type Family: Family;
    /// Everything that can be written, with the setters that this variant has.
    type Controls: Image;
    #[doc(hidden)]
    const VARIANT: &'static Variant<'static> = &Variant::EMPTY;
}

/// What all variants of a chip share: one spec. Generated code implements this.
pub trait Family: Device<Family = Self> {
    /// Everything that can be read without clearing it.
    type Readings: Image;
    /// A bit per writable register.
    #[doc(hidden)]
    type Pending: Array<u8>;
    /// Room for the sub-address and the longest written burst.
    #[doc(hidden)]
    type Frame: Array<u8>;
    /// Room for the planner to weigh bursts, where `max_burst` cuts them.
    #[doc(hidden)]
    type Costs: Array<u32>;
    /// Room to remember the page, and whatever else a connection needs.
    #[doc(hidden)]
    type Page: Memory;
    #[doc(hidden)]
    const MAP: &'static Map<'static>;
    #[doc(hidden)]
    const BEHAVIOUR: &'static Behaviour<'static> = &Behaviour::EMPTY;
    #[doc(hidden)]
    const CATALOG: Catalog = Catalog(&[]);
}

/// A chip whose frames carry status bits. Generated code implements this.
#[diagnostic::on_unimplemented(message = "no bus in the spec of `{Self}` has a `status`")]
pub trait SendsStatus: Family {
    /// The type of the layout that the bus names.
    type Status;
    #[doc(hidden)]
    fn status(bits: u64) -> Self::Status;
}

/// The family of a register that belongs to no spec, and so works with any device.
pub enum AnyDevice {}

/// A register of the family `Self` can be used on a chip of the family `F`.
#[diagnostic::on_unimplemented(message = "this register belongs to `{Self}`, not to `{F}`")]
pub trait Fits<F> {}

impl<F: Family> Fits<F> for F {}
impl<F: Family> Fits<F> for AnyDevice {}

/// The whole-chip readings of the device `D`.
pub(crate) type ReadingsOf<D> = <<D as Device>::Family as Family>::Readings;

/// What a connection to the device `D` remembers.
pub(crate) type MemoryOf<D> = <<D as Device>::Family as Family>::Page;

/// Room for any one register, input or output of the device `D`.
pub(crate) type ValueOf<D> = <MemoryOf<D> as Memory>::Value;

//! A user's own struct, bound to fields of a chip.

use crate::bus::Carries;
use crate::device::Device;
use crate::error::{CodeError, Error};
use crate::{asynch, blocking};

/// Values for some fields of the device `D`. `#[derive(Settings)]` implements this.
///
/// `C` is always that device's controls. As a parameter of its own, it lets the compiler choose
/// among several devices by the controls that it is given.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no settings for `{C}`",
    note = "`#[derive(Settings)]` serves the devices and variants that its `device` lists"
)]
pub trait Settings<D: Device, C = <D as Device>::Controls>: Sized {
    /// Sets the fields, and leaves all others as they are.
    fn apply<'c>(&self, controls: &'c mut C) -> &'c mut C;
    /// The values that the fields have. It fails if one holds a code that has no name.
    fn load(controls: &C) -> Result<Self, CodeError>;
}

/// What a getter gives for a field of the type `T`: that, or a `Result` where codes lack a name.
#[diagnostic::on_unimplemented(
    message = "the device gives this field as `{Self}`, not as `{T}`",
    label = "another type than the device's field has"
)]
pub trait Decoded<T> {
    /// The value, or why there is none.
    fn decoded(self) -> Result<T, CodeError>;
}

#[diagnostic::do_not_recommend]
impl<T> Decoded<T> for T {
    fn decoded(self) -> Result<T, CodeError> {
        Ok(self)
    }
}

#[diagnostic::do_not_recommend]
impl<T> Decoded<T> for Result<T, CodeError> {
    fn decoded(self) -> Self {
        self
    }
}

impl<D: Device, T: Carries<D::Family> + blocking::Transport> blocking::Shadow<D, T> {
    /// Sets the fields of `settings` in one [`update`](Self::update): the rules see them together,
    /// and only what changed is sent.
    pub fn apply<Of: Device>(
        &mut self,
        settings: &impl Settings<Of, D::Controls>,
    ) -> Result<(), Error<T::Error>> {
        self.update(|controls| settings.apply(controls))
    }
}

impl<D: Device, T: Carries<D::Family> + asynch::Transport> asynch::Shadow<D, T> {
    /// Sets the fields of `settings` in one [`update`](Self::update): the rules see them together,
    /// and only what changed is sent.
    pub async fn apply<Of: Device>(
        &mut self,
        settings: &impl Settings<Of, D::Controls>,
    ) -> Result<(), Error<T::Error>> {
        self.update(|controls| settings.apply(controls)).await
    }
}

//! The derives and the build script API. `macros/tests` pins their error messages.

mod device;
mod field_value;
mod long;
mod outside;
mod register;
mod settings;

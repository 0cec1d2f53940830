//! The generated code of the five chips, against their datasheets' own numbers.

mod codes;
mod encoder;
mod maps;
mod resets;
mod variants;

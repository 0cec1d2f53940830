//! The generated code of the five chips, against their datasheets' own numbers.

mod codes;
mod doubts;
mod encoder;
mod maps;
mod resets;
mod scales;
mod variants;

//! What regsmith's runtime and its tools share: the tables that describe a chip, and everything that
//! is decided from them without I/O.
//!
//! This crate is no stable interface. Use the crate `regsmith`, which re-exports the parts that
//! generated code calls. Nothing here allocates or panics.

#![no_std]
#![deny(
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unwrap_used
)]

pub mod bits;
pub mod encoding;
pub mod frame;
pub mod image;
pub mod limits;
pub mod map;
pub mod marks;
pub mod plan;
pub mod quirks;
pub mod scale;

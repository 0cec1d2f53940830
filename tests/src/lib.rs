//! The invented chips in `specs/` and the examples, as generated Rust. That this crate builds without
//! a warning, as `no_std`, is itself a test.

#![no_std]
#![deny(warnings)]

include!(concat!(env!("OUT_DIR"), "/specs.rs"));

/// The Rust in the manual, as doctests.
#[cfg(doctest)]
#[doc = include_str!("../../docs/rust.md")]
pub struct RustPage;

/// The page on the derives, likewise.
#[cfg(doctest)]
#[doc = include_str!("../../docs/derive.md")]
pub struct DerivePage;

/// The page on the runtime, likewise.
#[cfg(doctest)]
#[doc = include_str!("../../docs/runtime.md")]
pub struct RuntimePage;

/// The page on a user's interface, likewise.
#[cfg(doctest)]
#[doc = include_str!("../../docs/interface.md")]
pub struct InterfacePage;

/// The page on the simulator, likewise.
#[cfg(doctest)]
#[doc = include_str!("../../docs/simulator.md")]
pub struct SimulatorPage;

/// The README, likewise.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
pub struct Readme;

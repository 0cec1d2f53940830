//! The registers of five ST television chips, a module each.
//!
//! The specs behind them are model-transcribed from the datasheets, and were not checked against
//! real chips.

#![no_std]

mod rust;

pub use rust::*;

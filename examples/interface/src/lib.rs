//! The generated modules of two specs that have no `bus`.

#![no_std]

include!(concat!(env!("OUT_DIR"), "/chips.rs"));

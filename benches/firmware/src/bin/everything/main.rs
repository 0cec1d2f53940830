//! The tour on blocking buses.

#![no_std]
#![no_main]

use {regsmith as runtime, stv_drivers as drivers};

macro_rules! io {
    ($(#[$attribute:meta])* $visibility:vis async fn $($rest:tt)*) => {
        $(#[$attribute])* $visibility fn $($rest)*
    };
}

macro_rules! keep {
    ($($call:expr),+ $(,)?) => {
        $(core::hint::black_box(&$call);)+
    };
}

mod tour;

regsmith_firmware::program!(tour::tour());

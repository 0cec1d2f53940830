//! The tour on async buses.

#![no_std]
#![no_main]

use core::pin::pin;
use core::task::{Context, Waker};

use {regsmith::asynch as runtime, stv_drivers::asynch as drivers};

macro_rules! io {
    ($($function:tt)*) => {
        $($function)*
    };
}

macro_rules! keep {
    ($($call:expr),+ $(,)?) => {
        $(core::hint::black_box(&$call.await);)+
    };
}

#[path = "everything/tour.rs"]
mod tour;

fn run() {
    let mut tour = pin!(tour::tour());
    let mut context = Context::from_waker(Waker::noop());
    while tour.as_mut().poll(&mut context).is_pending() {}
}

regsmith_firmware::program!(run());

//! The job of [`regsmith_firmware::with_driver`].

#![no_std]
#![no_main]

use core::hint::black_box;

use regsmith::int::u4;
use regsmith_firmware::{Bus, program, with_driver};

program!(with_driver::job(Bus, black_box(u4::new(9))));

//! The job of [`regsmith_firmware::by_hand`].

#![no_std]
#![no_main]

use core::hint::black_box;

use regsmith::int::u4;
use regsmith_firmware::{Bus, by_hand, program};

program!(by_hand::job(Bus, black_box(u4::new(9))));

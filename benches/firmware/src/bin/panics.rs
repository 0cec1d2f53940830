//! A program that can panic and can format, to show that the checks find both.

#![no_std]
#![no_main]

use core::fmt::Debug;
use core::hint::black_box;

regsmith_firmware::program!(&[1u8, 2, 3][black_box(0)] as &dyn Debug);

//! The baseline: vectors, start-up code and a loop.

#![no_std]
#![no_main]

regsmith_firmware::program!(());

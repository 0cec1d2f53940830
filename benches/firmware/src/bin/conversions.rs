//! Conversions in whole numbers, each in a function of its own so that it can be measured.

#![no_std]
#![no_main]

use regsmith_firmware::scales::scales::{acceleration, limit, output, temperature};

regsmith_firmware::program!((
    limit::to_millivolts as fn(_) -> _,
    limit::from_millivolts as fn(_) -> _,
    output::to_millivolts as fn(_) -> _,
    output::from_millivolts as fn(_) -> _,
    temperature::to_milli_celsius as fn(_) -> _,
    temperature::from_milli_celsius as fn(_) -> _,
    acceleration::to_micro_g as fn(_) -> _,
    acceleration::from_micro_g as fn(_) -> _,
));

//! A chip with latches, keys, views, encodings and procedures, to show that none of them can panic.

#![no_std]
#![no_main]

use core::hint::black_box;

use regsmith::Shadow;
use regsmith_firmware::Bus;
use regsmith_firmware::quirky::{Controls, Procedures, Quirky, buffers, registers, scales, values};

fn run() {
    let mut chip = Shadow::<Quirky, _>::spi(Bus, black_box(Controls::ZERO)).with_delay(Bus);
    chip.assume_reset();
    black_box(&chip.load());
    black_box(&chip.start());
    black_box(&chip.retune());
    let controls = black_box(*chip.controls());
    black_box(&(controls.hour_12(), controls.level(), controls.drift()));
    black_box(&chip.update(|c| {
        c.set_hour_24(black_box(Default::default()))
            .set_drift(black_box(Default::default()))
            .set_carrier(black_box(0))
    }));
    black_box(&chip.read::<registers::HighGain>());
    black_box(&chip.write_buffer(buffers::STORE.at(black_box(0)), black_box(&[0; 9])));
    black_box(scales::x::to_micro_g(
        black_box(0),
        black_box(values::FullScale::G2),
    ));
    black_box(scales::output::from_millivolts(black_box(0)));
    black_box(chip.is_pending());
}

regsmith_firmware::program!(run());

//! What the programs in `bin/` share. `measure.sh` builds and compares them.

#![cfg_attr(not(test), no_std)]
#![forbid(unsafe_code)]

mod bus;
pub mod by_hand;
#[cfg(test)]
mod same_job;
pub mod with_driver;

pub use bus::Bus;

include!(concat!(env!("OUT_DIR"), "/chips.rs"));

/// Leaves a text in every program that can panic, for `measure.sh` to find.
#[cfg(not(test))]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::black_box("this firmware can panic");
    }
}

/// Defines a program that evaluates `$job` for ever. The optimiser must keep the result.
#[macro_export]
macro_rules! program {
    ($job:expr) => {
        #[cortex_m_rt::entry]
        fn main() -> ! {
            loop {
                core::hint::black_box(&$job);
            }
        }
    };
}

//! The runtime and the simulator, on the invented chips.
//!
//! Expected bytes are literals, worked out from the specs in `specs/`.

// The files in `both/` are compiled twice on purpose.
#![allow(clippy::duplicate_mod)]

mod asynch;
mod blocking;
mod buses;
mod crc;
mod direct;
mod numbers;
mod planner;
mod quirks;
mod shadow;
mod simulated_frames;
mod simulated_quirks;
mod simulator;
mod triggers;
mod values;

use regsmith::sim::Log;

/// The transactions of a log, without their I2C address.
fn lines(log: Log) -> Vec<String> {
    assert!(!log.overflowed());
    let hex = |bytes: &[u8]| -> String { bytes.iter().map(|b| format!(" {b:02X}")).collect() };
    let line = |t: regsmith::sim::Transaction| {
        let arrow = if t.read.is_empty() { "" } else { " >" };
        let failed = if t.failed { " !" } else { "" };
        let line = format!("{}{arrow}{}{failed}", hex(t.written), hex(t.read));
        line.trim().to_owned()
    };
    log.iter().map(line).collect()
}

/// Asserts a simulated bus's transactions since the last time: the written bytes, `>` before the
/// read ones, and `!` after a failure.
macro_rules! assert_traffic {
    ($bus:expr, [$($line:expr),* $(,)?]) => {
        assert_eq!(crate::lines($bus.take_log()), &[$($line),*] as &[&str])
    };
}
use assert_traffic;

#[test]
fn misuse_does_not_compile() {
    trybuild::TestCases::new().compile_fail("tests/runtime/ui/*.rs");
}

//! The tests in `both/`, on blocking buses.

use regsmith::{Direct, Shadow, Transport};

#[path = "both/faults.rs"]
mod faults;
#[path = "both/frames.rs"]
mod frames;
#[path = "both/script.rs"]
pub mod script;

/// The result of a call, which a blocking one always has.
fn settle<T>(result: T) -> Option<T> {
    Some(result)
}

//! Plays `tests/scenarios` on every output, and holds both shadows to a model of a chip.
//!
//! The runners know regsmith only as a user does: by its binary, and by the files that it generates.

mod avr;
mod c;
mod calculator;
#[path = "../common/mod.rs"]
mod common;
mod decode;
mod encode;
mod player;
mod property;
mod rust;
mod scenario;
mod spec;
mod suite;
mod wire;

#[test]
fn blocking_rust_plays_the_scenarios() {
    rust::player("blocking").play(rust::can).close(130);
}

#[test]
fn async_rust_plays_the_scenarios() {
    rust::player("async").play(rust::can).close(130);
}

#[test]
fn c_plays_the_scenarios() {
    c::player().play(c::can).close(130);
}

#[test]
#[ignore = "needs gcc-avr, avr-libc and simavr; .ci/steps/c.sh installs them"]
fn c_plays_the_frames_where_int_has_16_bits() {
    avr::play().close(200);
}

#[test]
#[ignore = "needs Node and Chromium; .ci/steps/site.sh installs them"]
fn the_calculator_plays_the_scenarios() {
    calculator::play().close(140);
}

#[test]
fn encode_plays_the_scenarios() {
    encode::play().close(45);
}

#[test]
fn decode_plays_the_scenarios() {
    decode::play().close(130);
}

#[test]
fn the_blocking_shadow_keeps_its_promise() {
    property::check(rust::player("blocking"));
}

#[test]
fn the_async_shadow_keeps_its_promise() {
    property::check(rust::player("async"));
}

#[test]
fn the_async_shadow_keeps_its_promise_when_futures_are_dropped() {
    property::check(rust::player("dropping"));
}

#[test]
fn the_c_shadow_keeps_its_promise() {
    property::check(c::player());
}

//! The tests in `both/`, on async buses, and what concerns futures alone.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use proptest::prelude::*;
use regsmith::asynch::{Direct, Shadow, Transport};
use regsmith::sim::{Chip, Event, Fault, I2cBus};
use regsmith_tests::demo::{Controls, Demo};
use regsmith_tests::recorder::{Recorder, buffers::RECORDS};
use regsmith_tests::sensor::{Sensor, buffers::SAMPLES};

use crate::assert_traffic;

#[path = "both/faults.rs"]
mod faults;
#[path = "both/frames.rs"]
mod frames;
#[path = "both/script.rs"]
mod script;

/// The result of a call, or `None` if it stalled and was dropped there.
fn settle<T>(future: impl Future<Output = T>) -> Option<T> {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => Some(result),
        Poll::Pending => None,
    }
}

#[test]
fn a_future_that_was_never_polled_has_done_nothing() {
    let chip = Chip::<Demo>::new();
    let bus = I2cBus::new([&chip]);
    let mut tv = Shadow::<Demo, _>::i2c(&bus, Controls::RESET);
    tv.assume_reset();
    tv.stage(|c| c.set_restart(true)).unwrap();
    drop(tv.flush());
    assert_traffic!(bus, []);
    assert_eq!(settle(tv.flush()), Some(Ok(())));
    assert_eq!(chip.take_events(), [Event::Fired("restart")]);
}

#[test]
fn a_stall_leaves_the_future_pending() {
    let chip = Chip::<Demo>::new();
    let bus = I2cBus::new([&chip]);
    let mut tv = Shadow::<Demo, _>::i2c(&bus, Controls::RESET);
    bus.fail_after(0, Fault::Stall);
    assert_eq!(settle(tv.flush()), None);
}

/// Multi-threaded executors need this. It holds if it compiles.
fn _futures_are_send(bus: embedded_hal_mock::eh1::i2c::Mock) -> impl Send {
    async {
        Shadow::<Demo, _>::i2c(bus, Controls::RESET)
            .update(|c| c)
            .await
    }
}

fn _so_are_those_that_wait(bus: embedded_hal_mock::eh1::i2c::Mock) -> impl Send {
    async {
        Shadow::<Demo, _>::i2c(bus, Controls::RESET)
            .with_delay(embedded_hal_mock::eh1::delay::NoopDelay)
            .update(|c| c)
            .await
    }
}

fn _and_those_with_pages(bus: embedded_hal_mock::eh1::i2c::Mock) -> impl Send {
    async { Direct::<Sensor, _>::i2c(bus).read_all().await }
}

fn _and_those_with_frames(bus: embedded_hal_mock::eh1::i2c::Mock) -> impl Send {
    async {
        let delay = embedded_hal_mock::eh1::delay::NoopDelay;
        let mut chip = Direct::<Recorder, _>::i2c(bus).with_delay(delay);
        chip.read_buffer(RECORDS, &mut [0; 4]).await
    }
}

#[test]
fn a_future_of_a_plain_chip_has_no_room_for_a_frame() {
    let bus = embedded_hal_mock::eh1::i2c::Mock::new(&[]);
    let mut chip = Direct::<Sensor, _>::i2c(bus);
    // The room for a buffer's frame is 576 bytes or more.
    assert!(size_of_val(&chip.read_buffer(SAMPLES, &mut [])) < 576);
    chip.release().done();
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 128, failure_persistence: None, ..Default::default() })]

    #[test]
    fn blocking_and_async_do_the_same(steps: Vec<(u8, u8, Option<u8>)>) {
        prop_assert_eq!(script::run(&steps), crate::blocking::script::run(&steps));
    }
}

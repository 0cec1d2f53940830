use std::pin::pin;
use std::task::{Context, Poll, Waker};

use stv_drivers::asynch as drivers;

fn finish<T>(future: impl Future<Output = T>) -> T {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(output) => output,
        Poll::Pending => panic!("the mock bus never waits"),
    }
}

macro_rules! run {
    ($call:expr) => {
        crate::asynch::finish($call)
    };
}

#[path = "chips/mod.rs"]
mod chips;

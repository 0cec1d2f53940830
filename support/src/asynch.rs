//! [`Direct`] and [`Shadow`] for embedded-hal-async.
//!
//! They send the same bytes as the blocking ones. A future may be dropped at any point: what was
//! not confirmed stays pending, and a trigger is dropped with it once the first write has begun.
//!
//! That takes a bus which ends its transaction when it is dropped. The `SpiDevice` of
//! embassy-embedded-hal 0.4 and later does. The `ExclusiveDevice` of embedded-hal-bus 0.3 leaves chip
//! select low, so that the next transfer lands in the wrong register.

// The files in `io/` are compiled twice on purpose; `blocking.rs` has the other half.
#![allow(clippy::duplicate_mod, async_fn_in_trait)]

use embedded_hal_async as hal;

macro_rules! io {
    ($($function:tt)*) => {
        $($function)*
    };
}

macro_rules! later {
    ($output:ty) => {
        impl Future<Output = $output>
    };
}

macro_rules! at_once {
    ($value:expr) => {
        core::future::poll_fn(|_| core::task::Poll::Ready($value))
    };
}

macro_rules! either {
    ($choice:ty, [$($shared:ident),*], $yes:expr, $no:expr) => {
        <$choice>::of(($($shared,)*), move |($($shared,)*)| $yes, move |($($shared,)*)| $no)
    };
}

macro_rules! wait {
    ($call:expr) => {
        $call.await
    };
}

// An `await` under a constant `if` would still be linked, as a state that the future can resume in.
macro_rules! wait_if {
    ($needed:expr, $call:expr, $otherwise:expr) => {{
        let mut call = core::pin::pin!(if const { $needed } { Some($call) } else { None });
        core::future::poll_fn(move |context| match call.as_mut().as_pin_mut() {
            Some(call) if const { $needed } => call.poll(context),
            _ => core::task::Poll::Ready($otherwise),
        })
        .await
    }};
}

#[path = "io/bus.rs"]
mod bus;
#[path = "io/direct.rs"]
mod direct;
#[path = "io/framed.rs"]
mod framed;
#[path = "io/interface.rs"]
mod interface;
#[path = "io/link.rs"]
mod link;
#[path = "io/port.rs"]
mod port;
#[path = "io/shadow.rs"]
mod shadow;
#[path = "io/steps.rs"]
mod steps;
#[path = "io/transport.rs"]
mod transport;
#[path = "io/views.rs"]
mod views;
#[path = "io/wire.rs"]
mod wire;

pub use direct::Direct;
pub use interface::Interface;
pub use port::Port;
pub use shadow::Shadow;
pub use transport::Transport;

//! The code in `io/`, compiled for embedded-hal.

use embedded_hal as hal;

/// Defines a function that waits for the bus: here, a plain one.
macro_rules! io {
    ($(#[$attribute:meta])* $visibility:vis async fn $($rest:tt)*) => {
        $(#[$attribute])* $visibility fn $($rest)*
    };
}

/// What a function returns that leaves the waiting to its caller. That spares a future of its own.
macro_rules! later {
    ($output:ty) => {
        $output
    };
}

/// A value, where a call that is waited for is expected.
macro_rules! at_once {
    ($value:expr) => {
        $value
    };
}

/// One of two calls, by a [`Choice`](crate::choice::Choice). Both may use the `$shared` borrows.
macro_rules! either {
    ($choice:ty, [$($shared:ident),*], $yes:expr, $no:expr) => {
        if const { <$choice>::YES } { $yes } else { $no }
    };
}

/// Waits for a call of such a function.
macro_rules! wait {
    ($call:expr) => {
        $call
    };
}

/// Waits for a call if the constant `$needed` holds, and is `$otherwise` if not.
macro_rules! wait_if {
    ($needed:expr, $call:expr, $otherwise:expr) => {
        if const { $needed } { $call } else { $otherwise }
    };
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

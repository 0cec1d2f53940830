//! Makes calls on generated Rust. `../player.rs` has the protocol, and `../rust.rs` writes `calls.rs`.

#![allow(unused)]

use std::fmt::Display;
use std::task::Poll;
use std::{env, future, io, process};

use embedded_hal::{i2c, spi};
use regsmith::{CodeError, Device, Error, I2cAddress, Index, Refusal, int};

#[path = "../generated/rust/mod.rs"]
mod chips;

mod blocking {
    use regsmith::{Direct, Shadow};

    use super::*;

    fn run<T>(result: T) -> Option<T> {
        Some(result)
    }

    include!("calls.rs");
}

mod asynch {
    use std::task::{Context, Waker};

    use regsmith::asynch::{Direct, Shadow};

    use super::*;

    /// Gives `None` for a future that it has dropped because it hangs.
    fn run<F: Future>(future: F) -> Option<F::Output> {
        let mut future = std::pin::pin!(future);
        let mut context = Context::from_waker(Waker::noop());
        (0..1000).find_map(|_| match future.as_mut().poll(&mut context) {
            Poll::Ready(result) => Some(result),
            Poll::Pending => None,
        })
    }

    include!("calls.rs");
}

fn mode_is(mode: &str) -> bool {
    env::args().any(|argument| argument == mode)
}

fn main() {
    loop {
        match mode_is("blocking") {
            true => blocking::open(next()),
            false => asynch::open(next()),
        }
    }
}

/// Keeps a program's variables out of the frame that all programs share.
fn apart(program: fn()) {
    program();
}

/// Gives all changes one type, so that `update` is compiled once for a chip.
fn change<D: Device>(
    change: fn(&mut D::Controls) -> &mut D::Controls,
) -> fn(&mut D::Controls) -> &mut D::Controls {
    change
}

fn hear() -> Vec<i64> {
    let Some(Ok(line)) = io::stdin().lines().next() else {
        process::exit(0)
    };
    line.split(' ').map(|word| word.parse().unwrap()).collect()
}

fn next() -> i64 {
    hear()[0]
}

fn value(value: impl Display) {
    println!("value {value}");
}

fn listed(code: Result<impl Display, CodeError>) {
    match code {
        Ok(code) => value(code),
        Err(error) => value(format!("unlisted {}", error.code)),
    }
}

fn done(result: &str) {
    println!("done {result}");
}

/// What a call gave. If it failed, that is reported.
fn passed<T>(result: Option<Result<T, Error<Failure>>>) -> Option<T> {
    done(match result {
        Some(Ok(answer)) => return Some(answer),
        Some(Err(Error::Bus(_))) => "bus",
        Some(Err(Error::RequestDropped(_))) => "dropped",
        Some(Err(Error::Refused(Refusal::Code(_)) | Error::Code(_))) => "code",
        Some(Err(Error::Refused(Refusal::Rule(_)))) => "rule",
        Some(Err(Error::Refused(Refusal::Variant(_)))) => "variant",
        Some(Err(Error::Refused(Refusal::Length))) => "length",
        Some(Err(Error::Refused(Refusal::View(_)))) => "view",
        Some(Err(Error::Check)) => "check",
        Some(Err(Error::Timeout(step))) => {
            println!("value {step}");
            "timeout"
        }
        Some(Err(Error::Unexpected(step))) => {
            println!("value {step}");
            "unexpected"
        }
        Some(Err(error)) => panic!("no scenario has a word for {error:?}"),
        None => "abandoned",
    });
    None
}

struct Bus;

#[derive(Debug)]
struct Failure;

impl i2c::Error for Failure {
    fn kind(&self) -> i2c::ErrorKind {
        i2c::ErrorKind::Other
    }
}

impl spi::Error for Failure {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

impl i2c::ErrorType for Bus {
    type Error = Failure;
}

impl spi::ErrorType for Bus {
    type Error = Failure;
}

/// Has the test make one transaction, and deals the answer out to `places`.
fn exchange(head: &str, sent: &[u8], places: Vec<Option<&mut u8>>) -> Result<(), Failure> {
    let bytes: String = sent.iter().map(|byte| format!(" {byte}")).collect();
    println!("{head}{bytes}");
    let answer = hear();
    let failed = answer[0] != 0;
    for (index, place) in places.into_iter().enumerate() {
        if let Some(place) = place {
            // A failed transaction may leave anything in its buffer.
            *place = if failed {
                0xFF
            } else {
                answer[1 + index] as u8
            };
        }
    }
    if failed { Err(Failure) } else { Ok(()) }
}

impl i2c::I2c for Bus {
    fn transaction(&mut self, address: u8, parts: &mut [i2c::Operation]) -> Result<(), Failure> {
        let (mut sent, mut places) = (Vec::new(), Vec::new());
        for part in parts {
            match part {
                i2c::Operation::Write(bytes) if places.is_empty() => sent.extend(*bytes),
                i2c::Operation::Write(_) => panic!("a write follows a read"),
                i2c::Operation::Read(bytes) => places.extend(bytes.iter_mut().map(Some)),
            }
        }
        exchange(&format!("i2c {address} {}", places.len()), &sent, places)
    }
}

impl spi::SpiDevice for Bus {
    fn transaction(&mut self, parts: &mut [spi::Operation<u8>]) -> Result<(), Failure> {
        let (mut sent, mut places) = (Vec::new(), Vec::new());
        for part in parts {
            match part {
                spi::Operation::Write(bytes) => sent.extend(*bytes),
                spi::Operation::Read(bytes) => places.extend(bytes.iter_mut().map(Some)),
                spi::Operation::Transfer(received, bytes) => {
                    sent.extend(*bytes);
                    places.extend(received.iter_mut().map(Some));
                }
                spi::Operation::TransferInPlace(bytes) => {
                    sent.extend(&**bytes);
                    places.extend(bytes.iter_mut().map(Some));
                }
                other => panic!("no scenario has a word for {other:?}"),
            }
            let clocked = sent.len().max(places.len());
            sent.resize(clocked, 0);
            places.resize_with(clocked, || None);
        }
        exchange("spi", &sent, places)
    }
}

fn method(name: &str, number: u32, sent: &[u8], answer: &mut [u8]) -> Result<(), Failure> {
    let head = format!("{name} {number} {}", answer.len());
    exchange(&head, sent, answer.iter_mut().map(Some).collect())
}

impl regsmith::Interface for Bus {
    type Error = Failure;

    fn write(&mut self, address: u32, data: &[u8]) -> Result<(), Failure> {
        method("WRITE", address, data, &mut [])
    }

    fn read(&mut self, address: u32, data: &mut [u8]) -> Result<(), Failure> {
        method("READ", address, &[], data)
    }

    fn command(&mut self, opcode: u32, input: &[u8], output: &mut [u8]) -> Result<(), Failure> {
        method("COMMAND", opcode, input, output)
    }
}

impl regsmith::asynch::Interface for Bus {
    type Error = Failure;

    async fn write(&mut self, address: u32, data: &[u8]) -> Result<(), Failure> {
        later(method("WRITE", address, data, &mut [])).await
    }

    async fn read(&mut self, address: u32, data: &mut [u8]) -> Result<(), Failure> {
        later(method("READ", address, &[], data)).await
    }

    async fn command(
        &mut self,
        opcode: u32,
        input: &[u8],
        output: &mut [u8],
    ) -> Result<(), Failure> {
        later(method("COMMAND", opcode, input, output)).await
    }
}

impl embedded_hal::delay::DelayNs for Bus {
    fn delay_ns(&mut self, ns: u32) {
        println!("wait {}", ns / 1000);
    }
}

impl embedded_hal_async::delay::DelayNs for Bus {
    async fn delay_ns(&mut self, ns: u32) {
        later(Ok(())).await;
        println!("wait {}", ns / 1000);
    }
}

/// Ends an async transaction as hardware does, in a later poll.
async fn later(result: Result<(), Failure>) -> Result<(), Failure> {
    let (hangs, mut waited) = (result.is_err() && mode_is("dropping"), false);
    let poll = |_: &mut std::task::Context| match std::mem::replace(&mut waited, !hangs) {
        true => Poll::Ready(()),
        false => Poll::Pending,
    };
    future::poll_fn(poll).await;
    result
}

impl embedded_hal_async::i2c::I2c for Bus {
    async fn transaction(
        &mut self,
        address: u8,
        parts: &mut [i2c::Operation<'_>],
    ) -> Result<(), Failure> {
        later(i2c::I2c::transaction(self, address, parts)).await
    }
}

impl embedded_hal_async::spi::SpiDevice for Bus {
    async fn transaction(&mut self, parts: &mut [spi::Operation<'_, u8>]) -> Result<(), Failure> {
        later(spi::SpiDevice::transaction(self, parts)).await
    }
}

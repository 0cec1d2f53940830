//! Simulated buses, which log their traffic and fail on demand.

use core::cell::{Cell, RefCell};
use core::{future, mem};

use embedded_hal::i2c::{self, NoAcknowledgeSource};
use embedded_hal::spi;
use regsmith_core::frame::Seen;

use super::chip::{I2cChip, I2cSignal, SpiChip, SpiSignal};
use super::framed::LINE;
use super::log::Log;
use super::record::Record;
use super::transfer::IDLE;
use crate::bits::{byte, merge};

/// What goes wrong at one byte. Unless it is `Corrupt`, the transaction ends there. On a plain bus its
/// earlier bytes have acted; a step of a frame acts only once all that it sends has arrived.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Fault {
    /// The byte does not get through, and the driver gets an error.
    Nack,
    /// The byte gets through, and the driver gets an error all the same.
    LostAck,
    /// The byte gets through, and the future never completes, so the test can drop it there. A
    /// blocking driver gets an error.
    Stall,
    /// The byte's lowest bit is inverted, on SPI in both directions, and the transaction goes on. Only
    /// a CRC or parity can show that. An I2C address byte is not acknowledged.
    Corrupt,
}

/// The log and the planned fault of one bus.
struct Probe {
    // No borrow outlives a statement, so none can fail.
    log: RefCell<Log>,
    fault: Cell<Option<(usize, Fault)>>,
}

impl Probe {
    const fn new() -> Self {
        Self {
            log: RefCell::new(Log::EMPTY),
            fault: Cell::new(None),
        }
    }

    /// The bytes of `sent` as they will arrive, after `before` others, if they all will.
    fn foresee(&self, before: usize, sent: impl Iterator<Item = u8>) -> Option<Record<u8, LINE>> {
        let (fault, mut line) = (self.fault.get(), Record::new(0));
        for (byte, at) in sent.zip(before..) {
            line.push(byte ^ u8::from(fault == Some((at, Fault::Corrupt))));
        }
        let arrives = match fault {
            Some((at, Fault::Corrupt)) => at >= before,
            Some((at, kind)) => at + usize::from(kind != Fault::Nack) >= before + line.len(),
            None => true,
        };
        arrives.then_some(line)
    }

    /// Lets `transfer` move one byte, unless a fault stops it. It gets the bits to invert.
    fn clock(&self, transfer: impl FnOnce(u8)) -> Result<(), Fault> {
        let fault = match self.fault.take() {
            Some((0, fault)) => Some(fault),
            later => {
                self.fault.set(later.map(|(bytes, kind)| (bytes - 1, kind)));
                None
            }
        };
        if fault != Some(Fault::Nack) {
            transfer((fault == Some(Fault::Corrupt)).into());
        }
        fault
            .filter(|fault| *fault != Fault::Corrupt)
            .map_or(Ok(()), Err)
    }
}

/// The methods that both buses have.
macro_rules! probed {
    () => {
        /// Takes the transactions since the last call.
        pub fn take_log(&self) -> Log {
            mem::replace(&mut self.probe.log.borrow_mut(), Log::EMPTY)
        }

        /// Lets `bytes` more bytes pass, in however many transactions, and has `fault` strike the
        /// next, once. Bytes in both directions count, and so do I2C address bytes.
        pub fn fail_after(&self, bytes: usize, fault: Fault) {
            self.probe.fault.set(Some((bytes, fault)));
        }

        /// Calls off a fault that has not struck yet, and says whether there was one.
        pub fn cancel_fault(&self) -> bool {
            self.probe.fault.take().is_some()
        }
    };
}

/// A bus as a delay that takes no time. It tells its chips of the wait, and notes it in its log.
macro_rules! delays {
    ($($bus:ident)+) => {$(
        impl embedded_hal::delay::DelayNs for &$bus<'_> {
            fn delay_ns(&mut self, ns: u32) {
                self.wait(ns);
            }
        }

        impl embedded_hal_async::delay::DelayNs for &$bus<'_> {
            async fn delay_ns(&mut self, ns: u32) {
                self.wait(ns);
            }
        }
    )+};
}

delays!(I2cBus SpiBus);

/// An I2C bus with simulated chips. `&I2cBus` implements the blocking and the async `I2c` and `DelayNs`.
///
/// An address that no chip has is not acknowledged. Chips that share an address all listen, and
/// their answers are AND-ed, as on real wires.
pub struct I2cBus<'a> {
    chips: [Option<&'a dyn I2cChip>; 16],
    probe: Probe,
}

impl<'a> I2cBus<'a> {
    /// A bus with up to 16 chips: `I2cBus::new([&encoder, &processor])`.
    pub fn new<const N: usize>(chips: [&'a dyn I2cChip; N]) -> Self {
        const { assert!(N <= 16, "a simulated bus takes up to 16 chips") };
        Self {
            chips: core::array::from_fn(|index| chips.get(index).copied()),
            probe: Probe::new(),
        }
    }

    probed!();

    fn wait(&self, ns: u32) {
        self.chips.iter().flatten().for_each(|chip| chip.wait(ns));
        self.probe.log.borrow_mut().wait(ns);
    }

    /// Gives the byte on the bus, or `None` if no chip has `address`.
    fn signal(&self, address: u8, signal: I2cSignal<'_>) -> Option<u8> {
        let chips = self.chips.iter().flatten();
        let answers = chips.filter_map(|chip| chip.on_i2c(address, signal));
        answers.reduce(|one, other| one & other)
    }

    fn run(&self, address: u8, operations: &mut [i2c::Operation<'_>]) -> Result<(), I2cFailure> {
        let is_read = |operation: &i2c::Operation<'_>| matches!(operation, i2c::Operation::Read(_));
        let (listening, mut reading) = (operations.iter().any(is_read), None);
        let (sent, received) = operations
            .iter()
            .map(|operation| match operation {
                i2c::Operation::Write(bytes) => (*bytes, 0),
                i2c::Operation::Read(bytes) => (&[][..], bytes.len()),
            })
            .fold(
                (Record::<u8, LINE>::new(0), 0),
                |(mut sent, received), (bytes, count)| {
                    bytes.iter().for_each(|byte| sent.push(*byte));
                    (sent, received + count)
                },
            );
        let (sent, chip) = (self.probe.foresee(1, sent.iter().copied()), Some(address));
        let seen = sent.as_deref().map(|sent| Seen {
            chip,
            sent,
            received,
        });
        self.signal(address, I2cSignal::Whole(seen));
        let result = operations.iter_mut().try_for_each(|operation| {
            // Adjacent operations of one direction share a start.
            let reads = is_read(operation);
            if reading.replace(reads) != Some(reads) {
                let signal = if reads {
                    I2cSignal::StartRead
                } else {
                    I2cSignal::StartWrite { listening }
                };
                self.start(address, signal)?;
            }
            self.carry(address, operation)
                .map_err(|fault| (fault, NoAcknowledgeSource::Data))
        });
        let whole = result.is_ok();
        self.signal(address, I2cSignal::Stop { whole });
        self.probe.log.borrow_mut().close(Some(address), !whole);
        result
    }

    fn start(&self, address: u8, signal: I2cSignal<'_>) -> Result<(), I2cFailure> {
        let mut answer = None;
        let result = self
            .probe
            .clock(|flip| answer = (flip == 0).then(|| self.signal(address, signal)).flatten());
        let result = result.and(answer.map(drop).ok_or(Fault::Nack));
        result.map_err(|fault| (fault, NoAcknowledgeSource::Address))
    }

    fn carry(&self, address: u8, operation: &mut i2c::Operation<'_>) -> Result<(), Fault> {
        let probe = &self.probe;
        match operation {
            i2c::Operation::Write(bytes) => bytes.iter().try_for_each(|byte| {
                probe.clock(|flip| {
                    self.signal(address, I2cSignal::Write(byte ^ flip));
                    probe.log.borrow_mut().written.push(byte ^ flip);
                })
            }),
            i2c::Operation::Read(bytes) => bytes.iter_mut().try_for_each(|byte| {
                probe.clock(|flip| {
                    *byte = self.signal(address, I2cSignal::Read).unwrap_or(IDLE) ^ flip;
                    probe.log.borrow_mut().read.push(*byte);
                })
            }),
        }
    }
}

/// A fault, and the kind of byte that it struck.
type I2cFailure = (Fault, NoAcknowledgeSource);

fn i2c_error((fault, source): I2cFailure) -> i2c::ErrorKind {
    match fault {
        Fault::Nack | Fault::LostAck => i2c::ErrorKind::NoAcknowledge(source),
        Fault::Stall | Fault::Corrupt => i2c::ErrorKind::Other,
    }
}

impl i2c::ErrorType for &I2cBus<'_> {
    type Error = i2c::ErrorKind;
}

impl i2c::I2c for &I2cBus<'_> {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), Self::Error> {
        self.run(address, operations).map_err(i2c_error)
    }
}

impl embedded_hal_async::i2c::I2c for &I2cBus<'_> {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), Self::Error> {
        match self.run(address, operations) {
            Err((Fault::Stall, _)) => future::pending().await,
            result => result.map_err(i2c_error),
        }
    }
}

/// One simulated chip behind its chip select. `&SpiBus` implements the blocking and the async
/// `SpiDevice` and `DelayNs`.
pub struct SpiBus<'a> {
    chip: &'a dyn SpiChip,
    probe: Probe,
}

impl<'a> SpiBus<'a> {
    /// The connection to `chip`.
    pub fn new(chip: &'a dyn SpiChip) -> Self {
        let probe = Probe::new();
        Self { chip, probe }
    }

    probed!();

    fn wait(&self, ns: u32) {
        self.chip.wait(ns);
        self.probe.log.borrow_mut().wait(ns);
    }

    fn run(&self, operations: &mut [spi::Operation<'_, u8>]) -> Result<(), Fault> {
        use spi::Operation::{DelayNs, Read, Transfer, TransferInPlace, Write};

        let deaf = |operation: &spi::Operation<'_, u8>| matches!(operation, Write(_) | DelayNs(_));
        let listening = !operations.iter().all(deaf);
        let sent = operations.iter().flat_map(|operation| {
            let (clocks, write): (_, &[u8]) = match operation {
                Write(write) => (0, write),
                Read(read) => (read.len(), &[]),
                Transfer(read, write) => (read.len(), write),
                TransferInPlace(bytes) => (0, bytes),
                DelayNs(_) => (0, &[]),
            };
            (0..clocks.max(write.len())).map(move |at| byte(write, at))
        });
        let (sent, received) = (self.probe.foresee(0, sent), listening.into());
        let seen = sent.as_deref().map(|sent| Seen {
            chip: None,
            sent,
            received,
        });
        self.chip.on_spi(SpiSignal::Whole(seen));
        self.chip.on_spi(SpiSignal::Select { listening });
        let result = operations.iter_mut().try_for_each(|op| match op {
            Write(write) => self.carry(&mut [], write),
            Read(read) => self.carry(read, &[]),
            Transfer(read, write) => self.carry(read, write),
            TransferInPlace(bytes) => bytes.iter_mut().try_for_each(|place| {
                let write = [*place];
                self.carry(core::slice::from_mut(place), &write)
            }),
            DelayNs(ns) => {
                self.chip.wait(*ns);
                Ok(())
            }
        });
        let whole = result.is_ok();
        self.chip.on_spi(SpiSignal::Deselect { whole });
        self.probe.log.borrow_mut().close(None, !whole);
        result
    }

    /// Clocks as many bytes as the longer buffer has.
    fn carry(&self, read: &mut [u8], write: &[u8]) -> Result<(), Fault> {
        (0..read.len().max(write.len())).try_for_each(|index| {
            self.probe.clock(|flip| {
                let byte = byte(write, index) ^ flip;
                let answer = self.chip.on_spi(SpiSignal::Exchange(byte)) ^ flip;
                merge(read, index, 0xFF, answer);
                if index < write.len() {
                    self.probe.log.borrow_mut().written.push(byte);
                }
                if index < read.len() {
                    self.probe.log.borrow_mut().read.push(answer);
                }
            })
        })
    }
}

impl spi::ErrorType for &SpiBus<'_> {
    type Error = spi::ErrorKind;
}

impl spi::SpiDevice for &SpiBus<'_> {
    fn transaction(
        &mut self,
        operations: &mut [spi::Operation<'_, u8>],
    ) -> Result<(), Self::Error> {
        self.run(operations).map_err(|_| spi::ErrorKind::Other)
    }
}

impl embedded_hal_async::spi::SpiDevice for &SpiBus<'_> {
    async fn transaction(
        &mut self,
        operations: &mut [spi::Operation<'_, u8>],
    ) -> Result<(), Self::Error> {
        match self.run(operations) {
            Err(Fault::Stall) => future::pending().await,
            result => result.map_err(|_| spi::ErrorKind::Other),
        }
    }
}

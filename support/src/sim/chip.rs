//! A simulated chip, as a test and as a bus see it.

use core::cell::RefCell;

use super::record::Record;
use super::report::{Event, SetupError, Violation};
use super::transfer::{FIFO_ROOM, IDLE, State};
use crate::access::{Readable, Writable};
use crate::bus::{I2cAddress, OnI2c, OnSpi};
use crate::device::{Device, ReadingsOf};
use crate::handle::Buffer;
use crate::register::Command;

/// The device `D`, as far as its spec describes it.
///
/// It starts from its reset values, with 0 where the spec has none.
pub struct Chip<D: Device> {
    // No borrow outlives a call or spans a call of the user's code, so none can fail.
    state: RefCell<State<D>>,
    address: Option<I2cAddress<D>>,
}

impl<D: Device> Default for Chip<D> {
    fn default() -> Self {
        Self::new()
    }
}

impl<D: Device> Chip<D> {
    /// A chip that has just been switched on; on I2C, at its default address.
    pub fn new() -> Self {
        Self {
            state: RefCell::new(State::new()),
            address: None,
        }
    }

    /// The same, at the I2C address that its pins choose.
    pub fn at(address: I2cAddress<D>) -> Self {
        let address = Some(address);
        Self {
            address,
            ..Self::new()
        }
    }

    /// The settings that the chip holds. Triggers and `on_write` bits are 0 in them.
    pub fn controls(&self) -> D::Controls {
        self.state.borrow().memory.controls()
    }

    /// What reading the chip would give. This clears nothing.
    pub fn readings(&self) -> ReadingsOf<D> {
        self.state.borrow().memory.readings
    }

    /// A field's code as it would be read, or as it was written if it cannot be read.
    ///
    /// `field` is in snake case: its bare name, or `register.field` in a spec that is not `flat`.
    pub fn get(&self, field: &str) -> Result<i128, SetupError> {
        self.state.borrow().memory.get(field)
    }

    /// Changes a field as the chip itself would: status, a flag, or a `volatile` setting. Any code
    /// that fits is taken, listed or not, and nothing fires.
    pub fn set(&self, field: &str, code: impl Into<i128>) -> Result<(), SetupError> {
        let code = code.into();
        self.state.borrow_mut().memory.set(field, code)
    }

    /// Returns every register to its reset value, as a supply drop would.
    pub fn reset(&self) {
        self.state.borrow_mut().memory.reset(None);
    }

    /// Sets the bits that the command `C` answers with from now on, in place of 0. Up to 32
    /// commands can have one.
    pub fn answer<C: Command<Family = D::Family>>(&self, bits: u64) -> Result<(), SetupError> {
        let (answers, opcode) = (&mut self.state.borrow_mut().answers, C::OPCODE);
        if bits.unbounded_shr(u32::from(opcode.output.size) * 8) != 0 {
            return Err(SetupError::OutOfRange);
        }
        answers.remove(|(code, _)| *code == opcode.code);
        if answers.room() == 0 {
            return Err(SetupError::Full);
        }
        answers.push((opcode.code, bits));
        Ok(())
    }

    /// Queues bytes for the driver to read from a FIFO. All FIFOs together hold 1024.
    pub fn feed<A: Readable>(
        &self,
        buffer: Buffer<D::Family, A>,
        bytes: &[u8],
    ) -> Result<(), SetupError> {
        let queue = &mut self.state.borrow_mut().to_read;
        if bytes.len() > queue.room() {
            return Err(SetupError::Full);
        }
        for byte in bytes {
            queue.push((buffer.fifo(), *byte));
        }
        Ok(())
    }

    /// Takes the bytes that the driver has written to a FIFO. All FIFOs together hold 1024.
    pub fn drain<A: Writable>(&self, buffer: Buffer<D::Family, A>) -> Record<u8, FIFO_ROOM> {
        let (queue, mut bytes) = (&mut self.state.borrow_mut().written, Record::new(0));
        let all = queue.take();
        for &(fifo, byte) in all.iter() {
            if fifo == buffer.fifo() {
                bytes.push(byte);
            } else {
                queue.push((fifo, byte));
            }
        }
        // Another FIFO that is still to be drained may be the one that lost bytes.
        *queue = queue
            .take()
            .lacking(all.overflowed() && bytes.len() < all.len());
        bytes.lacking(all.overflowed())
    }

    /// Takes the triggers and commands that have acted, oldest first.
    pub fn take_events(&self) -> Record<Event, 64> {
        self.state.borrow_mut().reports.events.take()
    }

    /// Takes what was done against the spec, each fault once, and adds what is wrong with the
    /// settings as they now stand.
    pub fn take_violations(&self) -> Record<Violation, 64> {
        let state = &mut *self.state.borrow_mut();
        state.memory.check(&mut state.reports);
        state.reports.violations.take()
    }
}

/// What a chip sees of an I2C transaction.
#[derive(Clone, Copy)]
pub enum I2cSignal {
    StartWrite { listening: bool },
    StartRead,
    Write(u8),
    Read,
    Stop { whole: bool },
}

/// What a chip sees of an SPI transaction.
#[derive(Clone, Copy)]
pub enum SpiSignal {
    Select { listening: bool },
    Exchange(u8),
    Deselect { whole: bool },
}

/// A [`Chip`] of any device that has an I2C interface.
pub trait I2cChip {
    /// Gives the byte that the chip puts on the bus, or `None` if `address` is not its own.
    #[doc(hidden)]
    fn on_i2c(&self, address: u8, signal: I2cSignal) -> Option<u8>;
}

/// A [`Chip`] of any device that has an SPI interface.
pub trait SpiChip {
    /// Gives the byte that the chip puts on the bus.
    #[doc(hidden)]
    fn on_spi(&self, signal: SpiSignal) -> u8;
}

impl<D: Device<Family: OnI2c>> I2cChip for Chip<D> {
    fn on_i2c(&self, address: u8, signal: I2cSignal) -> Option<u8> {
        if address != self.address.unwrap_or(I2cAddress::DEFAULT).get() {
            return None;
        }
        let (mut state, protocol) = (self.state.borrow_mut(), <D::Family as OnI2c>::PROTOCOL);
        match signal {
            I2cSignal::StartWrite { listening } => state.begin(listening),
            I2cSignal::StartRead => state.begin_read(protocol),
            I2cSignal::Write(byte) => state.take(protocol, byte),
            I2cSignal::Read => return Some(state.give(protocol)),
            I2cSignal::Stop { whole } => state.end(whole),
        }
        Some(IDLE)
    }
}

impl<D: Device<Family: OnSpi>> SpiChip for Chip<D> {
    fn on_spi(&self, signal: SpiSignal) -> u8 {
        let (mut state, protocol) = (self.state.borrow_mut(), <D::Family as OnSpi>::PROTOCOL);
        match signal {
            SpiSignal::Select { listening } => state.begin(listening),
            SpiSignal::Exchange(byte) => return state.exchange(protocol, byte),
            SpiSignal::Deselect { whole } => state.end(whole),
        }
        IDLE
    }
}

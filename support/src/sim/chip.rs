//! A simulated chip, as a test and as a bus see it.

use core::cell::{RefCell, RefMut};

use regsmith_core::frame::Seen;

use super::record::Record;
use super::report::{Event, SetupError, Violation};
use super::ties::Recent;
use super::transfer::{FIFO_ROOM, IDLE, State, key};
use crate::access::{Readable, Writable};
use crate::bits::copy;
use crate::bus::{I2cAddress, OnI2c, OnSpi};
use crate::device::{Device, MemoryOf, ReadingsOf};
use crate::handle::Buffer;
use crate::memory::Memory;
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

    /// The state as a test sees it, with no frame left undecided.
    fn state(&self) -> RefMut<'_, State<D>> {
        let mut state = self.state.borrow_mut();
        state.settle();
        state
    }

    /// The settings that the chip holds. Fields with a side effect are idle in them, and a write that
    /// waits for its latch is not among them.
    pub fn controls(&self) -> D::Controls {
        self.state().memory.controls()
    }

    /// What reading the chip would give. This clears nothing.
    pub fn readings(&self) -> ReadingsOf<D> {
        self.state().memory.readings
    }

    /// A field's code, or with an `encoding` its number, as it would be read, or as it was written if it cannot be read.
    ///
    /// `field` is in snake case: its bare name, or `register.field` in a spec that is not `flat`.
    /// A value that needs more than 64 bits, or BCD with a digit above 9, is
    /// [`OutOfRange`](SetupError::OutOfRange).
    pub fn get(&self, field: &str) -> Result<i128, SetupError> {
        self.state().memory.get(field)
    }

    /// Changes a field as the chip itself would: status, a flag, or a `volatile` setting. Any code
    /// that fits is taken, listed or not, and nothing fires. A field with an `encoding` takes its number.
    pub fn set(&self, field: &str, code: impl Into<i128>) -> Result<(), SetupError> {
        let code = code.into();
        self.state().memory.set(field, code)
    }

    /// As [`get`](Self::get), for a value of more than 64 bits: its bytes, in their order on the wire.
    pub fn get_bytes(&self, field: &str) -> Result<Record<u8, 256>, SetupError> {
        self.state().memory.get_bytes(field)
    }

    /// As [`set`](Self::set), for a value of more than 64 bits: all its bytes, in their order on the wire.
    pub fn set_bytes(&self, field: &str, bytes: &[u8]) -> Result<(), SetupError> {
        self.state().memory.set_bytes(field, bytes)
    }

    /// Lets `ns` nanoseconds pass.
    fn elapse(&self, ns: u32) {
        let idle = &mut self.state.borrow_mut().memory.recent.idle;
        *idle = idle.saturating_add(ns.into());
    }

    /// Returns every register to its reset value, as a supply drop would.
    pub fn reset(&self) {
        let memory = &mut self.state().memory;
        memory.reset(None);
        memory.recent = Recent::NONE;
    }

    /// Sets the bits that the command `C` answers with from now on, in place of 0. Up to 32
    /// commands can have one.
    pub fn answer<C: Command<Family = D::Family>>(&self, bits: u64) -> Result<(), SetupError> {
        let (output, mut bytes) = (C::OPCODE.output, [0; 256]);
        if bits.unbounded_shr(u32::from(output.size) * 8) != 0 {
            return Err(SetupError::OutOfRange);
        }
        output.store(&mut bytes, 0, bits);
        self.answer_bytes::<C>(bytes.get(..output.size.into()).unwrap_or_default())
    }

    /// The same, with the output's bytes in their order on the wire. It may have more than 64 bits.
    pub fn answer_bytes<C: Command<Family = D::Family>>(
        &self,
        bytes: &[u8],
    ) -> Result<(), SetupError> {
        let (answers, opcode) = (&mut self.state().answers, C::OPCODE);
        if bytes.len() != opcode.output.size.into() {
            return Err(SetupError::OutOfRange);
        }
        let mut answer = ((opcode.code, opcode.frame), [0; 256]);
        copy(&mut answer.1, bytes);
        answers.remove(|other| other.0 == answer.0);
        if answers.room() == 0 {
            return Err(SetupError::Full);
        }
        answers.push(answer);
        Ok(())
    }

    /// Sets the status bits that frames carry. If a register has their layout, that is set too.
    pub fn set_status(&self, bits: u32) {
        self.state().memory.set_status(bits);
    }

    /// Queues bytes for the driver to read from a FIFO, or puts them into a memory at its offset. All
    /// buffers together hold 1024. A memory gives `0xFF` where it has nothing.
    pub fn feed<A: Readable>(
        &self,
        buffer: Buffer<D::Family, A>,
        bytes: &[u8],
    ) -> Result<(), SetupError> {
        let (state, stream) = (&mut *self.state(), buffer.fifo());
        if !stream.holds(bytes.len()) {
            return Err(SetupError::OutOfRange);
        } else if bytes.len() > state.to_read.room() {
            return Err(SetupError::Full);
        }
        for (at, byte) in bytes.iter().enumerate() {
            match stream.size {
                0 => state.to_read.push((key(stream, 0), *byte)),
                _ => state.store(key(stream, at), *byte),
            }
        }
        Ok(())
    }

    /// Takes the bytes that the driver has written to a buffer, in their order. All buffers together
    /// hold 1024.
    pub fn drain<A: Writable>(&self, buffer: Buffer<D::Family, A>) -> Record<u8, FIFO_ROOM> {
        let (queue, mut bytes) = (&mut self.state().written, Record::new(0));
        let all = queue.take();
        for &(owner, byte) in all.iter() {
            if owner == key(buffer.at(0).fifo(), 0) {
                bytes.push(byte);
            } else {
                queue.push((owner, byte));
            }
        }
        // Another buffer that is still to be drained may be the one that lost bytes.
        *queue = queue
            .take()
            .lacking(all.overflowed() && bytes.len() < all.len());
        bytes.lacking(all.overflowed())
    }

    /// Takes the triggers and commands that have acted, oldest first.
    pub fn take_events(&self) -> Record<Event, 64> {
        self.state().reports.events.take()
    }

    /// Takes the input bytes of the commands that have acted, in their order on the wire.
    pub fn take_inputs(&self) -> Record<u8, 1024> {
        self.state().reports.inputs.take()
    }

    /// Takes what was done against the spec, each fault once, and adds what is wrong with the
    /// settings as they now stand.
    pub fn take_violations(&self) -> Record<Violation, 64> {
        let state = &mut *self.state();
        state.memory.check(&mut state.reports);
        state.reports.violations.take()
    }
}

/// What a chip sees of an I2C transaction.
#[derive(Clone, Copy)]
pub enum I2cSignal<'a> {
    /// All of it in advance, unless what is sent will be cut short.
    Whole(Option<Seen<'a>>),
    StartWrite {
        listening: bool,
    },
    StartRead,
    Write(u8),
    Read,
    Stop {
        whole: bool,
    },
}

/// What a chip sees of an SPI transaction.
#[derive(Clone, Copy)]
pub enum SpiSignal<'a> {
    /// All of it in advance, unless it will be cut short.
    Whole(Option<Seen<'a>>),
    Select {
        listening: bool,
    },
    Exchange(u8),
    Deselect {
        whole: bool,
    },
}

/// A [`Chip`] of any device that has an I2C interface.
pub trait I2cChip {
    /// Gives the byte that the chip puts on the bus, or `None` if `address` is not its own.
    #[doc(hidden)]
    fn on_i2c(&self, address: u8, signal: I2cSignal<'_>) -> Option<u8>;

    #[doc(hidden)]
    fn wait(&self, ns: u32);
}

/// A [`Chip`] of any device that has an SPI interface.
pub trait SpiChip {
    /// Gives the byte that the chip puts on the bus.
    #[doc(hidden)]
    fn on_spi(&self, signal: SpiSignal<'_>) -> u8;

    #[doc(hidden)]
    fn wait(&self, ns: u32);
}

impl<D: Device<Family: OnI2c>> I2cChip for Chip<D> {
    fn on_i2c(&self, address: u8, signal: I2cSignal<'_>) -> Option<u8> {
        if address != self.address.unwrap_or(I2cAddress::DEFAULT).get() {
            return None;
        }
        let (mut state, protocol) = (self.state.borrow_mut(), <D::Family as OnI2c>::PROTOCOL);
        match signal {
            I2cSignal::Whole(seen) if MemoryOf::<D>::FRAMED => state.hear(protocol, seen),
            I2cSignal::Read if MemoryOf::<D>::FRAMED => return Some(state.listener.next()),
            I2cSignal::Stop { whole } if MemoryOf::<D>::FRAMED => state.finish(whole),
            _ if MemoryOf::<D>::FRAMED => {}
            I2cSignal::Whole(_) => state.resume(),
            I2cSignal::StartWrite { listening } => state.begin(listening),
            I2cSignal::StartRead => state.begin_read(protocol),
            I2cSignal::Write(byte) => state.take(protocol, byte),
            I2cSignal::Read => return Some(state.answer(protocol)),
            I2cSignal::Stop { whole } => state.end(whole),
        }
        Some(IDLE)
    }

    fn wait(&self, ns: u32) {
        self.elapse(ns);
    }
}

impl<D: Device<Family: OnSpi>> SpiChip for Chip<D> {
    fn on_spi(&self, signal: SpiSignal<'_>) -> u8 {
        let (mut state, protocol) = (self.state.borrow_mut(), <D::Family as OnSpi>::PROTOCOL);
        match signal {
            SpiSignal::Whole(seen) if MemoryOf::<D>::FRAMED => state.hear(protocol, seen),
            SpiSignal::Exchange(_) if MemoryOf::<D>::FRAMED => return state.listener.next(),
            SpiSignal::Deselect { whole } if MemoryOf::<D>::FRAMED => state.finish(whole),
            SpiSignal::Whole(_) => state.resume(),
            SpiSignal::Select { .. } if MemoryOf::<D>::FRAMED => {}
            SpiSignal::Select { listening } => state.begin(listening),
            SpiSignal::Exchange(byte) => return state.exchange(protocol, byte),
            SpiSignal::Deselect { whole } => state.end(whole),
        }
        IDLE
    }

    fn wait(&self, ns: u32) {
        self.elapse(ns);
    }
}

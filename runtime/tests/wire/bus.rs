//! A mock bus that is told what to expect one step at a time.

use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};

pub const NACK: ErrorKind = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data);

/// The traffic that one chip must see, in order. Dropping it checks that all of it happened.
pub struct Wire {
    mock: Mock,
    address: u8,
    step: Vec<Transaction>,
}

impl Wire {
    /// `address_byte` is the write address as datasheets print it, with the direction bit.
    pub fn new(address_byte: u8) -> Self {
        Self {
            mock: Mock::new(&[]),
            address: address_byte >> 1,
            step: Vec::new(),
        }
    }

    pub fn bus(&self) -> Mock {
        self.mock.clone()
    }

    pub fn write(&mut self, bytes: &[u8]) -> &mut Self {
        self.step
            .push(Transaction::write(self.address, bytes.to_vec()));
        self
    }

    pub fn refused_write(&mut self, bytes: &[u8]) -> &mut Self {
        self.step
            .push(Transaction::write(self.address, bytes.to_vec()).with_error(NACK));
        self
    }

    /// A write for each of `values`, to the sub-addresses from `first` on.
    pub fn write_each(&mut self, first: u8, values: &[u8]) -> &mut Self {
        for (value, sub_address) in values.iter().zip(first..) {
            self.write(&[sub_address, *value]);
        }
        self
    }

    pub fn read(&mut self, bytes: &[u8]) -> &mut Self {
        self.step
            .push(Transaction::read(self.address, bytes.to_vec()));
        self
    }

    /// Checks that the last step is complete, and expects what has been listed since.
    pub fn expect(&mut self) {
        self.mock.update_expectations(&self.step);
        self.step.clear();
    }
}

impl Drop for Wire {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            assert!(self.step.is_empty(), "a step was listed but not expected");
            self.mock.done();
        }
    }
}

//! The traffic on a simulated bus.

use core::fmt;

use super::record::Record;
use crate::bits::part;

/// Everything from a start to a stop, or during one chip select.
///
/// It displays as `w2@0x46 0x01 0xa0` or `w1@0x46 0x02 r1 0x80`, on SPI without the address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transaction<'a> {
    /// The 7-bit address on I2C; `None` on SPI.
    pub address: Option<u8>,
    /// The bytes that reached the chip, the sub-address first.
    pub written: &'a [u8],
    /// The bytes that the chip gave.
    pub read: &'a [u8],
    /// Whether it was cut short, by a fault or because no chip has the address.
    pub failed: bool,
    /// The nanoseconds that the driver then waited, if it has this bus as its delay.
    pub waited: u64,
}

impl fmt::Display for Transaction<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut address, mut separator) = (self.address, "");
        for (mark, bytes) in [('w', self.written), ('r', self.read)] {
            if bytes.is_empty() && (mark == 'r' || !self.read.is_empty()) {
                continue;
            }
            write!(f, "{separator}{mark}{}", bytes.len())?;
            if let Some(address) = address.take() {
                write!(f, "@{address:#04x}")?;
            }
            bytes
                .iter()
                .try_for_each(|byte| write!(f, " {byte:#04x}"))?;
            separator = " ";
        }
        f.write_str(if self.failed { " failed" } else { "" })
    }
}

/// A transaction, with where its bytes end in the log.
#[derive(Clone, Copy)]
struct Entry {
    address: Option<u8>,
    written_end: usize,
    read_end: usize,
    failed: bool,
    waited: u64,
}

/// Up to 256 transactions, with 4096 bytes in each direction. It displays as a line for each, and one
/// for each wait.
#[derive(Clone)]
pub struct Log {
    entries: Record<Entry, 256>,
    pub(super) written: Record<u8, 4096>,
    pub(super) read: Record<u8, 4096>,
}

impl Log {
    pub(super) const EMPTY: Self = Self {
        entries: Record::new(Entry {
            address: None,
            written_end: 0,
            read_end: 0,
            failed: false,
            waited: 0,
        }),
        written: Record::new(0),
        read: Record::new(0),
    };

    /// Ends the transaction whose bytes were pushed last.
    pub(super) fn close(&mut self, address: Option<u8>, failed: bool) {
        if !self.overflowed() {
            self.entries.push(Entry {
                address,
                written_end: self.written.len(),
                read_end: self.read.len(),
                failed,
                waited: 0,
            });
        }
    }

    /// Adds a wait to the latest transaction.
    pub(super) fn wait(&mut self, ns: u32) {
        if let Some(entry) = self.entries.last_mut() {
            entry.waited += u64::from(ns);
        }
    }

    /// The transactions, oldest first. Each is whole.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Transaction<'_>> {
        let (mut written, mut read) = (0..0, 0..0);
        self.entries.iter().map(move |entry| {
            written = written.end..entry.written_end;
            read = read.end..entry.read_end;
            Transaction {
                address: entry.address,
                written: part(&self.written, written.clone()),
                read: part(&self.read, read.clone()),
                failed: entry.failed,
                waited: entry.waited,
            }
        })
    }

    /// Whether the bus was silent.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty() && !self.overflowed()
    }

    /// Whether later transactions were left out for lack of room.
    pub fn overflowed(&self) -> bool {
        self.entries.overflowed() || self.written.overflowed() || self.read.overflowed()
    }
}

impl fmt::Display for Log {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for line in self.iter() {
            writeln!(f, "{line}")?;
            if line.waited > 0 {
                writeln!(f, "# wait {} us", line.waited.div_ceil(1000))?;
            }
        }
        if self.overflowed() {
            writeln!(f, "(the log overflowed)")?;
        }
        Ok(())
    }
}

impl fmt::Debug for Log {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

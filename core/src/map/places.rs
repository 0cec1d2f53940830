//! What is reached by name: one register, a command or a buffer.

use super::Test;
use crate::bits::Shape;

/// Where one register is, on the chip and in the two images.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    /// Its first address.
    pub address: u32,
    /// Its page; `None` if it shows on all.
    pub page: Option<u8>,
    /// Its bytes.
    pub shape: Shape,
    /// Its offset in the write image, or [`NOWHERE`].
    pub write: u16,
    /// Its offset in the read image, or [`NOWHERE`].
    pub read: u16,
    /// Its index in [`Framing::frames`](super::Framing::frames).
    pub frame: u16,
}

/// The offset of a register that an image does not hold. No image has a byte there.
pub const NOWHERE: u16 = u16::MAX;

/// A big-endian register that shows on every page.
pub const fn place(address: u32, size: u16, write: u16, read: u16) -> Place {
    Place {
        address,
        page: None,
        shape: Shape::big(size),
        write,
        read,
        frame: 0,
    }
}

impl Place {
    /// The register's value in a write image.
    #[inline(always)]
    pub const fn setting(self, image: &[u8]) -> u64 {
        self.shape.load(image, self.write as usize)
    }

    /// The register's value in a read image.
    #[inline(always)]
    pub const fn reading(self, image: &[u8]) -> u64 {
        self.shape.load(image, self.read as usize)
    }

    /// Stores the register's value in a write image.
    #[inline(always)]
    pub const fn store(self, image: &mut [u8], value: u64) {
        self.shape.store(image, self.write as usize, value);
    }

    /// The same register, least significant byte first.
    pub const fn little_endian(mut self) -> Self {
        self.shape.little_endian = true;
        self
    }

    /// The same register, with other frames than the bus's own.
    pub const fn framed(mut self, frame: u16) -> Self {
        self.frame = frame;
        self
    }

    /// The same register, on `page` only.
    pub const fn on_page(mut self, page: u8) -> Self {
        self.page = Some(page);
        self
    }
}

/// A command's form on the wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Opcode<'a> {
    /// Sent in place of a sub-address, with no mask or flag.
    pub code: u16,
    /// The bytes that follow it.
    pub input: Shape,
    /// The bytes that the chip answers.
    pub output: Shape,
    /// The filler bytes before the answer, on SPI.
    pub dummy_bytes: u8,
    /// Whether it resets the chip.
    pub resets: bool,
    /// The input fields that may not hold every code; offsets count from the first input byte.
    pub limits: &'a [Test<'a>],
    /// Its index in [`Framing::frames`](super::Framing::frames).
    pub frame: u16,
    /// Its own wait in microseconds, for a user's interface. A frame has it among its steps.
    pub wait: u32,
}

impl Opcode<'_> {
    /// Opcode 0, with no input or output.
    pub const EMPTY: Self = Self {
        code: 0,
        input: Shape::big(0),
        output: Shape::big(0),
        dummy_bytes: 0,
        resets: false,
        limits: &[],
        frame: 0,
        wait: 0,
    };
}

/// What every buffer has. Generated code lists all its parts, so the others are in [`Stream`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fifo {
    /// Its address.
    pub address: u32,
    /// Its page; `None` if it shows on all.
    pub page: Option<u8>,
    /// Whether a transfer of several bytes carries the burst flag.
    pub burst: bool,
}

/// A buffer: a FIFO, or a memory from some offset on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stream {
    /// Its first address.
    pub address: u32,
    /// Its page; `None` if it shows on all.
    pub page: Option<u8>,
    /// Whether a transfer of several bytes counts as a burst.
    pub burst: bool,
    /// Its index in [`Framing::frames`](super::Framing::frames).
    pub frame: u16,
    /// A memory's number of bytes; 0 for a FIFO.
    pub size: u32,
    /// Where a transfer starts in a memory.
    pub offset: u32,
}

impl Stream {
    /// A FIFO on the bus's own frames.
    pub const fn new(fifo: Fifo) -> Self {
        Self {
            address: fifo.address,
            page: fifo.page,
            burst: fifo.burst,
            frame: 0,
            size: 0,
            offset: 0,
        }
    }

    /// Whether it has `length` bytes from its offset on.
    pub fn holds(&self, length: usize) -> bool {
        let left = self.size.checked_sub(self.offset);
        left.is_some_and(|left| self.size == 0 || u32::try_from(length).is_ok_and(|it| it <= left))
    }
}

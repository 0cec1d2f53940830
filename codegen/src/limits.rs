//! The sizes past which input is refused. They keep a hostile or mistaken file from taking the
//! machine's time or memory.

/// The bytes in one file.
pub const FILE_BYTES: usize = 8 << 20;
/// The depth of nested mappings and lists.
pub const NESTING: usize = 32;
/// The keys and values in one file, once aliases are expanded.
pub const NODES: usize = 1_000_000;
/// The bytes of text in one file, once aliases are expanded.
pub const TEXT_BYTES: usize = 2 * FILE_BYTES;
/// The files in a chain of `extends`.
pub const EXTENDS: usize = 16;
/// The characters in a name.
pub const NAME_LENGTH: usize = 100;
/// The registers of a device, once arrays and blocks are expanded.
pub const REGISTERS: usize = 32_768;
/// The fields of a device, likewise.
pub const FIELDS: usize = 131_072;
/// The bytes in a device's write image or read image.
pub const IMAGE_BYTES: usize = 65_535;
/// The pairs of registers that `write_before` orders.
pub const ORDERINGS: usize = 32_768;
/// The pairs of views that share an address, in one direction. That is enough for 256 at one address.
pub const TWINS: usize = 32_768;
/// The values of a field that one `by` tells apart.
pub const CASES: usize = 256;
/// The tests in the condition of a view, with those that it inherits.
pub const CONDITIONS: usize = 16;
/// The steps of all procedures together.
pub const STEPS: usize = 4096;
/// The codes of one enum, once patterns and ranges are expanded.
pub const CODES: u128 = 4096;
/// The codes of all enums together.
pub const ALL_CODES: u128 = 1 << 20;
/// The dummy bytes in an SPI read.
pub const DUMMY_BYTES: u8 = 8;
/// The diagnostics that are printed for one spec.
pub const DIAGNOSTICS: usize = 100;
/// The bytes in a register, or in a command's input or output.
pub const VALUE_BYTES: u16 = 256;
/// The steps of a frame.
pub const FRAME_STEPS: usize = 16;
/// The words in a line of a frame.
pub const FRAME_WORDS: usize = 64;
/// The bits of one `pad`.
pub const PAD_BITS: u16 = 4096;

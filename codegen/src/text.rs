//! Turning a file's bytes into text, however an editor saved it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::limits;

/// A file's text, with `\n` for every line end and no byte-order mark.
#[derive(Debug, PartialEq, Eq)]
pub struct Decoded {
    /// The text.
    pub text: String,
    /// Where the bytes were not UTF-8 and were read as Windows-1252: the offset in `text` of the
    /// first character that is not ASCII.
    pub legacy_at: Option<usize>,
}

/// How a file or a stream was saved.
#[derive(Clone, Copy, Debug)]
pub enum Encoding {
    /// UTF-8, or else Windows-1252. Only the text itself tells which.
    Bytes,
    /// UTF-16, with what makes a unit of two bytes.
    Utf16(fn([u8; 2]) -> u16),
}

impl Encoding {
    /// Tells it from the first four bytes, by a byte-order mark or by the zero of an ASCII character.
    pub fn of(start: &[u8]) -> io::Result<Self> {
        match start {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
                Err(invalid("it is in UTF-32; save it as UTF-8"))
            }
            [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => Ok(Self::Utf16(u16::from_le_bytes)),
            [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => Ok(Self::Utf16(u16::from_be_bytes)),
            _ => Ok(Self::Bytes),
        }
    }
}

/// What Windows-1252 has at 0x80 to 0x9F, where it differs from Unicode.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Reads and decodes a file of at most [`limits::FILE_BYTES`]. A larger one gives
/// [`io::ErrorKind::FileTooLarge`].
pub fn read(path: &Path) -> io::Result<Decoded> {
    let mut bytes = Vec::new();
    let most = limits::FILE_BYTES as u64 + 1;
    File::open(path)?.take(most).read_to_end(&mut bytes)?;
    if bytes.len() > limits::FILE_BYTES {
        let message = format!("it is larger than {} MiB", limits::FILE_BYTES >> 20);
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, message));
    }
    decode(bytes)
}

/// Decodes UTF-8, UTF-16 in either byte order, or else Windows-1252.
pub fn decode(bytes: Vec<u8>) -> io::Result<Decoded> {
    let (text, legacy) = match Encoding::of(&bytes)? {
        Encoding::Utf16(unit) => (utf16(&bytes, unit)?, false),
        Encoding::Bytes => match String::from_utf8(bytes) {
            Ok(text) => (text, false),
            Err(error) => {
                let bytes = error.as_bytes();
                let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
                (bytes.iter().copied().map(windows_1252).collect(), true)
            }
        },
    };
    let text = normalise(text);
    let legacy_at = legacy.then(|| text.find(|c: char| !c.is_ascii()).unwrap_or(0));
    Ok(Decoded { text, legacy_at })
}

/// Drops a byte-order mark, and makes every line end `\n`.
pub fn normalise(text: String) -> String {
    if !text.starts_with('\u{feff}') && !text.contains('\r') {
        return text;
    }
    let text = text.trim_start_matches('\u{feff}');
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// The character that a byte stands for in Windows-1252.
pub fn windows_1252(byte: u8) -> char {
    let special = byte.checked_sub(0x80).filter(|index| *index < 0x20);
    special
        .and_then(|index| WINDOWS_1252.chars().nth(index.into()))
        .unwrap_or(char::from(byte))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> io::Result<String> {
    let (pairs, rest) = bytes.as_chunks::<2>();
    char::decode_utf16(pairs.iter().copied().map(unit))
        .collect::<Result<String, _>>()
        .ok()
        .filter(|_| rest.is_empty())
        .ok_or_else(|| invalid("it starts like UTF-16, but is damaged or is not text"))
}

/// The error for input that cannot be read as what it should be.
pub fn invalid(message: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message.into())
}

//! Reading captures and dumps as a stream of bus messages. Nothing here knows a chip.
//!
//! The format is told line by line, so a terminal session that mixes several tools reads too.

mod framer;
mod i2cdump;
mod i2ctransfer;
mod lines;
mod saleae;
mod sigrok;

use std::collections::VecDeque;
use std::io::{self, Read};

use lines::{Lines, Step};

/// The bytes in one line. The longest message that `i2ctransfer` takes needs a third of this.
const LINE_BYTES: usize = 1 << 20;
/// The data bytes in one message: a sub-address and the largest image.
const MESSAGE_BYTES: usize = 2 + u16::MAX as usize;

/// Where something stands in a capture.
#[derive(Clone, Copy, Debug, Default)]
pub struct Origin {
    /// The line's number, from 1.
    pub line: u64,
    /// The time in seconds, if the format has one.
    pub time: Option<f64>,
}

/// What passed between one start condition and the next start or stop.
#[derive(Debug, Default)]
pub struct Message {
    /// Where it starts.
    pub origin: Origin,
    /// The 7-bit I2C address; `None` on SPI.
    pub address: Option<u8>,
    /// Whether the chip sent the data.
    pub read: bool,
    /// The data, up to a byte that the chip refused.
    pub data: Vec<u8>,
    /// How it ended.
    pub end: End,
}

/// How a message ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum End {
    /// As it should.
    #[default]
    Complete,
    /// No chip acknowledged the address.
    AddressRefused,
    /// The chip did not acknowledge this byte, which followed the data.
    ByteRefused(u8),
    /// The adapter reported a failure, and not how far it got.
    Failed,
    /// The capture ends inside it.
    Cut,
    /// It is a read whose answer the capture does not show.
    Unanswered,
}

/// One table of `i2cdump`.
#[derive(Debug)]
pub struct Dump {
    /// The chip's address, if the capture has the command line.
    pub address: Option<u8>,
    /// Whether each cell is two bytes, the first on the wire being the low one.
    pub words: bool,
    /// The cells, by ascending sub-address.
    pub cells: Vec<Cell>,
}

/// What was read at one sub-address.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    /// The number of its row's line.
    pub line: u64,
    /// The sub-address.
    pub address: u8,
    /// `None` if the read failed.
    pub value: Option<u16>,
}

/// One step through a capture.
#[derive(Debug)]
pub enum Item {
    /// A message.
    Message(Message),
    /// A table.
    Dump(Dump),
    /// Traffic is missing here: for this I2C address, or else for any.
    Gap(Option<u8>),
    /// The line of this number could not be read, for this cause.
    Unreadable(u64, String),
    /// The line of this number was read, with this doubt.
    Doubt(u64, String),
    /// The next step may wait for input.
    Pause,
}

type Items = VecDeque<Item>;

/// What a format makes of a line: `None` if it is not its own, or else the cause of a fault.
type Claim = Option<Result<(), String>>;

trait Format {
    /// Reads a line, which is trimmed and not empty.
    fn line(&mut self, number: u64, text: &str, items: &mut Items) -> Claim;
    /// Takes note of a line that no format could read.
    fn skip(&mut self, _items: &mut Items) {}
    /// Gives up what it holds back, because the capture ends or goes on in another format.
    fn finish(&mut self, items: &mut Items);
}

/// The items of a capture, in constant memory. An error ends them.
pub struct Capture<R> {
    lines: Lines<R>,
    /// The format of the latest line comes first.
    formats: [Box<dyn Format>; 4],
    items: Items,
    recognised: bool,
    ended: bool,
}

impl<R: Read> Capture<R> {
    /// Reads from `input`.
    pub fn new(input: R) -> Self {
        Self {
            lines: Lines::new(input),
            formats: [
                Box::<sigrok::Sigrok>::default(),
                Box::<saleae::Saleae>::default(),
                Box::<i2cdump::I2cdump>::default(),
                Box::<i2ctransfer::I2ctransfer>::default(),
            ],
            items: Items::new(),
            recognised: false,
            ended: false,
        }
    }

    fn step(&mut self) -> io::Result<()> {
        let items = &mut self.items;
        let (number, text) = match self.lines.next(items)? {
            Step::Line(number, text) => (number, text),
            Step::Pause => {
                items.push_back(Item::Pause);
                return Ok(());
            }
            Step::End if self.recognised => {
                self.ended = true;
                self.formats[0].finish(items);
                return Ok(());
            }
            Step::End => {
                return Err(invalid(
                    "it has no output of sigrok-cli, Saleae Logic, i2cdump or i2ctransfer",
                ));
            }
        };
        if is_blank(text) {
            return Ok(());
        }
        let claims = self.formats.iter_mut().enumerate();
        let claim = claims
            .filter_map(|(index, format)| Some((index, format.line(number, text, items)?)))
            .next();
        let fault = match claim {
            Some((index, result)) => {
                if index > 0 {
                    // What the earlier format held back came first on the bus.
                    let mut later = std::mem::take(items);
                    self.formats[0].finish(items);
                    items.append(&mut later);
                    self.formats.swap(0, index);
                }
                self.recognised = true;
                result.err()
            }
            None if text.starts_with('#') || text.ends_with(['$', '#']) => None,
            None if !self.recognised && text.contains('\0') => {
                return Err(invalid(
                    "it is not text; export the I2C decoder's results from the analyser's program",
                ));
            }
            None => {
                self.formats[0].skip(items);
                Some(format!("cannot read {}", quote(text)))
            }
        };
        items.extend(fault.map(|cause| Item::Unreadable(number, cause)));
        Ok(())
    }
}

impl<R: Read> Iterator for Capture<R> {
    type Item = io::Result<Item>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.items.is_empty() && !self.ended {
            if let Err(error) = self.step() {
                self.ended = true;
                return Some(Err(error));
            }
        }
        self.items.pop_front().map(Ok)
    }
}

/// A spreadsheet saves an empty row as its separators.
fn is_blank(text: &str) -> bool {
    text.bytes().all(|byte| b",;\" \t".contains(&byte))
}

/// The start of `text`, fit to be shown on a terminal.
fn quote(text: &str) -> String {
    const SHOWN: usize = 60;
    let visible = |c: char| if c.is_control() { '?' } else { c };
    let start: String = text.chars().take(SHOWN).map(visible).collect();
    let more = text.chars().nth(SHOWN).map_or("", |_| "...");
    format!("`{start}{more}`")
}

/// Reads digits alone, where `from_str_radix` would take a sign too.
fn digits(text: &str, radix: u32) -> Option<u16> {
    u16::from_str_radix(text, radix)
        .ok()
        .filter(|_| !text.starts_with('+'))
}

/// Reads a number as the i2c-tools do: a leading 0 means octal.
fn c_number(text: &str) -> Option<u16> {
    match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => digits(&text[2..], 16),
        [b'0', ..] => digits(text, 8),
        _ => digits(text, 10),
    }
}

/// The words behind the name of `program`, which may follow a prompt, `sudo` or a folder.
fn arguments<'a>(text: &'a str, program: &str) -> Option<impl Iterator<Item = &'a str> + use<'a>> {
    let mut words = text.split_whitespace();
    words.find(|word| word.rsplit(['/', '$', '#', '>']).next() == Some(program))?;
    Some(words)
}

fn invalid(message: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message.into())
}

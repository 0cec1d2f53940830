//! Reading captures and dumps as a stream of bus messages. Nothing here knows a chip.
//!
//! The format is told line by line, so a terminal session that mixes several tools reads too.

mod framer;
mod i2cdump;
mod i2ctransfer;
mod lines;
mod saleae;
mod sigrok;
mod width;

use std::collections::VecDeque;
use std::io::{self, Read};

use regsmith_codegen::text::invalid;

use lines::{Lines, Step};
use width::Followed;

/// The bytes in one line. The longest message that `i2ctransfer` takes needs a third of this.
const LINE_BYTES: usize = 1 << 20;
/// The data bytes in one message: a sub-address and the largest image.
const MESSAGE_BYTES: usize = 2 + u16::MAX as usize;

/// A root prompt looks the same as a command that a script has commented out.
const COMMENT: &str = "this is taken for a comment; if `#` is a prompt, remove it";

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
    /// The data, with any bytes that the chip refused.
    pub data: Vec<u8>,
    /// The length of a read, where the capture gives that apart from the data; otherwise 0.
    pub asked: usize,
    /// How it ended.
    pub end: End,
}

impl Message {
    /// The part of the data that is known to have got through.
    pub fn taken(&self) -> &[u8] {
        match self.end {
            End::AddressRefused | End::Unconfirmed | End::Unsent => &[],
            End::ByteRefused(index) => &self.data[..index],
            _ => &self.data,
        }
    }
}

/// How a message ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum End {
    /// As it should.
    #[default]
    Complete,
    /// No chip acknowledged the address.
    AddressRefused,
    /// The chip did not acknowledge the byte at this index of the data.
    ByteRefused(usize),
    /// The adapter reported a failure after the data.
    Failed,
    /// The adapter reported a failure, and not how far it got.
    Unconfirmed,
    /// The tool says that it did not send it.
    Unsent,
    /// The capture ends inside it.
    Cut,
    /// The rest of it could not be read, which has been told.
    Broken,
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
    /// How it was read, if the capture says so.
    pub mode: Mode,
    /// The cells, by ascending sub-address.
    pub cells: Vec<Cell>,
}

/// How `i2cdump` read a table.
#[derive(Clone, Copy, Debug)]
pub struct Mode {
    /// How many cells it read after each sub-address that it sent.
    pub run: u16,
    /// Whether it selected a bank first.
    pub banked: bool,
}

impl Default for Mode {
    fn default() -> Self {
        Self {
            run: 1,
            banked: false,
        }
    }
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
    /// An analyser's SPI traffic, which is skipped, starts in the line of this number.
    Spi(u64),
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
    /// Whether its lines so far would have shown any I2C traffic that there was.
    fn shows_silence(&self) -> bool {
        false
    }
}

/// The items of a capture, in constant memory. An error ends them.
pub struct Capture<R> {
    lines: Lines<R>,
    /// The format of the latest line comes first.
    formats: [Box<dyn Format>; 4],
    items: Items,
    recognised: bool,
    /// Whether a message, a table or a fault in one has come.
    traffic: bool,
    ended: bool,
}

impl<R: Read> Capture<R> {
    /// Reads from `input`. The 7-bit addresses that are `followed` help to tell whether an analyser
    /// shows addresses with 7 bits or with 8.
    pub fn new(input: R, followed: &[u8]) -> Self {
        let followed = Followed::new(followed);
        Self {
            lines: Lines::new(input),
            formats: [
                Box::new(sigrok::Sigrok::new(followed)),
                Box::new(saleae::Saleae::new(followed)),
                Box::<i2cdump::I2cdump>::default(),
                Box::<i2ctransfer::I2ctransfer>::default(),
            ],
            items: Items::new(),
            recognised: false,
            traffic: false,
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
                let quiet = self.formats.iter().any(|format| format.shows_silence());
                if self.traffic || quiet || !items.is_empty() {
                    return Ok(());
                }
                return Err(invalid(
                    "it has no I2C message and no table; of sigrok's decoders only `i2c` is \
                     read, with the annotations that `-A i2c=addr-data` gives",
                ));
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
                self.traffic |= result.is_err();
                result.err()
            }
            None if text.starts_with('#') => {
                if tools_in(text).next().is_some() {
                    items.push_back(Item::Doubt(number, COMMENT.into()));
                }
                None
            }
            None if text.ends_with(['$', '#']) => None,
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
        let item = self.items.pop_front()?;
        self.traffic |= matches!(item, Item::Message(_) | Item::Dump(_));
        Some(Ok(item))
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

/// The i2c-tools that a line runs on a chip.
fn tools_in(text: &str) -> impl Iterator<Item = &'static str> {
    let is_operand = |word: &str| word.starts_with(|c: char| c == '-' || c.is_ascii_digit());
    let names_any = text.contains("i2c");
    let runs = move |tool: &&str| {
        let mut commands = text.split([';', '&', '|']);
        names_any
            && commands.any(|own| {
                arguments(own, tool)
                    .and_then(|mut words| words.next())
                    .is_some_and(is_operand)
            })
    };
    ["i2ctransfer", "i2cdump", "i2cset", "i2cget"]
        .into_iter()
        .filter(runs)
}

/// Refuses a line that runs another of the i2c-tools than `own`, whose traffic would be missed.
fn runs_only(own: &str, text: &str) -> Result<(), String> {
    let Some(other) = tools_in(text).find(|tool| *tool != own) else {
        return Ok(());
    };
    Err(format!(
        "the line's `{other}` is not read; give each command a line, and use i2ctransfer or i2cdump"
    ))
}

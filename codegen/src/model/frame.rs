//! Frames as a spec writes them. `tables` fits them to each register and command.

use regsmith_core::map::{Crc, Word};

use super::{LayoutId, Side};
use crate::source::Span;

/// The three things that go over a bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transfer {
    /// Data goes to registers or a buffer.
    Write,
    /// Data comes from there.
    Read,
    /// An opcode, with any input and output.
    Command,
}

impl Transfer {
    /// All three.
    pub const ALL: [Self; 3] = [Self::Write, Self::Read, Self::Command];

    /// The write or the read.
    pub fn of(side: Side) -> Self {
        match side {
            Side::Write => Self::Write,
            Side::Read => Self::Read,
        }
    }

    /// What a spec calls the bits of [`Word::Address`] in its frame.
    pub fn number(self) -> &'static str {
        match self {
            Self::Command => "opcode",
            Self::Write | Self::Read => "address",
        }
    }

    /// The key of its frame.
    pub fn key(self) -> &'static str {
        ["write_frame", "read_frame", "command_frame"][self as usize]
    }
}

/// One transaction, and the wait after it. Without words it is only the wait.
///
/// An opcode's bits are [`Word::Address`] here, and a slice of the data is [`Word::Big`] in either byte
/// order. `data crc` is two words, whatever the check value's `every`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Step {
    /// What the host sends.
    pub send: Vec<Word>,
    /// What the chip sends.
    pub receive: Vec<Word>,
    /// In microseconds.
    pub wait: u32,
}

impl Step {
    /// The line of one direction.
    pub fn line(&self, side: Side) -> &[Word] {
        match side {
            Side::Write => &self.send,
            Side::Read => &self.receive,
        }
    }

    /// Whether it has no words.
    pub fn only_waits(&self) -> bool {
        self.send.is_empty() && self.receive.is_empty()
    }

    /// Whether the chip sends data in it.
    pub fn answers(&self) -> bool {
        self.receive.iter().any(|word| word.is_data())
    }
}

/// The steps of one kind of transfer.
#[derive(Clone, Debug)]
pub struct Frame {
    /// The steps, in order.
    pub steps: Vec<Step>,
    /// Where they were given.
    pub span: Span,
}

impl Frame {
    /// Every word, of both lines.
    pub fn words(&self) -> impl Iterator<Item = Word> {
        self.steps
            .iter()
            .flat_map(|step| step.send.iter().chain(&step.receive))
            .copied()
    }

    /// Whether it names bits of the data, and never all of it. It then carries one value, of any width.
    pub fn is_sliced(&self) -> bool {
        self.words().any(Word::is_data) && !self.words().any(Word::is_elastic)
    }
}

/// A frame for each [`Transfer`], where one is given.
pub type FrameSet = [Option<Frame>; 3];

/// An index into [`Device::frame_names`](super::Device::frame_names).
pub type FrameName = usize;

/// The frames that a bus states.
#[derive(Clone, Debug, Default)]
pub struct Frames {
    /// The bus's own.
    pub own: FrameSet,
    /// Those under `frames`.
    pub named: Vec<(FrameName, FrameSet)>,
    /// The check value.
    pub crc: Option<Crc>,
    /// The layout of the status bits.
    pub status: Option<LayoutId>,
}

impl Frames {
    /// Every frame.
    pub fn all(&self) -> impl Iterator<Item = (Transfer, &Frame)> {
        let sets = [&self.own]
            .into_iter()
            .chain(self.named.iter().map(|(_, set)| set));
        sets.flat_map(|set| {
            Transfer::ALL
                .into_iter()
                .zip(set)
                .filter_map(|(kind, it)| Some((kind, it.as_ref()?)))
        })
    }

    /// Whether the bus states any frame.
    pub fn are_stated(&self) -> bool {
        self.all().next().is_some()
    }

    /// The stated frame for something whose `frame` key is `name`. What a set leaves out is the bus's.
    pub fn get(&self, name: Option<FrameName>, kind: Transfer) -> Option<&Frame> {
        let set = self.named.iter().find(|(own, _)| Some(*own) == name);
        let named = set.and_then(|(_, set)| set[kind as usize].as_ref());
        named.or(self.own[kind as usize].as_ref())
    }
}

/// A line as a spec writes it. `number` is `address` or `opcode`.
pub fn spell(words: &[Word], number: &str) -> String {
    let slice = |name: &str, msb: u16, lsb: u16| match msb == lsb {
        true => format!("{name}.{msb}"),
        false => format!("{name}.{msb}:{lsb}"),
    };
    let word = |word: &Word| match *word {
        Word::Constant(value, width) if width % 4 == 0 => {
            format!("0x{value:00$X}", usize::from(width / 4))
        }
        Word::Constant(value, width) => format!("0b{value:00$b}", width.into()),
        Word::Address(msb, lsb) => slice(number, msb.into(), lsb.into()),
        Word::Status(msb, lsb) => slice("status", msb.into(), lsb.into()),
        Word::Big(msb, lsb) | Word::Little(msb, lsb) => slice("data", msb, lsb),
        Word::Burst => "burst".into(),
        Word::Data => "data".into(),
        Word::Checked => "data crc".into(),
        Word::Check => "crc".into(),
        Word::Pad(width) => format!("pad({width})"),
    };
    words.iter().map(word).collect::<Vec<_>>().join(" ")
}

//! A chip's frames, as the columns and the facts that the `frames` template runs on.

use regsmith_core::map::{Covers, Crc, Frame, Framing, Protocol, Side, Step, Word};
use serde::Serialize;

use super::Header;
use super::expr::wide_hex;
use super::lookups::Columns;

/// The kinds of word, in the order of their numbers. The template compares them by that order.
const KINDS: [&str; 10] = [
    "CONSTANT", "ADDRESS", "BURST", "STATUS", "PAD", "CHECK", "BIG", "LITTLE", "DATA", "CHECKED",
];

/// A word's kind, width and value. `late` says that a check value also covers what follows it.
fn row(word: Word, crc: &Crc, frame: &Frame<'_>, late: bool) -> [usize; 3] {
    let slice = |kind, msb: u16, lsb: u16| (kind, msb - lsb + 1, lsb);
    let (kind, width, value) = match word {
        Word::Constant(value, width) => ("CONSTANT", width.into(), value),
        Word::Address(msb, lsb) => slice("ADDRESS", msb.into(), lsb.into()),
        Word::Burst => ("BURST", 1, frame.bursts.into()),
        Word::Status(msb, lsb) => slice("STATUS", msb.into(), lsb.into()),
        Word::Pad(width) => ("PAD", width, 0),
        Word::Check => ("CHECK", crc.width.into(), late.into()),
        Word::Big(msb, lsb) => slice("BIG", msb, lsb),
        Word::Little(msb, lsb) => slice("LITTLE", msb, lsb),
        Word::Data => ("DATA", 0, 0),
        Word::Checked => ("CHECKED", crc.width.into(), late.into()),
    };
    let kind = KINDS.iter().take_while(|it| **it != kind).count();
    [kind, width.into(), value.into()]
}

fn is_pad(word: &&Word) -> bool {
    matches!(word, Word::Pad(_))
}

/// The bits that the host ignores at the start of what it receives.
fn ignored(step: &Step<'_>) -> usize {
    let pads = step.receive.iter().take_while(is_pad);
    pads.map(|word| word.bits(&Crc::NONE, 0)).sum()
}

/// Whether on SPI the chip answers in a byte in which the host still sends words.
fn overlaps(crc: &Crc, frame: &Frame<'_>, step: &Step<'_>) -> bool {
    let words = || step.send.iter().rev().skip_while(is_pad);
    let size = frame.command.map_or(0, |sizes| sizes[0].into());
    let sent: usize = words().map(|word| word.bits(crc, size)).sum();
    let open = frame.command.is_none() && words().any(|word| word.is_elastic());
    step.listens() && (open || sent.div_ceil(8) > ignored(step) / 8)
}

fn steps<'a>(framing: &Framing<'a>) -> impl Iterator<Item = (&'a Frame<'a>, &'a Step<'a>)> {
    let frames = framing.frames.iter().flatten();
    frames.flat_map(|frame| frame.steps.iter().map(move |step| (frame, step)))
}

/// The check value, as operands in `port`.
#[derive(Serialize)]
struct Check {
    width: String,
    /// This and `init` are at the top of 32 bits.
    polynomial: String,
    init: String,
    xor: String,
    reflect: String,
    /// The bits that go into the sum together.
    group: String,
    little_endian: String,
    covers_line: String,
    covers_step: String,
    /// The data bytes between two check values.
    chunk: String,
}

/// What the templates know of the frames. The strings are C operands.
#[derive(Serialize)]
pub(super) struct Frames {
    kinds: [&'static str; 10],
    duplex: bool,
    waits: bool,
    on_i2c: String,
    /// The number of the bus's first frame.
    base: String,
    crc: Option<Check>,
    /// Each function that runs frames, with the bytes that it sets aside.
    rooms: Vec<(&'static str, String)>,
    /// The data bytes that fit `REGSMITH_MAX_TRANSFER`.
    within: String,
}

impl<'a> Header<'a> {
    fn framing(&self, bus: &Protocol) -> &Framing<'a> {
        self.tables.map.framing(bus)
    }

    /// Whether the chip needs `regsmith_duplex_t`.
    fn is_duplex(&self) -> bool {
        let spi = &self.tables.map.spi;
        steps(spi).any(|(frame, step)| overlaps(&spi.crc, frame, step))
    }

    /// Whether a step's answer is only the data, which can then go straight to the caller.
    fn is_direct(&self, bus: &Protocol, frame: &Frame<'_>, step: &Step<'_>) -> bool {
        let [pads @ .., Word::Data] = step.receive else {
            return false;
        };
        let size = frame.command.map_or(0, |sizes| sizes[0].into());
        let sent = self.framing(bus).exchange(step, None, [size, 0]);
        match bus.is_i2c() {
            true => pads.is_empty(),
            false => {
                pads.iter().all(|word| is_pad(&word))
                    && ignored(step).is_multiple_of(8)
                    && sent.bits(Side::Write) <= ignored(step)
                    && !self.is_duplex()
            }
        }
    }

    /// The room that any step needs, where registers and buffers move `size` bytes.
    fn step_room(&self, size: usize) -> usize {
        let copies = 1 + usize::from(self.is_duplex());
        let room = |bus: &Protocol| {
            let framing = self.framing(bus);
            let rooms = steps(framing).map(|(frame, step)| {
                let sizes = frame.command.map_or([size; 2], |it| it.map(usize::from));
                let chip = bus.is_i2c().then_some(0);
                match (chip, framing.exchange(step, chip, sizes).lengths()) {
                    (Some(_), [send, receive]) => send + receive,
                    (None, [clocked, _]) => clocked * copies,
                }
            });
            rooms.max()
        };
        self.tables
            .buses
            .iter()
            .filter_map(room)
            .fold(1, usize::max)
    }

    /// The function that runs the frames of buffers on one side, if there are any, and its room.
    fn buffer_room(&self, side: Side) -> Option<(&'static str, String)> {
        let buffers = self.model.buffers.iter().zip(&self.tables.buffers);
        let buffers: Vec<_> = buffers.filter(|(it, _)| it.access.has(side)).collect();
        let is_copied = |bus: &Protocol| {
            buffers.iter().any(|(_, stream)| {
                let frame = self.framing(bus).frame(stream.frame, side);
                let mut steps = frame.steps.iter();
                steps.any(|step| step.carries(side) && !self.is_direct(bus, frame, step))
            })
        };
        let copied = side == Side::Write || self.tables.buses.iter().any(is_copied);
        let (bare, copies) = (self.step_room(0), 1 + usize::from(self.is_duplex()));
        let room = match self.fifo_room() {
            _ if !copied => format!("{bare}u"),
            Some(most) => format!("{}u", self.step_room(most)),
            None => {
                let size = ["sent_size", "received_size"][usize::from(side == Side::Read)];
                let most = self.private("max_burst");
                let checked = |bus: &Protocol| {
                    let Crc { every, width, .. } = self.framing(bus).crc;
                    let bytes = width.div_ceil(8);
                    let checks = format!(" + ({size} / {every}u + 1u) * {bytes}u");
                    format!("({size}{})", if every > 0 { &checks } else { "" })
                };
                let size = self.by_bus(checked);
                format!("{copies}u * REGSMITH_P_FIT({size}, {most}(port)) + {bare}u")
            }
        };
        let name = match side {
            Side::Write => "pour",
            Side::Read => "drain",
        };
        (!buffers.is_empty()).then_some((name, room))
    }

    fn check_value(&self) -> Check {
        let of = |value: &dyn Fn(&Crc) -> String| self.by_bus(|bus| value(&self.framing(bus).crc));
        let word = |value: u32| wide_hex(value.into(), 32);
        let top = |crc: &Crc, value: u32| word(value.unbounded_shl(32 - u32::from(crc.width)));
        Check {
            width: of(&|crc| format!("{}u", crc.width)),
            polynomial: of(&|crc| top(crc, crc.polynomial)),
            init: of(&|crc| top(crc, crc.init)),
            xor: of(&|crc| word(crc.xor)),
            reflect: of(&|crc| crc.reflect.to_string()),
            group: of(&|crc| if crc.reflect { "8u" } else { "1u" }.into()),
            little_endian: of(&|crc| crc.little_endian.to_string()),
            covers_line: of(&|crc| (crc.covers != Covers::Data).to_string()),
            covers_step: of(&|crc| (crc.covers == Covers::Step).to_string()),
            chunk: of(&|crc| format!("{}u", crc.every.max(1))),
        }
    }

    /// `None` if the chip's transfers are plain.
    pub(super) fn frames(&self) -> Option<Frames> {
        let buses = &self.tables.buses;
        let first = buses.first().filter(|_| self.model.is_framed())?;
        let framings = || buses.iter().map(|bus| self.framing(bus));
        let reply = self.model.read_image.size * usize::from(self.model.replies());
        let [write, read] = Side::BOTH.map(|side| self.longest_burst(side));
        // A page register that cannot be read is in no image.
        let page = self.tables.map.pager.map_or(0, |it| it.shape.size.into());
        let room = self.step_room(reply.max(page).max(write).max(read));
        let mut rooms = vec![("framed", format!("{room}u"))];
        rooms.extend(Side::BOTH.into_iter().filter_map(|it| self.buffer_room(it)));
        let within = |bus: &Protocol| {
            let Framing { crc, overhead, .. } = self.framing(bus);
            let left = format!("((size_t)(REGSMITH_MAX_TRANSFER) - {overhead}u)");
            let checked = u32::from(crc.every) + u32::from(crc.width.div_ceil(8));
            match crc.every {
                0 => left,
                every => format!("({left} / {checked}u * {every}u)"),
            }
        };
        let later = 2 * self.framing(first).frames.len();
        Some(Frames {
            kinds: KINDS,
            duplex: self.is_duplex(),
            waits: buses.iter().any(|bus| bus.waits),
            on_i2c: self.by_bus(|bus| bus.is_i2c().to_string()),
            base: self.by_bus(|bus| format!("{}u", if bus == first { 0 } else { later })),
            crc: (framings().any(|it| it.crc.width > 0)).then(|| self.check_value()),
            rooms,
            within: self.by_bus(within),
        })
    }

    /// Adds the frames of all buses, one after the other.
    pub(super) fn frame_columns(&self, columns: &mut Columns<'_>) {
        let (mut first_steps, mut first_words) = (vec![0], vec![0]);
        let (mut by_step, mut by_word) = (Vec::<[usize; 3]>::new(), Vec::new());
        for bus in &self.tables.buses {
            let Framing { frames, crc, .. } = self.framing(bus);
            for frame in frames.iter().flatten() {
                for step in frame.steps {
                    for line in [step.send, step.receive] {
                        let is_check = |it: &Word| matches!(it, Word::Check | Word::Checked);
                        let last = line.iter().rposition(is_check);
                        let late = last.filter(|_| crc.covers != Covers::Step);
                        let words = line.iter().enumerate();
                        by_word
                            .extend(words.map(|(at, it)| row(*it, crc, frame, late == Some(at))));
                        first_words.push(by_word.len());
                    }
                    let turn = usize::from(step.listens()) * (ignored(step) / 8 + 1);
                    let direct = self.is_direct(bus, frame, step).into();
                    by_step.push([step.wait as usize, turn, direct]);
                }
                first_steps.push(by_step.len());
            }
        }
        columns.always("first_step", "By frame: its first step.", &first_steps);
        columns.always("first_word", "By line: its first word.", &first_words);
        let of_steps = [
            ("step_wait", "By step: the microseconds that pass after it."),
            (
                "step_turn",
                "By step: 1 more than the bytes before its answer on SPI, or 0 if it has none.",
            ),
            (
                "step_direct",
                "By step: whether its answer is only the data.",
            ),
        ];
        let of_words = [
            ("word_kind", "By word: its kind."),
            (
                "word_width",
                "By word: its bits; of data, those of each check value.",
            ),
            (
                "word_value",
                "By word: a constant, a slice's lowest bit, or whether a burst bit counts or a check value covers what follows.",
            ),
        ];
        for (names, mut rows) in [(of_steps, by_step), (of_words, by_word)] {
            // The template names these columns even if no frame has a step.
            rows.resize(rows.len().max(1), [0; 3]);
            for (at, (name, meaning)) in names.into_iter().enumerate() {
                let values: Vec<usize> = rows.iter().map(|row| row[at]).collect();
                columns.always(name, meaning, &values);
            }
        }
    }
}

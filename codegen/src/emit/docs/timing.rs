//! A frame as a timing diagram. A box is as wide as its text needs, so the bits are not to scale, but a
//! bit has the same place on both lines.

use std::collections::BTreeMap;

use regsmith_core::map::{Crc, Word};
use serde::Serialize;

use super::frames::Shown;
use crate::emit::prose::time;
use crate::model::{Bus, Step, spell};

/// The room on the left, for the names of the lines.
const MARGIN: usize = 58;
const BOX_HEIGHT: usize = 36;
/// The heights of a chip select, of the byte marks with the gap below, and of a wait.
const SELECT: usize = 24;
const RULER: usize = 26;
const WAIT: usize = 32;
const CHARACTER_WIDTH: usize = 7;
const BIT_WIDTH: usize = 5;
/// The bits that data of any length is drawn as, and the most that make a box wider.
const OPEN_BITS: usize = 24;

#[derive(Default, Serialize)]
pub(super) struct Timing {
    anchor: String,
    pub width: usize,
    pub height: usize,
    /// The class and the `d` of each line.
    paths: Vec<(&'static str, String)>,
    /// The class, `x`, `y` and width of each box.
    boxes: Vec<(&'static str, usize, usize, usize)>,
    /// The class, `x`, `y` and content of each text.
    texts: Vec<(&'static str, usize, usize, String)>,
    box_height: usize,
}

/// A box, by its bits from the start of the step.
struct Part {
    side: usize,
    start: usize,
    end: usize,
    class: &'static str,
    name: String,
    size: String,
}

/// The boxes of one step.
struct Parts {
    all: Vec<Part>,
    /// The bit at which the next one starts.
    at: usize,
    crc: Crc,
    number: &'static str,
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

impl Parts {
    fn add(&mut self, side: usize, bits: usize, class: &'static str, name: &str, size: &str) {
        let (start, end) = (self.at, self.at + bits);
        let (name, size) = (name.to_owned(), size.to_owned());
        self.all.push(Part {
            side,
            start,
            end,
            class,
            name,
            size,
        });
        self.at = end;
    }

    /// A start or a stop. It is given a byte's place, so that what follows keeps its boundaries.
    fn condition(&mut self, name: &str) {
        self.add(0, 8, "condition", name, "");
    }

    fn word(&mut self, side: usize, word: Word) {
        let (bits, name) = (word.bits(&self.crc, 0), spell(&[word], self.number));
        let (class, name) = match word {
            Word::Pad(_) => ("unused", "pad"),
            Word::Address(..) => ("split c3", &*name),
            Word::Big(..) | Word::Little(..) => ("split c1", &*name),
            Word::Status(..) => ("split c2", &*name),
            Word::Check => ("split c0", &*name),
            _ => ("plain", &*name),
        };
        self.add(side, bits, class, name, &count(bits, "bit"));
    }

    /// The words of a line. Data of any length reaches at least to the bit `until`.
    fn line(&mut self, side: usize, mut words: &[Word], until: usize) {
        let every = usize::from(self.crc.every);
        loop {
            words = match words {
                [] => return,
                [Word::Data, Word::Check, rest @ ..] | [Word::Checked, rest @ ..] if every > 0 => {
                    self.add(
                        side,
                        8 * every,
                        "split c1",
                        "data",
                        &count(8 * every, "bit"),
                    );
                    self.word(side, Word::Check);
                    self.add(side, 8, "open", "…", "repeated");
                    rest
                }
                [Word::Data, rest @ ..] => {
                    let bits = until.saturating_sub(self.at).next_multiple_of(8);
                    self.add(
                        side,
                        bits.max(OPEN_BITS),
                        "split c1 open",
                        "data",
                        "n × 8 bits",
                    );
                    rest
                }
                [word, rest @ ..] => {
                    self.word(side, *word);
                    rest
                }
            }
        }
    }

    fn i2c(&mut self, step: &Step, chip: &str) {
        for (side, words) in [&step.send, &step.receive].into_iter().enumerate() {
            if !words.is_empty() {
                self.condition(if self.at == 0 { "S" } else { "Sr" });
                self.add(0, 7, "plain", chip, "7 bits");
                self.add(0, 1, "plain", ["W", "R"][side], "1 bit");
                self.line(side, words, 0);
            }
        }
        self.condition("P");
    }

    fn spi(&mut self, step: &Step) {
        let lines = [&step.send, &step.receive];
        let fixed = lines.map(|words| words.iter().map(|it| it.bits(&self.crc, 0)).sum());
        let ends = [0, 1].map(|side| {
            self.at = 0;
            self.line(side, lines[side], fixed[1 - side]);
            self.at
        });
        let end = ends[0].max(ends[1]).next_multiple_of(8);
        for (side, at) in ends.into_iter().enumerate().filter(|(_, at)| *at < end) {
            self.at = at;
            self.add(side, end - at, "unused", ["0", "ignored"][side], "");
        }
    }

    /// The `x` of each bit at which a box starts or ends.
    fn edges(&self) -> BTreeMap<usize, usize> {
        let mut parts = Vec::from_iter(&self.all);
        parts.sort_by_key(|part| part.end);
        let mut edges = BTreeMap::from([(0, MARGIN)]);
        let mut last = (0, MARGIN);
        for part in parts {
            let text = part.name.chars().count().max(part.size.chars().count());
            let scale = if part.class == "condition" {
                1
            } else {
                BIT_WIDTH
            };
            let by_text = edges[&part.start] + text * CHARACTER_WIDTH + 14;
            let by_bits = last.1 + (part.end - last.0).min(OPEN_BITS) * scale;
            last = (part.end, by_text.max(by_bits));
            edges.insert(last.0, last.1);
        }
        edges
    }

    /// The `x` of each boundary between bytes, but for those within data of any length.
    fn boundaries(&self, edges: &BTreeMap<usize, usize>) -> Vec<usize> {
        let open = self.all.iter().filter(|part| part.class.ends_with("open"));
        let mut marks = vec![MARGIN];
        for ((from, left), (to, right)) in edges.iter().zip(edges.iter().skip(1)) {
            let crowded = 8 * (right - left) < 8 * (to - from);
            let bits = (from + 1..=*to).filter(|bit| bit % 8 == 0 && (bit == to || !crowded));
            let known = bits.filter(|bit| !open.clone().any(|it| it.start < *bit && *bit < it.end));
            marks.extend(known.map(|bit| left + (right - left) * (bit - from) / (to - from)));
        }
        marks
    }
}

impl Timing {
    fn step(&mut self, parts: &Parts, i2c: bool) {
        let edges = parts.edges();
        let right = edges.values().copied().max().unwrap_or(MARGIN);
        if !i2c {
            let (high, low) = (self.height + 3, self.height + SELECT - 7);
            let (before, after) = (MARGIN - 16, right + 16);
            let path = format!(
                "M{before} {high}h8l4 {}H{}l4 -{0}H{after}",
                low - high,
                right + 4
            );
            self.paths.push(("wire", path));
            self.texts.push(("side", 0, low - 2, "CS".into()));
            self.height += SELECT;
        }
        let names = if i2c {
            ["host", "chip"]
        } else {
            ["MOSI", "MISO"]
        };
        for (side, name) in names.into_iter().enumerate() {
            let own = Vec::from_iter(parts.all.iter().filter(|part| part.side == side));
            if own.is_empty() {
                continue;
            }
            let top = self.height + 1;
            self.texts.push(("side", 0, top + 22, name.into()));
            for part in own {
                let (left, width) = (edges[&part.start], edges[&part.end] - edges[&part.start]);
                let (middle, alone) = (left + width / 2, part.size.is_empty());
                self.boxes.push((part.class, left, top, width));
                let baseline = top + if alone { 22 } else { 15 };
                self.texts
                    .push(("name", middle, baseline, part.name.clone()));
                self.texts
                    .extend((!alone).then(|| ("size", middle, top + 29, part.size.clone())));
            }
            self.height += BOX_HEIGHT + 3;
        }
        // A bracket under each byte.
        let conditions = parts.all.iter().filter(|part| part.class == "condition");
        let conditions = Vec::from_iter(conditions.map(|part| edges[&part.start]));
        let marks = parts.boundaries(&edges);
        let bytes = marks.windows(2).filter(|it| !conditions.contains(&it[0]));
        let bracket =
            |it: &[usize]| format!("M{} {}v6H{}v-6", it[0] + 2, self.height + 1, it[1] - 2);
        let brackets = bytes.map(bracket).collect();
        self.paths.push(("bytes", brackets));
        self.height += RULER;
        self.width = self.width.max(right + 18);
    }

    fn wait(&mut self, microseconds: u32) {
        let middle = self.height + 6;
        self.paths
            .push(("wire open", format!("M{MARGIN} {middle}h48")));
        let text = format!("wait {}", time(microseconds));
        self.texts.push(("side", MARGIN + 56, middle + 4, text));
        self.width = self.width.max(MARGIN + 170);
        self.height += WAIT;
    }
}

pub(super) fn draw(bus: Bus<'_>, frame: &Shown) -> Timing {
    let mut timing = Timing {
        anchor: frame.anchor.clone(),
        box_height: BOX_HEIGHT,
        ..Timing::default()
    };
    for step in &frame.steps {
        if !step.only_waits() {
            let mut parts = Parts {
                all: Vec::new(),
                at: 0,
                crc: bus.frames().crc.unwrap_or(Crc::NONE),
                number: frame.kind.number(),
            };
            match bus {
                Bus::I2c(i2c) => match i2c.addresses[..] {
                    [only] => parts.i2c(step, &format!("chip {only:#04X}")),
                    _ => parts.i2c(step, "chip"),
                },
                Bus::Spi(_) => parts.spi(step),
            }
            timing.step(&parts, bus.is_i2c());
        }
        if step.wait > 0 {
            timing.wait(step.wait);
        }
    }
    // No gap is needed below the last.
    timing.height = timing.height.saturating_sub(14);
    timing
}

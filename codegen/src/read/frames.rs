//! A bus's frames, its check value and its status, and the `frame` and `wait` of what uses them.

use regsmith_core::map::{Covers, Crc, Word};

use super::keyed::Keyed;
use super::keys::{self, Level};
use super::{Reader, unit};
use crate::diagnostic::Code;
use crate::limits;
use crate::model::{
    ByteOrder, Frame, FrameName, FrameSet, Frames, Side, Step, Transfer, ones, spell,
};
use crate::source::Span;
use crate::yaml::Node;

/// The keys that are short for frames.
const SHORTHAND: [&str; 6] = [
    "read",
    "read_flag",
    "write_flag",
    "burst_flag",
    "address_mask",
    "dummy_bytes",
];

/// The keys that state frames.
const STATED: [&str; 4] = ["write_frame", "read_frame", "command_frame", "frames"];

/// What the frames of one bus are read against.
#[derive(Clone, Copy)]
struct Bus<'n> {
    map: Keyed<'n>,
    i2c: bool,
    crc: Option<Crc>,
}

/// Whether a bus states frames, or seems to have been meant to.
pub(super) fn states_frames(bus: Keyed<'_>) -> bool {
    STATED
        .iter()
        .any(|key| bus.get(key).is_some() || bus.misspells(key))
}

impl Reader<'_> {
    pub(super) fn frames(&mut self, map: Keyed<'_>, i2c: bool) -> Frames {
        let errors = self.report.errors();
        let stated = STATED.into_iter().find(|key| map.get(key).is_some());
        for (stated, short) in stated
            .into_iter()
            .flat_map(|key| SHORTHAND.map(|short| (key, short)))
        {
            self.excludes(
                map,
                stated,
                short,
                "that key is short for a frame; put what it says into the frames",
            );
        }
        let crc = map.entry("crc").and_then(|entry| {
            let keys = self.keyed(entry, Level::Crc);
            self.crc(keys)
        });
        let bus = Bus { map, i2c, crc };
        let mut frames = Frames {
            own: self.frame_set(map, bus),
            crc,
            ..Frames::default()
        };
        for entry in self.named(map.get("frames")) {
            let (name, keys) = (self.declared(entry), self.keyed(entry, Level::FrameSet));
            let names = &mut self.device.frame_names;
            let index = names
                .iter()
                .position(|it| it.text == name.text)
                .unwrap_or(names.len());
            names.extend((index == names.len()).then_some(name));
            frames.named.push((index, self.frame_set(keys, bus)));
        }
        let uses =
            |wanted: fn(Word) -> bool| frames.all().any(|(_, frame)| frame.words().any(wanted));
        let used = [
            ("crc", uses(|it| it == Word::Check)),
            ("status", uses(|it| matches!(it, Word::Status(..)))),
        ];
        for (key, _) in used.into_iter().filter(|(_, used)| !used) {
            if let Some(entry) = map
                .entry(key)
                .filter(|_| self.report.errors() == errors && !map.flawed)
            {
                let example = if key == "crc" {
                    "write_frame: address.7:0 data crc"
                } else {
                    "receive: status.7:0 data"
                };
                self.report
                    .add(
                        Code::BadFrame,
                        entry.span,
                        format!("no frame of this bus has the word `{key}`"),
                    )
                    .help(format!("say where it goes, as in `{example}`"));
            }
        }
        let repeats = |line: &Vec<Word>| {
            line.windows(2)
                .any(|pair| pair == [Word::Data, Word::Check])
        };
        let is_repeated = (frames.all().flat_map(|(_, frame)| &frame.steps))
            .any(|step| repeats(&step.send) || repeats(&step.receive));
        if let Some(entry) = map.entry("crc")
            && crc.is_some_and(|crc| crc.every > 0)
            && !is_repeated
            && self.report.errors() == errors
            && !map.flawed
        {
            self.report
                .add(
                    Code::BadFrame,
                    entry.span,
                    "`every` repeats `data crc`, which no frame of this bus has",
                )
                .help(
                    "write those two words, or leave out `every` and put a `crc` behind each slice",
                );
        }
        self.frames_lost |= map.flawed || self.report.errors() > errors;
        frames
    }

    fn crc(&mut self, map: Keyed<'_>) -> Option<Crc> {
        let errors = self.report.errors();
        let width = self
            .required(map, "width")
            .and_then(|node| self.bounded(node, 1..=32u8))?;
        let all = 0..=ones(width) as u32;
        let crc = Crc {
            width,
            polynomial: self
                .required(map, "polynomial")
                .and_then(|node| self.polynomial(node, width))?,
            init: self.number(map, "init", all.clone()).unwrap_or(0),
            reflect: self.flag(map, "reflect"),
            xor: self.number(map, "xor", all).unwrap_or(0),
            covers: self
                .keyword(map, "covers", &keys::COVERS)
                .unwrap_or_default(),
            every: self
                .number(map, "every", 1..=limits::VALUE_BYTES)
                .unwrap_or(0),
            little_endian: self.byte_order(map) == Some(ByteOrder::Little),
        };
        for entry in ["every", "byte_order"]
            .iter()
            .filter_map(|key| map.entry(key))
            .filter(|_| width % 8 != 0)
        {
            let message = format!(
                "`{}` needs a check value of whole bytes, and this has {width} bits",
                entry.key
            );
            self.report.add(Code::Conflict, entry.span, message);
        }
        (self.report.errors() == errors).then_some(crc)
    }

    /// Datasheets write the polynomial with its highest term, as `0x131`, or without, as `0x31`.
    fn polynomial(&mut self, node: &Node, width: u8) -> Option<u32> {
        let polynomial = self.bounded(node, 1..=ones(width + 1))?;
        if polynomial & 1 == 0 {
            let reversed = (polynomial as u32).reverse_bits() >> (32 - width);
            self.report
                .add(Code::BadNumber, node.span, "the polynomial of a CRC is odd")
                .help(format!("if this is the reversed form, write `polynomial: {reversed:#x}` and `reflect: true`"));
        }
        Some((polynomial & ones(width)) as u32)
    }

    fn frame_set(&mut self, map: Keyed<'_>, bus: Bus<'_>) -> FrameSet {
        Transfer::ALL.map(|kind| {
            let node = map.get(kind.key())?;
            let (errors, items) = (self.report.errors(), node.items());
            let steps = items.iter().take(limits::FRAME_STEPS);
            let steps: Vec<Step> = steps
                .filter_map(|step| self.step(step, kind, bus))
                .collect();
            let frame = Frame {
                steps,
                span: node.span,
            };
            let fault = if items.len() > limits::FRAME_STEPS {
                format!("a frame has at most {} steps", limits::FRAME_STEPS)
            } else if self.report.errors() > errors || frame.words().any(Word::is_data) {
                return Some(frame);
            } else if kind != Transfer::Command {
                format!("`{}` has no `data`", kind.key())
            } else if frame.words().next().is_none() {
                "`command_frame` has no words".to_owned()
            } else {
                return Some(frame);
            };
            let found = self.report.add(Code::BadFrame, node.span, fault);
            if map.entry("data").is_some() {
                found.help("part the words of a line with spaces; within `{}`, a comma ends it");
            }
            Some(frame)
        })
    }

    fn step(&mut self, node: &Node, kind: Transfer, bus: Bus<'_>) -> Option<Step> {
        let mut nodes = [Some(node), None];
        if node.scalar().is_none() {
            let map = self.keyed_as(node, node.span, Level::Step);
            let why = "a wait is a step of its own, in a list of steps";
            if self.excludes(map, "wait", "send", why) || self.excludes(map, "wait", "receive", why)
            {
                return None;
            } else if let Some(wait) = self.wait(map) {
                return Some(Step {
                    wait,
                    ..Step::default()
                });
            }
            nodes = [map.get("send"), map.get("receive")];
        }
        let [send, receive] = [0, 1].map(|at| match nodes[at] {
            Some(node) => self.words(node, kind, Side::BOTH[at]),
            None => Some(Vec::new()),
        });
        let lines = [send?, receive?];
        for (word, span) in lines.iter().flatten() {
            let key = match word {
                Word::Check => (
                    "crc",
                    "`crc: {width: 8, polynomial: 0x07}`",
                    "give the bus `crc(width = 8, polynomial = 0x07)`",
                ),
                Word::Status(..) => (
                    "status",
                    "`status: NAME`, with an entry under `layouts`",
                    "a status needs a spec; `pad(8)` passes over its byte",
                ),
                _ => continue,
            };
            if bus.map.get(key.0).is_none() && !bus.map.flawed {
                let message = format!("the bus does not define its `{}`", key.0);
                self.report
                    .add(Code::BadFrame, *span, message)
                    .help(format!("give the bus {}", key.1))
                    .derive_help(key.2);
                return None;
            }
        }
        let has_check = lines.iter().flatten().any(|(word, _)| *word == Word::Check);
        if bus.crc.is_some() || !has_check {
            self.fills_bytes(&lines, bus);
        }
        if bus.crc.is_some_and(|crc| crc.covers == Covers::Data) {
            lines.iter().for_each(|line| self.check_has_data(line));
        }
        let [send, receive] = lines.map(|line| line.into_iter().map(|(word, _)| word).collect());
        Some(Step {
            send,
            receive,
            wait: 0,
        })
    }

    /// A check value over the data needs some.
    fn check_has_data(&mut self, line: &[(Word, Span)]) {
        let check = line.iter().find(|(word, _)| *word == Word::Check);
        if let Some((_, span)) = check.filter(|_| !line.iter().any(|(word, _)| word.is_data())) {
            let message = "this check value covers the data, but its line has none";
            self.report
                .add(Code::BadFrame, *span, message)
                .help("write `covers: line` or `covers: step`");
        }
    }

    /// On SPI, a line of fixed length may fall short if the other is longer. Where that depends on the
    /// size of the data, the checker judges it.
    fn fills_bytes(&mut self, lines: &[Vec<(Word, Span)>; 2], bus: Bus<'_>) {
        let bits = |word: Word| word.bits(&bus.crc.unwrap_or(Crc::NONE), 1);
        let lengths = lines
            .each_ref()
            .map(|line| line.iter().map(|(word, _)| bits(*word)).sum::<usize>());
        let grows = |at: usize| lines[at].iter().any(|(word, _)| word.is_elastic());
        for (at, line) in lines.iter().enumerate() {
            let elastic = grows(at);
            let longer = !grows(1 - at) && (lengths[at], 1 - at) > (lengths[1 - at], at);
            let Some((_, last)) = line
                .last()
                .filter(|_| lengths[at] % 8 != 0 && (bus.i2c || elastic || longer))
            else {
                continue;
            };
            let counted = line.iter().filter(|(word, _)| !word.is_elastic());
            let parts: Vec<String> = counted
                .map(|(word, _)| format!("{} for `{}`", bits(*word), spell(&[*word], "address")))
                .collect();
            let (count, beside) = if elastic {
                (lengths[at] - 8, " beside `data`")
            } else {
                (lengths[at], "")
            };
            let (over, under) = (count % 8, 8 - count % 8);
            self.report
                .add(Code::BadFrame, *last, format!("this line has {count} bits{beside}, which is no whole number of bytes"))
                .here(format!("{over} too many, or {under} too few"))
                .note(format!("it counts {}", parts.join(", ")))
                .help(match elastic {
                    true => format!("`data` is whole bytes: name its bits, as in `data.8:0`, or add `pad({under})`"),
                    false => format!("mend a slice, or add `pad({under})`"),
                });
        }
    }

    /// The microseconds of `wait`, rounded up.
    pub(super) fn wait(&mut self, map: Keyed<'_>) -> Option<u32> {
        self.time(map.get("wait")?)
    }

    /// A time in microseconds.
    pub(super) fn time(&mut self, node: &Node) -> Option<u32> {
        let text = self.text(node)?;
        let message = match unit::quantity(text, "us") {
            Some(time) if time > 0.0 && time <= u32::MAX.into() => return Some(time.ceil() as u32),
            Some(_) => format!("`{text}` is not above 0 and within 71 minutes"),
            None => format!("`{text}` is not a time"),
        };
        self.report
            .add(Code::BadNumber, node.span, message)
            .help("write it with its unit: `500us`, `1.5ms` or `2s`");
        None
    }

    /// The set that `frame` names.
    pub(super) fn frame_name(&mut self, map: Keyed<'_>) -> Option<FrameName> {
        self.frames_lost |= map.misspells("frame");
        let node = map.get("frame")?;
        let (name, names) = (self.text(node)?, &self.device.frame_names);
        let found = names.iter().position(|it| it.text == name);
        if found.is_none() && !std::mem::replace(&mut self.frames_lost, true) {
            let message = format!("no bus has `{name}` under `frames`");
            let known = names.iter().map(|it| &*it.text);
            self.report
                .unknown(Code::UnknownName, node.span, message, name, known);
        }
        found
    }

    /// Gives each bus the layout that its `status` names. The layouts must have been read.
    pub(super) fn status_layouts(&mut self, top: Keyed<'_>) {
        let mut first = None;
        for (bus, key) in ["i2c", "spi"].into_iter().enumerate() {
            let entry = |node: &'_ Node, key: &str| {
                Some(
                    node.entries()?
                        .iter()
                        .find(|it| &*it.key == key)?
                        .node
                        .clone(),
                )
            };
            let Some(node) = top
                .get("bus")
                .and_then(|it| entry(it, key))
                .and_then(|it| entry(&it, "status"))
            else {
                continue;
            };
            let Some(layout) = self.shared_layout(&node) else {
                continue;
            };
            let own = [
                self.device.i2c.as_ref().map(|it| &it.frames),
                self.device.spi.as_ref().map(|it| &it.frames),
            ][bus];
            let words = own
                .into_iter()
                .flat_map(Frames::all)
                .flat_map(|(_, frame)| frame.words());
            let highest = words
                .filter_map(|word| {
                    if let Word::Status(msb, _) = word {
                        Some(msb)
                    } else {
                        None
                    }
                })
                .max();
            let width = self.device[layout].width;
            let fault = match (highest, *first.get_or_insert(layout)) {
                (_, other) if other != layout => Some("both buses must name one layout".to_owned()),
                _ if width > 32 => Some(format!(
                    "a status has up to 32 bits, and this layout has {width}"
                )),
                (Some(msb), _) if u16::from(msb) >= width => Some(format!(
                    "a frame has `status.{msb}`, but this layout has {width} bits"
                )),
                _ => None,
            };
            if let Some(fault) = fault.filter(|_| !self.unsized_layouts.contains(&layout)) {
                self.report.add(Code::BadFrame, node.span, fault);
            }
            let own = [
                self.device.i2c.as_mut().map(|it| &mut it.frames),
                self.device.spi.as_mut().map(|it| &mut it.frames),
            ];
            own.into_iter()
                .nth(bus)
                .flatten()
                .into_iter()
                .for_each(|frames| frames.status = Some(layout));
        }
    }
}

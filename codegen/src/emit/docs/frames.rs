//! What a page says of a bus's frames: their steps in words, the check value and the status.

use regsmith_core::map::{Covers, Crc, Word};
use serde::Serialize;

use super::fields::{Field, Row};
use super::outline::Outline;
use super::text;
use super::timing::{self, Timing};
use super::writer::{Prose, Writer};
use crate::emit::prose;
use crate::model::{Bus, Command, Device, FrameName, Side, Step, Transfer, spell};
use crate::tables::{command_steps, data_steps};

/// One frame of a bus.
pub(super) struct Shown {
    /// The name of its diagram.
    pub anchor: String,
    pub set: Option<FrameName>,
    pub kind: Transfer,
    pub steps: Vec<Step>,
    /// The command that stands for all, where the bus states no frame for them.
    sample: Option<String>,
}

/// The bus's own frames, or a named set.
#[derive(Serialize)]
pub(super) struct Set {
    name: Option<String>,
    frames: Vec<Figure>,
}

#[derive(Serialize)]
struct Figure {
    title: String,
    anchor: String,
    width: usize,
    height: usize,
    /// The text alternative, for an HTML attribute.
    alt: String,
    /// Each step and each wait, in Markdown.
    steps: Vec<String>,
}

#[derive(Serialize)]
pub(super) struct Status {
    name: String,
    prose: Prose,
    rows: Vec<Row>,
    fields: Vec<Field>,
}

/// The frames that `bus` states, and those of its own that it is used with although it states none.
pub(super) fn shown(device: &Device, bus: Bus<'_>) -> Vec<Shown> {
    let frames = bus.frames();
    let named = frames.named.iter().map(|(name, set)| (Some(*name), set));
    let mut shown = Vec::new();
    for (set, stated) in [(None, &frames.own)].into_iter().chain(named) {
        for (kind, frame) in Transfer::ALL.into_iter().zip(stated) {
            let (steps, sample) = match frame {
                Some(frame) => (frame.steps.clone(), None),
                None if set.is_none() && device.is_framed() => implied(device, bus, kind),
                None => continue,
            };
            let (bus, number) = (bus.name().to_lowercase(), set.map_or(0, |it| it + 1));
            let anchor = format!("{}.{bus}.{number}", kind.key());
            shown.extend((!steps.is_empty()).then_some(Shown {
                anchor,
                set,
                kind,
                steps,
                sample,
            }));
        }
    }
    shown
}

/// The steps of a transfer that has no stated frame; none if nothing uses it.
fn implied(device: &Device, bus: Bus<'_>, kind: Transfer) -> (Vec<Step>, Option<String>) {
    let unstated = |name| bus.frames().get(name, kind).is_none();
    let side = match kind {
        Transfer::Write => Side::Write,
        Transfer::Read => Side::Read,
        Transfer::Command => {
            let parts = |it: &&Command| (it.output.is_some(), it.input.is_some());
            let commands = device.commands.iter().rev().filter(|it| unstated(it.frame));
            let fullest = commands.max_by_key(parts);
            let sample =
                |it: &Command| (command_steps(device, bus, it), Some(it.name.text.clone()));
            return fullest.map(sample).unwrap_or_default();
        }
    };
    let registers = device.registers.iter().map(|it| (it.access, it.frame));
    let mut users = registers.chain(device.buffers.iter().map(|it| (it.access, it.frame)));
    let used =
        users.any(|(access, name)| access.has(side) && unstated(name) && bus.has_frame(name, side));
    let steps = used.then(|| data_steps(device, bus, None, side, false));
    (steps.unwrap_or_default(), None)
}

/// `1.5 ms`, from microseconds.
/// The timing diagrams of all buses.
pub(super) fn timings(outline: &Outline<'_>) -> Vec<Timing> {
    let of = |bus| {
        shown(outline.device, bus)
            .into_iter()
            .map(move |it| timing::draw(bus, &it))
    };
    outline.device.buses().flat_map(of).collect()
}

pub(super) fn sets(device: &Device, bus: Bus<'_>) -> Vec<Set> {
    let shown = shown(device, bus);
    let set = |frames: &[Shown]| Set {
        name: frames[0]
            .set
            .map(|name| text::code(&device.frame_names[name].text)),
        frames: frames.iter().map(|it| figure(bus, it)).collect(),
    };
    shown.chunk_by(|a, b| a.set == b.set).map(set).collect()
}

fn figure(bus: Bus<'_>, frame: &Shown) -> Figure {
    let kind = ["Write", "Read", "Command"][frame.kind as usize];
    let mut steps = Vec::new();
    for step in &frame.steps {
        let line = |verb: &str, words: &[Word]| {
            (!words.is_empty()).then(|| format!("{verb} `{}`", spell(words, frame.kind.number())))
        };
        let second = match (step.send.is_empty(), bus.is_i2c()) {
            (true, _) => "Receive",
            (false, true) => "then receive",
            (false, false) => "and from the same first clock receive",
        };
        let lines = [line("Send", &step.send), line(second, &step.receive)];
        let lines = Vec::from_iter(lines.into_iter().flatten());
        steps.extend((!lines.is_empty()).then(|| lines.join(", ") + "."));
        steps.extend((step.wait > 0).then(|| format!("Wait {}.", prose::time(step.wait))));
    }
    let Timing { width, height, .. } = timing::draw(bus, frame);
    let alt = format!("{kind} on {}. {}", bus.name(), steps.join(" "));
    Figure {
        title: match &frame.sample {
            Some(name) => format!("{kind}, such as {}", text::code(name)),
            None => kind.to_owned(),
        },
        anchor: frame.anchor.clone(),
        width,
        height,
        alt: text::html(&alt.replace('`', "")),
        steps,
    }
}

/// The rows of a bus's table that define its check value.
pub(super) fn check_value(bus: Bus<'_>) -> Vec<[String; 2]> {
    let Some(crc) = bus.frames().crc else {
        return Vec::new();
    };
    let hex = |value: u32| prose::hex(value.into(), crc.width);
    let sum = match crc {
        Crc {
            width: 1,
            polynomial: 1,
            ..
        } if crc.init == crc.xor => "Even parity".to_owned(),
        Crc {
            width: 1,
            polynomial: 1,
            ..
        } => "Odd parity".to_owned(),
        _ => format!(
            "CRC of {} bits, polynomial `{}`, initial value `{}`, {}, final XOR `{}`{}",
            crc.width,
            hex(crc.polynomial),
            hex(crc.init),
            if crc.reflect {
                "reflected"
            } else {
                "not reflected"
            },
            hex(crc.xor),
            match (crc.width > 8, crc.little_endian) {
                (false, _) => "",
                (true, false) => ", high byte first",
                (true, true) => ", low byte first",
            }
        ),
    };
    let mut covers = match (crc.covers, bus.is_i2c()) {
        (Covers::Data, _) => "The data",
        (Covers::Line, true) => "The other bits of its message, from the I2C address byte on",
        (Covers::Line, false) => "The other bits of its line, without `pad`",
        (Covers::Step, true) => "All before it in its transaction, with the I2C address bytes",
        (Covers::Step, false) => "All before it in its step, MOSI and then MISO, without `pad`",
    }
    .to_owned();
    match crc.every {
        0 => {}
        1 => covers += "; one follows each data byte",
        every => covers += &format!("; one follows every {every} data bytes"),
    }
    vec![
        ["Check value (`crc`)".into(), sum],
        ["`crc` covers".into(), covers],
    ]
}

impl Writer<'_> {
    /// The fields of the status bits. A layout that registers have too has its sections there.
    pub(super) fn status(&mut self) -> Option<Status> {
        let layout = &self.device[self.device.status()?];
        let decls = || layout.fields.iter().copied();
        let homeless = decls().filter(|_| layout.users.is_empty());
        Some(Status {
            name: text::code(&layout.name.text),
            prose: self.prose(&layout.notes, || {
                text::link(&layout.name.text, "bus.status")
            }),
            rows: decls().map(|id| self.payload_row(id, Side::Read)).collect(),
            fields: homeless.map(|id| self.field(id)).collect(),
        })
    }

    /// The fact that something has a set of frames of its own.
    pub(super) fn frame_fact(&self, name: Option<FrameName>) -> Option<String> {
        let name = &self.device.frame_names[name?].text;
        Some(format!("frame {}", text::link(name, "section.bus")))
    }
}

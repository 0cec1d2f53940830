//! Frames, check values, waits and the status.
//!
//! Frames are compared as they are lowered, so that shorthand equals the frame that it stands for.

use regsmith_codegen::model::{
    Access, Bus, ByteOrder, Command, FrameName, Payload, Side, Step, Transfer, spell,
};
use regsmith_codegen::read::keys::{COVERS, keyword};
use regsmith_codegen::tables::{command_steps, data_steps};
use regsmith_core::map::{Crc, Word};

use super::Class::{self, Breaking, Harmless, Wire};
use super::{Differ, PUBLIC, hex, listed, or_none};

impl<'a> Differ<'a> {
    /// The buses that both models have, if either has frames.
    fn framed_buses(&self) -> Vec<[Bus<'a>; 2]> {
        let [old, new] = self.models();
        let pairs = old
            .buses()
            .flat_map(|old| new.buses().map(move |new| [old, new]));
        let framed = self.is_framed();
        pairs
            .filter(|[old, new]| framed && old.is_i2c() == new.is_i2c())
            .collect()
    }

    fn is_framed(&self) -> bool {
        self.models().iter().any(|model| model.is_framed())
    }

    /// The class of a change of flags and other shorthand. With frames, those show what it does.
    fn shorthand(&self) -> Class {
        Wire.when(!self.is_framed())
    }

    /// Compares a bus's own frames and its check value. Gives the class of a change of its shorthand.
    pub(super) fn bus_frames(&mut self, buses: [Bus<'_>; 2]) -> Class {
        let old = self.old.model;
        for side in Side::BOTH {
            let registers = old.registers.iter().map(|it| (it.frame, it.access));
            let mut users = registers.chain(old.buffers.iter().map(|it| (it.frame, it.access)));
            // What names a set of frames is compared by itself.
            let used = users.any(|(frame, access)| frame.is_none() && access.has(side));
            if self.is_framed() {
                self.data_frame(Wire.when(used), "", buses, [None; 2], side);
            }
        }
        let crcs = buses.map(|bus| bus.frames().crc);
        let mut words = buses[0].frames().all().flat_map(|(_, frame)| frame.words());
        let class = Wire.when(words.any(|word| word == Word::Check));
        match crcs {
            [Some(old), Some(new)] => self.crc(class, [old, new]),
            _ => self.compare(
                class,
                "crc",
                crcs.map(|crc| or_none(crc.map(|crc| format!("of {} bits", crc.width)))),
            ),
        }
        self.shorthand()
    }

    fn crc(&mut self, class: Class, crcs: [Crc; 2]) {
        self.compare(class, "crc width", crcs.map(|crc| crc.width));
        self.compare(class, "crc polynomial", crcs.map(|crc| hex(crc.polynomial)));
        self.compare(class, "crc init", crcs.map(|crc| hex(crc.init)));
        self.compare(class, "crc reflect", crcs.map(|crc| crc.reflect));
        self.compare(class, "crc xor", crcs.map(|crc| hex(crc.xor)));
        self.compare(
            class,
            "crc covers",
            crcs.map(|crc| keyword(&COVERS, crc.covers)),
        );
        self.compare(
            class,
            "crc every",
            crcs.map(|crc| or_none((crc.every > 0).then_some(crc.every))),
        );
        let order = |crc: Crc| if crc.little_endian { "little" } else { "big" };
        self.compare(class, "crc byte_order", crcs.map(order));
    }

    /// Compares the frames of a register or a buffer that had this `access`, unless they are the bus's.
    pub(super) fn data_frames(&mut self, names: [Option<FrameName>; 2], access: Access) {
        self.frame_name(names);
        for buses in self
            .framed_buses()
            .into_iter()
            .filter(|_| names != [None; 2])
        {
            for side in Side::BOTH.into_iter().filter(|side| access.has(*side)) {
                self.data_frame(Wire, &format!("{} ", buses[0].name()), buses, names, side);
            }
        }
    }

    /// Compares a command's frames and wait. Gives the class of a change of its shorthand.
    pub(super) fn command_frames(&mut self, commands: [&Command; 2]) -> Class {
        self.frame_name(commands.map(|command| command.frame));
        let wait = |command: &Command| or_none(command.wait.map(|wait| format!("{wait}us")));
        self.compare(Wire, "wait", commands.map(wait));
        let models = self.models();
        for buses in self.framed_buses() {
            let steps = [0, 1].map(|v| command_steps(models[v], buses[v], commands[v]));
            let key = format!("{} {}", buses[0].name(), Transfer::Command.key());
            self.steps(Wire, &key, buses[0], steps, "opcode");
        }
        self.shorthand()
    }

    fn frame_name(&mut self, names: [Option<FrameName>; 2]) {
        let models = self.models();
        let names = [0, 1].map(|v| or_none(names[v].map(|name| &models[v].frame_names[name])));
        self.compare(Harmless, "frame", names);
    }

    fn data_frame(
        &mut self,
        class: Class,
        prefix: &str,
        buses: [Bus<'_>; 2],
        names: [Option<FrameName>; 2],
        side: Side,
    ) {
        let models = self.models();
        let steps = [0, 1].map(|v| match buses[v].has_frame(names[v], side) {
            true => data_steps(models[v], buses[v], names[v], side, false),
            false => Vec::new(),
        });
        let kind = Transfer::of(side);
        self.steps(
            class,
            &format!("{prefix}{}", kind.key()),
            buses[0],
            steps,
            "address",
        );
    }

    /// Records a change of a frame. It is of `class` only if the wire shows it.
    fn steps(
        &mut self,
        class: Class,
        key: &str,
        bus: Bus<'_>,
        steps: [Vec<Step>; 2],
        number: &str,
    ) {
        // A status in bits that were ignored changes nothing for a program that did not know of it.
        let known = self.old.model.status().is_some();
        let [old, new] = steps
            .each_ref()
            .map(|steps| Vec::from_iter(steps.iter().map(|step| bitwise(step, bus, known))));
        self.compare(
            class.when(old != new),
            key,
            steps.map(|steps| spelt(&steps, number)),
        );
    }

    pub(super) fn status(&mut self) {
        let models = self.models();
        self.about("bus", "status");
        let Some(ids) = self.both(models.map(|model| model.status()), PUBLIC) else {
            return;
        };
        let [old, new] = [0, 1].map(|v| &models[v][ids[v]].name.text);
        self.name(Breaking, old, new);
        let byte_order = ByteOrder::Big;
        self.payload(
            ids.map(|layout| Some(Payload { layout, byte_order })),
            Side::Read,
        );
    }
}

/// A frame as a spec writes it.
fn spelt(steps: &[Step], number: &str) -> String {
    let parts = steps.iter().flat_map(|step| {
        let lines = match [&step.send, &step.receive].map(|line| spell(line, number)) {
            [send, receive] if receive.is_empty() => Some(send).filter(|send| !send.is_empty()),
            [send, receive] if send.is_empty() => Some(format!("{{receive: {receive}}}")),
            [send, receive] => Some(format!("{{send: {send}, receive: {receive}}}")),
        };
        lines
            .into_iter()
            .chain((step.wait > 0).then(|| format!("{{wait: {}us}}", step.wait)))
    });
    listed(parts)
}

/// A step in words of one bit, so that two spellings of the same bits are equal.
fn bitwise(step: &Step, bus: Bus<'_>, with_status: bool) -> Step {
    let [mut send, mut receive] = [
        (&step.send, Word::Constant(0, 1)),
        (&step.receive, Word::Pad(1)),
    ]
    .map(|(line, pad)| {
        let bits = |word: &Word| -> Vec<Word> {
            match *word {
                Word::Constant(value, width) => (0..width)
                    .rev()
                    .map(|bit| Word::Constant(value >> bit & 1, 1))
                    .collect(),
                Word::Address(msb, lsb) => (lsb..=msb)
                    .rev()
                    .map(|bit| Word::Address(bit, bit))
                    .collect(),
                Word::Status(msb, lsb) if !with_status => vec![pad; usize::from(msb - lsb) + 1],
                Word::Status(msb, lsb) => (lsb..=msb)
                    .rev()
                    .map(|bit| Word::Status(bit, bit))
                    .collect(),
                Word::Big(msb, lsb) => (lsb..=msb).rev().map(|bit| Word::Big(bit, bit)).collect(),
                Word::Little(msb, lsb) => (lsb..=msb)
                    .rev()
                    .map(|bit| Word::Little(bit, bit))
                    .collect(),
                // On SPI a check value covers a constant, but no padding.
                Word::Pad(width) if has_check(step) => vec![Word::Pad(1); width.into()],
                Word::Pad(width) => vec![pad; width.into()],
                other => vec![other],
            }
        };
        Vec::from_iter(line.iter().flat_map(bits))
    });
    if !bus.is_i2c() {
        // The shorter line is padded. Data has at least a byte.
        let crc = bus.frames().crc.unwrap_or(Crc::NONE);
        let length = |line: &[Word]| line.iter().map(|word| word.bits(&crc, 1)).sum::<usize>();
        let longer = length(&send).max(length(&receive));
        for (line, pad) in [
            (&mut send, Word::Constant(0, 1)),
            (&mut receive, Word::Pad(1)),
        ] {
            line.extend(vec![pad; longer - length(line)]);
        }
    }
    Step {
        send,
        receive,
        wait: step.wait,
    }
}

fn has_check(step: &Step) -> bool {
    let mut words = step.send.iter().chain(&step.receive);
    words.any(|word| matches!(word, Word::Check | Word::Checked))
}

//! A bus's frames carry all that is sent with them.

use foldhash::{HashMap, HashMapExt};
use regsmith_core::map::{Crc, Word};

use super::addresses::offset_bits;
use crate::diagnostic::{Code, Report};
use crate::model::{
    Bits, Bus, Command, Device, FrameName, Layout, Name, RegisterId, Side, Step, Transfer,
};
use crate::read::Draft;
use crate::source::Span;
use crate::tables::{command_steps, data_steps, sizes};

/// Something that goes over the wire.
struct Load<'a> {
    name: &'a str,
    /// Where its name was given.
    declared: Span,
    /// Its address or its opcode.
    number: u32,
    number_span: Span,
    frame: Option<FrameName>,
}

/// The steps that one load is sent with.
struct Carrier<'a> {
    load: Load<'a>,
    kind: Transfer,
    steps: Vec<Step>,
    /// Where the frame was given.
    span: Span,
}

pub(super) fn carry_everything(draft: &Draft, report: &mut Report) {
    let device = &draft.device;
    for bus in device
        .buses()
        .filter(|_| !draft.frames_lost && device.is_framed())
    {
        let mut check = Check {
            device,
            bus,
            report,
            addressless: HashMap::new(),
        };
        let registers = (0..draft.real.1)
            .map(RegisterId)
            .filter(|id| !draft.unplaced.contains(id));
        for (id, side) in registers.flat_map(|id| Side::BOTH.map(|side| (id, side))) {
            check.register(id, side);
        }
        for (buffer, side) in device
            .buffers
            .iter()
            .flat_map(|it| Side::BOTH.map(|side| (it, side)))
        {
            let load = Load {
                name: &buffer.name.text,
                declared: buffer.name.span,
                // Every bit that some offset sets.
                number: buffer.address | offset_bits(buffer.address, buffer.size),
                number_span: buffer.address_span,
                frame: buffer.frame,
            };
            if buffer.access.has(side) {
                let carrier = check.data(load, side, 1);
                check.number(&carrier, buffer.size.is_some());
                if carrier
                    .steps
                    .iter()
                    .flat_map(|step| step.line(side))
                    .any(|word| matches!(word, Word::Big(..)))
                {
                    let message = format!(
                        "the buffer `{}` needs a frame with all of `data`",
                        buffer.name
                    );
                    check.fault(
                        &carrier,
                        buffer.name.span,
                        message,
                        "give it a `frame` that names no bits of the data",
                    );
                }
            }
        }
        device
            .commands
            .iter()
            .for_each(|command| check.command(command));
        check.status();
    }
}

struct Check<'a> {
    device: &'a Device,
    bus: Bus<'a>,
    report: &'a mut Report,
    /// The first user of each frame that has no address.
    addressless: HashMap<Span, (&'a str, Span)>,
}

impl<'a> Check<'a> {
    fn fault(&mut self, carrier: &Carrier<'_>, span: Span, message: String, help: &str) {
        let label = format!(
            "this is its `{}` on {}",
            carrier.kind.key(),
            self.bus.name()
        );
        self.report
            .add(Code::Uncarried, span, message)
            .also(carrier.span, label)
            .help(help);
    }

    fn missing(&mut self, load: &Load<'_>, kind: Transfer, help: &str) {
        let message = format!("{} has frames, but no `{}`", self.bus.name(), kind.key());
        // One message for all that need it.
        let reported = self
            .report
            .diagnostics
            .iter()
            .any(|it| it.message == message);
        if !reported {
            let label = format!("`{}` needs one", load.name);
            self.report
                .add(Code::Uncarried, self.bus.span(), message)
                .also(load.declared, label)
                .help(help);
        }
    }

    fn carrier(&self, load: Load<'a>, kind: Transfer, steps: Vec<Step>) -> Carrier<'a> {
        let span = self
            .bus
            .frames()
            .get(load.frame, kind)
            .map_or(self.bus.span(), |frame| frame.span);
        Carrier {
            load,
            kind,
            steps,
            span,
        }
    }

    /// The carrier of a write or a read of `size` bytes or more. It has no steps if the bus lacks that
    /// frame.
    fn data(&mut self, load: Load<'a>, side: Side, size: u16) -> Carrier<'a> {
        let kind = Transfer::of(side);
        let steps = match self.bus.has_frame(load.frame, side) {
            true => data_steps(self.device, self.bus, load.frame, side, false),
            false => Vec::new(),
        };
        let carrier = self.carrier(load, kind, steps);
        if self.is_ragged(&carrier, [size.into(); 2]) {
            let Load { name, declared, .. } = carrier.load;
            let message = format!(
                "with {} bits of `{name}`, the longer line of its frame is no whole number of bytes",
                8 * size
            );
            self.fault(&carrier, declared, message, "fill that line with a `pad`");
        }
        carrier
    }

    fn register(&mut self, id: RegisterId, side: Side) {
        let (device, register) = (self.device, &self.device[id]);
        if !register.access.has(side) || self.report.is_full() {
            return;
        }
        let decl = &device[register.decl];
        let load = Load {
            name: &register.name,
            declared: decl.name.span,
            number: register.address,
            number_span: decl.address_span,
            frame: register.frame,
        };
        let carrier = self.data(load, side, register.size());
        self.number(&carrier, false);
        let fields = register
            .fields
            .iter()
            .map(|id| &device[*id])
            .flat_map(|field| {
                let own = field
                    .slices(side)
                    .iter()
                    .filter(move |slice| slice.register == id);
                own.map(move |slice| (&device[field.decl].name, slice.bits))
            });
        self.value(
            &carrier,
            side,
            (&device[decl.layout], &decl.name),
            fields.collect(),
        );
    }

    fn command(&mut self, command: &'a Command) {
        let device = self.device;
        let load = Load {
            name: &command.name.text,
            declared: command.name.span,
            number: command.opcode.into(),
            number_span: command.name.span,
            frame: command.frame,
        };
        let frames = self.bus.frames();
        let stated = frames.get(command.frame, Transfer::Command).is_some();
        if !stated && frames.are_stated() && command.opcode > 0xFF {
            return self.missing(
                &load,
                Transfer::Command,
                "say how wide an opcode is, as in `command_frame: opcode.7:0 data`",
            );
        }
        let carrier = self.carrier(
            load,
            Transfer::Command,
            command_steps(device, self.bus, command),
        );
        self.number(&carrier, false);
        let first_answers = carrier.steps.first().is_some_and(Step::answers);
        if command.wait.is_some() && first_answers && carrier.steps.iter().all(|it| it.wait == 0) {
            let message = format!(
                "`{}` has a `wait`, but its answer comes with its request",
                command.name
            );
            let help = "give it a `frame` with a `{wait: ...}` step, before the answer or after it";
            self.fault(&carrier, command.name.span, message, help);
        }
        if stated && command.dummy_bytes > 0 && !self.bus.is_i2c() {
            let message = format!(
                "`dummy_bytes` of `{}` cannot stand beside a frame",
                command.name
            );
            self.fault(
                &carrier,
                command.name.span,
                message,
                "give it a `frame` with `pad(8)` for each",
            );
        }
        for (payload, side) in [command.input, command.output].into_iter().zip(Side::BOTH) {
            let Some(layout) = payload.map(|it| &device[it.layout]) else {
                continue;
            };
            let fields = layout
                .fields
                .iter()
                .map(|id| &device[*id])
                .flat_map(|decl| {
                    decl.local
                        .iter()
                        .flat_map(move |local| local.bits(side))
                        .map(|bits| (&decl.name, *bits))
                });
            self.value(&carrier, side, (layout, &layout.name), fields.collect());
        }
        let sizes = sizes(device, command).map(usize::from);
        if carrier.steps.is_empty() || self.is_ragged(&carrier, sizes) {
            let message = format!(
                "with its input and its output, the frame of `{}` is no whole number of bytes",
                command.name
            );
            self.fault(
                &carrier,
                command.name.span,
                message,
                "give it a `frame` of its own",
            );
        }
    }

    /// Whether a step ends within a byte, with data of these `sizes` in its two lines.
    fn is_ragged(&self, carrier: &Carrier<'_>, sizes: [usize; 2]) -> bool {
        let crc = self.bus.frames().crc.unwrap_or(Crc::NONE);
        carrier.steps.iter().any(|step| {
            let [send, receive] = Side::BOTH.map(|side| {
                let words = step.line(side).iter();
                words
                    .map(|it| it.bits(&crc, sizes[side as usize]))
                    .sum::<usize>()
            });
            match self.bus.is_i2c() {
                true => (send | receive) % 8 != 0,
                false => send.max(receive) % 8 != 0,
            }
        })
    }

    /// Some frame has each bit of the status's fields.
    fn status(&mut self) {
        let (device, frames) = (self.device, self.bus.frames());
        let carried = |bit: &u16| {
            let mut words = frames.all().flat_map(|(_, frame)| frame.words());
            words.any(|word| matches!(word, Word::Status(msb, lsb) if (lsb.into()..=msb.into()).contains(bit)))
        };
        for decl in frames
            .status
            .iter()
            .flat_map(|id| &device[*id].fields)
            .map(|id| &device[*id])
        {
            let parts = decl.local.iter().flat_map(|local| &local.read);
            if let Some(bit) = parts
                .flat_map(|it| it.lsb..=it.msb)
                .find(|bit| !carried(bit))
            {
                let message = format!(
                    "`{}` has bit {bit}, which no frame on {} carries",
                    decl.name,
                    self.bus.name()
                );
                self.report
                    .add(Code::Uncarried, decl.read_span, message)
                    .help(format!("mend its bits, or add `status.{bit}` to a frame"));
            }
        }
    }

    /// The frame has each 1 of the address or the opcode, or else serves nothing else.
    fn number(&mut self, carrier: &Carrier<'a>, is_memory: bool) {
        let Carrier { load, kind, .. } = carrier;
        let (what, name) = (kind.number(), load.name);
        if carrier.steps.is_empty() && *kind != Transfer::Command {
            let help = match kind {
                Transfer::Read => {
                    "give the bus its `read_frame`; on a chip that cannot be read, write `access: wo`"
                }
                _ => {
                    "give the bus its `write_frame`; on a chip that cannot be written, write `access: ro`"
                }
            };
            return self.missing(load, *kind, help);
        } else if !self.bus.frames().are_stated() {
            // The check of its flags and its mask has dealt with it.
            return;
        }
        let mut carried = 0;
        for word in carrier.steps.iter().flat_map(|step| &step.send) {
            if let Word::Address(msb, lsb) = *word {
                carried |= (u32::MAX >> (31 - msb)) & (u32::MAX << lsb);
            }
        }
        if carried == 0 && !is_memory {
            let (first, span) = *self
                .addressless
                .entry(carrier.span)
                .or_insert((name, load.declared));
            if first != name {
                let message =
                    format!("a frame with no `{what}` serves both `{first}` and `{name}`");
                self.report
                    .add(Code::Uncarried, load.declared, message)
                    .also(span, "")
                    .also(carrier.span, "nothing in this frame tells them apart")
                    .help(format!("add the `{what}` to the frame, give each its own `frame`, or make them one wider value"));
            }
        } else if let Some(bit) = (load.number & !carried).checked_ilog2() {
            let verb = if is_memory { "reaches" } else { "has" };
            let message =
                format!("the {what} of `{name}` {verb} bit {bit}, which its frame does not carry");
            let help = format!(
                "the frame carries the bits {carried:#04x}; mend the {what}, or add `{what}.{bit}` to the frame"
            );
            self.fault(carrier, load.number_span, message, &help);
        }
    }

    /// The frame has every bit of the `fields` of a value, and of its byte strings.
    fn value(
        &mut self,
        carrier: &Carrier<'_>,
        side: Side,
        (layout, whole): (&'a Layout, &Name),
        mut fields: Vec<(&'a Name, Bits)>,
    ) {
        let strings = layout.strings.iter().filter(|it| it.access.has(side));
        fields.extend(strings.map(|it| (&it.name, it.bits)));
        let width = layout.width;
        let words = || {
            carrier
                .steps
                .iter()
                .flat_map(|step| step.line(side))
                .copied()
        };
        if carrier.steps.is_empty() {
            return;
        } else if words().any(Word::is_elastic) {
            if width % 8 != 0 {
                let message = format!("`{whole}` has {width} bits, but `data` is whole bytes");
                let help = format!("name its bits in the frame, as `data.{}:0`", width - 1);
                self.fault(carrier, whole.span, message, &help);
            }
            return;
        }
        let carried = |bit: &u16| {
            words().any(|word| matches!(word, Word::Big(msb, lsb) | Word::Little(msb, lsb) if (lsb..=msb).contains(bit)))
        };
        // The low bits of a plain number may be where the frame has the address.
        let behind = words().skip_while(|word| !word.is_data());
        let address = behind.filter(|word| matches!(word, Word::Address(..)));
        let lowest = address
            .map(|word| word.bits(&Crc::NONE, 0) as u16)
            .sum::<u16>()
            .min(width - 1);
        let top = fields.is_empty().then_some((whole, lowest..=width - 1));
        let spans = fields
            .iter()
            .map(|(name, bits)| (*name, bits.lsb..=bits.msb));
        for (name, bits) in spans.chain(top) {
            if let Some(bit) = bits.rev().find(|bit| !carried(bit)) {
                let message = format!("`{name}` has bit {bit}, which its frame does not carry");
                self.fault(
                    carrier,
                    name.span,
                    message,
                    &format!("mend its bits, or add `data.{bit}` to the frame"),
                );
            }
        }
    }
}

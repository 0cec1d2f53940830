//! Frames, fitted to the registers, buffers and commands that use them.
//!
//! A chip whose transfers are all plain has none. Otherwise every bus has them, and its flags and its
//! kind of read become words too.

use regsmith_core::map::{Covers, Crc, Frame, Framing, Protocol, Step, Word};

use super::Rows;
use crate::model::{self, Bus, ByteOrder, Command, Device, FrameName, ReadStyle, Side, Transfer};

/// What a pair of [`Framing::frames`] serves.
#[derive(Clone, Debug, PartialEq, Eq)]
enum User {
    /// Registers and buffers with this `frame`, and whether their slices are of a little-endian value.
    Data(Option<FrameName>, bool),
    /// Commands with these steps on each bus, and these bytes of input and output.
    Command(Vec<Vec<model::Step>>, [u16; 2]),
}

/// The index in [`Framing::frames`] of everything that goes over the wire. All are 0 on a plain chip.
#[derive(Debug)]
pub struct Routes {
    /// For each register.
    pub registers: Vec<u16>,
    /// For each buffer.
    pub buffers: Vec<u16>,
    /// For each command.
    pub commands: Vec<u16>,
    users: Vec<User>,
}

impl Routes {
    /// The routes of `device`.
    pub fn new(device: &Device) -> Self {
        let (mut users, framed) = (Vec::new(), device.is_framed());
        let mut index = |user: &dyn Fn() -> User| {
            if !framed {
                return 0;
            }
            let user = user();
            let found = users
                .iter()
                .position(|other| *other == user)
                .unwrap_or(users.len());
            users.extend((found == users.len()).then_some(user));
            found as u16
        };
        let data = |name: Option<FrameName>, order: ByteOrder| {
            let frames = device.buses().flat_map(|bus| {
                [Transfer::Write, Transfer::Read].map(|kind| bus.frames().get(name, kind))
            });
            let sliced = frames
                .flatten()
                .flat_map(model::Frame::words)
                .any(|word| matches!(word, Word::Big(..)));
            User::Data(name, sliced && order == ByteOrder::Little)
        };
        index(&|| data(None, device.byte_order));
        let order = |it: &model::Register| {
            if it.size() > 1 {
                it.byte_order
            } else {
                device.byte_order
            }
        };
        let registers = device
            .registers
            .iter()
            .map(|it| index(&|| data(it.frame, order(it))))
            .collect();
        let buffers = device
            .buffers
            .iter()
            .map(|it| index(&|| data(it.frame, device.byte_order)))
            .collect();
        let command = |it: &Command| {
            User::Command(
                device
                    .buses()
                    .map(|bus| command_steps(device, bus, it))
                    .collect(),
                sizes(device, it),
            )
        };
        let commands = device
            .commands
            .iter()
            .map(|it| index(&|| command(it)))
            .collect();
        Self {
            registers,
            buffers,
            commands,
            users,
        }
    }
}

/// The bytes of a command's input and output.
pub fn sizes(device: &Device, command: &Command) -> [u16; 2] {
    [command.input, command.output].map(|it| it.map_or(0, |it| device[it.layout].width.div_ceil(8)))
}

/// The sub-address that the bus's flags and mask make of an address.
fn head(device: &Device, protocol: &Protocol, side: Side) -> Vec<Word> {
    let flag = if side == Side::Write {
        protocol.write_flag
    } else {
        protocol.read_flag
    };
    let mut words = Vec::new();
    for bit in (0..device.address_bits).rev() {
        let [flag, burst, sent] =
            [flag, protocol.burst_flag, protocol.address_mask].map(|it| it >> bit & 1 == 1);
        match (words.last_mut(), !flag && burst, !flag && sent) {
            (_, true, _) => words.push(Word::Burst),
            (Some(Word::Address(_, lsb)), _, true) => *lsb = bit,
            (_, _, true) => words.push(Word::Address(bit, bit)),
            (Some(Word::Constant(value, width @ ..16)), ..) => {
                (*value, *width) = (*value << 1 | u16::from(flag), *width + 1)
            }
            _ => words.push(Word::Constant(flag.into(), 1)),
        }
    }
    words
}

/// The steps that send `request`, and then receive the data. On SPI that starts after `bits` clocks.
fn ask(bus: Bus<'_>, request: Vec<Word>, bits: u16, apart: bool) -> Vec<model::Step> {
    let step = |send, receive| model::Step {
        send,
        receive,
        wait: 0,
    };
    match bus {
        Bus::Spi(_) => vec![step(request, vec![Word::Pad(bits), Word::Data])],
        Bus::I2c(i2c) if i2c.read == ReadStyle::Addressed && !apart => {
            vec![step(request, vec![Word::Data])]
        }
        Bus::I2c(_) => vec![
            step(request, Vec::new()),
            step(Vec::new(), vec![Word::Data]),
        ],
    }
}

/// The steps of a write or a read for something whose `frame` is `name`, stated or not.
pub fn data_steps(
    device: &Device,
    bus: Bus<'_>,
    name: Option<FrameName>,
    side: Side,
    little: bool,
) -> Vec<model::Step> {
    let steps = match bus.frames().get(name, Transfer::of(side)) {
        Some(frame) => frame.steps.clone(),
        None => shorthand(device, bus, side),
    };
    fitted(steps, bus, [Some(little); 2])
}

/// The steps that the bus's flags and its kind of read stand for.
fn shorthand(device: &Device, bus: Bus<'_>, side: Side) -> Vec<model::Step> {
    let protocol = super::protocol(device, bus);
    let head = head(device, &protocol, side);
    match (side, protocol.read) {
        (Side::Write, _) => vec![model::Step {
            send: [head, vec![Word::Data]].concat(),
            ..Default::default()
        }],
        (Side::Read, ReadStyle::Reply) => ask(bus, Vec::new(), 0, false),
        (Side::Read, _) => ask(
            bus,
            head,
            (device.address_bits + 8 * protocol.dummy_bytes).into(),
            false,
        ),
    }
}

/// The steps of a command, stated or not.
pub fn command_steps(device: &Device, bus: Bus<'_>, command: &Command) -> Vec<model::Step> {
    let mut steps = bus
        .frames()
        .get(command.frame, Transfer::Command)
        .map_or_else(
            || {
                // Beside frames, an opcode does not stand in the place of a sub-address.
                let opcode = if bus.frames().are_stated() {
                    8
                } else {
                    device.opcode_bits()
                };
                let spi = matches!(bus, Bus::Spi(_));
                let filler = 8 * u16::from(command.dummy_bytes) * u16::from(spi);
                let mut request = vec![Word::Address(opcode - 1, 0), Word::Data];
                request.extend((filler > 0).then_some(Word::Pad(filler)));
                // No time can pass within a transaction.
                ask(
                    bus,
                    request,
                    u16::from(opcode) + 8 * sizes(device, command)[0] + filler,
                    command.wait.is_some(),
                )
            },
            |frame| frame.steps.clone(),
        );
    let orders =
        [command.input, command.output].map(|it| it.map(|it| it.byte_order == ByteOrder::Little));
    // An earlier wait is for something else, such as waking the chip.
    let has_opcode =
        |step: &model::Step| step.send.iter().any(|it| matches!(it, Word::Address(..)));
    let opcode = steps.iter().position(has_opcode).unwrap_or(0);
    let mut wait = command.wait;
    if let Some(stated) = steps.iter_mut().skip(opcode).find(|step| step.wait > 0) {
        stated.wait = wait.take().unwrap_or(stated.wait);
    }
    let mut steps = fitted(steps, bus, orders);
    if let Some(wait) = wait {
        let answer = steps.iter().position(model::Step::answers);
        // The chip can be busy only once it has the opcode. With the answer in the first step there
        // is no place for it, which the checker reports.
        let asked = steps.iter().position(has_opcode).unwrap_or(0);
        let answer = answer.filter(|at| *at == 0 || *at > asked);
        let at = answer.unwrap_or(steps.len()).checked_sub(1);
        if let Some(step) = at.and_then(|at| steps.get_mut(at)) {
            step.wait = wait;
        }
    }
    steps
}

/// `steps` for the data of each line, which is little-endian, or not, or absent. A step that is then
/// empty is left out, and a wait joins the step before it.
fn fitted(steps: Vec<model::Step>, bus: Bus<'_>, data: [Option<bool>; 2]) -> Vec<model::Step> {
    let (crc, mut fitted) = (
        bus.frames().crc.unwrap_or(Crc::NONE),
        Vec::<model::Step>::new(),
    );
    for step in steps {
        let (send, receive) = (
            line(step.send, &crc, data[0], Side::Write),
            line(step.receive, &crc, data[1], Side::Read),
        );
        match (fitted.last_mut(), send.is_empty() && receive.is_empty()) {
            (Some(last), true) => last.wait = last.wait.saturating_add(step.wait),
            (None, true) if step.wait == 0 => {}
            _ => fitted.push(model::Step {
                send,
                receive,
                wait: step.wait,
            }),
        }
    }
    fitted
}

fn line(words: Vec<Word>, crc: &Crc, little: Option<bool>, side: Side) -> Vec<Word> {
    let emptied = little.is_none() && words.iter().any(|word| word.is_data());
    // What is left may have been there only for the sake of the data.
    if emptied
        && words
            .iter()
            .all(|it| it.is_data() || matches!(it, Word::Pad(_) | Word::Check))
    {
        return Vec::new();
    }
    let mut line = Vec::new();
    for word in words {
        match (word, little, line.last_mut()) {
            (Word::Data, None, _) => {}
            (Word::Check, ..) if emptied && crc.covers == Covers::Data => {}
            (Word::Check, _, Some(last @ Word::Data)) if crc.every > 0 => *last = Word::Checked,
            // On SPI a check value would pass over padding.
            (Word::Big(msb, lsb), None, _) if side == Side::Write && crc.covers != Covers::Data => {
                let zeros = |from: u16| Word::Constant(0, (msb + 1 - from).min(16) as u8);
                line.extend((lsb..=msb).step_by(16).map(zeros));
            }
            (Word::Big(msb, lsb), None, _) => line.push(Word::Pad(msb - lsb + 1)),
            (Word::Big(msb, lsb), Some(true), _) => line.push(Word::Little(msb, lsb)),
            _ => line.push(word),
        }
    }
    line
}

impl<'a> Rows<'a> {
    /// The frames of the bus that is the `number`th of the device.
    pub(super) fn framing(self, routes: &Routes, (number, bus): (usize, Bus<'_>)) -> Framing<'a> {
        let frame = |steps: &[model::Step], command| {
            let step = |it: &model::Step| Step {
                send: self.keep(it.send.clone()),
                receive: self.keep(it.receive.clone()),
                wait: it.wait,
            };
            let steps = self.keep(steps.iter().map(step));
            let words = || {
                steps
                    .iter()
                    .flat_map(|step| step.send.iter().chain(step.receive))
            };
            let frame = Frame {
                steps,
                command,
                bursts: false,
            };
            let whole = words().any(|it| it.is_elastic())
                && !words().any(|it| matches!(it, Word::Big(..) | Word::Little(..)));
            Frame {
                bursts: command.is_none() && whole && frame.carried(Side::Write).0 != 0,
                ..frame
            }
        };
        let pair = |user: &User| match user {
            User::Data(name, little) => Side::BOTH.map(|side| match bus.has_frame(*name, side) {
                true => frame(&data_steps(self.device, bus, *name, side, *little), None),
                false => Frame::EMPTY,
            }),
            User::Command(steps, sizes) => [frame(&steps[number], Some(*sizes)), Frame::EMPTY],
        };
        if routes.users.is_empty() {
            return Framing::EMPTY;
        }
        let framing = Framing {
            frames: self.keep(routes.users.iter().map(pair)),
            crc: bus.frames().crc.unwrap_or(Crc::NONE),
            overhead: 0,
        };
        let elastic = framing
            .frames
            .iter()
            .flatten()
            .filter(|it| it.command.is_none());
        let overhead = elastic
            .flat_map(|it| lengths(&framing, it, bus.is_i2c(), 0))
            .flatten()
            .max();
        Framing {
            overhead: overhead.unwrap_or(0) as u16,
            ..framing
        }
    }
}

/// The bytes sent and received in each step of `frame`, with `size` bytes of data unless it is a command's.
pub(super) fn lengths<'f>(
    framing: &'f Framing<'_>,
    frame: &'f Frame<'_>,
    i2c: bool,
    size: usize,
) -> impl Iterator<Item = [usize; 2]> + 'f {
    let sizes = frame
        .command
        .map_or([size; 2], |sizes| sizes.map(usize::from));
    frame
        .steps
        .iter()
        .map(move |step| framing.exchange(step, i2c.then_some(0), sizes).lengths())
}

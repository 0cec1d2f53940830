//! Random sound specs with frames, and calls on them with the bytes that they must give.

mod calls;
mod frames;
mod reference;

use fastrand::Rng;

pub use self::calls::{Action, Call, Value};
use self::frames::{Framer, Shape};
pub use self::reference::Event;
use self::reference::{Data, Load, Step, Wire, pack};
use super::byte_order;
use crate::Yaml;

/// A random chip with frames.
#[derive(Clone, Debug)]
pub struct Framed {
    /// `framed<seed>`, the name of its module.
    pub name: String,
    /// Its spec, without `regsmith` and `device`.
    pub body: Yaml,
    /// Its I2C address; `None` on SPI.
    pub i2c: Option<u8>,
    /// The status that it sends.
    pub status: u32,
    /// Lists of calls, each of which starts from a chip that was just reset.
    pub runs: Vec<Vec<Call>>,
}

impl Framed {
    /// The text of its spec.
    pub fn yaml(&self) -> String {
        format!("regsmith: 1\ndevice: {}\n{}", self.name, self.body.text())
    }
}

/// The chip that belongs to `seed`. Sixteen in a row use every word and key of frames.
pub fn random_framed(seed: u64) -> Framed {
    let mut rng = Rng::with_seed(seed);
    // The first choices go by the seed, so that a short run of seeds has them all.
    let (lone, whole) = (seed % 16 == 4 || seed % 16 == 11, seed % 4 < 2);
    let status_bits = [8, 0, 0, 16, 0][seed as usize % 5];
    let wire = Wire {
        i2c: seed.is_multiple_of(2).then(|| rng.u8(0x08..0x78)),
        check: (seed % 3 != 2).then(|| frames::check(&mut rng, seed / 2, whole)),
        status: rng.u32(..1 << status_bits),
    };
    let mut tags: Vec<u8> = (1..16).filter(|_| !lone).collect();
    rng.shuffle(&mut tags);
    let mut builder = Builder {
        framer: Framer {
            rng: rng.fork(),
            wire,
            status_bits,
            tags,
        },
        body: Yaml::map(),
        little_endian: rng.bool(),
        byte_addressed: whole && rng.bool(),
        runs: Vec::new(),
        names: 0,
        rng,
    };
    builder.head();
    // Sets with different numbers of address bits cannot share an address.
    let mut widths = vec![7, 8, 10, 16, 21, 32];
    widths.extend([3, 4].iter().filter(|_| !builder.byte_addressed));
    builder.rng.shuffle(&mut widths);
    for (set, bits) in [None, Some("second")].into_iter().zip(widths) {
        let packed = !whole && (set.is_none() || builder.rng.bool());
        let bare = (lone && wire.i2c.is_some()) || (set.is_some() && builder.rng.u8(..4) == 0);
        let shape = Shape {
            address_bits: if bare { 0 } else { bits },
            packed: packed.then(|| builder.rng.usize(2..=40)),
        };
        if lone {
            // On SPI, something must tell a write from a read.
            builder.framer.tags.extend([9, 6].iter().filter(|_| !bare));
            builder.registers(set, shape);
            break;
        }
        builder.registers(set, shape);
    }
    if !lone {
        builder.buffer();
        builder.commands();
    }
    // An `every` that no frame uses is an error.
    if let Some(check) = wire
        .check
        .filter(|_| !builder.body.text().contains("data crc"))
    {
        builder.bus().set(
            "crc",
            reference::Check {
                every: None,
                ..check
            }
            .yaml(),
        );
    }
    Framed {
        name: format!("framed{seed}"),
        body: builder.body,
        i2c: wire.i2c,
        status: wire.status,
        runs: builder.runs,
    }
}

struct Builder {
    rng: Rng,
    framer: Framer,
    body: Yaml,
    little_endian: bool,
    byte_addressed: bool,
    runs: Vec<Vec<Call>>,
    names: usize,
}

/// The fields of a value: a name, the lowest bit and the number of bits.
type Fields = Vec<(String, usize, usize)>;

fn layout(fields: &Fields) -> Yaml {
    let field = |(name, lsb, bits): &(String, usize, usize)| {
        (name.clone(), format!("{}:{lsb}", lsb + bits - 1).into())
    };
    Yaml::map()
        .with("width", fields.iter().map(|it| it.2).sum::<usize>())
        .with("fields", Yaml::Map(fields.iter().map(field).collect()))
}

impl Builder {
    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn bus(&mut self) -> &mut Yaml {
        let name = self.framer.wire.i2c.map_or("spi", |_| "i2c");
        self.body.at("bus").at(name)
    }

    fn head(&mut self) {
        let addressing = ["registers", "bytes"][usize::from(self.byte_addressed)];
        self.body.set("flat", true);
        self.body.set("addressing", addressing);
        self.body.set("byte_order", byte_order(self.little_endian));
        let (wire, status_bits) = (self.framer.wire, self.framer.status_bits);
        let bus = self.bus();
        wire.i2c.inspect(|it| bus.set("address", Yaml::hex(*it)));
        wire.check.inspect(|it| bus.set("crc", it.yaml()));
        bus.set("burst_write", true);
        bus.set("burst_read", true);
        if status_bits > 0 {
            bus.set("status", "flags");
            let fields = vec![("state".to_owned(), 0, status_bits)];
            self.body.at("layouts").set("flags", layout(&fields));
        }
    }

    /// States a frame in a set, or else on the bus itself.
    fn state(&mut self, set: Option<&str>, key: &str, frame: &[Step]) {
        let place = match set {
            Some(name) => self.bus().at("frames").at(name),
            None => self.bus(),
        };
        place.set(key, frames::yaml(frame));
    }

    /// States the write and the read of a set.
    fn pair(&mut self, set: Option<&str>, shape: Shape) -> [Vec<Step>; 2] {
        let pair = [self.framer.write(shape), self.framer.read(shape)];
        self.state(set, "write_frame", &pair[0]);
        self.state(set, "read_frame", &pair[1]);
        pair
    }

    /// Fields that fill `width` bits, or some whole bytes. A long value has a byte string.
    fn fields(&mut self, width: Option<usize>) -> Fields {
        let width = width.unwrap_or(8 * [1, 1, 2, 2, 3, 4, 6, 8, 11, 17][self.rng.usize(..10)]);
        let widths = match width {
            ..4 => vec![width],
            4..=64 => {
                let low = self.rng.usize(2..width - 1);
                vec![low, width - low]
            }
            _ => vec![5, 3, width - 16, 8],
        };
        let mut next = 0;
        let field = |bits| {
            next += bits;
            (self.name("part"), next - bits, bits)
        };
        widths.into_iter().map(field).collect()
    }

    /// A random value, which is not 0.
    fn value(&mut self, fields: &Fields) -> (Value, Data) {
        let width: usize = fields.iter().map(|it| it.2).sum();
        let mut bits: Vec<bool> = (0..width).map(|_| self.rng.bool()).collect();
        bits[self.rng.usize(..width)] = true;
        let wire_bytes = |bits: &[bool]| {
            let spare = vec![false; bits.len().wrapping_neg() % 8];
            let mut bytes = pack(&Vec::from_iter(bits.iter().chain(&spare).rev().copied()));
            if self.little_endian {
                bytes.reverse();
            }
            bytes
        };
        let number = |bits: &[bool]| bits.iter().rfold(0, |sum, bit| sum << 1 | u64::from(*bit));
        let mut value = Value {
            numbers: Vec::new(),
            strings: Vec::new(),
            bytes: wire_bytes(&bits),
            low_bits: number(&bits[..width.min(64)]),
        };
        for (name, lsb, count) in fields.iter().cloned() {
            match &bits[lsb..lsb + count] {
                own if count > 64 => value.strings.push((name, wire_bytes(own))),
                own => value.numbers.push((name, number(own))),
            }
        }
        let bytes = value.bytes.clone();
        (value, Data { bits, bytes })
    }

    fn traffic(&self, frame: &[Step], at: (u32, bool), data: [Option<&Data>; 2]) -> Vec<Event> {
        let (number, burst) = at;
        let load = Load {
            number,
            burst,
            data,
        };
        self.framer.wire.traffic(frame, &load)
    }

    /// Two neighbours, or one register where the frames have no address.
    fn registers(&mut self, set: Option<&str>, shape: Shape) {
        let [write, read] = self.pair(set, shape);
        let half = (1u64 << shape.address_bits) / 2;
        let room = if self.byte_addressed { 34 } else { 2 };
        let first = (half + self.rng.u64(..=half.saturating_sub(room))) as u32;
        let (mut address, mut written) = (first, Vec::new());
        for _ in 0..1 + usize::from(shape.address_bits > 0) {
            let (name, fields) = (self.name("reg"), self.fields(shape.packed));
            let mut node = layout(&fields).with("address", Yaml::hex(address));
            node.set("reset", 0);
            set.inspect(|set| node.set("frame", set));
            self.body.at("registers").set(&name, node);

            let (value, data) = self.value(&fields);
            let span = data.bytes.len() as u32;
            let span = if self.byte_addressed { span } else { 1 };
            let sent = self.traffic(&write, (address, span > 1), [Some(&data), None]);
            let answered = self.traffic(&read, (address, span > 1), [None, Some(&data)]);
            let mut run = vec![
                Action::Write(value.clone()).gives(&sent),
                Action::Read(name.clone(), value.clone()).gives(&answered),
            ];
            if self.framer.status_bits > 0 {
                run.push(Action::Status.gives(&[]));
            }
            if self.framer.wire.check.is_some() {
                run.push(Action::CorruptRead(name).gives(&answered));
            }
            self.runs.push(run);
            written.push((value, data.bytes, sent));
            address = address.wrapping_add(span);
        }
        if let [(one, head, early), (other, tail, late)] = &written[..] {
            let both = Data {
                bytes: [&head[..], tail].concat(),
                bits: Vec::new(),
            };
            let traffic = match shape.packed {
                Some(_) => [&early[..], late].concat(),
                None => self.traffic(&write, (first, true), [Some(&both), None]),
            };
            let update = Action::Update(vec![one.clone(), other.clone()]);
            self.runs.push(vec![update.gives(&traffic)]);
        }
    }

    /// A FIFO or a memory, with frames of its own.
    fn buffer(&mut self) {
        let (size, shape) = (
            self.rng.bool().then_some(0x100),
            Shape {
                address_bits: self.rng.usize(10..=24),
                packed: None,
            },
        );
        let [write, read] = self.pair(Some("stream"), shape);
        let address = self.rng.u32(..(1 << shape.address_bits) - 0x100);
        let mut node = Yaml::map().with("address", Yaml::hex(address));
        node.set("frame", "stream");
        // The chip counts up in a memory. Whether a FIFO's transfers set `burst` is the spec's choice.
        let burst = size.is_some() || self.rng.bool();
        node.set("burst", burst);
        size.inspect(|size| node.set("size", size));
        self.body.at("buffers").set("store", node);

        let (mut run, offset) = (Vec::new(), size.map(|_| self.rng.u32(..0xF0)));
        for side in 0..2 {
            let bytes = Vec::from_iter((0..self.rng.usize(1..8)).map(|_| self.rng.u8(..)));
            let at = (address + offset.unwrap_or(0), burst && bytes.len() > 1);
            let data = Data {
                bytes: bytes.clone(),
                bits: Vec::new(),
            };
            let lines = [0, 1].map(|line| (line == side).then_some(&data));
            let action = [Action::WriteBuffer, Action::ReadBuffer][side](offset, bytes);
            run.push(action.gives(&self.traffic([&write, &read][side], at, lines)));
        }
        self.runs.push(run);
    }

    /// Commands with and without an input, an output and a wait.
    fn commands(&mut self) {
        let (bits, at_once) = (self.rng.usize(2..=16), self.rng.u8(..3) == 0);
        let frame = self.framer.command(bits, at_once);
        self.state(None, "command_frame", &frame);
        let (first, mut run) = (self.rng.u32(..=(1 << bits) - 4), Vec::new());
        // On SPI, an answer in the same step has no room for an input before it.
        let kinds = 4 - u32::from(at_once && self.framer.wire.i2c.is_none());
        for (kind, opcode) in (0..kinds).zip(first..) {
            let (name, mut node) = (self.name("order"), Yaml::map());
            node.set("opcode", Yaml::hex(opcode));
            let [input, output] = [("input", 1), ("output", 2)].map(|(key, bit)| {
                let fields = (kind & bit != 0).then(|| self.fields(None))?;
                node.set(key, layout(&fields));
                Some(self.value(&fields))
            });
            let mut steps = frame.clone();
            if !(at_once && output.is_some()) && self.rng.bool() {
                let time = self.rng.u32(1..50);
                node.set("wait", format!("{time}ms"));
                steps.retain(|step| matches!(step, Step::Lines(_)));
                steps.insert(1, Step::Wait(1000 * time));
            }
            self.body.at("commands").set(&name, node);
            let data = [&input, &output].map(|it| it.as_ref().map(|(_, data)| data));
            let traffic = self.traffic(&steps, (opcode, false), data);
            let values = [input, output].map(|it| it.map(|(value, _)| value));
            run.push(Action::Command(name, opcode, values).gives(&traffic));
        }
        self.runs.push(run);
    }
}

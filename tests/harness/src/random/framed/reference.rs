//! What a frame puts on the wire, from the text of its words as `docs/frames.md` defines them.
//!
//! This shares no code with regsmith. Lines are strings of bits, and check values come from `crc`.

/// A step of a frame, as a spec writes it.
#[derive(Clone, Debug)]
pub enum Step {
    /// The words that are sent, and those that are received.
    Lines([Vec<String>; 2]),
    /// Microseconds.
    Wait(u32),
}

/// A bus's `crc`.
#[derive(Clone, Copy, Debug)]
pub struct Check {
    pub width: usize,
    pub polynomial: u32,
    pub init: u32,
    pub reflect: bool,
    pub xor: u32,
    pub covers: &'static str,
    pub every: Option<usize>,
    pub little_endian: bool,
}

/// What is the same in all of a chip's transfers.
#[derive(Clone, Copy, Debug)]
pub struct Wire {
    /// `None` on SPI.
    pub i2c: Option<u8>,
    pub check: Option<Check>,
    pub status: u32,
}

/// The data on one line.
#[derive(Clone, Debug, Default)]
pub struct Data {
    /// The value's bits, from bit 0 up.
    pub bits: Vec<bool>,
    /// Its bytes in their order on the wire.
    pub bytes: Vec<u8>,
}

/// What one transfer carries.
pub struct Load<'a> {
    /// The address or the opcode.
    pub number: u32,
    pub burst: bool,
    /// What is sent and what is received.
    pub data: [Option<&'a Data>; 2],
}

/// Something that happens on a bus.
#[derive(Clone, Debug)]
pub enum Event {
    /// An I2C transaction or a chip select.
    Transaction {
        /// The host's bytes.
        sent: Vec<u8>,
        /// The chip's, with 0 for each `pad`.
        received: Vec<u8>,
        /// The same with 1 for each, which the host must ignore.
        noisy: Vec<u8>,
        /// The same with a wrong bit in a check value, if the chip sends one.
        corrupt: Option<Vec<u8>>,
    },
    /// Microseconds.
    Wait(u32),
}

#[derive(Clone, Copy, PartialEq)]
enum Bit {
    Data(bool),
    Pad(bool),
    Other(bool),
    /// The bit at this place of a check value, and its level.
    Check(usize, bool),
}

impl Bit {
    fn level(self) -> bool {
        let (Self::Data(it) | Self::Pad(it) | Self::Other(it) | Self::Check(_, it)) = self;
        it
    }
}

/// The low `count` bits of a number, the highest first.
fn spread(number: impl Into<u64>, count: usize) -> impl Iterator<Item = bool> {
    let number = number.into();
    (0..count).rev().map(move |bit| number >> bit & 1 == 1)
}

/// Bits as bytes, the highest first.
pub fn pack(bits: &[bool]) -> Vec<u8> {
    assert!(bits.len().is_multiple_of(8), "{} bits", bits.len());
    let byte = |bits: &[bool]| bits.iter().fold(0, |byte, bit| byte << 1 | u8::from(*bit));
    bits.chunks(8).map(byte).collect()
}

impl Check {
    /// The check value of `message`, in its order on the wire.
    fn of(&self, message: &[bool]) -> Vec<bool> {
        // The crate takes whole bytes. So zeros go in front, and the start is wound back over them.
        let (zeros, top) = (message.len().wrapping_neg() % 8, 1 << (self.width - 1));
        assert!(zeros == 0 || !self.reflect, "only bytes can be reflected");
        let init = (0..zeros).fold(self.init, |sum, _| match sum & 1 {
            1 => (sum ^ self.polynomial) >> 1 | top,
            _ => sum >> 1,
        });
        let algorithm = Box::leak(Box::new(crc::Algorithm {
            width: self.width as u8,
            poly: self.polynomial,
            init,
            refin: self.reflect,
            refout: self.reflect,
            xorout: self.xor,
            check: 0,
            residue: 0,
        }));
        let bytes = pack(&[&vec![false; zeros], message].concat());
        let sum = crc::Crc::<u32, crc::NoTable>::new(algorithm).checksum(&bytes);
        let bits: Vec<bool> = spread(sum, self.width).collect();
        match self.little_endian {
            true => bits.rchunks(8).flatten().copied().collect(),
            false => bits,
        }
    }
}

impl Wire {
    /// The bits of some words, not counting the bytes of `data`.
    pub fn count(&self, words: &[String]) -> usize {
        let data = Data::default();
        let load = Load {
            number: 0,
            burst: false,
            data: [Some(&data); 2],
        };
        self.line(words, &load, 0, false).len()
    }

    /// The line of one `side`, with its check values still 0.
    fn line(&self, words: &[String], load: &Load, side: usize, pad: bool) -> Vec<Bit> {
        let (data, mut line) = (load.data[side], Vec::new());
        let width = self.check.map_or(0, |check| check.width);
        let check = || (0..width).map(|place| Bit::Check(place, false));
        let bytes = |bytes: &[u8]| Vec::from_iter(bytes.iter().flat_map(|it| spread(*it, 8)));
        let lacking = data.is_none() && words.iter().any(|word| word == "data");
        let mut words = words.iter().map(String::as_str).peekable();
        while let Some(word) = words.next() {
            if let Some((name, bits)) = word.split_once('.') {
                let (msb, lsb) = bits.split_once(':').unwrap_or((bits, bits));
                let numbers = lsb.parse::<usize>().unwrap()..=msb.parse().unwrap();
                line.extend(numbers.rev().map(|bit| match name {
                    "data" => Bit::Data(data.unwrap().bits.get(bit) == Some(&true)),
                    "status" => Bit::Other(self.status >> bit & 1 == 1),
                    _ => Bit::Other(load.number >> bit & 1 == 1),
                }));
            } else if let Some(digits) = word.strip_prefix("0b") {
                line.extend(digits.chars().map(|digit| Bit::Other(digit == '1')));
            } else if let Some(digits) = word.strip_prefix("0x") {
                let digits = digits.chars().map(|digit| digit.to_digit(16).unwrap());
                line.extend(digits.flat_map(|digit| spread(digit, 4)).map(Bit::Other));
            } else if let Some(count) = word.strip_prefix("pad(") {
                let count = count.trim_end_matches(')').parse().unwrap();
                line.extend(vec![Bit::Pad(pad); count]);
            } else if word == "burst" {
                line.push(Bit::Other(load.burst));
            } else if word == "crc" {
                let over_data = self.check.is_some_and(|check| check.covers == "data");
                line.extend(check().filter(|_| !(lacking && over_data)));
            } else if let Some(data) = data {
                let every = self.check.and_then(|check| check.every);
                let every = every.filter(|_| words.next_if_eq(&"crc").is_some());
                for part in data.bytes.chunks(every.unwrap_or(usize::MAX)) {
                    line.extend(bytes(part).into_iter().map(Bit::Data));
                    line.extend(check().filter(|_| every.is_some()));
                }
            }
        }
        let idle = |bit: &Bit| matches!(bit, Bit::Pad(_) | Bit::Check(..));
        if lacking && line.iter().all(idle) {
            line.clear();
        }
        line
    }

    /// Works out the check values of both lines of a step.
    fn seal(&self, lines: &mut [Vec<Bit>; 2]) {
        let Some(check) = self.check else { return };
        let covered = |bit: &&Bit| match bit {
            Bit::Data(_) => true,
            Bit::Check(..) => false,
            Bit::Pad(_) if self.i2c.is_none() => false,
            _ => check.covers != "data",
        };
        let levels = |bits: &[Bit]| Vec::from_iter(bits.iter().filter(covered).map(|b| b.level()));
        let mut message = Vec::new();
        for (line, side) in lines.iter_mut().zip(0..) {
            if check.covers != "step" {
                message.clear();
            }
            if let Some(chip) = self.i2c
                && !line.is_empty()
                && check.covers != "data"
            {
                message.extend(spread(chip << 1 | side, 8));
            }
            let starts = (0..line.len()).filter(|at| matches!(line[*at], Bit::Check(0, _)));
            let (starts, mut from) = (Vec::from_iter(starts), 0);
            for &start in &starts {
                let takes_rest = Some(&start) == starts.last() && check.covers != "step";
                let end = if takes_rest { line.len() } else { start };
                message.extend(levels(&line[from..end]));
                for (place, level) in check.of(&message).into_iter().enumerate() {
                    line[start + place] = Bit::Check(place, level);
                }
                (message, from) = (Vec::new(), end);
            }
            message.extend(levels(&line[from..]));
        }
    }

    /// Both lines of a step. `pad` is the level of the bits that the host ignores.
    fn lines(&self, words: &[Vec<String>; 2], load: &Load, pad: bool) -> [Vec<Bit>; 2] {
        let mut lines = [0, 1].map(|side| self.line(&words[side], load, side, pad && side == 1));
        self.seal(&mut lines);
        if self.i2c.is_none() {
            let clocks = lines[0].len().max(lines[1].len());
            lines[0].resize(clocks, Bit::Pad(false));
            lines[1].resize(clocks, Bit::Pad(pad));
        }
        lines
    }

    /// All that happens in one transfer.
    pub fn traffic(&self, frame: &[Step], load: &Load) -> Vec<Event> {
        let bytes = |line: &[Bit]| pack(&Vec::from_iter(line.iter().map(|bit| bit.level())));
        let event = |step: &Step| {
            let words = match step {
                Step::Wait(time) => return Some(Event::Wait(*time)),
                Step::Lines(words) => words,
            };
            let [sent, received] = self.lines(words, load, false);
            let [_, noisy] = self.lines(words, load, true);
            let corrupt = noisy.iter().position(|bit| matches!(bit, Bit::Check(..)));
            let corrupt = corrupt.map(|at| {
                let mut line = bytes(&noisy);
                line[at / 8] ^= 0x80 >> (at % 8);
                line
            });
            (sent.len() + received.len() > 0).then(|| Event::Transaction {
                sent: bytes(&sent),
                received: bytes(&received),
                noisy: bytes(&noisy),
                corrupt,
            })
        };
        frame.iter().filter_map(event).collect()
    }
}

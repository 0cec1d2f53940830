//! Random sound frames. Each starts with a constant of its own, so a listener can tell them apart.

use fastrand::Rng;

use super::reference::{Check, Step, Wire};
use crate::Yaml;

type Words = Vec<String>;

/// Makes the frames of one bus.
pub struct Framer {
    pub rng: Rng,
    pub wire: Wire,
    /// The bits of the status; 0 if there is none.
    pub status_bits: usize,
    /// The first four bits of a frame, as far as they are not taken. Empty if it needs none.
    pub tags: Vec<u8>,
}

/// What the frames of one set carry.
#[derive(Clone, Copy)]
pub struct Shape {
    pub address_bits: usize,
    /// The width of the value, if the frames name its bits.
    pub packed: Option<usize>,
}

/// A check value. Only bytes can be reflected, so that needs data of `whole` bytes.
pub fn check(rng: &mut Rng, seed: u64, whole: bool) -> Check {
    let width = [8, 1, 16, 8, 5, 32, 8, 1, 24, 12][seed as usize % 10];
    let covers = ["data", "line", "step"][rng.usize(..3)];
    let mut number = || rng.u32(..) >> (32 - width);
    let (polynomial, init, xor) = (number() | 1, number(), number());
    Check {
        width,
        polynomial,
        init,
        reflect: whole && covers == "data" && rng.bool(),
        xor,
        covers,
        every: (width % 8 == 0 && rng.bool()).then(|| rng.usize(1..4)),
        little_endian: width % 8 == 0 && rng.bool(),
    }
}

impl Check {
    pub fn yaml(&self) -> Yaml {
        let mut node = Yaml::map()
            .with("width", self.width)
            .with("polynomial", Yaml::hex(self.polynomial))
            .with("init", Yaml::hex(self.init))
            .with("reflect", self.reflect)
            .with("xor", Yaml::hex(self.xor))
            .with("covers", self.covers);
        self.every.inspect(|every| node.set("every", every));
        if self.little_endian {
            node.set("byte_order", "little");
        }
        node
    }
}

/// A frame as a spec writes it.
pub fn yaml(frame: &[Step]) -> Yaml {
    let step = |step: &Step| match step {
        Step::Wait(time) => Yaml::map().with("wait", format!("{time}us")),
        Step::Lines([send, receive]) if receive.is_empty() => send.join(" ").into(),
        Step::Lines(lines) => {
            let keyed = ["send", "receive"].into_iter().zip(lines);
            let given = keyed.filter(|(_, words)| !words.is_empty());
            given.fold(Yaml::map(), |node, (key, it)| node.with(key, it.join(" ")))
        }
    };
    match frame {
        [only] => step(only),
        steps => Yaml::list(steps.iter().map(step)),
    }
}

fn pad(bits: usize) -> Option<String> {
    (bits > 0).then(|| format!("pad({bits})"))
}

impl Framer {
    fn one_in(&mut self, times: u8) -> bool {
        self.rng.u8(..times) == 0
    }

    fn tag(&mut self) -> Words {
        Vec::from_iter(self.tags.pop().map(|tag| format!("{tag:#X}")))
    }

    fn wait(&mut self) -> Option<Step> {
        self.one_in(3).then(|| Step::Wait(self.rng.u32(1..3000)))
    }

    /// The low `bits` of `name`, in a few slices.
    fn slices(&mut self, name: &str, mut bits: usize) -> Words {
        let mut words = Vec::new();
        while bits > 0 {
            let lsb = self.rng.usize(..bits) * usize::from(self.rng.bool());
            words.push(match bits - 1 {
                msb if msb == lsb => format!("{name}.{msb}"),
                msb => format!("{name}.{msb}:{lsb}"),
            });
            bits = lsb;
        }
        words
    }

    fn constant(&mut self, bits: usize) -> String {
        format!("0b{:0bits$b}", self.rng.u32(..1 << bits))
    }

    fn data(&mut self, shape: Shape) -> Words {
        match shape.packed {
            // A frame may have more bits than the value.
            Some(width) => {
                let spare = usize::from(self.one_in(5));
                self.slices("data", width + spare)
            }
            None => vec!["data".into()],
        }
    }

    /// `words` in a random order, with a check value if one is wanted and has something to cover, and
    /// with what it takes to fill whole bytes after `front`.
    fn line(&mut self, front: Words, mut words: Words, checked: bool) -> Words {
        self.rng.shuffle(&mut words);
        if !self.one_in(4) {
            words.sort_by_key(|word| word == "data");
        }
        let whole = words.iter().position(|word| word == "data");
        let has_data = words.iter().any(|word| word.starts_with("data"));
        let check = (self.wire.check).filter(|it| checked && (has_data || it.covers != "data"));
        let bits = self.wire.count(&[&front[..], &words].concat());
        let short = (bits + check.map_or(0, |it| it.width)).wrapping_neg() % 8;
        if let Some(pad) = pad(short) {
            let constant = self.constant(short);
            let filler = if self.rng.bool() { pad } else { constant };
            words.insert(self.rng.usize(..=whole.unwrap_or(words.len())), filler);
        }
        if let Some(check) = check {
            let whole = words.iter().position(|word| word == "data");
            let at = match whole {
                Some(at) if check.every.is_some() => at + 1,
                _ if check.width == 1 && check.covers == "line" => self.rng.usize(..=words.len()),
                _ => words.len(),
            };
            words.insert(at, "crc".into());
        }
        [front, words].concat()
    }

    fn request(&mut self, shape: Shape, data: Words) -> Words {
        let checked = !data.is_empty() || self.one_in(3);
        let mut words = [self.slices("address", shape.address_bits), data].concat();
        words.extend((shape.address_bits > 0 && self.one_in(3)).then(|| "burst".into()));
        let tag = self.tag();
        self.line(tag, words, checked)
    }

    /// The status, where the bus has one.
    fn status(&mut self) -> Words {
        self.slices("status", self.status_bits)
    }

    /// A line with the data, which starts after `clocks`.
    fn answer(&mut self, shape: Shape, clocks: usize) -> Words {
        let mut front = self.status();
        front.extend(pad(clocks.saturating_sub(self.status_bits)));
        let mut words = self.data(shape);
        if self.one_in(3) {
            words.extend(self.slices("address", shape.address_bits));
        }
        if self.one_in(4) {
            let bits = self.rng.usize(1..20);
            words.push(self.constant(bits));
        }
        self.line(front, words, true)
    }

    pub fn write(&mut self, shape: Shape) -> Vec<Step> {
        let data = self.data(shape);
        let send = self.request(shape, data);
        let listens = self.wire.i2c.is_none() && self.status_bits <= self.wire.count(&send);
        let receive = if listens { self.status() } else { Vec::new() };
        let steps = [Some(Step::Lines([send, receive])), self.wait()];
        steps.into_iter().flatten().collect()
    }

    pub fn read(&mut self, shape: Shape) -> Vec<Step> {
        let (send, spi) = (self.request(shape, Vec::new()), self.wire.i2c.is_none());
        if send.is_empty() || self.rng.bool() {
            let clocks = self.wire.count(&send) + self.rng.usize(..2) * self.rng.usize(..12);
            let receive = self.answer(shape, if spi { clocks } else { 0 });
            return vec![Step::Lines([send, receive])];
        }
        // The answer comes a frame late. On SPI the host asks again meanwhile, or sends zeros.
        let again = if spi && self.rng.bool() {
            send.clone()
        } else {
            Vec::new()
        };
        // The answer is no shorter than the request, or its length would not show that of the data.
        let clocks = self.wire.count(&again) * usize::from(shape.packed.is_none());
        let late = Step::Lines([again, self.answer(shape, clocks)]);
        let steps = [Some(Step::Lines([send, vec![]])), self.wait(), Some(late)];
        steps.into_iter().flatten().collect()
    }

    /// A frame that has more than one step, unless it answers `at_once`.
    pub fn command(&mut self, opcode_bits: usize, at_once: bool) -> Vec<Step> {
        // A command without data leaves out its check value, and must still fill whole bytes.
        let checked = self.wire.check.is_some_and(|it| it.width % 8 == 0);
        let data = ["data", "crc"].map(String::from)[..1 + usize::from(checked)].to_vec();
        let (tag, opcode) = (self.tag(), self.slices("opcode", opcode_bits));
        let send = [self.line(tag, opcode, false), data.clone()].concat();
        if at_once {
            let clocks = self.wire.count(&send) * usize::from(self.wire.i2c.is_none());
            let receive = pad(clocks).into_iter().chain(data).collect();
            return vec![Step::Lines([send, receive])];
        }
        let [ask, answer] = [[send, vec![]], [vec![], data]].map(Step::Lines);
        let steps = [Some(ask), self.wait(), Some(answer)];
        steps.into_iter().flatten().collect()
    }
}

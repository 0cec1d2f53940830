//! Invented chips and calls on them. A chip's spec is printed from this, and never read back.

use regsmith_harness::Rng;

/// Every register has three settings of two bits: `a` in 1:0, `b` in 3:2 and `c` in 5:4.
pub const SETTINGS: u8 = 0x3F;
/// The bit whose use differs between registers.
pub const EXTRA: u8 = 0x40;
/// The bits of `b`. Where it is limited, the code with both set is forbidden.
const B: u8 = 0x0C;

/// The opcode of a command that resets the chip.
pub const RESTART: usize = 0xFE;

const CHANGES: usize = 48;

#[derive(Clone, Copy, PartialEq)]
pub enum Extra {
    Unused,
    Fixed(bool),
    Trigger,
    /// A trigger that resets the other registers, and with `true` its own too.
    Reset(bool),
    /// A flag that a read clears.
    Flag,
}

#[derive(Clone, Copy, PartialEq)]
enum Limit {
    None,
    Values,
    Range,
}

pub struct Register {
    pub reset: u8,
    pub readable: bool,
    pub volatile: bool,
    pub extra: Extra,
    limit: Limit,
    write_before: Option<usize>,
}

/// A chip, whose registers lie at the addresses from 0 on.
pub struct Design {
    pub registers: Vec<Register>,
    /// The registers whose `c` are the upper and the lower half of the field `split`.
    split: [usize; 2],
    bus: String,
    pub calls: Vec<Call>,
}

pub struct Call {
    /// As a scenario has it.
    pub text: String,
    pub verb: Verb,
    /// For each register, the bits that are set and their values.
    pub sets: Vec<(u8, u8)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Verb {
    AssumeReset,
    Load,
    Refresh,
    Flush,
    Restore,
    Restart,
    Stage,
    Update,
}

impl Register {
    pub fn forbids(&self, value: u8) -> bool {
        self.limit != Limit::None && value & B == B
    }

    pub fn lacks_fixed(&self, value: u8) -> bool {
        self.extra == Extra::Fixed(value & EXTRA == 0)
    }

    pub fn has_trigger(&self) -> bool {
        matches!(self.extra, Extra::Trigger | Extra::Reset(_))
    }

    /// Something for the chip to hold. Now and then it is something that may not be written.
    pub fn content(&self, rng: &mut Rng) -> u8 {
        let odd = rng.u8(..12) == 0;
        let value = rng.u8(..)
            & if self.has_trigger() {
                SETTINGS
            } else {
                SETTINGS | EXTRA
            };
        if odd { value } else { self.mended(value) }
    }

    fn mended(&self, value: u8) -> u8 {
        let code = if self.forbids(value) { 0x04 } else { 0 };
        value ^ code ^ if self.lacks_fixed(value) { EXTRA } else { 0 }
    }
}

impl Design {
    pub fn new(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        // Whether each is readable and volatile, and its extra bit.
        let mut kinds = vec![
            (true, false, Extra::Unused),
            (true, false, Extra::Unused),
            (true, false, Extra::Reset(rng.bool())),
            (rng.bool(), false, Extra::Trigger),
            (false, false, Extra::Fixed(rng.bool())),
            (true, true, Extra::Unused),
            (
                true,
                true,
                [Extra::Fixed(rng.bool()), Extra::Trigger][usize::from(seed % 3 == 2)],
            ),
            (true, seed % 4 != 3, Extra::Flag),
        ];
        rng.shuffle(&mut kinds);
        let register = |&(readable, volatile, extra)| {
            let mut register = Register {
                reset: 0,
                readable,
                volatile,
                extra,
                limit: [Limit::None, Limit::Values, Limit::Range][rng.usize(..3)],
                write_before: None,
            };
            register.reset = register.mended(rng.u8(..) & SETTINGS);
            register
        };
        let mut registers: Vec<Register> = kinds.iter().map(register).collect();

        let mut order: Vec<usize> = (0..registers.len()).collect();
        rng.shuffle(&mut order);
        for pair in order.windows(2).filter(|_| rng.u8(..3) == 0) {
            registers[pair[0]].write_before = Some(pair[1]);
        }
        rng.shuffle(&mut order);
        order.retain(|at| registers[*at].readable);
        let bursts = ["false", "true", "true", "true, max_burst: 3"][seed as usize % 4];
        let mut design = Self {
            registers,
            split: [order[0], order[1]],
            bus: format!(
                "address: 0x40, burst_read: {}, burst_write: {bursts}",
                rng.bool()
            ),
            calls: Vec::new(),
        };
        let plain = [
            ("assume_reset", Verb::AssumeReset),
            ("load", Verb::Load),
            ("refresh", Verb::Refresh),
            ("flush", Verb::Flush),
            ("restore", Verb::Restore),
            ("command restart", Verb::Restart),
        ];
        let plain = plain.map(|(text, verb)| design.call(text, verb));
        let changes = (0..CHANGES).map(|_| design.change(rng));
        design.calls = plain.into_iter().chain(changes).collect();
        design
    }

    fn call(&self, text: &str, verb: Verb) -> Call {
        Call {
            text: text.to_owned(),
            verb,
            sets: vec![(0, 0); self.registers.len()],
        }
    }

    fn change(&self, rng: &mut Rng) -> Call {
        let mut call = match rng.u8(..3) {
            0 => self.call("stage", Verb::Stage),
            _ => self.call("update", Verb::Update),
        };
        for _ in 0..[1, 1, 2, 3][rng.usize(..4)] {
            let (at, code) = (rng.usize(..self.registers.len()), rng.u8(..4));
            let (register, [upper, lower]) = (&self.registers[at], self.split);
            let (text, parts) = match rng.u8(..8) {
                0..3 if register.has_trigger() => {
                    (format!("go{at}=true"), vec![(at, EXTRA, EXTRA)])
                }
                0 => {
                    let value = register.mended(rng.u8(..) & SETTINGS) & SETTINGS;
                    (format!("r{at}={value:#04x}"), vec![(at, SETTINGS, value)])
                }
                3 | 4 if register.limit == Limit::Values => (
                    format!("b{at}=v{}", code % 3),
                    vec![(at, B, (code % 3) << 2)],
                ),
                3 | 4 => (format!("b{at}={code}"), vec![(at, B, code << 2)]),
                5 | 6 if self.split.contains(&at) => {
                    let low = rng.u8(..4);
                    let parts = vec![(upper, 0x30, code << 4), (lower, 0x30, low << 4)];
                    (format!("split={}", code << 2 | low), parts)
                }
                5 | 6 => (format!("c{at}={code}"), vec![(at, 0x30, code << 4)]),
                _ => (format!("a{at}={code}"), vec![(at, 0x03, code)]),
            };
            if parts
                .iter()
                .all(|(at, mask, _)| call.sets[*at].0 & mask == 0)
            {
                call.text += &format!(" {text}");
                for (at, mask, bits) in parts {
                    call.sets[at] = (call.sets[at].0 | mask, call.sets[at].1 | bits);
                }
            }
        }
        call
    }

    pub fn spec(&self) -> String {
        let registers = self.registers.iter().enumerate();
        let registers: String = registers.map(|(at, it)| self.register(at, it)).collect();
        let ([upper, lower], bus) = (self.split, &self.bus);
        format!(
            "flat: true\nbus: {{i2c: {{{bus}}}}}\nregisters:\n{registers}\
             fields: {{split: [r{upper}.5:4, r{lower}.5:4]}}\n\
             commands: {{restart: {{opcode: {RESTART:#04x}, resets: true}}}}\n"
        )
    }

    fn register(&self, at: usize, register: &Register) -> String {
        let mut keys = format!("address: {at}, reset: {:#04x}", register.reset);
        keys.extend((!register.readable).then_some(", access: wo"));
        keys.extend(register.volatile.then_some(", volatile: true"));
        keys.extend(
            register
                .write_before
                .map(|it| format!(", write_before: r{it}")),
        );
        let b = match register.limit {
            Limit::None => "3:2",
            Limit::Values => "{bits: 3:2, values: {v0: 0, v1: 1, v2: 2}}",
            Limit::Range => "{bits: 3:2, range: 0..2}",
        };
        let mut fields = format!("a{at}: 1:0, b{at}: {b}");
        fields.extend((!self.split.contains(&at)).then(|| format!(", c{at}: 5:4")));
        let trigger = format!(", go{at}: {{bits: 6, trigger: self_clearing");
        fields += &match register.extra {
            Extra::Unused => String::new(),
            Extra::Fixed(bit) => format!(", fixed{at}: {{bits: 6, fixed: {}}}", u8::from(bit)),
            Extra::Trigger => trigger + "}",
            Extra::Reset(false) => trigger + ", resets: true}",
            Extra::Reset(true) => trigger + ", resets: all}",
            Extra::Flag => format!(", flag{at}: {{bits: 6, access: ro, on_read: clear}}"),
        };
        format!("  r{at}: {{{keys}, fields: {{{fields}}}}}\n")
    }
}

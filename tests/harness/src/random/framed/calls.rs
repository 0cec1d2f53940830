//! Calls on a framed chip, and their text as scenarios.

use super::{Event, Framed};
use crate::Yaml;

/// The value of a register, an input or an output.
#[derive(Clone, Debug)]
pub struct Value {
    /// The fields that are numbers, by name.
    pub numbers: Vec<(String, u64)>,
    /// The byte strings.
    pub strings: Vec<(String, Vec<u8>)>,
    /// All of it, in its byte order.
    pub bytes: Vec<u8>,
    /// Its bits 63:0.
    pub low_bits: u64,
}

/// What a driver is asked to do.
#[derive(Clone, Debug)]
pub enum Action {
    /// Write one register.
    Write(Value),
    /// Read the register of this name, which the run has written.
    Read(String, Value),
    /// The same, while a bit of the check value is damaged.
    CorruptRead(String),
    /// Set several registers in a shadow.
    Update(Vec<Value>),
    /// Give the last status, whose one field is `state`.
    Status,
    /// Send the command of this name and opcode, with its input and its output.
    Command(String, u32, [Option<Value>; 2]),
    /// Write to the buffer `store`, at an offset if it is a memory.
    WriteBuffer(Option<u32>, Vec<u8>),
    /// Read from there.
    ReadBuffer(Option<u32>, Vec<u8>),
}

/// An action, and what must happen on the bus.
#[derive(Clone, Debug)]
pub struct Call {
    /// What is done.
    pub action: Action,
    /// The transactions and the waits.
    pub traffic: Vec<Event>,
}

impl Action {
    pub(super) fn gives(self, traffic: &[Event]) -> Call {
        Call {
            action: self,
            traffic: traffic.to_vec(),
        }
    }
}

fn hex(bytes: &[u8], gap: &str) -> String {
    Vec::from_iter(bytes.iter().map(|byte| format!("{byte:02X}"))).join(gap)
}

fn settings<'a>(values: impl IntoIterator<Item = &'a Value>) -> String {
    let words = values.into_iter().flat_map(|value| {
        let numbers = value
            .numbers
            .iter()
            .map(|(name, it)| format!("{name}={it}"));
        let string = |(name, it): &(String, Vec<u8>)| format!("{name}=0x{}", hex(it, ""));
        numbers.chain(value.strings.iter().map(string))
    });
    Vec::from_iter(words).join(" ")
}

impl Framed {
    /// The text of a file such as those in `tests/scenarios`.
    pub fn scenarios(&self) -> String {
        let mut file = Yaml::map().with("spec", self.body.text());
        for (index, run) in self.runs.iter().enumerate() {
            let shadow = matches!(run[0].action, Action::Update(_));
            let start = shadow.then(|| "assume_reset".into());
            let steps = start.into_iter().chain(run.iter().map(|it| self.step(it)));
            file.at("scenarios")
                .set(&format!("run {index}"), Yaml::List(steps.collect()));
        }
        file.text()
    }

    fn step(&self, call: &Call) -> Yaml {
        let store =
            |offset: &Option<u32>| offset.map_or("store".into(), |it| format!("store@{it}"));
        let (text, gives) = match &call.action {
            Action::Write(value) => (format!("write {}", settings([value])), String::new()),
            Action::Read(name, value) => (format!("read {name}"), settings([value])),
            Action::CorruptRead(name) => (format!("read {name}"), String::new()),
            Action::Update(values) => (format!("update {}", settings(values)), String::new()),
            Action::Status => ("status".into(), format!("state={}", self.status)),
            Action::Command(name, _, [input, output]) => {
                let call = format!("command {name} {}", settings(input));
                (call, settings(output))
            }
            Action::WriteBuffer(offset, bytes) => {
                let call = format!("write_buffer {} {}", store(offset), hex(bytes, " "));
                (call, String::new())
            }
            Action::ReadBuffer(offset, bytes) => {
                (format!("read_buffer {}", store(offset)), hex(bytes, " "))
            }
        };
        let damaged = matches!(call.action, Action::CorruptRead(_));
        let line = |event: &Event| match event {
            Event::Wait(time) => format!("wait {time}us"),
            Event::Transaction {
                sent,
                noisy,
                corrupt,
                ..
            } => {
                let received = corrupt.as_ref().filter(|_| damaged).unwrap_or(noisy);
                let labels = self.i2c.map_or(["MOSI", "MISO"], |_| ["W", "R"]);
                let parts = labels.into_iter().zip([sent, received]);
                let parts = parts.filter(|(_, bytes)| !bytes.is_empty());
                Vec::from_iter(parts.map(|(label, it)| format!("{label} {}", hex(it, " "))))
                    .join(" ")
            }
        };
        let bus = Vec::from_iter(call.traffic.iter().map(line)).join(", ");
        let mut step = Yaml::map().with("call", text).with("bus", bus);
        if damaged {
            step.set("fails", "check");
        } else if !gives.is_empty() {
            // The space has it quoted, or a lone byte would be a number to YAML.
            step.set("gives", gives + " ");
        }
        step
    }
}

//! Buses that reach every register, and commands.

use super::fields::Role;
use super::{Builder, ROOM, byte_order};
use crate::Yaml;
use crate::record::{Command, Payload};

impl Builder {
    pub(super) fn buses(&mut self) {
        let top: u16 = 1 << (self.chip.address_bits - 1);
        if !self.chip.i2c.is_empty() {
            let read = match self.chip.replies {
                true => "reply",
                false => self.pick(&["addressed", "stop_first"]),
            };
            let addresses = Yaml::list(self.chip.i2c.iter().map(|address| Yaml::hex(*address)));
            let node = Yaml::map().with("address", addresses).with("read", read);
            let node = self.with_bursts(node, if self.masked { top / 2 } else { top });
            self.tree.at("bus").set("i2c", node);
        }
        if self.chip.spi {
            let mut node = Yaml::map()
                .with(self.pick(&["read_flag", "write_flag"]), Yaml::hex(top))
                .with("dummy_bytes", self.pick(&[0, 0, 1, 2]))
                .with("mode", self.rng.u8(..4));
            if self.masked {
                node.set("address_mask", Yaml::hex(top - 1));
            }
            let node = self.with_bursts(node, top / 2);
            self.tree.at("bus").set("spi", node);
        }
    }

    /// Adds the keys that both buses have. `flag` is a bit that the addresses leave free.
    fn with_bursts(&mut self, mut node: Yaml, flag: u16) -> Yaml {
        // The first and the last address of each register that needs a burst.
        let registers = self.chip.registers.iter();
        let wide = registers.filter(|register| self.chip.byte_addressed && register.width > 8);
        let needed: Vec<u32> = wide
            .flat_map(|r| [0, r.width / 8 - 1].map(|byte| u32::from(r.address) + u32::from(byte)))
            .collect();
        for key in ["burst_write", "burst_read"] {
            if needed.is_empty() && self.one_in(4) {
                continue;
            }
            let ends = [0, 1].map(|_| self.limit - ROOM + self.rng.u32(..ROOM / 2));
            let covered = || ends.iter().chain(&needed);
            match (covered().min(), covered().max()) {
                (Some(first), Some(last)) if self.one_in(3) => {
                    node.set(key, format!("{first:#04x}..{last:#04x}"));
                }
                _ => node.set(key, true),
            }
        }
        if self.flagged && self.rng.bool() {
            node.set("burst_flag", Yaml::hex(flag));
        }
        if self.rng.bool() {
            let widest = self
                .chip
                .registers
                .iter()
                .map(|register| register.width / 8)
                .max();
            node.set("max_burst", widest.unwrap_or(1) + self.rng.u8(..4));
        }
        if self.one_in(3) {
            node.set("max_clock", 400_000);
        }
        self.annotated(node)
    }

    pub(super) fn commands(&mut self) {
        while self.chip.commands.len() < 3 && self.rng.bool() {
            // Just past the addresses, wrapping round at the end of their space.
            let shift = self.chip.address_bits - 8;
            let past = (self.limit + self.chip.commands.len() as u32) as u16;
            let opcode = past & (u16::MAX >> (8 - shift));
            let (name, mut node) = (self.name(), Yaml::map().with("opcode", Yaml::hex(opcode)));
            let input = self.payload(&mut node, "input", Role::Input);
            let output = self.payload(&mut node, "output", Role::Plain);
            if output.is_some() && self.chip.spi {
                node.set("dummy_bytes", self.rng.u8(..3));
            }
            if self.one_in(5) {
                node.set("resets", true);
            }
            let node = self.annotated(node);
            self.tree.at("commands").set(&name, node);
            self.chip.commands.push(Command {
                name,
                opcode,
                input,
                output,
            });
        }
    }

    fn payload(&mut self, command: &mut Yaml, key: &str, role: Role) -> Option<Payload> {
        if self.one_in(3) {
            return None;
        }
        let (width, little_endian) = (self.width(), self.rng.bool());
        let mut layout = self.layout(width, role);
        let node = Yaml::map()
            .with("width", width)
            .with("byte_order", byte_order(little_endian))
            .with("fields", layout.node);
        command.set(key, node);
        for field in &mut layout.fields {
            match role {
                Role::Input => field.read.clear(),
                _ => field.write.clear(),
            }
        }
        Some(Payload {
            width,
            little_endian,
            fields: layout.fields,
        })
    }
}

//! Fields that lie in several registers, move between them, or mirror others.

use super::{Builder, Declaration};
use crate::Yaml;
use crate::record::{Field, Meaning, Register, Slice};

/// The lowest `width` bits of a slice, or all if it has fewer.
fn trimmed(slice: Slice, width: u8) -> Slice {
    Slice {
        msb: slice.lsb + slice.width().min(width) - 1,
        ..slice
    }
}

fn total(slices: &[Slice]) -> u8 {
    slices.iter().map(|slice| slice.width()).sum()
}

impl Builder {
    pub(super) fn split_fields(&mut self) {
        self.rng.shuffle(&mut self.spare);
        for _ in 0..4 {
            match self.rng.u8(..6) {
                0 => self.read_back_elsewhere(),
                1 => self.mirror(),
                2 => self.split_field(|register| !register.writable),
                3 => self.split_field(|register| register.writable && register.readable),
                _ => self.split_field(|register| register.writable),
            };
        }
    }

    fn take_spare(&mut self, fits: fn(&Register) -> bool) -> Option<Slice> {
        let fitting = |slice: &Slice| fits(&self.chip.registers[slice.register]);
        let index = self.spare.iter().position(fitting)?;
        Some(self.spare.remove(index))
    }

    fn spelt(&self, slices: &[Slice]) -> Yaml {
        Yaml::list(slices.iter().map(|slice| {
            format!(
                "{}.{}:{}",
                self.chip.registers[slice.register].name, slice.msb, slice.lsb
            )
        }))
    }

    /// `slices` as the write side and the read side, each if all their registers have it.
    fn sides(&self, slices: &[Slice]) -> (Vec<Slice>, Vec<Slice>) {
        let side = |has: fn(&Register) -> bool| {
            let all = slices
                .iter()
                .all(|slice| has(&self.chip.registers[slice.register]));
            if all { slices.to_vec() } else { Vec::new() }
        };
        (
            side(|register| register.writable),
            side(|register| register.readable),
        )
    }

    fn split_field(&mut self, fits: fn(&Register) -> bool) -> Option<()> {
        let mut slices = vec![self.take_spare(fits)?];
        while total(&slices) < 64
            && slices.len() < 3
            && let Some(next) = self.take_spare(fits)
        {
            slices.push(trimmed(next, 64 - total(&slices)));
        }
        let mut node = Yaml::map().with("bits", self.spelt(&slices));
        let (write, mut read) = self.sides(&slices);
        if write == read && self.rng.bool() {
            read.reverse();
            node.set("read_bits", self.spelt(&read));
        }
        let meaning = self.meaning(&mut node, total(&slices));
        self.device_field(node, (write, read), meaning);
        Some(())
    }

    fn read_back_elsewhere(&mut self) -> Option<()> {
        let read = self.take_spare(|register| !register.writable)?;
        let write = trimmed(self.take_spare(|register| register.writable)?, read.width());
        let read = trimmed(read, write.width());
        let mut node = Yaml::map()
            .with("bits", self.spelt(&[write]))
            .with("read_bits", self.spelt(&[read]));
        let meaning = self.meaning(&mut node, write.width());
        self.device_field(node, (vec![write], vec![read]), meaning);
        Some(())
    }

    fn mirror(&mut self) -> Option<()> {
        let is_setting = |field: &&Field| self.chip.is_settable(field) && !field.meaning.request;
        let source = self.chip.fields.iter().find(is_setting)?.write[0];
        let read = trimmed(
            self.take_spare(|register| register.readable)?,
            source.width(),
        );
        let node = Yaml::map()
            .with("bits", self.spelt(&[read]))
            .with("mirrors", self.spelt(&[trimmed(source, read.width())]));
        let meaning = Meaning {
            width: read.width(),
            ..Meaning::default()
        };
        self.device_field(node, (Vec::new(), vec![read]), meaning);
        Some(())
    }

    fn device_field(&mut self, node: Yaml, sides: (Vec<Slice>, Vec<Slice>), meaning: Meaning) {
        let (name, node) = (self.name(), self.annotated(node));
        self.tree.at("fields").set(&name, node);
        self.chip.fields.push(Field {
            path: name.clone(),
            image_name: Some(name.clone()),
            name,
            write: sides.0,
            read: sides.1,
            meaning,
            ..Field::default()
        });
    }

    /// Adds a field over declarations of equal length, if each has bits to spare. It belongs to
    /// `block`, which comes with the start of each element's names, or else to the first array.
    pub(super) fn repeated_field(&mut self, parts: &[Declaration], block: Option<(&str, &[&str])>) {
        let spare = |part: &Declaration| {
            self.spare
                .iter()
                .copied()
                .find(|slice| slice.register == part.elements[0])
        };
        let Some(first) = parts.iter().map(spare).collect::<Option<Vec<Slice>>>() else {
            return;
        };
        let writable = |slice: &Slice| self.chip.registers[slice.register].writable;
        if first.iter().any(writable) != first.iter().all(writable) {
            return;
        }
        let spelt = |(part, slice): (&Declaration, &Slice)| {
            format!("{}.{}:{}", part.name, slice.msb, slice.lsb)
        };
        let mut node = Yaml::map().with("bits", Yaml::list(parts.iter().zip(&first).map(spelt)));
        let (name, meaning) = (self.name(), self.meaning(&mut node, total(&first)));
        let (owner, image_name) = match block {
            Some((block, _)) => (self.tree.at("blocks").at(block), format!("{block}_{name}")),
            None if self.chip.flat => (self.node(&parts[0]), name.clone()),
            None => (self.node(&parts[0]), format!("{}_{name}", parts[0].name)),
        };
        owner.at("fields").set(&name, node);

        let count = parts[0].elements.len();
        for index in 0..count {
            let moved = |(part, slice): (&Declaration, &Slice)| Slice {
                register: part.elements[index],
                ..*slice
            };
            let slices: Vec<Slice> = parts.iter().zip(&first).map(moved).collect();
            self.spare.retain(|slice| !slices.contains(slice));
            let (write, read) = self.sides(&slices);
            self.chip.fields.push(Field {
                name: name.clone(),
                path: match block {
                    Some((_, prefixes)) => format!("{}{name}", prefixes[index]),
                    None => format!("{}.{name}", self.chip.registers[slices[0].register].name),
                },
                holder: None,
                image_name: Some(image_name.clone()),
                element: (count > 1).then_some(index),
                write,
                read,
                meaning: meaning.clone(),
            });
        }
    }
}

//! Random sequences of calls and bus faults, which `programs/player.c` and `programs/player.rs` play.
//!
//! A step is a letter, a target (2 bytes), an element (2), a value (8), a count (2) and that many
//! further bytes. Numbers are little-endian.

use regsmith_codegen::model::{ByteOrder, FieldDecl, FieldId, Model, Side, ones};
use regsmith_codegen::tables::{self, Arena, Tables};
use regsmith_core::map::{Slot, flag};
use regsmith_harness::Rng;

use crate::chips;

pub struct Script<'a> {
    model: &'a Model,
    tables: Tables<'a>,
    rng: Rng,
    /// Whether conversions are played, which need a 64-bit `double`.
    scales: bool,
    bytes: Vec<u8>,
}

/// Whether the header has `load`: some setting can be read.
pub fn can_load(tables: &Tables<'_>) -> bool {
    let reads_back = |slot: &Slot| slot.is(flag::READS_BACK);
    !tables.map.moves.is_empty() || tables.map.writes.iter().any(reads_back)
}

/// Whether the header has `refresh`.
pub fn can_refresh(tables: &Tables<'_>) -> bool {
    let mut reads = tables.map.reads.iter();
    reads.any(|slot| slot.is(flag::REFRESH))
}

/// Some sessions, each of which opens the chip anew.
pub fn script(model: &Model, sessions: usize, scales: bool) -> Vec<u8> {
    let arena = Arena::new();
    let mut script = Script {
        model,
        tables: Tables::new(model, &arena),
        rng: Rng::with_seed(sessions as u64),
        scales,
        bytes: Vec::new(),
    };
    for _ in 0..sessions {
        script.open();
        for _ in 0..40 {
            script.act();
        }
    }
    script.bytes
}

impl Script<'_> {
    fn step(&mut self, letter: u8, target: usize, element: usize, value: u64, further: &[u8]) {
        self.bytes.push(letter);
        self.bytes.extend((target as u16).to_le_bytes());
        self.bytes.extend((element as u16).to_le_bytes());
        self.bytes.extend(value.to_le_bytes());
        self.bytes.extend((further.len() as u16).to_le_bytes());
        self.bytes.extend(further);
    }

    fn plain(&mut self, letter: u8) {
        self.step(letter, 0, 0, 0, &[]);
    }

    fn index(&mut self, length: usize) -> Option<usize> {
        self.rng.choice(0..length)
    }

    /// Random bits, with the ends of the range more often than chance has them.
    fn bits(&mut self, width: u8) -> u64 {
        match self.rng.u8(..8) {
            0 => ones(width),
            1 => 1 << (width - 1),
            _ => self.rng.u64(..) & ones(width),
        }
    }

    /// A whole register or input.
    fn value(&mut self, width: u16) -> u64 {
        self.bits(width.try_into().expect("scripts have no long values"))
    }

    fn legal_code(&mut self, decl: &FieldDecl) -> u64 {
        let pattern = self.rng.choice(self.model.writable_codes(decl).0).unwrap();
        pattern.value | (self.bits(decl.width) & pattern.free)
    }

    /// The target is the variant, the element the I2C address or else 0, the value the bus's seed.
    fn open(&mut self) {
        let model = self.model;
        let mut values: Vec<u64> = (model.registers.iter())
            .map(|it| it.reset.map_or(0, |it| it.low()))
            .collect();
        let stirred = self.rng.u8(..3) == 0;
        for field in &model.fields {
            let known = model.reset_code(field).is_some();
            if !field.write.is_empty() && (!known || stirred && self.rng.bool()) {
                let code = self.legal_code(&model[field.decl]);
                for slice in &field.write {
                    let value = &mut values[slice.register.0];
                    *value = *value & !slice.bits.mask().low() | slice.spread(code).low();
                }
            }
        }
        let image = tables::bytes(model, Side::Write, |register| {
            let index = model
                .registers
                .iter()
                .position(|it| it.name == register.name);
            values[index.unwrap()].into()
        });
        let addresses = model.i2c.iter().flat_map(|bus| bus.addresses.clone());
        let addresses: Vec<u8> = addresses.chain(model.spi.as_ref().map(|_| 0)).collect();
        let (variant, seed) = (self.rng.usize(..=model.variants.len()), self.rng.u64(..));
        let address = self.rng.choice(addresses).unwrap();
        self.step(b'o', variant, address.into(), seed, &image);
    }

    fn act(&mut self) {
        match self.rng.u8(..32) {
            0..=11 => {
                let most = if self.rng.bool() { 3 } else { 12 };
                (0..self.rng.u8(1..most)).for_each(|_| _ = self.set());
                if self.rng.u8(..4) != 0 {
                    self.plain(b'f');
                }
            }
            12..=15 => {
                let transactions = self.rng.u64(..4);
                self.step(b'!', 0, 0, transactions, &[]);
            }
            16 => self.plain(b'f'),
            17 => self.plain(b'R'),
            18 => self.plain(b'a'),
            19 if can_load(&self.tables) && self.rng.bool() => self.plain(b'l'),
            19 if can_refresh(&self.tables) => self.plain(b'v'),
            20 if self.model.read_image.size > 0 => self.plain(b'A'),
            21 => self.plain(b'?'),
            22..=26 => _ = self.register(),
            27 => _ = self.fetch(),
            28 => _ = self.command(),
            29 => _ = self.buffer(),
            30 | 31 if self.scales => _ = self.scale(),
            _ => {}
        }
    }

    /// C takes one of three ways: the shadow's setter (`s`), a draft (`d`), or the setter on the
    /// register's value (`p`). Rust gets: whether to refresh, whether the code is legal, the field's
    /// number as a view, the code, and the pieces.
    fn set(&mut self) -> Option<()> {
        let (model, groups) = (self.model, chips::groups(self.model, Side::Write));
        let target = self.index(groups.len())?;
        let (decl, group) = &groups[target];
        // Mostly leave triggers alone, since a reset makes every plan the same.
        if decl.effect.is_some() && self.rng.bool() {
            return None;
        }
        let element = self.index(group.elements.len())?;
        // A setter in C refuses what Rust's bytes may hold in a view, or in a register that is not sent.
        let strays = decl.encoding.is_none() && self.tables.map.quirks.is_none();
        let code = match self.rng.u8(..6) {
            0 if strays => self.bits(decl.width),
            _ => self.legal_code(decl),
        };
        let legal = model.writable_codes(decl).contains(code);
        let way = b"sdp"[self.rng.usize(..2 + usize::from(decl.local.is_some()))];
        let volatile = |id: &FieldId| {
            let slots = self
                .tables
                .map
                .writes
                .iter()
                .zip(&model.write_image.registers);
            let mut slots = slots.filter(|(it, _)| it.is(flag::REFRESH));
            slots.any(|(_, register)| model[*id].write.iter().any(|it| it.register == *register))
        };
        let refresh = way == b's' && legal && group.elements.iter().any(volatile);
        let mut further = vec![refresh.into(), legal.into()];
        let field = &model[group.elements[element]];
        further.extend(tables::view_number(model, field.decl).to_le_bytes());
        further.extend(code.to_le_bytes());
        for piece in tables::pieces(model, &model[group.elements[element]].write, Side::Write) {
            further.extend(piece.offset.to_le_bytes());
            further.extend([piece.msb(), piece.lsb]);
        }
        self.step(way, target, element, decl.number(code) as u64, &further);
        Some(())
    }

    /// The further bytes are a mask, and for Rust the register's place.
    fn register(&mut self) -> Option<()> {
        let model = self.model;
        let target = self.index(model.register_decls.len())?;
        let decl = &model.register_decls[target];
        let element = self.index(decl.elements.len())?;
        let (register, way) = (&model[decl.elements[element]], self.rng.usize(..3));
        if !chips::abilities(model, decl)[way] {
            return None;
        }
        let mut further = self.value(register.width).to_le_bytes().to_vec();
        let page = register.page.map(u16::from);
        for number in [
            u16::try_from(register.address).ok(),
            page,
            register.write_offset,
        ] {
            further.extend(number.unwrap_or(u16::MAX).to_le_bytes());
        }
        further.extend([
            register.size() as u8,
            (register.byte_order == ByteOrder::Little).into(),
        ]);
        let value = match register.reset {
            Some(reset) if self.rng.bool() => reset.low() ^ 1 << self.rng.u16(..register.width),
            _ => self.value(register.width),
        };
        self.step(b"rwm"[way], target, element, value, &further);
        Some(())
    }

    fn fetch(&mut self) -> Option<()> {
        let fields = chips::fetched(self.model);
        let target = self.index(fields.len())?;
        let element = self.index(fields[target].elements.len())?;
        self.step(b'F', target, element, 0, &[]);
        Some(())
    }

    /// The element says whether it goes through the shadow.
    fn command(&mut self) -> Option<()> {
        let target = self.index(self.model.commands.len())?;
        let input = self.model.commands[target].input;
        let value = input.map_or(0, |input| self.value(self.model[input.layout].width));
        let shadow = self.rng.usize(..2);
        self.step(b'c', target, shadow, value, &[]);
        Some(())
    }

    fn buffer(&mut self) -> Option<()> {
        let target = self.index(self.model.buffers.len())?;
        let (side, letter) = self.rng.choice([(Side::Write, b'>'), (Side::Read, b'<')])?;
        let length = self.rng.choice([0, 1, 2, 9, 32, 33, 65])?;
        let bytes: Vec<u8> = (0..length).map(|_| self.rng.u8(..)).collect();
        if self.model.buffers[target].access.has(side) {
            self.step(letter, target, 0, 0, &bytes);
        }
        Some(())
    }

    /// An end of the scale, half way between two codes of a linear one, or anywhere in or near it.
    fn scale(&mut self) -> Option<()> {
        let fields = chips::scaled(self.model);
        let target = self.index(fields.len())?;
        let [(low, first), (high, last)] = fields[target].scale.as_ref()?.curve(None)?.ends();
        let along = match self.rng.u8(..4) {
            0 => f64::from(self.rng.u8(..2)),
            1 => (self.rng.i128(0..=high - low) as f64 + 0.5) / ((high - low) as f64).max(1.0),
            _ => self.rng.f64() * 1.2 - 0.1,
        };
        self.step(
            b'q',
            target,
            0,
            (first + (last - first) * along).to_bits(),
            &[],
        );
        Some(())
    }
}

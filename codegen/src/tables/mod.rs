//! The model as the runtime's own tables. Generated Rust and C, the calculator and the tools all take
//! them from here, which is why they send the same bytes.

mod behaviour;
mod buses;
mod frames;
mod lines;
mod parts;
mod procedures;
mod quirks;
mod ratio;
mod slots;

use std::ops::Range;

pub use bumpalo::Bump as Arena;
use regsmith_core::bits::Piece;
use regsmith_core::map::{
    Framing, Map, Opcode, Pager, Patch, Protocol, Request, Rule, Stream, Test, Variant,
};

pub use self::buses::{Room, protocol, protocols};
pub use self::frames::{Routes, command_steps, data_steps, sizes};
pub use self::lines::Integers;
pub use self::parts::{Extent, codes, pieces};
pub use self::procedures::Act;
pub use self::quirks::view_number;
use crate::model::{
    self, Access, Addressing, Buffer, CodeSet, Command, Device, FieldId, Model, Payload, Register,
    RegisterId, Side, Slice, Wide,
};

/// A chip's tables, with what sizes the runtime's buffers. Their rows live in an [`Arena`].
#[derive(Debug)]
pub struct Tables<'a> {
    /// The registers. Its slots are in the order of the model's images.
    pub map: Map<'a>,
    /// The variants, in the model's order.
    pub variants: Vec<Variant<'a>>,
    /// The commands, in the model's order.
    pub commands: Vec<Opcode<'a>>,
    /// Each bus that the chip has, I2C first.
    pub buses: Vec<Protocol>,
    /// The bytes of the write image from the first `volatile` register to the last.
    pub volatile: Range<u16>,
    /// The buffers, in the model's order.
    pub buffers: Vec<Stream>,
    /// Which frames each register, buffer and command has.
    pub routes: Routes,
    /// How much the runtime's buffers must hold.
    pub room: Room,
}

/// Makes rows for a device.
#[derive(Clone, Copy)]
struct Rows<'a> {
    device: &'a Device,
    arena: &'a Arena,
}

impl<'a> Tables<'a> {
    /// The tables of `model`.
    pub fn new(model: &'a Model, arena: &'a Arena) -> Self {
        let (device, rows): (&Device, _) = (
            model,
            Rows {
                device: model,
                arena,
            },
        );
        let variant = |variant: &model::Variant| Variant {
            forced: rows.keep(variant.fixed.iter().flat_map(|test| forced(device, test))),
            limits: rows.tests(variant.fixed.iter().chain(&variant.allow)),
        };
        let routes = Routes::new(device);
        let (mut map, buses) = (rows.map(&routes), protocols(device).into_iter().flatten());
        let buses: Vec<Protocol> = buses.collect();
        let room = buses::room(device, &map, &buses);
        map.longest =
            u16::try_from(room.longest).map_or(u16::MAX, |it| if it > 32 { it } else { 0 });
        let stream = |(buffer, frame): (&Buffer, &u16)| Stream {
            address: buffer.address,
            page: buffer.page,
            burst: buffer.burst,
            frame: *frame,
            size: buffer.size.unwrap_or(0),
            offset: 0,
        };
        let commands = device.commands.iter().zip(&routes.commands);
        let slots = map.writes.iter().zip(&device.write_image.registers);
        let volatile = (slots.filter(|(_, id)| device[**id].volatile))
            .map(|(slot, _)| slot.offset..slot.bytes().end as u16)
            .reduce(|first, last| first.start..last.end);
        Self {
            map,
            variants: device.variants.iter().map(variant).collect(),
            commands: commands
                .map(|(it, frame)| rows.opcode(it, *frame))
                .collect(),
            buffers: device
                .buffers
                .iter()
                .zip(&routes.buffers)
                .map(stream)
                .collect(),
            buses,
            volatile: volatile.unwrap_or_default(),
            routes,
            room,
        }
    }

    /// How the chip uses I2C, or else SPI, if it has that bus.
    pub fn bus(&self, i2c: bool) -> Option<&Protocol> {
        self.buses.iter().find(|bus| bus.is_i2c() == i2c)
    }
}

impl<'a> Rows<'a> {
    fn keep<T: Copy>(self, rows: impl IntoIterator<Item = T>) -> &'a [T] {
        self.arena.alloc_slice_copy(&Vec::from_iter(rows))
    }

    fn map(self, routes: &Routes) -> Map<'a> {
        let device = self.device;
        let slot_of = slots::indices(device, Side::Write);
        let pairs = device.write_image.registers.iter().flat_map(|id| {
            let later = device[*id].write_before.iter();
            later.filter_map(|later| Some((slot_of[id.0]?, slot_of[later.0]?)))
        });
        let rule = |rule: &'a model::Rule| Rule {
            name: &rule.name.text,
            when: self.tests(&rule.when),
            require: self.tests(&rule.require),
        };
        let limit = |id: FieldId| self.limit(id).filter(|_| !device[device[id].decl].is_view);
        // A wider frame or a user's interface may give bits beyond the width.
        let spare =
            |it: &Register| Wide::ones(it.width.next_multiple_of(8)) & !Wide::ones(it.width);
        let unread = |register: &Register| match register.access {
            Access::ReadWrite => (
                register.masks.unread() | register.masks.spent() | spare(register),
                register.start() & !register.masks.spent(),
            ),
            _ => Default::default(),
        };
        let (writes, reads, moves) = slots::with_moves(device);
        let routed = |side: Side| {
            let registers = device.image(side).registers.iter();
            let all =
                Vec::from_iter(registers.map(|id| (device[*id].address, routes.registers[id.0])));
            let needed = all
                .iter()
                .any(|(address, frame)| *address > 0xFFFF || *frame != 0);
            self.keep(all.into_iter().filter(|_| needed))
        };
        let framing = |i2c: bool| {
            let bus = device
                .buses()
                .enumerate()
                .find(|(_, bus)| bus.is_i2c() == i2c);
            bus.map_or(Framing::EMPTY, |bus| self.framing(routes, bus))
        };
        let requests = requests(device, &slot_of);
        let page_register = device.page_select.and_then(|id| device[id].write.first());
        Map {
            address_bytes: device.address_bits / 8,
            byte_addressed: device.addressing == Addressing::Bytes,
            writes: self.keep(writes),
            reads: self.keep(reads),
            reset: self.keep(bytes(device, Side::Write, |it| {
                it.reset_settings().unwrap_or_default()
            })),
            order: self.keep(pairs),
            fixed: self.patches(|register| (register.masks.fixed, register.masks.fixed_value)),
            requests: self.keep(requests.iter().map(|(request, _)| *request)),
            unread: self.patches(unread),
            spent: self.patches(|register| (register.masks.spent(), Wide::ZERO)),
            moves: self.keep(moves),
            limits: self.keep((0..device.fields.len()).map(FieldId).filter_map(limit)),
            rules: self.keep(device.rules.iter().map(rule)),
            pager: pager(device),
            pager_frame: page_register.map_or(0, |slice| routes.registers[slice.register.0]),
            write_routes: routed(Side::Write),
            read_routes: routed(Side::Read),
            i2c: framing(true),
            spi: framing(false),
            longest: 0,
            waits: device.has_own_waits(),
            quirks: self.quirks(&slot_of, requests.iter().map(|(_, wait)| *wait)),
        }
    }

    /// The test of a setting that may not hold every code.
    fn limit(self, id: FieldId) -> Option<Test<'a>> {
        let (device, decl) = (self.device, &self.device[self.device[id].decl]);
        (device.is_settable(&device[id]) && !device.takes_every_code(decl))
            .then(|| self.test(id, &device.writable_codes(decl)))
    }

    fn test(self, id: FieldId, passing: &CodeSet) -> Test<'a> {
        let (device, field) = (self.device, &self.device[id]);
        Test {
            field: device.short_name(id),
            pieces: self.keep(pieces(device, &field.write, Side::Write)),
            codes: self.keep(codes(passing, device[field.decl].width)),
        }
    }

    fn tests<'t>(self, tests: impl IntoIterator<Item = &'t model::Test>) -> &'a [Test<'a>] {
        self.keep(
            tests
                .into_iter()
                .map(|test| self.test(test.field, &test.codes)),
        )
    }

    /// Patches of the write image, from the mask and the value that `bits` gives each register.
    fn patches(self, bits: impl Fn(&Register) -> (Wide, Wide)) -> &'a [Patch] {
        let of = |id: &RegisterId| {
            let (mask, value) = bits(&self.device[*id]);
            Some(Extent::of(self.device, *id, Side::Write)?.patches(mask, value))
        };
        self.keep(
            self.device
                .write_image
                .registers
                .iter()
                .filter_map(of)
                .flatten(),
        )
    }

    fn opcode(self, command: &Command, frame: u16) -> Opcode<'a> {
        let device = self.device;
        let extent = |it: Payload| Extent::new(0, device[it.layout].width, it.byte_order);
        let shape = |it: Option<Payload>| it.map_or(Opcode::EMPTY.input, |it| extent(it).shape);
        let limits = command.input.into_iter().flat_map(|input| {
            let decls = device[input.layout].fields.iter().map(|id| &device[*id]);
            let limited = decls.filter(|it| it.fixed.is_none() && !device.takes_every_code(it));
            limited.map(move |decl| {
                let bits = decl.local.iter().flat_map(|local| &local.write);
                Test {
                    field: self
                        .arena
                        .alloc_str(&format!("{}.{}", command.name, decl.name)),
                    pieces: self.keep(bits.flat_map(|it| extent(input).pieces(it.msb, it.lsb))),
                    codes: self.keep(codes(&device.writable_codes(decl), decl.width)),
                }
            })
        });
        Opcode {
            code: command.opcode,
            input: shape(command.input),
            output: shape(command.output),
            dummy_bytes: command.dummy_bytes,
            resets: command.resets,
            limits: self.keep(limits),
            frame,
            wait: command.wait.unwrap_or(0),
        }
    }
}

/// An image in which each register has the value that `value` gives it.
pub fn bytes(device: &Device, side: Side, value: impl Fn(&Register) -> Wide) -> Vec<u8> {
    bytes_by_id(device, side, |id| value(&device[id]))
}

/// The same, for values that the model does not hold.
pub fn bytes_by_id(device: &Device, side: Side, value: impl Fn(RegisterId) -> Wide) -> Vec<u8> {
    let image = device.image(side);
    let mut bytes = vec![0; image.size];
    for id in &image.registers {
        if let Some(extent) = Extent::of(device, *id, side) {
            extent.store(&mut bytes, value(*id));
        }
    }
    bytes
}

fn forced(device: &Device, test: &model::Test) -> Vec<Patch> {
    patches(
        device,
        &device[test.field].write,
        test.codes.first().unwrap_or(0),
    )
}

/// What puts `code` into `slices` of the write image.
fn patches(device: &Device, slices: &[Slice], code: u64) -> Vec<Patch> {
    let of = |slice: &Slice| {
        let extent = Extent::of(device, slice.register, Side::Write)?;
        Some(extent.patches(slice.bits.mask(), slice.spread(code)))
    };
    slices.iter().filter_map(of).flatten().collect()
}

/// The requests, each with the microseconds that it takes.
fn requests(device: &Device, slot_of: &[Option<u16>]) -> Vec<(Request, Option<u32>)> {
    let mut requests = Vec::new();
    for field in &device.fields {
        let decl = &device[field.decl];
        let slot = field.write.first().and_then(|it| slot_of[it.register.0]);
        if let (Some(effect), Some(slot)) = (decl.effect, slot) {
            let request = |piece: Piece| Request {
                slot,
                piece,
                effect,
                resets: decl.resets,
            };
            requests.extend(
                pieces(device, &field.write, Side::Write)
                    .into_iter()
                    .map(|piece| (request(piece), decl.wait)),
            );
        }
    }
    requests.sort_by_key(|(request, _)| request.slot);
    requests
}

fn pager(device: &Device) -> Option<Pager> {
    let slice = device[device.page_select?].write.first()?;
    let register = &device[slice.register];
    Some(Pager {
        address: register.address,
        shape: Extent::new(0, register.width, register.byte_order).shape,
        base: (register.start() & !slice.bits.mask()).low() & !device.page_kept(),
        lsb: slice.bits.lsb as u8,
    })
}

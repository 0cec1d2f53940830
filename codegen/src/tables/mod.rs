//! The model as the tables that drive a shadow. Generated Rust, generated C and the command line
//! all take them from here, which is why they send the same bytes.

mod behaviour;
mod parts;
mod slots;

pub use behaviour::{Behaviour, PageField};
pub use parts::{
    Codes, Extent, Flag, Move, Pager, Patch, Piece, Request, Rule, Slot, Test, Variant, pieces,
};

use std::ops::Range;

use crate::model::{
    self, Access, Command, Device, FieldId, Model, Register, RegisterId, Side, Slice,
};

/// The owned twin of the runtime's `Map`, with what sizes its buffers.
#[derive(Debug)]
pub struct Tables {
    /// The write image's registers.
    pub writes: Vec<Slot>,
    /// The read image's registers.
    pub reads: Vec<Slot>,
    /// The write image as the chip holds it after a reset, with 0 where that is unknown. The
    /// `fixed` fields are not laid over it.
    pub reset: Vec<u8>,
    /// Pairs of indices into `writes`: the first goes out before the second.
    pub order: Vec<(u16, u16)>,
    /// The `fixed` fields.
    pub fixed: Vec<Patch>,
    /// The triggers and `on_write` bits.
    pub requests: Vec<Request>,
    /// The bits of read-write registers that a read does not give in place, with the values that a
    /// direct modify writes there.
    pub unread: Vec<Patch>,
    /// From the read image to the write image: settings that read back elsewhere.
    pub moves: Vec<Move>,
    /// The settable fields that may not hold every code.
    pub limits: Vec<Test>,
    /// The rules.
    pub rules: Vec<Rule>,
    /// The variants, in the model's order.
    pub variants: Vec<Variant>,
    /// The bytes of the write image from the first `volatile` register to the last.
    pub volatile: Range<u16>,
    /// The page register.
    pub pager: Option<Pager>,
    /// The bytes of the longest write on any declared bus, its sub-address included.
    pub frame: usize,
    /// The entries that the planner needs to cut bursts at `max_burst`; 0 if it never must.
    pub costs: usize,
}

impl Tables {
    /// The tables of `model`.
    pub fn new(model: &Model) -> Self {
        let device: &Device = model;
        let mut slot_of = vec![None; device.registers.len()];
        for (id, slot) in device.write_image.registers.iter().zip(0u16..) {
            slot_of[id.0] = Some(slot);
        }
        let pairs = device.write_image.registers.iter().flat_map(|id| {
            device[*id]
                .write_before
                .iter()
                .filter_map(|later| Some((slot_of[id.0]?, slot_of[later.0]?)))
        });
        let tests = |tests: &[model::Test]| -> Vec<Test> {
            tests
                .iter()
                .map(|test| Test::new(device, test.field, &test.codes))
                .collect()
        };
        let rule = |rule: &model::Rule| Rule {
            name: rule.name.text.clone(),
            when: tests(&rule.when),
            require: tests(&rule.require),
        };
        let variant = |variant: &model::Variant| Variant {
            forced: variant
                .fixed
                .iter()
                .flat_map(|test| forced(device, test))
                .collect(),
            limits: [tests(&variant.fixed), tests(&variant.allow)].concat(),
        };
        let unread = |register: &Register| {
            let mask = if register.access == Access::ReadWrite {
                register.masks.unread()
            } else {
                0
            };
            (
                mask,
                register
                    .reset_written()
                    .unwrap_or(register.masks.fixed_value),
            )
        };
        let (writes, reads, moves) = slots::with_moves(device);
        let (frame, costs) = slots::room(device);
        let volatile = (writes.iter().filter(|slot| device[slot.register].volatile))
            .map(|slot| slot.offset..slot.offset + u16::from(device[slot.register].size()))
            .reduce(|first, last| first.start..last.end);
        Self {
            volatile: volatile.unwrap_or_default(),
            writes,
            reads,
            reset: bytes(device, Side::Write, |register| {
                register.reset_settings().unwrap_or(0)
            }),
            order: pairs.collect(),
            fixed: patches(device, |register| {
                (register.masks.fixed, register.masks.fixed_value)
            }),
            requests: requests(device, &slot_of),
            unread: patches(device, unread),
            moves,
            limits: limits(device),
            rules: device.rules.iter().map(rule).collect(),
            variants: device.variants.iter().map(variant).collect(),
            pager: pager(device),
            frame,
            costs,
        }
    }
}

/// An image in which each register has the value that `value` gives it.
pub fn bytes(device: &Device, side: Side, value: impl Fn(&Register) -> u64) -> Vec<u8> {
    let image = device.image(side);
    let mut bytes = vec![0; image.size];
    for id in &image.registers {
        let patches = Extent::of(device, *id, side)
            .map(|extent| extent.patches(u64::MAX, value(&device[*id])));
        for patch in patches.into_iter().flatten() {
            bytes[usize::from(patch.offset)] = patch.value;
        }
    }
    bytes
}

/// The input fields of a command that may not hold every code; offsets count from the first input
/// byte.
pub fn command_limits(device: &Device, command: &Command) -> Vec<Test> {
    let Some(input) = command.input else {
        return Vec::new();
    };
    let layout = &device[input.layout];
    let extent = Extent {
        offset: 0,
        size: layout.width / 8,
        order: input.byte_order,
    };
    let decls = layout.fields.iter().map(|id| &device[*id]);
    decls
        .filter(|decl| decl.fixed.is_none() && !device.takes_every_code(decl))
        .map(|decl| {
            let bits = decl.local.iter().flat_map(|local| &local.write);
            Test {
                field: format!("{}.{}", command.name, decl.name),
                pieces: bits
                    .flat_map(|bits| extent.pieces(bits.msb, bits.lsb))
                    .collect(),
                codes: Codes::of(&device.writable_codes(decl), decl.width),
            }
        })
        .collect()
}

/// Patches of the write image, from the mask and the value that `bits` gives each register.
fn patches(device: &Device, bits: impl Fn(&Register) -> (u64, u64)) -> Vec<Patch> {
    let of = |id: &RegisterId| {
        let (mask, value) = bits(&device[*id]);
        Some(Extent::of(device, *id, Side::Write)?.patches(mask, value))
    };
    device
        .write_image
        .registers
        .iter()
        .filter_map(of)
        .flatten()
        .collect()
}

fn forced(device: &Device, test: &model::Test) -> Vec<Patch> {
    let code = test.codes.first().unwrap_or(0);
    let of = |slice: &Slice| {
        let extent = Extent::of(device, slice.register, Side::Write)?;
        Some(extent.patches(slice.bits.mask(), slice.spread(code)))
    };
    device[test.field]
        .write
        .iter()
        .filter_map(of)
        .flatten()
        .collect()
}

fn requests(device: &Device, slot_of: &[Option<u16>]) -> Vec<Request> {
    let mut requests = Vec::new();
    for field in &device.fields {
        let decl = &device[field.decl];
        let slot = field
            .write
            .first()
            .and_then(|slice| slot_of[slice.register.0]);
        if let (Some(effect), Some(slot)) = (decl.effect, slot) {
            requests.extend(
                pieces(device, &field.write, Side::Write)
                    .into_iter()
                    .map(|piece| Request {
                        slot,
                        piece,
                        effect,
                        resets: decl.resets,
                    }),
            );
        }
    }
    requests.sort_by_key(|request| request.slot);
    requests
}

fn limits(device: &Device) -> Vec<Test> {
    let limited = |id: FieldId| {
        let decl = &device[device[id].decl];
        (device.is_settable(&device[id]) && !device.takes_every_code(decl))
            .then(|| Test::new(device, id, &device.writable_codes(decl)))
    };
    (0..device.fields.len())
        .map(FieldId)
        .filter_map(limited)
        .collect()
}

fn pager(device: &Device) -> Option<Pager> {
    let slice = device[device.page_select?].write.first()?;
    let register = &device[slice.register];
    Some(Pager {
        register: slice.register,
        base: register
            .reset_written()
            .unwrap_or(register.masks.fixed_value)
            & !slice.bits.mask(),
        lsb: slice.bits.lsb,
    })
}

/// Each bit of `slices`, most significant first, as its register and its number there.
fn single_bits(slices: &[Slice]) -> impl Iterator<Item = (RegisterId, u8)> {
    slices.iter().flat_map(|slice| {
        (slice.bits.lsb..=slice.bits.msb)
            .rev()
            .map(|bit| (slice.register, bit))
    })
}

/// Where one bit of a register lies in an image.
fn single_piece(device: &Device, (id, bit): (RegisterId, u8), side: Side) -> Option<Piece> {
    Extent::of(device, id, side)?.pieces(bit, bit).next()
}

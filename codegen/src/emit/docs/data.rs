//! What the calculator knows of a device: the runtime's own tables, and the fields by name.
//! `assets/types.d.ts` describes each part. Codes are strings, since they can have 64 bits.

use std::collections::{HashMap, HashSet};

use regsmith_core::bits::Piece;
use regsmith_core::map::{Effect, Patch, Protocol, ReadStyle, Resets, Side, Slot, Test, flag};
use serde::Serialize;
use serde_json::{Value, json};

use super::constraints::rule_anchor;
use super::framing::framing;
use super::kinds::{kinds, string_kind};
use super::outline::Outline;
use super::text;
use super::ties::{self, Pieces, pieces};
use crate::emit::MARK;
use crate::model::{self, Device, FieldDeclId, LayoutId, Model, RegisterId};
use crate::names;
use crate::tables::{self, Arena, Extent, Routes, Tables};

#[derive(Serialize)]
struct Data<'a> {
    spaces: Vec<Space<'a>>,
    kinds: Vec<Value>,
    #[serde(flatten)]
    rest: Value,
}

#[derive(Serialize)]
struct Space<'a> {
    key: &'static str,
    start: Vec<u8>,
    registers: Vec<Register<'a>>,
    fields: Vec<Field<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    buffers: Vec<Value>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Register<'a> {
    name: &'a str,
    key: String,
    address: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    page: Option<u8>,
    offset: u16,
    size: u16,
    #[serde(skip_serializing_if = "Option::is_none")]
    width: Option<u16>,
    #[serde(skip_serializing_if = "Option::is_none")]
    frame: Option<u16>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    little: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    view: Option<Value>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    overlaps: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    last: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    no_bridge: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    no_reset: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    volatile: bool,
}

#[derive(Serialize)]
struct Field<'a> {
    name: &'a str,
    anchor: &'a str,
    kind: usize,
    pieces: Pieces,
    #[serde(skip_serializing_if = "Option::is_none")]
    view: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    by: Option<Value>,
}

/// The script that hands a device's data to the calculator. A page opened from `file://` can load a
/// script, but cannot fetch JSON.
pub(super) fn script(model: &Model, outline: &Outline<'_>) -> String {
    let arena = Arena::new();
    let tables = Tables::new(model, &arena);
    let (mut kinds, kind_of) = kinds(model);
    let mut string_kinds = HashMap::new();
    for string in model.layouts.iter().flat_map(|layout| &layout.strings) {
        let width = string.bits.count();
        string_kinds.entry(width).or_insert_with(|| {
            kinds.push(string_kind(width));
            kinds.len() - 1
        });
    }
    let builder = Builder {
        outline,
        routes: &tables.routes,
        kind_of,
        string_kinds,
    };
    let start = tables::bytes(model, Side::Write, model::Register::start);
    let data = Data {
        spaces: vec![
            builder.image("w", Side::Write, tables.map.writes, start),
            builder.image(
                "r",
                Side::Read,
                tables.map.reads,
                vec![0; model.read_image.size],
            ),
            builder.payloads("i", Side::Write),
            builder.payloads("o", Side::Read),
        ],
        kinds,
        rest: plan(model, &tables),
    };
    let json = serde_json::to_string(&data).expect("every key is a string");
    // These occur only within strings. Escaped, the data is safe wherever someone embeds it.
    let json = json.replace('<', "\\u003c").replace("{{", "{\\u007b");
    format!("// {MARK}\nwindow.regsmithDevice = {json};\n")
}

struct Builder<'a> {
    outline: &'a Outline<'a>,
    routes: &'a Routes,
    kind_of: Vec<usize>,
    /// The kind of a byte string, by its width.
    string_kinds: HashMap<u16, usize>,
}

impl<'a> Builder<'a> {
    fn image(&self, key: &'static str, side: Side, slots: &[Slot], start: Vec<u8>) -> Space<'a> {
        let device = self.outline.device;
        let register = |(slot, id): (&Slot, &RegisterId)| Register {
            view: ties::view(device, &device[*id].when),
            overlaps: device[*id].overlaps,
            last: side == Side::Write && slot.is(flag::LAST),
            no_bridge: slot.is(flag::NO_BRIDGE),
            no_reset: slot.is(flag::NO_RESET),
            volatile: side == Side::Write && slot.is(flag::VOLATILE),
            ..register(device, self.routes, *id, slot.offset)
        };
        // The page is no setting, even in a register that has some.
        let ids = (0..device.fields.len()).map(model::FieldId);
        let ids = ids.filter(|id| side == Side::Read || device.page_select != Some(*id));
        let fields = ids.map(|id| {
            let field = &device[id];
            let pieces = tables::pieces(device, field.slices(side), side);
            Field {
                view: ties::view(device, &field.when).filter(|_| device[field.decl].is_view),
                by: field.scale_by.map(|by| ties::chooser(device, by)),
                ..self.field(device.short_name(id), field.decl, &pieces)
            }
        });
        let strings = device.image(side).registers.iter().flat_map(|id| {
            let layout = device[device[*id].decl].layout;
            let extent = Extent::of(device, *id, side);
            extent
                .into_iter()
                .flat_map(move |extent| self.strings(layout, extent, side))
        });
        let buffers = device.buffers.iter();
        let buffers = buffers.filter(|it| it.access.has(side) && it.frame.is_none()).map(|it| {
            json!({"name": it.name.text, "address": it.address, "size": it.size.unwrap_or(1), "page": it.page})
        });
        Space {
            buffers: buffers.collect(),
            key,
            start,
            registers: distinct(
                slots
                    .iter()
                    .zip(&device.image(side).registers)
                    .map(register)
                    .collect(),
            ),
            fields: fields
                .filter(|field| !field.pieces.is_empty())
                .chain(strings)
                .collect(),
        }
    }

    /// The inputs or the outputs of all commands, laid end to end as if they were registers. With
    /// frames, a command that has no input is listed too, since its bytes are more than its opcode.
    fn payloads(&self, key: &'static str, side: Side) -> Space<'a> {
        let device = self.outline.device;
        let (mut start, mut registers, mut fields) = (Vec::new(), Vec::new(), Vec::new());
        for (command, frame) in device.commands.iter().zip(&self.routes.commands) {
            let entry = |width, extent| {
                Register::new(
                    &command.name.text,
                    command.opcode.into(),
                    *frame,
                    width,
                    extent,
                )
            };
            let Some(payload) = command.payload(side) else {
                let listed = side == Side::Write && device.is_framed();
                registers.extend(listed.then(|| entry(0, Extent::new(0, 0, device.byte_order))));
                continue;
            };
            let layout = &device[payload.layout];
            let size = layout.width.div_ceil(8);
            let Ok(end) = u16::try_from(start.len() + usize::from(size)) else {
                break;
            };
            let extent = Extent::new(end - size, layout.width, payload.byte_order);
            start.resize(end.into(), 0);
            for patch in extent.patches(layout.fixed.0, layout.fixed.1) {
                start[usize::from(patch.offset)] = patch.value;
            }
            registers.push(entry(layout.width, extent));
            for id in &layout.fields {
                let bits = device[*id].local.iter().flat_map(|local| local.bits(side));
                let pieces: Vec<_> = bits.flat_map(|b| extent.pieces(b.msb, b.lsb)).collect();
                fields.push(self.field(&device[*id].name.text, *id, &pieces));
            }
            fields.extend(self.strings(payload.layout, extent, side));
        }
        fields.retain(|field| !field.pieces.is_empty());
        Space {
            buffers: Vec::new(),
            key,
            start,
            registers: distinct(registers),
            fields,
        }
    }

    /// The byte strings of a value, each with its bytes in their order on the wire.
    fn strings(&self, layout: LayoutId, extent: Extent, side: Side) -> Vec<Field<'a>> {
        let strings = self.outline.strings(layout);
        let strings = strings.filter(|(string, _)| string.access.has(side));
        let fields = strings.map(|(string, anchor)| Field {
            name: &string.name.text,
            anchor,
            kind: self.string_kinds[&string.bits.count()],
            pieces: extent.range(string.bits).map(|at| (at, 7, 0)).collect(),
            view: None,
            by: None,
        });
        fields.collect()
    }

    fn field(&self, name: &'a str, decl: FieldDeclId, parts: &[Piece]) -> Field<'a> {
        let device = self.outline.device;
        let by = device[decl].scale.as_ref().and_then(|scale| scale.by);
        Field {
            name,
            anchor: self.outline.anchor(decl),
            kind: self.kind_of[decl.0],
            pieces: pieces(parts),
            view: None,
            by: by.map(|by| ties::chooser(device, by)),
        }
    }
}

impl<'a> Register<'a> {
    fn new(name: &'a str, address: u32, frame: u16, width: u16, extent: Extent) -> Self {
        Self {
            name,
            key: names::snake(name),
            address,
            page: None,
            offset: extent.offset,
            size: extent.shape.size,
            width: (!width.is_multiple_of(8)).then_some(width),
            frame: (frame != 0).then_some(frame),
            little: extent.shape.little_endian,
            view: None,
            overlaps: false,
            last: false,
            no_bridge: false,
            no_reset: false,
            volatile: false,
        }
    }
}

fn register<'a>(device: &'a Device, routes: &Routes, id: RegisterId, offset: u16) -> Register<'a> {
    let register = &device[id];
    let extent = Extent::new(offset, register.width, register.byte_order);
    let frame = routes.registers[id.0];
    Register {
        page: register.page,
        ..Register::new(
            &register.name,
            register.address,
            frame,
            register.width,
            extent,
        )
    }
}

/// The same registers, with no key twice.
fn distinct(mut registers: Vec<Register<'_>>) -> Vec<Register<'_>> {
    let mut keys = HashSet::new();
    for register in &mut registers {
        while !keys.insert(register.key.clone()) {
            register.key.push('_');
        }
    }
    registers
}

/// What the checks and the write plan need.
fn plan(device: &Device, tables: &Tables<'_>) -> Value {
    let tests = |tests: &[Test<'_>]| Value::from_iter(tests.iter().map(ties::test));
    let (quirks, arena) = (tables.map.quirks(), Arena::new());
    let rules = tables.map.rules.iter().zip(&device.rules).enumerate();
    let rules = rules.map(|(index, (rule, source))| {
        json!({
            "name": rule.name,
            "anchor": rule_anchor(index),
            "doc": text::line(source.notes.doc.as_deref().unwrap_or_default()),
            "when": tests(rule.when),
            "require": tests(rule.require),
        })
    });
    let variants = tables.variants.iter().zip(&device.variants);
    let variants = variants.map(|(variant, source)| {
        let patch = |patch: &Patch| json!([patch.offset, patch.mask, patch.value]);
        json!({
            "name": source.name.text,
            "key": names::snake(&source.name.text),
            "forced": variant.forced.iter().map(patch).collect::<Value>(),
            "limits": tests(variant.limits),
        })
    });
    let requests = tables
        .map
        .requests
        .iter()
        .enumerate()
        .map(|(index, request)| {
            let delay = quirks.delays.iter().find(|it| usize::from(it.0) == index);
            json!({
                "wait": delay.map_or(0, |it| it.1),
                "slot": request.slot,
                "offset": request.piece.offset,
                "mask": request.piece.mask(),
                "idle": request.effect.idle() & request.piece.mask(),
                "edge": request.effect == Effect::RisingEdge,
                "resets": request.resets != Resets::Nothing,
                "resetsItself": request.resets == Resets::All,
            })
        });
    let pager = tables
        .map
        .pager
        .zip(device.page_select)
        .map(|(pager, field)| {
            json!({
                "register": register(device, &tables.routes, device[field].write[0].register, 0),
                "base": pager.base.to_string(),
                "slot": ties::slot(quirks.page_slot),
                "kept": quirks.page_kept.to_string(),
                "lsb": pager.lsb,
                "width": device[device[field].decl].width,
            })
        });
    json!({
        "addressBytes": device.address_bits.div_ceil(8),
        "byteAddressed": tables.map.byte_addressed,
        "buses": buses(device, tables),
        "reset": tables.map.reset,
        "order": tables.map.order,
        "requests": requests.collect::<Value>(),
        "pager": pager,
        "ties": ties::rows(&tables.map, &Tables::behaviour(device, &arena)),
        "rules": rules.collect::<Value>(),
        "variants": variants.collect::<Value>(),
    })
}

/// An entry for each I2C address, and one for SPI.
fn buses(device: &Device, tables: &Tables<'_>) -> Vec<Value> {
    let row = |address: Option<u8>, bus: &Protocol| {
        json!({
            "address": address,
            "bursts": bus.burst_write,
            "readBursts": bus.burst_read,
            "framing": tables.map.bus(bus).1.map(framing),
            "maxBurst": bus.max_burst,
            "burstFlag": bus.burst_flag,
            "addressMask": bus.address_mask,
            "writeFlag": bus.write_flag,
            "readFlag": bus.read_flag,
            "dummyBytes": bus.dummy_bytes,
            "stopsFirst": bus.read == ReadStyle::StopFirst,
            "wraps": bus.wraps,
            "unpaged": bus.unpaged,
        })
    };
    let addresses = device.i2c.iter().flat_map(|i2c| &i2c.addresses);
    let i2c = addresses.filter_map(|address| Some(row(Some(*address), tables.bus(true)?)));
    i2c.chain(tables.bus(false).map(|spi| row(None, spi)))
        .collect()
}

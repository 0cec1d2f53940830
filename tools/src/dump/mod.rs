//! The model as plain data: what `dump` prints and what templates see.
//!
//! Users' scripts rely on these keys, so none may be renamed or dropped. Every key is always there,
//! null or empty where it does not apply, because a template may not name an undefined one.

mod frames;
mod meanings;
mod procedures;

use regsmith_codegen::model::{
    AddressRange, Bits, Buffer, Bursts, ByteString, Case, CodeSet, Command, Field, FieldId,
    FrameName, I2c, Layout, LayoutKind, Local, Model, Notes, Payload, Register, RegisterId, Repeat,
    Rule, Slice, Spi, Test, Variant, Wide, ones,
};
use regsmith_codegen::names;
use regsmith_codegen::read::keys::{ADDRESSINGS, BYTE_ORDERS, READ_STYLES, keyword};
use serde_json::{Value, json};

use self::meanings::{meaning, rest, values};
use crate::{Result, strings};

/// All of `model`.
pub fn device(model: &Model) -> Value {
    let shared_enums = model.enums.iter().filter(|values| values.shared);
    let layouts = model.layouts.iter();
    let shared_layouts = layouts.filter(|layout| layout.kind == LayoutKind::Shared);
    let head = json!({"regsmith": 1, "device": model.name.text});
    let body = json!({
        "module": names::module(&model.name.text),
        "flat": model.flat,
        "address_bits": model.address_bits,
        "addressing": keyword(&ADDRESSINGS, model.addressing),
        "page_select": model.page_select.map(|id| &model[id].name),
        "bus": {"i2c": model.i2c.as_ref().map(|bus| i2c(model, bus)), "spi": model.spi.as_ref().map(|bus| spi(model, bus))},
        "framed": model.is_framed(),
        "enums": each(shared_enums, |shared| {
            json!({"name": shared.name.text, "values": values(shared), "rest": rest(shared)})
        }),
        "layouts": each(shared_layouts, |shared| {
            join([json!({"name": shared.name.text}), layout(model, shared)])
        }),
        "blocks": each(&model.blocks, |block| {
            let elements = block.registers.iter().flat_map(|id| &model[*id].elements);
            let registers = register_names(model, elements);
            join([json!({"name": block.name.text, "registers": registers}), notes(&block.notes)])
        }),
        "registers": each(0..model.registers.len(), |id| register(model, RegisterId(id))),
        "fields": each(&model.fields, |one| field(model, one)),
        "rules": each(&model.rules, |one| rule(model, one)),
        "variants": each(&model.variants, |one| variant(model, one)),
        "commands": each(&model.commands, |one| command(model, one)),
        "buffers": each(&model.buffers, |one| buffer(model, one)),
        "procedures": each(&model.procedures, |one| procedures::procedure(model, one)),
    });
    join([head, notes(&model.notes), body])
}

fn each<T>(items: impl IntoIterator<Item = T>, convert: impl FnMut(T) -> Value) -> Value {
    items.into_iter().map(convert).collect()
}

/// One object with the keys of all `parts`.
fn join<const N: usize>(parts: [Value; N]) -> Value {
    let entries = |part| match part {
        Value::Object(entries) => Some(entries),
        _ => None,
    };
    Value::Object(parts.into_iter().filter_map(entries).flatten().collect())
}

/// A number that fits a field of at most 64 bits, signed or not.
fn number(number: i128) -> Value {
    match number < 0 {
        true => json!(number as i64),
        false => json!(number as u64),
    }
}

fn notes(notes: &Notes) -> Value {
    json!({"doc": notes.doc, "source": notes.source, "uncertain": notes.uncertain})
}

fn i2c(model: &Model, bus: &I2c) -> Value {
    let own = json!({
        "address": bus.addresses,
        "max_clock": bus.max_clock,
        "read": keyword(&READ_STYLES, bus.read),
        "paged": model.page_select.is_some() && model.unpaged_i2c != Some(true),
    });
    join([
        own,
        bursts(&bus.bursts),
        frames::all(model, &bus.frames),
        notes(&bus.notes),
    ])
}

fn spi(model: &Model, bus: &Spi) -> Value {
    let own = json!({
        "read_flag": bus.read_flag,
        "write_flag": bus.write_flag,
        "address_mask": bus.address_mask,
        "dummy_bytes": bus.dummy_bytes,
        "max_clock": bus.max_clock,
        "mode": bus.mode,
        "paged": model.page_select.is_some() && model.unpaged_i2c != Some(false),
    });
    join([
        own,
        bursts(&bus.bursts),
        frames::all(model, &bus.frames),
        notes(&bus.notes),
    ])
}

fn bursts(bursts: &Bursts) -> Value {
    let range = |range: AddressRange| json!({"first": range.first, "last": range.last});
    json!({
        "burst_write": bursts.write.map(range),
        "burst_read": bursts.read.map(range),
        "burst_flag": bursts.flag,
        "max_burst": bursts.max,
        "write_wrap": bursts.wraps[0],
        "read_wrap": bursts.wraps[1],
    })
}

fn register_names<'a>(model: &Model, ids: impl IntoIterator<Item = &'a RegisterId>) -> Value {
    each(ids, |id| json!(model[*id].name))
}

fn register(model: &Model, id: RegisterId) -> Value {
    let register: &Register = &model[id];
    let decl = &model[register.decl];
    let layout = &model[decl.layout];
    let masks = &register.masks;
    // A long value does not fit a JSON number.
    let value = |bits: Wide| match layout.is_long() {
        true => json!(bits.hex(register.width)),
        false => json!(bits.low()),
    };
    let position = decl.elements.binary_search(&id).ok();
    let position = position.or_else(|| decl.elements.iter().position(|element| *element == id));
    let own = json!({
        "name": register.name,
        "address": register.address,
        "page": register.page,
        "width": register.width,
        "byte_order": keyword(&BYTE_ORDERS, register.byte_order),
        "access": register.access.keyword(),
        "reset": register.reset.map(value),
        "volatile": register.volatile,
        "write_before": register_names(model, &register.write_before),
        "write_last": register.write_last,
        "latched_by": register.latched_by.map(|id| &model[id].name),
        "unlocked_by": register_names(model, &register.unlocked_by),
        "when": each(&register.when, |one| test(model, one)),
        "overlaps": register.overlaps,
        "reset_by": register.reset_by.as_ref().map(|(by, cases)| json!({
            "field": model[*by].name,
            "cases": each(cases, |it| join([case(model, *by, it), json!({"reset": value(it.value)})])),
        })),
        "declaration": decl.name.text,
        "indices": indices(&decl.repeats, position.unwrap_or(0)),
        "layout": (layout.kind == LayoutKind::Shared).then_some(&layout.name.text),
        "fields": each(&register.fields, |id| json!(model[*id].name)),
        "masks": {
            "settings": value(masks.settings),
            "requests": value(masks.requests),
            "fixed": value(masks.fixed),
            "fixed_value": value(masks.fixed_value),
            "read": value(masks.read),
            "clear_on_read": value(masks.clear_on_read),
            "keep": value(Wide::ones(register.width) & !(masks.unread() | masks.spent())),
        },
        "reset_written": register.reset_written().map(value).filter(|_| register.write_offset.is_some()),
        "write_offset": register.write_offset,
        "read_offset": register.read_offset,
        "frame": frame_name(model, register.frame),
        "strings": each(&layout.strings, |one| string(&strings::full_name(register, one), one)),
    });
    join([own, notes(&decl.notes)])
}

fn frame_name(model: &Model, name: Option<FrameName>) -> Option<&str> {
    name.map(|name| &*model.frame_names[name].text)
}

fn string(name: &str, string: &ByteString) -> Value {
    let own = json!({
        "name": name,
        "short_name": string.name.text,
        "msb": string.bits.msb,
        "lsb": string.bits.lsb,
        "width": string.bits.count(),
        "access": string.access.keyword(),
    });
    join([own, notes(&string.notes)])
}

/// The place of the element at `position` along each of `repeats`, of which the last runs fastest.
fn indices(repeats: &[Repeat], mut position: usize) -> Vec<Value> {
    let mut indices = Vec::new();
    for repeat in repeats.iter().rev() {
        let count = repeat.labels.len().max(1);
        let number = position % count;
        position /= count;
        let label = repeat.labels.get(number).filter(|_| repeat.named);
        indices.push(json!({
            "array": repeat.name,
            "number": number,
            "name": label.map(|label| &label.text),
            "count": count,
            "stride": repeat.stride,
        }));
    }
    indices.reverse();
    indices
}

fn field(model: &Model, field: &Field) -> Value {
    let slice = |slice: &Slice| {
        let register = &model[slice.register];
        let place = json!({"register": register.name, "address": register.address});
        join([place, bits(slice.bits, slice.shift)])
    };
    let own = json!({
        "name": field.name,
        "write": each(&field.write, slice),
        "read": each(&field.read, slice),
        "mirrors": each(&field.mirrors, slice),
        "settable": model.is_settable(field),
        "reset": model.reset_code(field),
        "when": each(&field.when, |one| test(model, one)),
        "scale_by": field.scale_by.map(|id| &model[id].name),
    });
    join([own, meaning(model, &model[field.decl])])
}

fn bits(bits: Bits, shift: u8) -> Value {
    json!({"msb": bits.msb, "lsb": bits.lsb, "shift": shift})
}

fn layout(model: &Model, layout: &Layout) -> Value {
    let fields = each(&layout.fields, |id| {
        let decl = &model[*id];
        let side = |side: fn(&Local) -> &[Bits]| {
            let parts = decl.local.as_ref().map_or(&[][..], side);
            each(Bits::shifts(parts), |(part, shift)| bits(part, shift))
        };
        let own = json!({
            "name": decl.name.text,
            "write": side(|local| &local.write),
            "read": side(|local| &local.read),
        });
        join([own, meaning(model, decl)])
    });
    let strings = each(&layout.strings, |one| string(&one.name.text, one));
    let own = json!({"width": layout.width, "fields": fields, "strings": strings});
    join([own, notes(&layout.notes)])
}

fn patterns(codes: &CodeSet, width: u8) -> Value {
    each(
        &codes.0,
        |pattern| json!({"mask": ones(width) & !pattern.free, "code": pattern.value}),
    )
}

fn test(model: &Model, test: &Test) -> Value {
    let field = &model[test.field];
    json!({"field": field.name, "text": test.written, "patterns": patterns(&test.codes, model[field.decl].width)})
}

/// The value of the field `by` for which something holds.
fn case<T>(model: &Model, by: FieldId, case: &Case<T>) -> Value {
    json!({"text": case.name, "patterns": patterns(&case.codes, model[model[by].decl].width)})
}

fn rule(model: &Model, rule: &Rule) -> Value {
    let own = json!({
        "name": rule.name.text,
        "when": each(&rule.when, |one| test(model, one)),
        "require": each(&rule.require, |one| test(model, one)),
    });
    join([own, notes(&rule.notes)])
}

fn variant(model: &Model, variant: &Variant) -> Value {
    let own = json!({
        "name": variant.name.text,
        "fixed": each(&variant.fixed, |one| {
            json!({"field": model[one.field].name, "code": one.codes.first()})
        }),
        "allow": each(&variant.allow, |one| test(model, one)),
    });
    join([own, notes(&variant.notes)])
}

fn command(model: &Model, command: &Command) -> Value {
    let payload = |payload: Payload| {
        let order = json!({"byte_order": keyword(&BYTE_ORDERS, payload.byte_order)});
        join([order, layout(model, &model[payload.layout])])
    };
    let own = json!({
        "name": command.name.text,
        "opcode": command.opcode,
        "input": command.input.map(payload),
        "output": command.output.map(payload),
        "dummy_bytes": command.dummy_bytes,
        "resets": command.resets,
        "frame": frame_name(model, command.frame),
        "wait_us": command.wait,
    });
    join([own, notes(&command.notes)])
}

fn buffer(model: &Model, buffer: &Buffer) -> Value {
    let own = json!({
        "name": buffer.name.text,
        "address": buffer.address,
        "page": buffer.page,
        "access": buffer.access.keyword(),
        "burst": buffer.burst,
        "frame": frame_name(model, buffer.frame),
        "size": buffer.size,
        "overlaps": buffer.overlaps,
    });
    join([own, notes(&buffer.notes)])
}

/// `data` as YAML.
///
/// serde_yaml leaves `off` and `1_0` bare, which YAML 1.1 readers such as PyYAML take for `false`
/// and `10`. It does quote text with a control character, so one is put in and taken out again.
pub fn yaml(mut data: Value) -> Result<String> {
    let print = |data: &Value| {
        serde_yaml::to_string(data).map_err(|error| format!("cannot write YAML: {error}"))
    };
    let bare = print(&data)?;
    let (mut mark, mut escaped) = (String::from("\u{1}"), String::from(r"\x01"));
    while bare.contains(&escaped) {
        (mark, escaped) = (mark.repeat(2), escaped.repeat(2));
    }
    mark_ambiguous(&mut data, &mark);
    Ok(print(&data)?.replace(&escaped, ""))
}

fn mark_ambiguous(value: &mut Value, mark: &str) {
    const WORDS: [&str; 8] = ["y", "n", "yes", "no", "on", "off", "=", "<<"];
    match value {
        Value::String(text) => {
            let numeric = text.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c));
            if numeric || WORDS.iter().any(|word| word.eq_ignore_ascii_case(text)) {
                text.insert_str(0, mark);
            }
        }
        Value::Array(items) => items.iter_mut().for_each(|item| mark_ambiguous(item, mark)),
        Value::Object(map) => map.values_mut().for_each(|item| mark_ambiguous(item, mark)),
        _ => {}
    }
}

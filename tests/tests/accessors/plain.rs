//! A second reader of specs, on `serde_yaml`. It knows the part of the format that the five chips use.

use std::fs;
use std::path::Path;

use regsmith_harness::record::{Chip, Field, Meaning, Register, Slice};
use serde_yaml::Value;

fn text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        other => serde_yaml::to_string(other).unwrap().trim().to_owned(),
    }
}

fn entries(value: &Value) -> impl Iterator<Item = (String, &Value)> {
    let entries = value.as_mapping().into_iter().flatten();
    entries.map(|(key, value)| (text(key), value))
}

/// The items of a list, or a scalar as a list of one.
fn items(value: &Value) -> Vec<String> {
    match value {
        Value::Null => Vec::new(),
        Value::Sequence(items) => items.iter().map(text).collect(),
        scalar => vec![text(scalar)],
    }
}

/// The codes of a number, a range or a pattern, in rising order.
fn codes(text: &str) -> Vec<u64> {
    let text = text.replace('_', "");
    if let Some((low, high)) = text.split_once("..") {
        (codes(low)[0]..=codes(high)[0]).collect()
    } else if let Some(digits) = text.strip_prefix("0x") {
        vec![u64::from_str_radix(digits, 16).unwrap()]
    } else if text.contains('x') {
        ["0", "1"]
            .map(|digit| codes(&text.replacen('x', digit, 1)))
            .concat()
    } else if let Some(digits) = text.strip_prefix("0b") {
        vec![u64::from_str_radix(digits, 2).unwrap()]
    } else {
        vec![text.parse().unwrap()]
    }
}

fn number(value: &Value) -> Option<u64> {
    items(value).first().map(|text| codes(text)[0])
}

pub fn read(path: &Path) -> Chip {
    let mut spec: Value = serde_yaml::from_str(&fs::read_to_string(path).unwrap()).unwrap();
    spec.apply_merge().unwrap();
    let mut chip = Chip {
        name: text(&spec["device"]),
        flat: spec["flat"] == true,
        byte_addressed: spec["addressing"] != "registers",
        replies: spec["bus"]["i2c"]["read"] == "reply",
        ..Chip::default()
    };
    for (name, node) in entries(&spec["registers"]) {
        add_registers(&mut chip, &spec, &name, node);
    }
    for own in 0..chip.registers.len() {
        let fields = &spec["registers"][&chip.registers[own].declaration]["fields"];
        for (name, node) in entries(fields) {
            chip.fields.push(field(&chip, &spec, Some(own), name, node));
        }
    }
    for (name, node) in entries(&spec["fields"]) {
        chip.fields.push(field(&chip, &spec, None, name, node));
    }
    chip
}

/// Of a `reset` that depends on a field, the case that the field's own reset value chooses.
fn reset<'a>(spec: &Value, node: &'a Value) -> &'a Value {
    let Some(by) = node["by"].as_str() else {
        return node;
    };
    let mut registers = entries(&spec["registers"]);
    let (_, register) = registers
        .find(|(_, it)| !it["fields"][by].is_null())
        .unwrap();
    let field = &register["fields"][by];
    let bits = text(&field["bits"]);
    let (msb, lsb) = bits.split_once(':').unwrap_or((&bits, &bits));
    let (width, lsb) = (codes(msb)[0] + 1 - codes(lsb)[0], codes(lsb)[0]);
    let code = number(&register["reset"]).unwrap() >> lsb & ((1 << width) - 1);
    let mut values = meaning(spec, field, width as u8).values.into_iter();
    &node[values.find(|(_, codes)| codes.contains(&code)).unwrap().0]
}

fn add_registers(chip: &mut Chip, spec: &Value, name: &str, node: &Value) {
    let width = number(&node["width"]).unwrap_or(8);
    let span = if chip.byte_addressed { width / 8 } else { 1 };
    let stride = number(&node["stride"]).unwrap_or(span);
    let order = node.get("byte_order").unwrap_or(&spec["byte_order"]);
    let (labels, resets) = (items(&node["index"]), items(reset(spec, &node["reset"])));
    for index in 0..labels.len().max(1) {
        let label = labels.get(index);
        chip.registers.push(Register {
            name: label.map_or(name.to_owned(), |label| format!("{name}_{label}")),
            declaration: name.to_owned(),
            element: label.map(|_| index),
            address: (number(&node["address"]).unwrap() + stride * index as u64) as u16,
            width: width as u8,
            little_endian: order == "little",
            writable: node["access"] != "ro",
            readable: node["access"] != "wo",
            reset: resets
                .get(index)
                .or(resets.first())
                .map(|text| codes(text)[0]),
            ..Register::default()
        });
    }
}

fn slices(chip: &Chip, own: Option<usize>, node: &Value) -> Vec<Slice> {
    let slice = |text: String| {
        let (register, bits) = match text.split_once('.') {
            Some((name, bits)) => (chip.registers.iter().position(|r| r.name == name), bits),
            None => (own, &text[..]),
        };
        let (msb, lsb) = bits.split_once(':').unwrap_or((bits, bits));
        Slice {
            register: register.unwrap(),
            msb: msb.parse().unwrap(),
            lsb: lsb.parse().unwrap(),
        }
    };
    items(node).into_iter().map(slice).collect()
}

fn field(chip: &Chip, spec: &Value, own: Option<usize>, name: String, node: &Value) -> Field {
    let mut write = slices(
        chip,
        own,
        if node.is_mapping() {
            &node["bits"]
        } else {
            node
        },
    );
    let mut read = node
        .get("read_bits")
        .map_or(write.clone(), |bits| slices(chip, own, bits));
    let meaning = meaning(spec, node, read.iter().map(|slice| slice.width()).sum());
    let echo = node.get("mirrors").is_some();
    if echo || node["access"] == "ro" || write.iter().any(|s| !chip.registers[s.register].writable)
    {
        write.clear();
    }
    if node["access"] == "wo" || read.iter().any(|s| !chip.registers[s.register].readable) {
        read.clear();
    }
    let holder = own.filter(|own| {
        write
            .iter()
            .chain(&read)
            .all(|slice| slice.register == *own)
    });
    Field {
        image_name: (chip.flat || own.is_none()).then(|| name.clone()),
        name,
        holder,
        write,
        read,
        meaning,
        ..Field::default()
    }
}

fn meaning(spec: &Value, node: &Value, width: u8) -> Meaning {
    let shared = node["values"].as_str();
    let value = |(name, node): (String, &Value)| {
        let items = items(node.get("code").unwrap_or(node));
        (name, items.iter().flat_map(|text| codes(text)).collect())
    };
    let values = shared.map_or(&node["values"], |name| &spec["enums"][name]);
    Meaning {
        width,
        signed: node["signed"] == true,
        gray: node["encoding"] == "gray",
        shared_enum: shared.map(String::from),
        values: entries(values).map(value).collect(),
        fixed: number(&node["fixed"]),
        request: node.get("trigger").or(node.get("on_write")).is_some(),
        clear_on_read: node.get("on_read").is_some(),
        ..Meaning::default()
    }
}

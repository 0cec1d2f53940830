use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::common::{Folder, repository};
use crate::{DEMO, SENSOR, tiny};

fn dump(spec: &str) -> Value {
    let folder = Folder::new();
    folder
        .write("a.yaml", spec)
        .run(&["dump", "a.yaml"])
        .exits(0)
        .json()
}

/// Asserts that `found` has at least the keys of `wanted`, at every level.
#[track_caller]
fn has(found: &Value, wanted: &Value) {
    match (found, wanted) {
        (Value::Object(found), Value::Object(wanted)) => {
            for (key, wanted) in wanted {
                has(
                    found.get(key).unwrap_or_else(|| panic!("no `{key}`")),
                    wanted,
                );
            }
        }
        (Value::Array(found), Value::Array(wanted)) if found.len() == wanted.len() => {
            found
                .iter()
                .zip(wanted)
                .for_each(|(found, wanted)| has(found, wanted));
        }
        _ => assert_eq!(found, wanted),
    }
}

/// Asserts [`has`] of the item of `list` that has the name of `wanted`.
#[track_caller]
fn lists(list: &Value, wanted: Value) {
    let mut items = list.as_array().unwrap().iter();
    has(
        items.find(|item| item["name"] == wanted["name"]).unwrap(),
        &wanted,
    );
}

#[test]
fn the_core_of_the_format() {
    let demo = dump(DEMO);
    let i2c =
        json!({"address": [70], "read": "stop_first", "burst_write": {"first": 0, "last": 7}});
    has(
        &demo,
        &json!({"regsmith": 1, "device": "Demo", "bus": {"i2c": i2c, "spi": null}}),
    );
    for register in [
        json!({"name": "picture", "address": 1, "width": 8, "access": "wo", "reset": 32}),
        json!({"name": "status", "address": 2, "reset": null, "write_offset": null}),
        json!({"name": "geometry", "write_before": ["control"]}),
        json!({"name": "palette_black", "address": 7, "reset": 4, "declaration": "palette",
               "indices": [{"number": 2, "name": "black", "count": 3}]}),
    ] {
        lists(&demo["registers"], register);
    }
    for field in [
        json!({"name": "s_correction", "signed": false, "read": [], "values": [], "write": [
            {"register": "picture", "address": 1, "msb": 7, "lsb": 6, "shift": 2},
            {"register": "geometry", "address": 2, "msb": 7, "lsb": 6, "shift": 0}]}),
        json!({"name": "control.standard", "enum": "standard", "reset": 6, "values": [
            {"name": "pal", "codes": [0]}, {"name": "ntsc", "doc": "NTSC M."},
            {"name": "secam", "code": 2, "codes": [2, 4]}, {"name": "auto", "codes": [6, 7]}]}),
        json!({"name": "window", "read": [{"msb": 1, "lsb": 0}, {"msb": 7, "lsb": 0}]}),
        json!({"name": "status.standard_now", "write": [], "mirrors": [{"register": "control"}]}),
        json!({"name": "picture.saturation", "scale": {"unit": "dB", "approximate": true,
            "step": null, "points": [{"code": 0, "quantity": -44.0}, {"code": 32}, {"code": 63}]}}),
    ] {
        lists(&demo["fields"], field);
    }
    let when = json!([{"field": "control.wide_sound", "patterns": [{"mask": 1, "code": 1}]}]);
    has(
        &demo["rules"],
        &json!([{"when": when, "require": [{"text": ["pal"]}]}]),
    );
    let fixed = json!([{"field": "control.wide_sound", "code": 0}]);
    lists(
        &demo["variants"],
        json!({"name": "demo_lite", "fixed": fixed}),
    );
}

#[test]
fn a_setting_that_a_read_clears_is_not_kept() {
    let spec = "regsmith: 1\ndevice: Counter\nregisters:
  errors: {address: 1, fields: {counting: 7, busy: {bits: 6, access: ro}, count: {bits: 3:0, on_read: clear}}}";
    // `counting` is kept, and so are the bits 5:4, which no field owns.
    let masks = json!({"settings": 0x8F, "clear_on_read": 0x0F, "keep": 0xB0});
    has(&dump(spec)["registers"], &json!([{"masks": masks}]));
}

#[test]
fn pages_blocks_layouts_side_effects_commands_and_buffers() {
    let sensor = dump(SENSOR);
    let spi = json!({"read_flag": 128, "address_mask": 63, "dummy_bytes": 1, "mode": 3});
    let i2c = json!({"address": [24, 25], "burst_flag": 128, "max_burst": 8});
    has(
        &sensor,
        &json!({"page_select": "bank.page", "bus": {"i2c": i2c, "spi": spi}}),
    );
    for register in [
        json!({"name": "control", "reset": 0x14, "reset_written": 0x1C, "masks": {
            "settings": 0x87, "requests": 0x40, "fixed": 0x08, "fixed_value": 0x08}}),
        json!({"name": "mode", "volatile": true}),
        json!({"name": "high", "layout": "level", "width": 16, "byte_order": "little"}),
        json!({"name": "pressure", "byte_order": "big"}),
        json!({"name": "taps_2", "page": 1, "address": 0x1C, "reset": 3}),
        json!({"name": "channel_right_filter_0", "address": 0x2A, "indices": [
            {"array": "channel", "number": 1, "name": "right", "stride": 8},
            {"array": "filter", "number": 0, "name": null, "stride": 2}]}),
    ] {
        lists(&sensor["registers"], register);
    }
    for field in [
        json!({"name": "control.reboot", "trigger": "self_clearing", "resets": "all"}),
        json!({"name": "control.must_be_one", "fixed": 1, "settable": false}),
        json!({"name": "events.led", "on_write": "toggle", "trigger": null}),
        json!({"name": "faults.count", "on_read": "clear"}),
        json!({"name": "trim.lower", "signed": true, "range": {"min": -6, "max": 5}}),
        json!({"name": "low.value", "scale": {"step": 0.0625, "offset": 0.0}}),
        json!({"name": "channel_right_bias", "width": 10}),
    ] {
        lists(&sensor["fields"], field);
    }
    has(
        &sensor["layouts"],
        &json!([{"name": "level", "fields": [{"name": "value"}]}]),
    );
    assert_eq!(
        sensor["blocks"][0]["registers"].as_array().unwrap().len(),
        8
    );
    let output = json!({"width": 24, "byte_order": "big", "fields": [
        {"name": "result", "signed": true, "write": [], "read": [{"msb": 23, "lsb": 4}]}, {}]});
    let measure = json!({"name": "measure", "opcode": 0xF0, "dummy_bytes": 2, "output": output});
    lists(&sensor["commands"], measure);
    let input = json!({"fields": [{"fixed": 0xB6}]});
    lists(
        &sensor["commands"],
        json!({"name": "soft_reset", "resets": true, "input": input}),
    );
    lists(
        &sensor["buffers"],
        json!({"name": "outbox", "address": 0x3E, "page": 2, "access": "wo"}),
    );
}

#[test]
fn numbers_of_64_bits_are_exact() {
    let spec = tiny("A")
        + "  wide: {address: 1, width: 64, byte_order: big, reset: 0xFFFF_FFFF_FFFF_FFFF,
         fields: {all: {bits: 63:0, signed: true, range: -0x8000_0000_0000_0000..0}}}\n";
    let dumped = dump(&spec);
    assert_eq!(dumped["registers"][1]["reset"], u64::MAX);
    assert_eq!(dumped["fields"][0]["range"]["min"], i64::MIN);
}

#[test]
fn yaml_has_the_same_data_and_quotes_what_older_readers_mistake() {
    let names = "enums: {odd: {Off: 0, 1_0: 1, '1:30': 2, y: {code: 3, doc: '5 \\x01'}}}\n";
    for spec in [SENSOR.to_owned(), tiny("A") + names] {
        let folder = Folder::new();
        let yaml = folder
            .write("a.yaml", &spec)
            .run(&["dump", "a.yaml", "--format", "yaml"])
            .ok();
        assert_eq!(serde_yaml::from_str::<Value>(&yaml).unwrap(), dump(&spec));
        for name in ["Off", "1_0", "1:30", "y"]
            .iter()
            .filter(|_| spec.ends_with(names))
        {
            assert!(yaml.contains(&format!("name: \"{name}\"\n")), "{yaml}");
        }
    }
}

#[test]
fn the_manual_names_every_key() {
    let manual = std::fs::read_to_string(repository("docs/commands.md")).unwrap();
    let (mut keys, mut pending) = (
        BTreeSet::new(),
        vec![dump(DEMO), dump(SENSOR), dump(crate::frames::FRAMED)],
    );
    while let Some(value) = pending.pop() {
        match value {
            Value::Array(items) => pending.extend(items),
            Value::Object(map) => {
                keys.extend(map.keys().cloned());
                pending.extend(map.into_values());
            }
            _ => {}
        }
    }
    keys.retain(|key| !manual.contains(&format!("`{key}`")));
    assert!(keys.is_empty(), "{keys:?}");
}

#[test]
fn a_faulty_spec_prints_no_data() {
    let folder = Folder::new();
    folder.write("a.yaml", tiny("A") + "flat: maybe\n");
    assert_eq!(
        folder.run(&["dump", "a.yaml"]).fails_with("E0103").stdout,
        ""
    );
}

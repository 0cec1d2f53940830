use boon::{Compiler, SchemaIndex, Schemas};
use regsmith_codegen::read::keys::Level;
use serde_json::Value;

use crate::common::{Folder, repository, run};
use crate::{DEMO, SENSOR, edit, sound_specs, tiny};

/// To an editor every key is text, even `null` or `0`.
fn to_json(yaml: &serde_yaml::Value) -> Value {
    let text = |key| {
        to_json(key)
            .as_str()
            .map_or(to_json(key).to_string(), String::from)
    };
    match yaml {
        serde_yaml::Value::Mapping(map) => map.iter().map(|(k, v)| (text(k), to_json(v))).collect(),
        serde_yaml::Value::Sequence(items) => items.iter().map(to_json).collect(),
        scalar => serde_json::to_value(scalar).unwrap(),
    }
}

struct Validator(Schemas, SchemaIndex);

impl Validator {
    /// Compiling also checks the schema against the one for schemas.
    fn new() -> Self {
        let (mut compiler, mut schemas) = (Compiler::new(), Schemas::new());
        let schema = run(&["schema"]).exits(0).json();
        compiler.add_resource("urn:regsmith:spec", schema).unwrap();
        let index = compiler.compile("urn:regsmith:spec", &mut schemas).unwrap();
        Self(schemas, index)
    }

    /// The fault in `spec`, whether a validator applies its merge keys or not.
    fn fault(&self, spec: &str) -> Option<String> {
        let plain: serde_yaml::Value = serde_yaml::from_str(spec).unwrap();
        let mut merged = plain.clone();
        merged.apply_merge().unwrap();
        let [plain, merged] = [plain, merged].map(|yaml| {
            let spec = to_json(&yaml);
            let fault = self.0.validate(&spec, self.1).err();
            fault.map(|fault| format!("{fault:#}"))
        });
        plain.or(merged)
    }
}

#[test]
fn every_spec_in_the_repository_passes_both() {
    let validator = Validator::new();
    for path in sound_specs() {
        run(&["check", path.to_str().unwrap()]).ok();
        if let Some(fault) = validator.fault(&std::fs::read_to_string(&path).unwrap()) {
            panic!("{}: {fault}", path.display());
        }
    }
}

#[test]
fn the_specs_of_all_scenarios_pass() {
    let validator = Validator::new();
    for path in regsmith_harness::specs_in("tests/scenarios") {
        let text = std::fs::read_to_string(&path).unwrap();
        let file: serde_yaml::Value = serde_yaml::from_str(&text).unwrap();
        if let Some(spec) = file["spec"].as_str().filter(|spec| spec.contains('\n')) {
            let fault = validator.fault(&format!("regsmith: 1\ndevice: Chip\n{spec}"));
            assert_eq!(fault, None, "{}", path.display());
        }
    }
}

#[test]
fn the_examples_in_the_reference_pass() {
    let validator = Validator::new();
    for page in ["spec", "frames", "dependencies", "procedures"] {
        let text = std::fs::read_to_string(repository(&format!("docs/{page}.md"))).unwrap();
        for rest in text.replace('\r', "").split("```yaml\n").skip(1) {
            let spec = rest.split("```").next().unwrap();
            let head = if spec.starts_with("regsmith") {
                ""
            } else {
                "regsmith: 1\ndevice: Chip\n"
            };
            assert_eq!(validator.fault(&format!("{head}{spec}")), None, "{spec}");
        }
    }
}

#[test]
fn random_sound_specs_pass() {
    let validator = Validator::new();
    for seed in 0..40 {
        let spec = regsmith_harness::random_spec(seed).yaml;
        assert_eq!(validator.fault(&spec), None, "seed {seed}");
    }
}

#[test]
fn both_know_the_same_keys_and_each_is_described() {
    let schema = run(&["schema"]).json();
    for level in Level::ALL {
        let name = format!("{level:?}").to_lowercase();
        let wanted: Vec<&str> = level.keys().map(|key| key.name).collect();
        let level: &Value = schema["definitions"].get(&name).unwrap_or(&schema);
        let properties = level["properties"].as_object().unwrap();
        // A key that the table has twice for one level is in the schema once.
        assert_eq!(Vec::from_iter(properties.keys()), wanted);
        assert_eq!(level["additionalProperties"], false, "{name}");
        for (key, property) in properties {
            assert!(property["description"].is_string(), "{name}.{key}");
        }
    }
}

#[test]
fn both_take_the_rarer_spellings() {
    let spellings = "
regsmith: '1'
device: 8255
doc:
flat: Yes
address_bits: '16'
addressing: Registers
bus:
  i2c: {address: [46h, '0x47'], max_clock: 400_000, read: stop-first, burst_write: off, burst_read: 0 ..= 1Fh}
  spi: {max_clock: 3.4 mhz, accept: [w0602]}
enums:
  odd: {'off': 0, 'null': 0b1x, 1e3: [4..6, 0X7], ten: {code: Ah}}
layouts:
registers:
  first: &first
    address: 0b0000_0001
    access: R/W
    reset: 0bx0x0
    fields: &fields
      low: [3:0]
      high: {bits: '[7:5]', signed: on, range: -2..+2, scale: {step: 1 / 3, offset: -1.5e-3}}
      mid: {bits: 4, scale: {unit: Hz, step: 1MHz/3, offset: -.5 kHz}}
  second: {<<: *first, address: 2, access: write only, fields: {x: {bits: 0, fixed: true}}}
  third: {address: 3, width: 0x10, byte_order: BIG, index: [1, true, null], fields: }
variants:
  plain:
  some: {allow: {low: [1, 0b1x, 4..5]}}
rules:
";
    let partial = "
regsmith: 1
extends: base.yaml
remove: registers.mode.volatile
bus: {i2c: {max_clock: 100000}}
enums: {rate: {slow: {doc: Slow.}}}
registers:
  trim: {fields: {upper: {doc: Prose only.}}}
commands: {flush: {doc: Prose only.}}
";
    let merged = tiny("A")
        + "  one: &one {address: 1, access: ro, fields: &all {x: &x {bits: 0}}}
  two: {<<: [*one], access: wo, fields: {<<: *all, y: {<<: *x, bits: 1}}}\n";
    let (validator, folder) = (Validator::new(), Folder::new());
    folder.write("base.yaml", SENSOR);
    for spec in [spellings, partial, &merged] {
        folder.write("a.yaml", spec).run(&["check", "a.yaml"]).ok();
        assert_eq!(validator.fault(spec), None);
    }
}

#[test]
fn both_refuse_what_one_key_shows() {
    let (validator, folder) = (Validator::new(), Folder::new());
    for (spec, from, to) in [
        (DEMO, "regsmith: 1", "regsmith: 2"),
        (DEMO, "device: Demo\n", ""),
        (DEMO, "flat: true", "flat: maybe"),
        (DEMO, "flat: true", "flt: true"),
        (DEMO, "0x46", "0x8C"),
        (DEMO, "    address: 0x46\n", ""),
        (DEMO, "stop_first", "restart"),
        (DEMO, "0x00..0x07", "0x00-0x07"),
        (DEMO, "    address: 0x01\n", ""),
        (DEMO, "reset: 0x20", "rest: 0x20"),
        (DEMO, "reset: 0x20", "reset: twenty"),
        (DEMO, "access: ro", "access: hidden"),
        (DEMO, "mute: 6", "mute: six"),
        (DEMO, "mute: 6", "mute: {doc: Mute.}"),
        (DEMO, "signed: true", "sined: true"),
        (DEMO, "step: 0.15", "step: fine"),
        (DEMO, "max_clock: 400000", "max_clock: 400k"),
        (DEMO, "max_clock: 400000", "accept: E0301"),
        (DEMO, ", step: 0.15", ""),
        (DEMO, "code: 0b001, ", ""),
        (DEMO, "range: 4..59", "range: [4, 59]"),
        (DEMO, "    require: {standard: pal}\n", ""),
        (SENSOR, "width: 48", "width: 2056"),
        (SENSOR, "mode: 3", "mode: 4"),
        (SENSOR, "offset: {address: 1, ", "offset: {"),
        (SENSOR, "{opcode: 0xE1}", "{}"),
        (SENSOR, "bits: 7:0, fixed", "fixed"),
        (SENSOR, "{address: 0x3D, ", "{"),
    ] {
        let spec = edit(spec, from, to);
        folder
            .write("a.yaml", &spec)
            .run(&["check", "a.yaml"])
            .exits(1);
        assert!(validator.fault(&spec).is_some(), "`{from}` as `{to}`");
    }
}

//! Random chips, judged by the harness's own record of where their bits are.

use std::collections::BTreeMap;

use regsmith_harness::record::{Chip, Field, Side, ones};
use regsmith_harness::{Rng, random_spec};
use serde_json::{Value, json};

use super::{Folder, Run, records};

const SEEDS: std::ops::Range<u64> = 0..40;

/// A random chip without rules, so that its fields can be chosen one by one, and without
/// commands, whose opcodes may be the same bytes as a sub-address.
fn chip_in(folder: &Folder, seed: u64) -> Chip {
    let mut spec = random_spec(seed);
    spec.tree
        .entries()
        .retain(|(key, _)| key != "rules" && key != "commands");
    folder.write("chip.yaml", spec.tree.text());
    spec.chip
}

/// The last code of each field that went one way. Asserts that only `tolerated` findings came.
fn last_codes(run: &Run, way: &str, tolerated: &[&str]) -> BTreeMap<String, Value> {
    let mut codes = BTreeMap::new();
    for record in records(run) {
        let kind = record["kind"].as_str();
        assert!(
            kind.is_none_or(|kind| tolerated.contains(&kind)),
            "{record}"
        );
        let fields = record["fields"]
            .as_array()
            .filter(|_| record["type"] == way);
        for field in fields.into_iter().flatten() {
            codes.insert(
                field["name"].as_str().unwrap().to_owned(),
                field["code"].clone(),
            );
        }
    }
    codes
}

#[test]
fn decoding_what_encode_printed_gives_the_settings_back() {
    let mut checked = 0;
    for seed in SEEDS {
        let (folder, mut rng) = (Folder::new(), Rng::with_seed(seed));
        let chip = chip_in(&folder, seed);
        let is_setting = |field: &&Field| chip.is_settable(field) && !field.meaning.request;
        let mut settings = BTreeMap::new();
        for field in chip.fields.iter().filter(is_setting) {
            let code = field.meaning.legal_code(&mut rng);
            settings.insert(field.path.clone(), json!(field.meaning.number(code)));
        }
        // A value's name comes before a decimal code, and may look like one.
        let spell = |(name, number): (&String, &Value)| match number.as_u64() {
            Some(code) => format!("{}: {code:#x}\n", json!(name)),
            None => format!("{}: {number}\n", json!(name)),
        };
        folder.write(
            "settings.yaml",
            settings.iter().map(spell).collect::<String>(),
        );
        let buses = [("i2c", !chip.i2c.is_empty()), ("spi", chip.spi)];
        for (bus, _) in buses
            .into_iter()
            .filter(|(_, has)| *has && !settings.is_empty())
        {
            println!("seed {seed} on {bus}");
            let writes = folder.run(&[
                "encode",
                "chip.yaml",
                "--settings",
                "settings.yaml",
                "--bus",
                bus,
            ]);
            let run =
                folder.run_with_input(&["decode", "chip.yaml", "--format", "json"], writes.ok());
            let mut codes = last_codes(&run.exits(0), "write", &[]);
            codes.retain(|name, _| settings.contains_key(name));
            assert_eq!(codes, settings);
            checked += settings.len();
        }
    }
    assert!(checked > 500, "{checked}");
}

#[test]
fn reads_give_the_bits_that_the_record_places() {
    let mut checked = 0;
    for seed in SEEDS {
        let (folder, mut rng) = (Folder::new(), Rng::with_seed(seed));
        let chip = chip_in(&folder, seed);
        let (Some(address), None) = (chip.i2c.first(), chip.page_select) else {
            continue;
        };
        let dump = folder.run(&["dump", "chip.yaml"]).json();
        let burst_flag = dump["bus"]["i2c"]["burst_flag"].as_u64().unwrap_or(0) as u16;
        let values: Vec<u64> = chip
            .registers
            .iter()
            .map(|own| rng.u64(..) & ones(own.width))
            .collect();
        let (offsets, length) = chip.image(Side::Read);
        let (mut capture, mut reply) = (String::new(), vec![0; length]);
        let listed = |bytes: &[u8]| {
            bytes
                .iter()
                .map(|byte| format!(" {byte}"))
                .collect::<String>()
        };
        for ((register, value), offset) in chip.registers.iter().zip(&values).zip(offsets) {
            let Some(offset) = offset else { continue };
            let size = usize::from(register.width / 8);
            let bytes = match register.little_endian {
                true => &value.to_le_bytes()[..size],
                false => &value.to_be_bytes()[8 - size..],
            };
            reply[offset..offset + size].copy_from_slice(bytes);
            let head = (register.address | burst_flag).to_be_bytes();
            let head = &head[2 - usize::from(chip.address_bits / 8)..];
            capture += &format!(
                "w{}@{address}{} r{size}{}\n",
                head.len(),
                listed(head),
                listed(bytes)
            );
        }
        if chip.replies || capture.is_empty() {
            capture = format!("r{length}@{address}{}", listed(&reply));
        }
        let run = folder.run_with_input(&["decode", "chip.yaml", "--format", "json"], capture);
        let tolerated = ["forbidden_code", "unused_bits", "unknown_address"];
        let codes = last_codes(&run.exits(0), "read", &tolerated);
        let shown = |field: &&Field| !field.read.is_empty() && field.meaning.fixed.is_none();
        for field in chip.fields.iter().filter(shown) {
            let bits = field.bits(Side::Read).into_iter().rev();
            let code = bits.fold(0, |code, (register, bit)| {
                code << 1 | values[register] >> bit & 1
            });
            assert_eq!(
                codes[&field.path],
                json!(field.meaning.number(code)),
                "seed {seed}, {}",
                field.path
            );
            checked += 1;
        }
    }
    assert!(checked > 100, "{checked}");
}

//! The chips under test, and the parts of them that a script can name.

use std::fmt::Write;
use std::fs;
use std::ops::Range;
use std::path::PathBuf;

use regsmith_codegen::model::{FieldDecl, FieldId, Model, RegisterDecl, Side};
use regsmith_codegen::names::c::{self, Group};
use regsmith_harness::{Rng, all_specs, random_spec, specs_in};
use serde_yaml::Value;

use crate::tools::{spec, spec_from};

/// The five chips, the examples and the invented chips.
pub fn committed() -> Vec<Model> {
    all_specs().into_iter().map(spec).collect()
}

/// Whether a script can drive the chip: it has a plain bus, no wait, no long value and no memory.
pub fn is_scripted(model: &Model) -> bool {
    model.buses().next().is_some()
        && !model.is_framed()
        && !model.has_own_waits()
        && !model.layouts.iter().any(|it| it.is_long())
        && model.buffers.iter().all(|it| it.size.is_none())
}

/// The chips of the scenarios that no script can drive.
pub fn unscripted() -> Vec<Model> {
    let own_spec = |path: PathBuf| {
        let file: Value = serde_yaml::from_str(&fs::read_to_string(&path).unwrap()).unwrap();
        let text = file["spec"].as_str().filter(|it| it.contains('\n'))?;
        let stem = path.file_stem()?.display();
        Some(spec_from(&format!(
            "regsmith: 1\ndevice: played_{stem}\n{text}"
        )))
    };
    let models = specs_in("tests/scenarios").into_iter().filter_map(own_spec);
    models.filter(|it| !is_scripted(it)).collect()
}

/// Chips whose registers depend on each other: the quirky one, less what no script can drive, and one
/// that has the same things in harder places.
pub fn tied() -> Vec<Model> {
    let quirky = include_str!("../../specs/quirky.yaml").replace(", wait: 2ms", "");
    let quirky = quirky.replace(", size: 32", "").replace("Quirky", "Tied");
    [&quirky, KNOTTED].map(spec_from).into()
}

const KNOTTED: &str = "
regsmith: 1
device: Knotted
flat: true
byte_order: little
page_select: bank.page
bus: {i2c: {address: 9, burst_write: true, burst_read: true, write_wrap: 4, max_burst: 3}}
registers:
  top:
    address: 0
    reset: 0
    fields:
      mode: 0
      norm: {bits: 2:1, values: {a: 0, b: 1, c: 2}}
      soft: {bits: 6, trigger: rising_edge, resets: true}
      hard: {bits: 7, trigger: self_clearing, resets: all}
  one: {address: 1, reset: 1, when: {mode: false}, volatile: true, fields: {inner: 0, tick: 3:1, must: {bits: 7, fixed: 1}}}
  two: {address: 1, reset: 0x12, when: {mode: true}, latched_by: load, fields: {deep: 1, gain: {bits: 6:4, range: [1..2, 5..6]}}}
  nested: {address: 2, reset: 3, when: {deep: true}, volatile: true, fields: {wipe: {bits: 7, trigger: self_clearing, resets: true}, count: {bits: 6:0, encoding: bcd}}}
  load: {address: 3, reset: 0, latched_by: go, fields: {weight: {bits: 3:0, signed: true, scale: {unit: V, step: -0.3, round: up}}}}
  go: {address: 4, reset: 0, fields: {update: {bits: 0, fixed: 1}, done: {bits: 1, on_write_zero: toggle}}}
  tune: {address: 5, count: 2, reset: {by: norm, a: 1, b: 0x22}, fields: {pitch: {bits: 1:0, count: 2, range: 0..2}}}
  word: {address: 8, width: 16, access: wo, fields: {magic: {bits: 15:0, fixed: 0xA55A}}}
  guarded: {address: 10, page: 1, reset: 0, unlocked_by: word, fields: {level: 3:0, kick: {bits: 7, trigger: rising_edge}}}
  plain: {address: 10, page: 0, reset: 2, fields: {shade: {bits: 4:0, encoding: gray, range: 3..20}}}
  bank: {address: 11, reset: 0, fields: {page: 0, dim: 5:4}}
commands:
  reboot: {opcode: 0x70, resets: true}
";

/// Encodings, views, latches, keys and procedures in odd combinations. These are only compiled.
pub fn odd() -> Vec<Model> {
    let specs = include_str!("../random/ties.yaml").split("---\n").skip(1);
    specs
        .map(|text| spec_from(&format!("regsmith: 1\n{text}")))
        .collect()
}

/// For each seed a random spec, and for every third a crowded one too.
pub fn random(seeds: Range<u64>) -> Vec<Model> {
    let general = seeds.clone().map(|seed| random_spec(seed).yaml);
    let texts = general.chain(seeds.step_by(3).map(crowded));
    texts.map(|text| spec_from(&text)).collect()
}

/// Adjacent registers with short bursts and much ordering, where the write plan has most to weigh.
fn crowded(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let (bits, i2c, spi) = (8 << rng.u8(..2), rng.u8(2..7), rng.u8(2..9));
    let mut text = format!(
        "regsmith: 1\ndevice: Crowded{seed}\naddress_bits: {bits}\nbyte_order: big\nbus:\n  \
         i2c: {{address: 9, burst_write: true, burst_read: true, max_burst: {i2c}}}\n  \
         spi: {{read_flag: 0x80, burst_write: true, burst_read: true, max_burst: {spi}}}\nregisters:\n"
    );
    let (mut address, mut ordinary) = (0, Vec::new());
    for index in 0..16 {
        let size = 1 + u8::from(rng.u8(..6) == 0);
        let (mut keys, mut fields) = (String::new(), "level: 3:0");
        match rng.u8(..14) {
            0 | 1 => keys += "write_last: true, ",
            2..=4 if !ordinary.is_empty() => {
                keys = format!("write_before: r{}, ", rng.choice(&ordinary).unwrap());
                ordinary.push(index);
            }
            5 => fields = "level: 3:0, go: {bits: 7, trigger: rising_edge}",
            _ => ordinary.push(index),
        }
        let place = format!("address: {address}, width: {}, reset: 0", 8 * size);
        writeln!(text, "  r{index}: {{{place}, {keys}fields: {{{fields}}}}}").unwrap();
        address += size;
    }
    text
}

/// The fields that have accessors on one image.
pub fn groups(model: &Model, side: Side) -> Vec<(&FieldDecl, Group<'_>)> {
    let all = model.field_decls.iter().flat_map(|decl| {
        let groups = c::groups(model, decl).into_iter();
        groups.map(move |group| (decl, group))
    });
    all.filter(|(decl, group)| group.is_on(model, side) && !selects_pages(model, decl))
        .collect()
}

/// Rust has no accessors for such a field, where its register has other settings.
fn selects_pages(model: &Model, decl: &FieldDecl) -> bool {
    let shared = |id: &FieldId| model[model[*id].write[0].register].write_offset.is_some();
    (model.page_select.filter(shared)).is_some_and(|id| decl.elements.contains(&id))
}

/// The fields that have a read of their own.
pub fn fetched(model: &Model) -> Vec<&FieldDecl> {
    let alone = |decl: &&FieldDecl| model.is_read_alone(decl) && !decl.elements.is_empty();
    model.field_decls.iter().filter(alone).collect()
}

/// The fields whose scale depends on no other.
pub fn scaled(model: &Model) -> Vec<&FieldDecl> {
    let decls = model.field_decls.iter();
    decls
        .filter(|decl| decl.scale.as_ref().is_some_and(|it| it.by.is_none()))
        .collect()
}

/// Whether the registers of `decl` can be read, written and modified directly.
pub fn abilities(model: &Model, decl: &RegisterDecl) -> [bool; 3] {
    let registers = || decl.elements.iter().map(|id| &model[*id]);
    let read =
        registers().all(|it| it.read_offset.is_some() && (!model.replies() || it.address == 0));
    let write = registers().all(|it| it.write_offset.is_some());
    [
        read,
        write,
        read && write && registers().all(|it| it.masks.moved == 0),
    ]
}

/// The fields that a read of the registers of `decl` gives.
pub fn read_fields<'a>(model: &'a Model, decl: &RegisterDecl) -> Vec<&'a FieldDecl> {
    let readable = |it: &&FieldDecl| {
        it.local
            .as_ref()
            .is_some_and(|local| !local.read.is_empty())
    };
    let fields = model[decl.layout].fields.iter().map(|id| &model[*id]);
    fields
        .filter(readable)
        .filter(|it| it.fixed.is_none() && !selects_pages(model, it))
        .collect()
}

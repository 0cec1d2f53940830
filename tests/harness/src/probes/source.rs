//! The closures that call accessors. `b` is the bytes to start from, and `n` the number to set.

use std::collections::HashSet;

use regsmith_codegen::names::rust as names;

use super::reference::{Subject, reset_image};
use super::{Case, Probe};
use crate::Rng;
use crate::record::{Chip, Field, Register, Side};

pub(super) fn probes(chip: &Chip, rng: &mut Rng) -> Vec<Probe> {
    let expected = format!("{:?}", reset_image(chip));
    let mut probes = vec![Probe {
        closure: "|_, _| show(&Controls::ZERO.with_resets().to_bytes())".to_owned(),
        cases: vec![Case {
            bytes: Vec::new(),
            number: 0,
            expected,
        }],
    }];
    for field in &chip.fields {
        for side in [Side::Write, Side::Read] {
            let present = match side {
                Side::Write => chip.is_settable(field),
                Side::Read => field.meaning.fixed.is_none() && !field.read.is_empty(),
            };
            if let Some(register) = field
                .holder
                .map(|at| &chip.registers[at])
                .filter(|_| present)
            {
                let path = register_type(register);
                let value = match side {
                    Side::Write => path,
                    Side::Read => format!("<{path} as Register>::Reading"),
                };
                probes.extend(on_value(
                    field,
                    side,
                    (&value, register.width),
                    layout(register),
                    rng,
                ));
            }
            if present && (side == Side::Write || chip.is_sampled(field)) {
                probes.extend(on_image(chip, field, side, rng));
            }
        }
    }
    for command in &chip.commands {
        let payloads = [
            (&command.input, Side::Write, command.name.clone()),
            (
                &command.output,
                Side::Read,
                format!("{}_output", command.name),
            ),
        ];
        for (payload, side, name) in payloads {
            let Some(payload) = payload else { continue };
            let path = format!("commands::{}", names::type_name(&name));
            for field in payload
                .fields
                .iter()
                .filter(|field| field.meaning.fixed.is_none())
            {
                probes.extend(on_value(field, side, (&path, payload.width), &name, rng));
            }
        }
    }
    // The registers of one type have the same accessors.
    let mut seen = HashSet::new();
    probes.retain(|probe| seen.insert(probe.closure.clone()));
    probes
}

fn layout(register: &Register) -> &str {
    register.layout.as_ref().unwrap_or(&register.declaration)
}

fn register_type(register: &Register) -> String {
    format!("registers::{}", names::type_name(layout(register)))
}

/// The `At` of a register whose type has several.
fn handle(register: &Register) -> Option<String> {
    let constant = match register.layout {
        Some(_) => names::constant(&register.name),
        None => format!("ALL[{}]", register.element?),
    };
    Some(format!("{}::{constant}", register_type(register)))
}

/// `number` as an integer of exactly `width` bits.
fn integer(number: &str, width: u8, signed: bool) -> String {
    let (letter, base) = (
        if signed { 'i' } else { 'u' },
        width.next_power_of_two().max(8),
    );
    match base == width {
        true => format!("{number} as {letter}{base}"),
        false => format!("int::{letter}{width}::new({number} as {letter}{base})"),
    }
}

/// `n` as the argument of a setter. `owner` is the layout that the field is in.
fn argument(field: &Field, owner: &str) -> String {
    let meaning = &field.meaning;
    if meaning.values.is_empty() {
        return match (meaning.width, meaning.signed) {
            (1, false) => "n == 1".to_owned(),
            (width, signed) => integer("n", width, signed),
        };
    }
    let qualified = format!("{owner}_{}", field.name);
    let name = meaning.shared_enum.as_ref().or(field.image_name.as_ref());
    let name = names::type_name(name.unwrap_or(&qualified));
    let path = |(value, _): &(String, _)| format!("values::{name}::{}", names::value(value));
    let values: Vec<String> = meaning.values.iter().map(path).collect();
    format!("[{}][n as usize]", values.join(", "))
}

/// The accessors on a value type, given with its width. `b` has the lowest byte first.
fn on_value(
    field: &Field,
    side: Side,
    (path, width): (&str, u8),
    owner: &str,
    rng: &mut Rng,
) -> Vec<Probe> {
    let subject = Subject {
        field,
        bits: field
            .bits(side)
            .into_iter()
            .map(|(_, bit)| bit.into())
            .collect(),
        size: usize::from(width / 8),
    };
    let value = format!("<{path}>::from_bits({})", integer("word(b)", width, false));
    let (getter, setter) = (names::getter(&field.name), names::setter(&field.name));
    let mut probes = vec![Probe {
        closure: format!("|b, _| show(&{value}.{getter}())"),
        cases: subject.getter_cases(rng),
    }];
    if side == Side::Write {
        let argument = argument(field, owner);
        let word = |bytes: &[u8]| {
            let word = bytes
                .iter()
                .rev()
                .fold(0, |word, byte| word << 8 | u64::from(*byte));
            word.to_string()
        };
        probes.push(Probe {
            closure: format!(
                "|b, n| {{ let v = *{value}.{setter}({argument}); show(&(v.bits(), v.{getter}())) }}"
            ),
            cases: subject.setter_cases(rng, word),
        });
    }
    probes
}

/// The ways to the field on an image: by its own name, and through its register.
fn on_image(chip: &Chip, field: &Field, side: Side, rng: &mut Rng) -> Vec<Probe> {
    let register = field.holder.map(|index| &chip.registers[index]);
    let (at, argument) = (
        register.and_then(handle),
        argument(field, register.map_or("", layout)),
    );
    let mut ways = Vec::new();
    if let Some(name) = &field.image_name {
        let index = field
            .element
            .map(|index| format!("Index::new({index}).unwrap()"));
        let chooser = at
            .clone()
            .or(index)
            .map_or(String::new(), |text| text + ", ");
        ways.push((
            format!("{}({chooser})", names::getter(name)),
            format!("{}({chooser}{argument})", names::setter(name)),
        ));
    }
    if let Some(path) = register.map(register_type) {
        let (getter, setter) = (names::getter(&field.name), names::setter(&field.name));
        let change = format!("|r: &mut {path}| r.{setter}({argument})");
        ways.push(match at {
            Some(at) => (
                format!("get_at({at}).{getter}()"),
                format!("modify_at({at}, {change})"),
            ),
            None => (
                format!("get::<{path}>().{getter}()"),
                format!("modify({change})"),
            ),
        });
    }

    let subject = Subject {
        field,
        bits: chip.image_bits(field, side),
        size: chip.image(side).1,
    };
    let image = match side {
        Side::Write => "Controls::from_bytes(array(b))",
        Side::Read => "Readings::from_bytes(array(b))",
    };
    let mut probes = Vec::new();
    for (get, set) in ways {
        probes.push(Probe {
            closure: format!("|b, _| show(&{image}.{get})"),
            cases: subject.getter_cases(rng),
        });
        if side == Side::Write {
            probes.push(Probe {
                closure: format!(
                    "|b, n| {{ let c = *{image}.{set}; show(&(c.to_bytes(), c.{get})) }}"
                ),
                cases: subject.setter_cases(rng, |bytes| format!("{bytes:?}")),
            });
        }
    }
    probes
}

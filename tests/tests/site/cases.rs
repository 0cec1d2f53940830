//! Seeded random entries for the calculator, each with what the generated Rust makes of it.

use std::collections::BTreeMap;

use regsmith_codegen::model::{FieldDecl, FieldId, Model, Side, Test, ones};
use regsmith_codegen::names;
use regsmith_harness::Rng;
use serde_json::{Value, json};

use crate::oracle::{Oracle, is_gettable, recordable_buses};

const WRITES: usize = 24;
const READS: usize = 8;
const QUANTITIES: usize = 8;

pub struct Cases<'a> {
    pub model: &'a Model,
    pub oracle: &'a mut Oracle,
    pub rng: Rng,
}

impl Cases<'_> {
    pub fn all(&mut self) -> Value {
        let count = |side: Side, count: usize| {
            if self.model.image(side).size > 0 {
                count
            } else {
                0
            }
        };
        let (writes, reads) = (count(Side::Write, WRITES), count(Side::Read, READS));
        json!({
            "page": names::module(&self.model.name.text),
            "writes": (0..writes).map(|round| self.write(round)).collect::<Value>(),
            "reads": (0..reads).map(|_| self.read()).collect::<Value>(),
            "quantities": self.quantities(),
        })
    }

    fn fields(&self) -> impl Iterator<Item = FieldId> + use<> {
        (0..self.model.fields.len()).map(FieldId)
    }

    /// A number that may be written to a field; for an enum, the code of a value.
    fn number(&mut self, decl: &FieldDecl) -> i128 {
        let (low, high) = self.rng.choice(decl.runs()).unwrap();
        match decl.values {
            Some(id) => self.rng.choice(&self.model[id].values).unwrap().code.into(),
            None if self.rng.u8(..8) == 0 => self.rng.choice([low, high]).unwrap(),
            None => self.rng.i128(low..=high),
        }
    }

    /// Every fourth round sets all fields. The others set few, which leaves gaps for the planner and
    /// breaks fewer rules.
    fn write(&mut self, round: usize) -> Value {
        let model = self.model;
        let variant = if round == 0 {
            0
        } else {
            self.rng.usize(..=model.variants.len())
        };
        let chosen = variant.checked_sub(1).map(|index| &model.variants[index]);
        let buses: Vec<_> = recordable_buses(model)
            .map(|bus| bus.name().to_lowercase())
            .collect();
        let bus = self.rng.choice(buses).unwrap_or("none".into());
        let all = self.rng.u8(..4) == 0;

        let mut numbers = BTreeMap::new();
        for id in self.fields().filter(|id| model.is_settable(&model[*id])) {
            let decl = &model[model[id].decl];
            let needed = model.reset_code(&model[id]).is_none() && !model.takes_every_code(decl);
            if needed || self.rng.usize(..1 << (round % 4)) == 0 {
                numbers.insert(id, self.number(decl));
            }
        }
        let forced = chosen.into_iter().flat_map(|variant| &variant.fixed);
        numbers.retain(|id, _| forced.clone().all(|test| test.field != *id));
        let holds = |test: &Test| {
            let field = &model[test.field];
            let entered = numbers
                .get(&test.field)
                .map(|it| model[field.decl].code(*it));
            let own = forced.clone().find(|it| it.field == test.field);
            let code = entered.or(own.and_then(|it| it.codes.first()));
            test.codes
                .contains(code.or(model.reset_code(field)).unwrap_or(0))
        };
        let mut shown = Vec::from_iter(model.write_image.registers.iter().map(|id| &model[*id]));
        shown.retain(|register| register.when.iter().all(holds));
        shown.sort_by_key(|register| register.when.len());
        let absent = Vec::from_iter(
            self.fields()
                .filter(|id| !model[*id].when.iter().all(holds)),
        );
        numbers.retain(|id, _| !absent.contains(id));
        let entries = numbers.iter().map(|(id, number)| {
            let decl = &model[model[*id].decl];
            let named = decl
                .values
                .and_then(|id| model[id].value_of(*number as u64));
            let entry = named.map_or(number.to_string(), |value| value.name.text.clone());
            json!([model.short_name(*id), entry])
        });
        let entries: Value = entries.collect();
        let forced = forced.map(|test| {
            let (decl, code) = (&model[model[test.field].decl], test.codes.first().unwrap());
            format!("{}={}", test.field.0, decl.number(code))
        });
        let entered = numbers
            .iter()
            .map(|(id, number)| format!("{}={number}", id.0));
        let sets: Vec<_> = forced.chain(["then".into()]).chain(entered).collect();
        let answer = self.oracle.ask(
            model,
            &format!("write {variant} {bus} {all} {}", sets.join(" ")),
        );
        let lines: Vec<&str> = answer.split(';').collect();
        let refusal = lines.last().and_then(|line| line.strip_prefix("refused "));
        // A pattern: the answer is from before the flush, in which a reset may load a register.
        let bytes: Vec<&str> = lines[0].split(' ').collect();
        let bytes = shown.iter().flat_map(|register| {
            let own = &bytes[register.write_offset.unwrap().into()..][..register.size().into()];
            own.iter()
                .map(|byte| register.reset_by.as_ref().map_or(*byte, |_| "0x.."))
        });
        json!({
            "variant": chosen.map_or("any", |variant| &variant.name.text),
            "spi": bus == "spi",
            "all": all,
            "entries": entries,
            "bytes": Vec::from_iter(bytes).join(" "),
            "writes": if refusal.is_some() { &[] } else { &lines[1..] },
            "refusal": refusal,
        })
    }

    fn read(&mut self) -> Value {
        let model = self.model;
        let bytes: Vec<u8> = (0..model.read_image.size)
            .map(|_| self.rng.u8(..))
            .collect();
        let spell = |bytes: &[u8]| {
            bytes
                .iter()
                .map(|byte| format!(" {byte:02x}"))
                .collect::<String>()
        };
        let mut text = String::new();
        let registers = model.read_image.registers.iter().map(|id| &model[*id]);
        for register in registers.filter(|it| !it.is_alternative()) {
            let own = &bytes[register.read_offset.unwrap().into()..][..register.size().into()];
            text.extend(register.page.map(|page| format!("page {page}\n")));
            text += &format!("{:#x}:{}\n", register.address, spell(own));
        }
        if model.replies() {
            text = spell(&bytes[model[model.read_image.registers[0]].address as usize..]);
        }
        let bytes: String = bytes.iter().map(|byte| format!(" {byte}")).collect();
        let mut fields = Vec::new();
        for id in self.fields().filter(|id| is_gettable(model, &model[*id])) {
            let decl = &model[model[id].decl];
            let value = self.shown(decl, &format!("read {}{bytes}", id.0));
            let number = value.as_ref().and_then(|value| value.parse().ok());
            let scaled = decl.scale.as_ref().is_some_and(|it| it.by.is_none());
            let quantity = number.filter(|_| decl.values.is_none() && scaled);
            let quantity = quantity.and_then(|number| self.quantity(id, number));
            fields
                .push(json!({"name": model.short_name(id), "value": value, "quantity": quantity}));
        }
        json!({"text": text, "fields": fields})
    }

    /// Quantities in and a little beyond each scale, half of them midway between two codes.
    fn quantities(&mut self) -> Vec<Value> {
        let (model, mut cases) = (self.model, Vec::new());
        for id in self.fields().filter(|id| model.is_settable(&model[*id])) {
            let decl = &model[model[id].decl];
            let Some(curve) = decl.scale.as_ref().and_then(|it| it.curve(None)) else {
                continue;
            };
            let [(low, first), (high, last)] = curve.ends();
            for round in 0..QUANTITIES {
                let steps = (high - low).min(ones(20).into()).max(1);
                let along = match round % 2 {
                    0 => self.rng.f64() * 1.2 - 0.1,
                    _ => (self.rng.i128(0..steps) as f64 + 0.5) / steps as f64,
                };
                let entry = (first + (last - first) * along).to_string();
                let value = self.shown(decl, &format!("code {} {entry}", id.0));
                cases.push(json!({"name": model.short_name(id), "entry": entry, "value": value}));
            }
        }
        cases
    }

    fn quantity(&mut self, id: FieldId, number: i128) -> Option<f64> {
        let answer = self
            .oracle
            .ask(self.model, &format!("quantity {} {number}", id.0));
        Some(
            answer
                .strip_prefix("Some(")?
                .trim_end_matches(')')
                .parse()
                .unwrap(),
        )
    }

    /// The answer to a question, in the spec's words; `None` if it is `None` or an error.
    fn shown(&mut self, decl: &FieldDecl, question: &str) -> Option<String> {
        let answer = self.oracle.ask(self.model, question);
        if answer == "None" || answer.starts_with("Err(") {
            return None;
        }
        let value = answer.trim_end_matches(')').rsplit('(').next().unwrap();
        Some(match (decl.values, value) {
            (Some(id), _) => {
                let mut spelled = self.model[id].values.iter().map(|value| &value.name.text);
                let rest = || format!("{} {value}", self.model[id].rest.as_ref().unwrap().name);
                let named = spelled.find(|name| names::rust::value(name) == value);
                named.map_or_else(rest, String::clone)
            }
            (None, "false") => "0".into(),
            (None, "true") => "1".into(),
            (None, number) => number.into(),
        })
    }
}

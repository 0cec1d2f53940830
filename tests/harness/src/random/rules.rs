//! Write order, reset values, rules and variants.

use super::Builder;
use crate::Yaml;
use crate::record::{Side, ones};

impl Builder {
    /// Orders some registers along one shuffled list, so that there is no cycle.
    pub(super) fn write_order(&mut self) {
        let mut order = self.declarations.clone();
        order.retain(|declaration| {
            let first = declaration.elements[0];
            let ordinary = declaration.block.is_none() && Some(first) != self.chip.pager();
            ordinary && self.chip.registers[first].writable
        });
        self.rng.shuffle(&mut order);
        for (index, declaration) in order.iter().enumerate() {
            match &order[index + 1..] {
                _ if !self.one_in(4) => {}
                [] => self.node(declaration).set("write_last", true),
                later => {
                    let name = self.pick(later).name;
                    self.node(declaration).set("write_before", name);
                }
            }
        }
    }

    /// Gives reset values to all registers or to some. Returns each field's code in them.
    pub(super) fn resets(&mut self) -> Vec<u64> {
        let registers = self.chip.registers.iter();
        let mut values: Vec<u64> = registers
            .map(|r| self.rng.u64(..) & ones(r.width))
            .collect();
        let mut codes = Vec::new();
        for field in &self.chip.fields {
            let code = field.meaning.legal_code(&mut self.rng);
            for (place, (register, bit)) in field.bits(Side::Write).into_iter().enumerate() {
                values[register] = values[register] & !(1 << bit) | (code >> place & 1) << bit;
            }
            codes.push(code);
        }
        let complete = !self.one_in(4);
        for declaration in self.declarations.clone() {
            let writable = self.chip.registers[declaration.elements[0]].writable;
            if !(complete && writable) && self.rng.bool() {
                continue;
            }
            let mut resets = Vec::new();
            for &index in &declaration.elements {
                self.chip.registers[index].reset = Some(values[index]);
                resets.push(Yaml::hex(values[index]));
            }
            let reset = if resets.len() == 1 {
                resets.remove(0)
            } else {
                Yaml::List(resets)
            };
            self.node(&declaration).set("reset", reset);
        }
        codes
    }

    /// No field is in two rules, and each `require` admits the code in `resets`. So all can be kept.
    pub(super) fn rules_and_variants(&mut self, resets: &[u64]) {
        let mut free: Vec<usize> = (0..self.chip.fields.len()).collect();
        free.retain(|index| {
            let field = &self.chip.fields[*index];
            self.chip.is_settable(field) && !field.meaning.request
        });
        self.rng.shuffle(&mut free);
        let mut rules = Vec::new();
        while rules.len() < 2
            && self.rng.bool()
            && let [.., when, require] = free[..]
        {
            free.truncate(free.len() - 2);
            let (condition, other) = (self.legal_code(when), self.legal_code(require));
            let mut rule = Yaml::map()
                .with("when", self.test(when, &[condition]))
                .with("require", self.test(require, &[resets[require], other]));
            if self.rng.bool() {
                rule.set("name", self.name());
            }
            rules.push(self.annotated(rule));
        }
        if !rules.is_empty() {
            self.tree.set("rules", Yaml::List(rules));
        }
        while self.chip.variants.len() < 3 && self.rng.bool() {
            let (name, mut variant) = (self.name(), self.annotated(Yaml::map()));
            if let Some(field) = free.pop() {
                let code = self.legal_code(field);
                variant.set("fixed", self.test(field, &[code]));
            }
            if let Some(field) = free.pop().filter(|_| self.rng.bool()) {
                let other = self.legal_code(field);
                variant.set("allow", self.test(field, &[resets[field], other]));
            }
            self.tree.at("variants").set(&name, variant);
            self.chip.variants.push(name);
        }
    }

    fn legal_code(&mut self, field: usize) -> u64 {
        self.chip.fields[field].meaning.legal_code(&mut self.rng)
    }

    /// `{field: [values]}`.
    fn test(&self, field: usize, codes: &[u64]) -> Yaml {
        let field = &self.chip.fields[field];
        let spelt = |code: &u64| {
            let named = field
                .meaning
                .values
                .iter()
                .find(|(_, codes)| codes.contains(code));
            named.map_or(field.meaning.number(*code).to_string(), |(name, _)| {
                name.clone()
            })
        };
        let mut values: Vec<String> = codes.iter().map(spelt).collect();
        values.dedup();
        Yaml::map().with(&field.path, Yaml::list(values))
    }
}

//! The fields within one value, and what codes mean.

use super::{Access, Builder};
use crate::Yaml;
use crate::record::{Field, Meaning, Slice, ones};

/// What the fields of a value may do.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// Whatever a register with this access allows.
    Register(Access),
    /// Nothing that needs a direction.
    Plain,
    /// That, or be fixed.
    Input,
}

/// A value that has been divided into fields. Its slices are in the register 0.
#[derive(Clone)]
pub(super) struct Layout {
    pub width: u8,
    /// Its `fields` mapping.
    pub node: Yaml,
    pub fields: Vec<Field>,
    pub spare: Vec<Slice>,
}

/// `5:0`, or `6` for one bit that stands alone.
fn bits(slices: &[Slice]) -> Yaml {
    let span = |slice: &Slice| format!("{}:{}", slice.msb, slice.lsb);
    match slices {
        [only] if only.width() == 1 => only.msb.into(),
        [only] => span(only).into(),
        _ => Yaml::list(slices.iter().map(span)),
    }
}

impl Builder {
    pub(super) fn width(&mut self) -> u8 {
        match self.rng.bool() {
            true => 8,
            false => self.pick(&[16, 16, 24, 32, 40, 48, 56, 64]),
        }
    }

    /// Cuts `width` bits into runs, in no order.
    fn runs(&mut self, width: u8) -> Vec<Slice> {
        let (mut runs, mut lsb) = (Vec::new(), 0);
        while lsb < width {
            let length = match self.rng.u8(..10) {
                _ if runs.len() == 4 => width,
                0..3 => 1,
                3..6 => self.rng.u8(2..=4),
                6 => self.pick(&[8, 16, 32, 64]),
                _ => self.rng.u8(1..=width),
            };
            let msb = (lsb + length).min(width) - 1;
            runs.push(Slice {
                register: 0,
                msb,
                lsb,
            });
            lsb = msb + 1;
        }
        self.rng.shuffle(&mut runs);
        runs
    }

    pub(super) fn layout(&mut self, width: u8, role: Role) -> Layout {
        let mut runs = self.runs(width);
        let mut layout = Layout {
            width,
            node: Yaml::map(),
            fields: Vec::new(),
            spare: Vec::new(),
        };
        let both = role == Role::Register(Access::Both);
        while let Some(run) = runs.pop() {
            let mut slices = vec![run];
            match self.rng.u8(..12) {
                0..3 => layout.spare.push(run),
                3 if both => {
                    self.field(&mut layout, &slices, role, Some(Access::Read));
                    self.field(&mut layout, &slices, role, Some(Access::Write));
                }
                4 | 5 => {
                    slices.extend(runs.pop());
                    self.field(&mut layout, &slices, role, None);
                }
                _ => self.field(&mut layout, &slices, role, None),
            }
        }
        layout
    }

    /// Adds a field. `only` is its own `access`.
    fn field(&mut self, layout: &mut Layout, slices: &[Slice], role: Role, only: Option<Access>) {
        let width = slices.iter().map(|slice| slice.width()).sum();
        let mut node = Yaml::map().with("bits", bits(slices));
        if let Some(access) = only {
            node.set("access", access.keyword());
        }
        let access = match role {
            Role::Register(access) => only.or(Some(access)),
            _ => None,
        };
        let mut read = slices.to_vec();
        if access == Some(Access::Both) && slices.len() > 1 && self.rng.bool() {
            read.reverse();
            node.set("read_bits", bits(&read));
        }
        let writes = access.is_some_and(|access| access != Access::Read);
        let reads = access.is_some_and(|access| access != Access::Write);
        let mut meaning = Meaning {
            width,
            ..Meaning::default()
        };
        if (writes || role == Role::Input) && read == slices && self.one_in(12) {
            let code = self.rng.u64(..) & ones(width);
            node.set("fixed", Yaml::hex(code));
            meaning.fixed = Some(code);
        } else if writes && width <= 4 && self.one_in(4) {
            self.request(&mut node, width);
            meaning.request = true;
        } else {
            meaning = self.meaning(&mut node, width);
            if reads && self.one_in(20) {
                node.set("on_read", "clear");
                meaning.clear_on_read = true;
            }
        }
        let (name, mut node) = (self.name(), self.annotated(node));
        let short = node.entries().len() == 1;
        layout
            .node
            .set(&name, if short { bits(slices) } else { node });
        let side = |slices: &[Slice], lacking| match access == Some(lacking) {
            true => Vec::new(),
            false => slices.to_vec(),
        };
        layout.fields.push(Field {
            name,
            write: side(slices, Access::Read),
            read: side(&read, Access::Write),
            meaning,
            ..Field::default()
        });
    }

    fn request(&mut self, node: &mut Yaml, width: u8) {
        if width > 1 || self.one_in(3) {
            return node.set("on_write", self.pick(&["clear", "set", "toggle"]));
        }
        node.set("trigger", self.pick(&["self_clearing", "rising_edge"]));
        if self.one_in(4) {
            node.set("resets", self.pick(&["true", "all"]));
        }
    }

    /// Makes a field an enum or a number, perhaps signed, limited or scaled.
    pub(super) fn meaning(&mut self, node: &mut Yaml, width: u8) -> Meaning {
        if self.one_in(if width <= 4 { 3 } else { 8 }) {
            return self.enumeration(node, width);
        }
        let mut meaning = Meaning {
            width,
            signed: self.one_in(3),
            ..Meaning::default()
        };
        let (mut low, mut high) = (0, i128::from(ones(width)));
        if meaning.signed {
            node.set("signed", true);
            (low, high) = (-high / 2 - 1, high / 2);
        }
        if width > 1 && self.one_in(5) {
            low = self.rng.i128(low..high);
            high = self.rng.i128(low + 1..=high);
            node.set("range", format!("{low}..{high}"));
            meaning.range = Some((low, high));
        }
        let scale = Yaml::map().with("unit", self.pick(&["dB", "mV", "°C", "m/s^2"]));
        if self.one_in(8) {
            let step = self.pick(&["0.5", "1/16", "-3", "27000000/4194304"]);
            let offset = self.pick(&["0", "-40", "1.25"]);
            node.set("scale", scale.with("step", step).with("offset", offset));
        } else if self.one_in(12) {
            let points = Yaml::map()
                .with(&low.to_string(), -12)
                .with(&low.midpoint(high).to_string(), 0)
                .with(&high.to_string(), 6.5);
            node.set(
                "scale",
                scale
                    .with("points", points)
                    .with("approximate", self.rng.bool()),
            );
        }
        meaning
    }

    fn enumeration(&mut self, node: &mut Yaml, width: u8) -> Meaning {
        let fits = |shared: &&Meaning| shared.width <= width;
        if let Some(shared) = self.enums.iter().rfind(fits).cloned()
            && self.one_in(3)
        {
            node.set("values", shared.shared_enum.as_deref().unwrap_or_default());
            return Meaning { width, ..shared };
        }
        let (values, mapping) = self.values(width);
        let mut meaning = Meaning {
            width,
            values,
            ..Meaning::default()
        };
        if self.one_in(3) {
            let name = self.name();
            self.tree.at("enums").set(&name, mapping);
            node.set("values", &name);
            meaning.shared_enum = Some(name);
            self.enums.push(meaning.clone());
        } else {
            node.set("values", mapping);
        }
        meaning
    }

    /// Named values, made of pairs of codes that differ in their lowest bit.
    fn values(&mut self, width: u8) -> (Vec<(String, Vec<u64>)>, Yaml) {
        let mut evens: Vec<u64> = (0..3)
            .map(|_| self.rng.u64(..) & ones(width) & !1)
            .collect();
        evens.sort_unstable();
        evens.dedup();
        self.rng.shuffle(&mut evens);
        let mut made: Vec<(Vec<u64>, Yaml)> = Vec::new();
        for even in evens {
            let odd = even + 1;
            match self.rng.u8(..6) {
                0 => made.push((vec![even, odd], format!("{:#b}x", even >> 1).into())),
                1 => made.push((vec![odd, even], Yaml::list([odd, even]))),
                2 => made.push((vec![odd], odd.into())),
                _ => made.extend([even, odd].map(|code| (vec![code], Yaml::hex(code)))),
            }
        }
        let (mut values, mut mapping) = (Vec::new(), Yaml::map());
        for (codes, mut node) in made {
            if self.one_in(4) {
                node = self.annotated(Yaml::map().with("code", node));
            }
            let name = self.name();
            mapping.set(&name, node);
            values.push((name, codes));
        }
        (values, mapping)
    }
}

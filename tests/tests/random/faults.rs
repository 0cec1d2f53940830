//! One fault, planted at a random place in a sound spec.

use std::path::Path;

use regsmith_codegen::compile_text;
use regsmith_codegen::diagnostic::Code;
use regsmith_harness::record::{Chip, Field, Register, Slice, ones};
use regsmith_harness::{Rng, Yaml, random_spec};

/// A spec that is being damaged.
struct Victim {
    tree: Yaml,
    chip: Chip,
    rng: Rng,
}

impl Victim {
    fn pick<T: Clone>(&mut self, items: Vec<T>) -> Option<T> {
        self.rng.choice(items)
    }

    /// A register that `fits`, is declared under `registers` by itself and does not select pages.
    fn register(&mut self, fits: impl Fn(&Register) -> bool) -> Option<Register> {
        let mut all = self.chip.registers.clone();
        self.chip.pager().map(|pager| all.remove(pager));
        all.retain(|r| r.element.is_none() && r.layout.is_none() && fits(r));
        self.pick(all)
    }

    fn node(&mut self, register: &Register) -> &mut Yaml {
        self.tree.at("registers").at(&register.name)
    }

    /// Gives some register a key.
    fn set(&mut self, key: &str, value: impl Into<Yaml>) -> Option<()> {
        let register = self.register(|_| true)?;
        self.node(&register).set(key, value);
        Some(())
    }

    fn field(&mut self, fits: impl Fn(&Chip, &Field) -> bool) -> Option<Field> {
        let all = self
            .chip
            .fields
            .iter()
            .filter(|field| fits(&self.chip, field));
        self.pick(all.cloned().collect())
    }

    /// A field that holds a setting of the user's choice.
    fn setting(&mut self) -> Option<Field> {
        self.field(|chip, field| {
            let plain = field.meaning.values.is_empty() && field.meaning.range.is_none();
            chip.is_settable(field) && plain && !field.meaning.request && !field.meaning.signed
        })
    }

    /// A bit of a writable register that no field has.
    fn free_bit(&mut self, fits: impl Fn(&Register) -> bool) -> Option<(Register, u8)> {
        let register = self.register(|register| register.writable && fits(register))?;
        let here = |slice: &&Slice| self.chip.registers[slice.register].name == register.name;
        let slices = self
            .chip
            .fields
            .iter()
            .flat_map(|f| f.write.iter().chain(&f.read));
        let taken: Vec<Slice> = slices.filter(here).copied().collect();
        let free =
            (0..register.width).filter(|bit| !taken.iter().any(|s| (s.lsb..=s.msb).contains(bit)));
        Some((register, self.pick(free.collect())?))
    }

    /// Adds a one-bit field where there is room, with one further key.
    fn flag_with(&mut self, key: &str, value: impl Into<Yaml>) -> Option<()> {
        let (register, bit) = self.free_bit(|_| true)?;
        let node = Yaml::map().with("bits", bit).with(key, value);
        self.node(&register).at("fields").set("planted", node);
        Some(())
    }

    /// Adds a field over the lowest bit of a slice.
    fn intrude(&mut self, slice: Slice, access: &str) -> Option<()> {
        let bits = format!("{}.{}", self.chip.registers[slice.register].name, slice.lsb);
        let node = Yaml::map().with("bits", bits).with("access", access);
        self.tree.at("fields").set("planted", node);
        Some(())
    }

    fn bus(&mut self, name: &str) -> Option<&mut Yaml> {
        let buses = self.tree.at("bus").entries();
        Some(&mut buses.iter_mut().find(|(key, _)| key == name)?.1)
    }

    fn rule(&mut self, when: Yaml, require: Yaml) -> Option<()> {
        let rule = Yaml::map().with("when", when).with("require", require);
        self.tree.set("rules", Yaml::List(vec![rule]));
        Some(())
    }
}

fn one(key: &str, value: impl Into<Yaml>) -> Yaml {
    Yaml::map().with(key, value)
}

/// Plants a fault, or gives `None` if the spec has no place for it.
type Plant = fn(&mut Victim) -> Option<()>;

const FAULTS: &[(Code, &str, Plant)] = &[
    (Code::RepeatedKey, "a register twice", |v| {
        let register = v.register(|_| true)?;
        let copy = v.node(&register).clone();
        v.tree.at("registers").entries().push((register.name, copy));
        Some(())
    }),
    (Code::Version, "a later format", |v| {
        v.tree.set("regsmith", 2);
        Some(())
    }),
    (Code::UnknownKey, "a misspelt key", |v| v.set("acess", "rw")),
    (Code::MissingKey, "no address", |v| {
        let register = v.register(|_| true)?;
        v.node(&register)
            .entries()
            .retain(|(key, _)| key != "address");
        Some(())
    }),
    (Code::MissingKey, "a stride alone", |v| v.set("stride", 2)),
    (Code::BadValue, "a flag that is a word", |v| {
        v.set("volatile", "often")
    }),
    (Code::BadNumber, "a leading zero", |v| {
        v.set("address", "010")
    }),
    (Code::BadNumber, "half a byte", |v| v.set("width", 12)),
    (Code::BadBits, "bits from low to high", |v| {
        v.flag_with("bits", "0:5")
    }),
    (Code::BadBits, "a bare list of bits", |v| {
        v.flag_with("bits", Yaml::list([7, 4]))
    }),
    (Code::Conflict, "an order for what is never written", |v| {
        let register = v.register(|register| !register.writable)?;
        v.node(&register).set("write_last", true);
        Some(())
    }),
    (Code::UnknownName, "no such enum", |v| {
        v.flag_with("values", "missing")
    }),
    (Code::UnknownName, "no such register", |v| {
        v.flag_with("bits", "missing.0")
    }),
    (Code::UnknownName, "no such field", |v| {
        v.rule(Yaml::map(), one("missing", 1))
    }),
    (Code::AmbiguousName, "an array for an element", |v| {
        let mut seconds = v.chip.registers.iter().filter(|r| r.element == Some(1));
        let bits = format!("{}.0", seconds.next()?.declaration);
        v.tree.at("fields").set("planted", bits);
        Some(())
    }),
    (Code::BadName, "a name outside ASCII", |v| {
        v.flag_with("values", one("größe", "0bx"))
    }),
    (Code::NameCollision, "names that differ in case", |v| {
        v.flag_with("values", one("on_hold", 0).with("OnHold", 1))
    }),
    (Code::NameCollision, "a getter called as a setter", |v| {
        let field = v.field(|chip, f| f.image_name.is_some() && chip.is_settable(f))?;
        let (register, bit) = v.free_bit(|_| true)?;
        let name = format!("set_{}", field.image_name?);
        v.tree
            .at("fields")
            .set(&name, format!("{}.{bit}", register.name));
        Some(())
    }),
    (Code::FieldOverlap, "a written bit twice", |v| {
        let field = v.field(Chip::is_settable)?;
        let slice = v.pick(field.write)?;
        v.intrude(slice, "wo")
    }),
    (Code::FieldOverlap, "a read bit twice", |v| {
        let field = v.field(|_, field| !field.read.is_empty())?;
        let slice = v.pick(field.read)?;
        v.intrude(slice, "ro")
    }),
    (Code::BitsOutside, "one bit too high", |v| {
        let register = v.register(|_| true)?;
        v.node(&register)
            .at("fields")
            .set("planted", register.width);
        Some(())
    }),
    (Code::UnequalSides, "a wider read side", |v| {
        v.flag_with("read_bits", "1:0")
    }),
    (
        Code::WrongDirection,
        "a write to a read-only register",
        |v| {
            let register = v
                .chip
                .registers
                .iter()
                .position(|register| !register.writable)?;
            v.intrude(
                Slice {
                    register,
                    msb: 0,
                    lsb: 0,
                },
                "wo",
            )
        },
    ),
    (
        Code::AddressOverlap,
        "the last address of another register",
        |v| {
            let other = v.pick(v.chip.registers.clone())?;
            let last = if v.chip.byte_addressed {
                other.width / 8 - 1
            } else {
                0
            };
            v.tree
                .at("registers")
                .set("planted", one("address", other.address + u16::from(last)));
            Some(())
        },
    ),
    (Code::AddressOutside, "one address too high", |v| {
        v.set("address", 1u32 << v.chip.address_bits)
    }),
    (Code::ResetTooWide, "one bit too many", |v| {
        let register = v.register(|register| register.width < 64)?;
        v.node(&register).set("reset", ones(register.width) + 1);
        Some(())
    }),
    (Code::ResetForbidden, "a reset without a name", |v| {
        let (register, bit) = v.free_bit(|register| register.reset.is_some())?;
        let node = one("bits", bit).with("values", one("other", !register.reset? >> bit & 1));
        v.node(&register).at("fields").set("planted", node);
        Some(())
    }),
    (Code::CodeTooWide, "a value", |v| {
        v.flag_with("values", one("two", 2))
    }),
    (Code::CodeTooWide, "a fixed code", |v| {
        v.flag_with("fixed", 2)
    }),
    (Code::CodeTooWide, "a rule's code", |v| {
        let field = v.setting().filter(|field| field.meaning.width < 64)?;
        v.rule(Yaml::map(), one(&field.path, ones(field.meaning.width) + 1))
    }),
    (Code::CodeOverlap, "a code within a pattern", |v| {
        v.flag_with("values", one("any", "0bx").with("one", 1))
    }),
    (Code::BadScale, "no step", |v| {
        v.flag_with("scale", one("step", 0))
    }),
    (Code::UnsatisfiableRule, "a rule against itself", |v| {
        let field = v.setting()?;
        v.rule(one(&field.path, 0), one(&field.path, 1))
    }),
    (
        Code::UnsatisfiableVariant,
        "a variant against itself",
        |v| {
            let field = v.setting()?;
            let variant = one("fixed", one(&field.path, 0)).with("allow", one(&field.path, 1));
            v.tree.at("variants").set("planted", variant);
            Some(())
        },
    ),
    (Code::OrderCycle, "two registers before each other", |v| {
        let first = v.register(|register| register.writable)?;
        let second = v.register(|register| register.writable && register.name != first.name)?;
        v.node(&first).set("write_before", &second.name);
        v.node(&second).set("write_before", &first.name);
        Some(())
    }),
    (Code::EightBitAddress, "an address byte", |v| {
        v.bus("i2c")?.set("address", "0x8A");
        Some(())
    }),
    (Code::NeedsBurst, "a wide register without bursts", |v| {
        v.register(|register| register.width > 8 && register.writable)
            .filter(|_| v.chip.byte_addressed)?;
        v.bus("spi")?.set("burst_write", false);
        Some(())
    }),
    (Code::FlagClash, "a flag within an address", |v| {
        let address = v.register(|register| register.address != 0)?.address;
        v.bus("i2c")?
            .set("burst_flag", 1 << address.trailing_zeros());
        (!v.chip.replies).then_some(())
    }),
    (Code::BadPaging, "pages and no way to select them", |v| {
        v.chip.registers.iter().find_map(|register| register.page)?;
        v.tree.entries().retain(|(key, _)| key != "page_select");
        Some(())
    }),
    (Code::BadPaging, "a page past the field", |v| {
        v.chip.page_select?;
        v.set("page", 4)
    }),
];

#[test]
fn each_fault_gets_its_code_and_no_other() {
    let specs: Vec<_> = (0..24).map(random_spec).collect();
    for (code, what, plant) in FAULTS {
        let mut planted = 0;
        for (spec, seed) in specs.iter().cloned().zip(0..) {
            let mut victim = Victim {
                tree: spec.tree,
                chip: spec.chip,
                rng: Rng::with_seed(seed),
            };
            if plant(&mut victim).is_none() {
                continue;
            }
            planted += 1;
            let yaml = victim.tree.text();
            let compiled = compile_text(Path::new("faulty.yaml"), &yaml);
            let mut codes: Vec<Code> = compiled.report.diagnostics.iter().map(|d| d.code).collect();
            codes.dedup();
            let rendered = compiled.report.render(false);
            assert_eq!(codes, [*code], "{what}, seed {seed}:\n{yaml}\n{rendered}");
            assert!(compiled.model.is_none(), "{what}, seed {seed}");
        }
        assert!(planted >= 3, "{what} was planted only {planted} times");
    }
}

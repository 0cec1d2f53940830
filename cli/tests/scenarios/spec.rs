//! What the runners must know of a spec in order to spell a call. Nearly all is from `regsmith dump`.

use serde_json::Value;

use crate::common;

pub struct Spec {
    pub path: String,
    /// The stem of its generated files, and of its C names.
    pub module: String,
    pub registers: Vec<Register>,
    pub fields: Vec<Field>,
    pub dump: Value,
    /// Whether it states a wait, so that a driver needs a delay.
    pub waits: bool,
    /// The layout that its bus's `status` names.
    pub status: Option<String>,
}

#[derive(Clone, PartialEq)]
pub struct Register {
    pub name: String,
    /// Its name without any element's label.
    pub declaration: String,
    pub layout: Option<String>,
    /// Its place among the registers of a repeated declaration.
    pub element: Option<u64>,
    pub page: Option<u64>,
    pub address: u64,
    pub width: u32,
    /// The reset value, as it is written.
    pub reset: Option<u64>,
    pub writable: bool,
    pub readable: bool,
    /// Whether a refresh reads it: it is volatile, and no read clears it.
    pub refreshed: bool,
}

#[derive(Clone)]
pub struct Field {
    pub name: String,
    /// Its name as it was declared.
    pub short: String,
    /// The register that declares it. A split field and a command's have none.
    pub register: Option<Register>,
    /// Its name on the whole-chip images.
    pub stem: String,
    /// Whether Rust has accessors for it there.
    pub on_images: bool,
    /// The name of its scale.
    pub scale: String,
    /// The name of its enum.
    pub enumeration: String,
    pub element: Option<u64>,
    pub width: u32,
    pub signed: bool,
    pub has_range: bool,
    /// Whether it is BCD, so that a reading can fail.
    pub is_bcd: bool,
    /// Whether one of its values takes all other codes.
    pub has_rest: bool,
    /// Whether it resets the chip.
    pub resets: bool,
    pub unit: Option<String>,
    /// Each value's name and codes, the written one first.
    pub values: Vec<(String, Vec<u64>)>,
    pub write: Vec<Slice>,
    pub read: Vec<Slice>,
}

#[derive(Clone)]
pub struct Slice {
    pub register: String,
    /// Its bits among the lowest 64 of the register.
    pub mask: u64,
    pub lsb: u32,
    /// The place of its lowest bit in the field's code.
    pub shift: u32,
}

/// What a scenario gives a value to.
#[derive(Clone)]
pub enum Item {
    Register(Register),
    Field(Box<Field>),
}

fn text(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned)
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn number(value: &Value) -> u64 {
    value.as_u64().expect("the dump has a number here")
}

impl Spec {
    pub fn open(path: String) -> Self {
        let dump = common::run(&["dump", &path, "--format", "json"]);
        let dump = dump.exits(0).json();
        let source = std::fs::read_to_string(&path).unwrap();
        let yaml: serde_yaml::Value = serde_yaml::from_str(&source).unwrap_or_default();
        let status = |bus| yaml["bus"][bus]["status"].as_str().map(str::to_owned);
        let mut spec = Self {
            waits: source.contains("wait: ") || source.contains("until: "),
            status: status("i2c").or(status("spi")),
            path,
            module: text(&dump["module"]).unwrap(),
            registers: list(&dump["registers"]).iter().map(register).collect(),
            fields: Vec::new(),
            dump,
        };
        let fields = list(&spec.dump["fields"]).iter();
        let strings = list(&spec.dump["registers"]).iter().flat_map(|register| {
            let strings = list(&register["strings"]).iter();
            strings.map(|string| spec.string(string, register))
        });
        let fields = fields.map(|field| spec.field(field, None));
        spec.fields = fields.chain(strings).collect();
        spec
    }

    pub fn register(&self, name: &str) -> Option<&Register> {
        self.registers.iter().find(|it| it.name == name)
    }

    /// A field by its full or its bare name, or else a register.
    pub fn item(&self, name: &str) -> Result<Item, String> {
        let named = |field: &&Field| field.name == name || field.short == name;
        let fields: Vec<_> = self.fields.iter().filter(named).collect();
        match (&fields[..], self.register(name)) {
            ([field], _) => Ok(Item::Field(Box::new((*field).clone()))),
            ([], Some(register)) => Ok(Item::Register(register.clone())),
            ([], None) => Err(format!("the spec has no `{name}`")),
            _ => Err(format!("several fields are called `{name}`")),
        }
    }

    /// A command, as the dump has it.
    pub fn command(&self, name: &str) -> Result<&Value, String> {
        let mut commands = list(&self.dump["commands"]).iter();
        let found = commands.find(|command| command["name"] == name);
        found.ok_or(format!("the spec has no command `{name}`"))
    }

    /// A field of a command's `input` or `output`.
    pub fn command_item(&self, command: &str, part: &str, name: &str) -> Result<Item, String> {
        let value = &self.command(command)?[part];
        let mut fields = list(&value["fields"]).iter().chain(list(&value["strings"]));
        let field = fields.find(|field| field["name"] == name);
        let field = field.ok_or(format!("the {part} of `{command}` has no `{name}`"))?;
        let owner = match part {
            "input" => command.to_owned(),
            _ => format!("{command}_{part}"),
        };
        Ok(Item::Field(Box::new(self.field(field, Some(&owner)))))
    }

    /// A field of the status.
    pub fn status_item(&self, name: &str) -> Result<Item, String> {
        let status = self.status.as_deref().ok_or("the spec has no status")?;
        let layouts = list(&self.dump["layouts"]).iter();
        let layouts = layouts.filter(|layout| layout["name"] == status);
        let mut fields = layouts.flat_map(|layout| list(&layout["fields"]));
        let field = fields.find(|field| field["name"] == name);
        let field = field.ok_or(format!("the status has no `{name}`"))?;
        Ok(Item::Field(Box::new(self.field(field, Some(status)))))
    }

    /// A register's byte string, as a field.
    fn string(&self, string: &Value, register: &Value) -> Field {
        let (mut field, mut slice) = (string.clone(), string.clone());
        (slice["register"], slice["shift"]) = (register["name"].clone(), 0.into());
        for (side, lacking) in [("write", "ro"), ("read", "wo")] {
            field[side] = Value::from_iter((string["access"] != lacking).then(|| slice.clone()));
        }
        Field {
            on_images: false,
            ..self.field(&field, None)
        }
    }

    fn field(&self, field: &Value, command: Option<&str>) -> Field {
        let [name, short] = ["name", "short_name"].map(|key| text(&field[key]).unwrap());
        let [write, read] = ["write", "read"].map(|side| slices(&field[side]));
        let owner = name.split_once('.').map(|(owner, _)| owner);
        let register = owner.and_then(|owner| self.register(owner)).cloned();
        let flat = self.dump["flat"] == true;
        let (mut stem, mut element) = (short.clone(), None);
        let mut on_images = true;
        let mut scale = None;
        if let Some(register) = &register {
            element = register.element;
            let registers = list(&self.dump["registers"]).iter();
            let inherited = registers
                .filter(|it| it["name"] == *register.name)
                .map(|it| list(&it["when"]).len());
            let is_view = list(&field["when"]).len() > inherited.sum();
            on_images = flat && register.layout.is_none();
            if !on_images {
                stem = format!("{}_{short}", register.declaration);
            }
            on_images |= is_view && register.layout.is_none();
            scale = register.layout.as_ref().map(|it| format!("{it}_{short}"));
        } else if let Some(command) = command {
            stem = format!("{command}_{short}");
        } else if name != short {
            // A split field of a block is repeated with it.
            let part = &write.iter().chain(&read).next().unwrap().register;
            let mut registers = list(&self.dump["registers"]).iter();
            let block = &registers.find(|it| it["name"] == **part).unwrap()["indices"][0];
            stem = format!("{}_{short}", text(&block["array"]).unwrap());
            element = block["number"].as_u64();
        }
        let scale = scale.unwrap_or(stem.clone());
        let value = |value: &Value| {
            let codes = std::iter::once(&value["code"]).chain(list(&value["codes"]));
            let names = std::iter::once(&value["name"]).chain(list(&value["aliases"]));
            let codes: Vec<u64> = codes.map(number).collect();
            Vec::from_iter(names.map(|name| (text(name).unwrap(), codes.clone())))
        };
        Field {
            enumeration: text(&field["enum"]).unwrap_or(scale.clone()),
            width: number(&field["width"]) as u32,
            signed: field["signed"] == true,
            has_range: !field["range"].is_null(),
            resets: !field["resets"].is_null(),
            is_bcd: field["encoding"] == "bcd",
            has_rest: !field["rest"].is_null(),
            // A program must say which curve it means, so such a quantity is left to the tools.
            unit: text(&field["scale"]["unit"]).filter(|_| field["scale"]["by"].is_null()),
            values: list(&field["values"]).iter().flat_map(value).collect(),
            name,
            short,
            register,
            stem,
            on_images,
            scale,
            element,
            write,
            read,
        }
    }

    /// The registers that an item is written to.
    pub fn written<'a>(&'a self, item: &'a Item) -> Vec<&'a Register> {
        match item {
            Item::Register(register) => vec![register],
            Item::Field(field) => self.holding(&field.write),
        }
    }

    pub fn holding(&self, slices: &[Slice]) -> Vec<&Register> {
        let holder = |slice: &Slice| self.register(&slice.register);
        slices.iter().filter_map(holder).collect()
    }
}

fn register(register: &Value) -> Register {
    let nest = |outer: Option<u64>, index: &Value| {
        Some(outer.unwrap_or(0) * number(&index["count"]) + number(&index["number"]))
    };
    Register {
        name: text(&register["name"]).unwrap(),
        declaration: text(&register["declaration"]).unwrap(),
        layout: text(&register["layout"]),
        element: list(&register["indices"]).iter().fold(None, nest),
        page: register["page"].as_u64(),
        address: number(&register["address"]),
        width: number(&register["width"]) as u32,
        reset: register["reset_written"].as_u64(),
        writable: register["access"] != "ro",
        readable: register["access"] != "wo",
        refreshed: register["volatile"] == true && register["masks"]["clear_on_read"] == 0,
    }
}

fn slices(slices: &Value) -> Vec<Slice> {
    let slice = |slice: &Value| {
        let [msb, lsb, shift] = ["msb", "lsb", "shift"].map(|key| number(&slice[key]) as u32);
        Slice {
            register: text(&slice["register"]).unwrap_or_default(),
            mask: (u64::MAX >> (63 - msb.min(63))) & u64::MAX.unbounded_shl(lsb),
            lsb,
            shift,
        }
    };
    list(slices).iter().map(slice).collect()
}

impl Register {
    /// The name of its value type.
    pub fn holder(&self) -> &str {
        self.layout.as_ref().unwrap_or(&self.declaration)
    }
}

impl Field {
    pub fn name_of(&self, code: i128) -> Option<&str> {
        let has = |codes: &[u64]| codes.iter().any(|it| i128::from(*it) == code);
        let value = self.values.iter().find(|(_, codes)| has(codes));
        value.map(|(name, _)| name.as_str())
    }

    /// Whether it has values, and some codes have no name.
    pub fn has_gaps(&self) -> bool {
        !self.values.is_empty()
            && !self.has_rest
            && (0..1 << self.width).any(|code| self.name_of(code).is_none())
    }

    pub fn is_flag(&self) -> bool {
        self.width == 1 && !self.signed && self.values.is_empty()
    }
}

impl Item {
    /// Its name in the dump.
    pub fn name(&self) -> &str {
        match self {
            Self::Register(register) => &register.name,
            Self::Field(field) => &field.name,
        }
    }

    pub fn field(&self) -> Option<&Field> {
        match self {
            Self::Register(_) => None,
            Self::Field(field) => Some(field),
        }
    }

    /// The register that it is, or that declares it.
    pub fn register(&self) -> Option<&Register> {
        match self {
            Self::Register(register) => Some(register),
            Self::Field(field) => field.register.as_ref(),
        }
    }

    pub fn width(&self) -> u32 {
        match self {
            Self::Register(register) => register.width,
            Self::Field(field) => field.width,
        }
    }

    /// Whether an integer of its width and sign holds `number`.
    pub fn fits(&self, number: i128) -> bool {
        match self {
            Self::Register(register) => number >> register.width == 0,
            Self::Field(field) if field.signed => matches!(number >> (field.width - 1), 0 | -1),
            Self::Field(field) => number >> field.width == 0,
        }
    }
}

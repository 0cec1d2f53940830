//! Writes the calls as C, by the names that `docs/c.md` gives, and builds the player.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

use crate::common::Run;
use crate::player::{Player, playable};
use crate::scenario::{Call, Scenario, Setting, Step, Value};
use crate::spec::{Field, Item, Register, list};
use crate::suite::SUITE;

const FLAGS: &str = "-std=c99 -Wall -Wextra -Werror -Wno-unused-function -Wno-unused-variable \
                     -fsanitize=address,undefined -fno-sanitize-recover=all";

static PROGRAM: LazyLock<PathBuf> = LazyLock::new(|| {
    // A cap and an interface hold for a whole file, so there is one for each.
    let mut files: BTreeMap<_, Vec<_>> = BTreeMap::new();
    let mut cases = String::new();
    for (number, scenario) in SUITE.programs().enumerate() {
        let file = files.entry((scenario.max_transfer, scenario.interface));
        file.or_default().push((number, scenario));
        cases += &format!(
            "case {number}: {{ void program{number}(void); program{number}(); break; }}\n"
        );
    }
    let mut main = format!("int main(void) {{ for (;;) switch (next()) {{\n{cases}}} }}\n");
    let mut compiler = Command::new("cc");
    compiler.args(FLAGS.split_whitespace());
    for (index, programs) in files.values().enumerate() {
        let name = format!("calls{index}.c");
        compiler.arg(source("c", &name, programs, &std::mem::take(&mut main)));
    }
    Run::of(compiler.arg("-o").arg(SUITE.path("c/player"))).ok();
    SUITE.path("c/player")
});

/// Writes a file with the function `program<number>` of each scenario, and then `main`. They must
/// agree in their cap and in the use of an interface.
pub fn source(folder: &str, name: &str, programs: &[(usize, &Scenario)], main: &str) -> PathBuf {
    let (mut text, first) = (String::new(), programs[0].1);
    if let Some(cap) = first.max_transfer {
        text += &format!("#define REGSMITH_MAX_TRANSFER {cap}\n");
    }
    for module in BTreeSet::from_iter(programs.iter().map(|(_, it)| &it.spec.module)) {
        if first.interface {
            text += &format!("#define {}_INTERFACE 1\n", module.to_uppercase());
        }
        text += &format!("#include \"../generated/c/{module}.h\"\n");
    }
    text += "#include \"player.h\"\n";
    for (number, scenario) in programs {
        text += &Program::new(scenario).function(*number);
    }
    let [header, name] = ["player.h", name].map(|file| format!("{folder}/{file}"));
    let scratch = &SUITE.scratch;
    scratch.file(&header, include_str!("programs/player.h"));
    scratch.file(&name, &(text + main));
    SUITE.path(name)
}

pub fn player() -> Player {
    // Nothing allocates, and the leak check cannot run under a debugger or in some containers.
    Player::start(Command::new(&*PROGRAM).env("ASAN_OPTIONS", "detect_leaks=0"))
}

/// Whether the call can be written in C, where a setter takes any number.
pub fn can(_: &Scenario, step: &Step) -> bool {
    let fits = |it: &Setting| match (it.value, it.item.field()) {
        (Value::Number(_), Some(field)) if !is_bool(field) => true,
        (Value::Number(number), _) => it.item.fits(number),
        _ => true,
    };
    step.call.settings().iter().all(fits)
}

/// Whether the chip's header runs frames.
pub fn has_frames(scenario: &Scenario) -> bool {
    Program::new(scenario).has("P_framed(")
}

fn is_bool(field: &Field) -> bool {
    field.is_flag() && !field.has_range && field.unit.is_none()
}

fn integer(width: u32, signed: bool) -> String {
    let unsigned = if signed { "" } else { "u" };
    format!("{unsigned}int{}_t", width.next_power_of_two().max(8))
}

/// The argument that picks an element, or nothing.
fn element(element: Option<u64>) -> String {
    element.map_or(String::new(), |element| format!(", {element}"))
}

/// Writes one scenario. In its statements `$` stands for the header's prefix, and `@` for the same
/// in capitals.
struct Program<'a> {
    scenario: &'a Scenario,
    header: String,
}

impl<'a> Program<'a> {
    fn new(scenario: &'a Scenario) -> Self {
        let path = SUITE.path(format!("generated/c/{}.h", scenario.spec.module));
        let header = fs::read_to_string(path).unwrap();
        Self { scenario, header }
    }

    /// Whether the header declares a name. Many exist only where the chip has a use for them.
    fn has(&self, name: &str) -> bool {
        let module = &self.scenario.spec.module;
        self.header.contains(&format!(" {module}_{name}"))
    }

    /// The parameters of a function.
    fn head(&self, name: &str) -> &str {
        let name = format!(" {}_{name}(", self.scenario.spec.module);
        let rest = self.header.split_once(&name).unwrap_or_default().1;
        rest.lines().next().unwrap_or_default()
    }

    /// Statements that leave a register's value in `x`, from its reset value or else from zeros.
    fn build(&self, register: &Register, reset: bool, settings: &[Setting]) -> String {
        let (holder, constant) = (
            register.holder(),
            format!("{}_RESET", register.name.to_uppercase()),
        );
        let start = match (register.width > 64, reset) {
            (true, true) if self.header.contains(&format!("_{constant} ")) => {
                format!("@{constant}")
            }
            (true, _) => "{{0}}".to_owned(),
            (false, _) => format!("{}u", register.reset.filter(|_| reset).unwrap_or(0)),
        };
        let setters: String = settings.iter().map(|it| set_on_value(holder, it)).collect();
        format!(
            "{} x = {start}; {setters}",
            value_type(holder, register.width)
        )
    }

    /// The mask of `settings` in a long register, as an argument.
    fn long_mask(&self, register: &Register, settings: &[Setting]) -> String {
        let mut mask = vec![0u8; register.width.div_ceil(8) as usize];
        for field in settings.iter().filter_map(|it| it.item.field()) {
            let mut top = field.width;
            for slice in &field.write {
                for bit in slice.lsb..slice.lsb + top - slice.shift {
                    mask[bit as usize / 8] |= 1 << (bit % 8);
                }
                top = slice.shift;
            }
        }
        let mut registers = list(&self.scenario.spec.dump["registers"]).iter();
        if registers.any(|it| it["name"] == *register.name && it["byte_order"] != "little") {
            mask.reverse();
        }
        format!("&(${}_t){{{}}}", register.holder(), array(&mask))
    }

    fn function(&self, number: usize) -> String {
        let scenario = self.scenario;
        let variant = match &scenario.variant {
            Some(variant) => format!(", @Variant_{}", variant.to_uppercase()),
            None if self.has("init_variant(") => ", @Family".to_owned(),
            None => String::new(),
        };
        let (bus, address) = match scenario.address {
            Some(address) => ("i2c", format!(", {address}")),
            None if scenario.interface => ("interface", String::new()),
            None => ("spi", String::new()),
        };
        let head = self.head(&format!("open_{bus}"));
        let kind = if head.contains("duplex_t") {
            "duplex"
        } else {
            bus
        };
        let delay = if head.contains("delay_t") {
            ", &delay"
        } else {
            ""
        };
        let callbacks = match scenario.interface {
            true => "on_write, on_read, on_command".to_owned(),
            false => format!("on_{kind}"),
        };
        let mut open = format!(
            "const regsmith_{kind}_t bus = {{{callbacks}, NULL}};\n\
             const regsmith_delay_t delay = {{on_wait, NULL}};\n$port_t opened, *port = &opened;\n\
             SPOIL(opened);\nif ($open_{bus}(port, &bus{address}{delay}{variant})) abort();\n"
        );
        if scenario.has_shadow() {
            let mut starts = ["controls_lay_resets", "controls_reset"].into_iter();
            let resets = starts.find(|name| self.has(&format!("{name}(")));
            open += &format!(
                "$t chip; $controls_t start; SPOIL(chip); SPOIL(start);\n\
                 $controls_zero(&start); ${}(&start);\n\
                 $init_from(&chip, port, &start); port = &chip.port;\n",
                resets.unwrap_or("controls_zero")
            );
        }
        let case = |(index, step)| format!("case {index}: {{ {} break; }}\n", self.call(step));
        let cases = playable(scenario, can).iter().enumerate().map(case);
        let body = format!(
            "{open}for (long call; (call = next()) >= 0;) {{\n\
             regsmith_result_t result = REGSMITH_OK;\nswitch (call) {{\n{}}}\ndone(result); }}",
            cases.collect::<String>()
        );
        let prefix = format!("{}_", scenario.spec.module);
        let body = body
            .replace('$', &prefix)
            .replace('@', &prefix.to_uppercase());
        format!(
            "/* {} */\nvoid program{number}(void) {{\n{body} }}\n\n",
            scenario.title
        )
    }

    /// The statements of one call.
    fn call(&self, step: &Step) -> String {
        let settings = step.call.settings();
        let conversions: String = settings.iter().filter_map(conversion).collect();
        let offset = element(step.offset.map(u64::from));
        let register = || settings[0].item.register().expect("a register is named");
        let show = |one: &dyn Fn(&Item) -> String| -> String {
            step.gives.iter().map(|it| one(&it.item)).collect()
        };
        let readings = |call| format!("$readings_t x; TRY({call}); {}", show(&show_in_readings));
        conversions
            + &match &step.call {
                Call::AssumeReset => "$assume_reset(&chip);".to_owned(),
                Call::Load => readings("$load(&chip, &x)"),
                Call::ReadAll => readings("$read_all(port, &x)"),
                Call::Refresh if !self.has("refresh(") => String::new(),
                Call::Refresh => "TRY($refresh(&chip));".to_owned(),
                Call::Flush => "TRY($flush(&chip));".to_owned(),
                Call::Restore => "TRY($restore(&chip));".to_owned(),
                Call::Procedure(name) => {
                    let delay = if self.head(&format!("run_{name}")).contains("delay_t") {
                        ", &delay"
                    } else {
                        ""
                    };
                    let named = step
                        .says
                        .as_ref()
                        .map(|_| format!("printf(\"value {name}, step %u\\n\", step);"));
                    format!(
                        "unsigned step; result = $run_{name}(&chip{delay}, &step); {}",
                        named.unwrap_or_default()
                    )
                }
                Call::Stage(_) => self.stage(settings),
                Call::Update(_) => self.update(settings),
                Call::Write(_) => {
                    let value = passed("x", register().width);
                    self.build(register(), true, settings) + &direct("write", register(), &value)
                }
                Call::Modify(_) if register().width > 64 => {
                    let arguments = self.long_mask(register(), settings) + ", &x";
                    self.build(register(), false, settings)
                        + &direct("modify", register(), &arguments)
                }
                Call::Modify(_) => {
                    let slices = settings
                        .iter()
                        .flat_map(|it| &it.item.field().unwrap().write);
                    let mask = slices.fold(0, |mask, slice| mask | slice.mask);
                    let call = direct("modify", register(), &format!("{mask}u, x"));
                    self.build(register(), false, settings) + &call
                }
                Call::Read(Item::Register(register)) => self.read(register, step),
                Call::Read(Item::Field(field)) => {
                    let call = format!("$fetch_{}(port{}", field.stem, element(field.element));
                    get(field, &call, true)
                }
                Call::Command(name, _) => {
                    let command = self.scenario.spec.command(name).unwrap();
                    let width = |part: &str| command[part]["width"].as_u64().map(|it| it as u32);
                    let (mut text, mut arguments) = (String::new(), String::new());
                    if let Some(width) = width("input").filter(|_| !settings.is_empty()) {
                        text +=
                            &format!("{} x; memset(&x, 0, sizeof x); ", value_type(name, width));
                        text.extend(settings.iter().map(|it| set_on_value(name, it)));
                        arguments += &format!(", {}", passed("x", width));
                    }
                    let holder = format!("{name}_output");
                    if let Some(width) = width("output") {
                        text += &format!("{} y; ", value_type(&holder, width));
                        arguments += ", &y";
                    }
                    let output = passed("y", width("output").unwrap_or(0));
                    let shown = show(&|item| show_in(item, &holder, &output, "y"));
                    format!("{text}TRY($send_{name}(port{arguments})); {shown}")
                }
                Call::WriteBuffer(name, bytes) => {
                    let bytes = array(bytes);
                    format!(
                        "const uint8_t x[] = {bytes}; TRY($write_{name}(port{offset}, x, sizeof x));"
                    )
                }
                Call::ReadBuffer(name, bytes) => format!(
                    "uint8_t x[{}]; TRY($read_{name}(port{offset}, x, sizeof x)); SHOW_BYTES(x);",
                    bytes.len()
                ),
                Call::Status => self.status(step),
                Call::Encode(..) | Call::Capture => unreachable!("no program makes these"),
            }
    }

    fn is_refreshed(&self, setting: &Setting) -> bool {
        let registers = self.scenario.spec.written(&setting.item);
        registers.iter().any(|register| register.refreshed)
    }

    /// Whether this is the change of one field whose setter calls `refresh`.
    fn refreshes(&self, settings: &[Setting]) -> bool {
        matches!(settings, [one] if one.item.field().is_some() && self.is_refreshed(one))
    }

    /// One value goes through its setter, unless that uses the bus. The rest go through a draft.
    fn stage(&self, settings: &[Setting]) -> String {
        match settings {
            [one] if !self.refreshes(settings) => set("", "chip", one),
            _ => {
                let setters = settings.iter().map(|it| set("controls_", "draft", it));
                format!(
                    "$controls_t draft; $draft(&chip, &draft); {}TRY($stage(&chip, &draft));",
                    setters.collect::<String>()
                )
            }
        }
    }

    /// C has no `update`, so this is what its manual tells a caller to write in its place.
    fn update(&self, settings: &[Setting]) -> String {
        let stage = self.stage(settings);
        let staged = if self.refreshes(settings) {
            set("", "chip", &settings[0])
        } else if !self.has("refresh(") {
            stage
        } else if settings.iter().any(|it| self.is_refreshed(it)) {
            // The caller stages nothing on old bits, and so knows that the change is dropped.
            format!(
                "result = $refresh(&chip); TRY(result == REGSMITH_E_BUS ? REGSMITH_E_DROPPED : result); {stage}"
            )
        } else {
            format!(
                "regsmith_result_t fresh = $refresh(&chip); \
                 TRY(fresh == REGSMITH_E_CHECK ? fresh : REGSMITH_OK); {stage} TRY(fresh);"
            )
        };
        staged + " TRY($flush(&chip));"
    }

    fn status(&self, step: &Step) -> String {
        let layout = self.scenario.spec.status.as_deref().unwrap();
        let kind = self.head("last_status").rsplit(' ').nth(1).unwrap();
        let (holder, argument) = match kind.ends_with("_reading_t") {
            true => (format!("{layout}_reading"), "&x"),
            false => (layout.to_owned(), "x"),
        };
        let shown = step
            .gives
            .iter()
            .map(|it| show_in(&it.item, &holder, argument, "x"));
        format!(
            "{kind} x; if ($last_status(port, &x)) {{ {} }}",
            shown.collect::<String>()
        )
    }

    fn read(&self, register: &Register, step: &Step) -> String {
        let reading = format!("{}_reading", register.holder());
        let (kind, holder, argument, bits) = match self.has(&format!("{reading}_t")) {
            true => (format!("${reading}_t"), &*reading, "&x", "x.bits"),
            false if register.width > 64 => (
                value_type(register.holder(), register.width),
                register.holder(),
                "&x",
                "x",
            ),
            false => (integer(register.width, false), register.holder(), "x", "x"),
        };
        let shown = step.gives.iter();
        let shown = shown.map(|it| show_in(&it.item, holder, argument, bits));
        let call = direct("read", register, "&x");
        format!("{kind} x; {call}{}", shown.collect::<String>())
    }
}

fn direct(verb: &str, register: &Register, arguments: &str) -> String {
    let (name, element) = (&register.declaration, element(register.element));
    format!("TRY(${verb}_{name}(port{element}, {arguments})); ")
}

/// The type of a whole value.
fn value_type(holder: &str, width: u32) -> String {
    match width > 64 {
        true => format!("${holder}_t"),
        false => integer(width, false),
    }
}

/// A whole value as an argument.
fn passed(variable: &str, width: u32) -> String {
    format!("{}{variable}", if width > 64 { "&" } else { "" })
}

fn array(bytes: &[u8]) -> String {
    format!("{bytes:?}").replace('[', "{").replace(']', "}")
}

/// The type through which a getter gives a field.
fn output(field: &Field) -> String {
    match is_bool(field) {
        true => "bool".to_owned(),
        false if field.values.is_empty() || field.has_gaps() => integer(field.width, field.signed),
        false => format!("${}_t", field.enumeration),
    }
}

/// Statements that put the code of a quantity into the variable that `argument` names.
fn conversion(setting: &Setting) -> Option<String> {
    let (Value::Quantity(quantity), Some(field)) = (setting.value, setting.item.field()) else {
        return None;
    };
    let (kind, code, scale) = (output(field), argument(setting), &field.scale);
    Some(format!(
        "{kind} {code}; TRY($code_of_{scale}({quantity:?}, &{code})); "
    ))
}

fn argument(Setting { item, text, value }: &Setting) -> String {
    match (value, item.field()) {
        (Value::Name(_), Some(field)) => format!("@{}_{text}", field.enumeration).to_uppercase(),
        (Value::Number(number @ 0..), _) if *number > i64::MAX.into() => format!("{number}u"),
        (Value::Number(number), _) => number.to_string(),
        _ => format!("code_{}", item.name().replace('.', "_")),
    }
}

fn set_on_value(holder: &str, setting: &Setting) -> String {
    let (value, bytes) = (argument(setting), setting.bytes().map(|it| array(&it)));
    match &setting.item {
        Item::Register(_) if let Some(bytes) = &bytes => format!("x = (${holder}_t){{{bytes}}}; "),
        Item::Field(field) if let Some(bytes) = &bytes => format!(
            "${holder}_set_{}(&x, (const uint8_t[]){bytes}); ",
            field.short
        ),
        Item::Register(_) => format!("x = {value}; "),
        Item::Field(field) => format!("TRY(${holder}_set_{}(&x, {value})); ", field.short),
    }
}

/// Sets a field or pokes a register, in the shadow or in a draft.
fn set(prefix: &str, variable: &str, setting: &Setting) -> String {
    let (verb, name, index) = match &setting.item {
        Item::Register(register) => ("poke", &register.declaration, register.element),
        Item::Field(field) => ("set", &field.stem, field.element),
    };
    let element = element(index);
    if let (Value::Bytes, Some(register)) = (setting.value, setting.item.register()) {
        // A byte string has no setter on the images, so its whole register is replaced.
        let (name, holder) = (&register.declaration, register.holder());
        let controls = if prefix.is_empty() {
            "chip.controls"
        } else {
            variable
        };
        return format!(
            "{{ ${holder}_t x; TRY($controls_peek_{name}(&{controls}{element}, &x)); {}\
             TRY(${prefix}poke_{name}(&{variable}{element}, &x)); }} ",
            set_on_value(holder, setting)
        );
    }
    let value = argument(setting);
    format!("TRY(${prefix}{verb}_{name}(&{variable}{element}, {value})); ")
}

/// Prints what a getter gives. `call` lacks its closing parenthesis.
fn get(field: &Field, call: &str, can_fail: bool) -> String {
    let show = if field.signed { "show_signed" } else { "SHOW" };
    match can_fail || field.has_gaps() || field.is_bcd {
        true => format!("{{ {} v; FETCH({call}, &v), {show}(v)); }} ", output(field)),
        false => format!("{show}({call})); "),
    }
}

/// The same, for a register's value or a command's output.
fn show_in(item: &Item, holder: &str, argument: &str, bits: &str) -> String {
    match item {
        Item::Register(it) if it.width > 64 => "SHOW_BYTES(x.bytes); ".to_owned(),
        Item::Register(_) => format!("SHOW({bits}); "),
        Item::Field(it) if it.width > 64 => format!(
            "{{ uint8_t v[{}]; ${holder}_get_{}({argument}, v); SHOW_BYTES(v); }} ",
            it.width / 8,
            it.short
        ),
        Item::Field(it) => get(it, &format!("${holder}_get_{}({argument}", it.short), false),
    }
}

fn show_in_readings(item: &Item) -> String {
    if let Some(register) = item.register().filter(|_| item.width() > 64) {
        let (name, holder, element) = (
            &register.declaration,
            register.holder(),
            element(register.element),
        );
        let shown = show_in(item, holder, "&x", "x");
        return format!(
            "{{ ${holder}_t y; TRY($readings_peek_{name}(&x{element}, &y)); ${holder}_t x = y; {shown}}} "
        );
    }
    match item {
        Item::Register(it) if it.element.is_some() => format!(
            "{{ {} v; TRY($readings_peek_{}(&x{}, &v)); SHOW(v); }} ",
            integer(it.width, false),
            it.declaration,
            element(it.element)
        ),
        Item::Register(it) => format!("SHOW($readings_peek_{}(&x)); ", it.declaration),
        Item::Field(it) => {
            let call = format!("$readings_get_{}(&x{}", it.stem, element(it.element));
            get(it, &call, it.element.is_some())
        }
    }
}

//! Writes the calls as Rust, by the names that `docs/rust.md` gives, and builds the player.

use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

use crate::player::{Player, playable};
use crate::scenario::{Call, Scenario, Setting, Step, Value};
use crate::spec::{Field, Item, Register};
use crate::suite::SUITE;

static PROGRAM: LazyLock<PathBuf> = LazyLock::new(|| {
    let arms: String = SUITE.programs().enumerate().map(program).collect();
    let calls =
        format!("pub fn open(program: i64) {{ match program {{\n{arms}_ => panic!() }} }}\n");
    SUITE.scratch.file("src/calls.rs", &calls);
    let scratch = SUITE
        .scratch
        .file("src/main.rs", include_str!("programs/player.rs"));
    scratch
        .build()
        .unwrap_or_else(|errors| panic!("{errors:.8000}"))
});

/// `mode` is `blocking`, `async`, or `dropping`: async, but a future is dropped where the bus fails.
pub fn player(mode: &str) -> Player {
    Player::start(Command::new(&*PROGRAM).arg(mode))
}

/// Whether the call can be written in Rust, where many wrong values do not compile.
pub fn can(scenario: &Scenario, step: &Step) -> bool {
    let has_type = |it: &Setting| match it.value {
        Value::Number(number) => !it.is_unnamed() && it.item.fits(number),
        _ => true,
    };
    let is_direct = matches!(step.call, Call::Write(_) | Call::Modify(_));
    step.call.settings().iter().all(has_type) && !(is_direct && scenario.has_shadow())
}

/// A name as a type or a value has it.
fn pascal(name: &str) -> String {
    let mut joined = String::new();
    for word in name.split('_') {
        // An underscore stands before a leading digit, and between two numbers.
        let follows_letter = joined.ends_with(char::is_alphabetic);
        joined.extend((word.starts_with(char::is_numeric) && !follows_letter).then_some('_'));
        joined += &(word[..1].to_uppercase() + &word[1..].to_lowercase());
    }
    joined
}

fn program((number, scenario): (usize, &Scenario)) -> String {
    let device = match &scenario.variant {
        Some(variant) => format!("variants::{}", pascal(variant)),
        None => pascal(scenario.spec.dump["device"].as_str().unwrap()),
    };
    let (kind, start) = match scenario.has_shadow() {
        true => ("Shadow", ", Controls::ZERO.with_resets()"),
        false => ("Direct", ""),
    };
    let open = match scenario.address {
        Some(address) => format!("i2c_at(Bus, I2cAddress::new({address}).unwrap(){start})"),
        None if scenario.interface => format!("custom(Bus{start})"),
        None => format!("spi(Bus{start})"),
    };
    let cap = scenario.max_transfer.map(|it| format!(".capped::<{it}>()"));
    let delay = scenario.spec.waits.then_some(".with_delay(Bus)");
    let steps = playable(scenario, can).iter().enumerate();
    let arms = steps.map(|(index, step)| format!("    {index} => {},\n", call(scenario, step)));
    format!(
        "// {}\n{number} => apart(|| {{\n    use crate::chips::{}::*;\n    type D = {device};\n    \
         let mut chip = {kind}::<D, _>::{open}{}{};\n    loop {{ match next() {{\n{}    _ => break }} }}\n}}),\n",
        scenario.title,
        scenario.spec.module,
        cap.unwrap_or_default(),
        delay.unwrap_or_default(),
        arms.collect::<String>(),
    )
}

/// An expression that makes the call and prints how it went.
fn call(scenario: &Scenario, step: &Step) -> String {
    let settings = step.call.settings();
    let change = || {
        let setters: String = settings.iter().map(set_on_controls).collect();
        format!("change::<D>(|c| c{setters})")
    };
    let setters = || settings.iter().map(set_on_value).collect::<String>();
    let register = || settings[0].item.register().expect("a register is named");
    let mut shown: String = match &step.call {
        Call::Load | Call::ReadAll => step.gives.iter().map(show_in_readings).collect(),
        Call::Read(Item::Field(field)) => step.gives.iter().map(|_| show(field, "x")).collect(),
        _ => step.gives.iter().map(|it| show_in(&it.item, "x")).collect(),
    };
    let buffer = |name: &str| {
        let at = step.offset.map(|offset| format!(".at({offset})"));
        format!("buffers::{}{}", name.to_uppercase(), at.unwrap_or_default())
    };
    let mut before = String::new();
    let method = match &step.call {
        Call::AssumeReset => return "{ chip.assume_reset(); done(\"ok\") }".to_owned(),
        Call::Status => {
            return format!("{{ let x = chip.last_status().unwrap(); {shown} done(\"ok\") }}");
        }
        Call::Load => "load()".to_owned(),
        Call::Refresh => "refresh()".to_owned(),
        Call::Flush => "flush()".to_owned(),
        Call::Restore => "restore()".to_owned(),
        Call::ReadAll => "read_all()".to_owned(),
        Call::Procedure(name) => format!("{name}()"),
        Call::Stage(_) => format!("stage({})", change()),
        Call::Update(_) => format!("update({})", change()),
        Call::Write(_) => {
            let start = match register().width {
                ..=64 => from_bits(register(), register().reset.unwrap_or(0).into()),
                _ => format!("{}::RESET.clone()", value_type(register())),
            };
            let value = match settings[0].item {
                Item::Register(_) => argument(&settings[0]),
                Item::Field(_) => format!("*{start}{}", setters()),
            };
            on_register("write", register(), &value)
        }
        Call::Modify(_) => modify(register(), &setters()),
        Call::Read(Item::Register(register)) => getter("read", register),
        Call::Read(Item::Field(field)) => {
            let index = field.element.map(|element| format!("[{element}]"));
            let name = field.stem.to_uppercase();
            format!("read_field(fields::{name}{})", index.unwrap_or_default())
        }
        Call::Command(name, _) => match scenario.spec.command(name).unwrap()["input"].is_null() {
            true => format!("command(commands::{})", pascal(name)),
            false => format!(
                "command(commands::{}::new(){}.clone())",
                pascal(name),
                setters()
            ),
        },
        Call::WriteBuffer(name, bytes) => {
            format!("write_buffer({}, &{bytes:?})", buffer(name))
        }
        Call::ReadBuffer(name, bytes) => {
            before = format!("let mut bytes = [0; {}]; ", bytes.len());
            shown = "bytes.into_iter().for_each(value);".to_owned();
            format!("read_buffer({}, &mut bytes)", buffer(name))
        }
        Call::Encode(..) | Call::Capture => unreachable!("no program makes these"),
    };
    let result = match step.call {
        Call::Stage(_) => format!("Some(chip.{method}.map_err(Into::into))"),
        _ => format!("run(chip.{method})"),
    };
    let outside = settings.iter().filter_map(conversion);
    let outside = outside.map(|code| format!("if {code}.is_none() {{ done(\"code\") }} else "));
    format!(
        "{}{{ {before}if let Some(x) = passed({result}) {{ {shown} done(\"ok\") }} }}",
        outside.collect::<String>()
    )
}

fn value_type(register: &Register) -> String {
    format!("registers::{}", pascal(register.holder()))
}

/// The `At` of a register whose type has several.
fn handle(register: &Register) -> Option<String> {
    let constant = match register.layout {
        Some(_) => register.name.to_uppercase(),
        None => format!("ALL[{}]", register.element?),
    };
    Some(format!("{}::{constant}", value_type(register)))
}

fn on_register(method: &str, register: &Register, argument: &str) -> String {
    match handle(register) {
        Some(handle) => format!("{method}_at({handle}, {argument})"),
        None => format!("{method}({argument})"),
    }
}

fn getter(method: &str, register: &Register) -> String {
    match handle(register) {
        Some(handle) => format!("{method}_at({handle})"),
        None => format!("{method}::<{}>()", value_type(register)),
    }
}

fn modify(register: &Register, setters: &str) -> String {
    let change = format!("|r: &mut {}| r{setters}", value_type(register));
    on_register("modify", register, &change)
}

fn integer(number: i128, width: u32, signed: bool) -> String {
    match (width, if signed { 'i' } else { 'u' }) {
        (8 | 16 | 32 | 64, _) => number.to_string(),
        (_, letter) => format!("int::{letter}{width}::new({number})"),
    }
}

fn from_bits(register: &Register, bits: i128) -> String {
    let bits = integer(bits, register.width, false);
    format!("{}::from_bits({bits})", value_type(register))
}

/// The `Option` of the code that stands for a quantity.
fn conversion(setting: &Setting) -> Option<String> {
    let (Value::Quantity(quantity), Some(field)) = (setting.value, setting.item.field()) else {
        return None;
    };
    Some(format!("scales::{}::code({quantity:?})", field.scale))
}

fn argument(setting: &Setting) -> String {
    if let Some(bytes) = setting.bytes() {
        return match &setting.item {
            Item::Register(it) => format!("{}::from_bytes({bytes:?})", value_type(it)),
            Item::Field(_) => format!("{bytes:?}"),
        };
    }
    let Some(code) = setting.value.code() else {
        return conversion(setting).unwrap() + ".unwrap()";
    };
    match &setting.item {
        Item::Register(register) => from_bits(register, code),
        Item::Field(field) if field.is_flag() => (code == 1).to_string(),
        Item::Field(field) if field.values.is_empty() => integer(code, field.width, field.signed),
        Item::Field(field) if matches!(setting.value, Value::Number(_)) => {
            format!(
                "values::{}::from_code({code}).unwrap()",
                pascal(&field.enumeration)
            )
        }
        Item::Field(field) => {
            let [name, value] = [&field.enumeration, &setting.text].map(|name| pascal(name));
            format!("values::{name}::{value}")
        }
    }
}

/// The argument that picks a repeated field on an image, or nothing.
fn element(field: &Field) -> Option<String> {
    match &field.register {
        Some(register) => handle(register),
        None => Some(format!("Index::new({}).unwrap()", field.element?)),
    }
}

fn set_on_value(setting: &Setting) -> String {
    let field = setting.item.field().expect("a field is named");
    format!(".set_{}({})", field.short, argument(setting))
}

fn set_on_controls(setting: &Setting) -> String {
    let value = argument(setting);
    let method = match &setting.item {
        Item::Register(register) => on_register("set", register, &value),
        Item::Field(field) if field.on_images => {
            let element = element(field).map_or(String::new(), |it| it + ", ");
            format!("set_{}({element}{value})", field.stem)
        }
        Item::Field(field) => modify(field.register.as_ref().unwrap(), &set_on_value(setting)),
    };
    format!(".{method}")
}

/// A statement that prints what a field's getter gave.
fn show(field: &Field, got: &str) -> String {
    if field.width > 64 {
        format!("{got}.into_iter().for_each(value);")
    } else if field.is_bcd {
        format!("value({got}.unwrap());")
    } else if field.has_gaps() {
        format!("listed({got}.map(|it| it.code()));")
    } else if !field.values.is_empty() {
        format!("value({got}.code());")
    } else if field.is_flag() {
        format!("value(u8::from({got}));")
    } else {
        format!("value({got});")
    }
}

/// The same, for a register's value or a command's output.
fn show_in(item: &Item, holder: &str) -> String {
    match item {
        Item::Register(it) if it.width > 64 => {
            format!("{holder}.to_bytes().into_iter().for_each(value);")
        }
        Item::Register(_) => format!("value({holder}.bits());"),
        Item::Field(field) => show(field, &format!("{holder}.{}()", field.short)),
    }
}

fn show_in_readings(Setting { item, .. }: &Setting) -> String {
    match (item.field(), item.register()) {
        (Some(field), None) => {
            let element = element(field).unwrap_or_default();
            show(field, &format!("x.{}({element})", field.stem))
        }
        (_, register) => show_in(item, &format!("x.{}", getter("get", register.unwrap()))),
    }
}

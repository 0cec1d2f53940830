//! A program that answers questions with the generated accessors and a real shadow.

use std::fmt::Write as _;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use regsmith::map::Word;
use regsmith_codegen::emit;
use regsmith_codegen::model::{Bus, Field, FieldDecl, LayoutKind, Model, Owner, Side, Transfer};
use regsmith_codegen::names::{self, rust};
use regsmith_harness::Scratch;

pub struct Oracle {
    process: Child,
    answers: BufReader<ChildStdout>,
}

impl Oracle {
    pub fn new(models: &[Model]) -> Self {
        let scratch = Scratch::with_dependencies("site-oracle", "embedded-hal = '1'");
        let (mut main, mut arms) = (include_str!("oracle.rs.in").to_owned(), String::new());
        for model in models {
            let stem = names::module(&model.name.text);
            scratch.file(&format!("src/{stem}.rs"), &emit::rust::text(model));
            writeln!(
                main,
                "pub mod {stem};\nmod ask_{stem} {{ {} }}",
                questions(model)
            )
            .unwrap();
            writeln!(arms, "{stem:?} => ask_{stem}::answer(question),").unwrap();
        }
        main += &format!(
            "fn answer(chip: &str, question: &[&str]) -> String {{ match chip {{ {arms} _ => panic!() }} }}"
        );
        scratch.file("src/main.rs", &main);
        let program = scratch.build().unwrap_or_else(|error| panic!("{error}"));
        let mut command = Command::new(program);
        let mut process = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let answers = BufReader::new(process.stdout.take().unwrap());
        Self { process, answers }
    }

    /// `oracle.rs.in` lists the questions.
    pub fn ask(&mut self, model: &Model, question: &str) -> String {
        let stem = names::module(&model.name.text);
        writeln!(self.process.stdin.as_mut().unwrap(), "{stem} {question}").unwrap();
        let mut answer = String::new();
        self.answers.read_line(&mut answer).unwrap();
        answer.strip_suffix('\n').expect("an answer").to_owned()
    }
}

impl Drop for Oracle {
    fn drop(&mut self) {
        // This closes its input, which ends it.
        let _ = self.process.wait();
    }
}

/// Whether a field has a getter that works on the readings.
pub fn is_gettable(model: &Model, field: &Field) -> bool {
    let decl = &model[field.decl];
    let reachable = decl.local.is_some() || model.has_image_accessor(decl, Side::Read);
    model.is_sampled(field) && decl.fixed.is_none() && reachable
}

/// Whether a flush succeeds whatever the chip answers, so that a bus which only records can serve it.
pub fn is_recordable(model: &Model) -> bool {
    let frames = model.buses().flat_map(|bus| bus.frames().all());
    let writes = frames.filter(|(kind, _)| *kind == Transfer::Write);
    let mut received = writes
        .flat_map(|(_, frame)| &frame.steps)
        .flat_map(|step| &step.receive);
    received.all(|word| matches!(word, Word::Status(..) | Word::Pad(_)))
        && (model.buses().count() == 0 || recordable_buses(model).count() > 0)
}

/// The buses on which no change of page reads a register.
pub fn recordable_buses(model: &Model) -> impl Iterator<Item = Bus<'_>> {
    let reads = model.page_kept() != 0;
    let buses = model.buses();
    buses.filter(move |bus| !reads || model.unpaged_i2c == Some(bus.is_i2c()))
}

/// The items of one chip's module in the program.
fn questions(model: &Model) -> String {
    let (mut sets, mut gets, mut scales, mut flushes) =
        <(String, String, String, String)>::default();
    for (index, field) in model.fields.iter().enumerate() {
        let decl = &model[field.decl];
        let value = value(model, decl);
        if model.is_settable(field) {
            writeln!(
                sets,
                "{index} => {{ {}; }}",
                access(model, index, Side::Write, &value)
            )
            .unwrap();
        }
        if is_gettable(model, field) {
            writeln!(
                gets,
                "{index} => show({}),",
                access(model, index, Side::Read, "")
            )
            .unwrap();
        }
        if decl.scale.as_ref().is_some_and(|it| it.by.is_none()) && decl.fixed.is_none() {
            let scale = format!("chip::scales::{}", rust::scale(decl));
            writeln!(
                scales,
                "({index}, Ok(quantity)) => show({scale}::code(quantity)),"
            )
            .unwrap();
            writeln!(
                scales,
                "({index}, Err(number)) => show({scale}::quantity({value})),"
            )
            .unwrap();
        }
    }
    let variants = model
        .variants
        .iter()
        .map(|variant| format!("variants::{}", rust::type_name(&variant.name.text)));
    let types = [rust::device(&model.name.text)].into_iter().chain(variants);
    for (variant, name) in types.enumerate() {
        for bus in model.buses().map(|bus| bus.name()) {
            let delay = if model.is_framed() || model.has_own_waits() {
                ".with_delay(Recorder(&lines))"
            } else {
                ""
            };
            let open = bus.to_lowercase();
            let shadow =
                format!("regsmith::Shadow::<chip::{name}, _>::{open}(Recorder(&lines), c){delay}");
            writeln!(flushes, "({variant}, {open:?}) => send!({shadow}, c, all),").unwrap();
        }
    }
    let stem = names::module(&model.name.text);
    format!(
        "chip!({stem}, (c, r, number, all, lines), {{ {sets} }}, {{ {gets} }}, {{ {scales} }}, {{ {flushes} }});"
    )
}

/// The expression that makes a field's value from the `i128` called `number`.
fn value(model: &Model, decl: &FieldDecl) -> String {
    let sign = if decl.signed { 'i' } else { 'u' };
    match decl.values.map(|id| rust::type_name(&model[id].name.text)) {
        Some(name) => format!("chip::values::{name}::from_code(number as _).unwrap()"),
        None if decl.is_flag() => "number != 0".into(),
        None if [8, 16, 32, 64].contains(&decl.width) => "number as _".into(),
        None => format!("regsmith::int::{sign}{}::new(number as _)", decl.width),
    }
}

/// A call of a field's setter on `c`, or of its getter on `r`.
fn access(model: &Model, index: usize, side: Side, value: &str) -> String {
    let field = &model.fields[index];
    let decl = &model[field.decl];
    let element = decl.elements.iter().position(|id| id.0 == index).unwrap();
    let register = &model[field.slices(side)[0].register];
    let repeated = !model[register.decl].repeats.is_empty();
    let (Owner::Layout(layout), Some(_)) = (&decl.owner, &decl.local) else {
        let index =
            (decl.elements.len() > 1).then(|| format!("regsmith::Index::new({element}).unwrap(),"));
        return on_image(decl, side, &index.unwrap_or_default(), value);
    };
    let layout = &model[*layout];
    let holder = format!("chip::registers::{}", rust::type_name(&layout.name.text));
    let handle = match layout.kind {
        LayoutKind::Shared => Some(format!("{holder}::{},", rust::constant(&register.name))),
        _ => repeated.then(|| format!("{holder}::ALL[{element}],")),
    };
    if model.has_image_accessor(decl, side) {
        return on_image(decl, side, &handle.unwrap_or_default(), value);
    }
    let (getter, setter) = (rust::getter(&decl.name.text), rust::setter(&decl.name.text));
    match (side, handle) {
        (Side::Write, None) => format!("c.modify(|v: &mut {holder}| v.{setter}({value}))"),
        (Side::Write, Some(handle)) => format!("c.modify_at({handle} |v| v.{setter}({value}))"),
        (Side::Read, None) => format!("r.get::<{holder}>().{getter}()"),
        (Side::Read, Some(handle)) => format!("r.get_at({handle}).{getter}()"),
    }
}

fn on_image(decl: &FieldDecl, side: Side, chooser: &str, value: &str) -> String {
    let stem = rust::field_stem(decl);
    match side {
        Side::Write => format!("c.{}({chooser} {value})", rust::setter(stem)),
        Side::Read => format!("r.{}({chooser})", rust::getter(stem)),
    }
}

//! The Rust that ties the generated modules to `programs/player.rs`.

use std::path::PathBuf;

use regsmith_codegen::emit;
use regsmith_codegen::model::{ByteOrder, FieldDecl, Layout, Model, Owner, Side};
use regsmith_codegen::names::{module, rust as names};
use regsmith_harness::Scratch;

use crate::chips;

/// Builds a program that plays the script on its stdin for the chip whose index is its argument.
pub fn player(name: &str, models: &[Model]) -> PathBuf {
    let scratch = Scratch::with_dependencies(name, "embedded-hal = '1.0'");
    let mut main =
        "//! Plays scripts.\n#![allow(unused)]\nmod player;\nuse player::*;\n".to_owned();
    let mut arms = String::new();
    for (index, model) in models.iter().enumerate() {
        let module = module(&model.name.text);
        main += &format!(
            "mod {module} {{\n{}\n{}}}\n",
            emit::rust::text(model),
            glue(model)
        );
        arms += &format!("\"{index}\" => play({module}::glue::open),\n");
    }
    main += &format!(
        "fn main() {{ match std::env::args().nth(1).unwrap().as_str() {{\n{arms}_ => panic!() }} }}\n"
    );
    scratch.file("src/player.rs", include_str!("programs/player.rs"));
    let built = scratch.file("src/main.rs", &main).build();
    built.unwrap_or_else(|errors| panic!("{errors:.8000}"))
}

fn value_type(layout: &Layout, side: Side) -> String {
    match layout.two_sided && side == Side::Read {
        true => format!("registers::{}", names::reading(&layout.name.text)),
        false => format!("registers::{}", names::type_name(&layout.name.text)),
    }
}

/// Prints every field of an image, through the generated getters.
fn show(model: &Model, side: Side) -> String {
    let mut text = String::new();
    for (decl, group) in chips::groups(model, side) {
        for (index, id) in group.elements.iter().enumerate() {
            text += &if let (Owner::Layout(layout), Some(_)) = (&decl.owner, &decl.local) {
                let register = &model[model[*id].slices(side)[0].register];
                let (offset, little) = (
                    register.offset(side).unwrap(),
                    register.byte_order == ByteOrder::Little,
                );
                let bits = format!("load(bytes, {offset}, {}, {little})", register.size());
                let (holder, getter) = (
                    value_type(&model[*layout], side),
                    names::getter(&decl.name.text),
                );
                format!("value::<{holder}>({bits}).{getter}().show();\n")
            } else {
                let index = format!("regsmith::Index::new({index}).unwrap()");
                let index = if group.elements.len() > 1 { &index } else { "" };
                format!(
                    "image.{}({index}).show();\n",
                    names::getter(names::field_stem(decl))
                )
            };
        }
    }
    text
}

/// The arms of a `match` on a step's letter and target.
fn arms(model: &Model) -> String {
    let mut text = String::new();
    let mut arm = |letter: char, target: usize, code: String| {
        text += &format!("(b'{letter}', {target}) => {{ {code} }}\n");
    };
    for (target, decl) in chips::fetched(model).into_iter().enumerate() {
        let index = if decl.elements.len() > 1 {
            "[step.element]"
        } else {
            ""
        };
        let name = names::constant(names::field_stem(decl));
        arm(
            'F',
            target,
            format!("shadow.read_field(fields::{name}{index})?.show();"),
        );
    }
    for (target, decl) in chips::scaled(model).into_iter().enumerate() {
        let scale = format!("scales::{}", names::scale(decl));
        let code = format!(
            "if let Some(code) = {scale}::code(f64::from_bits(step.value)) {{ code.show(); \
             {scale}::quantity(code).map(|quantity| quantity.to_bits().show()); }}"
        );
        arm('q', target, code);
    }
    for (target, command) in model.commands.iter().enumerate() {
        let mut value = format!("commands::{}", names::type_name(&command.name.text));
        value += &match command.input.map(|input| model[input.layout].width) {
            Some(8 | 16 | 32 | 64) => "::from_bits(step.value as _)".to_owned(),
            Some(width) => format!("::from_bits(regsmith::int::u{width}::new(step.value as _))"),
            None => String::new(),
        };
        let shown = if command.output.is_some() {
            "answer.bits().show();"
        } else {
            ""
        };
        let send = format!(
            "if step.element == 1 {{ shadow.command({value})? }} else {{ direct.command({value})? }}"
        );
        arm('c', target, format!("let answer = {send}; {shown}"));
    }
    for (target, buffer) in model.buffers.iter().enumerate() {
        let name = names::constant(&buffer.name.text);
        for (side, letter, verb) in [(Side::Write, '>', "write"), (Side::Read, '<', "read")] {
            if buffer.access.has(side) {
                let call = format!("shadow.{verb}_buffer(buffers::{name}, &mut bytes)?;");
                arm(
                    letter,
                    target,
                    format!("let mut bytes = step.further.clone(); {call} dump(&bytes);"),
                );
            }
        }
    }
    text
}

fn glue(model: &Model) -> String {
    let family = names::device(&model.name.text);
    let variants = model
        .variants
        .iter()
        .map(|it| format!("variants::{}", names::type_name(&it.name.text)));
    let mut openers = String::new();
    for (index, device) in std::iter::once(family.clone()).chain(variants).enumerate() {
        if model.spi.is_some() {
            openers += &format!("({index}, 0) => on_spi::<{device}>(steps),\n");
        }
        if model.i2c.is_some() {
            openers += &format!("({index}, _) => on_i2c::<{device}>(steps),\n");
        }
    }
    let enums = model.enums.iter().map(|it| {
        let name = names::type_name(&it.name.text);
        format!("impl Show for values::{name} {{ fn show(self) {{ self.code().show() }} }}\n")
    });
    let fields = model
        .register_decls
        .iter()
        .enumerate()
        .map(|(target, decl)| {
            let holder = value_type(&model[decl.layout], Side::Read);
            let get = |field: &FieldDecl| {
                format!(
                    "value::<{holder}>(bits).{}().show();",
                    names::getter(&field.name.text)
                )
            };
            let readable = chips::abilities(model, decl)[0];
            let all: String = chips::read_fields(model, decl)
                .into_iter()
                .filter(|_| readable)
                .map(get)
                .collect();
            format!("{target} => {{ {all} }}\n")
        });
    format!(
        "pub mod glue {{ use super::*; use crate::player::*; use regsmith::image::{{Image, value}};\n\
         pub fn open(steps: &[Step]) {{ match (steps[0].target, steps[0].element) {{\n{openers}_ => panic!() }} }}\n{}\
         impl Glue for {family} {{\n\
         fn show_controls(bytes: &[u8]) {{ let image: Controls = from_bytes(bytes);\n{} }}\n\
         fn show_readings(bytes: &[u8]) {{ let image: Readings = from_bytes(bytes);\n{} }}\n\
         fn show_fields(target: usize, bits: u64) {{ match target {{\n{}_ => panic!() }} }}\n\
         fn play_own<D: regsmith::Device<Family = Self>, T: Link<Self>>(step: &Step, shadow: &mut regsmith::Shadow<D, T>, \
         direct: &mut regsmith::Direct<D, T>) -> Outcome {{ match (step.letter, step.target) {{\n{}_ => assert!(false) }} Ok(()) }}\n\
         }} }}\n",
        enums.collect::<String>(),
        show(model, Side::Write),
        show(model, Side::Read),
        fields.collect::<String>(),
        arms(model),
    )
}

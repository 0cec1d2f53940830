//! The C that ties one header to `programs/player.c`. It calls nearly every function of the header,
//! so it is also what the compilers are tried on.

use regsmith_codegen::model::{Encoding, FieldDecl, Model, Owner, Side};
use regsmith_codegen::names::c::{self, Names};
use regsmith_codegen::names::snake;
use regsmith_codegen::tables::{Arena, Tables};

use crate::chips;
use crate::script::{can_load, can_refresh};

fn unsigned(width: u16) -> String {
    format!("uint{}_t", width.next_power_of_two().max(8))
}

/// `text` where there are several elements.
fn several(count: usize, text: &str) -> &str {
    if count > 1 { text } else { "" }
}

struct Glue<'a> {
    model: &'a Model,
    names: Names,
    /// For each letter and target, the statements.
    cases: Vec<(char, usize, String)>,
}

/// A program without its `main`.
pub fn program(model: &Model) -> String {
    let mut glue = Glue {
        model,
        names: Names::new(model),
        cases: Vec::new(),
    };
    glue.setters();
    glue.registers();
    glue.others();
    let (mut functions, mut calls) = (String::new(), String::new());
    for (index, (letter, target, statements)) in glue.cases.iter().enumerate() {
        functions += &format!("static void case{index}(void) {{ {statements} }}\n");
        calls += &format!(
            "    if (step.letter == '{letter}' && step.target == {target}u) {{ case{index}(); }}\n"
        );
    }
    let arena = Arena::new();
    let (tables, Names { lower, upper }) = (Tables::new(model, &arena), &glue.names);
    let flags = [
        ("HAS_I2C", model.i2c.is_some()),
        ("HAS_SPI", model.spi.is_some()),
        ("HAS_VARIANTS", !model.variants.is_empty()),
        ("HAS_READINGS", model.read_image.size > 0),
        ("HAS_LOAD", can_load(&tables)),
        ("HAS_REFRESH", can_refresh(&tables)),
    ];
    let flags = flags.map(|(name, has)| format!("#define {name} {}\n", u8::from(has)));
    format!(
        "#define {upper}_DRIVER 1\n#include \"{}\"\n#define CHIP(name) {lower}_##name\n{}{}\n\
         {functions}\nstatic void play_own(void)\n{{\n{calls}}}\n\n\
         static void show_controls(void)\n{{\n{}}}\n\n\
         #if HAS_READINGS\nstatic void show_readings(void)\n{{\n{}}}\n#endif\n",
        c::header(&model.name.text),
        flags.concat(),
        include_str!("programs/player.c"),
        glue.show(Side::Write, "get", "&chip"),
        glue.show(Side::Read, "readings_get", "&readings"),
    )
}

impl Glue<'_> {
    fn is_flag(decl: &FieldDecl) -> bool {
        decl.is_flag() && decl.range.is_empty() && decl.scale.is_none()
    }

    fn has_gaps(&self, decl: &FieldDecl) -> bool {
        let unlisted = decl.values.is_some() && !self.model.takes_every_code(decl);
        unlisted || decl.encoding == Some(Encoding::Bcd)
    }

    fn input(decl: &FieldDecl) -> String {
        match (decl.width, decl.signed) {
            _ if Self::is_flag(decl) => "bool".into(),
            (..16, signed) => if signed { "int" } else { "unsigned" }.into(),
            (width, signed) => unsigned(width.max(32).into())[usize::from(signed)..].into(),
        }
    }

    fn output(&self, decl: &FieldDecl) -> String {
        match decl.values {
            Some(id) if !self.has_gaps(decl) => self.names.type_name(&self.model[id].name.text),
            _ if Self::is_flag(decl) => "bool".into(),
            _ => unsigned(decl.width.into())[usize::from(decl.signed)..].into(),
        }
    }

    /// Prints what a getter gives. `call` lacks its closing parenthesis.
    fn get(&self, decl: &FieldDecl, call: &str, indexed: bool) -> String {
        let output = self.output(decl);
        match self.has_gaps(decl) || indexed {
            true => format!(
                "{{ {output} x = ({output})0; result = {call}, &x); decoded((uint64_t)x); }}"
            ),
            false => format!("{{ {output} x = {call}); number((uint64_t)x); }}"),
        }
    }

    fn show(&self, side: Side, verb: &str, holder: &str) -> String {
        let mut text = String::new();
        for (decl, group) in chips::groups(self.model, side) {
            let (name, count) = (self.names.function(verb, &group.stem), group.elements.len());
            let get = self.get(
                decl,
                &format!("{name}({holder}{}", several(count, ", i")),
                count > 1,
            );
            text += &match count {
                1 => format!("    {get}\n"),
                _ => format!("    for (unsigned i = 0u; i < {count}u; i++) {get}\n"),
            };
        }
        text
    }

    fn setters(&mut self) {
        let model = self.model;
        for (target, (decl, group)) in chips::groups(model, Side::Write).into_iter().enumerate() {
            let (names, element) = (&self.names, several(group.elements.len(), ", step.element"));
            let value = format!("({})step.value", Self::input(decl));
            let [set, draft] =
                ["set", "controls_set"].map(|verb| names.function(verb, &group.stem));
            self.cases.push((
                's',
                target,
                format!("result = {set}(&chip{element}, {value});"),
            ));
            let staged = format!("result = {draft}(&draft{element}, {value}); stage();");
            self.cases.push(('d', target, staged));
            if let (Owner::Layout(layout), Some(_)) = (&decl.owner, &decl.local) {
                let register = &model[model[group.elements[0]].write[0].register];
                let stem = snake(&model[register.decl].name.text);
                let [peek, poke] =
                    ["controls_peek", "poke"].map(|verb| names.function(verb, &stem));
                let peek = match element {
                    "" => format!("x = {peek}(&draft)"),
                    _ => format!("result = {peek}(&draft{element}, &x)"),
                };
                let holder = c::holder(&model[*layout], Side::Write);
                let set = names.accessor(&holder, "set", &snake(&decl.name.text));
                let statements = format!(
                    "{} x = 0u; {peek}; result = {set}(&x, {value}); \
                     if (result == REGSMITH_OK) {{ result = {poke}(&chip{element}, x); }}",
                    unsigned(register.width)
                );
                self.cases.push(('p', target, statements));
            }
        }
    }

    fn registers(&mut self) {
        let model = self.model;
        for (target, decl) in model.register_decls.iter().enumerate() {
            let (layout, stem) = (&model[decl.layout], snake(&decl.name.text));
            let (integer, element) = (
                unsigned(layout.width),
                several(decl.elements.len(), ", step.element"),
            );
            let call = |verb| {
                format!(
                    "result = {}(&direct{element}",
                    self.names.function(verb, &stem)
                )
            };
            let holder = c::holder(layout, Side::Read);
            let (variable, bits, argument) = match layout.two_sided {
                true => (
                    format!("{} r = {{0}}", self.names.type_name(&holder)),
                    "r.bits",
                    "&r",
                ),
                false => (format!("{integer} r = 0u"), "r", "r"),
            };
            let fields = chips::read_fields(model, decl).into_iter().map(|field| {
                let getter = self
                    .names
                    .accessor(&holder, "get", &snake(&field.name.text));
                self.get(field, &format!("{getter}({argument}"), false)
            });
            let statements = [
                format!(
                    "{variable}; {}, &r); if (result == REGSMITH_OK) {{ number({bits}); {} }}",
                    call("read"),
                    fields.collect::<String>()
                ),
                format!("{}, ({integer})step.value);", call("write")),
                format!(
                    "{}, ({integer})mask(), ({integer})step.value);",
                    call("modify")
                ),
            ];
            let ways = "rwm"
                .chars()
                .zip(statements)
                .zip(chips::abilities(model, decl));
            let possible = ways.filter(|(_, able)| *able);
            self.cases
                .extend(possible.map(|((letter, text), _)| (letter, target, text)));
        }
    }

    fn others(&mut self) {
        let model = self.model;
        for (target, decl) in chips::fetched(model).into_iter().enumerate() {
            let name = self.names.function("fetch", &c::stem(decl));
            let element = several(decl.elements.len(), ", step.element");
            let get = self.get(decl, &format!("{name}(&chip.port{element}"), true);
            self.cases.push(('F', target, get));
        }
        for (target, decl) in chips::scaled(model).into_iter().enumerate() {
            let [code, back] =
                ["code_of", "quantity_of"].map(|verb| self.names.function(verb, &c::stem(decl)));
            let (input, output) = (Self::input(decl), self.output(decl));
            let statements = format!(
                "{output} x = ({output})0; regsmith_real_t q = REGSMITH_REAL(quantity()); \
                 if ({code}(q, &x) == REGSMITH_OK) {{ number((uint64_t)x); \
                 if ({back}(({input})x, &q) == REGSMITH_OK) {{ show_quantity(q); }} }}"
            );
            self.cases.push(('q', target, statements));
        }
        for (target, command) in model.commands.iter().enumerate() {
            let name = self.names.function("send", &snake(&command.name.text));
            let mut call = format!("result = {name}(step.element ? &chip.port : &direct");
            if let Some(input) = command.input.map(|input| &model[input.layout])
                && (input.fields.is_empty()
                    || input.fields.iter().any(|id| model[*id].fixed.is_none()))
            {
                call += &format!(", ({})step.value", unsigned(input.width));
            }
            let statements = match command
                .output
                .map(|output| unsigned(model[output.layout].width))
            {
                Some(integer) => format!(
                    "{integer} x = 0u; {call}, &x); if (result == REGSMITH_OK) {{ number(x); }}"
                ),
                None => call + ");",
            };
            self.cases.push(('c', target, statements));
        }
        for (target, buffer) in model.buffers.iter().enumerate() {
            for (side, letter, verb) in [(Side::Write, '>', "write"), (Side::Read, '<', "read")] {
                let name = self.names.function(verb, &snake(&buffer.name.text));
                let call = format!("result = {name}(&chip.port, step.further, step.count);");
                let shown =
                    call + " if (result == REGSMITH_OK) { dump(step.further, step.count); }";
                self.cases
                    .extend(buffer.access.has(side).then_some((letter, target, shown)));
            }
        }
    }
}

//! Sentences about the model that several outputs share. Everything here is plain text; each output
//! escapes it in its own way.

mod shape;

pub use self::shape::{joins_words, link_at, marks_item, paragraphs, wrap};
use crate::model::{
    Access, Action, Bits, Case, Curve, Device, Effect, Encoding, FieldDecl, Instruction, Notes,
    Procedure, Register, RegisterId, Resets, Rounding, Scale, Slice, Term, Test, Wide,
};

/// `0x0A`, with the digits of a value of `width` bits.
pub fn hex(value: u64, width: u8) -> String {
    format!(
        "0x{value:0digits$X}",
        digits = usize::from(width.div_ceil(4))
    )
}

/// A quantity with at most ten significant digits, which hides the noise of binary fractions.
pub fn quantity(value: f64, unit: &str) -> String {
    let rounded: f64 = format!("{value:.9e}").parse().unwrap_or(value);
    // Adding 0 turns -0 into 0.
    format!("{} {unit}", rounded + 0.0).trim_end().to_owned()
}

/// "read-only", and the like.
pub fn access(access: Access) -> &'static str {
    match access {
        Access::ReadWrite => "read-write",
        Access::ReadOnly => "read-only",
        Access::WriteOnly => "write-only",
    }
}

/// "bit 6", "bits 5:0" or "bits 7:6, 1:0".
pub fn bits(parts: &[Bits]) -> String {
    let noun = if matches!(parts, [only] if only.width() == 1) {
        "bit"
    } else {
        "bits"
    };
    let parts: Vec<String> = parts.iter().map(Bits::to_string).collect();
    format!("{noun} {}", parts.join(", "))
}

/// "picture.7:6, geometry.7:6", as a spec writes it.
pub fn slices(device: &Device, slices: &[Slice]) -> String {
    let one = |slice: &Slice| format!("{}.{}", device[slice.register].name, slice.bits);
    slices.iter().map(one).collect::<Vec<_>>().join(", ")
}

/// "mute is 1 and standard is pal or ntsc".
pub fn tests(device: &Device, tests: &[Test]) -> String {
    let one = |test: &Test| {
        let field = device.short_name(test.field);
        [field, " is ", &test.written.join(" or ")].concat()
    };
    tests.iter().map(one).collect::<Vec<_>>().join(" and ")
}

/// What a scale covers, how it rounds, and whether it is approximate.
pub fn scale(device: &Device, scale: &Scale) -> String {
    let curve = |case: &Case<Curve>| {
        let ends = case.value.ends();
        let [first, last] =
            ends.map(|(code, value)| format!("{} at {code}", quantity(value, &scale.unit)));
        let between = match &case.value {
            Curve::Linear { step, .. } => {
                format!(", in steps of {}", quantity(step.0 / step.1, &scale.unit))
            }
            Curve::Points(points) if points.len() > 2 => format!(", along {} points", points.len()),
            Curve::Points(_) => String::new(),
        };
        let start = scale.by.map_or("From".to_owned(), |by| {
            format!("Where {} is {}, from", device.short_name(by), case.name)
        });
        format!("{start} {first} to {last}{between}.")
    };
    let rounding = match scale.rounding {
        Rounding::Nearest => "",
        Rounding::Down => " A quantity is rounded down.",
        Rounding::Up => " A quantity is rounded up.",
    };
    let caveat = match scale.approximate {
        true => " The scale is approximate: the datasheet gives only landmarks.",
        false => "",
    };
    format!(
        "{}{rounding}{caveat}",
        Vec::from_iter(scale.curves.iter().map(curve)).join(" ")
    )
}

/// Which code a conversion gives, as in "the code nearest to the quantity".
pub fn rounded(rounding: Rounding) -> &'static str {
    match rounding {
        Rounding::Nearest => "nearest to",
        Rounding::Down => "nearest to, and not above,",
        Rounding::Up => "nearest to, and not below,",
    }
}

/// "500 µs", "2 ms" or "1.5 s".
pub fn time(micros: u32) -> String {
    match micros {
        ..1000 => format!("{micros} µs"),
        1000..1_000_000 => quantity(f64::from(micros) / 1e3, "ms"),
        _ => quantity(f64::from(micros) / 1e6, "s"),
    }
}

/// "4 to 59", or "0 to 24 and 32 to 56".
pub fn runs(runs: &[(i128, i128)]) -> String {
    let run = |(low, high): &(i128, i128)| {
        if low == high && runs.len() > 1 {
            low.to_string()
        } else {
            format!("{low} to {high}")
        }
    };
    Vec::from_iter(runs.iter().map(run)).join(" and ")
}

/// A sentence for each side effect of a field, for its encoding and for its range.
pub fn behaviour(decl: &FieldDecl) -> Vec<String> {
    let effect = decl.effect.map(|effect| match effect {
        Effect::SelfClearing => "A trigger: it is sent at most once, and the chip clears it.",
        Effect::RisingEdge => "A trigger: it is sent at most once, as 0 and then as 1.",
        Effect::Clear => "A written 1 clears it, and is sent at most once.",
        Effect::Set => "A written 1 sets it, and is sent at most once.",
        Effect::Toggle => "A written 1 inverts it, and is sent at most once.",
        Effect::ZeroClears => {
            "A written 0 clears it, and is sent at most once; else it is written as 1."
        }
        Effect::ZeroSets => {
            "A written 0 sets it, and is sent at most once; else it is written as 1."
        }
        Effect::ZeroToggles => {
            "A written 0 inverts it, and is sent at most once; else it is written as 1."
        }
    });
    let resets = match decl.resets {
        Resets::Nothing => None,
        Resets::Others => Some("It resets every other register."),
        Resets::All => Some("It resets every register."),
    };
    let cleared = decl.clear_on_read.then_some("Reading clears it.");
    let encoding = decl.encoding.map(|encoding| match encoding {
        Encoding::Bcd => "The chip holds the number in BCD.",
        Encoding::Gray => "The chip holds the number in Gray code.",
        Encoding::SignMagnitude => "The chip holds the number as a sign and a magnitude.",
    });
    let wait = decl
        .wait
        .map(|it| format!("That takes {}, in which nothing is sent.", time(it)));
    let range =
        (!decl.range.is_empty()).then(|| format!("Only {} may be written.", runs(&decl.range)));
    let fixed = |all: [Option<&'static str>; 2]| all.into_iter().flatten().map(String::from);
    fixed([effect, resets])
        .chain(wait)
        .chain(fixed([cleared, encoding]))
        .chain(range)
        .collect()
}

/// The sentence for the condition of a view, if it has one.
pub fn condition(device: &Device, when: &[Test]) -> Option<String> {
    (!when.is_empty()).then(|| format!("It exists only while {}.", tests(device, when)))
}

/// A sentence for each way in which a register is tied to others.
pub fn ties(device: &Device, register: &Register) -> Vec<String> {
    let name = |id: &RegisterId| device[*id].name.as_str();
    let latch = register
        .latched_by
        .iter()
        .map(|id| format!("A write takes effect when {} is written.", name(id)));
    let keys = Vec::from_iter(register.unlocked_by.iter().map(name)).join(" and then ");
    let keys =
        (!keys.is_empty()).then(|| format!("Each write must directly follow a write of {keys}."));
    let reset = register.reset_by.iter().map(|(field, cases)| {
        let case = |it: &Case<Wide>| format!("{} for {}", it.value.hex(register.width), it.name);
        let known = Vec::from_iter(cases.iter().map(case)).join(", ");
        let colon = if known.is_empty() { "" } else { ": " };
        format!(
            "What a reset loads depends on {}{colon}{known}.",
            device.short_name(*field)
        )
    });
    let overlaps = register
        .overlaps
        .then(|| "It shares its addresses with other registers.".to_owned());
    let when = condition(device, &register.when);
    when.into_iter()
        .chain(latch)
        .chain(keys)
        .chain(reset)
        .chain(overlaps)
        .collect()
}

/// What a step of a procedure does, as a sentence.
pub fn action(device: &Device, action: &Action) -> String {
    let terms = |terms: &[Term], verb: &str| {
        let one = |term: &Term| format!("{} {verb} {}", term.name, term.written.join(" or "));
        Vec::from_iter(terms.iter().map(one)).join(" and ")
    };
    match action {
        Action::Set(set) => format!("Set {}.", terms(set, "to")),
        Action::Send(None) => "Send every register.".to_owned(),
        Action::Send(Some(ids)) if ids.is_empty() => "Send what is pending.".to_owned(),
        Action::Send(Some(ids)) => format!(
            "Send {}.",
            Vec::from_iter(ids.iter().map(|id| &*device[*id].name)).join(", ")
        ),
        Action::Wait(micros) => format!("Wait {}.", time(*micros)),
        Action::Expect(expected) => format!("Check that {}.", terms(expected, "is")),
        Action::Until {
            terms: awaited,
            timeout,
            every,
        } => {
            format!(
                "Read every {} until {}, for at most {}.",
                time(*every),
                terms(awaited, "is"),
                time(*timeout)
            )
        }
        Action::Command { index, written, .. } => {
            let input = Vec::from_iter(
                written
                    .iter()
                    .map(|(name, value)| format!("{name} at {value}")),
            )
            .join(" and ");
            let with = if input.is_empty() { "" } else { ", with " };
            format!(
                "Send the command {}{with}{input}.",
                device.commands[*index].name
            )
        }
    }
}

/// All that is known of a procedure, with a paragraph for each step.
pub fn procedure(device: &Device, procedure: &Procedure) -> String {
    let step = |(step, number): (&Instruction, usize)| {
        let notes = paragraphs(&described(&step.notes, "")).join(" ");
        format!("Step {number}: {} {notes}", action(device, &step.action))
    };
    described(
        &procedure.notes,
        &Vec::from_iter(procedure.steps.iter().zip(1..).map(step)).join("\n\n"),
    )
}

/// The paragraph that gives the reason to doubt something; empty if there is none.
pub fn doubt(notes: &Notes) -> String {
    notes
        .uncertain
        .as_ref()
        .map_or(String::new(), |reason| format!("Uncertain: {reason}"))
}

/// The paragraphs of a comment: the description, an emitter's `facts`, the source and the doubt.
pub fn described(notes: &Notes, facts: &str) -> String {
    let source = notes
        .source
        .as_ref()
        .map_or(String::new(), |source| format!("Source: {source}"));
    let parts = [
        notes.doc.as_deref().unwrap_or_default(),
        facts,
        &source,
        &doubt(notes),
    ];
    parts.join("\n\n")
}

/// All that is known of a field, in paragraphs. `place` says where its bits are.
pub fn field(device: &Device, decl: &FieldDecl, place: &str) -> String {
    let mut facts = vec![format!("In {place}.")];
    let first = decl.elements.first().filter(|_| decl.is_view);
    facts.extend(first.and_then(|id| condition(device, &device[*id].when)));
    facts.extend(behaviour(decl));
    facts.extend(decl.scale.as_ref().map(|it| scale(device, it)));
    described(&decl.notes, &facts.join(" "))
}

//! Generated accessors against a reference that moves one bit at a time.
//!
//! Each accessor gets a one-line closure in a scratch program, which only evaluates. What it must
//! answer comes from a [`Chip`] record; the compiler gives nothing but the identifiers.

mod reference;
mod source;

use std::fmt::Write;

use crate::record::Chip;
use crate::{Rng, Scratch};

/// A closure of the type `fn(&[u8], i128) -> String`, with what it must give.
struct Probe {
    closure: String,
    cases: Vec<Case>,
}

struct Case {
    bytes: Vec<u8>,
    number: i128,
    expected: String,
}

const PROGRAM: &str = r#"
type Probe = fn(&[u8], i128) -> String;

fn word(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |word, byte| word << 8 | u64::from(*byte))
}

fn array<const N: usize>(bytes: &[u8]) -> [u8; N] {
    bytes.try_into().expect("the image has the length that the record gives")
}

fn show(value: &dyn std::fmt::Debug) -> String {
    format!("{value:?}")
}

fn main() {
    let probes = PROBES.concat();
    for line in std::fs::read_to_string("cases.txt").unwrap().lines() {
        let numbers: Vec<i128> = line.split(' ').map(|text| text.parse().unwrap()).collect();
        let bytes: Vec<u8> = numbers[2..].iter().map(|byte| *byte as u8).collect();
        println!("{}", probes[numbers[0] as usize](&bytes, numbers[1]));
    }
}
"#;

/// Tries every accessor of each chip, whose generated module is the text beside it, in the scratch
/// crate `name`. Gives the number of cases, or the first that fails.
pub fn try_accessors(name: &str, chips: &[(Chip, String)]) -> Result<usize, String> {
    let scratch = Scratch::new(name);
    let mut main = "//! Evaluates accessors.\n".to_owned();
    let (mut probes, mut lists) = (Vec::new(), String::new());
    for (index, (chip, module)) in chips.iter().enumerate() {
        let own = source::probes(chip, &mut Rng::with_seed(index as u64));
        let closures: String = own
            .iter()
            .map(|probe| probe.closure.clone() + ",\n")
            .collect();
        let text = format!(
            "use crate::{{Probe, array, show, word, chip_{index}::*}};\n\
             use regsmith::{{Index, Register, int}};\n\
             pub const ALL: &[Probe] = &[\n{closures}];\n"
        );
        scratch.file(&format!("src/chip_{index}.rs"), module);
        scratch.file(&format!("src/probes_{index}.rs"), &text);
        main += &format!("pub mod chip_{index};\n#[allow(unused_imports)]\nmod probes_{index};\n");
        lists += &format!("probes_{index}::ALL, ");
        probes.extend(own.into_iter().map(|probe| (&chip.name, probe)));
    }
    scratch.file(
        "src/main.rs",
        &format!("{main}const PROBES: &[&[Probe]] = &[{lists}];\n{PROGRAM}"),
    );

    let (mut lines, mut cases) = (String::new(), Vec::new());
    for (index, (chip, probe)) in probes.iter().enumerate() {
        for case in &probe.cases {
            let _ = write!(lines, "{index} {}", case.number);
            case.bytes
                .iter()
                .for_each(|byte| _ = write!(lines, " {byte}"));
            lines.push('\n');
            cases.push((chip, &probe.closure, case));
        }
    }
    let output = scratch.file("cases.txt", &lines).run()?;
    let mut answers = output.lines();
    for (
        chip,
        closure,
        Case {
            bytes,
            number,
            expected,
        },
    ) in &cases
    {
        let answer = answers.next().unwrap_or("nothing");
        if answer != expected {
            return Err(format!(
                "{chip}: {closure}\nwith {bytes:?} and {number}\ngives    {answer}\nand not  {expected}"
            ));
        }
    }
    Ok(cases.len())
}

//! Damage to the frames of a sound spec gets a diagnostic, and never a panic.

use std::path::Path;

use regsmith_codegen::diagnostic::Code;
use regsmith_codegen::tables::{Arena, Tables};
use regsmith_codegen::{Compiled, compile_text};
use regsmith_harness::framed::random_framed;
use regsmith_harness::{Rng, Yaml};

/// Every line of words within `node`, with the key that it stands under.
fn lines<'a>(node: &'a mut Yaml, key: &str, found: &mut Vec<(String, &'a mut String)>) {
    match node {
        Yaml::Text(text) if key.ends_with("_frame") || key == "send" || key == "receive" => {
            found.push((key.to_owned(), text));
        }
        Yaml::Text(_) => {}
        Yaml::List(items) => items.iter_mut().for_each(|item| lines(item, key, found)),
        Yaml::Map(entries) => (entries.iter_mut()).for_each(|(key, it)| lines(it, key, found)),
    }
}

/// Lets `damage` change one line's words, trying the lines in a random order until it gives `Some`.
fn damaged(
    seed: u64,
    rng: &mut Rng,
    damage: impl Fn(&str, &mut Vec<String>, &mut Rng) -> Option<()>,
) -> Option<(String, Compiled)> {
    let (mut framed, mut all) = (random_framed(seed), Vec::new());
    lines(framed.body.at("bus"), "", &mut all);
    rng.shuffle(&mut all);
    all.into_iter().find_map(|(key, line)| {
        let mut words = line.split(' ').map(String::from).collect();
        damage(&key, &mut words, rng)?;
        *line = words.join(" ");
        Some(())
    })?;
    let yaml = framed.yaml();
    let compiled = std::panic::catch_unwind(|| {
        let compiled = compile_text(Path::new("faulty.yaml"), &yaml);
        compiled.report.render(false);
        if let Some(model) = &compiled.model {
            Tables::new(model, &Arena::new());
        }
        compiled
    });
    let compiled = compiled.unwrap_or_else(|_| panic!("this made the compiler panic:\n{yaml}"));
    Some((yaml, compiled))
}

fn add(words: &mut Vec<String>, rng: &mut Rng, word: &str) -> Option<()> {
    words.insert(rng.usize(..=words.len()), word.to_owned());
    Some(())
}

/// Turns the slice of `name` that has its highest bit into as many bits of `pad`.
fn blank(words: &mut [String], name: &str) -> Option<()> {
    let bits = |word: &str| {
        let bits = word.strip_prefix(name)?.strip_prefix('.')?;
        let (msb, lsb) = bits.split_once(':').unwrap_or((bits, bits));
        Some((msb.parse::<u16>().ok()?, lsb.parse::<u16>().ok()?))
    };
    let slices = words.iter_mut().filter_map(|it| Some((bits(it)?, it)));
    let ((msb, lsb), word) = slices.max()?;
    *word = format!("pad({})", msb - lsb + 1);
    // A frame may have one bit more than its value, and must keep some.
    (lsb > 0 && msb > lsb).then_some(())
}

type Damage = fn(&str, &mut Vec<String>, &mut Rng) -> Option<()>;

const FAULTS: &[(Code, &str, Damage)] = &[
    (Code::BadFrame, "a misspelt word", |_, words, rng| {
        add(words, rng, "adress.7:0")
    }),
    (Code::BadFrame, "a decimal constant", |_, words, rng| {
        add(words, rng, "13")
    }),
    (Code::BadFrame, "bits from low to high", |_, words, rng| {
        add(words, rng, "data.0:7")
    }),
    (Code::BadFrame, "an address of 40 bits", |_, words, rng| {
        add(words, rng, "address.39:32")
    }),
    (Code::BadFrame, "no bits of pad", |_, words, rng| {
        add(words, rng, "pad(0)")
    }),
    (Code::BadFrame, "a bit too many", |_, words, rng| {
        words.iter().find(|word| *word == "data")?;
        add(words, rng, "0b1")
    }),
    (
        Code::BadFrame,
        "a status that is sent",
        |key, words, rng| add(words, rng, "status.7:0").filter(|_| key != "receive"),
    ),
    (
        Code::BadFrame,
        "a burst bit that is received",
        |key, words, rng| add(words, rng, "burst pad(7)").filter(|_| key == "receive"),
    ),
    (Code::BadFrame, "a write without data", |key, words, _| {
        let at = words.iter().position(|word| word == "data")?;
        words.remove(at);
        (key == "write_frame").then_some(())
    }),
    (
        Code::Uncarried,
        "bits of a value left out",
        |_, words, _| blank(words, "data"),
    ),
    (
        Code::Uncarried,
        "bits of an address left out",
        |key, words, _| {
            // A buffer's address may have zeros at its top.
            words.iter().find(|word| word.starts_with("data."))?;
            blank(words, "address").filter(|_| key == "write_frame")
        },
    ),
];

#[test]
fn each_fault_gets_its_code_and_no_other() {
    let mut rng = Rng::with_seed(0);
    for (code, what, damage) in FAULTS {
        let mut planted = 0;
        for (yaml, compiled) in (0..64).filter_map(|seed| damaged(seed, &mut rng, damage)) {
            let mut codes = Vec::from_iter(compiled.report.diagnostics.iter().map(|it| it.code));
            codes.dedup();
            let rendered = compiled.report.render(false);
            assert_eq!(codes, [*code], "{what}:\n{yaml}\n{rendered}");
            assert!(compiled.model.is_none(), "{what}:\n{yaml}");
            planted += 1;
        }
        assert!(planted >= 3, "{what} was planted only {planted} times");
    }
}

/// Words at and past each limit, and some that are none.
const STRAYS: &str = "data crc burst data.7:0 data.2047:0 data.2047:2040 data.2048 data.65535:0 \
    address.31:0 address.31:24 address.255 opcode.15:0 opcode.7:0 status.31:0 status.7:0 pad(8) pad(1) \
    pad(2048) pad(65535) pad(-8) pad() 0x 0b 0x_ 0x00 0x0123456789ABCDEF0123 0b2 . data. address.: µ 0xµ";

#[test]
fn any_damage_is_taken_or_gets_an_error() {
    let (mut rng, mut taken) = (Rng::with_seed(0), 0);
    let damage: Damage = |_, words, rng| {
        for _ in 0..rng.u8(1..3) {
            let at = rng.usize(..words.len().max(1));
            match rng.u8(..6) {
                _ if words.is_empty() => {}
                0 => _ = words.remove(at),
                1 => words.push(words[at].clone()),
                2 => rng.shuffle(words),
                3 => words.truncate(at),
                _ => words.insert(
                    at,
                    rng.choice(Vec::from_iter(STRAYS.split(' ')))?.to_owned(),
                ),
            }
        }
        Some(())
    };
    for (yaml, compiled) in (0..1000).filter_map(|seed| damaged(seed, &mut rng, damage)) {
        let mut codes = compiled.report.diagnostics.iter().map(|it| it.code);
        let refused = codes.any(|code| !code.is_warning());
        assert_eq!(compiled.model.is_none(), refused, "{yaml}");
        taken += usize::from(!refused);
    }
    assert!((50..900).contains(&taken), "{taken} specs were taken");
}

//! Specs that give awkward words to every kind of thing that has a name.

use std::collections::{BTreeMap, BTreeSet};

use regsmith_codegen::names::camel;

use crate::module;

/// A few of each sort: keywords, the generator's words, and what the prelude or a derive brings.
const NOTORIOUS: &str = "gen type self int 100hz -6dB bits new reset all Copy Result Option \
    Controls V eq ne fmt into try_into";

/// The keywords of the Rust reference, and further words to which the prelude or a lint gives a
/// meaning.
const RESERVED: &str = "as break const continue crate else enum extern false fn for if impl in let \
    loop match mod move mut pub ref return static struct super trait true unsafe use where while \
    async await dyn abstract become box do final macro override priv typeof unsized virtual yield \
    try union safe raw macro_rules Send Sized Drop Fn From Iterator alloc std main bool char str \
    cmp hash next len is_empty add not deref as_ref into_iter from_str to_string to_owned \
    clone_from clone_into max";

const HEAD: &str = "regsmith: 1, address_bits: 16, addressing: registers, byte_order: big, \
    bus: {i2c: {address: 9}, spi: {read_flag: 0x8000, address_mask: 0x7FFF}}";

/// A spec for each kind of name. `each(..)` is repeated for each word `$w`, whose number is `$n`.
/// The things called `zz` make the emitter use the words that such a name might hide.
const KINDS: &[&str] = &[
    "registers: {each($w: {address: $n, reset: 0, fields: {zz: 0}}), zz: {address: 0xFFF0, count: 2, \
     reset: 0, fields: {zz1: {bits: 1:0, values: {zz: 0}}, zz2: {bits: 2, trigger: self_clearing}}}}",
    "flat: true, variants: {zz: {fixed: {each($w: 0)}}}, \
     registers: {each(zz$n: {address: $n, fields: {$w: {bits: 1:0, scale: {step: 1}}}})}",
    "registers: {zz: {address: 0, count: 512}}, fields: {each($w: {bits: zz_$n.1:0, values: {zz: 0}})}",
    "registers: {zz: {address: 0, width: 16, fields: {zz: {bits: 15:0, values: {each($w: $n)}}}}}",
    "registers: {zz: {address: 0, reset: 0, index: [each($w)]}}",
    "layouts: {zz: {}}, registers: {each($w: {address: $n, reset: 0, layout: zz})}",
    "commands: {each($w: {opcode: $n}), \
     zz: {opcode: 0xFFF0, input: {fields: {zz: {bits: 1:0, values: {zz: 0}}}}, output: {}}}",
    "buffers: {each($w: {address: $n})}",
    "registers: {zz: {address: 0, fields: {zz: 0}}}, variants: {each($w: {fixed: {zz: 1}})}, \
     procedures: {zz: {steps: [{set: {zz: 1}}]}}",
    "registers: {zz: {address: 0}}, procedures: {each($w: {steps: [{until: {zz: 1}, timeout: 1s}]})}",
    "flat: true, registers: {each(zz$n: {address: $n, fields: {$w: {bits: 3:0, count: 2, encoding: bcd}}})}",
    "registers: {zz: {address: 0, fields: {zz: {bits: 1:0, values: {zz: {code: 0, aliases: [each($w)]}}}}}}",
    "enums: {each($w: {zz: 0, $w: rest})}",
];

fn expand(template: &str, words: &[&str]) -> String {
    let Some((before, rest)) = template.split_once("each(") else {
        return template.to_owned();
    };
    let (item, after) = rest.split_once(')').unwrap();
    let one = |(number, word): (usize, &&str)| {
        item.replace("$n", &number.to_string()).replace("$w", word)
    };
    let items: Vec<String> = words.iter().enumerate().map(one).collect();
    format!("{before}{}{}", items.join(", "), expand(after, words))
}

/// One of each set of words that would collide: `mode` and `Mode`, or `x` and `set_x`.
fn distinct<'a>(words: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let all: BTreeMap<String, &str> = words.map(|word| (camel(word), word)).collect();
    let is_setter = |name: &str| {
        name.strip_prefix("Set")
            .is_some_and(|stem| all.contains_key(stem))
    };
    all.iter()
        .filter(|(name, _)| !is_setter(name))
        .map(|(_, word)| *word)
        .collect()
}

fn kinds(words: &[&str]) -> Vec<String> {
    let spec = |(index, kind): (usize, &&str)| {
        format!("{{{HEAD}, device: Zz{index}, {}}}", expand(kind, words))
    };
    KINDS.iter().enumerate().map(spec).collect()
}

fn device(word: &str) -> String {
    let body = "flat: true, registers: {zz: {address: 0, fields: {zz: 0}}}, variants: {zz: {fixed: {zz: 0}}}, \
        procedures: {zz: {steps: [{send: all}]}}";
    format!("{{{HEAD}, device: {word}, {body}}}")
}

pub fn notorious() -> Vec<String> {
    let words = distinct(NOTORIOUS.split_whitespace());
    kinds(&words)
        .into_iter()
        .chain(words.into_iter().map(device))
        .collect()
}

/// The same for all of the words above, and for every identifier that the emitter itself writes.
pub fn all() -> Vec<String> {
    let text: String = kinds(&["zzz"]).iter().map(|spec| module(spec)).collect();
    let code = text
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"));
    let unquoted = code.flat_map(|line| line.split('"').step_by(2));
    let mut words: BTreeSet<&str> = unquoted
        .flat_map(|part| part.split(|c: char| !c.is_alphanumeric() && c != '_'))
        .filter(|word| word.starts_with(char::is_alphabetic) && !word.to_lowercase().contains("zz"))
        // `check` asks for another name for a device or a variant that is called as these traits are.
        .filter(|word| !word.ends_with("Procedures"))
        .collect();
    // A device gives its name to a module, and to a type that only another type can clash with.
    let listed = || {
        NOTORIOUS
            .split_whitespace()
            .chain(RESERVED.split_whitespace())
    };
    let types = words.iter().copied().filter(|word| camel(word) == *word);
    let devices: Vec<String> = distinct(types.chain(listed()))
        .into_iter()
        .map(device)
        .collect();
    words.extend(listed());
    [kinds(&distinct(words.into_iter())), devices].concat()
}

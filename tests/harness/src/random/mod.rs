//! Random sound specs. Each step writes its part of the YAML and of the record side by side.

mod buses;
mod fields;
pub mod framed;
mod names;
mod registers;
mod rules;
mod split;

use fastrand::Rng;

use crate::Yaml;
use crate::record::{Chip, Meaning, Slice};

/// A random spec.
#[derive(Clone, Debug)]
pub struct Spec {
    /// Its text.
    pub yaml: String,
    /// The same as a tree.
    pub tree: Yaml,
    /// What it says. The chip is called `Chip<seed>`, so its module and files are `chip<seed>`.
    pub chip: Chip,
}

/// The sound spec that belongs to `seed`. Twenty or so in a row use every feature of the format.
pub fn random_spec(seed: u64) -> Spec {
    let mut builder = Builder::new(seed);
    builder.registers();
    builder.split_fields();
    builder.write_order();
    let settings = builder.resets();
    builder.rules_and_variants(&settings);
    builder.commands();
    builder.buses();
    Spec {
        yaml: builder.tree.text(),
        tree: builder.tree,
        chip: builder.chip,
    }
}

/// The directions of a register.
#[derive(Clone, Copy, PartialEq)]
enum Access {
    Both,
    Read,
    Write,
}

impl Access {
    fn keyword(self) -> &'static str {
        match self {
            Self::Both => "rw",
            Self::Read => "ro",
            Self::Write => "wo",
        }
    }
}

/// An entry under some `registers`.
#[derive(Clone)]
struct Declaration {
    block: Option<String>,
    name: String,
    /// Its registers in the record.
    elements: Vec<usize>,
}

struct Builder {
    rng: Rng,
    tree: Yaml,
    chip: Chip,
    little_endian: bool,
    /// Whether the addresses leave their two top bits, or with `masked` the second, to flags.
    flagged: bool,
    /// Whether the addresses have their top bit set, which SPI masks off.
    masked: bool,
    /// The next free address, and the first that may not be used.
    cursor: u32,
    limit: u32,
    /// The page of the registers that are being added.
    page: Option<u8>,
    declarations: Vec<Declaration>,
    /// Bits that are left for fields over several registers.
    spare: Vec<Slice>,
    enums: Vec<Meaning>,
    /// The awkward names that have not been used.
    awkward: Vec<&'static str>,
    names: usize,
}

/// The addresses that one chip may take.
const ROOM: u32 = 64;

impl Builder {
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        // The first choices go by the seed, so that a short run of seeds has them all.
        let (i2c, spi) = (seed % 3 != 1, !seed.is_multiple_of(3));
        let replies = seed % 9 == 3;
        let address_bits = if seed % 4 == 2 { 16 } else { 8 };
        let top = 1 << (address_bits - 1);
        let flagged = spi || replies || rng.bool();
        let masked = spi && rng.u8(..3) == 0;
        let cursor = match (replies, flagged) {
            (true, _) => 0,
            (_, true) => rng.u32(..=top / 2 - ROOM) + if masked { top } else { 0 },
            (_, false) => rng.u32(..=2 * top - ROOM),
        };
        let first = rng.u8(0x08..0x74);
        let chip = Chip {
            name: format!("Chip{seed}"),
            flat: rng.u8(..3) != 0,
            address_bits,
            byte_addressed: replies || seed % 5 < 3,
            i2c: (first..first + rng.u8(1..4)).filter(|_| i2c).collect(),
            replies,
            spi,
            ..Chip::default()
        };
        let little_endian = rng.bool();
        let addressing = if chip.byte_addressed {
            "bytes"
        } else {
            "registers"
        };
        let tree = Yaml::map()
            .with("regsmith", 1)
            .with("device", &chip.name)
            .with("flat", chip.flat)
            .with("address_bits", address_bits)
            .with("addressing", addressing)
            .with("byte_order", byte_order(little_endian))
            .with("bus", Yaml::map());
        let mut awkward = names::AWKWARD.to_vec();
        rng.shuffle(&mut awkward);
        let mut builder = Self {
            rng,
            tree: Yaml::map(),
            chip,
            little_endian,
            flagged,
            masked,
            cursor,
            limit: cursor + ROOM,
            page: None,
            declarations: Vec::new(),
            spare: Vec::new(),
            enums: Vec::new(),
            awkward,
            names: 0,
        };
        builder.tree = builder.annotated(tree);
        builder
    }

    /// True once in `times`.
    fn one_in(&mut self, times: u8) -> bool {
        self.rng.u8(..times) == 0
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())].clone()
    }

    /// A declaration's mapping in the tree.
    fn node(&mut self, declaration: &Declaration) -> &mut Yaml {
        let parent = match &declaration.block {
            Some(block) => self.tree.at("blocks").at(block),
            None => &mut self.tree,
        };
        parent.at("registers").at(&declaration.name)
    }
}

fn byte_order(little_endian: bool) -> &'static str {
    if little_endian { "little" } else { "big" }
}

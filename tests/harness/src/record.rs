//! Where each bit of a chip is, recorded without the compiler, so that the compiler can be judged
//! by it. Arrays and blocks are expanded, and names are as the spec writes them.

use fastrand::Rng;

/// The lowest `width` bits.
pub fn ones(width: u8) -> u64 {
    u64::MAX >> (64 - width)
}

/// One of the two directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// To the chip.
    Write,
    /// From the chip.
    Read,
}

/// A chip.
#[derive(Clone, Debug, Default)]
pub struct Chip {
    /// Its name.
    pub name: String,
    /// Whether every field has accessors on the images.
    pub flat: bool,
    /// 8 or 16.
    pub address_bits: u8,
    /// Whether a wide register takes an address for each byte.
    pub byte_addressed: bool,
    /// Its addresses on I2C; none if it lacks that bus.
    pub i2c: Vec<u8>,
    /// Whether it has `read: reply`.
    pub replies: bool,
    /// Whether it has SPI.
    pub spi: bool,
    /// Its registers.
    pub registers: Vec<Register>,
    /// Its fields.
    pub fields: Vec<Field>,
    /// The field that selects pages, as an index into `fields`.
    pub page_select: Option<usize>,
    /// The names of its variants.
    pub variants: Vec<String>,
    /// Its commands.
    pub commands: Vec<Command>,
    /// Its FIFOs.
    pub buffers: Vec<Buffer>,
}

/// A register.
#[derive(Clone, Debug, Default)]
pub struct Register {
    /// Its name, with those of its block and element: `channel_left_filter_0`.
    pub name: String,
    /// The name of its declaration: `channel_filter`.
    pub declaration: String,
    /// Its number among the registers of that declaration, if that is repeated.
    pub element: Option<usize>,
    /// Its shared layout.
    pub layout: Option<String>,
    /// Its first address.
    pub address: u16,
    /// Its page.
    pub page: Option<u8>,
    /// Its number of bits.
    pub width: u8,
    /// Whether its lowest byte goes first.
    pub little_endian: bool,
    /// Whether it can be written.
    pub writable: bool,
    /// Whether it can be read.
    pub readable: bool,
    /// Its reset value. In a random spec, the reset values keep every rule.
    pub reset: Option<u64>,
}

/// Adjacent bits of a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slice {
    /// An index into [`Chip::registers`]; 0 in a command.
    pub register: usize,
    /// The highest bit.
    pub msb: u8,
    /// The lowest.
    pub lsb: u8,
}

impl Slice {
    /// The number of bits.
    pub fn width(self) -> u8 {
        self.msb - self.lsb + 1
    }
}

/// A field.
#[derive(Clone, Debug, Default)]
pub struct Field {
    /// Its key in the spec.
    pub name: String,
    /// How a rule refers to it: `register.field`, `block_element_field` or `field`.
    pub path: String,
    /// The register that declares it and holds all of it.
    pub holder: Option<usize>,
    /// The name of its accessors on the images, if it has any.
    pub image_name: Option<String>,
    /// Its number, if it has no holder and its declaration gives several fields.
    pub element: Option<usize>,
    /// Where it is written, most significant first.
    pub write: Vec<Slice>,
    /// Where it is read.
    pub read: Vec<Slice>,
    /// What its codes mean.
    pub meaning: Meaning,
}

/// What the codes of a field mean.
#[derive(Clone, Debug, Default)]
pub struct Meaning {
    /// The number of bits.
    pub width: u8,
    /// Whether it is in two's complement.
    pub signed: bool,
    /// Whether it is in Gray code.
    pub gray: bool,
    /// The name of its enum, if that is shared.
    pub shared_enum: Option<String>,
    /// Each named value with its codes, the written one first.
    pub values: Vec<(String, Vec<u64>)>,
    /// The numbers that may be written.
    pub range: Option<(i128, i128)>,
    /// The code that is always written. Such a field has no accessors.
    pub fixed: Option<u64>,
    /// Whether it has `trigger` or `on_write`.
    pub request: bool,
    /// Whether it has `on_read`.
    pub clear_on_read: bool,
}

/// A command.
#[derive(Clone, Debug)]
pub struct Command {
    /// Its name.
    pub name: String,
    /// Its opcode.
    pub opcode: u16,
    /// What follows the opcode.
    pub input: Option<Payload>,
    /// The answer.
    pub output: Option<Payload>,
}

/// A command's input or output.
#[derive(Clone, Debug)]
pub struct Payload {
    /// Its number of bits.
    pub width: u8,
    /// Whether its lowest byte goes first.
    pub little_endian: bool,
    /// Its fields.
    pub fields: Vec<Field>,
}

/// A FIFO.
#[derive(Clone, Debug)]
pub struct Buffer {
    /// Its name.
    pub name: String,
    /// Its address.
    pub address: u16,
    /// Its page.
    pub page: Option<u8>,
    /// Whether it can be written.
    pub writable: bool,
    /// Whether it can be read.
    pub readable: bool,
}

impl Field {
    /// Its slices on one side.
    pub fn slices(&self, side: Side) -> &[Slice] {
        match side {
            Side::Write => &self.write,
            Side::Read => &self.read,
        }
    }

    /// The register and the number of each bit on one side, least significant first.
    pub fn bits(&self, side: Side) -> Vec<(usize, u8)> {
        let bits = |slice: &Slice| {
            let register = slice.register;
            (slice.lsb..=slice.msb).map(move |bit| (register, bit))
        };
        self.slices(side).iter().rev().flat_map(bits).collect()
    }
}

impl Meaning {
    /// The number that a code stands for.
    pub fn number(&self, code: u64) -> i128 {
        if self.gray {
            let mut numbers = 0..=ones(self.width);
            return numbers.find(|it| it ^ it >> 1 == code).unwrap().into();
        }
        let negative = self.signed && code >> (self.width - 1) == 1;
        i128::from(code) - (i128::from(negative) << self.width)
    }

    /// A random code that may be written.
    pub fn legal_code(&self, rng: &mut Rng) -> u64 {
        match (self.fixed, rng.choice(&self.values), self.range) {
            (Some(code), ..) => code,
            (_, Some((_, codes)), _) => codes[0],
            (_, _, Some((low, high))) => rng.i128(low..=high) as u64 & ones(self.width),
            _ => rng.u64(..) & ones(self.width),
        }
    }
}

impl Chip {
    /// The register that holds the page select. It is in no write image.
    pub fn pager(&self) -> Option<usize> {
        Some(self.fields[self.page_select?].write[0].register)
    }

    /// Where each register starts in one image, if it is there, and the image's length.
    pub fn image(&self, side: Side) -> (Vec<Option<usize>>, usize) {
        let mut order: Vec<usize> = (0..self.registers.len()).collect();
        order.retain(|index| match side {
            Side::Write => self.registers[*index].writable && Some(*index) != self.pager(),
            Side::Read => self.registers[*index].readable,
        });
        order.sort_by_key(|index| (self.registers[*index].page, self.registers[*index].address));
        let (mut offsets, mut end) = (vec![None; self.registers.len()], 0);
        for index in order {
            let register = &self.registers[index];
            if side == Side::Read && self.replies {
                end = register.address.into();
            }
            offsets[index] = Some(end);
            end += usize::from(register.width / 8);
        }
        (offsets, end)
    }

    /// Where each bit of a field is in one image, as `8 * byte + bit`, least significant first.
    pub fn image_bits(&self, field: &Field, side: Side) -> Vec<usize> {
        let (offsets, _) = self.image(side);
        let place = |(index, bit): (usize, u8)| {
            let register = &self.registers[index];
            let byte = match register.little_endian {
                true => bit / 8,
                false => register.width / 8 - 1 - bit / 8,
            };
            Some(8 * offsets[index]? + usize::from(8 * byte + bit % 8))
        };
        field.bits(side).into_iter().filter_map(place).collect()
    }

    /// Whether a user can set the field.
    pub fn is_settable(&self, field: &Field) -> bool {
        let in_image = |slice: &Slice| Some(slice.register) != self.pager();
        field.meaning.fixed.is_none() && field.write.first().is_some_and(in_image)
    }

    /// Whether a read of the whole chip gives the field. It leaves out what a read would clear.
    pub fn is_sampled(&self, field: &Field) -> bool {
        let clearing = self
            .fields
            .iter()
            .filter(|other| other.meaning.clear_on_read);
        let mut cleared = clearing.flat_map(|other| &other.read);
        let skipped = cleared.any(|one| field.read.iter().any(|own| own.register == one.register));
        field.meaning.fixed.is_none() && !field.read.is_empty() && (self.replies || !skipped)
    }
}

//! Plays a script on the Rust runtime, and prints what `player.c` prints.

use std::cell::Cell;
use std::convert::Infallible;
use std::io::Read;

use embedded_hal::{i2c, spi};
use regsmith::bits::{self, Shape};
use regsmith::image::Image;
use regsmith::map::Place;
use regsmith::{
    AnyDevice, At, Carries, CodeError, Device, Direct, Error, Family, I2cAddress, OnI2c, OnSpi,
    Refusal, Register, Shadow, Transport, access, int,
};

pub struct Step {
    pub letter: u8,
    pub target: usize,
    pub element: usize,
    pub value: u64,
    pub further: Vec<u8>,
}

pub type Outcome = Result<(), Error<Fault>>;

pub trait Link<F>: Carries<F> + Transport<Error = Fault> {}

impl<F, T: Carries<F> + Transport<Error = Fault>> Link<F> for T {}

/// What is generated for each chip.
pub trait Glue: Family + Sized {
    fn show_controls(bytes: &[u8]);
    fn show_readings(bytes: &[u8]);
    fn show_fields(target: usize, bits: u64);
    fn play_own<D: Device<Family = Self>, T: Link<Self>>(
        step: &Step,
        shadow: &mut Shadow<D, T>,
        direct: &mut Direct<D, T>,
    ) -> Outcome;
}

pub trait Show {
    fn show(self);
}

macro_rules! numbers {
    ($($primitive:ty)+) => {$(
        impl Show for $primitive {
            fn show(self) {
                print!(" {:x}", self as u64);
            }
        }
    )+};
}
numbers!(bool u8 u16 u32 u64 i8 i16 i32 i64);

macro_rules! narrow_numbers {
    ($($kind:ident $primitive:ty,)+) => {$(
        impl<const N: usize> Show for int::$kind<$primitive, N> {
            fn show(self) {
                self.value().show();
            }
        }
    )+};
}
narrow_numbers!(UInt u8, UInt u16, UInt u32, UInt u64, Int i8, Int i16, Int i32, Int i64,);

impl<T: Show> Show for Result<T, CodeError> {
    fn show(self) {
        match self {
            Ok(value) => value.show(),
            Err(error) => print!(" unlisted {:x}", error.code),
        }
    }
}

pub fn dump(bytes: &[u8]) {
    print!(" =");
    bytes.iter().for_each(|byte| print!("{byte:02x}"));
}

pub fn load(bytes: &[u8], offset: usize, size: u8, little_endian: bool) -> u64 {
    Shape {
        size: size.into(),
        little_endian,
    }
    .load(bytes, offset)
}

pub fn from_bytes<I: Image>(bytes: &[u8]) -> I {
    let mut image = I::BLANK;
    image.bytes_mut().copy_from_slice(bytes);
    image
}

thread_local! {
    static NOISE: Cell<u32> = const { Cell::new(0) };
    /// The transactions until one fails, that one included; 0 for never.
    static FUSE: Cell<u8> = const { Cell::new(0) };
}

#[derive(Debug)]
pub struct Fault;

impl i2c::Error for Fault {
    fn kind(&self) -> i2c::ErrorKind {
        i2c::ErrorKind::Other
    }
}

impl spi::Error for Fault {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

/// Prints each transaction, and answers with noise.
pub struct Bus;

fn transfer(address: u8, out: &[u8], answer: &mut [u8]) -> Result<(), Fault> {
    print!(" [ {address:x}");
    dump(out);
    print!(" {:x} ]", answer.len());
    if FUSE.replace(FUSE.get().saturating_sub(1)) == 1 {
        return Err(Fault);
    }
    for byte in answer {
        NOISE.set(
            NOISE
                .get()
                .wrapping_mul(1_664_525)
                .wrapping_add(1_013_904_223),
        );
        *byte = (NOISE.get() >> 24) as u8;
    }
    Ok(())
}

impl i2c::ErrorType for Bus {
    type Error = Fault;
}

impl i2c::I2c for Bus {
    fn transaction(&mut self, address: u8, parts: &mut [i2c::Operation<'_>]) -> Result<(), Fault> {
        use i2c::Operation::{Read, Write};
        match parts {
            [Write(out)] => transfer(address, out, &mut []),
            [Read(answer)] => transfer(address, &[], answer),
            [Write(out), Read(answer)] => transfer(address, out, answer),
            _ => panic!("C has no such transaction"),
        }
    }
}

impl spi::ErrorType for Bus {
    type Error = Fault;
}

impl spi::SpiDevice for Bus {
    fn transaction(&mut self, parts: &mut [spi::Operation<'_, u8>]) -> Result<(), Fault> {
        use spi::Operation::{Read, Write};
        match parts {
            [Write(out)] => transfer(0, out, &mut []),
            [Write(out), Read(answer)] => transfer(0, out, answer),
            _ => panic!("C has no such transaction"),
        }
    }
}

/// The value of any register.
struct Raw(u64);

impl Register for Raw {
    type Family = AnyDevice;
    type Access = access::NoPlace;
    type Reading = Self;
    type Invalid = Infallible;
    const PLACE: Place = regsmith::map::place(0, 1, 0, 0);

    fn unpack(bits: u64) -> Result<Self, Infallible> {
        Ok(Self(bits))
    }

    fn pack(&self) -> u64 {
        self.0
    }
}

fn at(further: &[u8]) -> At<Raw, access::ReadWrite> {
    let [address, page, write] = [8, 10, 12].map(|offset| load(further, offset, 2, true) as u16);
    let mut place = regsmith::map::place(address.into(), further[14].into(), write, 0);
    (place.page, place.shape.little_endian) = (page.try_into().ok(), further[15] == 1);
    At::new(place)
}

fn set<D: Device, T: Link<D::Family>>(step: &Step, shadow: &mut Shadow<D, T>) -> Outcome {
    let piece = |row: &[u8]| bits::piece(load(row, 0, 2, true) as u16, row[2], row[3]);
    let pieces: Vec<_> = step.further[14..].chunks(4).map(piece).collect();
    if step.further[0] == 1 {
        // As `update` does, where the change is to a volatile register.
        shadow.refresh().map_err(|_| Error::RequestDropped(Fault))?;
    }
    let mut draft = *shadow.controls();
    let code = load(&step.further, 6, 8, true);
    bits::scatter(draft.bytes_mut(), &pieces, code);
    let (map, touched) = (<D::Family as Family>::MAP, draft.touched().1);
    let view = load(&step.further, 2, 4, true) as u32 * u32::from(step.letter != b'p');
    touched.fill(0);
    for piece in &pieces {
        regsmith::image::touch(map, touched, piece.offset, view);
    }
    let image = draft.marked();
    for piece in &pieces {
        let (offset, mut slots) = (
            usize::from(piece.offset),
            <D::Family as regsmith::Family>::MAP.writes.iter(),
        );
        let register = slots.find(|slot| slot.bytes().contains(&offset)).unwrap();
        let (bytes, mask) = match step.letter {
            b'p' => (register.bytes(), 0xFF),
            _ => (offset..offset + 1, piece.mask()),
        };
        bytes.for_each(|at| bits::merge(image.marks, at.wrapping_sub(image.start), mask, 0xFF));
    }
    // A shadow lets be a forbidden code that it has read. Setting that code again is no change, but
    // it cannot be written with Rust's enums, and C refuses it.
    if step.further[1] == 0 && draft.bytes() == shadow.controls().bytes() {
        return Err(Refusal::Code(CodeError::new("", 0)).into());
    }
    Ok(shadow.stage(|controls| {
        *controls = draft;
        controls
    })?)
}

fn play_step<D: Device<Family: Glue>, T: Link<D::Family>>(
    step: &Step,
    shadow: &mut Shadow<D, T>,
    direct: &mut Direct<D, T>,
) -> Outcome {
    match step.letter {
        b'o' => {
            NOISE.set(step.value as u32);
            FUSE.set(0);
        }
        b'!' => FUSE.set(step.value as u8 + 1),
        b's' | b'd' | b'p' => set(step, shadow)?,
        b'f' => shadow.flush()?,
        b'R' => shadow.restore()?,
        b'a' => shadow.assume_reset(),
        b'v' => shadow.refresh()?,
        b'l' => dump(shadow.load()?.bytes()),
        b'A' => D::Family::show_readings(shadow.read_all()?.bytes()),
        b'?' => D::Family::show_controls(shadow.controls().bytes()),
        b'r' => {
            let Raw(bits) = direct.read_at(at(&step.further))?;
            bits.show();
            D::Family::show_fields(step.target, bits);
        }
        b'w' => direct.write_at(at(&step.further), Raw(step.value))?,
        b'm' => direct.modify_at(at(&step.further), |raw| {
            raw.0 = bits::replace(raw.0, load(&step.further, 0, 8, true), step.value);
            raw
        })?,
        _ => D::Family::play_own(step, shadow, direct)?,
    }
    Ok(())
}

fn session<D: Device<Family: Glue>, T: Link<D::Family>>(
    steps: &[Step],
    mut shadow: Shadow<D, T>,
    mut direct: Direct<D, T>,
) {
    for step in steps {
        print!("{}", char::from(step.letter));
        let result = match play_step(step, &mut shadow, &mut direct) {
            Ok(()) => "ok",
            Err(Error::Bus(_)) => "bus",
            Err(Error::RequestDropped(_)) => "dropped",
            Err(Error::Refused(Refusal::Code(_))) => "code",
            Err(Error::Refused(Refusal::Variant(_))) => "variant",
            Err(Error::Refused(Refusal::Rule(_))) => "rule",
            Err(Error::Refused(Refusal::View(_))) => "view",
            Err(other) => panic!("{other}"),
        };
        print!(" {result}");
        shadow.is_pending().show();
        dump(shadow.controls().bytes());
        println!();
    }
}

pub fn on_i2c<D: Device<Family: Glue + OnI2c>>(steps: &[Step]) {
    let address = I2cAddress::<D>::new(steps[0].element as u8).unwrap();
    let shadow = Shadow::<D, _>::i2c_at(Bus, address, from_bytes(&steps[0].further));
    session(steps, shadow, Direct::i2c_at(Bus, address));
}

pub fn on_spi<D: Device<Family: Glue + OnSpi>>(steps: &[Step]) {
    let shadow = Shadow::<D, _>::spi(Bus, from_bytes(&steps[0].further));
    session(steps, shadow, Direct::spi(Bus));
}

/// Gives each session on stdin to `open`.
pub fn play(open: fn(&[Step])) {
    let (mut script, mut steps) = (Vec::new(), Vec::new());
    std::io::stdin().read_to_end(&mut script).unwrap();
    let mut rest = &script[..];
    while !rest.is_empty() {
        let [target, element, count] = [1, 3, 13].map(|at| load(rest, at, 2, true) as usize);
        steps.push(Step {
            letter: rest[0],
            target,
            element,
            value: load(rest, 5, 8, true),
            further: rest[15..15 + count].to_vec(),
        });
        rest = &rest[15 + count..];
    }
    steps.chunk_by(|_, next| next.letter != b'o').for_each(open);
}

//! Every derive, on a simulated chip: `cargo run -p derive-example`.

use std::error::Error;

use regsmith::int::{u4, u6};
use regsmith::sim::{Chip, I2cBus};
use regsmith::{Device, Direct, FieldValue, Register, Settings, Shadow};

/// The chip as its spec describes it. The whole generated API is in the module `video`.
#[derive(Device)]
#[regsmith(spec = "video.yaml")]
struct Video;

/// A picture preset. Its fields are bound to the chip's by name.
#[derive(Settings, Debug)]
#[regsmith(device = Video)]
struct Preset {
    saturation: u6,
    contrast: u6,
    sharpness: u4,
}

const CINEMA: Preset = Preset {
    saturation: u6::new(40),
    contrast: u6::new(25),
    sharpness: u4::new(9),
};

/// The same chip with no YAML at all: its bus, and the one register that matters here.
#[derive(Device)]
#[regsmith(i2c(address = 0x46))]
struct Bare;

#[derive(Register, Debug)]
#[regsmith(address = 0x00, reset = 0x06)]
struct Control {
    #[regsmith(bits = 6)]
    mute: bool,
    #[regsmith(bits = 2:0)]
    standard: Standard,
}

#[derive(FieldValue, Debug)]
enum Standard {
    Pal = 0b000,
    Ntsc = 0b001,
    #[regsmith(code = 0b11x)]
    Auto,
}

fn main() -> Result<(), Box<dyn Error>> {
    let chip = Chip::<Video>::new();
    let bus = I2cBus::new([&chip]);

    let mut tv = Shadow::<Video, _>::i2c(&bus, video::Controls::RESET);
    tv.assume_reset();
    println!("At first: {:?}", Preset::load(tv.controls())?);
    tv.apply(&CINEMA)?;
    println!("Cinema:   {:?}", Preset::load(tv.controls())?);
    println!("{}", bus.take_log());

    let mut bare = Direct::<Bare, _>::i2c(&bus);
    bare.modify(|control: &mut Control| {
        control.mute = true;
        control
    })?;
    println!("Muted:    {:?}", bare.read::<Control>()?);
    print!("{}", bus.take_log());
    Ok(())
}

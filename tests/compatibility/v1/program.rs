//! A program on the Rust API of the first release. `chips` is generated from the specs beside it.

#![deny(warnings)]

#[rustfmt::skip]
mod chips;

use chips::demo::registers::{Control, ControlReading, Palette, Picture, Status};
use chips::demo::values::Standard;
use chips::demo::{self, Controls, Demo, can_set, variants::DemoPal};
use chips::sensor::registers::{CountHigh, CountLow, Level, Taps};
use chips::sensor::{self, Sensor, buffers, commands, fields};
use regsmith::int::{i10, i12, u3, u4, u6, u12};
use regsmith::sim::{Chip, Event, Fault, I2cBus, SpiBus};
use regsmith::{Direct, Error, I2cAddress, Index, Refusal, Shadow};

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn values() {
    const NORMAL: u6 = demo::scales::saturation::code(0.0).unwrap();
    let mut picture = Picture::RESET;
    assert_eq!(picture.saturation(), NORMAL);
    assert_eq!(picture.set_saturation(u6::new(40)).bits(), 0x28);
    assert_eq!(Standard::from_code(7).map(Standard::code), Some(6));
    let error = Control::from_bits(3).standard().unwrap_err();
    assert_eq!((error.field, error.code), ("standard", 3));
    assert_eq!(
        (Palette::at(1), Palette::at(3)),
        (Some(Palette::GREY), None)
    );

    let mut controls = Controls::ZERO.with_resets();
    controls.set_luma(Palette::BLACK, u6::new(5)).set(picture);
    assert_eq!(controls.to_bytes(), [0x06, 0x28, 0, 0, 0, 0x3B, 0x20, 0x05]);
}

fn widen<V: demo::Variant + can_set::WideSound>(c: &mut Controls<V>) -> &mut Controls<V> {
    c.set_wide_sound(true)
}

fn shadow() -> Outcome {
    let chip = Chip::<DemoPal>::new();
    let bus = I2cBus::new([&chip]);
    let mut tv = Shadow::<DemoPal, _>::i2c(&bus, Controls::RESET);
    tv.assume_reset();
    tv.update(|c| c.set_s_correction(u4::new(9)))?;
    assert_eq!(bus.take_log().to_string(), "w3@0x46 0x01 0xa0 0x40\n");

    assert_eq!(tv.stage(widen), Err(Refusal::Rule("rule_1")));
    let refused = tv.update(|c| c.set_standard(Standard::Secam));
    assert!(matches!(refused, Err(Error::Refused(Refusal::Variant(_)))));

    bus.fail_after(0, Fault::Nack);
    assert!(matches!(
        tv.update(|c| c.set_mute(true)),
        Err(Error::Bus(_))
    ));
    assert!(tv.is_pending());
    tv.flush()?;
    tv.restore()?;
    tv.update(|c| c.set_restart(true))?;
    assert_eq!(chip.take_events(), [Event::Fired("restart")]);

    chip.set("locked", true)?;
    assert!(tv.read::<Status>()?.locked() && tv.read_all()?.locked() && tv.load()?.mute());
    let mut direct = Direct::<Demo, _>::i2c(tv.release());
    direct.modify(|control: &mut Control| control.set_mute(false))?;
    let reading: ControlReading = direct.read::<Control>()?;
    assert!(!reading.mute());
    assert_eq!(chip.take_violations(), []);
    Ok(())
}

fn spi() -> Outcome {
    assert!(I2cAddress::<Sensor>::new(0x19).is_some());
    let chip = Chip::<Sensor>::new();
    let bus = SpiBus::new(&chip);
    let mut direct = Direct::<Sensor, _>::spi(&bus);
    direct.write_at(Level::HIGH, *Level::from_bits(0).set_value(i12::new(-2)))?;
    direct.modify_at(Taps::ALL[2], |tap| tap.set_weight(9))?;
    assert_eq!(direct.read_at(Level::HIGH)?.bits(), 0xFFE0);
    chip.set("steps", 0x123)?;
    assert_eq!(direct.read_field(fields::STEPS)?, u12::new(0x123));
    assert_eq!(direct.read_many::<(CountLow, CountHigh)>()?.0.bits(), 0x23);
    assert!(
        !direct
            .command(*commands::Measure::new().set_channel(u3::new(5)))?
            .valid()
    );
    direct.write_buffer(buffers::OUTBOX, &[1, 2, 3])?;
    assert_eq!(chip.take_violations(), []);

    let mut controls = sensor::Controls::RESET;
    let right = Index::new(1).unwrap();
    assert_eq!(
        controls
            .set_channel_bias(right, i10::new(-3))
            .channel_bias(right)
            .value(),
        -3
    );
    Ok(())
}

#[derive(regsmith::Device)]
#[regsmith(spec = "demo.yaml")]
struct Derived;

#[derive(regsmith::FieldValue, Debug, PartialEq)]
enum Colour {
    Pal = 0,
    #[regsmith(code = 0b11x)]
    Auto,
}

#[derive(regsmith::Register)]
#[regsmith(address = 0x00, width = 8, access = rw, reset = 0x06)]
struct Own {
    #[regsmith(bits = 6)]
    mute: bool,
    #[regsmith(bits = 2:0)]
    colour: Colour,
}

#[derive(regsmith::Settings, Debug, PartialEq)]
#[regsmith(device = Derived)]
struct Preset {
    saturation: u6,
    #[regsmith(field = s_correction)]
    curve: u4,
}

fn derives() -> Outcome {
    use regsmith::Settings;

    let chip = Chip::<Derived>::new();
    let bus = I2cBus::new([&chip]);
    let mut tv = Shadow::<Derived, _>::i2c(&bus, derived::Controls::RESET);
    let preset = Preset {
        saturation: u6::new(40),
        curve: u4::new(9),
    };
    tv.apply(&preset)?;
    assert_eq!(Preset::load(tv.controls())?, preset);
    let mut direct = Direct::<Derived, _>::i2c(&bus);
    direct.write(Own {
        mute: true,
        ..Own::RESET
    })?;
    assert!(chip.controls().mute());
    assert_eq!(direct.read::<Own>()?.colour, Colour::Auto);
    Ok(())
}

async fn asynchronous() -> Outcome {
    use stv_drivers::asynch::{Picture, Stv2216};

    let (chip, processor) = (
        Chip::<Demo>::new(),
        Chip::<stv_registers::stv2216::Stv2216>::new(),
    );
    let bus = I2cBus::new([&chip, &processor]);
    let mut tv = regsmith::asynch::Shadow::<Demo, _>::i2c(&bus, Controls::RESET);
    tv.update(|c| c.set_mute(true)).await?;
    assert!(chip.controls().mute());

    let mut driver = Stv2216::new(&bus, stv_drivers::stv2216::Controls::RESET);
    driver.power_up().await?;
    driver.set_contrast(255).await?;
    assert_eq!(processor.get("contrast"), Ok(31));
    Ok(())
}

fn main() -> Outcome {
    values();
    shadow()?;
    spi()?;
    derives()?;
    let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    match std::pin::pin!(asynchronous()).poll(&mut context) {
        std::task::Poll::Ready(outcome) => outcome?,
        std::task::Poll::Pending => panic!("the simulator does not wait"),
    }
    println!("done");
    Ok(())
}

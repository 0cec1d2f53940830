//! An evening in the life of the set, on the simulator. It prints the bus traffic.

use std::error::Error;
use std::io::{self, Write};

use regsmith::sim::{Chip, Fault, I2cBus};
use stv_drivers::Picture;
use stv_drivers::int::{u4, u6};
use stv_drivers::stv224x::values::{Afc, SoundCarrierLevel};
use stv_registers::{stv0116::Stv0116, stv224x::variants::Stv2248, stv2162::Stv2162};
use tv::Set;

fn main() -> Result<(), Box<dyn Error>> {
    let receiver = Chip::<Stv2248>::new();
    let encoder = Chip::<Stv0116>::new();
    let display = Chip::<Stv2162>::new();
    let bus = I2cBus::new([&receiver, &encoder, &display]);
    let mut set = Set::new([&bus; 3], u6::new(32));
    let scene = |title: &str| writeln!(io::stdout(), "# {title}\n{}", bus.take_log());

    set.switch_on()?;
    scene("Switch on: supply and deflection first, the power bit last")?;

    set.start_sources()?;
    scene("Set up the receiver and the encoder")?;

    display.set("video_identified", true)?;
    receiver.set("video_identified", true)?;
    receiver.set("fm_vco_calibrated", true)?;
    receiver.set("sound_carrier_level", SoundCarrierLevel::Level5.code())?;
    receiver.set("afc", Afc::Above.code())?;
    let report = set.service()?;
    scene(&format!("A station appears: {report:?}"))?;

    set.display.set_contrast(200)?;
    set.display.update(|c| c.set_s_correction(u4::new(5)))?;
    scene("More contrast, and an S-correction that is split over two registers")?;

    bus.fail_after(2, Fault::Nack);
    if let Err(error) = set.display.set_brightness(160) {
        set.service()?;
        scene(&format!(
            "A write fails ({error}), and goes out with the next poll"
        ))?;
    }

    receiver.reset();
    receiver.set("power_on_reset", true)?;
    set.service()?;
    receiver.set("power_on_reset", false)?;
    scene("The receiver's supply dips, and its settings are restored")?;

    display.set("overload", true)?;
    let report = set.service()?;
    display.set("overload", false)?;
    scene(&format!(
        "An overload, and a restart through standby: {report:?}"
    ))?;

    set.switch_off()?;
    scene("Standby")?;

    let chips = [
        receiver.take_violations(),
        encoder.take_violations(),
        display.take_violations(),
    ];
    match chips.iter().find_map(|violations| violations.first()) {
        Some(violation) => Err((*violation).into()),
        None => Ok(writeln!(
            io::stdout(),
            "Nothing was sent that the specs forbid."
        )?),
    }
}

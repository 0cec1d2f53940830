//! The firmware of an imagined 100 Hz television set, on any embedded-hal I2C bus.
//!
//! An STV2248 receives and decodes, an STV0116 encodes the picture of a built-in MPEG player, and
//! an STV2162 runs the supply and the tube. No real set was driven.

#![no_std]

use embedded_hal::i2c::I2c;
use stv_drivers::int::{u6, u7};
use stv_drivers::stv0116::{PaletteEntry, Timing, values::Standard};
use stv_drivers::stv224x::values::{ColourStandard, SoundCarrier};
use stv_drivers::stv224x::{self, variants::Stv2248};
use stv_drivers::stv2162::{self, Power};
use stv_drivers::{Error, Rgb, Stv0116, Stv224x, Stv2162};

/// How often the set restarts after an overload before it stays in standby.
const RESTARTS: u8 = 1;
const LISTENING_LEVEL: u7 = u7::new(40);
const MENU_BACKGROUND: Rgb<u8> = Rgb::new(0, 64, 128);

/// The three chips of the set, each on its own handle of one bus.
pub struct Set<B> {
    /// The IF, sound and colour processor.
    pub receiver: Stv224x<Stv2248, B>,
    /// The player's video encoder.
    pub encoder: Stv0116<B>,
    /// The supply, deflection and RGB processor.
    pub display: Stv2162<B>,
    restarts_left: u8,
}

/// What the set would show on its service menu.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Report {
    /// How far the set is on.
    pub power: Power,
    /// Where the picture IF lies, if there is a station. A high IF means a low station.
    pub tuning: Option<stv224x::Tuning>,
    /// The strength of its sound carrier, from 1 to 8.
    pub carrier_level: Option<u8>,
}

impl<B: I2c> Set<B> {
    /// A set in standby. Nothing is sent yet.
    pub fn new([receiver, encoder, display]: [B; 3], system_voltage: u6) -> Self {
        let mut reception = stv224x::Controls::RESET;
        reception
            .set_colour_standard(ColourStandard::Auto)
            .set_sound_carrier(SoundCarrier::Khz5500)
            .set_volume_attenuation(LISTENING_LEVEL);
        Self {
            receiver: Stv224x::new(receiver, reception),
            encoder: Stv0116::new(encoder),
            display: Stv2162::new(display, stv2162::start_values(system_voltage)),
            restarts_left: RESTARTS,
        }
    }

    /// Starts the supply, with the picture still blanked.
    pub fn switch_on(&mut self) -> Result<(), Error<B::Error>> {
        self.restarts_left = RESTARTS;
        self.display.power_up()
    }

    /// Sets up the other two chips. They run from the main supply, so give that time to rise.
    pub fn start_sources(&mut self) -> Result<(), Error<B::Error>> {
        self.receiver.power_up()?;
        self.encoder.power_up(Standard::PalBdghi, Timing::Eav)?;
        self.encoder
            .set_palette(PaletteEntry::Blue, MENU_BACKGROUND)
    }

    /// Looks after the set; call it a few times a second. It shows the picture once the line loop
    /// has locked, restores a processor that has lost its settings, and restarts after an overload.
    pub fn service(&mut self) -> Result<Report, Error<B::Error>> {
        let display = self.display.poll()?;
        if display.overload() && self.display.power() != Power::Standby {
            if let Some(left) = self.restarts_left.checked_sub(1) {
                self.restarts_left = left;
                self.display.recover_from_overload()?;
            } else {
                self.switch_off()?;
            }
        } else if self.display.power() == Power::On && display.video_identified() {
            self.display.set_power(Power::VideoActive)?;
        }

        let mut report = Report {
            power: self.display.power(),
            tuning: None,
            carrier_level: None,
        };
        // Without the main supply the receiver would not answer.
        if report.power != Power::Standby && !display.overload() {
            let reception = self.receiver.poll()?;
            if reception.video_identified() {
                report.tuning = reception.tuning()?;
                report.carrier_level = reception.carrier_level();
            }
        }
        Ok(report)
    }

    /// Goes to standby.
    pub fn switch_off(&mut self) -> Result<(), Error<B::Error>> {
        self.display.set_power(Power::Standby)
    }
}

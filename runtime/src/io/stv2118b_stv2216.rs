//! The drivers of the STV2118B and the STV2216, which differ in their generated types alone.

use regsmith::Error;
use regsmith::int::u6;

use super::{Direct, I2c, Shadow};
use crate::{Geometry, Identity, Rgb};

io!(
    /// Reads the status byte of the processor on `bus` (pass `&mut bus` to keep it), and says which
    /// member of the STV2118B's family it is. Nothing is written.
    ///
    /// **This cannot detect an STV224X**, which has the same address and reports its colour
    /// standard in the same two bits: showing PAL it passes for an STV2216, and without colour for
    /// an STV2118B. Use it only on a board that cannot hold one.
    pub async fn identify<B: I2c>(bus: B) -> Result<Identity, Error<B::Error>> {
        use stv_registers::stv2118b::{Stv2118b, registers::Status, values::ChipId};

        let mut chip = Direct::<Stv2118b, _>::i2c(bus);
        Ok(match wait!(chip.read::<Status>())?.chip_id() {
            ChipId::Stv2118b => Identity::Stv2118b,
            ChipId::Stv2216 => Identity::Stv2216,
            ChipId::Stv2116a => Identity::Stv2116a,
            ChipId::Stv2112a => Identity::Stv2112aOrB,
        })
    }
);

macro_rules! processor {
    ($(#[$attribute:meta])* $name:ident in $chip:ident) => {
        driver!($(#[$attribute])* $name on stv_registers::$chip::$name);
        picture!($name);

        impl<B: I2c> $name<B> {
            /// A driver that will give the chip `controls`, such as `Controls::RESET`. Nothing is
            /// sent yet.
            pub fn new(bus: B, controls: crate::$chip::Controls) -> Self {
                Self(Shadow::i2c(bus, controls))
            }

            io!(
                /// Writes every register, in address order. The chip has no flag that shows a
                /// reset, so call this again whenever its supply may have failed.
                pub async fn power_up(&mut self) -> Result<(), Error<B::Error>> {
                    procedures!($chip);
                    wait!(self.0.power_up())
                }
            );

            io!(
                /// Reads the status byte.
                pub async fn status(
                    &mut self,
                ) -> Result<crate::$chip::registers::Status, Error<B::Error>> {
                    wait!(self.read::<crate::$chip::registers::Status>())
                }
            );

            io!(
                /// Forces a colour standard with its crystal, or lets the chip search.
                pub async fn set_colour_standard(
                    &mut self,
                    standard: crate::$chip::values::ColourStandard,
                ) -> Result<(), Error<B::Error>> {
                    wait!(self.update(|c| c.set_colour_standard(standard)))
                }
            );

            io!(
                /// Sets the volume; 0 is the quietest. A mute stays as it is.
                pub async fn set_volume(&mut self, volume: u6) -> Result<(), Error<B::Error>> {
                    wait!(self.update(|c| c.set_volume(volume)))
                }
            );

            io!(
                /// Silences the sound, or brings it back at the volume that was last set.
                pub async fn set_mute(&mut self, mute: bool) -> Result<(), Error<B::Error>> {
                    wait!(self.update(|c| c.set_mute(mute)))
                }
            );

            io!(
                /// Sets the gains of the three outputs, from -6 dB at 0 to 0 dB at 63.
                pub async fn set_white_point(
                    &mut self,
                    drive: Rgb<u6>,
                ) -> Result<(), Error<B::Error>> {
                    wait!(self.update(|c| {
                        c.set_red_drive(drive.red)
                            .set_green_drive(drive.green)
                            .set_blue_drive(drive.blue)
                    }))
                }
            );

            io!(
                /// Sets the DC offsets of red and green, from +150 mV at 0 to -150 mV at 63. Blue
                /// has no such control.
                pub async fn set_black_point(
                    &mut self,
                    red: u6,
                    green: u6,
                ) -> Result<(), Error<B::Error>> {
                    wait!(self.update(|c| c.set_red_cutoff(red).set_green_cutoff(green)))
                }
            );

            io!(
                /// Sets the place and the height of the picture.
                pub async fn set_geometry(
                    &mut self,
                    geometry: Geometry,
                ) -> Result<(), Error<B::Error>> {
                    wait!(self.update(|c| {
                        c.set_horizontal_position(geometry.horizontal_position)
                            .set_vertical_position(geometry.vertical_position)
                            .set_vertical_amplitude(geometry.vertical_amplitude)
                    }))
                }
            );
        }
    };
}

processor!(
    /// The STV2118B, a PAL, SECAM and NTSC processor, on the bus `B`.
    Stv2118b in stv2118b
);
processor!(
    /// The STV2216, a PAL and NTSC processor, on the bus `B`.
    Stv2216 in stv2216
);

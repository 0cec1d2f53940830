//! The STV0116's driver.

use regsmith::Error;

use super::{I2c, Shadow};
use crate::stv0116::registers::Status;
use crate::stv0116::values::{Standard, SyncSource};
use crate::stv0116::{
    Controls, LineForcing, PaletteEntry, Subcarrier, Timing, YCrCb, fields, select,
};

procedures!(stv0116);

/// Whether `set_subcarrier` was ever called. From then on the shadow keeps the increment through
/// a reset, so `set_standard` has to replace it.
struct Trimmed(bool);

driver!(
    /// The STV0116, a PAL and NTSC digital encoder, on the bus `B`.
    Stv0116 on stv_registers::stv0116::Stv0116, with Trimmed
);

impl<B: I2c> Stv0116<B> {
    /// A driver with the values of a hardware reset, and the colour bars off. Nothing is sent yet.
    ///
    /// Call [`power_up`](Self::power_up) next, or `load` to take over a chip that is running. Any
    /// other write would give the chip a subcarrier phase of 0.
    pub fn new(bus: B) -> Self {
        Self(
            Shadow::i2c(bus, Controls::ZERO.with_resets()),
            Trimmed(false),
        )
    }

    io!(
        /// Starts the chip and writes its registers, as [`set_standard`](Self::set_standard) does.
        pub async fn power_up(
            &mut self,
            standard: Standard,
            timing: Timing,
        ) -> Result<(), Error<B::Error>> {
            wait!(self.set_standard(standard, timing))
        }
    );

    io!(
        /// Selects a standard and a timing, with the sync delay and the subcarrier that they need,
        /// by a [`software_reset`](Self::software_reset).
        ///
        /// All other controls keep their values. The subcarrier phase is the chip's own for the new
        /// standard. A phase that you have set through `update` stays, and so does an increment,
        /// unless you have ever called `set_subcarrier`.
        pub async fn set_standard(
            &mut self,
            standard: Standard,
            timing: Timing,
        ) -> Result<(), Error<B::Error>> {
            self.stage(|c| select(c, standard, timing))?;
            if let Trimmed(true) = self.1 {
                self.stage(|c| c.set_subcarrier_increment(Subcarrier::of(standard).increment()))?;
            }
            wait!(self.software_reset())
        }
    );

    io!(
        /// Restarts the sync generator, and then writes back every register that the reset
        /// cleared, but for a subcarrier phase that you have never set.
        pub async fn software_reset(&mut self) -> Result<(), Error<B::Error>> {
            if self.controls().sync_source() == SyncSource::OddEven {
                return wait!(self.0.restart());
            }
            let result = wait!(self.0.restart_eav());
            if let Err(Error::Bus(_) | Error::RequestDropped(_)) = result {
                // Whether this fails too or not, the control register comes after the delay.
                let _ = wait!(self.0.resend_control());
            }
            result
        }
    );

    io!(
        /// Reads the status register.
        pub async fn status(&mut self) -> Result<Status, Error<B::Error>> {
            wait!(self.read::<Status>())
        }
    );

    io!(
        /// Sets the subcarrier frequency, until the next [`set_standard`](Self::set_standard).
        pub async fn set_subcarrier(
            &mut self,
            subcarrier: Subcarrier,
        ) -> Result<(), Error<B::Error>> {
            self.1 = Trimmed(true);
            wait!(self.update(|c| c.set_subcarrier_increment(subcarrier.increment())))
        }
    );

    io!(
        /// Restarts the subcarrier oscillator.
        pub async fn reset_subcarrier(&mut self) -> Result<(), Error<B::Error>> {
            wait!(self.update(|c| c.set_subcarrier_reset(true)))
        }
    );

    io!(
        /// Sets an on-screen display colour, from an [`Rgb<u8>`](crate::Rgb) or a [`YCrCb`].
        pub async fn set_palette(
            &mut self,
            entry: PaletteEntry,
            colour: impl Into<YCrCb>,
        ) -> Result<(), Error<B::Error>> {
            wait!(self.update(|c| entry.paint(c, colour.into())))
        }
    );

    io!(
        /// Shows the built-in colour bars, or the picture again. The datasheet defines this bit,
        /// yet lists its register as one not to use; the TESTAUTO pin is the surer way.
        pub async fn set_colour_bars(&mut self, shown: bool) -> Result<(), Error<B::Error>> {
            wait!(self.update(|c| c.set_colour_bars(shown)))
        }
    );

    io!(
        /// Makes the line counter jump, or with [`LineForcing::OFF`] count every line. The three
        /// registers lie beyond the range of a burst, so they change one at a time.
        pub async fn set_line_forcing(
            &mut self,
            forcing: LineForcing,
        ) -> Result<(), Error<B::Error>> {
            wait!(self.update(|c| {
                c.set_line_compare(forcing.compare)
                    .set_line_force(forcing.force)
            }))
        }
    );

    io!(
        /// Reads the jump of the line counter from the chip.
        pub async fn line_forcing(&mut self) -> Result<LineForcing, Error<B::Error>> {
            Ok(LineForcing {
                compare: wait!(self.read_field(fields::LINE_COMPARE))?,
                force: wait!(self.read_field(fields::LINE_FORCE))?,
            })
        }
    );
}

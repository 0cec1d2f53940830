//! The STV2162's driver.

use regsmith::Error;
use regsmith::int::u9;

use super::{I2c, Shadow};
use crate::Rgb;
use crate::stv2162::registers::Status;
use crate::stv2162::{Controls, Power};

procedures!(stv2162);

driver!(
    /// The STV2162, a video, deflection and supply processor for 100/120 Hz sets, on the bus `B`.
    ///
    /// The register that switches the set on is always the last of a flush, so the supply and the
    /// deflection hold their values by then, also after a bus error. That order is this project's
    /// choice: the datasheet gives none.
    Stv2162 on stv_registers::stv2162::Stv2162
);
picture!(Stv2162);

impl<B: I2c> Stv2162<B> {
    /// A driver in [`Power::Standby`], whatever `controls` say. Nothing is sent yet.
    ///
    /// The chip has no reset values: pass the set's stored alignment, or
    /// [`start_values`](crate::stv2162::start_values).
    pub fn new(bus: B, mut controls: Controls) -> Self {
        Power::Standby.apply(&mut controls);
        Self(Shadow::i2c(bus, controls))
    }

    /// How far the set is meant to be on. The bus is not used.
    pub fn power(&self) -> Power {
        Power::of(self.controls())
    }

    io!(
        /// Writes every register, and with the last goes to [`Power::On`]. Go on to
        /// [`Power::VideoActive`] once the set has started; the datasheet gives no time for that.
        pub async fn power_up(&mut self) -> Result<(), Error<B::Error>> {
            self.stage(|c| Power::On.apply(c))?;
            wait!(self.0.start())
        }
    );

    io!(
        /// Goes to standby, on or video active, after sending whatever else is pending.
        pub async fn set_power(&mut self, power: Power) -> Result<(), Error<B::Error>> {
            wait!(self.update(|c| power.apply(c)))
        }
    );

    io!(
        /// Reads the status byte, and does nothing about it.
        pub async fn status(&mut self) -> Result<Status, Error<B::Error>> {
            wait!(self.read::<Status>())
        }
    );

    io!(
        /// Reads the status byte, and keeps the chip equal to the controls: after a supply drop
        /// every register is written again, and otherwise what is pending.
        ///
        /// The power state is written as it stands, without a pass through standby. The datasheet
        /// does not say what clears the flag, so a repeated restore must not disturb the picture.
        pub async fn poll(&mut self) -> Result<Status, Error<B::Error>> {
            let status = wait!(self.status())?;
            if status.power_on_reset() {
                wait!(self.restore())?;
            } else {
                wait!(self.flush())?;
            }
            Ok(status)
        }
    );

    io!(
        /// Goes to standby, which clears [`Status::overload`], and then to [`Power::On`].
        ///
        /// The chip has by then failed to start three times, so limit how often this is tried.
        pub async fn recover_from_overload(&mut self) -> Result<(), Error<B::Error>> {
            wait!(self.0.recover_from_overload())
        }
    );

    io!(
        /// Stops the picture at once, and then goes to [`Power::Standby`]. It leaves `cutoff_frozen`
        /// and `full_frame_cutoff` clear. After a failure, call it again.
        pub async fn switch_off(&mut self) -> Result<(), Error<B::Error>> {
            wait!(self.0.switch_off())
        }
    );

    io!(
        /// Reads the three counters of the cut-off loop, in one transaction. The status byte comes
        /// with them, because the chip sends it first and a read may clear its reset flag.
        pub async fn cutoff_counters(&mut self) -> Result<(Status, Rgb<u9>), Error<B::Error>> {
            let reply = wait!(self.read_all())?;
            let counters = Rgb {
                red: reply.red_cutoff_counter(),
                green: reply.green_cutoff_counter(),
                blue: reply.blue_cutoff_counter(),
            };
            Ok((reply.get::<Status>(), counters))
        }
    );
}

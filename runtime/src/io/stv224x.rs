//! The driver of the STV224X, STV228X and STV223X.

use regsmith::Error;

use super::{I2c, Shadow};
use crate::stv224x::values::{AvlMode, CutoffMode, FmMode};
use crate::stv224x::{Controls, ManualCutoff, Status, Variant, can_set};

driver!(
    /// An STV224X, STV228X or STV223X single-chip processor on the bus `B`.
    ///
    /// `V` is one of the nine [`variants`](crate::stv224x::variants). A function that it lacks has
    /// no setter, and a value that it lacks is refused before anything is sent.
    Stv224x<V: Variant> on V
);
picture!(Stv224x<V: Variant>);

impl<V: Variant, B: I2c> Stv224x<V, B> {
    /// A driver that will give the chip `controls`, such as `Controls::RESET`, with the variant's
    /// forced bits laid over them. Nothing is sent yet.
    pub fn new(bus: B, controls: Controls) -> Self {
        Self(Shadow::i2c(bus, controls))
    }

    io!(
        /// Writes all 32 registers in one burst. The chip needs this after every power-on, because
        /// its reset values are not tested in production.
        pub async fn power_up(&mut self) -> Result<(), Error<B::Error>> {
            wait!(self.restore())
        }
    );

    io!(
        /// Reads the four status bytes in one transaction, and does nothing about them.
        pub async fn status(&mut self) -> Result<Status, Error<B::Error>> {
            let readings = wait!(self.read_all())?;
            Ok(Status::new(readings, self.controls(), self.is_pending()))
        }
    );

    io!(
        /// Reads the status, and keeps the chip equal to the controls: when the power-on flag
        /// shows every register is written again, and otherwise what is pending.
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
        /// Turns on FM wide mode, after what it needs: quasi-split sound, and volume levelling.
        /// Levelling that was off comes on with the status bit still reporting the tuner AGC.
        ///
        /// The board must be built for quasi-split sound. On a variant that has only intercarrier
        /// sound, a call does not compile. To leave the mode, set `fm_mode` to another.
        pub async fn enable_fm_wide(&mut self) -> Result<(), Error<B::Error>>
        where
            V: can_set::Intercarrier + can_set::QssAmDisabled,
        {
            let levelling = match self.controls().avl_mode() {
                AvlMode::Disabled => AvlMode::EnabledAgcStatus,
                enabled => enabled,
            };
            // One flush would go by address, and select the mode before its conditions.
            wait!(self.update(|c| {
                c.set_intercarrier(false)
                    .set_qss_am_disabled(false)
                    .set_avl_mode(levelling)
            }))?;
            wait!(self.update(|c| c.set_fm_mode(FmMode::Wide)))
        }
    );

    io!(
        /// Stops the cut-off loop, and sets the black levels by hand.
        pub async fn set_manual_cutoff(
            &mut self,
            levels: ManualCutoff,
        ) -> Result<(), Error<B::Error>> {
            wait!(self.update(|c| levels.apply(c).set_cutoff_mode(CutoffMode::Manual)))
        }
    );

    io!(
        /// Clears the manual black levels, as the cut-off loop needs, and then starts the loop.
        pub async fn set_automatic_cutoff(&mut self) -> Result<(), Error<B::Error>> {
            wait!(self.update(|c| ManualCutoff::ZERO.apply(c)))?;
            wait!(self.update(|c| c.set_cutoff_mode(CutoffMode::Auto)))
        }
    );
}

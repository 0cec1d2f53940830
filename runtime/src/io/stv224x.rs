//! The driver of the STV224X, STV228X and STV223X.

use regsmith::Error;

use super::{DelayNs, I2c, Shadow};
use crate::stv224x::values::{AvlMode, CutoffMode, SoundCarrier};
use crate::stv224x::{BroadcastStandard, Controls, ManualCutoff, Status, Variant, can_set};

procedures!(stv224x);

/// The wait before each reading of a carrier's level. It is two fields, as the chip may measure
/// only once in each.
const SETTLE_MS: u32 = 40;
/// The readings after which an FM oscillator that is not calibrated is given up.
const READINGS: usize = 5;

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
            wait!(self.0.power_up())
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
            match self.controls().avl_mode() {
                AvlMode::EnabledAvlStatus => wait!(self.0.enable_fm_wide_with_avl_status()),
                _ => wait!(self.0.enable_fm_wide()),
            }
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
            wait!(self.0.start_automatic_cutoff())
        }
    );

    io!(
        /// Lets the horizontal output run again after a safety shutdown, and arms the safety input
        /// again. After a failure, the next flush arms it.
        pub async fn reset_safety(&mut self) -> Result<(), Error<B::Error>> {
            let result = wait!(self.0.reset_safety());
            self.stage(|c| c.set_safety_disabled(false))?;
            result
        }
    );

    io!(
        /// Selects a broadcast standard in one update: modulation, sound carrier and demodulator,
        /// de-emphasis, colour standard and crystal, field rate and black level. It ends FM wide
        /// mode. SECAM is refused where the variant or `crystal_setup` lacks it, and nothing changes.
        /// The crystals are not checked otherwise: 4.43 MHz must be on XTAL1, and NTSC's on XTAL2.
        pub async fn set_standard(
            &mut self,
            standard: BroadcastStandard,
        ) -> Result<(), Error<B::Error>> {
            match standard {
                BroadcastStandard::PalBg => wait!(self.0.select_pal_bg()),
                BroadcastStandard::PalDk => wait!(self.0.select_pal_dk()),
                BroadcastStandard::PalI => wait!(self.0.select_pal_i()),
                BroadcastStandard::PalM => wait!(self.0.select_pal_m()),
                BroadcastStandard::PalN => wait!(self.0.select_pal_n()),
                BroadcastStandard::NtscM => wait!(self.0.select_ntsc_m()),
                BroadcastStandard::SecamBg => wait!(self.0.select_secam_bg()),
                BroadcastStandard::SecamDk => wait!(self.0.select_secam_dk()),
                BroadcastStandard::SecamL => wait!(self.0.select_secam_l()),
                BroadcastStandard::SecamLPrime => wait!(self.0.select_secam_l_prime()),
            }
        }
    );

    io!(
        /// Measures the four FM sound carriers of the station that is tuned in, and selects the
        /// strongest. Mute the sound first.
        ///
        /// If none is stronger than all the others, or the FM demodulator is off, the answer is
        /// `None`. Then, and after an error, `sound_carrier` is as it was.
        ///
        /// Each carrier gets 40 ms, and up to 200 ms while the FM oscillator is not calibrated.
        /// These times are this project's choice: the datasheet gives none.
        pub async fn find_sound_carrier(
            &mut self,
            delay: &mut impl DelayNs,
        ) -> Result<Option<SoundCarrier>, Error<B::Error>> {
            if self.controls().am_sound() || self.controls().fm_disabled() {
                return Ok(None);
            }
            let before = self.controls().sound_carrier();
            let result = wait!(self.select_strongest(before, delay));
            if result.is_err() {
                self.stage(|c| c.set_sound_carrier(before))?;
            }
            result
        }
    );

    io!(
        async fn select_strongest(
            &mut self,
            otherwise: SoundCarrier,
            delay: &mut impl DelayNs,
        ) -> Result<Option<SoundCarrier>, Error<B::Error>> {
            use SoundCarrier::{Khz4500, Khz5500, Khz6000, Khz6500};

            let (mut strongest, mut highest) = (None, None);
            for carrier in [Khz4500, Khz5500, Khz6000, Khz6500] {
                wait!(self.update(|c| c.set_sound_carrier(carrier)))?;
                let level = wait!(self.settled_level(delay))?;
                if level >= highest {
                    strongest = (level > highest).then_some(carrier);
                    highest = level;
                }
            }
            wait!(self.update(|c| c.set_sound_carrier(strongest.unwrap_or(otherwise))))?;
            Ok(strongest)
        }
    );

    io!(
        /// The level of the selected carrier, or `None` if the oscillator does not calibrate.
        async fn settled_level(
            &mut self,
            delay: &mut impl DelayNs,
        ) -> Result<Option<u8>, Error<B::Error>> {
            for _ in 0..READINGS {
                wait!(delay.delay_ms(SETTLE_MS));
                // A plain read could take the power-on flag away unseen.
                if let Some(level) = wait!(self.poll())?.carrier_level() {
                    return Ok(Some(level));
                }
            }
            Ok(None)
        }
    );
}

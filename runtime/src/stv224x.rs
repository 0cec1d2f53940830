//! The types of the STV224X, STV228X and STV223X, and the meaning of their status.

use core::ops::Deref;

use regsmith::CodeError;
use regsmith::int::u9;
pub use stv_registers::stv224x::{
    AsyncProcedures, Controls, Procedures, Readings, Variant, can_set, registers, scales, values,
    variants,
};
use values::{Afc, AvlMode};

/// A colour system with its transmission standard. The 4.43 MHz crystal must be on pin XTAL1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BroadcastStandard {
    /// PAL B and G, with FM sound at 5.5 MHz.
    PalBg,
    /// PAL D and K, with FM sound at 6.5 MHz.
    PalDk,
    /// PAL I, with FM sound at 6.0 MHz.
    PalI,
    /// PAL M, with FM sound at 4.5 MHz. Its crystal has no usual pin, so set `crystal` yourself.
    PalM,
    /// PAL N as used in Argentina, with FM sound at 4.5 MHz. Set `crystal` yourself here too.
    PalN,
    /// NTSC M, with FM sound at 4.5 MHz. If its crystal is not on XTAL2, set `crystal` afterwards.
    NtscM,
    /// SECAM B and G, with FM sound at 5.5 MHz.
    SecamBg,
    /// SECAM D and K, with FM sound at 6.5 MHz.
    SecamDk,
    /// SECAM L, with positive modulation and AM sound.
    SecamL,
    /// SECAM L', which is L with the picture IF at 33.9 MHz.
    SecamLPrime,
}

/// The black levels of the RGB outputs, for a set without a cut-off loop. Each rises with its code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ManualCutoff {
    /// The red level.
    pub red: u9,
    /// The green level.
    pub green: u9,
    /// The blue level, which has one bit fewer.
    pub blue: u8,
}

impl ManualCutoff {
    pub(crate) const fn apply<V>(self, controls: &mut Controls<V>) -> &mut Controls<V> {
        controls
            .set_red_manual_cutoff(self.red)
            .set_green_manual_cutoff(self.green)
            .set_blue_manual_cutoff(self.blue)
    }
}

/// How far the picture IF is from its nominal frequency, ordered by that frequency.
///
/// A tuner's oscillator runs above the station, which inverts the IF: [`Below`](Self::Below) means
/// that the station is above the tuned frequency, so tune up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tuning {
    /// More than 300 kHz low.
    FarBelow,
    /// 60 to 300 kHz low.
    Below,
    /// Within 60 kHz.
    Centred,
    /// 60 to 300 kHz high.
    Above,
    /// More than 300 kHz high.
    FarAbove,
}

/// The status bit that `avl_mode` gives to one of two gain controls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GainControl {
    /// The bit reports the tuner's gain control.
    TunerAgc {
        /// The signal is strong enough for the tuner's gain to be turned down.
        active: bool,
    },
    /// The bit reports the automatic volume levelling.
    VolumeLevelling {
        /// The sound is loud, and the gain at its least. Otherwise the gain is at its most.
        least_gain: bool,
    },
}

/// One reply of the chip, with the controls that decide what it means.
///
/// It dereferences to the [`Readings`], which have every status field as the chip sent it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Status {
    readings: Readings,
    afc_disabled: bool,
    /// `None` where the chip may hold another mode than the controls.
    reports_levelling: Option<bool>,
}

impl Status {
    pub(crate) fn new<V>(readings: Readings, controls: &Controls<V>, pending: bool) -> Self {
        let levelling = controls.avl_mode() == AvlMode::EnabledAvlStatus;
        // A reset gives the bit to the tuner AGC, so it casts doubt on the other choice only.
        let doubtful = pending || (levelling && readings.power_on_reset());
        Self {
            readings,
            afc_disabled: controls.afc_disabled(),
            reports_levelling: (!doubtful).then_some(levelling),
        }
    }

    /// What the AFC measures. It is `None` with `afc_disabled`, as the chip then always answers
    /// "centred", and an error for the three codes that the datasheet does not define.
    pub fn tuning(&self) -> Result<Option<Tuning>, CodeError> {
        let tuning = match self.afc()? {
            Afc::FarBelow => Tuning::FarBelow,
            Afc::Below => Tuning::Below,
            Afc::Centred => Tuning::Centred,
            Afc::Above => Tuning::Above,
            Afc::FarAbove => Tuning::FarAbove,
        };
        Ok((!self.afc_disabled).then_some(tuning))
    }

    /// The strength of the selected sound carrier, from 1 (weakest) to 8. It is `None` until the
    /// FM oscillator is calibrated. The codes of levels 6 to 8 are inferred from the Gray code.
    pub fn carrier_level(&self) -> Option<u8> {
        let level = self.sound_carrier_strength().value() + 1;
        self.fm_vco_calibrated().then_some(level)
    }

    /// The state of the gain control that `avl_mode` selects. It is `None` if the chip may have
    /// held another selection: while a write was pending, or if a reset may have undone it.
    pub fn gain_control(&self) -> Option<GainControl> {
        let reduced = self.gain_reduced();
        Some(if self.reports_levelling? {
            GainControl::VolumeLevelling {
                least_gain: reduced,
            }
        } else {
            GainControl::TunerAgc { active: reduced }
        })
    }
}

impl Deref for Status {
    type Target = Readings;

    fn deref(&self) -> &Readings {
        &self.readings
    }
}

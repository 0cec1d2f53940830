//! The types of the STV0116, and the values that follow from a standard, a frequency or a colour.

use registers::{PaletteCb, PaletteCr, PaletteY};
use regsmith::int::{u6, u10, u11, u22};
pub use stv_registers::stv0116::{
    AsyncProcedures, Controls, Procedures, Readings, fields, registers, scales, values,
};
use values::{Standard, SyncSource};

use crate::Rgb;

/// Where the frame timing comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timing {
    /// The encoder makes it, and drives the ODD/EVEN pin.
    Master,
    /// The video source drives the ODD/EVEN pin.
    OddEven,
    /// The encoder takes it from the end-of-active-video words of the stream.
    Eav,
}

/// Sets the standard, the timing and their sync delay. The reset that follows brings the subcarrier.
pub(crate) const fn select(
    controls: &mut Controls,
    standard: Standard,
    timing: Timing,
) -> &mut Controls {
    // States of a polynomial counter, which the datasheet gives and no arithmetic derives.
    const PIN_DELAY: u11 = u11::new(1);
    const EAV_DELAY_625_LINES: u11 = u11::new(172);
    const EAV_DELAY_525_LINES: u11 = u11::new(1612);

    let eav_delay = match standard {
        Standard::PalBdghi | Standard::PalN => EAV_DELAY_625_LINES,
        Standard::NtscM => EAV_DELAY_525_LINES,
    };
    let (source, delay) = match timing {
        Timing::Master | Timing::OddEven => (SyncSource::OddEven, PIN_DELAY),
        Timing::Eav => (SyncSource::Eav, eav_delay),
    };
    controls
        .set_standard(standard)
        .set_master(matches!(timing, Timing::Master))
        .set_sync_source(source)
        .set_sync_delay(delay)
}

/// A colour subcarrier frequency that the oscillator can make. Its steps are about 6.4 Hz.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Subcarrier(u22);

impl Subcarrier {
    /// That of NTSC M.
    pub const NTSC_M: Self = Self::from_hz(3_579_545.0).unwrap();
    /// That of PAL B, D, G, H and I.
    pub const PAL_BDGHI: Self = Self::from_hz(4_433_618.75).unwrap();
    /// That of PAL N, as used in Argentina.
    pub const PAL_N: Self = Self::from_hz(3_582_056.25).unwrap();
    /// That of PAL M. The datasheet lists it, although the chip has no such [`Standard`].
    pub const PAL_M: Self = Self::from_hz(3_575_611.49).unwrap();

    /// The nearest to `frequency`, or `None` outside 0 to just under 27 MHz. In a `const` this
    /// costs no floating-point code.
    pub const fn from_hz(frequency: f64) -> Option<Self> {
        match scales::subcarrier_increment::code(frequency) {
            Some(increment) => Some(Self(increment)),
            None => None,
        }
    }

    pub(crate) const fn of(standard: Standard) -> Self {
        match standard {
            Standard::PalBdghi => Self::PAL_BDGHI,
            Standard::PalN => Self::PAL_N,
            Standard::NtscM => Self::NTSC_M,
        }
    }

    /// The step of the oscillator's phase accumulator.
    pub const fn increment(self) -> u22 {
        self.0
    }
}

/// One of the eight on-screen display colours, named for what the Ri, Gi and Bi pins ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PaletteEntry {
    /// All three pins low.
    Black,
    /// Bi high.
    Blue,
    /// Gi high.
    Green,
    /// Gi and Bi high.
    Cyan,
    /// Ri high.
    Red,
    /// Ri and Bi high.
    Magenta,
    /// Ri and Gi high.
    Yellow,
    /// All three pins high.
    White,
}

impl PaletteEntry {
    pub(crate) const fn paint(self, controls: &mut Controls, colour: YCrCb) -> &mut Controls {
        let (y, cr, cb) = match self {
            Self::Black => (PaletteY::BLACK, PaletteCr::BLACK, PaletteCb::BLACK),
            Self::Blue => (PaletteY::BLUE, PaletteCr::BLUE, PaletteCb::BLUE),
            Self::Green => (PaletteY::GREEN, PaletteCr::GREEN, PaletteCb::GREEN),
            Self::Cyan => (PaletteY::CYAN, PaletteCr::CYAN, PaletteCb::CYAN),
            Self::Red => (PaletteY::RED, PaletteCr::RED, PaletteCb::RED),
            Self::Magenta => (PaletteY::MAGENTA, PaletteCr::MAGENTA, PaletteCb::MAGENTA),
            Self::Yellow => (PaletteY::YELLOW, PaletteCr::YELLOW, PaletteCb::YELLOW),
            Self::White => (PaletteY::WHITE, PaletteCr::WHITE, PaletteCb::WHITE),
        };
        controls
            .set_luma(y, colour.y)
            .set_cr(cr, colour.cr)
            .set_cb(cb, colour.cb)
    }
}

/// A colour as the palette holds it: a quarter of its 8-bit BT.601 values.
///
/// The datasheet does not state that coding, but each of its 24 default values is within one step
/// of it, for 75% colours and full white.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct YCrCb {
    /// Luminance, from 4 for black to 59 for white.
    pub y: u6,
    /// Red difference; 32 is neutral.
    pub cr: u6,
    /// Blue difference; 32 is neutral.
    pub cb: u6,
}

impl YCrCb {
    /// The nearest to a gamma-corrected colour whose parts run from 0 to 255.
    pub const fn from_rgb(colour: Rgb<u8>) -> Self {
        Self {
            y: component(colour, 16, Rgb::new(65_481, 128_553, 24_966)),
            cr: component(colour, 128, Rgb::new(112_000, -93_786, -18_214)),
            cb: component(colour, 128, Rgb::new(-37_797, -74_203, 112_000)),
        }
    }
}

impl From<Rgb<u8>> for YCrCb {
    fn from(colour: Rgb<u8>) -> Self {
        Self::from_rgb(colour)
    }
}

/// A row of the BT.601 matrix, with `weights` in thousandths of an 8-bit step at full colour.
/// Every row stays within 16 to 240, so its quarter fits six bits.
const fn component(colour: Rgb<u8>, offset: i32, weights: Rgb<i32>) -> u6 {
    const STEP: i32 = 255 * 1000;
    let sum = offset * STEP
        + weights.red * colour.red as i32
        + weights.green * colour.green as i32
        + weights.blue * colour.blue as i32;
    u6::extract_u32(((sum + 2 * STEP) / (4 * STEP)) as u32, 0)
}

/// A jump of the line counter. The counter is polynomial, so its states are not line numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineForcing {
    /// The state at which the counter jumps (lc).
    pub compare: u10,
    /// The state that it jumps to (lf).
    pub force: u10,
}

impl LineForcing {
    /// No jump, as after a reset: the counter never reaches the state 0.
    pub const OFF: Self = Self {
        compare: u10::new(0),
        force: u10::new(1),
    };
}

//! The STV0116's values that are computed, against those that its datasheet prints.

use stv_drivers::Rgb;
use stv_drivers::stv0116::{Subcarrier, YCrCb};

#[test]
fn the_four_increments_come_out_exactly() {
    for (subcarrier, whole_hertz, increment) in [
        (Subcarrier::NTSC_M, 3_579_545, 0x08_7C1F),
        (Subcarrier::PAL_BDGHI, 4_433_619, 0x0A_8263),
        (Subcarrier::PAL_N, 3_582_056, 0x08_7DA5),
        (Subcarrier::PAL_M, 3_575_611, 0x08_79BC),
    ] {
        assert_eq!(subcarrier.increment().value(), increment);
        assert_eq!(Subcarrier::from_hz(whole_hertz.into()), Some(subcarrier));
    }
}

#[test]
fn a_frequency_outside_the_oscillator_s_range_is_refused() {
    for frequency in [-100.0, 27e6, f64::INFINITY, f64::NAN] {
        assert_eq!(Subcarrier::from_hz(frequency), None);
    }
}

fn codes(red: u8, green: u8, blue: u8) -> [u8; 3] {
    let colour = YCrCb::from_rgb(Rgb { red, green, blue });
    [colour.y, colour.cr, colour.cb].map(|code| code.value())
}

#[test]
fn the_default_palette_is_matched_but_for_four_values_that_are_one_step_off() {
    let mut misses = Vec::new();
    for (computed, printed) in [
        (codes(255, 255, 255), [0x3B, 0x20, 0x20]),
        (codes(191, 191, 0), [0x28, 0x23, 0x0B]),
        (codes(191, 0, 191), [0x14, 0x31, 0x2E]),
        (codes(191, 0, 0), [0x10, 0x35, 0x19]),
        (codes(0, 191, 191), [0x21, 0x0B, 0x27]),
        (codes(0, 191, 0), [0x1D, 0x0E, 0x12]),
        (codes(0, 0, 191), [0x09, 0x1C, 0x35]),
        (codes(0, 0, 0), [0x04, 0x20, 0x20]),
    ] {
        misses.extend(computed.into_iter().zip(printed).filter(|(a, b)| a != b));
    }
    // Magenta Y and Cr, green Y and blue Cr are not the nearest code in the datasheet.
    let expected = [(0x15, 0x14), (0x32, 0x31), (0x1C, 0x1D), (0x1D, 0x1C)];
    assert_eq!(misses, expected);
}

#[test]
fn saturated_colours_reach_the_limits_of_bt601_without_wrapping() {
    assert_eq!(codes(255, 0, 0)[1], 240 / 4);
    assert_eq!(codes(0, 255, 255)[1], 16 / 4);
    assert_eq!(codes(0, 0, 255)[2], 240 / 4);
    assert_eq!(codes(255, 255, 0)[2], 16 / 4);
}

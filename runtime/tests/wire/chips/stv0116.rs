use embedded_hal_mock::eh1::i2c::Mock;
use stv_drivers::int::{u6, u10, u22};
use stv_drivers::stv0116::values::Standard;
use stv_drivers::stv0116::{LineForcing, PaletteEntry, Subcarrier, Timing, YCrCb};
use stv_drivers::{Error, Rgb};

use super::drivers::Stv0116;
use crate::bus::{NACK, Wire};

const PAL: [u8; 3] = [0x0A, 0x82, 0x63];
const PAL_N: [u8; 3] = [0x08, 0x7D, 0xA5];
const NTSC: [u8; 3] = [0x08, 0x7C, 0x1F];
const PIN_DELAY: [u8; 2] = [0x00, 0x20];
const PALETTE: [u8; 24] = [
    0x3B, 0x28, 0x14, 0x10, 0x21, 0x1D, 0x09, 0x04, 0x20, 0x23, 0x31, 0x35, 0x0B, 0x0E, 0x1C, 0x20,
    0x20, 0x0B, 0x2E, 0x19, 0x27, 0x12, 0x35, 0x20,
];

/// Registers 1 to 6 in one write.
fn burst(delay: [u8; 2], increment: [u8; 3]) -> Vec<u8> {
    [&[1, 0x00][..], &delay, &increment].concat()
}

/// The registers after the phase.
fn rest(wire: &mut Wire) -> &mut Wire {
    wire.write(&[&[10][..], &PALETTE, &[0x00]].concat())
        .write_each(36, &[0x00, 0x40, 0x00])
}

/// All registers but the first and the phase, as they follow a reset.
fn rewrite(wire: &mut Wire, delay: [u8; 2], increment: [u8; 3]) -> &mut Wire {
    rest(wire.write(&burst(delay, increment)))
}

fn started() -> (Wire, Stv0116<Mock>) {
    let mut wire = Wire::new(0xB0);
    let mut encoder = Stv0116::new(wire.bus());
    // A delay that is still to be sent precedes the control register, even where that resets.
    wire.write(&[2, 0x00, 0x20]).write(&[0, 0x02]);
    rewrite(&mut wire, PIN_DELAY, PAL).expect();
    run!(encoder.power_up(Standard::PalBdghi, Timing::OddEven)).unwrap();
    (wire, encoder)
}

#[test]
fn a_standard_brings_its_subcarrier() {
    let (mut wire, mut encoder) = started();
    for (standard, timing, control, increment) in [
        (Standard::NtscM, Timing::Master, 0x83, NTSC),
        (Standard::PalN, Timing::OddEven, 0x42, PAL_N),
    ] {
        rewrite(wire.write(&[0, control]), PIN_DELAY, increment).expect();
        run!(encoder.set_standard(standard, timing)).unwrap();
    }
}

#[test]
fn timing_from_the_stream_gets_its_delay_and_then_the_control_register() {
    let (mut wire, mut encoder) = started();
    for (standard, [reset, control], delay, increment) in [
        (Standard::PalBdghi, [0x12, 0x10], [0x15, 0x80], PAL),
        (Standard::PalN, [0x52, 0x50], [0x15, 0x80], PAL_N),
        (Standard::NtscM, [0x92, 0x90], [0xC9, 0x80], NTSC),
    ] {
        if standard != Standard::PalN {
            wire.write(&[2, delay[0], delay[1]]);
        }
        rewrite(wire.write(&[0, reset]), delay, increment);
        wire.write(&[0, control]).expect();
        run!(encoder.set_standard(standard, Timing::Eav)).unwrap();
    }
}

#[test]
fn a_software_reset_is_followed_by_the_settings_that_it_undid() {
    let (mut wire, mut encoder) = started();
    wire.write(&[4, 0x08, 0x79, 0xBC]).expect();
    run!(encoder.set_subcarrier(Subcarrier::PAL_M)).unwrap();
    rewrite(wire.write(&[0, 0x02]), PIN_DELAY, [0x08, 0x79, 0xBC]).expect();
    run!(encoder.software_reset()).unwrap();
    assert!(!encoder.is_pending());
}

#[test]
fn every_later_standard_replaces_a_subcarrier_that_was_set() {
    let (mut wire, mut encoder) = started();
    run!(encoder.set_subcarrier(Subcarrier::PAL_BDGHI)).unwrap();
    for (standard, control, increment) in
        [(Standard::NtscM, 0x82, NTSC), (Standard::PalN, 0x42, PAL_N)]
    {
        rewrite(wire.write(&[0, control]), PIN_DELAY, increment).expect();
        run!(encoder.set_standard(standard, Timing::OddEven)).unwrap();
    }
}

#[test]
fn the_driver_leaves_the_increment_free_to_follow_a_reset_of_your_own() {
    let (mut wire, mut encoder) = started();
    rewrite(wire.write(&[0, 0x82]), PIN_DELAY, NTSC).expect();
    run!(encoder.update(|c| c.set_standard(Standard::NtscM).set_software_reset(true))).unwrap();
}

#[test]
fn a_phase_that_was_set_outlasts_a_change_of_standard() {
    let (mut wire, mut encoder) = started();
    wire.write(&[7, 0x12, 0x34, 0x56]).expect();
    run!(encoder.update(|c| c.set_subcarrier_phase(u22::new(0x12_3456)))).unwrap();

    let all = [
        &burst(PIN_DELAY, NTSC)[..],
        &[0x12, 0x34, 0x56],
        &PALETTE,
        &[0x00],
    ];
    wire.write(&[0, 0x82]).write(&all.concat());
    wire.write_each(36, &[0x00, 0x40, 0x00]).expect();
    run!(encoder.set_standard(Standard::NtscM, Timing::OddEven)).unwrap();
}

#[test]
fn after_a_bus_error_the_reset_is_not_repeated_and_the_delay_still_comes_first() {
    let (mut wire, mut encoder) = started();
    wire.write(&[2, 0x15, 0x80]).write(&[0, 0x12]);
    wire.refused_write(&burst([0x15, 0x80], PAL));
    wire.refused_write(&[1, 0x00, 0x15, 0x80]).expect();
    let result = run!(encoder.set_standard(Standard::PalBdghi, Timing::Eav));
    assert_eq!(result, Err(Error::Bus(NACK)));

    wire.write(&[1, 0x00, 0x15, 0x80]).write(&[0, 0x10]);
    rest(wire.write(&[&[4][..], &PAL].concat())).expect();
    run!(encoder.flush()).unwrap();
}

#[test]
fn the_oscillator_gets_a_rising_edge_each_time() {
    let (mut wire, mut encoder) = started();
    for _ in 0..2 {
        wire.write(&[1, 0x00]).write(&[1, 0x40]).expect();
        run!(encoder.reset_subcarrier()).unwrap();
    }
}

#[test]
fn the_palette_runs_from_white_down_to_black() {
    use PaletteEntry::*;

    let (mut wire, mut encoder) = started();
    let [y, cr, cb] = [1, 2, 3].map(u6::new);
    let entries = [White, Yellow, Magenta, Red, Cyan, Green, Blue, Black];
    for (entry, at) in entries.into_iter().zip(0..) {
        wire.write(&[10 + at, 1]).write(&[18 + at, 2]);
        wire.write(&[26 + at, 3]).expect();
        run!(encoder.set_palette(entry, YCrCb { y, cr, cb })).unwrap();
    }
}

#[test]
fn a_palette_entry_takes_rgb() {
    let (mut wire, mut encoder) = started();
    // The datasheet's 75% red, in the entry that is blue by default.
    wire.write(&[16, 0x10]).write(&[24, 0x35]);
    wire.write(&[32, 0x19]).expect();
    run!(encoder.set_palette(PaletteEntry::Blue, Rgb::new(191, 0, 0))).unwrap();
}

#[test]
fn colour_bars() {
    let (mut wire, mut encoder) = started();
    wire.write(&[34, 0x80]).write(&[34, 0x00]).expect();
    run!(encoder.set_colour_bars(true)).unwrap();
    run!(encoder.set_colour_bars(false)).unwrap();
}

#[test]
fn line_forcing_is_written_lf_first_and_read_lc_first() {
    let (mut wire, mut encoder) = started();
    let forcing = LineForcing {
        compare: u10::new(0b01_1100_0101),
        force: u10::new(0b11_0010_1110),
    };
    wire.write_each(36, &[0b1100_1011, 0b1001_1100, 0b0101_0000]);
    wire.expect();
    run!(encoder.set_line_forcing(forcing)).unwrap();

    wire.write(&[36]).read(&[0b0111_0001, 0b0111_0010]);
    wire.write(&[37]).read(&[0b0111_0010, 0b1110_0000]).expect();
    assert_eq!(run!(encoder.line_forcing()), Ok(forcing));

    wire.write_each(36, &[0x00, 0x40, 0x00]).expect();
    run!(encoder.set_line_forcing(LineForcing::OFF)).unwrap();
}

#[test]
fn the_status_is_read_after_a_stop() {
    let (mut wire, mut encoder) = started();
    wire.write(&[35]).read(&[0b1010_0000]);
    wire.write(&[35]).read(&[0b0101_1000]).expect();

    let status = run!(encoder.status()).unwrap();
    assert!(status.hamming_ok() && !status.frame_locked() && !status.current_free_run());
    assert_eq!(status.current_standard(), Ok(Standard::NtscM));

    let status = run!(encoder.status()).unwrap();
    assert!(!status.hamming_ok() && status.frame_locked() && status.current_free_run());
    assert_eq!(status.current_standard(), Ok(Standard::PalN));
}

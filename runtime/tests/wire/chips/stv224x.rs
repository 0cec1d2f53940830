use embedded_hal_mock::eh1::delay::{CheckedDelay, NoopDelay, Transaction as Wait};
use embedded_hal_mock::eh1::i2c::Mock;
use stv_drivers::int::u9;
use stv_drivers::stv224x::values::{AvlMode, ColourStandard, SoundCarrier};
use stv_drivers::stv224x::variants::*;
use stv_drivers::stv224x::{
    BroadcastStandard, Controls, GainControl, ManualCutoff, Tuning, Variant,
};
use stv_drivers::{Error, Refusal};

use super::drivers::{Picture, Stv224x};
use crate::bus::{NACK, Wire};

/// Sub-address 0 and the initial values of section 6.5, but for the registers in `changes`.
fn burst(changes: &[(usize, u8)]) -> Vec<u8> {
    let mut registers = [
        0x80, 0x07, 0x10, 0x20, 0x00, 0x7F, 0x00, 0x20, 0x20, 0x20, 0x20, 0x20, 0x20, 0x20, 0x20,
        0x08, 0x10, 0x00, 0x00, 0x00, 0x20, 0x00, 0x20, 0x20, 0x08, 0x00, 0x00, 0x00, 0x00, 0x00,
        0x00, 0x00,
    ];
    for &(address, value) in changes {
        registers[address] = value;
    }
    [&[0x00], &registers[..]].concat()
}

fn started<V: Variant>(forced: &[(usize, u8)]) -> (Wire, Stv224x<V, Mock>) {
    let mut wire = Wire::new(0x8A);
    let mut tv = Stv224x::new(wire.bus(), Controls::RESET);
    wire.write(&burst(forced)).expect();
    run!(tv.power_up()).unwrap();
    (wire, tv)
}

#[test]
fn every_variant_starts_with_one_burst_that_holds_its_forced_bits() {
    started::<Stv2246>(&[(0x04, 0x40), (0x06, 0x40)]);
    started::<Stv2236>(&[(0x04, 0x40), (0x06, 0x40)]);
    started::<Stv2286>(&[(0x04, 0x40), (0x06, 0x40), (0x0A, 0x60)]);
    started::<Stv2247>(&[]);
    started::<Stv2237>(&[]);
    started::<Stv2248>(&[]);
    started::<Stv2238>(&[]);
    started::<Stv2249>(&[]);
    started::<Stv2239>(&[]);
}

#[test]
fn secam_goes_only_to_a_variant_that_has_it() {
    let (mut wire, mut tv) = started::<Stv2249>(&[]);
    wire.write(&[0x13, 0x10]).expect();
    run!(tv.update(|c| c.set_colour_standard(ColourStandard::Secam))).unwrap();

    let (_wire, mut tv) = started::<Stv2247>(&[]);
    let result = run!(tv.update(|c| c.set_colour_standard(ColourStandard::Secam)));
    assert!(matches!(result, Err(Error::Refused(Refusal::Variant(_)))));
}

#[test]
fn picture_levels() {
    let (mut wire, mut tv) = started::<Stv2248>(&[]);
    wire.write(&[0x07, 0x3F]).write(&[0x09, 0x00]);
    wire.write(&[0x08, 0x10]).expect();
    run!(tv.set_contrast(255)).unwrap();
    run!(tv.set_brightness(3)).unwrap();
    run!(tv.set_saturation(64)).unwrap();
}

#[test]
fn the_power_on_flag_restores_the_current_settings() {
    let (mut wire, mut tv) = started::<Stv2248>(&[]);
    wire.write(&[0x07, 0x3F]).read(&[0xFE, 0, 0, 0]).expect();
    run!(tv.set_contrast(255)).unwrap();
    assert!(!run!(tv.poll()).unwrap().power_on_reset());

    let all = burst(&[(0x07, 0x3F)]);
    wire.read(&[0x01, 0, 0, 0]).refused_write(&all).expect();
    assert_eq!(run!(tv.poll()), Err(Error::Bus(NACK)));
    wire.read(&[0x00, 0, 0, 0]).write(&all).expect();
    run!(tv.poll()).unwrap();
}

#[test]
fn the_afc_codes_are_ordered_by_frequency() {
    let (mut wire, mut tv) = started::<Stv2248>(&[]);
    let mut tuning = |code: u8| {
        wire.read(&[0, 0, 0xF8 | code, 0]).expect();
        run!(tv.status()).unwrap().tuning()
    };
    let rising = [0b011, 0b010, 0b000, 0b100, 0b101].map(|code| tuning(code).unwrap().unwrap());
    assert!(rising.is_sorted_by(|lower, higher| lower < higher));
    assert_eq!(rising[2], Tuning::Centred);
    for undefined in [0b001, 0b110, 0b111] {
        assert_eq!(tuning(undefined).unwrap_err().code, undefined.into());
    }
}

#[test]
fn a_defeated_afc_is_not_taken_for_a_tuned_station() {
    let (mut wire, mut tv) = started::<Stv2248>(&[]);
    wire.write(&[0x01, 0x47]).read(&[0, 0, 0, 0]).expect();
    run!(tv.update(|c| c.set_afc_disabled(true))).unwrap();
    assert_eq!(run!(tv.status()).unwrap().tuning(), Ok(None));
}

#[test]
fn the_carrier_level_is_gray_coded_and_needs_a_calibrated_oscillator() {
    let (mut wire, mut tv) = started::<Stv2248>(&[]);
    for (byte, level) in [0x00, 0x08, 0x18, 0x10, 0x30, 0x38, 0x28, 0x20]
        .into_iter()
        .zip(1..)
    {
        wire.read(&[0, 0x80, byte, 0]);
        wire.read(&[0, 0x7F, byte, 0]).expect();
        assert_eq!(run!(tv.status()).unwrap().carrier_level(), Some(level));
        assert_eq!(run!(tv.status()).unwrap().carrier_level(), None);
    }
}

#[test]
fn the_gain_bit_means_what_the_control_selects() {
    use GainControl::{TunerAgc, VolumeLevelling};

    let (mut wire, mut tv) = started::<Stv2248>(&[]);
    for (mode, byte, bit, meaning) in [
        (
            AvlMode::EnabledAgcStatus,
            0x30,
            0x80,
            TunerAgc { active: true },
        ),
        (
            AvlMode::EnabledAvlStatus,
            0x20,
            0x80,
            VolumeLevelling { least_gain: true },
        ),
        (AvlMode::Disabled, 0x00, 0x7F, TunerAgc { active: false }),
        (
            AvlMode::EnabledAvlStatus,
            0x20,
            0x00,
            VolumeLevelling { least_gain: false },
        ),
    ] {
        wire.write(&[0x1F, byte]).read(&[0, 0, 0, bit]).expect();
        run!(tv.update(|c| c.set_avl_mode(mode))).unwrap();
        assert_eq!(run!(tv.status()).unwrap().gain_control(), Some(meaning));
    }
}

#[test]
fn the_gain_bit_has_no_meaning_while_the_selection_is_in_doubt() {
    let (mut wire, mut tv) = started::<Stv2248>(&[]);
    tv.stage(|c| c.set_avl_mode(AvlMode::EnabledAvlStatus))
        .unwrap();
    wire.read(&[0, 0, 0, 0x80]).write(&[0x1F, 0x20]).expect();
    assert_eq!(run!(tv.poll()).unwrap().gain_control(), None);
    wire.read(&[0x01, 0, 0, 0x80]).expect();
    assert_eq!(run!(tv.status()).unwrap().gain_control(), None);
}

#[test]
fn fm_wide_mode_follows_qss_and_volume_levelling() {
    let (mut wire, mut tv) = started::<Stv2247>(&[]);
    wire.write(&[0x04, 0x40, 0x7F, 0x40]).expect();
    run!(tv.update(|c| c.set_intercarrier(true).set_qss_am_disabled(true))).unwrap();

    wire.write(&[0x04, 0x00, 0x7F, 0x00]).write(&[0x1F, 0x30]);
    wire.write(&[0x04, 0x0C]).expect();
    run!(tv.enable_fm_wide()).unwrap();

    let result = run!(tv.update(|c| c.set_avl_mode(AvlMode::Disabled)));
    let rule = Refusal::Rule("fm_wide_needs_qss_and_avl");
    assert_eq!(result, Err(Error::Refused(rule)));
    let result = run!(tv.update(|c| c.set_qss_am_disabled(true)));
    assert_eq!(result, Err(Error::Refused(rule)));
}

#[test]
fn fm_wide_mode_keeps_the_choice_of_status_bit() {
    let (mut wire, mut tv) = started::<Stv2248>(&[]);
    wire.write(&[0x1F, 0x20]).write(&[0x04, 0x0C]).expect();
    run!(tv.update(|c| c.set_avl_mode(AvlMode::EnabledAvlStatus))).unwrap();
    run!(tv.enable_fm_wide()).unwrap();
}

#[test]
fn manual_levels_are_never_on_the_chip_with_the_loop_running() {
    let (mut wire, mut tv) = started::<Stv2248>(&[]);
    wire.write(&[0x0C, 0xA0, 0xE0]);
    wire.write(&[0x1A, 0x91, 0x55, 0x77]).expect();
    let mut levels = ManualCutoff {
        red: u9::new(0x123),
        green: u9::new(0x0AA),
        blue: 0x77,
    };
    run!(tv.set_manual_cutoff(levels)).unwrap();

    wire.write(&[0x0E, 0xA0]).expect();
    levels.green = u9::new(0x0AB);
    run!(tv.set_manual_cutoff(levels)).unwrap();

    wire.write(&[0x0C, 0x20, 0xE0, 0x20]);
    wire.write(&[0x1A, 0, 0, 0]).write(&[0x0D, 0x20]).expect();
    run!(tv.set_automatic_cutoff()).unwrap();
}

#[test]
fn a_safety_reset_that_fails_does_not_leave_the_protection_off() {
    let (mut wire, mut tv) = started::<Stv2248>(&[]);
    wire.write(&[0x15, 0x80]).write(&[0x15, 0x00]).expect();
    run!(tv.reset_safety()).unwrap();

    wire.refused_write(&[0x15, 0x80])
        .write(&[0x15, 0x00])
        .expect();
    assert_eq!(run!(tv.reset_safety()), Err(Error::Bus(NACK)));
    run!(tv.flush()).unwrap();
}

#[test]
fn a_standard_brings_all_its_fields() {
    use BroadcastStandard::*;

    let (mut wire, mut tv) = started::<Stv2248>(&[]);
    let walk: [(_, &[&[u8]]); 10] = [
        (PalBg, &[&[0x06, 0x04]]),
        (PalI, &[&[0x06, 0x02]]),
        (PalDk, &[&[0x06, 0x00]]),
        (SecamDk, &[&[0x13, 0x10]]),
        (SecamL, &[&[0x01, 0x17], &[0x04, 0x20]]),
        (SecamLPrime, &[&[0x01, 0x37]]),
        (SecamBg, &[&[0x01, 0x07], &[0x04, 0x00, 0x7F, 0x04]]),
        (
            NtscM,
            &[&[0x06, 0x06], &[0x0B, 0xA0], &[0x13, 0x0A], &[0x17, 0xE0]],
        ),
        (PalM, &[&[0x13, 0x02]]),
        (PalN, &[&[0x0B, 0x20], &[0x17, 0x20]]),
    ];
    for (standard, writes) in walk {
        writes
            .iter()
            .fold(&mut wire, |wire, bytes| wire.write(bytes))
            .expect();
        run!(tv.set_standard(standard)).unwrap();
    }
}

#[test]
fn a_standard_that_the_variant_lacks_changes_nothing() {
    let (_wire, mut tv) = started::<Stv2249>(&[]);
    let before = *tv.controls();
    let result = run!(tv.set_standard(BroadcastStandard::SecamL));
    assert!(matches!(result, Err(Error::Refused(Refusal::Variant(_)))));
    assert_eq!((*tv.controls(), tv.is_pending()), (before, false));
}

/// Register 6 for 4.5, 5.5, 6.0 and 6.5 MHz.
const CARRIERS: [u8; 4] = [0x06, 0x04, 0x02, 0x00];

#[test]
fn the_search_selects_the_highest_level_and_not_the_highest_code() {
    let (mut wire, mut tv) = started::<Stv2248>(&[]);
    // Levels 1, 8, 6 and 1. The first reading of each comes before the oscillator is calibrated.
    for (carrier, level) in CARRIERS.into_iter().zip([0x00, 0x20, 0x38, 0x00]) {
        wire.write(&[0x06, carrier]).read(&[0, 0x00, 0x20, 0]);
        wire.read(&[0, 0x80, level, 0]);
    }
    wire.write(&[0x06, 0x04]).expect();
    let mut delay = CheckedDelay::new(&vec![Wait::delay_ms(40); 8]);
    let found = run!(tv.find_sound_carrier(&mut delay));
    assert_eq!(found, Ok(Some(SoundCarrier::Khz5500)));
    delay.done();
}

#[test]
fn a_search_without_a_winner_puts_the_carrier_back() {
    let (mut wire, mut tv) = started::<Stv2248>(&[]);
    wire.write(&[0x06, 0x02]).expect();
    run!(tv.set_standard(BroadcastStandard::PalI)).unwrap();

    for (carrier, level) in CARRIERS.into_iter().zip([0x18, 0x18, 0x00, 0x08]) {
        wire.write(&[0x06, carrier]).read(&[0, 0x80, level, 0]);
    }
    wire.write(&[0x06, 0x02]).expect();
    assert_eq!(run!(tv.find_sound_carrier(&mut NoopDelay)), Ok(None));

    // The oscillator never calibrates.
    for carrier in CARRIERS {
        (0..5).fold(wire.write(&[0x06, carrier]), |wire, _| {
            wire.read(&[0, 0, 0x20, 0])
        });
    }
    wire.write(&[0x06, 0x02]).expect();
    assert_eq!(run!(tv.find_sound_carrier(&mut NoopDelay)), Ok(None));

    wire.refused_write(&[0x06, 0x06])
        .write(&[0x06, 0x02])
        .expect();
    assert_eq!(
        run!(tv.find_sound_carrier(&mut NoopDelay)),
        Err(Error::Bus(NACK))
    );
    run!(tv.flush()).unwrap();
}

#[test]
fn there_is_no_search_with_am_sound() {
    let (mut wire, mut tv) = started::<Stv2248>(&[]);
    wire.write(&[0x04, 0x20]).expect();
    run!(tv.update(|c| c.set_am_sound(true))).unwrap();
    assert_eq!(run!(tv.find_sound_carrier(&mut NoopDelay)), Ok(None));
}

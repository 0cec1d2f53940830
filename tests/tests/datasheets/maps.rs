//! The four processors' address maps, a row per byte, from d7 down to d0.
//!
//! A cell is a flag, `field[high:low]` for those bits of a field, `-` for a bit that is not used,
//! or `?` for one that belongs to no field of a reply.

use embedded_hal::i2c::I2c;
use regsmith::sim::{Chip, I2cBus, Violation};
use regsmith::{Family, OnI2c};
use stv_registers::{stv224x::Stv224x, stv2118b::Stv2118b, stv2162::Stv2162, stv2216::Stv2216};

/// A row's eight bits, each as its mask, its field, and its weight in that field.
fn bits(row: &str) -> impl Iterator<Item = (u8, &str, i128)> {
    let mut bits = Vec::new();
    for cell in row.split_whitespace() {
        let (field, range) = cell.split_once('[').unwrap_or((cell, "0:0]"));
        let (high, low) = range.trim_end_matches(']').split_once(':').unwrap();
        let (high, low): (u32, u32) = (high.parse().unwrap(), low.parse().unwrap());
        bits.extend((low..=high).rev().map(|bit| (field, 1 << bit)));
    }
    assert_eq!(bits.len(), 8, "{row}");
    bits.into_iter()
        .zip(0..)
        .map(|((field, weight), index)| (0x80 >> index, field, weight))
}

/// Writes each bit alone, and checks which field it changes.
fn check_controls<D: Family + OnI2c>(address_byte: u8, map: &str) {
    for (row, register) in map.trim().lines().zip(0..) {
        for (mask, field, weight) in bits(row) {
            let chip = Chip::<D>::new();
            let mut bus = &I2cBus::new([&chip]);
            bus.write(address_byte >> 1, &[register, 0]).unwrap();
            let before = chip.get(field);
            bus.write(address_byte >> 1, &[register, mask]).unwrap();
            let place = format!("{field} at {register:#04x}, mask {mask:#04x}");
            if field == "-" {
                let unused = |v: &_| matches!(v, Violation::UnusedBit(_) | Violation::FixedBit(_));
                assert!(chip.take_violations().iter().any(unused), "{place}");
            } else {
                assert_eq!(
                    chip.get(field),
                    Ok(before.expect(&place) + weight),
                    "{place}"
                );
            }
        }
    }
}

/// Sets each bit of each field alone, and checks where it shows in the reply.
fn check_reply<D: Family + OnI2c>(address_byte: u8, map: &str) {
    let rows: Vec<_> = map.trim().lines().collect();
    for (index, row) in rows.iter().enumerate() {
        for (mask, field, weight) in bits(row).filter(|(_, field, _)| *field != "?") {
            let chip = Chip::<D>::new();
            let mut bus = &I2cBus::new([&chip]);
            let (mut reply, mut expected) = (vec![0; rows.len()], vec![0; rows.len()]);
            expected[index] = mask;
            chip.set(field, weight).expect(field);
            bus.read(address_byte >> 1, &mut reply).unwrap();
            assert_eq!(reply, expected, "{field}");
        }
    }
}

#[test]
fn stv224x() {
    check_controls::<Stv224x>(0x8A, "
        pif_vco_fine[6:0] -
        overmodulation_regulation afc_disabled l_prime positive_modulation pif_vco_coarse[3:0]
        cvbs_high_level overmodulation_reset - cvbs_amplitude[4:0]
        tuner_agc_gain[1:0] tuner_agc_start[5:0]
        intercarrier_filter_disabled qss_am_disabled am_sound fm_disabled fm_mode[1:0] audio_source[1:0]
        nonlinear_volume volume_attenuation[6:0]
        - intercarrier cvbs_mute saw_switch_high sif_agc_fast sound_carrier[1:0] pif_high_frequency
        blue_screen rgb_peak_limit contrast[5:0]
        oversize_blanking half_contrast saturation[5:0]
        cutoff_blanking_disabled rgb_blanking brightness[5:0]
        external_input[1:0] red_drive[5:0]
        ntsc_setup black_stretch green_drive[5:0]
        red_manual_cutoff[0:0] cutoff_frozen blue_drive[5:0]
        cutoff_mode[1:0] red_cutoff[5:0]
        green_manual_cutoff[0:0] - green_cutoff[5:0]
        white_in_soft_mode cvbs2_output_disabled trap_and_delay_disabled coring sharpness[3:0]
        white_forced lcd_display osd_contrast apr_threshold[3:0] apr_enabled
        acc_overload_disabled ntsc_matrix_104 chroma_gain_boost bell_filter_shift[4:0]
        - - chroma_delay_disabled chroma_reference_output bandpass_shift[3:0]
        - - crystal_setup[1:1] colour_standard[1:0] crystal[1:0] crystal_setup[0:0]
        flesh_wide flesh_correction hue[5:0]
        safety_disabled - - svhs second_video_source[1:0] main_video_source[1:0]
        interlace_disabled horizontal_output_disabled horizontal_position[5:0]
        field_rate_mode[1:0] vertical_amplitude[5:0]
        vertical_free_run horizontal_free_run line_time_constant[1:0] vertical_position[3:0]
        av_time_constant copy_protection_mode wide_line_blanking - noise_threshold[1:0] long_frame_blanking vertical_low_level_raised
        red_manual_cutoff[8:1]
        green_manual_cutoff[8:1]
        blue_manual_cutoff[7:0]
        cvbs1_output[7:0]
        - - - sif_agc_slow - - - -
        sound_output[1:0] avl_mode[1:0] luma_delay_shortened - sound_level_per_field vertical_output_disabled
    ");
    check_reply::<Stv224x>(0x8B, "
        identified_standard[1:0] active_crystal[1:0] video_identified vertical_locked field_rate power_on_reset
        fm_vco_calibrated scan_vco_calibrated ? fast_blanking_detected safety_tripped horizontal_locked noisy svhs_active
        cutoff_state[1:0] sound_carrier_level[2:0] afc[2:0]
        gain_reduced ? ? ? ? ? ? package
    ");
}

const SMALL_PROCESSOR_REPLY: &str =
    "chip_id[1:0] identified_standard[2:0] no_svhs no_video field_rate";

#[test]
fn stv2118b() {
    check_controls::<Stv2118b>(
        0x8A,
        "
        - - external_rgb_disabled contrast[4:0]
        - - saturation[5:0]
        - - rgb_blanking brightness[4:0]
        - - red_drive[5:0]
        - - red_cutoff[5:0]
        - - green_drive[5:0]
        - - green_cutoff[5:0]
        - - blue_drive[5:0]
        - - - - - sharpness[2:0]
        - - hue[5:0]
        - - - svhs colour_standard[3:0]
        - - horizontal_position[5:0]
        - - vertical_amplitude[5:0]
        - - horizontal_output_disabled field_rate_mode[1:0] vertical_position[2:0]
        - - - - aspect_ratio interlace_disabled line_time_constant[1:0]
        - - volume[5:0]
        - - - late_cutoff_pulses - av_switch[1:0] mute
        - - - - - - - -
    ",
    );
    check_reply::<Stv2118b>(0x8B, SMALL_PROCESSOR_REPLY);
}

#[test]
fn stv2216() {
    check_controls::<Stv2216>(0x8A, "
        - - - contrast[4:0]
        - - saturation[5:0]
        - - rgb_blanking brightness[4:0]
        - - red_drive[5:0]
        - - red_cutoff[5:0]
        - - green_drive[5:0]
        - - green_cutoff[5:0]
        - - blue_drive[5:0]
        - - black_stretch crystal_select_high blue_screen sharpness[2:0]
        - - hue[5:0]
        - - xtal1_frequency svhs colour_standard[3:0]
        - - horizontal_position[5:0]
        - - vertical_amplitude[5:0]
        - - horizontal_output_disabled field_rate_mode[1:0] vertical_position[2:0]
        - - flesh_correction chroma_gain_boost aspect_ratio interlace_disabled line_time_constant[1:0]
        - - volume[5:0]
        - - flesh_wide late_cutoff_pulses coring_disabled av_switch[1:0] mute
        - - - - - - - -
    ");
    check_reply::<Stv2216>(0x8B, SMALL_PROCESSOR_REPLY);
}

#[test]
fn stv2162() {
    check_controls::<Stv2162>(
        0x8C,
        "
        - - video_active power_on horizontal_frequency[3:0]
        s_correction[3:2] system_voltage[5:0]
        s_correction[1:0] east_west_shape[5:0]
        - - east_west_amplitude[5:0]
        - - horizontal_position[5:0]
        internal_clock - east_west_tilt[5:0]
        vcr_mode[1:0] horizontal_width[5:0]
        - - vertical_position[5:0]
        - vertical_amplitude[6:0]
        vertical_panning[2:2] - - right_blanking[4:0]
        vertical_panning[1:0] - left_blanking[4:0]
        auto_pedestal[3:0] vertical_blanking[3:0]
        horizontal_breathing[3:0] vertical_breathing[3:0]
        ramp_start[4:2] colour_equalizer[4:0]
        ramp_start[1:0] white_stretch_threshold[5:0]
        matrix white_stretch contrast[5:0]
        corner_type vertical_power_save brightness[5:0]
        text_contrast_boost drive_gain saturation[5:0]
        rgb_limit[1:0] auto_pix_threshold[5:0]
        corner_point[3:2] red_cutoff[5:0]
        corner_point[1:0] green_cutoff[5:0]
        cutoff_reset full_frame_cutoff red_drive[5:0]
        rgb_blanking cutoff_frozen green_drive[5:0]
        sandcastle_disabled horizontal_free_run blue_drive[5:0]
    ",
    );
    check_reply::<Stv2162>(0x8D, "
        power_on_reset overload video_identified field_rate standard_line_count tube_cold line_loop_muted line_in_phase
        red_cutoff_counter[0:0] green_cutoff_counter[0:0] blue_cutoff_counter[0:0] version_number[2:0] version_extension[1:0]
        red_cutoff_counter[8:1]
        green_cutoff_counter[8:1]
        blue_cutoff_counter[8:1]
    ");
}

//! The types of the STV2162, and values to start it with.

use regsmith::int::{u2, u4, u5, u6, u7};
pub use stv_registers::stv2162::{
    AsyncProcedures, Controls, Procedures, Readings, registers, scales, values,
};

/// How far the set is switched on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Power {
    /// Only the bus and the protection logic work.
    Standby,
    /// Supply and deflection run. The RGB outputs are blanked, and carry no cut-off lines.
    On,
    /// The picture shows.
    VideoActive,
}

impl Power {
    pub(crate) const fn of(controls: &Controls) -> Self {
        match (controls.power_on(), controls.video_active()) {
            (false, _) => Self::Standby,
            (true, false) => Self::On,
            (true, true) => Self::VideoActive,
        }
    }

    pub(crate) const fn apply(self, controls: &mut Controls) -> &mut Controls {
        controls
            .set_power_on(!matches!(self, Self::Standby))
            .set_video_active(matches!(self, Self::VideoActive))
    }
}

/// Values to begin the alignment of a set with. **They are this project's choice**: the datasheet
/// gives none, and no real chip was driven with them.
///
/// An adjustment is at its nominal code, or else in the middle of its range. Panning, ramp start,
/// oversize blanking, breathing, auto pedestal, white stretch and the test functions are at 0, and
/// the two limiters at their highest thresholds. The matrix is PAL/SECAM, the drive gain low, the
/// line clock external and the VCR mode automatic.
///
/// The `system_voltage` is the caller's, because the voltage that a code gives depends on the
/// board, and too much of it can damage the set.
pub const fn start_values(system_voltage: u6) -> Controls {
    const MIDDLE_4: u4 = u4::new(8);
    const MIDDLE_6: u6 = u6::new(32);
    const START: Controls = {
        let mut controls = Controls::ZERO;
        controls
            .set_horizontal_frequency(MIDDLE_4)
            .set_vcr_mode(values::VcrMode::Auto)
            .set_horizontal_position(MIDDLE_6)
            .set_horizontal_width(MIDDLE_6)
            .set_vertical_position(MIDDLE_6)
            .set_vertical_amplitude(u7::new(64))
            .set_vertical_blanking(MIDDLE_4)
            .set_s_correction(MIDDLE_4)
            .set_east_west_amplitude(MIDDLE_6)
            .set_east_west_shape(MIDDLE_6)
            .set_east_west_tilt(MIDDLE_6)
            .set_corner_point(MIDDLE_4)
            .set_contrast(MIDDLE_6)
            .set_brightness(MIDDLE_6)
            .set_saturation(MIDDLE_6)
            .set_colour_equalizer(u5::new(16))
            .set_white_stretch_threshold(MIDDLE_6)
            .set_rgb_limit(u2::new(3))
            .set_auto_pix_threshold(u6::new(63))
            .set_red_cutoff(MIDDLE_6)
            .set_green_cutoff(MIDDLE_6)
            .set_red_drive(MIDDLE_6)
            .set_green_drive(MIDDLE_6)
            .set_blue_drive(MIDDLE_6);
        controls
    };
    let mut controls = START;
    controls.set_system_voltage(system_voltage);
    controls
}

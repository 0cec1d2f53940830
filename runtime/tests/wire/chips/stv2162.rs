use embedded_hal_mock::eh1::i2c::Mock;
use stv_drivers::int::{u3, u4, u5, u6, u9};
use stv_drivers::stv2162::values::FieldRate;
use stv_drivers::stv2162::{Controls, Power, start_values};
use stv_drivers::{Error, Rgb};

use super::drivers::{Picture, Stv2162};
use crate::bus::{NACK, Wire};

/// Subaddresses 1 to 23 with the documented start values and a system voltage of 15h.
const START: [u8; 23] = [
    0x95, 0x20, 0x20, 0x20, 0x20, 0xA0, 0x20, 0x40, 0x00, 0x00, 0x08, 0x00, 0x10, 0x20, 0x20, 0x20,
    0x20, 0xFF, 0xA0, 0x20, 0x20, 0x20, 0x20,
];

fn fresh() -> (Wire, Stv2162<Mock>) {
    let wire = Wire::new(0x8C);
    let tv = Stv2162::new(wire.bus(), start_values(u6::new(0x15)));
    (wire, tv)
}

fn showing() -> (Wire, Stv2162<Mock>) {
    let (mut wire, mut tv) = fresh();
    wire.write_each(1, &START).write(&[0, 0x18]).expect();
    run!(tv.power_up()).unwrap();
    wire.write(&[0, 0x38]).expect();
    run!(tv.set_power(Power::VideoActive)).unwrap();
    (wire, tv)
}

#[test]
fn the_set_goes_on_last_then_shows_video_then_returns_to_standby() {
    let (mut wire, mut tv) = showing();
    assert_eq!(tv.power(), Power::VideoActive);
    wire.write(&[0, 0x08]).expect();
    run!(tv.set_power(Power::Standby)).unwrap();
    assert_eq!(tv.power(), Power::Standby);
}

#[test]
fn a_stored_image_cannot_switch_the_set_on() {
    let mut stored = Controls::ZERO;
    stored.set_power_on(true).set_video_active(true);
    let mut wire = Wire::new(0x8C);
    let mut tv = Stv2162::new(wire.bus(), stored);
    wire.write_each(1, &[0; 23]).write(&[0, 0x00]).expect();
    run!(tv.flush()).unwrap();
}

#[test]
fn the_set_stays_off_until_a_failed_register_has_gone_out() {
    let (mut wire, mut tv) = fresh();
    wire.write_each(1, &START[..7]);
    wire.refused_write(&[8, 0x40]).expect();
    assert_eq!(run!(tv.power_up()), Err(Error::Bus(NACK)));

    wire.write_each(8, &START[7..]).write(&[0, 0x18]).expect();
    run!(tv.set_power(Power::On)).unwrap();
}

#[test]
fn split_fields_keep_their_neighbours() {
    let (mut wire, mut tv) = showing();
    wire.write(&[1, 0x55]).write(&[2, 0xA0]).expect();
    run!(tv.update(|c| c.set_s_correction(u4::new(0b01_10)))).unwrap();
    wire.write(&[9, 0x80]).write(&[10, 0x40]).expect();
    run!(tv.update(|c| c.set_vertical_panning(u3::new(0b101)))).unwrap();
    wire.write(&[13, 0xD0]).write(&[14, 0x60]).expect();
    run!(tv.update(|c| c.set_ramp_start(u5::new(0b11001)))).unwrap();
    wire.write(&[19, 0x60]).write(&[20, 0xE0]).expect();
    run!(tv.update(|c| c.set_corner_point(u4::new(0b01_11)))).unwrap();
}

#[test]
fn picture_levels() {
    let (mut wire, mut tv) = showing();
    wire.write(&[15, 0x3F]).write(&[16, 0x00]);
    wire.write(&[17, 0x10]).expect();
    run!(tv.set_contrast(255)).unwrap();
    run!(tv.set_brightness(0)).unwrap();
    run!(tv.set_saturation(67)).unwrap();
    assert_eq!(
        (tv.contrast(), tv.brightness(), tv.saturation()),
        (252, 0, 64)
    );
}

#[test]
fn each_status_bit_has_its_meaning() {
    let (mut wire, mut tv) = fresh();
    for bit in 0..8 {
        wire.read(&[0x80 >> bit]).expect();
        let status = run!(tv.status()).unwrap();
        let flags = [
            status.power_on_reset(),
            status.overload(),
            status.video_identified(),
            status.field_rate() == FieldRate::Hz120,
            status.standard_line_count(),
            status.tube_cold(),
            status.line_loop_muted(),
            status.line_in_phase(),
        ];
        assert_eq!(flags, std::array::from_fn(|index| index == bit));
    }
}

#[test]
fn an_overload_is_cleared_through_standby() {
    let (mut wire, mut tv) = showing();
    wire.read(&[0x40]).expect();
    assert!(run!(tv.poll()).unwrap().overload());
    wire.write(&[0, 0x08]).write(&[0, 0x18]).expect();
    run!(tv.recover_from_overload()).unwrap();
    assert_eq!(tv.power(), Power::On);
}

#[test]
fn a_supply_drop_restores_everything_even_across_a_bus_error() {
    let (mut wire, mut tv) = showing();
    wire.read(&[0x80]).write(&[1, 0x95]);
    wire.refused_write(&[2, 0x20]).expect();
    assert_eq!(run!(tv.poll()), Err(Error::Bus(NACK)));

    wire.read(&[0x00]).write_each(2, &START[1..]);
    wire.write(&[0, 0x38]).read(&[0x00]).expect();
    run!(tv.poll()).unwrap();
    run!(tv.poll()).unwrap();
}

#[test]
fn the_counters_take_their_lowest_bits_from_the_second_byte() {
    let (mut wire, mut tv) = fresh();
    for (low_bits, expected) in [
        (0x80, [0x101, 0x0FE, 0x024]),
        (0x40, [0x100, 0x0FF, 0x024]),
        (0x3F, [0x100, 0x0FE, 0x025]),
    ] {
        wire.read(&[0x04, low_bits, 0x80, 0x7F, 0x12]).expect();
        let (status, counters) = run!(tv.cutoff_counters()).unwrap();
        let [red, green, blue] = expected.map(u9::new);
        assert_eq!(counters, Rgb { red, green, blue });
        assert!(status.tube_cold());
    }
}

#[test]
fn the_picture_stops_before_the_set_goes_off() {
    let (mut wire, mut tv) = showing();
    wire.write(&[22, 0x60]).write(&[21, 0x60]).write(&[0, 0x08]);
    wire.write_each(21, &[0x20, 0x20]).expect();
    run!(tv.switch_off()).unwrap();
    assert_eq!(tv.power(), Power::Standby);
}

use stv_drivers::int::{u3, u6};
use stv_drivers::{Geometry, Identity, Rgb, stv2118b, stv2216};

use super::drivers::{Picture, Stv2118b, Stv2216, identify};
use crate::bus::Wire;

/// The tests of what the two datasheets have in common. They differ at first in register 8 alone.
macro_rules! alike {
    ($module:ident, $driver:ident, $chip:ident, $register_8:literal) => {
        mod $module {
            use embedded_hal_mock::eh1::i2c::Mock;

            use super::*;

            pub fn started() -> (Wire, $driver<Mock>) {
                let mut wire = Wire::new(0x8A);
                let mut tv = $driver::new(wire.bus(), $chip::Controls::RESET);
                wire.write_each(0, &[0x10, 0x20, 0x10, 0x20, 0x20, 0x20, 0x20, 0x20]);
                wire.write(&[8, $register_8]);
                wire.write_each(9, &[0x20, 0x06, 0x20, 0x20, 0x04, 0x00, 0x20, 0x00, 0x00]);
                wire.expect();
                run!(tv.power_up()).unwrap();
                (wire, tv)
            }

            #[test]
            fn picture_levels_keep_the_blanking_bit() {
                let (mut wire, mut tv) = started();
                assert_eq!(
                    (tv.contrast(), tv.brightness(), tv.saturation()),
                    (128, 128, 128)
                );
                wire.write(&[2, 0x30]).expect();
                run!(tv.update(|c| c.set_rgb_blanking(true))).unwrap();
                wire.write(&[0, 0x1F]).write(&[2, 0x21]);
                wire.write(&[1, 0x3F]).expect();
                run!(tv.set_contrast(255)).unwrap();
                run!(tv.set_brightness(8)).unwrap();
                run!(tv.set_saturation(255)).unwrap();
            }

            #[test]
            fn colour_standards_keep_the_svhs_bit() {
                use $chip::values::ColourStandard::*;

                let (mut wire, mut tv) = started();
                wire.write(&[10, 0x16]).expect();
                run!(tv.update(|c| c.set_svhs(true))).unwrap();
                for (standard, byte) in [
                    (PalXtal1, 0x10),
                    (PalXtal2, 0x11),
                    (NtscXtal1_90, 0x12),
                    (NtscXtal2_90, 0x13),
                    (NtscXtal1_104, 0x1A),
                    (NtscXtal2_104, 0x1B),
                    (Auto90, 0x16),
                    (Auto104, 0x1E),
                ] {
                    wire.write(&[10, byte]).expect();
                    run!(tv.set_colour_standard(standard)).unwrap();
                }
            }

            #[test]
            fn mute_leaves_the_volume_alone() {
                let (mut wire, mut tv) = started();
                wire.write(&[16, 0x01]).write(&[15, 0x2A]);
                wire.write(&[16, 0x00]).expect();
                run!(tv.set_mute(true)).unwrap();
                run!(tv.set_volume(u6::new(42))).unwrap();
                run!(tv.set_mute(false)).unwrap();
            }

            #[test]
            fn white_and_black_point() {
                let (mut wire, mut tv) = started();
                wire.write(&[3, 1]).write(&[5, 2]).write(&[7, 3]).expect();
                run!(tv.set_white_point(Rgb::new(u6::new(1), u6::new(2), u6::new(3)))).unwrap();
                wire.write(&[4, 4]).write(&[6, 5]).expect();
                run!(tv.set_black_point(u6::new(4), u6::new(5))).unwrap();
            }

            #[test]
            fn geometry_keeps_the_field_rate() {
                let (mut wire, mut tv) = started();
                wire.write(&[13, 0x14]).expect();
                let rate = $chip::values::FieldRateMode::Forced50hz;
                run!(tv.update(|c| c.set_field_rate_mode(rate))).unwrap();
                wire.write_each(11, &[0x11, 0x33, 0x17]).expect();
                run!(tv.set_geometry(Geometry {
                    horizontal_position: u6::new(0x11),
                    vertical_position: u3::new(7),
                    vertical_amplitude: u6::new(0x33),
                }))
                .unwrap();
            }

            #[test]
            fn status() {
                use $chip::values::{FieldRate, IdentifiedStandard};

                let (mut wire, mut tv) = started();
                wire.read(&[0b0011_1101]).read(&[0b0010_0010]);
                wire.read(&[0b0000_1000]).expect();

                let pal = run!(tv.status()).unwrap();
                assert_eq!(pal.identified_standard(), Ok(IdentifiedStandard::PalXtal1));
                assert_eq!(pal.field_rate(), FieldRate::Hz50);
                assert!(pal.no_svhs() && !pal.no_video());

                let snow = run!(tv.status()).unwrap();
                assert_eq!(
                    snow.identified_standard(),
                    Ok(IdentifiedStandard::ColourOff)
                );
                assert_eq!(snow.field_rate(), FieldRate::Hz60);
                assert!(!snow.no_svhs() && snow.no_video());

                let undefined = run!(tv.status()).unwrap().identified_standard();
                assert_eq!(undefined.unwrap_err().code, 0b001);
            }
        }
    };
}

alike!(on_stv2118b, Stv2118b, stv2118b, 0x04);
alike!(on_stv2216, Stv2216, stv2216, 0x24);

#[test]
fn only_the_stv2118b_has_secam() {
    use stv2118b::values::{ColourStandard, IdentifiedStandard};

    let (mut wire, mut tv) = on_stv2118b::started();
    wire.write(&[10, 0x04]).read(&[0b1110_1101]).expect();
    run!(tv.set_colour_standard(ColourStandard::SecamXtal1)).unwrap();
    let found = run!(tv.status()).unwrap().identified_standard();
    assert_eq!(found, Ok(IdentifiedStandard::SecamXtal1));

    let (mut wire, mut tv) = on_stv2216::started();
    wire.read(&[0b0010_1101]).expect();
    let found = run!(tv.status()).unwrap().identified_standard();
    assert_eq!(found.unwrap_err().code, 0b101);
}

#[test]
fn the_top_two_status_bits_identify_the_chip() {
    let mut wire = Wire::new(0x8A);
    let mut bus = wire.bus();
    for (byte, identity) in [
        (0b1100_0000, Identity::Stv2118b),
        (0b1011_1111, Identity::Stv2116a),
        (0b0100_0000, Identity::Stv2112aOrB),
        (0b0011_1111, Identity::Stv2216),
    ] {
        wire.read(&[byte]).expect();
        assert_eq!(run!(identify(&mut bus)), Ok(identity));
    }
}

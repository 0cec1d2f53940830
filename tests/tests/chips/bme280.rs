//! The transfers are those of `bme280.c` in Bosch's BME280_SensorAPI 3.3.2; each test names the
//! functions. The reset states are from table 18 of the data sheet BST-BME280-DS002-15.

use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use regsmith::{Direct, I2cAddress, Shadow};
use regsmith_tests::bme280::registers::*;
use regsmith_tests::bme280::values::{Filter, Key, Mode, Oversampling, TSb};
use regsmith_tests::bme280::{Bme280, Controls, fields};

use crate::spi;

fn restart() -> Reset {
    *Reset::from_bits(0).set_key(Key::Restart)
}

/// `bme280_init` and `bme280_soft_reset`, at `BME280_I2C_ADDR_SEC`.
#[test]
fn start_up_on_i2c() {
    let bus = Mock::new(&[
        Transaction::write_read(0x77, vec![0xD0], vec![0x60]),
        Transaction::write(0x77, vec![0xE0, 0xB6]),
    ]);
    let mut chip = Direct::<Bme280, _>::i2c_at(bus, I2cAddress::new(0x77).unwrap());
    assert_eq!(chip.read::<Id>().unwrap(), Id::RESET);
    chip.write(restart()).unwrap();
    chip.release().done();
}

/// The same. `bme280_get_regs` sets the address's top bit and `bme280_set_regs` clears it.
#[test]
fn start_up_on_spi() {
    let mut chip = Direct::<Bme280, _>::spi(spi(&[(&[0xD0], &[0x60]), (&[0x60, 0xB6], &[])]));
    assert_eq!(chip.read::<Id>().unwrap().chip_id(), 0x60);
    chip.write(restart()).unwrap();
    chip.release().done();
}

/// `bme280_set_sensor_settings` and then `bme280_set_sensor_mode`: the mode goes last, and no write
/// is a burst. Each byte is put together from the masks and codes in `bme280_defs.h`.
#[test]
fn settings_go_out_before_the_mode() {
    let bus = Mock::new(&[
        Transaction::write(0x76, vec![0xF2, 0x01]),
        Transaction::write(0x76, vec![0xF5, 0x07 << 5 | 0x04 << 2]),
        Transaction::write(0x76, vec![0xF4, 0x02 << 5 | 0x05 << 2 | 0x03]),
    ]);
    let mut controls = Controls::RESET;
    controls
        .set_mode(Mode::Normal)
        .set_osrs_t(Oversampling::X2)
        .set_osrs_p(Oversampling::X16)
        .set_osrs_h(Oversampling::X1)
        .set_filter(Filter::X16)
        .set_t_sb(TSb::Ms20);
    let mut chip = Shadow::<Bme280, _>::i2c(bus, controls);
    chip.assume_reset();
    chip.flush().unwrap();
    chip.release().done();
}

/// `bme280_get_sensor_data` reads eight bytes at once, which `bme280_parse_sensor_data` takes apart.
#[test]
fn a_sample_is_one_burst() {
    let reset = [0x80, 0x00, 0x00, 0x80, 0x00, 0x00, 0x80, 0x00];
    let other = [0x65, 0x5A, 0xCF, 0x7E, 0xED, 0x0F, 0x6D, 0xC2];
    let mut chip = Direct::<Bme280, _>::spi(spi(&[(&[0xF7], &reset), (&[0xF7], &other)]));
    for expected in [(0x80000, 0x80000, 0x8000), (0x655AC, 0x7EED0, 0x6DC2)] {
        let (press, temp, hum) = chip.read_many::<(Press, Temp, Hum)>().unwrap();
        let sample = (
            press.pressure().value(),
            temp.temperature().value(),
            hum.humidity(),
        );
        assert_eq!(sample, expected);
    }
    chip.release().done();
}

/// `parse_temp_press_calib_data` and `parse_humidity_calib_data`: words have their low byte first,
/// and H4 and H5 are a signed byte times 16 plus one half of 0xE5.
#[test]
fn constants_keep_their_signs() {
    let bus = Mock::new(&[
        Transaction::write_read(0x76, vec![0x8C], vec![0x18, 0xFC]),
        Transaction::write_read(0x76, vec![0x9E], vec![0x70, 0x17]),
        Transaction::write_read(0x76, vec![0xE4], vec![0xEC, 0x93]),
        Transaction::write_read(0x76, vec![0xE5], vec![0x93, 0x03]),
    ]);
    let mut chip = Direct::<Bme280, _>::i2c(bus);
    assert_eq!(
        chip.read_at(Coefficient::DIG_T_3).unwrap().coefficient(),
        -1000
    );
    assert_eq!(
        chip.read_at(Coefficient::DIG_P_9).unwrap().coefficient(),
        6000
    );
    assert_eq!(chip.read_field(fields::H4).unwrap().value(), -20 * 16 + 3);
    assert_eq!(chip.read_field(fields::H5).unwrap().value(), 3 * 16 + 9);
    chip.release().done();
}

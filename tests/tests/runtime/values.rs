//! Values on their way to the wire and back.

use regsmith::int::{i4, i12, i24, i40, i48, u4, u6};
use regsmith::sim::{Chip, I2cBus, SpiBus};
use regsmith::{CodeError, Direct, Shadow};
use regsmith_tests::demo::registers::{Control, Palette};
use regsmith_tests::demo::{self, Demo, values::Standard};
use regsmith_tests::meter::registers::{Bias, Charge, Gain, Limit, Period, Serial, Shunt};
use regsmith_tests::meter::{self, Meter};
use regsmith_tests::sensor::registers::{Energy, Level, Pressure, Taps, Trim};
use regsmith_tests::sensor::{self, Sensor, scales::level_value};

use crate::assert_traffic;

#[test]
fn a_negative_value_does_not_flood_its_neighbour() {
    let chip = Chip::<Sensor>::new();
    chip.set("upper", 5).unwrap();
    let bus = I2cBus::new([&chip]);
    let mut direct = Direct::<Sensor, _>::i2c(&bus);
    direct
        .modify(|r: &mut Trim| r.set_lower(i4::new(-1)))
        .unwrap();
    assert_traffic!(bus, ["02 > 50", "02 5F"]);
}

#[test]
fn no_sign_is_lost() {
    let chip = Chip::<Sensor>::new();
    chip.set("temperature.value", -2048).unwrap();
    chip.set("raw", -0x12_3456).unwrap();
    chip.set("total", -2).unwrap();
    let bus = I2cBus::new([&chip]);
    let mut direct = Direct::<Sensor, _>::i2c(&bus);
    assert_eq!(
        direct.read_at(Level::TEMPERATURE).unwrap().value(),
        i12::new(-2048)
    );
    assert_eq!(
        direct.read::<Pressure>().unwrap().raw(),
        i24::new(-0x12_3456)
    );
    assert_eq!(direct.read::<Energy>().unwrap().total(), i48::new(-2));
    assert_traffic!(
        bus,
        [
            "84 > 00 80",
            "8D > ED CB AA",
            "3F 00",
            "90 > FE FF FF FF FF FF"
        ]
    );
}

#[test]
fn a_field_as_wide_as_its_register_holds_all_ones() {
    let chip = Chip::<Meter>::new();
    let bus = SpiBus::new(&chip);
    let mut meter = Shadow::<Meter, _>::spi(&bus, meter::Controls::RESET);
    meter.assume_reset();
    meter
        .update(|c| c.set_gain(u8::MAX).set_limit(u16::MAX))
        .unwrap();
    meter
        .update(|c| c.set_period(u32::MAX).set_serial(u64::MAX))
        .unwrap();
    assert_traffic!(
        bus,
        [
            "81 00 FF FF FF",
            "81 04 FF FF FF FF",
            "82 01 FF FF FF FF FF FF FF FF"
        ]
    );
    assert_eq!(meter.read::<Gain>().unwrap().gain(), u8::MAX);
    assert_eq!(meter.read::<Limit>().unwrap().limit(), u16::MAX);
    assert_eq!(meter.read::<Period>().unwrap().period(), u32::MAX);
    assert_eq!(meter.read::<Serial>().unwrap().serial(), u64::MAX);
}

#[test]
fn each_register_has_its_byte_order() {
    let chip = Chip::<Meter>::new();
    let bus = I2cBus::new([&chip]);
    let mut direct = Direct::<Meter, _>::i2c(&bus);
    direct.modify(|r: &mut Bias| r.set_bias(0x1234)).unwrap();
    direct
        .modify(|r: &mut Charge| r.set_charge(i40::new(-0x01_0203_0405)))
        .unwrap();
    assert_traffic!(
        bus,
        [
            "01 03 > 55 44",
            "01 03 34 12",
            "02 00 > 00 00 00 00 00",
            "02 00 FE FD FC FB FB"
        ]
    );
}

#[test]
fn a_value_that_does_not_fit_cannot_be_made() {
    assert!(regsmith::int::u3::try_new(9).is_err());
    assert_eq!(sensor::values::Rate::from_code(4), None);
    assert_eq!(level_value::code(128.0), None);
}

#[test]
fn a_quantity_goes_out_as_its_nearest_code() {
    let chip = Chip::<Sensor>::new();
    let bus = I2cBus::new([&chip]);
    let mut level = Level::LOW_RESET;
    level.set_value(level_value::code(-25.03).unwrap());
    Direct::<Sensor, _>::i2c(&bus)
        .write_at(Level::LOW, level)
        .unwrap();
    assert_traffic!(bus, ["88 00 E7"]);
    assert_eq!(level_value::quantity(level.value()), Some(-25.0));
}

#[test]
fn an_array_ends_at_its_last_element() {
    let chip = Chip::<Sensor>::new();
    let bus = I2cBus::new([&chip]);
    let mut direct = Direct::<Sensor, _>::i2c(&bus);
    direct
        .modify_at(Taps::at(2).unwrap(), |r| r.set_weight(0xFF))
        .unwrap();
    assert_traffic!(bus, ["3F 10", "1C > 03", "1C FF"]);
    assert_eq!(Taps::at(3), None);

    let mut image = demo::Controls::RESET;
    image.set_luma(Palette::at(2).unwrap(), u6::new(9));
    assert_eq!(image.to_bytes(), [0x06, 0x20, 0, 0, 0, 0x3B, 0x20, 0x09]);
}

#[test]
fn a_write_starts_from_the_reset_value() {
    let chip = Chip::<Demo>::new();
    let bus = I2cBus::new([&chip]);
    let mut control = Control::RESET;
    Direct::<Demo, _>::i2c(&bus)
        .write(*control.set_mute(true))
        .unwrap();
    assert_traffic!(bus, ["00 46"]);
}

#[test]
fn bits_that_no_field_owns_keep_what_was_read_or_their_reset_value() {
    use embedded_hal::i2c::I2c;

    let chip = Chip::<Meter>::new();
    let mut bus = &I2cBus::new([&chip]);
    let mut meter = Shadow::<Meter, _>::i2c(bus, meter::Controls::RESET);
    meter.assume_reset();
    meter.update(|c| c.set_shunt(u4::new(1))).unwrap();
    bus.write(0x40, &[0x01, 0x06, 0x50]).unwrap();
    Direct::<Meter, _>::i2c(bus)
        .modify(|r: &mut Shunt| r.set_shunt(u4::new(2)))
        .unwrap();
    assert_traffic!(bus, ["01 06 A1", "01 06 50", "01 06 > 50", "01 06 52"]);
    meter.load().unwrap();
    meter.flush().unwrap();
    bus.take_log();
    meter.update(|c| c.set_shunt(u4::new(3))).unwrap();
    assert_traffic!(bus, ["01 06 53"]);
}

#[test]
fn every_alias_decodes_and_a_gap_is_an_error_with_its_code() {
    let chip = Chip::<Demo>::new();
    let bus = I2cBus::new([&chip]);
    let mut direct = Direct::<Demo, _>::i2c(&bus);
    for (code, expected) in [
        (2, Ok(Standard::Secam)),
        (4, Ok(Standard::Secam)),
        (7, Ok(Standard::Auto)),
        (5, Err(CodeError::new("standard", 5))),
    ] {
        chip.set("standard", code).unwrap();
        assert_eq!(direct.read::<Control>().unwrap().standard(), expected);
    }
    bus.take_log();
    direct
        .modify(|r: &mut Control| r.set_standard(Standard::Secam))
        .unwrap();
    assert_traffic!(bus, ["00", "> 05", "00 02"]);
}

//! What a shadow starts from, refuses and sends.

use regsmith::int::{i5, u3, u4, u6, u10};
use regsmith::sim::{Chip, I2cBus, SpiBus};
use regsmith::{CodeError, Error, Index, Refusal, Shadow};
use regsmith_tests::beacon::{self, Beacon, values::Profile, variants::BeaconMini};
use regsmith_tests::demo::{self, Demo, registers::Palette, values::Standard};
use regsmith_tests::meter::{self, Meter};
use regsmith_tests::sensor::registers::{Control, Mode, Trim};
use regsmith_tests::sensor::{self, Sensor};

use crate::assert_traffic;

#[test]
fn the_first_flush_and_a_restore_write_everything_in_order() {
    let chip = Chip::<Demo>::new();
    let bus = I2cBus::new([&chip]);
    let mut tv = Shadow::<Demo, _>::i2c(&bus, demo::Controls::RESET);
    assert_traffic!(bus, []);
    tv.flush().unwrap();
    assert_traffic!(bus, ["01 20 00", "00 06", "03 00 00 3B 20 04"]);
    tv.flush().unwrap();
    assert_traffic!(bus, []);
    tv.restore().unwrap();
    assert_traffic!(bus, ["01 20 00", "00 06", "03 00 00 3B 20 04"]);
}

#[test]
fn only_changed_registers_go_out() {
    let chip = Chip::<Demo>::new();
    let bus = I2cBus::new([&chip]);
    let mut tv = Shadow::<Demo, _>::i2c(&bus, demo::Controls::RESET);
    tv.assume_reset();
    tv.update(|c| c.set_saturation(u6::new(0x20))).unwrap();
    assert_traffic!(bus, []);
    tv.update(|c| c.set_s_correction(u4::new(0b1001))).unwrap();
    assert_traffic!(bus, ["01 A0 40"]);
    tv.update(|c| c.set_s_correction(u4::new(0b1010))).unwrap();
    assert_traffic!(bus, ["02 80"]);
    tv.update(|c| c.set_mute(true).set_shift(i5::new(-1)))
        .unwrap();
    assert_traffic!(bus, ["02 9F", "00 46"]);
}

#[test]
fn a_gap_is_bridged_only_where_that_is_fewer_bytes() {
    let chip = Chip::<Meter>::new();
    let (i2c, spi) = (I2cBus::new([&chip]), SpiBus::new(&chip));
    let mut on_i2c = Shadow::<Meter, _>::i2c(&i2c, meter::Controls::RESET);
    on_i2c.assume_reset();
    on_i2c.update(|c| c.set_gain(1).set_delay(2)).unwrap();
    assert_traffic!(i2c, ["01 00 01 22 22 02"]);

    // Without an address byte, a second transaction costs no more than the two bytes between.
    let mut on_spi = Shadow::<Meter, _>::spi(&spi, meter::Controls::RESET);
    on_spi.assume_reset();
    on_spi.update(|c| c.set_gain(1).set_delay(2)).unwrap();
    assert_traffic!(spi, ["81 00 01", "81 02 02"]);
}

#[test]
fn bursts_keep_to_their_range_and_length() {
    let chip = Chip::<Meter>::new();
    let bus = I2cBus::new([&chip]);
    Shadow::<Meter, _>::i2c(&bus, meter::Controls::RESET)
        .flush()
        .unwrap();
    assert_traffic!(
        bus,
        [
            "01 00 11 22 22 33 55 44",
            "01 04 00 00 00 00 66",
            "01 06 A0",
            "02 00 00 00 00 00 00",
            "02 01 00 00 00 00 00 00 00 00",
            "02 02 00",
        ]
    );
    assert_eq!(chip.take_violations(), []);
}

#[test]
fn after_a_reset_what_is_unknown_or_differs_is_pending() {
    let chip = Chip::<Beacon>::new();
    let bus = I2cBus::new([&chip]);
    let mut start = beacon::Controls::ZERO.with_resets();
    start
        .set_level(0x55)
        .set_enabled(true)
        .set_profile(Profile::Night);
    let mut beacon = Shadow::<Beacon, _>::i2c(&bus, start);
    beacon.assume_reset();
    beacon.flush().unwrap();
    assert_traffic!(bus, ["01 55", "04 01", "00 01"]);
}

#[test]
fn a_load_takes_over_what_can_be_read() {
    let chip = Chip::<Demo>::new();
    chip.set("window", 0x2CD).unwrap();
    chip.set("standard", 1).unwrap();
    chip.set("restart", true).unwrap();
    let bus = I2cBus::new([&chip]);
    let mut tv = Shadow::<Demo, _>::i2c(&bus, demo::Controls::RESET);
    assert!(tv.load().unwrap().restart());
    assert_traffic!(bus, ["00", "> 81", "02", "> 01 02 CD 3B 20 04"]);
    assert_eq!(tv.controls().window(), u10::new(0x2CD));
    assert_eq!(tv.controls().standard(), Ok(Standard::Ntsc));

    tv.flush().unwrap();
    assert_traffic!(bus, ["01 20 00"]);
    tv.restore().unwrap();
    assert_traffic!(bus, ["01 20 00", "00 01", "03 B3 40 3B 20 04"]);
}

#[test]
fn a_load_reads_the_settings_of_a_clearing_register() {
    let chip = Chip::<Meter>::new();
    chip.set("tripped", true).unwrap();
    let bus = SpiBus::new(&chip);
    let mut meter = Shadow::<Meter, _>::spi(&bus, meter::Controls::RESET);
    meter.read_all().unwrap();
    assert_eq!(chip.get("tripped"), Ok(1));
    meter.load().unwrap();
    assert_eq!(chip.get("tripped"), Ok(0));
    assert!(!meter.is_pending());
}

#[test]
fn a_load_leaves_a_wrong_fixed_bit_pending() {
    let chip = Chip::<Sensor>::new();
    let bus = SpiBus::new(&chip);
    let mut sensor = Shadow::<Sensor, _>::spi(&bus, sensor::Controls::RESET);
    sensor.load().unwrap();
    bus.take_log();
    sensor.flush().unwrap();
    assert_traffic!(bus, ["00 1C"]);
}

#[test]
fn an_unlisted_code_from_the_chip_is_let_be_until_its_register_is_pending() {
    let chip = Chip::<Demo>::new();
    chip.set("standard", 3).unwrap();
    let bus = I2cBus::new([&chip]);
    let mut tv = Shadow::<Demo, _>::i2c(&bus, demo::Controls::RESET);
    tv.load().unwrap();
    tv.update(|c| c.set_saturation(u6::new(1))).unwrap();
    let refusal = Err(Error::Refused(Refusal::Code(CodeError::new("standard", 3))));
    assert_eq!(tv.update(|c| c.set_mute(true)), refusal);
    assert_eq!(tv.restore(), refusal);
    tv.update(|c| c.set_standard(Standard::Pal)).unwrap();
    assert_eq!(chip.take_violations(), []);
}

#[test]
fn a_refused_update_names_its_rule_and_changes_nothing() {
    let chip = Chip::<Beacon>::new();
    let bus = I2cBus::new([&chip]);
    let start = beacon::Controls::ZERO.with_resets();
    let mut beacon = Shadow::<Beacon, _>::i2c(&bus, start);
    beacon.flush().unwrap();
    bus.take_log();
    let error = beacon.update(|c| c.set_level(9).set_wipe(true).set_profile(Profile::Fog));
    assert_eq!(error, Err(Error::Refused(Refusal::Rule("fog_is_yellow"))));
    let error: &dyn core::error::Error = &error.unwrap_err();
    assert_eq!(
        error.to_string(),
        "not sent: the settings break the rule `fog_is_yellow`"
    );
    assert_eq!((*beacon.controls(), beacon.is_pending()), (start, false));
    assert_traffic!(bus, []);

    beacon
        .update(|c| c.set_profile(Profile::Fog).set_colour(u3::new(6)))
        .unwrap();
    assert_traffic!(bus, ["03 06 02"]);
}

#[test]
fn a_starting_image_is_checked_before_it_is_sent() {
    let chip = Chip::<Demo>::new();
    let bus = I2cBus::new([&chip]);
    let mut tv = Shadow::<Demo, _>::i2c(&bus, demo::Controls::ZERO);
    let dark = CodeError::new("palette_white.luma", 0);
    assert_eq!(tv.flush(), Err(Error::Refused(Refusal::Code(dark))));
    assert_traffic!(bus, []);
}

#[test]
fn a_code_outside_its_range_is_refused() {
    let chip = Chip::<Demo>::new();
    let bus = I2cBus::new([&chip]);
    let mut tv = Shadow::<Demo, _>::i2c(&bus, demo::Controls::RESET);
    for (code, taken) in [(3, false), (4, true), (59, true), (60, false)] {
        let result = tv.stage(|c| c.set_luma(Palette::GREY, u6::new(code)));
        assert_eq!(result.is_ok(), taken, "{code}");
    }
    let mut sensor = Shadow::<Sensor, _>::i2c(&bus, sensor::Controls::RESET);
    for code in -8..8 {
        let lower = regsmith::int::i4::new(code);
        let result = sensor.stage(|c| c.modify(|r: &mut Trim| r.set_lower(lower)));
        assert_eq!(result.is_ok(), (-6..=5).contains(&code), "{code}");
    }
}

#[test]
fn a_variant_forces_and_narrows() {
    let chip = Chip::<BeaconMini>::new();
    let bus = I2cBus::new([&chip]);
    let mut mini = Shadow::<BeaconMini, _>::i2c(&bus, beacon::Controls::ZERO.with_resets());
    mini.assume_reset();
    mini.flush().unwrap();
    assert_traffic!(bus, ["01 00 09", "00 00"]);

    let refused = |field, code| {
        Err(Error::Refused(Refusal::Variant(CodeError::new(
            field, code,
        ))))
    };
    assert_eq!(
        mini.update(|c| c.set_profile(Profile::Night)),
        refused("profile", 1)
    );
    let whole_register = mini.update(|c| c.set(beacon::registers::Clock::RESET));
    assert_eq!(whole_register, refused("divider", 0));
    assert_traffic!(bus, []);
}

#[test]
fn a_volatile_register_is_read_before_an_update_and_not_resent() {
    let chip = Chip::<Sensor>::new();
    let bus = I2cBus::new([&chip]);
    let mut sensor = Shadow::<Sensor, _>::i2c(&bus, sensor::Controls::RESET);
    sensor.flush().unwrap();
    bus.take_log();
    chip.set("state", 1).unwrap();
    sensor
        .update(|c| c.modify(|r: &mut Control| r.set_enable(false)))
        .unwrap();
    assert_traffic!(bus, ["03 > 01", "00 18"]);

    chip.set("state", 2).unwrap();
    sensor
        .update(|c| c.modify(|r: &mut Mode| r.set_swapped(u4::new(0b1100))))
        .unwrap();
    assert_traffic!(bus, ["03 > 02", "03 C2"]);
    sensor
        .update(|c| c.modify(|r: &mut Mode| r.set_state(sensor::values::ModeState::Once)))
        .unwrap();
    assert_traffic!(bus, ["03 > 0E", "03 C1"]);
}

#[test]
fn a_block_has_its_own_split_fields() {
    let chip = Chip::<Sensor>::new();
    let bus = SpiBus::new(&chip);
    let mut sensor = Shadow::<Sensor, _>::spi(&bus, sensor::Controls::RESET);
    sensor.flush().unwrap();
    bus.take_log();
    let (right, bias) = (Index::new(1).unwrap(), regsmith::int::i10::new(-3));
    sensor.stage(|c| c.set_channel_bias(right, bias)).unwrap();
    sensor.flush().unwrap();
    assert_eq!(sensor.read_field(sensor::fields::CHANNEL_BIAS[1]), Ok(bias));
    assert_traffic!(bus, ["68 D0 FD", "E8 00 > D0 FD"]);
    assert_eq!(Index::<2>::new(2), None);
}

#[test]
fn a_shadow_is_its_image_a_bit_per_register_and_the_address() {
    assert_eq!(size_of::<Shadow<Demo, regsmith::I2c<()>>>(), 8 + 1 + 1);
}

#[test]
fn a_saved_copy_that_is_put_back_is_sent_whole() {
    let chip = Chip::<Sensor>::new();
    let bus = I2cBus::new([&chip]);
    let mut sensor = Shadow::<Sensor, _>::i2c(&bus, sensor::Controls::RESET);
    chip.set("state", 1).unwrap();
    sensor.load().unwrap();
    let saved = *sensor.controls();
    chip.set("state", 0).unwrap();
    sensor.refresh().unwrap();
    let put_back = sensor.stage(|controls| {
        *controls = saved;
        controls
    });
    put_back.unwrap();
    chip.set("state", 2).unwrap();
    sensor.update(|controls| controls).unwrap();
    assert_eq!(chip.get("state"), Ok(1));
}

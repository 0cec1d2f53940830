//! Bits that act: sent only when asked for, and once.

use regsmith::int::{i4, u2, u3, u4};
use regsmith::sim::{Chip, Event, I2cBus};
use regsmith::{Direct, Shadow};
use regsmith_tests::beacon::{self, Beacon, values::Profile};
use regsmith_tests::demo::{self, Demo};
use regsmith_tests::sensor::registers::{Control, Events, Key, Taps, Trim};
use regsmith_tests::sensor::{self, Sensor, commands, values::Rate};

use crate::assert_traffic;

#[test]
fn a_trigger_goes_out_once_each_time_it_is_asked_for() {
    let chip = Chip::<Demo>::new();
    let bus = I2cBus::new([&chip]);
    let mut tv = Shadow::<Demo, _>::i2c(&bus, demo::Controls::RESET);
    tv.assume_reset();
    tv.update(|c| c.set_restart(true)).unwrap();
    tv.update(|c| c.set_restart(true)).unwrap();
    tv.update(|c| c.set_mute(true)).unwrap();
    assert_traffic!(bus, ["00 86", "00 86", "00 46"]);
    tv.restore().unwrap();
    assert_eq!(chip.take_events(), [Event::Fired("restart"); 2]);
}

#[test]
fn a_trigger_in_a_starting_image_does_not_fire() {
    let chip = Chip::<Demo>::new();
    let bus = I2cBus::new([&chip]);
    let mut start = demo::Controls::RESET;
    Shadow::<Demo, _>::i2c(&bus, *start.set_restart(true))
        .flush()
        .unwrap();
    assert_eq!(chip.take_events(), []);
}

#[test]
fn a_rising_edge_fires_twice_in_a_row() {
    let chip = Chip::<Beacon>::new();
    let bus = I2cBus::new([&chip]);
    let mut beacon = Shadow::<Beacon, _>::i2c(&bus, beacon::Controls::ZERO);
    beacon.flush().unwrap();
    bus.take_log();
    beacon
        .update(|c| c.set_align(true).set_divider(u4::new(3)))
        .unwrap();
    beacon.update(|c| c.set_align(true)).unwrap();
    assert_traffic!(bus, ["02 03", "02 83", "02 03", "02 83"]);
    assert_eq!(chip.take_events(), [Event::Fired("align"); 2]);

    // The edge comes before any later register.
    beacon
        .update(|c| c.set_level(1).set_align(true).set_colour(u3::new(2)))
        .unwrap();
    assert_traffic!(bus, ["01 01 03", "02 83", "03 02"]);
}

#[test]
fn a_toggle_beside_an_edge_is_sent_once() {
    let chip = Chip::<Sensor>::new();
    let bus = I2cBus::new([&chip]);
    let mut direct = Direct::<Sensor, _>::i2c(&bus);
    direct
        .modify(|r: &mut Events| r.set_led(true).set_latch(true))
        .unwrap();
    assert_traffic!(bus, ["01 > 00", "01 20", "01 10"]);
    assert_eq!(chip.get("led"), Ok(1));
}

#[test]
fn a_register_with_side_effects_fills_no_gap() {
    let chip = Chip::<Sensor>::new();
    let bus = I2cBus::new([&chip]);
    let mut sensor = Shadow::<Sensor, _>::i2c(&bus, sensor::Controls::RESET);
    sensor.assume_reset();
    sensor
        .stage(|c| c.modify(|r: &mut Trim| r.set_upper(i4::new(1))))
        .unwrap();
    sensor.flush().unwrap();
    assert_traffic!(bus, ["00 1C", "02 10"]);
}

#[test]
fn a_reset_goes_alone_and_first_and_the_rest_follows() {
    let chip = Chip::<Beacon>::new();
    let bus = I2cBus::new([&chip]);
    let mut beacon = Shadow::<Beacon, _>::i2c(&bus, beacon::Controls::ZERO);
    beacon.update(|c| c.set_level(9).set_enabled(true)).unwrap();
    bus.take_log();
    beacon
        .update(|c| c.set_wipe(true).set_profile(Profile::Night))
        .unwrap();
    assert_traffic!(bus, ["04 81", "01 09 00 00", "00 01"]);
    assert_eq!(chip.controls(), *beacon.controls());
}

#[test]
fn a_reset_makes_the_page_unknown() {
    let chip = Chip::<Sensor>::new();
    let bus = I2cBus::new([&chip]);
    let mut direct = Direct::<Sensor, _>::i2c(&bus);
    let mut control = Control::RESET;
    direct.read_at(Taps::ALL[0]).unwrap();
    direct.write(*control.set_reboot(true)).unwrap();
    direct.read_at(Taps::ALL[0]).unwrap();
    direct.command(commands::SoftReset::new()).unwrap();
    direct.read_at(Taps::ALL[0]).unwrap();
    let (page, tap) = ("3F 10", "18 > 01");
    assert_traffic!(bus, [page, tap, "00 5C", page, tap, "E0 B6", page, tap]);
}

#[test]
fn after_a_reset_command_everything_is_pending() {
    let chip = Chip::<Sensor>::new();
    let bus = I2cBus::new([&chip]);
    let mut sensor = Shadow::<Sensor, _>::i2c(&bus, sensor::Controls::RESET);
    sensor
        .update(|c| c.modify(|r: &mut Key| r.set_word(7)))
        .unwrap();
    sensor.command(commands::Flush).unwrap();
    assert!(!sensor.is_pending());
    sensor.command(commands::SoftReset::new()).unwrap();
    assert_eq!((chip.get("word"), sensor.is_pending()), (Ok(0), true));
    sensor.flush().unwrap();
    assert_eq!(chip.get("word"), Ok(7));
}

#[test]
fn a_flag_is_not_acknowledged_by_accident() {
    let chip = Chip::<Sensor>::new();
    for flag in ["overflow", "armed", "led", "latch"] {
        chip.set(flag, true).unwrap();
    }
    let bus = I2cBus::new([&chip]);
    Direct::<Sensor, _>::i2c(&bus)
        .modify(|r: &mut Events| r.set_mask(u2::new(1)))
        .unwrap();
    assert_traffic!(bus, ["01 > F0", "01 01"]);

    let mut sensor = Shadow::<Sensor, _>::i2c(&bus, sensor::Controls::RESET);
    sensor.load().unwrap();
    bus.take_log();
    sensor
        .update(|c| c.modify(|r: &mut Events| r.set_mask(u2::new(2))))
        .unwrap();
    sensor
        .update(|c| c.modify(|r: &mut Events| r.set_overflow(true)))
        .unwrap();
    assert_traffic!(bus, ["03 > 00", "80 1C 02", "03 > 00", "01 82"]);
    assert_eq!(chip.take_events(), [Event::Fired("events.overflow")]);
}

#[test]
fn a_settings_change_does_not_start_the_chip() {
    let chip = Chip::<Sensor>::new();
    chip.set("idle", true).unwrap();
    let bus = I2cBus::new([&chip]);
    let mut direct = Direct::<Sensor, _>::i2c(&bus);
    direct
        .modify(|r: &mut Control| r.set_rate(Rate::Fast))
        .unwrap();
    assert_traffic!(bus, ["00 > 94", "00 1D"]);

    let mut sensor = Shadow::<Sensor, _>::i2c(&bus, sensor::Controls::RESET);
    sensor.load().unwrap();
    bus.take_log();
    sensor
        .update(|c| c.modify(|r: &mut Control| r.set_rate(Rate::Turbo)))
        .unwrap();
    direct.modify(|r: &mut Control| r.set_go(true)).unwrap();
    assert_traffic!(bus, ["03 > 00", "00 1E", "00 > 9E", "00 9E"]);
}

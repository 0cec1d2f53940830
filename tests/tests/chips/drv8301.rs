//! The frames are those of `driver.rs` in okhsunrog/drv8301-dd; the values are samples.

use embedded_hal::spi::SpiDevice;
use regsmith::int::u5;
use regsmith::sim::{Chip, Event, Fault, SpiBus, Violation};
use regsmith::{Direct, Error, Shadow};
use regsmith_tests::drv8301::registers::{Control1, Status1};
use regsmith_tests::drv8301::values::{Gain, PwmMode};
use regsmith_tests::drv8301::{Controls, Drv8301, scales};

use crate::duplex;

#[test]
fn modify_asks_twice_and_then_writes() {
    let mut driver = Direct::<Drv8301, _>::spi(duplex(&[
        (&[0x90, 0x00], &[]),
        (&[0x90, 0x00], &[0x14, 0x00]),
        (&[0x14, 0x08], &[]),
        (&[0x80, 0x00], &[]),
        (&[0x80, 0x00], &[0x80, 0x00]),
    ]));
    driver
        .modify(|r: &mut Control1| r.set_pwm_mode(PwmMode::ThreeInputs))
        .unwrap();
    assert_eq!(driver.read::<Status1>(), Err(Error::Check), "a frame error");
    assert_eq!(scales::oc_adj_set::code(403.0), Some(u5::new(16)));
    driver.release().done();
}

#[test]
fn a_second_shadow_loads_what_the_first_wrote() {
    let chip = Chip::<Drv8301>::new();
    let bus = SpiBus::new(&chip);
    let [mut first, mut second] = [(); 2].map(|()| Shadow::<Drv8301, _>::spi(&bus, Controls::ZERO));
    first
        .update(|c| {
            c.set_oc_adj_set(u5::new(0b10101))
                .set_gain(Gain::X40)
                .set_gate_reset(true)
        })
        .unwrap();
    second.load().unwrap();
    assert_eq!(second.controls().oc_adj_set(), u5::new(0b10101));
    assert_eq!(second.controls().gain(), Gain::X40);
    assert_eq!(chip.take_events(), [Event::Fired("gate_reset")]);
    assert_eq!(chip.take_violations(), []);
}

#[test]
fn both_frames_of_a_read_clear_a_flag_once() {
    let chip = Chip::<Drv8301>::new();
    let bus = SpiBus::new(&chip);
    let mut driver = Direct::<Drv8301, _>::spi(&bus);
    chip.set("fetha_oc", true).unwrap();
    let reads = [(); 2].map(|()| driver.read::<Status1>().unwrap().fetha_oc());
    assert_eq!(reads, [true, false]);
}

#[test]
fn the_simulator_takes_only_whole_frames() {
    let chip = Chip::<Drv8301>::new();
    let mut bus = &SpiBus::new(&chip);
    bus.fail_after(1, Fault::Nack);
    assert!(bus.write(&[0x10, 0x08]).is_err());
    assert_eq!(chip.get("pwm_mode"), Ok(0), "half a frame does nothing");
    bus.write(&[0x10]).unwrap();
    bus.write(&[0x20, 0x00]).unwrap();
    assert_eq!(
        chip.take_violations(),
        [Violation::Frame, Violation::NotWritable(4)]
    );
}

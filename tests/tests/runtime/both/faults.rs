//! A refused byte, a lost acknowledge and a dropped future, at every byte of every transaction.

use std::fmt::Debug;

use regsmith::int::{i48, u2, u3, u4, u6};
use regsmith::sim::{Chip, Event, Fault, I2cBus, SpiBus};
use regsmith::{Carries, Device, Error};
use regsmith_tests::sensor::registers::{Control, Energy, Events, Key, Taps, Trim};
use regsmith_tests::sensor::{Sensor, commands};
use regsmith_tests::{beacon, demo, meter, sensor};

use super::{Direct, Shadow, Transport, settle};
use crate::assert_traffic;

/// Runs `case` with each fault at each byte, until it says that the fault came too late to strike.
/// Gives the number of bytes.
fn at_every_byte(case: impl Fn(usize, Fault) -> bool) -> usize {
    let counts = [Fault::Nack, Fault::LostAck, Fault::Stall]
        .map(|fault| (0..).take_while(|byte| case(*byte, fault)).count());
    assert_eq!(counts, [counts[0]; 3]);
    counts[0]
}

/// Flushes into a planned fault and then without one. `asked` are the staged requests.
fn recovers<D, T>(
    chip: &Chip<D>,
    shadow: &mut Shadow<D, T>,
    asked: &[&'static str],
    cancel_fault: impl Fn() -> bool,
) -> bool
where
    D: Device<Controls: PartialEq + Debug>,
    T: Carries<D::Family> + Transport<Error: Debug>,
{
    let result = settle(shadow.flush());
    let (struck, fired) = (!cancel_fault(), chip.take_events());
    let asked: Vec<_> = asked.iter().map(|name| Event::Fired(name)).collect();
    assert!(asked.starts_with(&fired), "{fired:?}");
    match result {
        Some(Ok(())) => assert!(!struck && *fired == asked),
        Some(Err(Error::Bus(_))) => assert!(struck && *fired == asked, "a request was lost unsaid"),
        Some(Err(Error::RequestDropped(_))) => assert!(struck && !asked.is_empty()),
        Some(Err(other)) => panic!("{other:?}"),
        None => assert!(struck),
    }
    assert_eq!(shadow.is_pending(), struck);

    settle(shadow.flush()).unwrap().unwrap();
    assert_eq!(chip.controls(), *shadow.controls());
    assert_eq!(chip.take_events(), [], "a retry fired something");
    assert_eq!(chip.take_violations(), []);
    assert!(!shadow.is_pending());
    struck
}

/// Sweeps the flush of one change on a chip that was just reset, and gives its bytes on the wire.
macro_rules! sweep {
    ($device:ty, $bus:ident, $start:expr, $change:expr, $asked:expr) => {
        at_every_byte(|byte, fault| {
            let chip = Chip::<$device>::new();
            let bus = sweep!($bus & chip);
            let mut shadow = Shadow::<$device, _>::$bus(&bus, $start);
            shadow.assume_reset();
            shadow.stage($change).unwrap();
            bus.fail_after(byte, fault);
            recovers(&chip, &mut shadow, &$asked, || bus.cancel_fault())
        })
    };
    (i2c $chip:expr) => {
        I2cBus::new([$chip])
    };
    (spi $chip:expr) => {
        SpiBus::new($chip)
    };
}

#[test]
fn ordered_writes_with_a_trigger_recover() {
    fn change(c: &mut demo::Controls) -> &mut demo::Controls {
        c.set_restart(true)
            .set_mute(true)
            .set_s_correction(u4::new(9))
    }
    let bytes = sweep!(demo::Demo, i2c, demo::Controls::RESET, change, ["restart"]);
    assert_eq!(bytes, 4 + 3);
}

#[test]
fn a_reset_and_an_edge_recover() {
    fn change(c: &mut beacon::Controls) -> &mut beacon::Controls {
        c.set_wipe(true)
            .set_align(true)
            .set_colour(u3::new(1))
            .set_enabled(true)
    }
    let bytes = sweep!(
        beacon::Beacon,
        i2c,
        beacon::Controls::ZERO,
        change,
        ["wipe", "align"]
    );
    // The reset; level and clock; the edge; colour; power.
    assert_eq!(bytes, 3 + 4 + 3 + 3 + 3);
}

#[test]
fn pages_and_wide_registers_recover() {
    fn change(c: &mut sensor::Controls) -> &mut sensor::Controls {
        c.modify(|r: &mut Energy| r.set_total(i48::new(-2)))
            .modify(|r: &mut Key| r.set_word(0x0102_0304_0506_0708))
            .modify(|r: &mut Events| r.set_led(true).set_latch(true).set_mask(u2::new(2)))
    }
    let (start, asked) = (sensor::Controls::RESET, ["events.led", "events.latch"]);
    // Control and events; the edge; page 0; energy; page 1; key. I2C adds a byte to each.
    let bytes = 3 + 2 + 2 + 7 + 2 + 9;
    assert_eq!(sweep!(Sensor, spi, start, change, asked), bytes);
    assert_eq!(sweep!(Sensor, i2c, start, change, asked), bytes + 6);
}

#[test]
fn a_reset_of_everything_recovers() {
    fn change(c: &mut sensor::Controls) -> &mut sensor::Controls {
        c.modify(|r: &mut Control| r.set_reboot(true).set_enable(false))
            .modify_at(Taps::ALL[2], |r| r.set_weight(9))
    }
    let bytes = sweep!(
        Sensor,
        spi,
        sensor::Controls::RESET,
        change,
        ["control.reboot"]
    );
    // The reset; all 37 bytes in 8 transactions; two pages.
    assert_eq!(bytes, 2 + 37 + 8 + 4);
}

#[test]
fn bridged_and_cut_bursts_recover() {
    fn change(c: &mut meter::Controls) -> &mut meter::Controls {
        c.set_gain(1).set_delay(2).set_period(3).set_phase(4)
    }
    let bytes = sweep!(meter::Meter, i2c, meter::Controls::RESET, change, []);
    assert_eq!(bytes, (3 + 4) + (3 + 5));
}

#[test]
fn a_reset_command_recovers() {
    let bytes = at_every_byte(|byte, fault| {
        let chip = Chip::<Sensor>::new();
        let bus = I2cBus::new([&chip]);
        let mut shadow = Shadow::<Sensor, _>::i2c(&bus, sensor::Controls::RESET);
        let update = shadow.update(|c| c.modify(|r: &mut Key| r.set_word(5)));
        settle(update).unwrap().unwrap();
        bus.fail_after(byte, fault);
        let done = settle(shadow.command(commands::SoftReset::new()));
        let struck = !bus.cancel_fault();
        assert_eq!(done == Some(Ok(())), !struck);
        settle(shadow.flush()).unwrap().unwrap();
        assert_eq!(chip.controls(), *shadow.controls());
        struck
    });
    assert_eq!(bytes, 3);
}

#[test]
fn a_failed_load_changes_nothing() {
    let bytes = at_every_byte(|byte, fault| {
        let chip = Chip::<demo::Demo>::new();
        chip.set("mute", true).unwrap();
        let bus = I2cBus::new([&chip]);
        let mut shadow = Shadow::<demo::Demo, _>::i2c(&bus, demo::Controls::RESET);
        bus.fail_after(byte, fault);
        settle(shadow.load());
        let struck = !bus.cancel_fault();
        assert_eq!(shadow.controls().mute(), !struck);
        struck
    });
    assert_eq!(bytes, (2 + 2) + (2 + 7));
}

#[test]
fn the_page_is_unknown_after_any_failure() {
    let bytes = at_every_byte(|byte, fault| {
        let chip = Chip::<Sensor>::new();
        let bus = SpiBus::new(&chip);
        let mut direct = Direct::<Sensor, _>::spi(&bus);
        settle(direct.write(Energy::RESET)).unwrap().unwrap();
        bus.fail_after(byte, fault);
        let _ = settle(direct.read::<Trim>()).is_some_and(|read| read.is_ok())
            && settle(direct.modify_at(Taps::ALL[0], |r| r)).is_some();
        let struck = !bus.cancel_fault();
        bus.take_log();
        settle(direct.read_at(Taps::ALL[1])).unwrap().unwrap();
        if struck {
            assert_traffic!(bus, ["3F 10", "9A 00 > 02"]);
        } else {
            assert_traffic!(bus, ["9A 00 > 02"]);
        }
        struck
    });
    assert_eq!(bytes, 3 + 2 + 3 + 2);
}

#[test]
fn a_retry_sends_only_what_was_not_confirmed() {
    let chip = Chip::<demo::Demo>::new();
    let bus = I2cBus::new([&chip]);
    let mut tv = Shadow::<demo::Demo, _>::i2c(&bus, demo::Controls::RESET);
    tv.assume_reset();
    bus.fail_after(5, Fault::Nack);
    let black = demo::registers::Palette::BLACK;
    let result = settle(tv.update(|c| c.set_saturation(u6::new(1)).set_luma(black, u6::new(5))));
    assert!(matches!(result, Some(Err(Error::Bus(_)))));
    settle(tv.flush()).unwrap().unwrap();
    assert_traffic!(bus, ["01 01", "07 !", "07 05"]);
}

#[test]
fn a_direct_write_says_when_its_trigger_is_in_doubt() {
    let chip = Chip::<Sensor>::new();
    let bus = I2cBus::new([&chip]);
    let mut direct = Direct::<Sensor, _>::i2c(&bus);
    let mut events = Events::RESET;
    bus.fail_after(2, Fault::Nack);
    assert!(matches!(
        settle(direct.write(events)),
        Some(Err(Error::Bus(_)))
    ));
    bus.fail_after(5, Fault::Nack);
    let result = settle(direct.write(*events.set_latch(true)));
    assert!(matches!(result, Some(Err(Error::RequestDropped(_)))));
    assert_traffic!(bus, ["01 !", "01 00", "01 !"]);
}

//! The drivers' sequences on the simulator, with a bus fault at every byte of each.

use std::fmt::Debug;

use embedded_hal::i2c::ErrorKind;
use regsmith::sim::{Chip, Fault, I2cBus};
use stv_drivers::int::{u6, u9, u22};
use stv_drivers::stv0116::{Timing, values::Standard};
use stv_drivers::stv224x::{self, ManualCutoff, variants::Stv2248};
use stv_drivers::stv2162::{self, Power};
use stv_drivers::{Error, Stv0116, Stv224x, Stv2162};

/// Runs `case` with a fault at byte 0, 1, 2 and so on, until it says that the fault never struck.
fn at_every_byte(case: impl Fn(usize, Fault) -> bool) {
    for fault in [Fault::Nack, Fault::LostAck] {
        let struck = (0..).take_while(|&byte| case(byte, fault)).count();
        assert!(struck >= 9, "only {struck} bytes were sent");
    }
}

/// Whether the fault struck, in which case the driver must have said so.
fn struck<T: Debug>(bus: &I2cBus, result: Result<T, Error<ErrorKind>>) -> bool {
    assert_eq!(result.is_ok(), bus.cancel_fault(), "{result:?}");
    result.is_err()
}

#[test]
fn the_stv2162_is_never_on_without_all_its_settings() {
    at_every_byte(|byte, fault| {
        let chip = Chip::<stv_registers::stv2162::Stv2162>::new();
        let bus = I2cBus::new([&chip]);
        let mut tv = Stv2162::new(&bus, stv2162::start_values(u6::new(21)));
        bus.fail_after(byte, fault);
        let struck = struck(&bus, tv.power_up());
        assert!(!chip.controls().power_on() || chip.controls() == *tv.controls());

        tv.poll().unwrap();
        assert_eq!((chip.controls(), tv.power()), (*tv.controls(), Power::On));
        assert_eq!(chip.take_violations(), []);
        struck
    });
}

#[test]
fn the_stv0116_equals_its_controls_after_a_change_of_standard() {
    at_every_byte(|byte, fault| {
        let chip = Chip::<stv_registers::stv0116::Stv0116>::new();
        let bus = I2cBus::new([&chip]);
        let mut encoder = Stv0116::new(&bus);
        encoder
            .power_up(Standard::PalBdghi, Timing::Master)
            .unwrap();
        encoder
            .update(|c| {
                c.set_colour_kill(true)
                    .set_subcarrier_phase(u22::new(0x12_3456))
            })
            .unwrap();
        chip.take_events();

        bus.fail_after(byte, fault);
        let struck = struck(&bus, encoder.set_standard(Standard::NtscM, Timing::Eav));
        encoder.flush().unwrap();
        assert_eq!(chip.controls(), *encoder.controls());
        assert_eq!(chip.get("subcarrier_phase"), Ok(0x12_3456));
        assert!(chip.take_events().len() <= 1, "the reset fired twice");
        assert_eq!(chip.take_violations(), []);
        struck
    });
}

#[test]
fn the_stv224x_breaks_no_rule_wherever_a_sequence_stops() {
    let levels = ManualCutoff {
        red: u9::new(301),
        green: u9::new(299),
        blue: 150,
    };
    at_every_byte(|byte, fault| {
        let chip = Chip::<Stv2248>::new();
        let bus = I2cBus::new([&chip]);
        let mut controls = stv224x::Controls::RESET;
        controls.set_intercarrier(true);
        let mut tv = Stv224x::<Stv2248, _>::new(&bus, controls);
        tv.power_up().unwrap();

        bus.fail_after(byte, fault);
        let result = tv
            .enable_fm_wide()
            .and_then(|()| tv.set_manual_cutoff(levels))
            .and_then(|()| tv.set_automatic_cutoff());
        let struck = struck(&bus, result);
        assert_eq!(chip.take_violations(), []);
        tv.poll().unwrap();
        assert_eq!(chip.controls(), *tv.controls());
        struck
    });
}

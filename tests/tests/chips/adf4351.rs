//! The words are those with which many Arduino sketches start: 437 MHz from a reference of 25 MHz.

use regsmith::int::{u2, u4, u10, u12};
use regsmith::{Error, Refusal, Shadow, sim};
use regsmith_tests::adf4351::values::*;
use regsmith_tests::adf4351::{Adf4351, Controls};

use crate::duplex;

/// 25 MHz times (139 + 21/25), divided by 8.
fn tuned(c: &mut Controls) -> &mut Controls {
    c.set_int_value(139)
        .set_frac_value(u12::new(21))
        .set_modulus(u12::new(25))
        .set_phase(u12::new(1))
        .set_prescaler(Prescaler::EightNine)
        .set_r_counter(u10::new(1))
        .set_charge_pump(u4::new(7))
        .set_detector_polarity(DetectorPolarity::Positive)
        .set_clock_divider(u12::new(150))
        .set_feedback(Feedback::Fundamental)
        .set_rf_divider(RfDivider::By8)
        .set_band_select_divider(200)
        .set_rf_enable(true)
        .set_rf_power(u2::new(3))
        .set_lock_pin(LockPin::DigitalLock)
}

#[test]
fn start_up_goes_from_r5_down_to_r0() {
    let bus = duplex(&[
        (&[0x00, 0x58, 0x00, 0x05], &[]),
        (&[0x00, 0xBC, 0x80, 0x3C], &[]),
        (&[0x00, 0x00, 0x04, 0xB3], &[]),
        (&[0x00, 0x00, 0x4E, 0x42], &[]),
        (&[0x08, 0x00, 0x80, 0xC9], &[]),
        (&[0x00, 0x45, 0x80, 0xA8], &[]),
        // A modulus of 50 takes effect with r0.
        (&[0x08, 0x00, 0x81, 0x91], &[]),
        (&[0x00, 0x45, 0x80, 0xA8], &[]),
    ]);
    let mut synthesiser = Shadow::<Adf4351, _>::spi(bus, Controls::ZERO);
    synthesiser.update(tuned).unwrap();
    synthesiser.update(|c| c.set_modulus(u12::new(50))).unwrap();
    let refusal = Refusal::Rule("slow_prescaler_needs_75");
    let refused = synthesiser.update(|c| c.set_int_value(74));
    assert_eq!(refused, Err(Error::Refused(refusal)));
    synthesiser.release().done();
}

#[test]
fn the_simulator_finds_the_address_at_the_end_of_the_word() {
    let chip = sim::Chip::<Adf4351>::new();
    let bus = sim::SpiBus::new(&chip);
    let mut synthesiser = Shadow::<Adf4351, _>::spi(&bus, Controls::ZERO);
    synthesiser.update(tuned).unwrap();
    assert_eq!(chip.controls(), *synthesiser.controls());
    assert_eq!(chip.get("modulus"), Ok(25));
    assert_eq!(chip.take_violations(), []);
}

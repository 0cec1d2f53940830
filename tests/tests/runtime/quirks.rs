//! What Rust alone has of views, encodings, arrays and procedures. The scenarios have their bytes.

use std::path::Path;

use embedded_hal_mock::eh1::delay::NoopDelay;
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use regsmith::int::{i5, u2, u3, u5, u6};
use regsmith::{CodeError, Error, Index, Refusal, Shadow};
use regsmith_codegen::compile_text;
use regsmith_codegen::tables::{Arena, Tables};
use regsmith_core::quirks;
use regsmith_tests::quirky::registers::{Hours, Pins, Pointer, Trim};
use regsmith_tests::quirky::values::{FullScale, Modem, Pin, Standard};
use regsmith_tests::quirky::{Controls, Procedures, Quirky, scales};

#[test]
fn an_encoded_field_takes_and_gives_its_number() {
    let mut hours = Hours::RESET;
    assert_eq!(hours.set_hour_24(u6::new(23)).bits(), 0x23);
    assert_eq!(Hours::from_bits(0x52).hour_12(), Ok(u5::new(12)));
    assert_eq!(
        Hours::from_bits(0x1A).hour_24(),
        Err(CodeError::new("hour_24", 0x1A))
    );
    let mut trim = Trim::RESET;
    assert_eq!(
        trim.set_level(u3::new(5)).set_drift(i5::new(-3)).bits(),
        0b1111_0011
    );
    assert_eq!((trim.level(), trim.drift()), (u3::new(5), i5::new(-3)));
    assert_eq!(format!("{trim:?}"), "Trim { level: 5, drift: -3 }");
}

#[test]
fn a_number_without_a_code_is_refused() {
    let mut chip = Shadow::<Quirky, _>::i2c((), Controls::ZERO);
    for refused in [
        chip.stage(|c| c.set_hour_24(u6::new(41))),
        chip.stage(|c| c.set_drift(i5::new(-16))),
    ] {
        assert!(matches!(refused, Err(Refusal::Code(_))));
    }
}

#[test]
fn the_rest_carries_its_code_and_an_alias_is_its_value() {
    assert_eq!(Standard::from_code(3), Some(Standard::Other(u2::new(3))));
    assert_eq!(
        (Standard::from_code(1), Standard::from_code(4)),
        (Some(Standard::Ntsc), None)
    );
    let mut controls = Controls::ZERO;
    assert_eq!(
        controls
            .set_standard(Standard::Other(u2::new(2)))
            .to_bytes()[0],
        0x80
    );
    assert!(matches!(
        controls.set_standard(Standard::Pal).standard(),
        Standard::Europe
    ));
}

#[test]
fn an_array_of_fields_takes_an_index() {
    let (mut pins, last) = (Pins::RESET, Index::new(2).unwrap());
    assert_eq!(
        pins.set_pin(last, Pin::PulledUp)
            .set_pin_a(Pin::Output)
            .bits(),
        0x21
    );
    let mut controls = Controls::ZERO;
    assert_eq!(controls.set(pins).pin(last), Ok(Pin::PulledUp));
}

#[test]
fn a_view_is_checked_however_its_register_is_set() {
    let mut chip = Shadow::<Quirky, _>::i2c((), Controls::ZERO);
    assert_eq!(
        chip.stage(|c| c.set(Pointer::RESET)),
        Err(Refusal::View("pointer"))
    );
    assert_eq!(chip.stage(|c| c.set_pm(true)), Err(Refusal::View("pm")));
    assert_eq!(
        chip.stage(|c| c.set(Pointer::RESET).set_modem(Modem::Lora)),
        Ok(())
    );
    // A copy of the controls has set nothing, so it may come back in the other mode.
    let mut copy = *chip.controls();
    assert_eq!(
        chip.stage(|c| {
            *c = *copy.set_modem(Modem::Fsk);
            c
        }),
        Ok(())
    );
}

#[test]
fn a_scale_follows_its_field_its_gaps_and_its_rounding() {
    assert_eq!(scales::x::quantity(-8192, FullScale::G2), Some(-0.5));
    assert_eq!(scales::x::code(0.5, FullScale::G4), Some(4096));
    assert_eq!(scales::x::to_micro_g(1, FullScale::G4), Some(122));
    assert_eq!(
        scales::x::from_micro_g(-1_000_000, FullScale::G2),
        Some(-16384)
    );
    assert_eq!(scales::x::quantity(1, FullScale::G8), None);
    let codes = [1.549, 1.55, 2.1, 2.11, 2.4, 2.7, 3.3].map(scales::output::code);
    assert_eq!(
        codes,
        [Some(1), Some(2), Some(24), None, None, Some(32), Some(56)].map(|it| it.map(u6::new))
    );
    assert_eq!(scales::output::quantity(u6::new(28)), None);
    assert_eq!(scales::output::from_millivolts(1549), Some(u6::new(1)));
    assert_eq!(scales::drift::to_milli_ppm(i5::new(-3)), Some(-7500));
}

#[test]
fn a_failed_step_is_named() {
    let id = |value| Transaction::write_read(0x30, vec![0x10], vec![value]);
    let busy = Transaction::write_read(0x30, vec![0x11], vec![0]);
    let flags = Transaction::write_read(0x30, vec![0x06], vec![0x08]);
    let mut script = vec![
        id(0x58),
        id(0x60),
        flags,
        Transaction::write(0x30, vec![0x00, 0x01]),
    ];
    script.extend([busy.clone(), busy.clone(), busy.clone(), busy]);
    let mut bus = Mock::new(&script);
    let mut chip = Shadow::<Quirky, _>::i2c(&mut bus, Controls::ZERO).with_delay(NoopDelay);
    assert_eq!(chip.start(), Err(Error::Unexpected("start, step 1")));
    assert_eq!(chip.start(), Err(Error::Timeout("start, step 3")));
    assert!(chip.is_pending());
    bus.done();
}

#[test]
fn a_reset_does_not_go_out_from_a_view_that_is_gone() {
    let spec = "{regsmith: 1, device: Banked, bus: {i2c: {address: 9}}, registers: {
        bank: {address: 0, fields: {extra: 0}},
        control: {address: 1, when: {extra: false},
                  fields: {restart: {bits: 0, trigger: self_clearing, resets: true}}}}}";
    let model = compile_text(Path::new("spec.yaml"), spec).model.unwrap();
    let arena = Arena::default();
    let map = Tables::new(&model, &arena).map;
    for (extra, control) in [(0, 0x01), (1, 0x00)] {
        let (mut image, mut pending) = ([extra, 0x01], [0b11]);
        quirks::begin_flush(&map, (&mut image, &mut [0]), &mut pending, &mut [0xFF]);
        assert_eq!(image, [extra, control]);
        assert_eq!(pending, [if extra == 0 { 0b11 } else { 0b01 }]);
    }
}

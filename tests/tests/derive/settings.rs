//! `#[derive(Settings)]`.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use regsmith::int::{i4, i10, u4, u6};
use regsmith::{CodeError, Error, Index, Refusal, Settings, Shadow, asynch};
use regsmith_tests::demo::registers::Palette;
use regsmith_tests::demo::values::Standard;
use regsmith_tests::demo::variants::{DemoFull, DemoLite};
use regsmith_tests::demo::{Controls, Demo};
use regsmith_tests::sensor::{self, registers::Trim};

#[derive(Settings, Debug, PartialEq)]
#[regsmith(device = [Demo, DemoFull, DemoLite])]
struct Preset<'a> {
    #[regsmith(skip)]
    name: &'a str,
    saturation: u6,
    #[regsmith(field = s_correction)]
    curve: u4,
    standard: Standard,
}

const CINEMA: Preset<'_> = Preset {
    name: "",
    saturation: u6::new(40),
    curve: u4::new(0b10_01),
    standard: Standard::Ntsc,
};

fn cinema_on_the_wire() -> Mock {
    Mock::new(&[
        Transaction::write(0x46, vec![0x01, 0xA8, 0x40]),
        Transaction::write(0x46, vec![0x00, 0x01]),
    ])
}

#[test]
fn settings_go_out_in_one_update_and_load_again() {
    let mut tv = Shadow::<Demo, _>::i2c(cinema_on_the_wire(), Controls::RESET);
    tv.assume_reset();
    tv.apply(&CINEMA).unwrap();
    tv.apply(&CINEMA).unwrap();
    assert_eq!(Preset::load(tv.controls()), Ok(CINEMA));
    tv.release().done();
}

#[test]
fn an_async_shadow_of_a_variant_sends_the_same() {
    let mut tv = asynch::Shadow::<DemoLite, _>::i2c(cinema_on_the_wire(), Controls::RESET);
    tv.assume_reset();
    let done = pin!(tv.apply(&CINEMA)).poll(&mut Context::from_waker(Waker::noop()));
    assert_eq!(done, Poll::Ready(Ok(())));
    tv.release().done();
}

#[test]
fn the_rules_see_all_fields_together() {
    #[derive(Settings)]
    #[regsmith(device = Demo)]
    struct Sound {
        wide_sound: bool,
        standard: Standard,
    }
    let wide = |standard| Sound {
        wide_sound: true,
        standard,
    };
    let bus = Mock::new(&[Transaction::write(0x46, vec![0x00, 0x20])]);
    let mut tv = Shadow::<Demo, _>::i2c(bus, Controls::RESET);
    tv.assume_reset();
    let refused = tv.apply(&wide(Standard::Ntsc));
    assert!(matches!(refused, Err(Error::Refused(Refusal::Rule(_)))));
    tv.apply(&wide(Standard::Pal)).unwrap();
    tv.release().done();
}

#[test]
fn a_code_with_no_name_fails_a_load() {
    let controls = Controls::from_bytes([0b011, 0, 0, 0, 0, 4, 4, 4]);
    let error = CodeError::new("standard", 0b011);
    assert_eq!(Preset::load(&controls), Err(error));
}

#[test]
fn an_element_of_an_array_is_chosen_with_at() {
    #[derive(Settings, Debug, PartialEq)]
    #[regsmith(device = Demo)]
    struct Ends(
        #[regsmith(field = luma, at = Palette::WHITE)] u6,
        #[regsmith(field = luma, at = Palette::ALL[2])] u6,
    );
    let (ends, mut controls) = (Ends(u6::new(50), u6::new(6)), Controls::RESET);
    assert_eq!(ends.apply(&mut controls).to_bytes()[5..], [50, 0x20, 6]);
    assert_eq!(Ends::load(&controls), Ok(ends));
}

#[test]
fn a_device_that_is_not_flat_takes_a_register_or_an_index() {
    #[derive(Settings, Debug, PartialEq)]
    #[regsmith(device = sensor::Sensor)]
    struct Calibration {
        #[regsmith(register = Trim)]
        lower: i4,
        #[regsmith(index = 1)]
        channel_bias: i10,
    }
    let calibration = Calibration {
        lower: i4::new(-1),
        channel_bias: i10::new(-300),
    };
    let mut controls = sensor::Controls::RESET;
    calibration.apply(&mut controls);
    assert_eq!(controls.get::<Trim>().bits(), 0x0F);
    let bias = |index| controls.channel_bias(Index::new(index).unwrap()).value();
    assert_eq!([bias(0), bias(1)], [0, -300]);
    assert_eq!(Calibration::load(&controls), Ok(calibration));
}

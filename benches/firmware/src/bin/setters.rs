//! Generated setters, each in a function of its own so that it can be measured.

#![no_std]
#![no_main]

use regsmith::int::{u4, u6};
use stv_registers::stv2162::Controls;
use stv_registers::stv2162::registers::{Contrast, HorizontalWidth, PedestalBlanking};
use stv_registers::stv2162::values::VcrMode;

fn set_low_bits(register: &mut Contrast, value: u6) {
    register.set_contrast(value);
}

fn set_high_bits(register: &mut PedestalBlanking, value: u4) {
    register.set_auto_pedestal(value);
}

fn set_flag(register: &mut Contrast, value: bool) {
    register.set_white_stretch(value);
}

fn set_named_value(register: &mut HorizontalWidth, value: VcrMode) {
    register.set_vcr_mode(value);
}

fn set_split_field(image: &mut Controls, value: u4) {
    image.set_s_correction(value);
}

regsmith_firmware::program!((
    set_low_bits as fn(_, _),
    set_high_bits as fn(_, _),
    set_flag as fn(_, _),
    set_named_value as fn(_, _),
    set_split_field as fn(_, _),
));

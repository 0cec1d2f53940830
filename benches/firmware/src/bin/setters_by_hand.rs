//! The functions of `setters.rs` as masks written by hand, which trust their value to fit.

#![no_std]
#![no_main]

fn set_low_bits(register: &mut u8, value: u8) {
    *register = *register & !0x3F | value;
}

fn set_high_bits(register: &mut u8, value: u8) {
    *register = *register & !0xF0 | value << 4;
}

fn set_flag(register: &mut u8, value: bool) {
    *register = *register & !0x40 | u8::from(value) << 6;
}

fn set_named_value(register: &mut u8, value: u8) {
    *register = *register & !0xC0 | value << 6;
}

fn set_split_field(image: &mut [u8; 24], value: u8) {
    image[1] = image[1] & !0xC0 | value >> 2 << 6;
    image[2] = image[2] & !0xC0 | value << 6;
}

regsmith_firmware::program!((
    set_low_bits as fn(_, _),
    set_high_bits as fn(_, _),
    set_flag as fn(_, _),
    set_named_value as fn(_, _),
    set_split_field as fn(_, _),
));

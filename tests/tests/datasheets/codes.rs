//! The codes and combinations that the datasheets forbid.

use regsmith::image::Image;
use regsmith::{Family, OnI2c, Shadow};
use stv_registers::{stv0116, stv224x, stv2118b, stv2162, stv2216};

/// Whether `start` is accepted with these registers replaced.
fn accepts<D: Family + OnI2c>(mut start: D::Controls, registers: &[(usize, u8)]) -> bool {
    for &(address, value) in registers {
        start.bytes_mut()[address] = value;
    }
    Shadow::<D, _>::i2c((), start).stage(|c| c).is_ok()
}

/// The codes of the `width` bits from `lsb` up that are refused, with the register's other bits 0.
fn refused<D: Family + OnI2c>(start: D::Controls, address: usize, lsb: u8, width: u8) -> Vec<u8> {
    let codes = 0..=u8::MAX >> (8 - width);
    codes
        .filter(|code| !accepts::<D>(start, &[(address, code << lsb)]))
        .collect()
}

#[test]
fn stv2118b_standard_selection() {
    let codes = refused::<stv2118b::Stv2118b>(stv2118b::Controls::RESET, 10, 0, 4);
    assert_eq!(codes, [0b0101, 0b1000, 0b1001, 0b1100, 0b1101]);
}

#[test]
fn stv2216_standard_selection_and_av_switch() {
    let refused =
        |at, lsb, width| refused::<stv2216::Stv2216>(stv2216::Controls::RESET, at, lsb, width);
    assert_eq!(
        refused(10, 0, 4),
        [0b0100, 0b0101, 0b1000, 0b1001, 0b1100, 0b1101]
    );
    assert_eq!(refused(16, 1, 2), [0b01, 0b10]);
}

#[test]
fn stv2162_vcr_test_mode() {
    assert_eq!(
        refused::<stv2162::Stv2162>(stv2162::Controls::ZERO, 6, 6, 2),
        [0b11]
    );
}

#[test]
fn stv0116_fourth_standard() {
    assert_eq!(
        refused::<stv0116::Stv0116>(stv0116::Controls::ZERO, 0, 6, 2),
        [0b11]
    );
}

#[test]
fn stv224x_cutoff_mode_crystal_and_cvbs1_output() {
    let refused =
        |at, lsb, width| refused::<stv224x::Stv224x>(stv224x::Controls::RESET, at, lsb, width);
    assert_eq!(refused(0x0D, 6, 2), [0b01, 0b10]);
    // Crystal 3 is refused without bit 0, and the fourth code with it too.
    assert_eq!(refused(0x13, 0, 3), [0b100, 0b110, 0b111]);
    assert_eq!(
        refused(0x1D, 0, 8),
        Vec::from_iter((0x01..=0x06).chain(0x08..=0xFF))
    );
}

#[test]
fn stv224x_combinations() {
    #[rustfmt::skip]
    let cases: [(&[(usize, u8)], bool); 34] = [
        // FM wide mode needs QSS and AVL.
        (&[(0x04, 0x0C), (0x1F, 0x20)], true),
        (&[(0x04, 0x0C), (0x1F, 0x30)], true),
        (&[(0x04, 0x0C), (0x1F, 0x10)], false),
        (&[(0x04, 0x0C), (0x1F, 0x20), (0x06, 0x40)], false),
        (&[(0x04, 0x4C), (0x1F, 0x20)], false),
        // A search for the sound standard may pass 4.5 MHz in that mode.
        (&[(0x04, 0x0C), (0x1F, 0x20), (0x06, 0x06)], true),
        // WR04 d6 turns off the AM demodulator that d5 selects.
        (&[(0x04, 0x20)], true),
        (&[(0x04, 0x40)], true),
        (&[(0x04, 0x60)], false),
        // XTAL3 needs the bit for a third crystal, WR13 d0.
        (&[(0x13, 0x05)], true),
        (&[(0x13, 0x25)], true),
        (&[(0x13, 0x04)], false),
        (&[(0x13, 0x24)], false),
        (&[(0x13, 0x02)], true),
        // WR06 d0 is for 45.75 and 58.75 MHz, and L' is at 33.9 MHz.
        (&[(0x06, 0x01)], true),
        (&[(0x01, 0x10), (0x06, 0x01)], true),
        (&[(0x01, 0x30), (0x06, 0x01)], false),
        // The non-linear volume curve has d0 = 0.
        (&[(0x05, 0xFE)], true),
        (&[(0x05, 0x81)], false),
        // L' is a positive standard.
        (&[(0x01, 0x30)], true),
        (&[(0x01, 0x20)], false),
        // SECAM has d2:0 = 000, and 50 Hz.
        (&[(0x13, 0x10)], true),
        (&[(0x13, 0x11)], false),
        (&[(0x13, 0x12)], false),
        (&[(0x13, 0x14)], false),
        (&[(0x13, 0x10), (0x17, 0x40)], false),
        // The RGB peak limiter needs WR10 d0.
        (&[(0x07, 0x40), (0x10, 0x01)], true),
        (&[(0x07, 0x40)], false),
        // YCrCb with its luma on the CVBS input needs the least peaking.
        (&[(0x0A, 0xC0), (0x0F, 0x20)], true),
        (&[(0x0A, 0xC0), (0x0F, 0x21)], false),
        // Automatic cut-off needs 1A to 1C at 0.
        (&[(0x0D, 0xC0), (0x1A, 1), (0x1B, 1), (0x1C, 1)], true),
        (&[(0x1A, 1)], false),
        (&[(0x1B, 1)], false),
        (&[(0x1C, 1)], false),
    ];
    for (registers, allowed) in cases {
        let accepted = accepts::<stv224x::Stv224x>(stv224x::Controls::RESET, registers);
        assert_eq!(accepted, allowed, "{registers:02x?}");
    }
}

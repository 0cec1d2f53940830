//! The STV0116's worked examples.

use regsmith::int::{u10, u11};
use stv_registers::stv0116::scales::subcarrier_increment;
use stv_registers::stv0116::values::*;
use stv_registers::stv0116::{Controls, Readings};

fn written(change: impl FnOnce(&mut Controls) -> &mut Controls) -> [u8; 38] {
    let mut controls = Controls::ZERO;
    change(&mut controls).to_bytes()
}

/// Readings that are 0, but for `bytes` from the register `first` on.
fn read(first: usize, bytes: &[u8]) -> Readings {
    let mut image = [0; 39];
    image[first..][..bytes.len()].copy_from_slice(bytes);
    Readings::from_bytes(image)
}

#[test]
fn the_four_subcarrier_increments() {
    // The nominal frequency, registers 4 to 6, and the frequency that they give, cut to 0.1 Hz.
    for (nominal, registers, actual) in [
        (
            3_579_545.00,
            [0b00_1000, 0b0111_1100, 0b0001_1111],
            3_579_545.2,
        ),
        (
            4_433_618.75,
            [0b00_1010, 0b1000_0010, 0b0110_0011],
            4_433_620.6,
        ),
        (
            3_582_056.25,
            [0b00_1000, 0b0111_1101, 0b1010_0101],
            3_582_055.8,
        ),
        (
            3_575_611.49,
            [0b00_1000, 0b0111_1001, 0b1011_1100],
            3_575_612.0,
        ),
    ] {
        let code = subcarrier_increment::code(nominal).unwrap();
        assert_eq!(
            written(|c| c.set_subcarrier_increment(code))[4..7],
            registers
        );
        let code = read(4, &registers).subcarrier_increment();
        let frequency = subcarrier_increment::quantity(code).unwrap();
        assert!((actual..actual + 0.1).contains(&frequency), "{frequency}");
    }
}

#[test]
fn lf_1_and_lc_0_are_written_00_40_00_and_read_00_00_10() {
    let (lf, lc) = (u10::new(1), u10::new(0));
    let bytes = written(|c| c.set_line_force(lf).set_line_compare(lc));
    assert_eq!(bytes[35..], [0x00, 0x40, 0x00]);
    let readings = read(36, &[0x00, 0x00, 0x10]);
    assert_eq!((readings.line_force(), readings.line_compare()), (lf, lc));
}

#[test]
fn every_bit_of_lf_and_lc_changes_places() {
    for bit in 0..10 {
        let (one, none) = (u10::new(1 << bit), u10::new(0));
        let [_, first @ ..] = (0x00_4000u32 << bit).to_be_bytes();
        let [_, second @ ..] = (0x00_0010u32 << bit).to_be_bytes();
        let bytes = |lf, lc| written(|c| c.set_line_force(lf).set_line_compare(lc));
        assert_eq!(bytes(one, none)[35..], first);
        assert_eq!(bytes(none, one)[35..], second);
        assert_eq!(read(36, &first).line_compare(), one);
        assert_eq!(read(36, &second).line_force(), one);
    }
}

#[test]
fn the_three_sync_delays_and_their_echo() {
    // Register 3 reads back with the low five bits of register 2.
    for (code, sent, answered) in [
        (0x001, [0x00, 0x20], [0x00, 0x20]),
        (0x0AC, [0x15, 0x80], [0x15, 0x95]),
        (0x64C, [0xC9, 0x80], [0xC9, 0x89]),
    ] {
        let code = u11::new(code);
        assert_eq!(written(|c| c.set_sync_delay(code))[2..4], sent);
        assert_eq!(read(2, &answered).sync_delay(), code);
    }
}

#[test]
fn registers_0_and_1_bit_by_bit() {
    let images = [
        written(|c| c.set_standard(Standard::NtscM)),
        written(|c| c.set_standard(Standard::PalN)),
        written(|c| c.set_free_run(true)),
        written(|c| c.set_sync_source(SyncSource::Eav)),
        written(|c| c.set_sync_polarity(Polarity::Negative)),
        written(|c| c.set_frame_sync_edge(Edge::Rising)),
        written(|c| c.set_software_reset(true)),
        written(|c| c.set_master(true)),
        written(|c| c.set_sync_output(SyncOutput::Horizontal)),
        written(|c| c.set_subcarrier_reset(true)),
        written(|c| c.set_chroma_filter(ChromaFilter::Narrow)),
        written(|c| c.set_keep_sync(true)),
        written(|c| c.set_colour_kill(true)),
    ];
    for (index, image) in images.iter().enumerate() {
        assert_eq!(image[..2], (0x8000u16 >> index).to_be_bytes(), "{index}");
    }
}

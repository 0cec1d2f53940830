//! The STV224X's version tables: sections 1.1 and 7, and the SAW switch of section 6.1.

use regsmith::Shadow;
use stv_registers::stv224x::values::{AvlMode, ColourStandard, FmMode};
use stv_registers::stv224x::variants::*;
use stv_registers::stv224x::{Controls, Variant};

/// A register, the bits of it that are forced, and their value.
type Forced = (usize, u8, u8);

const RGB_EXT_OFF: Forced = (0x0A, 0b1100_0000, 0b0100_0000);
const NO_L_PRIME: Forced = (0x01, 0b0010_0000, 0);
const NEGATIVE: Forced = (0x01, 0b0001_0000, 0);
const FM_ONLY: Forced = (0x04, 0b0010_0000, 0);
const NO_BELL: Forced = (0x11, 0b0001_1111, 0);
const INTERCARRIER: Forced = (0x06, 0b0100_0000, 0b0100_0000);
const QSS_AM_DEFEAT: Forced = (0x04, 0b0100_0000, 0b0100_0000);
const SIF_AGC_06: Forced = (0x06, 0b0000_1000, 0);
const SIF_AGC_1E: Forced = (0x1E, 0b0001_0000, 0);
const CVBS_AMPLITUDE: Forced = (0x02, 0b0001_1111, 0b0001_0000);
const SDIP56: &[Forced] = &[(0x06, 0b0001_0000, 0)];
const TQFP64: &[Forced] = &[];

const COLUMN_2248: &[Forced] = &[];
const COLUMN_2249: &[Forced] = &[NO_L_PRIME, NEGATIVE, FM_ONLY];
const COLUMN_2247: &[Forced] = &[NO_L_PRIME, NEGATIVE, FM_ONLY, NO_BELL];
const COLUMN_2246: &[Forced] = &[
    NO_L_PRIME,
    NEGATIVE,
    FM_ONLY,
    NO_BELL,
    INTERCARRIER,
    QSS_AM_DEFEAT,
];
const COLUMN_2286: &[Forced] = &[
    RGB_EXT_OFF,
    NO_L_PRIME,
    NEGATIVE,
    FM_ONLY,
    NO_BELL,
    INTERCARRIER,
    QSS_AM_DEFEAT,
    SIF_AGC_06,
    SIF_AGC_1E,
    CVBS_AMPLITUDE,
];

/// Checks that exactly these bits are forced, whether the caller asks for ones or for zeros.
#[track_caller]
fn forces<V: Variant>(column: &[Forced], package: &[Forced]) {
    for asked in [[0x00; 32], [0xFF; 32]] {
        let mut expected = asked;
        for &(register, mask, value) in column.iter().chain(package) {
            expected[register] = expected[register] & !mask | value;
        }
        let shadow = Shadow::<V, _>::i2c((), Controls::from_bytes(asked));
        assert_eq!(shadow.controls().to_bytes(), expected);
    }
}

#[test]
fn forced_bits() {
    forces::<Stv2248>(COLUMN_2248, SDIP56);
    forces::<Stv2238>(COLUMN_2248, TQFP64);
    forces::<Stv2249>(COLUMN_2249, SDIP56);
    forces::<Stv2239>(COLUMN_2249, TQFP64);
    forces::<Stv2247>(COLUMN_2247, SDIP56);
    forces::<Stv2237>(COLUMN_2247, TQFP64);
    forces::<Stv2246>(COLUMN_2246, SDIP56);
    forces::<Stv2236>(COLUMN_2246, TQFP64);
    forces::<Stv2286>(COLUMN_2286, SDIP56);
}

/// Whether the variant takes SECAM, and whether it takes FM wide mode.
fn functions<V: Variant>() -> (bool, bool) {
    let shadow = || Shadow::<V, _>::i2c((), Controls::RESET);
    let secam = shadow().stage(|c| c.set_colour_standard(ColourStandard::Secam));
    let wide = shadow().stage(|c| {
        c.set_fm_mode(FmMode::Wide)
            .set_avl_mode(AvlMode::EnabledAvlStatus)
    });
    (secam.is_ok(), wide.is_ok())
}

#[test]
fn secam_and_fm_wide_mode() {
    assert_eq!(functions::<Stv2246>(), (false, false));
    assert_eq!(functions::<Stv2236>(), (false, false));
    assert_eq!(functions::<Stv2286>(), (false, false));
    assert_eq!(functions::<Stv2247>(), (false, true));
    assert_eq!(functions::<Stv2237>(), (false, true));
    assert_eq!(functions::<Stv2248>(), (true, true));
    assert_eq!(functions::<Stv2238>(), (true, true));
    assert_eq!(functions::<Stv2249>(), (true, true));
    assert_eq!(functions::<Stv2239>(), (true, true));
}

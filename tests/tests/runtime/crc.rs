//! Check values against the `crc` crate's catalogue, and parity against `count_ones`.

use std::path::Path;

use crc::{Algorithm, NoTable};
use regsmith_codegen::compile_text;
use regsmith_codegen::tables::{Arena, Tables};
use regsmith_core::frame::{Covers, Crc, Flaw, Framing, Step, Values, Word};
use regsmith_core::map::Side;
use regsmith_harness::Rng;

macro_rules! catalogue {
    ($($name:ident)*) => {
        &[$((
            stringify!($name),
            Algorithm {
                width: crc::$name.width,
                poly: crc::$name.poly as _,
                init: crc::$name.init as _,
                refin: crc::$name.refin,
                refout: crc::$name.refout,
                xorout: crc::$name.xorout as _,
                check: crc::$name.check as _,
                residue: crc::$name.residue as _,
            },
        )),*]
    };
}

/// Every algorithm of up to 32 bits.
const CATALOGUE: &[(&str, Algorithm<u32>)] = catalogue! {
    CRC_3_GSM CRC_3_ROHC CRC_4_G_704 CRC_4_INTERLAKEN CRC_5_EPC_C1G2 CRC_5_G_704 CRC_5_USB
    CRC_6_CDMA2000_A CRC_6_CDMA2000_B CRC_6_DARC CRC_6_G_704 CRC_6_GSM CRC_7_MMC CRC_7_ROHC
    CRC_7_UMTS CRC_8_AUTOSAR CRC_8_BLUETOOTH CRC_8_CDMA2000 CRC_8_DARC CRC_8_DVB_S2 CRC_8_GSM_A
    CRC_8_GSM_B CRC_8_HITAG CRC_8_I_432_1 CRC_8_I_CODE CRC_8_LTE CRC_8_MAXIM_DOW CRC_8_MIFARE_MAD
    CRC_8_NRSC_5 CRC_8_OPENSAFETY CRC_8_ROHC CRC_8_SAE_J1850 CRC_8_SMBUS CRC_8_TECH_3250 CRC_8_WCDMA
    CRC_10_ATM CRC_10_CDMA2000 CRC_10_GSM CRC_11_FLEXRAY CRC_11_UMTS CRC_12_CDMA2000 CRC_12_DECT
    CRC_12_GSM CRC_12_UMTS CRC_13_BBC CRC_14_DARC CRC_14_GSM CRC_15_CAN CRC_15_MPT1327 CRC_16_ARC
    CRC_16_CDMA2000 CRC_16_CMS CRC_16_DDS_110 CRC_16_DECT_R CRC_16_DECT_X CRC_16_DNP CRC_16_EN_13757
    CRC_16_GENIBUS CRC_16_GSM CRC_16_IBM_3740 CRC_16_IBM_SDLC CRC_16_ISO_IEC_14443_3_A CRC_16_KERMIT
    CRC_16_LJ1200 CRC_16_M17 CRC_16_MAXIM_DOW CRC_16_MCRF4XX CRC_16_MODBUS CRC_16_NRSC_5
    CRC_16_OPENSAFETY_A CRC_16_OPENSAFETY_B CRC_16_PROFIBUS CRC_16_RIELLO CRC_16_SPI_FUJITSU
    CRC_16_T10_DIF CRC_16_TELEDISK CRC_16_TMS37157 CRC_16_UMTS CRC_16_USB CRC_16_XMODEM
    CRC_17_CAN_FD CRC_21_CAN_FD CRC_24_BLE CRC_24_FLEXRAY_A CRC_24_FLEXRAY_B CRC_24_INTERLAKEN
    CRC_24_LTE_A CRC_24_LTE_B CRC_24_OPENPGP CRC_24_OS_9 CRC_30_CDMA CRC_31_PHILIPS CRC_32_AIXM
    CRC_32_AUTOSAR CRC_32_BASE91_D CRC_32_BZIP2 CRC_32_CD_ROM_EDC CRC_32_CKSUM CRC_32_ISCSI
    CRC_32_ISO_HDLC CRC_32_JAMCRC CRC_32_MEF CRC_32_MPEG_2 CRC_32_XFER
};

/// Those that one `reflect` can describe, each with messages and their check values.
fn algorithms() -> impl Iterator<Item = (&'static str, &'static Algorithm<u32>, Samples)> {
    let mut rng = Rng::with_seed(0);
    let alike = CATALOGUE.iter().filter(|(_, it)| it.refin == it.refout);
    alike.map(move |(name, algorithm)| {
        let reference = crc::Crc::<u32, NoTable>::new(algorithm);
        let mut samples = vec![(b"123456789".to_vec(), algorithm.check)];
        for length in 1..=24 {
            let message: Vec<u8> = (0..length).map(|_| rng.u8(..)).collect();
            let sum = reference.checksum(&message);
            samples.push((message, sum));
        }
        (*name, algorithm, samples)
    })
}

type Samples = Vec<(Vec<u8>, u32)>;

/// The line that `step` sends for `data`. The other end must take it, and refuse any one wrong bit
/// among its last `guarded`.
fn sent(framing: &Framing, step: &Step, data: &[u8], guarded: usize) -> Vec<u8> {
    let exchange = framing.exchange(step, None, [data.len(), 0]);
    let mut line = vec![0; exchange.lengths()[0]];
    exchange.put(Side::Write, &Values::default(), data, [&mut line, &mut []]);
    let take = |mut line: Vec<u8>| {
        let (mut values, mut back) = (Values::default(), vec![0; data.len()]);
        let taken = exchange.take(Side::Write, &mut values, &mut back, [&mut line, &mut []]);
        taken.map(|()| back)
    };
    assert_eq!(take(line.clone()).as_deref(), Ok(data));
    for bit in 0..guarded {
        let mut damaged = line.clone();
        damaged[line.len() - 1 - bit / 8] ^= 1 << (bit % 8);
        assert_eq!(take(damaged), Err(Flaw::Check), "bit {bit} of {line:02X?}");
    }
    line
}

/// The same for the line `data pad(..) crc`.
fn sealed(crc: Crc, data: &[u8]) -> Vec<u8> {
    let spare = u16::from(crc.width.wrapping_neg() % 8);
    let step = Step {
        send: &[Word::Data, Word::Pad(spare), Word::Check],
        ..Step::EMPTY
    };
    let framing = Framing {
        crc,
        ..Framing::EMPTY
    };
    sent(&framing, &step, data, crc.width.into())
}

/// The bytes of a check value, the highest first.
fn bytes(sum: u32, width: u8) -> Vec<u8> {
    sum.to_be_bytes()[4 - usize::from(width.div_ceil(8))..].to_vec()
}

#[test]
fn the_arithmetic_is_the_catalogues() {
    assert!(algorithms().count() > 100);
    for (name, algorithm, samples) in algorithms() {
        let crc = Crc {
            width: algorithm.width,
            polynomial: algorithm.poly,
            init: algorithm.init,
            reflect: algorithm.refin,
            xor: algorithm.xorout,
            ..Crc::NONE
        };
        for (message, sum) in samples {
            let expected = [message.clone(), bytes(sum, crc.width)].concat();
            assert_eq!(sealed(crc, &message), expected, "{name}");
        }
    }
}

#[test]
fn a_spec_can_state_each_algorithm_in_either_byte_order() {
    for (name, algorithm, samples) in algorithms() {
        let Algorithm {
            width,
            poly,
            init,
            refin,
            xorout,
            ..
        } = *algorithm;
        let spare = width.wrapping_neg() % 8;
        for little in [false, true].into_iter().filter(|it| !it || spare == 0) {
            // The second spelling of the polynomial has its highest term.
            let poly = u64::from(poly) | u64::from(little) << width;
            let order = if little { ", byte_order: little" } else { "" };
            let pad = if spare > 0 {
                format!("pad({spare})")
            } else {
                String::new()
            };
            let yaml = format!(
                "regsmith: 1\ndevice: Checked\nregisters: {{only: {{address: 0, access: wo}}}}\n\
                 bus:\n  spi:\n    write_frame: data {pad} crc\n    crc: {{width: {width}, \
                 polynomial: {poly:#x}, init: {init:#x}, reflect: {refin}, xor: {xorout:#x}{order}}}"
            );
            let compiled = compile_text(Path::new("spec.yaml"), &yaml);
            let report = compiled.report.render(false);
            let model = compiled.model.unwrap_or_else(|| panic!("{report}"));
            let arena = Arena::new();
            let framing = Tables::new(&model, &arena).map.spi;
            let step = &framing.frame(0, Side::Write).steps[0];
            for (message, sum) in &samples {
                let mut check = bytes(*sum, width);
                if little {
                    check.reverse();
                }
                let expected = [&message[..], &check].concat();
                assert_eq!(sent(&framing, step, message, 1), expected, "{name}");
            }
        }
    }
}

#[test]
fn parity_counts_the_ones() {
    for (value, odd) in (0..0x8000u16).step_by(7).zip([0, 1].into_iter().cycle()) {
        let crc = Crc {
            width: 1,
            polynomial: 1,
            xor: odd,
            covers: Covers::Line,
            ..Crc::NONE
        };
        let framing = Framing {
            crc,
            ..Framing::EMPTY
        };
        let (bit, data) = (((value.count_ones() + odd) % 2) as u16, Word::Big(14, 0));
        let first = ([Word::Check, data], bit << 15 | value);
        for (send, expected) in [first, ([data, Word::Check], value << 1 | bit)] {
            let step = Step {
                send: &send,
                ..Step::EMPTY
            };
            let line = sent(&framing, &step, &value.to_be_bytes(), 16);
            assert_eq!(line, expected.to_be_bytes());
        }
    }
}

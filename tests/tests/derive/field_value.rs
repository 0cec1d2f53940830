//! `#[derive(FieldValue)]`, and the trait on integers.

use regsmith::FieldValue;
use regsmith::int::{i4, u3};

#[derive(FieldValue, Clone, Copy, Debug, PartialEq)]
pub enum Standard {
    Pal,
    Ntsc,
    #[regsmith(code = [0b100, 0b010])]
    Secam,
    #[regsmith(code = 0b11x)]
    Auto,
}

#[test]
fn every_listed_code_decodes_and_the_first_is_written() {
    use Standard::{Auto, Ntsc, Pal, Secam};
    let decoded: Vec<_> = (0..9).map(Standard::from_code).collect();
    let [pal, ntsc, secam, auto] = [Pal, Ntsc, Secam, Auto].map(Some);
    assert_eq!(
        decoded,
        [pal, ntsc, secam, None, secam, None, auto, auto, None]
    );
    assert_eq!([Pal, Ntsc, Secam, Auto].map(|s| s.code()), [0, 1, 4, 6]);
}

#[test]
fn codes_are_discriminants_ranges_or_patterns_with_gaps() {
    #[derive(FieldValue, Debug, PartialEq)]
    #[repr(u8)]
    enum Mixed {
        Eight = 0x8u8,
        Nine,
        #[regsmith(code = "0bx0x")]
        Gaps,
        #[regsmith(code = 12..14)]
        Range = 12,
    }
    let codes = |value| {
        let wanted = Some(value);
        let codes = (0..16).filter(|code| Mixed::from_code(*code) == wanted);
        codes.collect::<Vec<_>>()
    };
    assert_eq!(codes(Mixed::Eight), [8]);
    assert_eq!(codes(Mixed::Nine), [9]);
    assert_eq!(codes(Mixed::Gaps), [0, 1, 4, 5]);
    assert_eq!(codes(Mixed::Range), [12, 13, 14]);
}

#[test]
fn a_code_wider_than_an_integer_is_no_value() {
    assert_eq!(u3::from_code(7), Some(u3::new(7)));
    assert_eq!(u3::from_code(8), None);
    assert_eq!(bool::from_code(2), None);
    assert_eq!(i8::from_code(0x100), None);
    assert_eq!(i4::from_code(0xF), Some(i4::new(-1)));
    assert_eq!((-1i16).code(), 0xFFFF);
}

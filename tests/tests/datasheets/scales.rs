//! Scales that come from the tables of electrical characteristics.

use regsmith::int::u3;
use stv_registers::{stv2118b, stv2216};

#[test]
fn sharpness_spans_6_db() {
    let ends = [Some(u3::new(0)), Some(u3::new(7)), None];
    let gains = [0.0, 6.0, 7.0];
    assert_eq!(gains.map(stv2118b::scales::sharpness::code), ends);
    assert_eq!(gains.map(stv2216::scales::sharpness::code), ends);
    const { assert!(stv2118b::scales::sharpness::APPROXIMATE) };
    const { assert!(stv2216::scales::sharpness::APPROXIMATE) };
}

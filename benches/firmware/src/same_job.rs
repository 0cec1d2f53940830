//! The two measured programs do the same thing.

use regsmith::int::u4;
use regsmith::sim::{Chip, I2cBus};
use stv_registers::stv2162::Stv2162;

use crate::{by_hand, with_driver};

#[test]
fn both_send_the_same_bytes_and_give_the_same_answer() {
    for code in 0..16 {
        let (chip, video) = (Chip::<Stv2162>::new(), code % 2 == 1);
        chip.set("video_identified", video).unwrap();
        let bus = I2cBus::new([&chip]);
        assert_eq!(by_hand::job(&bus, u4::new(code)), Ok(video));
        let expected = bus.take_log().to_string();
        assert_eq!(with_driver::job(&bus, u4::new(code)), Ok(video));
        assert_eq!(bus.take_log().to_string(), expected);
        assert_eq!(chip.get("s_correction"), Ok(code.into()));
        assert_eq!(chip.take_violations(), []);
    }
}

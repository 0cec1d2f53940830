//! The measured job, on the STV2162's driver.

use core::hint::black_box;

use embedded_hal::i2c::I2c;
use stv_drivers::int::{u4, u6};
use stv_drivers::stv2162::start_values;
use stv_drivers::{Error, Stv2162};

/// The driver's memory: 24 registers, a bit for each, and the I2C address.
const _: () = assert!(size_of::<Stv2162<crate::Bus>>() == 24 + 3 + 1);

/// Starts the chip, changes a split field, and says whether the status shows video.
pub fn job<B: I2c>(bus: B, s_correction: u4) -> Result<bool, Error<B::Error>> {
    let mut tv = Stv2162::new(bus, const { start_values(u6::new(20)) });
    // Real firmware keeps its driver for longer than the optimiser can follow.
    let tv = black_box(&mut tv);
    tv.power_up()?;
    tv.update(|c| c.set_s_correction(s_correction))?;
    Ok(tv.status()?.video_identified())
}

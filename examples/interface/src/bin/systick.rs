//! Starts a Cortex-M's system timer, whose registers are mapped into memory.
//!
//! Four words of RAM stand in for them, so that this runs on any computer. On the core itself, write
//! `Mapped(unsafe { &*(BASE as *const [VolatileCell<u32>; 4]) })`.

use interface_example::sys_tick::registers::Calib;
use interface_example::sys_tick::values::Clock;
use interface_example::sys_tick::{Controls, SysTick};
use regsmith::{Error, Interface, Shadow};
use vcell::VolatileCell;

const BASE: u32 = 0xE000_E010;

/// The words from `BASE` on. Each register moves in one volatile access of 32 bits.
struct Mapped<'a>(&'a [VolatileCell<u32>]);

/// The block has no such word.
#[derive(Debug)]
struct Unmapped;

impl Mapped<'_> {
    fn word(&self, address: u32) -> Result<&VolatileCell<u32>, Unmapped> {
        let index = address.wrapping_sub(BASE) / 4;
        self.0.get(index as usize).ok_or(Unmapped)
    }
}

// The bytes are in the spec's order, which is little-endian.
impl Interface for Mapped<'_> {
    type Error = Unmapped;

    fn write(&mut self, address: u32, data: &[u8]) -> Result<(), Unmapped> {
        let bytes = data.try_into().map_err(|_| Unmapped)?;
        self.word(address)?.set(u32::from_le_bytes(bytes));
        Ok(())
    }

    fn read(&mut self, address: u32, data: &mut [u8]) -> Result<(), Unmapped> {
        let bytes: &mut [u8; 4] = data.try_into().map_err(|_| Unmapped)?;
        *bytes = self.word(address)?.get().to_le_bytes();
        Ok(())
    }
}

fn main() -> Result<(), Error<Unmapped>> {
    let words = [0, 0, 0, 0x4001_387F].map(VolatileCell::new);
    let mut timer = Shadow::<SysTick, _>::custom(Mapped(&words), Controls::ZERO);

    if let Err(error) = timer.update(|c| c.set_enabled(true)) {
        println!("{error}");
    }
    let ten_ms = timer.read::<Calib>()?.ten_ms();
    timer.update(|c| {
        c.set_reload(ten_ms)
            .set_clock(Clock::Core)
            .set_enabled(true)
    })?;

    for (address, word) in (BASE..).step_by(4).zip(&words) {
        println!("{address:08X}: {:08X}", word.get());
    }
    Ok(())
}

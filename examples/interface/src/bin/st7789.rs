//! Draws on an ST7789, whose data/command pin no frame can describe.
//!
//! The board is a stand-in that prints what happens on its pins.

use std::convert::Infallible;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{self, OutputPin};
use embedded_hal::spi::{self, Operation, SpiDevice};
use interface_example::st7789::values::Depth;
use interface_example::st7789::{Controls, St7789, buffers, commands};
use regsmith::{Error, Interface, Shadow};

/// The display's wires. The pin is low for an opcode, and high for its data.
struct Wires<S, P> {
    spi: S,
    data_command: P,
}

#[derive(Debug)]
enum Fault<S, P> {
    Spi(S),
    Pin(P),
    /// This board has no wire from the display.
    Unreadable,
}

// The provided `command` writes the opcode as an address, which is right for this chip.
impl<S: SpiDevice, P: OutputPin> Interface for Wires<S, P> {
    type Error = Fault<S::Error, P::Error>;

    fn write(&mut self, address: u32, data: &[u8]) -> Result<(), Self::Error> {
        self.data_command.set_low().map_err(Fault::Pin)?;
        self.spi.write(&[address as u8]).map_err(Fault::Spi)?;
        if !data.is_empty() {
            self.data_command.set_high().map_err(Fault::Pin)?;
            self.spi.write(data).map_err(Fault::Spi)?;
        }
        Ok(())
    }

    fn read(&mut self, _: u32, _: &mut [u8]) -> Result<(), Self::Error> {
        Err(Fault::Unreadable)
    }
}

fn main() -> Result<(), Error<Fault<Infallible, Infallible>>> {
    let wires = Wires {
        spi: Board,
        data_command: Board,
    };
    let mut display = Shadow::<St7789, _>::custom(wires, Controls::RESET).with_delay(Board);
    display.command(commands::Restart)?;
    display.assume_reset();
    display.command(commands::SleepOut)?;
    display.update(|c| c.set_depth(Depth::Bits16))?;
    display.command(commands::DisplayOn)?;

    // A red and a green pixel in each of two rows. The columns are sent only once.
    for row in [20, 21] {
        display.update(|c| c.set_left(10).set_right(11).set_top(row).set_bottom(row))?;
        display.write_buffer(buffers::PIXELS, &[0xF8, 0x00, 0x07, 0xE0])?;
    }
    Ok(())
}

/// In place of your HAL's SPI device, output pin and delay.
struct Board;

impl spi::ErrorType for Board {
    type Error = Infallible;
}

impl SpiDevice for Board {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Infallible> {
        for operation in operations {
            if let Operation::Write(bytes) = operation {
                println!("{bytes:02X?}");
            }
        }
        Ok(())
    }
}

impl digital::ErrorType for Board {
    type Error = Infallible;
}

impl OutputPin for Board {
    fn set_low(&mut self) -> Result<(), Infallible> {
        print!("DC=0 ");
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        print!("DC=1 ");
        Ok(())
    }
}

impl DelayNs for Board {
    fn delay_ns(&mut self, ns: u32) {
        println!("wait {} us", ns / 1000);
    }
}

//! A stand-in for a HAL, which the optimiser cannot see through.

use core::future::poll_fn;
use core::hint::black_box;
use core::task::Poll;

use embedded_hal::{i2c, spi};

/// An I2C bus and an SPI device, blocking and async, that may fail or answer anything; and a delay.
pub struct Bus;

#[inline(never)]
fn succeeds<T>(address: u8, operations: &mut [T]) -> bool {
    black_box((address, operations));
    black_box(true)
}

async fn ready() {
    poll_fn(|_| black_box(Poll::Ready(()))).await;
}

impl embedded_hal::delay::DelayNs for Bus {
    fn delay_ns(&mut self, time: u32) {
        black_box(time);
    }
}

impl i2c::ErrorType for Bus {
    type Error = i2c::ErrorKind;
}

impl i2c::I2c for Bus {
    fn transaction(&mut self, to: u8, steps: &mut [i2c::Operation<'_>]) -> Result<(), Self::Error> {
        succeeds(to, steps).then_some(()).ok_or(i2c::ErrorKind::Bus)
    }
}

impl embedded_hal_async::i2c::I2c for Bus {
    async fn transaction(
        &mut self,
        to: u8,
        steps: &mut [i2c::Operation<'_>],
    ) -> Result<(), Self::Error> {
        ready().await;
        i2c::I2c::transaction(self, to, steps)
    }
}

impl spi::ErrorType for Bus {
    type Error = spi::ErrorKind;
}

impl spi::SpiDevice for Bus {
    fn transaction(&mut self, steps: &mut [spi::Operation<'_, u8>]) -> Result<(), Self::Error> {
        succeeds(0, steps)
            .then_some(())
            .ok_or(spi::ErrorKind::Other)
    }
}

impl embedded_hal_async::spi::SpiDevice for Bus {
    async fn transaction(
        &mut self,
        steps: &mut [spi::Operation<'_, u8>],
    ) -> Result<(), Self::Error> {
        ready().await;
        spi::SpiDevice::transaction(self, steps)
    }
}

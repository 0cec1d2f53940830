//! The real chips in `examples/`, against the bytes that their published drivers send.

mod bme280;
mod icm20948;
mod nrf24l01p;

use embedded_hal_mock::eh1::spi::{Mock, Transaction};

/// An SPI device that expects these transactions: the bytes sent, and then the bytes answered.
fn spi(script: &[(&[u8], &[u8])]) -> Mock<u8> {
    let mut steps = Vec::new();
    for (sent, answer) in script {
        steps.extend([
            Transaction::transaction_start(),
            Transaction::write_vec(sent.to_vec()),
        ]);
        steps.extend((!answer.is_empty()).then(|| Transaction::read_vec(answer.to_vec())));
        steps.push(Transaction::transaction_end());
    }
    Mock::new(&steps)
}

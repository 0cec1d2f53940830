//! The real chips in `examples/`, against the bytes that their published drivers send.

mod adf4351;
mod bme280;
mod drv8301;
mod icm20948;
mod nrf24l01p;
mod scd41;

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

/// An SPI device that expects these chip selects: both lines, from the first clock on. Where the second
/// is empty, the host does not listen.
fn duplex(script: &[(&[u8], &[u8])]) -> Mock<u8> {
    let select = |(sent, answer): &(&[u8], &[u8])| {
        let bytes = match answer {
            [] => Transaction::write_vec(sent.to_vec()),
            _ => Transaction::transfer(sent.to_vec(), answer.to_vec()),
        };
        [
            Transaction::transaction_start(),
            bytes,
            Transaction::transaction_end(),
        ]
    };
    Mock::new(&script.iter().flat_map(select).collect::<Vec<_>>())
}

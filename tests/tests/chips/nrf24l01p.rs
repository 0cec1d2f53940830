//! The bytes are those that the unit tests of nRF24/rf24-rs expect, in `radio/rf24/init.rs` and
//! `radio.rs`; each test names its model.

use embedded_hal_mock::eh1::spi::Mock;
use regsmith::int::{u2, u4, u6, u7, u40};
use regsmith::{Direct, Error, Refusal, Shadow, sim};
use regsmith_codegen::compile_text;
use regsmith_codegen::diagnostic::Code;
use regsmith_harness::root;
use regsmith_tests::nrf24l01p::commands::{Activate, FlushRx, FlushTx, Nop, RxPayloadWidth};
use regsmith_tests::nrf24l01p::registers::*;
use regsmith_tests::nrf24l01p::values::{Crco, RfDr, RxPNo};
use regsmith_tests::nrf24l01p::{Controls, Nrf24l01p, buffers, scales};

use crate::duplex;

/// A radio that expects these bytes, and then answers those. The status 0x0E comes in first.
fn spi(script: &[(&[u8], &[u8])]) -> Mock<u8> {
    let lines = |(sent, answer): &(&[u8], &[u8])| {
        let (mut mosi, mut miso) = (sent.to_vec(), vec![0x0E]);
        mosi.resize(sent.len() + answer.len(), 0);
        miso.resize(sent.len(), 0);
        (mosi, [&miso, *answer].concat())
    };
    let lines: Vec<_> = script.iter().map(lines).collect();
    duplex(&Vec::from_iter(
        lines.iter().map(|(mosi, miso)| (&mosi[..], &miso[..])),
    ))
}

fn acknowledged(change: impl FnOnce(&mut Status) -> &mut Status) -> Status {
    *change(&mut Status::from_bits(0))
}

/// `init_plus_variant`, as far as the RF setup.
#[test]
fn start_up() {
    let mut radio = Direct::<Nrf24l01p, _>::spi(spi(&[
        (&[0x20, 0x0C], &[]),
        (&[0x00], &[0x0C]),
        (&[0x1D], &[0x00]),
        (&[0x50, 0x73], &[]),
        (&[0x1D], &[0x00]),
        (&[0x27, 0x70], &[]),
        (&[0x20, 0x0C], &[]),
        (&[0xE2], &[]),
        (&[0xE1], &[]),
        (&[0x23, 0x03], &[]),
        (&[0x24, 0x5F], &[]),
        (&[0x21, 0x3F], &[]),
        (&[0x3C, 0x00], &[]),
        (&[0x3D, 0x00], &[]),
        (&[0x26, 0x07], &[]),
    ]));
    let (mut config, mut retries, mut rf) = (Config::RESET, SetupRetr::RESET, RfSetup::RESET);
    config.set_crco(Crco::TwoBytes);
    retries
        .set_ard(scales::ard::code(1500.0).unwrap())
        .set_arc(u4::new(15));
    rf.set_rf_dr(RfDr::Mbps1)
        .set_rf_pwr(u2::new(3))
        .set_lna_hcurr(true);

    radio.write(config).unwrap();
    assert_eq!(radio.read::<Config>().unwrap(), config);
    assert_eq!(radio.read::<Feature>().unwrap(), Feature::RESET);
    radio.command(Activate::new()).unwrap();
    assert_eq!(radio.read::<Feature>().unwrap(), Feature::RESET);
    radio
        .write(acknowledged(|s| {
            s.set_rx_dr(true).set_tx_ds(true).set_max_rt(true)
        }))
        .unwrap();
    radio.write(config).unwrap();
    radio.command(FlushRx).unwrap();
    radio.command(FlushTx).unwrap();
    radio.write(SetupAw::RESET).unwrap();
    radio.write(retries).unwrap();
    radio.write_at(Pipes::EN_AA, Pipes::EN_AA_RESET).unwrap();
    radio.write_at(Pipes::DYNPD, Pipes::DYNPD_RESET).unwrap();
    radio.write(Feature::RESET).unwrap();
    radio.write(rf).unwrap();
    radio.release().done();
}

/// Later steps of `init_plus_variant`.
#[test]
fn pipes_and_channel() {
    let mut radio = Direct::<Nrf24l01p, _>::spi(spi(&[
        (&[0x2B, 0xC2, 0xC2, 0xC2, 0xC2, 0xC2], &[]),
        (&[0x02], &[0x00]),
        (&[0x22, 0x02], &[]),
        (&[0x2F, 0xC6], &[]),
        (&[0x30, 0xE7, 0xE7, 0xE7, 0xE7, 0xE7], &[]),
        (&[0x36, 32], &[]),
        (&[0x25, 76], &[]),
    ]));
    radio
        .write_at(Address::RX_ADDR_P1, Address::RX_ADDR_P1_RESET)
        .unwrap();
    radio
        .modify_at(Pipes::EN_RXADDR, |pipes| pipes.set_p1(true))
        .unwrap();
    radio.write_at(RxAddrLow::P5, RxAddrLow::RESETS[3]).unwrap();
    radio
        .write_at(Address::TX_ADDR, Address::TX_ADDR_RESET)
        .unwrap();
    let width = *RxPw::from_bits(0).set_payload_width(u6::new(32));
    radio.write_at(RxPw::at(5).unwrap(), width).unwrap();
    radio
        .write(*RfCh::from_bits(0).set_channel(u7::new(76)))
        .unwrap();
    assert_eq!(RxPw::at(6), None);
    radio.release().done();
}

/// `send`, and the second half of `read`.
#[test]
fn packets_go_through_the_fifos() {
    let mut frame = [0; 33];
    frame[0] = 0xA0;
    frame[1..9].fill(0x55);
    let mut radio = Direct::<Nrf24l01p, _>::spi(spi(&[
        (&[0xE1], &[]),
        (&[0x27, 0x30], &[]),
        (&frame, &[]),
        (&[0x60], &[32]),
        (&[0x61], &[0xAA; 32]),
        (&[0x27, 0x40], &[]),
    ]));
    radio.command(FlushTx).unwrap();
    radio
        .write(acknowledged(|s| s.set_tx_ds(true).set_max_rt(true)))
        .unwrap();
    radio
        .write_buffer(buffers::TX_PAYLOAD, &frame[1..])
        .unwrap();

    let mut packet = vec![0; radio.command(RxPayloadWidth).unwrap().length().into()];
    radio.read_buffer(buffers::RX_PAYLOAD, &mut packet).unwrap();
    radio.write(acknowledged(|s| s.set_rx_dr(true))).unwrap();
    assert_eq!(packet, [0xAA; 32]);
    radio.release().done();
}

/// Nordic's table of commands: NOP does nothing but fetch the status.
#[test]
fn the_status_comes_with_the_opcode() {
    let mut radio = Direct::<Nrf24l01p, _>::spi(duplex(&[(&[0xFF], &[0x42])]));
    assert_eq!(radio.last_status(), None);
    radio.command(Nop).unwrap();
    let status = radio.last_status().unwrap();
    assert!(status.rx_dr() && !status.tx_ds());
    assert_eq!(status.rx_p_no(), Ok(RxPNo::P1));
    radio.release().done();
}

/// Nordic's register table: an address goes low byte first, the rate is in bits 5 and 3, and a
/// pipe's dynamic length needs EN_DPL.
#[test]
fn a_shadow_follows_the_register_table() {
    let bus = spi(&[(&[0x26, 0b0010_0110], &[]), (&[0x30, 5, 4, 3, 2, 1], &[])]);
    let mut radio = Shadow::<Nrf24l01p, _>::spi(bus, Controls::RESET);
    radio.assume_reset();
    let address = u40::new(0x01_0203_0405);
    radio
        .update(|c| {
            c.set_rf_dr(RfDr::Kbps250)
                .set_address(Address::TX_ADDR, address)
        })
        .unwrap();
    let refused = radio.update(|c| c.set_p3(Pipes::DYNPD, true));
    assert_eq!(refused, Err(Error::Refused(Refusal::Rule("dynamic_p3"))));
    radio.release().done();
}

/// The opcode of the receive FIFO, 0x61, has the bit that marks a write of a register.
#[test]
fn the_simulator_takes_the_fifo_opcode_for_a_read() {
    let chip = sim::Chip::<Nrf24l01p>::new();
    chip.feed(buffers::RX_PAYLOAD, &[1, 2, 3]).unwrap();
    let (bus, mut packet) = (sim::SpiBus::new(&chip), [0; 3]);
    let mut radio = Direct::<Nrf24l01p, _>::spi(&bus);
    radio.read_buffer(buffers::RX_PAYLOAD, &mut packet).unwrap();
    assert_eq!(packet, [1, 2, 3]);
    assert!(chip.take_violations().is_empty());
}

/// With a flag in place of the frames, 0x25 is a write of `rf_ch`.
#[test]
fn a_fifo_opcode_that_starts_a_write_is_refused() {
    let text =
        "{regsmith: 1, device: X, bus: {spi: {write_flag: 0x20}}, registers: {rf_ch: {address: 5}},
          buffers: {rx_payload: {address: 0x25, access: ro}}}";
    let report = compile_text(&root().join("examples/x.yaml"), text).report;
    let codes: Vec<Code> = report.diagnostics.iter().map(|found| found.code).collect();
    assert_eq!(codes, [Code::FlagClash]);
}

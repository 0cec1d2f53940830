//! Values of more than 64 bits, on the wire.

use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use regsmith::int::i12;
use regsmith::{Device, Direct, Shadow};

use self::long::commands::Exchange;
use self::long::registers::{Serial, Session, Table};

#[derive(Device)]
#[regsmith(spec = "specs/long.yaml")]
struct Long;

const KEY: [u8; 9] = [1, 2, 3, 4, 5, 6, 7, 8, 9];

#[test]
fn a_modify_changes_only_its_fields() {
    let held = [vec![0x7F], vec![0xEE; 9], vec![0x12, 0x34]].concat();
    let sent = [&[0x10, 0xFF][..], &KEY, &[0x12, 0x34]].concat();
    let bus = Mock::new(&[
        Transaction::write_read(0x30, vec![0x10], held),
        Transaction::write(0x30, sent),
    ]);
    let mut chip = Direct::<Long, _>::i2c(bus);
    chip.modify(|it: &mut Session| it.set_enable(true).set_key(KEY))
        .unwrap();
    chip.release().done();
}

#[test]
fn a_register_of_256_bytes_is_one_read() {
    let bytes: [u8; 256] = std::array::from_fn(|at| at as u8);
    let bus = Mock::new(&[Transaction::write_read(0x30, vec![0x20], bytes.to_vec())]);
    let mut chip = Direct::<Long, _>::i2c(bus);
    assert_eq!(chip.read::<Serial>().unwrap().to_bytes(), bytes);
    chip.release().done();
}

#[test]
fn a_shadow_keeps_the_bytes_of_a_volatile_register_that_it_did_not_set() {
    let read = |address| Transaction::write_read(0x30, vec![address], vec![0x11; 20]);
    // Bits 69:58 are bits 5:0 of the ninth byte and bits 7:2 of the eighth.
    let sent = [vec![0x12], vec![0x11; 7], vec![0xF9, 0x3F, 0x91]].concat();
    let bus = Mock::new(&[read(0x11), Transaction::write(0x30, sent)]);
    let mut chip = Shadow::<Long, _>::i2c(bus, long::Controls::RESET);
    chip.assume_reset();
    let at = Table::ALL[1];
    chip.update(|c| c.set_gain(at, i12::new(-2)).set_apply(at, true))
        .unwrap();
    assert_eq!(
        (chip.controls().gain(at).value(), chip.controls().apply(at)),
        (-2, false)
    );
    chip.release().done();
}

#[test]
fn a_command_has_its_fixed_bytes_and_its_limits() {
    let request = [&[0x44, 10][..], &KEY, &[5]].concat();
    let bus = Mock::new(&[Transaction::write_read(0x30, request, KEY.to_vec())]);
    let mut chip = Direct::<Long, _>::i2c(bus);
    let mut command = *Exchange::from_bytes([0xFF; 11]).set_payload(KEY);
    assert!(chip.command(command).is_err());
    let answer = chip.command(*command.set_channel(5)).unwrap();
    assert_eq!((answer.first(), answer.rest()), (1, 0x0203_0405_0607_0809));
    chip.release().done();
}

#[test]
fn debug_shows_a_byte_string_as_bytes() {
    let mut session = Session::RESET;
    assert_eq!(
        format!("{:?}", session.set_key(KEY)),
        "Session { enable: true, counter: 5, key: [1, 2, 3, 4, 5, 6, 7, 8, 9] }"
    );
}

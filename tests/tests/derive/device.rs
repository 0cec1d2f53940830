//! `#[derive(Device)]`, on the wire.

use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use regsmith::int::u6;
use regsmith::{Device, Direct, I2cAddress, Register, Shadow};

#[derive(Device)]
#[regsmith(spec = "specs/demo.yaml")]
struct VideoChip;

#[test]
fn the_users_struct_takes_direct_access() {
    let bus = Mock::new(&[
        Transaction::write(0x46, vec![0x00]),
        Transaction::read(0x46, vec![0x01]),
        Transaction::write(0x46, vec![0x00, 0x41]),
    ]);
    let mut chip = Direct::<VideoChip, _>::i2c(bus);
    chip.modify(|c: &mut video_chip::registers::Control| c.set_mute(true))
        .unwrap();
    chip.release().done();
}

#[test]
fn the_users_struct_takes_a_shadow() {
    let bus = Mock::new(&[Transaction::write(0x46, vec![0x01, 40])]);
    let mut chip = Shadow::<VideoChip, _>::i2c(bus, video_chip::Controls::RESET);
    chip.assume_reset();
    chip.update(|c| c.set_saturation(u6::new(40))).unwrap();
    chip.release().done();
}

#[test]
fn a_bus_in_attributes_has_the_keys_of_a_spec() {
    #[derive(Device)]
    #[regsmith(i2c(address = [0x50, 0x51], read = stop_first), address_bits = 16)]
    struct Memory;

    #[derive(Register)]
    #[regsmith(address = 0x1234)]
    struct Cell(#[regsmith(bits = 7:0)] u8);

    let bus = Mock::new(&[
        Transaction::write(0x51, vec![0x12, 0x34]),
        Transaction::read(0x51, vec![0xAB]),
    ]);
    assert!(I2cAddress::<Memory>::new(0x52).is_none());
    let mut chip = Direct::<Memory, _>::i2c_at(bus, I2cAddress::new(0x51).unwrap());
    assert_eq!(chip.read::<Cell>().unwrap().0, 0xAB);
    chip.release().done();
}

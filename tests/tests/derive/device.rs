//! `#[derive(Device)]`, on the wire.

use embedded_hal_mock::eh1::delay;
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

/// The bytes are those of the mlx9061x crate's tests.
#[test]
fn a_bus_in_attributes_has_a_check_value() {
    #[derive(Device)]
    #[regsmith(addressing = registers, i2c(
        address = 0x5A,
        crc(width = 8, polynomial = 0x07, covers = step),
        write_frame = ["address.7:0 data crc", (wait = 10ms)],
        read_frame(send = "address.7:0", receive = "data crc"),
    ))]
    struct Mlx90614;

    #[derive(Register)]
    #[regsmith(address = 0x07, width = 16, byte_order = little, access = ro)]
    struct Object(#[regsmith(bits = 15:0)] u16);

    #[derive(Register)]
    #[regsmith(address = 0x24, width = 16, byte_order = little)]
    struct Emissivity(#[regsmith(bits = 15:0)] u16);

    let bus = Mock::new(&[
        Transaction::write_read(0x5A, vec![0x07], vec![0x26, 0x3A, 0x70]),
        Transaction::write_read(0x5A, vec![0x07], vec![0x27, 0x3A, 0x70]),
        Transaction::write(0x5A, vec![0x24, 0x33, 0xB3, 0xFE]),
    ]);
    let mut delay = delay::CheckedDelay::new(&[delay::Transaction::delay_ms(10)]);
    let mut chip = Direct::<Mlx90614, _>::i2c(bus).with_delay(&mut delay);
    assert_eq!(chip.read::<Object>().unwrap().0, 0x3A26);
    assert!(matches!(chip.read::<Object>(), Err(regsmith::Error::Check)));
    chip.write(Emissivity(0xB333)).unwrap();
    chip.release().0.done();
    delay.done();
}

#[test]
fn a_bus_in_attributes_has_packed_bits_and_long_addresses() {
    #[derive(Device)]
    #[regsmith(i2c(address = 0x1A, write_frame = "address.22:0 data.8:0"))]
    struct Codec;

    #[derive(Register)]
    #[regsmith(address = 0x01_0019, width = 16, byte_order = big)]
    struct Power(
        #[regsmith(bits = 8:0)] regsmith::int::u9,
        #[regsmith(bits = 15, access = ro)] bool,
    );

    let bus = Mock::new(&[Transaction::write(0x1A, vec![0x02, 0x00, 0x33, 0xC0])]);
    let mut chip = Direct::<Codec, _>::i2c(bus);
    chip.write(Power(regsmith::int::u9::new(0x1C0), true))
        .unwrap();
    chip.release().done();
}

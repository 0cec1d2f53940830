//! The transfers are those of PX4's `ICM20948.cpp` on SPI, and of SparkFun's `ICM_20948_C.c` on
//! I2C; each test names the functions. Both select a bank only when it changes.

use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use regsmith::Direct;
use regsmith::int::{u5, u7};
use regsmith_tests::icm20948::registers::*;
use regsmith_tests::icm20948::values::{AccelConfigFsSel, GyroConfig1FsSel, PwrMgmt1Clksel};
use regsmith_tests::icm20948::{Icm20948, buffers, scales};

use crate::spi;

/// PX4's `RunImpl` from its reset to the first steps of `Configure`. Unlike PX4, the runtime
/// selects the bank again after the reset.
#[test]
fn start_up_on_spi() {
    let mut imu = Direct::<Icm20948, _>::spi(spi(&[
        (&[0x7F, 0x00], &[]),
        (&[0x06, 0x80], &[]),
        (&[0x7F, 0x00], &[]),
        (&[0x80], &[0xEA]),
        (&[0x86], &[0x41]),
        (&[0x06, 0x01], &[]),
        (&[0x03, 0x36], &[]),
        (&[0x7F, 0x20], &[]),
        (&[0x81], &[0x01]),
        (&[0x01, 0x07], &[]),
        (&[0x94], &[0x06]),
    ]));
    imu.write(*PwrMgmt1::from_bits(0).set_device_reset(true))
        .unwrap();
    assert_eq!(imu.read::<WhoAmI>().unwrap(), WhoAmI::RESET);
    assert!(imu.read::<PwrMgmt1>().unwrap().sleep());
    imu.write(*PwrMgmt1::from_bits(0).set_clksel(PwrMgmt1Clksel::Auto))
        .unwrap();
    let mut user = UserCtrl::RESET;
    user.set_i2c_mst_en(true)
        .set_i2c_if_dis(true)
        .set_sram_rst(true)
        .set_i2c_mst_rst(true);
    imu.write(user).unwrap();
    imu.modify(|c: &mut GyroConfig1| c.set_fs_sel(GyroConfig1FsSel::Dps2000))
        .unwrap();
    assert_eq!(
        imu.read::<AccelConfig>().unwrap().fs_sel(),
        AccelConfigFsSel::G16
    );
    imu.release().done();
}

/// PX4's `FIFOReadCount`, then one twelve-byte record from `FIFO_R_W`, and `FIFO_RESET`.
#[test]
fn the_fifo_is_read_in_one_transaction() {
    let record = [
        0x08, 0x00, 0xF8, 0x00, 0x00, 0x01, 0xFF, 0xFF, 0x00, 0x00, 0x80, 0x00,
    ];
    let mut imu = Direct::<Icm20948, _>::spi(spi(&[
        (&[0x7F, 0x00], &[]),
        (&[0xF0], &[0x00, 0x0C]),
        (&[0xF2], &record),
        (&[0x68, 0x1F], &[]),
    ]));
    let mut bytes = vec![0; imu.read::<FifoCount>().unwrap().bytes().value().into()];
    imu.read_buffer(buffers::FIFO, &mut bytes).unwrap();
    assert_eq!(bytes, record);
    imu.write_at(
        Fifos::FIFO_RST,
        *Fifos::from_bits(0).set_fifos(u5::new(0x1F)),
    )
    .unwrap();
    imu.release().done();
}

/// Samples have their high byte first, and PX4 takes 333.87 counts for a degree above 21.
#[test]
fn a_sample_is_one_burst() {
    let sample = [
        0x08, 0x00, 0xF8, 0x00, 0x00, 0x01, 0xFF, 0xFF, 0x00, 0x00, 0x80, 0x00, 0xF2, 0xF5,
    ];
    let mut imu = Direct::<Icm20948, _>::spi(spi(&[(&[0x7F, 0x00], &[]), (&[0xAD], &sample)]));
    let (accel, gyro, temp) = imu.read_many::<(AccelOut, GyroOut, TempOut)>().unwrap();
    assert_eq!((accel.x(), accel.y(), accel.z()), (2048, -2048, 1));
    assert_eq!((gyro.x(), gyro.y(), gyro.z()), (-1, 0, -32768));
    let degrees = scales::temp_out_temperature::quantity(temp.temperature()).unwrap();
    assert!((degrees - (21.0 - 3339.0 / 333.87)).abs() < 1e-9);
    imu.release().done();
}

/// SparkFun's `ICM_20948_i2c_controller_periph4_txn`, reading the compass's second register.
#[test]
fn the_compass_is_reached_across_banks() {
    let bus = Mock::new(&[
        Transaction::write(0x68, vec![0x7F, 0x30]),
        Transaction::write(0x68, vec![0x13, 0x8C]),
        Transaction::write(0x68, vec![0x14, 0x01]),
        Transaction::write(0x68, vec![0x15, 0x80]),
        Transaction::write(0x68, vec![0x7F, 0x00]),
        Transaction::write_read(0x68, vec![0x17], vec![0x40]),
        Transaction::write(0x68, vec![0x7F, 0x30]),
        Transaction::write_read(0x68, vec![0x17], vec![0x09]),
    ]);
    let mut imu = Direct::<Icm20948, _>::i2c(bus);
    let compass = *AuxAddress::from_bits(0)
        .set_read(true)
        .set_id(u7::new(0x0C));
    imu.write_at(AuxAddress::SLV4_ADDR, compass).unwrap();
    imu.write(Slv4Reg::from_bits(0x01)).unwrap();
    imu.write(*Slv4Ctrl::from_bits(0).set_en(true)).unwrap();
    assert!(imu.read::<I2cMstStatus>().unwrap().slv4_done());
    assert_eq!(imu.read::<Slv4Di>().unwrap().bits(), 0x09);
    imu.release().done();
}

/// The enumeration in SparkFun's `ICM_20948_REGISTERS.h`.
#[test]
fn arrays_and_blocks_have_the_headers_addresses() {
    assert_eq!(AccelOffset::ALL.map(|at| at.address()), [0x14, 0x17, 0x1A]);
    assert_eq!(GyroOffset::ALL.map(|at| at.address()), [0x03, 0x05, 0x07]);
    assert_eq!(
        ChannelCtrl::ALL.map(|at| at.address()),
        [0x05, 0x09, 0x0D, 0x11]
    );
    assert_eq!(ExtSlvSensData::at(23).map(|at| at.address()), Some(0x52));
}

//! `#[derive(Register)]`: its bits, and direct access with no spec.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use embedded_hal::i2c::ErrorKind;
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use embedded_hal_mock::eh1::spi;
use proptest::prelude::*;
use regsmith::int::{i4, i12, i48, u2, u4, u6};
use regsmith::{CodeError, Device, Direct, Error, Register, asynch};
use regsmith_tests::sensor;

use crate::field_value::Standard;

#[derive(Device)]
#[regsmith(i2c(address = 0x48, burst_read = true, burst_write = true))]
struct Chip;

#[derive(Register, Debug, PartialEq)]
#[regsmith(address = 0x00, reset = 0b1000_1110)]
struct Control {
    #[regsmith(bits = 6)]
    mute: bool,
    #[regsmith(bits = 2:0)]
    standard: Standard,
}

#[derive(Register, Debug, PartialEq)]
#[regsmith(address = 0x01, reset = 0b1000_1000)]
struct Events {
    #[regsmith(bits = 7, on_write = clear)]
    overflow: bool,
    #[regsmith(bits = 6, trigger = self_clearing)]
    restart: bool,
    #[regsmith(bits = 5, access = ro)]
    idle: bool,
    #[regsmith(bits = 5, access = wo)]
    go: bool,
    #[regsmith(bits = 4, access = ro)]
    locked: bool,
    #[regsmith(bits = 3, access = wo)]
    secret: bool,
    #[regsmith(bits = 1:0)]
    mask: u2,
}

#[derive(Register, Debug, PartialEq)]
#[regsmith(address = 0x02, width = 16, byte_order = little)]
struct Level(#[regsmith(bits = 15:4)] i12);

fn read(address: u8, answer: &[u8]) -> Transaction {
    Transaction::write_read(0x48, vec![address], answer.to_vec())
}

fn write(bytes: &[u8]) -> Transaction {
    Transaction::write(0x48, bytes.to_vec())
}

fn chip(expected: &[Transaction]) -> Direct<Chip, regsmith::I2c<Mock>> {
    Direct::i2c(Mock::new(expected))
}

#[test]
fn a_write_starts_from_the_reset_value() {
    let mut chip = chip(&[write(&[0x00, 0b1100_1110])]);
    let muted = Control {
        mute: true,
        ..Control::RESET
    };
    assert_eq!(muted.standard, Standard::Auto);
    chip.write(muted).unwrap();
    chip.release().done();
}

#[test]
fn a_modify_keeps_unowned_bits_as_they_were_read() {
    let mut chip = chip(&[read(0x00, &[0b0011_0001]), write(&[0x00, 0b0111_0001])]);
    chip.modify(|control: &mut Control| {
        control.mute = true;
        control
    })
    .unwrap();
    chip.release().done();
}

#[test]
fn an_unlisted_code_is_an_error_that_carries_it() {
    let mut chip = chip(&[read(0x00, &[0b101])]);
    let error = Error::Code(CodeError::new("standard", 0b101));
    assert_eq!(chip.read::<Control>(), Err(error));
    chip.release().done();
}

#[test]
fn a_modify_acknowledges_and_starts_nothing_unasked() {
    // Only the write-only bit's reset value, the unowned bit 2 and the new mask go back.
    let mut chip = chip(&[read(0x01, &[0b1111_0101]), write(&[0x01, 0b0000_1110])]);
    chip.modify(|events: &mut Events| {
        assert!(events.idle && events.locked);
        events.mask = u2::new(2);
        events
    })
    .unwrap();
    chip.release().done();
}

#[test]
fn a_read_shows_flags_but_not_what_lies_in_write_only_bits() {
    let events = Events::unpack(0b1110_0000).unwrap();
    assert!(events.overflow && events.restart && events.idle);
    assert_eq!((events.go, events.secret), (false, true));
    const { assert!(!Events::RESET.overflow) };
}

#[test]
fn a_bus_error_says_when_it_drops_a_request() {
    let failing = |byte| write(&[0x01, byte]).with_error(ErrorKind::Other);
    let mut chip = chip(&[failing(0b0100_1000), failing(0b0000_1000)]);
    let restart = Events {
        restart: true,
        ..Events::RESET
    };
    let dropped = Error::RequestDropped(ErrorKind::Other);
    assert_eq!(chip.write(restart), Err(dropped));
    assert_eq!(chip.write(Events::RESET), Err(Error::Bus(ErrorKind::Other)));
    chip.release().done();
}

#[test]
fn wide_registers_follow_their_byte_order_in_one_transaction() {
    #[derive(Register)]
    #[regsmith(address = 0x04, width = 24, byte_order = big, access = ro)]
    struct Pressure {
        #[regsmith(bits = 23:4)]
        raw: i32,
        #[regsmith(bits = 2:0)]
        count: u8,
    }
    let mut chip = chip(&[
        write(&[0x02, 0xE0, 0xFF]),
        read(0x02, &[0x00, 0x80, 0xFF, 0xFF, 0xD5]),
    ]);
    chip.write(Level(i12::new(-2))).unwrap();
    let (level, pressure) = chip.read_many::<(Level, Pressure)>().unwrap();
    assert_eq!(
        (level.0.value(), pressure.raw, pressure.count),
        (-2048, -3, 5)
    );
    chip.release().done();
}

#[test]
fn spi_flags_and_async_access_work() {
    #[derive(Device)]
    #[regsmith(spi(read_flag = 0x80, burst_flag = 0x40, burst_write = 0x02..0x03))]
    struct OnSpi;

    let bus = spi::Mock::new(&[
        spi::Transaction::transaction_start(),
        spi::Transaction::write_vec(vec![0x42, 0x10, 0x00]),
        spi::Transaction::transaction_end(),
    ]);
    let mut chip = asynch::Direct::<OnSpi, _>::spi(bus);
    let done = pin!(chip.write(Level(i12::new(1)))).poll(&mut Context::from_waker(Waker::noop()));
    assert_eq!(done, Poll::Ready(Ok(())));
    chip.release().done();
}

#[test]
fn a_derived_register_works_beside_those_of_a_spec() {
    // The sensor's own register at this address has a fixed bit and a trigger, which do not apply.
    let bus = Mock::new(&[Transaction::write(0x18, vec![0x00, 0b1000_1001])]);
    let mut chip = Direct::<sensor::Sensor, _>::i2c(bus);
    let standard = Standard::Ntsc;
    chip.write(Control {
        mute: false,
        standard,
    })
    .unwrap();
    chip.release().done();
}

#[test]
fn signs_stay_in_their_fields_and_masks_do_not_overflow() {
    #[derive(Register, Debug, PartialEq)]
    #[regsmith(address = 0, width = 64, byte_order = big, reset = 0x8000_0000_0001_000F)]
    struct Signed {
        #[regsmith(bits = 63:16)]
        total: i48,
        #[regsmith(bits = 15:8)]
        byte: i8,
        #[regsmith(bits = 7:4)]
        upper: i4,
        #[regsmith(bits = 3:0)]
        lower: i4,
    }
    assert_eq!(Signed::RESET.total.value(), 1 - (1 << 47));
    assert_eq!(
        (Signed::RESET.upper.value(), Signed::RESET.lower.value()),
        (0, -1)
    );
    let negative = Signed {
        byte: -128,
        ..Signed::RESET
    };
    assert_eq!(negative.pack(), 0x8000_0000_0001_800F);

    #[derive(Register)]
    #[regsmith(address = 0, width = 64, byte_order = big)]
    struct Whole(#[regsmith(bits = 63:0)] u64);
    assert_eq!(Whole::unpack(u64::MAX).unwrap().0, u64::MAX);
    assert_eq!(Whole(u64::MAX).pack(), u64::MAX);
}

#[test]
fn names_that_a_spec_would_refuse_are_fine_in_a_struct() {
    #[derive(Register)]
    #[regsmith(address = 0)]
    struct Odd {
        #[regsmith(bits = 0)]
        x: bool,
        #[regsmith(bits = 1)]
        set_x: bool,
        #[regsmith(bits = 2)]
        größe: bool,
        #[regsmith(bits = "3")]
        r#type: bool,
        #[regsmith(bits = 4)]
        bits: bool,
    }
    let odd = Odd::unpack(0b10110).unwrap();
    let fields = [odd.x, odd.set_x, odd.größe, odd.r#type, odd.bits];
    assert_eq!(fields, [false, true, true, false, true]);
}

#[derive(Register)]
#[regsmith(address = 0, width = 16, byte_order = big, access = wo)]
struct Split {
    #[regsmith(bits = [1:0, 15:14])]
    swapped: u4,
    #[regsmith(bits = [13:13, 8:4])]
    apart: u6,
}

proptest! {
    #[test]
    fn split_bits_go_most_significant_first(bits: u16) {
        let digits = format!("{bits:016b}");
        let code = |parts: [&str; 2]| u8::from_str_radix(&parts.concat(), 2).unwrap();
        let split = Split::unpack(bits.into()).unwrap();
        prop_assert_eq!(split.swapped.value(), code([&digits[14..], &digits[..2]]));
        prop_assert_eq!(split.apart.value(), code([&digits[2..3], &digits[7..12]]));
        prop_assert_eq!(split.pack(), u64::from(bits & 0b1110_0001_1111_0011));
    }
}

#[derive(Register, Debug, PartialEq)]
#[regsmith(address = 0x0F, reset = 0x08)]
struct Alarms {
    #[regsmith(bits = 3)]
    clock_out: bool,
    #[regsmith(bits = 1, on_write_zero = clear)]
    second: bool,
    #[regsmith(bits = 0, on_write_zero = clear)]
    first: bool,
}

#[test]
fn a_flag_that_a_zero_clears_is_written_as_one_unless_asked() {
    let mut bus = Mock::new(&[
        Transaction::write_read(0x48, vec![0x0F], vec![0x09]),
        Transaction::write(0x48, vec![0x0F, 0x0A]),
        Transaction::write(0x48, vec![0x0F, 0x0B]).with_error(ErrorKind::Bus),
    ]);
    let mut chip = Direct::<Chip, _>::i2c(&mut bus);
    let cleared = chip.modify(|r: &mut Alarms| {
        r.first = false;
        r
    });
    assert_eq!(cleared, Ok(()));
    assert_eq!(chip.write(Alarms::RESET), Err(Error::Bus(ErrorKind::Bus)));
    bus.done();
}

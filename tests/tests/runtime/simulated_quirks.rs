//! What a simulated chip does about latches, keys, views and the like, driven with literal bytes.

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::I2c;
use embedded_hal::spi::SpiDevice;
use regsmith::sim::{Chip, Event, I2cBus, SetupError, SpiBus, Violation};
use regsmith::{CodeError, Refusal, Shadow};
use regsmith_tests::quirky::values::{Modem, Standard};
use regsmith_tests::quirky::{Controls, Procedures, Quirky, buffers};

fn write(mut bus: &I2cBus, transactions: &[&[u8]]) {
    for bytes in transactions {
        bus.write(0x30, bytes).unwrap();
    }
}

fn read<const N: usize>(mut bus: &I2cBus, address: u8) -> [u8; N] {
    let mut bytes = [0; N];
    bus.write_read(0x30, &[address], &mut bytes).unwrap();
    bytes
}

#[test]
fn a_reset_loads_what_its_field_chooses() {
    let chip = Chip::<Quirky>::new();
    let bus = I2cBus::new([&chip]);
    for (control, loaded) in [(0x41, [0x08, 0x7C]), (0x01, [0x0A, 0x82]), (0x81, [0, 0])] {
        write(&bus, &[&[0x01, 1, 2, 3], &[0x00, control]]);
        (&bus).delay_ms(2);
        assert_eq!((read(&bus, 0x01), read(&bus, 0x03)), (loaded, [0]));
    }
    chip.reset();
    assert_eq!(read(&bus, 0x00), [0x00, 0x0A, 0x82]);
    assert_eq!(chip.take_violations(), []);
}

#[test]
fn a_key_opens_one_write_directly_after_it() {
    let chip = Chip::<Quirky>::new();
    let bus = I2cBus::new([&chip]);
    let key = &[0x0A, 0x5A];
    write(&bus, &[key, &[0x0B, 1]]);
    assert_eq!(chip.take_violations(), []);
    let between: [&dyn Fn(); 3] = [
        &|| write(&bus, &[&[0x0B, 1]]),
        &|| write(&bus, &[&[0x09, 0]]),
        &|| _ = read::<1>(&bus, 0x10),
    ];
    for traffic in between {
        write(&bus, &[key]);
        traffic();
        write(&bus, &[&[0x0B, 2]]);
        assert_eq!(chip.take_violations(), [Violation::Locked(0x0B)]);
    }
    write(&bus, &[key, &[0x0A, 0x5B], &[0x0B, 2]]);
    let wrong = [Violation::FixedBit(0x0A), Violation::Locked(0x0B)];
    assert_eq!(chip.take_violations(), wrong);
    assert_eq!(chip.get("output"), Ok(1));
}

#[test]
fn a_write_waits_for_its_latch_and_a_reset_drops_it() {
    let chip = Chip::<Quirky>::new();
    let bus = I2cBus::new([&chip]);
    write(&bus, &[&[0x04, 0xD9]]);
    assert_eq!(chip.get("carrier"), Ok(0x6C00));
    write(&bus, &[&[0x05, 0x00]]);
    assert_eq!(chip.get("carrier"), Ok(0xD900));
    write(&bus, &[&[0x04, 0x11]]);
    chip.reset();
    write(&bus, &[&[0x05, 0x22]]);
    assert_eq!(chip.get("carrier"), Ok(0x6C22));
}

#[test]
fn the_address_counter_wraps() {
    let chip = Chip::<Quirky>::new();
    let bus = I2cBus::new([&chip]);
    write(&bus, &[&[0x07, 0x23, 0x40], &[0x47, 1, 2, 3], &[0x4F, 4]]);
    assert_eq!((read(&bus, 0x00), read(&bus, 0x07)), ([0x40], [0x23, 0x00]));
    assert_eq!(read(&bus, 0x47), [1, 0xFF]);
    assert_eq!(read(&bus, 0x4F), [4, 2, 3]);
    assert_eq!(chip.take_violations(), []);
}

#[test]
fn a_written_zero_clears_a_flag() {
    let chip = Chip::<Quirky>::new();
    let bus = I2cBus::new([&chip]);
    chip.set("alarm_0", 1).unwrap();
    chip.set("alarm_1", 1).unwrap();
    write(&bus, &[&[0x06, 0x03]]);
    assert_eq!(read(&bus, 0x06), [0x03]);
    write(&bus, &[&[0x06, 0x01], &[0x06, 0x03]]);
    assert_eq!(read(&bus, 0x06), [0x01]);
    assert_eq!(chip.take_events(), [Event::Fired("alarm_1")]);
}

#[test]
fn traffic_during_a_wait_is_a_violation() {
    let chip = Chip::<Quirky>::new();
    let bus = I2cBus::new([&chip]);
    for (micros, early) in [(1999, true), (2000, false)] {
        (&bus).delay_ms(5);
        write(&bus, &[&[0x00, 0x01]]);
        (&bus).delay_us(micros);
        read::<1>(&bus, 0x10);
        assert_eq!(
            chip.take_violations() == [Violation::Busy("restart")],
            early
        );
    }
    write(&bus, &[&[0x00, 0x01, 0x12, 0x34]]);
    assert_eq!(chip.take_violations(), [Violation::Busy("restart")]);
}

#[test]
fn an_address_means_the_view_that_exists() {
    let chip = Chip::<Quirky>::new();
    let bus = I2cBus::new([&chip]);
    write(&bus, &[&[0x00, 0x20], &[0x0D, 0x80]]);
    assert_eq!(read(&bus, 0x0D), [0x80]);
    assert_eq!(
        (chip.get("fifo_address"), chip.get("trigger")),
        (Ok(0x80), Ok(0x0E))
    );
    write(&bus, &[&[0x00, 0x00]]);
    assert_eq!(read(&bus, 0x0D), [0x0E]);

    write(&bus, &[&[0x07, 0x00], &[0x07, 0x72]]);
    assert_eq!(chip.take_violations(), []);
    write(&bus, &[&[0x07, 0x32]]);
    let refusal = Refusal::Code(CodeError::new("hour_24", 0x32));
    assert_eq!(chip.take_violations(), [Violation::Setting(refusal)]);
}

#[test]
fn an_encoded_field_is_its_number() {
    let chip = Chip::<Quirky>::new();
    let bus = I2cBus::new([&chip]);
    for (field, number) in [("hour_24", 23), ("level", 5), ("drift", -3)] {
        chip.set(field, number).unwrap();
        assert_eq!(chip.get(field), Ok(number.into()));
    }
    assert_eq!(read(&bus, 0x07), [0x23, 0b1111_0011]);
    for (field, number) in [("hour_24", 45), ("level", 8), ("drift", -16)] {
        assert_eq!(chip.set(field, number), Err(SetupError::OutOfRange));
    }
    write(&bus, &[&[0x07, 0x1A]]);
    assert_eq!(chip.get("hour_24"), Err(SetupError::OutOfRange));
}

#[test]
fn only_one_bus_has_pages_and_their_register_has_settings() {
    let chip = Chip::<Quirky>::new();
    let (i2c, spi) = (I2cBus::new([&chip]), SpiBus::new(&chip));
    for bytes in [[0x21, 7], [0x20, 0x12], [0x21, 9]] {
        (&spi).write(&bytes).unwrap();
    }
    assert_eq!((read(&i2c, 0x20), read(&i2c, 0xA1)), ([0x12, 9], [7]));
    assert_eq!(chip.take_violations(), []);
}

#[test]
fn overlaps_show_the_same_bytes_unless_the_fifo_has_data() {
    let chip = Chip::<Quirky>::new();
    let bus = I2cBus::new([&chip]);
    chip.set("x", 0x1234).unwrap();
    assert_eq!(chip.get("coarse"), Ok(0x12));
    chip.set("coarse", 0x56).unwrap();
    chip.feed(buffers::SAMPLES, &[1, 2, 3]).unwrap();
    assert_eq!(read(&bus, 0x12), [1, 2, 3]);
    assert_eq!(read(&bus, 0x12), [0x56, 0x34]);
    assert_eq!(chip.take_violations(), []);
}

#[test]
fn a_shadow_breaks_none_of_it() {
    let chip = Chip::<Quirky>::new();
    let bus = SpiBus::new(&chip);
    let mut shadow = Shadow::<Quirky, _>::spi(&bus, Controls::ZERO).with_delay(&bus);
    shadow.flush().unwrap();
    shadow
        .update(|c| {
            c.set_standard(Standard::Ntsc)
                .set_modem(Modem::Lora)
                .set_carrier(0x1200)
                .set_restart(true)
        })
        .unwrap();
    shadow.retune().unwrap();
    assert_eq!(
        (chip.get("increment"), chip.get("carrier")),
        (Ok(0x087C), Ok(0x1200))
    );
    assert_eq!(chip.take_violations(), []);
}

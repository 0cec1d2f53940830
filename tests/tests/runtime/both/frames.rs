//! A driver on the simulated chip with frames, on each of its buses.

use regsmith::int::u2;
use regsmith::sim::{Chip, Event, Fault, I2cBus, SpiBus, Violation};
use regsmith::{Error, Refusal};
use regsmith_tests::recorder::buffers::RECORDS;
use regsmith_tests::recorder::registers::{Control, Health, Interval};
use regsmith_tests::recorder::{Controls, Recorder, commands};

use super::{Direct, Shadow, settle};

/// Runs a block with a new chip, its bus and a shadow: first on I2C, and then on SPI.
macro_rules! on_each_bus {
    (|$chip:ident, $bus:ident, $shadow:ident| $body:block) => {
        on_each_bus!(i2c, I2cBus::new([&$chip]), $chip, $bus, $shadow, $body);
        on_each_bus!(spi, SpiBus::new(&$chip), $chip, $bus, $shadow, $body);
    };
    ($open:ident, $new:expr, $chip:ident, $bus:ident, $shadow:ident, $body:block) => {{
        let $chip = Chip::<Recorder>::new();
        let $bus = $new;
        let mut $shadow = Shadow::<Recorder, _>::$open(&$bus, Controls::RESET).with_delay(&$bus);
        $shadow.assume_reset();
        $body
    }};
}

fn done<T, E: std::fmt::Debug>(result: Option<Result<T, E>>) -> T {
    result.unwrap().unwrap()
}

#[test]
fn a_burst_reads_back() {
    on_each_bus!(|chip, bus, shadow| {
        done(settle(
            shadow.update(|c| c.set_running(true).set_seconds(0x1234)),
        ));
        assert_eq!(bus.take_log().iter().len(), 1);
        assert_eq!(chip.get("seconds"), Ok(0x1234));
        let readings = done(settle(shadow.read_all()));
        assert_eq!((readings.running(), readings.seconds()), (true, 0x1234));
        let (control, interval) = done(settle(shadow.read_many::<(Control, Interval)>()));
        assert_eq!((control.bits(), interval.bits()), (0x80, 0x1234));
        assert_eq!(chip.take_violations(), []);
    });
}

#[test]
fn a_memory_reads_back_at_any_offset() {
    on_each_bus!(|chip, bus, shadow| {
        let (bytes, mut back) = (Vec::from_iter(0..=199), [0; 202]);
        let mut shadow = shadow.capped::<64>();
        done(settle(shadow.write_buffer(RECORDS.at(0x0EF0), &bytes)));
        assert_eq!(bus.take_log().iter().len(), 4, "61 bytes go at a time");
        chip.feed(RECORDS.at(0x0EEF), &[0xAB]).unwrap();
        done(settle(shadow.read_buffer(RECORDS.at(0x0EEF), &mut back)));
        assert_eq!(back[..], [&[0xAB], &bytes[..], &[0xFF]].concat());
        assert_eq!(*chip.drain(RECORDS), bytes[..]);
        assert_eq!(chip.take_violations(), []);

        bus.take_log();
        let past = settle(shadow.write_buffer(RECORDS.at(0x0FFF), &[1, 2]));
        assert_eq!(past, Some(Err(Error::Refused(Refusal::Length))));
        assert!(bus.take_log().is_empty());
    });
}

#[test]
fn a_check_value_over_more_bytes_than_the_stack_takes_is_refused() {
    let bus = I2cBus::new([]);
    let mut recorder = Direct::<Recorder, _>::i2c(&bus).with_delay(&bus);
    let endless = RECORDS.extended(0, u32::MAX);
    let result = settle(recorder.write_buffer(endless, &[0; 20_000]));
    assert_eq!(result, Some(Err(Error::Refused(Refusal::Length))));
    assert!(bus.take_log().is_empty());
}

#[test]
fn a_command_waits_before_its_answer_or_else_last() {
    on_each_bus!(|chip, bus, shadow| {
        let waits = || Vec::from_iter(bus.take_log().iter().map(|it| it.waited));
        chip.answer::<commands::Sample>(0xCAFE).unwrap();
        let sample = *commands::Sample::new().set_source(u2::new(2));
        assert_eq!(done(settle(shadow.command(sample))).level(), 0xCAFE);
        assert_eq!(waits(), [2_000_000, 0]);

        chip.set("seconds", 5).unwrap();
        done(settle(shadow.command(commands::Erase)));
        assert_eq!((waits(), chip.get("seconds")), (vec![25_000_000], Ok(60)));
        let event = |(opcode, input)| Event::Command { opcode, input };
        assert_eq!(chip.take_events(), [(2, 2), (1, 0)].map(event));
        assert_eq!(chip.take_violations(), []);
    });
}

#[test]
fn the_status_is_that_of_the_last_sound_frame() {
    let chip = Chip::<Recorder>::new();
    let bus = SpiBus::new(&chip);
    let mut recorder = Direct::<Recorder, _>::spi(&bus).with_delay(&bus);
    assert_eq!(recorder.last_status(), None);
    chip.set("full", true).unwrap();
    done(settle(recorder.write(Control::RESET)));
    assert_eq!(recorder.last_status(), Some(Health::from_bits(0b10)));

    chip.set_status(0b01);
    // The request has three bytes. The status and the data follow.
    bus.fail_after(4, Fault::Corrupt);
    assert_eq!(settle(recorder.read::<Control>()), Some(Err(Error::Check)));
    assert_eq!(recorder.last_status(), Some(Health::from_bits(0b10)));
    assert!(done(settle(recorder.read_at(Health::STATE))).busy());
    assert_eq!(recorder.last_status(), Some(Health::from_bits(0b01)));
}

#[test]
fn no_corrupt_byte_of_a_load_reaches_the_shadow() {
    let mut checks = 0;
    on_each_bus!(|chip, bus, shadow| {
        chip.set("seconds", 0x1234).unwrap();
        for byte in 0.. {
            bus.fail_after(byte, Fault::Corrupt);
            let result = settle(shadow.load()).unwrap();
            if bus.cancel_fault() {
                break;
            }
            assert!(
                matches!(result, Err(Error::Check | Error::Bus(_))),
                "byte {byte}"
            );
            checks += usize::from(result == Err(Error::Check));
            assert_eq!(*shadow.controls(), Controls::RESET);
            assert!(!shadow.is_pending());
        }
        assert_eq!(shadow.controls().seconds(), 0x1234);
    });
    // Two of address, four of data and a CRC on I2C; on SPI, another CRC and the status too.
    assert_eq!(checks, 7 + 9);
}

#[test]
fn a_corrupt_answer_leaves_no_bytes_in_the_caller_s_buffer() {
    on_each_bus!(|chip, bus, shadow| {
        let mut bytes = [9; 4];
        chip.feed(RECORDS, &[1, 2, 3, 4]).unwrap();
        bus.fail_after(6, Fault::Corrupt);
        let result = settle(shadow.read_buffer(RECORDS, &mut bytes));
        assert_eq!((result, bytes), (Some(Err(Error::Check)), [0; 4]));
    });
}

#[test]
fn the_chip_ignores_a_corrupt_write() {
    on_each_bus!(|chip, bus, shadow| {
        bus.fail_after(3, Fault::Corrupt);
        done(settle(shadow.update(|c| c.set_seconds(7))));
        assert_eq!(chip.get("seconds"), Ok(60));
        assert_eq!(chip.take_violations(), [Violation::Check]);
    });
}

#[test]
fn a_fault_at_any_byte_is_mended_by_the_next_call() {
    for fault in [Fault::Nack, Fault::LostAck, Fault::Stall] {
        on_each_bus!(|chip, bus, shadow| {
            for byte in 0u16.. {
                bus.fail_after(byte.into(), fault);
                settle(shadow.update(|c| c.set_seconds(byte)));
                settle(shadow.read::<Interval>());
                let struck = !bus.cancel_fault();
                done(settle(shadow.flush()));
                assert_eq!(done(settle(shadow.read::<Interval>())).seconds(), byte);
                if !struck {
                    break;
                }
            }
            assert_eq!(chip.take_violations(), []);
        });
    }
}

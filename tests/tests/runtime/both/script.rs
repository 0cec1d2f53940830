//! Any sequence of calls and faults on the chip that has every feature.

use regsmith::Carries;
use regsmith::int::{i10, u2};
use regsmith::sim::{Chip, Fault, I2cBus, Log, SpiBus};
use regsmith_tests::sensor::registers::{
    Control, CountHigh, CountLow, Events, Faults, Key, Mode, Taps,
};
use regsmith_tests::sensor::{Controls, Sensor, buffers, commands, fields, values};

use super::{Shadow, Transport, settle};

/// A call, a value for it, and the byte at which the bus fails.
type Step = (u8, u8, Option<u8>);

/// Gives each step's result and traffic, on I2C and then on SPI. Whatever happened, a last flush
/// must leave the chip equal to the shadow, and nothing forbidden may have been sent.
pub fn run(steps: &[Step]) -> Vec<String> {
    let (one, other) = (Chip::new(), Chip::new());
    let (i2c, spi) = (I2cBus::new([&one]), SpiBus::new(&other));
    let mut transcript = play(
        steps,
        &one,
        Shadow::i2c(&i2c, Controls::RESET),
        |bytes, fault| i2c.fail_after(bytes, fault),
        || (i2c.cancel_fault(), i2c.take_log()).1,
    );
    transcript.extend(play(
        steps,
        &other,
        Shadow::spi(&spi, Controls::RESET),
        |bytes, fault| spi.fail_after(bytes, fault),
        || (spi.cancel_fault(), spi.take_log()).1,
    ));
    transcript
}

fn play<T: Carries<Sensor> + Transport<Error: std::fmt::Debug>>(
    steps: &[Step],
    chip: &Chip<Sensor>,
    mut shadow: Shadow<Sensor, T>,
    fail: impl Fn(usize, Fault),
    finish_step: impl Fn() -> Log,
) -> Vec<String> {
    let mut transcript = Vec::new();
    for &(call, value, fault) in steps {
        if let Some(code) = fault {
            let kind = [Fault::Nack, Fault::LostAck][usize::from(code % 2)];
            fail(usize::from(code / 8), kind);
        }
        macro_rules! shown {
            ($call:expr) => {
                format!("{:?}", settle($call).unwrap())
            };
        }
        let result = match call % 16 {
            0 => shown!(shadow.flush()),
            1 => shown!(shadow.restore()),
            2 => shown!(shadow.load()),
            3 => shown!(shadow.read::<Faults>()),
            4 => shown!(shadow.read_field(fields::STEPS)),
            5 => shown!(shadow.read_many::<(CountLow, CountHigh)>()),
            6 => shown!(shadow.command(commands::SoftReset::new())),
            7 => shown!(shadow.command(commands::Measure::new())),
            8 => shown!(shadow.write_buffer(buffers::OUTBOX, &[value; 11])),
            9 => format!("{:?}", shadow.stage(|c| change(c, value))),
            _ => shown!(shadow.update(|c| change(c, value))),
        };
        transcript.push(format!("{result}\n{}", finish_step()));
    }
    settle(shadow.flush()).unwrap().unwrap();
    assert_eq!(chip.controls(), *shadow.controls());
    assert_eq!(chip.take_violations(), []);
    transcript
}

fn change(c: &mut Controls, value: u8) -> &mut Controls {
    let (flag, index) = (value & 0x80 != 0, regsmith::Index::new(1).unwrap());
    match value % 6 {
        0 => c.modify(|r: &mut Control| r.set_reboot(flag).set_rate(values::Rate::Turbo)),
        1 => c.modify(|r: &mut Events| r.set_latch(flag).set_mask(u2::new(value >> 6))),
        2 => c.modify(|r: &mut Key| r.set_word(u64::from(value) * 0x0101_0101_0101)),
        3 => c.modify_at(Taps::ALL[1], |r| r.set_weight(value)),
        4 => c.modify(|r: &mut Mode| r.set_swapped(regsmith::int::u4::new(value >> 4))),
        _ => c.set_channel_bias(index, i10::new(-i16::from(value))),
    }
}

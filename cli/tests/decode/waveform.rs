//! The real sigrok-cli, on a waveform of the drivers' own traffic.

use std::fmt::Write;
use std::process::Command;

use regsmith::int::{u4, u6};
use regsmith::sim::{Chip, I2cBus, Transaction};
use stv_drivers::stv0116::{Timing, values::Standard};
use stv_drivers::{Stv0116, Stv224x, Stv2162, stv224x, stv2162};

use super::{Folder, Run, decode};

/// The two lines of an I2C bus, as a value change dump.
struct Waveform {
    text: String,
    time: u32,
}

impl Waveform {
    fn new() -> Self {
        let text = "$timescale 1 us $end\n$scope module bus $end\n\
            $var wire 1 c scl $end\n$var wire 1 d sda $end\n$upscope $end\n$enddefinitions $end\n";
        let text = text.to_owned();
        Self { text, time: 0 }
    }

    /// Holds each pair of levels, the clock's first, for a third of a bit.
    fn draw(&mut self, levels: &[(u8, u8)]) {
        for (clock, data) in levels {
            writeln!(self.text, "#{} {clock}c {data}d", self.time).unwrap();
            self.time += 3;
        }
    }

    fn byte(&mut self, byte: u8, acknowledged: bool) {
        let bits = (0..8).rev().map(|bit| byte >> bit & 1);
        for bit in bits.chain([u8::from(!acknowledged)]) {
            self.draw(&[(0, bit), (1, bit), (0, bit)]);
        }
    }

    fn transaction(&mut self, transaction: Transaction<'_>) {
        let address = transaction.address.unwrap() << 1;
        for (direction, bytes) in [(0, transaction.written), (1, transaction.read)] {
            if !bytes.is_empty() || (transaction.failed && direction == 0) {
                self.draw(&[(0, 1), (1, 1), (1, 0), (0, 0)]);
                self.byte(address | direction, !transaction.failed);
            }
            for (index, byte) in bytes.iter().enumerate() {
                self.byte(*byte, direction == 0 || index + 1 < bytes.len());
            }
        }
        self.draw(&[(0, 0), (1, 0), (1, 1), (1, 1)]);
    }
}

/// Two chips start on one bus, and a third is missing from it.
fn drivers_traffic() -> String {
    let processor = Chip::<stv_registers::stv2162::Stv2162>::new();
    let encoder = Chip::<stv_registers::stv0116::Stv0116>::new();
    processor.set("red_cutoff_counter", 259).unwrap();
    let bus = I2cBus::new([&processor, &encoder]);

    let mut tv = Stv2162::new(&bus, stv2162::start_values(u6::new(21)));
    tv.power_up().unwrap();
    let mut video = Stv0116::new(&bus);
    video.power_up(Standard::NtscM, Timing::Master).unwrap();
    video.status().unwrap();
    tv.update(|c| c.set_s_correction(u4::new(7))).unwrap();
    tv.cutoff_counters().unwrap();
    Stv224x::<stv224x::variants::Stv2248, _>::new(&bus, stv224x::Controls::RESET)
        .power_up()
        .unwrap_err();

    let (log, mut waveform) = (bus.take_log(), Waveform::new());
    assert!(!log.overflowed());
    log.iter()
        .for_each(|transaction| waveform.transaction(transaction));
    waveform.text
}

#[test]
#[ignore = "needs sigrok-cli"]
fn sigroks_output_gives_what_the_drivers_did() {
    let folder = Folder::new();
    folder.write("bus.vcd", drivers_traffic());
    let decoder = "i2c:scl=scl:sda=sda";
    for options in [
        &["-P", decoder, "-A", "i2c=addr-data"][..],
        &["-P", decoder, "-A", "i2c"],
        &["-P", decoder, "--protocol-decoder-samplenum"],
        &["-P", decoder, "--loglevel", "3"],
        &["-P", &format!("{decoder}:address_format=unshifted")],
        &["-P", &format!("{decoder},eeprom24xx")],
    ] {
        let mut sigrok = Command::new("sigrok-cli");
        sigrok.args(["-I", "vcd", "-i"]).arg(folder.path("bus.vcd"));
        let capture = Run::of(sigrok.args(options)).ok();
        let last = |text: &str, name: &str| {
            let prefix = format!("  {name} = ");
            let line = text
                .lines()
                .rev()
                .find_map(|line| line.strip_prefix(&prefix));
            line.unwrap_or_else(|| panic!("no `{name}` with {options:?}:\n{text}"))
                .to_owned()
        };

        let processor = decode("specs/stv2162.yaml", &[], &capture).ok();
        for (name, value) in [
            ("system_voltage", "21"),
            ("s_correction", "7"),
            ("power_on", "1"),
            ("red_cutoff_counter", "259"),
        ] {
            assert_eq!(last(&processor, name), value);
        }
        let encoder = decode("specs/stv0116.yaml", &[], &capture).ok();
        assert_eq!(last(&encoder, "current_standard"), "2 (ntsc_m)");
        assert!(
            !encoder.contains("subcarrier_phase"),
            "the chip keeps its own"
        );
        // The datasheet's increment for NTSC M is 0x087C1F.
        assert!(last(&encoder, "subcarrier_increment").starts_with("556063 (3579545."));
        assert!(!(processor + &encoder).contains("warning"));

        let missing = decode("specs/stv224x.yaml", &[], &capture).ok();
        assert!(missing.ends_with(": warning: NACK: the chip did not answer\n"));
        assert_eq!(missing.lines().count(), 1);
    }
}

//! Runs the set on a Linux I2C adapter until Enter is pressed. It has never met a real chip.

use std::env;
use std::error::Error;
use std::process::ExitCode;

use stv_drivers::int::u6;

const USAGE: &str = "usage: tv-linux DEVICE SYSTEM_VOLTAGE
  DEVICE          the I2C adapter, such as /dev/i2c-1
  SYSTEM_VOLTAGE  the STV2162's supply code for your board, 0 to 63; too much can damage the set";

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let Some((device, system_voltage)) = parse(&arguments) else {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    };
    match run(device, system_voltage) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{device}: {error}");
            ExitCode::FAILURE
        }
    }
}

fn parse(arguments: &[String]) -> Option<(&str, u6)> {
    let [device, system_voltage] = arguments else {
        return None;
    };
    Some((device, u6::try_new(system_voltage.parse().ok()?).ok()?))
}

#[cfg(target_os = "linux")]
fn run(device: &str, system_voltage: u6) -> Result<(), Box<dyn Error>> {
    use std::time::Duration;
    use std::{io, thread};

    use linux_embedded_hal::I2cdev;

    // The datasheets give no times; these are this example's choice.
    const SUPPLY_RISE: Duration = Duration::from_secs(1);
    const POLL_INTERVAL: Duration = Duration::from_millis(200);

    // The kernel takes transactions in turn, so each chip can have a handle of its own.
    let open = || I2cdev::new(device);
    let mut set = tv::Set::new([open()?, open()?, open()?], system_voltage);

    println!("Press Enter for standby.");
    let enter = thread::spawn(|| io::stdin().read_line(&mut String::new()));
    let mut watch = || {
        set.switch_on()?;
        thread::sleep(SUPPLY_RISE);
        set.start_sources()?;
        let mut shown = None;
        while !enter.is_finished() {
            let report = set.service()?;
            if shown.replace(report) != Some(report) {
                println!("{report:?}");
            }
            thread::sleep(POLL_INTERVAL);
        }
        Ok(())
    };
    // The set must not stay on with nothing looking after it, even after an error.
    let watched = watch();
    Ok(watched.and(set.switch_off())?)
}

#[cfg(not(target_os = "linux"))]
fn run(_: &str, _: u6) -> Result<(), Box<dyn Error>> {
    Err("i2c-dev exists on Linux only".into())
}

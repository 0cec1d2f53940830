//! Running a capture through the decoder, for `decode` and for `encode --from`.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use regsmith_codegen::diagnostic::offer;
use regsmith_codegen::limits::DIAGNOSTICS;
use regsmith_codegen::model::Device;
use regsmith_codegen::read::number;

use crate::capture::{Capture, Item};
use crate::decode::{Context, Decoder, Entry};
use crate::failure::{Failure, Outcome, tell};

/// Which chip is on the bench.
#[derive(clap::Args)]
pub struct ChipOptions {
    /// The chip's 7-bit I2C address, where its pins choose one
    #[arg(long, value_parser = address)]
    address: Option<u8>,
    /// The member of the chip's family
    #[arg(long, value_name = "NAME")]
    variant: Option<String>,
    /// The page that is selected when the capture or dump starts
    #[arg(long, value_parser = byte)]
    page: Option<u8>,
}

fn byte(text: &str) -> Result<u8, String> {
    let number =
        number::integer(text).map_err(|error| format!("{}; {}", error.message, error.help))?;
    number.try_into().map_err(|_| "it is not in 0..255".into())
}

fn address(text: &str) -> Result<u8, String> {
    match byte(text)? {
        address @ 0..=0x7F => Ok(address),
        wide => Err(format!("it has eight bits; write 0x{:02X}", wide >> 1)),
    }
}

impl ChipOptions {
    /// Checks the options against the spec.
    pub fn resolve<'a>(&self, device: &'a Device) -> Outcome<Context<'a>> {
        let refuse = |lack: String| Err(Failure::Input(format!("{} has no {lack}", device.name)));
        let names = device.variants.iter().map(|variant| &*variant.name.text);
        let mut variant = None;
        if let Some(name) = &self.variant {
            let mut variants = device.variants.iter();
            variant = variants.find(|variant| variant.name.text.eq_ignore_ascii_case(name));
            if variant.is_none() {
                let help = offer(name, names).map_or(String::new(), |help| format!("; {help}"));
                return refuse(format!("variant `{name}`{help}"));
            }
        }
        match (self.address, &device.i2c) {
            (Some(_), None) => refuse("I2C bus, so it takes no --address".into()),
            (Some(address), Some(i2c)) if !i2c.addresses.contains(&address) => {
                let listed = list(i2c.addresses.iter().copied());
                refuse(format!(
                    "address 0x{address:02X}; the spec gives it {listed}"
                ))
            }
            _ if self.page.is_some() && device.page_select.is_none() => refuse("pages".into()),
            (address, _) => Ok(Context {
                address,
                page: self.page,
                variant,
            }),
        }
    }
}

/// One step of a replay.
pub enum Progress<'a, 'b> {
    /// The capture shows this.
    Entry(&'b Entry<'a>),
    /// The input may keep us waiting, or a diagnostic follows, so output should be flushed.
    Pause,
}

/// Decodes the file at `path`, or standard input for `-`. A line that cannot be read is reported,
/// and fails the command once the rest is decoded.
pub fn replay<'a>(
    path: &Path,
    decoder: &mut Decoder<'a>,
    mut sink: impl FnMut(Progress<'a, '_>) -> io::Result<()>,
) -> Outcome {
    const WARNING: &str = "\x1b[1;33mwarning";
    let (input, name): (Box<dyn Read>, &Path) = match path.to_str() {
        Some("-") => (Box::new(io::stdin().lock()), Path::new("<stdin>")),
        _ => (
            Box::new(File::open(path).map_err(|error| Failure::file("read", path, error))?),
            path,
        ),
    };
    let (mut entries, mut unreadable, mut doubts) = (Vec::new(), 0usize, 0usize);
    for item in Capture::new(input, &decoder.addresses) {
        let item = item.map_err(|error| Failure::file("read", name, error))?;
        let (level, count, line, text) = match &item {
            Item::Unreadable(line, cause) => ("\x1b[1;91merror", &mut unreadable, line, &**cause),
            Item::Doubt(line, doubt) => (WARNING, &mut doubts, line, &**doubt),
            Item::Spi(line) if decoder.device.spi.is_some() => {
                let doubt = "an analyser's SPI traffic is not read, so it is skipped from here on";
                (WARNING, &mut doubts, line, doubt)
            }
            Item::Pause => {
                sink(Progress::Pause)?;
                continue;
            }
            _ => {
                decoder.take(&item, &mut entries);
                entries
                    .drain(..)
                    .try_for_each(|entry| sink(Progress::Entry(&entry)))?;
                continue;
            }
        };
        *count += 1;
        if *count <= DIAGNOSTICS {
            sink(Progress::Pause)?;
            tell(format_args!(
                "{level}\x1b[0m: {}, line {line}: {text}\n",
                name.display()
            ));
        }
    }
    decoder.finish(&mut entries);
    (entries.iter()).try_for_each(|entry| sink(Progress::Entry(entry)))?;
    sink(Progress::Pause)?;
    if doubts > DIAGNOSTICS {
        tell(format_args!(
            "note: {} more warnings are not shown\n",
            doubts - DIAGNOSTICS
        ));
    }
    match unreadable {
        0 => Ok(()),
        1..=DIAGNOSTICS => Err(Failure::Reported),
        _ => Err(Failure::Input(format!(
            "{} more lines cannot be read",
            unreadable - DIAGNOSTICS
        ))),
    }
}

/// Says that a capture had nothing for the chip, and whose traffic it had.
pub fn silence(device: &Device, decoder: &Decoder<'_>) -> String {
    let mut text = format!("the capture has no traffic for {}", device.name);
    if !decoder.addresses.is_empty() {
        text += &format!(" at {}", list(decoder.addresses.iter().copied()));
    }
    let others = decoder.skipped.iter().flatten().copied();
    if others.clone().next().is_some() {
        text += &format!(", only for {}", list(others.clone()));
    }
    if others.clone().any(|other| (0x78..=0x7B).contains(&other)) {
        text += "; 0x78 to 0x7B start the 10-bit addresses";
    }
    if others
        .into_iter()
        .any(|other| decoder.addresses.contains(&(other >> 1)))
    {
        text += "; if it shows 8-bit addresses, export it with 7-bit ones";
    }
    if decoder.skipped.contains(&None) {
        text += "; a message without an address, unlike `w2@0x46`, is taken for SPI";
    }
    text
}

fn list(addresses: impl Iterator<Item = u8>) -> String {
    let addresses: Vec<String> = addresses
        .map(|address| format!("0x{address:02X}"))
        .collect();
    addresses.join(", ")
}

//! Running a capture through the decoder, for `decode` and for `encode --from`.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use regsmith_codegen::limits::DIAGNOSTICS;
use regsmith_codegen::model::Device;
use regsmith_codegen::read::number;
use regsmith_tools::capture::{Capture, Item};
use regsmith_tools::decode::{Context, Decoder, Entry};

use crate::failure::{Failure, Outcome, error, tell, warn};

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
        Ok(Context::new(
            device,
            self.address,
            self.variant.as_deref(),
            self.page,
        )?)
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
        let (count, line, text) = match &item {
            Item::Unreadable(line, cause) => (&mut unreadable, line, &**cause),
            Item::Doubt(line, doubt) => (&mut doubts, line, &**doubt),
            Item::Spi(line) if decoder.device.spi.is_some() => {
                let doubt = "an analyser's SPI traffic is not read, so it is skipped from here on";
                (&mut doubts, line, doubt)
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
            let text = format!("{}, line {line}: {text}", name.display());
            match item {
                Item::Unreadable(..) => error(text),
                _ => warn(text),
            }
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

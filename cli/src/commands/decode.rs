//! `regsmith decode`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use regsmith_codegen::tables::Arena;
use regsmith_tools::decode::{Decoder, print};

use crate::failure::{Outcome, warn};
use crate::replay::{ChipOptions, Progress, replay};
use crate::specs;

/// Turn a capture or a dump into named fields
///
/// Reads the output of sigrok-cli's I2C decoder, Saleae Logic's I2C exports, i2cdump's tables and
/// i2ctransfer's messages, and tells them apart by itself.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  i2cdump -y 1 0x58 | regsmith decode specs/stv0116.yaml")]
pub struct Decode {
    /// The chip's spec
    spec: PathBuf,
    /// The capture; `-` is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    #[command(flatten)]
    chip: ChipOptions,
    /// How to print the fields
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// For people
    Text,
    /// A line of JSON for each register and each finding
    Json,
}

impl Decode {
    pub fn run(self) -> Outcome {
        let model = specs::one(&self.spec)?;
        let arena = Arena::new();
        let mut decoder = Decoder::new(&model, &arena, self.chip.resolve(&model)?);
        let several = decoder.addresses.len() > 1;
        let mut out = BufWriter::with_capacity(64 << 10, io::stdout().lock());
        replay(&self.file, &mut decoder, |progress| {
            match (progress, self.format) {
                (Progress::Entry(entry), Format::Text) => {
                    print::text(&mut out, &model, entry, several)
                }
                (Progress::Entry(entry), Format::Json) => print::json(&mut out, &model, entry),
                (Progress::Pause, _) => out.flush(),
            }
        })?;
        if decoder.states().next().is_none() {
            warn(decoder.silence());
        }
        Ok(())
    }
}

//! `regsmith encode`.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use regsmith_codegen::model::{Device, Model};
use regsmith_codegen::tables::Arena;
use regsmith_tools::decode::{Context, Decoder, Event, Flag};
use regsmith_tools::encode::{Layers, Scope, Settings, Wire};

use crate::failure::{Failure, Outcome, error, print, tell, warn};
use crate::replay::{ChipOptions, Progress, replay};
use crate::specs;
use crate::writes::Format;

/// Print the bus writes for some settings
///
/// Only the registers that hold a named field are written. Their other fields keep the reset value,
/// or the value in --from.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  regsmith encode specs/stv0116.yaml standard=ntsc_m subcarrier_increment=3.579545MHz"
)]
pub struct Encode {
    /// The chip's spec
    spec: PathBuf,
    /// A field with a code, a value's name, true or false, or a quantity with its unit
    #[arg(value_name = "NAME=VALUE", value_parser = pair, required_unless_present_any = ["settings", "all", "procedure"])]
    pairs: Vec<(String, String)>,
    /// A YAML file of settings; a later file overrides it, and so does NAME=VALUE
    #[arg(long, value_name = "FILE")]
    settings: Vec<PathBuf>,
    /// Start from what a dump or capture shows; `-` is standard input
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    /// Write every register
    #[arg(long)]
    all: bool,
    /// Run one of the spec's procedures; the settings are staged first
    #[arg(long, value_name = "NAME")]
    procedure: Option<String>,
    #[command(flatten)]
    chip: ChipOptions,
    /// The bus, for a chip that has both [default: i2c]
    #[arg(long, value_enum)]
    bus: Option<Bus>,
    /// How to print the writes
    #[arg(long, value_enum, default_value_t = Format::I2ctransfer)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Bus {
    I2c,
    Spi,
}

fn pair(text: &str) -> Result<(String, String), String> {
    let (name, value) = text
        .split_once('=')
        .ok_or("write NAME=VALUE with no spaces, or give a file with --settings")?;
    Ok((name.to_owned(), value.to_owned()))
}

fn note(text: impl Display) {
    tell(format_args!("\x1b[1mnote\x1b[0m: {text}\n"));
}

impl Encode {
    pub fn run(self) -> Outcome {
        let model = specs::one(&self.spec)?;
        let mut context = self.chip.resolve(&model)?;
        let wire = self.wire(&model, context.address)?;
        let scope = Scope::new(&model, self.all, self.procedure.as_deref())?;
        let settings = self.settings(&model)?;
        let mut layers = Layers::new(&model, context.variant);
        if let Some(path) = &self.from {
            context.address = wire.address.or(context.address);
            start_from(path, &model, context, wire, &mut layers)?;
        }
        let plan = layers.plan(&settings, scope, wire)?;
        plan.notes.iter().for_each(note);
        plan.warnings.iter().for_each(warn);
        if wire.address.is_some() && matches!(self.format, Format::I2ctransfer) {
            if !plan.checks.is_empty() {
                note(
                    "these lines check no answer and repeat no read; `--format sh` gives a script that does",
                );
            } else if plan.writes.iter().any(|write| write.wait > 0) {
                note("the `sleep` lines are not for i2ctransfer; `--format sh` gives a script");
            }
        }
        let timed = model.is_framed() || model.has_own_waits() || self.procedure.is_some();
        print(self.format.render(&model, wire, &plan, timed)?)
    }

    /// Reads the files and then the arguments, and tells what is to be said of them.
    fn settings<'a>(&self, device: &'a Device) -> Outcome<Settings<'a>> {
        let mut settings = Settings::new(device);
        for path in &self.settings {
            let report = settings.read_file(path);
            tell(report.render(true));
            if report.errors() > 0 {
                return Err(Failure::Reported);
            }
        }
        let faults = settings.read_arguments(&self.pairs);
        if !faults.is_empty() {
            faults.iter().for_each(error);
            return Err(Failure::Reported);
        }
        settings.roundings().for_each(note);
        Ok(settings)
    }

    fn wire(&self, device: &Device, address: Option<u8>) -> Outcome<Wire> {
        let [i2c, spi] = Wire::both(device, address);
        let (wire, bus) = match self.bus {
            None => (i2c.or(spi), ""),
            Some(Bus::I2c) => (i2c, "I2C "),
            Some(Bus::Spi) => (spi, "SPI "),
        };
        let help = match device.buses().next() {
            None => {
                ", so its bytes on the wire are unknown\n  help: add `bus` to the spec; a chip behind your own interface is set through its driver"
            }
            Some(_) => "",
        };
        wire.ok_or_else(|| {
            Failure::Input(format!("the spec gives {} no {bus}bus{help}", device.name))
        })
    }
}

/// Lays what the capture at `path` shows over `layers`.
fn start_from(
    path: &Path,
    device: &Model,
    context: Context<'_>,
    wire: Wire,
    layers: &mut Layers<'_>,
) -> Outcome {
    let arena = Arena::new();
    let mut decoder = Decoder::new(device, &arena, context);
    let (mut registers, mut first_loss, mut losses) = (false, None, 0);
    replay(path, &mut decoder, |progress| {
        let Progress::Entry(entry) = progress else {
            return Ok(());
        };
        match &entry.event {
            Event::Register(..) => registers = true,
            Event::Command(_, command, ..) => registers |= command.resets,
            Event::Flag(
                Flag::Nack
                | Flag::Incomplete
                | Flag::Unsent
                | Flag::UnknownAddress
                | Flag::Check
                | Flag::NoFrame
                | Flag::MissingKey,
                text,
            ) => {
                first_loss.get_or_insert_with(|| format!("line {}: {text}", entry.origin.line));
                losses += 1;
            }
            _ => {}
        }
        Ok(())
    })?;
    if let Some(loss) = first_loss {
        let more = match losses {
            1 => String::new(),
            _ => format!(" (the first of {losses} findings; `regsmith decode` shows all)"),
        };
        warn(format_args!("{}, {loss}{more}", path.display()));
    }
    let on_spi = wire.address.is_none();
    let (address, state) = decoder
        .states()
        .min_by_key(|(address, _)| address.is_none() != on_spi)
        .ok_or_else(|| decoder.silence())?;
    if decoder.states().count() > 1 {
        let place = address.map_or("on SPI".into(), |own| format!("at 0x{own:02X}"));
        warn(format_args!(
            "{} has traffic for several chips or buses; only that {place} is used",
            path.display()
        ));
    }
    if !registers {
        return Err(Failure::Input(format!(
            "{} shows no register of {}",
            path.display(),
            device.name
        )));
    }
    layers.start_from(state);
    Ok(())
}
